/* The monitor on the bench, with its instruments. */
#ifndef APP_WEB_WORKBENCH_H
#define APP_WEB_WORKBENCH_H

#include "common/error.h"

#include "live/monitor.h"
#include "web/analyser.h"
#include "web/ddc_jobs.h"
#include "web/exploring.h"
#include "web/inspector.h"
#include "web/overrides.h"

#include <crtmcu/activity.h>
#include <crtmcu/monitor.h>
#include <jansson.h>

/* The monitor's lock is for all of it. */
typedef struct workbench {
    monitor monitor;
    options given; /* those of the command line, less --until */
    overrides overrides;
    exploring exploring;
    unsigned generation; /* it counts machines */
    crtmcu_tube *tube;
    analyser analyser;
    inspector inspector;
    ddc_jobs ddc_jobs;
    crtmcu_traffic *traffic; /* NULL if memory was short */
    json_t *wait;            /* what the firmware was last found to wait for, or NULL */
    crtmcu_time wait_found;
    char client[96]; /* a line about COMMAND, if there is one */
} workbench;

/* NULL after an error. The machine runs as soon as the monitor keeps pace. */
workbench *workbench_new(const options *given, unsigned bus, output_file *log, app_error *error);
void workbench_free(workbench *self);

/* Keeps pace, and starts a dump once it has been explored. It takes the lock itself. */
void workbench_tick(workbench *self);

static inline crtmcu *workbench_machine(const workbench *self)
{
    return self->monitor.ready.machine;
}

bool workbench_uses_second_channel(const workbench *self);

/* Starts a machine that is made from `wanted`, which it takes over. After an error, the old runs
 * on. */
bool workbench_replace(workbench *self, overrides *wanted, app_error *error);

bool workbench_input(workbench *self, const char *assignment, app_error *error);
void workbench_move(workbench *self, crtmcu_move move, bool backwards);
bool workbench_break(workbench *self, const char *where, app_error *error);

#endif
