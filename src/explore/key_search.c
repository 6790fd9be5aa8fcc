/*
 * Boards on which to look for keys. The first guess is that keys pull their pins down from the
 * supply. Where that finds nothing, or keys that act as they are let go, the pins may rest low, or
 * the ADC may need another reading.
 */
#include "explore/moves.h"
#include "explore/results.h"

#include <stdlib.h>

enum { DEVICE_ROUNDS = 3 };

static int count_keys(const key_results *found, bool must_be_prompt)
{
    int count = 0;
    for (const reaction *each = found->list; each < found->list + found->count; each++)
        count += each->role == INPUT_IS_KEY && (each->is_prompt || !must_be_prompt);
    return count;
}

/* A key may wake a device that nothing called before, such as the on-screen display. */
static void find_keys_and_devices(rig *on, key_results *found)
{
    for (int round = 1;; round++) {
        recipe plan = on->bench.board;
        find_keys(on, found);
        if (round == DEVICE_ROUNDS || !workshop_is_open(on->bench.shop) ||
            !recipe_adopt(&plan, &on->bench.traffic) || !rig_change_board(on, &plan))
            break;
    }
}

static pin_set pins_that_may_rest_low(const rig *on, const key_results *found)
{
    bool has_keys = count_keys(found, false);
    pin_set pins = has_keys ? 0 : free_inputs(on) | on->bench.analog_inputs;
    for (const reaction *each = found->list; each < found->list + found->count; each++) {
        bool is_lowest = each == found->list || each[-1].pin != each->pin;
        if (is_lowest && pins_have(found->analog, each->pin) && each->role == INPUT_IS_KEY &&
            !each->is_prompt)
            pins |= pin_bit(each->pin);
        if (each->role == INPUT_STOPS_PICTURE || each->role == INPUT_IS_POWER_KEY)
            pins &= ~pin_bit(each->pin);
    }
    for (int pin = 0; pin < CHIP_MAX_PINS; pin++)
        if (on->bench.board.rest_mv[pin] != SUPPLY_MV || on->bench.board.press.pin == pin)
            pins &= ~pin_bit(pin);
    return pins;
}

/* The change is made to the running monitor, since pins that are low at reset may be straps. */
static void try_while_lit(rig *on, const recipe *plan, key_results *found)
{
    bench *b = &on->bench;
    recipe old = b->board;
    checkpoint lit = on->lit;
    bench_restore(b, &lit);
    b->board = *plan;
    for (int pin = 0; pin < CHIP_MAX_PINS; pin++)
        if (plan->rest_mv[pin] != old.rest_mv[pin])
            bench_release(b, pin);
    if (b->machine)
        recipe_set_readings(plan, b->machine, NULL);
    bench_run(b, 2 * PRESS_TIME);
    on->lit.snapshot = (text_buffer){0};
    bench_save(b, &on->lit);
    find_keys(on, found);
    text_buffer_free(&on->lit.snapshot);
    on->lit = lit;
    b->board = old;
}

static bool try_resting_low(rig *on, const key_results *found, key_results *other)
{
    pin_set pins = pins_that_may_rest_low(on, found);
    recipe plan = on->bench.board;
    if (!pins)
        return false;
    for (int pin = 0; pin < CHIP_MAX_PINS; pin++)
        plan.rest_mv[pin] = pins_have(pins, pin) ? 0 : plan.rest_mv[pin];
    try_while_lit(on, &plan, other);
    int prompt = count_keys(other, true);
    if (prompt <= count_keys(found, true) || (prompt < 2 && count_keys(found, false)))
        return false;
    plan = on->bench.board;
    for (const reaction *each = other->list; each < other->list + other->count; each++)
        if (is_key(each) && pins_have(pins, each->pin))
            plan.rest_mv[each->pin] = 0;
    return rig_change_board(on, &plan);
}

static bool try_readings(rig *on, key_results *other)
{
    const bench *b = &on->bench;
    uint64_t met = b->analog_inputs ? b->readings_met : 0;
    for (int i = 0; met >> i; i++) {
        recipe plan = b->board;
        if (!(met >> i & 1) || plan.choices[i])
            continue;
        while (b->machine && ++plan.choices[i] < b->machine->chip.readings[i].info.choice_count) {
            try_while_lit(on, &plan, other);
            if (count_keys(other, false))
                return rig_change_board(on, &plan);
        }
    }
    return false;
}

void search_keys(rig *on, key_results *found)
{
    workshop *shop = on->bench.shop;
    find_keys_and_devices(on, found);
    key_results *other = malloc(sizeof *other);
    if (!other) {
        workshop_fail(shop, "out of memory");
        return;
    }
    /* These are long shots, so they get only part of what is left. */
    sim_time allowance = shop->allowance;
    shop->allowance -= allowance > shop->spent ? (allowance - shop->spent) / 2 : 0;
    bool has_changed =
        try_resting_low(on, found, other) || (!count_keys(found, false) && try_readings(on, other));
    shop->allowance = allowance;
    if (has_changed)
        find_keys_and_devices(on, found);
    free(other);
}
