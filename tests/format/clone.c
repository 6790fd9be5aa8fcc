/* The files that --clone takes. The lines are in the forms of ddcutil 0.9 to 2.2 and ddccontrol. */
#include "format/clone/features.h"
#include "format/clone/report.h"
#include "support/test.h"

#define STRING                                                                                     \
    "(prot(monitor)type(lcd)model(Q7)vcp(10 12 14(05 0B) 60(0F 11) D6(01 04))mccs_ver(2.2))"

static struct monitor_profile profile;
static crtmcu_error error;

static bool add_bytes(const void *bytes, size_t size)
{
    return profile_read_file(&profile, &(source){"report.txt", bytes, size}, &error);
}

static void add(const char *text)
{
    if (!add_bytes(text, strlen(text)))
        fail_msg("%s", error.message);
}

static void read_afresh(const char *text)
{
    memset(&profile, 0, sizeof profile);
    add(text);
}

static const char *refusal_of(const char *text)
{
    memset(&profile, 0, sizeof profile);
    assert_false(add_bytes(text, strlen(text)));
    return error.message;
}

static const char *capabilities(void)
{
    return format_text("%.*s", (int)profile.capabilities_size, (const char *)profile.capabilities);
}

static const char *codes(void)
{
    const char *list = "";
    for (int code = 0; code < VCP_CODES; code++)
        if (profile.features[code].present)
            list = format_text("%s%s%02X", list, *list ? " " : "", code);
    return list;
}

static const char *feature(int code)
{
    return format_text("%04X/%04X", profile.features[code].value, profile.features[code].maximum);
}

static void a_bare_string_is_kept_byte_for_byte(void **state)
{
    (void)state;
    static const char odd[] = " (vcp(10\t12)model(\xE9\x01)) \0";
    memset(&profile, 0, sizeof profile);
    assert_true(add_bytes(odd, sizeof odd - 1));
    assert_int_equal(profile.capabilities_size, sizeof odd - 1);
    assert_memory_equal(profile.capabilities, odd, sizeof odd - 1);
    assert_string_equal(codes(), "10 12");
}

static void malformed_strings_still_name_their_features(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"prot(monitor)cmds(0102F3)vcp(041014(0508)60)", "04 10 14 60"},
        {"(vcp (10 e1(1 2) 60(01)62", "10 60 62 E1"},
        {"(VCP(10 12 DFmccs_ver(2.0))", "10 12 DF"},
        {"type(LCD)vcp(vcp(02 10))vcp(CC)", "02 10 CC"},
        {"(vcp(10)vcpname(F0(Gamma)))))", "10"},
        {"(prot(monitor)type(crt)", ""},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        read_afresh(cases[i][0]);
        assert_string_equal(capabilities(), cases[i][0]);
        assert_string_equal(codes(), cases[i][1]);
    }
}

static void a_feature_without_a_value_gets_one_that_the_string_allows(void **state)
{
    (void)state;
    read_afresh(STRING);
    assert_string_equal(codes(), "10 12 14 60 D6 DF");
    assert_string_equal(feature(0x10), "0032/0064");
    assert_string_equal(feature(0x60), "000F/0011");
    assert_string_equal(feature(0xD6), "0001/0004");
    assert_int_equal(profile.features[0xDF].value, 0x0202);
}

static void the_string_is_found_among_other_text(void **state)
{
    (void)state;
    static const char *const files[] = {
        "\xEF\xBB\xBF" STRING "\r\n\r\n",
        "\"" STRING "\"\n",
        "Capabilities: " STRING,
        "Hi,\nmy model(s) and their vcp(60) differ.\nIt says " STRING " (on DP).\nBye (now)\n",
        "```\n$ ddcutil capabilities --verbose\nUnparsed capabilities string: " STRING
        "\nModel: Q7\n```\n",
        "> > \x1B[1mUnparsed capabilities string: " STRING "\r> Model: Q7\r",
        "Unparsed capabilities string: (prot(monitor)type(lcd)model(Q7)vcp(10 12 14(05\n"
        "0B) 60(0F 11) D6(01 0\n4))mccs_v\ner(2.2))\nModel: Q7\n",
        "cut: (prot(monitor)type(lcd)model(Q7)vcp(10 12\nwhole: " STRING "\n",
    };
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        read_afresh(files[i]);
        assert_string_equal(capabilities(), STRING);
        assert_string_equal(profile.warning, "");
    }
}

