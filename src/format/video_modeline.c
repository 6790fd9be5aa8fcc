#include "format/video_modeline.h"

#include "format/text.h"

#include <string.h>

typedef enum polarity { UNSTATED, NEGATIVE, POSITIVE } polarity;

enum { HSYNC, VSYNC, CSYNC, SYNC_COUNT };

typedef struct flags {
    polarity sync[SYNC_COUNT];
    bool interlace;
    bool doublescan;
    bool composite;
} flags;

static uint32_t saturate(uint64_t value)
{
    return value > UINT32_MAX ? UINT32_MAX : (uint32_t)value;
}

static int quoted_length(const char *word)
{
    size_t length = text_word_length(word);
    return length < 40 ? (int)length : 40;
}

/* Gives the ASCII equivalent of the character at *cursor, and moves past it. */
static char take_plain(const char **cursor)
{
    static const struct {
        const char *bytes;
        char plain;
    } typeset[] = {
        {"\xEF\xBB\xBF", ' '}, /* byte-order marks: a shell drops UTF-16's zero bytes */
        {"\xFF\xFE", ' '},     {"\xFE\xFF", ' '},     {"\x1A", ' '},         {"\t", ' '},
        {"\r", '\n'},          {"\xC2\xA0", ' '},     {"\xE2\x80\x9C", '"'}, {"\xE2\x80\x9D", '"'},
        {"\xE2\x80\xB3", '"'}, {"\xE2\x80\x93", '-'}, {"\xE2\x88\x92", '-'}, {"\xC3\x97", 'x'},
    };
    for (size_t i = 0; i < sizeof typeset / sizeof typeset[0]; i++)
        if (text_take(cursor, typeset[i].bytes))
            return typeset[i].plain;
    return *(*cursor)++;
}

void modeline_clean(const char *text, char *clean)
{
    size_t length = 0;
    bool in_name = false;
    bool in_comment = false;
    while (*text) {
        char c = take_plain(&text);
        in_comment = c != '\n' && (in_comment || (c == '#' && !in_name));
        in_name ^= c == '"' && !in_comment;
        if (c == '\n')
            c = ' ';
        if (!in_comment && (length || c != ' '))
            clean[length++] = c;
    }
    while (length && clean[length - 1] == ' ')
        length--;
    clean[length] = '\0';
}

static bool skip_heading(const char **cursor, crtmcu_error *error)
{
    text_take(cursor, "modeline");
    *cursor = text_skip_spaces(*cursor);
    if (**cursor != '"' && **cursor != '\'')
        return true;
    const char *closing = strchr(*cursor + 1, **cursor);
    if (!closing)
        return FAIL(error, "the modeline's name has no closing quote");
    *cursor = text_skip_spaces(closing + 1);
    return true;
}

static bool take_axis(const char **cursor, video_axis *axis)
{
    uint32_t *const numbers[] = {&axis->active, &axis->sync_start, &axis->sync_end, &axis->total};
    for (size_t i = 0; i < sizeof numbers / sizeof numbers[0]; i++) {
        *cursor = text_skip_spaces(*cursor);
        if (!text_take_number(cursor, numbers[i]) || text_word_length(*cursor) > 0)
            return false;
    }
    return true;
}

static bool take_polarity(const char **cursor, flags *given, crtmcu_error *error)
{
    static const char *const names[SYNC_COUNT] = {"hsync", "vsync", "csync"};
    const char *text = *cursor;
    polarity sign = text_take(&text, "+") ? POSITIVE : text_take(&text, "-") ? NEGATIVE : UNSTATED;
    for (size_t i = 0; sign != UNSTATED && i < SYNC_COUNT; i++) {
        if (!text_take_word(&text, names[i]))
            continue;
        if (given->sync[i] != UNSTATED && given->sync[i] != sign)
            return FAIL(error, "+%s contradicts -%s; keep one", names[i], names[i]);
        given->sync[i] = sign;
        *cursor = text;
        return true;
    }
    return FAIL(error,
                "unknown flag \"%.*s\"; a modeline takes +hsync, -hsync, +vsync, -vsync, +csync, "
                "-csync, composite, interlace and doublescan",
                quoted_length(*cursor), *cursor);
}

static bool take_flags(const char **cursor, flags *given, crtmcu_error *error)
{
    for (;;) {
        *cursor = text_skip_spaces(*cursor);
        if (text_word_length(*cursor) == 0)
            return true;
        if (text_take_word(cursor, "interlace"))
            given->interlace = true;
        else if (text_take_word(cursor, "doublescan"))
            given->doublescan = true;
        else if (text_take_word(cursor, "composite"))
            given->composite = true;
        else if (!take_polarity(cursor, given, error))
            return false;
    }
}

static void apply_flags(const flags *given, video_mode *mode)
{
    /* Composite sync travels on the Hsync wire, so its polarity takes that one's place. */
    polarity csync = given->sync[CSYNC];
    mode->h.positive = (csync != UNSTATED ? csync : given->sync[HSYNC]) == POSITIVE;
    mode->v.positive = given->sync[VSYNC] == POSITIVE;
    if (given->composite || csync != UNSTATED)
        mode->sync = VIDEO_COMPOSITE_OR;
    mode->interlaced = given->interlace;
    if (given->doublescan) {
        mode->v.active = saturate(2ULL * mode->v.active);
        mode->v.sync_start = saturate(2ULL * mode->v.sync_start);
        mode->v.sync_end = saturate(2ULL * mode->v.sync_end);
        mode->v.total = saturate(2ULL * mode->v.total);
    }
}

bool modeline_take(const char **cursor, video_mode *mode, crtmcu_error *error)
{
    if (!skip_heading(cursor, error))
        return false;
    uint64_t pixel_hz;
    bool has_clock = text_take_millionths(cursor, &pixel_hz);
    if (has_clock && **cursor == ',')
        return FAIL(error, "write the clock with a decimal point, not a comma");
    if (!has_clock || !take_axis(cursor, &mode->h) || !take_axis(cursor, &mode->v))
        return FAIL(error, "a modeline needs a clock in MHz and eight whole numbers, as in "
                           "25.175 640 656 752 800 480 490 492 525");
    mode->pixel_hz = saturate(pixel_hz);
    flags given = {0};
    if (!take_flags(cursor, &given, error))
        return false;
    apply_flags(&given, mode);
    return true;
}
