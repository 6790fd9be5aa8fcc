/* The forms of VCD that the command reads, and those that it refuses. */
#include "made_up.h"

#define REPLAY "replay c.vcd --device 24c02 "

static const style verilog = {
    "$date\n\ttoday\n$end\n$version\n\tA simulator\n$end\n$timescale\n\t100fs\n$end\n"
    "$scope module bench $end\n$var wire 1 !# scl $end\n$var tri1 1 $ sda [0:0] $end\n"
    "$var reg 8 #1 bus [7:0] $end\n$var real 64 % volts $end\n$comment $var in words $end\n"
    "$scope module dut $end\n$var wire 1 !# SCL $end\n$var wire 1 $ Sda $end\n$upscope $end\n"
    "$upscope $end\n$enddefinitions $end\n#0\n$dumpvars\nx!#\nbx $\nbx #1\nr0 %\n$end\n",
    {"0!#\nb10 #1\nr1.5e-3 %", "z!#\n$comment 0!# $end\nb110 #1"},
    {"bx $\nb0 $", "bZ $"},
    20000000,
    1,
};

static void verilog_simulators_dump_is_read(void **state)
{
    (void)state;
    make_capture(&verilog, ROUND_TRIP);
    assert_outcome(run_crtmcu(REPLAY), 0, ROUND_TRIP_MATCHES);
    assert_outcome(run_crtmcu(REPLAY "--scl 'bus[2]' --sda DUT.sda"), 0, ROUND_TRIP_MATCHES);
    assert_refused(run_crtmcu(REPLAY "--scl bus"), "bench.bus has 8 bits");
    assert_refused(run_crtmcu(REPLAY "--scl 'bus[8]'"), "no signal");
    assert_refused(run_crtmcu(REPLAY "--scl volts"), "is a real number");
    assert_refused(run_crtmcu(REPLAY "--scl sda"), "the same signal");
    make_capture(&verilog, "S A1 0 FF 0 FE 1 P");
    assert_outcome(run_crtmcu(REPLAY), 1, "0.156000 ms: ");
}

static void marks_line_ends_and_pipes_make_no_difference(void **state)
{
    (void)state;
    static const char *const filters[] = {
        "printf '\\357\\273\\277'; awk '{ printf \"%s\\r\\n\", $0 }' c.vcd",
        "printf '\\377\\376'; iconv -f ASCII -t UTF-16LE c.vcd",
        "printf '\\376\\377'; iconv -f ASCII -t UTF-16BE c.vcd",
        "echo 'META samplerate: 1000000'; cat c.vcd",
        "printf '$comment %0100000d $end' 0; echo; cat c.vcd",
    };
    make_capture(&sigrok, ROUND_TRIP);
    for (size_t i = 0; i < COUNT_OF(filters); i++)
        assert_outcome(run_shell("cd '%s' && (%s) | '" BUILD_DIR "/crtmcu' replay - --device 24c02",
                                 scratch_path(""), filters[i]),
                       0, ROUND_TRIP_MATCHES);
}

static void missing_or_ambiguous_signal_gets_the_names_found(void **state)
{
    (void)state;
    style two_buses = sigrok;
    two_buses.header = "$timescale 1us $end $scope module a $end $var wire 1 ! scl $end\n"
                       "$var wire 1 \" I2C data $end $upscope $end $scope module b $end\n"
                       "$var wire 1 & scl $end $upscope $end $enddefinitions $end\n";
    make_capture(&two_buses, ROUND_TRIP);
    assert_refused(run_crtmcu(REPLAY), "several signals \"SCL\": a.scl, b.scl (choose with --scl");
    assert_refused(run_crtmcu(REPLAY "--scl a.scl"),
                   "no signal \"SDA\"; it has a.scl, a.I2C data, b.scl (choose with --sda");
    assert_outcome(run_crtmcu(REPLAY "--scl a.scl --sda 'i2c data'"), 0, ROUND_TRIP_MATCHES);
}

static void damage_is_reported_with_its_line(void **state)
{
    (void)state;
    const char *const cases[][2] = {
        {"", "c.vcd:1: the file is empty"},
        {"$date today $end", "c.vcd:1: the file ends before $enddefinitions"},
        {"$date $end SCL\n", "c.vcd:1: \"SCL\" is not a VCD declaration"},
        {"\x1F\x8B\x08", "c.vcd:1: byte 1F is not text"},
        {"\n$timescale 3 weeks $end", "c.vcd:2: \"3 weeks\" is not a timescale"},
        {"$var wire 1 ! SCL $end\n$enddefinitions $end", "c.vcd:2: there is no $timescale"},
        {"$var wire 1 ! SCL\n$var", "c.vcd:2: the $var before this $var has no $end"},
        {"$var wire one ! SCL $end", "c.vcd:1: \"one\" is not a width"},
        {"$upscope $end", "c.vcd:1: $upscope has no $scope"},
        {format_text("$var wire 1 ! %05000d $end", 0), "c.vcd:1: $var is too long"},
        {SIGROK_HEADER "#5 1!\n#4 0!", "c.vcd:8: time goes back from #5 to #4"},
        {SIGROK_HEADER "#1.5", "c.vcd:7: \"#1.5\" is not a time"},
        {SIGROK_HEADER "#99999999999999999999999", "is not a time"},
        {SIGROK_HEADER "#9999999999999999", "is later than 22 days"},
        {SIGROK_HEADER "#0\n1?", "c.vcd:8: no $var declares the identifier \"?\""},
        {SIGROK_HEADER "b12 !", "c.vcd:7: \"b12\" is not a binary value"},
        {SIGROK_HEADER "rate !", "c.vcd:7: \"rate\" is not a real value"},
        {SIGROK_HEADER "2!", "c.vcd:7: \"2!\" is neither a time nor a value"},
        {SIGROK_HEADER "#0 1", "c.vcd:7: the file ends inside a value change"},
        {SIGROK_HEADER "$comment\n#0\n1!", "c.vcd:7: $comment has no $end"},
        {format_text(SIGROK_HEADER "b%070000d !", 0), "c.vcd:7: a word is longer than"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        write_text("c.vcd", cases[i][0]);
        assert_refused(run_crtmcu(REPLAY), cases[i][1]);
    }
    assert_refused(run_crtmcu("replay none.vcd"), "cannot read none.vcd");
    assert_refused(run_crtmcu("replay ."), "cannot read .");
}

static void damage_after_matching_transfers_is_no_success(void **state)
{
    (void)state;
    make_capture(&sigrok, ROUND_TRIP);
    write_text("c.vcd", format_text("%s#1", read_whole_file(scratch_path("c.vcd"), NULL)));
    assert_refused(run_crtmcu(REPLAY), "time goes back");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(verilog_simulators_dump_is_read),
        cmocka_unit_test(marks_line_ends_and_pipes_make_no_difference),
        cmocka_unit_test(missing_or_ambiguous_signal_gets_the_names_found),
        cmocka_unit_test(damage_is_reported_with_its_line),
        cmocka_unit_test(damage_after_matching_transfers_is_no_success),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
