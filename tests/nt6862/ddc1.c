/* DDC1 on both channels (§15.1), the ways into DDC2B and back (§15.3), and the shared pins. */
#include "support/i2c_nt6862.h"

/* §15.1: nine clocks empty the shift register. Inferred: they send ones. */
#define LEAD_IN "111111111"
#define NULL_BIT "1"

/* §15.1: the first byte goes into TXDAT, then /ENDDC is cleared. */
static crtmcu *boot_ddc1(const channel *ch, unsigned first_byte)
{
    crtmcu *machine = boot_ddc("nt68f62", ch);
    put(machine, ch->txdat, first_byte);
    put(machine, ch->con, MD1);
    return machine;
}

static void pull_low(crtmcu *machine, const char *pin, crtmcu_time width)
{
    crtmcu_time from = crtmcu_now(machine) + 1 * US;
    at(machine, from, "%s=0", pin);
    at(machine, from + width, "%s=z", pin);
    run_until(machine, from + width + 1 * US);
}

static void nine_idle_clocks_lead_to_the_msb_and_a_null_bit_ends_the_byte(void **state)
{
    (void)state;
    FOR_EACH_CHANNEL(ch)
    {
        crtmcu *machine = boot_ddc1(ch, 0x4C);
        assert_string_equal(clock_ddc1(machine, ch->sda, 18), LEAD_IN "01001100" NULL_BIT);
    }
}

/* §15.1: the last byte is sent again, and each load raises INTTX along with the MSB. */
static void an_underrun_repeats_the_byte_and_every_load_raises_inttx(void **state)
{
    (void)state;
    const char *bits = LEAD_IN "00110100" NULL_BIT "00110100" NULL_BIT "00110100" NULL_BIT;
    FOR_EACH_CHANNEL(ch)
    {
        crtmcu *machine = boot_ddc1(ch, 0x34);
        for (unsigned clock = 1; clock <= strlen(bits); clock++) {
            assert_int_equal(clock_ddc1(machine, ch->sda, 1)[0], bits[clock - 1]);
            assert_int_equal(get(machine, ch->irq), clock > 9 && clock % 9 == 1 ? INTTX : 0);
            put(machine, ch->irq, INTTX);
        }
    }
}

/* §15.1: TXDAT and the shift register are two buffers. */
static void a_write_to_txdat_waits_for_the_next_byte(void **state)
{
    (void)state;
    FOR_EACH_CHANNEL(ch)
    {
        crtmcu *machine = boot_ddc1(ch, 0x00);
        clock_ddc1(machine, ch->sda, 9 + 3);
        put(machine, ch->txdat, 0xFF);
        assert_string_equal(clock_ddc1(machine, ch->sda, 6), "00000" NULL_BIT);
        put(machine, ch->txdat, 0xD2);
        assert_string_equal(clock_ddc1(machine, ch->sda, 9), "11010010" NULL_BIT);
    }
}

/* AC table, DDC1: Vsync of 32 Hz to 25 kHz, high for 0.5 to 300 µs. */
static void a_handler_streams_bytes_at_the_limits_of_vsync(void **state)
{
    (void)state;
    static const struct {
        crtmcu_time high;
        crtmcu_time period;
    } cases[] = {{500 * NS, 40 * US}, {30 * US, 40 * US}, {300 * US, 31250 * US}};
    FOR_EACH_CHANNEL(ch)
    {
        for (size_t i = 0; i < COUNT_OF(cases); i++) {
            crtmcu *machine = boot_ddc1(ch, 0x00);
            serve(machine, ch, "A50E");
            assert_string_equal(
                clock_ddc1_with(machine, ch->sda, 36, cases[i].high, cases[i].period),
                LEAD_IN "00000000" NULL_BIT "10100101" NULL_BIT "00001110" NULL_BIT);
        }
    }
}

/* AC table, DDC1: tDD. */
static void data_follows_the_rise_of_vsync_by_200_to_500_ns(void **state)
{
    (void)state;
    FOR_EACH_CHANNEL(ch)
    {
        crtmcu *machine = boot_ddc1(ch, 0x55);
        clock_ddc1(machine, ch->sda, 9);
        const edge_log *vsync = log_edges(machine, "VSYNCI");
        const edge_log *sda = log_edges(machine, ch->sda);
        clock_ddc1(machine, ch->sda, 8);
        assert_int_equal(sda->count, 8);
        for (size_t bit = 0; bit < 8; bit++)
            assert_in_range(sda->edges[bit].time - vsync->edges[2 * bit].time, 200 * NS, 500 * NS);
    }
}

