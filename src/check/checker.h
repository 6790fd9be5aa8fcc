/* Checks a running chip against its datasheet. docs/findings.md lists the rules. */
#ifndef CHECK_CHECKER_H
#define CHECK_CHECKER_H

#include "check/contention.h"
#include "check/i2c_timing.h"
#include "check/program.h"
#include "check/shadow.h"
#include "check/sync_timing.h"

typedef struct checker {
    finding_list *list;
    bool is_on;
    cpu_observer observer;
    shadow shadow;
    program_checks program;
    i2c_timing buses[CHIP_I2C_BUSES];
    const struct sync_processor *sync; /* NULL if the chip has none */
    sync_timing hsync;
    sync_timing vsync;
    contention_check contention;
} checker;

/*
 * Call this after chip_power_up(). A checker that is off costs nothing, and only keeps the findings
 * of a loaded snapshot. It gives false if memory is short. Free it whatever this gives.
 */
bool checker_init(checker *self, finding_list *list, chip *target, bool is_on);
void checker_free(checker *self);

/* The user has stored a value at the address, which therefore counts as initialised. */
void checker_note_poke(checker *self, uint16_t address);
void checker_note_reset(checker *self, reset_cause cause);
void checker_serialize(checker *self, serializer *s);

#endif
