#include "explore/bench.h"

#include "machine/inputs.h"
#include "machine/memory.h"
#include "machine/parts.h"
#include "machine/snapshot.h"
#include "sim/hints.h"

#include <crtmcu/host.h>
#include <stdio.h>
#include <string.h>

#define SETTLING_STEP (50 * MILLISECOND)
#define PROGRESS_STEP (250 * MILLISECOND)

void workshop_fail(workshop *self, const char *message)
{
    if (!self->has_failed && message != self->error.message)
        error_set(&self->error, "%s", message);
    self->has_failed = true;
}

void workshop_charge(workshop *self, sim_time work)
{
    const crtmcu_explore_options *options = &self->options;
    bool is_due = (self->spent + work) / PROGRESS_STEP != self->spent / PROGRESS_STEP;
    self->spent += work;
    if (is_due && options->progress && !options->progress(options->user, self->stage, self->spent))
        workshop_fail(self, "the exploration was cancelled");
}

sim_time bench_now(const bench *self)
{
    return self->machine ? machine_now(self->machine) : 0;
}

part *bench_part(const bench *self, int index)
{
    const part_list *parts = &self->machine->board.parts;
    size_t later = 0;
    for (int i = index; i < self->built.device_count; i++)
        later += !self->built.devices[i].is_left_off;
    return parts->parts[parts->count - later];
}

static void set_signal(bench *self, int signal, uint8_t value)
{
    signal_history *history = &self->seen.signals[signal];
    if (history->value == value)
        return;
    sim_time now = bench_now(self) - self->seen.began;
    if (history->value != history->before)
        history->away += now - history->last_change;
    if (history->changes++ == 0)
        history->first_change = now;
    history->previous_change = history->last_change;
    history->last_change = now;
    history->value = value;
}

sim_time signal_time_away(const observation *seen, int signal)
{
    const signal_history *history = &seen->signals[signal];
    bool is_away = history->value != history->before;
    return history->away + (is_away ? seen->duration - history->last_change : 0);
}

static bool is_on_connector(const bench *self, const callee *target)
{
    return self->machine->board.host.master.lines.sda.net == &self->machine->chip.pins[target->sda];
}

/* Which of the device's 256 signals a byte of a write goes to, or -1 if it is no data. */
static int register_written(const device_plan *device, const callee *target, unsigned position)
{
    if (!device || device->pointer_bytes == 1)
        return (uint8_t)((target->head >> 8) + position - 1);
    if (position < 2)
        return -1;
    if (!device->is_lm1247)
        return (uint8_t)(target->head + position - 2);
    if ((uint8_t)target->head != LM1247_REGISTER_PAGE)
        return LM1247_DISPLAY;
    return (uint8_t)((target->head >> 8) + position - 2);
}

static void on_device_write(void *owner, const callee *target, unsigned position, uint8_t value)
{
    bench *self = owner;
    const device_plan *device = recipe_device_at(&self->board, target);
    /* The devices of the user's board share the last place. */
    int index = device ? (int)(device - self->board.devices) : MAX_DEVICES - 1;
    bool is_memory = target->address / 8 == CRTMCU_EDID_ADDRESS / 8;
    int subaddress = register_written(device, target, position);
    if (!is_memory && subaddress >= 0 && (device || !is_on_connector(self, target)))
        set_signal(self, FIRST_DEVICE_SIGNAL + 256 * index + subaddress, value);
}

static void on_edge(void *owner, bool level)
{
    pin_listener *each = owner;
    traffic_edge(&each->owner->traffic, each->pin, level);
}

static void listen_to(bench *self, pin_set pins)
{
    pin_set changed = pins ^ self->traffic.heard;
    for (int pin = 0; changed >> pin; pin++) {
        if (!pins_have(changed, pin))
            continue;
        net *line = &self->machine->chip.pins[pin];
        listener_move(&self->listeners[pin].listener, pins_have(pins, pin) ? line : NULL);
        self->traffic.levels &= ~pin_bit(pin);
        self->traffic.levels |= net_level(line) ? pin_bit(pin) : 0;
    }
    self->traffic.heard = pins;
}

