/* --board: the reference board, board files, and their parts in the report. */
#include "support/command.h"

/* At $FFF7: JMP *; then the vectors. */
static const uint8_t idle[] = {0x4C, 0xF7, 0xFF, 0xF7, 0xFF, 0xF7, 0xFF, 0xF7, 0xFF};

/* The NT6862's SCL1 and SDA1 are PWMs until then. At $FFF3: LDA #$7F; STA CH1CON; as above. */
static const uint8_t channel1[] = {0xA9, 0x7F, 0x85, 0x29, 0x4C, 0xF7, 0xFF,
                                   0xF7, 0xFF, 0xF3, 0xFF, 0xF7, 0xFF};

static int write_image(void **state)
{
    (void)state;
    scratch_file("idle.bin", idle, sizeof idle);
    scratch_file("channel1.bin", channel1, sizeof channel1);
    return 0;
}

static command_result run_board(const char *text, const char *options)
{
    scratch_file("b.lua", text, strlen(text));
    return run_crtmcu("run idle.bin --chip nt68f62 --board b.lua --for 200ms %s", options);
}

static double number_at(const json_t *root, const char *path)
{
    assert_true(json_is_number(member(root, path)));
    return json_number_value(member(root, path));
}

static size_t count_parts(const char *options)
{
    return json_object_size(
        member(report_of(run_crtmcu("run --for 1ms --json --chip nt68f62 %s", options)), "parts"));
}

static void monitor_is_the_default_only_for_the_reference_firmware_on_channel_0(void **state)
{
    (void)state;
    assert_int_equal(count_parts(""), 16);
    assert_int_equal(count_parts("--board bare"), 0);
    assert_int_equal(count_parts("idle.bin"), 0);
    assert_int_equal(count_parts("idle.bin --board monitor"), 16);
    assert_int_equal(count_parts("--ddc-channel 1"), 0);
    assert_refused(run_crtmcu("run --chip nt68f62 --ddc-channel 1 --board monitor"),
                   "internal bus on DDC channel 1");
    assert_refused(run_crtmcu("run idle.bin --chip 6502 --board monitor"), "does not take the");
}

static void reference_board_is_wired_as_documented_on_each_family(void **state)
{
    (void)state;
    static const char *const families[][2] = {
        {"nt6862 channel1.bin", "--wire SCL=SCL1 --wire SDA=SDA1 --at 0:P20=0 --at 0:DAC11=1V"},
        {"nt6861 idle.bin", "--wire SCL=P14 --wire SDA=P15 --at 0:P20=0 --at 0:DAC11=1V"},
        {"wt6016 idle.bin", "--wire SCL=SCL2 --wire SDA=SDA2 --at 0:PC2=0 --at 0:DA11=1V"},
    };
    for (size_t i = 0; i < COUNT_OF(families); i++) {
        const json_t *report = report_of(
            run_crtmcu("run --board monitor --for 100ms --json --at 0:keys=up "
                       "--at '1ms:i2c=w2@0x40 2 0x33' --at '2ms:i2c=w2@0x57 0 1' --chip %s %s",
                       families[i][0], families[i][1]));
        assert_string_equal(string_at(report, "parts.preamp.hex"), "000033");
        assert_int_equal(integer_at(report, "parts.eeprom.write_count"), 1);
        assert_int_equal(integer_at(report, "parts.led.value"), 1);
        assert_int_equal(integer_at(report, "parts.degauss.value"), 0);
        assert_int_equal(integer_at(report, "parts.mute.value"), 1);
        assert_near(number_at(report, "parts.keys.value"), 5 / (1 + 10 / 22.6 + 10.0 / 47), 0.01);
        assert_near(number_at(report, "parts.rotation.value"), 1, 0.01);
    }
}

static void board_file_fits_every_kind_of_part_and_the_report_shows_them(void **state)
{
    (void)state;
    const char *board = "assert(chip.name == 'nt68f62' and chip.family == 'nt6862')\n"
                        "wire('P20', 'P21')\n"
                        "part('rom', '24c02', { scl = 'SCL', sda = 'SDA', page = 32 / 2 })\n"
                        "part('osd', 'registers', { scl = 'SCL', sda = 'SDA', address = 0x3D,\n"
                        "  size = 4 })\n"
                        "part('keys', 'keys', { pin = 'ADC0', pull_up = 1000, on_off = '4k' })\n"
                        "part('gain', 'filter', { pin = 'DAC3', rc = '1ms' })\n"
                        "part('relay', 'line', { pin = 'P21', active = 'low' })\n"
                        "part('r1', 'pull-up', { pin = 'P23' })\n"
                        "part('r2', 'pull-down', { pin = 'P24' })\n";
    const char *inputs = "--at 0:P20=0 --at 0:keys=on_off --at '10ms:i2c=w3@0x3D 1 0xAB 0xCD'";
    const json_t *report = report_of(run_board(board, format_text("%s --json", inputs)));
    assert_string_equal(string_at(report, "parts.rom.kind"), "eeprom");
    assert_string_equal(string_at(report, "parts.r2.kind"), "pull-down");
    assert_near(number_at(report, "parts.keys.value"), 4, 0.01);
    assert_near(number_at(report, "parts.gain.value"), 2.5, 0.03);
    assert_int_equal(integer_at(report, "parts.relay.value"), 1);
    assert_string_equal(string_at(report, "parts.osd.hex"), "00ABCD00");
    assert_int_equal(integer_at(report, "parts.osd.write_count"), 2);
    assert_int_equal(integer_at(report, "parts.osd.writes.1.address"), 2);
    assert_int_equal(integer_at(report, "parts.osd.writes.1.value"), 0xCD);
    assert_near(integer_at(report, "parts.osd.writes.1.time_ns"), 10360000, 30000);
    assert_contains(run_board(board, inputs).out,
                    "  Lines  relay on\n  I2C    osd holds 00 AB CD 00 after 2 writes\n");
}

