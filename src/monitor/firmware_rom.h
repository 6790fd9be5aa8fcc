/* Patching the ROM of a machine that holds the reference firmware and its symbols. */
#ifndef MONITOR_FIRMWARE_ROM_H
#define MONITOR_FIRMWARE_ROM_H

#include "machine/machine.h"

/* Returns 0 if the loaded build has no such symbol. */
uint16_t rom_address_of(const crtmcu *machine, const char *name);

uint16_t rom_word(crtmcu *machine, const char *name);
void rom_set_byte(crtmcu *machine, const char *name, uint8_t value);
void rom_set_word(crtmcu *machine, const char *name, uint16_t value);
void rom_read(crtmcu *machine, uint16_t address, uint8_t *bytes, size_t size);
void rom_write(crtmcu *machine, uint16_t address, const uint8_t *bytes, size_t size);

/* A table for free ROM, and the firmware's pointer to it. */
typedef struct rom_table {
    const char *pointer;
    const uint8_t *bytes;
    size_t size;
} rom_table;

/* The ROM is free below the image, and between the image's code and its vectors. */
size_t rom_free_size(const crtmcu *machine);

/* Puts all of a few tables into free ROM, or returns false and changes nothing. Call it once. */
bool rom_add_tables(crtmcu *machine, const rom_table *tables, size_t count);

#endif
