/*
 * The native engine translates hot code in ROM to the host's machine code.
 *
 * - run.c decides what is hot, enters translated code and serves its calls to the chip.
 * - region.c gathers the instructions that can follow an address, through jumps and calls, and
 *   works out all that does not depend on the host: cycles, live flags and which traps to test.
 * - tuning.c chooses the cells to keep in host registers, and the branches to do without.
 * - A back end (x86_64/) turns a region into machine code. backend.h is all that one must define.
 * - cache.c keeps the code and its entry points, and drops them when what they rely on changes.
 * - pages.c gets executable memory, and is the library's only use of the operating system.
 *
 * Translated code leaves only between two instructions, with every register and flag exact. It
 * leaves before an instruction that may meet an event, or that hits a trap. The interpreters run
 * those, as they do BRK, decimal mode and code in RAM.
 */
#ifndef CPU_NATIVE_NATIVE_H
#define CPU_NATIVE_NATIVE_H

#include "cpu/engines.h"

typedef enum native_exit {
    NATIVE_NO_CODE, /* The next instruction has no entry point. */
    NATIVE_LATE,    /* An event or the end is near, or the CPU has been disturbed. */
    NATIVE_TRAP,    /* Only the exact engine can run the next instruction. */
    NATIVE_IDLE     /* The CPU is at an idle mark. */
} native_exit;

/* Runs translated code, after translating it if it has become hot. */
native_exit native_run(cpu *core, int64_t end);

/* After native_run(), gives the cycle up to which the interpreter should go on. */
int64_t native_next_try(cpu *core, native_exit reason, int64_t end);

/* Tells it how long the interpreter then ran. Translating may cost about as much as that did. */
static inline void native_earn(cpu *core, int64_t cycles)
{
    core->engines.native.credit += cycles;
}

/* Translates about `max_instructions` from PC on. Gives how many, which is 0 if it cannot. */
int native_translate(cpu *core, int max_instructions);

/* Gives back the memory. */
void native_free(cpu *core);

#endif
