/* The video mode, once two readings in a row agree. The command reads these by their symbols. */
#ifndef MONITOR_MODE_H
#define MONITOR_MODE_H

#include "chip.h"

extern sync_reading mode_sync;

/* The name of a preset or a DPMS state; "" for any other mode; NULL until the first is known. */
extern const char *mode_name;

/* Whether the last two readings agreed. */
extern bool mode_is_steady;

/* Call it once a tick. */
void mode_update(void);

/* Whether the sync has these rates, as far as the counters can tell. */
bool has_rates(const sync_reading *sync, uint16_t h_rate, uint16_t v_rate);

#endif
