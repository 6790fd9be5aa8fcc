/* Myson's MTV021 on-screen display. docs/companions.md lists what is inferred. */
#ifndef BOARD_PARTS_MTV021_H
#define BOARD_PARTS_MTV021_H

#include "board/parts/part.h"
#include "format/osd_font.h"

enum { OSD_ROWS = 15, OSD_COLUMNS = 30 };

/* Column 30 of each row. */
enum { OSD_ROW_SIZE = 30, OSD_DOUBLE_HEIGHT = 0x02, OSD_DOUBLE_WIDTH = 0x01 };

/* Row 15 has the control registers. Its first twelve columns are four windows of three each. */
enum {
    OSD_CONTROL_ROW = 15,
    OSD_WINDOWS = 4,
    OSD_WINDOW_BYTES = 3,
    OSD_TOP = 12,
    OSD_LEFT,
    OSD_HEIGHT,
    OSD_LINE_LENGTH,
    OSD_ROW_SPACING,
    OSD_MODE
};

enum { OSD_ON = 0x80, OSD_BORDER = 0x40, OSD_SHADOW = 0x20 };

/* This is the part's memory. The row sizes and the control registers are among the attributes. */
typedef struct osd_ram {
    uint8_t glyphs[OSD_ROWS + 1][32];
    uint8_t attributes[OSD_ROWS + 1][32];
} osd_ram;

extern const part_kind mtv021_kind;

const osd_ram *mtv021_ram(const part *base);

/* This is the shape of a glyph number, from the board's font or else from the built-in one. */
osd_glyph mtv021_glyph(const part *base, uint8_t number);

/* crtmcu_osd_text() documents the result. */
const char *mtv021_text(part *base);

bool mtv021_load_font(part *base, const source *file, crtmcu_error *error);
bool mtv021_load_glyph_map(part *base, const source *file, crtmcu_error *error);

#endif