static void a_file_in_utf16_gives_the_same_string(void **state)
{
    (void)state;
    char wide[2 + 2 * sizeof STRING] = "\xFF\xFE";
    for (size_t i = 0; i < strlen(STRING); i++)
        wide[2 + 2 * i] = STRING[i];
    memset(&profile, 0, sizeof profile);
    assert_true(add_bytes(wide, sizeof wide - 2));
    assert_string_equal(capabilities(), STRING);
}

static void each_form_of_a_value_is_read(void **state)
{
    (void)state;
    static const struct {
        int code;
        const char *line;
        const char *expected;
    } cases[] = {
        {0x44, "VCP code 0x44 (Tilt (rotation) ): current value =   300, max value = 65535",
         "012C/FFFF"},
        {0x60, "VCP code 0x60 (Input Source ): DisplayPort-1 (sl=0x0f)", "000F/0012"},
        {0xE2, "VCP code 0xe2 (Manufacturer Specific): mh=0x01, ml=0x02, sh=0x03, sl=0x04",
         "0304/0102"},
        {0x14, "VCP code 0x14 (Select color preset): 9300 K (0x08), Tolerance: 2% (0x02)",
         "0008/020D"},
        {0x0B, "VCP code 0x0b (Color temperature increment): 100 degree(s) Kelvin", "0064/0064"},
        {0x0C,
         "VCP code 0x0c (Color temperature request): 3000 + 35 * (feature 0B color temp "
         "increment) degree(s) Kelvin",
         "0023/0064"},
        {0x52, "VCP code 0x52 (Active control): Value: 0x12", "0012/00FF"},
        {0x62, "VCP code 0x62 (Audio speaker volume): Volume level: 20 (00x14)", "0014/0064"},
        {0x72, "VCP code 0x72 (Gamma): 0x7800 - Mode: White (sl=0x00), gamma=2.20 (sh=0x78)",
         "7800/FFFF"},
        {0xAC, "VCP code 0xac (Horizontal frequency): 67500 hz", "07AC/0001"},
        {0xAE, "VCP code 0xae (Vertical frequency): 59.09 hz", "1715/0000"},
        {0xAE, "VCP code 0xae (Vertical frequency): Cannot determine frequency", "FFFF/FFFF"},
        {0xC6, "VCP code 0xc6 (Application enable key): 0x45cc", "45CC/FFFF"},
        {0xC9, "VCP code 0xc9 (Display firmware level): 65.12", "410C/FFFF"},
        {0x60,
         "Raw value: opcode=0x60, mh=0x11, ml=0x12, sh=0xff, sl=0x09, max_val=4370\n"
         "VCP code 0x60 (Input Source): Invalid value (sl=0x09)",
         "FF09/1112"},
        {0x10, "VCP 10 C 1000 4000", "03E8/0FA0"},
        {0x60, "VCP 60 SNC x11", "0011/0012"},
        {0xC8, "VCP C8 CNC x00 x01 x56 x05", "5605/0001"},
        {0x12, "VCP 12    75", "004B/0064"},
        {0xDF, "MFG_ID  ABC\nVCP_VERSION 3.0\nVCP 12    75", "0300/FFFF"},
        {0xE9, "Control 0xe9: +/255/6 C [???]", "00FF/0006"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        read_afresh(cases[i].line);
        assert_string_equal(feature(cases[i].code), cases[i].expected);
    }
}

static void a_feature_that_the_monitor_refused_is_not_cloned(void **state)
{
    (void)state;
    read_afresh(STRING "\nVCP code 0x12 (Contrast): Unsupported feature code\nVCP 14 ERR\n"
                       "VCP code 0x01 (Degauss): Write-only feature\n"
                       "VCP code 0x16 (Red): Invalid response. status code=DDCRC_RETRIES(-3010)\n"
                       "VCP code 0x10 (Brightness): Maximum retries exceeded\n");
    assert_string_equal(codes(), "10 60 D6 DF");
}

static void interpreted_capabilities_give_features_and_their_values(void **state)
{
    (void)state;
    read_afresh("Model: Q7\nMCCS version: 2.2\nCommands:\n   Op Code: F3 (Capabilities Request)\n"
                "VCP Features:\n   Feature: 10 (Brightness)\n   Feature: 60 (Input Source)\n"
                "      Values:\n         11: HDMI-1\n         12: HDMI-2\n"
                "   Feature: F4 (Manufacturer specific feature)\n"
                "      Values: 03 07 (interpretation unavailable)\n");
    assert_string_equal(codes(), "10 60 DF F4");
    assert_string_equal(feature(0x60), "0011/0012");
    assert_string_equal(feature(0xF4), "0003/0007");
    assert_int_equal(profile.features[0xDF].value, 0x0202);
}

static void later_files_and_single_features_add_to_earlier_ones(void **state)
{
    (void)state;
    read_afresh("VCP 10 C 7 900\nVCP 12 C 1 2\n");
    add(STRING);
    add("VCP 12    2\n");
    assert_true(profile_set_features(&profile, "60=0x0F/0x12,e1=300", &error));
    assert_string_equal(feature(0x10), "0007/0384");
    assert_string_equal(feature(0x12), "0002/0002");
    assert_string_equal(feature(0x60), "000F/0012");
    assert_string_equal(feature(0xE1), "012C/FFFF");
}

static void a_faulty_single_feature_is_refused_whole(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"10=1,60", "CODE=VALUE"},           {"100=1", "from 00 to FF"}, {"60=0F", "value \"0F\""},
        {"10=1/65536", "maximum \"65536\""}, {"10=", "value \"\""},      {"10=1/2/3", "only"},
    };
    memset(&profile, 0, sizeof profile);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_false(profile_set_features(&profile, cases[i][0], &error));
        assert_contains(error.message, cases[i][1]);
    }
    assert_false(profile.facts[0x10].is_named);
}

