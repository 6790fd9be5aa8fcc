#include "wasm/board_osd.h"

#include <crtmcu/monitor.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { GLYPHS = 256, LONGEST_CHARACTER = 4 };

bool is_osd_setting(const board_value *setting)
{
    return strcmp(setting->key, "font") == 0 || strcmp(setting->key, "glyphs") == 0;
}

/* Takes one character of UTF-8, or gives -1. */
static long take_character(const char **text)
{
    unsigned char first = (unsigned char)*(*text)++;
    int length = 0;
    while (first & 0x80 >> length)
        length++;
    if (length == 1 || length > LONGEST_CHARACTER)
        return -1;
    long code = first & 0x7F >> length;
    for (; length > 1; length--) {
        if ((**text & 0xC0) != 0x80)
            return -1;
        code = code << 6 | (*(*text)++ & 0x3F);
    }
    return code;
}

/* Turns { [0x0B] = "ABC" } into the lines of a glyph map. */
static bool write_glyph_map(const board_value *table, FILE *map, app_error *error)
{
    static const char usage[] =
        "glyphs must give text for glyph numbers, as in { [0x0B] = \"ABC\" }";
    long position = 0;
    for (const board_value *each = table->first; each; each = each->next) {
        char *end = NULL;
        long first = each->key ? strtol(each->key, &end, 10) : ++position;
        if (each->kind != VALUE_STRING || (end && (*end || end == each->key)))
            return FAIL(error, "%s", usage);
        long glyph = first;
        for (const char *text = each->text; *text; glyph++) {
            long code = take_character(&text);
            if (code < 0)
                return FAIL(error, "%s", usage);
            if (glyph < 0 || glyph >= GLYPHS)
                return FAIL(error, "glyphs[%ld] goes outside the glyph numbers, which are 0 to 255",
                            first);
            fprintf(map, "%02lX=U+%04lX\n", glyph, code);
        }
    }
    return true;
}

static bool load_glyph_table(crtmcu *machine, const char *part, const board_value *table,
                             app_error *error)
{
    char *text = NULL;
    size_t size = 0;
    FILE *map = open_memstream(&text, &size);
    if (!map)
        return FAIL(error, "out of memory");
    bool is_loaded = write_glyph_map(table, map, error);
    crtmcu_error cause;
    if (fclose(map) != 0)
        is_loaded = FAIL(error, "out of memory");
    if (is_loaded && !crtmcu_osd_load_glyph_map(machine, part, "glyphs", text, size, &cause))
        is_loaded = FAIL(error, "%s", cause.message);
    free(text);
    return is_loaded;
}

static bool load_setting(crtmcu *machine, const char *part, const board_value *setting,
                         const osd_files *dropped, app_error *error)
{
    bool is_font = strcmp(setting->key, "font") == 0;
    if (!is_font && setting->kind == VALUE_TABLE)
        return load_glyph_table(machine, part, setting, error);
    if (setting->kind != VALUE_STRING)
        return FAIL(error, "%s must be a string", is_font ? "font" : "glyphs, if not a table,");
    return osd_file_load(machine, part, "", dropped, setting->text, is_font, error);
}

bool load_osd_settings(crtmcu *machine, const char *part, const board_value *table,
                       const osd_files *dropped, app_error *error)
{
    for (const board_value *each = table->first; each; each = each->next)
        if (is_osd_setting(each) && !load_setting(machine, part, each, dropped, error))
            return false;
    return true;
}
