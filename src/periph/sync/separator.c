#include "periph/sync/separator.h"

enum { LONGEST_SLEEP = 2048 }; /* in lines */

static sim_time now(const separator *self)
{
    return net_now(&self->hsync);
}

static void put_outputs(separator *self)
{
    const separator_state *s = &self->state;
    bool hsync = s->in_inserted_pulse || (s->active && !s->inserting);
    driver_set(&self->hsync_driver, push_pull(hsync));
    driver_set(&self->prompt_driver, push_pull(s->in_vsync || s->anticipated));
    driver_set(&self->vsync_driver, push_pull(s->in_vsync));
}

/* Inserted pulses go on from the last real one, at the last line's period. */
static void plan_inserted_pulse(separator *self)
{
    const separator_state *s = &self->state;
    sim_time lines = (now(self) - s->h_lead) / s->line + 1;
    event_at(&self->inserted_edge, s->h_lead + lines * s->line);
}

static bool can_begin_inserting(const separator *self)
{
    const separator_state *s = &self->state;
    return self->inserts && !s->inserting && s->line > 0 && s->line > self->timing.inserted_width;
}

static void begin_inserting(separator *self)
{
    separator_state *s = &self->state;
    if (!can_begin_inserting(self))
        return;
    s->inserting = true;
    if (!s->in_inserted_pulse)
        plan_inserted_pulse(self);
}

static void end_inserting(separator *self)
{
    self->state.inserting = false;
    if (!self->state.in_inserted_pulse)
        event_cancel(&self->inserted_edge);
}

/* Inferred: three lines, since the next field of an interlaced frame can be a line longer. */
static void end_insertion_if_vsync_is_overdue(separator *self)
{
    enum { OVERDUE_LINES = 3 };
    separator_state *s = &self->state;
    if (!self->endless_insertion || !s->inserting || s->in_vsync)
        return;
    sim_time lines = (now(self) - s->h_lead) / s->line;
    if (lines == OVERDUE_LINES)
        reading_meet(self->endless_insertion);
    if (lines >= OVERDUE_LINES && reading_choice(self->endless_insertion) == INSERTION_ENDS) {
        end_inserting(self);
        s->h_lead += lines * s->line; /* The next line is measured from the last inserted pulse. */
    }
}

static void inserted_edge(void *owner)
{
    separator *self = owner;
    separator_state *s = &self->state;
    s->in_inserted_pulse = !s->in_inserted_pulse;
    if (!s->in_inserted_pulse)
        end_insertion_if_vsync_is_overdue(self);
    if (s->in_inserted_pulse)
        event_after(&self->inserted_edge, self->timing.inserted_width);
    else if (s->inserting)
        plan_inserted_pulse(self);
    put_outputs(self);
}

static void set_watching(separator *self, bool watching)
{
    listener_wake(&self->filtered);
    listener_move(&self->raw, watching ? self->filter->input.net : NULL);
    self->state.watching = watching;
}

static void watch_begins(void *owner)
{
    separator *self = owner;
    set_watching(self, true);
    event_at(&self->watch_ends,
             self->state.expected + self->timing.tolerance + self->timing.longest_hsync);
}

static void watch_ends(void *owner)
{
    separator *self = owner;
    set_watching(self, false);
    self->state.anticipated = false;
    if (!self->state.in_vsync)
        end_inserting(self);
    put_outputs(self);
}

static void raw_edge(void *owner, bool level)
{
    separator *self = owner;
    sim_time error = now(self) + self->filter->delay - self->state.expected;
    if (level == self->positive && error >= -self->timing.tolerance &&
        error <= self->timing.tolerance)
        event_after(&self->anticipate, self->timing.output_delay);
}

static void anticipate(void *owner)
{
    separator *self = owner;
    bool is_shown = self->prompt_vsync.listeners != NULL;
    if (self->state.watching && is_shown)
        reading_meet(self->prompt_output);
    self->state.anticipated =
        self->state.watching && reading_choice(self->prompt_output) == SEPARATOR_PREDICTS;
    put_outputs(self);
}

