/* Where a machine's cycles go, and which instructions run. docs/coverage.md has the rules. */
#ifndef CRTMCU_PROFILE_H
#define CRTMCU_PROFILE_H

#include <crtmcu/crtmcu.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct crtmcu_profiler crtmcu_profiler;

/* Counts from now on, which slows the machine. Load the image and its symbols first. */
crtmcu_profiler *crtmcu_profiler_new(crtmcu *machine, crtmcu_error *error);

/* Call this before the machine is freed. */
void crtmcu_profiler_free(crtmcu_profiler *self);

typedef struct crtmcu_counts {
    int64_t runs;  /* of an instruction that begins here */
    int64_t taken; /* how many of those took a branch */
    bool is_code;  /* the debug file has an instruction here, even if it never ran */

    bool is_function; /* a function begins here; the members below are about it */
    int64_t calls;
    int64_t self_cycles;
    int64_t total_cycles; /* with what it calls, but without interrupts */
} crtmcu_counts;

/* The counts so far. They last until the next call. */
const crtmcu_counts *crtmcu_profiler_at(crtmcu_profiler *self, uint16_t address);

typedef enum crtmcu_measure {
    CRTMCU_IRQ_LATENCY, /* cycles from the request to the handler's first instruction */
    CRTMCU_NMI_LATENCY,
    CRTMCU_STACK_DEPTH /* bytes */
} crtmcu_measure;

typedef struct crtmcu_worst {
    int64_t value;
    uint16_t pc; /* the instruction during which the request came, or that reached the depth */
    crtmcu_time time;
} crtmcu_worst;

/* The worst value and its first occurrence; NULL if there has been no such interrupt or push. */
const crtmcu_worst *crtmcu_profiler_worst(const crtmcu_profiler *self, crtmcu_measure measure);

#ifdef __cplusplus
}
#endif

#endif
