/* Each choice of the chip's named readings, by a program that passes under it alone. */
#include "support/readings.h"

#include "support/wt6016.h"

#define CHIP "wt6016"

/* It sets the stack. `delay` takes X times 10 µs. */
static const char *program(const char *body)
{
    return format_text(" ldx #$9F\n txs\n jmp main\n"
                       "delay: ldy #7\n: dey\n bne :-\n dex\n bne delay\n rts\n"
                       "main:\n%s",
                       body);
}

/* The program passes if it leaves `value` in A. */
static const char *expecting(const char *body, unsigned value)
{
    return program(format_text("%s\n cmp #%u\n bne halt\npass: nop", body, value));
}

static int64_t notes_after(crtmcu *machine, crtmcu_time time, const char *id)
{
    run_until(machine, time);
    return (int64_t)reading_named(machine, id)->count;
}

/* DDC1's buffer is empty from reset, so IEN_D raises INT0. The handler counts in $80. */
static const char *count_int0(const char *mask, const char *handler)
{
    return format_text(" jmp begin\nnmi: inc $80\n%s\n rti\n"
                       "begin: lda #0\n sta $80\n %s\n lda #$10\n sta INTCON\n"
                       " ldx #5\n jsr delay\n lda $80",
                       handler, mask);
}

static void i_masks_int0_or_does_not(void **state)
{
    (void)state;
    const char *entries = count_int0("sei", " sta DDCDATA");
    check_choice(CHIP, "int0-mask", "by-i", .program = expecting(entries, 0));
    check_choice(CHIP, "int0-mask", "none", .program = expecting(entries, 1));
}

/* The handler ends INT0 only when it is entered for the third time. */
static void int0_that_lasts_past_rti_interrupts_again_or_does_not(void **state)
{
    (void)state;
    const char *entries = count_int0("cli", " lda $80\n cmp #3\n bne :+\n sta DDCDATA\n:");
    check_choice(CHIP, "int0-mask", "by-i", .program = expecting(entries, 3));
    check_choice(CHIP, "int0-mask", "none", .program = expecting(entries, 1));
}

static void int0_that_comes_with_i_clear_and_is_served_is_not_noted(void **state)
{
    (void)state;
    for (int i = 0; i < 2; i++) {
        crtmcu *machine = boot(CHIP, expecting(count_int0("cli", " sta DDCDATA"), 1));
        choose(machine, "int0-mask", i ? "none" : "by-i");
        run_to(machine, "pass", MS);
        assert_int_equal(notes_after(machine, MS, "int0-mask"), 0);
    }
}

/* Frames of 20 lines of 32 µs and a Vsync. That stops at 8 ms, and the lines double at 10 ms. */
static void stop_vsync_and_halve_hsync(crtmcu *machine)
{
    crtmcu_time time = 10 * US;
    for (int line = 0; time < 30 * MS; line++) {
        bool is_vsync = time < 8 * MS && line % 22 == 20;
        at(machine, time, "HSYNC=0");
        at(machine, time + (is_vsync ? 40 * US : 2 * US), "HSYNC=1");
        line += is_vsync;
        time += is_vsync || time > 10 * MS ? 64 * US : 32 * US;
    }
    at(machine, 0, "HSYNC=1");
}

/* It counts H from about 12 ms on, and leaves the count, rounded to a multiple of 8, over 4. */
static void insertion_goes_on_or_ends_when_vsync_has_stopped(void **state)
{
    (void)state;
    const char *count = " lda #$04\n sta SYNC2\n"
                        " lda #12\n sta TIMER\n"
                        "wait: lda INTCON\n and #$06\n cmp #$06\n bne wait\n lda SYNC1\n"
                        "gate: lda INTCON\n and #$02\n beq gate\n"
                        " lda SYNC1\n clc\n adc #1\n and #$FE";
    check_choice(CHIP, "endless-insertion", "goes-on", .program = expecting(count, 256 / 4),
                 stop_vsync_and_halve_hsync, 30 * MS);
    check_choice(CHIP, "endless-insertion", "ends", .program = expecting(count, 128 / 4),
                 stop_vsync_and_halve_hsync, 30 * MS);
}

