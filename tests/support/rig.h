/*
 * A chip on the bench: small assembly programs, inputs at set times, and logs of edges. It uses the
 * public API alone. Machines and logs last until the tests have run.
 */
#ifndef SUPPORT_RIG_H
#define SUPPORT_RIG_H

#include "support/test.h"

#include <crtmcu/crtmcu.h>

#define NS CRTMCU_NS
#define US CRTMCU_US
#define MS CRTMCU_MS

enum { PROGRAM_BASE = 0xF000, PROGRAM_SIZE = 0x1000 };

/* For main(): runs the tests with shortcuts, then without. */
#define run_both_ways(tests) run_tests_both_ways(tests, COUNT_OF(tests))
int run_tests_both_ways(const struct CMUnitTest *tests, size_t count);

/*
 * Assembles `program` with ca65 and loads it. It begins at PROGRAM_BASE and is followed by a loop
 * at `halt`, which does not clear the watchdog. Labels `irq` and `nmi`, where it has them, become
 * the handlers. tests/FAMILY/datasheet.inc is included first.
 */
crtmcu *boot(const char *chip, const char *program);
crtmcu *boot_with(crtmcu_options options, const char *program);

/* A machine with nothing loaded. */
crtmcu *new_machine(crtmcu_options options);

void at(crtmcu *machine, crtmcu_time time, const char *format, ...) PRINTF_LIKE(3, 4);
void wire(crtmcu *machine, const char *pin, const char *other);

/* To an absolute time. An undefined opcode fails the test. */
void run_until(crtmcu *machine, crtmcu_time time);

/* Fails unless the label is reached by the absolute time `limit`. Gives the time. */
crtmcu_time run_to(crtmcu *machine, const char *label, crtmcu_time limit);

unsigned peek_word(crtmcu *machine, uint16_t address);

/* What a transfer read, as upper-case hex. */
const char *hex_read(const crtmcu *machine, size_t transfer);
crtmcu_transfer_status status_of(const crtmcu *machine, size_t transfer);

typedef struct snapshot {
    uint8_t *bytes; /* the caller's to free */
    size_t size;
} snapshot;

snapshot save_snapshot(crtmcu *machine);

typedef struct edge {
    crtmcu_time time;
    bool level;
} edge;

typedef struct edge_log {
    edge *edges;
    size_t count;
} edge_log;

/* Logs the pin from now on. */
const edge_log *log_edges(crtmcu *machine, const char *pin);

/* The first edge to `level` at or after `from`. Without one the test fails. */
crtmcu_time next_edge(const edge_log *log, crtmcu_time from, bool level);

/* Edges to `level` from `from` up to, but not at, `to`. */
size_t count_edges(const edge_log *log, crtmcu_time from, crtmcu_time to, bool level);

/* Of the first whole pulse of `level` that begins at or after `from`. */
crtmcu_time pulse_width(const edge_log *log, crtmcu_time from, bool level);
crtmcu_time pulse_period(const edge_log *log, crtmcu_time from, bool level);

#endif
