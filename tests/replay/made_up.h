/* Making up I2C captures. */
#ifndef REPLAY_MADE_UP_H
#define REPLAY_MADE_UP_H

#include "support/command.h"

#define SIGROK_HEADER                                                                              \
    "$timescale 1 us $end\n$scope module libsigrok $end\n$var wire 1 ! SCL $end\n"                 \
    "$var wire 1 \" SDA $end\n$upscope $end\n$enddefinitions $end\n"

typedef struct style {
    const char *header;
    const char *scl[2]; /* the value changes for low and high */
    const char *sda[2];
    long long quarter; /* of a clock, in ticks */
    int sda_delay;     /* quarters from the fall of SCL, which rises after 2 */
} style;

static const style sigrok = {SIGROK_HEADER, {"0!", "1!"}, {"0\"", "1\""}, 2, 1};

typedef struct pen {
    const style *style;
    FILE *file;
    long long quarters;
} pen;

static inline void put(pen *p, int delay, const char *change)
{
    p->quarters += delay;
    fprintf(p->file, "#%lld %s\n", p->quarters * p->style->quarter, change);
}

static inline void put_clock(pen *p, bool sda, int stretch)
{
    put(p, 2, p->style->scl[0]);
    put(p, p->style->sda_delay, p->style->sda[sda]);
    put(p, 2 - p->style->sda_delay + stretch, p->style->scl[1]);
}

/*
 * Writes "c.vcd" from words: S, R (a repeated START), P, a byte in hex, the bits 0 and 1, "~" for
 * a 0 whose clock is stretched, "." for a pause, and "x" for a stretch of $dumpoff.
 */
static inline void make_capture(const style *how, const char *script)
{
    pen p = {how, fopen(scratch_path("c.vcd"), "w"), 0};
    assert_non_null(p.file);
    fputs(how->header, p.file);
    put(&p, 0, how->scl[1]);
    put(&p, 0, how->sda[1]);
    for (char *word = strtok(format_text("%s", script), " "); word; word = strtok(NULL, " ")) {
        if (word[1]) {
            for (int bit = 7; bit >= 0; bit--)
                put_clock(&p, strtol(word, NULL, 16) >> bit & 1, 0);
        } else if (*word == '.') {
            p.quarters += 5000;
        } else if (*word == 'x') {
            put(&p, 2, "$dumpoff x! x\" $end");
            put(&p, 50, "$dumpon 1! 0\" $end");
        } else {
            if (*word != 'S')
                put_clock(&p, *word == '1' || *word == 'R', *word == '~' ? 1000 : 0);
            if (strchr("SRP", *word))
                put(&p, 2, how->sda[*word == 'P']);
        }
    }
    assert_int_equal(fclose(p.file), 0);
}

static inline void write_text(const char *name, const char *text)
{
    scratch_file(name, text, strlen(text));
}

static inline void assert_outcome(command_result result, int status, const char *text)
{
    assert_contains(format_text("%s%s", result.out, result.err), text);
    assert_int_equal(result.status, status);
}

/* Writes 5A C3 to an EEPROM and reads them back. */
#define ROUND_TRIP "S A0 0 10 0 5A 0 C3 0 P . S A0 0 10 0 R A1 0 5A 0 C3 1 P"
#define ROUND_TRIP_MATCHES "0 differences in 2 transfers, with 7 acknowledges and 2 bytes read."

#endif
