/* Disassembling a dump, and guessing its chip. */
#include "disasm/guess.h"
#include "disasm/listing.h"
#include "machine/machine.h"

#include <stdlib.h>

static bool is_usable(const crtmcu_dump *dump, crtmcu_error *error)
{
    if (!dump || dump->size < sizeof *dump || !dump->name)
        return FAIL(error, "the dump needs a size and a name");
    for (size_t i = sizeof *dump; i < dump->size; i++)
        if (((const uint8_t *)dump)[i])
            return FAIL(error, "the dump is that of a crtmcu later than " CRTMCU_VERSION);
    if (dump->load_at < CRTMCU_AT_END || dump->load_at >= MAP_SIZE)
        return FAIL(error, "%s: %ld is no address to load at", dump->name, (long)dump->load_at);
    return true;
}

static code_map *load_dump(const crtmcu_dump *dump, const chip_variant *variant,
                           crtmcu_error *error)
{
    code_map *map = is_usable(dump, error) ? code_map_load(dump, variant, error) : NULL;
    for (size_t i = 0; map && i < dump->entry_count; i++) {
        if (code_map_has(map, dump->entries[i]))
            continue;
        error_set(error, "%s has no byte at the entry $%04X; it spans $%04X-$%04X", dump->name,
                  dump->entries[i], map->first, map->last);
        free(map);
        return NULL;
    }
    return map;
}

bool crtmcu_disassemble(const crtmcu *machine, const crtmcu_dump *dump,
                        crtmcu_text_callback *callback, void *user, crtmcu_error *error)
{
    code_map *map = load_dump(dump, machine->chip.variant, error);
    if (!map)
        return false;
    code_map_trace(map, machine->chip.variant, dump);
    labels *names = labels_make(map, &machine->symbols);
    bool named = names || FAIL(error, "%s: out of memory", dump->name);
    if (named)
        listing_write(map, names, dump->source_name, callback, user);
    free(names);
    free(map);
    return named;
}

bool crtmcu_guess_chip(const crtmcu_dump *dump, crtmcu_fit_callback *callback, void *user,
                       crtmcu_error *error)
{
    code_map *map = load_dump(dump, NULL, error);
    if (!map)
        return false;
    guess_family(map, dump, callback, user);
    free(map);
    return true;
}
