/* "DDC Interface": the DDC1 state, and the ways out of it and back. */
#include "support/wt6016.h"

#define LEAD_IN "111111111"

static bool in_ddc2b(crtmcu *machine)
{
    return wt6016_load(machine, DDCCON) & DDC2B;
}

static void set_scl(crtmcu *machine, const char *level)
{
    at(machine, 0, "SCL1=%s", level);
    run_for(machine, 5 * US);
}

static crtmcu *after_scl_pulse(void)
{
    crtmcu *machine = idle_chip("wt6016");
    set_scl(machine, "0");
    set_scl(machine, "z");
    return machine;
}

/* The first bit of $00 is on SDA. */
static crtmcu *sending_a_zero(void)
{
    crtmcu *machine = idle_chip("wt6016");
    cpu_store(machine, DDCDATA, 0x00);
    assert_string_equal(wt6016_clock_vsync(machine, 10), LEAD_IN "0");
    return machine;
}

static void sda_stays_high_until_a_byte_is_written(void **state)
{
    (void)state;
    assert_string_equal(wt6016_clock_vsync(idle_chip("wt6016"), 27), LEAD_IN LEAD_IN LEAD_IN);
}

/* Inferred: the lead-in, and that a byte comes again until it is replaced. */
static void byte_goes_out_msb_first_with_a_null_bit_whatever_h_plus_v_is(void **state)
{
    (void)state;
    for (unsigned sync2 = 0; sync2 <= H_PLUS_V; sync2 += H_PLUS_V) {
        crtmcu *machine = idle_chip("wt6016");
        cpu_store(machine, SYNC2, sync2);
        cpu_store(machine, DDCDATA, 0x4C);
        assert_string_equal(wt6016_clock_vsync(machine, 27), LEAD_IN "010011001010011001");
    }
}

/* tVAA,DDC1 */
static void sda_changes_125_to_500_ns_after_vsync_rises(void **state)
{
    (void)state;
    crtmcu *machine = idle_chip("wt6016");
    const edge_log *vsync = log_edges(machine, "VSYNC");
    const edge_log *sda = log_edges(machine, "SDA1");
    cpu_store(machine, DDCDATA, 0x55);
    wt6016_clock_vsync(machine, 18);
    assert_int_equal(sda->count, 8);
    for (size_t i = 0; i < sda->count; i++)
        assert_in_range(sda->edges[i].time - vsync->edges[2 * (9 + i)].time, 125 * NS, 500 * NS);
}

/* Inferred: with the null bit, not after it. */
static void buffer_is_empty_after_reset_and_at_every_ninth_clock(void **state)
{
    (void)state;
    crtmcu *machine = idle_chip("wt6016");
    cpu_store(machine, INTCON, IEN_D);
    for (int byte = 0; byte < 3; byte++) {
        assert_int_equal(wt6016_load(machine, INTCON) & DDC, DDC);
        cpu_store(machine, DDCDATA, 0x12);
        wt6016_clock_vsync(machine, 8);
        assert_int_equal(wt6016_load(machine, INTCON) & DDC, 0);
        wt6016_clock_vsync(machine, 1);
    }
}

static void host_reads_the_bytes_that_int0_supplies(void **state)
{
    (void)state;
    crtmcu *machine = wt6016_serve_ddc(0xA0 | ENACK, "$00, $FF, $5A, $01, $80, $C3, $00, $00");
    assert_string_equal(bytes_read(host_ddc1(machine, 6)), "00FF5A0180C3");
}

/* tMT */
static void low_scl_ends_ddc1_within_500_ns_without_an_interrupt(void **state)
{
    (void)state;
    crtmcu *machine = sending_a_zero();
    const edge_log *sda = log_edges(machine, "SDA1");
    cpu_store(machine, INTCON, IEN_D);
    crtmcu_time fall = crtmcu_now(machine) + US;
    at(machine, fall, "SCL1=0");
    run_for(machine, 5 * US);
    assert_true(in_ddc2b(machine));
    assert_in_range(next_edge(sda, 0, true), fall, fall + 500 * NS);
    set_scl(machine, "z");
    assert_string_equal(wt6016_clock_vsync(machine, 9), LEAD_IN);
    assert_int_equal(wt6016_load(machine, INTCON) & DDC, 0);
}

/* Inferred: with a new lead-in. */
static void ddc1_returns_at_the_128th_vsync(void **state)
{
    (void)state;
    crtmcu *machine = after_scl_pulse();
    wt6016_clock_vsync(machine, 127);
    assert_true(in_ddc2b(machine));
    wt6016_clock_vsync(machine, 1);
    assert_false(in_ddc2b(machine));
    cpu_store(machine, DDCDATA, 0x4C);
    assert_string_equal(wt6016_clock_vsync(machine, 18), LEAD_IN "010011001");
}

