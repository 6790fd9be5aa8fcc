#include "host/i2c_replay.h"

#include "board/pin.h"
#include "host/ddc1_comparison.h"
#include "machine/inputs.h"
#include "machine/pins.h"
#include "sim/sized.h"

#include <stdlib.h>

/* The longest run between two returns to the caller. */
#define SLICE (20 * CRTMCU_MS)

/* I2C sets no limit. This is Linux's usual one, and far above DDC/CI's. */
#define MAX_STRETCH CRTMCU_SECOND

/* With the longest capture, this stays within CRTMCU_TIME_MAX. */
#define MAX_START (86400 * CRTMCU_SECOND)

/* Steps without a clock, such as DDC1 data, are scheduled in batches to keep memory bounded. */
enum { BATCH = 256 };

typedef enum replay_state {
    STATE_PLAYING,
    STATE_AWAITING_RISE,  /* SCL's release is scheduled, and the slave may stretch the clock. */
    STATE_AWAITING_VSYNC, /* A rise of Vsync is scheduled, at which a DDC1 bit is taken. */
    STATE_RUNNING_OUT,    /* All is scheduled, up to the capture's last time. */
    STATE_STOPPED         /* The result's status says why. */
} replay_state;

struct crtmcu_replay {
    crtmcu *machine;
    capture source;
    const crtmcu_pin *scl;
    const crtmcu_pin *sda;
    bool pulls_sda;
    replay_state state;
    bus_step step;         /* the last that was scheduled */
    crtmcu_time scheduled; /* the machine's time for its end */
    crtmcu_time offset;    /* from the capture's time to the machine's */
    comparison compared;

    const crtmcu_pin *vsync;
    ddc1_comparison *ddc1; /* NULL without DDC1, and once it has been compared */
    bus_step pulse;        /* the last of Vsync */
    bool is_aligning;      /* The capture's DDC1 is over, and `step` waits for further clocks. */
    bool has_step;         /* The capture had not ended when `step` was asked for. */
    bool sda_before;       /* SDA's level before its last change */
    crtmcu_time sda_changed_at;

    crtmcu_replay_result result;
    crtmcu_error failure;
};

static void stop(crtmcu_replay *self, crtmcu_replay_status status)
{
    self->state = STATE_STOPPED;
    self->result.status = status;
}

static void schedule(crtmcu_replay *self, crtmcu_time capture_time, const crtmcu_pin *pin,
                     bool pulls)
{
    self->scheduled = capture_time + self->offset;
    if (!machine_drive_pin(self->machine, self->scheduled, pin,
                           pulls ? CRTMCU_LOW : CRTMCU_RELEASED, &self->failure))
        stop(self, CRTMCU_REPLAY_FAILED);
}

static void schedule_step(crtmcu_replay *self, crtmcu_time now)
{
    const bus_step *step = &self->step;
    /* A run overshoots the end of a batch. Waiting that much keeps the next pulse whole. */
    crtmcu_time first = step->is_clock ? step->fall : step->sda_time;
    if (first + self->offset <= now)
        self->offset = now + 1 - first;
    if (step->is_clock) {
        self->state = STATE_AWAITING_RISE;
        schedule(self, step->fall, self->scl, true);
    }
    if (step->pulls_sda != self->pulls_sda)
        schedule(self, step->sda_time, self->sda, step->pulls_sda);
    self->pulls_sda = step->pulls_sda;
    if (step->is_clock)
        schedule(self, step->rise, self->scl, false);
}

static void schedule_pulse(crtmcu_replay *self, crtmcu_time now)
{
    if (self->pulse.fall + self->offset <= now)
        self->offset = now + 1 - self->pulse.fall;
    self->state = STATE_AWAITING_VSYNC;
    self->scheduled = self->pulse.rise + self->offset;
    if (!machine_drive_pin(self->machine, self->pulse.fall + self->offset, self->vsync, CRTMCU_LOW,
                           &self->failure) ||
        !machine_drive_pin(self->machine, self->scheduled, self->vsync, CRTMCU_HIGH,
                           &self->failure))
        stop(self, CRTMCU_REPLAY_FAILED);
}

