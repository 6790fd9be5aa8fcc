/* "DDC Interface": the DDC2B state. The numbers are those of its hardware operations. */
#include "support/wt6016.h"

enum { AT_37 = 0x37 << 1 };

/* INT0 is enabled but masked, so the test plays the handler. */
static crtmcu *unserved(void)
{
    crtmcu *machine = idle_chip("wt6016");
    cpu_store(machine, DDCDATA, 0xFF);
    cpu_store(machine, DDCCON, AT_37 | ENACK);
    cpu_store(machine, INTCON, IEN_D);
    return machine;
}

/* (4): ENACK is 0 in the initial A0H. */
static void nothing_is_acknowledged_after_reset(void **state)
{
    (void)state;
    assert_int_equal(host_i2c(idle_chip("wt6016"), "r1@0x50")->status, CRTMCU_TRANSFER_ADDRESS_NAK);
}

/* (2) */
static void only_1010000_and_the_programmed_address_are_acknowledged(void **state)
{
    (void)state;
    for (unsigned bit = 0; bit <= 7; bit++) {
        crtmcu *machine = wt6016_serve_ddc(AT_37 | ENACK, "$FF");
        unsigned flip = (1U << bit) & 0x7F;
        crtmcu_transfer_status status = flip ? CRTMCU_TRANSFER_ADDRESS_NAK : CRTMCU_TRANSFER_OK;
        assert_int_equal(host_i2c(machine, format_text("w0@%u", 0x50 ^ flip))->status, status);
        assert_int_equal(host_i2c(machine, format_text("w0@%u", 0x37 ^ flip))->status, status);
    }
}

/*
 * (1), (2), (3) and (7): DDC2B is 80, ADDR 40, RW 20, START 10 and STOP 08. Inferred: the first
 * transfer is served, and ADDR is 0 where both addresses match.
 */
