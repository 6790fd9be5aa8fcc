/* Both channels as DDC2B slaves of the board's host (§15.3), and their interrupts (§11). */
#include "support/i2c_nt6862.h"

static bool answers(crtmcu *machine, unsigned address)
{
    const crtmcu_transfer *probe = host_i2c(machine, format_text("w0@%u", address));
    if (probe->status != CRTMCU_TRANSFER_OK)
        assert_int_equal(probe->status, CRTMCU_TRANSFER_ADDRESS_NAK);
    return probe->status == CRTMCU_TRANSFER_OK;
}

/* CHxADDR has no bit 0, and resets to $A0. */
static void only_a0_and_the_address_in_chaddr_are_answered(void **state)
{
    (void)state;
    static const unsigned values[] = {0xA0, 0x6E, 0x91};
    FOR_EACH_CHANNEL(ch)
    {
        crtmcu *machine = boot_slave("nt68f62", ch);
        for (size_t i = 0; i < COUNT_OF(values); i++) {
            if (i > 0)
                put(machine, ch->addr, values[i]);
            for (unsigned address = 0; address < 0x80; address++) {
                bool matches = address == 0x50 || address == values[i] >> 1;
                assert_int_equal(answers(machine, address), matches);
                assert_int_equal(get(machine, ch->irq), matches ? INTA | INTSTOP : INTSTOP);
                put(machine, ch->irq, ALL_FLAGS);
            }
        }
    }
}

/* §15.3: bit 0 for channel 0, bit 1 for channel 1. The NT6862 has no such register. */
static void register_3e_turns_a0_off_on_the_nt68f62_alone(void **state)
{
    (void)state;
    static const struct {
        const char *chip;
        unsigned always_on;
        unsigned reads; /* inferred */
    } cases[] = {{"nt68f62", 0, 0x00}, {"nt6862", 3, 0xFF}};
    FOR_EACH_CHANNEL(ch)
    {
        for (size_t i = 0; i < COUNT_OF(cases); i++) {
            crtmcu *machine = boot_slave(cases[i].chip, ch);
            put(machine, ch->addr, 0x6E);
            for (unsigned value = 0; value < 4; value++) {
                put(machine, ISPREG, value);
                assert_int_equal(get(machine, ISPREG), cases[i].reads);
                assert_int_equal(answers(machine, 0x50),
                                 (value | cases[i].always_on) >> ch->number & 1);
                assert_true(answers(machine, 0x37));
            }
            put(machine, ISPREG, 0);
            put(machine, ch->addr, 0xA0);
            assert_true(answers(machine, 0x50));
        }
    }
}

/* §15.3: after another device's address the chip neglects SDA. Channel 1 is that device. */
static void data_for_another_slave_is_not_taken_for_an_address(void **state)
{
    (void)state;
    crtmcu *machine = boot_slave("nt68f62", &channels[1]);
    put(machine, channels[1].addr, 0x6E);
    put(machine, channels[0].con, 0);
    serve(machine, &channels[1], "A0A1");
    assert_string_equal(bytes_read(host_i2c(machine, "w2@0x37 0xA0 0xA1 r2")), "A0A1");
    assert_int_equal(get(machine, channels[0].irq), INTSTOP);
    assert_int_equal(get(machine, channels[0].rxdat), 0x6F);
}

/* AC table: the chip's own changes of SDA keep tHD;DAT and tSU;DAT. */
static void a_handler_exchanges_bytes_at_up_to_400_khz(void **state)
{
    (void)state;
    static const char *const rates[] = {"10kHz", "100kHz", "400kHz"};
    FOR_EACH_CHANNEL(ch)
    {
        for (size_t i = 0; i < COUNT_OF(rates); i++) {
            crtmcu *machine = boot_slave("nt6862", ch);
            i2c_wires wires = watch_i2c(machine, ch->scl, ch->sda);
            serve(machine, ch, "00FF4C81");
            at(machine, 0, "i2c-rate=%s", rates[i]);
            const crtmcu_transfer *transfer = host_i2c(machine, "w4@0x50 0xFF 0 0x2D 0x80 r4");
            assert_string_equal(bytes_read(transfer), "00FF4C81");
            assert_string_equal(received(machine), "A0FF002D80A1");
            assert_string_equal(i2c_traffic(&wires),
                                "S A0+ FF+ 00+ 2D+ 80+ Sr A1+ 00+ FF+ 4C+ 81- P");
            assert_i2c_times(&wires, (i2c_times){.hd_dat = 200 * NS, .su_dat = 300 * NS});
        }
    }
}

