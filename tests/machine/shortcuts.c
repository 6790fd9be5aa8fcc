/* Random trials give the same run, traces and snapshots under every choice of engines. */
/* CTest label: slow */
#include "cpu/native/backend.h"
#include "machine/machine.h"
#include "support/trial.h"

enum { USUAL_SEEDS = 50, COMPARISONS = 40 };

static int64_t all_cycles;
static int64_t native_cycles;

static void compare_runs(const char *name, uint64_t seed)
{
    trial native;
    trial interpreted;
    trial thorough;
    trial_begin(&native, name, seed, false);
    trial_begin(&interpreted, name, seed, false);
    trial_begin(&thorough, name, seed, true);
    /* A trial is too short for its code to grow hot. */
    native.machine->chip.cpu.engines.native.is_eager = true;
    interpreted.machine->chip.cpu.engines.native.is_on = false;
    for (int i = 1; i <= COMPARISONS; i++) {
        crtmcu_time until = TRIAL_DURATION / COMPARISONS * i;
        crtmcu_stop stop = trial_run(&thorough, until);
        assert_int_equal(trial_run(&interpreted, until), stop);
        assert_int_equal(crtmcu_run(native.machine, until), stop);
        assert_trials_agree(&interpreted, &thorough);
        assert_trials_agree(&native, &thorough);
        /* Seldom, because saving ends the shortcuts that are under way. */
        if (i % 10 == 0) {
            assert_snapshots_agree(&interpreted, &thorough);
            assert_snapshots_agree(&native, &thorough);
        }
    }
    all_cycles += crtmcu_cycles(native.machine);
    native_cycles += native.machine->chip.cpu.engines.counters.native_cycles;
    crtmcu_free(native.machine);
    crtmcu_free(interpreted.machine);
    crtmcu_free(thorough.machine);
}

static void shortcuts_never_show(void **state)
{
    all_cycles = native_cycles = 0;
    trial_coverage coverage = trial_each_seed(compare_runs, *state, USUAL_SEEDS);
    assert_true(coverage.calls > 0 && coverage.returns > 0);
    /* Only ROM is translated, and the bare 6502 has none. */
    if (NATIVE_HAS_BACKEND && chip_variant_named(*state)->info.rom_size)
        assert_in_range(native_cycles, all_cycles / 20, all_cycles);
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
