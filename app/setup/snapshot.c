#include "setup/snapshot.h"

#include "common/command.h"
#include "setup/reference.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* The command's attachments. docs/snapshots.md describes them. */
static const char attached_image[] = "image";
static const char attached_options[] = "options";
static const char attached_end[] = "end";

/* They made the machine what it is, and cannot change it afterwards. */
static const option_id fixed_options[] = {
    OPTION_BOARD,   OPTION_DDC_CHANNEL, OPTION_BOOT_ROM,      OPTION_CRYSTAL,
    OPTION_LOAD_AT, OPTION_EDID,        OPTION_WRITABLE_EDID, OPTION_QUIRK,
    OPTION_CLONE,   OPTION_VCP,         OPTION_START,         OPTION_SEED,
};

static bool is_fixed(option_id id)
{
    for (size_t i = 0; i < sizeof fixed_options / sizeof fixed_options[0]; i++)
        if (fixed_options[i] == id)
            return true;
    return false;
}

/* Each holds until it is given again, so only the latest is noted. */
static bool is_setting(option_id id)
{
    return id == OPTION_VIDEO || id == OPTION_I2C_RATE;
}

/* NULL if the note is about another option. */
static const char *value_in(const char *note, option_id id)
{
    size_t length = strlen(option_name(id));
    bool is_about = strncmp(note, option_name(id), length) == 0 && note[length] == '=';
    return is_about ? note + length + 1 : NULL;
}

static bool is_set_again(const char *note, const options *given)
{
    if (!value_in(note, OPTION_VIDEO) && !value_in(note, OPTION_I2C_RATE))
        return false;
    for (const given_option *each = given->given; each < given->given + given->count; each++)
        if (is_setting(each->id) && value_in(note, each->id) &&
            strcmp(value_in(note, each->id), each->value) != 0)
            return true;
    return false;
}

/* Compares a note with "NAME=VALUE", as strcmp() would. */
static int compare_with_option(const char *note, option_id id, const char *value)
{
    size_t length = strlen(option_name(id));
    int order = strncmp(note, option_name(id), length);
    order = order ? order : (unsigned char)note[length] - '=';
    return order ? order : strcmp(note + length + 1, value);
}

/* The notes are kept sorted, since a script may give tens of thousands of --at options. */
bool snapshot_has_option(const crtmcu *machine, option_id id, const char *value)
{
    size_t end = 0;
    const char *noted = crtmcu_attachment(machine, attached_options, &end);
    for (size_t start = 0; start < end;) {
        size_t middle = start + (end - start) / 2;
        while (middle > start && noted[middle - 1])
            middle--;
        int order = compare_with_option(noted + middle, id, value);
        if (order == 0)
            return true;
        if (order > 0)
            end = middle;
        else
            start = middle + strlen(noted + middle) + 1;
    }
    return false;
}

const char *snapshot_next_option(const crtmcu *machine, option_id id, size_t *cursor)
{
    size_t size = 0;
    const char *noted = crtmcu_attachment(machine, attached_options, &size);
    while (*cursor < size) {
        const char *note = noted + *cursor;
        *cursor += strlen(note) + 1;
        if (value_in(note, id))
            return value_in(note, id);
    }
    return NULL;
}

static bool attach(crtmcu *machine, const char *name, const void *bytes, size_t size,
                   app_error *error)
{
    crtmcu_error cause;
    return crtmcu_attach(machine, name, bytes, size, &cause) || FAIL(error, "%s", cause.message);
}

static int compare_notes(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

/* `noted` has a NUL after its `size` bytes, and may be the attachment itself. */
static bool attach_sorted(crtmcu *machine, const char *noted, size_t size, app_error *error)
{
    const char **notes = calloc(size + 1, sizeof *notes);
    char *sorted = malloc(size + 1);
    bool done = (notes && sorted) || FAIL(error, "out of memory");
    if (done) {
        size_t count = 0;
        for (size_t at = 0; at < size; at += strlen(noted + at) + 1)
            notes[count++] = noted + at;
        qsort(notes, count, sizeof *notes, compare_notes);
        char *end = sorted;
        for (size_t i = 0; i < count; i++)
            end = stpcpy(end, notes[i]) + 1;
        done = attach(machine, attached_options, sorted, (size_t)(end - sorted), error);
    }
    free(notes);
    free(sorted);
    return done;
}

/* Version 0.1 saved its notes in the order of the command line. */
static bool sort_loaded_notes(crtmcu *machine, app_error *error)
{
    size_t size = 0;
    const char *noted = crtmcu_attachment(machine, attached_options, &size);
    return !noted || attach_sorted(machine, noted, size, error);
}

bool snapshot_note_options(crtmcu *machine, const options *given, app_error *error)
{
    size_t old_size = 0;
    const char *old = crtmcu_attachment(machine, attached_options, &old_size);
    char *noted = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&noted, &size);
    if (!stream)
        return FAIL(error, "out of memory");
    for (size_t at = 0; at < old_size; at += strlen(old + at) + 1)
        if (!is_set_again(old + at, given))
            fprintf(stream, "%s%c", old + at, '\0');
    for (const given_option *each = given->given; each < given->given + given->count; each++)
        if ((is_fixed(each->id) || is_setting(each->id) || each->id == OPTION_AT) &&
            !snapshot_has_option(machine, each->id, each->value))
            fprintf(stream, "%s=%s%c", option_name(each->id), each->value, '\0');
    bool done = (fclose(stream) == 0 || FAIL(error, "out of memory")) &&
                attach_sorted(machine, noted, size, error);
    free(noted);
    return done && (!given->image ||
                    attach(machine, attached_image, given->image, strlen(given->image), error));
}

