/* §15.1: DDC1, and the switch to DDC2B and back. */
#include "nt68p61a/datasheet.h"
#include "support/i2c_host.h"

/* Inferred: the nine clocks that empty the shift register send ones. */
#define LEAD_IN "111111111"

static crtmcu *sending(unsigned byte)
{
    crtmcu *machine = idle_chip(CHIP);
    at(machine, 0, "VSYNCI=0");
    cpu_store(machine, IIDAT, byte);
    cpu_store(machine, IISTS, 0x00);
    return machine;
}

static unsigned ddc_flags(crtmcu *machine)
{
    return crtmcu_peek(machine, IRQX) & (INTS | INTD | INTA);
}

static void pulse_scl(crtmcu *machine)
{
    send_pulses(machine, "SCL", (pulse_train){crtmcu_now(machine) + US, 5 * US, 0, 1, true});
    run_for(machine, 10 * US);
}

static void nothing_happens_until_enddc_is_0(void **state)
{
    (void)state;
    crtmcu *machine = idle_chip(CHIP);
    assert_string_equal(clock_ddc1(machine, "SDA", 18), LEAD_IN LEAD_IN);
    pulse_scl(machine);
    assert_int_equal(ddc_flags(machine), 0);
    assert_int_equal(crtmcu_peek(machine, MDCON) & MD1, MD1);
}

/* Figure 22. Inferred: without a new byte, the last is sent again. */
static void byte_follows_nine_clocks_msb_first_with_a_null_bit(void **state)
{
    (void)state;
    assert_string_equal(clock_ddc1(sending(0x4C), "SDA", 27), LEAD_IN "010011001"
                                                                      "010011001");
}

static void intd_comes_with_the_first_bit_of_each_byte(void **state)
{
    (void)state;
    crtmcu *machine = sending(0x4C);
    for (int clock = 1; clock <= 28; clock++) {
        clock_ddc1(machine, "SDA", 1);
        assert_int_equal(ddc_flags(machine), clock > 1 && clock % 9 == 1 ? INTD : 0);
        cpu_store(machine, CLRFLG, INTD);
    }
}

static void write_to_iidat_waits_for_the_byte_under_way(void **state)
{
    (void)state;
    crtmcu *machine = sending(0x0F);
    assert_string_equal(clock_ddc1(machine, "SDA", 11), LEAD_IN "00");
    cpu_store(machine, IIDAT, 0xA0);
    assert_string_equal(clock_ddc1(machine, "SDA", 16), "0011111"
                                                        "101000001");
}

/* tDD, with the shortest tVPW */
static void sda_changes_200_to_500_ns_after_vsync_rises(void **state)
{
    (void)state;
    crtmcu *machine = sending(0x55);
    const edge_log *vsync = log_edges(machine, "VSYNCI");
    const edge_log *sda = log_edges(machine, "SDA");
    clock_ddc1_with(machine, "SDA", 17, 500 * NS, 40 * US);
    assert_int_equal(sda->count, 8);
    for (size_t bit = 0; bit < sda->count; bit++) {
        crtmcu_time rise = next_edge(vsync, 0, true) + (crtmcu_time)(9 + bit) * 40 * US;
        assert_in_range(sda->edges[bit].time - rise, 200 * NS, 500 * NS);
    }
}

static void handler_streams_the_edid_buffer_at_25_khz(void **state)
{
    (void)state;
    crtmcu *machine = boot(CHIP, "      ldx #$FF\n txs\n"
                                 "      lda $0100\n sta IIDAT\n ldx #1\n"
                                 "      lda #$00\n sta IISTS\n lda #$10\n sta IEX\n cli\n"
                                 "      jmp halt\n"
                                 "irq:  lda $0100,x\n sta IIDAT\n inx\n"
                                 "      lda #$10\n sta CLRFLG\n rti\n");
    static const uint8_t edid[] = {0x00, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0x00, 0x4C, 0x2D};
    for (size_t i = 0; i < sizeof edid; i++)
        crtmcu_poke(machine, (uint16_t)(0x0100 + i), edid[i]);
    run_to(machine, "halt", 20 * US);
    assert_string_equal(bytes_read(host_ddc1(machine, sizeof edid)), hex_text(edid, sizeof edid));
}

