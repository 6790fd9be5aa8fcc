#include "periph/sync/processor.h"

#define GLITCH (125 * NANOSECOND)

/* Inferred: longer than the widest Vsync of any AC table, 2 ms. */
#define POLARITY_DEBOUNCE (2500 * MICROSECOND)

typedef struct source {
    net *net;
    bool positive;
} source;

/* What an output follows where it follows an input pin. */
static net *direct_source(const sync_processor *self, glitch_filter *filter)
{
    bool filtered = self->glitches && reading_choice(self->glitches) == GLITCHES_FILTERED;
    return filtered ? &filter->output : filter->input.net;
}

static void note_glitch(sync_processor *self, glitch_filter *filter, const repeater *output)
{
    if (self->glitches && output->input.net == direct_source(self, filter))
        reading_meet(self->glitches);
}

static void h_glitch(void *owner)
{
    sync_processor *self = owner;
    note_glitch(self, &self->h_filter, &self->h_output);
}

static void v_glitch(void *owner)
{
    sync_processor *self = owner;
    note_glitch(self, &self->v_filter, &self->v_output);
}

static source h_source(sync_processor *self)
{
    if (self->settings.free_run)
        return (source){&self->free_run.hsync, true};
    if (self->settings.composite && !self->settings.plain_composite)
        return (source){&self->separator.hsync, true};
    return (source){direct_source(self, &self->h_filter), self->h_polarity.positive};
}

static source v_source(sync_processor *self)
{
    if (self->settings.free_run)
        return (source){&self->free_run.vsync, true};
    if (!self->settings.composite)
        return (source){direct_source(self, &self->v_filter), self->v_polarity.positive};
    separator *from = &self->separator;
    return (source){self->settings.plain_composite ? &from->vsync : &from->prompt_vsync, true};
}

/* The output has its level before it gets the pin. */
static void route(repeater *output, driver *port_pin, bool on, source from, bool positive)
{
    repeater_select(output, on ? from.net : NULL, from.positive != positive);
    driver_choose(port_pin, &output->output, on);
}

static void route_sync(sync_processor *self)
{
    const sync_settings *s = &self->settings;
    separator_configure(&self->separator, s->composite, self->h_polarity.positive, s->inserts);
    pulse_counter_select(&self->h_counter,
                         s->composite ? &self->separator.hsync : &self->h_filter.output);
    listener_move(&self->vsync, s->composite ? &self->separator.vsync : &self->v_filter.output);
    route(&self->h_output, self->pins.h_output, s->h_output, h_source(self), s->h_positive);
    route(&self->v_output, self->pins.v_output, s->v_output, v_source(self), s->v_positive);
}

/* Inferred: this input has no polarity detector, so "negative" inverts whatever comes in. */
static void route_half(sync_processor *self)
{
    const sync_settings *s = &self->settings;
    net *input = self->pins.half_input->net;
    driver_choose(self->pins.half_input, &self->half_pull_up, s->half_output);
    divider_select(&self->half, s->half_output && s->halves ? input : NULL);
    route(&self->half_output, self->pins.half_output, s->half_output,
          (source){s->halves ? &self->half.output : input, true}, s->half_positive);
}

void sync_configure(sync_processor *self, sync_settings settings)
{
    self->settings = settings;
    free_run_configure(&self->free_run, settings.free_run, settings.pattern);
    driver_choose(self->pins.pattern, &self->free_run.video, settings.pattern != PATTERN_NONE);
    route_sync(self);
    route_half(self);
}

static void h_polarity_changes(void *owner)
{
    sync_processor *self = owner;
    route_sync(self);
    if (self->design->polarity_changes)
        self->design->polarity_changes(self->owner);
}

static void v_polarity_changes(void *owner)
{
    sync_processor *self = owner;
    if (!self->settings.composite)
        h_polarity_changes(self);
}

static void vsync_pin_edge(void *owner, bool level)
{
    sync_processor *self = owner;
    if (level)
        self->design->ddc1_clock(self->owner);
}

static sim_time scaled(const sim_clock *nominal_ns, sim_time time)
{
    return clock_time(nominal_ns, time / NANOSECOND);
}

