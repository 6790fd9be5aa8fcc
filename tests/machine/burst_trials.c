/* Random trials stop, probe, save and disturb the I2C buses in mid-byte, and bursts never show. */
#include "machine/machine.h"
#include "support/bus_trial.h"

#include <crtmcu/activity.h>
#include <crtmcu/probe.h>
#include <crtmcu/readings.h>

enum { USUAL_SEEDS = 24, STOPS = 150, QUICK = 0, THOROUGH = 1 };

/* It probes the lines from within an instant, before the bus's events and after them. */
typedef struct prober {
    trial *run;
    event events[2];
    uint64_t digest;
} prober;

/* The same machine with and without shortcuts. Choices are made with the second's seed. */
typedef struct pair {
    trial runs[2];
    crtmcu_traffic *traffic[2]; /* NULL in some trials */
    prober probers[2];
    size_t line_count;
} pair;

static struct {
    int64_t host_bursts;
    int64_t chip_bursts;
    int64_t stops_in_bursts;
} coverage;

static unsigned below(pair *p, size_t limit)
{
    return trial_below(&p->runs[THOROUGH], limit);
}

#define ANY_OF(p, array) ((array)[below(p, COUNT_OF(array))])

static const char *any_line(pair *p)
{
    return bus_trial_line(p->runs, below(p, p->line_count));
}

static crtmcu_probe probe(trial *t, const char *pin)
{
    crtmcu_probe found = {.size = sizeof found};
    assert_true(crtmcu_probe_pin(t->machine, pin, &found, NULL));
    return found;
}

static uint64_t digest_lines(trial *t, uint64_t digest)
{
    for (size_t i = 0; bus_trial_line(t, i); i++) {
        crtmcu_probe line = probe(t, bus_trial_line(t, i));
        digest = digest * 31 + (uint64_t)line.edges + (uint8_t)line.drive[0];
        for (size_t age = 0; age < CRTMCU_EDGES_KEPT; age++)
            digest = digest * 31 + (uint64_t)line.edge_times[age];
    }
    return digest;
}

static void probe_lines(void *owner)
{
    prober *self = owner;
    self->digest = digest_lines(self->run, self->digest);
}

static void give(pair *p, crtmcu_time time, const char *assignment)
{
    for (int i = 0; i < 2; i++)
        at(p->runs[i].machine, time, "%s", assignment);
}

static crtmcu_time now_of(const pair *p)
{
    return crtmcu_now(p->runs[THOROUGH].machine);
}

/* Mostly the very instant of a coming edge, if the bus keeps its pace. */
static crtmcu_time any_instant(pair *p)
{
    static const crtmcu_time offsets[] = {0, 0, 0, 300 * NS, 300 * NS, 1, 100 * NS, 1 * US};
    const char *scl = bus_trial_line(p->runs, below(p, p->line_count) & ~1U);
    crtmcu_probe line = probe(&p->runs[THOROUGH], scl);
    crtmcu_time period = line.edge_times[0] - line.edge_times[2];
    crtmcu_time time = line.edge_times[below(p, 2)] + ANY_OF(p, offsets);
    time += period < 1 * MS ? period * (1 + below(p, 6)) : 0;
    return time > now_of(p) ? time : now_of(p);
}

/* ---- What happens at a stop ---- */

static void compare_results(pair *p)
{
    assert_trials_agree(&p->runs[QUICK], &p->runs[THOROUGH]);
    if (digest_lines(&p->runs[QUICK], p->probers[QUICK].digest) !=
        digest_lines(&p->runs[THOROUGH], p->probers[THOROUGH].digest))
        fail_msg("seed %llu: the probes differ", (unsigned long long)p->runs->seed);
}

static void compare_snapshots(pair *p)
{
    assert_snapshots_agree(&p->runs[QUICK], &p->runs[THOROUGH]);
}

