/* The second reference board's chips: a TDA9112 for deflection, a TDA9210 preamp and an MTV021. */
#ifndef MONITOR_COMPANIONS_H
#define MONITOR_COMPANIONS_H

#include <stdbool.h>
#include <stdint.h>

/* These are the bits of `companions`. */
enum { DEFLECTION_CHIP = 0x01, PREAMP_CHIP = 0x02, OSD_CHIP = 0x04, TRANSFER_LOST = 0x80 };

/* The chips that answered at start-up, and TRANSFER_LOST from a failure until the next set-up. */
extern uint8_t companions;

/* Finds the chips, and sets them up. */
void companions_init(void);

/* Writes every register that is no control. It leaves the deflection and the display off. */
void companions_set_up(void);

/* Sends a transfer, unless the chip is absent or one has been lost. */
void companion_send(uint8_t chip, const uint8_t *bytes, uint8_t count);

/*
 * Gives a control to its chip, or returns false if none takes it. The level, from 1 to 255, is the
 * second of the two bytes at `message`. The transfer is built over them, to spare the stack.
 */
bool companions_apply(uint8_t index, uint8_t *message);

void deflection_enable(bool on);

#endif
