/* The on-screen display's text in each front end, and a board file's glyphs and font. */
#include "support/command.h"

/* A chip that only loops, with a display on the DDC lines that shows glyphs $41 and $0B, then $42.
 */
#define RUN_OPTIONS "loop.bin --chip nt68f62 --board boards/osd.lua "
#define SHOW                                                                                       \
    "--at '1ms:i2c=w10@0x3D 0xAF 17 0x80 0x80 3 0x41 4 0x0B 0x82 0x40 w3@0x3D 0x82 0 0x42' "

static void write_text(const char *name, const char *text)
{
    scratch_file(name, text, strlen(text));
}

static void write_board(const char *settings)
{
    uint8_t rom[256] = {0x4C, 0x00, 0xFF, [0xFD] = 0xFF};
    scratch_file("loop.bin", rom, sizeof rom);
    run_shell("mkdir -p '%s'", scratch_path("boards"));
    write_text("boards/osd.lua",
               format_text("part('osd', 'mtv021', { scl = 'SCL', sda = 'SDA', %s })", settings));
}

static const char *first_row(const char *settings)
{
    write_board(settings);
    const json_t *report = report_of(run_crtmcu("run " RUN_OPTIONS SHOW "--for 5ms --json"));
    assert_int_equal(json_array_size(member(report, "parts.osd.text")), 2);
    return string_at(report, "parts.osd.text.0");
}

static void a_board_gives_its_glyph_map_as_a_table_or_a_file_beside_it(void **state)
{
    (void)state;
    assert_string_equal(first_row(""), "A\xEF\xBF\xBD");
    assert_string_equal(first_row("glyphs = { [0x0A] = '9\\u{25B6}', [0x41] = 'xy' }"),
                        "x\xE2\x96\xB6");
    write_text("boards/osd.tbl", "0A=01\n41=ab\n");
    assert_string_equal(first_row("glyphs = 'osd.tbl'"), "a1");
}

static void bad_glyphs_and_fonts_are_refused_with_their_place(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"glyphs = { [255] = 'ab' }", "osd.lua:1: glyphs[255] goes outside"},
        {"glyphs = { a = 1 }", "glyphs must give text"},
        {"font = 'none.font'", "boards/none.font"},
        {"font = '../loop.bin'", "board file's folder"},
        {"font = '.'", "not a regular file"},
        {"font = 'short.font'", "boards/short.font:2: row 1 of glyph 41"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        write_board(cases[i][0]);
        write_text("boards/short.font", "glyph 41\n..##\n");
        assert_refused(run_crtmcu("run " RUN_OPTIONS), cases[i][1]);
    }
}

static void the_summary_the_debugger_and_scenarios_read_the_screen(void **state)
{
    (void)state;
    write_board("glyphs = { [0x0B] = 'K', [0x41] = 'O!' }");
    assert_contains(run_crtmcu("run " RUN_OPTIONS SHOW "--for 5ms --save shown.snap").out,
                    "  OSD    \"OK\"\n         \"!\"\n");
    write_text("commands", "info osd\n");
    assert_contains(run_crtmcu("debug --load shown.snap <commands").out, "OK\n!\n");
    write_text("read.lua", "test('it reads', function()\n"
                           "  assert(machine { load = 'shown.snap' }:osd() == 'OK\\n!')\n"
                           "end)\n");
    assert_int_equal(run_crtmcu("test read.lua").status, 0);
}

static void a_board_file_can_build_on_the_reference_board(void **state)
{
    (void)state;
    const char *run = "run --chip wt6016 --video 640x480@60 --for 600ms --json --board";
    assert_string_equal(run_crtmcu("%s '" SOURCE_DIR "/boards/monitor.lua'", run).out,
                        run_crtmcu("%s monitor", run).out);
    write_text("more.lua", "reference_board() part('fan', 'line', { pin = 'PB0' })");
    const json_t *report = report_of(run_crtmcu("%s more.lua", run));
    assert_string_equal(string_at(report, "parts.fan.kind"), "line");
    assert_int_equal(integer_at(report, "parts.mute.value"), 0);
    write_text("twice.lua", "reference_board() reference_board()");
    assert_refused(run_crtmcu("%s twice.lua", run), "has a part named eeprom");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_board_gives_its_glyph_map_as_a_table_or_a_file_beside_it),
        cmocka_unit_test(bad_glyphs_and_fonts_are_refused_with_their_place),
        cmocka_unit_test(the_summary_the_debugger_and_scenarios_read_the_screen),
        cmocka_unit_test(a_board_file_can_build_on_the_reference_board),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
