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

/* What a trace amounts to on a bus. */
typedef struct bus_activity {
    unsigned events;
    unsigned starts;
    unsigned clocks;
    unsigned low_bits; /* among the first eight */
    bool ends_with_stop;
    pin_event last;
} bus_activity;

static bool first_level(const pin_trace *trace, int pin)
{
    for (size_t i = 0; i < trace->count; i++)
        if (trace->events[i].pin == pin)
            return !trace->events[i].level;
    return true;
}

static bus_activity activity_of(const pin_trace *trace, i2c_pins bus)
{
    bus_activity seen = {0};
    bool scl = first_level(trace, bus.scl);
    bool sda = first_level(trace, bus.sda);
    bool has_clock = false;
    for (const pin_event *each = trace->events; each < trace->events + trace->count; each++)
        has_clock |= each->pin == bus.scl;
    for (const pin_event *each = trace->events; each < trace->events + trace->count; each++) {
        if (each->pin != bus.scl && each->pin != bus.sda)
            continue;
        seen.events++;
        seen.last = *each;
        seen.ends_with_stop = each->pin == bus.sda && has_clock && scl && each->level;
        if (each->pin == bus.sda) {
            seen.starts += has_clock && scl && !each->level;
            sda = each->level;
        } else if ((scl = each->level)) {
            seen.low_bits += seen.clocks++ < 8 && !sda;
        }
    }
    return seen;
}

static bool clocks_a_byte(const naming *self, i2c_pins bus)
{
    for (size_t i = 0; i < 2 * self->count; i++)
        if (activity_of(&self->all[i / 2].does.traces[i % 2], bus).clocks >= 8)
            return true;
    return false;
}

/* Two pins are a bus if one subroutine ends with a STOP on them, and one gives eight clocks. */
static void find_buses(naming *self)
{
    for (size_t i = 0; i < 2 * self->count && self->bus_count < MAX_BUSES; i++) {
        const pin_trace *trace = &self->all[i / 2].does.traces[i % 2];
        if (trace->count < 2 || trace->count == MAX_PIN_EVENTS)
            continue;
        const pin_event *last = &trace->events[trace->count - 1];
        i2c_pins bus = {last[-1].pin, last->pin};
        bool is_new = bus.scl != bus.sda && last[-1].level && last->level;
        for (size_t known = 0; known < self->bus_count; known++)
            is_new &= self->buses[known].scl != bus.scl && self->buses[known].sda != bus.scl;
        if (is_new && clocks_a_byte(self, bus))
            self->buses[self->bus_count++] = bus;
    }
}

static bool shifts(const behaviour *does)
{
    return behaviour_has(does, MNEMONIC_asl) || behaviour_has(does, MNEMONIC_rol) ||
           behaviour_has(does, MNEMONIC_lsr) || behaviour_has(does, MNEMONIC_ror);
}

/* One of the two traces begins with the lines low, and the other with them high. */
static const char *name_on_bus(const behaviour *does, i2c_pins bus)
{
    static const char *const levels[2][2] = {{"i2c_sda_low", "i2c_sda_high"},
                                             {"i2c_scl_low", "i2c_scl_high"}};
    bus_activity a = activity_of(&does->traces[0], bus);
    bus_activity b = activity_of(&does->traces[1], bus);
    unsigned clocks = a.clocks > b.clocks ? a.clocks : b.clocks;
    bool stops = a.ends_with_stop || b.ends_with_stop;
    if (a.events + b.events == 1) {
        pin_event only = a.events ? a.last : b.last;
        return does->size <= TINY ? levels[only.pin == bus.scl][only.level] : NULL;
    }
    if (!does->traces[0].is_whole && !does->traces[1].is_whole)
        return NULL;
    if (clocks <= 1 && stops)
        return "i2c_stop";
    if (clocks <= 1 && a.starts + b.starts > shifts(does))
        return "i2c_start";
    if (clocks < 8 || clocks > 10)
        return clocks == 1 ? "i2c_bit" : NULL;
    if (a.starts && b.starts)
        return stops ? NULL : "i2c_start_and_write";
    if (stops)
        return a.starts + b.starts ? NULL : "i2c_recover";
    return a.low_bits + b.low_bits > 1 ? "i2c_write_byte" : "i2c_read_byte";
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
    if (!does->loops || does->callee_count || does->size > SMALL || does->uses_index)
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
        return "eeprom_access";
    if (does->size > SMALL || !(reads || writes))
        return NULL;
    return "i2c_transfer";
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
    const pin_event *only = does->traces[does->traces[0].count == 0].events;
    const char *name = name_of(self, does);
    if (name)
        snprintf(each->name, sizeof each->name, "%s", name);
    else if (does->traces[0].count + does->traces[1].count == 1 && does->size <= TINY)
        snprintf(each->name, sizeof each->name, "set_%s_%s",
                 self->map->variant->family->pins[only->pin].name, only->level ? "high" : "low");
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
