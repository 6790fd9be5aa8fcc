/* Judges bytes that may be code, by whether they make sense on this chip and in this image. */
#ifndef DISASM_TRIAL_H
#define DISASM_TRIAL_H

#include "disasm/code_map.h"

enum { TRIAL_FAILED = -1000 };

/*
 * Follows all that would run from the address, and marks nothing. Gives TRIAL_FAILED if any of it
 * is impossible. Otherwise it gives the evidence that this is code and not data, in bits.
 */
int trial_score(code_map *map, uint16_t start);

/* Whether the instructions just before the branch make sure that it is taken. */
bool is_always_taken(const code_map *map, const instruction *branch);

/* Whether the few instructions after a branch or a call are possible, so that they are no data. */
bool can_run_on(const code_map *map, unsigned address);

#endif
