/* §3 of the NT68P61A's datasheet: the OTP ROM, driven pin by pin as a programmer would. */
#include "machine/otp_socket.h"

/* Any byte of both ROMs. */
enum { CELL = 0xC123 };

static void each_data_pin_burns_its_own_bit_and_only_from_1_to_0(void **state)
{
    (void)state;
    FOR_EACH_VARIANT(part)
    {
        otp_socket s = insert_blank(part);
        assert_int_equal(verify(s, CELL), 0xFF);
        for (unsigned bit = 0; bit < 8; bit++) {
            program(s, CELL, ~(1U << bit));
            assert_int_equal(verify(s, CELL), 0xFE << bit & 0xFF);
            assert_int_equal(crtmcu_peek(s.machine, CELL), 0xFE << bit & 0xFF);
        }
    }
}

static void each_address_pin_selects_its_own_byte_and_no_other_changes(void **state)
{
    (void)state;
    FOR_EACH_VARIANT(part)
    {
        otp_socket s = insert_blank(part);
        for (unsigned bit = 0; bit < 15; bit++)
            program(s, 0xFFFF ^ 1U << bit, bit);
        program(s, part->rom_base, 0x5A);
        for (unsigned bit = 0; bit < 15; bit++) {
            assert_int_equal(verify(s, 0xFFFF ^ 1U << bit), bit);
            assert_int_equal(crtmcu_peek(s.machine, (uint16_t)(0xFFFF ^ 1U << bit)), bit);
        }
        assert_int_equal(crtmcu_peek(s.machine, part->rom_base), 0x5A);
        unsigned burnt = 0;
        for (unsigned address = part->rom_base; address <= 0xFFFF; address++)
            burnt += crtmcu_peek(s.machine, (uint16_t)address) != 0xFF;
        assert_int_equal(burnt, 16);
    }
}

/* Inferred */
static void nt68p61a_takes_a14_as_high_only_if_both_its_pins_are(void **state)
{
    (void)state;
    static const char *const pins[] = {"VSYNCI", "DAC7"};
    otp_socket s = insert_blank(&parts[0]);
    program(s, 0xE000, 0x11);
    program(s, 0xA000, 0x22);
    set(s, s.part->oe, 0);
    for (size_t i = 0; i < COUNT_OF(pins); i++) {
        set_address(s, 0xE000);
        assert_int_equal(driven_data(s), 0x11);
        set(s, pins[i], 0);
        assert_int_equal(driven_data(s), 0x22);
    }
}

static void programming_needs_10_5_v_on_vpp(void **state)
{
    (void)state;
    static const struct {
        const char *vpp;
        unsigned cell;
    } cases[] = {{"6V", 0xFF}, {"10.4V", 0xFF}, {"10.5V", 0x5A}};
    FOR_EACH_VARIANT(part)
    {
        for (size_t i = 0; i < COUNT_OF(cases); i++) {
            otp_socket s = insert_with(boot(part->chip, ""), part, cases[i].vpp);
            program(s, CELL, 0x5A);
            assert_int_equal(crtmcu_peek(s.machine, CELL), cases[i].cell);
        }
    }
}

/* Inferred: shorter pulses do not add up. */
static void pulse_must_last_100_us(void **state)
{
    (void)state;
    FOR_EACH_VARIANT(part)
    {
        otp_socket s = insert_blank(part);
        pulse(s, CELL, 0x5A, TPW - 10 * NS);
        pulse(s, CELL, 0x5A, TPW - 10 * NS);
        assert_int_equal(verify(s, CELL), 0xFF);
        pulse(s, CELL, 0x5A, 10 * TPW);
        assert_int_equal(verify(s, CELL), 0x5A);
    }
}

