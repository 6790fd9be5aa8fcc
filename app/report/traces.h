/* The files that a run writes as it goes: traces, --coverage, --profile and --screenshot. */
#ifndef APP_REPORT_TRACES_H
#define APP_REPORT_TRACES_H

#include "common/files.h"
#include "report/analysis.h"
#include "report/screenshot.h"

#include <crtmcu/crtmcu.h>

typedef struct traces {
    output_file vcd;
    output_file bus;
    analysis *analysis;
    screenshot *screenshot;
} traces;

/* If opening fails, there is nothing to close. */
bool traces_open(traces *self, crtmcu *machine, const options *given, app_error *error);
bool traces_close(traces *self, crtmcu *machine, app_error *error);

static inline bool traces_failed(const traces *self)
{
    return self->vcd.failure || self->bus.failure;
}

#endif
