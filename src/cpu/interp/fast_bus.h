/* The bus of the fast engine, which only counts its cycles, and bails out at a trap. */
#ifndef CPU_INTERP_FAST_BUS_H
#define CPU_INTERP_FAST_BUS_H

#include "cpu/engines.h"

/* PC is as wide as an array index. It never wraps, since TRAP_FETCH guards the end of memory. */
typedef size_t program_counter;

#include "cpu/interp/instructions.h"

INLINE uint8_t bus_fetch(core *c, program_counter address, access_kind kind)
{
    (void)kind;
    c->cycles_left--;
    return c->cpu->bytes[address];
}

/* The cycle that the instruction makes next. */
INLINE int64_t next_cycle(const core *c)
{
    return c->limit - c->cycles_left;
}

INLINE uint8_t read_register(core *c, uint16_t address)
{
    int value = -1;
    if (c->route == ROUTE_CHIP)
        value = cpu_read_register(c->cpu, address, next_cycle(c));
    else if (register_is_steady(c->cpu, address, next_cycle(c)))
        value = c->cpu->engines.registers.values[address];
    c->bailed_out = value < 0;
    c->cycles_left--;
    return (uint8_t)value;
}

INLINE void write_register(core *c, uint16_t address, uint8_t value)
{
    if (c->route == ROUTE_CHIP)
        c->bailed_out = !cpu_write_register(c->cpu, address, value, next_cycle(c));
    else if (!register_defers(c->cpu, address, value))
        c->bailed_out = true;
    else if (c->cycles_left > 0)
        c->cpu->engines.registers.deferred_cycle = next_cycle(c);
    c->cycles_left--;
}

INLINE uint8_t bus_read(core *c, uint16_t address, access_kind kind)
{
    if (c->route != ROUTE_MEMORY)
        return read_register(c, address);
    if (SELDOM(c->cpu->traps[address] & traps_for(kind)))
        c->bailed_out = true;
    return bus_fetch(c, address, kind);
}

/* Only a register can tell the first write of a read-modify-write from none. */
INLINE void bus_write(core *c, uint16_t address, uint8_t value, access_kind kind)
{
    if (c->route != ROUTE_MEMORY) {
        write_register(c, address, value);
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
    c->poll_mask = cycles;
}

INLINE void i_flag_may_clear(core *c)
{
    if (SELDOM(c->cpu->irq))
        c->bailed_out = true;
}

INLINE void handler_returns(core *c)
{
    if (SELDOM(c->cpu->traps_rti))
        c->bailed_out = true;
}

INLINE unsigned choose_vector(core *c, bool is_brk)
{
    (void)c;
    (void)is_brk;
    return VECTOR_IRQ;
}

#endif
