/* §13 to §13.3: the input filters, the two counters, polarity detection and the DPMS states. */
#include "nt6862/datasheet.h"

#define V_STEP (8 * US)
#define V_RANGE (16384 * V_STEP)

enum { BY_16_MS = 0xF9, BY_32_MS = 0xFB }; /* SYNCON */

/* VESA DMT, and VGA text. */
static const struct mode {
    const char *name;
    double megahertz;
    int h_total, v_total;
    unsigned polarity;
} modes[] = {
    {"640x480@60", 25.175, 800, 525, 0},
    {"720x400@70", 28.322, 900, 449, VPOLI},
    {"640x350@85", 31.5, 832, 445, HPOLI},
    {"1024x768@85", 94.5, 1376, 808, HPOLI | VPOLI},
    {"1600x1200@85", 229.5, 2160, 1250, HPOLI | VPOLI},
};

static double line_of(const struct mode *mode)
{
    return mode->h_total / mode->megahertz * US;
}

static crtmcu *with_video(const char *mode, unsigned syncon)
{
    crtmcu *machine = boot("nt68f62", format_text("lda #%u\n sta SYNCON", syncon));
    at(machine, 0, "video=%s", mode);
    return machine;
}

static unsigned polarity_at(crtmcu *machine, crtmcu_time time)
{
    return peek_at(machine, time, HVCON) & (HPOLI | VPOLI);
}

static void pulses_shorter_than_125_ns_are_ignored(void **state)
{
    (void)state;
    static const struct {
        crtmcu_time width;
        bool negative, counts;
    } cases[] = {
        {124 * NS, false, false},
        {124 * NS, true, false},
        {125 * NS, false, true},
        {125 * NS, true, true},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        pulse_train train = {200 * US, cases[i].width, 30 * US, 10, cases[i].negative};
        crtmcu *h = idle_chip("nt68f62");
        send_pulses(h, "HSYNCI", train);
        send_pulses(h, "VSYNCI", (pulse_train){100 * US, 10 * US, 500 * US, 2, true});
        run_until(h, MS);
        assert_int_equal(hcnt_of(h), cases[i].counts ? 10 : 0);

        crtmcu *v = idle_chip("nt68f62");
        send_pulses(v, "VSYNCI", train);
        assert_int_equal(peek_at(v, MS, IRQ2), cases[i].counts ? INTV : 0);
        assert_int_equal(vcnt_of(v) != 0, cases[i].counts);
    }
}

/* The DC tables. Inferred for the NT6862: the middle of each jitter range. */
static void sync_inputs_switch_at_their_schmitt_thresholds(void **state)
{
    (void)state;
    static const struct {
        const char *chip, *pin;
        unsigned bit; /* of HVCON */
        double falls, rises;
    } cases[] = {
        {"nt68f62", "HSYNCI", 0x20, 1.2, 2.2},
        {"nt68f62", "VSYNCI", 0x10, 1.2, 2.2},
        {"nt6862", "HSYNCI", 0x20, 1.2, 1.8},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const double volts[] = {cases[i].falls + 0.05, cases[i].falls - 0.05, cases[i].rises - 0.05,
                                cases[i].rises + 0.05};
        const unsigned expected[] = {0x30, 0x30 & ~cases[i].bit, 0x30 & ~cases[i].bit, 0x30};
        crtmcu *machine = idle_chip(cases[i].chip);
        for (size_t step = 0; step < COUNT_OF(volts); step++) {
            at(machine, 0, "%s=%.2fV", cases[i].pin, volts[step]);
            if ((peek_at(machine, crtmcu_now(machine) + US, HVCON) & 0x30) != expected[step])
                fail_msg("%s misreads %s at %.2f V", cases[i].chip, cases[i].pin, volts[step]);
        }
    }
}

