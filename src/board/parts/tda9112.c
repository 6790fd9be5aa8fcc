#include "board/parts/tda9112.h"

#include "board/parts/i2c_part.h"
#include "board/parts/sync_input.h"
#include "format/text.h"

#include <string.h>

enum { ADDRESS = 0x46 };

/* This is bit 7 of HDUTY and of BREF. */
enum { SYNC_V = 0x80 };

enum { XRAY_RESET = 0x80, VSYNC_AUTO = 0x40, VSYNC_SEPARATE = 0x20, SDET_RESET = 0x10 };
enum { HB_OUT_EN = 0x04, V_OUT_EN = 0x02 };

enum {
    STATUS_H_UNLOCKED = 0x80,
    STATUS_V_UNLOCKED = 0x40,
    STATUS_XRAY_ALARM = 0x20,
    STATUS_H_NEGATIVE = 0x10,
    STATUS_V_NEGATIVE = 0x08,
    STATUS_V_EXTRACTED = 0x04,
    STATUS_H_SEEN = 0x02,
    STATUS_V_SEEN = 0x01
};

/* The vertical figures are for a capacitor of 150 nF. The lowest line rate is inferred. */
enum { MIN_H_HZ = 15000, MAX_H_HZ = 150000, MIN_V_HZ = 50, MAX_V_HZ = 185, FREE_V_HZ = 100 };

/* Inferred: composite sync can lack line pulses for the 2 ms of a Vsync pulse. */
#define H_TIMEOUT (2500 * MICROSECOND)
#define V_TIMEOUT (40 * MILLISECOND)

typedef struct tda9112 {
    i2c_part i2c;
    net *hsync_pin;
    net *vsync_pin;
    sim_time lock_delay;
    uint32_t min_v_hz;
    uint32_t max_v_hz;

    uint8_t written[TDA9112_REGISTER_COUNT];
    uint8_t held[TDA9112_REGISTER_COUNT]; /* These act in their place while `discharge` is due. */
    event discharge;
    uint8_t subaddress;
    bool awaits_subaddress;
    sync_input h;
    sync_input v;
    sim_time powered_at;
    bool xray_is_high;
    bool xray_alarm;
    write_log log;
} tda9112;

static uint8_t in_effect(const tda9112 *self, tda9112_register which)
{
    return (event_pending(&self->discharge) ? self->held : self->written)[which];
}

uint8_t tda9112_level(const part *base, tda9112_register which)
{
    uint8_t value = in_effect((const tda9112 *)base, which);
    return (uint8_t)(which == TDA9112_HPOS || which == TDA9112_HSIZE ? value : value << 1);
}

bool tda9112_is_scanning(const part *base)
{
    const tda9112 *self = (const tda9112 *)base;
    uint8_t outputs = in_effect(self, TDA9112_OUTPUT_CONTROL);
    return (outputs & HB_OUT_EN) && (outputs & V_OUT_EN) && !self->xray_alarm;
}

/* ---- Sync ---- */

static bool uses_separate_vsync(const tda9112 *self)
{
    uint8_t control = in_effect(self, TDA9112_SYNC_CONTROL);
    return control & VSYNC_AUTO ? sync_input_pulses(&self->v).period != 0
                                : (control & VSYNC_SEPARATE) != 0;
}

static pulse_train vertical_pulses(const tda9112 *self)
{
    return uses_separate_vsync(self) ? sync_input_pulses(&self->v)
                                     : sync_input_extracted_vsync(&self->h, V_TIMEOUT);
}

static bool is_in_range(pulse_train train, int64_t min_hz, int64_t max_hz)
{
    int64_t hz = train.period ? (SECOND + train.period / 2) / train.period : 0;
    return hz >= min_hz && hz <= max_hz;
}

static bool is_locked(const tda9112 *self, pulse_train train, int64_t min_hz, int64_t max_hz)
{
    sim_time since = train.since > self->powered_at ? train.since : self->powered_at;
    return self->i2c.powered && is_in_range(train, min_hz, max_hz) &&
           event_now(&self->discharge) - since >= self->lock_delay;
}

