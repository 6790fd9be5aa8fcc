/* Names and lines from what cc65's tools write, through the public API. */
#include "support/rig.h"

static const char c_source[] = /*  1 */ "unsigned char table[40];\n"
                                        /*  2 */ "static void add(unsigned char x)\n"
                                        /*  3 */ "{\n"
                                        /*  4 */ "    static unsigned char calls;\n"
                                        /*  5 */ "    table[++calls] = x;\n"
                                        /*  6 */ "}\n"
                                        /*  7 */ "void main(void)\n"
                                        /*  8 */ "{\n"
                                        /*  9 */ "    /* a comment */\n"
                                        /* 10 */ "    for (;;) if (table[0]) add(7);\n"
                                        /* 11 */ "}\n";

static const char assembly[] = /*  1 */ ".export limit\n"
                                        /*  2 */ "limit = $E003\n"
                                        /*  3 */ ".macro twice\n"
                                        /*  4 */ "    nop\n"
                                        /*  5 */ "    nop\n"
                                        /*  6 */ ".endmacro\n"
                                        /*  7 */ ".segment \"EXTRA\"\n"
                                        /*  8 */ "first: nop\n"       /* $E000 */
                                        /*  9 */ "@again: twice\n"    /* $E001 */
                                        /* 10 */ "    bne @again\n"   /* $E003 */
                                        /* 11 */ "data: .byte 1, 2\n" /* $E005 */
                                        /* 12 */ ".proc second\n"
                                        /* 13 */ "    nop\n"        /* $E007 */
                                        /* 14 */ "loop: jmp loop\n" /* $E008 */
                                        /* 15 */ ".endproc\n";

static crtmcu_error error;

static bool load(crtmcu *machine, const char *text)
{
    return crtmcu_load_symbols(machine, "fw.dbg", text, strlen(text), &error);
}

static int build(void **state)
{
    (void)state;
    scratch_file("main.c", c_source, strlen(c_source));
    scratch_file("extra.s", assembly, strlen(assembly));
    return run_shell("cd '%s' && mkdir -p src/grün && mv extra.s src/grün && kit='%s' && "
                     "sed 's/^ *VECTORS:/EXTRA: load = ROM, start = $E000; &/' "
                     "\"$kit/nt6862.cfg\" >fw.cfg && cc65 -t none -g main.c && ca65 -g main.s && "
                     "ca65 -g -o extra.o src/grün/extra.s && "
                     "ca65 -g -o startup.o \"$kit/startup.s\" && ld65 -C fw.cfg -Ln fw.lbl "
                     "--dbgfile fw.dbg -o fw.bin main.o extra.o startup.o none.lib",
                     scratch_path("."), SOURCE_DIR "/firmware/kit")
        .status;
}

static crtmcu *with(const char *first, const char *second)
{
    crtmcu *machine = new_machine((crtmcu_options){.chip = "nt6862"});
    for (const char *name = first; name; name = name == second ? NULL : second) {
        size_t size = 0;
        const char *bytes = read_whole_file(scratch_path(name), &size);
        if (!crtmcu_load_symbols(machine, name, bytes, size, &error))
            fail_msg("%s", error.message);
    }
    return machine;
}

static unsigned address_of(const crtmcu *machine, const char *text)
{
    uint16_t address = 0;
    if (!crtmcu_parse_address(machine, text, &address, &error))
        fail_msg("%s", error.message);
    return address;
}

static void assert_unknown(const crtmcu *machine, const char *text, const char *cause)
{
    uint16_t address = 0;
    assert_false(crtmcu_parse_address(machine, text, &address, &error));
    assert_contains(error.message, cause);
}

static const char *name_at(const crtmcu *machine, unsigned address)
{
    unsigned offset = 0;
    const char *name = crtmcu_symbol_at(machine, (uint16_t)address, &offset);
    return name ? format_text("%s+%u", name, offset) : "none";
}

static const char *line_at(const crtmcu *machine, unsigned address)
{
    unsigned line = 0;
    const char *file = crtmcu_source_at(machine, (uint16_t)address, &line);
    return file ? format_text("%s:%u", file, line) : "none";
}

