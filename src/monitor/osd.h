/* The on-screen display as a layer over the video, placed by the dot and the line from flyback. */
#ifndef MONITOR_OSD_H
#define MONITOR_OSD_H

#include "board/parts/mtv021.h"

/* This is all that decides the layer. It has no padding, so that memcmp() can compare two. */
typedef struct osd_screen {
    int is_on;
    int hides_blinking; /* It stays 0 while no cell blinks. */
    osd_ram ram;
    osd_glyph glyphs[OSD_GLYPH_COUNT];
} osd_screen;

/* `osd` may be NULL. */
void osd_screen_read(osd_screen *self, const part *osd);

enum {
    OSD_DOTS = OSD_COLUMNS * OSD_GLYPH_WIDTH,
    OSD_MAX_ROW_LINES = 2 * (3 * OSD_GLYPH_HEIGHT + 31) + 31,
    OSD_MAX_LINES = OSD_ROWS * OSD_MAX_ROW_LINES
};

/* A dot is 0 where the video shows, and else these bits with red, green and blue in bits 2 to 0. */
enum { OSD_OPAQUE = 0x80, OSD_DIM = 0x08 };

typedef struct osd_layer {
    uint8_t dots[OSD_MAX_LINES][OSD_DOTS];
    int lines;       /* This is 0 while the display is off. */
    int left;        /* This is in dots after horizontal flyback. */
    int top;         /* This is in lines after vertical flyback. */
    int line_length; /* This is the dots in a whole line, with its blanking. */
} osd_layer;

void osd_layer_draw(osd_layer *self, const osd_screen *screen);

#endif
