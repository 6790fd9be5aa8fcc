/* The logic analyser's memory: the last edges of a few pins. The page decodes and draws them. */
#ifndef APP_WEB_ANALYSER_H
#define APP_WEB_ANALYSER_H

#include "common/error.h"

#include <crtmcu/debug.h>

enum { MAX_CHANNELS = 8, CHANNEL_DEPTH = 1 << 15, LONGEST_CHANNEL_NAME = 15, MAX_POLLS = 256 };

typedef struct channel {
    char name[LONGEST_CHANNEL_NAME + 1];
    crtmcu_time since; /* it knows the level from here on */
    bool level;        /* after the last edge */
    size_t first;
    size_t count;
    crtmcu_time edges[CHANNEL_DEPTH]; /* a ring */
    struct analyser *owner;
} channel;

typedef struct analyser {
    channel channels[MAX_CHANNELS]; /* an empty name marks a free one */
    channel *order[MAX_CHANNELS];
    size_t count;
    unsigned version; /* it changes with the content */
    const crtmcu_debugger *debugger;
    crtmcu_time polls[MAX_POLLS][2]; /* a ring of beginnings and ends */
    size_t poll_count;
} analyser;

/* For a machine that it has not watched before. NULL `names` keeps those of the last one. */
void analyser_begin(analyser *self, crtmcu *machine, const crtmcu_debugger *debugger,
                    const char *names);

/* The names have spaces or commas between. A pin that stays keeps its edges. */
bool analyser_probe(analyser *self, crtmcu *machine, const char *names, app_error *error);

/* Between these times, what the connector carried was the page's own reading. */
void analyser_note_poll(analyser *self, crtmcu_time from, crtmcu_time to);

/* Drops what is now in the future. */
void analyser_rewind(analyser *self, crtmcu *machine);

/*
 * Doubles, for the caller to free: the time; then for each channel its `since`, its level then,
 * its count of edges and their times; then the beginning and end of each poll. Times are in
 * nanoseconds. NULL if memory is short.
 */
double *analyser_dump(const analyser *self, crtmcu_time now, size_t *size);

#endif
