/*
 * The engine that can meet the rest of the machine in every bus cycle. A calm cycle, in which no
 * event is due and no trap is met, is only recorded.
 */
#include "cpu/engines.h"

typedef uint16_t program_counter;

#include "cpu/interp/instructions.h"

enum { STACK_PAGE = 1 };

static inline int calm_cycles(const cpu *self, int64_t until)
{
    int64_t cycles = until - self->step.cycle;
    return self->trace_all ? 0 : (int)(cycles < LONGEST_STEP ? cycles : LONGEST_STEP);
}

/* For this cycle and the rest of the step, until it is called again. */
static inline void sample_from(cpu *self, int index, bool masked)
{
    unsigned rest = 0xFFU >> index;
    self->samples =
        self->nmi | (self->irq & !masked) ? self->samples | rest : self->samples & ~rest;
}

static inline void move_data(cpu *self, cpu_access *access, uint16_t cell, unsigned heeded)
{
    unsigned traps = traps_met(self, cell, heeded);
    self->step.traps |= (uint8_t)traps;
    if (traps & TRAPS_OF_CHIP)
        self->bus.access(self->bus.owner, access);
    else if (access_writes(access))
        self->bytes[cell] = access->value;
    else
        access->value = self->bytes[cell];
}

/* Makes the cycle that is recorded at `index`, unless a reset has come and ended the step. */
static uint8_t full_cycle(cpu *self, int index, uint16_t cell, unsigned heeded, bool masked)
{
    cpu_step *step = &self->step;
    cpu_access *access = &step->accesses[index];
    if (step->abandoned)
        return 0;
    self->cycle = step->cycle + index;
    if (self->cycle < self->met) {
        move_data(self, access, cell, heeded);
        return access->value;
    }
    cpu_meet_machine(self);
    if (self->reset_due) {
        step->cycles = index;
        step->abandoned = true;
        self->calm = 0;
        cpu_update_due(self);
        return 0;
    }
    access->irq = self->irq;
    access->nmi = self->nmi;
    sample_from(self, index, masked);
    move_data(self, access, cell, heeded);
    sample_from(self, index + 1, masked);
    if (self->tracer)
        self->tracer(self->tracer_user, self->cycle, access_writes(access), access->address,
                     access->value);
    cpu_update_due(self);
    self->calm = calm_cycles(self, self->due);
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
    if (SELDOM(index >= self->calm || self->traps[cell] & traps_for(kind)))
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

INLINE void look_for_interrupt_in(core *c, unsigned cycles)
{
    c->looks = cycles;
}

INLINE void i_flag_may_clear(core *c)
{
    if (c->cpu->irq)
        c->cpu->calm = 0;
}

/* An NMI that was fired ahead, from a later cycle of BRK, comes too late. */
INLINE unsigned choose_vector(core *c, bool is_brk)
{
    if (c->cpu->step.cycle + c->cycles <= c->cpu->met)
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
        idle(c);
    for (c->s = 2; c->s != 0xFF; c->s--)
        peek_stack(c);
    set_p(c, FLAG_I);
    c->pc = read_pointer(c, c->cpu->vectors + VECTOR_RESET);
    look_for_interrupt_in(c, 0);
}

INLINE void interrupt_sequence(core *c)
{
    idle(c);
    idle(c);
    enter_handler(c, 0);
}

INLINE bool instruction(core *c)
{
    switch (next_byte(c)) {
#define OPCODE(code, mnemonic, addressing)                                                         \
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
    cpu_step *step = &self->step;
    step->kind = self->interrupt_due ? STEP_INTERRUPT : STEP_INSTRUCTION;
    if (self->reset_due && self->met <= self->cycle)
        step->kind = STEP_RESET;
    step->cycle = self->cycle;
    step->pc = self->pc;
    step->a = self->a;
    step->x = self->x;
    step->y = self->y;
    step->s = self->s;
    step->p = self->p;
    step->abandoned = false;
    step->traps = self->traps[self->pc] & TRAPS_AT_OPCODE;
    self->samples = 0;
    if (self->met <= self->cycle)
        sample_from(self, 0, self->p & FLAG_I);
    self->calm = calm_cycles(self, self->met > self->cycle ? self->met : self->due);
}

bool cpu_step_exact(cpu *self)
{
    core c = core_load(self);
    c.looks = SECOND_LAST_CYCLE;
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
    self->interrupt_due = self->samples >> (LONGEST_STEP - c.cycles) & c.looks;
    return defined;
}
