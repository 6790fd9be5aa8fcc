/* "Frequency Calculation" and "Polarity Detect/Control" */
#include "support/wt6016.h"

#define TICK (32 * US) /* 31.25 kHz */
#define GATE (8192 * US)
#define WRAP (1024 * TICK)

enum { OVERFLOWS = OVF2 | OVF1 };

static crtmcu *with_vsync_period(crtmcu_time period)
{
    crtmcu *machine = idle_chip("wt6016");
    send_pulses(machine, "VSYNC", (pulse_train){MS, 10 * US, period, 2, false});
    return machine;
}

/* The vertical count has just been read. */
static crtmcu *counting_hsync(void)
{
    crtmcu *machine = with_vsync_period(100 * US);
    wt6016_take_count(machine);
    return machine;
}

static void v_count_is_the_period_in_32_us_steps_with_one_overflow_at_1024(void **state)
{
    (void)state;
    static const unsigned ticks[] = {1, 2, 521, 1023, 1024, 1025, 2047};
    for (size_t i = 0; i < COUNT_OF(ticks); i++) {
        crtmcu *machine = with_vsync_period(ticks[i] * TICK);
        crtmcu_time second = MS + ticks[i] * TICK;
        assert_set_between(machine, INTCON, FRDY, second, second + US);
        assert_int_equal(crtmcu_peek(machine, SYNC2) & (HV | OVERFLOWS),
                         ticks[i] < 1024 ? 0 : OVF1);
        assert_int_equal(wt6016_take_count(machine), ticks[i] % 1024);
    }
}

/* Inferred: it also counts while it waits for the first Vsync, and the result is then 0. */
static void without_vsync_ovf1_gives_way_to_ovf2_and_frdy(void **state)
{
    (void)state;
    for (int pulses = 0; pulses < 2; pulses++) {
        crtmcu *machine = idle_chip("wt6016");
        send_pulses(machine, "VSYNC", (pulse_train){5 * MS, 10 * US, 0, pulses, false});
        crtmcu_time began = pulses * 5 * MS;
        assert_set_between(machine, SYNC2, OVF1, began + WRAP - TICK, began + WRAP + US);
        assert_set_between(machine, INTCON, FRDY, began + 2 * WRAP - TICK, began + 2 * WRAP + US);
        assert_int_equal(peek_at(machine, 4 * WRAP, SYNC2) & (HV | OVERFLOWS), OVF2);
        assert_int_equal(wt6016_take_count(machine), 0);
        assert_int_equal(crtmcu_peek(machine, SYNC2) & (HV | OVERFLOWS), HV);
    }
}

static void h_count_is_the_pulses_in_8192_us_with_one_overflow_at_1024(void **state)
{
    (void)state;
    static const int pulses[] = {0, 1, 258, 1023, 1024, 2047};
    for (size_t i = 0; i < COUNT_OF(pulses); i++) {
        crtmcu *machine = counting_hsync();
        crtmcu_time began = crtmcu_now(machine);
        send_pulses(machine, "HSYNC", (pulse_train){began + 50 * US, US, 3 * US, pulses[i], false});
        assert_set_between(machine, INTCON, FRDY, began + GATE - TICK, began + GATE + US);
        assert_int_equal(crtmcu_peek(machine, SYNC2) & (HV | OVERFLOWS),
                         pulses[i] < 1024 ? HV : HV | OVF1);
        assert_int_equal(wt6016_take_count(machine), pulses[i] % 1024);
    }
}

static void second_h_overflow_sets_ovf2_and_frdy_before_the_gate_ends(void **state)
{
    (void)state;
    crtmcu *machine = counting_hsync();
    crtmcu_time first = crtmcu_now(machine) + 50 * US;
    send_pulses(machine, "HSYNC", (pulse_train){first, US, 3 * US, 2100, false});
    assert_set_between(machine, INTCON, FRDY, first + 2047 * (3 * US), first + 2048 * (3 * US));
    assert_int_equal(crtmcu_peek(machine, SYNC2) & (HV | OVERFLOWS), HV | OVF2);
    assert_int_equal(wt6016_take_count(machine), 0);
}

