/* Counting where a machine's cycles go. */
#include "debugger/profiler.h"
#include "machine/machine.h"

#include <stdlib.h>

struct crtmcu_profiler {
    profiler counter;
    crtmcu_counts counts; /* what crtmcu_profiler_at() points to */
};

crtmcu_profiler *crtmcu_profiler_new(crtmcu *machine, crtmcu_error *error)
{
    crtmcu_profiler *self = calloc(1, sizeof *self);
    if (self)
        profiler_attach(&self->counter, &machine->chip.cpu, &machine->symbols);
    else
        error_set(error, "out of memory");
    return self;
}

void crtmcu_profiler_free(crtmcu_profiler *self)
{
    if (self)
        profiler_detach(&self->counter);
    free(self);
}

const crtmcu_counts *crtmcu_profiler_at(crtmcu_profiler *self, uint16_t address)
{
    self->counts = profiler_counts(&self->counter, address);
    return &self->counts;
}

const crtmcu_worst *crtmcu_profiler_worst(const crtmcu_profiler *self, crtmcu_measure measure)
{
    if ((unsigned)measure > CRTMCU_STACK_DEPTH || !self->counter.worst[measure].value)
        return NULL;
    return &self->counter.worst[measure];
}
