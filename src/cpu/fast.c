/*
 * The engine for stretches in which only the CPU and its memory take part.
 *
 * Each instruction works on a copy of the registers, which is dropped if it meets a trap. What it
 * wrote before that can only be pushes, and exact.c will repeat those.
 */
#include "cpu/engines.h"
#include "cpu/instructions.h"

enum { LONGEST_INSTRUCTION = 7 };

#ifdef __GNUC__
#define SELDOM(condition) __builtin_expect(!!(condition), 0)
#else
#define SELDOM(condition) (condition)
#endif

INLINE bool is_trapped(const core *c, uint16_t address, access_kind kind)
{
    unsigned traps = kind >= ACCESS_REWRITE ? TRAP_WRITE : TRAP_READ;
    if (kind != ACCESS_DUMMY)
        traps |= TRAP_WATCH | TRAP_CHECK;
    if (kind == ACCESS_PUSH || kind == ACCESS_PULL)
        traps |= TRAP_STACK;
    return SELDOM(c->cpu->traps[address] & traps);
}

INLINE uint8_t bus_fetch(core *c, uint16_t address, access_kind kind)
{
    (void)kind;
    c->cycles_left--;
    return c->cpu->bytes[address];
}

INLINE uint8_t bus_read(core *c, uint16_t address, access_kind kind)
{
    if (is_trapped(c, address, kind))
        c->given_up = true;
    return bus_fetch(c, address, kind);
}

/* Only a register can tell the first write of a read-modify-write from none. */
INLINE void bus_write(core *c, uint16_t address, uint8_t value, access_kind kind)
{
    c->cycles_left--;
    if (kind == ACCESS_REWRITE)
        return;
    if (SELDOM(c->given_up) || is_trapped(c, address, kind))
        c->given_up = true;
    else
        c->cpu->bytes[address] = value;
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

INLINE uint16_t stack_top(const core *c)
{
    return c->cpu->stack_cells[c->s];
}

INLINE unsigned choose_vector(core *c, bool is_brk)
{
    (void)c;
    (void)is_brk;
    return VECTOR_IRQ;
}

INLINE bool must_stop(const core *c)
{
    return SELDOM(c->cycles_left < 0) ||
           SELDOM(c->cpu->traps[c->pc] & (TRAP_FETCH | TRAP_BREAK | TRAP_FIRST));
}

#define ATTEMPT(mnemonic, addressing)                                                              \
    attempt = c;                                                                                   \
    next_byte(&attempt);                                                                           \
    op_##mnemonic(&attempt, addressing);                                                           \
    if (SELDOM(attempt.given_up))                                                                  \
        goto stop;                                                                                 \
    c = attempt;

#if defined(__GNUC__) && !defined(CRTMCU_PLAIN_SWITCH)

/* A jump at the end of each instruction lets the host predict the next from this one. */
#pragma GCC diagnostic ignored "-Wpedantic"
#pragma GCC diagnostic ignored "-Woverride-init"

#define DISPATCH()                                                                                 \
    if (must_stop(&c))                                                                             \
        goto stop;                                                                                 \
    goto *handlers[c.cpu->bytes[c.pc]];

#endif

/* NOLINTNEXTLINE(readability-function-size): it holds all 151 opcodes */
void cpu_run_fast(cpu *self, int64_t limit)
{
    core c = core_load(self);
    core attempt;
    c.cycles_left = limit - LONGEST_INSTRUCTION - self->cycle;

#ifdef DISPATCH
    static const void *const handlers[256] = {
        [0 ... 255] = &&stop,
#define OPCODE(code, mnemonic, addressing) [code] = &&opcode_##code,
#include "cpu/opcodes.def"
#undef OPCODE
    };
    DISPATCH()
#define OPCODE(code, mnemonic, addressing) opcode_##code : ATTEMPT(mnemonic, addressing) DISPATCH()
#include "cpu/opcodes.def"
#else
    while (!must_stop(&c)) {
        switch (self->bytes[c.pc]) {
#define OPCODE(code, mnemonic, addressing)                                                         \
    case code:                                                                                     \
        ATTEMPT(mnemonic, addressing) break;
#include "cpu/opcodes.def"
        default:
            goto stop;
        }
    }
#endif

stop:
    core_store(&c);
    self->cycle = limit - LONGEST_INSTRUCTION - c.cycles_left;
}
