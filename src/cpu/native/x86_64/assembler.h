/* Encodes the few x86-64 instructions that the back end uses. */
#ifndef CPU_NATIVE_X86_64_ASSEMBLER_H
#define CPU_NATIVE_X86_64_ASSEMBLER_H

#include <stdbool.h>
#include <stdint.h>

/* clang-format off */
typedef enum x86_register {
    RAX, RCX, RDX, RBX, RSP, RBP, RSI, RDI, R8, R9, R10, R11, R12, R13, R14, R15,
    NO_INDEX = RSP
} x86_register;

/* Flipping bit 0 gives the opposite condition. */
typedef enum x86_condition {
    IF_OVERFLOW = 0, IF_CARRY = 2, IF_NO_CARRY = 3, IF_ZERO = 4, IF_NOT_ZERO = 5, IF_SIGN = 8,
    IF_LESS = 12, IF_NOT_LESS = 13, ALWAYS = 16
} x86_condition;

typedef enum x86_alu { ADD, OR, ADC, SBB, AND, SUB, XOR, CMP } x86_alu;

/* An opcode for bytes, and above it the digit that goes in the ModRM byte. Shifts are by one. */
typedef enum x86_unary {
    INC = 0x0FE, DEC = 0x1FE, RCR = 0x3D0, SHL = 0x4D0, SHR = 0x5D0
} x86_unary;
/* clang-format on */

typedef enum x86_size { BYTE = 1, WORD = 2, DWORD = 4, QWORD = 8 } x86_size;

typedef struct x86_operand {
    enum { IN_REGISTER, IN_MEMORY, CONSTANT } kind;
    x86_register base;
    x86_register index;
    unsigned shift; /* of the index */
    int32_t value;  /* the constant or the displacement */
} x86_operand;

typedef struct assembler {
    uint8_t *code;
    uint32_t size;
    /* Each counts the instructions that changed those flags, so that a user can tell if one did. */
    unsigned carry_changes;
    unsigned sign_and_zero_changes;
} assembler;

static inline x86_operand reg(x86_register which)
{
    return (x86_operand){.kind = IN_REGISTER, .base = which};
}

static inline x86_operand constant(int32_t value)
{
    return (x86_operand){.kind = CONSTANT, .value = value};
}

static inline x86_operand memory(x86_register base, x86_register index, unsigned shift, int32_t at)
{
    return (x86_operand){IN_MEMORY, base, index, shift, at};
}

/* These leave the flags alone. x86_load() extends a byte or a word with zeros. */
void x86_move(assembler *self, x86_size size, x86_operand to, x86_operand from);
void x86_move_address(assembler *self, x86_register to, uintptr_t address);
void x86_load(assembler *self, x86_size size, x86_register to, x86_operand from);
void x86_load_signed_word(assembler *self, x86_register to, x86_operand from);
void x86_load_ah(assembler *self, x86_operand from); /* whose registers are below R8 */
void x86_lea(assembler *self, x86_size size, x86_register to, x86_operand from);
void x86_set(assembler *self, x86_condition condition, x86_operand to);
void x86_move_if(assembler *self, x86_condition condition, x86_size size, x86_register to,
                 x86_operand from);
void x86_push(assembler *self, x86_register which);
void x86_pop(assembler *self, x86_register which);

void x86_alu_op(assembler *self, x86_alu op, x86_size size, x86_operand to, x86_operand from);
void x86_test(assembler *self, x86_size size, x86_operand left, x86_operand right);
void x86_unary_op(assembler *self, x86_unary op, x86_operand byte);
void x86_shift_left(assembler *self, x86_register which, uint8_t bits);

/* A jump gives the offset after it, by which x86_link() can change its target later. */
uint32_t x86_jump(assembler *self, x86_condition condition, uint32_t target);
void x86_link(assembler *self, uint32_t jump, uint32_t target);
void x86_jump_to_register(assembler *self, x86_register target);
void x86_call(assembler *self, uint32_t target);
void x86_call_register(assembler *self, x86_register target);
void x86_return(assembler *self);

#endif
