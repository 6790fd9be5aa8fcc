/*
 * The fast engine, for stretches in which only the CPU and its memory take part.
 *
 * Each instruction works on a copy of the registers. If it hits a trap or would end too late, it
 * bails out and the copy is dropped. All that it can have written by then is pushes, which do no
 * harm, since the exact engine makes them again.
 */
#include "cpu/interp/decode.h"
#include "cpu/interp/fast_bus.h"

/*
 * Runs the instruction at a DECODED_DIRECT, with its access to the chip. Returns false, with
 * nothing changed, if an event is near or an observer must hear of it.
 */
static bool step_direct(cpu *self)
{
    if (self->engines.sync.synced_cycle > self->cycle)
        return false;
    core c = core_load(self);
    c.route = ROUTE_CHIP;
    c.limit = self->cycle;
    switch (op_of_opcode[next_byte(&c)]) {
#define DIRECT(mnemonic, addressing)                                                               \
    case DECODED_##mnemonic##_##addressing:                                                        \
        op_##mnemonic(&c, addressing);                                                             \
        break;
#include "cpu/interp/direct.def"
#undef DIRECT
    default:
        return false;
    }
    if (c.bailed_out)
        return false;
    core_store(&c);
    self->cycle = next_cycle(&c);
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

/* An event cannot be fired before an instruction that reaches a register, so that is never late. */
#define ATTEMPT_CACHED(mnemonic, addressing)                                                       \
    attempt = c;                                                                                   \
    attempt.route = ROUTE_CACHE;                                                                   \
    next_byte(&attempt);                                                                           \
    op_##mnemonic(&attempt, addressing);                                                           \
    if (attempt.bailed_out || attempt.cycles_left < 0)                                             \
        goto stop;                                                                                 \
    c = attempt;                                                                                   \
    c.route = ROUTE_MEMORY;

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
    core c = core_load(self);
    core attempt;
    c.limit = cpu_deadline(self, end);
    c.cycles_left = c.limit - self->cycle;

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
        goto stop;

        CASE(DECODED_DIRECT)
        switch (op_of_opcode[self->bytes[c.pc]]) {
#define DIRECT(mnemonic, addressing)                                                               \
    case DECODED_##mnemonic##_##addressing:                                                        \
        ATTEMPT_CACHED(mnemonic, addressing) break;
#include "cpu/interp/direct.def"
#undef DIRECT
        default:
            goto stop;
        }
        RESUME()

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
        self->cycle = next_cycle(&c);
        if (self->engines.sync.event_cycle >= end || !cpu_fire_event_early(self))
            return true;
        c.limit = cpu_deadline(self, end);
        c.cycles_left = c.limit - self->cycle;
        RESUME()
    }

stop:
    core_store(&c);
    self->cycle = next_cycle(&c);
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