static void each_acknowledge_and_the_stop_interrupt_with_their_status(void **state)
{
    (void)state;
    static const struct {
        unsigned ddccon;
        const char *transfer, *statuses;
    } cases[] = {
        {AT_37, "w2@0x50 1 2", "90808088"},
        {AT_37, "w2@0x37 1 2", "D0C0C0C8"},
        {0xA0, "w1@0x50 1", "908088"},
        {AT_37, "r3@0x50", "B0A0A0A8"}, /* the host refuses the last byte */
        {AT_37, "w1@0x37 1 r2@0x50", "D0C0B0A0A8"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        crtmcu *machine = wt6016_serve_ddc(cases[i].ddccon | ENACK, "$FF");
        assert_int_equal(host_i2c(machine, cases[i].transfer)->status, CRTMCU_TRANSFER_OK);
        assert_string_equal(wt6016_logged_statuses(machine), cases[i].statuses);
    }
}

/* (5). Inferred: the address leaves the buffer alone, so the byte left by DDC1 shows first. */
static void written_bytes_land_in_the_buffer(void **state)
{
    (void)state;
    crtmcu *machine = wt6016_serve_ddc(AT_37 | ENACK, "$E7");
    host_i2c(machine, "w3@0x37 0x51 0x00 0x8C");
    assert_string_equal(wt6016_logged_buffers(machine), "E751008C8C");
}

/* (5) and "DDC2B Timing". DDC1 has taken the first byte. */
static void host_reads_the_bytes_that_int0_supplies(void **state)
{
    (void)state;
    crtmcu *machine = wt6016_serve_ddc(AT_37 | ENACK, "$FF, $00, $FF, $5A, $81, $00");
    i2c_wires wires = watch_i2c(machine, "SCL1", "SDA1");
    assert_string_equal(bytes_read(host_i2c(machine, "w1@0x50 0 r4")), "00FF5A81");
    assert_string_equal(i2c_traffic(&wires), "S A0+ 00+ Sr A1+ 00+ FF+ 5A+ 81- P");
    assert_i2c_times(&wires, (i2c_times){.hd_dat = 250 * NS, .su_dat = 500 * NS});
}

/* (6) and (7) */
static void scl_is_held_from_each_acknowledge_until_19_is_written(void **state)
{
    (void)state;
    static const char *const transfers[] = {"w2@0x50 1 2", "r3@0x50"};
    for (size_t i = 0; i < COUNT_OF(transfers); i++) {
        crtmcu *machine = unserved();
        i2c_wires wires = watch_i2c(machine, "SCL1", "SDA1");
        const crtmcu_transfer *transfer = begin_i2c(machine, transfers[i]);
        for (unsigned byte = 1; byte <= 3; byte++) {
            wt6016_await(machine, DDC);
            crtmcu_time acknowledged = i2c_clock_end(&wires, 9 * byte);
            assert_in_range(crtmcu_now(machine), acknowledged, acknowledged + 3 * US);
            cpu_store(machine, DDCDATA, 0x00);
            run_for(machine, 300 * US);
            crtmcu_time written = cpu_store(machine, DDCCON, AT_37 | ENACK);
            run_for(machine, 2 * US);
            /* Inferred: the set-up time of the data. */
            assert_in_range(next_edge(wires.scl, acknowledged, true), written, written + 500 * NS);
        }
        assert_int_equal(finish_transfer(machine, transfer)->status, CRTMCU_TRANSFER_OK);
    }
}

/* (1) */
static void start_shows_before_the_address_without_an_interrupt(void **state)
{
    (void)state;
    crtmcu *machine = unserved();
    begin_i2c(machine, "w0@0x50");
    run_for(machine, 50 * US);
    assert_int_equal(wt6016_load(machine, DDCCON) & (DDC2B | DDC_START), DDC2B | DDC_START);
    assert_int_equal(wt6016_load(machine, INTCON) & DDC, 0);
}

/* (1). Inferred: addressed or not. */
static void any_stop_interrupts_and_shows_until_19_is_written(void **state)
{
    (void)state;
    crtmcu *machine = unserved();
    assert_int_equal(host_i2c(machine, "w0@0x22")->status, CRTMCU_TRANSFER_ADDRESS_NAK);
    assert_int_equal(wt6016_load(machine, INTCON) & DDC, DDC);
    for (int read = 0; read < 2; read++)
        assert_int_equal(wt6016_load(machine, DDCCON) & DDC_STOP, DDC_STOP);
    assert_int_equal(crtmcu_level(machine, "SCL1"), 1);
    cpu_store(machine, DDCCON, AT_37 | ENACK);
    assert_int_equal(wt6016_load(machine, DDCCON) & DDC_STOP, 0);
}

/* (4). Inferred: the byte still lands, and the next interrupt is the STOP. */
static void clearing_enack_refuses_the_next_byte(void **state)
{
    (void)state;
    crtmcu *machine = unserved();
    const crtmcu_transfer *transfer = begin_i2c(machine, "w2@0x50 0x3C 0x99");
    wt6016_await(machine, DDC);
    cpu_store(machine, DDCCON, AT_37);
    wt6016_await(machine, DDC);
    assert_int_equal(wt6016_load(machine, DDCCON), DDC2B | DDC_STOP);
    assert_int_equal(wt6016_load(machine, DDCDATA), 0x3C);
    assert_int_equal(finish_transfer(machine, transfer)->status, CRTMCU_TRANSFER_DATA_NAK);
}

static void vsync_does_not_disturb_a_transfer(void **state)
{
    (void)state;
    crtmcu *machine = wt6016_serve_ddc(AT_37 | ENACK, "$FF, $12, $34, $56");
    const crtmcu_transfer *transfer = begin_i2c(machine, "r3@0x50");
    send_pulses(machine, "VSYNC", (pulse_train){crtmcu_now(machine) + 30 * US, US, 2 * US, 300, 0});
    assert_string_equal(bytes_read(finish_transfer(machine, transfer)), "123456");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(nothing_is_acknowledged_after_reset),
        cmocka_unit_test(only_1010000_and_the_programmed_address_are_acknowledged),
        cmocka_unit_test(each_acknowledge_and_the_stop_interrupt_with_their_status),
        cmocka_unit_test(written_bytes_land_in_the_buffer),
        cmocka_unit_test(host_reads_the_bytes_that_int0_supplies),
        cmocka_unit_test(scl_is_held_from_each_acknowledge_until_19_is_written),
        cmocka_unit_test(start_shows_before_the_address_without_an_interrupt),
        cmocka_unit_test(any_stop_interrupts_and_shows_until_19_is_written),
        cmocka_unit_test(clearing_enack_refuses_the_next_byte),
        cmocka_unit_test(vsync_does_not_disturb_a_transfer),
    };
    return run_both_ways(tests);
}