/* Inferred */
static void change_in_the_middle_of_a_pulse_spoils_it(void **state)
{
    (void)state;
    static const char *const changes[] = {"P00=0", "P21=0", "P14=0", "VPP=6V"};
    FOR_EACH_VARIANT(part)
    {
        for (size_t i = 0; i < COUNT_OF(changes); i++) {
            otp_socket s = insert_with(boot(part->chip, ""), part, "12.75V");
            at(s.machine, crtmcu_now(s.machine) + 3 * TPW / 4, "%s", changes[i]);
            pulse(s, CELL, 0x5A, 3 * TPW / 2);
            assert_int_equal(peek_word(s.machine, CELL - 1), 0xFFFF);
        }
    }
}

/* Output disable, then verify. Tdv is 150 ns and Tdf 90 ns. */
static void data_pins_are_driven_only_while_oe_is_low(void **state)
{
    (void)state;
    FOR_EACH_VARIANT(part)
    {
        otp_socket s = insert_blank(part);
        program(s, CELL, 0x5A);
        assert_int_equal(driven_data(s), HIGH_Z);
        const edge_log *db0 = log_edges(s.machine, "P20");
        crtmcu_time fall = crtmcu_now(s.machine) + SETTLE;
        at(s.machine, fall, "%s=0", part->oe);
        at(s.machine, fall + US, "%s=1", part->oe);
        run_until(s.machine, fall + SETTLE);
        assert_in_range(next_edge(db0, fall, false) - fall, 0, 150 * NS);
        assert_in_range(next_edge(db0, fall, true) - fall - US, 0, 90 * NS);
    }
}

static void pulse_with_oe_low_burns_nothing(void **state)
{
    (void)state;
    FOR_EACH_VARIANT(part)
    {
        otp_socket s = insert_blank(part);
        set(s, part->oe, 0);
        program(s, CELL, 0x5A);
        assert_int_equal(verify(s, CELL), 0xFF);
    }
}

/* CE low is "program inhibit". The straps head the table of modes. */
static void ce_low_or_a_wrong_strap_stops_both_program_and_verify(void **state)
{
    (void)state;
    FOR_EACH_VARIANT(part)
    {
        const struct {
            const char *pin;
            unsigned right;
        } cases[] = {{"P14", 1}, {"P16", 1}, {part->low_strap, 0}, {"OSCI", 0}};
        otp_socket s = insert_blank(part);
        for (size_t i = 0; i < COUNT_OF(cases); i++) {
            set(s, cases[i].pin, !cases[i].right);
            program(s, CELL, 0x5A);
            assert_int_equal(verify(s, CELL), HIGH_Z);
            set(s, cases[i].pin, cases[i].right);
            assert_int_equal(verify(s, CELL), 0xFF);
        }
    }
}

/* §3, "Program inhibit": /PGM is common to several chips, and a high pulse on CE picks one. */
static void pulse_on_ce_with_pgm_held_low_burns(void **state)
{
    (void)state;
    FOR_EACH_VARIANT(part)
    {
        otp_socket s = insert_blank(part);
        set(s, "CE", 0);
        set(s, part->pgm, 0);
        const crtmcu_time widths[] = {0, TPW - 10 * NS, TPW};
        for (unsigned i = 0; i < COUNT_OF(widths); i++) {
            set_address(s, CELL + i);
            set_data(s, 0x5A);
            crtmcu_time rise = crtmcu_now(s.machine) + 2 * TPW;
            if (widths[i])
                at(s.machine, rise, "CE=1");
            at(s.machine, rise + widths[i], "CE=0");
            run_until(s.machine, rise + TPW + SETTLE);
        }
        set(s, part->pgm, 1);
        set(s, "CE", 1);
        assert_int_equal(verify(s, CELL), 0xFF);
        assert_int_equal(verify(s, CELL + 1), 0xFF);
        assert_int_equal(verify(s, CELL + 2), 0x5A);
    }
}

/* Inferred: what comes after Tpw cannot undo it. */
static void whole_pulse_burns_however_it_ends(void **state)
{
    (void)state;
    static const char *const endings[] = {"A0=0", "DB0=1", "OE=0", "MODE1=1", "VPP=6V", "VDD=0V"};
    FOR_EACH_VARIANT(part)
    {
        for (size_t i = 0; i < COUNT_OF(endings); i++) {
            otp_socket s = insert_with(boot(part->chip, ""), part, "12.75V");
            at(s.machine, crtmcu_now(s.machine) + SETTLE + TPW, "%s", endings[i]);
            pulse(s, CELL, 0x5A, 3 * TPW / 2);
            assert_int_equal(peek_word(s.machine, CELL - 1), 0x5AFF);
        }
    }
}

