#include "disasm/names.h"

#include "chip/register_bits.h"
#include "disasm/behaviour.h"
#include "disasm/walk.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_SUBROUTINES = 2048, MAX_BUSES = 8, SMALL = 40, TINY = 10, CALLER_ROUNDS = 3 };

typedef struct subroutine {
    uint16_t address;
    behaviour does;
    char name[LONGEST_NAME + 1];
} subroutine;

typedef struct naming {
    const code_map *map;
    subroutine all[MAX_SUBROUTINES]; /* by address */
    size_t count;
    i2c_pins buses[MAX_BUSES]; /* that are bit-banged */
    size_t bus_count;
} naming;

static int by_address(const void *key, const void *element)
{
    return *(const uint16_t *)key - ((const subroutine *)element)->address;
}

/* How many of its calls are to subroutines whose names begin so. */
static size_t calls(const naming *self, const behaviour *does, const char *beginning)
{
    size_t count = 0;
    for (size_t i = 0; i < does->callee_count; i++) {
        const subroutine *callee =
            bsearch(&does->callees[i], self->all, self->count, sizeof *callee, by_address);
        count += callee && strncmp(callee->name, beginning, strlen(beginning)) == 0;
    }
    return count;
}

/* Whether the events are on two pins only, and end with `first` and then `second` at the level. */
static bool ends_with(const behaviour *does, int first, int second, bool level)
{
    size_t count = does->event_count;
    if (count < 2 || count > MAX_PIN_EVENTS / 2 || first == second)
        return false;
    for (size_t i = 0; i < count; i++)
        if (does->events[i].pin != first && does->events[i].pin != second)
            return false;
    const pin_event *last = &does->events[count - 1];
    return last[-1].pin == first && last[-1].level == level && last->pin == second &&
           last->level == level;
}

static bool is_start(const behaviour *does, i2c_pins bus)
{
    return ends_with(does, bus.sda, bus.scl, false);
}

static bool is_stop(const behaviour *does, i2c_pins bus)
{
    return ends_with(does, bus.scl, bus.sda, true) && does->event_count > 2 &&
           (!does->events[0].level || !does->events[1].level);
}

/* Two pins are a bus if one subroutine makes a START on them, and another a STOP. */
static void find_buses(naming *self)
{
    for (const subroutine *stop = self->all; stop < self->all + self->count; stop++) {
        size_t count = stop->does.event_count;
        if (count < 2 || count > MAX_PIN_EVENTS || self->bus_count == MAX_BUSES)
            continue;
        i2c_pins bus = {stop->does.events[count - 2].pin, stop->does.events[count - 1].pin};
        bool has_start = false;
        for (size_t i = 0; is_stop(&stop->does, bus) && i < self->count && !has_start; i++)
            has_start = is_start(&self->all[i].does, bus) || self->all[i].does.event_count > 8;
        if (has_start)
            self->buses[self->bus_count++] = bus;
    }
}

static bool pulses(const behaviour *does, int pin)
{
    bool seen[2] = {false, false};
    for (size_t i = 0; i < does->event_count && i < MAX_PIN_EVENTS; i++)
        seen[does->events[i].level] |= does->events[i].pin == pin;
    return seen[false] && seen[true];
}

static bool shifts(const behaviour *does)
{
    return behaviour_has(does, MNEMONIC_asl) || behaviour_has(does, MNEMONIC_rol) ||
           behaviour_has(does, MNEMONIC_lsr) || behaviour_has(does, MNEMONIC_ror);
}

static bool begins_with_start(const behaviour *does, i2c_pins bus)
{
    bool scl_is_high = false;
    for (size_t i = 0; i < does->event_count && i < 4; i++) {
        if (does->events[i].pin == bus.sda && !does->events[i].level)
            return scl_is_high;
        if (does->events[i].pin == bus.scl)
            scl_is_high = does->events[i].level;
    }
    return false;
}

