/*
 * Writes a Value Change Dump that sigrok can read too: one-bit wires, 1 ns steps, and a last
 * timestamp after the last change. Of several changes to a wire in one nanosecond, the last counts.
 */
#ifndef FORMAT_VCD_WRITER_H
#define FORMAT_VCD_WRITER_H

#include "sim/clock.h"

#include <crtmcu/crtmcu.h>

enum { VCD_MAX_WIRES = 52 }; /* a letter for each */

typedef struct vcd_writer {
    crtmcu_text_callback *write;
    void *user;
    size_t count;
    int64_t present_ns;
    int64_t written_ns;
    char levels[VCD_MAX_WIRES]; /* '0' or '1' */
    char written[VCD_MAX_WIRES];
} vcd_writer;

/* Give each wire its first level next, at `time`. */
void vcd_begin(vcd_writer *self, const char *scope, const char *const *names, size_t count,
               sim_time time, crtmcu_text_callback *write, void *user);
void vcd_change(vcd_writer *self, sim_time time, size_t wire, bool level);
void vcd_end(vcd_writer *self, sim_time time);

#endif
