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

#endif
