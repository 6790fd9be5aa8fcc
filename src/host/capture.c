#include "host/capture.h"

enum { DIRECTION_BIT = 7, ACK_BIT = 8 };

static const vcd_track *follow_line(vcd_reader *file, const char *name, const char *option,
                                    crtmcu_error *error)
{
    vcd_bit bit;
    if (!vcd_find(&file->header, file->name, name, option, &bit, error))
        return NULL;
    if (!bit.signal->is_real)
        return vcd_follow(file, bit);
    error_set(error, "%s: %s is a real number, not a logic level (choose with %s)", file->name,
              bit.signal->path, option);
    return NULL;
}

static bool follow_vsync(capture *self, const char *name, crtmcu_error *error)
{
    static const char *const usual_names[] = {"VSYNC", "VCLK"};
    vcd_reader *file = self->file;
    if (name) {
        self->vsync_track = follow_line(file, name, "options.vsync", error);
        return self->vsync_track != NULL;
    }
    for (size_t i = 0; !self->vsync_track && i < sizeof usual_names / sizeof usual_names[0]; i++)
        self->vsync_track = follow_line(file, usual_names[i], "", NULL);
    return true;
}

bool capture_open(capture *self, const crtmcu_replay_options *options, crtmcu_error *error)
{
    const char *scl = options->scl ? options->scl : "SCL";
    const char *sda = options->sda ? options->sda : "SDA";
    *self = (capture){.file = vcd_open(options->name, options->read, options->user, error)};
    self->scl_track = self->file ? follow_line(self->file, scl, "options.scl", error) : NULL;
    self->sda_track = self->scl_track ? follow_line(self->file, sda, "options.sda", error) : NULL;
    if (!self->sda_track)
        return false;
    if (self->scl_track->code == self->sda_track->code &&
        self->scl_track->place == self->sda_track->place)
        return FAIL(error, "%s: %s and %s are the same signal", self->file->name, scl, sda);
    vcd_warn_of_unit(self->file, options->warn, options->user);
    return !options->compares_ddc1 || follow_vsync(self, options->vsync, error);
}

void capture_close(capture *self)
{
    vcd_close(self->file);
}

static crtmcu_i2c_role role_of_next_bit(const capture *self)
{
    bool is_ack = self->place.bit == ACK_BIT;
    if (!self->in_message)
        return CRTMCU_ROLE_NONE;
    if (self->place.byte == 0)
        return is_ack ? CRTMCU_ROLE_ADDRESS_ACK : CRTMCU_ROLE_ADDRESS;
    if (self->reading)
        return is_ack ? CRTMCU_ROLE_READ_ACK : CRTMCU_ROLE_READ;
    return is_ack ? CRTMCU_ROLE_WRITE_ACK : CRTMCU_ROLE_WRITE;
}

/* A message begins at its first bit, since DDC1 data looks like STARTs and STOPs with no clock. */
static void begin_message(capture *self)
{
    bus_place *place = &self->place;
    *place = (bus_place){.transfer = place->transfer + !self->in_transfer,
                         .message = self->in_transfer ? place->message + 1 : 1};
    self->in_transfer = self->in_message = true;
    self->has_started = false;
}

/* Only once SCL falls again is a clock known to have carried a bit, and not a START or STOP. */
static void finish_bit(capture *self)
{
    if (self->has_started)
        begin_message(self);
    bus_step step = self->clock;
    step.role = role_of_next_bit(self);
    step.place = self->place;
    if (step.role == CRTMCU_ROLE_NONE || slave_drives(step.role)) {
        step.pulls_sda = false;
        step.sda_time = step.fall;
    }
    self->ready[self->ready_count++] = step;
    self->has_risen = false;
    self->skipped_clocks += step.role == CRTMCU_ROLE_NONE;

    if (step.role == CRTMCU_ROLE_ADDRESS && step.place.bit == DIRECTION_BIT)
        self->reading = step.level;
    if (step.role == CRTMCU_ROLE_READ_ACK && step.level)
        self->in_message = false;
    self->place.byte += step.place.bit == ACK_BIT;
    self->place.bit = (step.place.bit + 1) % (ACK_BIT + 1);
}

/* While SCL is high, a fall of SDA is a START and a rise is a STOP. */
static void take_condition(capture *self, bool sda)
{
    if (self->has_risen)
        self->ready[self->ready_count++] = self->clock;
    self->ready[self->ready_count++] = (bus_step){.sda_time = self->file->time, .pulls_sda = !sda};
    self->has_risen = self->in_message = false;
    self->has_started = !sda;
    self->in_transfer &= !sda;
}

/* Clocks may be missed while a line is x, so what follows is like the beginning of a capture. */
static void lose_track(capture *self)
{
    if (self->has_risen)
        finish_bit(self);
    if (self->is_known && !self->vsync_track)
        take_condition(self, true);
    self->has_started = false;
    self->is_known = false;
}

/* Until SCL first falls, SDA is the monitor's. Its stream is taken from the first low bit on. */
static void take_ddc1_sample(capture *self, bool sda)
{
    crtmcu_time time = self->file->time;
    bool vsync = self->vsync_track->value != '0';
    if (self->vsync && !vsync)
        self->vsync_fall = time;
    if (!self->vsync && vsync) {
        self->has_ddc1 |= !self->sda;
        if (self->has_ddc1) {
            self->last_edge = time;
            self->ready[self->ready_count++] = (bus_step){
                .is_vsync = true, .fall = self->vsync_fall, .rise = time, .level = self->sda};
        }
    }
    if (sda != self->sda) {
        self->last_edge = time;
        self->has_started = !sda;
    }
    self->vsync = vsync;
    self->sda = sda;
}

/* Only now is the last fall of SDA known to have been the master's START. */
static void end_ddc1(capture *self)
{
    self->vsync_track = NULL;
    if (self->has_started)
        self->ready[self->ready_count++] =
            (bus_step){.sda_time = self->last_edge, .pulls_sda = true};
}

/* Where both lines change in one sample, SDA is taken to have changed while SCL was low. */
static void take_sample(capture *self)
{
    crtmcu_time time = self->file->time;
    bool scl = self->scl_track->value != '0';
    bool sda = self->sda_track->value != '0';
    if (self->scl_track->value == 'x' || (scl && self->sda_track->value == 'x')) {
        lose_track(self);
        return;
    }
    if (!self->is_known) {
        self->is_known = self->scl = self->vsync = true;
        self->sda = sda;
    }
    if (self->vsync_track && scl) {
        take_ddc1_sample(self, sda);
        return;
    }
    if (self->vsync_track)
        end_ddc1(self);
    if (self->scl && !scl) {
        if (self->has_risen)
            finish_bit(self);
        self->clock = (bus_step){.is_clock = true, .fall = time, .sda_time = time};
    }
    /* Of SDA's changes in one low time, those before the last are the slave letting go. */
    if (sda != self->sda && self->scl && scl)
        take_condition(self, sda);
    else if (sda != self->sda)
        self->clock.sda_time = time;
    if (!self->scl && scl) {
        self->clock.rise = time;
        self->clock.level = sda;
        self->clock.pulls_sda = !sda;
        self->has_risen = true;
    }
    self->scl = scl;
    self->sda = sda;
}

bool capture_next(capture *self, bus_step *step)
{
    while (!self->ready_count && vcd_next(self->file))
        take_sample(self);
    if (!self->ready_count && self->has_risen)
        finish_bit(self);
    if (!self->ready_count)
        return false;
    *step = self->ready[0];
    self->ready[0] = self->ready[1];
    self->ready_count--;
    return true;
}
