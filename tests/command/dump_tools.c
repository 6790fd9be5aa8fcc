/* Finding a dump's code, saying what it waits for, and patching it. ca65 assembles the dumps. */
#include "support/command.h"

/* The watchdog and the ports are the NT6862's, from its datasheet. */
static void make_rom(const char *code)
{
    const char *source = format_text("PT0 = $00\nPT1 = $01\nHCNTH = $09\nCLRWDT = $20\n"
                                     ".org $F000\nreset: ldx #$FF\ntxs\n%s\n"
                                     ".res $FFFA - *, $FF\n.word reset, reset, reset\n",
                                     code);
    scratch_file("rom.s", source, strlen(source));
    command_result result =
        run_shell("cd '%s' && rm -f rom.log rom.lbl && ca65 rom.s && ld65 -t none -S 0 "
                  "-D __STACKSTART__=0x10000 -D __STACKSIZE__=0 -o rom.bin rom.o",
                  scratch_path(""));
    assert_string_equal(result.err, "");
}

static const char *disassembly(const char *options)
{
    command_result result = run_crtmcu("disasm rom.bin --chip nt6862 %s --output out.s", options);
    assert_string_equal(result.err, "");
    result = run_shell("cd '%s' && sed -n 's/^; *\\(ca65\\|ld65\\) /\\1 /p' out.s | sh -e && "
                       "cmp rebuilt.bin rom.bin",
                       scratch_path(""));
    assert_int_equal(result.status, 0);
    return read_whole_file(scratch_path("out.s"), NULL);
}

static command_result debug(const char *commands)
{
    scratch_file("commands", commands, strlen(commands));
    return run_crtmcu("debug rom.bin --chip nt6862 <commands");
}

static const json_t *run_json(const char *options)
{
    return report_of(run_crtmcu("run rom.bin --chip nt6862 --for 100ms --json %s", options));
}

/* SCL is P00 and SDA is P01. `send` gives the acknowledge bit in the carry. */
#define BIT_BANGING                                                                                \
    "start: lda #$FF\nsta PT0\nlda #$FD\nsta PT0\nlda #$FC\nsta PT0\nrts\n"                        \
    "stop: lda #$FC\nsta PT0\nlda #$FD\nsta PT0\nlda #$FF\nsta PT0\nrts\n"                         \
    "send: sta $80\nldx #8\n: asl $80\njsr clock\nrol $81\ndex\nbne :-\nsec\n"                     \
    "clock: lda #$7E\nbcc :+\nlda #$7F\n: asl\nsta PT0\nora #1\nsta PT0\nldy PT0\n"                \
    "and #$FE\nsta PT0\ntya\nlsr\nlsr\nrts\n"                                                      \
    "kick: lda #$55\nsta CLRWDT\nrts\n"

static void data_after_a_call_is_skipped(void **state)
{
    (void)state;
    make_rom("jsr print\n.asciiz \"HELLO THERE\"\nldy #$77\njmp *\n"
             "print: pla\nsta $80\npla\nsta $81\nldy #0\n: iny\nlda ($80),y\nsta PT0\nbne :-\n"
             "tya\nclc\nadc $80\ntax\nlda $81\nadc #0\npha\ntxa\npha\nrts");
    const char *source = disassembly("");
    assert_contains(source, "F003  data follows");
    assert_contains(source, ".byte \"HELLO THERE\"");
    assert_contains(source, "ldy #$77");
}

/* The byte after the call is also an opcode, so trying it as code would not tell. */
static void a_coroutine_goes_on_behind_the_data_of_its_yield(void **state)
{
    (void)state;
    make_rom("jsr yield\n.byte $0A\nldy #$77\njmp *\n"
             "yield: pla\nsta $80\npla\nsta $81\nldy #1\nlda ($80),y\nsta $82\nrts");
    const char *source = disassembly("");
    assert_contains(source, ".byte $0A");
    assert_contains(source, "ldy #$77");
}

static void tables_end_where_something_else_begins(void **state)
{
    (void)state;
    make_rom("ldx $80\nlda high,x\npha\nlda low,x\npha\nrts\n"
             "low: .lobytes one-1, two-1\nhigh: .hibytes one-1, two-1\n"
             "one: lda $81\njsr switch\n.word three, four\n"
             "two: rts\nthree: rts\nfour: rts\n"
             "switch: asl\ntay\npla\nsta $82\npla\nsta $83\niny\nlda ($82),y\ntax\niny\n"
             "lda ($82),y\nsta $83\nstx $82\njmp ($82)");
    const char *source = disassembly("");
    static const char *const parts[] = {".byte <(LF012-1)", ".byte >(LF01B-1)", ".word LF01C",
                                        ".word LF01D", "called from F014"};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        assert_contains(source, parts[i]);
}

