#include "format/video_mode.h"
#include "support/test.h"

#define VGA "25.175 640 656 752 800 480 490 492 525"

static video_mode parse(const char *text)
{
    video_mode mode = {0};
    crtmcu_error error;
    if (!video_mode_parse(text, &mode, &error))
        fail_msg("%s", error.message);
    return mode;
}

static void assert_refused(const char *text, const char *message)
{
    video_mode mode = {.pixel_hz = 1};
    crtmcu_error error;
    assert_false(video_mode_parse(text, &mode, &error));
    assert_contains(error.message, text);
    assert_contains(error.message, message);
    assert_int_equal(mode.pixel_hz, 1);
}

static const char *describe_axis(video_axis axis)
{
    return format_text("%u %u %u %u %c", axis.active, axis.sync_start, axis.sync_end, axis.total,
                       axis.positive ? '+' : '-');
}

static const char *describe(video_mode mode)
{
    return format_text("%s, %s%s", describe_axis(mode.h), describe_axis(mode.v),
                       mode.interlaced ? ", interlaced" : "");
}

static void assert_same(const char *text, const char *other)
{
    assert_string_equal(describe(parse(text)), describe(parse(other)));
    assert_int_equal(parse(text).pixel_hz, parse(other).pixel_hz);
}

static double number_after(const char *text, const char *label)
{
    const char *found = strstr(text, label);
    return found ? strtod(found + strlen(label), NULL) : 0;
}

/* edid-decode gives the porches of one field, and the half line apart. */
static video_axis reported_axis(const char *report, char letter, long active, int fields)
{
    double border = number_after(report, format_text("%cborder", letter));
    double front = border + number_after(report, format_text("%cfront", letter));
    double sync = number_after(report, format_text("%csync", letter));
    double back = border + number_after(report, format_text("%cback", letter));
    return (video_axis){
        .active = (uint32_t)active,
        .sync_start = (uint32_t)((double)active + fields * front),
        .sync_end = (uint32_t)((double)active + fields * (front + sync)),
        .total = (uint32_t)((double)active + fields * (front + sync + back) + fields - 1),
        .positive = strstr(report, format_text("%cpol P", letter)) != NULL,
    };
}

static video_mode ask_edid_decode(const char *options)
{
    command_result result = run_shell("edid-decode %s", options);
    assert_int_equal(result.status, 0);
    char *rest = result.out + strcspn(result.out, ":") + 1;
    long width = strtol(rest, &rest, 10);
    long height = strtol(rest + 1, &rest, 10);
    return (video_mode){
        .pixel_hz = (uint32_t)(number_after(rest, "kHz") * 1e6 + 0.25),
        .h = reported_axis(rest, 'H', width, 1),
        .v = reported_axis(rest, 'V', height, *rest == 'i' ? 2 : 1),
        .interlaced = *rest == 'i',
    };
}

static double field_hz(video_mode mode)
{
    return (mode.interlaced ? 2.0 : 1.0) * mode.pixel_hz / mode.h.total / mode.v.total;
}

static void every_dmt_mode_is_built_in_as_edid_decode_gives_it(void **state)
{
    (void)state;
    for (unsigned id = 0x01; id <= 0x58; id++) {
        video_mode expected = ask_edid_decode(format_text("--dmt %u", id));
        int matches = 0;
        for (size_t i = 0; video_mode_name(i); i++) {
            video_mode mode = parse(video_mode_name(i));
            matches += mode.pixel_hz == expected.pixel_hz &&
                       strcmp(describe(mode), describe(expected)) == 0;
        }
        if (matches != 1)
            fail_msg("%d names give DMT 0x%02X", matches, id);
    }
}

static void a_built_in_name_gives_the_size_and_the_frame_rate(void **state)
{
    (void)state;
    size_t count = 0;
    for (const char *name; (name = video_mode_name(count)); count++) {
        video_mode mode = parse(name);
        assert_contains(name, format_text("%ux%u@", mode.h.active, mode.v.active));
        assert_near(field_hz(mode) / (mode.interlaced ? 2 : 1), number_after(name, "@"), 0.85);
    }
    assert_int_equal(count, 0x58 + 1);
}

