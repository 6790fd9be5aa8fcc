/* "I²C Interface", as master of the chip's own DDC interface. The procedure is inferred. */
#include "support/wt6016.h"

enum { DDC_WRITE = 0xA0, DDC_READ = 0xA1, NOBODY = 0x44 };

typedef struct bench {
    crtmcu *machine;
    i2c_wires wires;
} bench;

/* Outside INT0's handler, whose registers the store would spoil. */
static crtmcu_time store(const bench *b, unsigned address, unsigned value)
{
    run_to(b->machine, "halt", crtmcu_now(b->machine) + MS);
    return cpu_store(b->machine, address, value);
}

static bench set_up(void)
{
    crtmcu *machine = wt6016_serve_ddc(0xA0 | ENACK, "$FF, $5A, $00, $C3");
    wire(machine, "SCL2", "SCL1");
    wire(machine, "SDA2", "SDA1");
    bench b = {machine, watch_i2c(machine, "SCL2", "SDA2")};
    store(&b, I2CCON, ENI2C);
    return b;
}

static unsigned status(const bench *b)
{
    return crtmcu_peek(b->machine, I2CCON);
}

/* Gives I2CDATA afterwards. */
static unsigned move_byte(const bench *b)
{
    store(b, I2CADDR, 0);
    wt6016_await(b->machine, I2C);
    return crtmcu_peek(b->machine, I2CDATA);
}

static void send_byte(const bench *b, unsigned byte)
{
    store(b, I2CDATA, byte);
    move_byte(b);
}

static void begin(const bench *b, unsigned control, unsigned address)
{
    store(b, I2CCON, ENI2C | MSS | control);
    send_byte(b, address);
}

static const char *traffic_after(const bench *b, crtmcu_time wait)
{
    run_for(b->machine, wait);
    return i2c_traffic(&b->wires);
}

static void mss_sends_a_start_and_waits_for_a_write_to_1e(void **state)
{
    (void)state;
    bench b = set_up();
    assert_int_equal(status(&b) & (MASTER | BB | AL), 0);
    store(&b, I2CCON, ENI2C | MSS);
    store(&b, I2CDATA, DDC_WRITE);
    assert_string_equal(traffic_after(&b, 400 * US), "S");
    assert_int_equal(status(&b) & (MASTER | BB | AL), MASTER | BB);
    assert_int_equal(crtmcu_peek(b.machine, INTCON) & I2C, 0);
    move_byte(&b);
    assert_string_equal(traffic_after(&b, 400 * US), "S A0+");
}

static void master_writes_bytes_and_stops_when_mss_is_cleared(void **state)
{
    (void)state;
    bench b = set_up();
    begin(&b, 0, DDC_WRITE);
    send_byte(&b, 0x1D);
    send_byte(&b, 0xE2);
    assert_int_equal(status(&b) & (ACK | I2C_RW), 0);
    store(&b, I2CCON, ENI2C);
    assert_string_equal(traffic_after(&b, 100 * US), "S A0+ 1D+ E2+ P");
    assert_string_equal(wt6016_logged_buffers(b.machine), "FF1DE2E2");
    assert_int_equal(status(&b) & (MASTER | BB | AL), 0);
}

static void master_reads_bytes_and_acknowledges_as_mack_says(void **state)
{
    (void)state;
    bench b = set_up();
    begin(&b, MACK, DDC_READ);
    assert_int_equal(status(&b) & (ACK | I2C_RW), I2C_RW);
    assert_int_equal(move_byte(&b), 0x5A);
    assert_int_equal(move_byte(&b), 0x00);
    store(&b, I2CCON, ENI2C | MSS);
    assert_int_equal(move_byte(&b), 0xC3);
    store(&b, I2CCON, ENI2C);
    assert_string_equal(traffic_after(&b, 100 * US), "S A1+ 5A+ 00+ C3- P");
}

static void ack_is_1_when_nobody_answers(void **state)
{
    (void)state;
    bench b = set_up();
    begin(&b, 0, NOBODY);
    assert_int_equal(status(&b) & (MASTER | ACK | AL), MASTER | ACK);
    assert_string_equal(traffic_after(&b, 20 * US), "S 44-");
}

/* The times are the I2C specification's for standard mode. Inferred: SCL is low for 11/20. */
static void clk_selects_62_5_khz_or_996_hz(void **state)
{
    (void)state;
    static const struct {
        unsigned control;
        double hz;
    } rates[] = {{0, 62500}, {CLK, 996}};
    for (size_t i = 0; i < COUNT_OF(rates); i++) {
        bench b = set_up();
        begin(&b, rates[i].control, DDC_WRITE);
        store(&b, I2CCON, ENI2C | rates[i].control);
        assert_string_equal(traffic_after(&b, 3 * MS), "S A0+ P");
        crtmcu_time period = (i2c_clock_end(&b.wires, 9) - i2c_clock_end(&b.wires, 1)) / 8;
        assert_near((double)CRTMCU_SECOND / (double)period, rates[i].hz, 0.5);
        crtmcu_time low = period * 11 / 20;
        assert_near(pulse_width(b.wires.scl, i2c_clock_end(&b.wires, 1), false), low, 125 * NS);
        assert_i2c_times(&b.wires, (i2c_times){.hd_sta = 4 * US,
                                               .low = 4700 * NS,
                                               .high = 4 * US,
                                               .su_dat = 250 * NS,
                                               .su_sto = 4 * US});
    }
}

