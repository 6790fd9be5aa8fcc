/* §6, §7 and §10: the crystal, the reset sequence, the supply and the watchdog. */
#include "nt6862/datasheet.h"

#define WATCHDOG_TIME (500 * MS)

/* The watchdog has its own oscillator, so a slow crystal makes long waits cheap. */
static const crtmcu_options slow_chip = {.chip = "nt68f62", .crystal_hz = 100000};

typedef struct bus_log {
    struct {
        bool write;
        uint16_t address;
    } cycles[1024];
} bus_log;

static void log_cycle(void *user, int64_t cycle, bool write, uint16_t address, uint8_t value)
{
    (void)value;
    bus_log *log = user;
    assert_in_range(cycle, 0, COUNT_OF(log->cycles) - 1);
    log->cycles[cycle].write = write;
    log->cycles[cycle].address = address;
}

static void hold_reset(crtmcu *machine, crtmcu_time from, crtmcu_time width)
{
    at(machine, from, "RESET=0");
    at(machine, from + width, "RESET=z");
}

static void expect_last_reset(const crtmcu *machine, size_t index, const char *cause,
                              crtmcu_time time, crtmcu_time tolerance)
{
    const crtmcu_reset *reset = crtmcu_reset_at(machine, index);
    assert_non_null(reset);
    assert_string_equal(reset->cause, cause);
    assert_near(reset->time, time, tolerance);
    assert_null(crtmcu_reset_at(machine, index + 1));
}

/* §7. Inferred: the six cycles are three reads at PC and three down the stack. */
static void vector_is_fetched_after_six_cycles(void **state)
{
    (void)state;
    bus_log log = {0};
    crtmcu *machine = boot("nt68f62", "");
    crtmcu_watch_bus(machine, log_cycle, &log);
    run_until(machine, 5 * US);
    for (int i = 0; i <= 8; i++)
        assert_false(log.cycles[i].write);
    for (int i = 0; i < 3; i++) {
        assert_int_equal(log.cycles[i].address, log.cycles[0].address);
        assert_int_equal(log.cycles[3 + i].address, 0x100 | ((log.cycles[3].address - i) & 0xFF));
    }
    assert_int_equal(log.cycles[6].address, 0xFFFC);
    assert_int_equal(log.cycles[7].address, 0xFFFD);
    assert_int_equal(log.cycles[8].address, PROGRAM_BASE);
}

/* §3 and §7 */
static void program_starts_with_irq_masked_and_the_stack_at_1ff(void **state)
{
    (void)state;
    crtmcu *machine = boot("nt68f62", "start: nop");
    assert_int_equal(run_to(machine, "start", 10 * US), 8 * CYCLE);
    assert_int_equal(crtmcu_get(machine, CRTMCU_SP), 0xFF);
    assert_int_equal(crtmcu_get(machine, CRTMCU_P), 0x24);
}

static void sequence_begins_when_the_pin_rises(void **state)
{
    (void)state;
    crtmcu *machine = boot("nt68f62", "start: cli");
    hold_reset(machine, 20 * US, 80 * US);
    run_until(machine, 10 * US);
    assert_int_equal(run_to(machine, "start", MS), 100 * US + 8 * CYCLE);
    assert_true(crtmcu_get(machine, CRTMCU_P) & 0x04);
    expect_last_reset(machine, 0, "pin", 20 * US, 2 * CYCLE);
}

static void cpu_writes_nothing_while_the_pin_is_low(void **state)
{
    (void)state;
    /* One start for each cycle of the loop. */
    for (int low = 80; low < 88; low++) {
        bus_log log = {0};
        crtmcu *machine = boot("nt68f62", "loop: inc $80\n jmp loop");
        crtmcu_watch_bus(machine, log_cycle, &log);
        hold_reset(machine, low * CYCLE, (400 - low) * CYCLE);
        run_until(machine, 420 * CYCLE);
        /* §7: the low counts once it has lasted two cycles. */
        for (int cycle = low + 3; cycle < 408; cycle++)
            assert_false(log.cycles[cycle].write);
        assert_true(log.cycles[412].write);
    }
}

