/* `crtmcu exec` as a process: usage, statuses, what COMMAND sees, and what is left afterwards. */
#include "support/command.h"

#include <signal.h>

#define CRTMCU "'" BUILD_DIR "/crtmcu'"

static void the_status_is_the_commands(void **state)
{
    (void)state;
    scratch_file("plain", "", 0);
    assert_int_equal(run_crtmcu("exec -- sh -c 'exit 42'").status, 42);
    assert_int_equal(run_crtmcu("exec -- sh -c 'kill -PIPE $$'").status, 128 + SIGPIPE);
    assert_int_equal(run_crtmcu("exec -- ./plain").status, 126);
    command_result missing = run_crtmcu("exec -- ./missing");
    assert_int_equal(missing.status, 127);
    assert_contains(missing.err, "cannot run ./missing");
}

static void bad_usage_starts_nothing(void **state)
{
    (void)state;
    assert_refused(run_crtmcu("exec echo hello"), "needs -- and a command");
    assert_refused(run_crtmcu("exec --"), "needs -- and a command");
    assert_refused(run_crtmcu("exec --for 1s -- echo hello"), "--for is not for exec");
    assert_refused(run_crtmcu("exec --vcd - -- echo hello"), "--vcd needs a file");
    assert_refused(run_crtmcu("exec --and --chip z80 -- echo hello"), "z80");
    assert_refused(run_crtmcu("exec --eeprom e --and --eeprom e -- echo hello"), "another monitor");
    assert_refused(run_crtmcu("exec --log a --and --log b -- echo hello"), "--log once");
    assert_refused(run_crtmcu("exec --log no/log -- echo hello"), "cannot write no/log");
    assert_refused(run_crtmcu("exec $(yes -- --and | head -16) -- echo hello"), "up to 16");
    assert_contains(run_crtmcu("exec --help").out, "-- ddcutil getvcp 10");
}

static void standard_input_and_output_are_the_commands_alone(void **state)
{
    (void)state;
    scratch_file("input", "client", 6);
    command_result result = run_crtmcu("exec --log - -- sh -c 'cat; "
                                       "/usr/sbin/i2ctransfer -y $CRTMCU_BUS w1@0x50 0' <input");
    assert_string_equal(result.out, "client");
    assert_contains(result.err, "EDID offset 0");
}

static void an_undefined_opcode_fails_the_run(void **state)
{
    (void)state;
    scratch_file("bad.bin", "\x02\x02\xFA\xFF\xFA\xFF", 6);
    command_result result = run_crtmcu(
        "exec bad.bin --chip nt6862 -- sh -c '! /usr/sbin/i2ctransfer -y $CRTMCU_BUS r1@0x50'");
    assert_contains(result.err, "undefined opcode $02 at $FFFA");
    assert_contains(result.err, "No such device or address");
    assert_int_equal(result.status, 1);
}

/* An outer `crtmcu exec` plays a host that has a bus. */
static void the_hosts_buses_are_hidden(void **state)
{
    (void)state;
    static const char script[] = "test $CRTMCU_BUS != $1\n"
                                 "test \"$(ls /sys/class/i2c-dev)\" = i2c-$CRTMCU_BUS\n"
                                 "test \"$(ls /sys/bus/i2c/devices)\" = i2c-$CRTMCU_BUS\n"
                                 "test $(ls /sys/bus/pci/devices | wc -l) = 1\n"
                                 "test -z \"$(cat /proc/bus/pci/devices)\"\n"
                                 "test $DDCCONTROL_NO_DAEMON = 1\n"
                                 "cat /dev/i2c-$1\n";
    scratch_file("look.sh", script, strlen(script));
    command_result result =
        run_crtmcu("exec -- sh -c '\"$0\" exec -- sh -e look.sh $CRTMCU_BUS' " CRTMCU);
    assert_contains(result.err, "No such device or address");
}