/* The second half is inferred. */
static void in_composite_mode_the_clock_is_the_vsynci_pin_and_not_the_extracted_vsync(void **state)
{
    (void)state;
    crtmcu *machine = sending(0x4C);
    cpu_store(machine, MDCON, all_but(SEPARATE));
    send_pulses(machine, "HSYNCI", (pulse_train){3 * MS, 50 * US, 500 * US, 12, false});
    assert_int_equal(peek_at(machine, 10 * MS, IRQX), INTV);
    assert_string_equal(clock_ddc1(machine, "SDA", 18), LEAD_IN "010011001");
}

/* §15.2 and tMODE */
static void fall_of_scl_frees_sda_within_500_ns_raises_ints_and_ends_ddc1(void **state)
{
    (void)state;
    crtmcu *machine = sending(0x00);
    assert_string_equal(clock_ddc1(machine, "SDA", 10), LEAD_IN "0");
    cpu_store(machine, CLRFLG, INTD);
    const edge_log *scl = log_edges(machine, "SCL");
    const edge_log *sda = log_edges(machine, "SDA");
    pulse_scl(machine);
    assert_in_range(next_edge(sda, 0, true) - next_edge(scl, 0, false), 0, 500 * NS);
    assert_int_equal(crtmcu_peek(machine, MDCON) & MD1, 0);
    assert_string_equal(clock_ddc1(machine, "SDA", 18), LEAD_IN LEAD_IN);
    assert_int_equal(ddc_flags(machine), INTS);
}

/* Inferred */
static void ints_marks_each_switch_and_no_other_fall_of_scl(void **state)
{
    (void)state;
    crtmcu *machine = sending(0xFF);
    for (int round = 0; round < 2; round++) {
        pulse_scl(machine);
        assert_int_equal(ddc_flags(machine), INTS);
        cpu_store(machine, CLRFLG, INTS);
        pulse_scl(machine);
        assert_int_equal(ddc_flags(machine), 0);
        cpu_store(machine, MDCON, 0xFF);
    }
}

/* §15.2, "Changing to DDC1 mode". Inferred: the nine clocks come again. */
static void md1_2_stops_ddc1_and_starts_it_again(void **state)
{
    (void)state;
    crtmcu *machine = sending(0x4C);
    assert_string_equal(clock_ddc1(machine, "SDA", 12), LEAD_IN "010");
    cpu_store(machine, MDCON, all_but(MD1));
    assert_string_equal(clock_ddc1(machine, "SDA", 9), LEAD_IN);
    cpu_store(machine, MDCON, 0xFF);
    assert_string_equal(clock_ddc1(machine, "SDA", 18), LEAD_IN "010011001");
}

static void writes_to_other_bits_of_mdcon_and_iists_leave_the_stream_alone(void **state)
{
    (void)state;
    crtmcu *machine = sending(0x4C);
    assert_string_equal(clock_ddc1(machine, "SDA", 12), LEAD_IN "010");
    cpu_store(machine, MDCON, all_but(HSEL));
    cpu_store(machine, IISTS, START | STOP);
    assert_string_equal(clock_ddc1(machine, "SDA", 6), "011001");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(nothing_happens_until_enddc_is_0),
        cmocka_unit_test(byte_follows_nine_clocks_msb_first_with_a_null_bit),
        cmocka_unit_test(intd_comes_with_the_first_bit_of_each_byte),
        cmocka_unit_test(write_to_iidat_waits_for_the_byte_under_way),
        cmocka_unit_test(sda_changes_200_to_500_ns_after_vsync_rises),
        cmocka_unit_test(handler_streams_the_edid_buffer_at_25_khz),
        cmocka_unit_test(in_composite_mode_the_clock_is_the_vsynci_pin_and_not_the_extracted_vsync),
        cmocka_unit_test(fall_of_scl_frees_sda_within_500_ns_raises_ints_and_ends_ddc1),
        cmocka_unit_test(ints_marks_each_switch_and_no_other_fall_of_scl),
        cmocka_unit_test(md1_2_stops_ddc1_and_starts_it_again),
        cmocka_unit_test(writes_to_other_bits_of_mdcon_and_iists_leave_the_stream_alone),
    };
    return run_both_ways(tests);
}
