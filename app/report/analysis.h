/* --coverage and --profile. All of these take a NULL analysis. */
#ifndef APP_REPORT_ANALYSIS_H
#define APP_REPORT_ANALYSIS_H

#include "setup/options.h"

#include <crtmcu/profile.h>
#include <stdio.h>

typedef struct analysis analysis;

/*
 * Before the run. *self stays NULL if nothing is asked for, and after an error. Without a machine,
 * it is the sum of those that are watched and added.
 */
bool analysis_open(analysis **self, crtmcu *machine, const options *given, app_error *error);

/* Before a machine runs. `given` are its own options. */
bool analysis_watch(const analysis *self, crtmcu *machine, const options *given,
                    crtmcu_profiler **profiler, app_error *error);

/* Before it is freed. Frees the profiler, which may be NULL. So may the test's name. */
void analysis_add(analysis *self, crtmcu *machine, const options *given, crtmcu_profiler *profiler,
                  const char *test);

/* A job empties its copy, adds its machines and writes it. The reader adds that to its own. */
void analysis_begin_job(analysis *self);
void analysis_write_job(const analysis *self, FILE *result);
void analysis_read_job(analysis *self, FILE *result);

/* After the run. Both free it. */
bool analysis_commit(analysis *self, crtmcu *machine, app_error *error);
void analysis_discard(analysis *self);

#endif