/* §15.1, "Vsync clock". S/C is bit 0 of SYNCON. */
static void only_separate_sync_clocks_data_out(void **state)
{
    (void)state;
    static const struct {
        const char *video;
        unsigned syncon;
        bool sends;
    } cases[] = {
        {"1024x768@85", 0xFF, true},
        {"1024x768@85", 0xFE, false},
        {"1024x768@85,composite", 0xFE, false},
        {"1024x768@85,composite", 0xFF, false},
    };
    FOR_EACH_CHANNEL(ch)
    {
        for (size_t i = 0; i < COUNT_OF(cases); i++) {
            crtmcu *machine = boot_ddc1(ch, 0x00);
            put(machine, SYNCON, cases[i].syncon);
            const edge_log *sda = log_edges(machine, ch->sda);
            at(machine, crtmcu_now(machine), "video=%s", cases[i].video);
            run_for(machine, 150 * MS); /* over 12 frames */
            assert_int_equal(sda->count, cases[i].sends);
            assert_int_equal(get(machine, ch->irq), cases[i].sends ? INTTX : 0);
        }
    }
}

/* §15: "a low pulse greater than 500ns". The byte under way has left SDA low. */
static void scl_low_for_over_500_ns_ends_ddc1_with_ints(void **state)
{
    (void)state;
    static const struct {
        crtmcu_time width;
        bool switches;
    } cases[] = {{50 * NS, false}, {499 * NS, false}, {501 * NS, true}, {1 * MS, true}};
    FOR_EACH_CHANNEL(ch)
    {
        for (size_t i = 0; i < COUNT_OF(cases); i++) {
            crtmcu *machine = boot_ddc1(ch, 0x00);
            assert_string_equal(clock_ddc1(machine, ch->sda, 10), LEAD_IN "0");
            put(machine, ch->irq, INTTX);
            pull_low(machine, ch->scl, cases[i].width);
            assert_int_equal(get(machine, ch->irq), cases[i].switches ? INTS : 0);
            assert_int_equal(crtmcu_level(machine, ch->sda), cases[i].switches);
            assert_string_equal(clock_ddc1(machine, ch->sda, 12),
                                cases[i].switches ? "111111111111" : "0000000" NULL_BIT "0000");
        }
    }
}

/* AC table, DDC1: tMODE. */
static void sda_is_free_500_ns_after_scl_falls(void **state)
{
    (void)state;
    FOR_EACH_CHANNEL(ch)
    {
        crtmcu *machine = boot_ddc1(ch, 0x00);
        clock_ddc1(machine, ch->sda, 10);
        i2c_wires wires = watch_i2c(machine, ch->scl, ch->sda);
        pull_low(machine, ch->scl, 5 * US);
        assert_near(next_edge(wires.sda, 0, 1) - next_edge(wires.scl, 0, 0), 500 * NS, 1 * NS);
    }
}

static void short_scl_pulses_do_not_add_up(void **state)
{
    (void)state;
    FOR_EACH_CHANNEL(ch)
    {
        crtmcu *machine = boot_ddc1(ch, 0x00);
        crtmcu_time from = crtmcu_now(machine);
        for (int pulse = 0; pulse < 10; pulse++) {
            at(machine, from + pulse * 350 * NS, "%s=0", ch->scl);
            at(machine, from + pulse * 350 * NS + 300 * NS, "%s=z", ch->scl);
        }
        assert_string_equal(clock_ddc1(machine, ch->sda, 10), LEAD_IN "0");
        assert_int_equal(get(machine, ch->irq), INTTX);
    }
}

/* §11, INTS: "or sending out a 'START' condition directly". */
static void a_start_ends_ddc1_with_ints(void **state)
{
    (void)state;
    FOR_EACH_CHANNEL(ch)
    {
        crtmcu *machine = boot_ddc1(ch, 0x00);
        at(machine, crtmcu_now(machine), "%s=0", ch->sda);
        assert_int_equal(get(machine, ch->irq), INTS);
        assert_int_equal(get(machine, ch->con) & START, START);
        at(machine, crtmcu_now(machine), "%s=z", ch->sda);
        assert_string_equal(clock_ddc1(machine, ch->sda, 12), "111111111111");
    }
}

