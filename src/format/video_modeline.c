#include "format/video_modeline.h"

#include "format/text.h"

#include <string.h>

typedef enum polarity { UNSTATED, NEGATIVE, POSITIVE } polarity;

enum { HSYNC, VSYNC, CSYNC, SYNC_COUNT };
enum { TIMING_NUMBERS = 9 };

typedef struct flags {
    polarity sync[SYNC_COUNT];
    bool interlace;
    bool doublescan;
    bool composite;
    uint32_t vscan; /* how often each line is sent; 0 means once */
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
        {"\\\r", ' '},         {"\\\n", ' '}, /* a shell's continued line */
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
    while (length && strchr(" ;", clean[length - 1]))
        length--;
    clean[length] = '\0';
}

/* Gives what follows the first "Modeline" or "--newmode" outside quotes, or NULL. */
static const char *after_keyword(const char *text)
{
    bool in_name = false;
    for (const char *at = text; *at; at++) {
        const char *end = at;
        in_name ^= *at == '"';
        /* A web page may have made one dash of the two. */
        if (!in_name && (text_take(&end, "modeline") || text_take(&end, "-newmode")) &&
            (!*end || strchr(" \"'", *end) || (at == text && text_is_digit(*end))))
            return text_skip_spaces(end);
    }
    return NULL;
}

/* `xrandr --verbose` begins a mode with "1024x768 (0x4b) 65.000MHz". Gives its clock, or NULL. */
static const char *verbose_clock(const char *text)
{
    const char *id = strstr(text, " (0x");
    const char *end = id ? strchr(id, ')') : NULL;
    return end && strstr(end, "h: width") ? text_skip_spaces(end + 1) : NULL;
}

/* Counts the words at the start of the text that are numbers. */
static size_t count_numbers(const char *text)
{
    size_t count = 0;
    for (uint64_t value; text_take_millionths(&text, &value) && !text_word_length(text); count++)
        text = text_skip_spaces(text);
    return count;
}

/* The arguments of `xrandr --newmode` begin with a name that needs no quotes. */
static bool has_bare_name(const char *text)
{
    return count_numbers(text) == 0 &&
           count_numbers(text_skip_spaces(text + text_word_length(text))) == TIMING_NUMBERS;
}

bool is_modeline(const char *text)
{
    if (after_keyword(text) || verbose_clock(text) || has_bare_name(text) || *text == '"' ||
        *text == '\'')
        return true;
    uint64_t clock;
    return text_take_millionths(&text, &clock) &&
           (text_is_digit(*text_skip_spaces(text)) || (*text == ',' && text_is_digit(text[1])));
}