/* As the debugger does, which restores a machine that is in the middle of something else. */
static void run_ahead_and_come_back(pair *p)
{
    /* What a traffic listener misses after going back depends on the last edge that it heard. */
    if (p->traffic[QUICK])
        return;
    crtmcu_time until = now_of(p) + below(p, 300) * US;
    for (int i = 0; i < 2; i++) {
        crtmcu *machine = p->runs[i].machine;
        snapshot saved = save_snapshot(machine);
        crtmcu_run(machine, until);
        assert_true(machine_restore(machine, saved.bytes, saved.size, NULL));
        free(saved.bytes);
    }
}

static void record_a_line(pair *p)
{
    const char *line = any_line(p);
    crtmcu_time until = now_of(p) + below(p, 100) * US;
    for (int i = 0; i < 2; i++) {
        p->runs[i].probe = line;
        trial_watch(&p->runs[i]);
        trial_run(&p->runs[i], until);
        crtmcu_vcd_end(p->runs[i].machine);
    }
    compare_results(p);
}

static void probe_at_an_edge(pair *p)
{
    for (int stage = 0; stage < 2; stage++) {
        crtmcu_time time = any_instant(p);
        for (int i = 0; i < 2; i++)
            event_at(&p->probers[i].events[stage], time);
    }
}

static void disturb_a_line(pair *p)
{
    static const char *const drives[] = {"0", "0", "0", "0", "1", "2V"};
    static const crtmcu_time widths[] = {0, 100 * NS, 300 * NS, 1 * US, 5500 * NS, 40 * US};
    const char *line = any_line(p);
    crtmcu_time time = any_instant(p);
    give(p, time, format_text("%s=%s", line, ANY_OF(p, drives)));
    give(p, time + ANY_OF(p, widths), format_text("%s=z", line));
}

static void reset_the_chip(pair *p)
{
    bool by_pin = below(p, 2);
    crtmcu_time time = any_instant(p);
    give(p, time, by_pin ? "RESET=0" : "VDD=1V");
    give(p, time + 20 * US, by_pin ? "RESET=z" : "VDD=5V");
}

static void change_readings(pair *p)
{
    const char *mixture = format_text("%u", below(p, 1000));
    for (int i = 0; i < 2; i++)
        assert_true(crtmcu_set_reading(p->runs[i].machine, "mix", mixture, NULL));
    compare_snapshots(p);
}

/* The reference firmware takes too long to start for a reset. */
static void act(pair *p, bool may_reset)
{
    static void (*const actions[])(pair *) = {
        compare_results,  compare_snapshots, change_readings, run_ahead_and_come_back,
        probe_at_an_edge, probe_at_an_edge,  disturb_a_line,  record_a_line};
    if (may_reset && below(p, 120) == 0)
        reset_the_chip(p);
    else if (below(p, 2))
        ANY_OF(p, actions)(p);
}

static void keep_host_busy(pair *p)
{
    static const char *const rates[] = {"100k", "100k", "100k", "400k", "400k", "333k", "30k"};
    static const char *const transfers[] = {
        "w1@0x50 0 r12",  "r5@0x50",
        "w1@0x51 3 r9",   "w4@0x51 6 0x55 0 0xFF",
        "w2@0x40 1 0x81", "w1@0x40 0 r4",
        "r2@0x22",        "w5@0x37 0x51 0x82 1 0x10 0xAC",
        "r11@0x37",       "w7@0x37 0x51 0x84 3 0x10 0 0x32 0x9A"};
    if (p->runs[THOROUGH].machine->board.host.job)
        return;
    for (int i = 0; i < 2; i++)
        crtmcu_forget_transfers(p->runs[i].machine);
    give(p, 0, format_text("i2c-rate=%s", ANY_OF(p, rates)));
    give(p, 0, format_text("i2c=%s", ANY_OF(p, transfers)));
}

/* ---- The trials ---- */

