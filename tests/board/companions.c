/* The TDA9112, TDA9210 and MTV021 as the bus sees them. docs/companions.md has the values. */
#include "support/companions.h"

#include <crtmcu/debug.h>

enum { H_UNLOCKED = 0x80, V_UNLOCKED = 0x40, UNLOCKED = 0xC0, XRAY = 0x20 };
enum { H_NEGATIVE = 0x10, V_NEGATIVE = 0x08, V_EXTRACTED = 0x04, H_SEEN = 0x02, V_SEEN = 0x01 };

static crtmcu *new_board(void)
{
    return with_companions(idle_chip("nt68f62"));
}

/* This applies the input, unless it is NULL, and reads the status after `wait`. */
static int status_after(crtmcu *machine, const char *input, crtmcu_time wait)
{
    if (input)
        at(machine, 0, "%s", input);
    run_for(machine, wait);
    return (int)strtol(bytes_read(host_i2c(machine, "r1@0x46")), NULL, 16);
}

static void status_gives_the_polarities_of_the_mode(void **state)
{
    (void)state;
    crtmcu *machine = new_board();
    assert_int_equal(status_after(machine, NULL, 50 * MS), UNLOCKED);
    assert_int_equal(status_after(machine, "video=640x480@60", 120 * MS),
                     H_NEGATIVE | V_NEGATIVE | H_SEEN | V_SEEN);
    assert_int_equal(status_after(machine, "video=800x600@75", 120 * MS), H_SEEN | V_SEEN);
    assert_int_equal(status_after(machine, "video=640x400@85", 120 * MS),
                     H_NEGATIVE | H_SEEN | V_SEEN);
    /* This mode has the same rates as the last, and the opposite polarities. */
    assert_int_equal(status_after(machine, "video=640x350@85", 120 * MS),
                     V_NEGATIVE | H_SEEN | V_SEEN);
}

static void lock_comes_after_its_delay_and_goes_with_the_sync(void **state)
{
    (void)state;
    crtmcu *machine = new_board();
    assert_true(status_after(machine, "video=800x600@75", 29 * MS) & H_UNLOCKED);
    assert_false(status_after(machine, NULL, 2 * MS) & H_UNLOCKED);
    assert_int_equal(status_after(machine, NULL, 60 * MS) & UNLOCKED, 0);
    assert_true(status_after(machine, "video=1024x768@85", 20 * MS) & H_UNLOCKED);
    assert_int_equal(status_after(machine, NULL, 80 * MS) & UNLOCKED, 0);
    assert_int_equal(status_after(machine, "video=1024x768@85,standby", 50 * MS) & UNLOCKED,
                     H_UNLOCKED);
    assert_int_equal(status_after(machine, "video=1024x768@85,suspend", 50 * MS) & UNLOCKED,
                     V_UNLOCKED);
    assert_int_equal(status_after(machine, "video=160kHz@200", 100 * MS) & UNLOCKED, UNLOCKED);
}

static void seen_flags_latch_until_they_are_reset(void **state)
{
    (void)state;
    crtmcu *machine = new_board();
    status_after(machine, "video=800x600@75", 30 * MS);
    assert_int_equal(status_after(machine, "video=none", 50 * MS), UNLOCKED | H_SEEN | V_SEEN);
    send(machine, DEFLECTION, "0x16 0x70");
    assert_int_equal(status_after(machine, NULL, MS), UNLOCKED);
}

static void vsync_is_extracted_from_composite_unless_separate_is_chosen(void **state)
{
    (void)state;
    static const char *const modes[] = {"video=800x600@75,composite",
                                        "video=640x480@60,composite-xor"};
    for (size_t i = 0; i < COUNT_OF(modes); i++) {
        crtmcu *machine = new_board();
        status_after(machine, modes[i], 20 * MS);
        send(machine, DEFLECTION, "0x16 0x50");
        assert_int_equal(status_after(machine, NULL, 100 * MS),
                         (i ? H_NEGATIVE : 0) | V_EXTRACTED | H_SEEN);
        send(machine, DEFLECTION, "0x16 0x20");
        assert_int_equal(status_after(machine, NULL, 20 * MS) & UNLOCKED, V_UNLOCKED);
    }
}

