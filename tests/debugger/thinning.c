/* What is left of a history that has outgrown its bounds. */
#include "debugger/debugged.h"

/* It changes a register in the exact engine, so that checkpoints come thick, and counts its passes.
 */
static const char poller[] = "lda #0\n sta $80\n loop: inc DACH0\n inc $80\n jmp loop";

static void any_time_is_still_exact_after_thinning(void **state)
{
    (void)state;
    enum { SAMPLES = 8 };
    crtmcu *plain = boot("nt6862", poller);
    debug(boot("nt6862", poller));
    uint64_t states[SAMPLES];
    for (int i = 0; i < SAMPLES; i++) {
        run_until(plain, (i + 1) * 4321 * MS);
        states[i] = state_of(plain);
    }
    seek(crtmcu_now(plain));
    /* So it has reached its 192 checkpoints of some 40 KB, and thinned them. */
    assert_in_range(crtmcu_debugger_history(debugger)->bytes, 5 << 20, 24 << 20);
    for (int i = SAMPLES; i-- > 0;) {
        seek((i + 1) * 4321 * MS);
        assert_int_equal(state_of(machine), states[i]);
    }
}

static void a_full_journal_moves_the_beginning_on(void **state)
{
    (void)state;
    enum { ROUNDS = 300, IN_A_ROUND = 1000 };
    debug(boot("6502", ""));
    for (int round = 1; round <= ROUNDS; round++) {
        seek(round * 100 * MS);
        for (int i = 0; i < IN_A_ROUND; i++)
            assert_true(crtmcu_debugger_assign(debugger, "*$80", round % 256, &error));
    }
    crtmcu_time begins = crtmcu_debugger_history(debugger)->begins;
    assert_in_range(begins, 1 * SECONDS, 29 * SECONDS);
    seek(begins + 150 * MS);
    assert_int_equal(value_of("*$80"), crtmcu_now(machine) / (100 * MS) % 256);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        debugger_test(any_time_is_still_exact_after_thinning),
        debugger_test(a_full_journal_moves_the_beginning_on),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
