/*
 * Keys. Each free port pin is pulled low, and each input of the ADC is taken through its voltages.
 * A press is held against a trial of the same length without one. Many keys act only in a menu, so
 * all are tried again after the one that does the most.
 */
#include "explore/moves.h"
#include "explore/parallel.h"
#include "explore/results.h"
#include "explore/wording.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LADDER_STEPS = 32, MAX_PROBES = CHIP_MAX_PINS + 4 * LADDER_STEPS, MAX_LADDER_KEYS = 12 };
enum { AT_REST, OPENED, ROUNDS };

#define STORING_TIME (11 * SECOND)

typedef struct outcome {
    code_set own_code;
    int gain;
    uint64_t signature; /* of its code and its lasting effects */
    bool lasts;
    bool stops_picture;
    reaction found;
} outcome;

typedef struct probe {
    int pin;
    int millivolts;
    outcome rounds[ROUNDS];
} probe;

typedef struct key_trials {
    rig *rig;
    const key_results *found;
    probe probes[MAX_PROBES];
    int count;
    observation baseline;
    char baseline_text[EFFECT_SIZE];
    const probe *opener; /* may be NULL */
    checkpoint opened;
    int round;
} key_trials;

/* `key` may be NULL, for a trial of the same length without a press. */
static void press(bench *b, const probe *key)
{
    if (key)
        bench_hold(b, key->pin, key->millivolts);
    bench_run(b, PRESS_TIME);
    if (key)
        bench_release(b, key->pin);
    bench_run(b, KEY_REST_TIME);
}

static bool is_telling(const key_trials *self, int signal, int pin)
{
    const bench *b = &self->rig->bench;
    pin_set ignored = recipe_bus_pins(&b->board) | self->rig->result.moving_pins | pin_bit(pin);
    return !(signal < CHIP_MAX_PINS && pins_have(ignored, signal));
}

static bool differs(const key_trials *self, const bench *b, int signal, int pin)
{
    return is_telling(self, signal, pin) &&
           b->seen.signals[signal].value != self->baseline.signals[signal].value;
}

static void describe_writes(const key_trials *self, const bench *b, int index, text_buffer *out)
{
    int first = FIRST_DEVICE_SIGNAL + 256 * index;
    int count = 0;
    int last = 0;
    for (int signal = first; signal < first + 256; signal++) {
        count += differs(self, b, signal, 0);
        last = differs(self, b, signal, 0) ? signal : last;
    }
    if (count == 1 && b->board.devices[index].model != MODEL_MTV021)
        put(out, ", sets %s to $%02X", signal_name(&b->board, last).text,
            b->seen.signals[last].value);
    else if (count)
        put(out, ", writes to %s", device_name(&b->board, index).text);
}

static void describe(const key_trials *self, const bench *b, reaction *found)
{
    text_buffer out = {0};
    char shown[EFFECT_SIZE];
    read_osd(b->machine, shown, sizeof shown);
    bool shows_text = *shown && strcmp(shown, self->baseline_text) != 0;
    if (shows_text && !shown[strspn(shown, "# /")])
        put(&out, ", shows glyphs that are not in ASCII's order");
    else if (shows_text)
        put(&out, ", shows \"%.60s\"", shown);
    for (int signal = 0; signal < FIRST_DEVICE_SIGNAL; signal++) {
        uint8_t value = b->seen.signals[signal].value;
        if (!differs(self, b, signal, found->pin))
            continue;
        if (signal >= FIRST_PWM_SIGNAL)
            put(&out, ", takes %s from %d to %d", signal_name(&b->board, signal).text,
                self->baseline.signals[signal].value, value);
        else
            put(&out, ", sets %s %s", signal_name(&b->board, signal).text, level_name(value));
        if (found->signal == NO_SIGNAL && (signal >= FIRST_PWM_SIGNAL || value <= 1)) {
            found->signal = signal;
            found->value = value;
        }
    }
    for (int i = 0; i < b->board.device_count; i++)
        if (!shows_text || b->board.devices[i].model != MODEL_MTV021)
            describe_writes(self, b, i, &out);
    snprintf(found->effect, sizeof found->effect, "%s", out.size ? out.chars + 2 : "");
    text_buffer_free(&out);
}