/* tRESET. Inferred: a shorter low is ignored. */
static void pin_must_be_low_for_two_cycles(void **state)
{
    (void)state;
    static const struct {
        crtmcu_time width;
        uint32_t crystal_hz;
        bool resets;
    } cases[] = {
        {499 * NS, 8000000, false},
        {500 * NS, 8000000, true},
        {999 * NS, 4000000, false},
        {1000 * NS, 4000000, true},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        crtmcu *machine = boot_with(
            (crtmcu_options){.chip = "nt68f62", .crystal_hz = cases[i].crystal_hz}, "inc $80");
        crtmcu_poke(machine, 0x80, 0);
        hold_reset(machine, 20 * US + 100 * NS, cases[i].width);
        assert_int_equal(peek_at(machine, 50 * US, 0x80), 1 + cases[i].resets);
        assert_int_equal(crtmcu_reset_at(machine, 0) != NULL, cases[i].resets);
    }
}

/* §3. Inferred for A, X and Y. */
static void reset_keeps_ram_and_a_x_y(void **state)
{
    (void)state;
    crtmcu *machine = boot("nt68f62", "start: lda #$11\n ldx #$22\n ldy #$33");
    for (uint16_t address = 0x80; address < 0x280; address++)
        crtmcu_poke(machine, address, 0xA5);
    hold_reset(machine, 20 * US, 5 * US);
    run_until(machine, 10 * US);
    run_to(machine, "start", 50 * US);
    assert_int_equal(crtmcu_get(machine, CRTMCU_A), 0x11);
    assert_int_equal(crtmcu_get(machine, CRTMCU_X), 0x22);
    assert_int_equal(crtmcu_get(machine, CRTMCU_Y), 0x33);
    for (uint16_t address = 0x80; address < 0x280; address++)
        assert_int_equal(crtmcu_peek(machine, address), 0xA5);
}

/* Every block is at work until just before the reset, which ends at 5.1 ms. */
static crtmcu *busy_chip_after_reset(void)
{
    static const uint8_t writes[][2] = {
        {PT0, 0x00},     {PT1, 0x08},    {PT2DIR, 0x00}, {PT2, 0x00},     {PT3, 0x00},
        {PT4, 0x00},     {SYNCON, 0xF5}, {HVCON, 0x00},  {FREECON, 0x00}, {HALFCON, 0x00},
        {ENDAC, 0x00},   {ENADC, 0x70},  {IEIRQ0, 0x3F}, {IEIRQ1, 0x3F},  {IEIRQ2, 0x0F},
        {TRIGGER, 0x00}, {BTCON, 0x00},  {DACH0, 0x10},  {DACH7, 0x10},   {AUTOMUTE, 0x00},
    };
    crtmcu *machine = idle_chip("nt68f62u");
    for (size_t i = 0; i < COUNT_OF(writes); i++)
        cpu_store(machine, writes[i][0], writes[i][1]);
    send_pulses(machine, "HSYNCI", (pulse_train){105 * US, 2 * US, 20 * US, 100, true});
    send_pulses(machine, "VSYNCI", (pulse_train){100 * US, 50 * US, MS, 3, true});
    assert_int_equal(peek_at(machine, 4900 * US, IRQ2), INTADC | INTV | INTMR);
    assert_int_equal(crtmcu_peek(machine, NMIPOLL), INTMUTE);
    assert_int_not_equal(hcnt_of(machine), 0);
    assert_int_not_equal(vcnt_of(machine), 0);
    cpu_store(machine, ENADC, 0x70);
    hold_reset(machine, 5 * MS, 100 * US);
    run_until(machine, 5200 * US);
    return machine;
}

/* §7, items 2 and 4 to 6: a timer or a conversion that ran on would set its flag. */
static void reset_returns_every_register_to_its_first_value(void **state)
{
    (void)state;
    crtmcu *machine = busy_chip_after_reset();
    crtmcu *fresh = idle_chip("nt68f62u");
    run_until(machine, 7 * MS);
    for (uint16_t address = 0; address < 0x40; address++)
        if (crtmcu_peek(machine, address) != crtmcu_peek(fresh, address))
            fail_msg("$%02X reads $%02X", address, crtmcu_peek(machine, address));
}

