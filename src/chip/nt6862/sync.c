#include "chip/nt6862/sync.h"

#include "chip/nt6862/names.h"
#include "chip/nt6862/readings.h"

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

enum { VCNT_BITS = 14 };

/* §13.2, in nanoseconds: line, frame; then pulse width, back and front porch, of H and of V. */
static const raster free_run_sets[] = {
    {32000, 32000 * 512, 1000, 2000, 460, 64000, 864000, 128000},
    {22500, 22500 * 512, 1000, 1930, 1180, 64000, 589000, 90500},
    {16000, 16000 * 840, 1000, 1920, 424, 64000, 528000, 51000},
    {12500, 12500 * 1024, 1000, 1940, 185, 64000, 596000, 51500},
    {11000, 11000 * 1024, 1000, 1940, 436, 64000, 515000, 46600},
};

/* §13.2, Mode change detection. `cause` is its active-low bit in AUTOMUTE. */
static void mute(nt6862_sync *self, uint8_t cause)
{
    if (!chip_bit(self->chip, AUTOMUTE, cause))
        nt6862_request(self->interrupts, GROUP_NMI, NMI_INTMUTE);
}

static void hcnt_latched(void *owner, int difference)
{
    nt6862_sync *self = owner;
    if (difference > (self->chip->written[AUTOMUTE] & AUTOMUTE_HDIFFVL))
        mute(self, AUTOMUTE_ENHDIFF);
}

static void overflowed(void *owner)
{
    mute(owner, AUTOMUTE_ENOVER);
}

static void polarity_changes(void *owner)
{
    mute(owner, AUTOMUTE_ENPOL);
}

static void h_overflows(void *owner)
{
    nt6862_sync *self = owner;
    sync_counters_h_overflows(&self->counters);
}

static void vsync_edge(void *owner, bool level)
{
    nt6862_sync *self = owner;
    nt6862_vsync_edge(self->interrupts, level);
    if (level)
        sync_counters_vsync(&self->counters);
}

/* §15.1: only separate Vsync clocks DDC1. */
static void vsync_pin_rises(void *owner)
{
    nt6862_sync *self = owner;
    if (!self->processor.settings.composite)
        self->ddc1_clock(self->chip);
}

static const sync_design design = {
    .separator = NOVATEK_SEPARATOR,
    .h_counts = SYNC_H_COUNTS,
    .positive_after_reset = true,
    .vsync_edge = vsync_edge,
    .ddc1_clock = vsync_pin_rises,
    .h_overflows = h_overflows,
    .polarity_changes = polarity_changes,
};

/* §13.2: FREQ has no effect unless a sync output is enabled. NULL if there is no free run. */
static const raster *free_run_of(const chip *c)
{
    int freq = c->written[FREECON] & FREECON_FREQ;
    if (freq == FREECON_FREQ ||
        (chip_bit(c, HVCON, HVCON_ENHOUT) && chip_bit(c, HVCON, HVCON_ENVOUT)))
        return NULL;
    return &free_run_sets[freq < 4 ? freq : 4];
}

/* Inferred: pattern (1) is the white field. */
static sync_settings settings_of(const chip *c)
{
    const raster *set = free_run_of(c);
    test_pattern pattern = chip_bit(c, FREECON, FREECON_PAT0) ? PATTERN_CROSS_HATCH : PATTERN_WHITE;
    return (sync_settings){
        .composite = !chip_bit(c, SYNCON, SYNCON_S_C),
        .inserts = !chip_bit(c, SYNCON, SYNCON_INSEN),
        .h_output = !chip_bit(c, HVCON, HVCON_ENHOUT),
        .v_output = !chip_bit(c, HVCON, HVCON_ENVOUT),
        .h_positive = chip_bit(c, HVCON, HVCON_HPOLO),
        .v_positive = chip_bit(c, HVCON, HVCON_VPOLO),
        .free_run = set,
        .pattern = chip_bit(c, FREECON, FREECON_ENPAT) || !set ? PATTERN_NONE : pattern,
        .half_output = !chip_bit(c, HALFCON, HALFCON_ENHALF),
        .halves = chip_bit(c, HALFCON, HALFCON_NOHALF),
        .half_positive = chip_bit(c, HALFCON, HALFCON_HALFPOL),
    };
}

