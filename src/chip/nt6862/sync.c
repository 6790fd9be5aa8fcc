#include "chip/nt6862/sync.h"

#include "chip/nt6862/names.h"

enum { SYNCON_S_C = 0x01, SYNCON_HSEL = 0x02, SYNCON_ENHSEL = 0x04, SYNCON_INSEN = 0x08 };

enum {
    HVCON_VPOLO = 0x01,
    HVCON_HPOLO = 0x02,
    HVCON_VPOLI = 0x04,
    HVCON_HPOLI = 0x08,
    HVCON_VSYNCI = 0x10,
    HVCON_HSYNCI = 0x20,
    HVCON_ENVOUT = 0x40,
    HVCON_ENHOUT = 0x80,
};

enum { HCNTH_HCNTOV = 0x80, HCNTH_CLRHOV = 0x80, VCNTH_VCNTOV = 0x80, VCNTH_CLRVOV = 0x80 };
enum { FREECON_FREQ = 0x07, FREECON_PAT0 = 0x40, FREECON_ENPAT = 0x80 };
enum { HALFCON_HALFPOL = 0x20, HALFCON_NOHALF = 0x40, HALFCON_ENHALF = 0x80 };

enum {
    AUTOMUTE_HDIFFVL = 0x0F,
    AUTOMUTE_ENOVER = 0x20,
    AUTOMUTE_ENPOL = 0x40,
    AUTOMUTE_ENHDIFF = 0x80,
};

/* §13.1. Both counters and the interval go by the same 8 µs steps. */
enum { H_COUNTS = 1 << 12, V_COUNTS = 1 << 14, STEP_NS = 8000, LONG_INTERVAL_STEPS = 4096 };

/* §13.2, in nanoseconds: line, lines; then pulse width, back and front porch, of H and of V. */
static const raster free_run_sets[] = {
    {32000, 512, 1000, 2000, 460, 64000, 864000, 128000},
    {22500, 512, 1000, 1930, 1180, 64000, 589000, 90500},
    {16000, 840, 1000, 1920, 424, 64000, 528000, 51000},
    {12500, 1024, 1000, 1940, 185, 64000, 596000, 51500},
    {11000, 1024, 1000, 1940, 436, 64000, 515000, 46600},
};

static bool is_set(const nt6862_sync *self, uint8_t address, uint8_t bit)
{
    return self->chip->written[address] & bit;
}

static bool is_composite(const nt6862_sync *self)
{
    return !is_set(self, SYNCON, SYNCON_S_C);
}

/* Inferred: a composite signal has one polarity. */
static bool v_is_positive(const nt6862_sync *self)
{
    return is_composite(self) ? self->h_polarity.positive : self->v_polarity.positive;
}

/* §13.2, Mode change detection. `cause` is its active-low bit in AUTOMUTE. */
static void mute(nt6862_sync *self, uint8_t cause)
{
    if (!is_set(self, AUTOMUTE, cause))
        nt6862_request(self->interrupts, GROUP_NMI, NMI_INTMUTE);
}

static void latch_hcnt(nt6862_sync *self)
{
    int count = (int)pulse_counter_take(&self->h_counter);
    int difference = count > self->hcnt ? count - self->hcnt : self->hcnt - count;
    self->hcnt = (uint16_t)count;
    if (difference > (self->chip->written[AUTOMUTE] & AUTOMUTE_HDIFFVL))
        mute(self, AUTOMUTE_ENHDIFF);
}

static void h_interval_ends(void *owner)
{
    latch_hcnt(owner);
}

/* Inferred: after an overflow a counter runs on from 0, and its latch keeps the last value. */
static void h_overflows(void *owner)
{
    nt6862_sync *self = owner;
    self->h_overflow = true;
    mute(self, AUTOMUTE_ENOVER);
}

static void v_overflows(void *owner)
{
    nt6862_sync *self = owner;
    self->v_overflow = true;
    mute(self, AUTOMUTE_ENOVER);
}

static void vsync_edge(void *owner, bool level)
{
    nt6862_sync *self = owner;
    nt6862_vsync_edge(self->interrupts, level);
    if (!level)
        return;
    self->vcnt = (uint16_t)timer_count(&self->v_counter);
    timer_load(&self->v_counter, 0);
    if (is_set(self, SYNCON, SYNCON_ENHSEL))
        latch_hcnt(self);
    /* §15.1: only separate Vsync clocks DDC1. */
    if (!is_composite(self))
        self->ddc1_clock(self->chip);
}

