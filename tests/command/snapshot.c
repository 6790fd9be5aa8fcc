/* --save and --load with the other options, with Lua devices, and with bad files. */
#include "support/command.h"

#define SOME_RUN                                                                                   \
    "run --chip nt68f62 --seed 7 --crystal 7.9MHz --video 800x600@60 --json "                      \
    "--at '20ms:i2c=w1@0x50 0 r8' --at '70ms:i2c=r8@0x50' "

static const char *output_of(command_result result)
{
    if (result.status != 0 || *result.err)
        fail_msg("exit status %d: %s", result.status, result.err);
    return result.out;
}

static void shell(const char *command)
{
    output_of(run_shell("cd '%s' && %s", scratch_path("."), command));
}

static void write_text(const char *name, const char *text)
{
    scratch_file(name, text, strlen(text));
}

static int save_at_50_ms(void **state)
{
    (void)state;
    return run_crtmcu(SOME_RUN "--for 50ms --save half.snap").status;
}

static void times_add_up_exactly_with_the_same_command_line_or_none(void **state)
{
    (void)state;
    const char *whole = output_of(run_crtmcu(SOME_RUN "--for 100ms --save whole.snap"));
    assert_string_equal(output_of(run_crtmcu(SOME_RUN "--for 50ms --load half.snap")), whole);
    assert_string_equal(output_of(run_crtmcu("run --load half.snap --for 50ms --json")), whole);
    assert_string_equal(
        output_of(run_crtmcu("run --load half.snap --for 50ms --json --no-shortcuts")), whole);
    shell("cp half.snap step.snap");
    for (int i = 0; i < 10; i++)
        output_of(run_crtmcu(SOME_RUN "--for 5ms --load step.snap --save step.snap"));
    shell("cmp step.snap whole.snap");
}

static void new_inputs_count_from_reset_and_a_past_one_warns(void **state)
{
    (void)state;
    const char *whole = output_of(run_crtmcu(SOME_RUN "--for 100ms --at 80ms:RESET=0"));
    assert_string_equal(
        output_of(run_crtmcu("run --load half.snap --for 50ms --json --at 80ms:RESET=0")), whole);
    command_result result = run_crtmcu("run --load half.snap --for 5ms --json --at 1ms:RESET=0");
    assert_contains(result.err, "happens at once");
    assert_near(integer_at(report_of(result), "resets.0.time_ns"), 50e6, 5000);
}

static void the_same_command_line_does_not_undo_a_later_input(void **state)
{
    (void)state;
#define CHANGING                                                                                   \
    "run --chip nt6862 --video 800x600@60 --i2c-rate 10kHz --wire P26=P27 --at 5ms:video=none "    \
    "--at 5ms:i2c-rate=100kHz --at '30ms:i2c=w1@0x50 0 r8' "
    output_of(run_crtmcu(CHANGING "--for 40ms --save whole.snap"));
    output_of(run_crtmcu(CHANGING "--for 20ms --save a.snap"));
    output_of(run_crtmcu(CHANGING "--for 20ms --load a.snap --save b.snap"));
    shell("cmp whole.snap b.snap");
}

static void another_video_mode_begins_at_once_even_one_that_was_given_before(void **state)
{
    (void)state;
    output_of(run_crtmcu("run --load half.snap --for 1ms --video none --save dark.snap"));
    output_of(run_crtmcu("run --load dark.snap --for 1ms --probe HSYNC --vcd v"));
    shell("test $(grep -c '^[01]' v) = 1");
    output_of(
        run_crtmcu("run --load dark.snap --for 1ms --probe HSYNC --vcd v --video 800x600@60"));
    shell("test $(grep -c '^[01]' v) -gt 70");
}

