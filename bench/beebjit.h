/* Runs a busy workload in beebjit, a BBC Micro emulator that translates the 6502's code too. */
#ifndef BENCH_BEEBJIT_H
#define BENCH_BEEBJIT_H

/* Makes one run of "sieve" or "sort" with the program at `path`, and gives the emulated MHz. */
double beebjit_mhz(const char *path, const char *work);

#endif
