#include "format/image.h"
#include "support/test.h"

enum { BASE = 0xC000, SIZE = 0x4000, UNTOUCHED = 0x5A, NOISE = -1 };

/* 11 22 33 44 at $C000. */
#define HEX_DATA ":04C000001122334492\n"
#define HEX_END ":00000001FF\n"
#define SREC_DATA "S107C000112233448E\n"
#define SREC_END "S9030000FC\n"

static uint8_t memory[SIZE];
static size_t needed;
static crtmcu_error error;

static size_t bytes_touched(void)
{
    size_t count = 0;
    for (size_t i = 0; i < SIZE; i++)
        count += memory[i] != UNTOUCHED;
    return count;
}

static bool load_at(const void *bytes, size_t size, int32_t address)
{
    memset(memory, UNTOUCHED, sizeof memory);
    needed = 1;
    image_target target = {"the WT6016", BASE, SIZE, .load_at = address};
    bool loaded = image_load(&(source){"fw", bytes, size}, &target, memory, &needed, &error);
    if (loaded)
        assert_int_equal(needed, 0);
    else
        assert_int_equal(bytes_touched(), 0);
    return loaded;
}

static bool load(const void *bytes, size_t size)
{
    return load_at(bytes, size, IMAGE_AT_END);
}

static void assert_loads_sample(const char *text)
{
    if (!load(text, strlen(text)))
        fail_msg("%s", error.message);
    assert_memory_equal(memory, "\x11\x22\x33\x44", 4);
    assert_int_equal(bytes_touched(), 4);
}

static void assert_refused(const char *text, const char *message)
{
    assert_false(load(text, strlen(text)));
    assert_contains(error.message, message);
}

static const uint8_t *noise(void)
{
    static uint8_t bytes[2 * SIZE];
    uint32_t seed = 1;
    for (size_t i = 0; i < sizeof bytes; i++) {
        seed = seed * 1664525 + 1013904223;
        bytes[i] = (uint8_t)(seed >> 24);
    }
    return bytes;
}

static char *objcopy(const char *options, size_t size, unsigned address)
{
    const char *out = scratch_path("out");
    command_result result = run_shell("objcopy -I binary %s --change-addresses %u '%s' '%s'",
                                      options, address, scratch_file("in", noise(), size), out);
    assert_int_equal(result.status, 0);
    return read_whole_file(out, NULL);
}

static void a_raw_image_ends_where_the_memory_ends(void **state)
{
    (void)state;
    assert_true(load("\x00\xC0\x01\xC0", 4));
    assert_memory_equal(memory + SIZE - 4, "\x00\xC0\x01\xC0", 4);
    assert_int_equal(bytes_touched(), 4);
}

static void a_raw_image_too_big_gives_both_sizes(void **state)
{
    (void)state;
    assert_false(load(noise(), 32768));
    assert_string_equal(error.message, "fw is 32768 bytes; the WT6016 holds 16384");
    assert_int_equal(needed, 32768);
}

static void load_at_places_a_raw_image_only_where_it_fits(void **state)
{
    (void)state;
    assert_true(load_at("\xA9\x55", 2, 0xC100));
    assert_memory_equal(memory + 0x100, "\xA9\x55", 2);
    assert_true(load_at("\xA9\x55", 2, 0xFFFE));
    assert_false(load_at("\xA9\x55", 2, 0xFFFF));
    assert_contains(error.message, "$FFFF-$10000; the WT6016 holds $C000-$FFFF");
    assert_int_equal(needed, 0);
    assert_false(load_at("\xA9\x55", 2, 0xBFFF));
    assert_int_equal(needed, SIZE + 1);
}

static void load_at_is_refused_for_records(void **state)
{
    (void)state;
    assert_false(load_at(HEX_DATA HEX_END, strlen(HEX_DATA HEX_END), BASE));
    assert_contains(error.message, "their own addresses");
}

static void binary_that_starts_like_a_record_is_raw(void **state)
{
    (void)state;
    const char *starts[] = {":", ":10", ":10C0\n", "S", "S1", "S113\r\n", "\xFF\xFE:", ";\n:"};
    const int fillers[] = {0x00, 0xEA, 0xFF, NOISE};
    static uint8_t image[SIZE];
    for (size_t s = 0; s < COUNT_OF(starts); s++) {
        for (size_t f = 0; f < COUNT_OF(fillers); f++) {
            memcpy(image, noise(), SIZE);
            if (fillers[f] != NOISE)
                memset(image, fillers[f], SIZE);
            memcpy(image, starts[s], strlen(starts[s]));
            assert_true(load(image, SIZE));
            assert_memory_equal(memory, image, SIZE);
        }
    }
}