static uint16_t first_own_instruction(const bench *b, const code_set *own)
{
    uint16_t first = 0;
    for (unsigned address = CODE_BASE; address < CODE_END; address++)
        if (code_has(own, address) &&
            (!first || bench_first_run(b, address) < bench_first_run(b, first)))
            first = (uint16_t)address;
    return first;
}

static const checkpoint *start_of_round(const key_trials *self)
{
    return self->round == AT_REST ? &self->rig->lit : &self->opened;
}

static void try_probe(void *owner, rig *on, int index)
{
    key_trials *self = owner;
    bench *b = &on->bench;
    const assessment *picture = &on->result;
    probe *key = &self->probes[index];
    outcome *result = &key->rounds[self->round];
    /* What the firmware does not even look at is not tried again. */
    if (self->round != AT_REST && !pins_have(b->analog_inputs, key->pin) &&
        !key->rounds[AT_REST].gain)
        return;
    bench_restore(b, start_of_round(self));
    press(b, key);
    *result = (outcome){.found = {.pin = key->pin, .signal = NO_SIGNAL}};
    result->own_code = b->seen.code;
    code_remove(&result->own_code, &self->baseline.code);
    result->gain = code_count(&result->own_code, NULL);
    result->signature = signature_of(&b->seen.code, &self->baseline.code);
    for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
        if (!differs(self, b, signal, key->pin))
            continue;
        result->lasts = true;
        result->found.is_prompt |=
            b->seen.signals[signal].changes && b->seen.signals[signal].first_change < PRESS_TIME;
        result->signature =
            result->signature * 31 + (unsigned)signal * 256 + b->seen.signals[signal].value;
    }
    result->stops_picture = b->seen.signals[picture->mute].changes;
    if (!b->machine || !(result->gain || result->lasts))
        return;
    result->found.code = first_own_instruction(b, &result->own_code);
    describe(self, b, &result->found);
}

static void try_all(key_trials *self, int round)
{
    bench *b = &self->rig->bench;
    self->round = round;
    bench_restore(b, start_of_round(self));
    press(b, NULL);
    self->baseline = b->seen;
    read_osd(b->machine, self->baseline_text, sizeof self->baseline_text);
    rig_run_trials(self->rig, self->count, try_probe, self);
}

static void list_probes(key_trials *self)
{
    const bench *b = &self->rig->bench;
    pin_set ports = free_inputs(self->rig);
    for (int pin = 0; pin < CHIP_MAX_PINS; pin++) {
        int steps = pins_have(b->analog_inputs, pin) ? LADDER_STEPS : pins_have(ports, pin);
        for (int i = 0; i < steps && self->count < MAX_PROBES; i++) {
            self->probes[self->count].pin = pin;
            self->probes[self->count++].millivolts =
                steps == 1 ? SUPPLY_MV - b->board.rest_mv[pin]
                           : (2 * i + 1) * SUPPLY_MV / (2 * LADDER_STEPS);
        }
    }
}

static const probe *choose_opener(const key_trials *self)
{
    const probe *best = NULL;
    for (const probe *key = self->probes; key < self->probes + self->count; key++) {
        const outcome *result = &key->rounds[AT_REST];
        if (result->lasts && !result->stops_picture &&
            (!best || result->gain > best->rounds[AT_REST].gain))
            best = key;
    }
    return best;
}

static bool is_alike(const probe *key, const probe *other)
{
    return key->pin == other->pin &&
           key->rounds[AT_REST].signature == other->rounds[AT_REST].signature &&
           key->rounds[OPENED].signature == other->rounds[OPENED].signature;
}

static bool is_idle(const probe *key)
{
    const outcome *rounds = key->rounds;
    return !rounds[AT_REST].gain && !rounds[AT_REST].lasts && !rounds[OPENED].lasts;
}

static bool acts(const probe *key)
{
    return !key->rounds[AT_REST].stops_picture &&
           (key->rounds[AT_REST].lasts || key->rounds[OPENED].lasts);
}

