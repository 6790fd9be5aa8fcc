/* The reference firmware tells the mode. Rates are those of VESA's DMT, and of the VGA. */
#include "support/command.h"

static const char *const chips[] = {"nt68f62", "nt6862u-16k", "nt68p61a", "wt6016"};

/* The coarsest counters resolve 122 Hz and 32 µs, so a number after ~ may be 0.3 off. */
static bool begins_about_like(const char *text, const char *expected)
{
    while (*expected) {
        char *text_end = NULL;
        char *expected_end = NULL;
        if (*expected == '~') {
            double error = strtod(text, &text_end) - strtod(expected + 1, &expected_end);
            if (error < -0.3 || error > 0.3)
                return false;
            text = text_end;
            expected = expected_end;
        } else if (*text++ != *expected++) {
            return false;
        }
    }
    return true;
}

static void check_on_every_chip(const char *options, const char *expected)
{
    for (size_t i = 0; i < COUNT_OF(chips); i++) {
        command_result result = run_crtmcu("run --chip %s %s", chips[i], options);
        assert_contains(result.out, "  Mode   ");
        if (!begins_about_like(strstr(result.out, "  Mode   ") + strlen("  Mode   "), expected))
            fail_msg("expected %s, but %s", expected, result.out);
        assert_null(strstr(result.out, "Reset"));
    }
}

static void presets_are_told_apart_with_every_kind_of_sync(void **state)
{
    (void)state;
    static const char *const modes[] = {
        "720x400@70",   "640x350@85",   "640x400@85",   "640x480@60",   "640x480@72",
        "640x480@75",   "640x480@85",   "800x600@56",   "800x600@60",   "800x600@72",
        "800x600@75",   "800x600@85",   "1024x768@43",  "1024x768@60",  "1024x768@70",
        "1024x768@75",  "1024x768@85",  "1152x864@75",  "1280x960@60",  "1280x960@85",
        "1280x1024@60", "1280x1024@75", "1280x1024@85", "1600x1200@60", "1600x1200@65",
        "1600x1200@70", "1600x1200@75",
    };
    static const char *const kinds[] = {"", ",composite", ",composite-xor"};
    for (size_t i = 0; i < COUNT_OF(modes); i++)
        for (size_t k = 0; k < COUNT_OF(kinds); k++)
            check_on_every_chip(format_text("--for 300ms --video %s%s", modes[i], kinds[k]),
                                format_text("%s:", modes[i]));
}

static void rates_and_polarities_are_measured(void **state)
{
    (void)state;
    check_on_every_chip("--video 720x400@70",
                        "720x400@70: Hsync ~31.5 kHz negative, Vsync ~70.1 Hz positive");
    check_on_every_chip("--video '50 800 840 940 1000 600 601 604 625 +hsync -vsync'",
                        "no preset: Hsync ~50.0 kHz positive, Vsync ~80.0 Hz negative");
}

static void dpms_states_are_told(void **state)
{
    (void)state;
    check_on_every_chip("--video 800x600@60,standby", "standby: no Hsync, Vsync ~60.3 Hz");
    check_on_every_chip("--video 800x600@60,suspend",
                        "suspend: Hsync ~37.9 kHz positive, no Vsync");
    check_on_every_chip("--video 800x600@60 --at 500ms:video=800x600@60,off", "off: no Hsync");
    check_on_every_chip("--for 5s", "off: no Hsync, no Vsync");
}

static void change_between_composite_and_separate_sync_is_followed(void **state)
{
    (void)state;
    check_on_every_chip("--video 640x480@60,composite --at 500ms:video=1024x768@85",
                        "1024x768@85: Hsync ~68.7 kHz positive, Vsync ~85.0 Hz positive");
    check_on_every_chip("--video 1024x768@85 --at 500ms:video=800x600@60,composite",
                        "800x600@60: Hsync ~37.9 kHz positive, Vsync ~60.3 Hz, composite");
}

static void fast_vsync_of_ddc1_is_not_taken_for_a_mode(void **state)
{
    (void)state;
    check_on_every_chip("--video 1024x768@85 --at 500ms:ddc1=2000", "1024x768@85:");
}

static void no_mode_is_reported_before_two_readings(void **state)
{
    (void)state;
    for (int seed = 0; seed < 8; seed++)
        check_on_every_chip(
            format_text("--video 1024x768@85 --for %s --seed %d", seed ? "1us" : "50ms", seed),
            "not measured yet");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(presets_are_told_apart_with_every_kind_of_sync),
        cmocka_unit_test(rates_and_polarities_are_measured),
        cmocka_unit_test(dpms_states_are_told),
        cmocka_unit_test(change_between_composite_and_separate_sync_is_followed),
        cmocka_unit_test(fast_vsync_of_ddc1_is_not_taken_for_a_mode),
        cmocka_unit_test(no_mode_is_reported_before_two_readings),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
