/* §15.2: the DDC2B slave. Most tests play the firmware's part, one register at a time. */
#include "nt68p61a/datasheet.h"
#include "support/i2c_decoder.h"
#include "support/i2c_host.h"

/* Long enough for a START and two bytes at 100 kHz. */
#define WHILE (300 * US)

static crtmcu *slave(void)
{
    crtmcu *machine = idle_chip(CHIP);
    cpu_store(machine, MDCON, all_but(MD1));
    cpu_store(machine, IISTS, 0x00);
    return machine;
}

/* The slave must hold SCL a while later. Gives its flags, and clears them. */
static unsigned flags_at_next_hold(crtmcu *machine)
{
    run_for(machine, WHILE);
    assert_int_equal(crtmcu_level(machine, "SCL"), 0);
    unsigned flags = crtmcu_peek(machine, IRQX) & (INTA | INTD);
    cpu_store(machine, CLRFLG, flags);
    return flags;
}

static unsigned conditions(crtmcu *machine)
{
    return crtmcu_peek(machine, IISTS) & (START | STOP);
}

/* Figure 24. Inferred: the address raises both flags, and every byte is acknowledged. */
static void write_waits_after_each_byte_until_iidat_is_written(void **state)
{
    (void)state;
    static const unsigned bytes[] = {0xA0, 0x12, 0xFF, 0x00};
    crtmcu *machine = slave();
    i2c_wires wires = watch_i2c(machine, "SCL", "SDA");
    const crtmcu_transfer *transfer = begin_i2c(machine, "w3@0x50 0x12 0xFF 0x00");
    for (size_t i = 0; i < COUNT_OF(bytes); i++) {
        assert_int_equal(flags_at_next_hold(machine), i == 0 ? INTA | INTD : INTD);
        assert_int_equal(crtmcu_peek(machine, IIDAT), bytes[i]);
        assert_int_equal(flags_at_next_hold(machine), 0);
        cpu_store(machine, IIDAT, 0x00);
    }
    assert_int_equal(finish_transfer(machine, transfer)->status, CRTMCU_TRANSFER_OK);
    assert_string_equal(i2c_traffic(&wires), "S A0+ 12+ FF+ 00+ P");
}

/* Figure 25. Inferred: SCL is held after the refused byte too, and the write then frees SDA. */
static void read_sends_each_write_to_iidat_and_rxak_shows_the_answer(void **state)
{
    (void)state;
    static const unsigned bytes[] = {0x4C, 0x00, 0xFE};
    crtmcu *machine = slave();
    i2c_wires wires = watch_i2c(machine, "SCL", "SDA");
    const crtmcu_transfer *transfer = begin_i2c(machine, "r3@0x50");
    assert_int_equal(flags_at_next_hold(machine), INTA | INTD);
    assert_int_equal(crtmcu_peek(machine, IIDAT), 0xA1);
    cpu_store(machine, IISTS, TRX);
    for (size_t i = 0; i < COUNT_OF(bytes); i++) {
        cpu_store(machine, IIDAT, bytes[i]);
        assert_int_equal(flags_at_next_hold(machine), INTD);
        assert_int_equal(crtmcu_peek(machine, IISTS) & RXAK, i == 2 ? RXAK : 0);
    }
    cpu_store(machine, IIDAT, 0x00);
    assert_string_equal(bytes_read(finish_transfer(machine, transfer)), "4C00FE");
    assert_string_equal(i2c_traffic(&wires), "S A1+ 4C+ 00+ FE- P");
}

static void slave_sends_nothing_unless_trx_is_1(void **state)
{
    (void)state;
    crtmcu *machine = slave();
    const crtmcu_transfer *transfer = begin_i2c(machine, "r1@0x50");
    flags_at_next_hold(machine);
    cpu_store(machine, IIDAT, 0x00);
    run_for(machine, WHILE);
    assert_string_equal(hex_text(transfer->read, transfer->read_size), "FF");
}

static void reading_iidat_does_not_release_scl(void **state)
{
    (void)state;
    crtmcu *machine = boot(CHIP, "      lda #$00\n sta IISTS\n"
                                 "loop: lda IIDAT\n jmp loop\n");
    i2c_wires wires = watch_i2c(machine, "SCL", "SDA");
    at(machine, 20 * US, "i2c=w1@0x50 0");
    run_until(machine, 2 * WHILE);
    assert_int_equal(crtmcu_get(machine, CRTMCU_A), 0xA0);
    assert_string_equal(i2c_traffic(&wires), "S A0+");
}

static void intd_comes_at_the_fall_of_the_ninth_clock(void **state)
{
    (void)state;
    crtmcu *machine = boot(CHIP, "      lda #$00\n sta IISTS\n lda #$10\n"
                                 "wait: bit IRQX\n beq wait\n");
    i2c_wires wires = watch_i2c(machine, "SCL", "SDA");
    at(machine, 20 * US, "i2c=w1@0x50 0");
    crtmcu_time seen = run_to(machine, "halt", WHILE);
    assert_in_range(seen - i2c_clock_end(&wires, 9), 3 * CYCLE, 9 * CYCLE);
}

