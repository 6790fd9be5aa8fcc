/* §9 and §10: the reset pin, the watchdog and the low-voltage reset. */
#include "nt68p61a/datasheet.h"

/* "About 0.5 second". Inferred: exactly. */
#define WATCHDOG_TIME (500 * MS)
#define HOLD (10 * MS)

/* The watchdog has its own oscillator, so a slow crystal makes long waits cheap. */
static const crtmcu_options slow_chip = {.chip = CHIP, .crystal_hz = 100000};

static void assert_only_reset(const crtmcu *machine, const char *cause, crtmcu_time time,
                              crtmcu_time tolerance)
{
    const crtmcu_reset *reset = crtmcu_reset_at(machine, 0);
    assert_non_null(reset);
    assert_string_equal(reset->cause, cause);
    assert_near(reset->time, time, tolerance);
    assert_null(crtmcu_reset_at(machine, 1));
}

static void dip(crtmcu *machine, const char *volts, crtmcu_time from, crtmcu_time length)
{
    at(machine, from, "VDD=%s", volts);
    at(machine, from + length, "VDD=5V");
}

/* tRESET. Inferred: a shorter low is ignored. */
static void reset_pin_must_be_low_for_two_cycles(void **state)
{
    (void)state;
    crtmcu *machine = idle_chip(CHIP);
    send_pulses(machine, "RESET", (pulse_train){20 * US, 2 * CYCLE - 10 * NS, 0, 1, true});
    send_pulses(machine, "RESET", (pulse_train){40 * US, 2 * CYCLE, 0, 1, true});
    run_until(machine, 60 * US);
    assert_only_reset(machine, "pin", 40 * US, 2 * CYCLE);
}

/* Six cycles and two for the vector. §4: RAM is not affected. */
static void cpu_stands_while_reset_is_low_and_restarts_masked_with_its_ram(void **state)
{
    (void)state;
    crtmcu *machine = boot(CHIP, "      lda #0\n sta $80\n cli\n"
                                 "loop: inc $80\n jmp loop\n");
    at(machine, 50 * US, "RESET=0");
    at(machine, 200 * US, "RESET=z");
    unsigned count = peek_at(machine, 55 * US, 0x80);
    assert_int_not_equal(count, 0);
    assert_near(run_to(machine, "reset", 300 * US), 200 * US + 8 * CYCLE, CYCLE);
    assert_int_equal(crtmcu_peek(machine, 0x80), count);
    assert_int_equal(crtmcu_get(machine, CRTMCU_P) & 0x04, 0x04);
}

/* §9, items 1, 3, 6 and 7 */
static void reset_turns_every_shared_pin_into_a_high_port_pin(void **state)
{
    (void)state;
    crtmcu *machine = idle_chip(CHIP);
    static const unsigned zeroed[] = {PT0, PT1, PT2, PT2DIR, PT3, SYNCON, ENDAC, IISTS};
    for (size_t i = 0; i < COUNT_OF(zeroed); i++)
        cpu_store(machine, zeroed[i], 0x00);
    send_pulses(machine, "RESET", (pulse_train){50 * US, 10 * US, 0, 1, true});
    run_until(machine, 70 * US);
    const edge_log *logs[25];
    size_t count = 0;
    for (size_t i = 0; crtmcu_pin_at(machine, i); i++) {
        const char *pin = crtmcu_pin_at(machine, i);
        if (pin[0] != 'P')
            continue;
        assert_int_equal(crtmcu_level(machine, pin), 1);
        assert_true(count < COUNT_OF(logs));
        logs[count++] = log_edges(machine, pin);
    }
    assert_int_equal(count, COUNT_OF(logs));
    run_until(machine, 200 * US);
    for (size_t i = 0; i < count; i++)
        assert_int_equal(logs[i]->count, 0);
}

static void watchdog_restarts_the_chip_after_half_a_second_with_any_crystal(void **state)
{
    (void)state;
    static const uint32_t crystals[] = {50000, 400000};
    for (size_t i = 0; i < COUNT_OF(crystals); i++) {
        crtmcu *machine =
            boot_with((crtmcu_options){.chip = CHIP, .crystal_hz = crystals[i]}, "nop");
        run_to(machine, "halt", MS);
        assert_near(run_to(machine, "reset", 600 * MS), WATCHDOG_TIME, MS);
        assert_only_reset(machine, "watchdog", WATCHDOG_TIME, 0);
    }
}

static void only_55_in_clrwdt_gives_the_watchdog_another_half_second(void **state)
{
    (void)state;
    crtmcu *machine = boot_with(slow_chip, "");
    run_until(machine, 400 * MS);
    crtmcu_time cleared = cpu_store(machine, CLRWDT, 0x55);
    for (unsigned value = 0; value <= 0xFF; value++)
        if (value != 0x55)
            cpu_store(machine, CLRWDT, value);
    run_until(machine, 1000 * MS);
    assert_only_reset(machine, "watchdog", cleared + WATCHDOG_TIME, 0);
}

/* §9, item 8 */
static void watchdog_starts_afresh_when_a_reset_ends(void **state)
{
    (void)state;
    crtmcu *machine = boot_with(slow_chip, "");
    send_pulses(machine, "RESET", (pulse_train){400 * MS, 200 * MS, 0, 1, true});
    run_until(machine, 1200 * MS);
    const crtmcu_reset *second = crtmcu_reset_at(machine, 1);
    assert_non_null(second);
    assert_string_equal(second->cause, "watchdog");
    assert_near(second->time, 600 * MS + WATCHDOG_TIME, 200 * US);
}

