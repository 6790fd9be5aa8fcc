/* crtmcu readings, --reading, the report of met cases, and crtmcu test --each-reading. */
#include "support/command.h"

#define RUN "run fw.bin --chip nt6862 --for 2ms --at 0s:ADC0=2.5V --json "
#define TEST "test fw.lua --chip nt6862 --image fw.bin "

static void write_text(const char *name, const char *text)
{
    scratch_file(name, text, strlen(text));
}

static int write_files(void **state)
{
    (void)state;
    /* At $FF00: LDA #$7E, STA ENADC; then for ever LDA AD0 (at $FF04), AND #$C0, STA $80. */
    uint8_t image[256] = {0xA9, 0x7E, 0x85, 0x10, 0xA5, 0x11, 0x29,
                          0xC0, 0x85, 0x80, 0x4C, 0x04, 0xFF};
    image[0xFB] = image[0xFD] = image[0xFF] = 0xFF;
    scratch_file("fw.bin", image, sizeof image);
    write_text("zeros.lua", "reading('ad0-high-bits', 'zeros')");
    write_text("fw.lua",
               "local function bits(options, time)\n"
               "  local m = machine(options) m:run(time or '2ms') return m:byte(0x80), m\n"
               "end\n"
               "test('needs ones', function() expect.equal(bits(), 0xC0) end)\n"
               "test('takes either', function() expect.equal(bits() & 0x3F, 0) end)\n"
               "test('ends too soon', function() expect.equal(bits({}, '100us'), 0xC0) end)\n"
               "test('chooses', function()\n"
               "  local value, m = bits { reading = { ['ad0-high-bits'] = 'zeros', mix = 1 } }\n"
               "  expect.equal(value, 0)\n"
               "  local met = m:readings()['ad0-high-bits']\n"
               "  expect.equal({ met.choice, met.count, met.pc }, { 'zeros', 1, 0xFF04 })\n"
               "  expect.equal(bits { reading = 'ad0-high-bits=ones' }, 0xC0)\n"
               "end)\n"
               "test('sets aside', function() expect.equal(bits { reading = false }, 0xC0) end)\n"
               "test('other family', function() machine { chip = 'wt6016', image = false } end)\n");
    return 0;
}

static void assert_stores(const char *hex, const char *arguments)
{
    assert_memory_equal(string_at(report_of(run_crtmcu("%s", arguments)), "ram.hex"), hex, 2);
}

static const json_t *ad0_reading_in(command_result result)
{
    const json_t *list = member(report_of(result), "readings");
    for (size_t i = 0; i < json_array_size(list); i++)
        if (strcmp(string_at(json_array_get(list, i), "id"), "ad0-high-bits") == 0)
            return json_array_get(list, i);
    return NULL;
}

static void readings_lists_the_choices_of_one_chip_or_of_all(void **state)
{
    (void)state;
    const json_t *reading = ad0_reading_in(run_crtmcu("readings --chip NT68F62 --json"));
    assert_string_equal(string_at(reading, "choices.0"), "ones");
    assert_string_equal(string_at(reading, "choices.1"), "zeros");
    assert_string_equal(string_at(reading, "default"), "ones");
    assert_non_null(ad0_reading_in(run_crtmcu("readings --json")));
    assert_null(ad0_reading_in(run_crtmcu("readings --json --chip wt6016")));
    assert_contains(run_crtmcu("readings").out, "  ad0-high-bits=ones (default)\n");
    assert_contains(run_crtmcu("readings --chip 6502").out, "no doubtful readings");
}

static void the_last_choice_wins_and_the_command_line_overrides_the_board(void **state)
{
    (void)state;
    assert_stores("C0", RUN);
    assert_stores("00", RUN "--reading ad0-high-bits=zeros");
    assert_stores("C0", RUN "--reading ad0-high-bits=zeros --reading release=0.1");
    assert_stores("00", RUN "--reading release=0.1,ad0-high-bits=zeros");
    assert_stores("00", RUN "--board zeros.lua");
    assert_stores("C0", RUN "--board zeros.lua --reading ad0-high-bits=ones");
}

static void a_snapshot_keeps_its_choice_unless_another_is_given(void **state)
{
    (void)state;
    assert_stores("00", RUN "--reading ad0-high-bits=zeros --save z.snap");
    assert_stores("00", "run --load z.snap --for 1ms --json");
    assert_stores("C0", "run --load z.snap --for 1ms --json --reading ad0-high-bits=ones");
}

