#include "format/symbols.h"
#include "support/test.h"

static symbol_table table;
static crtmcu_error error;

static bool load(const char *text)
{
    return symbols_load(&table, &(source){"fw.lbl", (const uint8_t *)text, strlen(text)}, &error);
}

static uint16_t address_of(const char *name)
{
    uint16_t address = 0;
    if (!symbols_find(&table, name, &address, &error))
        fail_msg("%s", error.message);
    return address;
}

static void assert_not_found(const char *name, const char *message)
{
    uint16_t address;
    assert_false(symbols_find(&table, name, &address, &error));
    assert_contains(error.message, message);
}

static void load_from_ld65(void)
{
    const char *program = ".export _main, wide\n"
                          "wide = $12C000\n"
                          "reset: nop\n"
                          ".proc _main\n"
                          "loop: jmp loop\n"
                          ".endproc\n"
                          ".proc other\n"
                          "loop: jmp loop\n"
                          ".endproc\n";
    scratch_file("fw.s", program, strlen(program));
    command_result result =
        run_shell("cd '%s' && ca65 -g fw.s && ld65 -t none -S 0x4000 -Ln fw.lbl -o fw.bin fw.o",
                  scratch_path("."));
    assert_int_equal(result.status, 0);
    assert_true(load(read_whole_file(scratch_path("fw.lbl"), NULL)));
}

static void labels_from_ld65_are_found_by_their_exact_name(void **state)
{
    (void)state;
    load_from_ld65();
    assert_int_equal(address_of("reset"), 0x4000);
    assert_int_equal(address_of("_main"), 0x4001);
    assert_int_equal(address_of("other"), 0x4004);
    assert_not_found("RESET", "no symbol is named \"RESET\"");
    assert_not_found("res", "no symbol is named \"res\"");
}

static void a_name_at_two_addresses_fails_only_when_looked_up(void **state)
{
    (void)state;
    load_from_ld65();
    assert_not_found("loop", "$4001");
    assert_contains(error.message, "$4004");
}

static void a_constant_above_ffff_is_not_an_address(void **state)
{
    (void)state;
    load_from_ld65();
    assert_not_found("wide", "no symbol");
}

static void a_c_name_needs_no_underscore_but_an_exact_name_wins(void **state)
{
    (void)state;
    assert_true(load("al 00C000 ._main\nal 00C010 ._init\nal 00FFFF .init\n"));
    assert_int_equal(address_of("main"), 0xC000);
    assert_int_equal(address_of("init"), 0xFFFF);
}

static void comments_and_spacing_do_not_matter(void **state)
{
    (void)state;
    assert_true(load("\xEF\xBB\xBF; labels\r\n\r\n  al\tc000   .reset ; entry\r\n"));
    assert_int_equal(address_of("reset"), 0xC000);
}

static void a_long_table_keeps_every_label(void **state)
{
    (void)state;
    assert_true(load(run_shell("for i in $(seq 1000); do echo al $i .L$i; done").out));
    assert_int_equal(table.count, 1000);
    assert_int_equal(address_of("L1"), 0x1);
    assert_int_equal(address_of("L1000"), 0x1000);
}

static void loading_replaces_the_table(void **state)
{
    (void)state;
    assert_true(load("al 00C000 .old\n"));
    assert_true(load("al 00C000 .new\n"));
    assert_not_found("old", "no symbol");
}

static void a_bad_file_leaves_the_table_as_it_was(void **state)
{
    (void)state;
    const char *lines[] = {"al 00C0G0 .a", "al 00C000",      "al 00C000 .",
                           "al .a",        "al 00C000 .a b", "a = $C0G0"};
    assert_true(load("al 00C000 .old\n"));
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        assert_false(load(format_text("al 00D000 .old\n%s\n", lines[i])));
        assert_contains(error.message, "fw.lbl:2: expected a label");
    }
    assert_false(load(""));
    assert_contains(error.message, "fw.lbl has no labels");
    assert_int_equal(address_of("old"), 0xC000);
}

static void an_empty_table_says_that_no_symbols_are_loaded(void **state)
{
    (void)state;
    symbols_free(&table);
    assert_not_found("main", "no symbols are loaded");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(labels_from_ld65_are_found_by_their_exact_name),
        cmocka_unit_test(a_name_at_two_addresses_fails_only_when_looked_up),
        cmocka_unit_test(a_constant_above_ffff_is_not_an_address),
        cmocka_unit_test(a_c_name_needs_no_underscore_but_an_exact_name_wins),
        cmocka_unit_test(comments_and_spacing_do_not_matter),
        cmocka_unit_test(a_long_table_keeps_every_label),
        cmocka_unit_test(loading_replaces_the_table),
        cmocka_unit_test(a_bad_file_leaves_the_table_as_it_was),
        cmocka_unit_test(an_empty_table_says_that_no_symbols_are_loaded),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
