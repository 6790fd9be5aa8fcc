/* Three like machines, of which one translates, one interprets and one takes no shortcuts. */
#ifndef SUPPORT_TRIPLETS_H
#define SUPPORT_TRIPLETS_H

#include "machine/machine.h"
#include "support/rig.h"

enum { NATIVE, INTERPRETED, EXACT, ENGINES };

typedef struct triplets {
    crtmcu *machines[ENGINES];
    uint64_t random;
    const char *context; /* for a failure's message */
} triplets;

#define foreach(machine, group)                                                                    \
    for (crtmcu *const *each_ = (group)->machines, *(machine);                                     \
         each_ < (group)->machines + ENGINES && ((machine) = *each_); each_++)

/* It skips the test on a host without a translator. With a NULL program, the caller frees them. */
triplets make_triplets(crtmcu_options options, const char *program);

cpu *native_cpu(const triplets *group);
int64_t native_cycles(const crtmcu *machine);

void assert_alike(const triplets *group, crtmcu *one, crtmcu *other);

/* Runs all three, which must then stop for the same reason, with the same registers and RAM. */
crtmcu_stop run_alike(const triplets *group, crtmcu_time duration);

/* A snapshot also holds the findings and the chip's state. */
void assert_snapshots_alike(const triplets *group);

void poke_all(const triplets *group, unsigned address, unsigned value);

#endif
