#include "board/video_source.h"

static void send(driver *line, const wave *pulses, bool running, bool positive)
{
    if (running)
        driver_set_wave(line, pulses, push_pull(!positive), push_pull(positive));
    else
        driver_set(line, push_pull(!positive));
}

/* Composite sync is described as one wave from each edge of Vsync to the next. */
static void send_composite(void *owner)
{
    video_source *self = owner;
    const video_mode *mode = &self->mode;
    wave h = self->h;
    bool in_vsync = false;
    if (mode->v_running) {
        int64_t edges = wave_edges_by(&self->v, event_now(&self->v_edge));
        in_vsync = edges % 2;
        h.until = wave_edge_time(&self->v, edges);
        event_at(&self->v_edge, h.until);
    }
    bool h_shows = mode->h_running && (!in_vsync || mode->sync == VIDEO_COMPOSITE_XOR);
    send(&self->hsync, &h, h_shows, mode->h.positive != in_vsync);
}

static bool same_axis(const video_axis *a, const video_axis *b)
{
    return a->active == b->active && a->sync_start == b->sync_start && a->sync_end == b->sync_end &&
           a->total == b->total;
}

static bool same_raster(const video_mode *a, const video_mode *b)
{
    return a->pixel_hz == b->pixel_hz && a->interlaced == b->interlaced &&
           same_axis(&a->h, &b->h) && same_axis(&a->v, &b->v);
}

/* Ticks are half pixels, since a field of an interlaced frame can be an odd number of those. */
static void start_raster(video_source *self, const video_mode *mode)
{
    int64_t line = 2 * (int64_t)mode->h.total;
    int64_t fields = mode->interlaced ? 2 : 1;
    self->h = (wave){
        .clock = clock_make(2 * (int64_t)mode->pixel_hz),
        .origin = event_now(&self->v_edge),
        .start = 2 * (int64_t)mode->h.sync_start,
        .period = line,
        .width = 2 * (int64_t)(mode->h.sync_end - mode->h.sync_start),
    };
    self->v = self->h;
    self->v.start += (mode->v.sync_start - mode->v.active) / fields * line;
    self->v.period = mode->v.total * line / fields;
    self->v.width = (mode->v.sync_end - mode->v.sync_start) * line / fields;
}

void video_source_init(video_source *self, sim *world, net *hsync, net *vsync)
{
    *self = (video_source){0};
    driver_init(&self->hsync, hsync);
    driver_init(&self->vsync, vsync);
    event_init(&self->v_edge, world, STAGE_EDGE, send_composite, self);
}

void video_source_set(video_source *self, const video_mode *mode)
{
    if (mode->pixel_hz && !same_raster(mode, &self->mode))
        start_raster(self, mode);
    self->mode = *mode;
    event_cancel(&self->v_edge);
    if (!mode->pixel_hz) {
        driver_set(&self->hsync, DRIVE_RELEASED);
        driver_set(&self->vsync, DRIVE_RELEASED);
    } else if (mode->sync == VIDEO_SEPARATE) {
        send(&self->hsync, &self->h, mode->h_running, mode->h.positive);
        send(&self->vsync, &self->v, mode->v_running, mode->v.positive);
    } else {
        send_composite(self);
        driver_set(&self->vsync, DRIVE_RELEASED);
    }
}

static void serialize_axis(video_axis *axis, serializer *s)
{
    uint32_t *const counts[] = {&axis->active, &axis->sync_start, &axis->sync_end, &axis->total};
    for (int i = 0; i < 4; i++)
        *counts[i] = (uint32_t)serialize_number(s, *counts[i], 0, UINT32_MAX);
    serialize_bool(s, &axis->positive);
}

void video_source_serialize(video_source *self, serializer *s)
{
    video_mode *mode = &self->mode;
    driver_serialize(&self->hsync, s);
    driver_serialize(&self->vsync, s);
    serialize_event(s, &self->v_edge);
    mode->pixel_hz = (uint32_t)serialize_number(s, mode->pixel_hz, 0, UINT32_MAX);
    if (!mode->pixel_hz) {
        *mode = (video_mode){0};
        return;
    }
    serialize_axis(&mode->h, s);
    serialize_axis(&mode->v, s);
    serialize_bool(s, &mode->interlaced);
    mode->sync = (video_sync)serialize_choice(s, mode->sync, VIDEO_COMPOSITE_XOR);
    serialize_bool(s, &mode->h_running);
    serialize_bool(s, &mode->v_running);
    wave_serialize(&self->h, s);
    wave_serialize(&self->v, s);
}
