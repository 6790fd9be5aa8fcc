/* EDIDs in what real tools print. */
#include "format/edid.h"
#include "support/test.h"

#define I2CDUMP(arguments)                                                                         \
    "'" BUILD_DIR "/crtmcu' exec --edid edid.bin -- sh -c "                                        \
    "'PATH=$PATH:/usr/sbin i2cdump -y " arguments "' 2>&1 | grep -v ^crtmcu:"

#define ROWS "od -An -v -tx1 edid.bin | tr -d ' '"

#define REG                                                                                        \
    "od -An -v -tx1 -w25 edid.bin | sed 's/^ //; s/ /,/g; $!s/$/,\\\\/; 1s/^/\"EDID\"=hex:/'"

/* The layout of `xrandr --verbose`, which needs an X server. */
#define XRANDR(output, rows)                                                                       \
    "printf '" output " connected 1024x768+0+0 (0x54) normal\\n\\tIdentifier: 0x8c\\n"             \
    "\\tTimestamp:  214210\\n\\tEDID: \\n'; " rows " | sed 's/^/\\t\\t/'; "                        \
    "printf '\\tBACKLIGHT: 3542 \\n\\t\\trange: (0, 7500)\\n'"

static uint8_t original[EDID_MAX];
static uint8_t edid[EDID_MAX];
static size_t edid_size;
static crtmcu_error error;

/* Its rows of zeros make hexdump write "*", and its letters look like hex in the text column. */
static void make_edid(size_t size)
{
    memset(original, 0, sizeof original);
    memcpy(original,
           "\x00\xFF\xFF\xFF\xFF\xFF\xFF\x00\x0E\x54\x01\x00\x00\x00\x00\x00\x01\x0A\x01\x03", 21);
    memcpy(original + 96, "ab cd ef 01 2: 3", 17);
    original[126] = (uint8_t)(size / EDID_BLOCK - 1);
    memset(original + EDID_BLOCK, 0x40, 20);
    scratch_file("edid.bin", original, size);
}

static bool parse_output_of(const char *command)
{
    command_result result = run_shell("cd '%s' && { %s; } >out", scratch_path(""), command);
    assert_string_equal(result.err, "");
    size_t size = 0;
    const char *text = read_whole_file(scratch_path("out"), &size);
    memset(edid, 0xEE, sizeof edid);
    return edid_parse(&(source){"edid", (const uint8_t *)text, size}, edid, &edid_size, &error);
}

static void each_tools_output_gives_the_bytes(void **state)
{
    (void)state;
    static const char *const commands[] = {
        "edid-decode edid.bin",
        "edid-decode edid.bin | sed 's/$/\\r/' | iconv -t UTF-16",
        "edid-decode -o carray edid.bin -",
        I2CDUMP("$CRTMCU_BUS 0x50"),
        I2CDUMP("$CRTMCU_BUS 0x50 i"),
        XRANDR("VGA-1", ROWS),
        XRANDR("VGA-1", ROWS) "; " XRANDR("VGA-2", ROWS),
        ROWS " | sed 's/^/[  20.1] (II) RADEON(0): \\t/'; echo '[  20.2] (II) RADEON(0): Printing'",
        ROWS " | sed 's/^/\\x1b[32m[  3.1] \\x1b[0m\\t[00] BAD  /; 3a[  3.2] ata5: link up'",
        "od -An -v -tx1 edid.bin | sed 's/^ /pc kernel: [  3.1] #011/'",
        "od -An -v -tx1 edid.bin | sed 's/^/(--) NVIDIA(0): /'",
        REG "; echo '\"Other\"=hex:01,02,03,04,05,06,07,08,09,0a,0b,0c,0d,0e,0f,10,11'",
        REG " | sed 's/^/ * /'",
        "{ printf '  EDID    REG_BINARY    '; " ROWS " | tr -d '\\n'; } | fold -w79",
        "od -An -v -tx1 -w128 edid.bin | sed 's/ /,0x/g; s/^/HKR,EDID_OVERRIDE,0/'",
        "echo '<key>IODisplayEDID</key><data>'; base64 -w52 edid.bin; echo '</data>'",
        "echo 'const e = ('; od -An -v -tx1 edid.bin | sed 's/ \\(..\\)/$\\1,/g; s/$/ { row }/'",
        "edid-decode -o carray edid.bin - | sed \"s/0x61/'a'/g; s/0x20/' '/g\"",
        "edid-decode -o xml edid.bin -",
        "od -An -v -tu1 edid.bin | sed \"s/[0-9][0-9]*/'&',/g\"",
        "cat edid.bin edid.bin >twice; edid-decode twice",
        XRANDR("VGA-1", ROWS " | head -8") "; " XRANDR("VGA-1", ROWS),
        "od -Ax -tx1z edid.bin",
        "od -tx1 edid.bin",
        "od -Ad -tx1 edid.bin",
        "od -Ax -tx2 --endian=little edid.bin",
    };
    for (size_t size = EDID_BLOCK; size <= EDID_MAX; size += EDID_BLOCK) {
        make_edid(size);
        for (size_t i = 0; i < COUNT_OF(commands); i++) {
            /* i2cdump shows only the first segment. */
            if (size > EDID_SEGMENT && strstr(commands[i], "i2cdump"))
                continue;
            if (!parse_output_of(commands[i]))
                fail_msg("%s: %s", commands[i], error.message);
            if (edid_size != size || memcmp(edid, original, size) != 0)
                fail_msg("%s gave %s", commands[i], hex_text(edid, edid_size));
        }
    }
}

static void a_faulty_header_is_kept_where_offsets_show_the_start(void **state)
{
    (void)state;
    make_edid(EDID_BLOCK);
    original[1] = 0x12;
    scratch_file("edid.bin", original, EDID_BLOCK);
    assert_true(parse_output_of(I2CDUMP("$CRTMCU_BUS 0x50")));
    assert_memory_equal(edid, original, EDID_BLOCK);
}

static void an_unclear_or_damaged_report_is_named(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {XRANDR("VGA-1", ROWS) "; " XRANDR("VGA-2", ROWS " | sed s/0e54/0e55/"),
         "different EDIDs at lines 5 and 27"},
        {XRANDR("VGA-1", ROWS " | sed 3d"), "edid:5: the EDID that begins here has 240 bytes"},
        {XRANDR("VGA-1", ROWS " | sed 9s/4/l/"), "edid:13: this row of the EDID"},
        {XRANDR("VGA-1", "true"), "has no EDID in hex"},
        {"edid-decode edid.bin | sed 3s/ff/fe/", "edid:3: expected a row of hex that begins"},
        {I2CDUMP("$CRTMCU_BUS 0x51 b"), "edid:2: XX stands for a byte"},
        {I2CDUMP("$CRTMCU_BUS 0x50 b") " | sed /^30/d", "edid:5: expected the row at offset 0x30"},
        {I2CDUMP("$CRTMCU_BUS 0x50 b") " | sed s/^80/8O/", "expected the row at offset 0x80"},
        {"od edid.bin", "the dump is in octal"},
    };
    make_edid(EDID_SEGMENT);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_false(parse_output_of(cases[i][0]));
        assert_contains(error.message, cases[i][1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_tools_output_gives_the_bytes),
        cmocka_unit_test(a_faulty_header_is_kept_where_offsets_show_the_start),
        cmocka_unit_test(an_unclear_or_damaged_report_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
