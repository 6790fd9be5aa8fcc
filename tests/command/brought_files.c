/* Images and symbols as assemblers and other tools write them. */
#include "support/command.h"

/* It stores $42 at $80, and `loop` is $C007. */
static const char source_code[] = "* = $c000\n"
                                  "reset ldx #$ff\n txs\n lda #$42\n sta $80\n"
                                  "loop jmp loop\n"
                                  "irq rti\n"
                                  "* = $fffa\n"
                                  " .word irq, reset, irq\n";

static void shell(const char *command)
{
    command_result result = run_shell("cd '%s' && { %s; } >log", scratch_path(""), command);
    if (result.status != 0)
        fail_msg("%s: %s", command, result.err);
}

static void put_text(const char *name, const char *text)
{
    scratch_file(name, text, strlen(text));
}

static int make_files(void **state)
{
    (void)state;
    put_text("t.s", source_code);
    shell("sed 's/^\\* = / org /;1i\\ processor 6502' t.s >dasm.s && "
          "sed 's/[.]word/!word/' t.s >acme.s && "
          "sed 's/^\\* = $fffa/ .dsb $fffa-*,0/' t.s >xa.s && 64tass -q -b t.s -o rom.bin");
    return 0;
}

static void assert_runs(const char *path, const char *what)
{
    static const char *const chips[] = {"wt6016", "nt68f62"};
    for (size_t i = 0; i < COUNT_OF(chips); i++) {
        command_result result = run_crtmcu("run '%s' --chip %s --for 1ms --json", path, chips[i]);
        if (result.status != 0 || strncmp(string_at(report_of(result), "ram.hex"), "42", 2) != 0)
            fail_msg("%s on the %s: %s", what, chips[i], result.err);
    }
}

#define ELF                                                                                        \
    "objcopy -I binary -O elf32-little --change-section-address .data=0xC000 "                     \
    "--add-symbol loop=.data:7 rom.bin out"

static void each_tools_image_runs(void **state)
{
    (void)state;
    static const char *const commands[] = {
        "64tass t.s -o out",
        "64tass --nonlinear t.s -o out",
        "64tass --atari-xex t.s -o out",
        "64tass --apple-ii t.s -o out",
        "64tass --long-address t.s -o out",
        "64tass --mos-hex t.s -o out",
        "dasm dasm.s -oout",
        "dasm dasm.s -f2 -oout",
        "acme -o out acme.s",
        "acme -f cbm -o out acme.s",
        "xa -o out xa.s",
        "xa -o out t.s",
        "sed 's/c000/c123/; s/fffa/fffc/; s/[.]word [a-z]*,/.word /' t.s >two.s && xa -o out two.s",
        (ELF),
        "od -An -v -tx1 rom.bin | tr -d ' \\n' >out",
        "od -Ax -tx1z rom.bin >out",
        "od -tx1 rom.bin >out",
        "od -Ax -tx2 --endian=little rom.bin >out",
        "od -An -v -tu1 rom.bin >out",
        ("{ echo 'const char rom[16384] = {'; od -An -v -tx1 rom.bin | sed 's/ \\(..\\)/0x\\1,/g'; "
         "echo '};'; } >out"),
        "printf 'C000: A2 FF 9A A9 42 85 80 4C\\nC008: 07 C0 40\\nFFFC: 00 C0\\n' >out",
        "printf '\\2 $AC000,\\nA9 42 85 80 D0 FE $AFFFC,\\n00 C0 \\3\\n$S047E,\\n' >out",
        "{ cat rom.bin; printf '\\r\\n'; } >out",
        "head -c 16382 rom.bin >out",
    };
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        shell(commands[i]);
        assert_runs("out", commands[i]);
    }
}

static void a_foreign_or_damaged_file_is_neither_run_nor_burnt(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"echo rts >r.s; xa -R -o out r.s", "o65"},
        {"tail -c 9001 rom.bin >out", "the reset vector, $C000, points at no code"},
        {"tar cf out rom.bin", "a tar archive"},
        {"cp t.s out", "is text"},
        {"head -c 2048 /dev/zero | tr '\\0' '\\22' >out", "$1212, points outside the ROM"},
        {"od -An -v -tx1 rom.bin | sed 9s/0/O/ >out", "out:9: 'O' is not a hex digit"},
        {"od -v -Ax -tx1 rom.bin | sed 9d >out", "out:9: expected the row at offset 0x80"},
        {"64tass --mos-hex t.s -o mos; sed s/A942/A943/ mos >out", "out:1: checksum"},
        {"printf '\\2 $AFFFC,\\n00 C0 \\3\\n$S00C1,\\n' >out", "checksum is 00C1, expected 00C0"},
        {ELF "; truncate -s 9000 out", "ELF file that is cut short"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        shell(cases[i][0]);
        assert_refused(run_crtmcu("run out --chip wt6016"), cases[i][1]);
        assert_refused(run_crtmcu("program out --chip nt68p61a --part part.hex"), cases[i][1]);
        shell("test ! -e part.hex");
    }
}

/* The vectors alone would also fit at $C100 to $C300. */
static void code_without_a_gap_is_placed_by_its_calls_with_a_warning(void **state)
{
    (void)state;
    put_text("gap.s", "* = $c000\none lda #$41\n rts\ntwo tax\n inx\n rts\nthree stx $80\n rts\n"
                      " .dsb 800,$ea\nreset ldx #$9f\n txs\n jsr one\n jsr two\n jsr three\n"
                      "loop jmp loop\n* = $fffa\n .word 0, reset, 0\n");
    shell("xa -o out gap.s");
    assert_runs("out", "gap.s");
    assert_contains(run_crtmcu("run out --chip wt6016 --for 1ms").err,
                    "warning: out has no gap before its vectors, so its code is taken to be one "
                    "block at $C000");
}

