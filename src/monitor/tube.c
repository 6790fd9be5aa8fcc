#include "monitor/tube.h"

#include "machine/machine.h"
#include "monitor/beam.h"
#include "monitor/pattern.h"
#include "monitor/test_card.h"

#include <stdlib.h>
#include <string.h>

/* Sampling the pattern takes a copy of the machine, so it is not done at every update. */
#define PATTERN_INTERVAL (250 * CRTMCU_MS)

struct crtmcu_tube {
    crtmcu_tube_state state;
    tube_signals signals;
    unsigned drawn_version;
    bool has_card;
    crtmcu_time sampled_at;
    pattern pattern;
    pattern sample;
    osd_screen osd;
    osd_screen osd_sample;
    osd_layer layer;
    picture card;
    picture video;
    picture screen;
};

crtmcu_tube *tube_new(crtmcu_error *error)
{
    crtmcu_tube *self = calloc(1, sizeof *self);
    if (self)
        self->state.version = 1;
    else
        error_set(error, "out of memory");
    return self;
}

void tube_free(crtmcu_tube *self)
{
    free(self);
}

static bool pattern_has_changed(crtmcu_tube *self, crtmcu *machine)
{
    pattern_sample(&self->sample, machine);
    self->sampled_at = machine_now(machine);
    bool changed = memcmp(&self->sample, &self->pattern, sizeof self->pattern) != 0;
    self->pattern = self->sample;
    return changed;
}

static bool osd_has_changed(crtmcu_tube *self, crtmcu *machine)
{
    osd_screen_read(&self->osd_sample, part_list_first(&machine->board.parts, &mtv021_kind));
    bool changed = memcmp(&self->osd_sample, &self->osd, sizeof self->osd) != 0;
    self->osd = self->osd_sample;
    return changed;
}

const crtmcu_tube_state *tube_update(crtmcu_tube *self, crtmcu *machine)
{
    const tube_signals *now = &self->signals;
    tube_signals last = *now;
    tube_signals_read(&self->signals, machine);
    bool changed = memcmp(&last, now, sizeof last) != 0;
    changed |= osd_has_changed(self, machine);
    /* The machine may have been stepped back since the last sample. */
    sim_time age = machine_now(machine) - self->sampled_at;
    if (now->has_pattern && (!last.has_pattern || age < 0 || age >= PATTERN_INTERVAL))
        changed |= pattern_has_changed(self, machine);
    self->state = (crtmcu_tube_state){
        .version = self->state.version + changed,
        .has_power = now->has_power,
        .is_scanning = now->is_scanning,
        .is_muted = now->is_muted,
        .has_video = now->has_video,
        .has_pattern = now->has_pattern,
        .h_is_locked = now->h_is_locked,
        .is_degaussing = now->degauss != 0,
        .h_hz = now->h_rate * 100.0,
        .v_hz = now->v_rate / 10.0,
    };
    return &self->state;
}

const char *tube_control_at(const crtmcu_tube *self, size_t index, int *value)
{
    if (index >= TUBE_CONTROLS)
        return NULL;
    *value = self->signals.controls[index];
    return tube_control_name((tube_control)index);
}

static void mix_video(crtmcu_tube *self)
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

const uint8_t *tube_pixels(crtmcu_tube *self)
{
    if (self->drawn_version != self->state.version) {
        mix_video(self);
        osd_layer_draw(&self->layer, &self->osd);
        beam_draw(&self->screen, &self->video, &self->layer, &self->signals);
        self->drawn_version = self->state.version;
    }
    return (const uint8_t *)&self->screen;
}
