#include "cpu/isa/opcodes.h"

/* The letters of mnemonics.def. M is the operand, wherever its mode puts it, and P is all flags. */
enum { A = USES_A, X = USES_X, Y = USES_Y, S = USES_S, M = USES_MEMORY };
enum { N = FLAG_N, V = FLAG_V, D = FLAG_D, I = FLAG_I, Z = FLAG_Z, C = FLAG_C };
enum { P = N | V | D | I | Z | C };

/* Each column becomes a constant, so that an opcode's row can be built from its mnemonic's. */
enum {
#define MNEMONIC(name, kind, flow, reads, writes, flags_read, flags_written, stack_change)         \
    name##_KIND = OPCODE_##kind, name##_FLOW = FLOW_##flow, name##_READS = (reads),                \
    name##_WRITES = (writes), name##_FLAGS_READ = (flags_read),                                    \
    name##_FLAGS_WRITTEN = (flags_written), name##_STACK_CHANGE = (stack_change),
#include "cpu/isa/mnemonics.def"
#undef MNEMONIC
};

#define IS_ONE_OF(m, a, b, c) ((1 << (m) & (1 << (a) | 1 << (b) | 1 << (c))) != 0)
#define OPERAND_SIZE(m) (((m) >= IMMEDIATE) + ((m) >= ABSOLUTE && (m) <= INDIRECT))
#define INDEX(m)                                                                                   \
    (IS_ONE_OF(m, ZERO_PAGE_X, ABSOLUTE_X, INDIRECT_X) * X +                                       \
     IS_ONE_OF(m, ZERO_PAGE_Y, ABSOLUTE_Y, INDIRECT_Y) * Y)

/* The operand of "ASL A" is the accumulator, and an immediate one is no data in memory. */
#define OPERAND(m) (((m) == ACCUMULATOR) * A + ((m) > RELATIVE) * M)
#define USES(column, m) (((column) & ~M) | (((column)&M) != 0) * OPERAND(m))

#define IS_BRANCH(m) ((m) == RELATIVE)

/* An instruction that writes takes the cycle for the carry whether there is one or not. */
#define EXTRA_CYCLES(name, m)                                                                      \
    (2 * IS_BRANCH(m) + (IS_ONE_OF(m, ABSOLUTE_X, ABSOLUTE_Y, INDIRECT_Y) && !(name##_WRITES & M)))

enum { BRANCH_IF_SET = 0x20 }; /* in a branch's opcode */

const opcode_info opcode_table[256] = {
#define OPCODE(code, name, m, cycles)                                                              \
    [code] = {.mnemonic = MNEMONIC_##name,                                                         \
              .mode = (m),                                                                         \
              .kind = name##_KIND,                                                                 \
              .flow = name##_FLOW,                                                                 \
              .operand_size = OPERAND_SIZE(m),                                                     \
              .reads = USES(name##_READS, m),                                                      \
              .writes = USES(name##_WRITES, m),                                                    \
              .index = INDEX(m),                                                                   \
              .flags_read = name##_FLAGS_READ,                                                     \
              .flags_written = name##_FLAGS_WRITTEN,                                               \
              .stack_change = name##_STACK_CHANGE,                                                 \
              .min_cycles = (cycles),                                                              \
              .max_cycles = (cycles) + EXTRA_CYCLES(name, m),                                      \
              .branches_if_set = IS_BRANCH(m) && ((code)&BRANCH_IF_SET) != 0},
#include "cpu/isa/opcodes.def"
#undef OPCODE
};

const char mnemonic_names[MNEMONIC_COUNT][4] = {
    [MNEMONIC_UNDEFINED] = "???",
#define MNEMONIC(name, ...) [MNEMONIC_##name] = #name,
#include "cpu/isa/mnemonics.def"
#undef MNEMONIC
};
