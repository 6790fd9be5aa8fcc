#include "web/tube/signals.h"

#include "web/probing.h"

#include <math.h>
#include <string.h>

#define FULL_SCALE_VOLTS 5.0
#define MIN_SUPPLY_VOLTS 2.0
#define DEGAUSS_STEP (50 * CRTMCU_MS)

/* Composite sync has no line pulses during Vsync, which can last 2 ms. */
#define H_PATIENCE (2500 * CRTMCU_US)
#define V_PATIENCE (40 * CRTMCU_MS)

const char *tube_control_name(tube_control control)
{
    static const char *const names[TUBE_CONTROLS] = {
        "brightness", "contrast",   "h_position",         "h_size",    "v_position",
        "v_size",     "pincushion", "pincushion_balance", "trapezoid", "rotation",
        "red_gain",   "green_gain", "blue_gain",
    };
    return names[control];
}

tube_pins tube_pins_of(crtmcu *machine)
{
    if (crtmcu_level(machine, "HSO") >= 0)
        return (tube_pins){"HSO", "VSO", "PAT"};
    return (tube_pins){"HSYNCO", "VSYNCO", "PATTERN"};
}

static bool read_signal(crtmcu *machine, const char *name, const char *kind, double *value)
{
    const crtmcu_part *part = crtmcu_part_named(machine, name);
    return part && strcmp(part->kind, kind) == 0 && crtmcu_signal(machine, name, value, NULL);
}

static bool is_active(crtmcu *machine, const char *line)
{
    double value = 0;
    return read_signal(machine, line, "line", &value) && value != 0;
}

static int read_control(crtmcu *machine, tube_control control)
{
    double volts = 0;
    if (read_signal(machine, tube_control_name(control), "filter", &volts))
        return (int)fmin(round(volts / FULL_SCALE_VOLTS * 256), 255);
    const crtmcu_part *preamp = crtmcu_part_named(machine, "preamp");
    if (control >= TUBE_RED_GAIN && preamp && preamp->memory_size > control - TUBE_RED_GAIN)
        return preamp->memory[control - TUBE_RED_GAIN];
    return TUBE_NEUTRAL;
}

static int read_degauss(crtmcu *machine)
{
    if (!is_active(machine, "degauss"))
        return 0;
    part_setting pin = setting_of(machine, "degauss", "pin");
    crtmcu_time age = crtmcu_now(machine) - probe_of(machine, pin.value).edge_times[0];
    return age / DEGAUSS_STEP < DEGAUSS_STEPS ? (int)(age / DEGAUSS_STEP) + 1 : DEGAUSS_STEPS;
}

static pulse_rate rate_on(crtmcu *machine, const char *pin, crtmcu_time patience)
{
    crtmcu_probe probe = probe_of(machine, pin);
    return pulse_rate_of(&probe, crtmcu_now(machine), patience);
}

static int rate_in(double unit_hz, pulse_rate rate, int last)
{
    if (rate.hz > 0 && !rate.is_steady && last)
        return last;
    return (int)fmin(round(rate.hz / unit_hz), 999999);
}

static void read_sync(tube_signals *self, crtmcu *machine)
{
    tube_pins pins = tube_pins_of(machine);
    pulse_rate h_in = rate_on(machine, "HSYNC", H_PATIENCE);
    pulse_rate v_in = rate_on(machine, "VSYNC", V_PATIENCE);
    pulse_rate h_out = rate_on(machine, pins.hsync, H_PATIENCE);
    pulse_rate v_out = rate_on(machine, pins.vsync, V_PATIENCE);
    self->h_rate = rate_in(100, h_out, self->h_rate);
    self->v_rate = rate_in(0.1, v_out, self->v_rate);
    /* With composite sync, Vsync shows only once the chip has separated it. */
    self->has_video = h_in.hz > 0 && (v_in.hz > 0 || v_out.hz > 0);
    bool differs = h_in.is_steady && h_out.is_steady && fabs(h_in.hz - h_out.hz) > h_in.hz / 50;
    self->h_is_locked = self->h_rate && !differs;
    self->has_pattern =
        self->h_rate && self->v_rate && rate_on(machine, pins.pattern, V_PATIENCE).hz > 0;
}

void tube_signals_read(tube_signals *self, crtmcu *machine)
{
    self->has_power = probe_of(machine, "VDD").volts >= MIN_SUPPLY_VOLTS;
    self->is_muted = is_active(machine, "mute");
    self->degauss = read_degauss(machine);
    read_sync(self, machine);
    for (tube_control control = 0; control < TUBE_CONTROLS; control++)
        self->controls[control] = read_control(machine, control);
}
