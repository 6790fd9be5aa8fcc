#include "check/program.h"

#include "sim/hints.h"

#include <string.h>

enum { STACK_PAGE = 0x100 };

static bool is_ram(const chip *c, uint16_t address)
{
    return chip_unmirror(c, address) - c->variant->info.ram_base < c->variant->info.ram_size;
}

static bool is_rom(const chip *c, uint16_t address)
{
    return address - c->variant->info.rom_base < c->variant->info.rom_size ||
           (c->isp.has_boot_rom && (unsigned)(address - BOOT_ROM_BASE) < BOOT_ROM_SIZE);
}

static void arm_stack_cell(program_checks *self, uint8_t s)
{
    cpu *core = &self->chip->cpu;
    bool matters = s == 0 || self->is_variable[s] || core->traps[core->stack_cells[s]] & TRAP_WRITE;
    cpu_set_trap(core, core->stack_cells[s], TRAP_STACK, matters);
}

static void arm_stack(program_checks *self)
{
    for (int s = 0; s < STACK_CELLS; s++)
        arm_stack_cell(self, (uint8_t)s);
}

static void arm_returns(program_checks *self)
{
    self->chip->cpu.traps_rti = self->handlers[0].requests | self->handlers[1].requests;
}

/* Traps the first run of each instruction in ROM, which is enough to learn the variables. */
static void arm_rom(program_checks *self)
{
    chip *c = self->chip;
    cpu_add_traps(&c->cpu, c->variant->info.rom_base, c->variant->info.rom_size, TRAP_FIRST);
}

void program_checks_arm(program_checks *self)
{
    chip *c = self->chip = self->list->chip;
    self->requests = c->variant->family->requests;
    for (unsigned address = 0; address < CHIP_MAX_REGISTERS; address++) {
        if (!variant_has_register(c->variant, address))
            continue;
        const register_row *row = &c->variant->family->registers[address];
        cpu_set_trap(&c->cpu, (uint16_t)address, TRAP_CHECK, !row->read_bits);
        c->is_plain_port[address] = c->variant->family->latches >> address & 1 && row->write_bits &&
                                    !c->must_be_zero[address];
    }
    arm_stack(self);
    arm_returns(self);
    arm_rom(self);
}

static void check_register_write(program_checks *self, uint16_t pc, const cpu_access *access)
{
    const chip_variant *variant = self->chip->variant;
    const register_row *row = &variant->family->registers[access->address];
    uint8_t zeros = self->chip->must_be_zero[access->address];
    if (!row->write_bits)
        finding_add(self->list, RULE_READ_ONLY_WRITE, pc, NO_PIN,
                    "writes $%02X to %s, which is read-only", access->value, row->name);
    if (access->value & zeros)
        finding_add(self->list, RULE_MUST_BE_ZERO, pc, NO_PIN,
                    "writes $%02X to %s, whose bits $%02X must be 0", access->value, row->name,
                    zeros);
    if (access->value == 0 && variant->limits->pwm_zero_is_unstable &&
        self->chip->is_pwm[access->address])
        finding_add(self->list, RULE_PWM_ZERO, pc, NO_PIN, "writes $00 to %s", row->name);
}

/* The boot ROM programs the flash by writing to it. */
NEVER_INLINE static void check_write(program_checks *self, uint16_t pc, const cpu_access *access)
{
    const chip *c = self->chip;
    if (variant_has_register(c->variant, access->address))
        check_register_write(self, pc, access);
    else if (is_rom(c, access->address) && !c->isp.channels)
        finding_add(self->list, RULE_ROM_WRITE, pc, NO_PIN, "writes $%02X to $%04X, which is ROM",
                    access->value, access->address);
    else if (!is_rom(c, access->address) && !is_ram(c, access->address))
        finding_add(self->list, RULE_UNMAPPED_WRITE, pc, NO_PIN,
                    "writes $%02X to $%04X, where there is nothing", access->value,
                    access->address);
}

static void check_read(program_checks *self, const cpu_step *step, const cpu_access *access)
{
    const chip_variant *variant = self->chip->variant;
    if (!variant_has_register(variant, access->address) ||
        variant->family->registers[access->address].read_bits)
        return;
    bool modifies = access + 1 < step->accesses + step->cycles && access[1].kind == ACCESS_REWRITE;
    finding_add(self->list, RULE_WRITE_ONLY_READ, step->pc, NO_PIN, "%s %s, which is write-only",
                modifies ? "a read-modify-write reads" : "reads",
                variant->family->registers[access->address].name);
}

/* Gives whether it found something, so that a step counts once. */
static bool check_stack(program_checks *self, uint16_t pc, const cpu_access *access)
{
    const chip *c = self->chip;
    bool pushes = access->kind == ACCESS_PUSH;
    if (!is_ram(c, access->address))
        finding_add(self->list, RULE_STACK_OUTSIDE_RAM, pc, NO_PIN,
                    "%s $%04X, where there is no RAM", pushes ? "pushes to" : "pulls from",
                    access->address);
    else if (access->address == STACK_PAGE)
        finding_add(self->list, RULE_STACK_WRAP, pc, NO_PIN, "%s",
                    pushes ? "a push wraps S from $00 to $FF" : "a pull wraps S from $FF to $00");
    else if (pushes && self->is_variable[access->address - STACK_PAGE])
        finding_add(self->list, RULE_STACK_OVERRUN, pc, NO_PIN,
                    "a push overwrites the variable at $%04X", chip_unmirror(c, access->address));
    else
        return false;
    return true;
}

