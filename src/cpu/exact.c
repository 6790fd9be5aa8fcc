/*
 * The engine that can meet the rest of the machine in every bus cycle. A calm cycle, in which no
 * event is due, no interrupt is near and no trap is met, is only recorded.
 */
#include "cpu/engines.h"

typedef uint16_t program_counter;

#include "cpu/instructions.h"

enum { STACK_PAGE = 1 };

static int calm_cycles(const cpu *self)
{
    int64_t cycles = self->due - self->step.cycle;
    return self->hears_all ? 0 : (int)(cycles < LONGEST_STEP ? cycles : LONGEST_STEP);
}

static void move_data(cpu *self, cpu_access *access, uint16_t cell)
{
    unsigned traps = self->traps[cell] & traps_for(access->kind);
    /* On a write-only register, TRAP_CHECK is there for reads. */
    if (traps & TRAP_WRITE && !(self->traps[cell] & TRAP_READ))
        traps &= ~(unsigned)TRAP_CHECK;
    self->step.traps |= (uint8_t)traps;
    if (traps & TRAPS_OF_CHIP)
        self->bus.access(self->bus.owner, access);
    else if (access_writes(access))
        self->bytes[cell] = access->value;
    else
        access->value = self->bytes[cell];
}

/* Makes the cycle that is recorded at `index`, unless a reset has come and ended the step. */
static uint8_t full_cycle(cpu *self, int index, uint16_t cell, bool masked)
{
    cpu_step *step = &self->step;
    if (step->abandoned)
        return 0;
    cpu_access *access = &step->accesses[index];
    self->cycle = step->cycle + index;
    if (self->cycle < self->met) {
        move_data(self, access, cell);
        return access->value;
    }
    cpu_meet_machine(self);
    step->cycles = index;
    step->abandoned = self->reset_due;
    if (!step->abandoned) {
        access->irq = self->irq;
        access->nmi = self->nmi;
        self->samples = self->samples << 1 | (self->nmi || (self->irq && !masked));
        move_data(self, access, cell);
        if (self->tracer)
            self->tracer(self->tracer_user, self->cycle, access_writes(access), access->address,
                         access->value);
    }
    cpu_update_due(self);
    self->calm = step->abandoned || self->samples || self->irq || self->nmi ? 0 : calm_cycles(self);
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
        return full_cycle(self, index, cell, c->flags & FLAG_I);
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

INLINE unsigned choose_vector(core *c, bool is_brk)
{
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
#include "cpu/opcodes.def"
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
    /* An interrupt sequence does not look at the lines. */
    bool looks = !self->interrupt_due && (self->nmi || (self->irq && !(self->p & FLAG_I)));
    self->calm = looks || self->met > self->cycle ? 0 : calm_cycles(self);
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
    self->interrupt_due = self->samples & c.looks;
    return defined;
}
