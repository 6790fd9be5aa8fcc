/*
 * Works out how execution came to PC, from the registers, the stack and the code alone. Nothing is
 * recorded while the CPU runs, so this costs no engine anything and is the same under all of them.
 *
 * It first finds the run-up: the addresses from which the code runs straight on to PC. Execution
 * landed on one of those. A call, a return or an interrupt that did so has left its bytes on the
 * stack, or just below S. A jump or a branch leaves nothing, so it is sought in the code that can
 * be reached, and first in the routine that is running. Several may fit.
 */
#ifndef MACHINE_ARRIVAL_H
#define MACHINE_ARRIVAL_H

#include "cpu/cpu.h"

enum { ARRIVAL_MAX_JUMPS = 4, ARRIVAL_MAX_CALLS = 128 };

typedef enum jump_kind {
    JUMP_DIRECT,
    JUMP_INDIRECT,
    JUMP_BRANCH,
    JUMP_CALL,
    JUMP_RETURN,
    JUMP_RESUME,
    JUMP_INTERRUPT,
    JUMP_BREAK,
    JUMP_RESET
} jump_kind;

enum { UNKNOWN_ADDRESS = -1 };

typedef struct jump {
    jump_kind kind;
    int32_t from;
    int32_t to;
} jump;

typedef struct arrival {
    jump jumps[ARRIVAL_MAX_JUMPS]; /* Each may have been the last. The likeliest is first. */
    size_t jump_count;
    jump calls[ARRIVAL_MAX_CALLS]; /* the calls and interrupts under way, the innermost first */
    size_t call_count;
    int32_t fell_from; /* the instruction before PC, if execution ran on from it */
} arrival;

/* `memory` is all 64K as the CPU would read them. If it cannot allocate, it finds nothing. */
void arrival_find(arrival *found, const cpu *core, const uint8_t *memory);

#endif