static void counters_give_the_lines_and_the_time_of_a_frame(void **state)
{
    (void)state;
    for (const struct mode *mode = modes; mode < modes + COUNT_OF(modes); mode++) {
        crtmcu *machine = with_video(mode->name, 0xFF);
        for (crtmcu_time time = 40 * MS; time <= 80 * MS; time += 20 * MS) {
            run_until(machine, time);
            assert_int_equal(peek_word(machine, HCNTL), mode->v_total);
            assert_near(peek_word(machine, VCNTL), line_of(mode) * mode->v_total / V_STEP, 1);
        }
    }
}

/* Fvsync is 8 Hz to 25 kHz. */
static void v_counter_covers_the_stated_range(void **state)
{
    (void)state;
    static const crtmcu_time periods[] = {40 * US, 2048 * US, 125 * MS};
    for (size_t i = 0; i < COUNT_OF(periods); i++) {
        crtmcu *machine = idle_chip("nt68f62");
        send_pulses(machine, "VSYNCI", (pulse_train){101 * US, 8 * US, periods[i], 2, true});
        run_until(machine, periods[i] + 200 * US);
        assert_int_equal(peek_word(machine, VCNTL), periods[i] / V_STEP);
    }
}

/* Inferred: so a negative Vsync latches at its end. */
static void counters_latch_on_the_rising_edge(void **state)
{
    (void)state;
    for (int negative = 0; negative < 2; negative++) {
        crtmcu *machine = idle_chip("nt68f62");
        send_pulses(machine, "VSYNCI", (pulse_train){100 * US, 80 * US, 800 * US, 2, negative});
        send_pulses(machine, "HSYNCI", (pulse_train){300 * US, 2 * US, 30 * US, 7, true});
        crtmcu_time rise = negative ? 980 * US : 900 * US;
        assert_int_not_equal(peek_at(machine, rise - US, VCNTL), 100);
        assert_int_equal(hcnt_of(machine), 0);
        assert_int_equal(peek_at(machine, rise + US, VCNTL), 100);
        assert_int_equal(hcnt_of(machine), 7);
    }
}

/* DMT: 817 lines of 1264 pixels at 44.9 MHz make two fields. */
static void interlaced_fields_differ_by_one_line(void **state)
{
    (void)state;
    const double field = 408.5 * 1264 / 44.9 * US;
    crtmcu *machine = with_video("1024x768@43", 0xFF);
    unsigned lines = 0;
    for (int i = 0; i < 2; i++) {
        run_until(machine, 30 * MS + (crtmcu_time)(i * field));
        assert_in_range(hcnt_of(machine), 408, 409);
        assert_near(vcnt_of(machine), field / V_STEP, 1);
        lines += hcnt_of(machine);
    }
    assert_int_equal(lines, 817);
}

static void hsel_counts_lines_over_a_fixed_interval(void **state)
{
    (void)state;
    for (const struct mode *mode = modes; mode < modes + COUNT_OF(modes); mode++) {
        crtmcu *brief = with_video(mode->name, BY_16_MS);
        run_until(brief, 40 * MS);
        assert_near(peek_word(brief, HCNTL), 16384 * US / line_of(mode), 1);
        crtmcu *full = with_video(mode->name, BY_32_MS);
        run_until(full, 70 * MS);
        assert_near(peek_word(full, HCNTL), 32768 * US / line_of(mode), 1);
    }
}

static void hsel_means_nothing_while_enhsel_is_1(void **state)
{
    (void)state;
    crtmcu *machine = with_video("640x480@60", 0xFD);
    run_until(machine, 40 * MS);
    assert_int_equal(hcnt_of(machine), 525);
}

/* Inferred */
static void choosing_another_interval_starts_the_count_afresh(void **state)
{
    (void)state;
    crtmcu *machine = with_video("640x480@60,suspend", BY_32_MS);
    run_until(machine, 10 * MS);
    crtmcu_time due = cpu_store(machine, SYNCON, BY_16_MS) + 16384 * US;
    run_until(machine, due - 10 * US);
    assert_int_equal(hcnt_of(machine), 0);
    run_until(machine, due + 10 * US);
    assert_near(hcnt_of(machine), 16384 * US / line_of(&modes[0]), 1);
}

