/* Each choice of the family's named readings, by a program that passes under it alone. */
#include "support/readings.h"

#include "nt68p61a/datasheet.h"
#include "support/command.h"
#include "support/i2c_host.h"

#define ENABLE_DDC " lda #0\n sta IISTS\n"

/* It ends a program, which passes if A is `value`. */
static const char *expecting(const char *program, unsigned value)
{
    return format_text("%s\n cmp #%u\n bne halt\npass: nop", program, value);
}

static int64_t notes_after(crtmcu *machine, crtmcu_time time, const char *id)
{
    run_until(machine, time);
    return (int64_t)reading_named(machine, id)->count;
}

static void address_it(crtmcu *machine)
{
    at(machine, 100 * US, "i2c=w0@0x50");
}

static void address_another(crtmcu *machine)
{
    at(machine, 100 * US, "i2c=w0@0x51");
}

static void show_video(crtmcu *machine)
{
    at(machine, 0, "video=640x480@60");
}

static void address_raises_intd_with_inta_or_does_not(void **state)
{
    (void)state;
    const char *flags = ENABLE_DDC "wait: lda IRQX\n and #$18\n beq wait";
    check_choice(CHIP, "address-flags", "inta-and-intd", .program = expecting(flags, INTA | INTD),
                 address_it);
    check_choice(CHIP, "address-flags", "inta-alone", .program = expecting(flags, INTA),
                 address_it);
}

static void intd_of_an_address_is_noted_when_it_alone_interrupts(void **state)
{
    (void)state;
    const char *handler = ENABLE_DDC " lda #$10\n sta IEX\n cli\n jmp halt\nirq:\npass: jmp pass";
    check_choice(CHIP, "address-flags", "inta-and-intd", .program = handler, address_it);
}

static void flags_that_firmware_never_looks_at_are_not_noted(void **state)
{
    (void)state;
    crtmcu *machine = boot(CHIP, ENABLE_DDC);
    address_it(machine);
    assert_int_equal(notes_after(machine, MS, "address-flags"), 0);
    assert_int_equal(notes_after(machine, MS, "ints"), 0);
    assert_int_equal(crtmcu_peek(machine, IRQX), INTS | INTD | INTA);
}

static const char *figure_26(void)
{
    size_t size = 0;
    const void *text = read_whole_file(SOURCE_DIR "/tests/nt68p61a/figure_26.s", &size);
    return format_text("%.*s", (int)size, (const char *)text);
}

static void read_edid(crtmcu *machine)
{
    at(machine, MS, "i2c=w1@0x50 0 r128");
}

static bool edid_was_read(crtmcu *machine)
{
    uint8_t edid[128];
    for (size_t i = 0; i < sizeof edid; i++)
        edid[i] = (uint8_t)-i;
    return status_of(machine, 0) == CRTMCU_TRANSFER_OK &&
           strcmp(hex_read(machine, 0), hex_text(edid, sizeof edid)) == 0;
}

static void figure_26_serves_the_edid_if_an_address_raises_inta_alone(void **state)
{
    (void)state;
    check_choice(CHIP, "address-flags", "inta-alone", .program = figure_26(), read_edid, 40 * MS,
                 edid_was_read);
}

static void run_of_figure_26_on_the_default_names_the_reading_that_mends_it(void **state)
{
    (void)state;
    crtmcu *machine = boot(CHIP, figure_26());
    static uint8_t rom[PROGRAM_SIZE];
    for (size_t i = 0; i < sizeof rom; i++)
        rom[i] = crtmcu_peek(machine, (uint16_t)(PROGRAM_BASE + i));
    scratch_file("figure.bin", rom, sizeof rom);
    const char *run = "run figure.bin --chip nt68p61a --for 5ms --at '1ms:i2c=w1@0x50 0 r4'";
    command_result result = run_crtmcu("%s --json", run);
    assert_contains(result.out, "FFFFFFFF");
    assert_contains(result.out, "address-flags");
    assert_contains(run_crtmcu("%s", run).out, "address-flags=inta-and-intd at $F0");
    assert_contains(run_crtmcu("%s --json --reading address-flags=inta-alone", run).out,
                    "00FFFEFD");
}

static void ints_marks_the_switch_or_every_fall_of_scl(void **state)
{
    (void)state;
    const char *flag_at_address = ENABLE_DDC "switch: lda IRQX\n and #$20\n beq switch\n"
                                             " sta CLRFLG\n"
                                             "match: lda IRQX\n and #$08\n beq match\n"
                                             " lda IRQX\n and #$20";
    check_choice(CHIP, "ints", "at-switch", .program = expecting(flag_at_address, 0), address_it);
    check_choice(CHIP, "ints", "every-fall", .program = expecting(flag_at_address, INTS),
                 address_it);
}

#define AWAIT_STOP ENABLE_DDC "wait: lda IISTS\n and #$10\n beq wait\n"

static void start_and_stop_are_cleared_by_1_or_by_0(void **state)
{
    (void)state;
    const char *left = AWAIT_STOP " lda #$20\n sta IISTS\n lda IISTS\n and #$30";
    check_choice(CHIP, "start-stop-clear", "by-1", .program = expecting(left, STOP),
                 address_another);
    check_choice(CHIP, "start-stop-clear", "by-0", .program = expecting(left, START),
                 address_another);
}

