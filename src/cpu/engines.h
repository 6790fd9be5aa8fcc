/* The two ways in which cpu_run() executes instructions. */
#ifndef CPU_ENGINES_H
#define CPU_ENGINES_H

#include "cpu/cpu.h"

/* One instruction, or the reset or interrupt sequence that is due. False at an undefined opcode. */
bool cpu_step_exact(cpu *self);

/* As many instructions as surely end by cycle `limit`. No interrupt may be on its way. */
void cpu_run_fast(cpu *self, int64_t limit);

#endif
