/* The 56 instructions, each from the cycle after its opcode's. */
#ifndef CPU_INTERP_INSTRUCTIONS_H
#define CPU_INTERP_INSTRUCTIONS_H

#include "cpu/interp/addressing.h"

enum { SECOND_LAST_CYCLE = 1 << 1, THIRD_LAST_CYCLE = 1 << 2, FOURTH_LAST_CYCLE = 1 << 3 };

INLINE uint8_t set_nz(core *c, unsigned value)
{
    c->result = (uint8_t)value;
    return (uint8_t)value;
}

INLINE void set_v(core *c, unsigned v_in_bit_7)
{
    c->flags = (uint8_t)((c->flags & (FLAG_D | FLAG_I)) | (v_in_bit_7 >> 1 & FLAG_V));
}

INLINE void add_binary(core *c, unsigned value)
{
    unsigned sum = c->a + value + c->carry;
    set_v(c, (c->a ^ sum) & (value ^ sum));
    c->carry = sum >> 8;
    c->a = set_nz(c, sum);
}

/* Inferred, as NMOS: Z is the binary sum's; N and V are taken before the high digit is adjusted. */
INLINE void add_decimal(core *c, unsigned value)
{
    unsigned low = (c->a & 0x0FU) + (value & 0x0F) + c->carry;
    if (low > 9)
        low = ((low + 6) & 0x0F) + 0x10;
    unsigned sum = (c->a & 0xF0U) + (value & 0xF0) + low;
    set_n_and_z(c, sum, (uint8_t)(c->a + value + c->carry) == 0);
    set_v(c, (c->a ^ sum) & (value ^ sum));
    c->carry = sum >= 0xA0;
    c->a = (uint8_t)(c->carry ? sum + 0x60 : sum);
}

/* Inferred, as NMOS: all flags are the binary difference's. */
INLINE void subtract_decimal(core *c, uint8_t value)
{
    int low = (c->a & 0x0F) - (value & 0x0F) - !c->carry;
    if (low < 0)
        low = (low + 26) % 16 - 16;
    int difference = (c->a & 0xF0) - (value & 0xF0) + low;
    add_binary(c, value ^ 0xFFU);
    c->a = (uint8_t)(difference < 0 ? difference - 0x60 : difference);
}

INLINE void compare(core *c, addressing_mode m, uint8_t with)
{
    uint8_t value = load(c, m);
    c->carry = with >= value;
    set_nz(c, (unsigned)(with - value));
}

/* A taken branch polls for interrupts in its first cycle; across a page, in its second-last too. */
INLINE void branch(core *c, bool taken)
{
    uint8_t offset = next_byte(c);
    if (!taken)
        return;
    dummy_fetch(c);
    uint16_t target = (uint16_t)(c->pc + (program_counter)(int8_t)offset);
    if ((target ^ c->pc) > 0xFF) {
        bus_fetch(c, in_page_of((uint16_t)c->pc, target), ACCESS_DUMMY);
        poll_interrupts_in(c, FOURTH_LAST_CYCLE | SECOND_LAST_CYCLE);
    } else {
        poll_interrupts_in(c, THIRD_LAST_CYCLE);
    }
    c->pc = target;
}

/* The last five cycles of BRK and of an interrupt. */
INLINE void enter_handler(core *c, uint8_t b_flag)
{
    push_pc(c);
    uint16_t vector = (uint16_t)(c->cpu->vectors + choose_vector(c, b_flag));
    push(c, get_p(c) | b_flag);
    c->flags |= FLAG_I;
    c->pc = read_pointer(c, vector);
    poll_interrupts_in(c, 0);
}

INLINE void prepare_to_pull(core *c)
{
    dummy_fetch(c);
    peek_stack(c);
}

/* `m` is a constant wherever this is inlined, so only one mode's code remains. */
#define INSTRUCTION(mnemonic) INLINE void op_##mnemonic(core *c, MAYBE_UNUSED addressing_mode m)

#ifdef __GNUC__
#define MAYBE_UNUSED __attribute__((unused))
#else
#define MAYBE_UNUSED
#endif

/* One line each, as in the datasheets' instruction list. */
/* clang-format off */
INSTRUCTION(lda) { c->a = set_nz(c, load(c, m)); }
INSTRUCTION(ldx) { c->x = set_nz(c, load(c, m)); }
INSTRUCTION(ldy) { c->y = set_nz(c, load(c, m)); }
INSTRUCTION(sta) { store(c, m, c->a); }
INSTRUCTION(stx) { store(c, m, c->x); }
INSTRUCTION(sty) { store(c, m, c->y); }

INSTRUCTION(and) { c->a = set_nz(c, load(c, m) & c->a); }
INSTRUCTION(ora) { c->a = set_nz(c, load(c, m) | c->a); }
INSTRUCTION(eor) { c->a = set_nz(c, load(c, m) ^ c->a); }
INSTRUCTION(cmp) { compare(c, m, c->a); }
INSTRUCTION(cpx) { compare(c, m, c->x); }
INSTRUCTION(cpy) { compare(c, m, c->y); }

