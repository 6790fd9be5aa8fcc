/* The same bytes in many spellings, as an EDID, for --clone, and as an EEPROM's content. */
#include "format/edid.h"
#include "support/test.h"

#include <crtmcu/board.h>
#include <crtmcu/reference.h>

enum { SIZE = 256 };

#define HEX "od -An -v -tx1 in"
#define EACH(spelling) HEX " | sed 's/ \\(..\\)/" spelling "/g'"
#define DIGITS HEX " | tr -d ' \\n'"

static uint8_t original[SIZE];
static crtmcu_error error;
static char written[1 << 15];
static size_t written_size;

static int make_edid(void **state)
{
    (void)state;
    for (size_t i = 0; i < SIZE; i++)
        original[i] = (uint8_t)(i >= 32 && i < 80 ? 0 : i * 37);
    memcpy(original, EDID_HEADER, EDID_HEADER_SIZE);
    original[EDID_AT_EXTENSION_COUNT] = 1;
    return 0;
}

static source spell(const char *command, const uint8_t *bytes)
{
    scratch_file("in", bytes, SIZE);
    command_result result = run_shell("cd '%s' && { %s; } >out", scratch_path(""), command);
    assert_string_equal(result.err, "");
    source file = {.name = "out"};
    file.bytes = (const uint8_t *)read_whole_file(scratch_path("out"), &file.size);
    return file;
}

/* Each of these holds nothing but the bytes, and writing it back gives what its tool would. */
static const char *const whole_files[] = {
    "cat in",
    HEX,
    DIGITS,
    DIGITS " | fold -w 75",
    HEX " | sed 's/$/\\r/' | iconv -t UTF-16",
    "od -v -Ax -tx1z in",
    "od -v -tx1 -w8 in",
    "od -v -Ax -tx2 --endian=little in",
    "objcopy -I binary -O ihex in hex; cat hex",
    "objcopy -I binary -O srec --srec-forceS3 in hex; cat hex",
    "echo 'static const u8 data[256] = {'; " EACH("0x\\1, ") " | sed 's|$|/* 08 */|'; echo '};'",
    "printf 'const E: [u8; 256] = ['; " EACH("0x\\1u8, ") " | tr -d '\\n'; echo '];'",
    "echo 'byte[] e = {'; " EACH("(byte) 0x\\1,") "; echo '};'",
    "echo 'e: array[0..255] of Byte = ('; " EACH("$\\1,") "; echo ');'",
    "echo 'edid:'; " EACH("$\\1,") " | sed 's/^/ .byte /; s/,$/ ; row/'",
    EACH("0\\1h,") " | sed 's/^/db /; s/,$//'",
    "echo 'e = ('; " EACH("\\\\x\\1") " | sed 's/.*/b\"&\"/'; echo ')'",
    "printf '{\"edid\": ['; od -An -v -tu1 in | xargs | tr ' ' , | tr -d '\\n'; echo ']}'",
    "od -An -v -tu1 -w1 in | tr -d ' '",
};

static const char *const reports[] = {
    "printf '[HKEY_X]\\n\"A\"=dword:00000001\\n\"EDID\"=hex:'; " EACH(
        "\\1,") " | sed 's/$/\\\\/; $s/,.$//'; echo '\"B\"=hex:01,02'",
    "printf 'HKEY_X\\n    EDID    REG_BINARY    '; " DIGITS,
    "echo '[E]'; od -An -v -tx1 -w128 in | sed 's/ /,0x/g; s/^/HKR,EDID_OVERRIDE,\"0\",0x01/'",
    "printf '| \"IODisplayEDID\" = <'; " DIGITS "; printf '>\\n| \"Other\" = <0102>\\n'",
    HEX " | sed 's/^/[    3.14] \\t[00] BAD /'; echo '[    3.15] usb 1-1: new device'",
    HEX " | sed 's/^/Dec 24 10:22:33 pc kernel: <3>/; s/> />/; s/$/  ab..............'/",
    "od -v -Ax -tx1 in | sed '$d; s/ /: /; s/^/[ 3.14] raw: 00/'",
    "cat in in in in | od -An -v -tx1",
    "cat in in",
    "od -Ax -tx1z in",
};

static void assert_is_the_edid(const char *command)
{
    source file = spell(command, original);
    uint8_t edid[EDID_MAX];
    size_t size = 0;
    if (!edid_parse(&file, edid, &size, &error))
        fail_msg("%s: %s", command, error.message);
    if (size != SIZE || memcmp(edid, original, SIZE) != 0)
        fail_msg("%s gave %s", command, hex_text(edid, size));
    crtmcu_monitor_profile *profile = crtmcu_monitor_profile_new(NULL);
    bool is_cloned = crtmcu_monitor_profile_read(profile, "out", file.bytes, file.size, &error);
    crtmcu_monitor_profile_free(profile);
    /* Only a file that holds nothing else may split a byte over two lines. */
    if (!is_cloned && !strstr(command, "fold"))
        fail_msg("--clone of %s: %s", command, error.message);
}

static void every_spelling_gives_the_edid(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(whole_files); i++)
        assert_is_the_edid(whole_files[i]);
    for (size_t i = 0; i < COUNT_OF(reports); i++)
        assert_is_the_edid(reports[i]);
}

