#include "explore/moves.h"

#include "explore/parallel.h"
#include "machine/parts.h"

#include <stdlib.h>
#include <string.h>

#define RETRY_TIME SECOND /* Firmware may look at a pin only once in each attempt to start. */
#define LONG_WAIT (10 * SECOND)

enum { VOLTAGE_STEP_MV = 310, MAX_VALUES = 56 };

pin_set free_inputs(const rig *on)
{
    const bench *b = &on->bench;
    pin_set pins = b->roles.ports & ~b->analog_inputs & ~b->board.tied_low;
    pins &= ~recipe_bus_pins(&b->board) & ~on->result.moving_pins & ~on->result.blanking_pins;
    for (int pin = 0; pin < CHIP_MAX_PINS; pin++)
        if (on->lit.signals[pin] != 1 || on->lost.signals[pin].changes)
            pins &= ~pin_bit(pin);
    for (int i = 0; i < b->traffic.count; i++)
        pins &= ~pin_bit(b->traffic.callees[i].scl) & ~pin_bit(b->traffic.callees[i].sda);
    /* Pulling a DDC line wakes the DDC code, which is not what an input is meant to find. */
    const chip_family *family = b->board.variant->family;
    return pins & ~pin_bit(family->buses[0].scl) & ~pin_bit(family->buses[0].sda);
}

uint64_t signature_of(const code_set *code, const code_set *known)
{
    uint64_t hash = 0;
    for (int i = 0; i < CODE_WORDS; i++) {
        hash = (hash ^ (code->words[i] & ~known->words[i])) * UINT64_C(0x9E3779B97F4A7C15);
        hash ^= hash >> 32;
    }
    return hash;
}

static void insert(move_list *found, const move *fresh)
{
    for (int i = 0; i < found->count; i++)
        if (found->moves[i].signature == fresh->signature)
            return;
    int index = found->count < MAX_MOVES ? found->count++ : MAX_MOVES;
    for (; index && fresh->gain > found->moves[index - 1].gain; index--)
        if (index < MAX_MOVES)
            found->moves[index] = found->moves[index - 1];
    if (index < MAX_MOVES)
        found->moves[index] = *fresh;
}

void merge_moves(move_list *found, const move_list *more)
{
    for (int i = 0; i < more->count; i++)
        insert(found, &more->moves[i]);
}

void offer_move(const rig *on, const bench *tried, const recipe *plan, move_list *found)
{
    const code_set *code = &tried->seen.code;
    move fresh = {*plan, code_count(code, &on->result.code), signature_of(code, &on->result.code)};
    if (fresh.gain && !tried->seen.has_crashed)
        insert(found, &fresh);
}

/*
 * With a picture of sorts, an input is worth more only if it frees a pin that then follows the
 * sync. A relay or a lamp can pass for the mute while the real one waits for a lock signal.
 */
static bool frees_a_pin(rig *on, int held)
{
    bench *b = &on->bench;
    const signal_history *signals = b->seen.signals;
    if (signals[on->result.mute].value != on->result.unmuted)
        return false;
    pin_set freed = 0;
    for (int pin = 0; pin < CHIP_MAX_PINS; pin++)
        if (signals[pin].value != signals[pin].before && signals[pin].changes == 1 && pin != held)
            freed |= pin_bit(pin);
    freed &= ~on->result.moving_pins & ~on->result.blanking_pins;
    if (!freed)
        return false;
    bench_video(b, "none");
    bench_run(b, on->result.mute_delay + REACTION_TIME / 4);
    for (int pin = 0; pin < CHIP_MAX_PINS; pin++)
        if (pins_have(freed, pin) && signals[pin].changes > 1)
            return true;
    return false;
}

static bool has_picture(const rig *on)
{
    return on->result.score >= SCORE_BLANKING_REGISTER;
}

/* Holds the pins in the trial, and returns the board on which they are so for good. */
static recipe hold_pins(bench *b, pin_set pins, int millivolts)
{
    recipe plan = b->board;
    for (int pin = 0; pins >> pin; pin++) {
        if (!pins_have(pins, pin))
            continue;
        bench_hold(b, pin, millivolts);
        if (pins_have(b->analog_inputs, pin))
            plan.rest_mv[pin] = (int16_t)millivolts;
        else
            plan.tied_low |= pin_bit(pin);
        if (plan.press.pin == pin)
            plan.press.pin = NO_PIN_INDEX;
    }
    return plan;
}