static bool skip_heading(const char **cursor, crtmcu_error *error)
{
    const char *name = after_keyword(*cursor);
    if (name && after_keyword(name))
        return FAIL(error, "there are several modelines; keep one");
    *cursor = name ? name : *cursor;
    /* Older versions of Linux number their modes, as in 27:"640x350". */
    const char *after_number = *cursor + strspn(*cursor, "0123456789");
    if (strncmp(after_number, ":\"", 2) == 0)
        *cursor = after_number + 1;
    if (**cursor == '"' || **cursor == '\'') {
        const char *closing = strchr(*cursor + 1, **cursor);
        if (!closing)
            return FAIL(error, "the modeline's name has no closing quote");
        *cursor = closing + 1;
        /* Xorg's log adds the rate to the name, as in "1024x768"x60.0. */
        if (text_take(cursor, "x"))
            *cursor += text_word_length(*cursor);
        text_take(cursor, ":");
    } else if (has_bare_name(*cursor) ||
               (name && (count_numbers(name) == 0 || count_numbers(name) > TIMING_NUMBERS))) {
        *cursor += text_word_length(*cursor);
    }
    *cursor = text_skip_spaces(*cursor);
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

/* Takes a word and the number after it, such as "total 806". */
static bool take_labelled(const char **cursor, const char *label, uint32_t *value)
{
    const char *at = text_skip_spaces(*cursor);
    if (!text_take_word(&at, label))
        return false;
    at = text_skip_spaces(at);
    if (!text_take_number(&at, value))
        return false;
    *cursor = at;
    return true;
}

/* Passes over what tools write among the flags, and what has no effect on the sync. */
static bool skip_remark(const char **cursor)
{
    const char *at = *cursor;
    uint32_t skew = 0;
    /* Xorg's log ends with "(48.4 kHz eP)", and `xrandr --addmode` often follows --newmode. */
    if (*at == '(' && strchr(at, ')'))
        *cursor = strchr(at, ')') + 1;
    else if (strchr("&;$", *at) || text_take(&at, "xrandr") || text_take_word(&at, "sudo"))
        *cursor += strcspn(*cursor, ",");
    else
        return text_take_word(cursor, "*current") || text_take_word(cursor, "+preferred") ||
               text_take_word(cursor, "EndSection") || take_labelled(cursor, "hskew", &skew);
    return true;
}

static bool take_flags(const char **cursor, flags *given, crtmcu_error *error)
{
    for (;;) {
        *cursor = text_skip_spaces(*cursor);
        if (text_word_length(*cursor) == 0 || strncmp(*cursor, "h: ", 3) == 0)
            return true;
        if (skip_remark(cursor) || take_labelled(cursor, "vscan", &given->vscan))
            continue;
        if (text_take_word(cursor, "interlace"))
            given->interlace = true;
        else if (text_take_word(cursor, "doublescan"))
            given->doublescan = true;
        else if (text_take_word(cursor, "composite") || text_take_word(cursor, "csync"))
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
    uint64_t scans =
        saturate((given->doublescan ? 2ULL : 1ULL) * (given->vscan ? given->vscan : 1));
    mode->v.active = saturate(scans * mode->v.active);
    mode->v.sync_start = saturate(scans * mode->v.sync_start);
    mode->v.sync_end = saturate(scans * mode->v.sync_end);
    mode->v.total = saturate(scans * mode->v.total);
}

/* Takes "h: width 1024 start 1048 end 1184 total 1344 skew 0 clock 48.36KHz", or the "v:" line. */
static bool take_verbose_axis(const char **cursor, const char *heading, const char *size,
                              video_axis *axis)
{
    uint32_t unused = 0;
    *cursor = text_skip_spaces(*cursor);
    if (!text_take(cursor, heading) || !take_labelled(cursor, size, &axis->active) ||
        !take_labelled(cursor, "start", &axis->sync_start) ||
        !take_labelled(cursor, "end", &axis->sync_end) ||
        !take_labelled(cursor, "total", &axis->total))
        return false;
    take_labelled(cursor, "skew", &unused);
    if (take_labelled(cursor, "clock", &unused))
        *cursor += text_word_length(*cursor);
    return true;
}

static bool take_verbose(const char **cursor, video_mode *mode, crtmcu_error *error)
{
    uint64_t pixel_hz = 0;
    flags given = {0};
    *cursor = verbose_clock(*cursor);
    bool has_clock = text_take_millionths(cursor, &pixel_hz) && text_take(cursor, "MHz");
    if (has_clock && !take_flags(cursor, &given, error))
        return false;
    if (!has_clock || !take_verbose_axis(cursor, "h:", "width", &mode->h) ||
        !take_verbose_axis(cursor, "v:", "height", &mode->v) || verbose_clock(*cursor))
        return FAIL(error, "give the three whole lines of one mode from `xrandr --verbose`");
    mode->pixel_hz = saturate(pixel_hz);
    apply_flags(&given, mode);
    return true;
}

/*
 * Linux logs the refresh rate, the clock in kHz, the eight numbers, and then the mode's type and
 * its DRM_MODE_FLAG bits in hex.
 */
static bool take_kernel_mode(const char **cursor, video_mode *mode)
{
    enum { INTERLACE = 0x10, DOUBLESCAN = 0x20, COMPOSITE = 0x40 };
    static const unsigned positive_bits[SYNC_COUNT] = {0x01, 0x04, 0x80};
    const char *at = text_skip_spaces(*cursor + text_word_length(*cursor));
    uint32_t khz = 0;
    if (count_numbers(*cursor) != 10 || !text_take_number(&at, &khz) || !take_axis(&at, &mode->h) ||
        !take_axis(&at, &mode->v) || !text_take(&at, " 0x"))
        return false;
    at += text_hex_run(at);
    if (!text_take(&at, " 0x"))
        return false;
    unsigned bits = 0;
    for (; text_hex_digit(*at) >= 0; at++)
        bits = (bits & 0xFFFF) * 16 + (unsigned)text_hex_digit(*at);
    flags given = {.interlace = bits & INTERLACE,
                   .doublescan = bits & DOUBLESCAN,
                   .composite = bits & COMPOSITE};
    for (size_t i = 0; i < SYNC_COUNT; i++)
        given.sync[i] = bits & positive_bits[i]        ? POSITIVE
                        : bits & positive_bits[i] << 1 ? NEGATIVE
                                                       : UNSTATED;
    mode->pixel_hz = saturate(khz * UINT64_C(1000));
    apply_flags(&given, mode);
    *cursor = at;
    return true;
}

bool modeline_take(const char **cursor, video_mode *mode, crtmcu_error *error)
{
    if (verbose_clock(*cursor))
        return take_verbose(cursor, mode, error);
    if (!skip_heading(cursor, error))
        return false;
    if (take_kernel_mode(cursor, mode))
        return true;
    uint64_t pixel_hz;
    bool has_clock = text_take_millionths(cursor, &pixel_hz);
    text_take(cursor, "MHz");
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
