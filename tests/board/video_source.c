/* The sync on the connector. Timings are those of VESA's DMT. */
#include "support/rig.h"

typedef struct sync_logs {
    crtmcu *machine;
    const edge_log *h;
    const edge_log *v;
} sync_logs;

static sync_logs show(const char *mode, crtmcu_time duration)
{
    crtmcu *machine = boot("nt68f62", "");
    at(machine, 0, "video=%s", mode);
    sync_logs logs = {machine, log_edges(machine, "HSYNCI"), log_edges(machine, "VSYNCI")};
    run_until(machine, duration);
    return logs;
}

static void dmt_modes_have_their_periods_widths_and_polarities(void **state)
{
    (void)state;
    static const struct {
        const char *mode;
        double mhz;
        int h_total, h_sync, v_total, v_sync;
        bool h_level, v_level;
    } cases[] = {
        {"640x480@60", 25.175, 800, 96, 525, 2, false, false},
        {"720x400@70", 28.322, 900, 108, 449, 2, false, true},
        {"1280x1024@85", 157.5, 1728, 160, 1072, 3, true, true},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        sync_logs logs = show(cases[i].mode, 40 * MS);
        double pixel = 1e6 / cases[i].mhz;
        double line = cases[i].h_total * pixel;
        assert_near(pulse_period(logs.h, 0, cases[i].h_level), line, 1);
        assert_near(pulse_width(logs.h, 0, cases[i].h_level), cases[i].h_sync * pixel, 1);
        assert_near(pulse_period(logs.v, 0, cases[i].v_level), cases[i].v_total * line, 1);
        assert_near(pulse_width(logs.v, 0, cases[i].v_level), cases[i].v_sync * line, 1);
        crtmcu_time v_lead = next_edge(logs.v, 0, cases[i].v_level);
        assert_int_equal(next_edge(logs.h, v_lead, cases[i].h_level), v_lead);
    }
}

static void interlace_puts_every_other_vsync_in_mid_line(void **state)
{
    (void)state;
    sync_logs logs = show("1024x768@43", 30 * MS);
    double line = 1264 * 1e6 / 44.9;
    crtmcu_time even = next_edge(logs.v, 0, true);
    crtmcu_time odd = next_edge(logs.v, even + 1, true);
    assert_near(odd - even, 817 * line / 2, 1);
    assert_int_equal(next_edge(logs.h, even, true), even);
    assert_near(next_edge(logs.h, odd, true) - odd, line / 2, 1);
}

static bool level_at(const edge_log *log, crtmcu_time time)
{
    return next_edge(log, time + 1, false) < next_edge(log, time + 1, true);
}

static void composite_is_the_or_or_xor_of_the_separate_signals(void **state)
{
    (void)state;
    static const struct {
        const char *mode;
        bool active;
    } cases[] = {{"640x480@60", false}, {"1024x768@43", true}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        bool active = cases[i].active;
        sync_logs separate = show(cases[i].mode, 60 * MS);
        sync_logs either = show(format_text("%s,composite", cases[i].mode), 60 * MS);
        sync_logs one = show(format_text("%s,composite-xor", cases[i].mode), 60 * MS);
        for (crtmcu_time time = 0; time < 25 * MS; time += 700 * NS) {
            bool h = level_at(separate.h, time) == active;
            bool v = level_at(separate.v, time) == active;
            assert_int_equal(level_at(either.h, time) == active, h || v);
            assert_int_equal(level_at(one.h, time) == active, h != v);
        }
        for (size_t k = 1; k < one.h->count; k++)
            assert_true(one.h->edges[k].time > one.h->edges[k - 1].time);
        assert_int_equal(either.v->count, 0);
    }
}

static void dpms_states_stop_their_syncs_at_the_idle_level(void **state)
{
    (void)state;
    static const struct {
        const char *state;
        bool h_runs, v_runs;
    } cases[] = {{"standby", false, true}, {"suspend", true, false}, {"off", false, false}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        sync_logs logs = show(format_text("800x600@60,%s", cases[i].state), 20 * MS);
        assert_int_equal(logs.h->count > 0, cases[i].h_runs);
        assert_int_equal(logs.v->count > 0, cases[i].v_runs);
        assert_int_equal(crtmcu_level(logs.machine, cases[i].h_runs ? "VSYNCI" : "HSYNCI"), 0);
    }
}

static void change_of_dpms_state_keeps_the_frame_in_step(void **state)
{
    (void)state;
    sync_logs logs = show("800x600@60", 10 * MS);
    at(logs.machine, 0, "video=800x600@60,standby");
    run_until(logs.machine, 30 * MS);
    assert_near(pulse_period(logs.v, 0, true), 1056.0 * 628 * 1e6 / 40, 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(dmt_modes_have_their_periods_widths_and_polarities),
        cmocka_unit_test(interlace_puts_every_other_vsync_in_mid_line),
        cmocka_unit_test(composite_is_the_or_or_xor_of_the_separate_signals),
        cmocka_unit_test(dpms_states_stop_their_syncs_at_the_idle_level),
        cmocka_unit_test(change_of_dpms_state_keeps_the_frame_in_step),
    };
    return run_both_ways(tests);
}