static void binary_that_holds_a_record_as_a_string_is_raw(void **state)
{
    (void)state;
    static uint8_t image[SIZE];
    memcpy(image, noise(), SIZE);
    memcpy(image + 1000, "\n" HEX_END, sizeof "\n" HEX_END);
    assert_true(load(image, SIZE));
    assert_memory_equal(memory, image, SIZE);
}

static void only_a_few_bytes_of_text_are_raw_and_only_with_load_at(void **state)
{
    (void)state;
    const char *source_code = "reset:\n    lda #$55\n    rts\n";
    assert_refused(source_code, "fw is text, but not records");
    assert_false(load_at(source_code, strlen(source_code), BASE));
    assert_true(load_at("H\n`", 3, BASE));
}

static void whatever_objcopy_writes_loads(void **state)
{
    (void)state;
    const char *options[] = {"-O ihex", "-O srec", "-O srec --srec-forceS3", "-O srec --srec-len=1",
                             "-O srec --srec-len=252"};
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        const char *text = objcopy(options[i], SIZE, BASE);
        assert_true(load(text, strlen(text)));
        assert_memory_equal(memory, noise(), SIZE);
    }
}

static void records_may_come_in_any_order_with_gaps_and_repeats(void **state)
{
    (void)state;
    const char *text = ":01FFFF00EE13\n" HEX_DATA ":01C00100221C\n" HEX_END;
    assert_true(load(text, strlen(text)));
    assert_int_equal(memory[SIZE - 1], 0xEE);
    assert_int_equal(bytes_touched(), 5);
}

static void the_longest_hex_record_loads(void **state)
{
    (void)state;
    const char *text = format_text(":FFC00000%0510d41\n" HEX_END, 0);
    assert_true(load(text, strlen(text)));
    assert_int_equal(bytes_touched(), 255);
}

static void comments_case_and_layout_do_not_matter(void **state)
{
    (void)state;
    assert_loads_sample("; caf\xC3\xA9\n\n# b\n// c\n  :04c000001122334492 ; d\r\n:00000001ff");
    assert_loads_sample("\xEF\xBB\xBFs107c000112233448e\rs9030000fc\r\x1A");
    assert_loads_sample(":04C000001122334492:00000001FF");
    assert_loads_sample(HEX_DATA ";:01C00400EE4D\n" HEX_END "End of dump\n");
}

static void hex_address_records_move_the_data(void **state)
{
    (void)state;
    assert_loads_sample(":020000020C00F0\n:040000001122334452\n" HEX_END);
    assert_loads_sample(":020000040000FA\n" HEX_DATA ":040000050000C00037\n" HEX_END);
    assert_refused(":020000040001F9\n" HEX_DATA HEX_END, "$1C000-$1C003");
}

static void hex_offsets_wrap_only_within_a_segment(void **state)
{
    (void)state;
    assert_refused(":02FFFF001122CD\n" HEX_END, "$FFFF-$10000");
    assert_refused(":020000020000FC\n:02FFFF001122CD\n" HEX_END, "$0000-$FFFF");
}

static void s2_and_s8_have_three_address_bytes(void **state)
{
    (void)state;
    assert_loads_sample("S20800C000112233448D\nS804000000FB\n");
}

static void a_correct_count_may_stand_for_the_s_end_record(void **state)
{
    (void)state;
    assert_loads_sample(SREC_DATA "S5030001FB\n");
    assert_loads_sample(SREC_DATA "S604000001FA\n");
    assert_refused(SREC_DATA "S5030002FA\n" SREC_END, "fw:2: S5 counts 2 data records, but 1");
    assert_refused(SREC_DATA "S5030001FB\n" SREC_DATA, "fw:3: no end record");
}

