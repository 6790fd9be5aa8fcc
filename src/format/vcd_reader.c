#include "format/vcd_reader.h"

#include "format/csv_reader.h"
#include "format/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

vcd_reader *vcd_open(const char *name, crtmcu_read_callback *read, void *user, crtmcu_error *error)
{
    if (!name || !read) {
        error_set(error, "a VCD needs a name and a read callback");
        return NULL;
    }
    vcd_reader *self = calloc(1, sizeof *self + strlen(name) + 1);
    if (!self) {
        error_set(error, "out of memory");
        return NULL;
    }
    memcpy(self->name, name, strlen(name) + 1);
    if (lexer_open(&self->in, self->name, read, user) &&
        (lexer_sees_vcd(&self->in) ? vcd_header_read(&self->header, &self->in) : csv_open(self)))
        return self;
    vcd_check(self, error);
    vcd_close(self);
    return NULL;
}

void vcd_close(vcd_reader *self)
{
    if (!self)
        return;
    vcd_header_free(&self->header);
    free(self->csv);
    free(self);
}

void vcd_warn_of_unit(const vcd_reader *self, crtmcu_warning_callback *warn, void *user)
{
    double seconds = (double)self->header.tick_fs / 1e15;
    if (!warn || seconds < 1)
        return;
    char text[512];
    snprintf(text, sizeof text,
             "%.200s counts time in units of %.0f s, so it may take very long to play; Verilog "
             "without a `timescale gives that (add one, or correct the file's $timescale)",
             self->name, seconds);
    warn(user, text);
}

const vcd_track *vcd_follow(vcd_reader *self, vcd_bit bit)
{
    vcd_track *track = &self->tracks[self->track_count++];
    *track = (vcd_track){
        .code = vcd_header_code(&self->header, bit.signal->code), .place = bit.place, .value = 'x'};
    return track;
}

/* Gives 0 for any other character. VHDL simulators also write std_logic's H, L, U, W and "-". */
static char level_of(char digit)
{
    static const char levels[256] = {
        ['0'] = '0', ['l'] = '0', ['L'] = '0', ['1'] = '1', ['h'] = '1',
        ['H'] = '1', ['z'] = 'z', ['Z'] = 'z', ['x'] = 'x', ['X'] = 'x',
        ['u'] = 'x', ['U'] = 'x', ['w'] = 'x', ['W'] = 'x', ['-'] = 'x',
    };
    return levels[(unsigned char)digit];
}

static bool read_time(vcd_reader *self)
{
    vcd_lexer *in = &self->in;
    uint64_t ticks = 0;
    const char *at = in->text + 1;
    for (; *at >= '0' && *at <= '9' && ticks < UINT64_MAX / 10; at++)
        ticks = 10 * ticks + (uint64_t)(*at - '0');
    if (*at || in->length == 1)
        return FAIL_AT_WORD(in, "\"%.40s\" is not a time: a whole number of up to 64 bits",
                            in->text);
    if (ticks < self->ticks)
        return FAIL_AT_WORD(in, "time goes back from #%llu to %.40s",
                            (unsigned long long)self->ticks, in->text);
    uint64_t tick_fs = self->header.tick_fs;
    if ((double)ticks * (double)tick_fs > VCD_MAX_DAYS * 86400e15)
        return FAIL_AT_WORD(in, "%.40s is later than %d days", in->text, VCD_MAX_DAYS);
    /* This is worked out in pieces, since femtoseconds would overflow after five hours. */
    uint64_t odd_fs = tick_fs % 1000;
    self->next_time = (crtmcu_time)(ticks * (tick_fs / 1000) + ticks / 1000 * odd_fs +
                                    ticks % 1000 * odd_fs / 1000);
    self->ticks = ticks;
    return true;
}

/* `values` has a value for each track. Only the tracks with that identifier take theirs. */
static bool assign(vcd_reader *self, const char *identifier, const char *values, double real)
{
    const char *code = vcd_header_code(&self->header, identifier);
    if (!code)
        return FAIL_AT_WORD(&self->in, "no $var declares the identifier \"%.40s\"", identifier);
    for (size_t i = 0; i < self->track_count; i++) {
        vcd_track *track = &self->tracks[i];
        if (track->code != code)
            continue;
        track->changed |= track->value != values[i] || track->real != real;
        track->value = values[i];
        track->real = real;
    }
    return true;
}

static bool read_vector(vcd_reader *self, char *values)
{
    vcd_lexer *in = &self->in;
    size_t digits = 0;
    while (level_of(in->text[1 + digits]))
        digits++;
    if (digits == 0 || digits != in->length - 1)
        return FAIL_AT_WORD(in, "\"%.40s\" is not a binary value", in->text);
    /* A short value is extended on the left with zeros, or with its first digit if x or z. */
    char fill = level_of(in->text[1]);
    if (fill == '1')
        fill = '0';
    for (size_t i = 0; i < self->track_count; i++) {
        size_t place = self->tracks[i].place;
        values[i] = fill;
        if (place < digits)
            values[i] = level_of(in->text[digits - place]);
    }
    return true;
}

static bool read_change(vcd_reader *self)
{
    vcd_lexer *in = &self->in;
    char values[VCD_MAX_TRACKS] = {0};
    char kind = in->text[0];
    double real = 0;
    if (level_of(kind)) {
        memset(values, level_of(kind), sizeof values);
        if (in->length > 1)
            return assign(self, in->text + 1, values, real);
    } else if (kind == 'b' || kind == 'B') {
        if (!read_vector(self, values))
            return false;
    } else if (kind == 'r' || kind == 'R') {
        const char *end = in->text + 1;
        if (!text_take_real(&end, &real) || *end)
            return FAIL_AT_WORD(in, "\"%.40s\" is not a real value", in->text);
        memset(values, 'r', sizeof values);
    } else if (kind == 's') {
        /* A string, which is GTKWave's extension. */
        memset(values, 'x', sizeof values);
    } else {
        return FAIL_AT_WORD(in, "\"%.40s\" is neither a time nor a value", in->text);
    }
    return lexer_require(in, "a value change") && assign(self, in->text, values, real);
}

/* The values inside $dumpvars and its like are changes as any other, x's of $dumpoff included. */
static bool read_keyword(vcd_lexer *in)
{
    static const char *const transparent[] = {"$end", "$dumpvars", "$dumpall", "$dumpon",
                                              "$dumpoff"};
    for (size_t i = 0; i < sizeof transparent / sizeof transparent[0]; i++)
        if (lexer_word_is(in, transparent[i]))
            return true;
    if (lexer_word_is(in, "$var") || lexer_word_is(in, "$timescale"))
        return FAIL_AT_WORD(in, "%s comes after $enddefinitions", in->text);
    return lexer_skip_section(in);
}

static bool any_changed(const vcd_reader *self)
{
    for (size_t i = 0; i < self->track_count; i++)
        if (self->tracks[i].changed)
            return true;
    return false;
}

bool vcd_next(vcd_reader *self)
{
    vcd_lexer *in = &self->in;
    for (size_t i = 0; i < self->track_count; i++)
        self->tracks[i].changed = false;
    if (self->csv)
        return csv_next(self);
    self->time = self->next_time;
    while (!in->failed && lexer_next(in)) {
        uint64_t before = self->ticks;
        if (in->text[0] == '$') {
            read_keyword(in);
        } else if (in->text[0] != '#') {
            read_change(self);
        } else if (read_time(self) && self->ticks != before) {
            if (any_changed(self))
                return true;
            self->time = self->next_time;
        }
    }
    return !in->failed && any_changed(self);
}