static void each_command_names_a_reset_vector_that_points_nowhere(void **state)
{
    (void)state;
    static const char fault[] = "out: the reset vector, $1212, points outside the ROM";
    shell("head -c 2048 /dev/zero | tr '\\0' '\\22' >out");
    put_text("c.csv", "Time [s],SCL,SDA\n0,1,1\n");
    put_text("given.lua", "test('made', function() machine {} end)\n");
    put_text("own.lua", "test('made', function() machine { image = 'out' } end)\n");
    assert_refused(run_crtmcu("replay c.csv --image out --chip wt6016"), fault);
    static const char *const warning_commands[] = {
        "debug out --chip wt6016 </dev/null",
        "test given.lua --image out --chip wt6016",
        "test own.lua --chip wt6016",
    };
    for (size_t i = 0; i < COUNT_OF(warning_commands); i++) {
        command_result result = run_crtmcu("%s", warning_commands[i]);
        assert_int_equal(result.status, 0);
        assert_contains(result.err, fault);
    }
}

static void an_image_without_vectors_runs_from_a_given_start(void **state)
{
    (void)state;
    shell("head -c 11 rom.bin >out");
    assert_int_equal(run_crtmcu("run out --chip wt6016 --start 0xFFF5 --until 0xFFFC").status, 0);
}

static void assert_loop_is_found(const char *options, const char *what)
{
    command_result result = run_crtmcu("run %s --chip nt68f62 --until loop --json", options);
    if (result.status != 0 || integer_at(report_of(result), "cpu.pc") != 0xC007)
        fail_msg("%s: %s", what, result.err);
}

static void each_tools_symbols_name_the_loop(void **state)
{
    (void)state;
    static const char *const commands[] = {
        "64tass t.s -o junk -l out",
        "64tass t.s -o junk --vice-labels -l out",
        "64tass t.s -o junk --dump-labels -l out",
        "dasm dasm.s -ojunk -sout",
        "acme -o junk -l out acme.s",
        "acme -o junk --vicelabels out acme.s",
        "xa -o junk -l out xa.s",
        (ELF),
        "printf 'break c000\\nadd_label $c007 loop\\n' >out",
        "printf 'title = \"x\"\\nloop: EQU 0C007h\\n' >out",
        "printf '.label loop=49159\\n' >out",
        "printf '\"Name\",\"Location\"\\n\"x\",\"External[1]\"\\n\"loop\",\"RAM:c007\"\\n' >out",
        "printf 'Symbols of my dump\\n\\nLocation;Name\\nc007;loop\\n' >out",
        "printf 'reset c000 f\\nloop c007 l\\n' >out",
        "printf '<?xml version=\"1.0\"?>\\n<SYMBOL ADDRESS=\"c007\" NAME=\"loop\" />\\n' >out",
        "printf 'R:0080:result\\nP:0000::a comment\\nP:0007:loop:for ever\\n' >out",
        "printf 'NesPrgRom:0007-0009:loop\\n' >out",
        "printf 'clear_labels\\nal 8:0300 .loop\\nal C:c007 .loop\\n' >out",
        "printf 'loop: $C007\\n.define a $80\\n.equ b, 0x81\\n' >out",
        "printf 'loop\\tc007\\tInstruction Label\\tGlobal\\n' >out",
        "printf '0000c007 T loop\\n' >out",
    };
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        shell(commands[i]);
        assert_loop_is_found("rom.bin --symbols out", commands[i]);
    }
    shell(ELF);
    assert_loop_is_found("out", "an ELF image's own symbols");
}

static void files_that_users_brought_give_their_right_results(void **state)
{
    (void)state;
    static const char *const images[] = {
        "fw-hex-one-line.txt", "ascii-hex.txt",     "mos-tech.pap",     "tass.prg", "tass.xex",
        "dasm-f2.out",         "trailing-crlf.bin", "no-irq-vector.bin"};
    static const char *const refused[][2] = {
        {"xa.o65", "o65"}, {"fw.bin.xz", "packed with xz"}, {"eeprom.bin", "reset vector"}};
    const char *folder = test_data_path("inputs");
    for (size_t i = 0; i < COUNT_OF(images); i++)
        assert_runs(format_text("%s/%s", folder, images[i]), images[i]);
    for (size_t i = 0; i < COUNT_OF(refused); i++)
        assert_refused(run_crtmcu("run '%s/%s' --chip wt6016", folder, refused[i][0]),
                       refused[i][1]);
    assert_loop_is_found(format_text("rom.bin --symbols '%s/acme.vice'", folder), "acme.vice");
    assert_loop_is_found(format_text("rom.bin --symbols '%s/tass.sym'", folder), "tass.sym");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_tools_image_runs),
        cmocka_unit_test(a_foreign_or_damaged_file_is_neither_run_nor_burnt),
        cmocka_unit_test(code_without_a_gap_is_placed_by_its_calls_with_a_warning),
        cmocka_unit_test(each_command_names_a_reset_vector_that_points_nowhere),
        cmocka_unit_test(an_image_without_vectors_runs_from_a_given_start),
        cmocka_unit_test(each_tools_symbols_name_the_loop),
        cmocka_unit_test(files_that_users_brought_give_their_right_results),
    };
    return cmocka_run_group_tests(tests, make_files, NULL);
}
