#include "replay/player.h"

#include "common/command.h"

#include <stdio.h>

/* Between two returns to the caller, who looks at Ctrl-C. */
#define SLICE (20 * CRTMCU_MS)

/* I2C sets no limit. This is Linux's usual one, and far above DDC/CI's. */
#define LONGEST_STRETCH CRTMCU_SECOND

/* Steps without a clock, such as DDC1 data, are planned in batches so that memory stays bounded. */
enum { BATCH = 256 };

static void plan(player *self, crtmcu_time capture_time, const char *assignment)
{
    self->planned = capture_time + self->offset;
    if (!crtmcu_input(self->machine, self->planned, assignment, NULL))
        self->state = PLAYER_OUT_OF_MEMORY;
}

static void plan_step(player *self, crtmcu_time now)
{
    const bus_step *step = &self->step;
    /* A run overshoots the end of a batch. Waiting that much keeps the next pulse whole. */
    crtmcu_time first = step->is_clock ? step->fall : step->sda_time;
    if (first + self->offset <= now)
        self->offset = now + 1 - first;
    if (step->is_clock) {
        self->state = PLAYER_AWAITING_RISE;
        plan(self, step->fall, self->scl.pull);
    }
    if (step->pulls_sda != self->pulls_sda)
        plan(self, step->sda_time, step->pulls_sda ? self->sda.pull : self->sda.release);
    self->pulls_sda = step->pulls_sda;
    if (step->is_clock)
        plan(self, step->rise, self->scl.release);
}

/* Nothing can be planned past a release of SCL, as only the slave knows when the line will rise. */
static void plan_ahead(player *self, crtmcu_time now)
{
    for (int i = 0; i < BATCH && self->state == PLAYER_PLAYING; i++) {
        if (capture_next(self->source, &self->step)) {
            plan_step(self, now);
            continue;
        }
        /* A little more, so that a trace shows the last edge. */
        self->planned = self->source->file->time + self->offset + 10 * CRTMCU_US;
        self->state = PLAYER_RUNNING_OUT;
    }
}

/* Going on from the edge itself keeps the timing exact, where a run ends only between instructions.
 */
static void scl_changed(void *user, crtmcu_time time, bool level)
{
    player *self = user;
    if (!level || self->state != PLAYER_AWAITING_RISE || time < self->planned)
        return;
    self->stretched += time - self->planned;
    self->offset += time - self->planned;
    comparison_add(&self->result, &self->step, time,
                   crtmcu_level(self->machine, self->sda.name) == 1);
    self->state = PLAYER_PLAYING;
    plan_ahead(self, time);
}

static void name_line(player_line *line, const char *name)
{
    line->name = name;
    snprintf(line->pull, sizeof line->pull, "%s=0", name);
    snprintf(line->release, sizeof line->release, "%s=z", name);
}

bool player_begin(player *self, crtmcu *machine, capture *source, const char *scl, const char *sda,
                  crtmcu_time start)
{
    *self = (player){.machine = machine, .source = source, .offset = start};
    name_line(&self->scl, scl);
    name_line(&self->sda, sda);
    crtmcu_error error;
    return crtmcu_watch_pin(machine, scl, scl_changed, self, &error) ||
           REPORT_ERROR("%s", error.message);
}

static crtmcu_time deadline(const player *self)
{
    crtmcu_time time = self->planned + (self->state == PLAYER_AWAITING_RISE ? LONGEST_STRETCH : 0);
    return time < CRTMCU_TIME_MAX ? time : CRTMCU_TIME_MAX;
}

bool player_advance(player *self)
{
    crtmcu_time now = crtmcu_now(self->machine);
    if (now >= deadline(self)) {
        if (self->state == PLAYER_PLAYING)
            plan_ahead(self, now);
        else if (self->state == PLAYER_AWAITING_RISE)
            self->state = PLAYER_SCL_STUCK;
        else if (self->state == PLAYER_RUNNING_OUT)
            self->state = PLAYER_DONE;
    }
    if (self->state >= PLAYER_DONE || vcd_failed(self->source->file))
        return false;
    crtmcu_time until = now + SLICE < deadline(self) ? now + SLICE : deadline(self);
    crtmcu_stop stop = crtmcu_run(self->machine, until);
    if (stop == CRTMCU_STOP_UNDEFINED_OPCODE)
        self->state = PLAYER_UNDEFINED_OPCODE;
    else if (stop == CRTMCU_STOP_NO_MEMORY)
        self->state = PLAYER_OUT_OF_MEMORY;
    return self->state < PLAYER_DONE;
}

void player_end(player *self)
{
    crtmcu_unwatch_pins(self->machine, self);
    comparison_finish(&self->result);
}