static void the_xray_alarm_latches_until_a_reset_or_power_up(void **state)
{
    (void)state;
    crtmcu *machine = new_board();
    assert_true(status_after(machine, "deflection=xray", MS) & XRAY);
    send(machine, DEFLECTION, "0x16 0x80");
    assert_true(status_after(machine, "deflection=none", MS) & XRAY);
    send(machine, DEFLECTION, "0x16 0x80");
    assert_false(status_after(machine, NULL, MS) & XRAY);
    at(machine, 0, "deflection=xray");
    at(machine, 0, "deflection=none");
    at(machine, crtmcu_now(machine) + 2 * MS, "VDD=0V");
    at(machine, crtmcu_now(machine) + 3 * MS, "VDD=5V");
    assert_true(status_after(machine, NULL, MS) & XRAY);
    assert_false(status_after(machine, NULL, 3 * MS) & XRAY);
    assert_false(crtmcu_input(machine, 0, "deflection=9", NULL));
}

static void writes_go_to_following_registers_and_only_the_deflection_can_be_read(void **state)
{
    (void)state;
    crtmcu *machine = new_board();
    send(machine, DEFLECTION, "0x10 0xB0 0x11");
    send(machine, DEFLECTION, "0x1C 1 2");
    assert_string_equal(hex_text(crtmcu_part_named(machine, "deflection")->memory + 0x0F, 4),
                        "40B01140");
    send(machine, PREAMP, "3 1 2 3");
    assert_string_equal(hex_text(crtmcu_part_named(machine, "preamp")->memory + 3, 3), "010203");
    assert_int_equal(crtmcu_write_at(machine, "preamp", 2)->address, 5);
    assert_int_equal(host_i2c(machine, "r1@0x6E")->status, CRTMCU_TRANSFER_ADDRESS_NAK);
    assert_int_equal(host_i2c(machine, "r1@0x3D")->status, CRTMCU_TRANSFER_ADDRESS_NAK);
}

static const char *text_of(crtmcu *machine)
{
    return crtmcu_osd_text(machine, NULL, NULL);
}

static void the_osd_takes_its_three_write_formats(void **state)
{
    (void)state;
    crtmcu *machine = new_board();
    send(machine, OSD, "0x80 3 0x41 0x81 0 0x42");
    assert_string_equal(text_of(machine), "");
    send(machine, OSD, "0xAF 17 0x80");
    assert_string_equal(text_of(machine), "A\nB\n");
    send(machine, OSD, "0x81 2 0x43 3 0x44 0x45 0x45 0x7F");
    assert_string_equal(text_of(machine), "A\nB CD E\xE2\x96\x88\n");
    /* A burst passes through columns 30 and 31 on its way to the next row. */
    send(machine, OSD, "0xAF 17 0x82 0x8D 0x5D 0x58 0 0 0x59");
    assert_string_equal(text_of(machine), "X\nY\n");
    at(machine, 0, "VDD=0V");
    run_for(machine, MS);
    assert_string_equal(text_of(machine), "");
}

static void double_width_hides_the_odd_columns(void **state)
{
    (void)state;
    crtmcu *machine = new_board();
    send(machine, OSD, "0xAF 17 0x80 0xA0 30 1 0x80 0x40 0x61 0x62 0x63 0x64");
    assert_string_equal(text_of(machine), "ac\n");
}

static bool load_map(crtmcu *machine, const char *text, crtmcu_error *error)
{
    return crtmcu_osd_load_glyph_map(machine, "osd", "a.tbl", text, strlen(text), error);
}

static void a_glyph_map_renames_the_glyphs_and_a_bad_one_changes_nothing(void **state)
{
    (void)state;
    crtmcu *machine = new_board();
    send(machine, OSD, "0xAF 17 0x80 0x80 0x40 0x0C 0x0A 1 0x20 0x41");
    assert_true(load_map(machine, "# Letters\r\n0A=ABC\r\n01=\r\n0x20 = U+00E9\r\n", NULL));
    static const char *const bad[][2] = {
        {"", "a.tbl maps no glyph"},          {"0A=A\n100=B", "a.tbl:2: expected"},
        {"FF=AB", "a.tbl:1: the characters"}, {"01=U+000A", "not a printable"},
        {"01=\xC3\xA9", "01 is not ASCII"},
    };
    for (size_t i = 0; i < COUNT_OF(bad); i++) {
        crtmcu_error error;
        assert_false(load_map(machine, bad[i][0], &error));
        assert_contains(error.message, bad[i][1]);
    }
    assert_string_equal(text_of(machine), "CA \xC3\xA9\xEF\xBF\xBD\n");
    assert_null(crtmcu_osd_text(machine, "preamp", NULL));
}

