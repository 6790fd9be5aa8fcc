#include "explore/assess.h"

#include <stdio.h>

enum { MAX_ROUNDS = 2 * MAX_DEVICES, ABSURD_MODES = 3, MIN_OWN_INSTRUCTIONS = 4 };

#define STEP (20 * MILLISECOND)
#define STEADY_TIME (700 * MILLISECOND)
#define NEW_MODE_TIME (1200 * MILLISECOND) /* to switch relays, or to store its settings */
#define LONGEST_BOOT (20 * SECOND)

/* A shorter pulse is no blanking, but a strobe or the like. */
#define SHORTEST_BLANKING (15 * MILLISECOND)

const trial_mode *first_mode(int index)
{
    static const trial_mode modes[] = {
        {"640x480@60", 31469, 60},   {"1024x768@60", 48363, 60}, {"1280x1024@60", 63981, 60},
        {"1280x1024@75", 79976, 75}, {"800x600@60", 37879, 60},  {"15.734kHz@60", 15734, 60},
    };
    return (size_t)index < sizeof modes / sizeof modes[0] ? &modes[index] : NULL;
}

mode_name mode_of_rates(int h_hz, int v_millihertz)
{
    mode_name name;
    snprintf(name.text, sizeof name.text, "%.12skHz@%.12s", decimal_of(h_hz, 3).text,
             decimal_of(v_millihertz, 2).text);
    return name;
}

static bool needs_other_devices(const bench *on)
{
    recipe copy = on->board;
    return recipe_adopt(&copy, &on->traffic);
}

/* Filling a blank EEPROM runs the same few instructions for seconds, but keeps reaching further. */
static uint32_t memory_reached(const traffic *seen)
{
    uint32_t sum = 0;
    for (int i = 0; i < seen->count; i++)
        sum += seen->callees[i].extents[callee_pointer_bytes(&seen->callees[i]) - 1].size;
    return sum;
}

static void boot(rig *self)
{
    bench *on = &self->bench;
    const power_press *press = &on->board.press;
    sim_time last_step = press->pin == NO_PIN_INDEX ? 0 : press->time;
    uint32_t reached = 0;
    bench_video(on, first_mode(on->board.mode)->name);
    while (bench_run(on, 5 * STEP) && !needs_other_devices(on) && bench_now(on) < LONGEST_BOOT) {
        if (memory_reached(&on->traffic) != reached)
            last_step = bench_now(on);
        reached = memory_reached(&on->traffic);
        last_step = on->seen.last_new_code > last_step ? on->seen.last_new_code : last_step;
        if (bench_now(on) - last_step >= on->board.patience - STEADY_TIME &&
            bench_now(on) >= on->board.shortest_boot)
            break;
    }
    self->result.last_step = last_step;
}

static void keep(rig *self, observation *into)
{
    *into = self->bench.seen;
    code_merge(&self->result.code, &into->code);
}

static bool follows_sync(const rig *self, int signal)
{
    uint8_t lit = self->steady.signals[signal].value;
    if (signal < CHIP_MAX_PINS &&
        (lit == PIN_HAS_OTHER_USE || pins_have(recipe_bus_pins(&self->bench.board), signal)))
        return false;
    return !self->steady.signals[signal].changes &&
           signal_time_away(&self->lost, signal) >= SHORTEST_BLANKING &&
           self->back.signals[signal].value == lit;
}

static bool blanks(const rig *self, int signal)
{
    return follows_sync(self, signal) &&
           signal_time_away(&self->changed, signal) >= SHORTEST_BLANKING &&
           self->changed.signals[signal].value == self->steady.signals[signal].value;
}

static int score_signals(rig *self)
{
    int pins = 0;
    int registers = 0;
    int followers = 0;
    for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
        bool is_pin = signal < CHIP_MAX_PINS;
        pins += is_pin && blanks(self, signal);
        registers += !is_pin && blanks(self, signal);
        followers += is_pin && follows_sync(self, signal);
        if (is_pin && blanks(self, signal))
            self->result.blanking_pins |= pin_bit(signal);
    }
    return pins * SCORE_BLANKING_PIN + (registers < 9 ? registers : 9) * SCORE_BLANKING_REGISTER +
           (followers < 9 ? followers : 9) * SCORE_FOLLOWING_PIN;
}

static bool could_be_mute(const rig *self, int signal)
{
    int score = self->result.score;
    if (score >= SCORE_BLANKING_PIN)
        return signal < CHIP_MAX_PINS && blanks(self, signal);
    return score >= SCORE_BLANKING_REGISTER ? blanks(self, signal)
                                            : signal < CHIP_MAX_PINS && follows_sync(self, signal);
}

