/* What `crtmcu exec` makes of the traffic: time, state, the log and the client's mistakes. */
#include "support/command.h"

#define GET_10 "w5@0x37 0x51 0x82 0x01 0x10 0xAC"
#define SET_10_TO_70 "w7@0x37 0x51 0x84 0x03 0x10 0x00 0x46 0xEE"
#define READ_10 "t " GET_10 "; sleep 0.05; t r11@0x37"
#define IS_50 "0x6e 0x88 0x02 0x00 0x10 0x00 0x00 0x64 0x00 0x32 0xf2\n"
#define IS_70 "0x6e 0x88 0x02 0x00 0x10 0x00 0x00 0x64 0x00 0x46 0x86\n"

/* In the script, `t` makes a transfer. */
static command_result run_script(const char *options, const char *script)
{
    return run_crtmcu("exec %s -- sh -ec 't() { /usr/sbin/i2ctransfer -y $CRTMCU_BUS $*; }; %s'",
                      options, script);
}

static void state_lasts_across_processes_and_is_each_monitors_own(void **state)
{
    (void)state;
    command_result result =
        run_script("--strict --and --chip wt6016",
                   "t " SET_10_TO_70 "; sleep 0.05; " READ_10 "; "
                   "set $CRTMCU_BUSES; test $1 = $CRTMCU_BUS; CRTMCU_BUS=$2; " READ_10);
    assert_string_equal(result.err, "");
    assert_string_equal(result.out, IS_70 IS_50);
    assert_int_equal(result.status, 0);
}

static void concurrent_transfers_stay_whole(void **state)
{
    (void)state;
    command_result result =
        run_script("", "ask() { for i in $(seq 20); do t w1@0x50 $1 r2; done | uniq -c >$1; }; "
                       "ask 0 & ask 8 & ask 10 & wait; cat 0 8 10 | tr -d \" \"");
    assert_string_equal(result.out, "200x000xff\n200x0e0x54\n200x620x68\n");
}

/* The long read puts the machine 0.7 s ahead, which must not swallow the sleep. */
static void a_sleep_is_no_shorter_in_simulated_time(void **state)
{
    (void)state;
    command_result result = run_script("--log -", "t r8192@0x50 >/dev/null; " READ_10);
    assert_string_equal(result.out, IS_50);
    char *request = strchr(result.err, '\n') + 1;
    char *reply = strchr(request, '\n') + 1;
    assert_true(strtod(result.err, NULL) >= 0.5);
    assert_true(strtod(reply, NULL) - strtod(request, NULL) >= 0.05);
}

static void transfers_of_at_do_not_reach_the_client(void **state)
{
    (void)state;
    command_result result = run_script("--at '10ms:i2c=w1@0x50 0 r2' --at '900s:i2c=r2@0x50'",
                                       "t w1@0x50 8 r2; t w1@0x50 10 r2");
    assert_string_equal(result.out, "0x0e 0x54\n0x62 0x68\n");
}

static void the_log_names_commands_and_features(void **state)
{
    (void)state;
    run_script("--log log", "t w1@0x50 0 r128; t " SET_10_TO_70 "; sleep 0.05; " READ_10 "; "
                            "t w6@0x37 0x51 0x83 0xF3 0 0 0x4F; sleep 0.05; t r38@0x37; t r1@0x51");
    const char *log = read_whole_file(scratch_path("log"), NULL);
    assert_contains(log, " w1@0x50  EDID offset 0  [00]\n");
    assert_contains(log, " +r128@0x50  EDID 128 bytes: maker CRT, product 6862, checksum good");
    assert_contains(log, "DDC/CI set 10 (brightness) to 70  [51 84 03 10 00 46 EE]\n");
    assert_contains(log, "DDC/CI get 10 (brightness)");
    assert_contains(log, "DDC/CI reply 10 (brightness) is 70 of 100");
    assert_contains(log, "DDC/CI reply capabilities from 0: \"(prot(monitor)");
    assert_contains(log, " r1@0x51  failed: address-nak\n");
}

/* What comes too soon is in the same transfer, so that a busy host cannot make it late. */
static void each_mistake_is_told_once_with_its_count(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"w5@0x37 0x51 0x82 1 0x10 0xAD", "wrong checksum, 2 times"},
        {"w5@0x37 0x51 0x83 1 0x10 0xAD", "wrong length, 2 times"},
        {"w4@0x37 0x51 0x81 1 0xBF", "wrong length, 2 times"},
        {"w5@0x37 0x50 0x82 1 0x10 0xAD", "wrong source, 2 times"},
        {GET_10 " r11", "reply read too soon, 2 times"},
        {SET_10_TO_70 " " SET_10_TO_70, "next command too soon, 2 times"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        command_result result =
            run_script("--strict", format_text("t %s; sleep 0.05; t %s", cases[i][0], cases[i][0]));
        assert_contains(result.err, cases[i][1]);
        assert_string_equal(strchr(result.err, '\n'), "\n");
        assert_int_equal(result.status, 1);
    }
}

