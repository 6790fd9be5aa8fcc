/* --eeprom */
#include "support/command.h"

#include <unistd.h>

/* At $FFF6: an undefined opcode; JMP *; then the vectors. */
static const uint8_t image[] = {0x02, 0x4C, 0xF7, 0xFF, 0xF7, 0xFF, 0xF7, 0xFF, 0xF7, 0xFF};

#define RUN "run fw.bin --chip nt68f62 --board b.lua --for 20ms "

static int write_files(void **state)
{
    (void)state;
    static const char board[] =
        "part('first', '24c01', { scl = 'SCL', sda = 'SDA' })\n"
        "part('second', '24c02', { scl = 'SCL', sda = 'SDA', address = 0x51 })\n"
        "device('broken', { scl = 'SCL', sda = 'SDA', address = 0x44, read = error })\n";
    scratch_file("fw.bin", image, sizeof image);
    scratch_file("b.lua", board, strlen(board));
    return 0;
}

static const char *start_of(const char *name)
{
    size_t size = 0;
    const char *bytes = read_whole_file(scratch_path(name), &size);
    assert_int_equal(size, 128);
    return hex_text(bytes, 4);
}

static void missing_file_starts_blank_and_the_next_run_goes_on_from_it(void **state)
{
    (void)state;
    run_crtmcu(RUN "--eeprom e.bin --at '1ms:i2c=w2@0x50 1 0x42' --at '9ms:i2c=w2@0x51 0 0'");
    assert_string_equal(start_of("e.bin"), "FF42FFFF");
    const json_t *report = report_of(run_crtmcu(
        RUN "--eeprom e.bin --json --at '1ms:i2c=w1@0x50 0 r2' --at '2ms:i2c=w2@0x50 3 7'"));
    assert_string_equal(string_at(report, "transfers.0.read"), "FF42");
    assert_string_equal(start_of("e.bin"), "FF42FF07");
}

static void file_is_written_after_an_undefined_opcode_or_an_interrupt(void **state)
{
    (void)state;
    assert_int_equal(run_crtmcu(RUN "--eeprom crash.bin --start 0xFFF6").status, 1);
    assert_string_equal(start_of("crash.bin"), "FFFFFFFF");
    command_result result = run_shell(
        "cd '%s'; '" BUILD_DIR "/crtmcu' " RUN "--for 1000000s --eeprom cut.bin "
        "--at '1ms:i2c=w2@0x50 0 1' & "
        "until ls cut.bin.* >/dev/null 2>&1 || ! kill -0 $!; do sleep 0.01; done; kill $!; wait $!",
        scratch_path(""));
    assert_int_equal(result.status, 130);
    assert_string_equal(start_of("cut.bin"), "01FFFFFF");
}

static void refused_or_broken_run_leaves_the_file_alone(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"--board monitor", "old.bin is 128 bytes; the board's EEPROM \"eeprom\" holds 2048"},
        {"--board bare", "the board has no EEPROM"},
        {"--vcd ./old.bin", "would overwrite"},
        {"--vcd out.vcd --probe Q", "no pin"},
        {"--at '1ms:i2c=w2@0x50 0 1' --at 10ms:i2c=r1@0x44", "b.lua:"},
    };
    const char *old = memset(format_text("%0128d", 0), 0x55, 128);
    scratch_file("old.bin", old, strlen(old));
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_refused(run_crtmcu(RUN "--eeprom old.bin %s", cases[i][0]), cases[i][1]);
        assert_string_equal(run_shell("cat '%s'*", scratch_path("old.bin")).out, old);
    }
}

static void file_must_be_a_regular_one_of_its_own(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"fw.bin", "would overwrite"},
        {"b.lua", "would overwrite"},
        {"new.bin --bus-trace ./new.bin", "would overwrite"},
        {"-", "a regular file"},
        {".", "a regular file"},
        {"nowhere/e.bin", "cannot write nowhere/e.bin"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_refused(run_crtmcu(RUN "--eeprom %s", cases[i][0]), cases[i][1]);
    assert_int_not_equal(access(scratch_path("new.bin"), F_OK), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(missing_file_starts_blank_and_the_next_run_goes_on_from_it),
        cmocka_unit_test(file_is_written_after_an_undefined_opcode_or_an_interrupt),
        cmocka_unit_test(refused_or_broken_run_leaves_the_file_alone),
        cmocka_unit_test(file_must_be_a_regular_one_of_its_own),
    };
    return cmocka_run_group_tests(tests, write_files, NULL);
}
