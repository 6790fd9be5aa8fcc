/*
 * A machine with a random program that hits registers and calls subroutines, on a random board,
 * under random pin, video and I2C activity. Odd seeds also mix the readings. CRTMCU_FIRST_SEED and
 * CRTMCU_SEEDS choose other and more cases.
 */
#ifndef SUPPORT_TRIAL_H
#define SUPPORT_TRIAL_H

#include "chip/family.h"
#include "support/rig.h"

#define TRIAL_DURATION (120 * MS)

typedef struct trial {
    uint64_t seed;
    uint64_t random;
    crtmcu *machine; /* the caller's to free */
    const chip_variant *variant;
    uint16_t pc;
    bool has_keys;
    const char *probe; /* may be NULL */
    uint64_t digest;   /* of its VCD */
} trial;

void trial_begin(trial *t, const char *name, uint64_t seed, bool no_shortcuts);

/* Begins the VCD anew. */
void trial_watch(trial *t);

/* As crtmcu_run(), but it counts towards the coverage. */
crtmcu_stop trial_run(trial *t, crtmcu_time until);

typedef struct trial_coverage {
    int64_t runs;       /* calls of trial_run() */
    int64_t whole_runs; /* those that met no undefined opcode */
    int64_t fast_runs;  /* These count the runs in which each shortcut was taken. */
    int64_t direct_runs;
    int64_t idle_runs;
    int64_t counted_runs;
    int64_t nested_runs;
    int64_t steady_runs;
    int64_t deferred_runs;
    int64_t wave_runs;
    int64_t irqs;
    int64_t nmis;
    int64_t calls; /* These two are complete only for runs without shortcuts. */
    int64_t returns;
} trial_coverage;

typedef struct trial_seeds {
    uint64_t first;
    uint64_t count;
} trial_seeds;

trial_seeds trial_choose_seeds(uint64_t usual_count);

/* Fails unless the trials, taken together, have had interrupts and taken every shortcut. */
trial_coverage trial_each_seed(void (*check)(const char *name, uint64_t seed), const char *name,
                               uint64_t count);

/* In all that the API shows, and in their VCDs. */
void assert_trials_agree(trial *a, trial *b);
void assert_snapshots_agree(trial *a, trial *b);

/* ---- For making other kinds of trial ---- */

unsigned trial_below(trial *t, size_t limit);
void trial_fit(trial *t, const char *name, const char *description);

/* These add to the program at `pc`. The second folds a register's value into a variable. */
void trial_emit(trial *t, const uint8_t *bytes, size_t size);
void trial_emit_read(trial *t, uint8_t address);

#define TRIAL_EMIT(t, ...)                                                                         \
    trial_emit(t, (const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__}))

#endif
