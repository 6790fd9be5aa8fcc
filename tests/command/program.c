/* crtmcu program, on each kind of part. */
/* CTest label: slow */
#include "support/command.h"

enum { IMAGE_SIZE = 0x4000, MARK_AT = 0x3FF1 };

/* Pseudo-random bytes, then at $FFF0: LDA #mark; STA $80; JMP *; and the vectors. */
static const char *write_image(const char *name, uint8_t mark, unsigned seed)
{
    static uint8_t image[IMAGE_SIZE];
    const uint8_t end[] = {0xA9, mark, 0x85, 0x80, 0x4C, 0xF4, 0xFF, 0xFF,
                           0xFF, 0xFF, 0xF4, 0xFF, 0xF0, 0xFF, 0xF4, 0xFF};
    for (size_t i = 0; i < sizeof image; i++)
        image[i] = (uint8_t)((seed = seed * 1103515245U + 12345U) >> 16);
    memcpy(image + sizeof image - sizeof end, end, sizeof end);
    scratch_file(name, image, sizeof image);
    return hex_text(image, sizeof image);
}

/* The part's last 16K, as objcopy reads its file. */
static const char *content_of_part(void)
{
    run_shell("cd '%s' && objcopy -I ihex -O binary part.hex part.bin", scratch_path(""));
    size_t size = 0;
    const char *bytes = read_whole_file(scratch_path("part.bin"), &size);
    return hex_text(bytes + size - IMAGE_SIZE, IMAGE_SIZE);
}

static void assert_part_runs(const char *chip, const char *mark)
{
    const json_t *report = report_of(run_crtmcu("run part.hex --chip %s --for 1ms --json", chip));
    assert_memory_equal(string_at(report, "ram.hex"), mark, 2);
}

static int remove_part(void **state)
{
    (void)state;
    remove(scratch_path("part.hex"));
    return 0;
}

static void otp_part_takes_one_image_and_a_second_fails_its_verify(void **state)
{
    static const char *const chips[] = {"nt68p61a", "nt6862u-16k"};
    for (size_t i = 0; i < COUNT_OF(chips); i++) {
        remove_part(state);
        const char *first = write_image("first.bin", 0x0F, 1);
        const char *options = format_text("--chip %s --part part.hex", chips[i]);
        assert_int_equal(run_crtmcu("program first.bin %s", options).status, 0);
        assert_string_equal(content_of_part(), first);
        assert_part_runs(chips[i], "0F");

        write_image("second.bin", 0x33, 1);
        command_result result = run_crtmcu("program second.bin %s --json", options);
        assert_int_equal(result.status, 1);
        assert_contains(result.err, "verify failed at $FFF1: wanted $33, read $03");
        assert_int_equal(integer_at(report_of(result), "address"), 0xC000 + MARK_AT);
        assert_part_runs(chips[i], "03");
    }
}

static void short_pulse_burns_nothing(void **state)
{
    (void)state;
    write_image("fw.bin", 0, 1);
    command_result result =
        run_crtmcu("program fw.bin --chip nt68p61a --part part.hex --pulse 99us");
    assert_int_equal(result.status, 1);
    assert_contains(result.err, "verify failed at $C000");
    assert_int_equal(strspn(content_of_part(), "F"), 2 * IMAGE_SIZE);
}

static void secured_part_runs_but_takes_no_more(void **state)
{
    (void)state;
    write_image("fw.bin", 0x5A, 1);
    assert_int_equal(run_crtmcu("program fw.bin --chip nt6862-16k --part part.hex --secure").status,
                     0);
    assert_part_runs("nt6862-16k", "5A");
    command_result result = run_crtmcu("program fw.bin --chip nt6862-16k --part part.hex");
    assert_int_equal(result.status, 1);
    assert_contains(result.err, "security byte is burnt");
}

static void flash_is_rewritten_over_either_channel_and_erased(void **state)
{
    (void)state;
    for (unsigned channel = 0; channel < 2; channel++) {
        const char *image = write_image("fw.bin", channel ? 0xF0 : 0x0F, channel);
        command_result result =
            run_crtmcu("program fw.bin --chip nt68f62 --part part.hex --ddc-channel %u", channel);
        assert_int_equal(result.status, 0);
        assert_contains(result.out, "not Novatek's");
        assert_string_equal(content_of_part(), image);
        assert_part_runs("nt68f62", channel ? "F0" : "0F");
    }
    assert_int_equal(run_crtmcu("program --erase --chip nt68f62 --part part.hex").status, 0);
    assert_int_equal(strspn(content_of_part(), "F"), 2 * IMAGE_SIZE);
}

