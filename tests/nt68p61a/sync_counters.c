/* §13 and §13.1: the 12-bit counters, their overflow flags and polarity detection. */
#include "nt68p61a/datasheet.h"

#define V_STEP (8 * US)
#define V_RANGE (4096 * V_STEP)
#define INTERVAL (8192 * US)

enum { BY_INTERVAL = INSEN | SEPARATE | MD1 }; /* MDCON */

static void vsync_at(crtmcu *machine, crtmcu_time time)
{
    at(machine, time, "VSYNCI=1");
    at(machine, time + 20 * US, "VSYNCI=0");
}

/* The first at `first`, and one every 2 µs. */
static void hsyncs(crtmcu *machine, crtmcu_time first, int count)
{
    send_pulses(machine, "HSYNCI", (pulse_train){first, 500 * NS, 2 * US, count, false});
}

static crtmcu *with_inputs_low(void)
{
    crtmcu *machine = boot(CHIP, "");
    at(machine, 0, "HSYNCI=0");
    at(machine, 0, "VSYNCI=0");
    run_to(machine, "halt", 10 * US);
    return machine;
}

static unsigned word_at(crtmcu *machine, crtmcu_time time, uint16_t address)
{
    run_until(machine, time);
    return peek_word(machine, address);
}

static unsigned overflows_at(crtmcu *machine, crtmcu_time time)
{
    return peek_at(machine, time, HVCON) & (HCNTOV | VCNTOV);
}

static void vcnt_latches_the_8_us_steps_between_two_vsyncs(void **state)
{
    (void)state;
    static const unsigned counts[] = {5, 0x100, 0xAAA, 0xFFF};
    crtmcu *machine = with_inputs_low();
    crtmcu_time time = 100 * US;
    vsync_at(machine, time);
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        unsigned before = word_at(machine, time + 10 * US, VCNTL);
        time += counts[i] * V_STEP;
        vsync_at(machine, time);
        assert_int_equal(word_at(machine, time - US, VCNTL), before);
        assert_int_equal(word_at(machine, time + US, VCNTL), counts[i]);
    }
    assert_int_equal(overflows_at(machine, time + US), 0);
}

static void hcnt_latches_the_hsyncs_between_two_vsyncs(void **state)
{
    (void)state;
    static const int counts[] = {1, 0x100, 0xFFF, 0};
    crtmcu *machine = with_inputs_low();
    crtmcu_time time = 100 * US;
    int before = 0;
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        hsyncs(machine, time + 30 * US, counts[i]);
        time += 100 * US + counts[i] * 2 * US;
        vsync_at(machine, time);
        assert_int_equal(word_at(machine, time - US, HCNTL), before);
        assert_int_equal(word_at(machine, time + 25 * US, HCNTL), counts[i]);
        before = counts[i];
    }
    assert_int_equal(overflows_at(machine, time + 30 * US), 0);
}

/* Figure 16: the first interval begins when /HSEL goes low. */
static void hsel_low_restarts_the_count_and_latches_it_every_8_192_ms(void **state)
{
    (void)state;
    crtmcu *machine = with_inputs_low();
    hsyncs(machine, 100 * US, 7);
    run_until(machine, 3 * MS);
    crtmcu_time start = cpu_store(machine, MDCON, BY_INTERVAL);
    hsyncs(machine, start + MS, 300);
    hsyncs(machine, start + INTERVAL + MS, 20);
    vsync_at(machine, start + 1100 * US);
    assert_int_equal(word_at(machine, start + INTERVAL - 10 * US, HCNTL), 0);
    assert_int_equal(word_at(machine, start + INTERVAL + 10 * US, HCNTL), 300);
    assert_int_equal(word_at(machine, start + 2 * INTERVAL - 10 * US, HCNTL), 300);
    assert_int_equal(word_at(machine, start + 2 * INTERVAL + 10 * US, HCNTL), 20);
    assert_int_equal(word_at(machine, start + 3 * INTERVAL + 10 * US, HCNTL), 0);
}

