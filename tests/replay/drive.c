/* crtmcu run --drive */
#include "made_up.h"

#define RUN "run --chip nt68f62 "

static void recorded_sync_is_taken_for_its_mode(void **state)
{
    (void)state;
    assert_int_equal(
        run_crtmcu(RUN "--for 300ms --video 1024x768@85 --vcd s.vcd --probe HSYNC,VSYNC").status,
        0);
    assert_outcome(run_crtmcu(RUN "--for 300ms --drive s.vcd"), 0, "1024x768");
    assert_int_equal(
        run_shell("cd '%s' && sed 's/HSYNC/D0/; s/VSYNC/D1/' s.vcd >d.vcd", scratch_path(""))
            .status,
        0);
    assert_refused(run_crtmcu(RUN "--drive d.vcd"), "no signal with the name of a pin");
    assert_outcome(run_crtmcu(RUN "--for 300ms --drive - --map d0=HSYNC --map D1=vsync <d.vcd"), 0,
                   "1024x768");
}

/* The edges are closer than an instruction is long, and many more than are planned at once. */
static void every_edge_comes_at_its_own_time(void **state)
{
    (void)state;
    FILE *file = fopen(scratch_path("e.vcd"), "w");
    assert_non_null(file);
    fputs("$timescale 1 ns $end $var wire 1 a hsync $end $enddefinitions $end\n", file);
    for (int i = 1; i <= 5000; i++)
        fprintf(file, "#%d\n%da\n", 19900000 + 37 * i, i % 2);
    assert_int_equal(fclose(file), 0);
    assert_int_equal(run_crtmcu(RUN "--for 21ms --drive e.vcd --vcd o.vcd --probe HSYNC").status,
                     0);
    const char *given = read_whole_file(scratch_path("e.vcd"), NULL);
    assert_non_null(
        strstr(read_whole_file(scratch_path("o.vcd"), NULL), strstr(given, "#19900074")));
}

static void real_signal_is_a_voltage(void **state)
{
    (void)state;
    write_text("v.vcd", "$timescale 1 ms $end $var real 64 ! VDD $end $enddefinitions $end\n"
                        "#0 r5 !\n#10 r1.5 !\n#20 r5 !\n#40 r99 !\n");
    const json_t *report = report_of(run_crtmcu(RUN "--for 30ms --drive v.vcd --json"));
    assert_string_equal(string_at(report, "resets.0.cause"), "low-voltage");
    assert_refused(run_crtmcu(RUN "--for 50ms --drive v.vcd"), "v.vcd:5: VDD");
}

static void chip_can_answer_on_driven_i2c_lines(void **state)
{
    (void)state;
    style slow = sigrok;
    slow.quarter = 50;
    slow.sda_delay = 2;
    make_capture(&slow, "S A1 1 FF 1 P");
    write_text("rom.lua", "part('rom', '24c02', { scl = 'SCL', sda = 'SDA' })");
    assert_int_equal(run_crtmcu(RUN "--for 10ms --at 0s:RESET=0 --board rom.lua --drive c.vcd "
                                    "--vcd o.vcd --probe SCL,SDA")
                         .status,
                     0);
    assert_outcome(run_crtmcu("replay o.vcd --device 24c02"), 0, "1 acknowledge and 1 byte read");
}

static void mappings_are_checked(void **state)
{
    (void)state;
    make_capture(&sigrok, "");
    assert_refused(run_crtmcu(RUN "--map SCL=P14"), "--map needs --drive");
    assert_refused(run_crtmcu(RUN "--drive c.vcd --map SCL"), "it takes SIGNAL=PIN");
    assert_refused(run_crtmcu(RUN "--drive c.vcd --map SCL=P99"), "no pin \"P99\"");
    assert_refused(run_crtmcu(RUN "--drive c.vcd --map D7=P14"), "it has libsigrok.SCL");
    assert_refused(run_crtmcu(RUN "--drive c.vcd --map SCL=P14 --map SDA=p14"), "already");
    assert_refused(run_crtmcu(RUN "--drive c.vcd --vcd c.vcd"), "would overwrite");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(recorded_sync_is_taken_for_its_mode),
        cmocka_unit_test(every_edge_comes_at_its_own_time),
        cmocka_unit_test(real_signal_is_a_voltage),
        cmocka_unit_test(chip_can_answer_on_driven_i2c_lines),
        cmocka_unit_test(mappings_are_checked),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
