/* Each choice of the DDC channels' readings, by a program that passes under it alone. */
#include "support/i2c_nt6862.h"
#include "support/readings.h"

/* A byte takes 90 µs at 100 kHz. A step of `wait` takes 1.25 µs. */
static const char prelude[] = "INTS = $20\nINTA = $10\nINTTX = $08\nINTRX = $04\n"
                              "INTNAK = $02\nINTSTOP = $01\n"
                              "WRITE = $22\nREAD = $62\nEND = $A2\n"
                              ".macro put register, value\n lda #value\n sta register\n.endmacro\n"
                              ".macro take flags, flag\n"
                              ": lda flags\n and #flag\n beq :-\n sta flags\n"
                              ".endmacro\n"
                              ".macro wait steps\n ldx #steps\n: dex\n bne :-\n.endmacro\n"
                              ".macro expect register, mask, value\n"
                              " lda register\n and #mask\n cmp #value\n bne halt\n"
                              ".endmacro\n";

/* `steps` may use `EXPECTED`. */
static const char *program(const char *steps, unsigned expected)
{
    return format_text("%sEXPECTED = %u\n%s\npass: nop", prelude, expected, steps);
}

/* Channel 1 is to be the master, and channel 0 its slave at $A0. */
static const char *master_program(const char *steps, unsigned expected)
{
    return program(format_text(" put CH1CON, 0\n put CH0CON, 0\n%s", steps), expected);
}

static void host_reads_twice(crtmcu *machine)
{
    at(machine, 100 * US, "i2c=r1@0x50");
    at(machine, MS, "i2c=r1@0x50");
}

static void host_writes(crtmcu *machine)
{
    at(machine, 100 * US, "i2c=w2@0x50 0x11 0x22");
}

static void host_calls_another_device(crtmcu *machine)
{
    at(machine, 100 * US, "i2c=w0@0x22");
}

static void con_high_bits_read_as_ones_or_as_written(void **state)
{
    (void)state;
    const char *steps = " put CH1CON, $40\n expect CH1CON, $C0, EXPECTED";
    check_choice("nt6862", "con-high-bits", "ones", .program = program(steps, 0xC0));
    check_choice("nt6862", "con-high-bits", "written", .program = program(steps, 0x40));
}

/* Only a channel that was in DDC1 raises INTS. */
static void enabling_with_md_0_begins_in_ddc2b_or_in_ddc1(void **state)
{
    (void)state;
    const char *steps = " put CH0CON, 0\n take IRQ0, INTA\n expect IRQ0, INTS, EXPECTED";
    check_choice("nt6862", "enable-with-md-0", "ddc2b", program(steps, 0), .prepare = host_writes);
    check_choice("nt6862", "enable-with-md-0", "ddc1", program(steps, INTS),
                 .prepare = host_writes);
}

static bool reads_gave(crtmcu *machine, const char *first, const char *second)
{
    return strcmp(hex_read(machine, 0), first) == 0 && strcmp(hex_read(machine, 1), second) == 0;
}

static bool only_the_leftover_was_dropped(crtmcu *machine)
{
    return reads_gave(machine, "11", "33");
}

static bool nothing_was_dropped(crtmcu *machine)
{
    return reads_gave(machine, "11", "22");
}

static bool both_reads_waited_for_a_byte(crtmcu *machine)
{
    return reads_gave(machine, "22", "33");
}

static void a_byte_in_txdat_is_dropped_after_a_read_or_never_or_before_one(void **state)
{
    (void)state;
    const char *text = program(" put CH0CON, 0\n put CH0TXDAT, $11\n"
                               " take IRQ0, INTA\n put CH0TXDAT, $22\n"
                               " take IRQ0, INTA\n put CH0TXDAT, $33",
                               0);
    check_choice("nt6862", "txdat-leftover", "dropped", text, .prepare = host_reads_twice,
                 .passed = only_the_leftover_was_dropped);
    check_choice("nt6862", "txdat-leftover", "kept", text, .prepare = host_reads_twice,
                 .passed = nothing_was_dropped);
    check_choice("nt6862", "txdat-leftover", "dropped-at-read", text, .prepare = host_reads_twice,
                 .passed = both_reads_waited_for_a_byte);
}

