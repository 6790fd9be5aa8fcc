#include "format/osd_font.h"

#include "format/text.h"

#include <string.h>

enum { FULL_BLOCK = 0x2588, REPLACEMENT_CHARACTER = 0xFFFD, LAST_CODE_POINT = 0x10FFFF };

/* Takes up to `max_digits` hex digits, with or without "0x" or "$" before them. */
static bool take_hex(const char **cursor, size_t max_digits, uint32_t *value)
{
    if (!text_take(cursor, "0x"))
        text_take(cursor, "$");
    size_t digits = text_hex_run(*cursor);
    if (!digits || digits > max_digits)
        return false;
    for (*value = 0; digits; digits--)
        *value = *value << 4 | (uint32_t)text_hex_digit(*(*cursor)++);
    return true;
}

/* ---- Fonts ---- */

uint16_t osd_glyph_row(const char *dots)
{
    unsigned row = 0;
    for (int x = 0; x < OSD_GLYPH_WIDTH; x++)
        row |= (unsigned)(dots[x] == '#') << x;
    return (uint16_t)row;
}

static bool is_row_of_dots(const char *line)
{
    return strspn(line, ".#") == OSD_GLYPH_WIDTH && !line[OSD_GLYPH_WIDTH];
}

static bool read_glyph(text_reader *reader, uint32_t number, osd_glyph *glyph, crtmcu_error *error)
{
    for (int y = 0; y < OSD_GLYPH_HEIGHT; y++) {
        const char *line = text_next_line(reader);
        if (!line || !is_row_of_dots(line))
            return FAIL_AT_LINE(reader, error,
                                "row %d of glyph %02X is not 12 dots; a glyph has 18 rows such as "
                                "\"..########..\"",
                                y + 1, (unsigned)number);
        glyph->rows[y] = osd_glyph_row(line);
    }
    return true;
}

static bool read_font(text_reader *reader, osd_font *font, crtmcu_error *error)
{
    bool has_any = false;
    for (const char *line; (line = text_next_line(reader));) {
        if (text_is_comment(line) && !is_row_of_dots(line))
            continue;
        uint32_t number = 0;
        bool is_heading = text_take(&line, "glyph");
        line = text_skip_spaces(line);
        if (!is_heading || !take_hex(&line, 2, &number) ||
            (*line && !text_is_comment(text_skip_spaces(line))))
            return FAIL_AT_LINE(reader, error,
                                "expected \"glyph\" and a number from 00 to FF in hex, and under "
                                "that 18 rows of 12 dots");
        if (font->has[number])
            return FAIL_AT_LINE(reader, error, "glyph %02X is drawn twice", (unsigned)number);
        if (!read_glyph(reader, number, &font->glyphs[number], error))
            return false;
        has_any = font->has[number] = true;
    }
    return has_any || FAIL(error, "%s has no glyph; each begins with a line such as \"glyph 41\"",
                           reader->name);
}

bool osd_font_parse(osd_font *font, const source *file, crtmcu_error *error)
{
    text_reader reader;
    osd_font fresh = {0};
    if (!text_open(&reader, file, error))
        return false;
    bool is_good = read_font(&reader, &fresh, error);
    text_close(&reader);
    if (is_good)
        *font = fresh;
    return is_good;
}

/* ---- Glyph maps ---- */

bool osd_character_is_valid(uint32_t character)
{
    bool is_control = character < ' ' || (character >= 0x7F && character < 0xA0);
    return !is_control && (character < 0xD800 || character > 0xDFFF) &&
           character <= LAST_CODE_POINT;
}

static void clear_map(osd_glyph_map *map)
{
    for (int number = 0; number < OSD_GLYPH_COUNT; number++)
        map->characters[number] = number ? REPLACEMENT_CHARACTER : ' ';
}

void osd_glyph_map_ascii(osd_glyph_map *map)
{
    clear_map(map);
    for (uint32_t number = ' '; number <= '~'; number++)
        map->characters[number] = number;
    map->characters[0x7F] = FULL_BLOCK;
}

/* A line is "0A=ABC", "7F=U+2588", or "00=" for a space, which trimming has removed. */
static bool read_map_line(text_reader *reader, const char *line, osd_glyph_map *map,
                          crtmcu_error *error)
{
    uint32_t number = 0;
    bool has_number = take_hex(&line, 2, &number);
    line = text_skip_spaces(line);
    if (!has_number || !text_take(&line, "="))
        return FAIL_AT_LINE(
            reader, error,
            "expected a glyph number from 00 to FF in hex, \"=\" and characters, as "
            "in 0A=ABC");
    line = text_skip_spaces(line);
    const char *digits = line;
    uint32_t character = ' ';
    if (!*line || (text_take(&digits, "U+") && take_hex(&digits, 6, &character) && !*digits)) {
        map->characters[number] = character;
        return osd_character_is_valid(character) ||
               FAIL_AT_LINE(reader, error, "%s is not a printable character", line);
    }
    for (; *line; line++, number++) {
        if (number == OSD_GLYPH_COUNT)
            return FAIL_AT_LINE(reader, error, "the characters run on past glyph FF");
        if (!osd_character_is_valid((uint8_t)*line))
            return FAIL_AT_LINE(
                reader, error,
                "glyph %02X is not ASCII; give its code on a line of its own, as in "
                "%02X=U+2588",
                (unsigned)number, (unsigned)number);
        map->characters[number] = (uint8_t)*line;
    }
    return true;
}

bool osd_glyph_map_parse(osd_glyph_map *map, const source *file, crtmcu_error *error)
{
    text_reader reader;
    if (!text_open(&reader, file, error))
        return false;
    osd_glyph_map fresh;
    clear_map(&fresh);
    bool is_good = true;
    bool has_any = false;
    for (const char *line; is_good && (line = text_next_line(&reader));)
        if (!text_is_comment(line))
            has_any = is_good = read_map_line(&reader, line, &fresh, error);
    text_close(&reader);
    if (has_any)
        *map = fresh;
    else if (is_good)
        error_set(error, "%s maps no glyph; it needs lines such as 0A=ABC", file->name);
    return has_any;
}
