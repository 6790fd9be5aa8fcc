/* Font files and glyph maps for an on-screen display. docs/companions.md has both formats. */
#ifndef FORMAT_OSD_FONT_H
#define FORMAT_OSD_FONT_H

#include "format/source.h"
#include "sim/error.h"

enum { OSD_GLYPH_WIDTH = 12, OSD_GLYPH_HEIGHT = 18, OSD_GLYPH_COUNT = 256 };

/* Bit 0 of a row is its leftmost dot. */
typedef struct osd_glyph {
    uint16_t rows[OSD_GLYPH_HEIGHT];
} osd_glyph;

typedef struct osd_font {
    bool has[OSD_GLYPH_COUNT];
    osd_glyph glyphs[OSD_GLYPH_COUNT];
} osd_font;

/* This gives the Unicode code point that each glyph number stands for. */
typedef struct osd_glyph_map {
    uint32_t characters[OSD_GLYPH_COUNT];
} osd_glyph_map;

/* This makes a row of a glyph from 12 characters, of which "#" is a lit dot. */
uint16_t osd_glyph_row(const char *dots);

/* Control characters and surrogates are not valid. */
bool osd_character_is_valid(uint32_t character);

/* Glyph 0 is a space, $20 to $7E are ASCII, $7F is a full block, and all others are U+FFFD. */
void osd_glyph_map_ascii(osd_glyph_map *map);

/* If these two fail, they leave their first argument as it was. */
bool osd_font_parse(osd_font *font, const source *file, crtmcu_error *error);
bool osd_glyph_map_parse(osd_glyph_map *map, const source *file, crtmcu_error *error);

#endif
