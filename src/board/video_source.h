/*
 * A graphics card's sync outputs. A mode begins with its vertical front porch, and Vsync's edges
 * fall on leading edges of Hsync, or halfway between two in an odd field.
 *
 * Composite sync goes out on the Hsync line with Hsync's polarity, and the Vsync line is released.
 * A sync that DPMS has stopped rests at its idle level. Without a mode, both lines are released.
 */
#ifndef BOARD_VIDEO_SOURCE_H
#define BOARD_VIDEO_SOURCE_H

#include "format/video_mode.h"
#include "sim/net.h"

typedef struct video_source {
    driver hsync;
    driver vsync;
    video_mode mode;
    wave h;
    wave v;
    event v_edge; /* of composite sync */
} video_source;

void video_source_init(video_source *self, sim *world, net *hsync, net *vsync);

/* The raster runs on if only the kind of sync, its polarity or the DPMS state changes. */
void video_source_set(video_source *self, const video_mode *mode);
void video_source_serialize(video_source *self, serializer *s);

#endif
