/* §8, §9, §12: ports and the ADC, and the pins that they share with PWMs and DDC channels. */
#ifndef CHIP_NT6862_IO_H
#define CHIP_NT6862_IO_H

#include "chip/nt6862/interrupts.h"
#include "chip/nt6862/names.h"

typedef struct nt6862_io {
    chip *chip;
    nt6862_interrupts *interrupts;
    event conversion;
    uint8_t conversions[ADC_COUNT];
    bool ad0_is_converted; /* since reset */
} nt6862_io;

void nt6862_io_init(nt6862_io *self, chip *owner, nt6862_interrupts *interrupts);
void nt6862_io_reset(nt6862_io *self);
void nt6862_io_serialize(nt6862_io *self, serializer *s);
uint8_t nt6862_io_peek(const nt6862_io *self, uint8_t address);
sim_time nt6862_port_steady_until(chip *c, uint8_t address, uint8_t bits);
void nt6862_io_write(nt6862_io *self, uint8_t address, uint8_t value);

/* After a write to any register that can give a pin to another function. */
void nt6862_share_pins(chip *c);

#endif
