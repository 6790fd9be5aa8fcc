/* Images as device programmers and dumpers save them give what the clean image gives. */
/* CTest label: slow */
#include "support/command.h"

/* rom.bin is 16K, with code at both ends so that no part of it passes for padding. */
static int make_files(void **state)
{
    (void)state;
    static uint8_t rom[0x4000];
    memset(rom, 0xFF, sizeof rom);
    memcpy(rom, (uint8_t[]){0xA9, 0x5A, 0x4C, 0x00, 0xFF}, 5);    /* lda #$5A, jmp $FF00 */
    memcpy(rom + 0x3F00, (uint8_t[]){0xAA, 0x4C, 0x01, 0xFF}, 4); /* tax, jmp * */
    memcpy(rom + 0x3FFA, (uint8_t[]){0x00, 0xC0, 0x00, 0xC0, 0x00, 0xC0}, 6);
    scratch_file("rom.bin", rom, sizeof rom);
    return 0;
}

/* The shell command's output, as the file "dump". `fill COUNT OCTAL` repeats a byte. */
static void make_dump(const char *command)
{
    command_result result = run_shell(
        "cd '%s' && fill() { head -c $1 /dev/zero | tr '\\0' \"\\\\$2\"; } && "
        "as() { cat >in && objcopy -I binary -O \"$@\" in out && cat out; } && { %s; } >dump",
        scratch_path(""), command);
    assert_string_equal(result.err, "");
    assert_int_equal(result.status, 0);
}

static const char *const forms[] = {
    "as ihex <rom.bin",
    "as srec <rom.bin",
    "as ihex --change-addresses 0x4000 <rom.bin",
    "fill 16384 377; cat rom.bin",
    "fill 16384 000; cat rom.bin",
    "cat rom.bin; fill 16384 377",
    "cat rom.bin; fill 49152 000",
    "cat rom.bin rom.bin",
    "cat rom.bin rom.bin rom.bin rom.bin",
    "fill 49152 377; cat rom.bin",
    "fill 16384 377; cat rom.bin; fill 32768 377",
    "fill 114688 377; cat rom.bin",
    "cat rom.bin; fill 1032192 377",
    "printf 'RAM\\1'; fill 32764 002; fill 16384 200; cat rom.bin",
    "{ cat rom.bin; fill 114688 377; } | as ihex",
    "{ fill 49152 377; cat rom.bin; } | as srec",
    "as ihex <rom.bin | iconv -t UTF-16",
};

static void every_form_runs_as_the_clean_image(void **state)
{
    (void)state;
    static const char *const chips[] = {"wt6016", "nt6862-16k", "nt68p61a"};
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        make_dump(forms[i]);
        for (size_t c = 0; c < COUNT_OF(chips); c++) {
            const json_t *report =
                report_of(run_crtmcu("run dump --chip %s --for 1ms --json", chips[c]));
            assert_int_equal(integer_at(report, "cpu.x"), 0x5A);
            assert_int_equal(integer_at(report, "cpu.pc"), 0xFF01);
        }
    }
}

static void every_form_is_recognised_and_disassembled_without_a_chip(void **state)
{
    (void)state;
    run_shell("cd '%s' && mv rom.bin small.bin && cp " BUILD_DIR "/firmware/wt6016.bin rom.bin",
              scratch_path(""));
    const char *clean = strstr(run_crtmcu("disasm rom.bin").out, "for the WT6016");
    assert_non_null(clean);
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        make_dump(forms[i]);
        const char *source = run_crtmcu("disasm dump").out;
        assert_contains(source, "$C000-$FFFF of an image for the WT6016");
        assert_string_equal(strstr(source, ".org"), strstr(clean, ".org"));
    }
    run_shell("cd '%s' && mv small.bin rom.bin", scratch_path(""));
}

static void an_unclear_or_useless_dump_is_named(void **state)
{
    (void)state;
    static const char *const cases[][3] = {
        {"fill 16384 377", "wt6016", "only $FF: the part was blank"},
        {"fill 32768 000", "nt6862", "only $00: the part was read-protected"},
        {"fill 65536 377 | as ihex", "nt6862", "the part was blank"},
        {"printf 'RAM\\1'; fill 65532 377", "nt6862", "the part was blank"},
        {"cat rom.bin; fill 16384 377", "nt68f62", "seems to be a 16K ROM with padding"},
        {"tr Z Y <rom.bin; cat rom.bin", "wt6016",
         "is 32768 bytes; the WT6016 holds 16384 (try --chip nt68f62)"},
        {"fill 32768 377; tr Z Y <rom.bin; cat rom.bin", "nt6862-16k", "(try --chip nt6862)"},
        {"fill 16384 377; tr Z Y <rom.bin; fill 16384 377; cat rom.bin", "nt6862", "each 32K half"},
        {"head -c 16200 rom.bin; fill 49336 377", "wt6016", "no reset vector shows"},
        {"head -c 5 rom.bin | as ihex", "wt6016", "if it is numbered from 0, give --load-at"},
        {"gzip <rom.bin", "wt6016", "packed with gzip"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        make_dump(cases[i][0]);
        assert_refused(run_crtmcu("run dump --chip %s", cases[i][1]), cases[i][2]);
    }
    make_dump("fill 32768 377");
    assert_refused(run_crtmcu("disasm dump"), "the part was blank");
}

static void load_at_settles_it(void **state)
{
    (void)state;
    make_dump("head -c 2 rom.bin | as ihex");
    const json_t *report = report_of(
        run_crtmcu("run dump --chip wt6016 --load-at 0xD000 --start 0xD000 --until 0xD002 --json"));
    assert_int_equal(integer_at(report, "cpu.a"), 0x5A);
    make_dump("fill 16384 000");
    assert_int_equal(run_crtmcu("run dump --chip wt6016 --load-at 0xC000 --for 1us").status, 0);
}

static void hand_made_images_are_not_blank(void **state)
{
    (void)state;
    make_dump("fill 16384 352");
    const json_t *report = report_of(run_crtmcu("run dump --chip wt6016 --until 0xEAEC --json"));
    assert_string_equal(string_at(report, "stop"), "until");
    make_dump("fill 65536 000");
    assert_int_equal(run_crtmcu("run dump --chip 6502 --for 1ms").status, 0);
}

static void a_blank_part_in_any_form_can_be_programmed(void **state)
{
    (void)state;
    static const char *const parts[] = {"fill 16384 377",
                                        "fill 16384 377 | as ihex --change-addresses 0xC000",
                                        "fill 16384 377 | as ihex"};
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        make_dump(parts[i]);
        assert_int_equal(run_crtmcu("program --secure --chip nt6862-16k --part dump").status, 0);
        assert_contains(run_crtmcu("program rom.bin --chip nt6862-16k --part dump").err,
                        "security byte is burnt");
    }
    make_dump("head -c 5 rom.bin | as ihex");
    assert_refused(run_crtmcu("program --secure --chip nt6862-16k --part dump"), "outside");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_form_runs_as_the_clean_image),
        cmocka_unit_test(every_form_is_recognised_and_disassembled_without_a_chip),
        cmocka_unit_test(an_unclear_or_useless_dump_is_named),
        cmocka_unit_test(load_at_settles_it),
        cmocka_unit_test(hand_made_images_are_not_blank),
        cmocka_unit_test(a_blank_part_in_any_form_can_be_programmed),
    };
    return cmocka_run_group_tests(tests, make_files, NULL);
}
