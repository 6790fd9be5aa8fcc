/* Disassembling a dump, logging what it runs, and guessing its chip. */
#include "disasm/disassemble.h"
#include "disasm/guess.h"
#include "machine/machine.h"

#include <crtmcu/dump.h>
#include <stdlib.h>
#include <string.h>

struct crtmcu_code_log {
    code_log log;
    uint8_t image[CPU_ADDRESSES];
    logged_rom rom;
};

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

crtmcu_code_log *crtmcu_code_log_new(const crtmcu *machine, crtmcu_error *error)
{
    const crtmcu_chip *info = machine_chip_of(machine);
    if (!info->rom_size) {
        error_set(error, "a code log is of a ROM, and the %s has none", info->title);
        return NULL;
    }
    crtmcu_code_log *self = calloc(1, sizeof *self);
    if (!self) {
        error_set(error, "out of memory");
        return NULL;
    }
    memcpy(self->image, machine->chip.cpu.bytes, sizeof self->image);
    self->log.image = self->image;
    self->rom = (logged_rom){self->image, info->rom_base, info->rom_size};
    return self;
}

void crtmcu_code_log_free(crtmcu_code_log *log)
{
    if (log)
        code_log_detach(&log->log);
    free(log);
}

void crtmcu_code_log_watch(crtmcu_code_log *log, crtmcu *machine)
{
    code_log_detach(&log->log);
    if (machine)
        code_log_attach(&log->log, &machine->chip.cpu);
}

bool crtmcu_code_log_load(crtmcu_code_log *log, const char *name, const void *bytes, size_t size,
                          crtmcu_error *error)
{
    return code_log_read(&log->log, &(source){name, bytes, size}, &log->rom, error);
}

void crtmcu_code_log_save(const crtmcu_code_log *log, crtmcu_text_callback *callback, void *user)
{
    code_log_write(&log->log, log->image, log->rom.base, log->rom.size, callback, user);
}

bool crtmcu_disassemble_with_log(const crtmcu *machine, const crtmcu_dump *dump,
                                 const crtmcu_code_log *log, crtmcu_listing what,
                                 crtmcu_text_callback *callback, void *user, crtmcu_error *error)
{
    code_map *map = load_dump(dump, machine->chip.variant, error);
    if (!map)
        return false;
    map->log = log ? &log->log : NULL;
    code_map_trace(map, machine->chip.variant, dump);
    bool written = what == CRTMCU_LISTING_LABELS
                       ? write_labels(map, &machine->symbols, callback, user)
                       : disassemble(map, &machine->symbols, dump->source_name, callback, user);
    free(map);
    return written || FAIL(error, "%s: out of memory", dump->name);
}

bool crtmcu_disassemble(const crtmcu *machine, const crtmcu_dump *dump,
                        crtmcu_text_callback *callback, void *user, crtmcu_error *error)
{
    return crtmcu_disassemble_with_log(machine, dump, NULL, CRTMCU_LISTING_SOURCE, callback, user,
                                       error);
}

bool crtmcu_find_code(const crtmcu *machine, bool *is_code, crtmcu_error *error)
{
    code_map *map = code_map_of_rom(machine->chip.variant, machine->chip.cpu.bytes);
    code_log *known = code_log_new();
    bool has_memory = map && known;
    for (unsigned address = 0; has_memory && address < MAP_SIZE; address++)
        known->marks[address] = is_code[address] ? LOG_CODE : 0;
    if (has_memory) {
        map->log = known;
        code_map_trace(map, machine->chip.variant, &(crtmcu_dump){0});
    }
    for (unsigned address = 0; has_memory && address < MAP_SIZE; address++)
        is_code[address] |=
            map->marks[address] & MARK_REACHED && code_map_decode(map, address, &(instruction){0});
    free(known);
    free(map);
    return has_memory || FAIL(error, "out of memory");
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