static void normal_blanking_wins_over_its_reduced_twin(void **state)
{
    (void)state;
    assert_int_equal(parse("1920x1200@60").pixel_hz, 193250000);
    assert_int_equal(parse("1920x1200@60rb").pixel_hz, 154000000);
    for (size_t i = 0; video_mode_name(i); i++) {
        const char *name = video_mode_name(i);
        const char *twin = format_text("%.*s", (int)strcspn(name, "r"), name);
        if (strcmp(name, twin) != 0)
            assert_true(parse(twin).h.total > parse(name).h.total);
    }
}

static void the_interlaced_dmt_mode_has_several_names(void **state)
{
    (void)state;
    const char *names[] = {"1024x768@43", "1024x768i@43", "1024x768@43i", "1024x768@87i",
                           "1024x768i@87"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        assert_same(names[i], "44.9 1024 1032 1208 1264 768 768 776 817 +hsync +vsync interlace");
    assert_false(parse("1024x768@87").interlaced);
}

static void vga_text_mode_is_built_in(void **state)
{
    (void)state;
    assert_same("720x400@70", "28.322 720 738 846 900 400 412 414 449 -hsync +vsync");
}

static void case_spaces_and_a_zero_fraction_keep_a_name_dmt(void **state)
{
    (void)state;
    assert_same(" 640X480@60.00 ", VGA);
}

static void assert_gtf(const char *size, const char *rate, bool interlaced)
{
    video_mode mode = parse(format_text("%s@%s%s", size, rate, interlaced ? "i" : ""));
    video_mode expected = ask_edid_decode(format_text("--gtf w=%.0f,h=%.0f,fps=%s%s",
                                                      strtod(size, NULL), number_after(size, "x"),
                                                      rate, interlaced ? ",interlaced" : ""));
    if (expected.h.sync_start < expected.h.active) {
        expected.h.sync_end += expected.h.active - expected.h.sync_start;
        expected.h.sync_start = expected.h.active;
    }
    assert_string_equal(describe(mode), describe(expected));
    /* edid-decode rounds the clock to 1 kHz. */
    assert_near(mode.pixel_hz, expected.pixel_hz, 501);
}

static void other_names_are_gtf_as_edid_decode_gives_it(void **state)
{
    (void)state;
    const char *sizes[] = {"640x480",  "800x600",   "832x624",   "1024x768", "1152x870",
                           "1366x768", "1280x1024", "1600x1200", "2048x1536"};
    const char *rates[] = {"59.25", "66.33", "76", "90", "100", "144", "160"};
    for (size_t s = 0; s < COUNT_OF(sizes); s++) {
        for (size_t r = 0; r < COUNT_OF(rates); r++) {
            assert_gtf(sizes[s], rates[r], false);
            assert_gtf(sizes[s], rates[r], true);
        }
    }
}

static void an_i_turns_a_progressive_dmt_name_into_gtf(void **state)
{
    (void)state;
    assert_gtf("1920x1080", "60", true);
}

static void gtf_hsync_never_starts_inside_the_picture(void **state)
{
    (void)state;
    assert_int_equal(parse("640x350@50").h.sync_start, 640);
    assert_gtf("640x350", "50", false);
    assert_refused("320x200@60", "no room for Hsync");
}

static void a_modeline_needs_neither_keyword_nor_name(void **state)
{
    (void)state;
    assert_string_equal(describe(parse(VGA)), "640 656 752 800 -, 480 490 492 525 -");
    assert_int_equal(parse(VGA).pixel_hz, 25175000);
    assert_same("Modeline \"640x480, off\"\t" VGA "  -HSync -VSync\n", VGA);
    assert_same("MODELINE " VGA, VGA);
    assert_same("\"vga\" " VGA, VGA);
}

static void modeline_flags_set_polarity_and_scan(void **state)
{
    (void)state;
    assert_string_equal(describe(parse(VGA " +HSync Interlace")),
                        "640 656 752 800 +, 480 490 492 525 -, interlaced");
    assert_string_equal(describe(parse(VGA " DoubleScan +vsync")),
                        "640 656 752 800 -, 960 980 984 1050 +");
}

static void modeline_flags_select_composite_sync(void **state)
{
    (void)state;
    assert_int_equal(parse(VGA " Composite").sync, VIDEO_COMPOSITE_OR);
    assert_int_equal(parse(VGA " -csync").sync, VIDEO_COMPOSITE_OR);
    assert_int_equal(parse(VGA " composite,composite-xor").sync, VIDEO_COMPOSITE_XOR);
    assert_true(parse(VGA " +CSync").h.positive);
    assert_false(parse(VGA " +hsync -csync").h.positive);
}

static void suffixes_choose_the_sync_and_the_dpms_state(void **state)
{
    (void)state;
    const struct {
        const char *suffixes;
        video_sync sync;
        bool h_running, v_running;
    } cases[] = {
        {"", VIDEO_SEPARATE, true, true},
        {",composite", VIDEO_COMPOSITE_OR, true, true},
        {",standby", VIDEO_SEPARATE, false, true},
        {" , Suspend, composite-xor", VIDEO_COMPOSITE_XOR, true, false},
        {",off,off", VIDEO_SEPARATE, false, false},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        video_mode mode = parse(format_text("800x600@75%s", cases[i].suffixes));
        assert_int_equal(mode.sync, cases[i].sync);
        assert_int_equal(mode.h_running, cases[i].h_running);
        assert_int_equal(mode.v_running, cases[i].v_running);
    }
}

static void none_is_all_zeros_whatever_follows(void **state)
{
    (void)state;
    video_mode mode = parse("None,composite,standby");
    assert_int_equal(mode.pixel_hz, 0);
    assert_int_equal(mode.sync, VIDEO_SEPARATE);
    assert_false(mode.h_running || mode.v_running);
}

static void errors_quote_the_mode_and_give_the_cause(void **state)
{
    (void)state;
    const char *cases[][2] = {
        {"", "expected none, a name"},
        {"1024x768", "such as 1024x768@85"},
        {"1024x768@85x", "such as 1024x768@85"},
        {"1024x768@0", "above 0"},
        {"4294967936x480@60", "at most 65535"},
        {"1024x768@2000", "above 1 MHz"},
        {"1024x768@0.001", "no room"},
        {"8000x6000@100", "1 to 1000 MHz"},
        {"640x480@60rb", "two blankings"},
        {"640x480@60 off", "expected a comma"},
        {"640x480@60,", "after the comma"},
        {"none,of", "not \"of\""},
        {"640x480@60,standby,off", "off contradicts standby"},
        {"640x480@60,composite,composite-xor", "composite-xor contradicts composite"},
        {"Modeline \"vga " VGA, "closing quote"},
        {"25.175 640 656 752 800 480 490 492", "eight whole numbers"},
        {VGA ".5", "eight whole numbers"},
        {VGA " hsync", "unknown flag \"hsync\""},
        {VGA " +hsync -hsync", "+hsync contradicts -hsync"},
        {"0.999 640 656 752 800 480 490 492 525", "1 to 1000 MHz"},
        {"4320 640 656 752 800 480 490 492 525", "1 to 1000 MHz"},
        {"801 640 656 752 800 480 490 492 525", "line rate"},
        {"25 640 639 752 800 480 490 492 525", "horizontal numbers"},
        {"25 0 0 800 800 480 490 492 525", "horizontal numbers"},
        {"25 640 656 752 800 480 490 490 525", "vertical numbers"},
        {"25 640 656 752 800 480 490 526 525", "vertical numbers"},
        {"25 640 656 752 65536 480 490 492 525", "horizontal total"},
        {"25 640 656 752 800 480 490 492 32768 doublescan", "vertical total"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_refused(cases[i][0], cases[i][1]);
}

/* The rates are those that xrandr prints for these modes. */
static void an_exact_rate_means_the_standard_mode(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"640x480@59.94", "640x480@60"},
        {"640x480@59.9", "640x480@60"},
        {"640x480@59.940476", "640x480@60"},
        {"640x480@72.81", "640x480@72"},
        {"720x400@70.08", "720x400@70"},
        {"800x600@60.32", "800x600@60"},
        {"800x600@56.25", "800x600@56"},
        {"1024x768@75.03", "1024x768@75"},
        {"1024x768i@86.96", "1024x768@43"},
        {"1280x1024@60.02", "1280x1024@60"},
        {"1920x1200@59.95", "1920x1200@60rb"},
        {"1920x1200@59.88", "1920x1200@60"},
        {"832x624@74.55", "57.284 832 864 928 1152 624 625 628 667"},
        {"1152x870@75.06", "100 1152 1200 1328 1456 870 873 876 915 +hsync +vsync"},
        {"1920x1080i@60.00",
         "74.25 1920 2008 2052 2200 1080 1084 1094 1125 +hsync +vsync interlace"},
        {"   640x480       59.94*+", "640x480@60"},
        {"1024x768@75.03Hz", "1024x768@75"},
    };
    video_mode mode;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_same(cases[i][0], cases[i][1]);
        assert_false(video_mode_is_gtf(cases[i][0], &mode));
    }
    assert_true(video_mode_is_gtf("640x480@59.5,composite", &mode));
    assert_true(video_mode_is_gtf("640x480@59.97", &mode));
    assert_false(video_mode_is_gtf(VGA, &mode));
}

