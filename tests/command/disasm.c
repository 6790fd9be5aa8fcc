/* crtmcu disasm: ca65 and ld65 judge the source, by the commands in its own header. */
/* CTest label: slow */
#include "sim/random.h"
#include "support/command.h"

#define FIRMWARE BUILD_DIR "/firmware/"

static const char *const families[] = {"nt6862", "nt68p61a", "wt6016"};

/* $F000-$FFFF */
static uint8_t rom[0x1000];

#define PLACE(address, ...)                                                                        \
    memcpy(rom + (address)-0xF000, (uint8_t[]){__VA_ARGS__}, sizeof((uint8_t[]){__VA_ARGS__}))

static void erase_rom(void)
{
    memset(rom, 0xFF, sizeof rom);
    PLACE(0xFFFC, 0x00, 0xF0);
}

static const char *round_trip(const char *arguments, const char *expected)
{
    command_result result = run_crtmcu("disasm %s --output 'the source.s'", arguments);
    assert_string_equal(result.err, "");
    assert_int_equal(result.status, 0);
    result = run_shell("cd '%s' && rm -f rebuilt.* && sed -n 's/^; *\\(ca65\\|ld65\\) /\\1 /p' "
                       "'the source.s' | sh -e && cmp rebuilt.bin '%s'",
                       scratch_path(""), expected);
    assert_string_equal(result.err, "");
    assert_int_equal(result.status, 0);
    return read_whole_file(scratch_path("the source.s"), NULL);
}

static const char *round_trip_rom(const char *arguments)
{
    scratch_file("rom.bin", rom, sizeof rom);
    return round_trip(format_text("rom.bin %s", arguments), "rom.bin");
}

static const json_t *guess(const char *image)
{
    return report_of(run_crtmcu("disasm '%s' --guess --json", image));
}

static void reference_firmware_comes_back_and_is_recognised(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(families); i++) {
        const char *name = families[i];
        const char *image = format_text(FIRMWARE "%s.bin", name);
        assert_contains(round_trip(format_text("'%s'", image), image),
                        format_text("; The %s family fits best", name));
        const char *source = round_trip(
            format_text("'%s' --chip %s --symbols '" FIRMWARE "%s.lbl'", image, name, name), image);
        assert_contains(source, "jsr _main");
        assert_contains(source, " CLRWDT ");
    }
}

static void examples_are_recognised(void **state)
{
    (void)state;
    for (size_t i = 0; i < 2 * COUNT_OF(families); i++) {
        const char *folder = scratch_path(format_text("example%zu", i));
        assert_int_equal(run_crtmcu("new '%s' --chip %s --example %s", folder, families[i / 2],
                                    i % 2 ? "dimmer" : "blink")
                             .status,
                         0);
        assert_int_equal(run_shell("make -C '%s'", folder).status, 0);
        const json_t *report =
            report_of(run_crtmcu("disasm $(find '%s' -name '*.bin') --guess --json", folder));
        assert_string_equal(string_at(report, "family"), families[i / 2]);
    }
}

static void guess_counts_evidence_and_admits_when_it_cannot_tell(void **state)
{
    (void)state;
    erase_rom();
    PLACE(0xF000, 0xA2, 0xFF, 0x9A, 0xE6, 0x80, 0x4C, 0x03, 0xF0);
    assert_contains(round_trip_rom(""), "cannot tell");
    assert_true(json_is_null(member(guess("rom.bin"), "family")));
    /* lda PT2DIR, sta HCNTL, sta $7F and sta $0300, which suit neither Novatek family. */
    PLACE(0xF003, 0xA5, 0x02, 0x85, 0x08, 0x85, 0x7F, 0x8D, 0x00, 0x03, 0x60);
    round_trip_rom("");
    const json_t *report = guess("rom.bin");
    assert_true(json_is_null(member(report, "family")));
    static const char *const keys[] = {"write_only_reads", "read_only_writes", "empty_accesses",
                                       "outside_ram"};
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        assert_int_equal(integer_at(member(report, "families.0"), keys[i]), 1);
    assert_string_equal(string_at(report, "families.2.family"), "wt6016");
    assert_int_equal(integer_at(report, "families.2.stacks_outside_ram"), 1);
}

