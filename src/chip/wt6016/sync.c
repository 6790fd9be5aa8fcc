/* SYNC Processor: its registers, and the one counter that measures V and H in turn. */
#include "chip/wt6016/wt6016.h"

enum { PAFUNC_EVO = 0x40, PAFUNC_EHO = 0x80 };

/* SYNC1 and SYNC2, written. */
enum { H48K = 0x01, H64K = 0x02, SELF = 0x04, PAT_SHIFT = 3, ENPAT = 0x20 };
enum { VOP = 0x01, HOP = 0x02, H_PLUS_V = 0x04, HLFPO = 0x08, HALF = 0x10, ENHLF = 0x20 };

/* SYNC2, read. OVF1 and OVF2 are the count of overflows. */
enum { F1_F0 = 0x03, OVF_SHIFT = 2, V_POL = 0x10, H_POL = 0x20, H_V = 0x80 };

enum { COUNTS = 1 << 10, MAX_OVERFLOWS = 2, V_STEP_NS = 32000 };

#define H_GATE (8192 * MICROSECOND)

/* Free-running Sync Signal, in nanoseconds. Inferred: the porches, whose figure is lost. */
#define RASTER(line, lines)                                                                        \
    {                                                                                              \
        (line), (line) * (lines), 2000, 2000, 500, 4 * (line), 28 * (line), 4 * (line)             \
    }
static const raster at_64_khz = RASTER(125 * 125, 1024);
static const raster at_48_khz = RASTER(167 * 125, 640);
static const raster at_31_khz = RASTER(257 * 125, 512);

static wt6016_sync *sync_of(const chip *c)
{
    return &((wt6016 *)c->state)->sync;
}

static void stop_counting(wt6016_sync *self)
{
    timer_set_divider(&self->v_counter, 0);
    event_cancel(&self->h_gate);
}

static void finish(chip *c, int64_t count)
{
    wt6016_sync *self = sync_of(c);
    stop_counting(self);
    self->count = (uint16_t)count;
    self->ready = true;
    chip_doubt_next_read(c, READING_EARLY_READ, SYNC1, false);
    wt6016_update_interrupts(c);
}

static void overflow(chip *c)
{
    if (++sync_of(c)->overflows == MAX_OVERFLOWS)
        finish(c, 0);
}

static void h_overflows(void *owner)
{
    const wt6016_sync *self = sync_of(owner);
    if (self->counts_h && !self->ready)
        overflow(owner);
}

static void v_overflows(void *owner)
{
    overflow(owner);
}

static void h_gate_closes(void *owner)
{
    finish(owner, pulse_counter_take(&sync_of(owner)->processor.h_counter));
}

/* Inferred: it also counts before the first Vsync, or a missing Vsync could not overflow it. */
static void begin_counting(chip *c, bool counts_h)
{
    wt6016_sync *self = sync_of(c);
    stop_counting(self);
    self->counts_h = counts_h;
    self->seen_vsync = false;
    self->overflows = 0;
    self->ready = false;
    self->count = 0;
    chip_doubt_next_read(c, READING_EARLY_READ, SYNC1, true);
    pulse_counter_take(&self->processor.h_counter);
    timer_load(&self->v_counter, 0);
    if (counts_h)
        event_after(&self->h_gate, chip_scaled(c, H_GATE));
    else
        timer_set_divider(&self->v_counter, V_STEP_NS);
}

static void vsync_edge(void *owner, bool level)
{
    wt6016_sync *self = sync_of(owner);
    if (!level || self->counts_h || self->ready)
        return;
    if (!self->processor.settings.composite && first_level_made_last_edge(&self->vsync_level))
        return;
    if (self->seen_vsync) {
        finish(owner, timer_count(&self->v_counter));
    } else {
        begin_counting(owner, false);
        self->seen_vsync = true;
    }
}

static void vsync_pin_rises(void *owner)
{
    if (!first_level_made_last_edge(&sync_of(owner)->vsync_level))
        wt6016_ddc_vsync(owner);
}

static bool read_switches_measurement(const chip *c)
{
    return sync_of(c)->ready || chip_choice(c, READING_EARLY_READ) == EARLY_READ_SWITCHES;
}

void wt6016_sync_result_was_read(chip *c)
{
    if (read_switches_measurement(c))
        begin_counting(c, !sync_of(c)->counts_h);
}

sim_time wt6016_sync_result_steady_until(const chip *c)
{
    return read_switches_measurement(c) ? 0 : NEVER;
}