static void subroutines_are_named_and_the_debugger_knows_the_names(void **state)
{
    (void)state;
    make_rom("loop: jsr kick\njsr start\njsr send\njsr stop\njsr wait\njmp loop\n"
             "wait: ldx #9\n: dex\nbne :-\nrts\n" BIT_BANGING);
    const char *source = disassembly("--labels rom.lbl");
    static const char *const parts[] = {
        "jsr clear_watchdog              ; F003", "jsr i2c_start                   ; F006",
        "jsr i2c_write_byte              ; F009", "jsr i2c_stop                    ; F00C",
        "jsr delay                       ; F00F", "jmp main_loop"};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        assert_contains(source, parts[i]);
    assert_contains(debug("until delay\nprint/x pc\n").out, "$F015");
}

static void code_is_not_named_after_the_base_of_an_index(void **state)
{
    (void)state;
    make_rom("base: lda base,x\nnop\njmp *");
    assert_contains(disassembly("--labels rom.lbl"), "lda DF003,x");
    assert_contains(debug("until $F006\n").out, "<reset+6>");
}

/* No table holds the targets, and they lie among bytes that are no code. */
#define HIDDEN_JUMPS                                                                               \
    "lda PT1\nand #$40\nlsr\neor #$80\nsta $80\nlda #$F0\nsta $81\njmp ($80)\n"                    \
    ".res $F080 - *, 2\nbvc *\n.res $F0A0 - *, 2\nbvc *\n.byte 2"

static void runs_add_to_a_log_that_the_disassembler_reads(void **state)
{
    (void)state;
    make_rom(HIDDEN_JUMPS);
    assert_null(strstr(disassembly(""), "bvc"));
    run_json("--code-log rom.log");
    assert_contains(disassembly("--code-log rom.log"), "; F0A0 *");
    assert_null(strstr(disassembly("--code-log rom.log"), "; F080 *"));
    scratch_file("commands", "run 1ms\n", 8);
    run_crtmcu("debug rom.bin --chip nt6862 --wire P16=GND --code-log rom.log <commands");
    const char *source = disassembly("--code-log rom.log");
    assert_contains(source, "; F0A0 *");
    assert_contains(source, "; F080 *");
    assert_contains(read_whole_file(scratch_path("rom.log"), NULL), "jump F010 F080\n");
}