static void device_in_lua_answers_refuses_and_prints_to_standard_error(void **state)
{
    (void)state;
    command_result result = run_board(
        "local sum = 0\n"
        "device('adder', { scl = 'SCL', sda = 'SDA', address = 0x44,\n"
        "  addressed = function(reading) return not reading or sum > 0 end,\n"
        "  write = function(byte) if byte == 0xFF then return false end sum = sum + byte end,\n"
        "  read = function() return sum + level('P20') end,\n"
        "  stop = function() print('stop', sum, math.floor(now() * 1000)) end })\n"
        "device('mute', { scl = 'SCL', sda = 'SDA', address = 0x45 })\n",
        "--json --at 1ms:i2c=r1@0x44 --at '2ms:i2c=w2@0x44 3 4 r1' --at '3ms:i2c=w1@0x44 255' "
        "--at '4ms:i2c=w1@0x45 0 r1'");
    const json_t *report = report_of(result);
    assert_string_equal(string_at(report, "transfers.0.status"), "address-nak");
    assert_string_equal(string_at(report, "transfers.1.read"), "08");
    assert_string_equal(string_at(report, "transfers.2.status"), "data-nak");
    assert_string_equal(string_at(report, "transfers.3.read"), "FF");
    assert_contains(result.err, "stop\t7\t2\n");
}

static void mistake_in_a_board_file_gives_its_line(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"x = = 1", "unexpected symbol"},
        {"local x = nil + 1", "arithmetic on a nil value"},
        {"error({})", "an error of type table"},
        {"error('plain', 0)", "plain"},
        {"wire('P20', 'Q')", "no pin \"Q\""},
        {"level('Q')", "no pin \"Q\""},
        {"part('a', 'valve', { pin = 'P20' })", "valve"},
        {"part('a', 'line', { pin = 'Q' })", "no pin \"Q\""},
        {"part('a', 'line', { pin = 'P20\\0' })", "zero byte"},
        {"part('a', 'line', { pin = {} })", "pin must be a string or a number"},
        {"part('a', 'line', { 'P20' })", "each setting needs a name"},
        {"part('a', 'line')", "settings must be a table"},
        {"device('a', { read = 1 })", "read must be a function"},
        {"device('a', { reed = print })", "no callback reed"},
        {"for i = 1, 300 do wire('P20', 'P21') end", "up to 256 parts"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        command_result result = run_board(format_text("\n%s\n", cases[i][0]), "");
        assert_refused(result, cases[i][1]);
        assert_contains(result.err, "crtmcu: b.lua:2: ");
    }
    assert_refused(run_crtmcu("run --chip nt68f62 --board none.lua"), "cannot open none.lua");
}

static void mistake_in_a_callback_gives_its_line_and_time(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"error('broken')", "broken (at 0.0010"},
        {"return 256", "a byte from 0 to 255, not 256"},
        {"return", "a byte from 0 to 255, not nil"},
        {"wire('P20', 'P21')", "a callback cannot change the board"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        command_result result =
            run_board(format_text("device('d', { scl = 'SCL', sda = 'SDA', address = 0x44,\n"
                                  "read = function() %s end })\n",
                                  cases[i][0]),
                      "--at 1ms:i2c=r2@0x44 --for 1000000s");
        assert_refused(result, cases[i][1]);
        assert_contains(result.err, "crtmcu: b.lua:2: ");
    }
}

static void long_path_is_given_whole(void **state)
{
    (void)state;
    const char *name = format_text("%080d.lua", 7);
    static const char *const texts[] = {"\nx = = 1", "\nlocal x = nil + 1"};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        scratch_file(name, texts[i], strlen(texts[i]));
        assert_refused(run_crtmcu("run --chip nt68f62 --board %s", name),
                       format_text("crtmcu: %s:2: ", name));
    }
}

static void files_from_windows_editors_work(void **state)
{
    (void)state;
    assert_refused(run_board("\xEF\xBB\xBF-- one\r\n-- two\r\nerror('three')\r\n\x1A", ""),
                   "b.lua:3: three");
    assert_refused(run_board("#!/usr/bin/lua\nerror('two')", ""), "b.lua:2: two");
    run_shell("cd '%s'; iconv -t UTF-16 b.lua >marked.lua; iconv -t UTF-16LE b.lua >unmarked.lua",
              scratch_path(""));
    assert_refused(run_crtmcu("run --chip nt68f62 --board marked.lua"), "marked.lua:2: two");
    assert_refused(run_crtmcu("run --chip nt68f62 --board unmarked.lua"), "unmarked.lua:2: two");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(monitor_is_the_default_only_for_the_reference_firmware_on_channel_0),
        cmocka_unit_test(reference_board_is_wired_as_documented_on_each_family),
        cmocka_unit_test(board_file_fits_every_kind_of_part_and_the_report_shows_them),
        cmocka_unit_test(device_in_lua_answers_refuses_and_prints_to_standard_error),
        cmocka_unit_test(mistake_in_a_board_file_gives_its_line),
        cmocka_unit_test(mistake_in_a_callback_gives_its_line_and_time),
        cmocka_unit_test(long_path_is_given_whole),
        cmocka_unit_test(files_from_windows_editors_work),
    };
    return cmocka_run_group_tests(tests, write_image, NULL);
}