static void modelines_are_taken_as_tools_write_them(void **state)
{
    (void)state;
    static const char *const cases[] = {
        "Switchres: Calculating best video mode for 640x480@60.000000 orientation: normal\n"
        "Switchres: Modeline \"640x480_60 31.468750KHz 59.940476Hz\" " VGA "   -hsync +vsync\n",
        "[    21.337] (II) modeset(0): Modeline \"640x480\"x59.9   " VGA
        " -hsync +vsync (31.5 kHz eP)",
        "xrandr --newmode \"640x480_60.00\" " VGA " -HSync +VSync",
        "$ xrandr --newmode 640x480_60.00 \\\n " VGA " +vsync\n$ xrandr --addmode VGA-1 640x480",
        "[ 56.9] [drm:drm_mode_debug_printmodeline] Modeline 27:\"640x480\" 60 25175 640 656 752 "
        "800 480 490 492 525 0x40 0x6",
        "[drm] Modeline \"640x480\": 60 25175 640 656 752 800 480 490 492 525 0x48 0x6",
        "640x480_60.00 " VGA " -hsync +vsync",
        "Section \"Monitor\"\n Modeline \"a\" " VGA " +vsync\nEndSection",
        "xrandr --newmode 480 " VGA " +vsync && xrandr --addmode VGA-1 480",
        "# 640x480 59.94 Hz (CVT) hsync: 31.47 kHz\nModeline \"a\" " VGA " hskew 4 -hsync +vsync",
        "  640x480 (0x4b) 25.175MHz -HSync +VSync *current +preferred\n"
        "        h: width   640 start  656 end  752 total  800 skew    0 clock  31.47KHz\n"
        "        v: height  480 start  490 end  492 total  525           clock  59.94Hz\n",
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_same(cases[i], VGA " +vsync");
        assert_false(parse(format_text("%s,standby", cases[i])).h_running);
    }
    assert_same(VGA " vscan 2", VGA " doublescan");
    assert_refused("Modeline \"a\" " VGA " Modeline \"b\" " VGA, "several modelines");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_dmt_mode_is_built_in_as_edid_decode_gives_it),
        cmocka_unit_test(a_built_in_name_gives_the_size_and_the_frame_rate),
        cmocka_unit_test(normal_blanking_wins_over_its_reduced_twin),
        cmocka_unit_test(the_interlaced_dmt_mode_has_several_names),
        cmocka_unit_test(vga_text_mode_is_built_in),
        cmocka_unit_test(case_spaces_and_a_zero_fraction_keep_a_name_dmt),
        cmocka_unit_test(other_names_are_gtf_as_edid_decode_gives_it),
        cmocka_unit_test(an_i_turns_a_progressive_dmt_name_into_gtf),
        cmocka_unit_test(gtf_hsync_never_starts_inside_the_picture),
        cmocka_unit_test(a_modeline_needs_neither_keyword_nor_name),
        cmocka_unit_test(modeline_flags_set_polarity_and_scan),
        cmocka_unit_test(modeline_flags_select_composite_sync),
        cmocka_unit_test(suffixes_choose_the_sync_and_the_dpms_state),
        cmocka_unit_test(an_exact_rate_means_the_standard_mode),
        cmocka_unit_test(modelines_are_taken_as_tools_write_them),
        cmocka_unit_test(none_is_all_zeros_whatever_follows),
        cmocka_unit_test(errors_quote_the_mode_and_give_the_cause),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
