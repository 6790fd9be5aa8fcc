/* The user's adjustments, each from 0 to 100, and the way from them to the board. */
#ifndef MONITOR_CONTROLS_H
#define MONITOR_CONTROLS_H

#include <stdint.h>

enum { CONTROL_COUNT = 13, CONTROL_MAX = 100, CONTROL_USUAL = 50 };

extern uint8_t controls[CONTROL_COUNT];

/* By its DDC/CI feature code; CONTROL_COUNT if there is none. */
uint8_t control_find(uint8_t code);

void control_apply(uint8_t index);
void controls_apply_all(void);

#endif
