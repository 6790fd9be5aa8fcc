/*
 * ld65's debug file has no checksum of the image. But it says where the segments lie, where each
 * instruction begins and ends, and which instructions refer to each label. A patch contradicts that
 * in a place or two, and another build does so throughout.
 */
#include "machine/symbol_check.h"

#include "format/places.h"

#include <stdlib.h>

/* One of this many instructions in a row must misfit, and at least MIN_MISFITS in all. */
enum { MISFIT_SHARE = 4, MIN_MISFITS = 4, WINDOW = 48 };

/* So many references must be out by the same distance. */
enum { MIN_SHIFTED = 3, MAX_SHIFTS = 256, NOP = 0xEA };

typedef struct shift {
    int distance;
    unsigned labels;
    unsigned references;
} shift;

static bool lies_in(const segment_info *segment, uint32_t base, uint32_t size)
{
    return segment->start >= base && segment->end <= base + size;
}

/* A segment without bytes in the image may describe the registers, or memory that is not used. */
static bool segments_fit(const crtmcu *machine, crtmcu_error *error)
{
    const crtmcu_chip *info = machine_chip_of(machine);
    const debug_info *debug = &machine->symbols.debug;
    for (size_t i = 0; info->rom_size && i < debug->segment_count; i++) {
        const segment_info *each = &debug->segments[i];
        uint32_t last = each->end - 1;
        bool is_in_ram =
            each->start >= info->ram_base &&
            chip_unmirror(&machine->chip, (uint16_t)last) - info->ram_base < info->ram_size;
        if (each->start == each->end || is_in_ram ||
            lies_in(each, 0, info->ram_base + info->ram_size) ||
            lies_in(each, info->rom_base, info->rom_size))
            continue;
        if (each->is_in_image ? debug->at[each->start].line || each->is_writable : true)
            return FAIL(error, "it has a segment at $%04X-$%04X, which is not in the %s's %s",
                        (unsigned)each->start, (unsigned)last, info->title,
                        each->is_in_image && !each->is_writable ? "ROM" : "RAM");
    }
    return true;
}

/* Code that is linked for RAM is not there yet, or may have changed itself. */
static bool can_be_judged(const crtmcu *machine, uint32_t address)
{
    const crtmcu_chip *info = machine_chip_of(machine);
    return info->rom_size ? address - info->rom_base < info->rom_size
                          : !machine->symbols.debug.at[address].is_writable;
}

/* A patch often puts NOPs in place of longer instructions. */
static bool misfits(const uint8_t *bytes, uint32_t address, unsigned size)
{
    const opcode_info *op = &opcode_table[bytes[address]];
    return bytes[address] != NOP && (op->flow == FLOW_STOP || opcode_size(op) != size);
}

/* Padding by .res or .align has no type either, but it does not begin where a statement ends. */
static bool is_among_instructions(const address_info *at, uint32_t address)
{
    uint32_t next = address + at[address].statement_size;
    return at[address].is_instruction && next < SYMBOL_ADDRESSES && at[next].is_instruction;
}

/* It goes from the end, since an edit shifts all that follows it, which may be little. */
static bool instructions_fit(const crtmcu *machine, crtmcu_error *error)
{
    const address_info *at = machine->symbols.debug.at;
    bool window[WINDOW] = {false};
    unsigned seen = 0;
    unsigned count = 0;
    int32_t first = -1;
    for (uint32_t address = SYMBOL_ADDRESSES; address-- > 0;) {
        if (!is_among_instructions(at, address) || !can_be_judged(machine, address))
            continue;
        bool *slot = &window[seen++ % WINDOW];
        count -= *slot;
        *slot = misfits(machine->chip.cpu.bytes, address, at[address].statement_size);
        count += *slot;
        if (*slot && count >= MIN_MISFITS &&
            count * MISFIT_SHARE >= (seen < WINDOW ? seen : WINDOW))
            first = (int32_t)address;
    }
    return first < 0 || FAIL(error, "from about $%04X on, its instructions are not the image's",
                             (unsigned)first);
}

/* Gives the address that a statement names, or -1. An index may make up for any offset. */
static int32_t address_named(const crtmcu *machine, short_statement which)
{
    const uint8_t *bytes = machine->chip.cpu.bytes;
    const opcode_info *op = &opcode_table[bytes[which.address]];
    if (!can_be_judged(machine, which.address) || opcode_size(op) != which.size ||
        (op->mode != ZERO_PAGE && op->mode != ABSOLUTE))
        return -1;
    uint8_t low = bytes[(uint16_t)(which.address + 1)];
    return op->mode == ZERO_PAGE ? low : low | bytes[(uint16_t)(which.address + 2)] << 8;
}

/*
 * How far the label's references are out; 0 if one of them is right. References to other bytes of
 * a variable, or into an instruction, are right too, unless another of them lies outside it.
 */
static shift shift_of(const crtmcu *machine, const symbol_use *use, uint16_t label)
{
    const place *holder = place_at(&machine->symbols, label);
    bool is_code = !machine->symbols.debug.at[label].is_writable;
    shift found = {.distance = INT16_MAX * 2, .labels = 1};
    bool is_outside = false;
    for (size_t i = 0; i < use->count; i++) {
        short_statement each = machine->symbols.debug.references[use->first + i];
        int32_t named = address_named(machine, each);
        if (named == label)
            return (shift){0};
        if (named < 0)
            continue;
        bool jumps = opcode_table[machine->chip.cpu.bytes[each.address]].kind == OPCODE_CONTROL;
        is_outside |=
            (is_code && jumps) || named < label || (holder && (uint32_t)named >= holder->end);
        found.distance = named - label < found.distance ? named - label : found.distance;
        found.references++;
    }
    return is_outside ? found : (shift){0};
}

/* Moved variables leave every instruction in its place. So does code without source lines. */
static bool references_fit(const crtmcu *machine, crtmcu_error *error)
{
    const debug_info *debug = &machine->symbols.debug;
    shift shifts[MAX_SHIFTS];
    size_t count = 0;
    for (size_t i = 0; i < debug->use_count && count < MAX_SHIFTS; i++) {
        uint16_t label = debug->uses[i].address;
        const char *import = debug->uses[i].import;
        if (import && (!symbols_find(&machine->symbols, import, &label, NULL) ||
                       !debug->at[label].in_segment))
            continue;
        shift found = shift_of(machine, &debug->uses[i], label);
        if (!found.labels)
            continue;
        shift *same = shifts;
        while (same < shifts + count && same->distance != found.distance)
            same++;
        if (same == shifts + count)
            shifts[count++] = (shift){.distance = found.distance};
        same->labels++;
        same->references += found.references;
        if (same->labels > 1 && same->references >= MIN_SHIFTED)
            return FAIL(error, "what it has at $%04X is at $%04X in the image", label,
                        (uint16_t)(label + found.distance));
    }
    return true;
}

const char *machine_symbols_mismatch(crtmcu *machine)
{
    debug_info *debug = &machine->symbols.debug;
    crtmcu_error cause;
    *debug->mismatch.message = '\0';
    if (!debug->at || (segments_fit(machine, &cause) && instructions_fit(machine, &cause) &&
                       references_fit(machine, &cause)))
        return NULL;
    error_set(&debug->mismatch,
              "%.120s does not match the image: %.150s. Its names and lines may be wrong; use the "
              "debug file of the same build",
              debug->name, cause.message);
    return debug->mismatch.message;
}
