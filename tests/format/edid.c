#include "format/edid.h"
#include "support/test.h"

#include <crtmcu/reference.h>

static uint8_t edid[EDID_MAX];
static size_t edid_size;
static crtmcu_error error;

static bool parse(const void *bytes, size_t size)
{
    memset(edid, 0xEE, sizeof edid);
    return edid_parse(&(source){"edid", bytes, size}, edid, &edid_size, &error);
}

/* 00 01 ... FF 00 01 ... */
static const uint8_t *ramp(void)
{
    static uint8_t bytes[640];
    for (size_t i = 0; i < sizeof bytes; i++)
        bytes[i] = (uint8_t)i;
    return bytes;
}

static const char *dump(size_t size, const char *filter)
{
    const char *path = scratch_file("edid.bin", ramp(), size);
    command_result result = run_shell("od -An -v -tx1 '%s' | %s", path, filter);
    assert_int_equal(result.status, 0);
    return result.out;
}

static void assert_refused(const char *text, const char *message)
{
    assert_false(parse(text, strlen(text)));
    assert_contains(error.message, message);
}

static void binary_of_up_to_four_blocks_is_taken_as_it_is(void **state)
{
    (void)state;
    for (size_t size = 128; size <= 512; size += 128) {
        assert_true(parse(ramp(), size));
        assert_int_equal(edid_size, size);
        assert_memory_equal(edid, ramp(), size);
    }
}

static void the_released_function_never_writes_past_its_256_bytes(void **state)
{
    (void)state;
    memset(edid, 0xEE, sizeof edid);
    assert_false(crtmcu_parse_edid("edid", ramp(), 512, edid, &edid_size, &error));
    assert_contains(error.message, "use crtmcu_parse_long_edid");
    assert_true(crtmcu_parse_edid("edid", ramp(), 256, edid, &edid_size, &error));
    assert_int_equal(edid[CRTMCU_EDID_MAX], 0xEE);
}

static void a_blank_or_patterned_eeprom_is_binary(void **state)
{
    (void)state;
    const uint8_t fillers[] = {0x00, 0x20, 0x55, 0xFF};
    for (size_t i = 0; i < COUNT_OF(fillers); i++) {
        uint8_t block[128];
        memset(block, fillers[i], sizeof block);
        assert_true(parse(block, sizeof block));
        assert_memory_equal(edid, block, sizeof block);
    }
}

static void binary_of_another_size_is_refused(void **state)
{
    (void)state;
    const size_t sizes[] = {127, 129, 255, 257, 640};
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        assert_false(parse(ramp(), sizes[i]));
        assert_string_equal(
            error.message,
            format_text("edid is %zu bytes; an EDID has 128, 256, 384 or 512", sizes[i]));
    }
    assert_refused("", "edid is empty");
}

static void hex_text_loads_in_any_layout(void **state)
{
    (void)state;
    const char *filters[] = {
        "cat",
        "tr a-f A-F",
        "tr -d ' \\n'",
        "tr -d ' \\n' | fold -w 75",
        "sed 's/ \\(..\\)/0x\\1, /g'",
        "sed 's/ 0\\{0,1\\}/,0X/g'",
        "sed 's/$/ # a comment/'",
    };
    for (size_t size = 128; size <= 512; size += 128) {
        for (size_t i = 0; i < COUNT_OF(filters); i++) {
            const char *text = dump(size, filters[i]);
            assert_true(parse(text, strlen(text)));
            assert_int_equal(edid_size, size);
            assert_memory_equal(edid, ramp(), size);
        }
    }
}

static void hex_text_of_another_size_is_refused(void **state)
{
    (void)state;
    assert_refused(dump(127, "cat"), "edid has 127 bytes in hex; an EDID has 128, 256, 384 or 512");
    assert_refused(dump(640, "cat"), "640 bytes");
    assert_refused(dump(64, "tr -d ' \\n'"), "64 bytes");
}

static void bad_hex_text_names_the_line(void **state)
{
    (void)state;
    assert_refused(dump(128, "sed 's/21/2l/'"), "edid:3: 'l' is not a hex digit");
    assert_refused(dump(128, "sed 's/21/21;/'"), "edid:3: ';' is not a hex digit");
    assert_refused(dump(128, "sed 's/21/2\033/'"), "edid:3: a control character");
    assert_refused(dump(128, "sed 's/21/2/'"), "edid:3: a hex digit is missing");
    assert_refused(dump(128, "sed 's/21/0x/'"), "edid:3: 0x has no digits");
    assert_refused(dump(128, "sed 's/7f/7f0/'"), "odd number of hex digits (257)");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(binary_of_up_to_four_blocks_is_taken_as_it_is),
        cmocka_unit_test(the_released_function_never_writes_past_its_256_bytes),
        cmocka_unit_test(a_blank_or_patterned_eeprom_is_binary),
        cmocka_unit_test(binary_of_another_size_is_refused),
        cmocka_unit_test(hex_text_loads_in_any_layout),
        cmocka_unit_test(hex_text_of_another_size_is_refused),
        cmocka_unit_test(bad_hex_text_names_the_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
