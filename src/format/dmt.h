/* The modes of VESA's Display Monitor Timing standard, and VGA's text mode. */
#ifndef FORMAT_DMT_H
#define FORMAT_DMT_H

#include "format/video_mode.h"

typedef struct dmt_mode {
    const char *name;
    uint32_t pixel_khz;
    video_axis h;
    video_axis v;
    bool interlaced;
} dmt_mode;

/* NULL past the last. */
const dmt_mode *dmt_at(size_t index);

/* NULL if no mode has exactly that name. */
const dmt_mode *dmt_find(const char *name);

/*
 * The standard mode of that size whose exact rate is `hz`, as tools round it, or NULL. An
 * interlaced mode is found by its field rate or its frame rate. `tolerance` is in hertz.
 */
const dmt_mode *dmt_find_by_rate(uint32_t width, uint32_t height, bool interlaced, double hz,
                                 double tolerance);

#endif
