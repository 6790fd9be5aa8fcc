/* §8, §9, §12: ports, PWMs and the ADC, and which function has each shared pin. */
#ifndef CHIP_NT6862_IO_H
#define CHIP_NT6862_IO_H

#include "chip/nt6862/names.h"
#include "chip/nt6862/sync.h"
#include "periph/port.h"
#include "periph/pwm.h"

enum { PORT_COUNT = 5 };

typedef struct nt6862_io {
    chip *chip;
    nt6862_interrupts *interrupts;
    nt6862_sync *sync;
    port ports[PORT_COUNT];
    pwm pwms[PWM_COUNT];
    driver halfi_pull_up;
    event conversion;
    uint8_t conversions[ADC_COUNT];
} nt6862_io;

void nt6862_io_init(nt6862_io *self, chip *owner, nt6862_interrupts *interrupts, nt6862_sync *sync);
void nt6862_io_reset(nt6862_io *self);
uint8_t nt6862_io_peek(const nt6862_io *self, uint8_t address);
void nt6862_io_write(nt6862_io *self, uint8_t address, uint8_t value);

/* After a write to any register that can give a pin to another function. */
void nt6862_io_share_pins(nt6862_io *self);

#endif
