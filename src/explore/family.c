#include "explore/family.h"

#include "disasm/guess.h"
#include "machine/memory.h"

#include <stdlib.h>
#include <string.h>

enum { MIN_REGISTERS_WRITTEN = 2 };

#define FIRST_LOOK (300 * MILLISECOND)

static void add_fit(void *user, const crtmcu_fit *fit)
{
    chip_candidates *list = user;
    if (list->count < MAX_CANDIDATES)
        list->fits[list->count++] = *fit;
}

static bool loads(const crtmcu_dump *dump, const char *name, crtmcu_error *error)
{
    crtmcu *machine = machine_new(CRTMCU_OPTIONS(.chip = name, .no_findings = true), error);
    bool loaded = machine && machine_load_image(machine, dump->name, dump->bytes, dump->byte_count,
                                                dump->load_at, error);
    machine_free(machine);
    return loaded;
}

/* Two opcodes in five are undefined, so random bytes stop within a few instructions. */
static bool runs(bench *spare, const crtmcu_fit *fit, crtmcu_error *why_not)
{
    workshop *shop = spare->shop;
    if (!loads(shop->options.dump, fit->chip->name, why_not))
        return false;
    if (fit->stands_out)
        return true;
    /* The user's board names the pins of one family, which this may not be. */
    workshop bare = {.options = {.dump = shop->options.dump}, .allowance = NEVER};
    recipe plan = recipe_bare(chip_variant_named(fit->chip->name));
    spare->shop = &bare;
    bench_build(spare, &plan);
    bench_run(spare, FIRST_LOOK);
    int written = 0;
    for (uint64_t bits = spare->registers_written; bits; bits &= bits - 1)
        written++;
    bool has_crashed = spare->seen.has_crashed;
    unsigned pc = spare->machine ? spare->machine->chip.cpu.pc : 0;
    bench_clear(spare);
    spare->shop = shop;
    if (has_crashed && written < 3 * MIN_REGISTERS_WRITTEN)
        return FAIL(why_not, "from its reset vector it runs into an undefined opcode at $%04X", pc);
    return written >= MIN_REGISTERS_WRITTEN ||
           FAIL(why_not, "it sets up none of the chip's registers");
}

static chip_candidates refuse(workshop *shop, const crtmcu_error *cause)
{
    crtmcu_error whole;
    const char *name = shop->options.dump->name;
    bool has_name = strncmp(cause->message, name, strlen(name)) == 0;
    const char *rest = has_name ? cause->message + strlen(name) : cause->message;
    error_set(&whole, "%s: this does not look like firmware: %s%s", name,
              has_name && *rest == ' ' ? "it" : "", rest + (has_name && *rest == ':' ? 2 : 0));
    /* An error at a line is about a damaged file, which may well be firmware. */
    bool is_at_line = has_name && rest[0] == ':' && rest[1] >= '0' && rest[1] <= '9';
    workshop_fail(shop, is_at_line ? cause->message : whole.message);
    return (chip_candidates){0};
}

static chip_candidates take_given(bench *spare, const chip_candidates *all)
{
    workshop *shop = spare->shop;
    const chip_variant *variant = chip_variant_named(shop->options.chip);
    chip_candidates given = {{{.chip = &variant->info}}, 1, NULL};
    crtmcu_error cause;
    for (int i = 0; i < all->count; i++)
        if (strcmp(all->fits[i].chip->family, variant->info.family) == 0)
            given.fits->stands_out = all->fits[i].stands_out;
    if (all->count && all->fits->stands_out && !given.fits->stands_out)
        given.likelier = all->fits->chip;
    if (all->count && all->fits->stands_out &&
        !loads(shop->options.dump, variant->info.name, &cause))
        workshop_fail(shop, cause.message);
    else if (!given.likelier && !runs(spare, given.fits, &cause))
        return refuse(shop, &cause);
    return given;
}

chip_candidates find_candidates(bench *spare)
{
    workshop *shop = spare->shop;
    chip_candidates all = {0};
    crtmcu_error first_cause;
    code_map *map = code_map_load(shop->options.dump, NULL, &first_cause);
    if (map)
        guess_family(map, shop->options.dump, add_fit, &all);
    free(map);
    if (shop->options.chip)
        return take_given(spare, &all);
    chip_candidates kept = {0};
    for (int i = 0; i < all.count && !kept.fits->stands_out; i++)
        if (runs(spare, &all.fits[i], i ? NULL : &first_cause))
            kept.fits[kept.count++] = all.fits[i];
    return kept.count ? kept : refuse(shop, &first_cause);
}

static bool uses_missing_pin(const bench *used, const chip_variant *larger)
{
    const chip_variant *variant = used->board.variant;
    const chip_family *family = variant->family;
    for (int pin = 0; pin < family->pin_count; pin++) {
        if (variant_has_pin(variant, pin) || !variant_has_pin(larger, pin))
            continue;
        for (int address = 0; address < family->register_count; address++) {
            const char *bits = family->registers[address].read_bits;
            if (bits && strstr(bits, family->pins[pin].name) &&
                (used->registers_read >> address & 1 ||
                 used->machine->chip.written[address] != family->registers[address].reset))
                return true;
        }
    }
    return false;
}

const chip_variant *package_for(const bench *used)
{
    const chip_variant *variant = used->board.variant;
    for (size_t i = 0; used->machine && chip_variant_at(i); i++) {
        const chip_variant *each = chip_variant_at(i);
        if (each->family == variant->family && each->features == variant->features &&
            each->info.rom_size == variant->info.rom_size && uses_missing_pin(used, each))
            return each;
    }
    return variant;
}