/* The timings are VESA's. */
static void vesa_modes_give_their_counts_and_polarities(void **state)
{
    (void)state;
    static const struct {
        const char *name;
        double megahertz;
        int h_total, v_total;
        unsigned polarity;
    } modes[] = {
        {"640x480@60", 25.175, 800, 525, 0},
        {"640x350@85", 31.5, 832, 445, HPOLI},
        {"640x400@85", 31.5, 832, 445, VPOLI},
        {"1280x1024@85", 157.5, 1728, 1072, HPOLI | VPOLI},
    };
    for (size_t i = 0; i < COUNT_OF(modes); i++) {
        double line_us = modes[i].h_total / modes[i].megahertz;
        crtmcu *machine = boot(CHIP, "");
        at(machine, 0, "video=%s", modes[i].name);
        assert_int_equal(peek_at(machine, 40 * MS, HVCON) & (HPOLI | VPOLI), modes[i].polarity);
        assert_int_equal(peek_word(machine, HCNTL), modes[i].v_total);
        assert_near(peek_word(machine, VCNTL), line_us * modes[i].v_total / 8, 1);
        cpu_store(machine, MDCON, BY_INTERVAL);
        assert_near(word_at(machine, 50 * MS, HCNTL), 8192 / line_us, 1);
    }
}

static void vcntov_rises_after_4096_steps_and_outlasts_the_next_vsyncs(void **state)
{
    (void)state;
    crtmcu *machine = with_inputs_low();
    vsync_at(machine, 100 * US);
    crtmcu_time due = 100 * US + V_RANGE;
    assert_set_between(machine, HVCON, VCNTOV, due - V_STEP, due + V_STEP);
    vsync_at(machine, due + MS);
    vsync_at(machine, due + 2 * MS);
    assert_int_equal(overflows_at(machine, due + 3 * MS), VCNTOV);
    assert_int_equal(peek_word(machine, VCNTL), MS / V_STEP);
}

/* Twelve bits hold 4095, and §13.3 says "more than 4096", so the 4096th pulse is left open. */
static void hcntov_rises_beyond_12_bits_and_outlasts_the_next_vsyncs(void **state)
{
    (void)state;
    crtmcu *machine = with_inputs_low();
    hsyncs(machine, 100 * US, 4095);
    hsyncs(machine, 9 * MS, 2);
    assert_int_equal(overflows_at(machine, 8900 * US), 0);
    assert_int_equal(overflows_at(machine, 9100 * US), HCNTOV);
    vsync_at(machine, 10 * MS);
    vsync_at(machine, 11 * MS);
    assert_int_equal(overflows_at(machine, 12 * MS), HCNTOV);
}

/* Inferred */
static void overflow_keeps_the_latches_and_the_counters_run_on_from_0(void **state)
{
    (void)state;
    crtmcu *machine = with_inputs_low();
    vsync_at(machine, 100 * US);
    hsyncs(machine, 200 * US, 9);
    vsync_at(machine, 900 * US);
    hsyncs(machine, MS, 4096 + 33);
    crtmcu_time next = 900 * US + V_RANGE + 55 * V_STEP;
    vsync_at(machine, next);
    assert_int_equal(overflows_at(machine, next - 10 * US), HCNTOV | VCNTOV);
    assert_int_equal(peek_word(machine, HCNTL), 9);
    assert_int_equal(peek_word(machine, VCNTL), 100);
    assert_int_equal(word_at(machine, next + 10 * US, HCNTL), 33);
    assert_int_equal(peek_word(machine, VCNTL), 55);
}

static void clrhov_and_clrvov_each_clear_their_own_flag(void **state)
{
    (void)state;
    static const struct {
        unsigned written, left;
    } cases[] = {{0x3F, HCNTOV | VCNTOV}, {CLRHOV, VCNTOV}, {CLRVOV, HCNTOV}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        crtmcu *machine = with_inputs_low();
        hsyncs(machine, 100 * US, 4100);
        run_until(machine, V_RANGE + MS);
        cpu_store(machine, HVCON, 0x00);
        cpu_store(machine, HVCON, 0xFF);
        cpu_store(machine, CLRFLG, cases[i].written);
        assert_int_equal(overflows_at(machine, V_RANGE + 2 * MS), cases[i].left);
    }
}

