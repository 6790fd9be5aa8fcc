/*
 * The cycle-exact engine, which can bring the rest of the machine up to every bus cycle. In a quiet
 * cycle no event is due and no trap is hit, so it only accesses memory and records that.
 */
#include "cpu/engines.h"

typedef uint16_t program_counter;

#include "cpu/interp/instructions.h"

enum { STACK_PAGE = 1 };

static inline int quiet_cycles(const cpu *self, int64_t until)
{
    int64_t cycles = until - self->step.cycle;
    return self->engines.sync.trace_all ? 0 : (int)(cycles < LONGEST_STEP ? cycles : LONGEST_STEP);
}

/* Samples the interrupt lines for the cycle at `index` and all later ones of the step. */
static inline void sample_from(cpu *self, int index, bool masked)
{
    unsigned rest = 0xFFU >> index;
    self->engines.exact.samples = self->nmi | (self->irq & !masked)
                                      ? self->engines.exact.samples | rest
                                      : self->engines.exact.samples & ~rest;
}

static inline void move_data(cpu *self, cpu_access *access, uint16_t cell, unsigned relevant)
{
    unsigned traps = traps_hit(self, cell, relevant);
    self->step.traps |= (uint8_t)traps;
    if (traps & TRAPS_OF_CHIP)
        self->bus.access(self->bus.owner, access);
    else if (access_writes(access))
        self->bytes[cell] = access->value;
    else
        access->value = self->bytes[cell];
}

/* Makes the cycle that is recorded at `index`, unless a reset has come and ended the step. */
static uint8_t full_cycle(cpu *self, int index, uint16_t cell, unsigned relevant, bool masked)
{
    cpu_step *step = &self->step;
    cpu_access *access = &step->accesses[index];
    if (step->abandoned)
        return 0;
    self->cycle = step->cycle + index;
    if (self->cycle < self->engines.sync.synced_cycle) {
        move_data(self, access, cell, relevant);
        return access->value;
    }
    cpu_sync_machine(self);
    if (self->reset_due) {
        step->cycles = index;
        step->abandoned = true;
        self->engines.exact.quiet_cycles = 0;
        cpu_find_next_event(self);
        return 0;
    }
    access->irq = self->irq;
    access->nmi = self->nmi;
    sample_from(self, index, masked);
    move_data(self, access, cell, relevant);
    sample_from(self, index + 1, masked);
    if (self->tracer)
        self->tracer(self->tracer_user, self->cycle, access_writes(access), access->address,
                     access->value);
    cpu_find_next_event(self);
    self->engines.exact.quiet_cycles = quiet_cycles(self, self->engines.sync.event_cycle);
    return access->value;
}

/* `cell` is where the byte is kept, which differs from `address` in a mirrored stack. */
INLINE uint8_t cycle(core *c, uint16_t address, uint16_t cell, uint8_t value, access_kind kind)
{
    cpu *self = c->cpu;
    int index = c->cycles++;
    cpu_access *access = &self->step.accesses[index];
    access->address = address;
    access->kind = (uint8_t)kind;
    if (kind < ACCESS_REWRITE)
        value = self->bytes[cell];
    access->value = value;
    if (SELDOM(index >= self->engines.exact.quiet_cycles || self->traps[cell] & traps_for(kind)))
        return full_cycle(self, index, cell, traps_for(kind), c->flags & FLAG_I);
    if (kind >= ACCESS_REWRITE)
        self->bytes[cell] = value;
    return value;
}

INLINE uint8_t bus_read(core *c, uint16_t address, access_kind kind)
{
    return cycle(c, address, address, 0, kind);
}

INLINE uint8_t bus_fetch(core *c, uint16_t address, access_kind kind)
{
    return cycle(c, address, address, 0, kind);
}

INLINE void bus_write(core *c, uint16_t address, uint8_t value, access_kind kind)
{
    cycle(c, address, address, value, kind);
}