/* Gives false once DDC1 has been compared, and `step` is the next to be played. */
static bool schedule_ddc1(crtmcu_replay *self, crtmcu_time now)
{
    if (self->has_step && self->step.is_vsync) {
        self->pulse = self->step;
        if (self->ddc1->captured_count < DDC1_MAX_BITS)
            schedule_pulse(self, now);
        return true;
    }
    crtmcu_time period = ddc1_next_period(self->ddc1);
    self->is_aligning = period > 0;
    if (self->is_aligning) {
        /* The last pulse is repeated, which delays the rest of the capture. */
        self->offset += period;
        self->pulse.fall = self->pulse.rise - period / 5 * 4;
        schedule_pulse(self, now);
        return true;
    }
    ddc1_compare(self->ddc1, &self->compared);
    free(self->ddc1);
    self->ddc1 = NULL;
    return false;
}

/* Nothing can be scheduled past a release of SCL, as only the slave knows when it will rise. */
static void schedule_ahead(crtmcu_replay *self, crtmcu_time now)
{
    for (int i = 0; i < BATCH && self->state == STATE_PLAYING; i++) {
        if (!self->is_aligning)
            self->has_step = capture_next(&self->source, &self->step);
        if (self->ddc1 && schedule_ddc1(self, now))
            continue;
        if (self->has_step) {
            schedule_step(self, now);
            continue;
        }
        /* The run goes on a little, so that a trace shows the last edge. */
        self->scheduled = self->source.file->time + self->offset + 10 * CRTMCU_US;
        self->state = STATE_RUNNING_OUT;
    }
}

/* A run ends only between instructions, so the next step is timed from the edge itself. */
static void scl_changed(void *user, crtmcu_time time, bool level)
{
    crtmcu_replay *self = user;
    if (!level || self->state != STATE_AWAITING_RISE || time < self->scheduled)
        return;
    self->result.stretched += time - self->scheduled;
    self->offset += time - self->scheduled;
    comparison_add(&self->compared, &self->step, time,
                   machine_pin_level(self->machine, self->sda) == 1);
    self->state = STATE_PLAYING;
    schedule_ahead(self, time);
}

static void sda_changed(void *user, crtmcu_time time, bool level)
{
    crtmcu_replay *self = user;
    if (time != self->sda_changed_at)
        self->sda_before = !level;
    self->sda_changed_at = time;
}

/* The chip may already have answered this edge with its next bit. */
static void vsync_changed(void *user, crtmcu_time time, bool level)
{
    crtmcu_replay *self = user;
    if (!level || self->state != STATE_AWAITING_VSYNC || time < self->scheduled)
        return;
    if (!self->is_aligning)
        ddc1_add_captured(self->ddc1, &self->pulse, time);
    ddc1_add_simulated(self->ddc1, time == self->sda_changed_at
                                       ? self->sda_before
                                       : machine_pin_level(self->machine, self->sda) == 1);
    self->state = STATE_PLAYING;
    schedule_ahead(self, time);
}

static bool connect_vsync(crtmcu_replay *self, crtmcu_error *error)
{
    if (!self->source.vsync_track)
        return true;
    self->ddc1 = calloc(1, sizeof *self->ddc1);
    if (!self->ddc1)
        return FAIL(error, "out of memory");
    self->vsync = machine_find_pin(self->machine, "VSYNC", error);
    return self->vsync &&
           machine_watch_pin(self->machine, pin_name(self->sda), sda_changed, self, error) &&
           machine_watch_pin(self->machine, pin_name(self->vsync), vsync_changed, self, error);
}

static bool ignore_addresses(crtmcu_replay *self, const crtmcu_replay_options *options,
                             crtmcu_error *error)
{
    for (size_t i = 0; i < options->ignored_count; i++) {
        if (options->ignored[i] > 0x7F)
            return FAIL(error, "0x%02X is not a 7-bit address", options->ignored[i]);
        self->compared.is_ignored[options->ignored[i]] = true;
    }
    return true;
}

static bool connect_lines(crtmcu_replay *self, crtmcu_error *error)
{
    crtmcu *machine = self->machine;
    const chip_variant *variant = machine->chip.variant;
    if (!variant->family->ddc_channels)
        return FAIL(error, "the %s has no DDC lines to replay a capture on", variant->info.title);
    const i2c_pins *bus = &variant->family->buses[machine->ddc_channel];
    self->scl = pin_handle(variant, bus->scl);
    self->sda = pin_handle(variant, bus->sda);
    return machine_watch_pin(machine, pin_name(self->scl), scl_changed, self, error);
}