static void errors_name_the_line_and_the_cause(void **state)
{
    (void)state;
    const char *cases[][2] = {
        {"", "fw is empty"},
        {HEX_END, "fw has no data"},
        {"S0030000FC\n" SREC_END, "fw has no data"},
        {"\n:04C00000112233443F\n" HEX_END, "fw:2: checksum is 3F, expected 92"},
        {"S107C000112233443F\n" SREC_END, "fw:1: checksum is 3F, expected 8E"},
        {":04C0O0001122334492\n" HEX_END, "fw:1: 'O' is not a hex digit"},
        {":04C0", "fw:1: record is too short"},
        {":\n", "fw:1: record is cut short"},
        {":04C00000112233449200\n" HEX_END, "fw:1: record is too long"},
        {HEX_DATA, "fw:1: no end record"},
        {SREC_DATA, "fw:1: no end record"},
        {HEX_DATA SREC_END, "fw:2: expected a record"},
        {HEX_DATA HEX_END HEX_DATA HEX_END, "fw:3: record after the end record"},
        {":00000006FA\n", "fw:1: record type is 06"},
        {":0100000400FB\n", "fw:1: byte count is 1, expected 2"},
        {"S4030000FC\n", "fw:1: record type S4"},
        {"S3030000FC\n", "fw:1: byte count is 3, expected at least 5"},
        {HEX_DATA ":01C00100EE50\n" HEX_END, "fw:2: sets $C001 to EE, but line 1 set it to 22"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_refused(cases[i][0], cases[i][1]);
}

static void records_outside_the_memory_give_the_size_that_would_do(void **state)
{
    (void)state;
    assert_refused(objcopy("-O ihex", 0x6000, 0xA000),
                   "fw:1: data lies outside the memory: the file spans $A000-$FFFF; the WT6016 "
                   "holds $C000-$FFFF");
    assert_int_equal(needed, 0x6000);
    assert_refused(objcopy("-O ihex", 32, 0xFFF0), "$FFF0-$1000F");
    assert_int_equal(needed, 0);
}

static void assert_refused_or_intact(const char *text, size_t size)
{
    if (load(text, size))
        assert_memory_equal(memory, noise(), 40);
}

static void no_flipped_bit_or_cut_loads_wrong_data(void **state)
{
    (void)state;
    const char *options[] = {"-O ihex", "-O srec"};
    for (size_t o = 0; o < COUNT_OF(options); o++) {
        char *text = objcopy(options[o], 40, BASE);
        size_t size = strlen(text);
        for (size_t i = 0; i < size; i++) {
            assert_refused_or_intact(text, i < 2 ? 2 : i);
            char original = text[i];
            for (int bit = 0; bit < 8; bit++) {
                text[i] = (char)(original ^ 1 << bit);
                assert_refused_or_intact(text, size);
            }
            text[i] = original;
        }
    }
}

static void records_after_a_block_of_garbage_are_not_raw(void **state)
{
    (void)state;
    char *text = objcopy("-O ihex", 1024, BASE);
    size_t size = strlen(text);
    memcpy(text, noise(), 512);
    assert_false(load(text, size));
    assert_contains(error.message, "fw:1: ");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_raw_image_ends_where_the_memory_ends),
        cmocka_unit_test(a_raw_image_too_big_gives_both_sizes),
        cmocka_unit_test(load_at_places_a_raw_image_only_where_it_fits),
        cmocka_unit_test(load_at_is_refused_for_records),
        cmocka_unit_test(binary_that_starts_like_a_record_is_raw),
        cmocka_unit_test(binary_that_holds_a_record_as_a_string_is_raw),
        cmocka_unit_test(only_a_few_bytes_of_text_are_raw_and_only_with_load_at),
        cmocka_unit_test(whatever_objcopy_writes_loads),
        cmocka_unit_test(records_may_come_in_any_order_with_gaps_and_repeats),
        cmocka_unit_test(the_longest_hex_record_loads),
        cmocka_unit_test(comments_case_and_layout_do_not_matter),
        cmocka_unit_test(hex_address_records_move_the_data),
        cmocka_unit_test(hex_offsets_wrap_only_within_a_segment),
        cmocka_unit_test(s2_and_s8_have_three_address_bytes),
        cmocka_unit_test(a_correct_count_may_stand_for_the_s_end_record),
        cmocka_unit_test(errors_name_the_line_and_the_cause),
        cmocka_unit_test(records_outside_the_memory_give_the_size_that_would_do),
        cmocka_unit_test(no_flipped_bit_or_cut_loads_wrong_data),
        cmocka_unit_test(records_after_a_block_of_garbage_are_not_raw),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