static void steady_composite_sync_leaves_insertion_in_no_doubt(void **state)
{
    (void)state;
    static const char *const modes[] = {"640x480@60,composite", "640x480@60,composite-xor",
                                        "1024x768@43,composite", "1024x768@43,composite-xor"};
    for (size_t i = 0; i < COUNT_OF(modes); i++) {
        crtmcu *machine = boot_wt6016("lda #$04\n sta SYNC2");
        at(machine, 0, "video=%s", modes[i]);
        assert_int_equal(notes_after(machine, 120 * MS, "endless-insertion"), 0);
    }
}

static void read_of_16_before_frdy_does_nothing_or_switches_the_measurement(void **state)
{
    (void)state;
    const char *hv = " lda SYNC1\n lda SYNC2\n and #$80";
    check_choice(CHIP, "early-read", "no-effect", .program = expecting(hv, 0));
    check_choice(CHIP, "early-read", "switches", .program = expecting(hv, HV));
}

static void send_two_vsyncs(crtmcu *machine)
{
    send_pulses(machine, "VSYNC", (pulse_train){MS, 10 * US, 5 * MS, 2, false});
}

static void polling_16_never_gives_a_count_if_each_read_switches(void **state)
{
    (void)state;
    check_choice(CHIP, "early-read", "no-effect",
                 .program = "poll: lda SYNC1\n beq poll\npass: nop", send_two_vsyncs);
}

static void read_of_16_after_frdy_is_not_noted(void **state)
{
    (void)state;
    crtmcu *machine = boot_wt6016("wait: lda INTCON\n and #$02\n beq wait\n lda SYNC1");
    run_to(machine, "halt", 70 * MS);
    assert_int_equal(notes_after(machine, 70 * MS, "early-read"), 0);
}

/* SCL ends DDC1, and is low again after 100 of 200 Vsyncs. */
static void break_the_count(crtmcu *machine)
{
    send_pulses(machine, "VSYNC", (pulse_train){100 * US, 2 * US, 10 * US, 200, false});
    for (crtmcu_time low = 54 * US; low < 2 * MS; low += 1040 * US) {
        at(machine, low, "SCL=0");
        at(machine, low + 3 * US, "SCL=z");
    }
}

static void low_on_scl_keeps_or_restarts_the_count_of_128_vsyncs(void **state)
{
    (void)state;
    const char *mode = " ldx #250\n jsr delay\n lda DDCCON\n and #$80";
    check_choice(CHIP, "fall-back-count", "kept", .program = expecting(mode, 0), break_the_count);
    check_choice(CHIP, "fall-back-count", "restarts", .program = expecting(mode, DDC2B),
                 break_the_count);
}

static void restarted_count_returns_to_ddc1_at_its_own_128th_vsync(void **state)
{
    (void)state;
    crtmcu *machine = boot_wt6016("");
    choose(machine, "fall-back-count", "restarts");
    break_the_count(machine);
    run_until(machine, 3 * MS);
    wt6016_clock_vsync(machine, 27);
    assert_int_equal(crtmcu_peek(machine, DDCCON) & DDC2B, DDC2B);
    wt6016_clock_vsync(machine, 1);
    assert_int_equal(crtmcu_peek(machine, DDCCON) & DDC2B, 0);
}

static void read_from_a0(crtmcu *machine)
{
    at(machine, 20 * US, "i2c=r1@0x50");
}

static bool host_read_5a(crtmcu *machine)
{
    return strcmp(hex_read(machine, 0), "5A") == 0;
}

#define AWAIT_ADDRESS " lda #$A1\n sta DDCCON\n lda #$5A\n sta DDCDATA\n ldx #20\n jsr delay\n"

static void address_leaves_the_buffer_alone_or_lands_in_it(void **state)
{
    (void)state;
    check_choice(CHIP, "ddc-address-byte", "dropped",
                 .program = program(AWAIT_ADDRESS
                                    " lda #$A1\n sta DDCCON\n ldx #20\n jsr delay\n sta DDCCON"),
                 read_from_a0, MS, host_read_5a);
    check_choice(CHIP, "ddc-address-byte", "stored",
                 .program = expecting(AWAIT_ADDRESS " lda DDCDATA", 0xA1), read_from_a0);
}

