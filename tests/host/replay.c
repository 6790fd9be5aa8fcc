/* Replay and stimulus through the library alone. tests/replay has the file's forms and faults. */
#include "replay/made_up.h"
#include "support/rig.h"

#include <crtmcu/board.h>
#include <crtmcu/replay.h>

typedef struct text_file {
    const char *rest;
    const char *failure; /* if not NULL, the read at its end fails so */
} text_file;

/* It gives one byte at a time, as the slowest pipe would. */
static bool read_text(void *user, void *buffer, size_t *size, crtmcu_error *error)
{
    text_file *file = user;
    if (!*file->rest && file->failure) {
        snprintf(error->message, sizeof error->message, "%s", file->failure);
        return false;
    }
    *size = *file->rest ? 1 : 0;
    memcpy(buffer, file->rest, *size);
    file->rest += *size;
    return true;
}

static crtmcu *machine_in_reset(void)
{
    crtmcu *machine = new_machine((crtmcu_options){.chip = "nt68f62"});
    at(machine, 0, "RESET=0");
    return machine;
}

static crtmcu_replay *replay_on_eeprom(text_file *file, crtmcu_error *error)
{
    crtmcu *machine = machine_in_reset();
    assert_true(crtmcu_add_part(machine, "device", "24c02,scl=SCL,sda=SDA", NULL));
    crtmcu_replay_options options = {
        .size = sizeof options, .name = "c.vcd", .read = read_text, .user = file, .start = MS};
    return crtmcu_replay_new(machine, &options, error);
}

static const crtmcu_replay_result *play_out(crtmcu_replay *replay, crtmcu_error *error)
{
    assert_non_null(replay);
    while (crtmcu_replay_advance(replay))
        continue;
    return crtmcu_replay_finish(replay, error);
}

static text_file capture_of(const char *bus)
{
    make_capture(&sigrok, bus);
    return (text_file){.rest = read_whole_file(scratch_path("c.vcd"), NULL)};
}

static void capture_of_a_blank_eeprom_matches_one(void **state)
{
    (void)state;
    text_file file = capture_of("S A1 0 FF 0 FF 1 P");
    crtmcu_replay *replay = replay_on_eeprom(&file, NULL);
    const crtmcu_replay_result *result = play_out(replay, NULL);
    assert_int_equal(result->status, CRTMCU_REPLAY_ENDED);
    assert_true(result->matches);
    assert_int_equal(result->bytes_read, 2);
    assert_null(crtmcu_difference_at(replay, 0));
    crtmcu_replay_free(replay);
}

static void difference_has_its_place_and_both_values(void **state)
{
    (void)state;
    text_file file = capture_of("S A1 0 FF 0 FE 1 P");
    crtmcu_replay *replay = replay_on_eeprom(&file, NULL);
    assert_false(play_out(replay, NULL)->matches);
    const crtmcu_difference *difference = crtmcu_difference_at(replay, 0);
    assert_int_equal(difference->role, CRTMCU_ROLE_READ);
    assert_int_equal(difference->byte, 2);
    assert_int_equal(difference->address, 0xA1);
    assert_int_equal(difference->captured, 0xFE);
    assert_int_equal(difference->simulated, 0xFF);
    assert_int_equal(difference->machine_time - difference->time, MS);
    assert_null(crtmcu_difference_at(replay, 1));
    crtmcu_replay_free(replay);
}

static void replay_that_is_finished_early_neither_matches_nor_goes_on(void **state)
{
    (void)state;
    text_file file = capture_of("S A1 0 FF 1 P");
    crtmcu_replay *replay = replay_on_eeprom(&file, NULL);
    const crtmcu_replay_result *result = crtmcu_replay_finish(replay, NULL);
    assert_int_equal(result->status, CRTMCU_REPLAY_UNFINISHED);
    assert_false(result->matches);
    assert_false(crtmcu_replay_advance(replay));
    crtmcu_replay_free(replay);
}

static void damage_and_failed_reads_come_back_as_errors(void **state)
{
    (void)state;
    crtmcu_error error;
    assert_null(replay_on_eeprom(&(text_file){"$timescale 1", "unplugged"}, &error));
    assert_string_equal(error.message, "unplugged");

    text_file cases[] = {{SIGROK_HEADER "#5 1!\n#4 0!", NULL}, {SIGROK_HEADER "#5 1", "unplugged"}};
    const char *messages[] = {"c.vcd:8: time goes back from #5 to #4", "unplugged"};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        crtmcu_replay *replay = replay_on_eeprom(&cases[i], NULL);
        assert_int_equal(play_out(replay, &error)->status, CRTMCU_REPLAY_FAILED);
        assert_string_equal(error.message, messages[i]);
        crtmcu_replay_free(replay);
    }
}

static void long_list_of_signals_leaves_room_for_the_way_out(void **state)
{
    (void)state;
    const char *text = "$timescale 1ns $end ";
    for (int i = 0; i < 100; i++)
        text = format_text("%s$var wire 1 c%d channel_%d $end ", text, i, i);
    crtmcu_error error;
    text_file file = {.rest = format_text("%s$enddefinitions $end", text)};
    assert_null(replay_on_eeprom(&file, &error));
    assert_contains(error.message, "it has channel_0, channel_1, ");
    assert_contains(error.message, " more (choose with options.scl)");
}

static void stimulus_drives_levels_and_voltages_by_name_and_by_mapping(void **state)
{
    (void)state;
    text_file file = {.rest = "$timescale 0.5 ms $end $var wire 1 a p20 $end\n"
                              "$var real 64 v volts $end $enddefinitions $end\n"
                              "#0 0a r0.235e1 v #2 1a r.5 v\n"};
    crtmcu *machine = machine_in_reset();
    crtmcu_stimulus_options options = {.size = sizeof options,
                                       .name = "s.vcd",
                                       .read = read_text,
                                       .user = &file,
                                       .mappings = &(crtmcu_mapping){"volts", "P21"},
                                       .mapping_count = 1};
    crtmcu_stimulus *stimulus = crtmcu_stimulus_new(machine, &options, NULL);
    const crtmcu_pin *analog = crtmcu_find_pin(machine, "P21", NULL);
    crtmcu_time until = 2 * MS;
    assert_true(crtmcu_stimulus_schedule(stimulus, &until, NULL));
    crtmcu_stimulus_free(stimulus);
    run_until(machine, 990 * US);
    assert_int_equal(crtmcu_level(machine, "P20"), 0);
    assert_int_equal(crtmcu_pin_millivolts(machine, analog), 2350);
    run_until(machine, 1010 * US);
    assert_int_equal(crtmcu_level(machine, "P20"), 1);
    assert_int_equal(crtmcu_pin_millivolts(machine, analog), 500);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(capture_of_a_blank_eeprom_matches_one),
        cmocka_unit_test(difference_has_its_place_and_both_values),
        cmocka_unit_test(replay_that_is_finished_early_neither_matches_nor_goes_on),
        cmocka_unit_test(damage_and_failed_reads_come_back_as_errors),
        cmocka_unit_test(long_list_of_signals_leaves_room_for_the_way_out),
        cmocka_unit_test(stimulus_drives_levels_and_voltages_by_name_and_by_mapping),
    };
    return run_both_ways(tests);
}
