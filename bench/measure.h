/* Runs a program, and takes its time and memory. Any failure ends the benchmark. */
#ifndef BENCH_MEASURE_H
#define BENCH_MEASURE_H

#include <stddef.h>

enum { MAX_WORDS = 4096 };

/* Zeroed, it is empty. */
typedef struct command_line {
    const char *words[MAX_WORDS + 1];
    size_t count;
} command_line;

/* Up to a NULL. The words must last. */
void add_words(command_line *self, ...);

typedef struct measurement {
    double cpu_seconds;
    double wall_seconds;
    double peak_mb;
    const char *output; /* lasts until the next measurement */
} measurement;

measurement measure(const command_line *program);

/* The number that follows `label` in the output. */
double number_after(const measurement *self, const char *label);
size_t count_in(const measurement *self, const char *text);

#endif