static void options_that_would_make_another_machine_are_refused(void **state)
{
    (void)state;
    static const char *const fixed[] = {
        "--seed 8",           "--crystal 8MHz",   "--board bare", "--ddc-channel 1",
        "--boot-rom builtin", "--load-at 0x8000", "--edid e.bin", "--start 0x8000",
    };
    for (size_t i = 0; i < COUNT_OF(fixed); i++)
        assert_refused(run_crtmcu("run --load half.snap %s", fixed[i]),
                       format_text("half.snap was saved without %s", fixed[i]));
    assert_refused(run_crtmcu("run --load half.snap --chip wt6016"), "of the NT68F62");
    assert_refused(run_crtmcu("run --load half.snap --drive x.vcd"), "--drive");
    write_text("other.bin", "\xEA\xEA\xEA\xEA\xEA\xEA");
    assert_refused(run_crtmcu("run other.bin --load half.snap"),
                   "is not the firmware in half.snap");
    assert_refused(run_crtmcu("run --load half.snap --save -"), "--save needs a file");
    assert_refused(run_crtmcu("run --load half.snap --vcd half.snap"), "half.snap");
    assert_refused(run_crtmcu("run --load half.snap --save x --vcd x"), "x");
    assert_refused(run_crtmcu("run --load absent.snap"), "absent.snap");
}

static void the_eeprom_file_follows_a_loaded_run(void **state)
{
    (void)state;
#define SAVING                                                                                     \
    "run --chip nt6862 --json --at '20ms:i2c=w7@0x37 0x51 0x84 3 0x10 0 0x20 0x88' "               \
    "--at '50ms:i2c=w4@0x37 0x51 0x81 0x0C 0xB2' "
    const char *whole = output_of(run_crtmcu(SAVING "--for 200ms --eeprom whole.bin"));
    output_of(run_crtmcu(SAVING "--for 30ms --eeprom parts.bin --save e.snap"));
    shell("! cmp -s whole.bin parts.bin");
    assert_string_equal(
        output_of(run_crtmcu(SAVING "--for 170ms --eeprom parts.bin --load e.snap")), whole);
    shell("cmp whole.bin parts.bin");
    /* A file that exists takes the place of the snapshot's content, and a new one gets that. */
    command_result replaced = run_crtmcu("run --load e.snap --for 1us --eeprom parts.bin");
    assert_int_equal(replaced.status, 0);
    assert_contains(replaced.err, "parts.bin differs from the EEPROM in e.snap");
    shell("cmp whole.bin parts.bin");
    output_of(run_crtmcu("run --load e.snap --for 170ms --eeprom new.bin"));
    shell("cmp whole.bin new.bin");
}

static const char board[] =
    "local shared = 0\n"
    "local function counter(address, step)\n"
    "  local sum, began = 0, 0\n"
    "  return { scl = 'SCL', sda = 'SDA', address = address,\n"
    "    addressed = function() began = math.floor(now() * 1000) + level('P20') end,\n"
    "    write = function(byte) sum = sum + byte + began; shared = shared + 1; print(byte) end,\n"
    "    read = function() sum = sum + step(); return (sum + shared) % 256 end }\n"
    "end\n"
    "device('plain', counter(0x20, function() return 1 end))\n"
    "device('random', counter(0x21, function() return math.random(100) end))\n";

static void lua_devices_keep_their_closures_and_need_no_file(void **state)
{
    (void)state;
#define WITH_DEVICES                                                                               \
    "run --chip nt68f62 --board b.lua --json --at '1ms:i2c=w1@0x20 10 w1@0x21 20 r2' "             \
    "--at 2ms:P20=0 --at '3ms:i2c=r4@0x20 r4@0x21' "
    write_text("b.lua", board);
    command_result whole = run_crtmcu(WITH_DEVICES "--for 6ms --save whole.snap");
    /* 10, and 1 ms, and P20 high, and two writes in all, and then 1 for each read. */
    assert_memory_equal(string_at(report_of(whole), "transfers.1.read"), "0F101112", 8);
    assert_string_equal(whole.err, "10\n20\n");
    assert_int_equal(run_crtmcu(WITH_DEVICES "--for 1600us --save a.snap").status, 0);
    shell("rm b.lua");
    output_of(run_crtmcu("run --load a.snap --for 1650us --save b.snap"));
    assert_string_equal(
        output_of(run_crtmcu("run --load b.snap --for 2750us --json --save c.snap")), whole.out);
    shell("cmp whole.snap c.snap");
}

