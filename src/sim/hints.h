/* Hints to the compiler, for the few paths on which every host instruction counts. */
#ifndef SIM_HINTS_H
#define SIM_HINTS_H

#include <stdint.h>

#ifdef __GNUC__
#define SELDOM(condition) __builtin_expect(!!(condition), 0)
#define NEVER_INLINE __attribute__((noinline))
#else
#define SELDOM(condition) (condition)
#define NEVER_INLINE
#endif

/* `bits` is not 0. */
static inline int lowest_bit(uint64_t bits)
{
#ifdef __GNUC__
    return __builtin_ctzll(bits);
#else
    int index = 0;
    while (!(bits >> index & 1))
        index++;
    return index;
#endif
}

#endif