static const char *name_on_bus(const behaviour *does, i2c_pins bus)
{
    const pin_event *event = does->events;
    if (does->event_count == 1 && event->pin == bus.scl)
        return event->level ? "i2c_scl_high" : "i2c_scl_low";
    if (does->event_count == 1 && event->pin == bus.sda)
        return event->level ? "i2c_sda_high" : "i2c_sda_low";
    if (begins_with_start(does, bus) && does->event_count > MAX_PIN_EVENTS / 2)
        return does->loops && shifts(does) && !does->uses_index ? "i2c_start_and_write" : NULL;
    if (does->loops && shifts(does) && pulses(does, bus.scl) && !does->uses_index)
        return does->shifts_before_input ? "i2c_write_byte" : "i2c_read_byte";
    if (is_start(does, bus))
        return "i2c_start";
    return is_stop(does, bus) ? "i2c_stop" : NULL;
}

/* Whether one of the registers has any of the words in its name. */
static bool has_register(const chip_family *family, uint64_t registers, const char *words)
{
    for (size_t length; (length = strcspn(words, " ")); words += length + (words[length] == ' ')) {
        char word[BIT_NAME_SIZE];
        snprintf(word, sizeof word, "%.*s", (int)length, words);
        for (int address = 0; address < family->register_count; address++)
            if (registers >> address & 1 && strstr(family->registers[address].name, word))
                return true;
    }
    return false;
}

static const char *name_by_registers(const chip_family *family, const behaviour *does)
{
    static const struct {
        bool is_written;
        const char *words;
        const char *if_small;
        const char *if_large;
    } rules[] = {
        {false, "HCNT VCNT SYNC1", "read_sync", "measure_sync"},
        {false, "AD0 AD1 AD2 AD3 ADCON", "read_adc", "scan_adc"},
        {true, "CH0TXDAT IIDAT DDCDATA", "ddc_send", "ddc_service"},
        {false, "CH0RXDAT IIDAT DDCDATA", "ddc_receive", "ddc_service"},
        {true, "CH0ADDR IIADR DDCCON", "ddc_setup", NULL},
        {true, "CH1TXDAT I2CDATA", "i2c_write", "i2c_transfer"},
        {false, "CH1RXDAT I2CDATA", "i2c_read", "i2c_transfer"},
        {true, "CH1CON CH1CLK I2CCON", "i2c_control", NULL},
        {true, "DAC DUTY", "set_pwm", NULL},
        {true, "FREECON HVCON SYNCON SYNC1 SYNC2", "set_sync_outputs", NULL},
        {true, "BTCON TIMER", "set_timer", NULL},
    };
    for (size_t i = 0; i < sizeof rules / sizeof rules[0]; i++)
        if (has_register(family,
                         rules[i].is_written ? does->registers_written : does->registers_read,
                         rules[i].words))
            return does->size <= SMALL ? rules[i].if_small : rules[i].if_large;
    return NULL;
}

static const char *name_without_registers(const naming *self, const behaviour *does)
{
    bool only_delays =
        calls(self, does, "delay") + calls(self, does, "clear_watchdog") == does->callee_count;
    bool counts = behaviour_has(does, MNEMONIC_dex) || behaviour_has(does, MNEMONIC_dey) ||
                  behaviour_has(does, MNEMONIC_inx) || behaviour_has(does, MNEMONIC_iny) ||
                  behaviour_has(does, MNEMONIC_dec) || behaviour_has(does, MNEMONIC_sbc);
    if (!does->uses_data && only_delays &&
        (does->loops ? counts : behaviour_has(does, MNEMONIC_nop) || calls(self, does, "delay")))
        return "delay";
    if (!does->loops || does->callee_count || does->size > SMALL)
        return NULL;
    if (does->uses_index)
        return NULL;
    if (behaviour_has(does, MNEMONIC_rol) && behaviour_has(does, MNEMONIC_sbc))
        return "divide";
    return shifts(does) && behaviour_has(does, MNEMONIC_adc) ? "multiply" : NULL;
}

static const char *name_by_callees(const naming *self, const behaviour *does)
{
    bool reads = calls(self, does, "i2c_read");
    bool writes = calls(self, does, "i2c_write") || calls(self, does, "i2c_start");
    if (does->loads_eeprom_address && (reads || writes))
        return reads ? "eeprom_read" : "eeprom_access";
    if (does->size > SMALL || !(reads || writes))
        return NULL;
    return reads ? "i2c_receive" : "i2c_send";
}

