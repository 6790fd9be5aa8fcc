/* §13.2: the outputs with separate sync, free run and half frequency. */
#include "nt68p61a/datasheet.h"

/* 61 Hz. Inferred: exactly this. */
#define FREE_FRAME (16384 * US)

static const struct axis {
    const char *input, *output;
    unsigned enable, polarity;
    crtmcu_time width, period;
} axes[] = {
    {"HSYNCI", "HSYNCO", ENH, HPOLO, 3 * US, 32 * US},
    {"VSYNCI", "VSYNCO", ENV, VPOLO, 64 * US, MS},
};

static void outputs_follow_without_delay_in_the_polarity_that_hvcon_asks_for(void **state)
{
    (void)state;
    for (unsigned i = 0; i < 4 * COUNT_OF(axes); i++) {
        const struct axis *axis = &axes[i / 4];
        bool negative_in = i & 1;
        bool positive_out = i & 2;
        crtmcu *machine = idle_chip(CHIP);
        int count = (int)(8 * MS / axis->period);
        send_pulses(machine, axis->input,
                    (pulse_train){100 * US, axis->width, axis->period, count, negative_in});
        cpu_store(machine, SYNCON, all_but(axis->enable));
        cpu_store(machine, HVCON, positive_out ? axis->polarity : all_but(axis->polarity));
        const edge_log *log = log_edges(machine, axis->output);
        run_until(machine, 9 * MS);
        crtmcu_time last = 100 * US + (count - 1) * axis->period;
        assert_int_equal(next_edge(log, last - US, positive_out), last);
        assert_int_equal(pulse_width(log, last - US, positive_out), axis->width);
    }
}

/* Figure 20. Inferred: the lines are exactly 16 µs and 24 µs. */
static void free_run_gives_62_5_or_41_7_khz_and_61_hz_in_each_polarity(void **state)
{
    (void)state;
    static const struct {
        unsigned low_bits, hvcon;
        crtmcu_time line;
    } cases[] = {
        {0, HPOLO | VPOLO, 16 * US},
        {0, HPOLO, 16 * US},
        {FRFREQ, VPOLO, 24 * US},
        {FRFREQ, 0, 24 * US},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        crtmcu *machine = idle_chip(CHIP);
        const edge_log *hsync = log_edges(machine, "HSYNCO");
        const edge_log *vsync = log_edges(machine, "VSYNCO");
        cpu_store(machine, HVCON, cases[i].hvcon);
        cpu_store(machine, SYNCON, all_but(FRUN | ENH | ENV | cases[i].low_bits));
        run_until(machine, 2 * FREE_FRAME + MS);
        bool h_level = cases[i].hvcon & HPOLO;
        bool v_level = cases[i].hvcon & VPOLO;
        assert_int_equal(pulse_width(vsync, MS, v_level), 64 * US);
        assert_int_equal(pulse_period(vsync, MS, v_level), FREE_FRAME);
        for (crtmcu_time from = MS; from < FREE_FRAME + MS; from += cases[i].line) {
            assert_int_equal(pulse_width(hsync, from, h_level), US);
            assert_int_equal(pulse_period(hsync, from, h_level), cases[i].line);
        }
    }
}

static void frfreq_changes_the_line_rate_of_a_running_generator(void **state)
{
    (void)state;
    crtmcu *machine = idle_chip(CHIP);
    const edge_log *log = log_edges(machine, "HSYNCO");
    cpu_store(machine, SYNCON, all_but(FRUN | ENH));
    run_until(machine, 200 * US);
    cpu_store(machine, SYNCON, all_but(FRUN | ENH | FRFREQ));
    run_until(machine, 400 * US);
    assert_int_equal(pulse_period(log, 100 * US, true), 16 * US);
    assert_int_equal(pulse_period(log, 300 * US, true), 24 * US);
}

