/* What the programmers of OTP and flash chips share. Pins are indices into the family's table. */
#ifndef HOST_PROGRAMMER_H
#define HOST_PROGRAMMER_H

#include "machine/machine.h"

#include <crtmcu/board.h>
#include <crtmcu/program.h>

typedef struct programmer {
    crtmcu *machine;
    crtmcu_program_options options;
    double done; /* the share of the ROM that is verified */
    crtmcu_verify_result verify;
    crtmcu_error *error;
    bool lost_an_input; /* Memory was short. The next wait fails. */
} programmer;

bool program_otp(programmer *self);
bool program_flash(programmer *self);

/* These schedule an input for `delay` from now. */
void programmer_drive(programmer *self, crtmcu_time delay, int pin, crtmcu_drive level);
void programmer_voltage(programmer *self, crtmcu_time delay, const net *pin, int millivolts);

/* Runs the machine. It fails if the chip stops, or the caller's progress callback says to. */
bool programmer_wait(programmer *self, crtmcu_time duration);

/* Fails unless the byte read back as it should. */
bool programmer_verify(programmer *self, uint16_t address, uint8_t wanted, uint8_t read);

#endif
