/* Each choice of the ADC's and the NMI's readings, by a program that passes under it alone. */
#include "support/readings.h"

#include "nt6862/datasheet.h"

/* It converts channel 0, waits for INTADC, and passes if AD0's bits 7 and 6 are `bits`. */
static const char *expect_ad0_high_bits(unsigned bits)
{
    return format_text(" lda #$7E\n sta ENADC\n"
                       "wait: lda IRQ2\n and #$08\n beq wait\n"
                       " lda AD0\n and #$C0\n cmp #%u\n bne halt\n"
                       "pass: nop",
                       bits);
}

static void ad0_high_bits_stay_1_or_become_0_with_a_conversion(void **state)
{
    (void)state;
    check_choice("nt6862", "ad0-high-bits", "ones", .program = expect_ad0_high_bits(0xC0));
    check_choice("nt6862", "ad0-high-bits", "zeros", .program = expect_ad0_high_bits(0x00));
}

static void ad0_is_c0_and_in_no_doubt_until_channel_0_is_converted(void **state)
{
    (void)state;
    crtmcu *machine = boot("nt6862", " lda #$7D\n sta ENADC\npoll: lda AD0\n jmp poll");
    choose(machine, "ad0-high-bits", "zeros");
    run_until(machine, 2 * MS);
    assert_int_equal(crtmcu_get(machine, CRTMCU_A), 0xC0);
    assert_int_equal(reading_named(machine, "ad0-high-bits")->count, 0);
}

/* P16 is INTE0, so the program makes the edge itself. The handler clears the flag on call `last`.
 */
static const char *expect_nmis(int last, int count)
{
    return format_text(" ldx #$FF\n txs\n ldy #0\n lda #$02\n sta IENMI\n"
                       " lda #$00\n sta PT1\n lda #$7F\n sta PT1\n"
                       "wait: dex\n bne wait\n cpy #%d\n bne halt\n"
                       "pass: jmp halt\n"
                       "nmi: iny\n cpy #%d\n bne :+\n lda #$02\n sta NMIPOLL\n: rti",
                       count, last);
}

static void an_nmi_flag_that_is_left_set_is_ignored_or_interrupts_again(void **state)
{
    (void)state;
    check_choice("nt6862", "nmi-at-rti", "ignored", .program = expect_nmis(3, 1));
    check_choice("nt6862", "nmi-at-rti", "repeats", .program = expect_nmis(3, 3));
}

static void an_nmi_handler_that_clears_its_flag_meets_no_doubt(void **state)
{
    (void)state;
    crtmcu *machine = boot("nt6862", expect_nmis(1, 1));
    choose(machine, "nmi-at-rti", "repeats");
    run_to(machine, "pass", MS);
    assert_int_equal(reading_named(machine, "nmi-at-rti")->count, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ad0_high_bits_stay_1_or_become_0_with_a_conversion),
        cmocka_unit_test(ad0_is_c0_and_in_no_doubt_until_channel_0_is_converted),
        cmocka_unit_test(an_nmi_flag_that_is_left_set_is_ignored_or_interrupts_again),
        cmocka_unit_test(an_nmi_handler_that_clears_its_flag_meets_no_doubt),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