/*
 * The mute comes back last, or with a lamp at about the same time. Of those it is the first to
 * leave, since all else waits for the tube to be dark, and it does not blink.
 */
static int choose_mute(const rig *self)
{
    sim_time latest = 0;
    for (int signal = 0; signal < SIGNAL_COUNT; signal++)
        if (could_be_mute(self, signal) && self->back.signals[signal].last_change > latest)
            latest = self->back.signals[signal].last_change;
    int best = NO_SIGNAL;
    sim_time best_rank = NEVER;
    for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
        const signal_history *lost = &self->lost.signals[signal];
        if (!could_be_mute(self, signal))
            continue;
        sim_time rank = lost->first_change + (lost->changes > 2 ? 2 * DARK_TIME : 0) +
                        (self->back.signals[signal].last_change < latest - STEP ? DARK_TIME : 0);
        if (rank < best_rank) {
            best = signal;
            best_rank = rank;
        }
    }
    return best;
}

static sim_time picture_timeout(const assessment *result)
{
    return result->slowest_lock + result->slowest_lock / 4 + 6 * STEP;
}

/*
 * Takes what absurd modes run out of `own`. A monitor may accept one of them after all, so a mode
 * that would leave nothing is passed over, once.
 */
static void try_absurd_modes(rig *self, code_set *own)
{
    bench *on = &self->bench;
    assessment *result = &self->result;
    const trial_mode *usual = first_mode(on->board.mode);
    const mode_name modes[ABSURD_MODES] = {mode_of_rates(usual->h_hz, 200000),
                                           mode_of_rates(18000, 60000),
                                           mode_of_rates(122000, 60000)};
    int accepted = 0;
    int unmuted = 0;
    for (int i = 0; i < ABSURD_MODES; i++) {
        bench_restore(on, &self->dark);
        bench_video(on, modes[i].text);
        bench_run(on, picture_timeout(result));
        code_merge(&result->code, &on->seen.code);
        bool looks_lit = on->seen.signals[result->mute].value == result->unmuted;
        if (looks_lit && code_count(own, &on->seen.code) < MIN_OWN_INSTRUCTIONS * 4) {
            accepted++;
            continue;
        }
        unmuted += looks_lit;
        code_remove(own, &on->seen.code);
    }
    result->mute_tells_range = !unmuted && self->dark.signals[result->mute] != result->unmuted;
    if (accepted == ABSURD_MODES)
        *own = (code_set){0};
}

/* Runs the return of the sync again, for the instruction that is nearest to the end of the mute. */
static uint16_t choose_marker(rig *self, const code_set *own)
{
    bench *on = &self->bench;
    bench_restore(on, &self->dark);
    bench_video(on, first_mode(on->board.mode)->name);
    bench_run(on, self->result.lock_time + STEP);
    uint16_t best = 0;
    sim_time best_distance = NEVER;
    for (unsigned address = CODE_BASE; address < CODE_END; address++) {
        if (!code_has(own, address) || !code_has(&on->seen.code, address))
            continue;
        sim_time distance = self->result.lock_time - bench_first_run(on, address);
        distance = distance < 0 ? -distance : distance;
        if (distance < best_distance) {
            best = (uint16_t)address;
            best_distance = distance;
        }
    }
    return best;
}

static void find_picture(rig *self)
{
    assessment *result = &self->result;
    result->score = score_signals(self);
    if (!result->score)
        return;
    int mute = result->mute = choose_mute(self);
    result->unmuted = self->steady.signals[mute].value;
    for (int pin = 0; pin < CHIP_MAX_PINS; pin++)
        result->mute_has_rival |=
            pin != mute && could_be_mute(self, pin) &&
            self->back.signals[pin].last_change > self->back.signals[mute].last_change - STEP;
    result->lock_time = self->back.signals[mute].last_change;
    result->slowest_lock = result->lock_time + NEW_MODE_TIME;
    result->mute_delay = self->lost.signals[mute].first_change;
    result->picture_time = self->boot.signals[mute].last_change;
    code_set own = self->back.code;
    if (result->score >= SCORE_BLANKING_REGISTER)
        code_intersect(&own, &self->changed.code);
    code_remove(&own, &self->lost.code);
    try_absurd_modes(self, &own);
    result->marker = choose_marker(self, &own);
    if (!result->marker && !result->mute_tells_range)
        result->score = 0;
}

/* Gives time for the signals to come back, which can take as long as a start does. */
static void await_return(rig *self, const char *mode)
{
    bench *on = &self->bench;
    bench_video(on, mode);
    bench_settle(on, on->board.patience - STEADY_TIME - 5 * STEP);
}

