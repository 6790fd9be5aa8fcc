/* Reading a monitor's EDID for sysfs, as a graphics driver does when it finds the monitor. */
#ifndef APP_EXEC_EDID_PROBE_H
#define APP_EXEC_EDID_PROBE_H

#include "live/monitor.h"

enum { EDID_BLOCK = 128, MAX_EDID_BLOCKS = 8 };

typedef struct probed_edid {
    size_t size; /* is 0 if the monitor gave none */
    uint8_t bytes[MAX_EDID_BLOCKS * EDID_BLOCK];
} probed_edid;

/*
 * Reads it over the wires of a copy of the machine, in a child process. The machine itself, its
 * traces and its log see only what the clients do. Call it before any thread is started.
 */
void probe_edid(monitor *target, probed_edid *edid);

#endif