INLINE uint8_t stack_read(core *c, access_kind kind)
{
    return cycle(c, word(c->s, STACK_PAGE), c->cpu->stack_cells[c->s], 0, kind);
}

INLINE void stack_write(core *c, uint8_t value)
{
    cycle(c, word(c->s, STACK_PAGE), c->cpu->stack_cells[c->s], value, ACCESS_PUSH);
}

INLINE void poll_interrupts_in(core *c, unsigned cycles)
{
    c->poll_mask = cycles;
}

INLINE void i_flag_may_clear(core *c)
{
    if (c->cpu->irq)
        c->cpu->engines.exact.quiet_cycles = 0;
}

INLINE void handler_returns(core *c)
{
    if (c->cpu->traps_rti)
        c->cpu->step.traps |= TRAP_STACK;
}

/* If the machine has run ahead to a later cycle of BRK, an NMI from there is too late for it. */
INLINE unsigned choose_vector(core *c, bool is_brk)
{
    if (c->cpu->step.cycle + c->cycles <= c->cpu->engines.sync.synced_cycle)
        return VECTOR_IRQ;
    bool nmi = c->cpu->nmi || (c->cpu->irq_as_nmi && !is_brk);
    c->cpu->nmi = false;
    return nmi ? VECTOR_NMI : VECTOR_IRQ;
}

/*
 * §7: six cycles, then the vector. Inferred: the last three of the six read down the stack as on
 * the NMOS part, and leave S at $FF, which §3 calls the default.
 */
INLINE void reset_sequence(core *c)
{
    c->cpu->reset_due = false;
    c->cpu->nmi = false;
    for (int i = 0; i < 3; i++)
        dummy_fetch(c);
    for (c->s = 2; c->s != 0xFF; c->s--)
        peek_stack(c);
    set_p(c, FLAG_I);
    c->pc = read_pointer(c, c->cpu->vectors + VECTOR_RESET);
    poll_interrupts_in(c, 0);
}

INLINE void interrupt_sequence(core *c)
{
    dummy_fetch(c);
    dummy_fetch(c);
    enter_handler(c, 0);
}

INLINE bool instruction(core *c)
{
    switch (next_byte(c)) {
#define OPCODE(code, mnemonic, addressing, cycles)                                                 \
    case code:                                                                                     \
        op_##mnemonic(c, addressing);                                                              \
        return true;
#include "cpu/isa/opcodes.def"
#undef OPCODE
    default:
        c->pc--;
        return false;
    }
}

static void begin_record(cpu *self)
{
    step_kind kind = self->interrupt_due ? STEP_INTERRUPT : STEP_INSTRUCTION;
    if (self->reset_due && self->engines.sync.synced_cycle <= self->cycle)
        kind = STEP_RESET;
    cpu_begin_record(self, kind);
    self->engines.exact.samples = 0;
    if (self->engines.sync.synced_cycle <= self->cycle)
        sample_from(self, 0, self->p & FLAG_I);
    self->engines.exact.quiet_cycles = quiet_cycles(
        self, self->engines.sync.synced_cycle > self->cycle ? self->engines.sync.synced_cycle
                                                            : self->engines.sync.event_cycle);
}

bool exact_step(cpu *self)
{
    core c = core_load(self);
    c.poll_mask = SECOND_LAST_CYCLE;
    bool defined = true;
    begin_record(self);
    if (self->step.kind == STEP_RESET)
        reset_sequence(&c);
    else if (self->step.kind == STEP_INTERRUPT)
        interrupt_sequence(&c);
    else
        defined = instruction(&c);
    if (self->step.abandoned)
        return true;
    core_store(&c);
    self->step.cycles = c.cycles;
    self->cycle = self->step.cycle + c.cycles;
    self->interrupt_due = self->engines.exact.samples >> (LONGEST_STEP - c.cycles) & c.poll_mask;
    return defined;
}
