/* What the pins and the PWMs do at power-up and in each DPMS state. */
#include "explore/parallel.h"
#include "explore/results.h"

#include <stdio.h>

#define DPMS_PATIENCE (5500 * MILLISECOND)
#define BLINK_TIME (2 * SECOND)
#define SHORTEST_START_PULSE (300 * MILLISECOND)

static void note_state(results *found, const observation *seen, int state)
{
    for (int signal = 0; signal < FIRST_DEVICE_SIGNAL; signal++) {
        const signal_history *history = &seen->signals[signal];
        bool blinks = signal < CHIP_MAX_PINS && history->changes > 1;
        found->outputs[signal].states[state] = blinks ? BLINKS : history->value;
    }
}

static void try_state(rig *on, results *found, int state)
{
    static const char *const suffixes[STATE_COUNT] = {"", ",standby", ",suspend", ",off"};
    bench *b = &on->bench;
    char mode[64];
    snprintf(mode, sizeof mode, "%s%s", first_mode(b->board.mode)->name, suffixes[state]);
    bench_restore(b, &on->lit);
    bench_video(b, mode);
    bench_settle(b, state == STATE_ON ? BLINK_TIME : DPMS_PATIENCE - BLINK_TIME);
    sim_time settling = b->seen.duration;
    bench_observe(b);
    bench_run(b, BLINK_TIME);
    note_state(found, &b->seen, state);
    found->state_times[state] = settling + BLINK_TIME;
}

static void find_start_pulses(rig *on, results *found)
{
    bench *b = &on->bench;
    bench_restore(b, &on->start);
    bench_video(b, first_mode(b->board.mode)->name);
    bench_run(b, on->dark_began + BLINK_TIME);
    for (int pin = 0; pin < CHIP_MAX_PINS; pin++) {
        const signal_history *history = &b->seen.signals[pin];
        sim_time pulse = history->last_change - history->previous_change;
        /* The first of three changes leaves the level that the pin has in reset. */
        if (history->changes >= 2 && history->changes <= 3 && pulse >= SHORTEST_START_PULSE)
            found->outputs[pin].start_pulse = pulse;
    }
}

static void watch_outputs(void *owner, rig *on, int index)
{
    if (index < STATE_COUNT)
        try_state(on, owner, index);
    else
        find_start_pulses(on, owner);
}

void find_outputs(rig *on, results *found)
{
    bench *b = &on->bench;
    const chip_family *family = b->board.variant->family;
    rig_run_trials(on, STATE_COUNT + 1, watch_outputs, found);
    if (!workshop_is_open(b->shop))
        return;
    found->knows_outputs = true;
    bench_restore(b, &on->lit);
    pin_set pins = b->driven_low & ~recipe_bus_pins(&b->board) & ~b->analog_inputs;
    for (int i = 0; i < b->traffic.count; i++)
        pins &= ~pin_bit(b->traffic.callees[i].scl) & ~pin_bit(b->traffic.callees[i].sda);
    for (int pin = 0; pin < CHIP_MAX_PINS; pin++)
        found->outputs[pin].is_used =
            pins_have(pins, pin) && on->lit.signals[pin] != PIN_HAS_OTHER_USE;
    for (int i = 0; b->machine && i < family->pwm_count; i++)
        found->outputs[FIRST_PWM_SIGNAL + i].is_used =
            b->pwms_written >> i & 1 && b->machine->chip.pwms[i].output.connected;
}
