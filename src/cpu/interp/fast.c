/*
 * The fast engine, for stretches in which only the CPU and its memory take part.
 *
 * Each instruction works on a copy of the registers. If it hits a trap or would end too late, it
 * bails out and the copy is dropped. All that it can have written by then is pushes, which do no
 * harm, since the exact engine makes them again.
 */
#include "cpu/engines.h"
#include "cpu/interp/decode.h"

/* PC is as wide as an array index. It never wraps, since TRAP_FETCH guards the end of memory. */
typedef size_t program_counter;

#include "cpu/interp/instructions.h"

INLINE uint8_t bus_fetch(core *c, program_counter address, access_kind kind)
{
    (void)kind;
    c->cycles_left--;
    return c->cpu->bytes[address];
}

/* The last cycle of a direct access. Its earlier ones have counted cycles_left down from 0. */
INLINE uint8_t access_register(core *c, uint16_t address, uint8_t value, access_kind kind)
{
    cpu *self = c->cpu;
    unsigned traps = traps_hit(self, address, traps_for(kind));
    c->bailed_out = !traps || traps & ~(unsigned)TRAPS_OF_CHIP;
    if (c->bailed_out)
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
        return access_register(c, address, 0, kind);
    if (SELDOM(c->cpu->traps[address] & traps_for(kind)))
        c->bailed_out = true;
    return bus_fetch(c, address, kind);
}

/* Only a register can tell the first write of a read-modify-write from none. */
INLINE void bus_write(core *c, uint16_t address, uint8_t value, access_kind kind)
{
    if (c->is_direct) {
        access_register(c, address, value, kind);
        return;
    }
    c->cycles_left--;
    if (kind == ACCESS_REWRITE)
        return;
    if (SELDOM(c->bailed_out || c->cpu->traps[address] & traps_for(kind)))
        c->bailed_out = true;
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

INLINE void poll_interrupts_in(core *c, unsigned cycles)
{
    (void)c;
    (void)cycles;
}

INLINE void i_flag_may_clear(core *c)
{
    if (SELDOM(c->cpu->irq))
        c->bailed_out = true;
}

INLINE unsigned choose_vector(core *c, bool is_brk)
{
    (void)c;
    (void)is_brk;
    return VECTOR_IRQ;
}

/*
 * Runs the instruction at a DECODED_DIRECT, with its access to the chip. Returns false, with
 * nothing changed, if an event is near or an observer must hear of it.
 */
static bool step_direct(cpu *self)
{
    enum { MAX_DIRECT_CYCLES = 4 };
    if (self->cycle + MAX_DIRECT_CYCLES > self->engines.sync.event_cycle ||
        self->engines.sync.synced_cycle > self->cycle)
        return false;
    core c = core_load(self);
    c.is_direct = true;
    switch (op_of_opcode[next_byte(&c)]) {
#define DIRECT(mnemonic, addressing)                                                               \
    case DECODED_##mnemonic##_##addressing:                                                        \
        op_##mnemonic(&c, addressing);                                                             \
        break;
#include "cpu/interp/direct.def"
    default:
        return false;
    }
    if (c.bailed_out)
        return false;
    core_store(&c);
    cpu_find_next_event(self);
    self->engines.counters.direct_accesses++;
    return true;
}

#define ATTEMPT(mnemonic, addressing)                                                              \
    attempt = c;                                                                                   \
    next_byte(&attempt);                                                                           \
    op_##mnemonic(&attempt, addressing);                                                           \
    if (SELDOM(attempt.bailed_out))                                                                \
        goto stop;                                                                                 \
    if (SELDOM(attempt.cycles_left < 0))                                                           \
        goto late;                                                                                 \
    c = attempt;

#if defined(__GNUC__) && !defined(CRTMCU_PLAIN_SWITCH)

/* A jump at the end of each op lets the host predict the next from this one. */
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

#define RESUME() GO_TO(self->engines.fast.ops[c.pc])

/*
 * Runs decoded ops up to the cycle `end`. Returns true if it stops there or for an event, and false
 * at an instruction that it cannot run.
 */
/* NOLINTNEXTLINE(readability-function-size): it holds the code of every op */
NEVER_INLINE static bool run_ops(cpu *self, int64_t end)
{
    int64_t limit = cpu_deadline(self, end);
    core c = core_load(self);
    core attempt;
    c.cycles_left = limit - self->cycle;

#ifdef THREADED
    static const void *const labels[DECODED_COUNT] = {
        &&run_DECODED_NOTHING, &&run_DECODED_EXACT,  &&run_DECODED_IDLE,
        &&run_DECODED_DIRECT,  &&run_DECODED_IN_RAM,
#define OPCODE(code, mnemonic, addressing, cycles) &&run_DECODED_##mnemonic##_##addressing,
#include "cpu/isa/opcodes.def"
#undef OPCODE
#define PAIR(a, a_mode, b, b_mode) &&run_DECODED_##a##_##a_mode##_##b##_##b_mode,
#include "cpu/interp/pairs.def"
#undef PAIR
    };
    RESUME()
#else
    for (unsigned next = self->engines.fast.ops[c.pc];;)
        switch (next)
#endif
    {
        CASE(DECODED_NOTHING)
        CASE(DECODED_EXACT)
        CASE(DECODED_IDLE)
        CASE(DECODED_DIRECT)
        goto stop;

        CASE(DECODED_IN_RAM)
        GO_TO(op_of_opcode[self->bytes[c.pc]])

#define OPCODE(code, mnemonic, addressing, cycles)                                                 \
    CASE(DECODED_##mnemonic##_##addressing) ATTEMPT(mnemonic, addressing) RESUME()
#include "cpu/isa/opcodes.def"
#define PAIR(a, a_mode, b, b_mode)                                                                 \
    CASE(DECODED_##a##_##a_mode##_##b##_##b_mode) ATTEMPT(a, a_mode) ATTEMPT(b, b_mode) RESUME()
#include "cpu/interp/pairs.def"

    late:
        core_store(&c);
        self->cycle = limit - c.cycles_left;
        if (self->engines.sync.event_cycle >= end || !cpu_fire_event_early(self))
            return true;
        limit = cpu_deadline(self, end);
        c.cycles_left = limit - self->cycle;
        RESUME()
    }

stop:
    core_store(&c);
    self->cycle = limit - c.cycles_left;
    return false;
}

static bool run_until_stuck(cpu *self, int64_t end)
{
    int64_t began = self->cycle;
    /* Loading the registers into run_ops() is wasted on an op at which it stops at once. */
    while (self->engines.fast.ops[self->pc] <= DECODED_DIRECT || !run_ops(self, end)) {
        decoded_op here = self->engines.fast.ops[self->pc];
        if (here == DECODED_NOTHING) {
            fast_decode(self, self->pc);
        } else if (here == DECODED_DIRECT && self->cycle < end && step_direct(self)) {
            if (self->cycle >= cpu_deadline(self, end) || !cpu_is_undisturbed(self))
                return true;
        } else {
            /* A breakpoint or an idle mark is for run.c. A trap on data is for the exact engine. */
            return self->cycle > began &&
                   (here <= DECODED_IDLE || self->cycle >= cpu_deadline(self, end));
        }
    }
    return self->cycle > began || !cpu_is_undisturbed(self);
}

bool fast_run(cpu *self, int64_t end)
{
    int64_t began = self->cycle;
    bool must_choose = run_until_stuck(self, end);
    self->engines.counters.fast_cycles += self->cycle - began;
    return must_choose;
}