static void the_transfer_that_ends_ddc1_is_served(void **state)
{
    (void)state;
    FOR_EACH_CHANNEL(ch)
    {
        crtmcu *machine = boot_ddc1(ch, 0x00);
        if (ch->number == 1)
            join_channels(machine);
        serve(machine, ch, "1234");
        assert_string_equal(bytes_read(host_i2c(machine, "w1@0x50 7 r2")), "1234");
        assert_string_equal(received(machine), "A007A1");
    }
}

/* Inferred. */
static void clearing_md1_ends_ddc1_without_ints(void **state)
{
    (void)state;
    FOR_EACH_CHANNEL(ch)
    {
        crtmcu *machine = boot_ddc1(ch, 0x00);
        clock_ddc1(machine, ch->sda, 10);
        put(machine, ch->con, 0);
        assert_string_equal(clock_ddc1(machine, ch->sda, 12), "111111111111");
        pull_low(machine, ch->scl, 5 * US);
        assert_int_equal(get(machine, ch->irq) & INTS, 0);
    }
}

/* §15.3, "Change to DDC1 mode". Inferred: the lead-in comes again. */
static void setting_md1_returns_to_ddc1_each_time(void **state)
{
    (void)state;
    FOR_EACH_CHANNEL(ch)
    {
        crtmcu *machine = boot_ddc1(ch, 0x29);
        for (int round = 0; round < 3; round++) {
            assert_string_equal(clock_ddc1(machine, ch->sda, 14), LEAD_IN "00101");
            pull_low(machine, ch->scl, 5 * US);
            assert_int_equal(get(machine, ch->irq), INTS | INTTX);
            put(machine, ch->irq, ALL_FLAGS);
            put(machine, ch->con, MD1);
        }
    }
}

static void writing_md1_again_does_not_disturb_the_stream(void **state)
{
    (void)state;
    FOR_EACH_CHANNEL(ch)
    {
        crtmcu *machine = boot_ddc1(ch, 0x29);
        clock_ddc1(machine, ch->sda, 9 + 2);
        put(machine, ch->con, MD1 | START | STOP);
        assert_string_equal(clock_ddc1(machine, ch->sda, 7), "101001" NULL_BIT);
    }
}

static void the_channels_share_vsync_and_nothing_else(void **state)
{
    (void)state;
    FOR_EACH_CHANNEL(ch)
    {
        const channel *other = &channels[!ch->number];
        crtmcu *machine = boot_ddc1(ch, 0x0F);
        put(machine, other->txdat, 0x33);
        put(machine, other->con, MD1);
        assert_string_equal(clock_ddc1(machine, other->sda, 18), LEAD_IN "00110011" NULL_BIT);
        pull_low(machine, other->scl, 5 * US);
        assert_string_equal(clock_ddc1(machine, ch->sda, 9), "00001111" NULL_BIT);
        assert_int_equal(get(machine, ch->irq), INTTX);
        assert_int_equal(get(machine, other->irq), INTS | INTTX);
    }
}

/* §15: nothing is active until /ENDDC is cleared. Channel 1's pins carry PWM meanwhile. */
static void a_disabled_channel_ignores_vsync_and_scl(void **state)
{
    (void)state;
    FOR_EACH_CHANNEL(ch)
    {
        crtmcu *machine = boot_ddc("nt68f62", ch);
        assert_string_equal(clock_ddc1(machine, "SDA0", 12), "111111111111");
        pull_low(machine, ch->scl, 5 * US);
        assert_int_equal(get(machine, ch->irq), 0);
    }
}