/* Inferred: the latch keeps its last value, and the counter runs on from 0. */
static void v_counter_overflows_at_14_bits(void **state)
{
    (void)state;
    crtmcu *machine = idle_chip("nt68f62");
    send_pulses(machine, "VSYNCI", (pulse_train){201 * US, 10 * US, 800 * US, 2, false});
    crtmcu_time due = 1001 * US + V_RANGE;
    assert_set_between(machine, VCNTH, OVERFLOW, due - V_STEP, due + V_STEP);
    assert_int_equal(vcnt_of(machine), 100);
    send_pulses(machine, "VSYNCI", (pulse_train){due + 50 * V_STEP, 10 * US, 0, 1, false});
    run_until(machine, due + MS);
    assert_int_equal(vcnt_of(machine), 50);
}

/* Line n, from 1, rises at 200 µs + n × 10 µs; the count began at 100 µs. */
static crtmcu *with_lines_and_no_vsync(int lines)
{
    crtmcu *machine = idle_chip("nt68f62");
    send_pulses(machine, "VSYNCI", (pulse_train){100 * US, 10 * US, 0, 1, false});
    send_pulses(machine, "HSYNCI", (pulse_train){210 * US, 500 * NS, 10 * US, lines, false});
    return machine;
}

/* Inferred: the counter runs on from 0. */
static void h_counter_overflows_at_12_bits(void **state)
{
    (void)state;
    crtmcu *machine = with_lines_and_no_vsync(4096 + 20);
    crtmcu_time due = 200 * US + 4096 * 10 * US;
    assert_set_between(machine, HCNTH, OVERFLOW, due, due + US);
    assert_int_equal(hcnt_of(machine), 0);
    send_pulses(machine, "VSYNCI", (pulse_train){42 * MS, 10 * US, 0, 1, false});
    run_until(machine, 43 * MS);
    assert_int_equal(hcnt_of(machine), 20);
}

static void clrhov_leaves_the_count_alone(void **state)
{
    (void)state;
    crtmcu *machine = with_lines_and_no_vsync(4095);
    send_pulses(machine, "VSYNCI", (pulse_train){42 * MS, 10 * US, 0, 1, false});
    run_until(machine, 20 * MS);
    cpu_store(machine, HCNTH, OVERFLOW);
    run_until(machine, 43 * MS);
    assert_int_equal(peek_word(machine, HCNTL), 4095);
}

static void overflow_flags_stay_until_1_is_written_to_them(void **state)
{
    (void)state;
    crtmcu *machine = with_video("1024x768@85,suspend", 0xFF);
    at(machine, 135 * MS, "video=1024x768@85");
    run_until(machine, 170 * MS);
    static const uint16_t registers[] = {HCNTH, VCNTH};
    for (size_t i = 0; i < COUNT_OF(registers); i++) {
        cpu_store(machine, registers[i], 0x7F);
        assert_true(crtmcu_peek(machine, registers[i]) & OVERFLOW);
        cpu_store(machine, registers[i], OVERFLOW);
        assert_false(crtmcu_peek(machine, registers[i]) & OVERFLOW);
    }
    assert_int_equal(hcnt_of(machine), 808);
}

static void hpoli_and_vpoli_follow_each_change_of_mode(void **state)
{
    (void)state;
    crtmcu *machine = idle_chip("nt68f62");
    for (const struct mode *mode = modes; mode < modes + COUNT_OF(modes); mode++) {
        at(machine, 0, "video=%s", mode->name);
        assert_int_equal(polarity_at(machine, crtmcu_now(machine) + 40 * MS), mode->polarity);
    }
}

/* Inferred */
static void polarity_is_that_of_the_shorter_level_after_2_5_ms(void **state)
{
    (void)state;
    crtmcu *machine = idle_chip("nt68f62");
    send_pulses(machine, "HSYNCI", (pulse_train){100 * US, 14 * US, 30 * US, 130, true});
    assert_true(polarity_at(machine, 2550 * US) & HPOLI);
    assert_false(polarity_at(machine, 2700 * US) & HPOLI);
    run_until(machine, 3995 * US);
    send_pulses(machine, "HSYNCI", (pulse_train){4 * MS, 16 * US, 30 * US, 130, true});
    assert_false(polarity_at(machine, 6450 * US) & HPOLI);
    assert_true(polarity_at(machine, 6600 * US) & HPOLI);
}