static const char *name_of(const naming *self, const behaviour *does)
{
    const chip_family *family = self->map->variant->family;
    uint64_t watchdog = UINT64_C(1) << family->watchdog_address;
    uint64_t registers = does->registers_read | does->registers_written;
    const char *name = NULL;
    if (does->sweeps_rom)
        return "sum_rom";
    if (registers == watchdog && !does->loops && !does->uses_data && !does->callee_count)
        return "clear_watchdog";
    for (size_t i = 0; !name && i < self->bus_count && does->size <= 2 * SMALL; i++)
        name = name_on_bus(does, self->buses[i]);
    if (!name && registers & ~watchdog)
        name = name_by_registers(family, does);
    else if (!name)
        name = name_without_registers(self, does);
    if (!name && does->jumps_by_table && does->size <= SMALL)
        name = behaviour_has(does, MNEMONIC_pla) || behaviour_has(does, MNEMONIC_tsx)
                   ? "take_inline_data"
                   : "dispatch";
    return name ? name : name_by_callees(self, does);
}

static void choose_name(const naming *self, subroutine *each)
{
    const behaviour *does = &each->does;
    const char *name = name_of(self, does);
    if (name)
        snprintf(each->name, sizeof each->name, "%s", name);
    else if (does->event_count == 1 && does->size <= TINY && !does->callee_count)
        snprintf(each->name, sizeof each->name, "set_%s_%s",
                 self->map->variant->family->pins[does->events->pin].name,
                 does->events->level ? "high" : "low");
}

static void list_subroutines(naming *self)
{
    const code_map *map = self->map;
    address_set called = {0};
    for (unsigned address = map->first; address <= map->last; address++) {
        instruction at;
        if (map->marks[address] & MARK_REACHED && code_map_decode(map, address, &at) &&
            at.op.flow == FLOW_CALL)
            set_add(&called, at.operand);
    }
    for (size_t i = 0; i < map->jump_count; i++)
        set_add(&called, map->jumps[i].to);
    for (unsigned address = map->first; address <= map->last; address++) {
        if (!set_has(&called, (uint16_t)address) || !(map->marks[address] & MARK_TARGET) ||
            self->count == MAX_SUBROUTINES)
            continue;
        self->all[self->count].address = (uint16_t)address;
        behaviour_of(map, (uint16_t)address, &self->all[self->count++].does);
    }
}

/* The loop that the code from reset ends in: the longest jump backwards over a call. */
static uint16_t find_main_loop(const code_map *map)
{
    walk code = {0};
    walk_add(&code, code_map_word(map, RESET_VECTOR));
    uint16_t top = 0;
    uint16_t last_call = 0;
    for (instruction at; walk_next(&code, map, &at);) {
        if (!(map->marks[at.address] & MARK_REACHED))
            continue;
        if (at.op.flow == FLOW_CALL && at.address > last_call)
            last_call = at.address;
        if (at.op.flow == FLOW_JUMP && at.op.mode == ABSOLUTE && at.operand < at.address &&
            last_call >= at.operand && set_has(&code.seen, at.operand))
            top = at.operand;
        walk_on(&code, &at, false);
    }
    return top;
}

bool name_subroutines(const code_map *map, name_callback *callback, void *user)
{
    naming *self = calloc(1, sizeof *self);
    if (!self)
        return false;
    self->map = map;
    list_subroutines(self);
    find_buses(self);
    /* A name can depend on those of the callees. */
    for (int round = 0; round < CALLER_ROUNDS; round++)
        for (size_t i = 0; i < self->count; i++)
            choose_name(self, &self->all[i]);
    for (size_t i = 0; i < self->count; i++)
        if (*self->all[i].name)
            callback(user, self->all[i].address, self->all[i].name);
    if (find_main_loop(map))
        callback(user, find_main_loop(map), "main_loop");
    free(self);
    return true;
}
