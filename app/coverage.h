/* What ran, by source line, as an lcov tracefile. */
#ifndef APP_COVERAGE_H
#define APP_COVERAGE_H

#include "ledger.h"
#include "options.h"

#include <crtmcu/profile.h>
#include <stdio.h>

/* `given` are the machine's options. */
void coverage_add(ledger *sum, crtmcu *machine, crtmcu_profiler *profiler, const options *given);
void coverage_write(const ledger *sum, FILE *to);

#endif