/* A pin that carries a PWM or a sync gets no listener, which would cost an event for each edge. */
static void read_pins(bench *self)
{
    const chip *target = &self->machine->chip;
    const pin_roles *roles = &self->roles;
    pin_set as_port = 0;
    pin_set as_pwm = 0;
    pin_set relevant = roles->ports | roles->adc_inputs | roles->i2c_lines;
    for (int pin = 0; relevant >> pin; pin++) {
        if (roles->pwm[pin] >= 0 && target->pwms[roles->pwm[pin]].output.connected)
            as_pwm |= pin_bit(pin);
        if (!pins_have(roles->ports, pin))
            continue;
        const driver *port = &target->ports[pin];
        as_port |= port->connected ? pin_bit(pin) : 0;
        if (port->connected && port->idle == DRIVE_LOW)
            self->driven_low |= pin_bit(pin) & ~self->held;
        set_signal(self, pin, port->connected ? port->idle != DRIVE_LOW : PIN_HAS_OTHER_USE);
    }
    self->analog_inputs |= roles->adc_inputs & ~as_port & ~as_pwm;
    listen_to(self, as_port | (roles->i2c_lines & ~as_pwm));
}

/* Bit-banging is nearly all such writes, so only that port is looked at. */
static void read_port(bench *self, pin_set pins)
{
    for (; pins; pins &= pins - 1) {
        int pin = lowest_bit(pins);
        const driver *port = &self->machine->chip.ports[pin];
        if (port->connected == (self->seen.signals[pin].value == PIN_HAS_OTHER_USE))
            read_pins(self);
        if (!port->connected)
            continue;
        if (port->idle == DRIVE_LOW)
            self->driven_low |= pin_bit(pin) & ~self->held;
        if (self->seen.signals[pin].value != (port->idle != DRIVE_LOW))
            set_signal(self, pin, port->idle != DRIVE_LOW);
    }
}

static void on_access(void *owner, const cpu_access *access)
{
    bench *self = owner;
    uint16_t address = access->address;
    if (access->kind == ACCESS_READ && address < CHIP_MAX_REGISTERS)
        self->registers_read |= (uint64_t)1 << address;
    if (!access_writes(access) || address >= CHIP_MAX_REGISTERS ||
        self->last_written[address] == access->value)
        return;
    const chip_family *family = self->board.variant->family;
    self->last_written[address] = access->value;
    self->registers_written |= (uint64_t)self->machine->chip.is_writable[address] << address;
    if (family_has_pwm_at(family, address)) {
        int index = 0;
        while (family->pwms[index].address != address)
            index++;
        self->pwms_written |= 1U << index;
        set_signal(self, FIRST_PWM_SIGNAL + index, access->value);
    } else if (self->roles.of_register[address]) {
        read_port(self, self->roles.of_register[address]);
    } else if (address != family->watchdog_address) {
        read_pins(self);
    }
}

static void forget_writes(bench *self)
{
    memset(self->last_written, 0xFF, sizeof self->last_written);
}

static void on_step(void *owner, const cpu_step *step)
{
    bench *self = owner;
    cpu *core = &self->machine->chip.cpu;
    if (step->kind == STEP_RESET) {
        forget_writes(self);
        read_pins(self);
    }
    if (step->kind != STEP_INSTRUCTION || step->abandoned || !(core->traps[step->pc] & TRAP_FIRST))
        return;
    cpu_set_trap(core, step->pc, TRAP_FIRST, false);
    /* A code log sets the trap again for some instructions. */
    if (step_opcode(step)->kind == OPCODE_UNDEFINED || code_has(&self->seen.code, step->pc))
        return;
    code_add(&self->seen.code, step->pc);
    self->seen.last_new_code = bench_now(self) - self->seen.began;
    self->first_run[step->pc - CODE_BASE] = self->seen.last_new_code;
}

