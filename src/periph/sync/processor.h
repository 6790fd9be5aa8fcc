/*
 * The signal paths of a sync processor, which all families share.
 *
 *   Hsync -+- filter -+- polarity                 Vsync -+- filter -+- polarity
 *          |          +- H counter                       |          +- the client
 *          |          +- separator (composite)           |          +- DDC1 clock
 *          +- H output                                   +- V output
 *
 * With composite sync the separator feeds the H counter, the client and the outputs. Free run takes
 * over the outputs alone (inferred). A reading can move the outputs behind the filters.
 */
#ifndef PERIPH_SYNC_PROCESSOR_H
#define PERIPH_SYNC_PROCESSOR_H

#include "periph/sync/divider.h"
#include "periph/sync/free_run.h"
#include "periph/sync/polarity.h"
#include "periph/sync/pulse_counter.h"
#include "periph/sync/repeater.h"
#include "periph/sync/separator.h"

/* The choices of the reading `glitches`. */
enum { GLITCHES_PASSED, GLITCHES_FILTERED };

/* What a family's registers say. */
typedef struct sync_settings {
    bool composite;
    bool inserts;
    bool plain_composite; /* the H output is the input itself, and the V output is never prompt */
    bool h_output;
    bool v_output;
    bool h_positive;
    bool v_positive;
    const raster *free_run; /* in nominal nanoseconds; NULL if off */
    test_pattern pattern;   /* takes the pin, which is low without free run */
    bool half_output;
    bool halves;
    bool half_positive;
} sync_settings;

/* The processor takes each shared pin from its port's driver while the function is on. */
typedef struct sync_pins {
    net *hsync;
    net *vsync;
    driver *h_output;
    driver *v_output;
    driver *half_input;
    driver *half_output;
    driver *pattern;
} sync_pins;

typedef struct sync_design {
    separator_timing separator; /* for the nominal crystal */
    int64_t h_counts;
    bool positive_after_reset;
    bool halves_on_fall;

    void (*vsync_edge)(void *owner, bool level); /* separate or extracted */
    void (*ddc1_clock)(void *owner);             /* a rise of the Vsync pin */
    void (*h_overflows)(void *owner);
    void (*polarity_changes)(void *owner); /* may be NULL */
} sync_design;

typedef struct sync_processor {
    const sync_design *design;
    void *owner;
    sync_pins pins;
    sync_settings settings;
    reading *glitches; /* may be NULL; the owner sets it after sync_init() */

    glitch_filter h_filter;
    glitch_filter v_filter;
    polarity h_polarity;
    polarity v_polarity;
    separator separator;
    pulse_counter h_counter;
    edge_listener vsync;
    edge_listener vsync_pin;

    free_run free_run;
    divider half;
    repeater h_output;
    repeater v_output;
    repeater half_output;
    driver half_pull_up;
} sync_processor;

void sync_init(sync_processor *self, sim *world, sim_clock nominal_ns, const sync_design *design,
               sync_pins pins, void *owner);
void sync_reset(sync_processor *self, sync_settings settings);
void sync_configure(sync_processor *self, sync_settings settings);

/* For a register that shows the levels of the input pins. */
static inline sim_time sync_pins_steady_until(const sync_processor *self, bool hsync, bool vsync)
{
    return earlier(hsync ? net_steady_until(self->pins.hsync) : NEVER,
                   vsync ? net_steady_until(self->pins.vsync) : NEVER);
}

static inline bool sync_h_is_positive(const sync_processor *self)
{
    return self->h_polarity.positive;
}

/* Inferred: a composite signal has one polarity. */
static inline bool sync_v_is_positive(const sync_processor *self)
{
    return self->settings.composite ? self->h_polarity.positive : self->v_polarity.positive;
}
void sync_serialize(sync_processor *self, serializer *s, sync_settings settings);

#endif