static void writing_both_1_and_0_leaves_start_and_stop_in_no_doubt(void **state)
{
    (void)state;
    crtmcu *machine = boot(CHIP, AWAIT_STOP " lda #$30\n sta IISTS\n" ENABLE_DDC " lda IISTS");
    address_another(machine);
    run_to(machine, "halt", MS);
    assert_int_equal(notes_after(machine, MS, "start-stop-clear"), 0);
}

#define CLEAR_HSEL " lda #$0B\n sta MDCON\n"

/* Each takes 5 ms on the base timer, give or take one. */
#define WAIT_5_MS                                                                                  \
    " lda #256 - 5\n sta BT\n lda #4\n sta CLRFLG\n lda #2\n sta BTCON\n"                          \
    ": lda IRQX\n and #4\n beq :-\n"

/* 8.192 ms of 31.469 kHz are 257 or 258 lines, so HCNTH is 1 once an interval has ended. */
static void second_write_of_0_to_hsel_restarts_the_interval_or_does_not(void **state)
{
    (void)state;
    const char *hcnth = WAIT_5_MS CLEAR_HSEL WAIT_5_MS CLEAR_HSEL WAIT_5_MS " lda HCNTH";
    check_choice(CHIP, "hsel-rewrite", "no-effect", .program = expecting(hcnth, 1), show_video);
    check_choice(CHIP, "hsel-rewrite", "restarts", .program = expecting(hcnth, 0), show_video);
}

/* A frame has 525 lines, which makes HCNTH 2. */
#define AWAIT_FRAME "frame: lda HCNTH\n beq frame\n"

static void clearing_hsel_keeps_or_zeroes_the_latches(void **state)
{
    (void)state;
    const char *hcnth = AWAIT_FRAME CLEAR_HSEL " lda HCNTH";
    check_choice(CHIP, "hsel-latches", "kept", .program = expecting(hcnth, 2), show_video);
    check_choice(CHIP, "hsel-latches", "zeroed", .program = expecting(hcnth, 0), show_video);
}

static void latches_are_in_no_doubt_once_the_interval_has_ended(void **state)
{
    (void)state;
    crtmcu *machine = boot(CHIP, AWAIT_FRAME CLEAR_HSEL WAIT_5_MS WAIT_5_MS " lda HCNTH");
    show_video(machine);
    run_to(machine, "halt", 40 * MS);
    assert_int_equal(notes_after(machine, 40 * MS, "hsel-latches"), 0);
    assert_int_equal(notes_after(machine, 40 * MS, "hsel-rewrite"), 0);
}

/* Without input, HSYNCO changes only in free run. Its pulse is four cycles wide. */
static const char *free_run_with(unsigned bit)
{
    return format_text(" lda #%u\n sta SYNCON\n"
                       "high: bit PT0\n nop\n bpl high\n"
                       "low: bit PT0\n nop\n bmi low\n"
                       "again: bit PT0\n nop\n bpl again\n"
                       "pass: nop",
                       all_but(ENH | 1U << bit));
}

static void frun_is_bit_4_or_bit_5(void **state)
{
    (void)state;
    check_choice(CHIP, "frun-bit", "4", .program = free_run_with(4), .duration = 2 * MS);
    check_choice(CHIP, "frun-bit", "5", .program = free_run_with(5), .duration = 2 * MS);
}

static const char *convert_with(unsigned ad0)
{
    return format_text(" lda #%u\n sta AD0\nwait: bit AD0\n bmi wait\npass: nop", ad0);
}

static void csta_is_bit_6_or_bit_7(void **state)
{
    (void)state;
    check_choice(CHIP, "csta-bit", "6", .program = convert_with(0xBF), .duration = MS);
    check_choice(CHIP, "csta-bit", "7", .program = convert_with(0x7F), .duration = MS);
}

static void clearing_both_places_of_a_bit_is_not_noted(void **state)
{
    (void)state;
    crtmcu *machine = boot(CHIP, " lda #0\n sta AD0\n sta SYNCON");
    assert_int_equal(notes_after(machine, MS, "csta-bit"), 0);
    assert_int_equal(notes_after(machine, MS, "frun-bit"), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(address_raises_intd_with_inta_or_does_not),
        cmocka_unit_test(intd_of_an_address_is_noted_when_it_alone_interrupts),
        cmocka_unit_test(flags_that_firmware_never_looks_at_are_not_noted),
        cmocka_unit_test(figure_26_serves_the_edid_if_an_address_raises_inta_alone),
        cmocka_unit_test(run_of_figure_26_on_the_default_names_the_reading_that_mends_it),
        cmocka_unit_test(ints_marks_the_switch_or_every_fall_of_scl),
        cmocka_unit_test(start_and_stop_are_cleared_by_1_or_by_0),
        cmocka_unit_test(writing_both_1_and_0_leaves_start_and_stop_in_no_doubt),
        cmocka_unit_test(second_write_of_0_to_hsel_restarts_the_interval_or_does_not),
        cmocka_unit_test(clearing_hsel_keeps_or_zeroes_the_latches),
        cmocka_unit_test(latches_are_in_no_doubt_once_the_interval_has_ended),
        cmocka_unit_test(frun_is_bit_4_or_bit_5),
        cmocka_unit_test(csta_is_bit_6_or_bit_7),
        cmocka_unit_test(clearing_both_places_of_a_bit_is_not_noted),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
