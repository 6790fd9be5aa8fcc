/* One chip: a CPU, its memory, a net for each pin, and its family's blocks. */
#ifndef CHIP_CHIP_H
#define CHIP_CHIP_H

#include "chip/family.h"
#include "cpu/cpu.h"

enum { CHIP_MOST_PINS = 48, CHIP_MOST_REGISTERS = 64 };

enum { NOMINAL_CRYSTAL_HZ = 8000000, NOMINAL_SUPPLY_MV = 5000 };

/* `nominal_ns` must stay within what a sim_clock can hold. */
enum { LEAST_CRYSTAL_HZ = 1000, MOST_CRYSTAL_HZ = 24000000 };

typedef void reset_listener(void *user, reset_cause cause, sim_time time);

struct chip {
    cpu cpu;
    const chip_part *part;
    sim *sim;
    void *state; /* the family's */

    /* Ticks once a nanosecond with the nominal crystal, so that datasheet times scale with it. */
    sim_clock nominal_ns;

    net pins[CHIP_MOST_PINS];
    driver pulls[CHIP_MOST_PINS];
    uint8_t written[CHIP_MOST_REGISTERS]; /* the last value written, or the reset value */
    uint8_t readable[CHIP_MOST_REGISTERS];

    uint64_t random;
    supervisor supervisor;
    reset_listener *on_reset;
    void *on_reset_user;
};

/* Makes the pins. The chip does nothing until chip_power_up(). False if memory is short. */
bool chip_init(chip *self, sim *world, const chip_part *part, int64_t crystal_hz, uint64_t seed);

/* Time 0. The board has put its supply and pull-ups on the pins. */
void chip_power_up(chip *self);
void chip_free(chip *self);

/* What a read would give, without its effects. */
uint8_t chip_peek(chip *self, uint16_t address);

/* For a family's init. */
void chip_supervise(chip *self, int reset_pin, int supply_pin, supervisor_timing timing);

/* A time that the datasheet gives for the nominal crystal. */
static inline sim_time chip_scaled(const chip *self, sim_time nominal)
{
    return clock_time(&self->nominal_ns, nominal / NANOSECOND);
}

#endif
