/*
 * The fast engine's way from an interrupt request into its handler. The request's line stays as it
 * is meanwhile, since no event comes and no register is touched.
 */
#include "cpu/interp/fast_bus.h"

enum { STACK_PAGE = 1, INTERRUPT_CYCLES = 7 };

/* Gives false at BRK, whose vector a request can take over, and at an undefined opcode. */
INLINE bool instruction(core *c)
{
    switch (next_byte(c)) {
#define OPCODE(code, mnemonic, addressing, cycles)                                                 \
    case code:                                                                                     \
        if (MNEMONIC_##mnemonic == MNEMONIC_brk)                                                   \
            return false;                                                                          \
        op_##mnemonic(c, addressing);                                                              \
        return true;
#include "cpu/isa/opcodes.def"
#undef OPCODE
    default:
        return false;
    }
}

/* The request has stood since sync.synced_cycle, or longer. */
static bool run_until_polled(cpu *self, int64_t end)
{
    int64_t began = self->cycle;
    core c = core_load(self);
    c.limit = self->engines.sync.event_cycle;
    c.cycles_left = c.limit - began;
    bool is_polled = false;
    while (!is_polled && next_cycle(&c) < end && !(self->traps[c.pc] & TRAPS_AT_OPCODE)) {
        core attempt = c;
        attempt.poll_mask = SECOND_LAST_CYCLE;
        if (!instruction(&attempt) || attempt.bailed_out || attempt.cycles_left < 0)
            break;
        int64_t cycles_seen = next_cycle(&attempt) - self->engines.sync.synced_cycle;
        is_polled = cycles_seen >= LONGEST_STEP || attempt.poll_mask & ((1U << cycles_seen) - 1);
        bool changes_mask = (attempt.flags ^ c.flags) & FLAG_I;
        c = attempt;
        if (changes_mask)
            break;
    }
    core_store(&c);
    self->cycle = next_cycle(&c);
    self->interrupt_due = is_polled;
    return self->cycle > began;
}

static inline void record(cpu_access *access, unsigned address, unsigned value, access_kind kind)
{
    *access = (cpu_access){.address = (uint16_t)address, .value = (uint8_t)value, .kind = kind};
}

static inline void push_and_record(cpu *self, cpu_access *access, uint8_t s, unsigned value)
{
    self->bytes[self->stack_cells[s]] = (uint8_t)value;
    record(access, word(s, STACK_PAGE), value, ACCESS_PUSH);
}

/* These are the cycles of the exact engine's interrupt_sequence(). */
static bool enter(cpu *self)
{
    const uint8_t *traps = self->traps;
    const uint16_t *cells = self->stack_cells;
    uint16_t pc = self->pc;
    uint8_t s = self->s;
    unsigned vector = self->vectors;
    vector += self->nmi | self->irq_as_nmi ? VECTOR_NMI : VECTOR_IRQ;
    unsigned stack_traps =
        traps[cells[s]] | traps[cells[(uint8_t)(s - 1)]] | traps[cells[(uint8_t)(s - 2)]];
    if (self->cycle + INTERRUPT_CYCLES > self->engines.sync.event_cycle ||
        traps[pc] & (TRAPS_AT_OPCODE | TRAP_READ) || stack_traps & traps_for(ACCESS_PUSH) ||
        (traps[vector] | traps[vector + 1]) & traps_for(ACCESS_READ))
        return false;
    cpu_step *step = &self->step;
    cpu_begin_record(self, STEP_INTERRUPT);
    step->cycles = INTERRUPT_CYCLES;
    record(&step->accesses[0], pc, self->bytes[pc], ACCESS_DUMMY);
    step->accesses[1] = step->accesses[0];
    push_and_record(self, &step->accesses[2], s, pc >> 8);
    push_and_record(self, &step->accesses[3], s - 1, pc);
    push_and_record(self, &step->accesses[4], s - 2, self->p);
    record(&step->accesses[5], vector, self->bytes[vector], ACCESS_READ);
    record(&step->accesses[6], vector + 1, self->bytes[vector + 1], ACCESS_READ);
    self->pc = word(self->bytes[vector], self->bytes[vector + 1]);
    self->s = s - 3;
    self->p |= FLAG_I;
    self->cycle += INTERRUPT_CYCLES;
    self->nmi = false;
    self->interrupt_due = false;
    self->engines.counters.fast_interrupts++;
    return true;
}

fast_entry fast_enter_handler(cpu *self, int64_t end)
{
    bool has_run = !self->interrupt_due && run_until_polled(self, end);
    if (self->interrupt_due && self->cycle < end && enter(self))
        return ENTRY_MADE;
    return has_run ? ENTRY_NEARER : ENTRY_NOT_BEGUN;
}