/* Bit 0 of IIADR is unused. Every address is stored in IIDAT. */
static void only_a0_and_the_address_in_iiadr_are_answered(void **state)
{
    (void)state;
    crtmcu *machine = slave();
    cpu_store(machine, IIADR, 0x6F);
    for (unsigned address = 0x08; address < 0x78; address++) {
        const crtmcu_transfer *transfer = begin_i2c(machine, format_text("w0@%u", address));
        if (address == 0x50 || address == 0x37) {
            assert_int_equal(flags_at_next_hold(machine), INTA | INTD);
            assert_int_equal(crtmcu_peek(machine, IIDAT), address << 1);
            cpu_store(machine, IIDAT, 0x00);
            assert_int_equal(finish_transfer(machine, transfer)->status, CRTMCU_TRANSFER_OK);
        } else {
            assert_int_equal(finish_transfer(machine, transfer)->status,
                             CRTMCU_TRANSFER_ADDRESS_NAK);
            assert_int_equal(crtmcu_peek(machine, IRQX) & (INTA | INTD), 0);
            assert_int_equal(crtmcu_peek(machine, IIDAT), address << 1);
        }
    }
}

static void slave_is_deaf_while_enddc_is_1(void **state)
{
    (void)state;
    crtmcu *machine = slave();
    cpu_store(machine, IISTS, ENDDC);
    assert_int_equal(host_i2c(machine, "w0@0x50")->status, CRTMCU_TRANSFER_ADDRESS_NAK);
    assert_int_equal(crtmcu_peek(machine, IRQX), 0);
    assert_int_equal(conditions(machine), 0);
}

/* Inferred: it is a 1 that clears them. */
static void start_and_stop_bits_stay_until_each_is_cleared(void **state)
{
    (void)state;
    crtmcu *machine = slave();
    const crtmcu_transfer *transfer = begin_i2c(machine, "w0@0x50 w0@0x50");
    for (int start = 0; start < 2; start++) {
        assert_int_equal(flags_at_next_hold(machine), INTA | INTD);
        assert_int_equal(conditions(machine), START);
        cpu_store(machine, IISTS, START);
        assert_int_equal(conditions(machine), 0);
        cpu_store(machine, IIDAT, 0x00);
    }
    finish_transfer(machine, transfer);
    assert_int_equal(conditions(machine), STOP);
    host_i2c(machine, "w0@0x51");
    cpu_store(machine, IISTS, 0x00);
    assert_int_equal(conditions(machine), START | STOP);
    cpu_store(machine, IISTS, STOP);
    assert_int_equal(conditions(machine), START);
}

/* §12.4 and §9, item 6 */
static void enddc_and_reset_each_free_a_held_clock(void **state)
{
    (void)state;
    for (int by_reset = 0; by_reset < 2; by_reset++) {
        crtmcu *machine = slave();
        const crtmcu_transfer *transfer = begin_i2c(machine, "w1@0x50 0");
        flags_at_next_hold(machine);
        if (by_reset)
            at(machine, 0, "RESET=0");
        else
            cpu_store(machine, IISTS, ENDDC);
        assert_int_equal(finish_transfer(machine, transfer)->status, CRTMCU_TRANSFER_DATA_NAK);
    }
}

/* Figure 26, from DDC1 on: X is the index into the EDID buffer, and Y the last address byte. */
static const char edid_server[] = "      ldx #$FF\n txs\n stx IIDAT\n"
                                  "      lda #$00\n sta IISTS\n lda #$18\n sta IEX\n cli\n"
                                  "      jmp halt\n"
                                  "irq:  lda IRQX\n sta CLRFLG\n and #$08\n beq data\n"
                                  "      ldy IIDAT\n cpy #$A1\n beq send\n bne free\n"
                                  "data: cpy #$A1\n beq sent\n"
                                  "      ldx IIDAT\n"
                                  "free: lda #$00\n sta IISTS\n sta IIDAT\n rti\n"
                                  "sent: lda IISTS\n and #$02\n bne free\n"
                                  "send: lda #$04\n sta IISTS\n"
                                  "      lda $0100,x\n inx\n sta IIDAT\n rti\n";

/* The transfer that ends DDC1 is served too. */
static void flow_chart_serves_the_edid_buffer_within_the_ac_table(void **state)
{
    (void)state;
    crtmcu *machine = boot(CHIP, edid_server);
    uint8_t edid[128];
    for (size_t i = 0; i < sizeof edid; i++) {
        edid[i] = (uint8_t)(37 * i);
        crtmcu_poke(machine, (uint16_t)(0x0100 + i), edid[i]);
    }
    run_to(machine, "halt", 20 * US);
    i2c_wires wires = watch_i2c(machine, "SCL", "SDA");
    assert_string_equal(bytes_read(host_i2c(machine, "w1@0x50 0 r128")), hex_text(edid, 128));
    assert_string_equal(bytes_read(host_i2c(machine, "w1@0x50 8 r2")), hex_text(edid + 8, 2));
    assert_string_equal(bytes_read(host_i2c(machine, "r3@0x50")), hex_text(edid + 10, 3));
    assert_i2c_times(&wires, (i2c_times){.hd_dat = 300 * NS, .su_dat = 300 * NS});
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(write_waits_after_each_byte_until_iidat_is_written),
        cmocka_unit_test(read_sends_each_write_to_iidat_and_rxak_shows_the_answer),
        cmocka_unit_test(slave_sends_nothing_unless_trx_is_1),
        cmocka_unit_test(reading_iidat_does_not_release_scl),
        cmocka_unit_test(intd_comes_at_the_fall_of_the_ninth_clock),
        cmocka_unit_test(only_a0_and_the_address_in_iiadr_are_answered),
        cmocka_unit_test(slave_is_deaf_while_enddc_is_1),
        cmocka_unit_test(start_and_stop_bits_stay_until_each_is_cleared),
        cmocka_unit_test(enddc_and_reset_each_free_a_held_clock),
        cmocka_unit_test(flow_chart_serves_the_edid_buffer_within_the_ac_table),
    };
    return run_both_ways(tests);
}
