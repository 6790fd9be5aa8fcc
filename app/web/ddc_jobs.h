/*
 * The page's DDC/CI jobs. A request must not wait for a machine that runs in real time and may be
 * paused, so it takes a job only as far as its next delay, and the page asks again after that.
 */
#ifndef APP_WEB_DDC_JOBS_H
#define APP_WEB_DDC_JOBS_H

#include "live/monitor.h"

#include <crtmcu/host.h>
#include <jansson.h>

/* Each open page has one job at a time. The oldest gives way, since a page may close in one. */
enum { MAX_DDC_JOBS = 8 };

typedef struct ddc_job {
    crtmcu_ddc_job *host;
    unsigned number;
    crtmcu_time delay_began;
    crtmcu_time delay_ends;
} ddc_job;

/* Zeroed, it has none. */
typedef struct ddc_jobs {
    ddc_job list[MAX_DDC_JOBS];
    unsigned last_number;
} ddc_jobs;

void ddc_jobs_free(ddc_jobs *self);

/* From "get CODE", "set CODE VALUE", "save" or "edid", a new job; from "resume NUMBER", that one.
 */
ddc_job *ddc_jobs_find(ddc_jobs *self, const char *command, app_error *error);

/*
 * For the holder of a running monitor's lock. It gives {"job": NUMBER, "wait_ms": TIME} at a delay,
 * and at the end {"status", "transfer", "value", "maximum", "bytes"}.
 */
bool ddc_job_advance(ddc_job *job, monitor *target, json_t **reply, app_error *error);

#endif