/* Indexed stores do not count: they also clear RAM, and reach into the stack by way of TSX. */
static void learn_variable(program_checks *self, const cpu_step *step)
{
    chip *c = self->chip;
    const cpu_access *last = &step->accesses[step->cycles - 1];
    cpu_set_trap(&c->cpu, step->pc, TRAP_FIRST, false);
    if (last->kind != ACCESS_WRITE || !opcode_names_its_data(step_opcode(step)))
        return;
    uint16_t cell = chip_unmirror(c, last->address);
    uint8_t s = (uint8_t)cell;
    if (c->cpu.stack_cells[s] == cell && is_ram(c, cell)) {
        self->is_variable[s] = true;
        arm_stack_cell(self, s);
    }
}

static void set_handler(program_checks *self, open_handler *slot, open_handler value)
{
    *slot = value.requests ? value : (open_handler){0};
    arm_returns(self);
}

static inline void close_if_served(program_checks *self, bool nmi)
{
    open_handler *handler = &self->handlers[nmi];
    if (!handler->requests)
        return;
    uint32_t standing = self->requests(self->chip, nmi);
    if (handler->requests & ~standing)
        set_handler(self, handler, (open_handler){0});
    else
        handler->requests = standing;
}

static inline void close_served_handlers(program_checks *self)
{
    close_if_served(self, false);
    close_if_served(self, true);
}

static const char *request_name(const chip_family *family, uint32_t requests)
{
    const char *name = family->request_names;
    for (; !(requests & 1) && strchr(name, ' '); requests >>= 1)
        name = strchr(name, ' ') + 1;
    return name;
}

static void check_return(program_checks *self, const cpu_step *step)
{
    for (open_handler *each = self->handlers; each < self->handlers + HANDLER_KINDS; each++) {
        if (!each->requests || each->s != step->s)
            continue;
        close_served_handlers(self);
        const char *name = request_name(self->chip->variant->family, each->requests);
        if (each->requests)
            finding_add(self->list, RULE_INTERRUPT_NOT_CLEARED, step->pc, NO_PIN,
                        "the handler returns, and has never cleared %.*s", (int)strcspn(name, " "),
                        name);
        set_handler(self, each, (open_handler){0});
    }
}

static void open_a_handler(program_checks *self, const cpu_step *step)
{
    const chip *c = self->chip;
    bool nmi = step->accesses[step->cycles - 2].address == c->cpu.vectors + VECTOR_NMI;
    if (self->requests)
        set_handler(self, &self->handlers[nmi], (open_handler){self->requests(c, nmi), c->cpu.s});
}

/* After the boot ROM the flash may hold other firmware, with other variables. */
NEVER_INLINE static void restart_checks(program_checks *self)
{
    bool runs_boot_rom = self->chip->isp.channels;
    if (runs_boot_rom || self->ran_boot_rom) {
        memset(self->is_variable, 0, sizeof self->is_variable);
        arm_rom(self);
    }
    self->ran_boot_rom = runs_boot_rom;
    memset(self->handlers, 0, sizeof self->handlers);
    arm_stack(self);
    arm_returns(self);
}

/* This is quicker than check_write(), and true of nearly all writes. */
static bool is_harmless_write(const chip *c, const cpu_access *access)
{
    return access->address < CHIP_MAX_REGISTERS && c->is_writable[access->address] &&
           !(access->value & c->must_be_zero[access->address]) &&
           (access->value || !c->is_pwm[access->address]);
}

void program_checks_access(program_checks *self, const cpu_access *access)
{
    if (access->kind == ACCESS_WRITE && !is_harmless_write(self->chip, access))
        check_write(self, self->chip->cpu.pc, access);
    close_served_handlers(self);
}

NEVER_INLINE static void check_accesses(program_checks *self, const cpu_step *step)
{
    bool stack_is_reported = false;
    for (const cpu_access *each = step->accesses; each < step->accesses + step->cycles; each++) {
        if (each->kind == ACCESS_READ)
            check_read(self, step, each);
        else if ((each->kind == ACCESS_PUSH || each->kind == ACCESS_PULL) && !stack_is_reported)
            stack_is_reported = check_stack(self, step->pc, each);
    }
}

NEVER_INLINE static void check_instruction(program_checks *self, const cpu_step *step)
{
    const chip *c = self->chip;
    if (step->pc >= c->variant->info.rom_base && c->variant->info.rom_size) {
        if (c->cpu.traps[step->pc] & TRAP_FIRST)
            learn_variable(self, step);
    } else if (!is_ram(c, step->pc) && !is_rom(c, step->pc)) {
        finding_add(self->list, RULE_UNMAPPED_EXECUTE, step->pc, NO_PIN,
                    "runs at $%04X, which is neither ROM nor RAM", step->pc);
    }
    if (step_opcode(step)->flow == FLOW_RESUME)
        check_return(self, step);
}

void program_checks_follow(program_checks *self, const cpu_step *step)
{
    if (step->abandoned)
        return;
    if (step->kind == STEP_RESET) {
        restart_checks(self);
        return;
    }
    if (step->traps & (TRAP_CHECK | TRAP_STACK))
        check_accesses(self, step);
    if (step->kind == STEP_INTERRUPT)
        open_a_handler(self, step);
    else
        check_instruction(self, step);
}

void program_checks_serialize(program_checks *self, serializer *s)
{
    for (int i = 0; i < STACK_CELLS; i++)
        serialize_bool(s, &self->is_variable[i]);
    serialize_bool(s, &self->ran_boot_rom);
    uint32_t max = self->requests ? UINT32_MAX : 0;
    for (open_handler *each = self->handlers; each < self->handlers + HANDLER_KINDS; each++) {
        each->requests = (uint32_t)serialize_number(s, each->requests, 0, max);
        serialize_byte(s, &each->s);
    }
}