static void a_log_that_does_not_fit_is_refused_and_kept(void **state)
{
    (void)state;
    make_rom(HIDDEN_JUMPS);
    run_json("--code-log rom.log");
    static const char *const cases[][2] = {{"s/log 1/log 2/", "bad.log:1: the log has version 2"},
                                           {"s/^image ......../image 00000000/", "another image"},
                                           {"s/^code /code X/", "bad.log:3: expected code"},
                                           {"/^end/d", "cut short"},
                                           {"1d", "is not a code log"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        run_shell("cd '%s' && sed '%s' rom.log | tee bad.log >kept", scratch_path(""), cases[i][0]);
        assert_refused(run_crtmcu("run rom.bin --chip nt6862 --code-log bad.log"), cases[i][1]);
        assert_int_equal(run_shell("cd '%s' && cmp bad.log kept", scratch_path("")).status, 0);
    }
    assert_refused(run_crtmcu("run rom.bin --chip nt6862 --code-log rom.bin"), "would overwrite");
}

static void coverage_of_a_dump_is_by_address(void **state)
{
    (void)state;
    make_rom("bit PT1\nbvs *\ninc $80\njmp *");
    const char *lcov = run_crtmcu("run rom.bin --chip nt6862 --for 1ms --coverage -").out;
    assert_contains(lcov, format_text("DA:%d,1\n", 0xF003));
    assert_contains(lcov, format_text("DA:%d,0\n", 0xF007));
    assert_contains(lcov, "LF:6\nLH:4\n");
}

static void each_kind_of_wait_is_explained(void **state)
{
    (void)state;
    static const char *const cases[][3] = {
        {": lda PT1\nand #$40\nbne :-", "pin", "polls PT1 at $F003 until P16 is low"},
        {": lda PT0\nsta $90\njsr wait\nlda $90\nlsr\nlsr\nbcs :-\n"
         "wait: ldy #99\n: dex\nbne :-\ndey\nbne :-\nlda #$55\nsta CLRWDT\nrts",
         "pin", "polls PT0 at $F003 until P01 is low"},
        {": lda $1E\nand #4\nbeq :-", "sync", "until INTV is set; no sync comes in"},
        {"stx $90\n: lda $90\nbne :-", "interrupt", "polls $0090 at $F005"},
        {"nop\njmp *", "nothing", "loops at $F004"},
        {"loop: jsr start\nlda #$8C\njsr send\nphp\njsr stop\nplp\nbcs loop\n" BIT_BANGING,
         "i2c-answer", "0x46 on SCL P00 and SDA P01, and nobody answers"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        make_rom(cases[i][0]);
        const json_t *report = run_json("");
        assert_contains(string_at(report, "waiting.message"), cases[i][2]);
        assert_string_equal(string_at(report, "waiting.kind"), cases[i][1]);
    }
    make_rom(cases[0][0]);
    assert_contains(run_crtmcu("run rom.bin --chip nt6862 --for 9ms").out, cases[0][2]);
    assert_contains(debug("run 1ms\n").out, cases[0][2]);
}

static void bit_banged_traffic_is_listed_with_who_answered(void **state)
{
    (void)state;
    make_rom("jsr start\nlda #$A0\njsr send\nlda #$12\njsr send\njsr stop\n"
             "jsr start\nlda #$8C\njsr send\njsr stop\njmp *\n" BIT_BANGING);
    assert_contains(run_crtmcu("run rom.bin --chip nt6862 --for 100ms").out,
                    "SCL P00, SDA P01: 0x50 never answered, in 1 call\n");
    static const char board[] = "part('rom', '24c02', {scl = 'P00', sda = 'P01'})";
    scratch_file("board.lua", board, strlen(board));
    const char *summary = run_crtmcu("run rom.bin --chip nt6862 --for 100ms --board board.lua").out;
    assert_contains(summary, "SCL P00, SDA P01: 0x50 took 1 write and 0 reads\n");
    assert_contains(summary, "SCL P00, SDA P01: 0x46 never answered, in 1 call\n");
    assert_null(strstr(summary, "SCL P01"));
    assert_contains(debug("run 9ms\ninfo transfers\n").out, "P00/P01 0x50 write, no answer 12");
}

static void traffic_is_in_the_json_wherever_a_snapshot_splits_the_run(void **state)
{
    (void)state;
    make_rom("jsr start\nlda #$A0\njsr send\njsr stop\n"
             "jsr start\nlda #$8C\njsr send\njsr stop\njmp *\n" BIT_BANGING);
    const json_t *whole = run_json("");
    assert_string_equal(string_at(whole, "buses.0.scl"), "P00");
    assert_int_equal(integer_at(whole, "buses.0.devices.1.address"), 0x46);
    assert_int_equal(integer_at(whole, "buses.0.devices.1.unanswered"), 1);
    long long end = integer_at(whole, "buses.0.devices.1.first_ns");
    json_t *expected = json_deep_copy(member(whole, "buses"));
    for (long long cut = end / 23; cut < end + end / 8; cut += end / 23) {
        assert_int_equal(
            run_crtmcu("run rom.bin --chip nt6862 --for %lldns --save cut.snap", cut).status, 0);
        const json_t *rest = report_of(run_crtmcu("run --load cut.snap --for 50ms --json"));
        assert_true(json_equal(member(rest, "buses"), expected));
    }
    json_decref(expected);
}

static void a_retried_call_is_a_wait_beside_a_lua_device_and_takes_one_line(void **state)
{
    (void)state;
    make_rom("again: jsr start\nlda #$8C\njsr send\njsr stop\njmp again\n" BIT_BANGING);
    static const char board[] = "device('other', {scl = 'P00', sda = 'P01', address = 0x20})";
    scratch_file("board.lua", board, strlen(board));
    assert_contains(run_crtmcu("run rom.bin --chip nt6862 --for 100ms --board board.lua").out,
                    "keeps calling I2C address 0x46");
    assert_contains(debug("run 90ms\ninfo transfers\n").out, "no answer (64 times, the last at");
}

static void a_register_that_is_asked_for_by_its_whole_name_is_explained(void **state)
{
    (void)state;
    make_rom("jmp *");
    assert_contains(debug("info registers vcnth\n").out, "125000 divided by the count");
    assert_null(strstr(debug("info registers vcnt\n").out, "divided"));
}

static void the_debugger_searches_assembles_and_writes(void **state)
{
    (void)state;
    make_rom("lda $1234\njmp *\n.byte \"kHz\"");
    command_result result = debug("search \"kHz\"\nsearch AD ?? 12\nsearch jmp $F006\n"
                                  "assemble $F003 ldx #<$1242\npatch $F009 $0102\nwrite new.bin\n");
    assert_string_equal(result.err, "");
    assert_contains(result.out, "$F009  6B 48 7A\n1 match.\n$F003  AD 34 12\n1 match.\n$F006");
    size_t size = 0;
    const char *image = read_whole_file(scratch_path("new.bin"), &size);
    assert_int_equal(size, 0x1000);
    assert_memory_equal(image + 3, "\xA2\x42\xEA\x4C\x06\xF0\x02\x01z", 9);
    static const char *const cases[][2] = {
        {"write ./rom.bin", "a file of this session"}, {"assemble $F000 bne $F100", "a branch"},
        {"assemble $F000 lda #256", "does not fit"},   {"assemble $F000 stz $80", "not an instr"},
        {"assemble $F000 sta #1", "has no form"},      {"patch $FFFF 01 02", "no RAM or ROM"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_contains(debug(cases[i][0]).err, cases[i][1]);
}

/* Firmware that sums so many pages loads $40 from $F100 if its test passes. */
static void check_patch_passes(const char *step, const char *test, unsigned pages)
{
    const char *code =
        format_text("lda #0\nsta $80\nsta $82\nsta $83\ntay\nlda #$F0\nsta $81\nldx #%u\n"
                    "next: %s\niny\nbne next\ninc $81\nlda #$55\nsta CLRWDT\ndex\nbne next\n",
                    pages, step);
    /* A first run learns the sum, which is then stored or expected. */
    const char *ending =
        "lda limit\nsta $90\njmp *\nbad: jmp *\n.res $F100 - *, 2\nlimit: .byte $40\n"
        ".res $FF00 - *, $FF\nsum: .word %u";
    make_rom(format_text("%s%s\n%s", code, test, format_text(ending, 0)));
    unsigned first = (unsigned)strtoul(
        strstr(debug("run 200ms\nprint/u word($82)\n").out, ") = ") + 4, NULL, 10);
    make_rom(format_text("%s%s\n%s", code, test,
                         format_text(ending, pages == 16 ? -first & 0xFF : first)));
    assert_int_equal(debug("run 200ms\nassert a == $40\n").status, 0);
    assert_int_equal(debug("patch $F100 55\nrun 200ms\nassert a == $55\n").status, 1);
    assert_contains(debug("patch $F100 55\nwrite --force rom.bin\n").out, "a trial boot passes");
    assert_int_equal(debug("run 200ms\nassert a == $55\n").status, 0);
}

static void a_patch_keeps_the_checksum_right(void **state)
{
    (void)state;
    check_patch_passes("lda $82\nclc\nadc ($80),y\nsta $82", "lda $82\nbne bad", 16);
    /* No repair knows this algorithm. */
    check_patch_passes("lda $82\nclc\nadc ($80),y\nsta $82\nadc $83\nsta $83",
                       "lda $82\ncmp sum\nbne bad\nlda sum+1\ncmp $83\nbne bad", 15);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(data_after_a_call_is_skipped),
        cmocka_unit_test(a_coroutine_goes_on_behind_the_data_of_its_yield),
        cmocka_unit_test(tables_end_where_something_else_begins),
        cmocka_unit_test(subroutines_are_named_and_the_debugger_knows_the_names),
        cmocka_unit_test(code_is_not_named_after_the_base_of_an_index),
        cmocka_unit_test(runs_add_to_a_log_that_the_disassembler_reads),
        cmocka_unit_test(a_log_that_does_not_fit_is_refused_and_kept),
        cmocka_unit_test(coverage_of_a_dump_is_by_address),
        cmocka_unit_test(each_kind_of_wait_is_explained),
        cmocka_unit_test(bit_banged_traffic_is_listed_with_who_answered),
        cmocka_unit_test(traffic_is_in_the_json_wherever_a_snapshot_splits_the_run),
        cmocka_unit_test(a_retried_call_is_a_wait_beside_a_lua_device_and_takes_one_line),
        cmocka_unit_test(a_register_that_is_asked_for_by_its_whole_name_is_explained),
        cmocka_unit_test(the_debugger_searches_assembles_and_writes),
        cmocka_unit_test(a_patch_keeps_the_checksum_right),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