/* The fields of interlaced XOR sync seem to alternate in length, so the one before last counts. */
static void expect_next_vsync(separator *self)
{
    separator_state *s = &self->state;
    sim_time field = s->lead - s->v_lead;
    s->expected = s->lead + (s->vsyncs_seen == 2 ? s->field : field);
    s->field = field;
    s->v_lead = s->lead;
    set_watching(self, false);
    event_cancel(&self->watch_ends);
    s->last_lines = s->vsyncs_seen > 0 ? s->lines : 0;
    s->lines = 0;
    if (s->vsyncs_seen > 0 && !self->timing.counts_lines)
        event_at(&self->watch_begins,
                 s->expected - s->line / 2 * 5 - self->timing.tolerance - self->filter->delay);
    if (s->vsyncs_seen < 2)
        s->vsyncs_seen++;
}

static void vsync_begins(void *owner)
{
    separator *self = owner;
    self->state.in_vsync = true;
    self->state.anticipated = false;
    begin_inserting(self);
    expect_next_vsync(self);
    put_outputs(self);
}

static void vsync_ends(void *owner)
{
    separator *self = owner;
    self->state.vsync_end_waits = self->state.active;
    if (self->state.active)
        return;
    self->state.in_vsync = false;
    end_inserting(self);
    put_outputs(self);
}

static void hsync_seen(separator *self)
{
    separator_state *s = &self->state;
    event_cancel(&self->vsync_begins);
    s->anticipated = false;
    s->lines++;
    if (s->inserting)
        return;
    s->line = s->h_lead ? s->lead - s->h_lead : 0;
    s->h_lead = s->lead;
    /* XOR sync swallows the next pulse, and shows its Vsync one Hsync width after that. */
    bool is_last = s->watching && s->expected - s->lead < s->line / 8 * 11;
    bool inserts_early = is_last && can_begin_inserting(self) &&
                         reading_meet(self->early_insertion) == SEPARATOR_PREDICTS;
    if (inserts_early || (self->timing.counts_lines && s->lines == s->last_lines))
        begin_inserting(self);
}

static void pulse_ends_in_vsync(separator *self)
{
    separator_state *s = &self->state;
    if (now(self) - s->lead >= self->timing.longest_hsync) {
        s->vsync_end_waits = false;
        event_after(&self->vsync_ends, self->timing.widening);
    } else if (s->vsync_end_waits) {
        event_after(&self->vsync_ends, 0);
    }
}

static void wake(void *owner)
{
    separator *self = owner;
    listener_wake(&self->filtered);
}

static void describe_hsync(separator *self)
{
    separator_state *s = &self->state;
    bool pulse = false;
    const wave *steady = net_steady_wave(self->filtered.net, 1, &pulse);
    if (!steady || pulse != self->positive || s->watching || s->inserting || s->in_inserted_pulse ||
        wave_shortest(steady, true) + 1 >= self->timing.longest_hsync)
        return;
    int64_t lines_left = self->timing.counts_lines ? s->last_lines - s->lines : 0;
    if (lines_left == 1)
        return;
    /* Waking early does no harm, and keeps the time of that edge from overflowing. */
    lines_left = lines_left < LONGEST_SLEEP ? lines_left : LONGEST_SLEEP;
    if (lines_left > 1)
        event_at(&self->last_line_is_near,
                 wave_edge_time(steady, wave_edges_by(steady, now(self)) + 2 * lines_left - 3));
    s->edges_at_sleep = net_edges(self->filtered.net);
    listener_sleep(&self->filtered);
    driver_set_wave(&self->hsync_driver, steady, DRIVE_LOW, DRIVE_HIGH);
}

static void filtered_edge(void *owner, bool level)
{
    separator *self = owner;
    separator_state *s = &self->state;
    if ((level == self->positive) == s->active)
        return;
    s->active = !s->active;
    if (s->active)
        s->lead = now(self);
    if (s->in_vsync && !s->active)
        pulse_ends_in_vsync(self);
    else if (!s->in_vsync && s->active)
        event_after(&self->vsync_begins, self->timing.longest_hsync);
    else if (!s->in_vsync)
        hsync_seen(self);
    put_outputs(self);
    if (!s->in_vsync && !s->active)
        describe_hsync(self);
}

/* It fell asleep at the end of an Hsync pulse, and has missed nothing but more of them. */
static void resume(void *owner)
{
    separator *self = owner;
    separator_state *s = &self->state;
    net *input = self->filtered.net;
    int64_t missed = net_edges(input) - s->edges_at_sleep;
    event_cancel(&self->last_line_is_near);
    s->lines += missed / 2;
    s->active = missed % 2;
    if (missed >= 1)
        s->lead = net_edge_time(input, s->active ? 0 : 1);
    if (missed >= 2) {
        s->h_lead = net_edge_time(input, s->active ? 2 : 1);
        s->line = s->h_lead - net_edge_time(input, s->active ? 4 : 3);
    }
    if (s->active)
        event_at(&self->vsync_begins, s->lead + self->timing.longest_hsync);
    put_outputs(self);
}

