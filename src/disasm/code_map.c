#include "disasm/code_map.h"

#include "disasm/jump_table.h"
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
    memset(map->bytes, 0xFF, MAP_SIZE);
    if (!image_load(&file, target, map->bytes + target->base, &needed, error) ||
        !image_load(&file, target, map->marks + target->base, &needed, error))
        return false;
    map->first = UINT16_MAX;
    for (unsigned address = 0; address < MAP_SIZE; address++) {
        map->marks[address] = map->marks[address] == map->bytes[address] ? MARK_PRESENT : 0;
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

static void reach(code_map *map, uint16_t address)
{
    if (map->marks[address] & MARK_REACHED)
        return;
    map->marks[address] |= MARK_REACHED;
    map->pending[map->pending_count++] = address;
}

void code_map_add_target(code_map *map, uint16_t address)
{
    map->marks[address] |= MARK_TARGET;
    reach(map, address);
}

/* Only a pointer in ROM is certain. The high byte of one at $xxFF comes from $xx00. */
static void follow_pointer(code_map *map, const instruction *jump)
{
    unsigned low = jump->operand;
    unsigned high = (low & 0xFF00) | ((low + 1) & 0xFF);
    if (!map->variant->info.rom_size || !code_map_has(map, low) || !code_map_has(map, high))
        return;
    map->marks[jump->address] |= MARK_FOLLOWED;
    if (high > low)
        map->marks[low] |= MARK_POINTER;
    code_map_add_target(map, (uint16_t)(map->bytes[low] | map->bytes[high] << 8));
}

static void follow(code_map *map, const instruction *at)
{
    if (opcode_names_its_target(&at->op))
        code_map_add_target(map, at->operand);
    else if (instruction_has_address(at))
        map->marks[at->operand] |= MARK_DATA;
    if (at->op.mode == INDIRECT)
        follow_pointer(map, at);
    jump_table_follow(map, at);
    if (opcode_continues(&at->op))
        reach(map, (uint16_t)(at->address + at->size));
}

void code_map_trace(code_map *map, const chip_variant *variant, const crtmcu_dump *dump)
{
    map->variant = variant;
    for (unsigned address = 0; address < MAP_SIZE; address++)
        map->marks[address] &= MARK_PRESENT;
    for (unsigned at = variant->family->lacks_nmi ? RESET_VECTOR : NMI_VECTOR; at < MAP_SIZE;
         at += 2) {
        if (!code_map_has(map, at) || !code_map_has(map, at + 1))
            continue;
        map->marks[at] |= MARK_POINTER;
        uint16_t handler = code_map_word(map, at);
        if (handler != 0xFFFF && code_map_has(map, handler))
            code_map_add_target(map, handler);
    }
    for (size_t i = 0; i < dump->entry_count; i++)
        code_map_add_target(map, dump->entries[i]);
    while (map->pending_count) {
        instruction at;
        if (code_map_decode(map, map->pending[--map->pending_count], &at))
            follow(map, &at);
    }
}
