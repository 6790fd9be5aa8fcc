#include "web/tube/pattern.h"

#include "web/probing.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* From the leading edge of a sync pulse until the beam is back. */
#define H_RETRACE (2400 * CRTMCU_NS)
#define V_RETRACE (450 * CRTMCU_US)

#define SLICE CRTMCU_MS
#define LONGEST_WAIT (100 * CRTMCU_MS)

typedef struct axis {
    bool pulse_level;
    crtmcu_time period;
    crtmcu_time began; /* the last leading edge */
    int count;
} axis;

typedef struct sampler {
    pattern *into;
    axis h;
    axis v;
    crtmcu_time rose;
    int last_line;
    int lit_lines;
} sampler;

static bool measure(axis *self, crtmcu *machine, const char *name)
{
    crtmcu_probe pin = probe_of(machine, name);
    const crtmcu_time *times = pin.edge_times;
    /* The pulse is the shorter level. */
    bool was_pulse = times[0] - times[1] < times[1] - times[2];
    *self = (axis){.pulse_level = was_pulse != pin.level, .period = times[0] - times[2]};
    return self->period > 0;
}

static void hear_sync(void *user, crtmcu_time time, bool level)
{
    axis *self = user;
    if (level == self->pulse_level) {
        self->began = time;
        self->count++;
    }
}

/* In pixels. */
static double place_of(const axis *self, crtmcu_time time, crtmcu_time retrace, int size)
{
    return (double)(time - self->began - retrace) * size / (double)(self->period - retrace);
}

static void paint(sampler *self, crtmcu_time from, crtmcu_time to)
{
    double left = fmax(place_of(&self->h, from, H_RETRACE, TUBE_WIDTH), 0);
    double right = fmin(place_of(&self->h, to, H_RETRACE, TUBE_WIDTH), TUBE_WIDTH);
    double top = place_of(&self->v, self->h.began, V_RETRACE, TUBE_HEIGHT);
    double bottom = place_of(&self->v, self->h.began + self->h.period, V_RETRACE, TUBE_HEIGHT);
    /* A line lights every row that it touches, as the spot is taller than a line. */
    for (int y = (int)fmin(fmax(top, 0), TUBE_HEIGHT); y < bottom && y < TUBE_HEIGHT; y++)
        for (int x = (int)fmin(left, TUBE_WIDTH); x < right; x++) {
            uint8_t level = (uint8_t)(255 * (fmin(right, x + 1) - fmax(left, x)));
            if (self->into->levels[y][x] < level)
                self->into->levels[y][x] = level;
        }
}

static void hear_video(void *user, crtmcu_time time, bool level)
{
    sampler *self = user;
    if (level) {
        self->rose = time;
    } else if (self->v.count == 1 && self->h.count && self->rose >= self->h.began) {
        paint(self, self->rose, time);
        self->lit_lines += self->last_line != self->h.count;
        self->last_line = self->h.count;
    }
}

static void keep_text(void *user, const char *text, size_t size)
{
    fwrite(text, 1, size, user);
}

static crtmcu *copy_of(crtmcu *machine)
{
    char *bytes = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&bytes, &size);
    if (!stream)
        return NULL;
    bool saved = crtmcu_save(machine, keep_text, stream, NULL);
    saved &= fclose(stream) == 0;
    crtmcu *copy = saved ? crtmcu_load("a copy", bytes, size, NULL, NULL) : NULL;
    free(bytes);
    return copy;
}

static bool sample_frame(sampler *self, crtmcu *copy, tube_pins pins)
{
    if (!crtmcu_watch_pin(copy, pins.vsync, hear_sync, &self->v, NULL) ||
        !crtmcu_watch_pin(copy, pins.hsync, hear_sync, &self->h, NULL) ||
        !crtmcu_watch_pin(copy, pins.pattern, hear_video, self, NULL))
        return false;
    for (crtmcu_time waited = 0; self->v.count < 2 && waited < LONGEST_WAIT; waited += SLICE)
        crtmcu_run(copy, crtmcu_now(copy) + SLICE);
    /* The pin is also a port's, and what firmware does with that seldom has a pulse in each line.
     */
    return self->lit_lines > self->v.period / self->h.period / 2;
}

void pattern_sample(pattern *self, crtmcu *machine)
{
    tube_pins pins = tube_pins_of(machine);
    sampler state = {.into = self};
    memset(self, 0, sizeof *self);
    if (!measure(&state.h, machine, pins.hsync) || !measure(&state.v, machine, pins.vsync) ||
        state.h.period <= H_RETRACE || state.v.period <= V_RETRACE)
        return;
    crtmcu *copy = copy_of(machine);
    if (copy && !sample_frame(&state, copy, pins))
        memset(self, 0, sizeof *self);
    crtmcu_free(copy);
}
