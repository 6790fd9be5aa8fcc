#include "monitor/tube_signals.h"

#include "machine/machine.h"
#include "sim/pulse_rate.h"

#include <string.h>

#define FULL_SCALE_VOLTS 5.0
#define DEGAUSS_STEP (50 * CRTMCU_MS)

/* Composite sync has no line pulses during Vsync, which can last 2 ms. */
#define H_TIMEOUT (2500 * CRTMCU_US)
#define V_TIMEOUT (40 * CRTMCU_MS)

const char *tube_control_name(tube_control control)
{
    static const char *const names[TUBE_CONTROLS] = {
        "brightness", "contrast",   "h_position",         "h_size",    "v_position",
        "v_size",     "pincushion", "pincushion_balance", "trapezoid", "rotation",
        "red_gain",   "green_gain", "blue_gain",
    };
    return names[control];
}

static part *find_part(crtmcu *machine, const char *name, const part_kind *kind)
{
    part *found = part_list_find(&machine->board.parts, name);
    return found && found->kind == kind ? found : NULL;
}

static bool is_active(part *line)
{
    return line && line->kind->signal(line) != 0;
}

static int round_at_most(double value, int max)
{
    return value < max ? (int)(value + 0.5) : max;
}

static int read_control(crtmcu *machine, tube_control control)
{
    part *filter = find_part(machine, tube_control_name(control), &filter_kind);
    if (filter)
        return round_at_most(filter->kind->signal(filter) / FULL_SCALE_VOLTS * 256, 255);
    const part *preamp = find_part(machine, "preamp", &registers_kind);
    if (control >= TUBE_RED_GAIN && preamp && preamp->info.memory_size == 3)
        return preamp->info.memory[control - TUBE_RED_GAIN];
    return TUBE_NEUTRAL;
}

static int read_degauss(crtmcu *machine)
{
    part *line = find_part(machine, "degauss", &line_kind);
    if (!is_active(line))
        return 0;
    settings given = {.chip = &machine->chip, .kind = line_kind.name};
    net *pin = NULL;
    if (!settings_parse(&given, strchr(line->spec, ',') + 1, NULL) ||
        !settings_pin(&given, "pin", &pin, NULL))
        return 0;
    sim_time age = machine->sim.now - net_edge_time(pin, 0);
    return age / DEGAUSS_STEP < DEGAUSS_STEPS ? (int)(age / DEGAUSS_STEP) + 1 : DEGAUSS_STEPS;
}

/* While the pulses are irregular, the `last` reading stands. */
static int rate_in(double unit_hz, pulse_rate rate, int last)
{
    if (rate.hz > 0 && !rate.is_steady && last)
        return last;
    return round_at_most(rate.hz / unit_hz, 999999);
}

static void read_sync(tube_signals *self, chip *target)
{
    pulse_rate h_in = net_pulse_rate(chip_video_pin(target, VIDEO_HSYNC_IN), H_TIMEOUT);
    pulse_rate v_in = net_pulse_rate(chip_video_pin(target, VIDEO_VSYNC_IN), V_TIMEOUT);
    pulse_rate h_out = net_pulse_rate(chip_video_pin(target, VIDEO_HSYNC_OUT), H_TIMEOUT);
    pulse_rate v_out = net_pulse_rate(chip_video_pin(target, VIDEO_VSYNC_OUT), V_TIMEOUT);
    pulse_rate dots = net_pulse_rate(chip_video_pin(target, VIDEO_PATTERN), V_TIMEOUT);
    self->h_rate = rate_in(100, h_out, self->h_rate);
    self->v_rate = rate_in(0.1, v_out, self->v_rate);
    /* With composite sync, Vsync shows only once the chip has separated it. */
    self->has_video = h_in.hz > 0 && (v_in.hz > 0 || v_out.hz > 0);
    bool differs = h_in.is_steady && h_out.is_steady &&
                   (h_out.hz < 0.98 * h_in.hz || h_out.hz > 1.02 * h_in.hz);
    self->h_is_locked = self->h_rate && !differs;
    self->has_pattern = self->h_rate && self->v_rate && dots.hz > 0;
}

void tube_signals_read(tube_signals *self, crtmcu *machine)
{
    chip *target = &machine->chip;
    self->has_power = target->supply_pin && chip_supply_mv(target) >= MIN_SUPPLY_MV;
    self->is_muted = is_active(find_part(machine, "mute", &line_kind));
    self->degauss = read_degauss(machine);
    read_sync(self, target);
    for (tube_control control = 0; control < TUBE_CONTROLS; control++)
        self->controls[control] = read_control(machine, control);
}