/* The connector's lines have pull-ups. */
static void wire_to_connector(crtmcu *machine)
{
    wire(machine, "SCL2", "SCL1");
    wire(machine, "SDA2", "SDA1");
}

/* Nobody has this address, and the master goes on regardless. */
#define SET_MSS " lda #$44\n sta I2CDATA\n lda #$90\n sta I2CCON\n"
#define WRITE_1E_AND_CLEAR_MSS " lda #$10\n ldx #0\n stx I2CADDR\n sta I2CCON\n"
#define WHETHER_A_BYTE_WENT " ldx #30\n jsr delay\n lda INTCON\n and #$01\n"

static void setting_mss_sends_a_start_or_the_byte_too(void **state)
{
    (void)state;
    const char *went = SET_MSS WHETHER_A_BYTE_WENT;
    check_choice(CHIP, "mss-set", "start", .program = expecting(went, 0), wire_to_connector);
    check_choice(CHIP, "mss-set", "start-and-byte", .program = expecting(went, 1),
                 wire_to_connector);
}

/* Bit 0 is for a byte behind the START, and bit 1 for one that the master was waiting for. */
static void clearing_mss_right_behind_1e_drops_the_byte_or_sends_it(void **state)
{
    (void)state;
    const char *went = SET_MSS WRITE_1E_AND_CLEAR_MSS WHETHER_A_BYTE_WENT
        " sta $80\n" SET_MSS " ldx #5\n jsr delay\n" WRITE_1E_AND_CLEAR_MSS WHETHER_A_BYTE_WENT
        " asl\n ora $80\n sta $80\n"
        " lda I2CCON\n and #$A0\n ora $80"; /* MS and BB show a missing STOP. */
    check_choice(CHIP, "mss-cleared", "at-once", .program = expecting(went, 0), wire_to_connector);
    check_choice(CHIP, "mss-cleared", "after-byte", .program = expecting(went, 3),
                 wire_to_connector);
    check_choice(CHIP, "mss-cleared", "after-byte-if-idle", .program = expecting(went, 2),
                 wire_to_connector);
}

static void write_to_3b(crtmcu *machine)
{
    wire_to_connector(machine);
    at(machine, 20 * US, "i2c=w1@0x3B 0x12");
}

/* ACK is 1 after a byte that was refused. */
static void clearing_enadr_in_mid_transfer_does_nothing_or_refuses_data(void **state)
{
    (void)state;
    const char *ack = " lda #$77\n sta I2CADDR\n lda #$10\n sta I2CCON\n"
                      "wait: lda INTCON\n and #$01\n beq wait\n"
                      " lda #$76\n sta I2CADDR\n ldx #20\n jsr delay\n lda I2CCON\n and #$40";
    check_choice(CHIP, "enadr-cleared", "no-effect", .program = expecting(ack, 0), write_to_3b);
    check_choice(CHIP, "enadr-cleared", "refuses", .program = expecting(ack, ACK), write_to_3b);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(i_masks_int0_or_does_not),
        cmocka_unit_test(int0_that_lasts_past_rti_interrupts_again_or_does_not),
        cmocka_unit_test(int0_that_comes_with_i_clear_and_is_served_is_not_noted),
        cmocka_unit_test(insertion_goes_on_or_ends_when_vsync_has_stopped),
        cmocka_unit_test(steady_composite_sync_leaves_insertion_in_no_doubt),
        cmocka_unit_test(read_of_16_before_frdy_does_nothing_or_switches_the_measurement),
        cmocka_unit_test(polling_16_never_gives_a_count_if_each_read_switches),
        cmocka_unit_test(read_of_16_after_frdy_is_not_noted),
        cmocka_unit_test(low_on_scl_keeps_or_restarts_the_count_of_128_vsyncs),
        cmocka_unit_test(restarted_count_returns_to_ddc1_at_its_own_128th_vsync),
        cmocka_unit_test(address_leaves_the_buffer_alone_or_lands_in_it),
        cmocka_unit_test(setting_mss_sends_a_start_or_the_byte_too),
        cmocka_unit_test(clearing_mss_right_behind_1e_drops_the_byte_or_sends_it),
        cmocka_unit_test(clearing_enadr_in_mid_transfer_does_nothing_or_refuses_data),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
