#include "replay/drive.h"

#include "common/command.h"
#include "replay/vcd.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define WAY_OUT "--map SIGNAL=PIN"

/* The times that are planned at once, so that memory stays bounded. */
enum { BATCH = 1024 };

typedef struct driven_pin {
    const char *name;
    const vcd_track *track;
    bool is_mapped;
} driven_pin;

struct drive {
    crtmcu *machine;
    vcd *file;
    driven_pin pins[MAX_TRACKS];
    size_t count;
    bool has_values;    /* that have been read and not yet planned */
    crtmcu_time margin; /* more than a run can overshoot */
};

static const driven_pin *pin_named(const drive *self, const char *name)
{
    for (size_t i = 0; i < self->count; i++)
        if (strcasecmp(self->pins[i].name, name) == 0)
            return &self->pins[i];
    return NULL;
}

static bool add_pin(drive *self, const char *signal, const char *pin, bool is_mapped)
{
    vcd_bit bit;
    if (!vcd_find(&self->file->header, self->file->in.name, signal, WAY_OUT, &bit))
        return false;
    if (self->count == MAX_TRACKS)
        return REPORT_ERROR("--drive takes up to %d signals", MAX_TRACKS);
    self->pins[self->count++] = (driven_pin){pin, vcd_follow(self->file, bit), is_mapped};
    return true;
}

static bool add_mapping(drive *self, const char *mapping)
{
    const char *equals = strrchr(mapping, '=');
    if (!equals || equals == mapping)
        return REPORT_ERROR("--map %s: it takes SIGNAL=PIN, such as D0=HSYNC", mapping);
    const char *pin = equals + 1;
    if (crtmcu_level(self->machine, pin) < 0)
        return REPORT_ERROR("--map %s: the %s has no pin \"%s\"", mapping,
                            crtmcu_chip_of(self->machine)->title, pin);
    if (pin_named(self, pin))
        return REPORT_ERROR("--map %s: %s has a signal already", mapping, pin);
    char *signal = strndup(mapping, (size_t)(equals - mapping));
    bool added = signal ? add_pin(self, signal, pin, true) : REPORT_ERROR("out of memory");
    free(signal);
    return added;
}

static bool is_mapped(const drive *self, const vcd_signal *signal)
{
    for (size_t i = 0; i < self->count; i++)
        if (self->pins[i].is_mapped && strcmp(self->pins[i].track->code, signal->code) == 0)
            return true;
    return false;
}

static bool add_namesakes(drive *self)
{
    const vcd_header *header = &self->file->header;
    for (const vcd_signal *each = header->signals; each < header->signals + header->count; each++)
        if (crtmcu_level(self->machine, each->name) >= 0 && !pin_named(self, each->name) &&
            !is_mapped(self, each) && !add_pin(self, each->name, each->name, false))
            return false;
    if (self->count)
        return true;
    char list[800];
    vcd_list_signals(header, list, sizeof list);
    return REPORT_ERROR("%s has no signal with the name of a pin; it has %s (choose with " WAY_OUT
                        ")",
                        self->file->in.name, list);
}

bool drive_open(drive **self, crtmcu *machine, const options *given)
{
    const char *path = option_value(given, OPTION_DRIVE);
    *self = NULL;
    if (!path)
        return !option_value(given, OPTION_MAP) || REPORT_ERROR("--map needs --drive FILE");
    drive *made = *self = calloc(1, sizeof *made);
    if (!made)
        return REPORT_ERROR("out of memory");
    made->machine = machine;
    made->file = vcd_open(path);
    if (!made->file)
        return false;
    size_t cursor = 0;
    for (const char *mapping; (mapping = option_next(given, OPTION_MAP, &cursor));)
        if (!add_mapping(made, mapping))
            return false;
    if (!add_namesakes(made))
        return false;
    crtmcu_parse_time(machine, "16cy", &made->margin, NULL);
    made->has_values = vcd_next(made->file);
    return !vcd_failed(made->file);
}

void drive_close(drive *self)
{
    if (self)
        vcd_close(self->file);
    free(self);
}

static bool is_line(const driven_pin *pin, const char *line)
{
    return strncasecmp(pin->name, line, strlen(line)) == 0;
}

static bool plan_pin(drive *self, const driven_pin *pin)
{
    char assignment[96];
    char value = pin->track->value;
    /* A 1 on an I2C line is its pull-up's doing, and must leave the chip free to answer. */
    if (value == 'x' || (value == '1' && (is_line(pin, "SCL") || is_line(pin, "SDA"))))
        value = 'z';
    if (value == 'r')
        snprintf(assignment, sizeof assignment, "%s=%.3fV", pin->name,
                 pin->track->real <= 0 ? 0 : pin->track->real);
    else
        snprintf(assignment, sizeof assignment, "%s=%c", pin->name, value);
    crtmcu_error error;
    return crtmcu_input(self->machine, self->file->time, assignment, &error) ||
           DAMAGED(&self->file->in, "%s, before this line: %.300s", pin->name, error.message);
}

/* Where SCL and SDA change in one sample, SDA changed while SCL was low. */
static int turn_of(const driven_pin *pin)
{
    if (!is_line(pin, "SCL"))
        return 1;
    return pin->track->value == '0' ? 0 : 2;
}

static bool plan_values(drive *self)
{
    for (int turn = 0; turn <= 2; turn++)
        for (const driven_pin *pin = self->pins; pin < self->pins + self->count; pin++)
            if (pin->track->changed && turn_of(pin) == turn && !plan_pin(self, pin))
                return false;
    return true;
}

bool drive_ahead(drive *self, crtmcu_time *until)
{
    if (!self)
        return true;
    for (int i = 0; self->has_values && self->file->time - self->margin <= *until; i++) {
        if (i == BATCH) {
            crtmcu_time safe = self->file->time - self->margin;
            crtmcu_time min = crtmcu_now(self->machine) + 1;
            *until = safe > min ? safe : min;
            break;
        }
        self->has_values = plan_values(self) && vcd_next(self->file);
    }
    return !vcd_failed(self->file);
}
