#include "debugger/waiting.h"

#include "debugger/inquiry.h"
#include "machine/snapshot.h"

#include <stdlib.h>

/* The copy runs for longer only while the loop is too slow to have shown itself. */
enum { FIRST_LOOK_CYCLES = 100 * 1000, LAST_LOOK_CYCLES = 6400 * 1000, LOOK_GROWTH = 4 };
enum { IDLE_LOOK_CYCLES = 400 * 1000, SAMPLES_PER_LOOK = 16 };

/* Runs the copy up to `cycles` after `began`, with samples at even distances. */
static bool look(inquiry *self, int64_t began, int64_t cycles)
{
    const cpu *core = &self->copy->chip.cpu;
    for (int i = 1; i <= SAMPLES_PER_LOOK && !self->loop.was_reset; i++) {
        int64_t until = began + cycles * i / SAMPLES_PER_LOOK;
        if (until <= core->cycle)
            continue;
        polling_take_sample(&self->loop);
        if (machine_run(self->copy, cpu_cycle_time(core, until)) != CRTMCU_STOP_TIME)
            return false;
    }
    return self->loop.instructions > 0;
}

static bool inquire(inquiry *self)
{
    int64_t began = self->copy->chip.cpu.cycle;
    inquiry_begin(self);
    for (int64_t cycles = FIRST_LOOK_CYCLES; cycles <= LAST_LOOK_CYCLES; cycles *= LOOK_GROWTH) {
        if (!look(self, began, cycles))
            return false;
        if (inquiry_judge(self, began + (self->loop.next_cycle - began) / 2)) {
            /* What runs on a tick, or on every few, shows only in a look that holds many. */
            if (self->is_idle && cycles < IDLE_LOOK_CYCLES && look(self, began, IDLE_LOOK_CYCLES))
                inquiry_judge_idle_loop(self);
            return true;
        }
        if (!inquiry_needs_longer_look(self))
            return false;
    }
    return false;
}

bool waiting_find(crtmcu *machine, found_wait *found)
{
    *found = (found_wait){0};
    if (!machine->chip.variant->family->register_count)
        return false;
    inquiry *self = calloc(1, sizeof *self);
    crtmcu *copy = self ? machine_copy(machine) : NULL;
    bool waits = false;
    if (copy) {
        self->original = machine;
        self->copy = copy;
        self->found = found;
        bus_traffic_attach(&self->traffic, copy);
        waits = inquire(self);
        bus_traffic_detach(&self->traffic);
    }
    machine_free(copy);
    free(self);
    return waits;
}