/* The table of modes leaves /OE open for "Security (Program)", with data going in. */
static void security_byte_burns_with_oe_low_too(void **state)
{
    (void)state;
    FOR_EACH_VARIANT(part)
    {
        otp_socket s = insert_blank(part);
        set_mode(s, SECURITY_MODE);
        set_address(s, 0);
        set(s, part->oe, 0);
        data_with(s, "0.45V");
        at(s.machine, 0, "PGM=0");
        at(s.machine, crtmcu_now(s.machine) + TPW, "PGM=1");
        run_until(s.machine, crtmcu_now(s.machine) + TPW + SETTLE);
        assert_int_equal(verify(s, 0), 0x00);
    }
}

/* §3 gives VIH as 2 V in programming mode, where the I2C and ADC pins otherwise need 3 V. */
static void programming_takes_ttl_levels_on_every_address_pin(void **state)
{
    (void)state;
    FOR_EACH_VARIANT(part)
    {
        otp_socket s = insert_blank(part);
        program(s, 0xFFFF, 0x5A);
        set_address(s, 0);
        set(s, part->oe, 0);
        if (part->second_a14)
            set(s, part->second_a14, 1);
        data_with(s, "z");
        for (size_t i = 0; i < COUNT_OF(address_pins); i++)
            at(s.machine, 0, "%s=2.4V", address_pins[i]);
        assert_int_equal(driven_data(s), 0x5A);

        snapshot saved = save_snapshot(s.machine);
        crtmcu *loaded = crtmcu_load("saved", saved.bytes, saved.size, NULL, NULL);
        free(saved.bytes);
        at(loaded, 0, "A12=1.2V");
        assert_int_equal(crtmcu_level(loaded, "A12"), 1);
        at(loaded, 0, "VPP=5V");
        run_until(loaded, crtmcu_now(loaded) + SETTLE);
        assert_int_equal(crtmcu_level(loaded, "A12"), 0);
        crtmcu_free(loaded);
    }
}

/* Inferred */
static void factory_modes_burn_nothing(void **state)
{
    (void)state;
    FOR_EACH_VARIANT(part)
    {
        otp_socket s = insert_blank(part);
        for (unsigned mode = 2; mode <= 5; mode++) {
            set_mode(s, mode);
            program(s, CELL, 0x00);
            program(s, 0, 0x00);
            set_mode(s, MAIN_MODE);
            assert_int_equal(verify(s, CELL), 0xFF);
        }
    }
}

/* Inferred: what the byte does. */
static void burnt_security_bit_hides_the_rom_and_ends_programming_for_good(void **state)
{
    (void)state;
    FOR_EACH_VARIANT(part)
    {
        otp_socket s = insert_with(boot(part->chip, ""), part, "12.75V");
        program(s, CELL, 0x5A);
        secure(s, 0, 0xEF);
        assert_int_equal(verify(s, CELL), 0x00);
        take_out(s);
        s = insert_with(s.machine, part, "12.75V");
        secure(s, 0, 0xFF);
        program(s, CELL, 0x00);
        assert_int_equal(verify(s, CELL), 0x00);
        assert_int_equal(crtmcu_peek(s.machine, CELL), 0x5A);
        assert_int_equal(crtmcu_peek(s.machine, part->rom_base), 0xFF);
        set_mode(s, SECURITY_MODE);
        assert_int_equal(verify(s, 0), 0xEF);
    }
}

static void only_a_0_at_address_0_in_mode_1_secures_the_part(void **state)
{
    (void)state;
    FOR_EACH_VARIANT(part)
    {
        otp_socket s = insert_blank(part);
        secure(s, 0, 0xFF);
        secure(s, CELL, 0x00);
        program(s, 0, 0x00);
        assert_int_equal(verify(s, CELL), 0xFF);
    }
}