/* §15.2: the master waits for the address, although DDC1 has left $6E in TXDAT. */
static void a_master_started_from_ddc1_does_not_send_the_leftover_byte(void **state)
{
    (void)state;
    check_choice("nt6862", "txdat-leftover", "dropped",
                 master_program(" put CH1TXDAT, $6E\n put CH1CON, $40\n put CH1CLK, WRITE\n"
                                " wait 200\n expect IRQ1, INTNAK, 0\n"
                                " put CH1TXDAT, $A0\n take IRQ0, INTA",
                                0),
                 .prepare = join_channels);
}

static void the_byte_that_ddc1_left_is_not_sent_to_a_ddc2b_host(void **state)
{
    (void)state;
    crtmcu *machine = boot("nt6862", program(" put CH0TXDAT, $11\n put CH0CON, $40\n"
                                             " take IRQ0, INTA\n put CH0TXDAT, $22",
                                             0));
    run_until(machine, 100 * US);
    assert_string_equal(bytes_read(host_i2c(machine, "r1@0x50")), "22");
}

static void firmware_that_writes_txdat_only_on_demand_meets_no_leftover(void **state)
{
    (void)state;
    crtmcu *machine = boot("nt6862", program(" put CH0CON, 0\n take IRQ0, INTA\n put CH0TXDAT, 1\n"
                                             " take IRQ0, INTA\n put CH0TXDAT, 2",
                                             0));
    host_reads_twice(machine);
    run_until(machine, 2 * MS);
    assert_true(reads_gave(machine, "01", "02"));
    assert_int_equal(reading_named(machine, "txdat-leftover")->count, 0);
}

static void the_masters_nak_raises_inttx_or_not(void **state)
{
    (void)state;
    const char *steps = " put CH0CON, 0\n take IRQ0, INTA\n put CH0TXDAT, $11\n put IRQ0, INTTX\n"
                        " take IRQ0, INTNAK\n expect IRQ0, INTTX, EXPECTED";
    check_choice("nt6862", "inttx-after-nak", "no", program(steps, 0), .prepare = host_reads_twice);
    check_choice("nt6862", "inttx-after-nak", "yes", program(steps, INTTX),
                 .prepare = host_reads_twice);
}

/* EXPECTED is the flag before RXDAT is read, and its opposite is the flag afterwards. */
static void a_byte_behind_a_full_rxdat_raises_intrx_after_the_read_or_at_once(void **state)
{
    (void)state;
    const char *steps = " put CH0CON, 0\n take IRQ0, INTA\n lda CH0RXDAT\n take IRQ0, INTRX\n"
                        " wait 200\n expect IRQ0, INTRX, EXPECTED\n put IRQ0, INTRX\n"
                        " expect CH0RXDAT, $FF, $11\n expect IRQ0, INTRX, EXPECTED ^ INTRX\n"
                        " expect CH0RXDAT, $FF, $22";
    check_choice("nt6862", "intrx-when-full", "after-read", program(steps, 0),
                 .prepare = host_writes);
    check_choice("nt6862", "intrx-when-full", "ninth-clock", program(steps, INTRX),
                 .prepare = host_writes);
}

static void an_unread_address_holds_the_bus_or_is_overwritten(void **state)
{
    (void)state;
    const char *steps = " put CH0CON, 0\n take IRQ0, INTA\n wait 100\n"
                        " expect CH0RXDAT, $FF, EXPECTED";
    check_choice("nt6862", "unread-address", "holds", program(steps, 0xA0), .prepare = host_writes);
    check_choice("nt6862", "unread-address", "overwritten", program(steps, 0x11),
                 .prepare = host_writes);
}

static void an_address_is_acknowledged_or_refused_while_txack_is_1(void **state)
{
    (void)state;
    const char *steps = " put CH0CON, $02\n wait 250\n expect IRQ0, INTA, EXPECTED";
    check_choice("nt6862", "address-with-txack", "acknowledged", program(steps, INTA),
                 .prepare = host_writes);
    check_choice("nt6862", "address-with-txack", "refused", program(steps, 0),
                 .prepare = host_writes);
}