static void take_piece(void *user, const char *text, size_t size)
{
    (void)user;
    assert_true(written_size + size <= sizeof written);
    memcpy(written + written_size, text, size);
    written_size += size;
}

static void save(const crtmcu_part *part, source old)
{
    written_size = 0;
    assert_true(crtmcu_save_eeprom(part, "out", old.bytes, old.size, take_piece, NULL, &error));
}

static void an_eeprom_is_written_back_as_its_tool_would_write_it(void **state)
{
    (void)state;
    uint8_t memory[SIZE];
    crtmcu_part part = {.name = "eeprom", .memory = memory, .memory_size = SIZE};
    for (size_t i = 0; i < COUNT_OF(whole_files); i++) {
        source file = spell(whole_files[i], original);
        if (!crtmcu_load_eeprom(&part, "out", file.bytes, file.size, &error))
            fail_msg("%s: %s", whole_files[i], error.message);
        assert_memory_equal(memory, original, SIZE);
        memory[0] = 'A';
        memory[37] = 0xEE;
        memory[SIZE - 1] = 7;
        save(&part, file);
        source wanted = spell(whole_files[i], memory);
        if (written_size != wanted.size || memcmp(written, wanted.bytes, wanted.size) != 0)
            fail_msg("%s gave %.*s", whole_files[i], (int)written_size, written);
    }
}

static void a_ponyprog_file_keeps_its_header_and_gets_new_crcs(void **state)
{
    (void)state;
    uint8_t memory[SIZE];
    crtmcu_part part = {.name = "eeprom", .memory = memory, .memory_size = SIZE};
    uint8_t file[152 + SIZE] = {
        'E', '2', 'P', '!', 'L', 'a', 'n', 'c', [15] = SIZE >> 8, [60] = '?'};
    memcpy(file + 152, original, SIZE);
    assert_true(crtmcu_load_eeprom(&part, "out", file, sizeof file, &error));
    assert_memory_equal(memory, original, SIZE);

    /* Leading zeros leave CRC-16/ARC alone, and its published check value is $BB3D. */
    memset(memory, 0, SIZE);
    for (int i = 0; i < 9; i++)
        memory[SIZE - 9 + i] = (uint8_t)('1' + i);
    save(&part, (source){"out", file, sizeof file});
    assert_int_equal(written_size, sizeof file);
    assert_memory_equal(written, file, 148);
    assert_memory_equal(written + 148, "\x3D\xBB", 2);
    written[200] ^= 1;
    assert_false(crtmcu_load_eeprom(&part, "out", written, written_size, &error));
    assert_contains(error.message, "whose CRC is BB3D");
}

static void a_dump_of_another_size_names_the_part_that_it_fits(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"cat in", "would fit a 24C02"},
        {"cat in in in in | od -An -v -tx1 | tr -d ' \\n'", "would fit a 24C08"},
        {"objcopy -I binary -O ihex --pad-to 65536 in hex; cat hex", "would fit a 24C512"},
        {"objcopy -I binary -O srec in hex; cat hex", "would fit a 24C02"},
        {"head -c 200 in", "no part from the 24C01 to the 24C512"},
    };
    uint8_t memory[2048];
    crtmcu_part part = {.name = "eeprom", .memory = memory, .memory_size = sizeof memory};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        source file = spell(cases[i][0], original);
        assert_false(crtmcu_load_eeprom(&part, "out", file.bytes, file.size, &error));
        assert_contains(error.message, cases[i][1]);
    }
}

static source data_file(const char *name)
{
    source file = {.name = name};
    file.bytes = (const uint8_t *)read_whole_file(test_data_path(name), &file.size);
    return file;
}

static void files_that_users_brought_give_their_bytes(void **state)
{
    (void)state;
    static const char *const names[] = {"comments.txt", "dmesg.log",    "intel.hex",
                                        "ioreg.txt",    "one-line.txt", "override.inf",
                                        "regedit.reg",  "regquery.txt", "repeated.txt"};
    uint8_t bytes[2048];
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        source file = data_file(format_text("inputs/edid-%s", names[i]));
        size_t size = 0;
        assert_true(edid_parse(&file, bytes, &size, &error));
        assert_int_equal(size, EDID_BLOCK);
        assert_memory_equal(bytes, data_file("edid/aocf700.bin").bytes, size);
    }
    crtmcu_part part = {.name = "eeprom", .memory = bytes, .memory_size = sizeof bytes};
    source file = data_file("inputs/eeprom.hex");
    assert_true(crtmcu_load_eeprom(&part, file.name, file.bytes, file.size, &error));
    assert_memory_equal(bytes, data_file("inputs/eeprom.bin").bytes, sizeof bytes);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_spelling_gives_the_edid),
        cmocka_unit_test(an_eeprom_is_written_back_as_its_tool_would_write_it),
        cmocka_unit_test(a_ponyprog_file_keeps_its_header_and_gets_new_crcs),
        cmocka_unit_test(a_dump_of_another_size_names_the_part_that_it_fits),
        cmocka_unit_test(files_that_users_brought_give_their_bytes),
    };
    return cmocka_run_group_tests(tests, make_edid, NULL);
}