static void a_met_case_is_reported_with_its_place_and_passes_strict(void **state)
{
    (void)state;
    command_result result = run_crtmcu(RUN "--strict");
    assert_int_equal(result.status, 0);
    const json_t *met = ad0_reading_in(result);
    assert_string_equal(string_at(met, "choice"), "ones");
    assert_int_equal(integer_at(met, "pc"), 0xFF04);
    assert_int_equal(integer_at(met, "count"), 1);
    assert_in_range(integer_at(met, "time_ns"), 750000, 760000);
    assert_null(ad0_reading_in(run_crtmcu(RUN "--for 500us")));
    assert_contains(run_crtmcu("run fw.bin --chip nt6862 --for 2ms").out,
                    "  ad0-high-bits=ones at $FF04\n");
    assert_null(strstr(run_crtmcu("run fw.bin --chip nt6862 --for 500us").out, "Doubtful"));
}

static void every_command_that_makes_a_machine_refuses_a_bad_reading(void **state)
{
    (void)state;
    write_text("bus.vcd", "$timescale 1 us $end $var wire 1 a SCL $end $var wire 1 b SDA $end "
                          "$enddefinitions $end #0 1a 1b\n");
    static const char *const commands[][2] = {
        {"run", ""},
        {"debug", "</dev/null"},
        {"serve", "--port 0 -- true"},
        {"exec", "-- true"},
        {"test", "fw.lua"},
        {"replay", "bus.vcd"},
        {"program", "fw.bin --part part.hex"},
    };
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        command_result result = run_crtmcu("%s --chip nt6862 --reading ad0-high-bits=twos %s",
                                           commands[i][0], commands[i][1]);
        assert_contains(result.err, "give ones or zeros");
        assert_int_not_equal(result.status, 0);
    }
    assert_refused(run_crtmcu(RUN "--reading zeros"), "ID=CHOICE");
    assert_refused(run_crtmcu(RUN "--reading mix=1,"), "ID=CHOICE");
    assert_refused(run_crtmcu("run --chip wt6016 --reading ad0-high-bits=ones"),
                   "the WT6016 has no reading");
    assert_refused(run_crtmcu("test fw.lua --reading ad0=ones"), "no chip has a reading \"ad0\"");
    assert_refused(run_crtmcu("run --chip wt6016 --board zeros.lua"), "zeros.lua:1: the WT6016");
    assert_refused(run_crtmcu("readings nt6862"), "try --chip nt6862");
    assert_refused(run_crtmcu("readings --chip z80 --json"), "no chip \"z80\"");
}

static void a_scenario_inherits_the_command_lines_readings_unless_it_chooses(void **state)
{
    (void)state;
    command_result result = run_crtmcu(TEST "--reading ad0-high-bits=zeros");
    assert_contains(result.out, "FAIL  needs ones\n");
    assert_contains(result.out, "5 passed, 1 failed");
}

static void each_reading_names_the_choice_that_the_firmware_depends_on(void **state)
{
    (void)state;
    assert_int_equal(run_crtmcu(TEST).status, 0);
    command_result result = run_crtmcu(TEST "--each-reading --junit out.xml");
    assert_int_equal(result.status, 1);
    assert_contains(result.out, "FAIL  needs ones [ad0-high-bits=zeros]\n");
    assert_contains(result.out, "  ad0-high-bits=zeros, in 2 tests; first met at $FF04\n");
    const char *xml = read_whole_file(scratch_path("out.xml"), NULL);
    assert_contains(xml, "takes either [ad0-high-bits=zeros]");
    assert_null(strstr(xml, "ends too soon ["));
    assert_null(strstr(xml, "chooses ["));
}

static void each_reading_passes_firmware_that_takes_either_choice(void **state)
{
    (void)state;
    command_result result = run_crtmcu(TEST "--each-reading --only either --board zeros.lua");
    assert_int_equal(result.status, 0);
    assert_contains(result.out, "ok    1 test under ad0-high-bits=ones\n");
    assert_contains(result.out, "depend on none");
    assert_contains(run_crtmcu(TEST "--each-reading --only soon").out, "No test that passed met");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(readings_lists_the_choices_of_one_chip_or_of_all),
        cmocka_unit_test(the_last_choice_wins_and_the_command_line_overrides_the_board),
        cmocka_unit_test(a_snapshot_keeps_its_choice_unless_another_is_given),
        cmocka_unit_test(a_met_case_is_reported_with_its_place_and_passes_strict),
        cmocka_unit_test(every_command_that_makes_a_machine_refuses_a_bad_reading),
        cmocka_unit_test(a_scenario_inherits_the_command_lines_readings_unless_it_chooses),
        cmocka_unit_test(each_reading_names_the_choice_that_the_firmware_depends_on),
        cmocka_unit_test(each_reading_passes_firmware_that_takes_either_choice),
    };
    return cmocka_run_group_tests(tests, write_files, NULL);
}
