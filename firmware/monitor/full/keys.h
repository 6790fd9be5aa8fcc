/* The front keys: menu picks the next control, and up and down change it. */
#ifndef MONITOR_KEYS_H
#define MONITOR_KEYS_H

#include <stdbool.h>
#include <stdint.h>

/* The index of the control that up and down change. */
extern uint8_t selected_control;

/* Whether the keys have changed a control since the host last cleared this: feature 02. */
extern bool keys_were_used;

/* A bit for each control that the keys have changed and the host has not been told of. */
extern uint16_t keys_changed;

/* Removes one control from keys_changed, and returns its code, or 0 if none is left: feature 52. */
uint8_t keys_take_change(void);

/* Call it once a tick. */
void keys_update(void);

#endif
