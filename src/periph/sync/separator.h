/*
 * Splits composite sync, OR or XOR, into positive Hsync and Vsync, and can insert the Hsync pulses
 * that Vsync hides.
 *
 * A pulse wider than any Hsync is Vsync, which ends `widening` after the last such pulse. That
 * takes microseconds to tell, so only a prediction can act on Vsync's first edge. There are two:
 * - Weltrend's counts as many lines as came between the last two Vsyncs.
 * - Novatek gives no method, but has the Vsync output follow within nanoseconds. Inferred: it could
 *   pass on at once a pulse that comes when the last Vsyncs lead one to be expected, and begin to
 *   insert with the line before. Each is the choice of a reading. The prediction is made under
 *   every choice, so that a run can note where they differ.
 */
#ifndef PERIPH_SYNC_SEPARATOR_H
#define PERIPH_SYNC_SEPARATOR_H

#include "periph/reading.h"
#include "periph/sync/glitch_filter.h"

/* The choices for Weltrend's insertion, when the Vsync that it began for does not come. */
enum { INSERTION_GOES_ON, INSERTION_ENDS };

/* The choices of the readings `prompt_output` and `early_insertion`. */
enum { SEPARATOR_CONFIRMS, SEPARATOR_PREDICTS };

typedef struct separator_timing {
    sim_time longest_hsync;
    sim_time widening;
    sim_time inserted_width;
    bool counts_lines; /* Weltrend's way; the rest is for Novatek's */
    sim_time output_delay;
    sim_time tolerance; /* either side of the expected Vsync */
} separator_timing;

/* All that is forgotten when the polarity changes. Times are those of the filtered input. */
typedef struct separator_state {
    bool active;     /* the input is in a pulse */
    sim_time lead;   /* when that pulse, or the last, began */
    sim_time h_lead; /* of the last Hsync pulse */
    sim_time line;   /* between the last two */
    bool in_vsync;
    bool vsync_end_waits; /* its end waits for that of the present pulse */
    int64_t lines;        /* since the last Vsync */
    int64_t last_lines;   /* between the last two: the datasheet's NH */
    int vsyncs_seen;      /* up to 2 */
    sim_time v_lead;
    sim_time field; /* between the last two Vsyncs */
    sim_time expected;
    bool watching; /* for the expected Vsync */
    bool anticipated;
    bool inserting;
    bool in_inserted_pulse;
    int64_t edges_at_sleep;
} separator_state;

typedef struct separator {
    net hsync;
    net vsync;        /* once it is certain */
    net prompt_vsync; /* for the output pin */

    separator_timing timing;
    glitch_filter *filter;
    reading *endless_insertion; /* may be NULL; the owner sets it after separator_init() */
    reading *prompt_output;     /* The owner sets these two as well, unless it counts lines. */
    reading *early_insertion;
    bool positive;
    bool inserts;
    separator_state state;

    edge_listener filtered;
    edge_listener raw;
    driver hsync_driver;
    driver vsync_driver;
    driver prompt_driver;
    event vsync_begins;
    event vsync_ends;
    event last_line_is_near;
    event watch_begins;
    event watch_ends;
    event anticipate;
    event inserted_edge;
} separator;

/* It begins switched off. */
void separator_init(separator *self, sim *world, glitch_filter *input, separator_timing timing);
void separator_configure(separator *self, bool on, bool positive, bool inserts);
void separator_serialize(separator *self, serializer *s);

#endif
