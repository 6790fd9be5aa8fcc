#include "format/text.h"
#include "support/test.h"

#include <math.h>

/* Every line as "NUMBER=TEXT|". */
static const char *lines_of(const void *bytes, size_t size)
{
    text_reader reader;
    assert_true(text_open(&reader, &(source){"a.txt", bytes, size}, NULL));
    const char *all = "";
    for (const char *line; (line = text_next_line(&reader));)
        all = format_text("%s%zu=%s|", all, reader.line, line);
    text_close(&reader);
    return all;
}

static void assert_lines(const char *text, const char *expected)
{
    assert_string_equal(lines_of(text, strlen(text)), expected);
}

static void lf_crlf_and_cr_each_end_one_line(void **state)
{
    (void)state;
    assert_lines("a\nb\r\nc\rd\r\n\r\ne", "1=a|2=b|3=c|4=d|6=e|");
}

static void lines_are_trimmed_and_blank_ones_skipped(void **state)
{
    (void)state;
    assert_lines(" \t a\tb \t\n  \n\xC2\xA0z\xA0\n", "1=a b|3=z|");
    assert_lines("", "");
}

static void ctrl_z_is_dropped_only_at_the_end(void **state)
{
    (void)state;
    assert_lines("a\r\n\x1A\x1A\x1A", "1=a|");
    assert_lines("a\x1A\n", "1=a|");
    assert_lines("a\x1Az", "1=a\x01z|");
}

static void unicode_reads_alike_with_and_without_a_mark(void **state)
{
    (void)state;
    const char *encodings[] = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"};
    const char *marks[] = {"", "\xEF\xBB\xBF"};
    for (size_t m = 0; m < COUNT_OF(marks); m++) {
        const char *text = format_text("%sone\r\ntwo\r\n\x1A", marks[m]);
        const char *path = scratch_file("in.txt", text, strlen(text));
        for (size_t e = 0; e < COUNT_OF(encodings); e++) {
            const char *out = scratch_path("out.txt");
            assert_int_equal(
                run_shell("iconv -f UTF-8 -t %s '%s' >'%s'", encodings[e], path, out).status, 0);
            size_t size;
            const char *bytes = read_whole_file(out, &size);
            assert_string_equal(lines_of(bytes, size), "1=one|2=two|");
        }
    }
}

static void a_nul_does_not_hide_the_rest_of_its_line(void **state)
{
    (void)state;
    assert_string_equal(lines_of("one\0two\n", 8), "1=one\x01two|");
}

static void comparison_ignores_the_case_of_letters_only(void **state)
{
    (void)state;
    assert_true(text_equal_nocase("NT68f62", "nt68F62"));
    assert_false(text_equal_nocase("nt6862", "nt6862u"));
    assert_false(text_equal_nocase("nt6862u", "nt6862"));
    assert_false(text_equal_nocase("@[", "`{"));
}

static void hex_digits_are_those_of_strtol(void **state)
{
    (void)state;
    for (int c = 1; c < 256; c++) {
        char text[] = {(char)c, '\0'};
        char *end;
        long value = strtol(text, &end, 16);
        assert_int_equal(text_hex_digit(text[0]), end == text ? -1 : value);
    }
}

static void large_numbers_saturate_and_never_wrap(void **state)
{
    (void)state;
    const char *text = "4294967936x";
    uint32_t value;
    assert_true(text_take_number(&text, &value));
    assert_int_equal(value, UINT32_MAX);
    assert_string_equal(text, "x");
}

static void fractions_keep_six_places(void **state)
{
    (void)state;
    const char *text = "25.17500199 ";
    uint64_t value;
    assert_true(text_take_millionths(&text, &value));
    assert_int_equal(value, 25175001);
    assert_string_equal(text, " ");
}

static void reals_are_read_as_verilog_prints_them(void **state)
{
    (void)state;
    static const struct {
        const char *text;
        double value;
    } cases[] = {{"0", 0},      {"-2.35", -2.35}, {"+.5", 0.5},        {"5.", 5},
                 {"1E+3", 1e3}, {"0e999", 0},     {"1.5e-03", 1.5e-3}, {"1e-99999999999", 0}};
    double value = 0;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *at = cases[i].text;
        assert_true(text_take_real(&at, &value));
        assert_true(value == cases[i].value && *at == '\0');
    }
    assert_true(text_take_real(&(const char *){"3.2999999999999998223643160599749535"}, &value));
    assert_true(value > 3.299999 && value < 3.300001);
    assert_true(text_take_real(&(const char *){"-inf"}, &value) && isinf(value) && value < 0);
    assert_true(text_take_real(&(const char *){"NaN"}, &value) && isnan(value));
    static const char *const wrong[] = {"", ".", "-", "e5", "1e"};
    for (size_t i = 0; i < COUNT_OF(wrong); i++)
        assert_false(text_take_real(&(const char *){wrong[i]}, &value));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reals_are_read_as_verilog_prints_them),
        cmocka_unit_test(lf_crlf_and_cr_each_end_one_line),
        cmocka_unit_test(lines_are_trimmed_and_blank_ones_skipped),
        cmocka_unit_test(ctrl_z_is_dropped_only_at_the_end),
        cmocka_unit_test(unicode_reads_alike_with_and_without_a_mark),
        cmocka_unit_test(a_nul_does_not_hide_the_rest_of_its_line),
        cmocka_unit_test(comparison_ignores_the_case_of_letters_only),
        cmocka_unit_test(hex_digits_are_those_of_strtol),
        cmocka_unit_test(large_numbers_saturate_and_never_wrap),
        cmocka_unit_test(fractions_keep_six_places),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