static void master_waits_for_a_stretched_clock(void **state)
{
    (void)state;
    bench b = set_up();
    begin(&b, 0, DDC_WRITE);
    crtmcu_time released = crtmcu_now(b.machine) + 500 * US;
    at(b.machine, 0, "SCL2=0");
    at(b.machine, released, "SCL2=z");
    send_byte(&b, 0x96);
    assert_string_equal(traffic_after(&b, 20 * US), "S A0+ 96+");
    assert_in_range(i2c_clock_end(&b.wires, 10) - released, 4 * US, 16 * US);
}

static void clearing_mss_within_a_byte_stops_after_it(void **state)
{
    (void)state;
    bench b = set_up();
    begin(&b, 0, DDC_WRITE);
    store(&b, I2CDATA, 0x96);
    store(&b, I2CADDR, 0);
    run_for(b.machine, 60 * US);
    store(&b, I2CCON, ENI2C);
    assert_string_equal(traffic_after(&b, 300 * US), "S A0+ 96+ P");
}

static void write_to_1e_after_mss_is_cleared_only_clears_i2c(void **state)
{
    (void)state;
    bench b = set_up();
    begin(&b, 0, DDC_WRITE);
    store(&b, I2CCON, ENI2C);
    assert_int_equal(crtmcu_peek(b.machine, INTCON) & I2C, I2C);
    store(&b, I2CADDR, 0);
    assert_string_equal(traffic_after(&b, 400 * US), "S A0+ P");
    assert_int_equal(crtmcu_peek(b.machine, INTCON) & I2C, 0);
}

/* tBUF of the I2C specification */
static void setting_mss_again_at_once_gives_a_stop_and_a_start(void **state)
{
    (void)state;
    bench b = set_up();
    begin(&b, 0, DDC_WRITE);
    store(&b, I2CCON, ENI2C);
    begin(&b, 0, DDC_READ);
    assert_int_equal(move_byte(&b), 0x5A);
    assert_string_equal(traffic_after(&b, 20 * US), "S A0+ P S A1+ 5A-");
    assert_i2c_times(&b.wires, (i2c_times){.buf = 4700 * NS});
}

static void bb_shows_another_master_and_the_start_waits_for_its_stop(void **state)
{
    (void)state;
    bench b = set_up();
    begin_i2c(b.machine, "w2@0x50 0xFF 0xFF");
    run_for(b.machine, 50 * US);
    assert_int_equal(status(&b) & (MASTER | BB), BB);
    begin(&b, 0, NOBODY);
    assert_string_equal(traffic_after(&b, 20 * US), "S A0+ FF+ FF+ P S 44-");
}

/* A rival holds SDA low where the chip sends its first 1, and later makes the STOP. */
static void lost_arbitration_sets_al_and_frees_the_bus_until_the_next_start(void **state)
{
    (void)state;
    bench b = set_up();
    store(&b, I2CCON, ENI2C | MSS);
    run_for(b.machine, 50 * US);
    at(b.machine, 0, "SDA2=0");
    send_byte(&b, 0x20);
    assert_int_equal(status(&b) & (MASTER | BB | AL), BB | AL);
    run_for(b.machine, 300 * US);
    assert_int_equal(count_edges(b.wires.scl, 0, CRTMCU_TIME_MAX, true), 3);
    assert_int_equal(crtmcu_level(b.machine, "SCL2"), 1);

    at(b.machine, 0, "SDA2=z");
    store(&b, I2CCON, ENI2C);
    run_for(b.machine, 50 * US);
    assert_int_equal(status(&b) & (MASTER | BB | AL), AL);
    begin(&b, 0, DDC_WRITE);
    assert_int_equal(status(&b) & (MASTER | ACK | BB | AL), MASTER | BB);
}

static void clearing_eni2c_resets_the_interface_and_frees_the_pins(void **state)
{
    (void)state;
    bench b = set_up();
    begin(&b, 0, NOBODY);
    assert_int_equal(crtmcu_level(b.machine, "SCL2"), 0);
    store(&b, I2CCON, 0);
    assert_int_equal(crtmcu_level(b.machine, "SCL2"), 1);
    store(&b, I2CCON, ENI2C);
    assert_int_equal(status(&b) & (MASTER | BB | AL), 0);
    assert_int_equal(crtmcu_peek(b.machine, INTCON) & I2C, 0);
}

static void mss_does_nothing_without_eni2c(void **state)
{
    (void)state;
    bench b = set_up();
    store(&b, I2CCON, MSS);
    store(&b, I2CADDR, 0);
    run_for(b.machine, 300 * US);
    assert_int_equal(b.wires.scl->count + b.wires.sda->count, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(mss_sends_a_start_and_waits_for_a_write_to_1e),
        cmocka_unit_test(master_writes_bytes_and_stops_when_mss_is_cleared),
        cmocka_unit_test(master_reads_bytes_and_acknowledges_as_mack_says),
        cmocka_unit_test(ack_is_1_when_nobody_answers),
        cmocka_unit_test(clk_selects_62_5_khz_or_996_hz),
        cmocka_unit_test(master_waits_for_a_stretched_clock),
        cmocka_unit_test(clearing_mss_within_a_byte_stops_after_it),
        cmocka_unit_test(write_to_1e_after_mss_is_cleared_only_clears_i2c),
        cmocka_unit_test(setting_mss_again_at_once_gives_a_stop_and_a_start),
        cmocka_unit_test(bb_shows_another_master_and_the_start_waits_for_its_stop),
        cmocka_unit_test(lost_arbitration_sets_al_and_frees_the_bus_until_the_next_start),
        cmocka_unit_test(clearing_eni2c_resets_the_interface_and_frees_the_pins),
        cmocka_unit_test(mss_does_nothing_without_eni2c),
    };
    return run_both_ways(tests);
}