static void clrhov_and_clrvov_each_restart_their_own_counter(void **state)
{
    (void)state;
    static const struct {
        unsigned written, hcnt, vcnt;
    } cases[] = {{0x3F, 50, 250}, {CLRHOV, 20, 250}, {CLRVOV, 50, 125}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        crtmcu *machine = with_inputs_low();
        vsync_at(machine, 100 * US);
        hsyncs(machine, 200 * US, 30);
        hsyncs(machine, 1200 * US, 20);
        vsync_at(machine, 2100 * US);
        run_until(machine, 1100 * US);
        cpu_store(machine, CLRFLG, cases[i].written);
        assert_int_equal(word_at(machine, 2200 * US, HCNTL), cases[i].hcnt);
        assert_near(peek_word(machine, VCNTL), cases[i].vcnt, 1);
    }
}

static void vcntov_returns_4096_steps_after_it_was_cleared(void **state)
{
    (void)state;
    crtmcu *machine = with_inputs_low();
    assert_int_equal(overflows_at(machine, V_RANGE + 3 * MS), VCNTOV);
    crtmcu_time due = cpu_store(machine, CLRFLG, CLRVOV) + V_RANGE;
    assert_set_between(machine, HVCON, VCNTOV, due - V_STEP, due + V_STEP);
}

static void hvcon_shows_the_level_of_each_input(void **state)
{
    (void)state;
    crtmcu *machine = idle_chip(CHIP);
    for (unsigned levels = 0; levels < 4; levels++) {
        at(machine, 0, "HSYNCI=%u", levels >> 1);
        at(machine, 0, "VSYNCI=%u", levels & 1);
        assert_int_equal(peek_at(machine, crtmcu_now(machine) + US, HVCON) & (HSYNCI | VSYNCI),
                         levels << 4);
    }
}

static void pulses_shorter_than_125_ns_are_ignored(void **state)
{
    (void)state;
    static const crtmcu_time widths[] = {120 * NS, 130 * NS};
    for (size_t i = 0; i < COUNT_OF(widths); i++) {
        bool seen = widths[i] > 125 * NS;
        crtmcu *machine = with_inputs_low();
        send_pulses(machine, "VSYNCI", (pulse_train){20 * US, widths[i], 0, 1, false});
        send_pulses(machine, "HSYNCI", (pulse_train){40 * US, widths[i], 10 * US, 5, false});
        vsync_at(machine, 200 * US);
        assert_int_equal(peek_at(machine, 100 * US, IRQX), seen ? INTV : 0);
        assert_int_equal(word_at(machine, 210 * US, HCNTL), seen ? 5 : 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(vcnt_latches_the_8_us_steps_between_two_vsyncs),
        cmocka_unit_test(hcnt_latches_the_hsyncs_between_two_vsyncs),
        cmocka_unit_test(hsel_low_restarts_the_count_and_latches_it_every_8_192_ms),
        cmocka_unit_test(vesa_modes_give_their_counts_and_polarities),
        cmocka_unit_test(vcntov_rises_after_4096_steps_and_outlasts_the_next_vsyncs),
        cmocka_unit_test(hcntov_rises_beyond_12_bits_and_outlasts_the_next_vsyncs),
        cmocka_unit_test(overflow_keeps_the_latches_and_the_counters_run_on_from_0),
        cmocka_unit_test(clrhov_and_clrvov_each_clear_their_own_flag),
        cmocka_unit_test(clrhov_and_clrvov_each_restart_their_own_counter),
        cmocka_unit_test(vcntov_returns_4096_steps_after_it_was_cleared),
        cmocka_unit_test(hvcon_shows_the_level_of_each_input),
        cmocka_unit_test(pulses_shorter_than_125_ns_are_ignored),
    };
    return run_both_ways(tests);
}
