#include "disasm/code_map.h"

#include "format/image.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The loader leaves gaps untouched, so loading over $FF and then over $00 shows where they are. */
static bool load_twice(code_map *map, const crtmcu_dump *dump, const image_target *target,
                       crtmcu_error *error)
{
    const source file = {dump->name, dump->bytes, dump->byte_count};
    size_t needed = 0;
    uint8_t *over_zeros = (uint8_t *)map->pending;
    memset(map->bytes, 0xFF, MAP_SIZE);
    if (!image_load(&file, target, map->bytes + target->base, &needed, error) ||
        !image_load(&file, target, over_zeros + target->base, &needed, error))
        return false;
    map->first = UINT16_MAX;
    for (unsigned address = 0; address < MAP_SIZE; address++) {
        map->marks[address] = over_zeros[address] == map->bytes[address] ? MARK_PRESENT : 0;
        if (!map->marks[address])
            continue;
        if (address < map->first)
            map->first = (uint16_t)address;
        map->last = (uint16_t)address;
    }
    return true;
}

static image_target rom_of(const chip_variant *variant, const char *holder, int32_t load_at)
{
    if (!variant->info.rom_size)
        return (image_target){holder, 0, MAP_SIZE, load_at, .is_ram = true};
    return (image_target){holder, variant->info.rom_base, variant->info.rom_size,
                          .load_at = load_at};
}

static bool takes(const image_target *target, const crtmcu_dump *dump)
{
    size_t needed = 0;
    return image_load(&(source){dump->name, dump->bytes, dump->byte_count}, target, NULL, &needed,
                      NULL);
}

/* The largest ROM that takes the file, so that the least of it is lost; or else all of memory. */
static void narrow_to_a_rom(image_target *target, const crtmcu_dump *dump)
{
    static const uint32_t bases[] = {0x8000, 0xA000, 0xC000};
    uint32_t lowest_entry = MAP_SIZE;
    for (size_t i = 0; i < dump->entry_count; i++)
        lowest_entry = dump->entries[i] < lowest_entry ? dump->entries[i] : lowest_entry;
    for (size_t i = 0; i < sizeof bases / sizeof bases[0] && bases[i] <= lowest_entry; i++) {
        image_target rom = *target;
        rom.base = bases[i];
        rom.size = MAP_SIZE - bases[i];
        if (takes(&rom, dump)) {
            *target = rom;
            return;
        }
    }
}

code_map *code_map_load(const crtmcu_dump *dump, const chip_variant *variant, crtmcu_error *error)
{
    code_map *map = calloc(1, sizeof *map);
    if (!map) {
        error_set(error, "%s: out of memory", dump->name);
        return NULL;
    }
    char holder[32];
    snprintf(holder, sizeof holder, "the %s", variant ? variant->info.title : "6502");
    uint8_t security = 0xFF;
    image_target target = {holder, 0, MAP_SIZE, .load_at = dump->load_at};
    if (variant)
        target = rom_of(variant, holder, dump->load_at);
    if (!variant || variant->features & FEATURE_OTP)
        target.security = &security;
    if (!variant)
        narrow_to_a_rom(&target, dump);
    if (!load_twice(map, dump, &target, error)) {
        free(map);
        return NULL;
    }
    map->has_security_byte = security != 0xFF;
    return map;
}

code_map *code_map_of_rom(const chip_variant *variant, const uint8_t *memory)
{
    code_map *map = calloc(1, sizeof *map);
    if (!map)
        return NULL;
    memset(map->bytes, 0xFF, MAP_SIZE);
    map->first = variant->info.rom_size ? (uint16_t)variant->info.rom_base : UINT16_MAX;
    map->last = UINT16_MAX;
    for (unsigned address = map->first; variant->info.rom_size && address < MAP_SIZE; address++) {
        map->bytes[address] = memory[address];
        map->marks[address] = MARK_PRESENT;
    }
    return map;
}

bool dump_fits(const crtmcu_dump *dump, const chip_variant *variant)
{
    image_target target = rom_of(variant, "", dump->load_at);
    return takes(&target, dump);
}

bool code_map_has(const code_map *map, unsigned address)
{
    return address < MAP_SIZE && map->marks[address] & MARK_PRESENT;
}

uint16_t code_map_word(const code_map *map, unsigned address)
{
    return (uint16_t)(map->bytes[address] | map->bytes[(uint16_t)(address + 1)] << 8);
}

bool code_map_decode(const code_map *map, unsigned address, instruction *found)
{
    *found = instruction_in(map->bytes, (uint16_t)address);
    for (unsigned i = 0; i < found->size; i++)
        if (!code_map_has(map, address + i))
            return false;
    return found->op.kind != OPCODE_UNDEFINED;
}

bool stores_loaded(const instruction *load, const instruction *at)
{
    return at->op.kind == OPCODE_STORE && at->op.reads == load->op.writes;
}

bool accesses_directly(const instruction *at)
{
    return opcode_names_its_data(&at->op);
}

bool code_map_step_keeping(const code_map *map, const instruction *load, instruction *at)
{
    /* This many instructions cover any idiom, and the limit avoids quadratic time. */
    enum { MAX_LOOKAHEAD = 32 };
    bool keeps = at->address == load->address || at->op.flow == FLOW_BRANCH ||
                 (at->op.flow == FLOW_NEXT && !(at->op.writes & load->op.writes));
    return keeps && at->address - load->address < MAX_LOOKAHEAD &&
           code_map_decode(map, at->address + at->size, at);
}

bool code_map_before(const code_map *map, unsigned address, instruction *found)
{
    for (unsigned size = MAX_INSTRUCTION_SIZE; size; size--)
        if (address >= size && map->marks[address - size] & MARK_REACHED &&
            code_map_decode(map, address - size, found) && found->size == size)
            return true;
    return false;
}

bool variant_has_ram(const chip_variant *variant, unsigned address)
{
    bool mirrored = variant->family->mirrors_stack && address >= 0x0180 && address <= 0x01FF;
    return mirrored || address - variant->info.ram_base < variant->info.ram_size;
}