/* Raises all six flags, with firmware that polls none of them. */
static void raise_every_flag(crtmcu *machine, const channel *ch)
{
    put(machine, ch->con, MD1);
    const crtmcu_transfer *transfer = begin_i2c(machine, "w1@0x50 0 r1");
    for (int byte = 0; byte < 4; byte++) {
        run_for(machine, 300 * US);
        get(machine, ch->rxdat);
        put(machine, ch->txdat, 0x00);
    }
    assert_string_equal(bytes_read(finish_transfer(machine, transfer)), "00");
}

/* §11: flags are set whether or not they are enabled, and writing 1 clears one. */
static void each_flag_stays_until_cleared_and_holds_its_group_in_irqpoll(void **state)
{
    (void)state;
    FOR_EACH_CHANNEL(ch)
    {
        crtmcu *machine = boot_slave("nt68f62", ch);
        raise_every_flag(machine, ch);
        assert_int_equal(get(machine, channels[!ch->number].irq), 0);
        for (unsigned flag = INTS; flag != 0; flag >>= 1) {
            assert_int_equal(get(machine, ch->irq), 2 * flag - 1);
            assert_int_equal(get(machine, IRQPOLL), 1U << ch->number);
            put(machine, ch->irq, flag);
        }
        assert_int_equal(get(machine, IRQPOLL), 0);
    }
}

/* §11. A call for a flag that is not enabled would never end, as the handler leaves it set. */
static void each_flag_interrupts_under_its_own_enable_bit(void **state)
{
    (void)state;
    FOR_EACH_CHANNEL(ch)
    {
        crtmcu *machine = boot_slave("nt68f62", ch);
        put(machine, channels[!ch->number].ieirq, ALL_FLAGS);
        raise_every_flag(machine, ch);
        for (unsigned flag = INTSTOP; flag <= INTS; flag <<= 1) {
            assert_int_equal(handled_flags(machine), flag - 1);
            put(machine, ch->ieirq, flag);
            assert_int_equal(handled_flags(machine), 2 * flag - 1);
        }
    }
}

/* §15.3 for INTRX and INTTX. Inferred for INTA and INTNAK, and which flags come together. */
static void flags_rise_as_the_ninth_clock_falls(void **state)
{
    (void)state;
    static const unsigned after_byte[] = {INTA, INTRX, INTRX, INTA | INTTX, INTTX, INTNAK};
    FOR_EACH_CHANNEL(ch)
    {
        crtmcu *machine = boot_slave("nt68f62", ch);
        i2c_wires wires = watch_i2c(machine, ch->scl, ch->sda);
        at(machine, 0, "i2c-rate=10kHz");
        begin_i2c(machine, "w2@0x50 1 2 r2");
        for (unsigned byte = 0; byte < COUNT_OF(after_byte); byte++) {
            while (crtmcu_peek(machine, ch->irq) == 0 && crtmcu_now(machine) < 10 * MS)
                run_for(machine, 1);
            assert_in_range(crtmcu_now(machine) - i2c_clock_end(&wires, 9 * (byte + 1)), 0, 1 * US);
            assert_int_equal(get(machine, ch->irq), after_byte[byte]);
            get(machine, ch->rxdat);
            put(machine, ch->txdat, 0x11);
            put(machine, ch->txdat, 0x22);
            put(machine, ch->irq, ALL_FLAGS);
        }
    }
}

/* §15.3. Inferred: bits 7 and 6 read 1, and a STOP counts whoever was addressed. */
static void start_and_stop_bits_stay_until_a_1_is_written(void **state)
{
    (void)state;
    FOR_EACH_CHANNEL(ch)
    {
        crtmcu *machine = boot_slave("nt68f62", ch);
        assert_int_equal(get(machine, ch->con), 0xE0);
        const crtmcu_transfer *transfer = begin_i2c(machine, "w0@0x22");
        run_for(machine, 40 * US);
        assert_int_equal(get(machine, ch->con), 0xE0 | START);
        assert_int_equal(get(machine, ch->irq), 0);
        finish_transfer(machine, transfer);
        assert_int_equal(get(machine, ch->irq), INTSTOP);
        put(machine, ch->irq, INTSTOP);
        put(machine, ch->con, 0);
        assert_int_equal(get(machine, ch->con), 0xE0 | START | STOP);
        put(machine, ch->con, START);
        assert_int_equal(get(machine, ch->con), 0xE0 | STOP);
        put(machine, ch->con, STOP);
        assert_int_equal(get(machine, ch->con), 0xE0);
    }
}

static void a_repeated_start_sets_start_but_not_stop(void **state)
{
    (void)state;
    FOR_EACH_CHANNEL(ch)
    {
        crtmcu *machine = boot_slave("nt68f62", ch);
        begin_i2c(machine, "w0@0x50 r1");
        run_for(machine, 40 * US);
        put(machine, ch->con, START);
        assert_int_equal(get(machine, ch->con) & (START | STOP), 0);
        run_for(machine, 1 * MS);
        assert_int_equal(get(machine, ch->con) & (START | STOP), START);
    }
}

