/* What ran, by source line, as an lcov tracefile. */
#ifndef APP_REPORT_COVERAGE_H
#define APP_REPORT_COVERAGE_H

#include "common/counter_table.h"
#include "setup/options.h"

#include <crtmcu/profile.h>
#include <stdio.h>

/* `given` are the machine's options. */
void coverage_add(counter_table *sum, crtmcu *machine, crtmcu_profiler *profiler,
                  const options *given);
void coverage_write(const counter_table *sum, FILE *to);

#endif