static void burnt_program_runs_whether_secured_or_not(void **state)
{
    (void)state;
    /* LDA #$A5, STA PT0, and a JMP to itself */
    static const uint8_t code[] = {0xA9, 0xA5, 0x85, 0x00, 0x4C, 0x04, 0xB0};
    FOR_EACH_VARIANT(part)
    {
        for (int secured = 0; secured < 2; secured++) {
            otp_socket s = insert_blank(part);
            for (unsigned i = 0; i < sizeof code; i++)
                program(s, 0xB000 + i, code[i]);
            program(s, 0xFFFC, 0x00);
            program(s, 0xFFFD, 0xB0);
            if (secured)
                secure(s, 0, 0x00);
            take_out(s);
            run_to(s.machine, "$B004", crtmcu_now(s.machine) + 20 * MS);
            assert_int_equal(crtmcu_peek(s.machine, 0x00), 0xA5);
        }
    }
}

static void vpp_stops_the_cpu_and_the_outputs_of_otp_parts_only(void **state)
{
    (void)state;
    static const struct {
        const char *chip;
        bool is_otp;
    } cases[] = {{"nt68p61a", true}, {"nt68p61au", true}, {"nt6862", true}, {"nt6861-24k", false}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        crtmcu *machine = boot(cases[i].chip, "lda #0\n sta PT0\n loop: inc $80\n jmp loop");
        const edge_log *pwm = log_edges(machine, "DAC1");
        at(machine, 20 * US, "VPP=12.75V");
        run_until(machine, 30 * US);
        unsigned count = crtmcu_peek(machine, 0x80);
        run_until(machine, 130 * US);
        assert_int_equal(crtmcu_peek(machine, 0x80) == count, cases[i].is_otp);
        assert_int_equal(count_edges(pwm, 30 * US, 130 * US, false) == 0, cases[i].is_otp);
        assert_int_equal(crtmcu_level(machine, "P00"), cases[i].is_otp);
    }
}

static void nt6861_can_be_neither_programmed_nor_verified(void **state)
{
    (void)state;
    otp_socket s = insert_with(boot("nt6861-24k", ""), &parts[0], "12.75V");
    program(s, CELL, 0x5A);
    assert_int_equal(crtmcu_peek(s.machine, CELL), 0xFF);
    assert_int_equal(verify(s, CELL), HIGH_Z);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_data_pin_burns_its_own_bit_and_only_from_1_to_0),
        cmocka_unit_test(each_address_pin_selects_its_own_byte_and_no_other_changes),
        cmocka_unit_test(nt68p61a_takes_a14_as_high_only_if_both_its_pins_are),
        cmocka_unit_test(programming_needs_10_5_v_on_vpp),
        cmocka_unit_test(pulse_must_last_100_us),
        cmocka_unit_test(change_in_the_middle_of_a_pulse_spoils_it),
        cmocka_unit_test(data_pins_are_driven_only_while_oe_is_low),
        cmocka_unit_test(pulse_with_oe_low_burns_nothing),
        cmocka_unit_test(ce_low_or_a_wrong_strap_stops_both_program_and_verify),
        cmocka_unit_test(pulse_on_ce_with_pgm_held_low_burns),
        cmocka_unit_test(whole_pulse_burns_however_it_ends),
        cmocka_unit_test(security_byte_burns_with_oe_low_too),
        cmocka_unit_test(programming_takes_ttl_levels_on_every_address_pin),
        cmocka_unit_test(factory_modes_burn_nothing),
        cmocka_unit_test(burnt_security_bit_hides_the_rom_and_ends_programming_for_good),
        cmocka_unit_test(only_a_0_at_address_0_in_mode_1_secures_the_part),
        cmocka_unit_test(burnt_program_runs_whether_secured_or_not),
        cmocka_unit_test(vpp_stops_the_cpu_and_the_outputs_of_otp_parts_only),
        cmocka_unit_test(nt6861_can_be_neither_programmed_nor_verified),
    };
    return run_both_ways(tests);
}
