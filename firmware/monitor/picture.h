/* Whether there is a picture: the mute line, the power LED, degaussing and burn-in. */
#ifndef MONITOR_PICTURE_H
#define MONITOR_PICTURE_H

#include "chip.h"

/* DPMS, numbered as in DDC/CI's feature D6. */
enum { POWER_ON = 1, POWER_STANDBY, POWER_SUSPEND, POWER_OFF };

/* This is the state that the host has set, whatever the sync says. */
extern uint8_t requested_power;

extern bool burning_in;

void picture_init(void);

/* The deeper of this and the sync's state holds. Without any sync, this holds until one comes. */
void picture_set_power(uint8_t power);
uint8_t picture_power(void);

/* Whether the mode has both syncs, within the range that the EDID states. */
bool picture_is_in_range(void);

void picture_degauss(void);

/* It lasts until any sync comes. */
void picture_begin_burn_in(void);

/* Call it once a tick. */
void picture_update(void);

#endif
