/*
 * Streams a Value Change Dump or a logic analyser's CSV, as the values of some chosen bits at each
 * time that one changes.
 */
#ifndef FORMAT_VCD_READER_H
#define FORMAT_VCD_READER_H

#include "format/vcd_header.h"

enum { VCD_MAX_TRACKS = 64 };

/* This is less than CRTMCU_TIME_MAX, to leave room for what a replay adds. */
enum { VCD_MAX_DAYS = 22 };

typedef struct csv_reader csv_reader;

typedef struct vcd_track {
    const char *code; /* from vcd_header_code() */
    size_t place;
    char value; /* '0', '1', 'x', 'z', or 'r' for `real`. At first 'x'. */
    double real;
    bool changed; /* at this time */
} vcd_track;

typedef struct vcd_reader {
    vcd_lexer in;
    vcd_header header;
    csv_reader *csv; /* NULL for a VCD */
    vcd_track tracks[VCD_MAX_TRACKS];
    size_t track_count;
    crtmcu_time time; /* of the tracks' values; after the end, the file's last */
    crtmcu_time next_time;
    uint64_t ticks;
    char name[]; /* a copy, for `in` */
} vcd_reader;

/* Reads the header. `name` is what errors call the file. */
vcd_reader *vcd_open(const char *name, crtmcu_read_callback *read, void *user, crtmcu_error *error);
void vcd_close(vcd_reader *self);

/* Warns of a unit of time that nobody means. `warn` may be NULL. */
void vcd_warn_of_unit(const vcd_reader *self, crtmcu_warning_callback *warn, void *user);

/* Chooses a bit. Call it before the first vcd_next(), and up to VCD_MAX_TRACKS times. */
const vcd_track *vcd_follow(vcd_reader *self, vcd_bit bit);

/*
 * Moves to the next time at which a track changes. It gives false at the end, and for a damaged
 * file. Of several values at one time, the last counts.
 */
bool vcd_next(vcd_reader *self);

/* Whether all has been well so far. If not, this gives the first failure. */
static inline bool vcd_check(const vcd_reader *self, crtmcu_error *error)
{
    return !self->in.failed || FAIL(error, "%s", self->in.error.message);
}

#endif