void bench_observe(bench *self)
{
    observation *seen = &self->seen;
    seen->began = bench_now(self);
    seen->duration = seen->last_new_code = 0;
    seen->has_crashed = false;
    seen->code = (code_set){0};
    for (signal_history *each = seen->signals; each < seen->signals + SIGNAL_COUNT; each++)
        *each = (signal_history){.before = each->value, .value = each->value};
    if (!self->machine)
        return;
    const crtmcu_chip *info = machine_chip_of(self->machine);
    cpu_add_traps(&self->machine->chip.cpu, info->rom_base, info->rom_size, TRAP_FIRST);
    self->shop->trials++;
}

void bench_log(bench *self, code_log *log)
{
    if (self->log)
        code_log_detach(self->log);
    self->log = log;
    if (log && self->machine)
        code_log_attach(log, &self->machine->chip.cpu);
}

void bench_clear(bench *self)
{
    const crtmcu_explore_options *options = &self->shop->options;
    if (self->log)
        code_log_detach(self->log);
    machine_free(self->machine);
    if (self->users_board && options->free_board)
        options->free_board(options->user, self->users_board);
    self->machine = NULL;
    self->users_board = NULL;
}

static void attach_instruments(bench *self)
{
    chip *target = &self->machine->chip;
    self->traffic.chip = target;
    self->traffic.wrote = on_device_write;
    self->traffic.owner = self;
    for (int pin = 0; pin < CHIP_MAX_PINS; pin++) {
        pin_listener *each = &self->listeners[pin];
        *each = (pin_listener){.owner = self, .pin = pin};
        listener_init(&each->listener, NULL, on_edge, NULL, each);
    }
    /* The findings are off, so their hook and their trap are free. */
    target->on_access = on_access;
    target->checker = self;
    self->observer = (cpu_observer){.stepped = on_step, .owner = self};
    cpu_add_observer(&target->cpu, &self->observer);
    forget_writes(self);
    read_pins(self);
    traffic_resume(&self->traffic);
    for (int i = 0; i < target->variant->family->pwm_count; i++)
        set_signal(self, FIRST_PWM_SIGNAL + i,
                   target->written[target->variant->family->pwms[i].address]);
}

void bench_build(bench *self, const recipe *plan)
{
    workshop *shop = self->shop;
    const crtmcu_explore_options *options = &shop->options;
    const crtmcu_dump *dump = options->dump;
    recipe copy = *plan;
    code_log *log = self->log;
    bench_clear(self);
    memset(self, 0, sizeof *self);
    self->shop = shop;
    self->board = self->built = copy;
    self->roles = pin_roles_of(copy.variant);
    self->cost = 1;
    self->held = copy.tied_low;
    if (shop->has_failed)
        return;
    crtmcu_error *error = &shop->error;
    self->machine =
        machine_new(CRTMCU_OPTIONS(.chip = copy.variant->info.name, .no_findings = true), error);
    if (!self->machine ||
        !machine_load_image(self->machine, dump->name, dump->bytes, dump->byte_count, dump->load_at,
                            error) ||
        (options->fit_board &&
         !options->fit_board(options->user, self->machine, &self->users_board, error)) ||
        !recipe_fit(&copy, self->machine, error)) {
        workshop_fail(shop, error->message);
        bench_clear(self);
        return;
    }
    attach_instruments(self);
    bench_log(self, log);
    bench_observe(self);
}

static void gather_pins(bench *self, const bench *other)
{
    self->registers_read |= other->registers_read;
    self->registers_written |= other->registers_written;
    self->analog_inputs |= other->analog_inputs;
    self->driven_low |= other->driven_low;
    self->readings_met |= other->readings_met;
    self->pwms_written |= other->pwms_written;
}

void bench_build_like(bench *self, const bench *original, workshop *shop)
{
    self->shop = shop;
    self->machine = NULL;
    self->users_board = NULL;
    self->log = NULL;
    bench_build(self, &original->built);
    self->board = original->board;
    gather_pins(self, original);
    traffic_inherit(&self->traffic, &original->traffic);
    if (self->machine)
        recipe_set_readings(&self->board, self->machine, NULL);
}

