/* What a firmware waits for, and the I2C traffic that it makes on pins of its own choice. */
#include "support/rig.h"

#include <crtmcu/activity.h>

/* `delay` takes about 330,000 cycles, which is longer than the first look at a loop. */
#define START "ldx #$FF\n txs\n"
#define ROUTINES                                                                                   \
    "\ndelay: ldy #0\n ldx #0\n"                                                                   \
    ": dex\n bne :-\n lda #$55\n sta CLRWDT\n dey\n bne :-\n rts\n"                                \
    "kick: lda #$55\n sta CLRWDT\n rts\n"

/* A master with SCL on P12 and SDA on P13. `byte` sends A, and gives what was on the bus. */
#define MASTER                                                                                     \
    "\nstart: lda #$FF\n sta PT1\n lda #$F7\n sta PT1\n lda #$F3\n sta PT1\n rts\n"                \
    "stop: lda #$F3\n sta PT1\n lda #$F7\n sta PT1\n lda #$FF\n sta PT1\n rts\n"                   \
    "clock: lda #$F3\n bcc :+\n lda #$FB\n: sta PT1\n ora #$04\n sta PT1\n tay\n"                  \
    "lda PT1\n and #$08\n cmp #$08\n tya\n and #$FB\n sta PT1\n rts\n"                             \
    "byte: sta $90\n ldx #8\n asl $90\n: jsr clock\n rol $90\n dex\n bne :-\n"                     \
    "sec\n jsr clock\n lda $90\n rts\n"

static uint16_t address_of(crtmcu *machine, const char *label)
{
    uint16_t address = 0;
    assert_true(crtmcu_parse_address(machine, label, &address, NULL));
    return address;
}

/* The message is the one that `format` gives with the address of the label `here`. */
static void assert_waits(crtmcu *machine, const char *kind, const char *format)
{
    run_until(machine, 20 * MS);
    snapshot before = save_snapshot(machine);
    crtmcu_wait *wait = crtmcu_find_wait(machine);
    assert_non_null(wait);
    assert_string_equal(wait->message, format_text(format, address_of(machine, "here")));
    assert_string_equal(wait->kind, kind);
    crtmcu_wait_free(wait);
    snapshot after = save_snapshot(machine);
    assert_int_equal(after.size, before.size);
    assert_memory_equal(after.bytes, before.bytes, before.size);
    free(before.bytes);
    free(after.bytes);
}

static void assert_does_not_wait(crtmcu *machine)
{
    run_until(machine, 20 * MS);
    crtmcu_wait *wait = crtmcu_find_wait(machine);
    if (wait)
        fail_msg("it %s", wait->message);
}

static void a_polled_pin_is_named_with_the_level_that_is_awaited(void **state)
{
    (void)state;
    crtmcu *machine =
        boot("nt6862", START ": jsr kick\nhere: lda PT1\n and #$40\n bne :-" ROUTINES);
    assert_waits(machine, "pin", "polls PT1 at $%04X until P16 is low");
    crtmcu_wait *wait = crtmcu_find_wait(machine);
    assert_string_equal(wait->pin, "P16");
    assert_false(wait->level);
    crtmcu_wait_free(wait);
}

static void a_pin_is_found_through_a_variable_and_between_long_delays(void **state)
{
    (void)state;
    crtmcu *machine = boot("nt6862", START "here: lda PT1\n sta $90\n jsr delay\n"
                                           "lda $90\n lsr\n lsr\n bcs here" ROUTINES);
    assert_waits(machine, "pin", "polls PT1 at $%04X until P11 is low");
}

static void a_flag_that_never_comes_is_a_wait(void **state)
{
    (void)state;
    crtmcu *machine =
        boot("nt6862", START ": jsr kick\nhere: lda IRQ2\n and #$08\n beq :-" ROUTINES);
    assert_waits(machine, "register", "polls IRQ2 at $%04X until INTADC is set");
}

/* The timer wraps every 10 ms, long after the loop's first runs. */
static void a_poll_that_ends_again_and_again_is_no_wait(void **state)
{
    (void)state;
    assert_does_not_wait(boot("nt6862", START "again: lda #$02\n sta BTCON\n lsr\n sta IRQ2\n"
                                              "lda #256 - 10\n sta BT\n"
                                              ": lda IRQ2\n and #$01\n beq :-\n"
                                              "jsr kick\n jmp again" ROUTINES));
}

static void code_that_only_computes_does_not_wait(void **state)
{
    (void)state;
    assert_does_not_wait(boot("nt6862", START "lda #1\n sta $90\n"
                                              "again: ldy #50\n: lda $90\n asl\n adc #7\n"
                                              "sta $90\n dey\n bne :-\n"
                                              "jsr kick\n jmp again" ROUTINES));
}

static void a_variable_that_no_interrupt_changes_is_a_wait(void **state)
{
    (void)state;
    crtmcu *machine =
        boot("nt6862", START "lda #0\n sta $90\n: jsr kick\nhere: lda $90\n beq :-" ROUTINES);
    assert_waits(machine, "interrupt",
                 "polls $0090 at $%04X until an interrupt changes it; IRQ is masked");
}

