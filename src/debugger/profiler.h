/* An observer that counts instructions and cycles, and keeps the worst latency and stack depth. */
#ifndef DEBUGGER_PROFILER_H
#define DEBUGGER_PROFILER_H

#include "debugger/call_times.h"
#include "format/symbols.h"

#include <crtmcu/profile.h>

typedef struct interrupt_request {
    bool was_active;
    bool is_waiting;
    int64_t since; /* a cycle */
    uint16_t pc;
} interrupt_request;

typedef struct profiler {
    cpu *cpu;
    cpu_observer observer;
    call_times times;
    int64_t runs[CPU_ADDRESSES];
    int64_t taken[CPU_ADDRESSES];
    bool is_code[CPU_ADDRESSES];
    interrupt_request irq;
    interrupt_request nmi;
    int64_t stack_top;                          /* S when the stack is empty */
    crtmcu_worst worst[CRTMCU_STACK_DEPTH + 1]; /* by crtmcu_measure */
} profiler;

/* `self` must be zeroed. */
void profiler_attach(profiler *self, cpu *observed, const symbol_table *symbols);
void profiler_detach(profiler *self);

crtmcu_counts profiler_counts(const profiler *self, uint16_t address);

#endif