static bool options_suit(const crtmcu *machine, const options *given, const char *path,
                         app_error *error)
{
    const char *chip = option_value(given, OPTION_CHIP);
    if (chip && strcasecmp(chip, crtmcu_chip_of(machine)->name) != 0)
        return FAIL(error, "%s is a snapshot of the %s, not of --chip %s", path,
                    crtmcu_chip_of(machine)->title, chip);
    if (option_value(given, OPTION_DRIVE))
        return FAIL(error, "--drive plays its file from time 0, so it cannot go with --load");
    for (const given_option *each = given->given; each < given->given + given->count; each++)
        if (is_fixed(each->id) && !snapshot_has_option(machine, each->id, each->value))
            return FAIL(error, "%s was saved without --%s %s, and that cannot change now", path,
                        option_name(each->id), each->value);
    return true;
}

/* An image serves only to find the symbols, which would mislead if it were another. */
static bool image_suits(crtmcu *machine, const options *given, const char *path, app_error *error)
{
    const crtmcu_chip *chip = crtmcu_chip_of(machine);
    crtmcu *other = crtmcu_new(CRTMCU_OPTIONS(.chip = chip->name), NULL);
    bool loaded = other ? load_given_image(other, given, error) : FAIL(error, "out of memory");
    uint32_t at = chip->rom_base;
    while (loaded && at < chip->rom_base + chip->rom_size &&
           crtmcu_peek(machine, (uint16_t)at) == crtmcu_peek(other, (uint16_t)at))
        at++;
    crtmcu_free(other);
    if (loaded && at < chip->rom_base + chip->rom_size)
        return FAIL(
            error, "%s is not the firmware in %s: they differ at $%04X (a snapshot needs no image)",
            given->image, path, (unsigned)at);
    return loaded;
}

/* A run ends up to an instruction late. Adding to the time that it aimed for keeps sums exact. */
static crtmcu_time aimed_end(const crtmcu *machine)
{
    const char *text = crtmcu_attachment(machine, attached_end, NULL);
    crtmcu_time end = text ? strtoll(text, NULL, 10) : -1;
    return end >= 0 && end < crtmcu_now(machine) ? end : crtmcu_now(machine);
}

bool snapshot_load(setup *self, const options *given, app_error *error)
{
    const char *path = option_value(given, OPTION_LOAD);
    file_content file;
    if (!read_file(path, &file, error))
        return false;
    crtmcu_error cause;
    self->machine =
        crtmcu_load(path, file.bytes, file.size,
                    CRTMCU_OPTIONS(.no_shortcuts = option_value(given, OPTION_NO_SHORTCUTS) != NULL,
                                   .no_native = option_value(given, OPTION_NO_NATIVE) != NULL,
                                   .no_findings = option_value(given, OPTION_NO_FINDINGS) != NULL),
                    &cause);
    free(file.bytes);
    if (!self->machine)
        return FAIL(error, "%s", cause.message);
    self->begins = aimed_end(self->machine);
    return sort_loaded_notes(self->machine, error) &&
           options_suit(self->machine, given, path, error) &&
           (!given->image || image_suits(self->machine, given, path, error)) &&
           board_file_resume(&self->board, self->machine, path, error) &&
           (firmware_name(self->machine) || reference_load_lines(self->machine, error)) &&
           load_given_symbols(self->machine, given, error);
}

const char *firmware_name(const crtmcu *machine)
{
    return crtmcu_attachment(machine, attached_image, NULL);
}

bool snapshot_open(output_file *file, const options *given, app_error *error)
{
    *file = (output_file){0};
    const char *path = option_value(given, OPTION_SAVE);
    if (path && strcmp(path, "-") == 0)
        return FAIL(error, "--save needs a file: standard output is for the report");
    return !path ||
           (overwrites_nothing(given, OPTION_SAVE, error) && output_open(file, path, error));
}

static void write_bytes(void *file, const char *bytes, size_t size)
{
    output_write(file, bytes, size);
}

bool snapshot_commit(output_file *file, const setup *ready, app_error *error)
{
    if (!file->stream)
        return true;
    /* One that was stopped early, or has been run on by other means, counts from where it is. */
    crtmcu_time now = crtmcu_now(ready->machine);
    crtmcu_time longest_step = 0;
    crtmcu_parse_time(ready->machine, "8cy", &longest_step, NULL);
    bool ended_as_aimed = now >= ready->duration && now - ready->duration < longest_step;
    char end[24];
    snprintf(end, sizeof end, "%" PRId64, ended_as_aimed ? ready->duration : now);
    crtmcu_error cause;
    return board_file_can_be_saved(ready->board, error) &&
           attach(ready->machine, attached_end, end, strlen(end), error) &&
           (crtmcu_save(ready->machine, write_bytes, file, &cause) ||
            FAIL(error, "%s: %s", file->path, cause.message)) &&
           output_commit(file, error);
}