static void an_address_is_named_by_its_routine_not_by_inner_labels_or_constants(void **state)
{
    (void)state;
    crtmcu *machine = with("fw.lbl", "fw.dbg");
    assert_string_equal(name_at(machine, 0xE003), "first+3");
    assert_string_equal(name_at(machine, 0xE006), "data+1");
    assert_string_equal(name_at(machine, 0xE00A), "second+3");
    assert_string_equal(name_at(machine, 0xE00B), "none");
    assert_int_equal(address_of(machine, "limit"), 0xE003);
    assert_int_equal(address_of(machine, "loop"), 0xE008);
    unsigned start = address_of(machine, "main");
    assert_string_equal(name_at(machine, start + 12), "main+12");
    assert_string_equal(name_at(machine, address_of(machine, "add")), "add+0");
}

static void a_variable_ends_where_a_nameless_one_begins(void **state)
{
    (void)state;
    crtmcu *machine = with("fw.dbg", "fw.lbl");
    assert_string_equal(name_at(machine, 0x0100), "table+0");
    assert_string_equal(name_at(machine, 0x0127), "table+39");
    assert_string_equal(name_at(machine, 0x0128), "none");
    assert_string_equal(name_at(machine, 0x01FF), "none");
    assert_string_equal(name_at(machine, 0x0001), "none");
}

static void only_the_label_file_names_the_library(void **state)
{
    (void)state;
    crtmcu *both = with("fw.dbg", "fw.lbl");
    unsigned pusha = address_of(both, "pusha");
    assert_string_equal(name_at(both, pusha + 1), "pusha+1");
    assert_string_equal(name_at(both, 0x81), "sp+1");
    assert_string_equal(name_at(with("fw.dbg", NULL), pusha + 1), "none");
}

static void a_label_file_alone_names_what_is_near(void **state)
{
    (void)state;
    crtmcu *machine = with(NULL, NULL);
    assert_true(load(machine, "al 0001 .__STARTUP__\nal 00F8 ._last\nal 0110 ._big\nal C000 ._f\n"
                              "al C004 .L0007\nal C006 .@x\n"));
    assert_string_equal(name_at(machine, 0x0001), "none");
    assert_string_equal(name_at(machine, 0x00FF), "last+7");
    assert_string_equal(name_at(machine, 0x0100), "none");
    assert_string_equal(name_at(machine, 0x012F), "big+31");
    assert_string_equal(name_at(machine, 0x0130), "none");
    assert_string_equal(name_at(machine, 0xC3FF), "f+1023");
    assert_string_equal(name_at(machine, 0xC400), "none");
    assert_string_equal(line_at(machine, 0xC000), "none");
    assert_unknown(machine, "main.c:5", "no debug file");
}

static void c_lines_win_over_assembly_and_a_call_over_its_macro(void **state)
{
    (void)state;
    crtmcu *machine = with("fw.dbg", NULL);
    assert_string_equal(line_at(machine, address_of(machine, "add")), "main.c:3");
    assert_string_equal(line_at(machine, address_of(machine, "main")), "main.c:10");
    assert_string_equal(line_at(machine, 0xE002), "src/grün/extra.s:9");
    assert_string_equal(line_at(machine, 0xE004), "src/grün/extra.s:10");
    assert_string_equal(line_at(machine, 0xE00B), "none");
}

static void a_line_without_code_stands_for_the_next(void **state)
{
    (void)state;
    crtmcu *machine = with("fw.dbg", NULL);
    assert_int_equal(address_of(machine, "extra.s:9"), 0xE001);
    assert_int_equal(address_of(machine, "extra.s:11"), 0xE007);
    assert_int_equal(address_of(machine, "main.c:9"), address_of(machine, "main"));
    assert_unknown(machine, "extra.s:15", "has no code at or after line 15");
}

static const char two_files[] = "version\tmajor=2,minor=0\n"
                                "file\tid=0,name=\"a/chip.c\"\n"
                                "file\tid=1,name=\"b,c\\chip.c\"\n"
                                "line\tid=0,file=0,line=1,span=0\n"
                                "line\tid=1,file=1,line=1,span=1\n"
                                "seg\tid=0,start=0xC000,size=2,oname=\"fw.bin\"\n"
                                "span\tid=0,seg=0,start=0,size=1\n"
                                "span\tid=1,seg=0,start=1,size=1\n";