/* Inferred: it begins with its Vsync pulse. */
static void free_run_reaches_only_the_enabled_output(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(axes); i++) {
        crtmcu *machine = idle_chip(CHIP);
        const edge_log *enabled = log_edges(machine, axes[i].output);
        const edge_log *other = log_edges(machine, axes[!i].output);
        cpu_store(machine, SYNCON, all_but(FRUN | axes[i].enable));
        run_until(machine, 200 * US);
        assert_int_not_equal(count_edges(enabled, 50 * US, 200 * US, false), 0);
        assert_int_equal(other->count, 0);
    }
}

/* Inferred */
static void free_run_replaces_the_outputs_while_the_counters_see_the_inputs(void **state)
{
    (void)state;
    crtmcu *machine = idle_chip(CHIP);
    send_pulses(machine, "HSYNCI", (pulse_train){110 * US, 3 * US, 40 * US, 100, false});
    send_pulses(machine, "VSYNCI", (pulse_train){100 * US, 64 * US, 2 * MS, 2, false});
    const edge_log *log = log_edges(machine, "HSYNCO");
    cpu_store(machine, SYNCON, all_but(FRUN | ENH | ENV));
    run_until(machine, 3 * MS);
    assert_int_equal(peek_word(machine, HCNTL), 50);
    assert_int_equal(peek_word(machine, VCNTL), 250);
    cpu_store(machine, SYNCON, all_but(ENH | ENV));
    run_until(machine, 4 * MS);
    assert_int_equal(pulse_period(log, 2 * MS, true), 16 * US);
    assert_int_equal(pulse_period(log, 3500 * US, true), 40 * US);
}

/* Figure 21. Inferred: it begins low and turns over at rising edges, and HALFPOL = 0 inverts it. */
static void halfho_is_half_of_halfhi_or_with_nohalf_the_same(void **state)
{
    (void)state;
    static const struct {
        unsigned low_bits;
        bool level;
        crtmcu_time width, period;
    } cases[] = {
        {0, true, 20 * US, 40 * US},
        {HALFPOL, false, 20 * US, 40 * US},
        {NOHALF, true, 3 * US, 20 * US},
        {NOHALF | HALFPOL, false, 3 * US, 20 * US},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        crtmcu *machine = idle_chip(CHIP);
        send_pulses(machine, "HALFHI", (pulse_train){50 * US, 3 * US, 20 * US, 6, false});
        const edge_log *log = log_edges(machine, "HALFHO");
        cpu_store(machine, SYNCON, all_but(ENHALF | cases[i].low_bits));
        run_until(machine, 200 * US);
        assert_int_equal(next_edge(log, 20 * US, cases[i].level), 50 * US);
        assert_int_equal(pulse_width(log, 20 * US, cases[i].level), cases[i].width);
        assert_int_equal(pulse_period(log, 20 * US, cases[i].level), cases[i].period);
    }
}

static void nohalf_and_halfpol_do_nothing_without_enhalf(void **state)
{
    (void)state;
    crtmcu *machine = idle_chip(CHIP);
    send_pulses(machine, "HALFHI", (pulse_train){50 * US, 3 * US, 20 * US, 6, false});
    const edge_log *log = log_edges(machine, "HALFHO");
    cpu_store(machine, SYNCON, all_but(NOHALF | HALFPOL));
    run_until(machine, 200 * US);
    assert_int_equal(log->count, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(outputs_follow_without_delay_in_the_polarity_that_hvcon_asks_for),
        cmocka_unit_test(free_run_gives_62_5_or_41_7_khz_and_61_hz_in_each_polarity),
        cmocka_unit_test(frfreq_changes_the_line_rate_of_a_running_generator),
        cmocka_unit_test(free_run_reaches_only_the_enabled_output),
        cmocka_unit_test(free_run_replaces_the_outputs_while_the_counters_see_the_inputs),
        cmocka_unit_test(halfho_is_half_of_halfhi_or_with_nohalf_the_same),
        cmocka_unit_test(nohalf_and_halfpol_do_nothing_without_enhalf),
    };
    return run_both_ways(tests);
}