/* §12.4. Inferred: PT3 reads the pins. */
static void channel_0_takes_p30_and_p31_from_the_port_while_enabled(void **state)
{
    (void)state;
    const channel *ch = &channels[0];
    crtmcu *machine = boot_ddc("nt68f62", ch);
    put(machine, PT3, 0x00);
    assert_int_equal(get(machine, PT3), 0x00);
    put(machine, ch->con, MD1);
    assert_int_equal(get(machine, PT3), 0x03);
    assert_string_equal(clock_ddc1(machine, "P30", 10), LEAD_IN "0");
    assert_int_equal(get(machine, PT3), 0x02);
    put(machine, PT3, 0x01);
    assert_int_equal(get(machine, PT3), 0x02);
    put(machine, ch->con, ENDDC | MD1);
    assert_int_equal(crtmcu_level(machine, "P30"), 1);
    assert_int_equal(crtmcu_level(machine, "P31"), 0);
}

/* §9. The PWM's own lows on SCL1 must not end DDC1, wherever in its 16 µs the switch falls. */
static void channel_1_takes_dac4_and_dac5_from_the_pwm_while_enabled(void **state)
{
    (void)state;
    const channel *ch = &channels[1];
    crtmcu *machine = boot_ddc("nt68f62", ch);
    const edge_log *dacs[] = {log_edges(machine, "DAC4"), log_edges(machine, "DAC5")};
    for (int phase = 0; phase < 16; phase++) {
        run_until(machine, (phase + 1) * (1600 * US + 1 * US));
        put(machine, ch->con, MD1);
        crtmcu_time enabled = crtmcu_now(machine);
        assert_string_equal(clock_ddc1(machine, "DAC5", 9), LEAD_IN);
        assert_int_equal(get(machine, ch->irq), 0);
        crtmcu_time idle_until = crtmcu_now(machine);
        put(machine, ch->con, ENDDC | MD1);
        crtmcu_time disabled = crtmcu_now(machine);
        run_for(machine, 50 * US);
        for (size_t i = 0; i < COUNT_OF(dacs); i++) {
            assert_int_equal(count_edges(dacs[i], enabled, idle_until, 0), 0);
            assert_int_equal(pulse_width(dacs[i], disabled, 1), 8 * US);
        }
    }
}

/* §7, and §5 for TXDAT's $00. */
static void reset_disables_ddc1_and_clears_txdat(void **state)
{
    (void)state;
    FOR_EACH_CHANNEL(ch)
    {
        crtmcu *machine = boot_ddc1(ch, 0x3F);
        assert_string_equal(clock_ddc1(machine, ch->sda, 10), LEAD_IN "0");
        pull_low(machine, "RESET", 5 * US);
        assert_string_equal(clock_ddc1(machine, "SDA0", 12), "111111111111");
        assert_int_equal(get(machine, ch->irq), 0);
        put(machine, ch->con, MD1);
        assert_string_equal(clock_ddc1(machine, ch->sda, 18), LEAD_IN "00000000" NULL_BIT);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(nine_idle_clocks_lead_to_the_msb_and_a_null_bit_ends_the_byte),
        cmocka_unit_test(an_underrun_repeats_the_byte_and_every_load_raises_inttx),
        cmocka_unit_test(a_write_to_txdat_waits_for_the_next_byte),
        cmocka_unit_test(a_handler_streams_bytes_at_the_limits_of_vsync),
        cmocka_unit_test(data_follows_the_rise_of_vsync_by_200_to_500_ns),
        cmocka_unit_test(only_separate_sync_clocks_data_out),
        cmocka_unit_test(scl_low_for_over_500_ns_ends_ddc1_with_ints),
        cmocka_unit_test(sda_is_free_500_ns_after_scl_falls),
        cmocka_unit_test(short_scl_pulses_do_not_add_up),
        cmocka_unit_test(a_start_ends_ddc1_with_ints),
        cmocka_unit_test(the_transfer_that_ends_ddc1_is_served),
        cmocka_unit_test(clearing_md1_ends_ddc1_without_ints),
        cmocka_unit_test(setting_md1_returns_to_ddc1_each_time),
        cmocka_unit_test(writing_md1_again_does_not_disturb_the_stream),
        cmocka_unit_test(the_channels_share_vsync_and_nothing_else),
        cmocka_unit_test(a_disabled_channel_ignores_vsync_and_scl),
        cmocka_unit_test(channel_0_takes_p30_and_p31_from_the_port_while_enabled),
        cmocka_unit_test(channel_1_takes_dac4_and_dac5_from_the_pwm_while_enabled),
        cmocka_unit_test(reset_disables_ddc1_and_clears_txdat),
    };
    return run_both_ways(tests);
}
