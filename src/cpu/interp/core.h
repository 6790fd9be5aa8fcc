/*
 * The registers as an engine keeps them in locals, and the bus that instructions.h runs on. Each
 * engine defines the functions that are only declared here. Every bus_ call is one cycle.
 */
#ifndef CPU_INTERP_CORE_H
#define CPU_INTERP_CORE_H

#include "cpu/cpu.h"
#include "sim/hints.h"

/*
 * The registers stay out of memory only if all that takes their address is inlined. With a
 * sanitizer that takes minutes to compile, so those builds ask for what other compilers get.
 */
#if defined(__GNUC__) && defined(__OPTIMIZE__) && !defined(CRTMCU_PLAIN_SWITCH)
#define INLINE static inline __attribute__((always_inline))
#else
#define INLINE static inline
#endif

/* Where the fast engine sends an instruction's data. Only those of direct.def leave memory. */
typedef enum route { ROUTE_MEMORY, ROUTE_CACHE, ROUTE_CHIP } route;

/* Each engine defines program_counter before it includes this. */
typedef struct core {
    cpu *cpu;
    program_counter pc;
    uint8_t a;
    uint8_t x;
    uint8_t y;
    uint8_t s;
    unsigned result;    /* Z if its low byte is 0; N if bit 7 of either byte is set */
    unsigned carry;     /* 0 or 1 */
    uint8_t flags;      /* V, D and I */
    unsigned poll_mask; /* the cycles in which it polls for interrupts, the last in bit 0 */

    /* These are the fast engine's. */
    bool bailed_out;     /* The instruction hit a trap, and its results must be dropped. */
    int64_t cycles_left; /* until `limit` */
    int64_t limit;
    route route;

    int cycles; /* that the exact engine has made so far */
} core;

/* `kind` is a constant wherever these are inlined. */
INLINE uint8_t bus_read(core *c, uint16_t address, access_kind kind);
INLINE void bus_write(core *c, uint16_t address, uint8_t value, access_kind kind);

/* Reads code. That cannot be a register, unless TRAP_FETCH marks the instruction. */
INLINE uint8_t bus_fetch(core *c, program_counter address, access_kind kind);

/* These access the cell that S points to. */
INLINE uint8_t stack_read(core *c, access_kind kind);
INLINE void stack_write(core *c, uint8_t value);

/* Sets the interrupt poll mask, which is the second-last cycle unless this is called. */
INLINE void poll_interrupts_in(core *c, unsigned cycles);

/* An instruction calls this after it has pulled or cleared I, which may let an IRQ in. */
INLINE void i_flag_may_clear(core *c);

/* RTI calls this, since an observer may want to hear of it. */
INLINE void handler_returns(core *c);

/* The vector for BRK or an interrupt, chosen after its fourth cycle. */
INLINE unsigned choose_vector(core *c, bool is_brk);

INLINE bool is_zero(const core *c)
{
    return (c->result & 0xFF) == 0;
}

INLINE bool is_negative(const core *c)
{
    return (c->result & 0x8080) != 0;
}

INLINE void set_n_and_z(core *c, unsigned n_in_bit_7, bool zero)
{
    c->result = (n_in_bit_7 & 0x80) << 8 | !zero;
}

INLINE uint8_t get_p(const core *c)
{
    return (uint8_t)(c->flags | FLAG_ONE | c->carry | (is_zero(c) ? FLAG_Z : 0) |
                     (is_negative(c) ? FLAG_N : 0));
}

INLINE void set_p(core *c, uint8_t p)
{
    set_n_and_z(c, p, p & FLAG_Z);
    c->carry = p & FLAG_C;
    c->flags = p & (FLAG_V | FLAG_D | FLAG_I);
}

INLINE core core_load(cpu *from)
{
    core c = {.cpu = from, .pc = from->pc, .a = from->a, .x = from->x, .y = from->y, .s = from->s};
    set_p(&c, from->p);
    return c;
}

INLINE void core_store(const core *c)
{
    cpu *to = c->cpu;
    to->pc = (uint16_t)c->pc;
    to->a = c->a;
    to->x = c->x;
    to->y = c->y;
    to->s = c->s;
    to->p = get_p(c);
}

#endif