/* In the first erase, in a page's erase or write, and near the end. */
static void power_cut_in_mid_write_leaves_a_chip_that_can_be_reflashed(void **state)
{
    (void)state;
    static const char *const cuts[] = {"5ms", "900ms", "1204ms", "1700ms"};
    for (unsigned i = 0; i < COUNT_OF(cuts); i++) {
        const char *image = write_image("fw.bin", 0x77, i);
        command_result cut =
            run_crtmcu("program fw.bin --chip nt68f62 --part part.hex --at %s:VDD=0V", cuts[i]);
        assert_int_equal(cut.status, 1);
        assert_contains(cut.err, "stopped answering");
        assert_string_not_equal(content_of_part(), image);
        assert_int_equal(run_crtmcu("program fw.bin --chip nt68f62 --part part.hex").status, 0);
        assert_string_equal(content_of_part(), image);
    }
}

static const char hold_ddc_through_reset[] =
    "--at 0:SCL=0 --at 0:SDA=0 --at 0:RESET=0 --at 2ms:RESET=z --for 3ms --json";

static void boot_rom_dump_is_mapped_and_entered_only_when_given(void **state)
{
    (void)state;
    /* At $7FF0: LDA $3E; STA $80; JMP *. */
    static const uint8_t dump[] = {0xA5, 0x3E, 0x85, 0x80, 0x4C, 0xF4, 0x7F, 0xFF,
                                   0xFF, 0xFF, 0xF4, 0x7F, 0xF0, 0x7F, 0xF4, 0x7F};
    scratch_file("boot.bin", dump, sizeof dump);
    write_image("fw.bin", 0x99, 1);
    static const char *const cases[][3] = {
        {"--boot-rom boot.bin", hold_ddc_through_reset, "05"},
        {"--boot-rom boot.bin --start 0x7FF0", "--for 1ms --json", "00"},
        {"--boot-rom boot.bin", "--for 1ms --json", "99"},
        {"", hold_ddc_through_reset, "99"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        command_result result =
            run_crtmcu("run fw.bin --chip nt68f62 %s %s", cases[i][0], cases[i][1]);
        assert_memory_equal(string_at(report_of(result), "ram.hex"), cases[i][2], 2);
    }
}

static void bad_usage_leaves_no_part_behind(void **state)
{
    (void)state;
    write_image("fw.bin", 0, 1);
    static const char *const cases[][2] = {
        {"fw.bin --chip wt6016 --part part.hex", "mask ROM"},
        {"fw.bin --chip nt6861 --part part.hex", "mask ROM"},
        {"fw.bin --chip 6502 --part part.hex", "no ROM"},
        {"fw.bin --chip nt68p61a", "--part FILE is required"},
        {"fw.bin --chip nt68p61a --part fw.bin", "both the image and the part"},
        {"--chip nt68p61a --part part.hex", "give an image"},
        {"--chip nt68p61a --part part.hex --erase", "--erase is not for"},
        {"fw.bin --chip nt68f62 --part part.hex --secure", "--secure is not for"},
        {"fw.bin --chip nt68p61a --part part.hex --ddc-channel 1", "no DDC channel 1"},
        {"fw.bin --chip nt6862 --part part.hex --boot-rom builtin", "no boot ROM"},
        {"fw.bin --chip nt68f62 --part part.hex --boot-rom fw.bin", "the boot ROM holds 2048"},
        {"fw.bin --chip nt68f62 --part part.hex --until 0", "no option --until"},
        {"fw.bin --chip nt68f62 --part part.hex --vcd part.hex", "would overwrite"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_refused(run_crtmcu("program %s", cases[i][0]), cases[i][1]);
    assert_int_not_equal(run_shell("ls '%s'*", scratch_path("part.hex")).status, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(otp_part_takes_one_image_and_a_second_fails_its_verify, remove_part),
        cmocka_unit_test_setup(short_pulse_burns_nothing, remove_part),
        cmocka_unit_test_setup(secured_part_runs_but_takes_no_more, remove_part),
        cmocka_unit_test_setup(flash_is_rewritten_over_either_channel_and_erased, remove_part),
        cmocka_unit_test_setup(power_cut_in_mid_write_leaves_a_chip_that_can_be_reflashed,
                               remove_part),
        cmocka_unit_test_setup(boot_rom_dump_is_mapped_and_entered_only_when_given, remove_part),
        cmocka_unit_test_setup(bad_usage_leaves_no_part_behind, remove_part),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
