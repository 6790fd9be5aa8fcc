/* The project's own 12 x 18 font, which stands in for an OSD chip's mask ROM. */
#ifndef BOARD_PARTS_BUILTIN_FONT_H
#define BOARD_PARTS_BUILTIN_FONT_H

#include "format/osd_font.h"

/* `character` is a Unicode code point. One that the font lacks is drawn as an empty box. */
osd_glyph builtin_font_glyph(uint32_t character);

#endif
