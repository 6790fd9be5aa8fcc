/*
 * A machine with a random program that hits registers, on a random board, under random pin, video
 * and I2C activity. CRTMCU_FIRST_SEED and CRTMCU_SEEDS choose other and more cases.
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
    const char *probe; /* may be NULL */
    uint64_t digest;   /* of its VCD */
} trial;

void trial_begin(trial *t, const char *name, uint64_t seed, bool no_shortcuts);

/* Begins the VCD anew. */
void trial_watch(trial *t);

void trial_each_seed(void (*check)(const char *name, uint64_t seed), const char *name,
                     uint64_t count);

/* In all that the API shows, and in their VCDs. */
void assert_trials_agree(trial *a, trial *b);
void assert_snapshots_agree(trial *a, trial *b);

#endif