static void assert_bad_file_changes_nothing(const char *bytes, size_t size, const char *cause)
{
    scratch_file("bad.snap", bytes, size);
    shell(
        "mkdir -p out && cd out && head -c 2048 /dev/zero >e.bin && echo old | tee s.snap >t.vcd");
    assert_refused(run_crtmcu("run --load bad.snap --eeprom out/e.bin --save out/s.snap "
                              "--vcd out/t.vcd"),
                   format_text("bad.snap %s", cause));
    shell("cd out && test $(ls -A | wc -l) = 3 && head -c 2048 /dev/zero | cmp - e.bin && "
          "echo old | cmp - s.snap && cmp s.snap t.vcd");
}

static void a_bad_file_is_refused_before_any_output_is_touched(void **state)
{
    (void)state;
    size_t size = 0;
    char *bytes = read_whole_file(scratch_path("half.snap"), &size);
    assert_bad_file_changes_nothing(bytes, 0, "is empty");
    assert_bad_file_changes_nothing(bytes, 10, "is truncated");
    assert_bad_file_changes_nothing(bytes, size - 1, "is truncated");
    assert_bad_file_changes_nothing(bytes, size + 1, "is damaged");
    assert_bad_file_changes_nothing(board, sizeof board, "is not a crtmcu snapshot");
    bytes[size / 2] ^= 1;
    assert_bad_file_changes_nothing(bytes, size, "is damaged: its checksum is wrong");
    bytes[16] = 3;
    assert_bad_file_changes_nothing(bytes, size, "is a snapshot of version 3, from a newer crtmcu");
}

/* As docs/snapshots.md has it. */
static void python_reads_the_envelope_and_zlib_agrees_with_the_checksum(void **state)
{
    (void)state;
    write_text("read.py", "import struct, zlib\n"
                          "data = open('half.snap', 'rb').read()\n"
                          "head = struct.unpack_from('<16sII', data)\n"
                          "assert head == (b'crtmcu snapshot\\n', 2, len(data))\n"
                          "assert data[-4:] == struct.pack('<I', zlib.crc32(data[:-4]))\n"
                          "at, tags = 24, []\n"
                          "while at != len(data) - 4:\n"
                          "    tag, length = struct.unpack_from('<4sI', data, at)\n"
                          "    at, tags = at + 8 + length, tags + [tag.decode()]\n"
                          "print(*dict.fromkeys(tags), tags.count('PART'), sep=',')\n");
    assert_string_equal(output_of(run_shell("cd '%s' && python3 read.py", scratch_path("."))),
                        "HEAD,FITS,CPU ,READ,CHIP,BLKS,BORD,PART,FIND,RSTS,NOTE,16\n");
}

static void each_of_many_saved_inputs_is_known_again(void **state)
{
    (void)state;
    const char *many = "$(seq -f '--at %gus:P14=z' 3000 -1 1) $(seq -f '--at %gus:P15=z' 3000)";
    output_of(run_crtmcu("run --chip nt68f62 --for 5ms --save many.snap %s", many));
    command_result result = run_crtmcu("run --load many.snap --for 1ms %s --at 7us:P14=0", many);
    assert_contains(result.err, "--at 7us:P14=0 happens at once");
    assert_null(strstr(result.err, "=z"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(times_add_up_exactly_with_the_same_command_line_or_none),
        cmocka_unit_test(new_inputs_count_from_reset_and_a_past_one_warns),
        cmocka_unit_test(the_same_command_line_does_not_undo_a_later_input),
        cmocka_unit_test(another_video_mode_begins_at_once_even_one_that_was_given_before),
        cmocka_unit_test(options_that_would_make_another_machine_are_refused),
        cmocka_unit_test(each_of_many_saved_inputs_is_known_again),
        cmocka_unit_test(the_eeprom_file_follows_a_loaded_run),
        cmocka_unit_test(lua_devices_keep_their_closures_and_need_no_file),
        cmocka_unit_test(a_bad_file_is_refused_before_any_output_is_touched),
        cmocka_unit_test(python_reads_the_envelope_and_zlib_agrees_with_the_checksum),
    };
    return cmocka_run_group_tests(tests, save_at_50_ms, NULL);
}