/* §7, items 1, 3 and 8 */
static void reset_takes_shared_pins_back_to_their_first_function(void **state)
{
    (void)state;
    static const char *const ports[] = {"P00", "P05", "P06", "P07", "P10",
                                        "P12", "P14", "P20", "P30", "P40"};
    crtmcu *machine = busy_chip_after_reset();
    const edge_log *logs[COUNT_OF(ports)];
    for (size_t i = 0; i < COUNT_OF(ports); i++)
        logs[i] = log_edges(machine, ports[i]);
    const edge_log *dac0 = log_edges(machine, "DAC0");
    send_pulses(machine, "HSYNCI", (pulse_train){6 * MS, 2 * US, 20 * US, 5, true});
    send_pulses(machine, "VSYNCI", (pulse_train){6 * MS, 50 * US, 0, 1, true});
    send_pulses(machine, "HALFI", (pulse_train){6 * MS, 2 * US, 20 * US, 5, true});
    run_until(machine, 7 * MS);
    for (size_t i = 0; i < COUNT_OF(ports); i++) {
        assert_int_equal(crtmcu_level(machine, ports[i]), 1);
        assert_int_equal(logs[i]->count, 0);
    }
    assert_int_equal(pulse_width(dac0, 6 * MS, true), 8 * US);
}

/* Inferred */
static void supply_above_2_volts_causes_no_reset(void **state)
{
    (void)state;
    crtmcu *machine = boot("nt68f62", "inc $80");
    crtmcu_poke(machine, 0x80, 0);
    at(machine, 20 * US, "VDD=2.1V");
    at(machine, 100 * US, "VDD=5V");
    assert_int_equal(peek_at(machine, 200 * US, 0x80), 1);
    assert_null(crtmcu_reset_at(machine, 0));
}

/* Inferred */
static void supply_below_2_volts_holds_reset_and_loses_ram(void **state)
{
    (void)state;
    crtmcu *machine = boot("nt68f62", "start: nop");
    for (uint16_t address = 0x80; address < 0x280; address++)
        crtmcu_poke(machine, address, 0xA5);
    at(machine, 20 * US, "VDD=1.9V");
    at(machine, 100 * US, "VDD=5V");
    run_until(machine, 10 * US);
    assert_int_equal(run_to(machine, "start", MS), 100 * US + 8 * CYCLE);
    expect_last_reset(machine, 0, "low-voltage", 20 * US, 0);
    unsigned kept = 0;
    for (uint16_t address = 0x80; address < 0x280; address++)
        kept += crtmcu_peek(machine, address) == 0xA5;
    assert_in_range(kept, 0, 15); /* chance alone keeps two */
}

/* §10. Inferred: exactly 0.5 s. */
static void watchdog_resets_after_half_a_second_whatever_the_crystal(void **state)
{
    (void)state;
    static const uint32_t crystals[] = {8000000, 100000};
    for (size_t i = 0; i < COUNT_OF(crystals); i++) {
        crtmcu *machine =
            boot_with((crtmcu_options){.chip = "nt6862", .crystal_hz = crystals[i]}, "inc $80");
        crtmcu_poke(machine, 0x80, 0);
        assert_int_equal(peek_at(machine, WATCHDOG_TIME + MS, 0x80), 2);
        expect_last_reset(machine, 0, "watchdog", WATCHDOG_TIME, 0);
    }
}

/* §7, item 9 */
static void watchdog_runs_again_after_its_own_reset(void **state)
{
    (void)state;
    crtmcu *machine = boot_with(slow_chip, "");
    run_until(machine, 2 * WATCHDOG_TIME + 10 * MS);
    expect_last_reset(machine, 1, "watchdog", 2 * WATCHDOG_TIME, 100 * US);
}

