#include "monitor/tube_signals.h"

#include "board/parts/tda9112.h"
#include "board/parts/tda9210.h"
#include "machine/machine.h"
#include "sim/pulse_rate.h"

#define FULL_SCALE_VOLTS 5.0
#define DEGAUSS_STEP (50 * CRTMCU_MS)

/* Composite sync has no line pulses during Vsync, which can last 2 ms. */
#define H_TIMEOUT (2500 * CRTMCU_US)
#define V_TIMEOUT (40 * CRTMCU_MS)

const char *tube_control_name(tube_control control)
{
    static const char *const names[TUBE_CONTROLS] = {
        "brightness",     "contrast",      "h_position",         "h_size",        "v_position",
        "v_size",         "pincushion",    "pincushion_balance", "trapezoid",     "rotation",
        "red_gain",       "green_gain",    "blue_gain",          "red_cut_off",   "green_cut_off",
        "blue_cut_off",   "parallelogram", "top_corner",         "bottom_corner", "top_balance",
        "bottom_balance", "s_correction",  "c_correction",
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

static const part *find_gain_registers(const part_list *parts)
{
    for (size_t i = 0; i < parts->count; i++)
        if (registers_are_gains(parts->parts[i]))
            return parts->parts[i];
    return NULL;
}

static void read_filters(tube_signals *self, crtmcu *machine)
{
    const part *gains = find_gain_registers(&machine->board.parts);
    for (tube_control control = 0; control < TUBE_CONTROLS; control++)
        self->controls[control] = TUBE_NEUTRAL;
    for (int gun = 0; gains && gun < 3; gun++)
        self->controls[TUBE_RED_GAIN + gun] = gains->info.memory[gun];
    for (tube_control control = 0; control < TUBE_CONTROLS; control++) {
        part *filter = find_part(machine, tube_control_name(control), &filter_kind);
        if (filter)
            self->controls[control] =
                round_at_most(filter->kind->signal(filter) / FULL_SCALE_VOLTS * 256, 255);
    }
}

static void read_deflection(tube_signals *self, const part *deflection)
{
    static const struct {
        tube_control control;
        tda9112_register source;
    } routes[] = {
        {TUBE_H_POSITION, TDA9112_HPOS},     {TUBE_H_SIZE, TDA9112_HSIZE},
        {TUBE_V_POSITION, TDA9112_VPOS},     {TUBE_V_SIZE, TDA9112_VSIZE},
        {TUBE_PINCUSHION, TDA9112_PCC},      {TUBE_PINCUSHION_BALANCE, TDA9112_PCAC},
        {TUBE_PARALLELOGRAM, TDA9112_PARAL}, {TUBE_TOP_CORNER, TDA9112_TCC},
        {TUBE_BOTTOM_CORNER, TDA9112_BCC},   {TUBE_TOP_BALANCE, TDA9112_TCAC},
        {TUBE_BOTTOM_BALANCE, TDA9112_BCAC}, {TUBE_S_CORRECTION, TDA9112_SCOR},
        {TUBE_C_CORRECTION, TDA9112_CCOR},
    };
    self->has_deflection_chip = deflection != NULL;
    self->is_scanning = !deflection || tda9112_is_scanning(deflection);
    if (!deflection)
        return;
    for (size_t i = 0; i < sizeof routes / sizeof routes[0]; i++)
        self->controls[routes[i].control] = tda9112_level(deflection, routes[i].source);
    /* The top is widest at code 0. */
    self->controls[TUBE_TRAPEZOID] =
        round_at_most(2 * TUBE_NEUTRAL - tda9112_level(deflection, TDA9112_KEYST), 255);
    self->h_is_locked = tda9112_h_is_locked(deflection) && (self->h_is_locked || !self->h_rate);
    self->v_is_locked = tda9112_v_is_locked(deflection);
}

static void read_preamp(tube_signals *self, const part *preamp)
{
    self->has_preamp_chip = preamp != NULL;
    self->osd_contrast = TDA9210_NOMINAL_OSD_CONTRAST;
    if (!preamp)
        return;
    const uint8_t *values = preamp->info.memory;
    self->osd_contrast = values[TDA9210_OSD_CONTRAST] & 0x0F;
    self->controls[TUBE_CONTRAST] = values[TDA9210_CONTRAST];
    self->controls[TUBE_BRIGHTNESS] = values[TDA9210_BRIGHTNESS];
    for (int gun = 0; gun < 3; gun++) {
        int cut_off = values[TDA9210_CUT_OFF + gun];
        self->controls[TUBE_RED_GAIN + gun] = values[TDA9210_DRIVE + gun];
        self->controls[TUBE_RED_CUT_OFF + gun] =
            cut_off > TDA9210_MIN_CUT_OFF ? cut_off : TDA9210_MIN_CUT_OFF;
    }
}

static int read_degauss(crtmcu *machine)
{
    part *line = find_part(machine, "degauss", &line_kind);
    if (!is_active(line))
        return 0;
    sim_time age = machine->sim.now - net_edge_time(line_pin(line), 0);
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
    self->v_is_locked = self->v_rate != 0;
    self->has_pattern = self->h_rate && self->v_rate && dots.hz > 0;
}

void tube_signals_read(tube_signals *self, crtmcu *machine)
{
    chip *target = &machine->chip;
    self->has_power = target->supply_pin && chip_supply_mv(target) >= MIN_SUPPLY_MV;
    self->is_muted = is_active(find_part(machine, "mute", &line_kind));
    self->degauss = read_degauss(machine);
    read_sync(self, target);
    read_filters(self, machine);
    read_deflection(self, part_list_first(&machine->board.parts, &tda9112_kind));
    read_preamp(self, part_list_first(&machine->board.parts, &tda9210_kind));
}
