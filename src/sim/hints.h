/* Hints to the compiler, for the few paths on which every host instruction counts. */
#ifndef SIM_HINTS_H
#define SIM_HINTS_H

#ifdef __GNUC__
#define SELDOM(condition) __builtin_expect(!!(condition), 0)
#define NEVER_INLINE __attribute__((noinline))
#else
#define SELDOM(condition) (condition)
#define NEVER_INLINE
#endif

#endif