/* Inferred: they do not undo the count either. */
static void vsyncs_while_scl_is_low_do_not_count(void **state)
{
    (void)state;
    crtmcu *machine = after_scl_pulse();
    wt6016_clock_vsync(machine, 100);
    set_scl(machine, "0");
    wt6016_clock_vsync(machine, 130);
    set_scl(machine, "z");
    wt6016_clock_vsync(machine, 27);
    assert_true(in_ddc2b(machine));
    wt6016_clock_vsync(machine, 1);
    assert_false(in_ddc2b(machine));
}

/* Inferred: even if ENACK refuses it. */
static void only_a_valid_address_locks_ddc2b(void **state)
{
    (void)state;
    static const struct {
        const char *transfer;
        unsigned ddccon;
        bool locks;
    } cases[] = {{"w0@0x50", 0x6E | ENACK, true},
                 {"w0@0x37", 0x6E | ENACK, true},
                 {"w0@0x50", 0x6E, true},
                 {"w0@0x51", 0x6E | ENACK, false}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        crtmcu *machine = wt6016_serve_ddc(cases[i].ddccon, "$FF");
        host_i2c(machine, cases[i].transfer);
        wt6016_clock_vsync(machine, 135);
        assert_int_equal(!!(crtmcu_peek(machine, DDCCON) & DDC2B), cases[i].locks);
    }
}

/* Inferred: ENPD does as RDDC. */
static const struct hold {
    unsigned address, value;
} holds[] = {{INTCON, RDDC}, {PORTD, ENPD}};

/* Locked, with SCL held after the address of a write. */
static crtmcu *addressed(void)
{
    crtmcu *machine = idle_chip("wt6016");
    cpu_store(machine, DDCCON, 0x6E | ENACK);
    begin_i2c(machine, "w1@0x50 0");
    run_for(machine, 200 * US);
    assert_int_equal(crtmcu_level(machine, "SCL1"), 0);
    return machine;
}

static void rddc_frees_the_bus_and_returns_a_locked_interface_to_ddc1(void **state)
{
    (void)state;
    for (const struct hold *hold = holds; hold < holds + COUNT_OF(holds); hold++) {
        crtmcu *machine = addressed();
        cpu_store(machine, DDCDATA, 0x00);
        cpu_store(machine, hold->address, hold->value);
        run_for(machine, 200 * US);
        assert_int_equal(status_of(machine, 0), CRTMCU_TRANSFER_DATA_NAK);
        cpu_store(machine, hold->address, 0);
        assert_int_equal(wt6016_load(machine, DDCCON), 0x40);
        assert_int_equal(wt6016_load(machine, DDCDATA), 0xFF);
        cpu_store(machine, DDCDATA, 0x4C);
        assert_string_equal(wt6016_clock_vsync(machine, 18), LEAD_IN "010011001");
    }
}

/* Inferred: the address and ENACK are kept. */
static void interface_is_deaf_while_rddc_is_set_and_answers_afterwards(void **state)
{
    (void)state;
    for (const struct hold *hold = holds; hold < holds + COUNT_OF(holds); hold++) {
        crtmcu *machine = sending_a_zero();
        cpu_store(machine, DDCCON, 0x6E | ENACK);
        cpu_store(machine, hold->address, hold->value);
        assert_string_equal(wt6016_clock_vsync(machine, 18), LEAD_IN LEAD_IN);
        assert_int_equal(host_i2c(machine, "w0@0x37")->status, CRTMCU_TRANSFER_ADDRESS_NAK);
        assert_false(in_ddc2b(machine));
        cpu_store(machine, hold->address, 0);
        i2c_wires wires = watch_i2c(machine, "SCL1", "SDA1");
        begin_i2c(machine, "w0@0x37");
        run_for(machine, 200 * US);
        assert_string_equal(i2c_traffic(&wires), "S 6E+");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sda_stays_high_until_a_byte_is_written),
        cmocka_unit_test(byte_goes_out_msb_first_with_a_null_bit_whatever_h_plus_v_is),
        cmocka_unit_test(sda_changes_125_to_500_ns_after_vsync_rises),
        cmocka_unit_test(buffer_is_empty_after_reset_and_at_every_ninth_clock),
        cmocka_unit_test(host_reads_the_bytes_that_int0_supplies),
        cmocka_unit_test(low_scl_ends_ddc1_within_500_ns_without_an_interrupt),
        cmocka_unit_test(ddc1_returns_at_the_128th_vsync),
        cmocka_unit_test(vsyncs_while_scl_is_low_do_not_count),
        cmocka_unit_test(only_a_valid_address_locks_ddc2b),
        cmocka_unit_test(rddc_frees_the_bus_and_returns_a_locked_interface_to_ddc1),
        cmocka_unit_test(interface_is_deaf_while_rddc_is_set_and_answers_afterwards),
    };
    return run_both_ways(tests);
}
