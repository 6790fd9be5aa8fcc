/* Streams a Value Change Dump, as the values of some chosen bits at each time that one changes. */
#ifndef APP_REPLAY_VCD_H
#define APP_REPLAY_VCD_H

#include "replay/vcd_header.h"

#include <crtmcu/crtmcu.h>

enum { MAX_TRACKS = 64 };

typedef struct vcd_track {
    const char *code; /* from vcd_header_code() */
    size_t place;
    char value; /* '0', '1', 'x', 'z', or 'r' for `real`. At first 'x'. */
    double real;
    bool changed; /* at this time */
} vcd_track;

typedef struct vcd {
    words in;
    vcd_header header;
    vcd_track tracks[MAX_TRACKS];
    size_t track_count;
    crtmcu_time time; /* of the tracks' values; after the end, the file's last */
    crtmcu_time next_time;
    uint64_t ticks;
} vcd;

/* Reads the header. NULL on failure. */
vcd *vcd_open(const char *path);
void vcd_close(vcd *self);

/* Before the first vcd_next(), up to MAX_TRACKS times. */
const vcd_track *vcd_follow(vcd *self, vcd_bit bit);

/* False at the end, and for a damaged file. Of several values at one time, the last counts. */
bool vcd_next(vcd *self);

static inline bool vcd_failed(const vcd *self)
{
    return self->in.failed;
}

#endif