static void plan_a_busy_run(crtmcu *machine)
{
    assert_true(load_map(machine, "01=OK", NULL));
    at(machine, 0, "video=640x480@60,composite-xor");
    at(machine, 40 * MS,
       "i2c=w3@0x46 0x16 0x50 6 w3@0x6E 1 9 9 w7@0x3D 0xAF 17 0x80 0x80 0x40 1 2");
    at(machine, 60 * MS, "video=1024x768@85");
    at(machine, 70 * MS, "deflection=xray");
    at(machine, 80 * MS, "i2c=w2@0x46 7 1 r1 w3@0x3D 0xAF 17 0");
}

static void assert_same_state(crtmcu *a, crtmcu *b)
{
    snapshot first = save_snapshot(a);
    snapshot second = save_snapshot(b);
    assert_int_equal(first.size, second.size);
    assert_memory_equal(first.bytes, second.bytes, first.size);
    free(first.bytes);
    free(second.bytes);
}

/* The cuts fall within each part's message, and while data waits for the vertical retrace. */
static void a_snapshot_resumes_to_the_state_of_a_run_without_shortcuts(void **state)
{
    (void)state;
    crtmcu *whole = new_board();
    plan_a_busy_run(whole);
    run_until(whole, 120 * MS);
    static const int cuts_us[] = {100, 16700, 40300, 40600, 41250, 42000, 60020, 81000};
    for (size_t i = 0; i < COUNT_OF(cuts_us); i++) {
        crtmcu *first = new_board();
        plan_a_busy_run(first);
        run_until(first, cuts_us[i] * US);
        snapshot saved = save_snapshot(first);
        crtmcu *resumed = crtmcu_load("cut", saved.bytes, saved.size,
                                      CRTMCU_OPTIONS(.no_shortcuts = i % 2), NULL);
        assert_non_null(resumed);
        run_until(resumed, 120 * MS);
        assert_same_state(resumed, whole);
        crtmcu_free(resumed);
        free(saved.bytes);
    }
}

static void stepping_back_restores_the_text_and_all_else(void **state)
{
    (void)state;
    crtmcu *plain = new_board();
    crtmcu *machine = new_board();
    plan_a_busy_run(plain);
    plan_a_busy_run(machine);
    run_until(plain, 50 * MS);
    crtmcu_debugger *debugger = crtmcu_debugger_new(machine, NULL);
    crtmcu_debugger_seek(debugger, 100 * MS);
    assert_string_equal(text_of(machine), "");
    crtmcu_debugger_seek(debugger, crtmcu_now(plain));
    assert_string_equal(text_of(machine), "OK\n");
    assert_same_state(machine, plain);
    crtmcu_debugger_free(debugger);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(status_gives_the_polarities_of_the_mode),
        cmocka_unit_test(lock_comes_after_its_delay_and_goes_with_the_sync),
        cmocka_unit_test(seen_flags_latch_until_they_are_reset),
        cmocka_unit_test(vsync_is_extracted_from_composite_unless_separate_is_chosen),
        cmocka_unit_test(the_xray_alarm_latches_until_a_reset_or_power_up),
        cmocka_unit_test(writes_go_to_following_registers_and_only_the_deflection_can_be_read),
        cmocka_unit_test(the_osd_takes_its_three_write_formats),
        cmocka_unit_test(double_width_hides_the_odd_columns),
        cmocka_unit_test(a_glyph_map_renames_the_glyphs_and_a_bad_one_changes_nothing),
        cmocka_unit_test(a_snapshot_resumes_to_the_state_of_a_run_without_shortcuts),
        cmocka_unit_test(stepping_back_restores_the_text_and_all_else),
    };
    return run_both_ways(tests);
}