static void try_holding(rig *on, int pin, int millivolts, move_list *found)
{
    bench *b = &on->bench;
    bool may_retry = !has_picture(on) && !pins_have(b->analog_inputs, pin);
    bench_restore(b, &on->lit);
    recipe plan = hold_pins(b, pin_bit(pin), millivolts);
    bench_run(b, REACTION_TIME);
    if (may_retry && !code_count(&b->seen.code, &on->result.code))
        bench_run(b, RETRY_TIME);
    if (code_count(&b->seen.code, &on->result.code) && (!has_picture(on) || frees_a_pin(on, pin)))
        offer_move(on, b, &plan, found);
}

/* A power key may act when it is let go. */
static void try_pressing(rig *on, int pin, int millivolts, move_list *found)
{
    bench *b = &on->bench;
    recipe plan = b->board;
    plan.press = (power_press){pin, millivolts, on->result.last_step + REACTION_TIME};
    bench_restore(b, &on->lit);
    bench_hold(b, pin, millivolts);
    bench_run(b, PRESS_TIME);
    if (!code_count(&b->seen.code, &on->result.code))
        return;
    bench_release(b, pin);
    bench_run(b, REACTION_TIME / 2);
    move fresh = {plan, code_count(&b->seen.code, &on->result.code),
                  ~signature_of(&b->seen.code, &on->result.code)};
    insert(found, &fresh);
}

/* The patience must outlast the longest pause between two steps. */
static void try_waiting(rig *on, move_list *found)
{
    enum { SLICES = 40 };
    bench *b = &on->bench;
    recipe plan = b->board;
    bench_restore(b, &on->lit);
    sim_time last_step = on->result.last_step;
    /* The start may have gone on while the assessment was already changing the sync. */
    code_set started = on->boot.code;
    code_merge(&started, &on->steady.code);
    for (int i = 0, known = 0; i < SLICES && bench_run(b, LONG_WAIT / SLICES); i++) {
        int count = code_count(&b->seen.code, &started);
        if (count == known)
            continue;
        if (bench_now(b) - last_step + SECOND > plan.patience)
            plan.patience = bench_now(b) - last_step + SECOND;
        last_step = bench_now(b);
        known = count;
    }
    move fresh = {plan, code_count(&b->seen.code, &started), signature_of(&b->seen.code, &started)};
    if (plan.patience > b->board.patience && !b->seen.has_crashed &&
        (!has_picture(on) || frees_a_pin(on, NO_PIN_INDEX)))
        insert(found, &fresh);
}

static void try_modes(rig *on, move_list *found)
{
    bench *b = &on->bench;
    recipe plan = b->board;
    for (plan.mode = 0; first_mode(plan.mode); plan.mode++) {
        if (plan.mode == b->board.mode)
            continue;
        bench_restore(b, &on->lit);
        bench_video(b, first_mode(plan.mode)->name);
        bench_run(b, 2 * REACTION_TIME);
        offer_move(on, b, &plan, found);
    }
}

/* Trials of pins, side by side. Each pin has a list of its own. */
typedef struct pin_trials {
    int pins[CHIP_MAX_PINS + 1];
    move_list lists[CHIP_MAX_PINS + 1];
} pin_trials;

/* The first trial, with NO_PIN_INDEX, is for what concerns no pin. */
static void try_each_pin(rig *on, trial_callback *trial, move_list *found)
{
    pin_trials *self = calloc(1, sizeof *self);
    if (!self) {
        workshop_fail(on->bench.shop, "out of memory");
        return;
    }
    pin_set inputs = free_inputs(on) | on->bench.analog_inputs;
    int count = 0;
    self->pins[count++] = NO_PIN_INDEX;
    for (int pin = 0; pin < CHIP_MAX_PINS; pin++)
        if (pins_have(inputs, pin))
            self->pins[count++] = pin;
    rig_run_trials(on, count, trial, self);
    for (int i = 1; i <= count; i++)
        merge_moves(found, &self->lists[i % count]);
    free(self);
}

static void try_input(void *owner, rig *on, int index)
{
    pin_trials *self = owner;
    const bench *b = &on->bench;
    move_list *found = &self->lists[index];
    int pin = self->pins[index];
    if (pin == NO_PIN_INDEX) {
        try_waiting(on, found);
        if (!has_picture(on))
            try_modes(on, found);
        return;
    }
    bool may_press = !has_picture(on) && b->board.press.pin == NO_PIN_INDEX;
    int step = has_picture(on) ? 5 * VOLTAGE_STEP_MV : VOLTAGE_STEP_MV;
    for (int mv = 0; mv < (pins_have(b->analog_inputs, pin) ? SUPPLY_MV : 1); mv += step) {
        try_holding(on, pin, mv, found);
        if (may_press && code_count(&b->seen.code, &on->result.code))
            try_pressing(on, pin, mv, found);
    }
}

