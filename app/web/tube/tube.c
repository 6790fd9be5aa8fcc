#include "web/tube/tube.h"

#include "web/tube/beam.h"
#include "web/tube/pattern.h"
#include "web/tube/test_card.h"

#include <stdlib.h>
#include <string.h>

/* Sampling the pattern takes a copy of the machine, so it is not done at every look. */
#define PATTERN_INTERVAL (250 * CRTMCU_MS)

struct tube {
    tube_signals signals;
    unsigned version;
    unsigned drawn_version;
    bool has_card;
    crtmcu_time sampled_at;
    pattern pattern;
    pattern sample;
    picture card;
    picture video;
    picture screen;
};

tube *tube_new(void)
{
    tube *self = calloc(1, sizeof *self);
    if (self)
        self->version = 1;
    return self;
}

void tube_free(tube *self)
{
    free(self);
}

static bool pattern_has_changed(tube *self, crtmcu *machine)
{
    pattern_sample(&self->sample, machine);
    self->sampled_at = crtmcu_now(machine);
    bool changed = memcmp(&self->sample, &self->pattern, sizeof self->pattern) != 0;
    self->pattern = self->sample;
    return changed;
}

const tube_signals *tube_look(tube *self, crtmcu *machine)
{
    tube_signals last = self->signals;
    tube_signals_read(&self->signals, machine);
    bool changed = memcmp(&last, &self->signals, sizeof last) != 0;
    if (self->signals.has_pattern &&
        (!last.has_pattern || llabs(crtmcu_now(machine) - self->sampled_at) >= PATTERN_INTERVAL))
        changed |= pattern_has_changed(self, machine);
    self->version += changed;
    return &self->signals;
}

unsigned tube_version(const tube *self)
{
    return self->version;
}

static void mix_video(tube *self)
{
    const tube_signals *signals = &self->signals;
    if (signals->has_video) {
        if (!self->has_card)
            test_card_draw(&self->card);
        self->has_card = true;
        self->video = self->card;
        test_card_label(&self->video, signals->h_rate, signals->v_rate);
    } else {
        memset(&self->video, 0, sizeof self->video);
    }
    for (int y = 0; signals->has_pattern && y < TUBE_HEIGHT; y++)
        for (int x = 0; x < TUBE_WIDTH; x++)
            for (int gun = 0; gun < 3; gun++)
                if (self->video.pixels[y][x][gun] < self->pattern.levels[y][x])
                    self->video.pixels[y][x][gun] = self->pattern.levels[y][x];
}

const picture *tube_picture(tube *self)
{
    if (self->drawn_version != self->version) {
        mix_video(self);
        beam_draw(&self->screen, &self->video, &self->signals);
        self->drawn_version = self->version;
    }
    return &self->screen;
}
