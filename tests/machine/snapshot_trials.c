/* Random trials go on from a snapshot exactly as they do without one. */
#include "machine/machine.h"
#include "support/trial.h"

enum { USUAL_SEEDS = 30, CUTS = 24 };

static void replace_by_loaded_copy(trial *t, bool no_shortcuts)
{
    snapshot saved = save_snapshot(t->machine);
    crtmcu_free(t->machine);
    crtmcu_error error;
    t->machine = crtmcu_load("trial", saved.bytes, saved.size,
                             CRTMCU_OPTIONS(.no_shortcuts = no_shortcuts), &error);
    free(saved.bytes);
    if (!t->machine)
        fail_msg("seed %llu: %s", (unsigned long long)t->seed, error.message);
}

/* As the debugger does. */
static void run_ahead_and_come_back(trial *t)
{
    snapshot saved = save_snapshot(t->machine);
    crtmcu_run(t->machine, crtmcu_now(t->machine) + 7 * MS);
    crtmcu_error error;
    if (!machine_restore(t->machine, saved.bytes, saved.size, &error))
        fail_msg("seed %llu: %s", (unsigned long long)t->seed, error.message);
    free(saved.bytes);
}

static void compare_runs(const char *name, uint64_t seed)
{
    trial whole;
    trial cut;
    trial_begin(&whole, name, seed, false);
    trial_begin(&cut, name, seed, false);
    for (int i = 1; i <= CUTS; i++) {
        if (i % 3)
            replace_by_loaded_copy(&cut, i % 8 == 0);
        else
            run_ahead_and_come_back(&cut);
        trial_watch(&whole);
        trial_watch(&cut);
        crtmcu_time until = TRIAL_DURATION / CUTS * i + i * 3 * US;
        assert_int_equal(trial_run(&whole, until), trial_run(&cut, until));
        assert_trials_agree(&whole, &cut);
    }
    assert_snapshots_agree(&whole, &cut);
    crtmcu_free(whole.machine);
    crtmcu_free(cut.machine);
}

static void snapshots_never_show(void **state)
{
    trial_each_seed(compare_runs, *state, USUAL_SEEDS);
}

static void a_transfer_at_its_start_keeps_nothing_of_the_one_before(void **state)
{
    (void)state;
    trial runs[2];
    for (size_t i = 0; i < COUNT_OF(runs); i++) {
        trial *t = &runs[i];
        *t = (trial){.machine = crtmcu_new(CRTMCU_OPTIONS(.chip = "nt68f62"), NULL),
                     .variant = chip_variant_named("nt68f62")};
        assert_true(crtmcu_add_part(t->machine, "rom", "24c02,scl=SCL,sda=SDA", NULL));
        at(t->machine, 0, "RESET=0");
        at(t->machine, 1 * MS, "i2c=r4@0x50");
        at(t->machine, 4 * MS, "i2c=r4@0x50");
        run_until(t->machine, 3 * MS);
        assert_int_equal(status_of(t->machine, 0), CRTMCU_TRANSFER_OK);
        if (i)
            replace_by_loaded_copy(t, false);
        run_until(t->machine, 4 * MS + 1 * US);
    }
    assert_snapshots_agree(&runs[0], &runs[1]);
    crtmcu_free(runs[0].machine);
    crtmcu_free(runs[1].machine);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        {"snapshots_never_show_on_the_nt68f62", snapshots_never_show, .initial_state = "nt68f62u"},
        {"snapshots_never_show_on_the_nt6862", snapshots_never_show, .initial_state = "nt6862"},
        {"snapshots_never_show_on_the_nt68p61a", snapshots_never_show, .initial_state = "nt68p61a"},
        {"snapshots_never_show_on_the_wt6016", snapshots_never_show, .initial_state = "wt6016"},
        {"snapshots_never_show_on_the_6502", snapshots_never_show, .initial_state = "6502"},
        cmocka_unit_test(a_transfer_at_its_start_keeps_nothing_of_the_one_before),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