static void all_151_opcodes_come_back_as_instructions(void **state)
{
    (void)state;
    static const struct {
        uint8_t code;
        const char *mnemonic;
    } opcodes[] = {
#define OPCODE(code, mnemonic, mode, cycles) {code, #mnemonic},
#include "cpu/isa/opcodes.def"
#undef OPCODE
    };
    assert_int_equal(COUNT_OF(opcodes), 151);
    /* A high byte of 0 makes every absolute operand one that ca65 would shorten. */
    for (uint8_t high = 0; high < 2; high++) {
        const char *arguments = "--chip nt6862";
        erase_rom();
        for (size_t i = 0; i < COUNT_OF(opcodes); i++) {
            PLACE(0xF000 + 4 * i, opcodes[i].code, 0x02, high);
            arguments = format_text("%s --entry %zu", arguments, 0xF000 + 4 * i);
        }
        const char *source = round_trip_rom(arguments);
        for (size_t i = 0; i < COUNT_OF(opcodes); i++) {
            const char *comment = strstr(source, format_text("; %04zX", 0xF000 + 4 * i));
            assert_non_null(comment);
            assert_memory_equal(comment - 32, opcodes[i].mnemonic, 3);
        }
    }
}

static void awkward_code_comes_back_and_is_explained(void **state)
{
    (void)state;
    erase_rom();
    PLACE(0xF000, 0xAD, 0x1E, 0x00, 0x29, 0x08, 0xD0, 0x01, 0x2C, 0xA9, 0x05, 0x85, 0x1E, 0x6C,
          0xFF, 0xF1);
    PLACE(0xF100, 0xF3);
    PLACE(0xF1FF, 0x00, 0xF4);
    PLACE(0xF300, 0xA9, 0x05, 0x85, 0x1E, 0x6C, 0x80, 0x00, 'm', 'o', 'n', 'i', 't', 'o', 'r');
    PLACE(0xFFF0, 0xD0, 0x7F, 0x60);
    PLACE(0xFFFF, 0xAD);
    const char *source = round_trip_rom("--chip nt6862 --entry 0xFFF0 --entry 0xFFF1");
    static const char *const parts[] = {"lda a:IRQ2",
                                        "F003  IRQ2: INTADC\n",
                                        "F007  bit, to skip the next instruction",
                                        "LFFF1 := * + 1",
                                        "jmp (DF1FF), which wraps",
                                        "F300  IRQ2: CLRV CLRMR\n",
                                        "F304  indirect jump, not followed",
                                        ".byte \"monitor\"",
                                        ".res 241, $FF",
                                        "bne L0071, which wraps",
                                        "NMI vector, blank",
                                        "IRQ vector, outside the image"};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        assert_contains(source, parts[i]);
    scratch_file("short.bin", "\xEA\xAD\x00", 3);
    assert_contains(round_trip("short.bin --load-at 0xFFFD --entry 0xFFFD", "short.bin"), "nop");
    assert_contains(round_trip("short.bin --load-at 0xC000 --entry 0xC000", "short.bin"),
                    "runs off the end");
}

static void nt68p61a_has_no_nmi_to_follow(void **state)
{
    (void)state;
    erase_rom();
    PLACE(0xF100, 0x40);
    PLACE(0xFFFA, 0x00, 0xF1);
    assert_contains(round_trip_rom("--chip nt6862"), "nmi:\n        rti");
    assert_null(strstr(round_trip_rom("--chip nt68p61a"), "rti"));
}

static void jump_tables_are_followed_only_as_far_as_their_bound(void **state)
{
    (void)state;
    erase_rom();
    PLACE(0xF000, 0xC9, 0x02, 0xB0, 0x1C, 0x0A, 0xAA, 0xBD, 0x00, 0xF1, 0x85, 0x80, 0xBD, 0x01,
          0xF1, 0x85, 0x81, 0x6C, 0x80, 0x00);
    PLACE(0xF020, 0x29, 0x01, 0xA8, 0xB9, 0x12, 0xF1, 0x48, 0xB9, 0x10, 0xF1, 0x48, 0x60);
    PLACE(0xF100, 0x00, 0xF2, 0x01, 0xF2, 0x02, 0xF2);
    PLACE(0xF110, 0x02, 0x03, 0xF2, 0xF2);
    PLACE(0xF200, 0x60, 0x60, 0x60, 0x60, 0x60);
    const char *source = round_trip_rom("--chip wt6016");
    assert_contains(source, ".word LF201");
    assert_contains(source, "LF204:");
    assert_null(strstr(source, ".word LF202"));
    PLACE(0xF002, 0xEA, 0xEA);
    assert_contains(round_trip_rom("--chip wt6016"), ".word LF202");
}