void bench_gather(bench *self, const bench *copy)
{
    gather_pins(self, copy);
    traffic_merge(&self->traffic, &copy->traffic);
}

void bench_save(bench *self, checkpoint *to)
{
    crtmcu_error error = {"out of memory"};
    to->snapshot.size = 0;
    to->held = self->held;
    if (!self->machine)
        return;
    if (!machine_save(self->machine, text_append, &to->snapshot, &error) || to->snapshot.has_failed)
        workshop_fail(self->shop, error.message);
    for (int i = 0; i < SIGNAL_COUNT; i++)
        to->signals[i] = self->seen.signals[i].value;
}

void bench_restore(bench *self, const checkpoint *from)
{
    crtmcu_error error;
    self->held = from->held;
    if (self->machine && !self->shop->has_failed) {
        listen_to(self, 0);
        if (machine_restore(self->machine, from->snapshot.chars, from->snapshot.size, &error)) {
            forget_writes(self);
            read_pins(self);
            traffic_resume(&self->traffic);
        } else {
            workshop_fail(self->shop, error.message);
            bench_clear(self);
        }
    }
    for (int i = 0; i < SIGNAL_COUNT; i++)
        self->seen.signals[i].value = from->signals[i];
    self->is_patched = false;
    bench_observe(self);
}

void bench_video(bench *self, const char *mode)
{
    char assignment[64];
    crtmcu_error error;
    snprintf(assignment, sizeof assignment, "video=%s", mode);
    if (self->machine && !machine_input(self->machine, 0, assignment, &error))
        workshop_fail(self->shop, error.message);
}

void bench_hold(bench *self, int pin, int millivolts)
{
    crtmcu_error error;
    const crtmcu_pin *handle = pin_handle(self->board.variant, pin);
    self->held |= pin_bit(pin);
    if (self->machine && !machine_drive_voltage(self->machine, 0, handle, millivolts, &error))
        workshop_fail(self->shop, error.message);
}

void bench_release(bench *self, int pin)
{
    crtmcu_error error;
    const crtmcu_pin *handle = pin_handle(self->board.variant, pin);
    if (self->board.rest_mv[pin] != SUPPLY_MV)
        bench_hold(self, pin, self->board.rest_mv[pin]);
    else if (self->machine && !machine_drive_pin(self->machine, 0, handle, CRTMCU_RELEASED, &error))
        workshop_fail(self->shop, error.message);
}

bool bench_run(bench *self, sim_time duration)
{
    if (!self->machine || !workshop_is_open(self->shop) || self->seen.has_crashed)
        return false;
    sim_time began = bench_now(self);
    crtmcu_stop stop = machine_run(self->machine, began + duration);
    while (stop == CRTMCU_STOP_BREAKPOINT)
        stop = machine_run(self->machine, began + duration);
    self->seen.has_crashed = stop == CRTMCU_STOP_UNDEFINED_OPCODE;
    self->seen.duration = bench_now(self) - self->seen.began;
    if (stop == CRTMCU_STOP_PART_FAULT)
        workshop_fail(self->shop, machine_part_fault(self->machine));
    if (!self->is_patched)
        code_merge(&self->shop->executed, &self->seen.code);
    for (size_t i = 0; i < self->board.variant->family->reading_count; i++)
        self->readings_met |= (uint64_t)(self->machine->chip.readings[i].info.count > 0) << i;
    workshop_charge(self->shop, duration * self->cost);
    return stop == CRTMCU_STOP_TIME;
}

void bench_settle(bench *self, sim_time patience)
{
    const observation *seen = &self->seen;
    sim_time limit = seen->duration + 5 * patience;
    while (bench_run(self, SETTLING_STEP) && seen->duration < limit &&
           seen->duration - seen->last_new_code < patience)
        continue;
}
