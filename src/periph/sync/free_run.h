/* The sync that a chip makes by itself, and the test pattern that goes with it. */
#ifndef PERIPH_SYNC_FREE_RUN_H
#define PERIPH_SYNC_FREE_RUN_H

#include "sim/net.h"

/* In ticks of the generator's clock. A back porch runs from the end of its sync pulse. */
typedef struct raster {
    int64_t line;
    int64_t frame;
    int64_t h_width;
    int64_t h_back;
    int64_t h_front;
    int64_t v_width;
    int64_t v_back;
    int64_t v_front;
} raster;

typedef enum test_pattern {
    PATTERN_NONE,
    PATTERN_WHITE,
    PATTERN_BLACK,
    PATTERN_CROSS_HATCH,
    PATTERN_INVERTED_HATCH
} test_pattern;

typedef struct free_run {
    net hsync; /* both positive, and beginning together */
    net vsync;
    driver video; /* push-pull, high for white; begins disconnected */

    driver hsync_driver;
    driver vsync_driver;
    sim_clock clock;
    const raster *raster;
    test_pattern pattern;
    sim_time origin;
    event next_band;
} free_run;

void free_run_init(free_run *self, sim *world, sim_clock clock, net *video_pin);

/* Another raster begins at once, with its Vsync pulse (inferred). NULL stops the generator. */
void free_run_configure(free_run *self, const raster *timing, test_pattern pattern);
void free_run_serialize(free_run *self, serializer *s, const raster *timing, test_pattern pattern);

#endif