INSTRUCTION(bcc) { branch(c, !c->carry); }
INSTRUCTION(bcs) { branch(c, c->carry); }
INSTRUCTION(bne) { branch(c, !is_zero(c)); }
INSTRUCTION(beq) { branch(c, is_zero(c)); }
INSTRUCTION(bpl) { branch(c, !is_negative(c)); }
INSTRUCTION(bmi) { branch(c, is_negative(c)); }
INSTRUCTION(bvc) { branch(c, !(c->flags & FLAG_V)); }
INSTRUCTION(bvs) { branch(c, c->flags & FLAG_V); }
INSTRUCTION(jmp) { c->pc = operand_address(c, m, false); }

/* The second cycle of these does nothing on the bus. The change comes after it. */
INSTRUCTION(nop) { dummy_fetch(c); }
INSTRUCTION(tax) { dummy_fetch(c); c->x = set_nz(c, c->a); }
INSTRUCTION(tay) { dummy_fetch(c); c->y = set_nz(c, c->a); }
INSTRUCTION(txa) { dummy_fetch(c); c->a = set_nz(c, c->x); }
INSTRUCTION(tya) { dummy_fetch(c); c->a = set_nz(c, c->y); }
INSTRUCTION(tsx) { dummy_fetch(c); c->x = set_nz(c, c->s); }
INSTRUCTION(txs) { dummy_fetch(c); c->s = c->x; }
INSTRUCTION(inx) { dummy_fetch(c); c->x = set_nz(c, c->x + 1U); }
INSTRUCTION(iny) { dummy_fetch(c); c->y = set_nz(c, c->y + 1U); }
INSTRUCTION(dex) { dummy_fetch(c); c->x = set_nz(c, c->x - 1U); }
INSTRUCTION(dey) { dummy_fetch(c); c->y = set_nz(c, c->y - 1U); }
INSTRUCTION(clc) { dummy_fetch(c); c->carry = 0; }
INSTRUCTION(sec) { dummy_fetch(c); c->carry = 1; }
INSTRUCTION(cld) { dummy_fetch(c); c->flags &= (uint8_t)~FLAG_D; }
INSTRUCTION(sed) { dummy_fetch(c); c->flags |= FLAG_D; }
INSTRUCTION(clv) { dummy_fetch(c); c->flags &= (uint8_t)~FLAG_V; }
INSTRUCTION(sei) { dummy_fetch(c); c->flags |= FLAG_I; }
INSTRUCTION(pha) { dummy_fetch(c); push(c, c->a); }
INSTRUCTION(php) { dummy_fetch(c); push(c, get_p(c) | FLAG_B); }
/* clang-format on */

INSTRUCTION(cli)
{
    dummy_fetch(c);
    c->flags &= (uint8_t)~FLAG_I;
    i_flag_may_clear(c);
}

INSTRUCTION(adc)
{
    uint8_t value = load(c, m);
    if (c->flags & FLAG_D)
        add_decimal(c, value);
    else
        add_binary(c, value);
}

INSTRUCTION(sbc)
{
    uint8_t value = load(c, m);
    if (c->flags & FLAG_D)
        subtract_decimal(c, value);
    else
        add_binary(c, value ^ 0xFFU);
}

INSTRUCTION(bit)
{
    unsigned value = load(c, m);
    set_n_and_z(c, value, (value & c->a) == 0);
    set_v(c, value << 1);
}

INSTRUCTION(inc)
{
    operand old = begin_modify(c, m);
    end_modify(c, m, old, old.value + 1U);
}

INSTRUCTION(dec)
{
    operand old = begin_modify(c, m);
    end_modify(c, m, old, old.value - 1U);
}

INLINE void shift_left(core *c, addressing_mode m, unsigned bit_0)
{
    operand old = begin_modify(c, m);
    end_modify(c, m, old, (unsigned)old.value << 1 | bit_0);
    c->carry = old.value >> 7;
}

INLINE void shift_right(core *c, addressing_mode m, unsigned bit_7)
{
    operand old = begin_modify(c, m);
    end_modify(c, m, old, old.value >> 1 | bit_7 << 7);
    c->carry = old.value & 1U;
}

/* clang-format off */
INSTRUCTION(asl) { shift_left(c, m, 0); }
INSTRUCTION(rol) { shift_left(c, m, c->carry); }
INSTRUCTION(lsr) { shift_right(c, m, 0); }
INSTRUCTION(ror) { shift_right(c, m, c->carry); }
/* clang-format on */

INSTRUCTION(pla)
{
    prepare_to_pull(c);
    c->a = set_nz(c, pull(c));
}

INSTRUCTION(plp)
{
    prepare_to_pull(c);
    set_p(c, pull(c));
    i_flag_may_clear(c);
}

/* The target's high byte is fetched last, so the address on the stack is that byte's. */
INSTRUCTION(jsr)
{
    uint8_t low = next_byte(c);
    peek_stack(c);
    push_pc(c);
    c->pc = word(low, bus_fetch(c, c->pc, ACCESS_FETCH));
}

INSTRUCTION(rts)
{
    prepare_to_pull(c);
    uint16_t address = pull_word(c);
    bus_read(c, address, ACCESS_DUMMY);
    c->pc = (uint16_t)(address + 1);
}

INSTRUCTION(rti)
{
    prepare_to_pull(c);
    set_p(c, pull(c));
    i_flag_may_clear(c);
    handler_returns(c);
    c->pc = pull_word(c);
}

INSTRUCTION(brk)
{
    next_byte(c);
    enter_handler(c, FLAG_B);
}

#endif
