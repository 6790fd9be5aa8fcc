/* The 13 addressing modes and the stack, cycle by cycle, from the cycle after the opcode's. */
#ifndef CPU_INTERP_ADDRESSING_H
#define CPU_INTERP_ADDRESSING_H

#include "cpu/interp/core.h"
#include "cpu/isa/opcodes.h"

INLINE uint16_t word(uint8_t low, uint8_t high)
{
    return (uint16_t)(low | high << 8);
}

/* `address` before the carry into its high byte. */
INLINE uint16_t in_page_of(uint16_t base, unsigned address)
{
    return (uint16_t)((base & 0xFF00) | (address & 0xFF));
}

INLINE uint8_t next_byte(core *c)
{
    return bus_fetch(c, c->pc++, ACCESS_FETCH);
}

INLINE uint16_t next_word(core *c)
{
    uint8_t low = next_byte(c);
    return word(low, next_byte(c));
}

/* The 6502 reads in every cycle in which it does not write. */
INLINE void dummy_fetch(core *c)
{
    bus_fetch(c, c->pc, ACCESS_DUMMY);
}

/* A pointer's high byte comes from the page of its low byte, also in JMP ($xxFF). */
INLINE uint16_t read_pointer(core *c, uint16_t address)
{
    uint8_t low = bus_read(c, address, ACCESS_READ);
    return word(low, bus_read(c, in_page_of(address, address + 1U), ACCESS_READ));
}

INLINE uint8_t indexed_zero_page(core *c, uint8_t index)
{
    uint8_t base = next_byte(c);
    bus_read(c, base, ACCESS_DUMMY);
    return (uint8_t)(base + index);
}

/* The carry takes a cycle, which a read saves if there is none. */
INLINE uint16_t indexed(core *c, uint16_t base, uint8_t index, bool writes)
{
    uint16_t address = (uint16_t)(base + index);
    if (writes || (base & 0xFF) + index > 0xFF)
        bus_read(c, in_page_of(base, address), ACCESS_DUMMY);
    return address;
}

INLINE uint16_t operand_address(core *c, addressing_mode m, bool writes)
{
    switch (m) {
    case ZERO_PAGE:
        return next_byte(c);
    case ZERO_PAGE_X:
        return indexed_zero_page(c, c->x);
    case ZERO_PAGE_Y:
        return indexed_zero_page(c, c->y);
    case ABSOLUTE_X:
        return indexed(c, next_word(c), c->x, writes);
    case ABSOLUTE_Y:
        return indexed(c, next_word(c), c->y, writes);
    case INDIRECT:
        return read_pointer(c, next_word(c));
    case INDIRECT_X:
        return read_pointer(c, indexed_zero_page(c, c->x));
    case INDIRECT_Y:
        return indexed(c, read_pointer(c, next_byte(c)), c->y, writes);
    default:
        return next_word(c);
    }
}

INLINE uint8_t load(core *c, addressing_mode m)
{
    return m == IMMEDIATE ? next_byte(c) : bus_read(c, operand_address(c, m, false), ACCESS_READ);
}

INLINE void store(core *c, addressing_mode m, uint8_t value)
{
    bus_write(c, operand_address(c, m, true), value, ACCESS_WRITE);
}

typedef struct operand {
    uint16_t address;
    uint8_t value;
} operand;

/* Read-modify-write puts the old value back before the new one. */
INLINE operand begin_modify(core *c, addressing_mode m)
{
    if (m == ACCUMULATOR) {
        dummy_fetch(c);
        return (operand){.value = c->a};
    }
    uint16_t address = operand_address(c, m, true);
    uint8_t value = bus_read(c, address, ACCESS_READ);
    bus_write(c, address, value, ACCESS_REWRITE);
    return (operand){address, value};
}

INLINE void end_modify(core *c, addressing_mode m, operand old, unsigned value)
{
    c->result = (uint8_t)value;
    if (m == ACCUMULATOR)
        c->a = (uint8_t)value;
    else
        bus_write(c, old.address, (uint8_t)value, ACCESS_WRITE);
}

INLINE void peek_stack(core *c)
{
    stack_read(c, ACCESS_DUMMY);
}

INLINE void push(core *c, uint8_t value)
{
    stack_write(c, value);
    c->s--;
}

INLINE void push_pc(core *c)
{
    push(c, (uint8_t)(c->pc >> 8));
    push(c, (uint8_t)c->pc);
}

INLINE uint8_t pull(core *c)
{
    c->s++;
    return stack_read(c, ACCESS_PULL);
}

INLINE uint16_t pull_word(core *c)
{
    uint8_t low = pull(c);
    return word(low, pull(c));
}

#endif