void find_input_moves(rig *on, move_list *found)
{
    try_each_pin(on, try_input, found);
}

/* ---- What devices answer ---- */

typedef struct value_list {
    uint8_t values[MAX_VALUES];
    int count;
} value_list;

static void add_value(value_list *list, unsigned value)
{
    if (list->count < MAX_VALUES && !memchr(list->values, (uint8_t)value, (size_t)list->count))
        list->values[list->count++] = (uint8_t)value;
}

/* A status may be read in a handler and tested much later, but then as `AND #mask`, `CMP #wanted`.
 */
static void add_masked_tests(value_list *list, const uint8_t *rom, const code_set *code)
{
    for (unsigned address = CODE_BASE; address < CODE_END - 2; address++) {
        if (!code_has(code, address))
            continue;
        instruction mask = instruction_in(rom, (uint16_t)address);
        instruction test = instruction_in(rom, (uint16_t)(address + mask.size));
        if (mask.op.mnemonic != MNEMONIC_and || mask.op.mode != IMMEDIATE)
            continue;
        if (test.op.mode == IMMEDIATE &&
            (test.op.mnemonic == MNEMONIC_cmp || test.op.mnemonic == MNEMONIC_eor))
            add_value(list, test.operand);
    }
}

/* After each single bit come the constants that the firmware tests just after a read. */
static value_list values_to_try(const rig *on, const bench *tried, unsigned present)
{
    value_list list = {0};
    const uint8_t *rom = tried->machine->chip.cpu.bytes;
    add_value(&list, 0x00);
    add_value(&list, 0xFF);
    for (int bit = 0; bit < 8; bit++)
        add_value(&list, present ^ 1U << bit);
    add_masked_tests(&list, rom, &on->result.code);
    for (unsigned address = CODE_BASE; address < CODE_END - 1; address++) {
        const opcode_info *op = &opcode_table[rom[address]];
        if (code_has(&tried->seen.code, address) && op->mode == IMMEDIATE &&
            (op->kind == OPCODE_COMPARE || op->kind == OPCODE_LOGIC)) {
            add_value(&list, rom[address + 1]);
            add_value(&list, present ^ rom[address + 1]);
        }
    }
    /* Without a picture, any constant that is compared is worth a trial. */
    for (unsigned address = CODE_BASE; address < CODE_END - 1 && !has_picture(on); address++) {
        const opcode_info *op = &opcode_table[rom[address]];
        if (code_has(&on->result.code, address) && op->mode == IMMEDIATE &&
            op->kind == OPCODE_COMPARE)
            add_value(&list, rom[address + 1]);
    }
    return list;
}

static void set_answer(device_plan *device, const read_site *site, uint8_t value)
{
    if (site->subaddress == NO_REGISTER) {
        device->status = value;
        return;
    }
    int index = 0;
    while (index < device->preset_count && device->presets[index].subaddress != site->subaddress)
        index++;
    device->preset_count += index == device->preset_count;
    device->presets[index].subaddress = (uint16_t)site->subaddress;
    device->presets[index].value = value;
}

/* Runs a spare bench to just before the first read, and tries each answer from there. */
static void try_answers(const rig *on, bench *spare, int index, const read_site *site,
                        move_list *found)
{
    recipe plan = on->bench.board;
    device_plan *device = &plan.devices[index];
    bool has_register = site->subaddress != NO_REGISTER && device->model == MODEL_REGISTERS &&
                        device->status == NO_STATUS;
    read_site where = {.subaddress = has_register ? site->subaddress : NO_REGISTER};
    checkpoint before = {0};
    device->model = MODEL_REGISTERS;
    set_answer(device, &where, site->value);
    bench_build(spare, &plan);
    bench_video(spare, first_mode(plan.mode)->name);
    bench_run(spare, site->first - 10 * MICROSECOND);
    bench_save(spare, &before);
    bench_observe(spare);
    bench_run(spare, 3 * MILLISECOND);
    value_list list = spare->machine ? values_to_try(on, spare, site->value) : (value_list){0};
    for (int i = 0; i < list.count; i++) {
        bench_restore(spare, &before);
        if (!workshop_is_open(spare->shop))
            break;
        part *target = bench_part(spare, index);
        if (has_register)
            target->info.memory[(size_t)where.subaddress % target->info.memory_size] =
                list.values[i];
        else
            registers_set_status(target, list.values[i]);
        set_answer(device, &where, list.values[i]);
        bench_run(spare, REACTION_TIME);
        offer_move(on, spare, &plan, found);
    }
    text_buffer_free(&before.snapshot);
}

