/* The reference firmware with a profile patched in, as a host sees it over the wires. */
#include "format/monitor_profile.h"
#include "support/test.h"

#include <crtmcu/host.h>
#include <crtmcu/monitor.h>
#include <crtmcu/reference.h>

static const char *const chips[] = {"nt68f62", "nt6862", "nt68p61a", "wt6016"};

static struct monitor_profile profile;
static crtmcu *machine;
static crtmcu_ddc_job *job;
static crtmcu_error error;

static int clear(void **state)
{
    (void)state;
    memset(&profile, 0, sizeof profile);
    profile.replaces_features = true;
    crtmcu_free(machine);
    crtmcu_ddc_free(job);
    machine = NULL;
    job = NULL;
    return 0;
}

static void run_for(crtmcu_time time)
{
    crtmcu_run(machine, crtmcu_now(machine) + time);
}

static void input(const char *text, crtmcu_time then_run)
{
    assert_true(crtmcu_input(machine, 0, text, &error));
    run_for(then_run);
}

static bool try_start(const char *chip, const char *quirks)
{
    crtmcu_free(machine);
    machine = crtmcu_new(CRTMCU_OPTIONS(.chip = chip), &error);
    crtmcu_reference_options options = {sizeof options, .profile = &profile, .quirks = quirks};
    if (!crtmcu_load_reference_firmware(machine, &options, &error))
        return false;
    assert_true(crtmcu_add_reference_board(machine, "monitor", &error));
    input("video=1024x768@85", 400 * CRTMCU_MS);
    return true;
}

static void start(const char *chip)
{
    if (!try_start(chip, NULL))
        fail_msg("%s", error.message);
}

static void power_cycle(void)
{
    input("VDD=0V", 20 * CRTMCU_MS);
    input("VDD=5V", 400 * CRTMCU_MS);
}

static const crtmcu_ddc_result *ask(crtmcu_ddc_operation operation, uint8_t code)
{
    crtmcu_ddc_free(job);
    job = crtmcu_ddc_new(CRTMCU_DDC(.operation = operation, .code = code), &error);
    crtmcu_ddc_run(job, machine, &error);
    return crtmcu_ddc_result_of(job);
}

static unsigned get(uint8_t code)
{
    const crtmcu_ddc_result *result = ask(CRTMCU_DDC_GET, code);
    if (result->status != CRTMCU_DDC_OK)
        fail_msg("%s, feature %02X: %s", crtmcu_chip_of(machine)->name, code, error.message);
    return result->value;
}

static void set(uint8_t code, uint16_t value)
{
    assert_true(crtmcu_set_vcp(machine, code, value, &error));
}

static double signal_of(const char *name)
{
    double value = 0;
    assert_true(crtmcu_signal(machine, name, &value, &error));
    return value;
}

static void give(uint8_t code, uint16_t value, uint16_t maximum)
{
    profile.features[code] =
        (struct vcp_feature){.present = true, .value = value, .maximum = maximum};
}

/* It has 4 KB of capabilities with every byte value in them, and every feature code. */
static void make_largest_profile(void)
{
    profile.capabilities_size = 4096;
    for (size_t i = 0; i < profile.capabilities_size; i++)
        profile.capabilities[i] = (uint8_t)(i * 7 + i / 256);
    for (unsigned code = 0; code < 256; code++) {
        give((uint8_t)code, (uint16_t)(code * 100 + 3), (uint16_t)(0xFFFF - code));
        profile.features[code].type = code % 3 ? 0 : (uint8_t)code;
    }
}

static void the_largest_profile_is_read_back_on_every_chip(void **state)
{
    (void)state;
    make_largest_profile();
    for (size_t i = 0; i < COUNT_OF(chips); i++) {
        start(chips[i]);
        const crtmcu_ddc_result *result = ask(CRTMCU_DDC_CAPABILITIES, 0);
        assert_int_equal(result->byte_count, profile.capabilities_size);
        assert_memory_equal(result->bytes, profile.capabilities, profile.capabilities_size);
        for (unsigned code = 0; code < 256; code++) {
            assert_int_equal(get((uint8_t)code), profile.features[code].value);
            assert_int_equal(crtmcu_ddc_result_of(job)->maximum, profile.features[code].maximum);
            assert_int_equal(crtmcu_ddc_result_of(job)->type, profile.features[code].type);
        }
    }
}

