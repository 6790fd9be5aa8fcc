/* The rates that the firmware accepts: a sweep in steps, and then a bisection at each end. */
#include "explore/parallel.h"
#include "explore/results.h"
#include "format/video_mode.h"

enum { REFUSALS_TO_END = 5, PRECISION = 2500 /* The limit is found to one part in this. */ };

/* The line rates from the lowest to the highest take the most. */
enum { MAX_SWEEP_STEPS = 50 };

/* One part in this of a step is beyond any jitter. */
enum { SHARE_BEYOND = 10 };

#define STAYING_TIME (500 * MILLISECOND)

static const struct {
    int lowest;
    int highest;
    int trusted; /* Beyond this a counter may wrap, so that a rate passes for a lower one. */
    int percent; /* of a step */
} sweeps[AXIS_COUNT] = {{10000, 250000, 124000, 7}, {20000, 250000, 250000, 12}};

mode_name mode_on_axis(const results *found, axis which, int rate)
{
    int other = found->ranges[which].other_rate;
    return which == AXIS_H ? mode_of_rates(rate, other) : mode_of_rates(other, rate);
}

/* The sweep goes down and then up, so a step is put in its place by rate. */
static void note_step(output *each, int hz, uint8_t value)
{
    if (each->step_count && hz < each->steps[0].from_hz) {
        if (each->steps[0].value != value) {
            each->step_count -= each->step_count == MAX_RATE_STEPS;
            for (int i = each->step_count++; i > 0; i--)
                each->steps[i] = each->steps[i - 1];
        }
        each->steps[0].from_hz = hz;
        each->steps[0].value = value;
    } else if (!each->step_count || each->steps[each->step_count - 1].value != value) {
        each->step_count += each->step_count < MAX_RATE_STEPS;
        each->steps[each->step_count - 1].from_hz = hz;
        each->steps[each->step_count - 1].value = value;
    }
}

/* The trials of one axis. Each end is found apart, with the outputs at the rates that it took. */
typedef struct sweep {
    rate_limit limit;
    bool has_gaps;
    sim_time slowest_lock;
    int count;
    int rates[MAX_SWEEP_STEPS];
    uint8_t signals[MAX_SWEEP_STEPS][FIRST_DEVICE_SIGNAL];
} sweep;

typedef struct measurement {
    const results *found;
    axis which;
    int start;
    sweep ends[END_COUNT];
} measurement;

static bool try_rate(const measurement *self, rig *on, int rate)
{
    return rig_accepts(on, mode_on_axis(self->found, self->which, rate).text);
}

/* A count that jitters or wraps may let a rate in at last, but then the picture does not stay. */
static bool try_patiently(const measurement *self, rig *on, sweep *own, int rate)
{
    const observation *seen = &on->bench.seen;
    if (!try_rate(self, on, rate))
        return false;
    sim_time lock = seen->duration;
    unsigned changes = seen->signals[on->result.mute].changes;
    if (own->count && lock > own->slowest_lock + own->slowest_lock / 4) {
        bench_run(&on->bench, STAYING_TIME);
        if (seen->signals[on->result.mute].changes != changes)
            return false;
    }
    own->slowest_lock = lock > own->slowest_lock ? lock : own->slowest_lock;
    return true;
}

static bool sweep_step(const measurement *self, rig *on, sweep *into, int rate)
{
    if (!try_patiently(self, on, into, rate))
        return false;
    into->limit = (rate_limit){.inside = rate};
    into->rates[into->count] = rate;
    for (int signal = 0; signal < FIRST_DEVICE_SIGNAL; signal++)
        into->signals[into->count][signal] = on->bench.seen.signals[signal].value;
    into->count++;
    return true;
}

static void bisect(const measurement *self, rig *on, rate_limit *limit)
{
    while (limit->outside) {
        int gap = limit->outside - limit->inside;
        if ((gap < 0 ? -gap : gap) <= limit->inside / PRECISION)
            break;
        int middle = limit->inside + gap / 2;
        *(try_rate(self, on, middle) ? &limit->inside : &limit->outside) = middle;
    }
}

/*
 * Given time, a count that jitters gets in just beyond the limit. So the bisection waits only as
 * long as the sweep needed, unless the rates beyond prove to be slower ones and not refused ones.
 */
