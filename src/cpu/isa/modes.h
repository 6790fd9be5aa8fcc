/* The addressing modes, as opcodes.def names them. */
#ifndef CPU_ISA_MODES_H
#define CPU_ISA_MODES_H

typedef enum mode {
    IMPLIED,
    ACCUMULATOR,
    IMMEDIATE,
    RELATIVE,
    ZERO_PAGE,
    ZERO_PAGE_X,
    ZERO_PAGE_Y,
    ABSOLUTE,
    ABSOLUTE_X,
    ABSOLUTE_Y,
    INDIRECT,
    INDIRECT_X,
    INDIRECT_Y
} mode;

#endif
