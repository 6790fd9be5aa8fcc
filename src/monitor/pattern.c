#include "monitor/pattern.h"

#include "machine/pins.h"
#include "machine/snapshot.h"
#include "monitor/arithmetic.h"
#include "sim/pulse_rate.h"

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

static bool measure(axis *self, net *pin)
{
    *self = (axis){.pulse_level = net_pulse_rate(pin, LONGEST_WAIT).is_positive,
                   .period = net_edge_time(pin, 0) - net_edge_time(pin, 2)};
    return self->period > 0;
}

static void on_sync_edge(void *user, crtmcu_time time, bool level)
{
    axis *self = user;
    if (level == self->pulse_level) {
        self->began = time;
        self->count++;
    }
}

/* This is in pixels, from 0 to `size`. */
static float place_of(const axis *self, crtmcu_time time, crtmcu_time retrace, float size)
{
    float pixel = (float)(time - self->began - retrace) * size / (float)(self->period - retrace);
    return clamp(pixel, 0, size);
}

static void paint(sampler *self, crtmcu_time from, crtmcu_time to)
{
    float left = place_of(&self->h, from, H_RETRACE, TUBE_WIDTH);
    float right = place_of(&self->h, to, H_RETRACE, TUBE_WIDTH);
    float top = place_of(&self->v, self->h.began, V_RETRACE, TUBE_HEIGHT);
    float bottom = place_of(&self->v, self->h.began + self->h.period, V_RETRACE, TUBE_HEIGHT);
    /* A line lights every row that it touches, as the spot is taller than a line. */
    for (int y = (int)top; (float)y < bottom; y++)
        for (int x = (int)left; (float)x < right; x++) {
            float lit = clamp(right - (float)x, 0, 1) - clamp(left - (float)x, 0, 1);
            uint8_t level = (uint8_t)(255 * lit);
            if (self->into->levels[y][x] < level)
                self->into->levels[y][x] = level;
        }
}

static void on_video_edge(void *user, crtmcu_time time, bool level)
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

static bool watch(crtmcu *copy, video_pin role, crtmcu_edge_callback *callback, void *user)
{
    const chip_family *family = copy->chip.variant->family;
    return machine_watch_pin(copy, family->pins[family->video_pins[role]].name, callback, user,
                             NULL);
}

static bool sample_frame(sampler *self, crtmcu *copy)
{
    if (!watch(copy, VIDEO_VSYNC_OUT, on_sync_edge, &self->v) ||
        !watch(copy, VIDEO_HSYNC_OUT, on_sync_edge, &self->h) ||
        !watch(copy, VIDEO_PATTERN, on_video_edge, self))
        return false;
    for (crtmcu_time waited = 0; self->v.count < 2 && waited < LONGEST_WAIT; waited += SLICE)
        machine_run(copy, machine_now(copy) + SLICE);
    /* The pin is also a port's, which firmware seldom pulses in most lines. */
    return self->lit_lines > self->v.period / self->h.period / 2;
}

void pattern_sample(pattern *self, crtmcu *machine)
{
    sampler state = {.into = self};
    memset(self, 0, sizeof *self);
    if (!measure(&state.h, chip_video_pin(&machine->chip, VIDEO_HSYNC_OUT)) ||
        !measure(&state.v, chip_video_pin(&machine->chip, VIDEO_VSYNC_OUT)) ||
        state.h.period <= H_RETRACE || state.v.period <= V_RETRACE)
        return;
    crtmcu *copy = machine_copy(machine);
    if (copy && !sample_frame(&state, copy))
        memset(self, 0, sizeof *self);
    machine_free(copy);
}