static void a_file_is_matched_by_whole_trailing_components(void **state)
{
    (void)state;
    crtmcu *machine = with(NULL, NULL);
    assert_true(load(machine, two_files));
    assert_int_equal(address_of(machine, "./a/chip.c:1"), 0xC000);
    assert_int_equal(address_of(machine, "/home/me/b,c/chip.c:1"), 0xC001);
    assert_unknown(machine, "chip.c:1", "may be a/chip.c or b,c\\chip.c");
    assert_unknown(machine, "hip.c:1", "no code comes from a file named \"hip.c\"");
    assert_unknown(machine, "x/chip.c:1", "no code comes from");
}

static void windows_encodings_read_the_same(void **state)
{
    (void)state;
    const char *converters[] = {"sed 's/$/\\r/'", "(printf '\\357\\273\\277'; cat)",
                                "iconv -f utf-8 -t utf-16"};
    for (size_t i = 0; i < COUNT_OF(converters); i++) {
        assert_int_equal(
            run_shell("cd '%s' && %s <fw.dbg >other", scratch_path("."), converters[i]).status, 0);
        crtmcu *machine = with("other", NULL);
        assert_int_equal(address_of(machine, "extra.s:14"), 0xE008);
        assert_string_equal(name_at(machine, 0xE008), "second+1");
    }
}

static void a_bad_record_is_refused_by_line_and_changes_nothing(void **state)
{
    (void)state;
    const char *cases[][2] = {
        {"line id=2,file=2,line=1,span=0", "refers to a record that is not there"},
        {"line id=2,file=0,line=1,span=0+2", "refers to a record that is not there"},
        {"span id=2,seg=1,start=0,size=1", "refers to a record that is not there"},
        {"span id=9,seg=0,start=0,size=1", "out of order"},
        {"span id=2,seg=0,start=0", "a field is missing"},
        {"file id=2,name=\"x", "expected KEY=VALUE"},
        {"version major=3", "only version 2"},
    };
    crtmcu *machine = with("fw.dbg", NULL);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_false(load(machine, format_text("%s%s\n", two_files, cases[i][0])));
        assert_contains(error.message, "fw.dbg:9: ");
        assert_contains(error.message, cases[i][1]);
    }
    assert_false(load(machine, "version major=2\n"));
    assert_contains(error.message, "assemble with -g");
    assert_int_equal(address_of(machine, "extra.s:14"), 0xE008);
}

static void what_lies_beyond_ffff_is_cut_off(void **state)
{
    (void)state;
    crtmcu *machine = with(NULL, NULL);
    assert_true(load(machine, "version major=2\nfile id=0,name=\"f\"\nline file=0,line=4,span=0+1\n"
                              "seg id=0,start=0xFFFF,size=0xFFFFFFFFF\n"
                              "span id=0,seg=0,start=0,size=99999999999\n"
                              "span id=1,seg=0,start=4294967295,size=9\nscope sym=0,span=0+1\n"
                              "sym id=0,name=\"s\",size=4294967295,val=0xFFFF,type=lab\n"));
    assert_string_equal(line_at(machine, 0xFFFF), "f:4");
    assert_string_equal(line_at(machine, 0xFFFE), "none");
    assert_string_equal(name_at(machine, 0xFFFF), "s+0");
}

static void a_file_above_16_mb_is_refused(void **state)
{
    (void)state;
    size_t size = (16 << 20) + 1;
    char *bytes = calloc(size, 1);
    assert_false(crtmcu_load_symbols(with(NULL, NULL), "big", bytes, size, &error));
    free(bytes);
    assert_contains(error.message, "may have 16 MB");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_address_is_named_by_its_routine_not_by_inner_labels_or_constants),
        cmocka_unit_test(a_variable_ends_where_a_nameless_one_begins),
        cmocka_unit_test(only_the_label_file_names_the_library),
        cmocka_unit_test(a_label_file_alone_names_what_is_near),
        cmocka_unit_test(c_lines_win_over_assembly_and_a_call_over_its_macro),
        cmocka_unit_test(a_line_without_code_stands_for_the_next),
        cmocka_unit_test(a_file_is_matched_by_whole_trailing_components),
        cmocka_unit_test(windows_encodings_read_the_same),
        cmocka_unit_test(a_bad_record_is_refused_by_line_and_changes_nothing),
        cmocka_unit_test(what_lies_beyond_ffff_is_cut_off),
        cmocka_unit_test(a_file_above_16_mb_is_refused),
    };
    return build(NULL) || run_both_ways(tests);
}
