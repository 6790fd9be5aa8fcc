/* The rates that the firmware accepts: a sweep in steps, and then a bisection at each end. */
#include "explore/results.h"

enum { REFUSALS_TO_END = 5, PRECISION = 2500 /* The limit is found to one part in this. */ };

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

static bool try_rate(rig *on, results *found, axis which, int rate)
{
    return rig_accepts(on, mode_on_axis(found, which, rate).text);
}

static bool sweep_step(rig *on, results *found, axis which, int rate)
{
    if (!try_rate(on, found, which, rate))
        return false;
    for (int signal = 0; which == AXIS_H && signal < FIRST_DEVICE_SIGNAL; signal++)
        note_step(&found->outputs[signal], rate, on->bench.seen.signals[signal].value);
    return true;
}

static void sweep(rig *on, results *found, axis which, int end, int start)
{
    rate_range *range = &found->ranges[which];
    rate_limit *limit = &range->ends[end];
    int factor = 100 + sweeps[which].percent;
    *limit = (rate_limit){.inside = start};
    for (int rate = start, refusals = 0; refusals < REFUSALS_TO_END;) {
        rate = end == END_MAX ? rate * factor / 100 : rate * 100 / factor;
        if (rate < sweeps[which].lowest || rate > sweeps[which].highest ||
            (refusals && rate > sweeps[which].trusted))
            break;
        if (sweep_step(on, found, which, rate)) {
            range->has_gaps |= refusals > 0;
            *limit = (rate_limit){.inside = rate};
            refusals = 0;
        } else if (refusals++ == 0) {
            limit->outside = rate;
        }
    }
}

static void bisect(rig *on, results *found, axis which, rate_limit *limit)
{
    while (limit->outside) {
        int gap = limit->outside - limit->inside;
        if ((gap < 0 ? -gap : gap) <= limit->inside / PRECISION)
            break;
        int middle = limit->inside + gap / 2;
        *(try_rate(on, found, which, middle) ? &limit->inside : &limit->outside) = middle;
    }
}

static void find_range(rig *on, results *found, axis which, int start, int other_rate)
{
    rate_range *range = &found->ranges[which];
    range->other_rate = other_rate;
    if (!sweep_step(on, found, which, start))
        return;
    for (int end = 0; end < END_COUNT; end++) {
        sweep(on, found, which, end, start);
        bisect(on, found, which, &range->ends[end]);
    }
    range->is_known = workshop_is_open(on->bench.shop);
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
}
