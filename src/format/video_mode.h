/* Video modes as text: a VESA DMT or GTF name or an X11 modeline, then the kind of sync. */
#ifndef FORMAT_VIDEO_MODE_H
#define FORMAT_VIDEO_MODE_H

#include "sim/error.h"

#include <stddef.h>
#include <stdint.h>

/* As in a modeline: 0 < active <= sync_start < sync_end <= total, in pixels or lines of a frame. */
typedef struct video_axis {
    uint32_t active;
    uint32_t sync_start;
    uint32_t sync_end;
    uint32_t total;
    bool positive;
} video_axis;

typedef enum video_sync { VIDEO_SEPARATE, VIDEO_COMPOSITE_OR, VIDEO_COMPOSITE_XOR } video_sync;

typedef struct video_mode {
    uint32_t pixel_hz; /* 0 for "none", where all else is 0 too */
    video_axis h;
    video_axis v;
    bool interlaced; /* two fields a frame, each with a Vsync of half of v's width */
    video_sync sync;
    bool h_running; /* DPMS: false in standby and off */
    bool v_running; /* DPMS: false in suspend and off */
} video_mode;

/* After an error the mode is as it was. */
bool video_mode_parse(const char *text, video_mode *mode, crtmcu_error *error);

/* Whether the text is a valid name that no standard mode has. If so, this parses it too. */
bool video_mode_is_gtf(const char *text, video_mode *mode);

/* The names of the built-in modes ("1024x768@85"), then NULL. */
const char *video_mode_name(size_t index);

#endif
