/* The engine that meets the rest of the machine in every bus cycle. */
#include "cpu/engines.h"
#include "cpu/instructions.h"

/* False once a reset has come, after which the instruction makes no more cycles. */
static bool begin_cycle(core *c)
{
    cpu *self = c->cpu;
    sim_advance(self->sim, cpu_cycle_time(self, self->cycle));
    c->given_up |= self->reset_due;
    self->step.accesses[self->step.cycles] = (cpu_access){.irq = self->irq, .nmi = self->nmi};
    bool wanted = self->nmi || (self->irq && !(c->flags & FLAG_I));
    c->samples = c->samples << 1 | wanted;
    self->interrupt_due = c->samples & SECOND_LAST_CYCLE;
    return !c->given_up;
}

static void end_cycle(cpu *self, uint16_t address, uint8_t value, access_kind kind)
{
    cpu_access *access = &self->step.accesses[self->step.cycles++];
    access->address = address;
    access->value = value;
    access->kind = (uint8_t)kind;
    if (self->tracer)
        self->tracer(self->tracer_user, self->cycle, access_writes(access), address, value);
    self->cycle++;
}

static uint8_t read_cycle(core *c, uint16_t address, access_kind kind)
{
    cpu *self = c->cpu;
    if (!begin_cycle(c))
        return 0;
    uint8_t value = self->traps[address] & TRAP_READ ? self->bus.read(self->bus.owner, address)
                                                     : self->bytes[address];
    end_cycle(self, address, value, kind);
    return value;
}

static void write_cycle(core *c, uint16_t address, uint8_t value, access_kind kind)
{
    cpu *self = c->cpu;
    if (!begin_cycle(c))
        return;
    if (self->traps[address] & TRAP_WRITE)
        self->bus.write(self->bus.owner, address, value);
    else
        self->bytes[address] = value;
    end_cycle(self, address, value, kind);
}

INLINE uint8_t bus_read(core *c, uint16_t address, access_kind kind)
{
    return read_cycle(c, address, kind);
}

INLINE uint8_t bus_fetch(core *c, uint16_t address, access_kind kind)
{
    return read_cycle(c, address, kind);
}

INLINE void bus_write(core *c, uint16_t address, uint8_t value, access_kind kind)
{
    write_cycle(c, address, value, kind);
}

INLINE void look_for_interrupt_in(core *c, unsigned cycles)
{
    c->cpu->interrupt_due = c->samples & cycles;
}

INLINE void i_flag_may_clear(core *c)
{
    (void)c;
}

INLINE uint16_t stack_top(const core *c)
{
    return word(c->s, 1);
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
static void reset_sequence(core *c)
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

static void interrupt_sequence(core *c)
{
    idle(c);
    idle(c);
    enter_handler(c, 0);
}

static bool instruction(core *c)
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
    if (self->reset_due)
        step->kind = STEP_RESET;
    step->cycle = self->cycle;
    step->pc = self->pc;
    step->a = self->a;
    step->x = self->x;
    step->y = self->y;
    step->s = self->s;
    step->p = self->p;
    step->cycles = 0;
}

bool cpu_step_exact(cpu *self)
{
    core c = core_load(self);
    bool defined = true;
    begin_record(self);
    if (self->step.kind == STEP_RESET)
        reset_sequence(&c);
    else if (self->step.kind == STEP_INTERRUPT)
        interrupt_sequence(&c);
    else
        defined = instruction(&c);
    if (!c.given_up)
        core_store(&c);
    self->step.abandoned = c.given_up;
    for (const cpu_observer *each = self->observers; each; each = each->next)
        each->stepped(each->owner, &self->step);
    return defined;
}