/* Inferred. */
static void srw_is_the_direction_of_the_last_matching_address(void **state)
{
    (void)state;
    static const struct {
        const char *messages;
        unsigned srw;
    } steps[] = {{"w0@0x50", 0}, {"r1@0x22", 0}, {"r1@0x50", SRW}, {"w0@0x22", SRW}};
    FOR_EACH_CHANNEL(ch)
    {
        crtmcu *machine = boot_slave("nt68f62", ch);
        serve(machine, ch, "");
        for (size_t i = 0; i < COUNT_OF(steps); i++) {
            host_i2c(machine, steps[i].messages);
            assert_int_equal(get(machine, ch->con) & SRW, steps[i].srw);
        }
    }
}

/* Inferred. */
static void rxack_is_the_level_of_the_acknowledge_for_the_last_byte_sent(void **state)
{
    (void)state;
    FOR_EACH_CHANNEL(ch)
    {
        crtmcu *machine = boot_slave("nt68f62", ch);
        for (int round = 0; round < 2; round++) {
            const crtmcu_transfer *transfer = begin_i2c(machine, "r2@0x50");
            await_flag(machine, ch, INTA);
            put(machine, ch->txdat, 0x11);
            run_for(machine, 1 * MS);
            assert_int_equal(get(machine, ch->con) & RXACK, 0);
            put(machine, ch->txdat, 0x22);
            finish_transfer(machine, transfer);
            assert_int_equal(get(machine, ch->con) & RXACK, RXACK);
            assert_true(answers(machine, 0x50));
            assert_int_equal(get(machine, ch->con) & RXACK, RXACK);
            put(machine, ch->irq, ALL_FLAGS);
        }
    }
}

/* §15.3, "Acknowledge". Inferred: the address is acknowledged all the same. */
static void txack_1_refuses_data_but_not_the_address(void **state)
{
    (void)state;
    FOR_EACH_CHANNEL(ch)
    {
        crtmcu *machine = boot_slave("nt68f62", ch);
        i2c_wires wires = watch_i2c(machine, ch->scl, ch->sda);
        const crtmcu_transfer *transfer = begin_i2c(machine, "w3@0x50 1 2 3");
        await_flag(machine, ch, INTA);
        get(machine, ch->rxdat);
        await_flag(machine, ch, INTRX);
        put(machine, ch->con, TXACK);
        serve(machine, ch, "");
        assert_int_equal(get(machine, ch->rxdat), 1);
        finish_transfer(machine, transfer);
        host_i2c(machine, "w1@0x50 4");
        assert_string_equal(i2c_traffic(&wires), "S A0+ 01+ 02- P S A0+ 04- P");
        assert_int_equal(get(machine, ch->irq) & INTNAK, 0);
    }
}

/* §15.3: with RXDAT and the shift register full. Inferred: the address fills RXDAT too. */
static void scl_is_held_until_rxdat_is_read_and_no_byte_is_lost(void **state)
{
    (void)state;
    static const uint8_t bytes[] = {0xA0, 0x11, 0x22, 0x33};
    FOR_EACH_CHANNEL(ch)
    {
        crtmcu *machine = boot_slave("nt68f62", ch);
        i2c_wires wires = watch_i2c(machine, ch->scl, ch->sda);
        const crtmcu_transfer *transfer = begin_i2c(machine, "w3@0x50 0x11 0x22 0x33");
        for (unsigned i = 0; i < 3; i++) {
            run_for(machine, 1 * MS);
            assert_int_equal(get(machine, ch->irq), i == 0 ? INTA : INTRX);
            put(machine, ch->irq, ALL_FLAGS);
            assert_int_equal(get(machine, ch->rxdat), bytes[i]);
            crtmcu_time read = crtmcu_now(machine);
            run_for(machine, 10 * US);
            crtmcu_time held_from = i2c_clock_end(&wires, 9 * (i + 2));
            assert_near(next_edge(wires.scl, held_from, 1), read, 1 * US);
        }
        finish_transfer(machine, transfer);
        assert_int_equal(get(machine, ch->rxdat), bytes[3]);
        assert_string_equal(i2c_traffic(&wires), "S A0+ 11+ 22+ 33+ P");
    }
}

