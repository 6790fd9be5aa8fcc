/* Inputs without end, writes that fail, kills, and progress on a terminal. */
/* CTest label: slow */
#include "support/command.h"

#define CRTMCU "'" BUILD_DIR "/crtmcu' "
#define FIRMWARE "'" BUILD_DIR "/firmware/nt68p61a.bin' "
#define VCD_HEADER                                                                                 \
    "$timescale 1us $end $var wire 1 ! SCL $end $var wire 1 # SDA $end $enddefinitions $end"

static command_result in_scratch(const char *command)
{
    return run_shell("cd '%s' && { %s; }", scratch_path(""), command);
}

static void every_input_has_a_limit(void **state)
{
    (void)state;
    static const char *const commands[] = {
        "run %s --chip nt68f62",
        "run --chip nt68f62 --edid %s",
        "run --chip nt68f62 --board %s",
        "run --chip nt68f62 --boot-rom %s",
        "run " FIRMWARE "--chip nt68p61a --symbols %s",
        "test %s --chip nt68f62",
        "disasm %s",
    };
    static const char *const paths[] = {"/dev/zero", "/dev/stdin", "./huge"};
    assert_int_equal(in_scratch("truncate -s 17M huge").status, 0);
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        const char *mark = strchr(commands[i], '%');
        for (size_t p = 0; p < COUNT_OF(paths); p++) {
            command_result result =
                in_scratch(format_text("yes | " CRTMCU "%.*s%s%s", (int)(mark - commands[i]),
                                       commands[i], paths[p], mark + 2));
            assert_int_equal(result.status, 2);
            assert_contains(format_text("%s%s", result.out, result.err), "the limit of 16 MB");
        }
    }
    assert_refused(run_crtmcu("run --chip nt68f62 --eeprom huge"), "the limit of 16 MB");
    assert_refused(run_crtmcu("replay /dev/zero"), "is not text");
    assert_refused(in_scratch("yes | tr -d '\\n' | " CRTMCU "replay -"), "a line is longer");
}

/* A limit on the size of files fails a write part of the way through, as a full disk does. */
static void a_failed_write_is_reported_and_keeps_the_old_file(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"run --chip nt68f62 --for 1us --eeprom kept", "run --chip nt68f62 --eeprom kept"},
        {"program --secure --chip nt68p61a --part kept",
         "program --secure --chip nt68p61a --part kept"},
        {"disasm " FIRMWARE "--guess --output kept", "disasm " FIRMWARE "--output kept"},
        {"disasm " FIRMWARE "--guess --output kept", "run --chip nt68f62 --vcd kept"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        in_scratch("rm -f kept");
        assert_int_equal(run_crtmcu("%s && cp kept copy", cases[i][0]).status, 0);
        assert_refused(in_scratch(format_text("ulimit -f 1 && " CRTMCU "%s", cases[i][1])),
                       "cannot write kept: File too large");
        assert_int_equal(in_scratch("cat kept* | cmp - copy").status, 0);
    }
    assert_refused(run_crtmcu("disasm " FIRMWARE "--guess --output /dev/full"), "No space left");
    assert_refused(run_crtmcu("run --chip nt68f62 --for 1us >/dev/full"), "No space left");
}

static void a_kill_keeps_the_old_file(void **state)
{
    (void)state;
    in_scratch("head -c 2048 /dev/zero | tr '\\0' x >killed && cp killed copy");
    command_result result = in_scratch(
        CRTMCU
        "run --chip nt68f62 --for 9999s --eeprom killed & until ls killed.* >/dev/null 2>&1 || "
        "! kill -0 $!; do sleep 0.01; done; kill -KILL $!; wait $!");
    assert_int_equal(result.status, 128 + 9);
    assert_int_equal(in_scratch("cmp killed copy").status, 0);
}

static void a_reader_that_leaves_early_strands_no_file(void **state)
{
    (void)state;
    command_result result = run_crtmcu("run --chip nt68f62 --eeprom piped --bus-trace - | true");
    assert_contains(result.err, "Broken pipe");
    assert_int_not_equal(in_scratch("ls piped*").status, 0);
}

/* Each of these is held up by a pipe for longer than progress waits. */
static void progress_shows_on_a_terminal_alone(void **state)
{
    (void)state;
    static const char slow_replay[] =
        "{ echo '" VCD_HEADER " #0 1! 1# #9 0! #50000 1! #99000 0! #99001'; sleep 1.5; } | "
        "$1 replay - --device 24c02 --boot 0s";
    static const char slow_program[] =
        "$1 program " FIRMWARE "--chip nt68p61a --part part --probe A0 --vcd - | "
        "{ head -c 99999; sleep 1.2; cat; } >/dev/null";
    const char *const scripts[] = {slow_replay, slow_program};
    for (size_t i = 0; i < COUNT_OF(scripts); i++) {
        scratch_file("slow.sh", scripts[i], strlen(scripts[i]));
        const char *seen =
            in_scratch("TERM=xterm script -qc \"sh slow.sh " CRTMCU "\" /dev/null </dev/null").out;
        assert_contains(seen, i ? " s left\033[K\r" : " s simulated\033[K\r");
        assert_contains(seen, "\r\r\033[K");
    }
    assert_string_equal(in_scratch("TERM=xterm sh slow.sh " CRTMCU).err, "");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_input_has_a_limit),
        cmocka_unit_test(a_failed_write_is_reported_and_keeps_the_old_file),
        cmocka_unit_test(a_kill_keeps_the_old_file),
        cmocka_unit_test(a_reader_that_leaves_early_strands_no_file),
        cmocka_unit_test(progress_shows_on_a_terminal_alone),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