static bool is_back(const rig *self)
{
    for (int signal = 0; signal < SIGNAL_COUNT; signal++)
        if (blanks(self, signal))
            return true;
    return false;
}

/*
 * A start that is still under way, such as a supply that is tried again, moves its pins at the same
 * times whatever the sync does. So that stretch is run once more, with steady sync.
 */
static void rule_out_timed_changes(rig *self)
{
    bench *on = &self->bench;
    sim_time latest = -1;
    for (int signal = 0; signal < SIGNAL_COUNT; signal++)
        if (follows_sync(self, signal) && self->lost.signals[signal].first_change > latest)
            latest = self->lost.signals[signal].first_change;
    if (latest < 0)
        return;
    bench_restore(on, &self->lit);
    bench_run(on, latest + STEP);
    for (int signal = 0; signal < SIGNAL_COUNT; signal++)
        self->steady.signals[signal].changes += on->seen.signals[signal].changes;
}

static void change_sync(rig *self)
{
    bench *on = &self->bench;
    const trial_mode *usual = first_mode(on->board.mode);
    bench_observe(on);
    self->dark_began = bench_now(on);
    bench_video(on, "none");
    bench_run(on, DARK_TIME);
    keep(self, &self->lost);
    bench_save(on, &self->dark);
    if (!code_count(&self->lost.code, &self->steady.code))
        return;
    bench_observe(on);
    await_return(self, usual->name);
    keep(self, &self->back);
    bench_restore(on, &self->lit);
    await_return(self, mode_of_rates(usual->h_hz * 9 / 8, usual->v_hz * 1100).text);
    keep(self, &self->changed);
    /* A monitor with a few fixed modes refuses that one, and has to be changed back. */
    if (!is_back(self)) {
        on->seen.last_new_code = on->seen.duration;
        await_return(self, usual->name);
        keep(self, &self->changed);
    }
    rule_out_timed_changes(self);
    find_picture(self);
}

static void assess_once(rig *self)
{
    bench *on = &self->bench;
    assessment *result = &self->result;
    *result = (assessment){.mute = NO_SIGNAL};
    boot(self);
    keep(self, &self->boot);
    if (!on->machine || needs_other_devices(on))
        return;
    bench_observe(on);
    bench_run(on, STEADY_TIME);
    keep(self, &self->steady);
    result->has_crashed = self->boot.has_crashed || self->steady.has_crashed;
    result->pc = on->machine->chip.cpu.pc;
    result->resets = on->machine->reset_count;
    for (int pin = 0; pin < CHIP_MAX_PINS; pin++)
        result->moving_pins |= self->steady.signals[pin].changes ? pin_bit(pin) : 0;
    bench_save(on, &self->lit);
    if (!result->has_crashed)
        change_sync(self);
}

void rig_assess(rig *self, const recipe *plan)
{
    recipe growing = *plan;
    for (int round = 0; round < MAX_ROUNDS; round++) {
        bench_build(&self->bench, &growing);
        bench_save(&self->bench, &self->start);
        assess_once(self);
        if (!workshop_is_open(self->bench.shop) || !recipe_adopt(&growing, &self->bench.traffic))
            break;
    }
    if (!workshop_is_open(self->bench.shop))
        self->result.score = 0;
}

bool rig_change_board(rig *self, const recipe *plan)
{
    workshop *shop = self->bench.shop;
    recipe old = self->bench.board;
    sim_time allowance = shop->allowance;
    /* This may go beyond the budget, since a board that is half assessed is of no use. */
    shop->allowance = NEVER;
    rig_assess(self, plan);
    bool has_picture = self->result.score;
    if (!has_picture)
        rig_assess(self, &old);
    shop->allowance = allowance;
    return has_picture;
}

void rig_clear(rig *self)
{
    bench_clear(&self->bench);
    text_buffer_free(&self->start.snapshot);
    text_buffer_free(&self->lit.snapshot);
    text_buffer_free(&self->dark.snapshot);
}

bool rig_await_picture(rig *self)
{
    bench *on = &self->bench;
    const assessment *result = &self->result;
    sim_time end = bench_now(on) + picture_timeout(result);
    while (bench_now(on) < end && bench_run(on, STEP))
        if (on->seen.signals[result->mute].value == result->unmuted &&
            (result->mute_tells_range || code_has(&on->seen.code, result->marker)))
            return true;
    return false;
}

bool rig_accepts(rig *self, const char *mode)
{
    bench_restore(&self->bench, &self->dark);
    bench_video(&self->bench, mode);
    return rig_await_picture(self);
}