/* Inferred. */
static void an_address_replaces_an_unread_address_but_waits_for_unread_data(void **state)
{
    (void)state;
    FOR_EACH_CHANNEL(ch)
    {
        crtmcu *machine = boot_slave("nt68f62", ch);
        put(machine, ch->addr, 0x6E);
        assert_true(answers(machine, 0x50));
        const crtmcu_transfer *transfer = begin_i2c(machine, "w1@0x37 0x5A w0@0x50");
        run_for(machine, 1 * MS);
        assert_int_equal(get(machine, ch->rxdat), 0x6E);
        run_for(machine, 1 * MS);
        assert_int_equal(crtmcu_level(machine, ch->scl), 0);
        assert_int_equal(get(machine, ch->rxdat), 0x5A);
        assert_int_equal(finish_transfer(machine, transfer)->status, CRTMCU_TRANSFER_OK);
        assert_int_equal(get(machine, ch->rxdat), 0xA0);
    }
}

/* §15.3. Inferred: SDA leads SCL by 300 ns. */
static void scl_is_held_until_txdat_is_written_and_each_load_raises_inttx(void **state)
{
    (void)state;
    FOR_EACH_CHANNEL(ch)
    {
        crtmcu *machine = boot_slave("nt68f62", ch);
        i2c_wires wires = watch_i2c(machine, ch->scl, ch->sda);
        const crtmcu_transfer *transfer = begin_i2c(machine, "r3@0x50");
        for (unsigned i = 1; i <= 3; i++) {
            run_for(machine, 1 * MS);
            put(machine, ch->irq, ALL_FLAGS);
            put(machine, ch->txdat, 0x11 * i);
            crtmcu_time written = crtmcu_now(machine);
            assert_int_equal(get(machine, ch->irq), INTTX);
            crtmcu_time released = next_edge(wires.scl, i2c_clock_end(&wires, 9 * i), 1);
            assert_near(released, written, 1 * US);
            assert_int_equal(released - next_edge(wires.sda, written - 2 * US, 0), 300 * NS);
        }
        assert_string_equal(bytes_read(finish_transfer(machine, transfer)), "112233");
    }
}

static void disabling_the_channel_lets_go_of_a_held_clock(void **state)
{
    (void)state;
    const channel *ch = &channels[0];
    crtmcu *machine = boot_slave("nt68f62", ch);
    const crtmcu_transfer *transfer = begin_i2c(machine, "r2@0x50");
    run_for(machine, 1 * MS);
    assert_int_equal(crtmcu_level(machine, ch->scl), 0);
    put(machine, ch->con, ENDDC);
    assert_string_equal(bytes_read(finish_transfer(machine, transfer)), "FFFF");
    assert_false(answers(machine, 0x50));
}

/* §15.3, "Address matched". Inferred: it waits for no read, and replaces nothing unread. */
static void another_slaves_address_is_stored_without_a_flag(void **state)
{
    (void)state;
    FOR_EACH_CHANNEL(ch)
    {
        crtmcu *machine = boot_slave("nt68f62", ch);
        assert_false(answers(machine, 0x22));
        assert_false(answers(machine, 0x23));
        assert_int_equal(get(machine, ch->rxdat), 0x23 << 1);
        assert_int_equal(get(machine, ch->irq), INTSTOP);

        assert_true(answers(machine, 0x50));
        assert_false(answers(machine, 0x22));
        assert_int_equal(get(machine, ch->rxdat), 0xA0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_a0_and_the_address_in_chaddr_are_answered),
        cmocka_unit_test(register_3e_turns_a0_off_on_the_nt68f62_alone),
        cmocka_unit_test(data_for_another_slave_is_not_taken_for_an_address),
        cmocka_unit_test(a_handler_exchanges_bytes_at_up_to_400_khz),
        cmocka_unit_test(each_flag_stays_until_cleared_and_holds_its_group_in_irqpoll),
        cmocka_unit_test(each_flag_interrupts_under_its_own_enable_bit),
        cmocka_unit_test(flags_rise_as_the_ninth_clock_falls),
        cmocka_unit_test(start_and_stop_bits_stay_until_a_1_is_written),
        cmocka_unit_test(a_repeated_start_sets_start_but_not_stop),
        cmocka_unit_test(srw_is_the_direction_of_the_last_matching_address),
        cmocka_unit_test(rxack_is_the_level_of_the_acknowledge_for_the_last_byte_sent),
        cmocka_unit_test(txack_1_refuses_data_but_not_the_address),
        cmocka_unit_test(scl_is_held_until_rxdat_is_read_and_no_byte_is_lost),
        cmocka_unit_test(an_address_replaces_an_unread_address_but_waits_for_unread_data),
        cmocka_unit_test(scl_is_held_until_txdat_is_written_and_each_load_raises_inttx),
        cmocka_unit_test(disabling_the_channel_lets_go_of_a_held_clock),
        cmocka_unit_test(another_slaves_address_is_stored_without_a_flag),
    };
    return run_both_ways(tests);
}
