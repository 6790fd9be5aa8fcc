#include "support/readings.h"

void choose(crtmcu *machine, const char *id, const char *choice)
{
    crtmcu_error error;
    if (!crtmcu_set_reading(machine, id, choice, &error))
        fail_msg("%s", error.message);
}

const crtmcu_reading *reading_named(const crtmcu *machine, const char *id)
{
    for (size_t i = 0; crtmcu_reading_at(machine, i); i++)
        if (strcmp(crtmcu_reading_at(machine, i)->id, id) == 0)
            return crtmcu_reading_at(machine, i);
    fail_msg("there is no reading %s", id);
    return NULL;
}

static bool run_and_judge(const choice_test *test, crtmcu *machine)
{
    crtmcu_time end = test->duration ? test->duration : 20 * MS;
    if (test->passed) {
        run_until(machine, end);
        return test->passed(machine);
    }
    uint16_t pass = 0;
    crtmcu_error error;
    if (!crtmcu_parse_address(machine, "pass", &pass, &error))
        fail_msg("%s", error.message);
    uint16_t halt = 0;
    if (crtmcu_parse_address(machine, "halt", &halt, NULL) && halt == pass)
        fail_msg("`pass` is at `halt`; put an instruction after it");
    crtmcu_set_breakpoint(machine, pass, true);
    return crtmcu_run(machine, end) == CRTMCU_STOP_BREAKPOINT;
}

static snapshot run_under(const choice_test *test, const char *choice, bool no_shortcuts)
{
    crtmcu *machine = boot_with((crtmcu_options){.chip = test->chip, .no_shortcuts = no_shortcuts},
                                test->program);
    choose(machine, test->id, choice);
    if (test->prepare)
        test->prepare(machine);
    bool passed = run_and_judge(test, machine);
    const char *way = no_shortcuts ? "without" : "with";
    if (passed != (strcmp(choice, test->choice) == 0))
        fail_msg("the test for %s=%s %s under %s, %s shortcuts; PC is $%04X", test->id,
                 test->choice, passed ? "passes" : "fails", choice, way,
                 crtmcu_get(machine, CRTMCU_PC));
    if (reading_named(machine, test->id)->count == 0)
        fail_msg("%s=%s was not noted as met, %s shortcuts", test->id, choice, way);
    return save_snapshot(machine);
}

void check_choice_test(const choice_test *test)
{
    crtmcu *listed = new_machine((crtmcu_options){.chip = test->chip});
    choose(listed, test->id, test->choice);
    const crtmcu_reading *reading = reading_named(listed, test->id);
    for (size_t i = 0; i < reading->choice_count; i++) {
        const char *choice = reading->choices[i].name;
        snapshot fast = run_under(test, choice, false);
        snapshot slow = run_under(test, choice, true);
        bool same = fast.size == slow.size && memcmp(fast.bytes, slow.bytes, fast.size) == 0;
        free(fast.bytes);
        free(slow.bytes);
        if (!same)
            fail_msg("under %s=%s, shortcuts show in the snapshot", test->id, choice);
    }
}
