/*
 * The monitor around the chip: the reference boards, the on-screen display, and the picture on the
 * tube.
 *
 *     crtmcu_tube *tube = crtmcu_tube_new(&error);
 *     crtmcu_run(machine, CRTMCU_SECOND);
 *     crtmcu_tube_update(tube, machine);
 *     const uint8_t *rgba = crtmcu_tube_pixels(tube);
 *     crtmcu_tube_free(tube);
 */
#ifndef CRTMCU_MONITOR_H
#define CRTMCU_MONITOR_H

#include <crtmcu/crtmcu.h>

#ifdef __cplusplus
extern "C" {
#endif

/* ---- The reference boards. docs/boards.md lists their parts. ---- */

/* Fits all the parts of "monitor" or "monitor-osd". It fails if one of their names is taken. */
bool crtmcu_add_reference_board(crtmcu *machine, const char *name, crtmcu_error *error);

/* ---- The on-screen display, a part of the kind "mtv021". See docs/companions.md. ---- */

/*
 * What it shows, in UTF-8: a line for each row that is not blank, without the spaces at its ends.
 * The text is empty while the display is off, and lasts until the next call. With a NULL `name`
 * this takes the board's first display. It gives NULL if there is no such display.
 */
const char *crtmcu_osd_text(crtmcu *machine, const char *name, crtmcu_error *error);

/*
 * These take the content of a font file and of a glyph map, which errors call `file_name`. Each
 * replaces the last, and snapshots keep both.
 */
bool crtmcu_osd_load_font(crtmcu *machine, const char *name, const char *file_name,
                          const void *bytes, size_t size, crtmcu_error *error);
bool crtmcu_osd_load_glyph_map(crtmcu *machine, const char *name, const char *file_name,
                               const void *bytes, size_t size, crtmcu_error *error);

/* ---- The tube. docs/tube.md says which parts and pins shape the picture. ---- */

enum { CRTMCU_TUBE_WIDTH = 640, CRTMCU_TUBE_HEIGHT = 480 };

typedef struct crtmcu_tube crtmcu_tube;

/* A tube belongs to no machine, and is dark until its first update. */
crtmcu_tube *crtmcu_tube_new(crtmcu_error *error);
void crtmcu_tube_free(crtmcu_tube *tube);

typedef struct crtmcu_tube_state {
    unsigned version; /* It changes with each update that finds a different picture. */
    bool has_power;
    bool is_scanning; /* This is false while a deflection processor has an output off. */
    bool is_muted;
    bool has_video;   /* The sync at the connector says that the computer sends a picture. */
    bool has_pattern; /* The chip sends its own test pattern. */
    bool h_is_locked; /* The chip's Hsync output runs, and at the connector's rate. */
    bool is_degaussing;
    double h_hz; /* These are the rates of the chip's sync outputs, or 0 without pulses. */
    double v_hz;
} crtmcu_tube_state;

/*
 * Reads the board's signals, and leaves the machine as it is. It is cheap, as it draws nothing. The
 * result lasts until the next update. It must not be called from a callback.
 */
const crtmcu_tube_state *crtmcu_tube_update(crtmcu_tube *tube, crtmcu *machine);

/*
 * The picture as of the last update, in rows from the top. Each pixel is four bytes: red, green,
 * blue and an alpha of 255. They last until the next update.
 */
const uint8_t *crtmcu_tube_pixels(crtmcu_tube *tube);

/* The name of a control, from index 0 until NULL, and in *value its level from 0 to 255. */
const char *crtmcu_tube_control_at(const crtmcu_tube *tube, size_t index, int *value);

/*
 * Whether a video mode, as "video=" takes it, is a name that no standard mode has, so that its
 * timing comes from VESA's Generalized Timing Formula. If so, *line_hz is set to its line rate.
 */
bool crtmcu_video_is_gtf(const char *mode, double *line_hz);

#ifdef __cplusplus
}
#endif

#endif