/* The rates are VESA's. */
static void counter_alternates_between_v_and_h_and_shows_the_polarities(void **state)
{
    (void)state;
    static const struct {
        const char *name;
        double h_hz, v_hz;
        unsigned polarities;
    } modes[] = {
        {"640x480@60", 31469, 59.940, 0},
        {"640x350@85", 37861, 85.080, H_POL},
        {"640x400@85", 37861, 85.080, V_POL},
        {"1600x1200@85", 106250, 85.000, H_POL | V_POL},
    };
    for (size_t i = 0; i < COUNT_OF(modes); i++) {
        crtmcu *machine = idle_chip("wt6016");
        at(machine, MS, "video=%s", modes[i].name);
        wt6016_take_count(machine); /* plugging in can look like a pulse */
        for (int round = 0; round < 2; round++) {
            assert_int_equal(crtmcu_peek(machine, SYNC2) & HV, HV);
            assert_near(wt6016_take_count(machine), modes[i].h_hz / 122.07, 1);
            assert_int_equal(crtmcu_peek(machine, SYNC2) & HV, 0);
            assert_near(wt6016_take_count(machine), 31250 / modes[i].v_hz, 1);
        }
        assert_int_equal(crtmcu_peek(machine, SYNC2) & (H_POL | V_POL), modes[i].polarities);
    }
}

static void result_waits_until_it_is_read(void **state)
{
    (void)state;
    crtmcu *machine = with_vsync_period(10 * TICK);
    send_pulses(machine, "VSYNC", (pulse_train){2 * MS, 10 * US, MS, 3, false});
    assert_int_equal(peek_at(machine, 3 * WRAP, SYNC2) & (HV | OVERFLOWS), 0);
    assert_int_equal(wt6016_take_count(machine), 10);
}

/* Inferred */
static void early_read_gives_0_and_changes_nothing(void **state)
{
    (void)state;
    crtmcu *machine = with_vsync_period(100 * TICK);
    run_until(machine, MS + 51 * TICK);
    assert_int_equal(wt6016_load(machine, SYNC2) & 0x03, 0);
    assert_int_equal(wt6016_load(machine, SYNC1), 0);
    assert_int_equal(wt6016_take_count(machine), 100);
}

/* tHIGH,SYNC. Inferred: a filter of 125 ns. */
static void pulses_of_250_ns_count_and_glitches_do_not(void **state)
{
    (void)state;
    crtmcu *machine = counting_hsync();
    send_pulses(machine, "HSYNC", (pulse_train){2 * MS, 250 * NS, 500 * NS, 7, false});
    send_pulses(machine, "HSYNC", (pulse_train){3 * MS, 100 * NS, 10 * US, 20, false});
    assert_int_equal(wt6016_take_count(machine), 7);
}

/* "D.C. Characteristics": VSIH and VSIL */
static void sync_inputs_switch_at_2_volts_and_at_0_8(void **state)
{
    (void)state;
    static const char *const voltages[] = {"1.9V", "0V", "2.0V", "0.9V", "5V", "0.8V", "2.0V"};
    crtmcu *machine = counting_hsync();
    for (size_t i = 0; i < COUNT_OF(voltages); i++)
        at(machine, 2 * MS + (crtmcu_time)i * 10 * US, "HSYNC=%s", voltages[i]);
    assert_int_equal(wt6016_take_count(machine), 2);
}

/* Inferred: the polarity is that of the shorter level, once that has held for 2.5 ms. */
static void h_pol_follows_a_change_after_2_5_ms(void **state)
{
    (void)state;
    crtmcu *machine = idle_chip("wt6016");
    send_pulses(machine, "HSYNC", (pulse_train){10 * US, 28 * US, 32 * US, 125, false});
    send_pulses(machine, "HSYNC", (pulse_train){4010 * US, 4 * US, 32 * US, 125, false});
    assert_int_equal(peek_at(machine, 4 * MS, SYNC2) & H_POL, 0);
    assert_set_between(machine, SYNC2, H_POL, 6450 * US, 6600 * US);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(v_count_is_the_period_in_32_us_steps_with_one_overflow_at_1024),
        cmocka_unit_test(without_vsync_ovf1_gives_way_to_ovf2_and_frdy),
        cmocka_unit_test(h_count_is_the_pulses_in_8192_us_with_one_overflow_at_1024),
        cmocka_unit_test(second_h_overflow_sets_ovf2_and_frdy_before_the_gate_ends),
        cmocka_unit_test(counter_alternates_between_v_and_h_and_shows_the_polarities),
        cmocka_unit_test(result_waits_until_it_is_read),
        cmocka_unit_test(early_read_gives_0_and_changes_nothing),
        cmocka_unit_test(pulses_of_250_ns_count_and_glitches_do_not),
        cmocka_unit_test(sync_inputs_switch_at_2_volts_and_at_0_8),
        cmocka_unit_test(h_pol_follows_a_change_after_2_5_ms),
    };
    return run_both_ways(tests);
}