static const raster *free_run_set(const nt6862_sync *self)
{
    int freq = self->chip->written[FREECON] & FREECON_FREQ;
    if (freq == FREECON_FREQ)
        return NULL;
    return &free_run_sets[freq < 4 ? freq : 4];
}

/* §13.2, Sync output: each source is made positive, and then what HPOLO or VPOLO asks for. */
static void route_outputs(nt6862_sync *self)
{
    net *h = &self->chip->pins[HSYNCI];
    net *v = &self->chip->pins[VSYNCI];
    bool h_positive = self->h_polarity.positive;
    bool v_positive = self->v_polarity.positive;
    if (free_run_set(self) || is_composite(self)) {
        h = free_run_set(self) ? &self->free_run.hsync : &self->separator.hsync;
        v = free_run_set(self) ? &self->free_run.vsync : &self->separator.prompt_vsync;
        h_positive = true;
        v_positive = true;
    }
    repeater_select(&self->hsynco, is_set(self, HVCON, HVCON_ENHOUT) ? NULL : h,
                    h_positive != is_set(self, HVCON, HVCON_HPOLO));
    repeater_select(&self->vsynco, is_set(self, HVCON, HVCON_ENVOUT) ? NULL : v,
                    v_positive != is_set(self, HVCON, HVCON_VPOLO));
}

static void route_inputs(nt6862_sync *self)
{
    bool composite = is_composite(self);
    separator_configure(&self->separator, composite, self->h_polarity.positive,
                        !is_set(self, SYNCON, SYNCON_INSEN));
    pulse_counter_select(&self->h_counter,
                         composite ? &self->separator.hsync : &self->h_filter.output);
    tap_move(&self->vsync, composite ? &self->separator.vsync : &self->v_filter.output);
    route_outputs(self);
}

static void h_polarity_changes(void *owner)
{
    mute(owner, AUTOMUTE_ENPOL);
    route_inputs(owner);
}

static void v_polarity_changes(void *owner)
{
    if (!is_composite(owner))
        mute(owner, AUTOMUTE_ENPOL);
    route_outputs(owner);
}

/* §13.1. Inferred: choosing another interval starts it, and the count, afresh. */
static void choose_h_interval(nt6862_sync *self)
{
    int64_t step_ns = is_set(self, SYNCON, SYNCON_HSEL) ? STEP_NS : STEP_NS / 2;
    if (is_set(self, SYNCON, SYNCON_ENHSEL))
        step_ns = 0;
    if (step_ns == self->h_interval.divider)
        return;
    timer_set_divider(&self->h_interval, step_ns);
    timer_load(&self->h_interval, 0);
    pulse_counter_take(&self->h_counter);
}

/* Inferred: pattern (1) is the white field. */
static void configure_free_run(nt6862_sync *self)
{
    test_pattern pattern =
        is_set(self, FREECON, FREECON_PAT0) ? PATTERN_CROSS_HATCH : PATTERN_WHITE;
    if (is_set(self, FREECON, FREECON_ENPAT) || !free_run_set(self))
        pattern = PATTERN_NONE;
    free_run_configure(&self->free_run, free_run_set(self), pattern);
    route_outputs(self);
}

/* Inferred: HALFI has no polarity detector, so HALFPOL = 0 inverts whatever comes in. */
static void configure_half(nt6862_sync *self)
{
    net *source = is_set(self, HALFCON, HALFCON_ENHALF) ? NULL : &self->chip->pins[HALFI];
    bool halves = source && is_set(self, HALFCON, HALFCON_NOHALF);
    divider_select(&self->half, halves ? source : NULL);
    repeater_select(&self->halfo, halves ? &self->half.output : source,
                    !is_set(self, HALFCON, HALFCON_HALFPOL));
}