/* §13.1 */
static sim_time h_interval(const chip *c)
{
    if (chip_bit(c, SYNCON, SYNCON_ENHSEL))
        return 0;
    return chip_bit(c, SYNCON, SYNCON_HSEL) ? 32768 * MICROSECOND : 16384 * MICROSECOND;
}

void nt6862_sync_init(nt6862_sync *self, chip *owner, nt6862_interrupts *interrupts,
                      void (*ddc1_clock)(chip *))
{
    self->chip = owner;
    self->interrupts = interrupts;
    self->ddc1_clock = ddc1_clock;
    driver *ports = owner->ports;
    sync_pins pins = {
        .hsync = &owner->pins[HSYNCI],
        .vsync = &owner->pins[VSYNCI],
        .h_output = &ports[HSYNCO],
        .v_output = &ports[VSYNCO],
        .half_input = &ports[HALFI],
        .half_output = &ports[HALFO],
        .pattern = &ports[PATTERN],
    };
    sync_init(&self->processor, owner->sim, owner->nominal_ns, &design, pins, self);
    self->processor.separator.prompt_output = &owner->readings[READING_COMPOSITE_VSYNC];
    self->processor.separator.early_insertion = &owner->readings[READING_HSYNC_INSERTION];
    self->processor.glitches = &owner->readings[READING_SYNC_GLITCHES];
    sync_counters_init(&self->counters, owner->sim, owner->nominal_ns, &self->processor.h_counter,
                       VCNT_BITS);
    self->counters.hcnt_latched = hcnt_latched;
    self->counters.overflowed = overflowed;
    self->counters.owner = self;
}

void nt6862_sync_reset(nt6862_sync *self)
{
    sync_reset(&self->processor, settings_of(self->chip));
    sync_counters_reset(&self->counters);
}

void nt6862_sync_configure(nt6862_sync *self)
{
    sync_configure(&self->processor, settings_of(self->chip));
}

static uint8_t read_hvcon(nt6862_sync *self)
{
    unsigned value = self->chip->written[HVCON] & (HVCON_HPOLO | HVCON_VPOLO);
    value |= net_level(&self->chip->pins[HSYNCI]) ? HVCON_HSYNCI : 0;
    value |= net_level(&self->chip->pins[VSYNCI]) ? HVCON_VSYNCI : 0;
    value |= sync_h_is_positive(&self->processor) ? HVCON_HPOLI : 0;
    value |= sync_v_is_positive(&self->processor) ? HVCON_VPOLI : 0;
    return (uint8_t)value;
}

uint8_t nt6862_sync_peek(nt6862_sync *self, uint8_t address)
{
    const sync_counters *counters = &self->counters;
    switch (address) {
    case HVCON:
        return read_hvcon(self);
    case HCNTL:
        return (uint8_t)counters->hcnt;
    case HCNTH:
        return (uint8_t)(counters->hcnt >> 8 | (counters->h_overflow ? HCNTH_HCNTOV : 0));
    case VCNTL:
        return (uint8_t)counters->vcnt;
    case VCNTH:
        return (uint8_t)(counters->vcnt >> 8 | (counters->v_overflow ? VCNTH_VCNTOV : 0));
    default:
        return self->chip->written[address];
    }
}

/* §13.1: an overflow flag stays set until firmware clears it. */
void nt6862_sync_write(nt6862_sync *self, uint8_t address, uint8_t value)
{
    if (address == HCNTH && value & HCNTH_CLRHOV)
        self->counters.h_overflow = false;
    if (address == VCNTH && value & VCNTH_CLRVOV)
        self->counters.v_overflow = false;
    nt6862_sync_configure(self);
    sync_counters_set_interval(&self->counters, h_interval(self->chip));
}

void nt6862_sync_serialize(nt6862_sync *self, serializer *s)
{
    sync_serialize(&self->processor, s, settings_of(self->chip));
    sync_counters_serialize(&self->counters, s);
}

sim_time nt6862_hvcon_steady_until(const nt6862_sync *self, uint8_t bits)
{
    return sync_pins_steady_until(&self->processor, bits & HVCON_HSYNCI, bits & HVCON_VSYNCI);
}