crtmcu_replay *i2c_replay_new(crtmcu *machine, const crtmcu_replay_options *options,
                              crtmcu_error *error)
{
    crtmcu_replay_options copy;
    if (!copy_sized(&copy, sizeof copy, options, "crtmcu_replay_options", error))
        return NULL;
    if (copy.start < 0 || copy.start > MAX_START) {
        error_set(error, "a replay must start within the machine's first day");
        return NULL;
    }
    crtmcu_replay *self = calloc(1, sizeof *self);
    if (!self) {
        error_set(error, "out of memory");
        return NULL;
    }
    self->machine = machine;
    self->offset = copy.start;
    if (ignore_addresses(self, &copy, error) && capture_open(&self->source, &copy, error) &&
        connect_lines(self, error) && connect_vsync(self, error))
        return self;
    i2c_replay_free(self);
    return NULL;
}

void i2c_replay_free(crtmcu_replay *self)
{
    if (!self)
        return;
    machine_unwatch_pins(self->machine, self);
    capture_close(&self->source);
    free(self->ddc1);
    free(self);
}

static crtmcu_time deadline(const crtmcu_replay *self)
{
    bool awaits_edge = self->state == STATE_AWAITING_RISE || self->state == STATE_AWAITING_VSYNC;
    crtmcu_time time = self->scheduled + (awaits_edge ? MAX_STRETCH : 0);
    return time < CRTMCU_TIME_MAX ? time : CRTMCU_TIME_MAX;
}

static void meet_deadline(crtmcu_replay *self, crtmcu_time now)
{
    if (self->state == STATE_PLAYING) {
        schedule_ahead(self, now);
    } else if (self->state == STATE_AWAITING_RISE) {
        self->result.stuck_at = self->step.rise;
        stop(self, CRTMCU_REPLAY_SCL_STUCK);
    } else if (self->state == STATE_AWAITING_VSYNC) {
        error_set(&self->failure, "DDC1 cannot be played, as something else drives VSYNC (leave "
                                  "DDC1 out with options.compares_ddc1 = false)");
        stop(self, CRTMCU_REPLAY_FAILED);
    } else if (self->state == STATE_RUNNING_OUT) {
        stop(self, CRTMCU_REPLAY_ENDED);
    }
}

static bool may_continue(crtmcu_replay *self)
{
    if (!vcd_check(self->source.file, &self->failure))
        stop(self, CRTMCU_REPLAY_FAILED);
    return self->state != STATE_STOPPED;
}

bool i2c_replay_advance(crtmcu_replay *self)
{
    crtmcu_time now = machine_now(self->machine);
    if (now >= deadline(self))
        meet_deadline(self, now);
    if (!may_continue(self))
        return false;
    crtmcu_time until = now + SLICE < deadline(self) ? now + SLICE : deadline(self);
    crtmcu_stop stopped = machine_run(self->machine, until);
    if (stopped == CRTMCU_STOP_UNDEFINED_OPCODE) {
        stop(self, CRTMCU_REPLAY_UNDEFINED_OPCODE);
    } else if (stopped == CRTMCU_STOP_NO_MEMORY) {
        error_set(&self->failure, "out of memory");
        stop(self, CRTMCU_REPLAY_FAILED);
    }
    return may_continue(self);
}

const crtmcu_replay_result *i2c_replay_finish(crtmcu_replay *self, crtmcu_error *error)
{
    crtmcu_replay_result *result = &self->result;
    self->state = STATE_STOPPED;
    comparison_finish(&self->compared);
    result->transfers = self->compared.transfers;
    result->acknowledges = self->compared.acknowledges;
    result->bytes_read = self->compared.bytes_read;
    result->skipped_clocks = self->source.skipped_clocks;
    result->difference_count = self->compared.difference_count;
    result->ignored_messages = self->compared.ignored_messages;
    result->ddc1_bytes = self->compared.ddc1_bytes;
    result->matches = result->status == CRTMCU_REPLAY_ENDED && !result->difference_count &&
                      (result->acknowledges || result->ddc1_bytes);
    if (result->status == CRTMCU_REPLAY_FAILED)
        error_set(error, "%s", self->failure.message);
    return result;
}

const crtmcu_difference *i2c_replay_difference_at(const crtmcu_replay *self, size_t index)
{
    bool is_kept = index < MAX_DIFFERENCES && (int64_t)index < self->compared.difference_count;
    return is_kept ? &self->compared.differences[index] : NULL;
}