static void compare_traffic(const pair *p)
{
    for (size_t i = 0; p->traffic[0]; i++) {
        const crtmcu_heard_message *a = crtmcu_traffic_message_at(p->traffic[QUICK], i);
        const crtmcu_heard_message *b = crtmcu_traffic_message_at(p->traffic[THOROUGH], i);
        assert_int_equal(!a, !b);
        if (!a || !b)
            return;
        if (a->time != b->time || a->size != b->size ||
            memcmp(a->bytes, b->bytes, sizeof a->bytes) != 0)
            fail_msg("seed %llu: message %zu differs, on %s and %s",
                     (unsigned long long)p->runs->seed, i, a->target->scl, a->target->sda);
    }
}

/* Only a master on the second bus can be the chip's. */
static int64_t chip_bursts(const trial *t)
{
    const char *scl = bus_trial_line(t, 2);
    const net *line = scl ? &t->machine->chip.pins[variant_find_pin(t->variant, scl)] : NULL;
    for (const edge_listener *each = line ? line->listeners : NULL; each; each = each->next)
        if (each->edge == i2c_master_scl_edge)
            return ((const i2c_master *)each->owner)->burst.finished;
    return 0;
}

static void begin(pair *p, const char *name, uint64_t seed)
{
    *p = (pair){0};
    for (int i = 0; i < 2; i++) {
        trial *t = &p->runs[i];
        bus_trial_begin(t, name, seed, i == THOROUGH);
        prober *each = &p->probers[i];
        each->run = t;
        event_init(&each->events[0], &t->machine->sim, STAGE_EDGE, probe_lines, each);
        event_init(&each->events[1], &t->machine->sim, STAGE_CHECK, probe_lines, each);
        p->traffic[i] = seed % 3 ? NULL : crtmcu_traffic_new(t->machine, NULL);
    }
    p->runs[QUICK].machine->chip.cpu.engines.native.is_eager = seed % 5 < 2;
    while (bus_trial_line(p->runs, p->line_count))
        p->line_count++;
}

static void compare_runs(const char *name, uint64_t seed)
{
    pair p;
    begin(&p, name, seed);
    const i2c_master *host = &p.runs[QUICK].machine->board.host.master;
    for (int stop = 0; stop < STOPS; stop++) {
        keep_host_busy(&p);
        crtmcu_time until = below(&p, 3) ? now_of(&p) + below(&p, 600) * US : any_instant(&p);
        for (int i = 0; i < 2; i++)
            assert_int_equal(trial_run(&p.runs[i], until), CRTMCU_STOP_TIME);
        coverage.stops_in_bursts += host->lines.scl.net->backlog != NULL;
        act(&p, seed % 4 != 0);
    }
    compare_results(&p);
    compare_snapshots(&p);
    compare_traffic(&p);
    coverage.host_bursts += host->burst.finished;
    coverage.chip_bursts += chip_bursts(&p.runs[QUICK]);
    for (int i = 0; i < 2; i++) {
        crtmcu_traffic_free(p.traffic[i]);
        crtmcu_free(p.runs[i].machine);
    }
}

static void bursts_never_show(void **state)
{
    memset(&coverage, 0, sizeof coverage);
    trial_seeds seeds = trial_choose_seeds(USUAL_SEEDS);
    for (uint64_t i = 0; i < seeds.count; i++)
        compare_runs(*state, seeds.first + i);
    if (seeds.count < USUAL_SEEDS)
        return;
    int64_t count = (int64_t)seeds.count;
    assert_true(coverage.host_bursts > 50 * count);
    assert_true(coverage.stops_in_bursts > STOPS / 5 * count);
    /* The NT68P61A has no master. */
    assert_true(coverage.chip_bursts > 10 * count || strcmp(*state, "nt68p61a") == 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        {"bursts_never_show_on_the_nt68f62", bursts_never_show, .initial_state = "nt68f62"},
        {"bursts_never_show_on_the_nt68p61a", bursts_never_show, .initial_state = "nt68p61a"},
        {"bursts_never_show_on_the_wt6016", bursts_never_show, .initial_state = "wt6016"},
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
