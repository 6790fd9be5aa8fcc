/*
 * What firmware waits for. A copy of the machine runs on for a moment, under polling.h and
 * bus_traffic.h. A branch that depends on an input and always goes the same way is the wait.
 */
#ifndef DEBUGGER_WAITING_H
#define DEBUGGER_WAITING_H

#include "machine/machine.h"

#include <crtmcu/activity.h>

enum { WAIT_TEXT_SIZE = 400 };

typedef struct found_wait {
    crtmcu_wait info; /* Its message points to `text`. */
    char text[WAIT_TEXT_SIZE];
} found_wait;

/* This leaves the machine as it is. It returns false if the firmware does not wait. */
bool waiting_find(crtmcu *machine, found_wait *found);

#endif
