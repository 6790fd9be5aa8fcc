/* Which chips a dump may be for, and whether it is firmware at all. */
#ifndef EXPLORE_FAMILY_H
#define EXPLORE_FAMILY_H

#include "explore/bench.h"

enum { MAX_CANDIDATES = 8 };

typedef struct chip_candidates {
    crtmcu_fit fits[MAX_CANDIDATES]; /* the likeliest first, and at most one of each family */
    int count;
    const crtmcu_chip *likelier; /* one of another family than the user gave, or NULL */
} chip_candidates;

/* It fails the workshop if there is none. */
chip_candidates find_candidates(bench *spare);

/* The same chip in the package with more pins, if the firmware uses those; else the same. */
const chip_variant *package_for(const bench *used);

#endif
