/* The video mode, once two readings in a row agree. The command reads these by their symbols. */
#ifndef MONITOR_MODE_H
#define MONITOR_MODE_H

#include "chip.h"

extern sync_reading mode_sync;

/* The name of a preset or a DPMS state; "" for any other mode; NULL until the first is known. */
extern const char *mode_name;

void mode_update(void);

#endif
