/*
 * The fast engine's way across an event, and from an interrupt request into its handler. Once it is
 * made, the request stands, since no further event comes and no register is touched.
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
INLINE bool has_polled_request(const core *c)
{
    int64_t cycles_seen = next_cycle(c) - c->cpu->engines.sync.synced_cycle;
    return c->poll_mask & ((1U << earlier(cycles_seen, LONGEST_STEP)) - 1);
}

INLINE void count_down_to_event(core *c)
{
    c->limit = c->cpu->engines.sync.event_cycle;
    c->cycles_left = c->limit - c->cpu->cycle;
}

INLINE void store_progress(const core *c)
{
    core_store(c);
    c->cpu->cycle = next_cycle(c);
}

/* Runs past the next event, and if an interrupt is requested, on until an instruction polls it. */
static bool run_until_polled(cpu *self, int64_t end)
{
    const engine_sync *sync = &self->engines.sync;
    int64_t began = self->cycle;
    bool is_requested = !cpu_is_undisturbed(self);
    bool has_fired = false;
    core c = core_load(self);
    count_down_to_event(&c);
    while (next_cycle(&c) < end && !(self->traps[c.pc] & TRAPS_AT_OPCODE)) {
        core attempt = c;
        attempt.poll_mask = SECOND_LAST_CYCLE;
        if (!instruction(&attempt) || attempt.bailed_out)
            break;
        if (attempt.cycles_left < 0) {
            if (is_requested || sync->event_cycle >= end)
                break;
            store_progress(&c);
            has_fired = true;
            is_requested = !cpu_fire_event_early(self);
            if (cpu_needs_exact_step(self))
                return true;
            count_down_to_event(&c);
            continue;
        }
        bool changes_mask = (attempt.flags ^ c.flags) & FLAG_I;
        c = attempt;
        self->interrupt_due = is_requested && has_polled_request(&c);
        if (is_requested ? self->interrupt_due || changes_mask : has_fired)
            break;
    }
    store_progress(&c);
    return has_fired || self->cycle > began;
}

static inline void record(cpu_access *access, unsigned address, unsigned value, access_kind kind)
{
    access->address = (uint16_t)address;
    access->value = (uint8_t)value;
    access->kind = (uint8_t)kind;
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
    vector += self->nmi || self->irq_as_nmi ? VECTOR_NMI : VECTOR_IRQ;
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
    record(&step->accesses[1], pc, self->bytes[pc], ACCESS_DUMMY);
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

fast_progress fast_approach_handler(cpu *self, int64_t end)
{
    bool has_run = !self->interrupt_due && run_until_polled(self, end);
    if (self->interrupt_due && self->cycle < end && enter(self))
        return IN_HANDLER;
    return has_run ? SOME_PROGRESS : NO_PROGRESS;
}
