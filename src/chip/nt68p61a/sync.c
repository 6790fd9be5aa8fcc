/* §13: the sync processor's registers. */
#include "chip/nt68p61a/nt68p61a.h"

enum {
    HVCON_VPOLO = 0x01,
    HVCON_HPOLO = 0x02,
    HVCON_VPOLI = 0x04,
    HVCON_HPOLI = 0x08,
    HVCON_VSYNCI = 0x10,
    HVCON_HSYNCI = 0x20,
    HVCON_VCNTOV = 0x40,
    HVCON_HCNTOV = 0x80,
};

enum {
    SYNCON_ENV = 0x01,
    SYNCON_ENH = 0x02,
    SYNCON_HALFPOL = 0x04,
    SYNCON_FRFREQ = 0x08,
    SYNCON_FRUN_AT_4 = 0x10,
    SYNCON_FRUN_AT_5 = 0x20,
    SYNCON_ENHALF = 0x40,
    SYNCON_NOHALF = 0x80,
};

enum { CLRFLG_CLRVOV = 0x40, CLRFLG_CLRHOV = 0x80, VCNT_BITS = 12 };

/* Figure 20, by FRFREQ, in nanoseconds. Inferred: 61 Hz is 16.384 ms, and 41.7 kHz is 24 µs. */
static const raster free_run_sets[] = {
    {.line = 24000, .frame = 16384000, .h_width = 1000, .v_width = 64000},
    {.line = 16000, .frame = 16384000, .h_width = 1000, .v_width = 64000},
};

static void vsync_edge(void *owner, bool level)
{
    chip *c = owner;
    nt68p61a *state = c->state;
    if (!level)
        return;
    nt68p61a_request(c, INTV);
    sync_counters_vsync(&state->counters);
}

/* §15.1: extracted Vsync does not clock DDC1. The pin does, in either mode (inferred). */
static void vsync_pin_rises(void *owner)
{
    nt68p61a *state = ((chip *)owner)->state;
    ddc_port_clock(&state->ddc);
}

static void h_overflows(void *owner)
{
    nt68p61a *state = ((chip *)owner)->state;
    sync_counters_h_overflows(&state->counters);
}

/* Firmware can tell the choices apart in each byte of `count` that is not 0. */
static void doubt_hcnt(chip *c, unsigned count)
{
    chip_doubt_next_read(c, READING_HSEL_LATCHES, HCNTL, count & 0xFF);
    chip_doubt_next_read(c, READING_HSEL_LATCHES, HCNTH, count >> 8);
}

static void hcnt_latched(void *owner, int difference)
{
    (void)difference;
    doubt_hcnt(owner, 0);
}

static const sync_design design = {
    .separator = NOVATEK_SEPARATOR,
    .h_counts = SYNC_H_COUNTS,
    .positive_after_reset = true,
    .vsync_edge = vsync_edge,
    .ddc1_clock = vsync_pin_rises,
    .h_overflows = h_overflows,
};

/* §13.2: figure 18 holds with insertion, and the paragraph "Sync output" without. */
static sync_settings settings_of(const chip *c)
{
    const raster *set = &free_run_sets[chip_bit(c, SYNCON, SYNCON_FRFREQ)];
    int frun = chip_choice(c, READING_FRUN_BIT) == FRUN_BIT_4 ? SYNCON_FRUN_AT_4 : SYNCON_FRUN_AT_5;
    return (sync_settings){
        .composite = !chip_bit(c, MDCON, MDCON_S_C),
        .inserts = !chip_bit(c, MDCON, MDCON_INSEN),
        .plain_composite = chip_bit(c, MDCON, MDCON_INSEN),
        .h_output = !chip_bit(c, SYNCON, SYNCON_ENH),
        .v_output = !chip_bit(c, SYNCON, SYNCON_ENV),
        .h_positive = chip_bit(c, HVCON, HVCON_HPOLO),
        .v_positive = chip_bit(c, HVCON, HVCON_VPOLO),
        .free_run = chip_bit(c, SYNCON, frun) ? NULL : set,
        .half_output = !chip_bit(c, SYNCON, SYNCON_ENHALF),
        .halves = chip_bit(c, SYNCON, SYNCON_NOHALF),
        .half_positive = chip_bit(c, SYNCON, SYNCON_HALFPOL),
    };
}

