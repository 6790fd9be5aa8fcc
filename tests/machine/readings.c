/* Named readings through the C API: the tables, choosing, notes of met cases, and snapshots. */
#include "support/readings.h"

#define ID "ad0-high-bits"

/* It converts channel 0 once, and reads AD0 at $F005 for ever. */
static const char polls_ad0[] = " lda #$7E\n sta ENADC\n nop\npoll: lda AD0\n jmp poll";

static const char *chosen(const crtmcu *machine, const char *id)
{
    const crtmcu_reading *reading = reading_named(machine, id);
    return reading->choices[reading->chosen].name;
}

static crtmcu *load(const void *bytes, size_t size)
{
    crtmcu_error error;
    crtmcu *machine = crtmcu_load("file", bytes, size, NULL, &error);
    if (!machine)
        fail_msg("%s", error.message);
    return machine;
}

static void assert_is_name(const char *name)
{
    assert_true(*name && !name[strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789-")]);
}

static void assert_is_whole(crtmcu *machine, const crtmcu_reading *reading)
{
    assert_is_name(reading->id);
    assert_ptr_equal(reading_named(machine, reading->id), reading);
    assert_true(*reading->section && *reading->question);
    assert_true(reading->choice_count >= 2 && reading->release_0_1 < reading->choice_count);
    assert_int_equal(reading->chosen, 0);
    for (size_t i = 0; i < reading->choice_count; i++) {
        const crtmcu_choice *choice = &reading->choices[i];
        assert_is_name(choice->name);
        assert_int_equal(choice->text[strlen(choice->text) - 1], '.');
        choose(machine, reading->id, choice->name);
        assert_int_equal(reading->chosen, i);
    }
}

static void every_row_is_whole_and_each_choice_can_be_made_by_name(void **state)
{
    (void)state;
    for (size_t i = 0; crtmcu_chip_at(i); i++) {
        crtmcu *machine = new_machine((crtmcu_options){.chip = crtmcu_chip_at(i)->name});
        for (size_t j = 0; crtmcu_reading_at(machine, j); j++)
            assert_is_whole(machine, crtmcu_reading_at(machine, j));
    }
}

static void a_bad_choice_is_refused_with_the_way_out_and_changes_nothing(void **state)
{
    (void)state;
    static const char *const cases[][3] = {
        {"nothing", "ones", "`crtmcu readings --chip nt6862` lists them"},
        {ID, "twos", "give ones or zeros"},
        {"release", "0.0", "give release=0.1"},
        {"mix", "-1", "whole number"},
        {"mix", "", "whole number"},
        {"mix", "18446744073709551616", "whole number"},
    };
    crtmcu *machine = new_machine((crtmcu_options){.chip = "nt6862"});
    choose(machine, ID, "zeros");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        crtmcu_error error;
        assert_false(crtmcu_set_reading(machine, cases[i][0], cases[i][1], &error));
        assert_contains(error.message, cases[i][2]);
        assert_string_equal(chosen(machine, ID), "zeros");
    }
}

static void a_mixture_depends_on_its_seed_alone_and_seeds_reach_both_choices(void **state)
{
    (void)state;
    crtmcu *machine = new_machine((crtmcu_options){.chip = "nt6862"});
    size_t zeros = 0;
    for (int seed = 0; seed < 64; seed++) {
        choose(machine, "mix", format_text("%d", seed));
        const char *first = chosen(machine, ID);
        zeros += reading_named(machine, ID)->chosen;
        choose(machine, ID, "zeros");
        choose(machine, "mix", format_text("%d", seed));
        assert_string_equal(chosen(machine, ID), first);
    }
    assert_in_range(zeros, 16, 48);
}

static void a_polled_case_is_noted_once_with_its_place_and_is_no_finding(void **state)
{
    (void)state;
    crtmcu *machine = boot("nt6862", polls_ad0);
    at(machine, 0, "ADC0=2.5V");
    run_until(machine, 50 * MS);
    const crtmcu_reading *reading = reading_named(machine, ID);
    assert_int_equal(reading->count, 1);
    assert_int_equal(reading->pc, 0xF005);
    assert_in_range(reading->time, 750 * US, 756 * US);
    assert_null(crtmcu_finding_at(machine, 0));
}

static void neither_a_peek_nor_a_dummy_read_meets_a_case(void **state)
{
    (void)state;
    crtmcu *machine =
        boot("nt6862", " lda #$7E\n sta ENADC\n ldx #$70\npoll: lda AD0,x\n jmp poll");
    run_until(machine, 2 * MS);
    crtmcu_peek_register(machine, "AD0");
    assert_int_equal(reading_named(machine, ID)->count, 0);
}

static void a_snapshot_keeps_the_choices_the_notes_and_a_read_that_is_yet_to_come(void **state)
{
    (void)state;
    crtmcu *machine = boot("nt6862", " lda #$7E\n sta ENADC\n"
                                     "wait: lda IRQ2\n and #$08\n beq wait\n sta IRQ2\n"
                                     "read: lda AD0\n jmp reset");
    choose(machine, ID, "zeros");
    run_until(machine, 1 * MS);
    run_to(machine, "read", 2 * MS);
    snapshot saved = save_snapshot(machine);
    crtmcu *copy = load(saved.bytes, saved.size);
    free(saved.bytes);
    run_until(copy, crtmcu_now(copy) + 1);
    assert_int_equal(crtmcu_get(copy, CRTMCU_A) & 0xC0, 0);
    assert_int_equal(reading_named(copy, ID)->count, 2);
    assert_int_equal(reading_named(copy, ID)->pc, reading_named(machine, ID)->pc);
    assert_int_equal(reading_named(copy, ID)->time, reading_named(machine, ID)->time);
    crtmcu_free(copy);
}

static void a_version_1_snapshot_and_release_0_1_both_give_that_releases_choices(void **state)
{
    (void)state;
    static const char *const chips[] = {"nt68f62", "nt68p61a", "wt6016"};
    for (size_t i = 0; i < COUNT_OF(chips); i++) {
        size_t size = 0;
        const char *bytes = read_whole_file(
            format_text(SOURCE_DIR "/tests/fixtures/version-1/%s.snap", chips[i]), &size);
        crtmcu *loaded = load(bytes, size);
        crtmcu *fresh = new_machine((crtmcu_options){.chip = chips[i]});
        for (size_t j = 0; crtmcu_reading_at(fresh, j); j++) {
            const crtmcu_reading *each = crtmcu_reading_at(fresh, j);
            choose(fresh, each->id, each->choices[!each->release_0_1].name);
            choose(fresh, "release", "0.1");
            assert_int_equal(each->chosen, each->release_0_1);
            assert_int_equal(crtmcu_reading_at(loaded, j)->chosen, each->release_0_1);
        }
        crtmcu_free(loaded);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_row_is_whole_and_each_choice_can_be_made_by_name),
        cmocka_unit_test(a_bad_choice_is_refused_with_the_way_out_and_changes_nothing),
        cmocka_unit_test(a_mixture_depends_on_its_seed_alone_and_seeds_reach_both_choices),
        cmocka_unit_test(a_polled_case_is_noted_once_with_its_place_and_is_no_finding),
        cmocka_unit_test(neither_a_peek_nor_a_dummy_read_meets_a_case),
        cmocka_unit_test(a_snapshot_keeps_the_choices_the_notes_and_a_read_that_is_yet_to_come),
        cmocka_unit_test(a_version_1_snapshot_and_release_0_1_both_give_that_releases_choices),
    };
    return run_both_ways(tests);
}