static void writing_55_gives_another_half_second(void **state)
{
    (void)state;
    crtmcu *machine = boot_with(slow_chip, "");
    run_until(machine, 490 * MS);
    crtmcu_time cleared = cpu_store(machine, CLRWDT, 0x55);
    run_until(machine, 1100 * MS);
    expect_last_reset(machine, 0, "watchdog", cleared + WATCHDOG_TIME, 0);
}

static void watchdog_ignores_any_value_but_55(void **state)
{
    (void)state;
    crtmcu *machine = boot_with(slow_chip, "loop: inx\n"
                                           "      cpx #$55\n"
                                           "      beq loop\n"
                                           "      stx CLRWDT\n"
                                           "      jmp loop\n");
    run_until(machine, WATCHDOG_TIME + 10 * MS);
    expect_last_reset(machine, 0, "watchdog", WATCHDOG_TIME, 0);
}

/* §7, item 9 */
static void watchdog_counts_from_the_end_of_a_pin_reset(void **state)
{
    (void)state;
    crtmcu *machine = boot_with(slow_chip, "");
    hold_reset(machine, 300 * MS, 700 * MS);
    run_until(machine, 1600 * MS);
    expect_last_reset(machine, 1, "watchdog", 1000 * MS + WATCHDOG_TIME, 0);
}

/* §6 */
static void cpu_and_peripherals_scale_with_the_crystal(void **state)
{
    (void)state;
    static const uint32_t crystals[] = {4000000, 16000000};
    for (size_t i = 0; i < COUNT_OF(crystals); i++) {
        crtmcu_time scaled_us = US * 8000000 / crystals[i];
        crtmcu *machine =
            boot_with((crtmcu_options){.chip = "nt68f62", .crystal_hz = crystals[i]}, "");
        const edge_log *pwm = log_edges(machine, "DAC2");
        const edge_log *hsync = log_edges(machine, "HSYNCO");
        send_pulses(machine, "VSYNCI", (pulse_train){MS, 50 * US, 1600 * US, 2, true});
        assert_int_equal(run_to(machine, "halt", MS), 2 * scaled_us);

        cpu_store(machine, HVCON, 0x3F);
        cpu_store(machine, FREECON, 0xF8);
        crtmcu_time timer = cpu_store(machine, BTCON, 0xFC);
        crtmcu_time adc = cpu_store(machine, ENADC, 0x7E);
        assert_set_between(machine, IRQ2, INTMR, timer + 254 * scaled_us, timer + 257 * scaled_us);
        assert_set_between(machine, IRQ2, INTADC, adc + 749 * scaled_us, adc + 751 * scaled_us);

        run_until(machine, 3 * MS);
        assert_int_equal(pulse_period(pwm, MS, true), 16 * scaled_us);
        assert_int_equal(pulse_period(hsync, MS, true), 32 * scaled_us);
        assert_int_equal(vcnt_of(machine), 1600 * US / (8 * scaled_us));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(vector_is_fetched_after_six_cycles),
        cmocka_unit_test(program_starts_with_irq_masked_and_the_stack_at_1ff),
        cmocka_unit_test(sequence_begins_when_the_pin_rises),
        cmocka_unit_test(cpu_writes_nothing_while_the_pin_is_low),
        cmocka_unit_test(pin_must_be_low_for_two_cycles),
        cmocka_unit_test(reset_keeps_ram_and_a_x_y),
        cmocka_unit_test(reset_returns_every_register_to_its_first_value),
        cmocka_unit_test(reset_takes_shared_pins_back_to_their_first_function),
        cmocka_unit_test(supply_above_2_volts_causes_no_reset),
        cmocka_unit_test(supply_below_2_volts_holds_reset_and_loses_ram),
        cmocka_unit_test(watchdog_resets_after_half_a_second_whatever_the_crystal),
        cmocka_unit_test(watchdog_runs_again_after_its_own_reset),
        cmocka_unit_test(writing_55_gives_another_half_second),
        cmocka_unit_test(watchdog_ignores_any_value_but_55),
        cmocka_unit_test(watchdog_counts_from_the_end_of_a_pin_reset),
        cmocka_unit_test(cpu_and_peripherals_scale_with_the_crystal),
    };
    return run_both_ways(tests);
}
