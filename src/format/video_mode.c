#include "format/video_mode.h"

#include "format/dmt.h"
#include "format/gtf.h"
#include "format/text.h"
#include "format/video_modeline.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MILLION = 1000000, MAX_TOTAL = 65535, MAX_PIXEL_MHZ = 1000, MAX_LINE_HZ = 1000000 };

typedef struct mode_name {
    uint32_t width;
    uint32_t height;
    uint64_t microhertz;
    bool has_decimals; /* "50.00" is an exact rate, and "50" a nominal one. */
    bool interlaced;
    bool reduced_blanking;
} mode_name;

typedef struct suffix {
    const char *name;
    video_sync sync; /* VIDEO_SEPARATE for those that name a DPMS state */
    bool h_running;
    bool v_running;
} suffix;

static const suffix suffixes[] = {
    {"composite", .sync = VIDEO_COMPOSITE_OR},
    {"composite-xor", .sync = VIDEO_COMPOSITE_XOR},
    {"standby", .h_running = false, .v_running = true},
    {"suspend", .h_running = true, .v_running = false},
    {"off", .h_running = false, .v_running = false},
};

static bool take_name(const char **cursor, mode_name *name)
{
    if (!text_take_number(cursor, &name->width) || !text_take(cursor, "x") ||
        !text_take_number(cursor, &name->height))
        return false;
    name->interlaced = text_take(cursor, "i");
    /* xrandr lists a mode as "640x480   59.94*+". */
    const char *rate = *cursor;
    *cursor = text_skip_spaces(rate);
    if ((*cursor == rate && !text_take(cursor, "@")) ||
        !text_take_millionths(cursor, &name->microhertz))
        return false;
    name->has_decimals = memchr(rate, '.', (size_t)(*cursor - rate)) != NULL;
    text_take(cursor, "Hz");
    name->interlaced = name->interlaced || text_take(cursor, "i");
    name->reduced_blanking = text_take(cursor, "rb");
    *cursor += strspn(*cursor, "*+");
    return text_word_length(*cursor) == 0;
}

static const dmt_mode *find_built_in(mode_name name)
{
    /* The one interlaced DMT mode is known by its field rate as well as by its frame rate. */
    if (name.interlaced && name.microhertz == 87ULL * MILLION)
        name.microhertz = 43ULL * MILLION;

    char text[64];
    int length =
        snprintf(text, sizeof text, "%" PRIu32 "x%" PRIu32 "@%" PRIu64 ".%06" PRIu64, name.width,
                 name.height, name.microhertz / MILLION, name.microhertz % MILLION);
    while (text[length - 1] == '0')
        length--;
    if (text[length - 1] == '.')
        length--;
    snprintf(text + length, sizeof text - (size_t)length, "%s", name.reduced_blanking ? "rb" : "");
    const dmt_mode *found = dmt_find(text);
    return found && (found->interlaced || !name.interlaced) ? found : NULL;
}

/* xrandr prints two decimals, and once printed one. Its clocks may differ in the last digit. */
static const dmt_mode *find_standard(mode_name name)
{
    const dmt_mode *found = find_built_in(name);
    bool is_whole = name.microhertz % MILLION == 0;
    if (found || (is_whole && (!name.has_decimals || name.reduced_blanking)))
        return found;
    bool has_one_decimal = !is_whole && name.microhertz % (MILLION / 10) == 0;
    return dmt_find_by_rate(name.width, name.height, name.interlaced,
                            (double)name.microhertz / MILLION, has_one_decimal ? 0.051 : 0.01);
}

static bool take_named_mode(const char **cursor, video_mode *mode, crtmcu_error *error)
{
    mode_name name;
    if (!take_name(cursor, &name))
        return FAIL(error, "expected none, a name such as 1024x768@85, rates such as 71.5kHz@60, "
                           "or an X11 modeline");
    const dmt_mode *found = find_standard(name);
    if (found) {
        mode->pixel_hz = found->pixel_khz * 1000;
        mode->h = found->h;
        mode->v = found->v;
        mode->interlaced = found->interlaced;
        return true;
    }
    if (name.reduced_blanking)
        return FAIL(error, "rb is only for modes that DMT defines with two blankings; drop it, or "
                           "give a modeline");
    if (name.width == 0 || name.height == 0 || name.microhertz == 0)
        return FAIL(error, "the width, height and rate must be above 0");
    if (name.width > MAX_TOTAL || name.height > MAX_TOTAL)
        return FAIL(error, "the width and height must be at most %d", MAX_TOTAL);
    return gtf_compute((uint16_t)name.width, (uint16_t)name.height,
                       (double)name.microhertz / MILLION, name.interlaced, mode, error);
}

/* Takes "71.5kHz" or "71500Hz". */
static bool take_line_rate(const char **cursor, double *line_hz)
{
    const char *at = *cursor;
    uint64_t millionths = 0;
    if (!text_take_millionths(&at, &millionths))
        return false;
    at = text_skip_spaces(at);
    bool is_kilo = text_take(&at, "k");
    if (!text_take(&at, "Hz") && !is_kilo)
        return false;
    *line_hz = (double)millionths / (is_kilo ? 1000 : MILLION);
    *cursor = at;
    return true;
}

/*
 * Makes a plain mode from "@60" and the line rate before it. The line rate is exact, and a frame
 * has the nearest whole number of lines. Polarities and vertical blanking are GTF's: a front porch
 * of one line, then 550 microseconds that begin with three lines of sync.
 */