static void init_inputs(sync_processor *self, sim *world, const sim_clock *ns)
{
    const sync_design *design = self->design;
    glitch_filter_init(&self->h_filter, world, self->pins.hsync, scaled(ns, GLITCH));
    glitch_filter_init(&self->v_filter, world, self->pins.vsync, scaled(ns, GLITCH));
    self->h_filter.swallowed = h_glitch;
    self->v_filter.swallowed = v_glitch;
    self->h_filter.owner = self->v_filter.owner = self;
    polarity_init(&self->h_polarity, world, &self->h_filter.output, scaled(ns, POLARITY_DEBOUNCE),
                  h_polarity_changes, self);
    polarity_init(&self->v_polarity, world, &self->v_filter.output, scaled(ns, POLARITY_DEBOUNCE),
                  v_polarity_changes, self);
    separator_timing timing = design->separator;
    timing.longest_hsync = scaled(ns, timing.longest_hsync);
    timing.widening = scaled(ns, timing.widening);
    timing.inserted_width = scaled(ns, timing.inserted_width);
    timing.tolerance = scaled(ns, timing.tolerance);
    separator_init(&self->separator, world, &self->h_filter, timing);
    pulse_counter_init(&self->h_counter, world, &self->h_filter.output, design->h_counts,
                       design->h_overflows, self->owner);
    listener_init(&self->vsync, NULL, design->vsync_edge, NULL, self->owner);
    listener_init(&self->vsync_pin, &self->v_filter.output, vsync_pin_edge, NULL, self);
}

void sync_init(sync_processor *self, sim *world, sim_clock nominal_ns, const sync_design *design,
               sync_pins pins, void *owner)
{
    *self = (sync_processor){.design = design, .owner = owner, .pins = pins};
    init_inputs(self, world, &nominal_ns);
    free_run_init(&self->free_run, world, nominal_ns, pins.pattern->net);
    divider_init(&self->half, world, !design->halves_on_fall);
    repeater_init(&self->h_output, pins.h_output->net);
    repeater_init(&self->v_output, pins.v_output->net);
    repeater_init(&self->half_output, pins.half_output->net);
    driver_init(&self->half_pull_up, pins.half_input->net);
    driver_connect(&self->half_pull_up, false);
    driver_set(&self->half_pull_up, DRIVE_PULL_UP);
}

void sync_reset(sync_processor *self, sync_settings settings)
{
    polarity_reset(&self->h_polarity, self->design->positive_after_reset);
    polarity_reset(&self->v_polarity, self->design->positive_after_reset);
    sync_configure(self, settings);
    pulse_counter_take(&self->h_counter);
}

void sync_serialize(sync_processor *self, serializer *s, sync_settings settings)
{
    self->settings = settings;
    separator *composite = &self->separator;
    net *half_input = self->pins.half_input->net;
    glitch_filter_serialize(&self->h_filter, s);
    glitch_filter_serialize(&self->v_filter, s);
    polarity_serialize(&self->h_polarity, s);
    polarity_serialize(&self->v_polarity, s);
    separator_serialize(composite, s);
    pulse_counter_serialize(&self->h_counter, s, &self->h_filter.output, &composite->hsync);
    listener_serialize_among(&self->vsync, s,
                             (net *const[]){&self->v_filter.output, &composite->vsync}, 2);
    listener_serialize(&self->vsync_pin, s);
    free_run_serialize(&self->free_run, s, settings.free_run, settings.pattern);
    divider_serialize(&self->half, s, half_input);
    net *const h_sources[] = {NULL, self->pins.hsync, &self->free_run.hsync, &composite->hsync,
                              &self->h_filter.output};
    net *const v_sources[] = {NULL,
                              self->pins.vsync,
                              &self->free_run.vsync,
                              &composite->vsync,
                              &composite->prompt_vsync,
                              &self->v_filter.output};
    repeater_serialize(&self->h_output, s, h_sources, 5);
    repeater_serialize(&self->v_output, s, v_sources, 6);
    repeater_serialize(&self->half_output, s, (net *const[]){NULL, half_input, &self->half.output},
                       3);
    driver_serialize(&self->half_pull_up, s);
}
