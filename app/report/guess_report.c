#include "report/guess_report.h"

#include "common/command.h"
#include "common/files.h"

#include <jansson.h>
#include <stdlib.h>
#include <string.h>

static const struct {
    const char *key;
    const char *title;
    size_t offset;
} counts[] = {
    {"register_accesses", "Register accesses that fit", offsetof(crtmcu_fit, register_accesses)},
    {"watchdog_clears", "Clears of the watchdog", offsetof(crtmcu_fit, watchdog_clears)},
    {"write_only_reads", "Reads of write-only registers", offsetof(crtmcu_fit, write_only_reads)},
    {"read_only_writes", "Writes to read-only registers", offsetof(crtmcu_fit, read_only_writes)},
    {"empty_accesses", "Accesses to empty addresses", offsetof(crtmcu_fit, empty_accesses)},
    {"outside_ram", "Accesses beyond the RAM", offsetof(crtmcu_fit, outside_ram)},
    {"stacks_outside_ram", "Stacks set outside the RAM", offsetof(crtmcu_fit, stacks_outside_ram)},
};

enum { COUNT_KINDS = sizeof counts / sizeof counts[0] };

static unsigned count_of(const crtmcu_fit *fit, size_t kind)
{
    return *(const unsigned *)((const char *)fit + counts[kind].offset);
}

void guess_add(void *report, const crtmcu_fit *fit)
{
    guess_report *self = report;
    if (self->count < MAX_FITS)
        self->fits[self->count++] = *fit;
}

const char *guess_chip(const guess_report *report)
{
    return report->fits->holds_image ? report->fits->chip->name : "6502";
}

void guess_print(const guess_report *report, const char *prefix, FILE *to)
{
    const crtmcu_fit *fits = report->fits;
    if (fits->stands_out)
        fprintf(to, "%sThe %s family fits best (--chip %s).\n", prefix, fits->chip->family,
                guess_chip(report));
    else
        fprintf(
            to,
            "%sThe family is unknown: cannot tell from this evidence (--chip %s is a fallback).\n",
            prefix, guess_chip(report));
    fprintf(to, "%s%32s", prefix, "");
    for (size_t i = 0; i < report->count; i++)
        fprintf(to, "%10s", fits[i].chip->family);
    for (size_t kind = 0; kind < COUNT_KINDS; kind++) {
        fprintf(to, "\n%s  %-30s", prefix, counts[kind].title);
        for (size_t i = 0; i < report->count; i++)
            fprintf(to, "%10u", count_of(&fits[i], kind));
    }
    fprintf(to, "\n%s  %-30s", prefix, "The ROM holds the image");
    for (size_t i = 0; i < report->count; i++)
        fprintf(to, "%10s", fits[i].holds_image ? "yes" : "no");
    fputc('\n', to);
}

void guess_print_json(const guess_report *report, FILE *to)
{
    json_t *families = json_array();
    for (size_t i = 0; i < report->count; i++) {
        const crtmcu_fit *fit = &report->fits[i];
        json_t *each = json_pack("{ss ss sb}", "family", fit->chip->family, "chip", fit->chip->name,
                                 "holds_image", fit->holds_image);
        for (size_t kind = 0; kind < COUNT_KINDS; kind++)
            json_object_set_new(each, counts[kind].key, json_integer(count_of(fit, kind)));
        json_array_append_new(families, each);
    }
    json_t *root = json_pack("{ss? ss so}", "family",
                             report->fits->stands_out ? report->fits->chip->family : NULL, "chip",
                             guess_chip(report), "families", families);
    json_dumpf(root, to, 0);
    fputc('\n', to);
    json_decref(root);
}

void suggest_other_family(const crtmcu *machine, const options *given)
{
    const crtmcu_chip *chip = crtmcu_chip_of(machine);
    file_content image;
    /* A pipe cannot be read again. */
    if (!given->image || !chip->rom_size || option_value(given, OPTION_LOAD_AT) ||
        !is_replaceable(given->image) || !read_file(given->image, &image, NULL))
        return;
    crtmcu_dump dump = {.size = sizeof dump,
                        .name = given->image,
                        .bytes = image.bytes,
                        .byte_count = image.size,
                        .load_at = CRTMCU_AT_END};
    guess_report guess = {0};
    if (crtmcu_guess_chip(&dump, guess_add, &guess, NULL) && guess.fits->stands_out &&
        strcmp(guess.fits->chip->family, chip->family) != 0)
        print_error("%s seems to be for the %s family, not the %s (try --chip %s)", given->image,
                    guess.fits->chip->family, chip->title, guess_chip(&guess));
    free(image.bytes);
}