/* One press takes the picture away for good, and the next brings it back. */
static bool switches_power(const key_trials *self, const probe *key)
{
    bench *b = &self->rig->bench;
    const assessment *picture = &self->rig->result;
    const signal_history *mute = &b->seen.signals[picture->mute];
    sim_time time_to_light = picture->picture_time + PRESS_TIME;
    bench_restore(b, &self->rig->lit);
    press(b, key);
    bench_run(b, time_to_light);
    if (mute->value == picture->unmuted)
        return false;
    press(b, key);
    bench_run(b, time_to_light);
    return mute->value == picture->unmuted;
}

/* An alarm does so for as long as it lasts. A key may only blank the picture for a moment. */
static bool keeps_picture_off(const key_trials *self, const probe *key)
{
    bench *b = &self->rig->bench;
    const assessment *picture = &self->rig->result;
    bench_restore(b, &self->rig->lit);
    bench_hold(b, key->pin, key->millivolts);
    bench_run(b, picture->picture_time + 2 * SECOND);
    return b->seen.signals[picture->mute].value != picture->unmuted;
}

/* A key that changes nothing that can be seen still goes through the code that debounces keys. */
static bool shares_code_with_a_key(const key_trials *self, const probe *key)
{
    const outcome *result = &key->rounds[AT_REST];
    for (const probe *other = self->probes; other < self->probes + self->count; other++) {
        bool may_be_key = self->opener
                              ? acts(other)
                              : !is_alike(key, other) && !other->rounds[AT_REST].stops_picture;
        if (may_be_key &&
            code_count(&result->own_code, &other->rounds[AT_REST].own_code) < result->gain)
            return true;
    }
    return false;
}

/* A key that selects a control may show only in what the next key does. */
static bool changes_next_key(const key_trials *self, const probe *key)
{
    bench *b = &self->rig->bench;
    uint8_t without[SIGNAL_COUNT];
    for (int round = 0; self->opener && round < 2; round++) {
        bench_restore(b, &self->rig->lit);
        press(b, round ? key : NULL);
        press(b, self->opener);
        for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
            if (round && is_telling(self, signal, key->pin) &&
                without[signal] != b->seen.signals[signal].value)
                return true;
            without[signal] = b->seen.signals[signal].value;
        }
    }
    return false;
}

static input_role role_of(const key_trials *self, const probe *key)
{
    const outcome *result = &key->rounds[AT_REST];
    if (result->stops_picture && switches_power(self, key))
        return INPUT_IS_POWER_KEY;
    /* An input that the picture needs at some level is a sensor, and any other level an alarm. */
    int rest_mv = self->rig->bench.board.rest_mv[key->pin];
    if (result->stops_picture &&
        ((rest_mv != SUPPLY_MV && rest_mv != 0) || keeps_picture_off(self, key)))
        return INPUT_STOPS_PICTURE;
    if (acts(key))
        return INPUT_IS_KEY;
    if (!result->stops_picture && changes_next_key(self, key))
        return INPUT_SELECTS;
    if (shares_code_with_a_key(self, key))
        return result->stops_picture ? INPUT_IS_KEY : INPUT_MAY_BE_KEY;
    return result->stops_picture ? INPUT_STOPS_PICTURE : INPUT_IS_READ;
}

static void add_reaction(const key_trials *self, const probe *first, const probe *last,
                         key_results *found)
{
    const probe *key = first + (last - first) / 2;
    /* Where any key opens the menu, what it does there says more. */
    const probe *opener = self->opener;
    bool only_opens =
        opener && (opener < first || opener > last) &&
        strcmp(key->rounds[AT_REST].found.effect, opener->rounds[AT_REST].found.effect) == 0;
    bool needs_opener = (!key->rounds[AT_REST].lasts || only_opens) && key->rounds[OPENED].lasts;
    reaction *fresh = &found->list[found->count++];
    *fresh = key->rounds[needs_opener ? OPENED : AT_REST].found;
    fresh->needs_opener = needs_opener;
    fresh->low_mv = first->millivolts;
    fresh->high_mv = last->millivolts;
    fresh->role = role_of(self, key);
    if (fresh->role == INPUT_SELECTS || (fresh->role == INPUT_IS_KEY && !*fresh->effect))
        snprintf(fresh->effect, sizeof fresh->effect, "%s",
                 fresh->role == INPUT_SELECTS ? "changes what the next key does"
                                              : "makes the picture blink");
    fresh->role = fresh->role == INPUT_SELECTS ? INPUT_IS_KEY : fresh->role;
}

