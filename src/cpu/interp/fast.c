/*
 * The engine for stretches in which only the CPU and its memory take part.
 *
 * Each instruction works on a copy of the registers, which is dropped if it meets a trap or would
 * end too late. What it wrote before that can only be pushes, which are repeated.
 */
#include "cpu/engines.h"
#include "cpu/interp/entries.h"

/* As wide as an index, and never wrapping: TRAP_FETCH guards the end of memory. */
typedef size_t program_counter;

#include "cpu/interp/instructions.h"

INLINE uint8_t bus_fetch(core *c, program_counter address, access_kind kind)
{
    (void)kind;
    c->cycles_left--;
    return c->cpu->bytes[address];
}

/* The last cycle of one of direct.def, whose cycles are counted down from 0. */
INLINE uint8_t meet_register(core *c, uint16_t address, uint8_t value, access_kind kind)
{
    cpu *self = c->cpu;
    unsigned traps = traps_met(self, address, traps_for(kind));
    c->given_up = !traps || traps & ~(unsigned)TRAPS_OF_CHIP;
    if (c->given_up)
        return 0;
    cpu_access access = {.address = address, .value = value, .kind = (uint8_t)kind};
    self->cycle -= c->cycles_left;
    self->sim->now = cpu_cycle_time(self, self->cycle);
    self->bus.access(self->bus.owner, &access);
    self->cycle++;
    return access.value;
}

INLINE uint8_t bus_read(core *c, uint16_t address, access_kind kind)
{
    if (c->is_direct)
        return meet_register(c, address, 0, kind);
    if (SELDOM(c->cpu->traps[address] & traps_for(kind)))
        c->given_up = true;
    return bus_fetch(c, address, kind);
}

/* Only a register can tell the first write of a read-modify-write from none. */
INLINE void bus_write(core *c, uint16_t address, uint8_t value, access_kind kind)
{
    if (c->is_direct) {
        meet_register(c, address, value, kind);
        return;
    }
    c->cycles_left--;
    if (kind == ACCESS_REWRITE)
        return;
    if (SELDOM(c->given_up || c->cpu->traps[address] & traps_for(kind)))
        c->given_up = true;
    else if (!SELDOM(c->cycles_left < 0))
        c->cpu->bytes[address] = value;
}

INLINE uint8_t stack_read(core *c, access_kind kind)
{
    uint16_t cell = c->cpu->stack_cells[c->s];
    return kind == ACCESS_DUMMY ? bus_fetch(c, cell, kind) : bus_read(c, cell, kind);
}

INLINE void stack_write(core *c, uint8_t value)
{
    bus_write(c, c->cpu->stack_cells[c->s], value, ACCESS_PUSH);
}

INLINE void look_for_interrupt_in(core *c, unsigned cycles)
{
    (void)c;
    (void)cycles;
}

INLINE void i_flag_may_clear(core *c)
{
    if (SELDOM(c->cpu->irq))
        c->given_up = true;
}

INLINE unsigned choose_vector(core *c, bool is_brk)
{
    (void)c;
    (void)is_brk;
    return VECTOR_IRQ;
}

bool cpu_step_direct(cpu *self)
{
    enum { LONGEST = 4 };
    if (self->cycle + LONGEST > self->due || self->met > self->cycle)
        return false;
    core c = core_load(self);
    c.is_direct = true;
    switch (entry_of_opcode[next_byte(&c)]) {
#define DIRECT(mnemonic, addressing)                                                               \
    case ENTRY_##mnemonic##_##addressing:                                                          \
        op_##mnemonic(&c, addressing);                                                             \
        break;
#include "cpu/interp/direct.def"
    default:
        return false;
    }
    if (c.given_up)
        return false;
    core_store(&c);
    cpu_update_due(self);
    return true;
}

#define ATTEMPT(mnemonic, addressing)                                                              \
    attempt = c;                                                                                   \
    next_byte(&attempt);                                                                           \
    op_##mnemonic(&attempt, addressing);                                                           \
    if (SELDOM(attempt.given_up))                                                                  \
        goto stop;                                                                                 \
    if (SELDOM(attempt.cycles_left < 0))                                                           \
        goto late;                                                                                 \
    c = attempt;

#if defined(__GNUC__) && !defined(CRTMCU_PLAIN_SWITCH)

/* A jump at the end of each entry lets the host predict the next from this one. */
#pragma GCC diagnostic ignored "-Wpedantic"
#define THREADED
#define CASE(name) run_##name:
#define GO_TO(chosen) goto *labels[chosen];

#else

#define CASE(name) case name:
#define GO_TO(chosen)                                                                              \
    next = (chosen);                                                                               \
    continue;

#endif

#define RESUME() GO_TO(self->entries[c.pc])

/* NOLINTNEXTLINE(readability-function-size): it holds all the entries */
bool cpu_run_fast(cpu *self, int64_t end)
{
    int64_t limit = self->due < end ? self->due : end;
    core c = core_load(self);
    core attempt;
    c.cycles_left = limit - self->cycle;

#ifdef THREADED
    static const void *const labels[ENTRY_COUNT] = {
        &&run_ENTRY_UNSETTLED, &&run_ENTRY_EXACT,  &&run_ENTRY_IDLE,
        &&run_ENTRY_DIRECT,    &&run_ENTRY_IN_RAM,
#define OPCODE(code, mnemonic, addressing) &&run_ENTRY_##mnemonic##_##addressing,
#include "cpu/isa/opcodes.def"
#undef OPCODE
#define PAIR(a, a_mode, b, b_mode) &&run_ENTRY_##a##_##a_mode##_##b##_##b_mode,
#include "cpu/interp/pairs.def"
#undef PAIR
    };
    RESUME()
#else
    for (unsigned next = self->entries[c.pc];;)
        switch (next)
#endif
    {
        CASE(ENTRY_UNSETTLED)
        CASE(ENTRY_EXACT)
        CASE(ENTRY_IDLE)
        CASE(ENTRY_DIRECT)
        goto stop;

        CASE(ENTRY_IN_RAM)
        GO_TO(entry_of_opcode[self->bytes[c.pc]])

#define OPCODE(code, mnemonic, addressing)                                                         \
    CASE(ENTRY_##mnemonic##_##addressing) ATTEMPT(mnemonic, addressing) RESUME()
#include "cpu/isa/opcodes.def"
#define PAIR(a, a_mode, b, b_mode)                                                                 \
    CASE(ENTRY_##a##_##a_mode##_##b##_##b_mode) ATTEMPT(a, a_mode) ATTEMPT(b, b_mode) RESUME()
#include "cpu/interp/pairs.def"

    late:
        core_store(&c);
        self->cycle = limit - c.cycles_left;
        if (self->due >= end || !cpu_go_past_event(self))
            return true;
        limit = self->due < end ? self->due : end;
        c.cycles_left = limit - self->cycle;
        RESUME()
    }

stop:
    core_store(&c);
    self->cycle = limit - c.cycles_left;
    return false;
}
