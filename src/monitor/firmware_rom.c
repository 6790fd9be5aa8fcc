#include "monitor/firmware_rom.h"

#include "machine/memory.h"
#include "machine/symbols.h"

enum { VECTORS = 0xFFFA, GAP_COUNT = 2 };

typedef struct gap {
    size_t start;
    size_t size;
} gap;

uint16_t rom_address_of(const crtmcu *machine, const char *name)
{
    uint16_t address = 0;
    machine_parse_address(machine, name, &address, NULL);
    return address;
}

void rom_read(crtmcu *machine, uint16_t address, uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++)
        bytes[i] = machine_peek(machine, (uint16_t)(address + i));
}

uint16_t rom_word(crtmcu *machine, const char *name)
{
    uint8_t bytes[2];
    rom_read(machine, rom_address_of(machine, name), bytes, sizeof bytes);
    return (uint16_t)(bytes[0] | bytes[1] << 8);
}

void rom_write(crtmcu *machine, uint16_t address, const uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++)
        machine_poke(machine, (uint16_t)(address + i), bytes[i]);
}

void rom_set_byte(crtmcu *machine, const char *name, uint8_t value)
{
    rom_write(machine, rom_address_of(machine, name), &value, 1);
}

void rom_set_word(crtmcu *machine, const char *name, uint16_t value)
{
    const uint8_t bytes[] = {(uint8_t)value, (uint8_t)(value >> 8)};
    rom_write(machine, rom_address_of(machine, name), bytes, sizeof bytes);
}

static void find_gaps(const crtmcu *machine, gap gaps[GAP_COUNT])
{
    size_t rom_base = machine_chip_of(machine)->rom_base;
    size_t code_end = rom_address_of(machine, "free_rom");
    gaps[0] = (gap){code_end, VECTORS - code_end};
    gaps[1] = (gap){rom_base, rom_address_of(machine, "reset") - rom_base};
}

size_t rom_free_size(const crtmcu *machine)
{
    gap gaps[GAP_COUNT];
    find_gaps(machine, gaps);
    return gaps[0].size + gaps[1].size;
}

/* Bit N of `choice` is the gap for table N. */
static bool fits(const gap *gaps, const rom_table *tables, size_t count, unsigned choice)
{
    size_t used[GAP_COUNT] = {0};
    for (size_t i = 0; i < count; i++)
        used[choice >> i & 1] += tables[i].size;
    return used[0] <= gaps[0].size && used[1] <= gaps[1].size;
}

bool rom_add_tables(crtmcu *machine, const rom_table *tables, size_t count)
{
    gap gaps[GAP_COUNT];
    find_gaps(machine, gaps);
    unsigned choice = 0;
    while (!fits(gaps, tables, count, choice))
        if (++choice == 1U << count)
            return false;
    for (size_t i = 0; i < count; i++) {
        gap *chosen = &gaps[choice >> i & 1];
        rom_write(machine, (uint16_t)chosen->start, tables[i].bytes, tables[i].size);
        rom_set_word(machine, tables[i].pointer, (uint16_t)chosen->start);
        chosen->start += tables[i].size;
    }
    return true;
}