/* An input that the picture needs at some level, and that acts only above and below, is an alarm.
 */
static void unlist_if_alarm(const recipe *plan, key_results *found, int first)
{
    for (int i = first; i < found->count && found->count - first <= 2; i++) {
        reaction *each = &found->list[i];
        int rest_mv = plan->rest_mv[each->pin];
        if (rest_mv == 0 || rest_mv == SUPPLY_MV || !is_key(each))
            continue;
        each->role = INPUT_IS_READ;
        found->opener = found->opener == i ? -1 : found->opener;
    }
}

/* An input that acts differently at nearly every voltage measures something, as a beam current. */
static void merge_if_sensor(key_results *found, int first)
{
    if (found->count - first <= MAX_LADDER_KEYS)
        return;
    reaction *merged = &found->list[first];
    merged->role = INPUT_IS_READ;
    merged->high_mv = found->list[found->count - 1].high_mv;
    found->count = first + 1;
    found->opener = found->opener >= first ? -1 : found->opener;
}

static void gather(const key_trials *self, const probe *opener, key_results *found)
{
    const probe *end = self->probes + self->count;
    int first_of_pin = 0;
    for (const probe *first = self->probes, *last; first < end; first = last + 1) {
        for (last = first; last + 1 < end && is_alike(first, last + 1);)
            last++;
        /* Just below the supply, other code may run that means no key all the same. */
        bool is_rest = last->millivolts > SUPPLY_MV * 9 / 10 &&
                       self->rig->bench.board.rest_mv[first->pin] == SUPPLY_MV && !acts(first) &&
                       !first->rounds[AT_REST].stops_picture;
        if (!is_idle(first) && !is_rest && found->count < MAX_KEYS_FOUND) {
            if (opener && opener >= first && opener <= last)
                found->opener = found->count;
            add_reaction(self, first, last, found);
            found->idle_from_mv[first->pin] =
                (int16_t)(last->millivolts + SUPPLY_MV / LADDER_STEPS);
        }
        if (last + 1 == end || last[1].pin != first->pin) {
            unlist_if_alarm(&self->rig->bench.board, found, first_of_pin);
            merge_if_sensor(found, first_of_pin);
            first_of_pin = found->count;
        }
    }
}

/* Settings are stored some seconds after a change, or with the next mode, perhaps in another block.
 */
static void let_it_store(void *owner, rig *on, int index)
{
    const key_trials *self = owner;
    bench *b = &on->bench;
    const trial_mode *usual = first_mode(b->board.mode);
    const reaction *each = &self->found->list[index];
    if (each->role != INPUT_IS_KEY)
        return;
    probe key = {.pin = each->pin, .millivolts = reaction_mv(each)};
    bench_restore(b, &self->opened);
    press(b, &key);
    press(b, &key);
    bench_run(b, index == self->found->opener ? STORING_TIME : 0);
    bench_video(b, mode_of_rates(usual->h_hz * 9 / 8, usual->v_hz * 1100).text);
    bench_run(b, on->result.lock_time + PRESS_TIME);
}

void find_keys(rig *on, key_results *found)
{
    bench *b = &on->bench;
    key_trials *self = calloc(1, sizeof *self);
    *found = (key_results){.opener = -1, .analog = b->analog_inputs};
    if (!self) {
        workshop_fail(b->shop, "out of memory");
        return;
    }
    self->rig = on;
    self->found = found;
    list_probes(self);
    try_all(self, AT_REST);
    const probe *opener = self->opener = choose_opener(self);
    if (opener) {
        bench_restore(b, &on->lit);
        press(b, opener);
        bench_save(b, &self->opened);
        try_all(self, OPENED);
    }
    found->is_known = workshop_is_open(b->shop);
    if (found->is_known)
        gather(self, opener, found);
    if (opener)
        rig_run_trials(on, found->count, let_it_store, self);
    text_buffer_free(&self->opened.snapshot);
    free(self);
}
