#include "host/stimulus.h"

#include "format/quantity.h"
#include "format/text.h"
#include "format/vcd_reader.h"
#include "machine/inputs.h"
#include "sim/sized.h"

#include <stdio.h>
#include <stdlib.h>

#define WAY_OUT "options.mappings"

/* The number of the file's times that are scheduled at once, so that memory stays bounded. */
enum { BATCH = 1024 };

typedef struct driven_pin {
    char name[24]; /* as the user gave it, which may be any of the pin's names */
    const crtmcu_pin *handle;
    const vcd_track *track;
    bool is_mapped;
    bool is_scl; /* These two go by `name`, since the same pins also serve as ports. */
    bool is_sda;
} driven_pin;

struct crtmcu_stimulus {
    crtmcu *machine;
    vcd_reader *file;
    driven_pin pins[VCD_MAX_TRACKS];
    size_t count;
    bool has_values;    /* The tracks hold values that are not yet scheduled. */
    crtmcu_time margin; /* more than a run can overshoot its end */
};

/* ---- Choosing the pins ---- */

static bool is_driven(const crtmcu_stimulus *self, const char *name)
{
    for (size_t i = 0; i < self->count; i++)
        if (text_equal_nocase(self->pins[i].name, name))
            return true;
    return false;
}

static bool add_pin(crtmcu_stimulus *self, const char *signal, const char *name, bool is_mapped,
                    crtmcu_error *error)
{
    vcd_bit bit;
    if (!vcd_find(&self->file->header, self->file->name, signal, WAY_OUT, &bit, error))
        return false;
    if (self->count == VCD_MAX_TRACKS)
        return FAIL(error, "a capture can drive up to %d pins", VCD_MAX_TRACKS);
    driven_pin *pin = &self->pins[self->count++];
    *pin = (driven_pin){.handle = machine_find_pin(self->machine, name, NULL),
                        .track = vcd_follow(self->file, bit),
                        .is_mapped = is_mapped,
                        .is_scl = text_equal_nocase_n(name, "SCL", 3),
                        .is_sda = text_equal_nocase_n(name, "SDA", 3)};
    snprintf(pin->name, sizeof pin->name, "%s", name);
    return true;
}

static bool has_pin(const crtmcu_stimulus *self, const char *name)
{
    return variant_find_pin(self->machine->chip.variant, name) >= 0;
}

static bool add_mapping(crtmcu_stimulus *self, const crtmcu_mapping *mapping, crtmcu_error *error)
{
    const char *signal = mapping->signal;
    const char *pin = mapping->pin;
    if (!signal || !pin)
        return FAIL(error, "a mapping needs a signal and a pin");
    if (!has_pin(self, pin))
        return FAIL(error, "the mapping %s=%s: the %s has no pin \"%s\"", signal, pin,
                    machine_chip_of(self->machine)->title, pin);
    if (is_driven(self, pin))
        return FAIL(error, "the mapping %s=%s: %s has a signal already", signal, pin, pin);
    return add_pin(self, signal, pin, true, error);
}

static bool is_mapped(const crtmcu_stimulus *self, const vcd_signal *signal)
{
    for (size_t i = 0; i < self->count; i++)
        if (self->pins[i].is_mapped && strcmp(self->pins[i].track->code, signal->code) == 0)
            return true;
    return false;
}

static bool add_pins_by_name(crtmcu_stimulus *self, crtmcu_error *error)
{
    const vcd_header *header = &self->file->header;
    for (const vcd_signal *each = header->signals; each < header->signals + header->count; each++)
        if (has_pin(self, each->name) && !is_driven(self, each->name) && !is_mapped(self, each) &&
            !add_pin(self, each->name, each->name, false, error))
            return false;
    if (self->count)
        return true;
    error_set(error, "%s has no signal with the name of a pin", self->file->name);
    vcd_offer_signals(header, WAY_OUT, error);
    return false;
}