static void symbols_that_ca65_would_refuse_are_passed_over(void **state)
{
    (void)state;
    static const char *const names[] = {"LDA",   "x",   "z",     "PT0",   "@loop", "twice",
                                        "twice", "1st", "LF001", "reset", "good"};
    const char *labels = "";
    erase_rom();
    memset(rom, 0xEA, 32);
    PLACE(0xF020, 0x85, 0x00, 0x4C, 0x01, 0xF0);
    for (size_t i = 0; i < COUNT_OF(names); i++)
        labels = format_text("%sal 00%zX .%s\n", labels, 0xF002 + i, names[i]);
    scratch_file("rom.lbl", labels, strlen(labels));
    const char *source = round_trip_rom("--chip nt6862 --symbols rom.lbl --entry good");
    assert_contains(source, "good:");
    assert_null(strstr(source, "twice"));
}

static void records_come_back_with_their_gaps_blank(void **state)
{
    (void)state;
    static const char *const files[] = {":01FFF80060A8\n:02FFFC00F8FF0C\n:00000001FF\n",
                                        "S104FFF860A4\nS105FFFCF8FF08\nS9030000FC\n"};
    scratch_file("expected.bin", "\x60\xFF\xFF\xFF\xF8\xFF", 6);
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        scratch_file("records", files[i], strlen(files[i]));
        assert_contains(round_trip("records", "expected.bin"), "reset:\n        rts");
    }
}

static void random_images_come_back(void **state)
{
    (void)state;
    static uint8_t image[0x10000];
    for (uint64_t seed = 0; seed < 36; seed++) {
        uint64_t random = seed;
        bool is_bare = seed % 4 == 3;
        size_t size = is_bare ? sizeof image : 256 + random_next(&random) % 8000;
        for (size_t i = 0; i < size; i++)
            image[i] = (uint8_t)random_next(&random);
        scratch_file("random.bin", image, size);
        const char *arguments =
            format_text("random.bin --chip %s", is_bare ? "6502" : families[seed % 4]);
        for (int i = 0; i < 150; i++)
            arguments = format_text("%s --entry %zu", arguments,
                                    0xFFFF - (size_t)(random_next(&random) % (i % 8 ? size : 256)));
        round_trip(
            format_text("%s%s", arguments, is_bare ? " --entry 1 --entry 20 --entry 250" : ""),
            "random.bin");
    }
}

static void bad_input_is_refused_and_keeps_the_old_output(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"", "give an image"},
        {"none.bin", "cannot open none.bin"},
        {"rom.bin --chip z80", "no chip \"z80\""},
        {"rom.bin --entry 0x8000", "no byte at the entry $8000"},
        {"rom.bin --json", "needs --guess"},
        {"rom.bin --guess --chip wt6016", "drop --chip"},
        {"old.s", "would overwrite"},
        {"rom.bin --chip wt6016 --load-at 0x8000", "the WT6016 holds $C000-$FFFF"},
    };
    erase_rom();
    scratch_file("rom.bin", rom, sizeof rom);
    const char *old = scratch_file("old.s", "mine", 4);
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_refused(run_crtmcu("disasm %s --output old.s", cases[i][0]), cases[i][1]);
    assert_string_equal(read_whole_file(old, NULL), "mine");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reference_firmware_comes_back_and_is_recognised),
        cmocka_unit_test(examples_are_recognised),
        cmocka_unit_test(guess_counts_evidence_and_admits_when_it_cannot_tell),
        cmocka_unit_test(all_151_opcodes_come_back_as_instructions),
        cmocka_unit_test(awkward_code_comes_back_and_is_explained),
        cmocka_unit_test(nt68p61a_has_no_nmi_to_follow),
        cmocka_unit_test(jump_tables_are_followed_only_as_far_as_their_bound),
        cmocka_unit_test(symbols_that_ca65_would_refuse_are_passed_over),
        cmocka_unit_test(records_come_back_with_their_gaps_blank),
        cmocka_unit_test(random_images_come_back),
        cmocka_unit_test(bad_input_is_refused_and_keeps_the_old_output),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
