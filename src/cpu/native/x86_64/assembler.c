/* The encodings are those of the Intel and AMD manuals' opcode maps. */
#include "cpu/native/x86_64/assembler.h"

#include "cpu/native/backend.h"

#if NATIVE_X86_64

enum { REX = 0x40, WORD_PREFIX = 0x66, AH = 4 };

static void put(assembler *self, uint64_t value, unsigned bytes)
{
    for (unsigned i = 0; i < bytes; i++)
        self->code[self->size++] = (uint8_t)(value >> 8 * i);
}

static bool fits_a_byte(int32_t value)
{
    return value >= INT8_MIN && value <= INT8_MAX;
}

static void put_modrm(assembler *self, unsigned field, x86_operand rm)
{
    unsigned middle = (field & 7) << 3;
    if (rm.kind == IN_REGISTER) {
        put(self, 0xC0 | middle | (rm.base & 7), 1);
        return;
    }
    bool has_sib = rm.index != NO_INDEX || (rm.base & 7) == RSP;
    put(self, (fits_a_byte(rm.value) ? 0x40U : 0x80U) | middle | (has_sib ? RSP : rm.base & 7), 1);
    if (has_sib)
        put(self, rm.shift << 6 | (rm.index & 7) << 3 | (rm.base & 7), 1);
    put(self, (uint64_t)rm.value, fits_a_byte(rm.value) ? 1 : 4);
}

/* `field` is a register or the opcode's digit. An opcode above $FF has two bytes. */
static void encode(assembler *self, x86_size size, unsigned opcode, unsigned field, x86_operand rm)
{
    unsigned rex = (size == QWORD ? 8U : 0U) | field >> 3 << 2 | rm.index >> 3 << 1 | rm.base >> 3;
    /* Without the prefix, the byte registers 4 to 7 are AH to BH. */
    bool needs_rex = size == BYTE && (field >= AH || (rm.kind == IN_REGISTER && rm.base >= RSP));
    if (size == WORD)
        put(self, WORD_PREFIX, 1);
    if (rex || needs_rex)
        put(self, REX | rex, 1);
    if (opcode > 0xFF)
        put(self, opcode >> 8, 1);
    put(self, opcode, 1);
    put_modrm(self, field, rm);
}

/* Bit 0 of these opcodes is set for more than a byte, and bit 1 if the register is the target. */
static void encode_pair(assembler *self, x86_size size, unsigned opcode, x86_operand to,
                        x86_operand from)
{
    if (from.kind == IN_REGISTER)
        encode(self, size, opcode | (size != BYTE), from.base, to);
    else
        encode(self, size, opcode | 2 | (size != BYTE), to.base, from);
}

static void encode_constant(assembler *self, x86_size size, unsigned opcode, unsigned digit,
                            x86_operand to, int32_t value)
{
    encode(self, size, opcode | (size != BYTE), digit, to);
    put(self, (uint64_t)value, size == QWORD ? DWORD : size);
}

static void change_flags(assembler *self)
{
    self->carry_changes++;
    self->sign_and_zero_changes++;
}

/* The register is in the opcode's low bits. */
static void encode_short(assembler *self, unsigned opcode, x86_register which)
{
    if (which >= R8)
        put(self, REX | 1, 1);
    put(self, opcode | (which & 7), 1);
}

void x86_move(assembler *self, x86_size size, x86_operand to, x86_operand from)
{
    if (from.kind != CONSTANT) {
        encode_pair(self, size, 0x88, to, from);
    } else if (to.kind == IN_REGISTER && size == DWORD) {
        encode_short(self, 0xB8, to.base);
        put(self, (uint64_t)from.value, DWORD);
    } else {
        encode_constant(self, size, 0xC6, 0, to, from.value);
    }
}

void x86_move_address(assembler *self, x86_register to, uintptr_t address)
{
    put(self, REX | 8 | to >> 3, 1);
    put(self, 0xB8 | (to & 7), 1);
    put(self, address, QWORD);
}

void x86_load(assembler *self, x86_size size, x86_register to, x86_operand from)
{
    if (from.kind == CONSTANT || size == DWORD)
        x86_move(self, DWORD, reg(to), from);
    else
        encode(self, size == BYTE ? BYTE : DWORD, size == BYTE ? 0x0FB6 : 0x0FB7, to, from);
}

void x86_load_signed_word(assembler *self, x86_register to, x86_operand from)
{
    encode(self, QWORD, 0x0FBF, to, from);
}

void x86_load_ah(assembler *self, x86_operand from)
{
    put(self, 0x8A, 1);
    put_modrm(self, AH, from);
}

void x86_lea(assembler *self, x86_size size, x86_register to, x86_operand from)
{
    encode(self, size, 0x8D, to, from);
}

void x86_set(assembler *self, x86_condition condition, x86_operand to)
{
    encode(self, BYTE, 0x0F90 | condition, 0, to);
}

void x86_move_if(assembler *self, x86_condition condition, x86_size size, x86_register to,
                 x86_operand from)
{
    encode(self, size, 0x0F40 | condition, to, from);
}

void x86_push(assembler *self, x86_register which)
{
    encode_short(self, 0x50, which);
}

void x86_pop(assembler *self, x86_register which)
{
    encode_short(self, 0x58, which);
}

void x86_alu_op(assembler *self, x86_alu op, x86_size size, x86_operand to, x86_operand from)
{
    if (from.kind != CONSTANT) {
        encode_pair(self, size, op << 3, to, from);
    } else if (size != BYTE && fits_a_byte(from.value)) {
        encode(self, size, 0x83, op, to);
        put(self, (uint64_t)from.value, 1);
    } else {
        encode_constant(self, size, 0x80, op, to, from.value);
    }
    change_flags(self);
}

void x86_test(assembler *self, x86_size size, x86_operand left, x86_operand right)
{
    if (right.kind == CONSTANT)
        encode_constant(self, size, 0xF6, 0, left, right.value);
    else
        encode_pair(self, size, 0x84, left, right);
    change_flags(self);
}

void x86_unary_op(assembler *self, x86_unary op, x86_operand byte)
{
    encode(self, BYTE, op & 0xFF, op >> 8, byte);
    self->carry_changes += op != INC && op != DEC;
    self->sign_and_zero_changes++;
}

void x86_shift_left(assembler *self, x86_register which, uint8_t bits)
{
    encode(self, DWORD, 0xC1, SHL >> 8, reg(which));
    put(self, bits, 1);
    change_flags(self);
}

uint32_t x86_jump(assembler *self, x86_condition condition, uint32_t target)
{
    if (condition == ALWAYS)
        put(self, 0xE9, 1);
    else
        put(self, 0x0F | (0x80U | condition) << 8, 2);
    put(self, target - (self->size + DWORD), DWORD);
    return self->size;
}

void x86_link(assembler *self, uint32_t jump, uint32_t target)
{
    put(&(assembler){.code = self->code, .size = jump - DWORD}, target - jump, DWORD);
}

void x86_jump_to_register(assembler *self, x86_register target)
{
    encode(self, DWORD, 0xFF, 4, reg(target));
}

void x86_call(assembler *self, uint32_t target)
{
    put(self, 0xE8, 1);
    put(self, target - (self->size + DWORD), DWORD);
    change_flags(self);
}

void x86_call_register(assembler *self, x86_register target)
{
    encode(self, DWORD, 0xFF, 2, reg(target));
    change_flags(self);
}

void x86_return(assembler *self)
{
    put(self, 0xC3, 1);
}

#endif