void nt68p61a_sync_init(chip *c)
{
    nt68p61a *state = c->state;
    sync_pins pins = {
        .hsync = &c->pins[HSYNCI],
        .vsync = &c->pins[VSYNCI],
        .h_output = &c->ports[HSYNCO],
        .v_output = &c->ports[VSYNCO],
        .half_input = &c->ports[HALFHI],
        .half_output = &c->ports[HALFHO],
        .pattern = &c->ports[P14], /* never taken: the chip has no pattern */
    };
    sync_init(&state->sync, c->sim, c->nominal_ns, &design, pins, c);
    state->sync.separator.prompt_output = &c->readings[READING_COMPOSITE_VSYNC];
    state->sync.separator.early_insertion = &c->readings[READING_HSYNC_INSERTION];
    state->sync.glitches = &c->readings[READING_SYNC_GLITCHES];
    sync_counters_init(&state->counters, c->sim, c->nominal_ns, &state->sync.h_counter, VCNT_BITS);
    state->counters.hcnt_latched = hcnt_latched;
    state->counters.owner = c;
}

void nt68p61a_sync_reset(chip *c)
{
    nt68p61a *state = c->state;
    sync_reset(&state->sync, settings_of(c));
    sync_counters_reset(&state->counters);
}

void nt68p61a_sync_configure(chip *c)
{
    nt68p61a *state = c->state;
    sync_configure(&state->sync, settings_of(c));
}

static void write_hsel(chip *c, bool hsel)
{
    sync_counters *counters = &((nt68p61a *)c->state)->counters;
    bool was_low = counters->h_interval.divider != 0;
    if (!hsel && was_low && chip_meet(c, READING_HSEL_REWRITE) == HSEL_REWRITE_NO_EFFECT)
        return;
    sync_counters_set_interval(counters, 0);
    if (hsel)
        return;
    sync_counters_set_interval(counters, 8192 * MICROSECOND);
    if (counters->hcnt)
        doubt_hcnt(c, counters->hcnt);
    if (chip_choice(c, READING_HSEL_LATCHES) == HSEL_LATCHES_ZEROED)
        counters->hcnt = 0;
}

void nt68p61a_sync_write(chip *c, uint8_t address, uint8_t value)
{
    if (address == SYNCON && !(value & SYNCON_FRUN_AT_4) != !(value & SYNCON_FRUN_AT_5) &&
        ~value & (SYNCON_ENH | SYNCON_ENV))
        chip_meet(c, READING_FRUN_BIT);
    nt68p61a_sync_configure(c);
    if (address == MDCON)
        write_hsel(c, value & MDCON_HSEL);
}

/* §13.1: clearing an overflow also resets its counter. */
void nt68p61a_sync_write_clrflg(chip *c, uint8_t value)
{
    nt68p61a *state = c->state;
    if (value & CLRFLG_CLRHOV) {
        state->counters.h_overflow = false;
        pulse_counter_take(&state->sync.h_counter);
    }
    if (value & CLRFLG_CLRVOV) {
        state->counters.v_overflow = false;
        timer_load(&state->counters.v_counter, 0);
    }
}

static uint8_t read_hvcon(chip *c)
{
    const nt68p61a *state = c->state;
    unsigned value = state->counters.h_overflow ? HVCON_HCNTOV : 0;
    value |= state->counters.v_overflow ? HVCON_VCNTOV : 0;
    value |= net_level(&c->pins[HSYNCI]) ? HVCON_HSYNCI : 0;
    value |= net_level(&c->pins[VSYNCI]) ? HVCON_VSYNCI : 0;
    value |= sync_h_is_positive(&state->sync) ? HVCON_HPOLI : 0;
    value |= sync_v_is_positive(&state->sync) ? HVCON_VPOLI : 0;
    return (uint8_t)value;
}

uint8_t nt68p61a_sync_peek(chip *c, uint8_t address)
{
    const nt68p61a *state = c->state;
    if (address == HVCON)
        return read_hvcon(c);
    uint16_t latch = address <= HCNTH ? state->counters.hcnt : state->counters.vcnt;
    return (uint8_t)(address == HCNTH || address == VCNTH ? latch >> 8 : latch);
}

void nt68p61a_sync_serialize(chip *c, serializer *s)
{
    nt68p61a *state = c->state;
    sync_serialize(&state->sync, s, settings_of(c));
    sync_counters_serialize(&state->counters, s);
}

const sync_processor *nt68p61a_sync_processor(const chip *c)
{
    return &((const nt68p61a *)c->state)->sync;
}

sim_time nt68p61a_hvcon_steady_until(chip *c, uint8_t bits)
{
    const nt68p61a *state = c->state;
    return sync_pins_steady_until(&state->sync, bits & HVCON_HSYNCI, bits & HVCON_VSYNCI);
}
