/*
 * In-system programming of a flash chip. Novatek has published neither the way into the boot ROM
 * nor the flash controller, so ALL OF THIS IS THE PROJECT'S OWN, and is there only while a boot ROM
 * is loaded.
 *
 * - Entry: both lines of a DDC channel have been low for 1 ms when a reset ends. The CPU then
 *   takes its vectors from the boot ROM, until the next reset. The flash's content plays no role.
 * - A write to the flash programs that byte: bits go from 1 to 0.
 * - A write to the boot ROM's first address erases the 256-byte page whose high address byte is
 *   written. That takes 2 ms; a reset before then leaves the page undetermined.
 */
#ifndef CHIP_ISP_H
#define CHIP_ISP_H

#include "chip/family.h"

enum { BOOT_ROM_BASE = 0x7800, BOOT_ROM_SIZE = 0x0800 };

typedef struct isp {
    chip *chip;
    bool has_boot_rom;
    uint8_t channels; /* a bit for each DDC channel that requested ISP; 0 outside ISP */
    uint16_t erasing;
    event erased;
} isp;

void isp_init(isp *self, chip *owner);
void isp_hold(isp *self);
void isp_release(isp *self);
void isp_write(isp *self, uint16_t address, uint8_t value);
void isp_serialize(isp *self, serializer *s);

#endif