static void a_loop_without_a_test_waits_for_nothing(void **state)
{
    (void)state;
    crtmcu *machine = boot("nt6862", START "lda #$55\nhere: sta CLRWDT\n jmp here");
    assert_waits(machine, "nothing", "loops at $%04X for ever, and tests nothing");
}

static void a_branch_to_itself_waits_for_nothing(void **state)
{
    (void)state;
    assert_waits(boot("nt6862", START "sec\nhere: bcs here"), "nothing",
                 "loops at $%04X for ever, and tests nothing");
}

/* The handler counts milliseconds, and `tick` waits for the next twenty. */
#define TICKS                                                                                      \
    START "lda #$FF\n sta BT\n lda #$02\n sta BTCON\n lda #$01\n sta IEIRQ2\n cli\n jmp again\n"   \
          "irq: pha\n lda #$FF\n sta BT\n sta IRQ2\n inc $90\n pla\n rti\n"                        \
          "tick: lda #0\n sta $90\n: lda $90\n cmp #20\n bcc :-\n jmp kick\n"

static void a_pin_that_is_polled_between_ticks_is_named(void **state)
{
    (void)state;
    crtmcu *machine =
        boot("nt6862", TICKS "again: jsr tick\nhere: lda PT1\n and #$08\n bne again" ROUTINES);
    assert_waits(machine, "pin", "polls PT1 at $%04X until P13 is low");
}

static void the_pins_that_a_large_idle_loop_tests_are_listed(void **state)
{
    (void)state;
    crtmcu *machine = boot("nt6862", TICKS "again: jsr tick\n .res 70, $EA\n"
                                           "here: lda PT1\n and #$08\n bne again" ROUTINES);
    run_until(machine, 20 * MS);
    crtmcu_wait *wait = crtmcu_find_wait(machine);
    assert_string_equal(wait->kind, "interrupt");
    assert_non_null(strstr(wait->message, format_text("; it keeps finding P13 high at $%04X",
                                                      address_of(machine, "here"))));
    crtmcu_wait_free(wait);
}

static void an_address_that_nobody_answers_is_a_wait_and_is_listed(void **state)
{
    (void)state;
    crtmcu *machine = boot("nt6862", START "here: jsr delay\n jsr start\n lda #$A0\n jsr byte\n"
                                           "jsr stop\n bcs here" MASTER ROUTINES);
    crtmcu_traffic *traffic = crtmcu_traffic_new(machine, NULL);
    assert_waits(machine, "i2c-answer",
                 "keeps calling I2C address 0x50 on SCL P12 and SDA P13, and nobody answers");
    run_until(machine, 300 * MS);
    const crtmcu_i2c_target *target = crtmcu_traffic_target_at(traffic, 0);
    assert_int_equal(target->address, 0x50);
    assert_int_equal(target->unanswered, 3);
    assert_int_equal(target->reads + target->writes, 0);
    assert_null(crtmcu_traffic_target_at(traffic, 1));
    crtmcu_traffic_free(traffic);
}

static void a_status_that_never_changes_is_named_with_the_bits_that_are_tested(void **state)
{
    (void)state;
    crtmcu *machine = boot("nt6862", START "again: jsr kick\n jsr start\n lda #$8D\n jsr byte\n"
                                           "lda #$FF\n jsr byte\n jsr stop\n"
                                           "lda $90\n and #$30\n"
                                           "here: beq again" MASTER ROUTINES);
    assert_true(
        crtmcu_add_part(machine, "status", "registers,scl=P12,sda=P13,address=0x46,size=1", NULL));
    assert_waits(machine, "i2c-status",
                 "keeps reading $00 from I2C address 0x46 on SCL P12 and SDA P13, and tests its "
                 "bits $30 at $%04X");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_polled_pin_is_named_with_the_level_that_is_awaited),
        cmocka_unit_test(a_pin_is_found_through_a_variable_and_between_long_delays),
        cmocka_unit_test(a_flag_that_never_comes_is_a_wait),
        cmocka_unit_test(a_poll_that_ends_again_and_again_is_no_wait),
        cmocka_unit_test(code_that_only_computes_does_not_wait),
        cmocka_unit_test(a_variable_that_no_interrupt_changes_is_a_wait),
        cmocka_unit_test(a_loop_without_a_test_waits_for_nothing),
        cmocka_unit_test(a_branch_to_itself_waits_for_nothing),
        cmocka_unit_test(a_pin_that_is_polled_between_ticks_is_named),
        cmocka_unit_test(the_pins_that_a_large_idle_loop_tests_are_listed),
        cmocka_unit_test(an_address_that_nobody_answers_is_a_wait_and_is_listed),
        cmocka_unit_test(a_status_that_never_changes_is_named_with_the_bits_that_are_tested),
    };
    return run_both_ways(tests);
}