static bool take_frame_rate(const char **cursor, double line_hz, video_mode *mode,
                            crtmcu_error *error)
{
    enum { LINE_PIXELS = 1000, MIN_LINES = 8 };
    uint64_t microhertz = 0;
    if (!text_take(cursor, "@") || !text_take_millionths(cursor, &microhertz) || !microhertz)
        return FAIL(error, "expected a frame rate after the line rate, as in 71.5kHz@60");
    text_take(cursor, "Hz");
    mode->interlaced = text_take(cursor, "i");
    if (line_hz < 1000 || line_hz > MAX_LINE_HZ)
        return FAIL(error, "the line rate must be from 1kHz to 1000kHz");
    uint32_t fields = mode->interlaced ? 2 : 1;
    double lines = line_hz * MILLION / (double)microhertz;
    if (lines < MIN_LINES || lines * fields >= MAX_TOTAL)
        return FAIL(error, "these rates give %.0f lines a frame; a frame has from %d to %d",
                    lines * fields, MIN_LINES, MAX_TOTAL);
    uint32_t field = (uint32_t)(mode->interlaced ? lines : lines + 0.5);
    uint32_t blank = 1 + (uint32_t)(line_hz * 550 / MILLION + 0.5);
    blank = blank > field / 2 ? field / 2 : blank;
    uint32_t active = (field - (blank < 4 ? 4 : blank)) * fields;
    mode->pixel_hz = (uint32_t)(line_hz * LINE_PIXELS + 0.5);
    mode->h = (video_axis){760, 800, 880, LINE_PIXELS, .positive = false};
    mode->v = (video_axis){active, active + fields, active + 4 * fields,
                           field * fields + mode->interlaced, .positive = true};
    return true;
}

static bool take_timing(const char **cursor, video_mode *mode, crtmcu_error *error)
{
    double line_hz = 0;
    return take_line_rate(cursor, &line_hz) ? take_frame_rate(cursor, line_hz, mode, error)
                                            : take_named_mode(cursor, mode, error);
}

static bool check_axis(const video_axis *axis, const char *which, crtmcu_error *error)
{
    if (axis->total > MAX_TOTAL)
        return FAIL(error, "the %s total must be at most %d", which, MAX_TOTAL);
    if (axis->active == 0 || axis->active > axis->sync_start ||
        axis->sync_start >= axis->sync_end || axis->sync_end > axis->total)
        return FAIL(error,
                    "the %s numbers must keep to 0 < active <= sync start < sync end <= total",
                    which);
    return true;
}

static bool check_timing(const video_mode *mode, crtmcu_error *error)
{
    if (!check_axis(&mode->h, "horizontal", error) || !check_axis(&mode->v, "vertical", error))
        return false;
    if (mode->pixel_hz < MILLION || mode->pixel_hz > MAX_PIXEL_MHZ * MILLION)
        return FAIL(error, "the pixel clock must be from 1 to %d MHz", MAX_PIXEL_MHZ);
    if (mode->pixel_hz > (uint64_t)mode->h.total * MAX_LINE_HZ)
        return FAIL(error, "the line rate (pixel clock / horizontal total) must be at most 1 MHz");
    return true;
}

static const suffix *take_suffix(const char **cursor)
{
    for (size_t i = 0; i < sizeof suffixes / sizeof suffixes[0]; i++)
        if (text_take_word(cursor, suffixes[i].name))
            return &suffixes[i];
    return NULL;
}

static bool parse_suffixes(const char *text, video_mode *mode, crtmcu_error *error)
{
    const suffix *sync = NULL;
    const suffix *power = NULL;
    while (*(text = text_skip_spaces(text))) {
        if (!text_take(&text, ","))
            return FAIL(error, "expected a comma before \"%.40s\"", text);
        text = text_skip_spaces(text);
        const suffix *found = take_suffix(&text);
        if (!found)
            return FAIL(error,
                        "expected composite, composite-xor, standby, suspend or off after the "
                        "comma, not \"%.40s\"",
                        text);
        const suffix **chosen = found->sync != VIDEO_SEPARATE ? &sync : &power;
        if (*chosen && *chosen != found)
            return FAIL(error, "%s contradicts %s; keep one", found->name, (*chosen)->name);
        *chosen = found;
    }
    if (sync)
        mode->sync = sync->sync;
    mode->h_running = !power || power->h_running;
    mode->v_running = !power || power->v_running;
    return true;
}

static bool parse_mode(const char *text, video_mode *mode, crtmcu_error *error)
{
    if (text_take_word(&text, "none"))
        return parse_suffixes(text, &(video_mode){0}, error);
    bool taken =
        is_modeline(text) ? modeline_take(&text, mode, error) : take_timing(&text, mode, error);
    return taken && check_timing(mode, error) && parse_suffixes(text, mode, error);
}

bool video_mode_parse(const char *text, video_mode *mode, crtmcu_error *error)
{
    char *clean = malloc(strlen(text) + 1);
    if (!clean)
        return FAIL(error, "out of memory");
    modeline_clean(text, clean);
    video_mode parsed = {0};
    crtmcu_error cause;
    bool valid = parse_mode(clean, &parsed, &cause) ||
                 FAIL(error, "video mode \"%.160s\": %s", clean, cause.message);
    free(clean);
    if (valid)
        *mode = parsed;
    return valid;
}

bool video_mode_is_gtf(const char *text, video_mode *mode)
{
    char *clean = malloc(strlen(text) + 1);
    if (!clean)
        return false;
    modeline_clean(text, clean);
    const char *cursor = clean;
    mode_name name;
    bool is_gtf = !is_modeline(clean) && take_name(&cursor, &name) && !find_standard(name);
    free(clean);
    return is_gtf && video_mode_parse(text, mode, NULL);
}

const char *video_mode_name(size_t index)
{
    const dmt_mode *found = dmt_at(index);
    return found ? found->name : NULL;
}