static void another_devices_stop_is_flagged_or_ignored(void **state)
{
    (void)state;
    const char *steps = " put CH0CON, 0\n wait 250\n expect IRQ0, INTSTOP, EXPECTED\n"
                        " expect CH0CON, $08, EXPECTED * $08";
    check_choice("nt6862", "foreign-stop", "flagged", program(steps, INTSTOP),
                 .prepare = host_calls_another_device);
    check_choice("nt6862", "foreign-stop", "ignored", program(steps, 0),
                 .prepare = host_calls_another_device);
}

static void the_masters_address_raises_inttx_at_its_load_or_after_its_acknowledge(void **state)
{
    (void)state;
    const char *steps = " put CH1CLK, WRITE\n put CH1TXDAT, $A0\n take IRQ1, INTTX\n"
                        " expect IRQ0, INTA, EXPECTED";
    check_choice("nt6862", "master-address-inttx", "at-load", master_program(steps, 0),
                 .prepare = join_channels);
    check_choice("nt6862", "master-address-inttx", "after-ack", master_program(steps, INTA),
                 .prepare = join_channels);
}

/* /TXACK is set within the first of two bytes that the slave has ready. */
static void txack_refuses_the_byte_under_way_or_the_next(void **state)
{
    (void)state;
    const char *steps = " put CH1CLK, READ\n put CH1TXDAT, $A1\n take IRQ0, INTA\n"
                        " put CH0TXDAT, 1\n put CH0TXDAT, 2\n wait 20\n put CH1CON, $02\n"
                        " take IRQ0, INTNAK\n wait 10\n lda CH1RXDAT\n"
                        " expect CH1RXDAT, $FF, EXPECTED";
    check_choice("nt6862", "master-txack", "this-byte", master_program(steps, 1),
                 .prepare = join_channels);
    check_choice("nt6862", "master-txack", "next-byte", master_program(steps, 2),
                 .prepare = join_channels);
}

static void setting_mode_drops_or_sends_the_byte_in_txdat(void **state)
{
    (void)state;
    const char *steps = " put CH1CLK, WRITE\n put CH1TXDAT, $A0\n take IRQ0, INTA\n lda CH0RXDAT\n"
                        " put CH1TXDAT, 1\n put CH1TXDAT, 2\n put CH1CLK, END\n"
                        " take IRQ0, INTRX\n lda CH0RXDAT\n take IRQ0, INTSTOP\n"
                        " expect CH0RXDAT, $FF, EXPECTED";
    check_choice("nt6862", "stop-with-txdat", "at-once", master_program(steps, 1),
                 .prepare = join_channels);
    check_choice("nt6862", "stop-with-txdat", "after-byte", master_program(steps, 2),
                 .prepare = join_channels);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(con_high_bits_read_as_ones_or_as_written),
        cmocka_unit_test(enabling_with_md_0_begins_in_ddc2b_or_in_ddc1),
        cmocka_unit_test(a_byte_in_txdat_is_dropped_after_a_read_or_never_or_before_one),
        cmocka_unit_test(a_master_started_from_ddc1_does_not_send_the_leftover_byte),
        cmocka_unit_test(the_byte_that_ddc1_left_is_not_sent_to_a_ddc2b_host),
        cmocka_unit_test(firmware_that_writes_txdat_only_on_demand_meets_no_leftover),
        cmocka_unit_test(the_masters_nak_raises_inttx_or_not),
        cmocka_unit_test(a_byte_behind_a_full_rxdat_raises_intrx_after_the_read_or_at_once),
        cmocka_unit_test(an_unread_address_holds_the_bus_or_is_overwritten),
        cmocka_unit_test(an_address_is_acknowledged_or_refused_while_txack_is_1),
        cmocka_unit_test(another_devices_stop_is_flagged_or_ignored),
        cmocka_unit_test(the_masters_address_raises_inttx_at_its_load_or_after_its_acknowledge),
        cmocka_unit_test(txack_refuses_the_byte_under_way_or_the_next),
        cmocka_unit_test(setting_mode_drops_or_sends_the_byte_in_txdat),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