static void init_inputs(nt6862_sync *self)
{
    chip *owner = self->chip;
    sim_time glitch = chip_scaled(owner, 125 * NANOSECOND);
    glitch_filter_init(&self->h_filter, owner->sim, &owner->pins[HSYNCI], glitch);
    glitch_filter_init(&self->v_filter, owner->sim, &owner->pins[VSYNCI], glitch);

    /* Inferred: longer than the widest Vsync of either AC table, 2 ms. */
    sim_time debounce = chip_scaled(owner, 2500 * MICROSECOND);
    polarity_init(&self->h_polarity, owner->sim, &self->h_filter.output, debounce,
                  h_polarity_changes, self);
    polarity_init(&self->v_polarity, owner->sim, &self->v_filter.output, debounce,
                  v_polarity_changes, self);

    separator_timing timing = {
        /* Inferred: the AC table has Hsync up to 7 µs wide, and Vsync from 8 µs. */
        .longest_hsync = chip_scaled(owner, 7500 * NANOSECOND),
        .widening = chip_scaled(owner, 9 * MICROSECOND),
        .inserted_width = chip_scaled(owner, 2 * MICROSECOND),
        .output_delay = 20 * NANOSECOND,
        .tolerance = chip_scaled(owner, 1 * MICROSECOND),
    };
    separator_init(&self->separator, owner->sim, &self->h_filter, timing);
    tap_init(&self->vsync, NULL, vsync_edge, NULL, self);
}

void nt6862_sync_init(nt6862_sync *self, chip *owner, nt6862_interrupts *interrupts,
                      void (*ddc1_clock)(chip *))
{
    self->chip = owner;
    self->interrupts = interrupts;
    self->ddc1_clock = ddc1_clock;
    init_inputs(self);
    sim *world = owner->sim;
    pulse_counter_init(&self->h_counter, world, &self->h_filter.output, H_COUNTS, h_overflows,
                       self);
    timer_init(&self->h_interval, world, owner->nominal_ns, LONG_INTERVAL_STEPS, h_interval_ends,
               self);
    timer_init(&self->v_counter, world, owner->nominal_ns, V_COUNTS, v_overflows, self);
    timer_set_divider(&self->v_counter, STEP_NS);
    free_run_init(&self->free_run, world, owner->nominal_ns, &owner->pins[PATTERN]);
    divider_init(&self->half, world);
    repeater_init(&self->hsynco, &owner->pins[HSYNCO]);
    repeater_init(&self->vsynco, &owner->pins[VSYNCO]);
    repeater_init(&self->halfo, &owner->pins[HALFO]);
}

void nt6862_sync_reset(nt6862_sync *self)
{
    polarity_reset(&self->h_polarity);
    polarity_reset(&self->v_polarity);
    route_inputs(self);
    choose_h_interval(self);
    configure_free_run(self);
    configure_half(self);
    pulse_counter_take(&self->h_counter);
    timer_load(&self->v_counter, 0);
    self->hcnt = 0;
    self->vcnt = 0;
    self->h_overflow = false;
    self->v_overflow = false;
}

static uint8_t read_hvcon(nt6862_sync *self)
{
    unsigned value = self->chip->written[HVCON] & (HVCON_HPOLO | HVCON_VPOLO);
    value |= net_level(&self->chip->pins[HSYNCI]) ? HVCON_HSYNCI : 0;
    value |= net_level(&self->chip->pins[VSYNCI]) ? HVCON_VSYNCI : 0;
    value |= self->h_polarity.positive ? HVCON_HPOLI : 0;
    value |= v_is_positive(self) ? HVCON_VPOLI : 0;
    return (uint8_t)value;
}

uint8_t nt6862_sync_peek(nt6862_sync *self, uint8_t address)
{
    switch (address) {
    case HVCON:
        return read_hvcon(self);
    case HCNTL:
        return (uint8_t)self->hcnt;
    case HCNTH:
        return (uint8_t)(self->hcnt >> 8 | (self->h_overflow ? HCNTH_HCNTOV : 0));
    case VCNTL:
        return (uint8_t)self->vcnt;
    case VCNTH:
        return (uint8_t)(self->vcnt >> 8 | (self->v_overflow ? VCNTH_VCNTOV : 0));
    default:
        return self->chip->written[address];
    }
}

void nt6862_sync_write(nt6862_sync *self, uint8_t address, uint8_t value)
{
    switch (address) {
    case SYNCON:
        route_inputs(self);
        choose_h_interval(self);
        break;
    case HVCON:
        route_outputs(self);
        break;
    case HCNTH:
        if (value & HCNTH_CLRHOV)
            self->h_overflow = false;
        break;
    case VCNTH:
        if (value & VCNTH_CLRVOV)
            self->v_overflow = false;
        break;
    case FREECON:
        configure_free_run(self);
        break;
    case HALFCON:
        configure_half(self);
        break;
    default:
        break;
    }
}