static void supply_must_stay_below_4_v_for_1_us_to_reset(void **state)
{
    (void)state;
    static const struct {
        const char *volts;
        crtmcu_time length;
        bool resets;
    } cases[] = {
        {"4V", 50 * US, false},  {"3.99V", 50 * US, true}, {"3V", 990 * NS, false},
        {"0V", 990 * NS, false}, {"3V", 1010 * NS, true},
    };
    /* Inferred: the times do not scale with the crystal. */
    for (size_t i = 0; i < 2 * COUNT_OF(cases); i++) {
        crtmcu *machine = i % 2 ? boot_with(slow_chip, "") : boot(CHIP, "");
        dip(machine, cases[i / 2].volts, MS, cases[i / 2].length);
        run_until(machine, 2 * MS);
        if (cases[i / 2].resets)
            assert_only_reset(machine, "low-voltage", MS, US);
        else
            assert_null(crtmcu_reset_at(machine, 0));
    }
}

static void short_glitches_of_the_supply_do_not_add_up(void **state)
{
    (void)state;
    crtmcu *machine = idle_chip(CHIP);
    for (int i = 0; i < 10; i++)
        dip(machine, "3V", 20 * US + i * 700 * NS, 600 * NS);
    run_until(machine, 50 * US);
    assert_null(crtmcu_reset_at(machine, 0));
}

/* Figure 5. Inferred: the time does not scale with the crystal. */
static void reset_is_held_for_10_ms_after_the_supply_is_back(void **state)
{
    (void)state;
    static const struct {
        uint32_t crystal_hz;
        crtmcu_time cycle, dip;
    } cases[] = {{8000000, CYCLE, 2 * US}, {8000000, CYCLE, 15 * MS}, {1000000, 2 * US, MS}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        crtmcu *machine =
            boot_with((crtmcu_options){.chip = CHIP, .crystal_hz = cases[i].crystal_hz}, "nop");
        dip(machine, "3.5V", MS, cases[i].dip);
        run_to(machine, "halt", MS);
        assert_near(run_to(machine, "reset", 30 * MS),
                    MS + cases[i].dip + HOLD + 8 * cases[i].cycle, cases[i].cycle);
    }
}

static void second_dip_starts_the_hold_again_but_a_glitch_does_not(void **state)
{
    (void)state;
    crtmcu *machine = boot(CHIP, "nop");
    run_to(machine, "halt", 10 * US);
    dip(machine, "3.5V", MS, MS);
    dip(machine, "3.5V", 5 * MS, MS);
    dip(machine, "3.5V", 9 * MS, 500 * NS);
    assert_near(run_to(machine, "reset", 30 * MS), 6 * MS + HOLD + 8 * CYCLE, CYCLE);
}

static void pulse_on_the_reset_pin_does_not_shorten_the_hold(void **state)
{
    (void)state;
    crtmcu *machine = boot(CHIP, "nop");
    run_to(machine, "halt", 10 * US);
    dip(machine, "3.5V", MS, MS);
    send_pulses(machine, "RESET", (pulse_train){4 * MS, 10 * US, 0, 1, true});
    assert_near(run_to(machine, "reset", 30 * MS), 2 * MS + HOLD + 8 * CYCLE, CYCLE);
}

/* Inferred */
static void ram_survives_a_dip_unless_it_goes_below_2_v(void **state)
{
    (void)state;
    static const char *const volts[] = {"2.1V", "1.9V"};
    for (size_t i = 0; i < COUNT_OF(volts); i++) {
        crtmcu *machine = idle_chip(CHIP);
        for (uint16_t address = 0x80; address < 0x180; address++)
            crtmcu_poke(machine, address, 0x5A);
        dip(machine, volts[i], 20 * US, 20 * US);
        run_until(machine, HOLD + MS);
        unsigned kept = 0;
        for (uint16_t address = 0x80; address < 0x180; address++)
            kept += crtmcu_peek(machine, address) == 0x5A;
        assert_near(kept, i == 0 ? 256 : 0, i == 0 ? 0 : 16);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reset_pin_must_be_low_for_two_cycles),
        cmocka_unit_test(cpu_stands_while_reset_is_low_and_restarts_masked_with_its_ram),
        cmocka_unit_test(reset_turns_every_shared_pin_into_a_high_port_pin),
        cmocka_unit_test(watchdog_restarts_the_chip_after_half_a_second_with_any_crystal),
        cmocka_unit_test(only_55_in_clrwdt_gives_the_watchdog_another_half_second),
        cmocka_unit_test(watchdog_starts_afresh_when_a_reset_ends),
        cmocka_unit_test(supply_must_stay_below_4_v_for_1_us_to_reset),
        cmocka_unit_test(short_glitches_of_the_supply_do_not_add_up),
        cmocka_unit_test(reset_is_held_for_10_ms_after_the_supply_is_back),
        cmocka_unit_test(second_dip_starts_the_hold_again_but_a_glitch_does_not),
        cmocka_unit_test(pulse_on_the_reset_pin_does_not_shorten_the_hold),
        cmocka_unit_test(ram_survives_a_dip_unless_it_goes_below_2_v),
    };
    return run_both_ways(tests);
}