/* Inferred */
static void polarity_stays_as_it_was_when_the_inputs_rest(void **state)
{
    (void)state;
    for (const struct mode *mode = modes; mode < modes + COUNT_OF(modes); mode++) {
        crtmcu *machine = with_video(mode->name, 0xFF);
        at(machine, 40 * MS, "video=%s,off", mode->name);
        assert_int_equal(polarity_at(machine, 80 * MS), mode->polarity);
    }
}

/* §13.3 */
static void counters_tell_the_four_dpms_states_apart(void **state)
{
    (void)state;
    static const struct {
        const char *suffix;
        bool hsync, vsync;
    } states[] = {
        {"", true, true},
        {",standby", false, true},
        {",suspend", true, false},
        {",off", false, false},
    };
    for (size_t i = 0; i < COUNT_OF(states); i++) {
        crtmcu *machine = with_video("640x480@60", BY_16_MS);
        at(machine, 20 * MS, "video=640x480@60%s", states[i].suffix);
        run_until(machine, 25 * MS + V_RANGE);
        if (states[i].hsync)
            assert_near(peek_word(machine, HCNTL), 16384 * US / line_of(&modes[0]), 1);
        else
            assert_int_equal(peek_word(machine, HCNTL), 0);
        assert_int_equal(crtmcu_peek(machine, VCNTH) & OVERFLOW, states[i].vsync ? 0 : OVERFLOW);
    }
}

/* §13.2: HSYNCI is bit 5 and VSYNCI bit 4. Pin Description: both are pulled high inside. */
static void hvcon_shows_each_input_and_an_open_one_is_pulled_up(void **state)
{
    (void)state;
    static const struct {
        const char *hsync, *vsync;
        unsigned bits;
    } cases[] = {{"0", "0", 0x00}, {"1", "0", 0x20}, {"0", "1", 0x10}, {"z", "z", 0x30}};
    crtmcu *machine = idle_chip("nt6862");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        at(machine, 0, "HSYNCI=%s", cases[i].hsync);
        at(machine, 0, "VSYNCI=%s", cases[i].vsync);
        assert_int_equal(peek_at(machine, crtmcu_now(machine) + US, HVCON) & 0x30, cases[i].bits);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(pulses_shorter_than_125_ns_are_ignored),
        cmocka_unit_test(sync_inputs_switch_at_their_schmitt_thresholds),
        cmocka_unit_test(counters_give_the_lines_and_the_time_of_a_frame),
        cmocka_unit_test(v_counter_covers_the_stated_range),
        cmocka_unit_test(counters_latch_on_the_rising_edge),
        cmocka_unit_test(interlaced_fields_differ_by_one_line),
        cmocka_unit_test(hsel_counts_lines_over_a_fixed_interval),
        cmocka_unit_test(hsel_means_nothing_while_enhsel_is_1),
        cmocka_unit_test(choosing_another_interval_starts_the_count_afresh),
        cmocka_unit_test(v_counter_overflows_at_14_bits),
        cmocka_unit_test(h_counter_overflows_at_12_bits),
        cmocka_unit_test(clrhov_leaves_the_count_alone),
        cmocka_unit_test(overflow_flags_stay_until_1_is_written_to_them),
        cmocka_unit_test(hpoli_and_vpoli_follow_each_change_of_mode),
        cmocka_unit_test(polarity_is_that_of_the_shorter_level_after_2_5_ms),
        cmocka_unit_test(polarity_stays_as_it_was_when_the_inputs_rest),
        cmocka_unit_test(counters_tell_the_four_dpms_states_apart),
        cmocka_unit_test(hvcon_shows_each_input_and_an_open_one_is_pulled_up),
    };
    return run_both_ways(tests);
}