static const char *edid_hex(uint8_t product, const char *name)
{
    uint8_t edid[EDID_BLOCK] = {0, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0, [10] = product, [12] = 9};
    edid[54 + 3] = name ? 0xFC : 0xFE;
    for (size_t i = 0; name && name[i]; i++)
        edid[54 + 5 + i] = (uint8_t)name[i];
    return hex_text(edid, sizeof edid);
}

static void the_edid_is_that_of_the_monitor_which_was_probed(void **state)
{
    (void)state;
    read_afresh(format_text("%s\nand\nalso\n%s\nand\nalso\n%s\nProbing display 1\n"
                            "Product code: 3, binary serial number 9 (0x00000009)\n"
                            "VCP 10 C 1 2\nProbing display 2\nVCP 12 C 3 4\n",
                            edid_hex(1, NULL), edid_hex(2, "Other"), edid_hex(3, "Mine")));
    assert_int_equal(profile.edid_size, EDID_BLOCK);
    assert_int_equal(profile.edid[10], 3);
    assert_string_equal(codes(), "10 DF");
    assert_contains(profile.warning, "report.txt:11: another monitor begins here");
}

static void without_a_probe_the_edid_with_the_models_name_is_taken(void **state)
{
    (void)state;
    read_afresh(format_text("EDID    %s\nSN 1\nEDID    %s\nSN 2\n> EDID    %s\n" STRING "\n",
                            edid_hex(1, NULL), edid_hex(2, "Other"), edid_hex(3, "ACME Q7")));
    assert_int_equal(profile.edid[10], 3);
    assert_string_equal(profile.warning, "");
    read_afresh(format_text("EDID    %s\nSN 1\nEDID    %s\n", edid_hex(2, "A"), edid_hex(3, "B")));
    assert_int_equal(profile.edid[10], 2);
    assert_contains(profile.warning, "several monitors");
    assert_false(profile.replaces_features);
}