static void every_feature_keeps_what_is_set_until_factory_defaults(void **state)
{
    (void)state;
    enum { FACTORY_DEFAULTS = 0x04, POWER_MODE = 0xD6 };
    make_largest_profile();
    for (size_t i = 0; i < COUNT_OF(chips); i++) {
        start(chips[i]);
        for (unsigned code = 0; code < 256; code++) {
            if (code == FACTORY_DEFAULTS)
                continue;
            set((uint8_t)code, (uint16_t)(0xC000 + code));
            assert_int_equal(get((uint8_t)code), 0xC000 + code);
        }
        power_cycle();
        for (unsigned code = 0; code < 256; code++) {
            bool is_kept = code != FACTORY_DEFAULTS && code != POWER_MODE;
            assert_int_equal(get((uint8_t)code),
                             is_kept ? 0xC000 + code : profile.features[code].value);
        }
        set(FACTORY_DEFAULTS, 1);
        run_for(CRTMCU_SECOND);
        for (unsigned code = 0; code < 256; code++)
            assert_int_equal(get((uint8_t)code), profile.features[code].value);
        if (crtmcu_finding_at(machine, 0))
            fail_msg("%s", crtmcu_finding_at(machine, 0)->message);
    }
}

static void a_clone_has_only_its_own_features_and_lists_them(void **state)
{
    (void)state;
    give(0x60, 0x0F, 0x03);
    give(0xDF, 0x0201, 0);
    start("nt68f62");
    assert_int_equal(ask(CRTMCU_DDC_GET, 0x10)->status, CRTMCU_DDC_UNSUPPORTED);
    set(0x10, 100);
    assert_near(signal_of("brightness"), 2.5, 0.05);
    set(0x60, 0x11);
    assert_int_equal(get(0x60), 0x11);
    assert_contains((const char *)ask(CRTMCU_DDC_CAPABILITIES, 0)->bytes,
                    "vcp(60 DF)mccs_ver(2.1))");
}

static void single_features_add_to_the_reference_monitors(void **state)
{
    (void)state;
    profile.replaces_features = false;
    give(0x12, 7, 10);
    give(0x60, 0x0F, 0x12);
    start("nt68f62");
    assert_int_equal(get(0x10), 50);
    assert_int_equal(get(0x12), 7);
    assert_int_equal(get(0x60), 0x0F);
    assert_contains((const char *)ask(CRTMCU_DDC_CAPABILITIES, 0)->bytes,
                    "44 52 60 AC AE B0(01 02) D6(01 02 03 04) DF)mccs_ver(2.0))");
}

static void brightness_reaches_the_tube_on_the_clones_scale(void **state)
{
    (void)state;
    give(0x10, 203, 1000);
    give(0x02, 1, 2);
    give(0x52, 0, 0xFF);
    for (size_t i = 0; i < COUNT_OF(chips); i++) {
        start(chips[i]);
        assert_near(signal_of("brightness"), 5 * 0.2, 0.05);
        set(0x10, 777);
        run_for(100 * CRTMCU_MS); /* The filter has an RC of 10 ms. */
        assert_near(signal_of("brightness"), 5 * 0.78, 0.05);
        assert_int_equal(get(0x10), 777);
        input("keys=up", 100 * CRTMCU_MS);
        input("keys=none", 50 * CRTMCU_MS);
        assert_int_equal(get(0x10), 790);
        assert_int_equal(get(0x02), 2);
        assert_int_equal(get(0x52), 0x10);
        set(0x02, 1);
        assert_int_equal(get(0x02), 1);
        input("video=640x480@60", 400 * CRTMCU_MS);
        assert_int_equal(get(0x10), 203);
        set(0x10, 1001);
        assert_int_equal(get(0x10), 1000);
    }
}

static void a_clones_power_mode_mutes_the_picture(void **state)
{
    (void)state;
    give(0xD6, 1, 5);
    start("nt68f62");
    for (uint16_t power = 5; power >= 1; power--) {
        set(0xD6, power);
        assert_int_equal(get(0xD6), power);
        assert_near(signal_of("mute"), power != 1, 0);
    }
}

static void quirks_apply_to_a_clone(void **state)
{
    (void)state;
    profile.capabilities_size = (size_t)sprintf((char *)profile.capabilities, "(vcp(10 12))\n");
    assert_true(
        try_start("nt68f62", "packed-capabilities,unbalanced-capabilities,null-unsupported"));
    assert_string_equal(ask(CRTMCU_DDC_CAPABILITIES, 0)->bytes, "(vcp(1012)\n");
    assert_int_equal(ask(CRTMCU_DDC_GET, 0x10)->status, CRTMCU_DDC_NULL_REPLY);
}