static void try_start(const rig *on, bench *spare, const recipe *plan, move_list *found)
{
    bench_build(spare, plan);
    bench_video(spare, first_mode(plan->mode)->name);
    bench_run(spare, on->result.last_step + REACTION_TIME);
    offer_move(on, spare, plan, found);
}

void find_status_moves(const rig *on, bench *spare, move_list *found)
{
    const recipe *plan = &on->bench.board;
    const traffic *seen = &on->bench.traffic;
    for (const callee *each = seen->callees; each < seen->callees + seen->count; each++) {
        const device_plan *device = recipe_device_at(plan, each);
        if (!device || device->model == MODEL_EEPROM || device->is_left_off || !each->reads)
            continue;
        int index = (int)(device - plan->devices);
        if (device->model == MODEL_TDA9112 && !device->takes_connector_sync && !has_picture(on)) {
            recipe other = *plan;
            other.devices[index].takes_connector_sync = true;
            try_start(on, spare, &other, found);
        }
        bool is_one_byte = device->model != MODEL_REGISTERS || device->status != NO_STATUS;
        for (int i = 0; i < (is_one_byte ? 1 : each->site_count); i++)
            try_answers(on, spare, index, &each->sites[i], found);
    }
}

/* ---- What the firmware looks at only as it starts ---- */

static void try_holding_from_start(rig *on, pin_set pins, int millivolts, move_list *found)
{
    bench *b = &on->bench;
    bench_restore(b, &on->start);
    recipe plan = hold_pins(b, pins, millivolts);
    bench_video(b, first_mode(plan.mode)->name);
    bench_run(b, on->result.last_step + REACTION_TIME);
    offer_move(on, b, &plan, found);
}

static void try_strap(void *owner, rig *on, int index)
{
    pin_trials *self = owner;
    int pin = self->pins[index];
    if (pin == NO_PIN_INDEX)
        return;
    int end = pins_have(on->bench.analog_inputs, pin) ? SUPPLY_MV : 1;
    for (int mv = 0; mv < end; mv += 2 * VOLTAGE_STEP_MV)
        try_holding_from_start(on, pin_bit(pin), mv, &self->lists[index]);
}

void find_start_moves(rig *on, bench *spare, move_list *found)
{
    const bench *b = &on->bench;
    for (size_t i = 0; b->machine && i < b->board.variant->family->reading_count; i++) {
        const crtmcu_reading *doubt = &b->machine->chip.readings[i].info;
        recipe plan = b->board;
        for (size_t choice = 0; b->readings_met >> i & 1 && choice < doubt->choice_count;
             choice++) {
            plan.choices[i] = (uint8_t)choice;
            if (choice != doubt->chosen)
                try_start(on, spare, &plan, found);
        }
    }
    /* What answers at some addresses is taken for the factory's jig, or for another model's part.
     */
    for (int i = 0; i < b->board.device_count; i++) {
        recipe plan = b->board;
        plan.devices[i].is_left_off = true;
        if (!b->board.devices[i].is_left_off && b->board.devices[i].model == MODEL_REGISTERS)
            try_start(on, spare, &plan, found);
    }
    try_each_pin(on, try_strap, found);
}

static void try_pairs(rig *on, pin_set inputs, bool within_port, move_list *found)
{
    bench *b = &on->bench;
    const pin_row *rows = b->board.variant->family->pins;
    for (int first = 0; inputs >> first && !on->result.has_crashed; first++) {
        for (int second = first + 1; pins_have(inputs, first) && inputs >> second; second++) {
            if (!pins_have(inputs, second) ||
                (strncmp(rows[first].name, rows[second].name, 2) == 0) != within_port)
                continue;
            bench_restore(b, &on->lit);
            recipe plan = hold_pins(b, pin_bit(first) | pin_bit(second), 0);
            bench_run(b, REACTION_TIME / 2);
            offer_move(on, b, &plan, found);
        }
    }
}

/*
 * Pins that are tested together give no gain one at a time. All at once may include one that stops
 * the firmware, so pairs are tried too, on the running machine: first within each port.
 */
void find_joint_moves(rig *on, move_list *found)
{
    pin_set inputs = free_inputs(on);
    try_pairs(on, inputs, true, found);
    if (!found->count)
        try_pairs(on, inputs, false, found);
    try_holding_from_start(on, inputs, 0, found);
}