void separator_init(separator *self, sim *world, glitch_filter *input, separator_timing timing)
{
    *self = (separator){.timing = timing, .filter = input};
    net_init_in_stage(&self->hsync, world, STAGE_FILTER);
    net_init(&self->vsync, world);
    net_init(&self->prompt_vsync, world);
    driver_init(&self->hsync_driver, &self->hsync);
    driver_init(&self->vsync_driver, &self->vsync);
    driver_init(&self->prompt_driver, &self->prompt_vsync);
    listener_init(&self->filtered, NULL, filtered_edge, resume, self);
    listener_init(&self->raw, NULL, raw_edge, NULL, self);
    event_init(&self->vsync_begins, world, STAGE_BLOCK, vsync_begins, self);
    event_init(&self->vsync_ends, world, STAGE_BLOCK, vsync_ends, self);
    event_init(&self->last_line_is_near, world, STAGE_BLOCK, wake, self);
    event_init(&self->watch_begins, world, STAGE_BLOCK, watch_begins, self);
    event_init(&self->watch_ends, world, STAGE_BLOCK, watch_ends, self);
    event_init(&self->anticipate, world, STAGE_BLOCK, anticipate, self);
    event_init(&self->inserted_edge, world, STAGE_BLOCK, inserted_edge, self);
}

static void restart(separator *self, net *input)
{
    listener_move(&self->filtered, input);
    listener_move(&self->raw, NULL);
    event_cancel(&self->vsync_begins);
    event_cancel(&self->vsync_ends);
    event_cancel(&self->watch_begins);
    event_cancel(&self->watch_ends);
    event_cancel(&self->anticipate);
    event_cancel(&self->inserted_edge);
    self->state = (separator_state){0};
    put_outputs(self);
}

void separator_configure(separator *self, bool on, bool positive, bool inserts)
{
    net *input = on ? &self->filter->output : NULL;
    if (input != self->filtered.net || positive != self->positive)
        restart(self, input);
    self->positive = positive;
    self->inserts = inserts;
    if (self->state.inserting && !inserts) {
        end_inserting(self);
        put_outputs(self);
    }
}

static void serialize_state(separator_state *state, serializer *s)
{
    serialize_bool(s, &state->active);
    serialize_past_time(s, &state->lead);
    serialize_past_time(s, &state->h_lead);
    serialize_past_time(s, &state->line);
    serialize_bool(s, &state->in_vsync);
    serialize_bool(s, &state->vsync_end_waits);
    serialize_counter64(s, &state->lines);
    serialize_counter64(s, &state->last_lines);
    state->vsyncs_seen = serialize_choice(s, state->vsyncs_seen, 2);
    serialize_past_time(s, &state->v_lead);
    serialize_past_time(s, &state->field);
    state->expected = serialize_number(s, state->expected, 0, 2 * s->sim->now);
    serialize_bool(s, &state->watching);
    serialize_bool(s, &state->anticipated);
    serialize_bool(s, &state->inserting);
    serialize_bool(s, &state->in_inserted_pulse);
    serializer_require(s, !state->inserting || state->line > 0);
}

void separator_serialize(separator *self, serializer *s)
{
    listener_serialize_on(&self->filtered, s, &self->filter->output);
    listener_serialize_on(&self->raw, s, self->filter->input.net);
    net_serialize(&self->hsync, s);
    net_serialize(&self->vsync, s);
    net_serialize(&self->prompt_vsync, s);
    driver_serialize(&self->hsync_driver, s);
    driver_serialize(&self->vsync_driver, s);
    driver_serialize(&self->prompt_driver, s);
    serialize_bool(s, &self->positive);
    serialize_bool(s, &self->inserts);
    serialize_state(&self->state, s);
    event_cancel(&self->last_line_is_near);
    serialize_event(s, &self->vsync_begins);
    serialize_event(s, &self->vsync_ends);
    serialize_event(s, &self->watch_begins);
    serialize_event(s, &self->watch_ends);
    serialize_event(s, &self->anticipate);
    serialize_event(s, &self->inserted_edge);
}
