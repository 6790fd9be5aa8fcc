/* The files that a run writes as it goes: --vcd and --bus-trace. */
#ifndef APP_TRACES_H
#define APP_TRACES_H

#include "files.h"
#include "options.h"

#include <crtmcu/crtmcu.h>

typedef struct traces {
    output_file vcd;
    output_file bus;
} traces;

/* Both print their own errors. If opening fails, there is nothing to close. */
bool traces_open(traces *self, crtmcu *machine, const options *given);
bool traces_close(traces *self, crtmcu *machine);

static inline bool traces_failed(const traces *self)
{
    return self->vcd.failure || self->bus.failure;
}

#endif
