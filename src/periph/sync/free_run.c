#include "periph/sync/free_run.h"

/* Inferred: the datasheets' pictures are lost. */
enum { HATCH_COLUMNS = 16, HATCH_ROWS = 12, STROKES_PER_LINE = 128 };

typedef enum row_kind { ROW_BLACK, ROW_WHITE, ROW_STROKES, ROW_GAPS } row_kind;

/* A part of the frame in which every line is the same. */
typedef struct band {
    row_kind kind;
    int64_t end; /* in ticks from the start of the frame */
} band;

/* The hatch's top and bottom bars are one whole line each, plus the part line up to the porch. */
static band hatch_band(const raster *r, int64_t tick, int64_t top, int64_t bottom)
{
    int64_t first = (top + r->line - 1) / r->line;
    int64_t last = bottom / r->line - 1;
    int64_t line = tick / r->line;
    for (int bar = 0; bar <= HATCH_ROWS; bar++) {
        int64_t bar_line = first + (last - first) * bar / HATCH_ROWS;
        if (line < bar_line && bar > 0)
            return (band){ROW_STROKES, bar_line * r->line};
        if (line <= bar_line && bar < HATCH_ROWS)
            return (band){ROW_WHITE, (bar_line + 1) * r->line};
    }
    return (band){ROW_WHITE, bottom};
}

static band band_at(const free_run *self, int64_t tick)
{
    const raster *r = self->raster;
    int64_t top = r->v_width + r->v_back;
    int64_t bottom = r->frame - r->v_front;
    if (tick < top)
        return (band){ROW_BLACK, top};
    if (tick >= bottom)
        return (band){ROW_BLACK, r->frame + top};
    if (self->pattern == PATTERN_WHITE || self->pattern == PATTERN_BLACK)
        return (band){self->pattern == PATTERN_WHITE ? ROW_WHITE : ROW_BLACK, bottom};
    band hatch = hatch_band(r, tick, top, bottom);
    if (self->pattern == PATTERN_INVERTED_HATCH)
        hatch.kind = hatch.kind == ROW_WHITE ? ROW_BLACK : ROW_GAPS;
    return hatch;
}

static wave row_wave(const free_run *self, row_kind kind)
{
    const raster *r = self->raster;
    wave row = {.clock = self->clock, .origin = self->origin, .period = r->line};
    row.start = r->h_width + r->h_back;
    row.width = r->line - r->h_front - row.start;
    if (kind == ROW_STROKES || kind == ROW_GAPS) {
        row.burst = HATCH_COLUMNS + 1;
        row.pitch = (row.width - r->line / STROKES_PER_LINE) / HATCH_COLUMNS;
        row.width -= HATCH_COLUMNS * row.pitch;
    }
    if (kind == ROW_GAPS) {
        row.burst--;
        row.start += row.width;
        row.width = row.pitch - row.width;
    }
    return row;
}

static void draw_band(void *owner)
{
    free_run *self = owner;
    int64_t tick = clock_tick(&self->clock, event_now(&self->next_band) - self->origin);
    int64_t in_frame = tick % self->raster->frame;
    band present = band_at(self, in_frame);
    wave row = row_wave(self, present.kind);
    row.until = self->origin + clock_time(&self->clock, tick - in_frame + present.end);
    event_at(&self->next_band, row.until);
    if (present.kind == ROW_BLACK)
        driver_set(&self->video, DRIVE_LOW);
    else
        driver_set_wave(&self->video, &row, DRIVE_LOW, DRIVE_HIGH);
}

static void start_sync(free_run *self)
{
    const raster *r = self->raster;
    self->origin = event_now(&self->next_band);
    if (!r) {
        driver_set(&self->hsync_driver, DRIVE_LOW);
        driver_set(&self->vsync_driver, DRIVE_LOW);
        return;
    }
    wave sync = {
        .clock = self->clock, .origin = self->origin, .period = r->line, .width = r->h_width};
    driver_set_wave(&self->hsync_driver, &sync, DRIVE_LOW, DRIVE_HIGH);
    sync.period = r->frame;
    sync.width = r->v_width;
    driver_set_wave(&self->vsync_driver, &sync, DRIVE_LOW, DRIVE_HIGH);
}

void free_run_init(free_run *self, sim *world, sim_clock clock, net *video_pin)
{
    *self = (free_run){.clock = clock};
    net_init(&self->hsync, world);
    net_init(&self->vsync, world);
    driver_init(&self->hsync_driver, &self->hsync);
    driver_init(&self->vsync_driver, &self->vsync);
    driver_init(&self->video, video_pin);
    driver_connect(&self->video, false);
    event_init(&self->next_band, world, STAGE_BLOCK, draw_band, self);
}

void free_run_configure(free_run *self, const raster *timing, test_pattern pattern)
{
    bool new_raster = timing != self->raster;
    if (!new_raster && pattern == self->pattern)
        return;
    self->raster = timing;
    self->pattern = pattern;
    if (new_raster)
        start_sync(self);
    if (timing && pattern != PATTERN_NONE) {
        draw_band(self);
    } else {
        event_cancel(&self->next_band);
        driver_set(&self->video, DRIVE_LOW);
    }
}

void free_run_serialize(free_run *self, serializer *s, const raster *timing, test_pattern pattern)
{
    self->raster = timing;
    self->pattern = pattern;
    net_serialize(&self->hsync, s);
    net_serialize(&self->vsync, s);
    driver_serialize(&self->video, s);
    driver_serialize(&self->hsync_driver, s);
    driver_serialize(&self->vsync_driver, s);
    serialize_past_time(s, &self->origin);
    serialize_event(s, &self->next_band);
    serializer_require(s, !event_pending(&self->next_band) || (timing && pattern != PATTERN_NONE));
}
