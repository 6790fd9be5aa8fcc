#include "machine/symbols.h"

#include "format/places.h"
#include "format/quantity.h"
#include "format/source_lines.h"
#include "format/text.h"

/* The image may be smaller than the ROM, whose lower part is then erased. */
static uint16_t image_start(const crtmcu *machine)
{
    enum { STEP = 0x1000, UPPER_HALF = 0x8000 };
    const crtmcu_chip *info = machine_chip_of(machine);
    uint32_t first = info->rom_size ? info->rom_base : UPPER_HALF;
    uint32_t used = first;
    while (used < CPU_ADDRESSES && machine->chip.cpu.bytes[used] == (info->rom_size ? 0xFF : 0))
        used++;
    return (uint16_t)(used < CPU_ADDRESSES && used / STEP > first / STEP ? used / STEP * STEP
                                                                         : first);
}

bool machine_load_symbols(crtmcu *machine, const char *name, const void *bytes, size_t size,
                          crtmcu_error *error)
{
    machine->symbols.rom_start = image_start(machine);
    return symbols_load(&machine->symbols, &(source){name, bytes, size}, error);
}

bool machine_parse_address(const crtmcu *machine, const char *text, uint16_t *address,
                           crtmcu_error *error)
{
    if (is_source_line(text))
        return source_line_find(&machine->symbols.debug, text, address, error);
    if (*text && *text != '$' && !text_is_digit(*text))
        return symbols_find(&machine->symbols, text, address, error);
    const char *end = text;
    uint32_t value = 0;
    if (!take_integer(&end, &value) || *end || value >= CPU_ADDRESSES)
        return FAIL(error, "\"%s\" is not an address from 0x0000 to 0xFFFF", text);
    *address = (uint16_t)value;
    return true;
}

const char *machine_symbol_at(const crtmcu *machine, uint16_t address, unsigned *offset)
{
    const place *found = place_at(&machine->symbols, address);
    *offset = found ? address - found->start : 0;
    return found ? found->name : NULL;
}

const char *machine_source_at(const crtmcu *machine, uint16_t address, unsigned *line)
{
    const debug_info *debug = &machine->symbols.debug;
    *line = debug->at ? debug->at[address].line : 0;
    return *line ? debug->files[debug->at[address].file] : NULL;
}