static void narrow_down(const measurement *self, rig *on, sweep *own)
{
    rate_limit coarse = own->limit;
    sim_time generous = on->result.slowest_lock;
    on->result.slowest_lock = own->slowest_lock;
    bisect(self, on, &own->limit);
    on->result.slowest_lock = generous;
    int beyond = own->limit.outside + (coarse.outside - coarse.inside) / SHARE_BEYOND;
    bool is_between = (beyond < coarse.outside) == (coarse.inside < coarse.outside);
    if (!coarse.outside || !is_between || !try_patiently(self, on, own, beyond))
        return;
    own->limit = (rate_limit){.inside = beyond, .outside = coarse.outside};
    bisect(self, on, &own->limit);
}

static void find_end(void *owner, rig *on, int end)
{
    measurement *self = owner;
    sweep *own = &self->ends[end];
    axis which = self->which;
    int factor = 100 + sweeps[which].percent;
    sim_time generous = on->result.slowest_lock;
    *own = (sweep){0};
    if (!sweep_step(self, on, own, self->start))
        return;
    for (int rate = self->start, refusals = 0; refusals < REFUSALS_TO_END;) {
        rate = end == END_MAX ? rate * factor / 100 : rate * 100 / factor;
        if (rate < sweeps[which].lowest || rate > sweeps[which].highest ||
            (refusals && rate > sweeps[which].trusted))
            break;
        if (sweep_step(self, on, own, rate)) {
            own->has_gaps |= refusals > 0;
            refusals = 0;
        } else if (refusals++ == 0) {
            own->limit.outside = rate;
        }
        /* Beyond a refusal only the usual time is given, or a wrapped count would find its way in.
         */
        on->result.slowest_lock = refusals ? own->slowest_lock : generous;
    }
    on->result.slowest_lock = generous;
    narrow_down(self, on, own);
}

static void find_range(rig *on, results *found, axis which, int start, int other_rate)
{
    rate_range *range = &found->ranges[which];
    measurement self = {.found = found, .which = which, .start = start};
    range->other_rate = other_rate;
    rig_run_trials(on, END_COUNT, find_end, &self);
    for (int end = 0; end < END_COUNT; end++) {
        const sweep *each = &self.ends[end];
        range->ends[end] = each->limit;
        if (each->slowest_lock > range->slowest_lock)
            range->slowest_lock = each->slowest_lock;
        range->has_gaps |= each->has_gaps;
        for (int i = 0; which == AXIS_H && i < each->count; i++)
            for (int signal = 0; signal < FIRST_DEVICE_SIGNAL; signal++)
                note_step(&found->outputs[signal], each->rates[i], each->signals[i][signal]);
    }
    range->is_known = self.ends[END_MIN].count && workshop_is_open(on->bench.shop);
}

void find_ranges(rig *on, results *found)
{
    const trial_mode *usual = first_mode(on->bench.board.mode);
    const rate_range *h = &found->ranges[AXIS_H];
    find_range(on, found, AXIS_H, usual->h_hz, 60000);
    if (!h->is_known && usual->v_hz != 60)
        find_range(on, found, AXIS_H, usual->h_hz, usual->v_hz * 1000);
    if (!h->is_known)
        return;
    /* In the middle, a line rate that is worked out from the frame stays clear of its limits. */
    int middle = (h->ends[END_MIN].inside + h->ends[END_MAX].inside) / 2000 * 1000;
    find_range(on, found, AXIS_V, h->other_rate, h->has_gaps ? usual->h_hz : middle);
    /* The sweeps have shown how long a mode can take, so later trials need not wait any longer. */
    const rate_range *v = &found->ranges[AXIS_V];
    on->result.slowest_lock = h->slowest_lock > v->slowest_lock ? h->slowest_lock : v->slowest_lock;
}

static void try_mode(void *owner, rig *on, int index)
{
    results *found = owner;
    found->shows_mode[index] = rig_accepts(on, video_mode_name((size_t)index));
}

/* Each standard mode may have its own code, and its own place in the EEPROM. */
void find_modes(rig *on, results *found)
{
    int count = 0;
    while (count < MAX_STANDARD_MODES && video_mode_name((size_t)count))
        count++;
    rig_run_trials(on, count, try_mode, found);
    found->mode_count = workshop_is_open(on->bench.shop) ? count : 0;
}
