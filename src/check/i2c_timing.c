#include "check/i2c_timing.h"

/* This tolerance keeps a clock's rounding from counting as a violation. */
#define SLACK NANOSECOND

static const char *const names[I2C_LIMIT_COUNT] = {
    [I2C_PERIOD] = "SCL's period (1/fSCL)",
    [I2C_LOW] = "SCL's low time (tLOW)",
    [I2C_HIGH] = "SCL's high time (tHIGH)",
    [I2C_BUS_FREE] = "the bus free time (tBUF)",
    [I2C_START_HOLD] = "START's hold time (tHD;STA)",
    [I2C_START_SETUP] = "a repeated START's set-up time (tSU;STA)",
    [I2C_DATA_HELD] = "the data hold time (tHD;DAT)",
    [I2C_DATA_SET_UP] = "the data set-up time (tSU;DAT)",
    [I2C_STOP_SETUP] = "STOP's set-up time (tSU;STO)",
};

/* Only the first limit that is broken counts. */
static inline bool passes(const i2c_timing *self, i2c_limit limit, sim_time measured)
{
    return measured + SLACK >= self->min[limit] || limit >= self->broken;
}

static inline void measure(i2c_timing *self, i2c_limit limit, sim_time measured)
{
    if (passes(self, limit, measured))
        return;
    self->broken = limit;
    self->measured = measured;
}

/* Reports wait for a whole clock, so that a bus that is too fast is reported by its period. */
static void report(i2c_timing *self)
{
    if (self->broken == I2C_LIMIT_COUNT || self->is_reported)
        return;
    self->is_reported = true;
    finding_add(self->list, RULE_I2C_TIMING, self->list->chip->cpu.pc, self->scl_pin,
                "%s is %lld ns; the least is %lld ns", names[self->broken],
                (long long)(self->measured / NANOSECOND),
                (long long)(self->min[self->broken] / NANOSECOND));
}

static void scl_rises(i2c_timing *self, sim_time now)
{
    sim_time fell = net_edge_time(self->scl, 1);
    self->rises += self->rises < 2;
    if (self->rises == 2)
        measure(self, I2C_PERIOD, now - net_edge_time(self->scl, 2));
    measure(self, I2C_LOW, now - fell);
    for (int age = 0; age < NET_HISTORY; age++) {
        sim_time changed = net_edge_time(self->sda, age);
        if (changed < fell || changed <= self->started)
            break;
        measure(self, I2C_DATA_HELD, changed - fell);
        measure(self, I2C_DATA_SET_UP, now - changed);
    }
    if (self->rises == 2)
        report(self);
}

static void start(i2c_timing *self, sim_time now)
{
    if (self->in_transfer)
        measure(self, I2C_START_SETUP, now - net_edge_time(self->scl, 0));
    else if (self->stopped)
        measure(self, I2C_BUS_FREE, now - self->stopped);
    self->in_transfer = true;
    self->rises = 0;
    self->started = now;
}

static void end_transfer(i2c_timing *self, sim_time stopped)
{
    self->in_transfer = false;
    self->is_reported = false;
    self->stopped = stopped;
    self->broken = I2C_LIMIT_COUNT;
    self->measured = 0;
}

void i2c_timing_watch(void *watcher, ddc_bus_event what)
{
    i2c_timing *self = watcher;
    sim_time now = net_now(self->scl);
    if (what == DDC_STARTS) {
        start(self, now);
    } else if (!self->in_transfer) {
        return;
    } else if (what == DDC_SCL_RISES) {
        scl_rises(self, now);
    } else if (what == DDC_SCL_FALLS && self->rises) {
        measure(self, I2C_HIGH, now - net_edge_time(self->scl, 1));
    } else if (what == DDC_SCL_FALLS) {
        measure(self, I2C_START_HOLD, now - self->started);
    } else if (what == DDC_BURST_PASSES) {
        self->rises = 2;
    } else if (what == DDC_STOPS) {
        measure(self, I2C_STOP_SETUP, now - net_edge_time(self->scl, 0));
        report(self);
        end_transfer(self, now);
    } else {
        end_transfer(self, 0);
    }
}

/* A finding names the instruction that is running, so the clock that makes one must be on time. */
bool i2c_timing_allows_burst(void *watcher, const i2c_clock_times *least)
{
    const i2c_timing *self = watcher;
    return !self->in_transfer ||
           ((self->broken == I2C_LIMIT_COUNT || self->is_reported) &&
            self->rises + least->clocks >= 2 && passes(self, I2C_PERIOD, least->period) &&
            passes(self, I2C_LOW, least->low) && passes(self, I2C_HIGH, least->high) &&
            passes(self, I2C_DATA_HELD, least->data_hold) &&
            passes(self, I2C_DATA_SET_UP, least->data_setup));
}

void i2c_timing_init(i2c_timing *self, finding_list *list, int channel)
{
    chip *c = list->chip;
    const i2c_pins *bus = &c->variant->family->buses[channel];
    *self = (i2c_timing){.list = list,
                         .min = c->variant->limits->i2c,
                         .scl_pin = bus->scl,
                         .scl = &c->pins[bus->scl],
                         .sda = &c->pins[bus->sda],
                         .broken = I2C_LIMIT_COUNT};
}

void i2c_timing_serialize(i2c_timing *self, serializer *s)
{
    serialize_bool(s, &self->in_transfer);
    serialize_bool(s, &self->is_reported);
    self->rises = serialize_choice(s, self->rises, 2);
    serialize_past_time(s, &self->started);
    serialize_past_time(s, &self->stopped);
    self->broken = (i2c_limit)serialize_choice(s, self->broken, I2C_LIMIT_COUNT);
    serialize_past_time(s, &self->measured);
}
