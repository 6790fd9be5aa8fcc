/* Random trials give the same run, traces and snapshots with and without shortcuts. */
/* CTest label: slow */
#include "support/trial.h"

enum { USUAL_SEEDS = 50, COMPARISONS = 40 };

static void compare_runs(const char *name, uint64_t seed)
{
    trial quick;
    trial thorough;
    trial_begin(&quick, name, seed, false);
    trial_begin(&thorough, name, seed, true);
    for (int i = 1; i <= COMPARISONS; i++) {
        crtmcu_time until = TRIAL_DURATION / COMPARISONS * i;
        assert_int_equal(trial_run(&quick, until), trial_run(&thorough, until));
        assert_trials_agree(&quick, &thorough);
        /* Seldom, because saving ends the shortcuts that are under way. */
        if (i % 10 == 0)
            assert_snapshots_agree(&quick, &thorough);
    }
    crtmcu_free(quick.machine);
    crtmcu_free(thorough.machine);
}

static void shortcuts_never_show(void **state)
{
    trial_coverage coverage = trial_each_seed(compare_runs, *state, USUAL_SEEDS);
    assert_true(coverage.calls > 0 && coverage.returns > 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        {"shortcuts_never_show_on_the_nt68f62", shortcuts_never_show, .initial_state = "nt68f62u"},
        {"shortcuts_never_show_on_the_nt6862", shortcuts_never_show, .initial_state = "nt6862"},
        {"shortcuts_never_show_on_the_nt68p61a", shortcuts_never_show, .initial_state = "nt68p61a"},
        {"shortcuts_never_show_on_the_wt6016", shortcuts_never_show, .initial_state = "wt6016"},
        {"shortcuts_never_show_on_the_6502", shortcuts_never_show, .initial_state = "6502"},
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