bool tda9112_h_is_locked(const part *base)
{
    const tda9112 *self = (const tda9112 *)base;
    return is_locked(self, sync_input_pulses(&self->h), MIN_H_HZ, MAX_H_HZ);
}

bool tda9112_v_is_locked(const part *base)
{
    const tda9112 *self = (const tda9112 *)base;
    return is_locked(self, vertical_pulses(self), self->min_v_hz, self->max_v_hz);
}

/* The vertical oscillator discharges at each Vsync pulse, and without those at its own rate. */
static sim_time next_discharge(const tda9112 *self)
{
    pulse_train train = vertical_pulses(self);
    sim_time period = SECOND / FREE_V_HZ;
    sim_time last = self->powered_at;
    if (is_in_range(train, self->min_v_hz, self->max_v_hz)) {
        period = train.period;
        last = uses_separate_vsync(self) ? sync_input_leading_edge(&self->v) : self->h.vsync_began;
    }
    sim_time now = event_now(&self->discharge);
    return now + period - (now - last) % period;
}

/* ---- The bus ---- */

static uint8_t read_status(i2c_part *i2c)
{
    const tda9112 *self = (tda9112 *)i2c;
    return (uint8_t)((tda9112_h_is_locked(&i2c->base) ? 0 : STATUS_H_UNLOCKED) |
                     (tda9112_v_is_locked(&i2c->base) ? 0 : STATUS_V_UNLOCKED) |
                     (self->xray_alarm ? STATUS_XRAY_ALARM : 0) |
                     (self->h.is_positive ? 0 : STATUS_H_NEGATIVE) |
                     (self->v.is_positive ? 0 : STATUS_V_NEGATIVE) |
                     (self->h.has_seen_vsync ? STATUS_V_EXTRACTED : 0) |
                     (sync_input_has_seen_pulse(&self->h) ? STATUS_H_SEEN : 0) |
                     (sync_input_has_seen_pulse(&self->v) ? STATUS_V_SEEN : 0));
}

static void clear_seen_flags(tda9112 *self)
{
    sync_input_clear_flags(&self->h);
    sync_input_clear_flags(&self->v);
}

/* Data acts at the next discharge. HDUTY and BREF, while bit 7 is 0, and the resets act at once. */
static void write_register(tda9112 *self, uint8_t which, uint8_t value)
{
    if (!event_pending(&self->discharge)) {
        sim_time due = next_discharge(self);
        memcpy(self->held, self->written, sizeof self->held);
        event_at(&self->discharge, due);
    }
    self->written[which] = value;
    if ((which == TDA9112_HDUTY || which == TDA9112_BREF) && !(value & SYNC_V))
        self->held[which] = value;
    if (which == TDA9112_SYNC_CONTROL && (value & SDET_RESET))
        clear_seen_flags(self);
    if (which == TDA9112_SYNC_CONTROL && (value & XRAY_RESET))
        self->xray_alarm = self->xray_is_high;
}

static bool addressed(i2c_part *i2c, uint8_t address, bool for_reading)
{
    ((tda9112 *)i2c)->awaits_subaddress = !for_reading;
    return address == i2c->address;
}

/* Later chips of the family have more registers, so a write past the last is acknowledged. */
static bool write_byte(i2c_part *i2c, uint8_t byte)
{
    tda9112 *self = (tda9112 *)i2c;
    if (self->awaits_subaddress) {
        self->awaits_subaddress = false;
        self->subaddress = byte;
        return true;
    }
    write_log_add(&i2c->base, self->subaddress, byte);
    if (self->subaddress < TDA9112_REGISTER_COUNT)
        write_register(self, self->subaddress, byte);
    self->subaddress++;
    return true;
}

/* Inferred for $00 to $10, $16 and $17. */
static void reset_registers(tda9112 *self)
{
    memset(self->written, 0x40, sizeof self->written);
    self->written[TDA9112_HDUTY] = 0;
    self->written[TDA9112_HMOIRE] = 0;
    self->written[TDA9112_VMOIRE] = 0;
    self->written[TDA9112_HPOS] = 0x80;
    self->written[TDA9112_HSIZE] = 0x80;
    self->written[TDA9112_SYNC_CONTROL] = VSYNC_AUTO | VSYNC_SEPARATE;
    self->written[TDA9112_OUTPUT_CONTROL] = 0;
}