static void any_tmpdir_works_and_reaches_the_command(void **state)
{
    (void)state;
    const char *folders[] = {scratch_path(format_text("%0150d", 0)), scratch_path("missing")};
    assert_int_equal(run_shell("mkdir '%s'", folders[0]).status, 0);
    for (size_t i = 0; i < COUNT_OF(folders); i++) {
        command_result result =
            run_shell("TMPDIR='%s' " CRTMCU " exec -- sh -c "
                      "'echo $TMPDIR; /usr/sbin/i2ctransfer -y $CRTMCU_BUS w1@0x50 8 r1'",
                      folders[i]);
        assert_string_equal(result.out, format_text("%s\n0x0e\n", folders[i]));
    }
}

/*
 * COMMAND leaves a busy client and a daemon running, and then does `ending`, where $CRTMCU is the
 * process of crtmcu. The pipe to cat lasts as long as any of them.
 */
static void assert_ends_cleanly(const char *ending, int status)
{
    const char *script = format_text(
        "echo $UMOCKDEV_DIR >../root\n"
        "setsid sleep 60 & echo $! >../daemon\n"
        "while :; do /usr/sbin/i2ctransfer -y $CRTMCU_BUS r4000@0x50 >/dev/null; done &\n"
        "sleep 0.1; %s; exec sleep 60\n",
        ending);
    scratch_file("end.sh", script, strlen(script));
    command_result result = run_shell(
        "cd '%s' && rm -rf run && mkdir run && cd run && head -c 2048 /dev/zero >eeprom && "
        "{ env --default-signal setsid sh -c 'export CRTMCU=$$; exec \"$0\" exec --eeprom eeprom "
        "-- sh ../end.sh' " CRTMCU "; echo $?; } | cat; ls; wc -c <eeprom; "
        "test ! -e $(cat ../root) && test ! -e /proc/$(cat ../daemon)",
        scratch_path(""));
    assert_string_equal(result.out, format_text("%d\neeprom\n2048\n", status));
    assert_int_equal(result.status, 0);
}

static void nothing_is_left_however_it_ends(void **state)
{
    (void)state;
    assert_ends_cleanly("exit 0", 0);
    assert_ends_cleanly("kill -KILL $$", 128 + SIGKILL);
    assert_ends_cleanly("kill -INT -$CRTMCU", 128 + SIGINT);
    assert_ends_cleanly("kill -TERM $CRTMCU", 128 + SIGTERM);
    assert_ends_cleanly("trap '' TERM; kill -TERM $CRTMCU", 128 + SIGKILL);
    assert_ends_cleanly("kill -KILL $CRTMCU", 128 + SIGKILL);
}

/* `script` gives it a terminal. The pipe stays open until COMMAND's trap has run. */
static void ctrl_c_on_a_terminal_is_the_commands_to_handle(void **state)
{
    (void)state;
    static const char script[] = "trap 'touch done; exit 5' INT; touch ready; sleep 20\n";
    scratch_file("trap.sh", script, strlen(script));
    command_result result = run_shell(
        "cd '%s'; await() { for i in $(seq 400); do test -e $1 || sleep 0.05; done; }; "
        "{ await ready; printf '\\003'; await done; } | "
        "env --default-signal script -qec \"exec " CRTMCU " exec -- sh trap.sh\" /dev/null",
        scratch_path(""));
    assert_int_equal(result.status, 5);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_status_is_the_commands),
        cmocka_unit_test(bad_usage_starts_nothing),
        cmocka_unit_test(standard_input_and_output_are_the_commands_alone),
        cmocka_unit_test(an_undefined_opcode_fails_the_run),
        cmocka_unit_test(the_hosts_buses_are_hidden),
        cmocka_unit_test(any_tmpdir_works_and_reaches_the_command),
        cmocka_unit_test(nothing_is_left_however_it_ends),
        cmocka_unit_test(ctrl_c_on_a_terminal_is_the_commands_to_handle),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