/* Composite Sync Signal Separation: Vsync shows 8 µs late, and is widened by as much again. */
static const sync_design design = {
    .separator = {.longest_hsync = 8 * MICROSECOND,
                  .widening = 16 * MICROSECOND,
                  .inserted_width = 2 * MICROSECOND,
                  .counts_lines = true},
    .h_counts = COUNTS,
    .halves_on_fall = true,
    .vsync_edge = vsync_edge,
    .ddc1_clock = vsync_pin_rises,
    .h_overflows = h_overflows,
};

static const raster *free_run_of(const chip *c)
{
    if (!chip_bit(c, SYNC1, SELF))
        return NULL;
    if (chip_bit(c, SYNC1, H48K))
        return &at_48_khz;
    return chip_bit(c, SYNC1, H64K) ? &at_64_khz : &at_31_khz;
}

static sync_settings settings_of(const chip *c)
{
    static const test_pattern patterns[] = {PATTERN_CROSS_HATCH, PATTERN_WHITE,
                                            PATTERN_INVERTED_HATCH, PATTERN_BLACK};
    test_pattern pattern = patterns[c->written[SYNC1] >> PAT_SHIFT & 3];
    return (sync_settings){
        .composite = chip_bit(c, SYNC2, H_PLUS_V),
        .inserts = true,
        .h_output = chip_bit(c, PAFUNC, PAFUNC_EHO),
        .v_output = chip_bit(c, PAFUNC, PAFUNC_EVO),
        .h_positive = chip_bit(c, SYNC2, HOP),
        .v_positive = chip_bit(c, SYNC2, VOP),
        .free_run = free_run_of(c),
        .pattern = chip_bit(c, SYNC1, ENPAT) ? pattern : PATTERN_NONE,
        .half_output = chip_bit(c, SYNC2, ENHLF),
        .halves = chip_bit(c, SYNC2, HALF),
        .half_positive = chip_bit(c, SYNC2, HLFPO),
    };
}

void wt6016_sync_init(chip *c)
{
    wt6016_sync *self = sync_of(c);
    sync_pins pins = {
        .hsync = &c->pins[HSYNC],
        .vsync = &c->pins[VSYNC],
        .h_output = &c->ports[HSO],
        .v_output = &c->ports[VSO],
        .half_input = &c->ports[HLFI],
        .half_output = &c->ports[HLFO],
        .pattern = &c->ports[PAT],
    };
    sync_init(&self->processor, c->sim, c->nominal_ns, &design, pins, c);
    self->processor.separator.endless_insertion = &c->readings[READING_ENDLESS_INSERTION];
    first_level_init(&self->vsync_level, pins.vsync);
    timer_init(&self->v_counter, c->sim, c->nominal_ns, COUNTS, v_overflows, c);
    event_init(&self->h_gate, c->sim, STAGE_BLOCK, h_gate_closes, c);
}

void wt6016_sync_reset(chip *c)
{
    sync_reset(&sync_of(c)->processor, settings_of(c));
    begin_counting(c, false);
}

void wt6016_sync_configure(chip *c)
{
    sync_configure(&sync_of(c)->processor, settings_of(c));
}

/* Inferred: F9 to F0 read 0 until FRDY. */
uint8_t wt6016_sync_peek(chip *c, uint8_t address)
{
    const wt6016_sync *self = sync_of(c);
    if (address == SYNC1)
        return (uint8_t)(self->count >> 2);
    int value = (self->count & F1_F0) | self->overflows << OVF_SHIFT | (self->counts_h ? H_V : 0);
    value |= sync_h_is_positive(&self->processor) ? H_POL : 0;
    value |= sync_v_is_positive(&self->processor) ? V_POL : 0;
    return (uint8_t)value;
}

void wt6016_sync_serialize(chip *c, serializer *s)
{
    wt6016_sync *self = sync_of(c);
    sync_serialize(&self->processor, s, settings_of(c));
    timer_serialize(&self->v_counter, s);
    serialize_event(s, &self->h_gate);
    serialize_bool(s, &self->counts_h);
    serialize_bool(s, &self->seen_vsync);
    self->overflows = serialize_choice(s, self->overflows, MAX_OVERFLOWS);
    serialize_bool(s, &self->ready);
    serialize_word(s, &self->count);
    first_level_serialize(&self->vsync_level, s);
}

const sync_processor *wt6016_sync_processor(const chip *c)
{
    return &sync_of(c)->processor;
}