static void a_profile_that_is_too_large_for_the_chip_is_refused(void **state)
{
    (void)state;
    make_largest_profile();
    assert_false(try_start("nt6861-12k", NULL));
    assert_contains(error.message, "does not fit the NT6861-12K: its 4096 bytes of capabilities");
    assert_true(try_start("nt6861-16k", NULL));
    memset(&profile.features[160], 0, 96 * sizeof profile.features[0]);
    assert_true(try_start("nt6862-16k", NULL));
}

static bool has_menu(const char *chip)
{
    uint16_t address = 0;
    start(chip);
    return crtmcu_parse_address(machine, "menu_update", &address, NULL);
}

static void a_clone_keeps_the_menu_unless_its_tables_need_the_room(void **state)
{
    (void)state;
    make_largest_profile();
    assert_true(has_menu("nt68f62") && has_menu("nt68p61a"));
    assert_false(has_menu("wt6016"));
    profile.capabilities_size = 512;
    assert_true(has_menu("wt6016"));
}

enum { PAINT = 0xA5 };

static void paint(uint16_t first, uint16_t last)
{
    for (uint16_t address = first; address <= last; address++)
        crtmcu_poke(machine, address, PAINT);
}

static unsigned painted_from(uint16_t first)
{
    unsigned count = 0;
    while (crtmcu_peek(machine, (uint16_t)(first + count)) == PAINT)
        count++;
    return count;
}

/* The deepest calls answer from the store in the middle of the search for a mode's settings. */
static void ask_during_changes_of_mode(void)
{
    static const uint8_t codes[] = {0x10, 0x44, 0xE0, 0x1A};
    for (unsigned round = 0; round < 60; round++) {
        input(round % 2 ? "video=1024x768@85" : "video=640x480@60", round * CRTMCU_MS / 7);
        for (size_t i = 0; i < 2 * COUNT_OF(codes); i++) {
            ask(CRTMCU_DDC_GET, codes[i % COUNT_OF(codes)]);
            assert_int_equal(crtmcu_ddc_result_of(job)->status, CRTMCU_DDC_OK);
        }
        set(round % 10 ? 0x10 : 0x04, (uint16_t)(round * 1000 + 1));
        run_for(round % 10 ? 0 : CRTMCU_SECOND);
    }
}

/* The bounds are those of tests/scenarios/stress.lua. A DDC interrupt takes 7 more than a tick. */
static void both_stacks_stay_clear_of_the_variables_on_the_smallest_rams(void **state)
{
    (void)state;
    static const struct {
        const char *chip;
        uint16_t cpu[2];
        uint16_t c[2];
    } stacks[] = {
        {"nt68p61a", {0x1C8, 0x1FF}, {0x158, 0x17F}},
        {"wt6016", {0x160, 0x19F}, {0x0D8, 0x0FF}},
    };
    make_largest_profile();
    for (size_t i = 0; i < COUNT_OF(stacks); i++) {
        start(stacks[i].chip);
        input("RESET=0", CRTMCU_MS);
        paint(stacks[i].cpu[0], stacks[i].cpu[1]);
        paint(stacks[i].c[0], stacks[i].c[1]);
        input("RESET=z", 400 * CRTMCU_MS);
        ask_during_changes_of_mode();
        assert_in_range(painted_from(stacks[i].cpu[0]), 7, 40);
        assert_in_range(painted_from(stacks[i].c[0]), 2, 30);
    }
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, clear, clear)

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(the_largest_profile_is_read_back_on_every_chip),
        TEST(every_feature_keeps_what_is_set_until_factory_defaults),
        TEST(a_clone_has_only_its_own_features_and_lists_them),
        TEST(single_features_add_to_the_reference_monitors),
        TEST(brightness_reaches_the_tube_on_the_clones_scale),
        TEST(a_clones_power_mode_mutes_the_picture),
        TEST(both_stacks_stay_clear_of_the_variables_on_the_smallest_rams),
        TEST(quirks_apply_to_a_clone),
        TEST(a_clone_keeps_the_menu_unless_its_tables_need_the_room),
        TEST(a_profile_that_is_too_large_for_the_chip_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