static void an_entry_of_ddccontrol_db_gives_its_string_controls_and_values(void **state)
{
    (void)state;
    read_afresh("<?xml version=\"1.0\"?>\n<!-- <caps add=\"(vcp(20 22 24 26 28 30 32 34))\"/> -->\n"
                "<monitor name=\"Q7 > Q6\">\n<caps\n add='(model(R&amp;D)vcp(10\r\n12))'/>\n"
                "<controls><control id=\"power\" address=\"0xe1\"><value id=\"on\" value=\"3\"/>"
                "</control>\n<!-- Control 0x12: +/80/200 C [Contrast] -->\n</controls>\n"
                "<include file=\"ABC1234\"/></monitor>\n");
    assert_string_equal(capabilities(), "(model(R&D)vcp(10 12))");
    assert_string_equal(codes(), "10 12 E1");
    assert_string_equal(feature(0x12), "0050/00C8");
    assert_string_equal(feature(0xE1), "0003/0003");
    assert_string_equal(profile.include, "");
}

static void an_entry_without_capabilities_names_the_one_that_it_includes(void **state)
{
    (void)state;
    read_afresh("<monitor name=\"Q8\"><include file=\"ABC1234\"/></monitor>");
    assert_string_equal(profile.include, "ABC1234");
    add("<monitor name=\"Q7\"><!-- CAPS: " STRING " --><include file=\"VESA\"/></monitor>");
    assert_string_equal(profile.include, "");
    assert_string_equal(capabilities(), STRING);
}

static void a_file_with_nothing_usable_says_so(void **state)
{
    (void)state;
    assert_contains(refusal_of(""), "report.txt has nothing to clone");
    assert_contains(refusal_of("My monitor (a CRT) has no type(s) listed.\n"), "nothing to clone");
    assert_contains(refusal_of("Unparsed capabilities string: \nModel: Not specified\n"),
                    "nothing to clone");
    assert_contains(refusal_of("VCP 10 ERR\n"), "reported as unsupported");
    assert_contains(refusal_of("<monitor name=\"Q\"/>"), "no capabilities and no controls");
}

static void a_string_may_have_4096_bytes_and_no_more(void **state)
{
    (void)state;
    read_afresh(format_text("(vcp(10)%4087s)", ""));
    assert_int_equal(profile.capabilities_size, 4096);
    assert_contains(
        refusal_of(format_text("Hi\nUnparsed capabilities string: (vcp(10)%4088s)", "")),
        "report.txt:2: the capabilities have 4097 bytes");
    assert_string_equal(codes(), "");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_bare_string_is_kept_byte_for_byte),
        cmocka_unit_test(malformed_strings_still_name_their_features),
        cmocka_unit_test(a_feature_without_a_value_gets_one_that_the_string_allows),
        cmocka_unit_test(the_string_is_found_among_other_text),
        cmocka_unit_test(a_file_in_utf16_gives_the_same_string),
        cmocka_unit_test(each_form_of_a_value_is_read),
        cmocka_unit_test(a_feature_that_the_monitor_refused_is_not_cloned),
        cmocka_unit_test(interpreted_capabilities_give_features_and_their_values),
        cmocka_unit_test(later_files_and_single_features_add_to_earlier_ones),
        cmocka_unit_test(a_faulty_single_feature_is_refused_whole),
        cmocka_unit_test(the_edid_is_that_of_the_monitor_which_was_probed),
        cmocka_unit_test(without_a_probe_the_edid_with_the_models_name_is_taken),
        cmocka_unit_test(an_entry_of_ddccontrol_db_gives_its_string_controls_and_values),
        cmocka_unit_test(an_entry_without_capabilities_names_the_one_that_it_includes),
        cmocka_unit_test(a_file_with_nothing_usable_says_so),
        cmocka_unit_test(a_string_may_have_4096_bytes_and_no_more),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