static bool open_file(crtmcu_stimulus *self, const crtmcu_stimulus_options *options,
                      crtmcu_error *error)
{
    self->file = vcd_open(options->name, options->read, options->user, error);
    if (!self->file)
        return false;
    for (size_t i = 0; i < options->mapping_count; i++)
        if (!add_mapping(self, &options->mappings[i], error))
            return false;
    if (!add_pins_by_name(self, error))
        return false;
    vcd_warn_of_unit(self->file, options->warn, options->user);
    self->has_values = vcd_next(self->file);
    return vcd_check(self->file, error);
}

crtmcu_stimulus *stimulus_new(crtmcu *machine, const crtmcu_stimulus_options *options,
                              crtmcu_error *error)
{
    crtmcu_stimulus_options copy;
    if (!copy_sized(&copy, sizeof copy, options, "crtmcu_stimulus_options", error))
        return NULL;
    crtmcu_stimulus *self = calloc(1, sizeof *self);
    if (!self) {
        error_set(error, "out of memory");
        return NULL;
    }
    self->machine = machine;
    parse_time("16cy", &machine->chip.cpu.crystal, &self->margin, NULL);
    if (open_file(self, &copy, error))
        return self;
    stimulus_free(self);
    return NULL;
}

void stimulus_free(crtmcu_stimulus *self)
{
    if (self)
        vcd_close(self->file);
    free(self);
}

/* ---- Driving them ---- */

static crtmcu_drive level_for(const driven_pin *pin)
{
    if (pin->track->value == '0')
        return CRTMCU_LOW;
    /* A 1 on an I2C line comes from its pull-up, and must leave the chip free to answer. */
    return pin->track->value == '1' && !pin->is_scl && !pin->is_sda ? CRTMCU_HIGH : CRTMCU_RELEASED;
}

static bool schedule_voltage(crtmcu_stimulus *self, const driven_pin *pin, crtmcu_error *error)
{
    double volts = pin->track->real <= 0 ? 0 : pin->track->real;
    double millivolts = volts * 1000 + 0.5;
    /* The comparison is false for a NaN too. */
    if (millivolts < NET_MAX_MILLIVOLTS + 1)
        return machine_drive_voltage(self->machine, self->file->time, pin->handle, (int)millivolts,
                                     error);
    return FAIL(error, "\"%.3fV\" is not 0, 1, z or a voltage from 0V to %dV", volts,
                NET_MAX_MILLIVOLTS / 1000);
}

static bool schedule_pin(crtmcu_stimulus *self, const driven_pin *pin)
{
    crtmcu_error error;
    bool scheduled = pin->track->value == 'r'
                         ? schedule_voltage(self, pin, &error)
                         : machine_drive_pin(self->machine, self->file->time, pin->handle,
                                             level_for(pin), &error);
    return scheduled ||
           FAIL_AT_WORD(&self->file->in, "%s, before this line: %.300s", pin->name, error.message);
}

/* Where SCL and SDA change in one sample, SDA is taken to have changed while SCL was low. */
typedef enum turn { TURN_SCL_FALL, TURN_OTHERS, TURN_SCL_RISE, TURN_COUNT } turn;

static turn turn_of(const driven_pin *pin)
{
    if (!pin->is_scl)
        return TURN_OTHERS;
    return pin->track->value == '0' ? TURN_SCL_FALL : TURN_SCL_RISE;
}

static bool schedule_values(crtmcu_stimulus *self)
{
    for (turn now = TURN_SCL_FALL; now < TURN_COUNT; now++)
        for (const driven_pin *pin = self->pins; pin < self->pins + self->count; pin++)
            if (pin->track->changed && turn_of(pin) == now && !schedule_pin(self, pin))
                return false;
    return true;
}

bool stimulus_schedule(crtmcu_stimulus *self, crtmcu_time *until, crtmcu_error *error)
{
    for (int i = 0; self->has_values && self->file->time - self->margin <= *until; i++) {
        if (i == BATCH) {
            crtmcu_time safe = self->file->time - self->margin;
            crtmcu_time min = machine_now(self->machine) + 1;
            *until = safe > min ? safe : min;
            break;
        }
        self->has_values = schedule_values(self) && vcd_next(self->file);
    }
    return vcd_check(self->file, error);
}