#define ASK_CAPABILITIES "w6@0x37 0x51 0x83 0xF3 0 0 0x4F"

static void a_request_right_after_a_capabilities_reply_is_a_mistake(void **state)
{
    (void)state;
    static const char *const endings[] = {"t r38@0x37 " GET_10,
                                          "t r2@0x37; sleep 0.06; t r36@0x37 " GET_10};
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        command_result result = run_script(
            "--strict", format_text("t " ASK_CAPABILITIES "; sleep 0.05; %s", endings[i]));
        assert_contains(result.err, "0 ms after a capabilities reply, which needs 50 ms");
        assert_int_equal(result.status, 1);
    }
}

static void split_replies_probes_and_e_ddc_are_no_mistakes(void **state)
{
    (void)state;
    command_result result = run_script(
        "--strict", "t " ASK_CAPABILITIES "; sleep 0.05; t r2@0x37; t r36@0x37; sleep 0.05; "
                    "t r1@0x37 " GET_10 "; sleep 0.05; t r2@0x37; t r9@0x37 " GET_10 "; "
                    "t w1@0x30 0 w1@0x50 0 r1 2>/dev/null || true");
    assert_string_equal(result.err, "");
    assert_contains(result.out, "0x6e 0x88\n0x02 0x00 0x10 0x00 0x00 0x64 0x00 0x32 0xf2\n");
    assert_int_equal(result.status, 0);
}

static void a_write_to_the_edid_is_a_mistake_unless_it_is_writable(void **state)
{
    (void)state;
    static const char script[] = "t w2@0x50 9 0x55 || true; sleep 0.02; t w1@0x50 9 r1";
    command_result fixed = run_script("--strict", script);
    assert_contains(fixed.err, "write to the EDID, 1 time");
    assert_contains(fixed.err, "1 byte at offset 9, without --writable-edid");
    assert_string_equal(fixed.out, "0x54\n");
    assert_int_equal(fixed.status, 1);
    command_result writable = run_script("--strict --writable-edid", script);
    assert_string_equal(writable.out, "0x55\n");
    assert_int_equal(writable.status, 0);
}

static void strict_overrules_only_success(void **state)
{
    (void)state;
    command_result lenient = run_script("", "t w5@0x37 0x51 0x82 1 0x10 0xAD");
    assert_contains(lenient.err, "the checksum is AD, expected AC");
    assert_int_equal(lenient.status, 0);
    assert_int_equal(run_script("--strict", "t w1@0x37 1; exit 7").status, 7);
}

static void a_last_change_reaches_the_eeprom(void **state)
{
    (void)state;
    assert_int_equal(run_script("--eeprom kept.bin", "t " SET_10_TO_70).status, 0);
    assert_string_equal(run_script("--eeprom kept.bin", READ_10).out, IS_70);
}

/* Kept, these reads would take 800 kB. */
static void memory_stays_flat(void **state)
{
    (void)state;
#ifdef __SANITIZE_ADDRESS__
    skip(); /* ASan holds freed memory back. */
#endif
    command_result result = run_script(
        "--i2c-rate 400kHz",
        "crtmcu=$(cut -d \" \" -f 4 /proc/$PPID/stat); "
        "size() { grep RssAnon /proc/$crtmcu/status | tr -dc 0-9; }; "
        "t r8192@0x50 >/dev/null; before=$(size); "
        "for i in $(seq 100); do t r8192@0x50 >/dev/null; done; echo $(($(size) - before))");
    assert_int_equal(result.status, 0);
    assert_true(strtol(result.out, NULL, 10) < 400);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(state_lasts_across_processes_and_is_each_monitors_own),
        cmocka_unit_test(concurrent_transfers_stay_whole),
        cmocka_unit_test(a_sleep_is_no_shorter_in_simulated_time),
        cmocka_unit_test(transfers_of_at_do_not_reach_the_client),
        cmocka_unit_test(the_log_names_commands_and_features),
        cmocka_unit_test(each_mistake_is_told_once_with_its_count),
        cmocka_unit_test(a_request_right_after_a_capabilities_reply_is_a_mistake),
        cmocka_unit_test(split_replies_probes_and_e_ddc_are_no_mistakes),
        cmocka_unit_test(a_write_to_the_edid_is_a_mistake_unless_it_is_writable),
        cmocka_unit_test(strict_overrules_only_success),
        cmocka_unit_test(a_last_change_reaches_the_eeprom),
        cmocka_unit_test(memory_stays_flat),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