static const i2c_behaviour behaviour = {addressed, write_byte, read_status, NULL, NULL};

/* ---- On the board ---- */

bool tda9112_parse_input(const part *base, const char *text, bool *xray, crtmcu_error *error)
{
    *xray = text_equal_nocase(text, "xray");
    return *xray || text_equal_nocase(text, "none") ||
           FAIL(error, "%s takes xray or none, not \"%.40s\"", base->name, text);
}

void tda9112_set_xray(part *base, bool is_high)
{
    tda9112 *self = (tda9112 *)base;
    self->xray_is_high = is_high;
    self->xray_alarm |= is_high && self->i2c.powered;
}

static void supply_changed(part *base)
{
    tda9112 *self = (tda9112 *)base;
    if (part_has_power(base) == self->i2c.powered)
        return;
    i2c_part_supply_changed(base);
    event_cancel(&self->discharge);
    reset_registers(self);
    clear_seen_flags(self);
    self->powered_at = event_now(&self->discharge);
    self->xray_alarm = self->xray_is_high && self->i2c.powered;
}

/* A sync input is on the chip's output unless a setting names another pin. */
static bool configure_sync(settings *given, const char *name, video_pin usual, net **pin,
                           crtmcu_error *error)
{
    *pin = chip_video_pin(given->chip, usual);
    return (*pin && !settings_take(given, name)) || settings_pin(given, name, pin, error);
}

static bool configure(part *base, settings *given, crtmcu_error *error)
{
    tda9112 *self = (tda9112 *)base;
    self->lock_delay = 20 * MILLISECOND;
    self->min_v_hz = MIN_V_HZ;
    self->max_v_hz = MAX_V_HZ;
    base->info.memory = self->written;
    base->info.memory_size = sizeof self->written;
    base->log = &self->log;
    return i2c_part_configure(&self->i2c, &behaviour, ADDRESS, given, error) &&
           configure_sync(given, "hsync", VIDEO_HSYNC_OUT, &self->hsync_pin, error) &&
           configure_sync(given, "vsync", VIDEO_VSYNC_OUT, &self->vsync_pin, error) &&
           settings_number(given, "vmin", 20, FREE_V_HZ, &self->min_v_hz, error) &&
           settings_number(given, "vmax", FREE_V_HZ, 250, &self->max_v_hz, error) &&
           settings_time(given, "lock", &self->lock_delay, error);
}

/* Once the event is no longer pending, in_effect() gives the written values. */
static void discharged(void *owner)
{
    (void)owner;
}

static void fit(part *base)
{
    tda9112 *self = (tda9112 *)base;
    event_init(&self->discharge, base->chip->sim, STAGE_BLOCK, discharged, self);
    sync_input_init(&self->h, self->hsync_pin, H_TIMEOUT);
    sync_input_init(&self->v, self->vsync_pin, V_TIMEOUT);
    reset_registers(self);
    self->powered_at = event_now(&self->discharge);
    i2c_part_fit(base);
}

static void serialize_tda9112(part *base, serializer *s)
{
    tda9112 *self = (tda9112 *)base;
    i2c_part_serialize(&self->i2c, s);
    serialize_bytes(s, self->written, sizeof self->written);
    serialize_bytes(s, self->held, sizeof self->held);
    serialize_event(s, &self->discharge);
    serialize_byte(s, &self->subaddress);
    serialize_bool(s, &self->awaits_subaddress);
    sync_input_serialize(&self->h, s);
    sync_input_serialize(&self->v, s);
    serialize_past_time(s, &self->powered_at);
    serialize_bool(s, &self->xray_is_high);
    serialize_bool(s, &self->xray_alarm);
    write_log_serialize(base, s);
}

const part_kind tda9112_kind = {
    .name = "tda9112",
    .size = sizeof(tda9112),
    .configure = configure,
    .fit = fit,
    .supply_changed = supply_changed,
    .serializer = serialize_tda9112,
};
