/* "I²C Interface": in slave mode it is as the DDC interface in DDC2B. The host is the master. */
#include "support/wt6016.h"

enum { AT_3B = 0x3B << 1 | ENADR };

static crtmcu *on_connector(crtmcu *machine)
{
    wire(machine, "SCL2", "SCL1");
    wire(machine, "SDA2", "SDA1");
    return machine;
}

static crtmcu *slave(unsigned i2caddr, unsigned i2ccon)
{
    crtmcu *machine = on_connector(idle_chip("wt6016"));
    cpu_store(machine, I2CADDR, i2caddr);
    cpu_store(machine, I2CCON, i2ccon);
    return machine;
}

static unsigned status_at_interrupt(crtmcu *machine)
{
    wt6016_await(machine, I2C);
    return wt6016_load(machine, I2CCON) & (MASTER | BB | AL | I2C_RW | I2C_START);
}

static void address_is_acknowledged_only_if_it_matches_with_enadr_and_eni2c(void **state)
{
    (void)state;
    static const struct {
        unsigned i2caddr, i2ccon;
        const char *transfer, *traffic;
    } cases[] = {
        {AT_3B, ENI2C, "w0@0x3B", "S 76+"},
        {AT_3B, ENI2C, "w0@0x3A", "S 74- P"},
        {AT_3B, ENI2C, "w0@0x7B", "S F6- P"},
        {AT_3B, ENI2C, "w0@0x50", "S A0- P"},
        {AT_3B & ~ENADR, ENI2C, "w0@0x3B", "S 76- P"},
        {AT_3B, 0, "w0@0x3B", "S 76- P"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        crtmcu *machine = slave(cases[i].i2caddr, cases[i].i2ccon);
        i2c_wires wires = watch_i2c(machine, "SCL2", "SDA2");
        begin_i2c(machine, cases[i].transfer);
        run_for(machine, 300 * US);
        assert_string_equal(i2c_traffic(&wires), cases[i].traffic);
    }
}

/* Inferred: whatever MACK says. */
static void slave_acknowledges_each_byte_and_holds_scl_until_1e_is_written(void **state)
{
    (void)state;
    static const unsigned bytes[] = {0x4D, 0x00};
    crtmcu *machine = slave(AT_3B, ENI2C);
    const crtmcu_transfer *transfer = begin_i2c(machine, "w2@0x3B 0x4D 0x00");
    assert_int_equal(status_at_interrupt(machine), BB | I2C_START);
    for (size_t i = 0; i < COUNT_OF(bytes); i++) {
        run_for(machine, 300 * US);
        assert_int_equal(crtmcu_level(machine, "SCL2"), 0);
        cpu_store(machine, I2CADDR, AT_3B);
        assert_int_equal(status_at_interrupt(machine), BB);
        assert_int_equal(wt6016_load(machine, I2CDATA), bytes[i]);
    }
    cpu_store(machine, I2CADDR, AT_3B);
    assert_int_equal(status_at_interrupt(machine), 0); /* the STOP */
    assert_int_equal(finish_transfer(machine, transfer)->status, CRTMCU_TRANSFER_OK);
}

static void slave_sends_until_the_master_refuses_a_byte(void **state)
{
    (void)state;
    crtmcu *machine = slave(AT_3B, ENI2C);
    const crtmcu_transfer *transfer = begin_i2c(machine, "r2@0x3B");
    assert_int_equal(status_at_interrupt(machine), BB | I2C_RW | I2C_START);
    cpu_store(machine, I2CDATA, 0xB2);
    cpu_store(machine, I2CADDR, AT_3B);
    assert_int_equal(status_at_interrupt(machine), BB | I2C_RW);
    assert_int_equal(wt6016_load(machine, I2CCON) & ACK, 0);
    cpu_store(machine, I2CDATA, 0x00);
    cpu_store(machine, I2CADDR, AT_3B);
    assert_string_equal(bytes_read(finish_transfer(machine, transfer)), "B200");
    assert_int_equal(wt6016_load(machine, I2CCON) & (ACK | BB), ACK);
}

/* The handler only lets SCL go, so a read gives the byte that was written. */
static void int1_handler_serves_a_write_and_a_read_across_a_repeated_start(void **state)
{
    (void)state;
    crtmcu *machine = on_connector(boot_wt6016("ldy #$77\n sty I2CADDR\n lda #$10\n sta I2CCON\n"
                                               "lda #$01\n sta INTCON\n cli\n jmp halt\n"
                                               "irq: sty I2CADDR\n rti"));
    run_to(machine, "halt", 20 * US);
    assert_string_equal(bytes_read(host_i2c(machine, "w1@0x3B 0x6C r2")), "6C6C");
}

/* Inferred: addressed or not. */
static void bb_is_set_from_any_start_to_its_stop(void **state)
{
    (void)state;
    crtmcu *machine = slave(0, ENI2C);
    assert_int_equal(wt6016_load(machine, I2CCON) & BB, 0);
    const crtmcu_transfer *transfer = begin_i2c(machine, "w0@0x22");
    run_for(machine, 50 * US);
    assert_int_equal(wt6016_load(machine, I2CCON) & BB, BB);
    finish_transfer(machine, transfer);
    assert_int_equal(wt6016_load(machine, I2CCON) & BB, 0);
    assert_int_equal(wt6016_load(machine, INTCON) & I2C, 0);
}

static void clearing_eni2c_lets_a_held_clock_go(void **state)
{
    (void)state;
    crtmcu *machine = slave(AT_3B, ENI2C);
    const crtmcu_transfer *transfer = begin_i2c(machine, "w1@0x3B 0");
    wt6016_await(machine, I2C);
    cpu_store(machine, I2CCON, 0);
    assert_int_equal(finish_transfer(machine, transfer)->status, CRTMCU_TRANSFER_DATA_NAK);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(address_is_acknowledged_only_if_it_matches_with_enadr_and_eni2c),
        cmocka_unit_test(slave_acknowledges_each_byte_and_holds_scl_until_1e_is_written),
        cmocka_unit_test(slave_sends_until_the_master_refuses_a_byte),
        cmocka_unit_test(int1_handler_serves_a_write_and_a_read_across_a_repeated_start),
        cmocka_unit_test(bb_is_set_from_any_start_to_its_stop),
        cmocka_unit_test(clearing_eni2c_lets_a_held_clock_go),
    };
    return run_both_ways(tests);
}
