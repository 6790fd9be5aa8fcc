/* The user's adjustments, each from 0 to 100, and the way from them to the board. */
#ifndef MONITOR_CONTROLS_H
#define MONITOR_CONTROLS_H

#include <stdint.h>

enum { CONTROL_COUNT = 13, CONTROL_MAX = 100, CONTROL_DEFAULT = 50 };

extern uint8_t controls[CONTROL_COUNT];

/* Each control's DDC/CI feature code. */
extern const uint8_t control_codes[CONTROL_COUNT];

/* Returns the index of the control with that feature code, or CONTROL_COUNT if there is none. */
uint8_t control_find(uint8_t code);

void control_apply(uint8_t index);
void controls_apply_all(void);

#endif
