/* Going back gives the very machine that went forwards. Plain runs are the judge. */
#include "debugger/debugged.h"

static const struct {
    const char *family;
    const char *bus;
} monitors[] = {
    {"nt6862", "scl=SCL1,sda=SDA1"},
    {"nt68p61a", "scl=P14,sda=P15"},
    {"wt6016", "scl=SCL2,sda=SDA2"},
};

static const char counter[] = "lda #0\n sta $80\n loop: inc $80\n jmp loop";

static void each_step_back_gives_the_state_of_a_plain_run(void **state)
{
    (void)state;
    enum { STEPS = 300 };
    for (size_t m = 0; m < COUNT_OF(monitors); m++) {
        crtmcu *plain = reference_monitor(monitors[m].family, monitors[m].bus);
        debug(reference_monitor(monitors[m].family, monitors[m].bus));
        /* The steps span the address byte's interrupt. */
        at(plain, 300 * MS, "i2c=w1@0x50 0 r8");
        assert_true(crtmcu_debugger_input(debugger, 300 * MS, "i2c=w1@0x50 0 r8", &error));
        run_until(plain, 300 * MS + 50 * US);
        uint64_t states[STEPS];
        for (int i = 0; i < STEPS; i++) {
            states[i] = state_of(plain);
            run_until(plain, crtmcu_now(plain) + 1);
        }
        seek(crtmcu_now(plain));
        assert_int_equal(state_of(machine), state_of(plain));
        for (int i = STEPS; i-- > 0;) {
            assert_int_equal(move(CRTMCU_MOVE_INSTRUCTION, BACKWARDS)->cause, CRTMCU_HALT_DONE);
            assert_int_equal(state_of(machine), states[i]);
        }
    }
}

static void inputs_and_assignments_come_again_in_a_replay(void **state)
{
    (void)state;
    crtmcu *plain = reference_monitor("nt6862", monitors[0].bus);
    debug(reference_monitor("nt6862", monitors[0].bus));
    const char *const inputs[] = {"i2c=w1@0x50 0 r128", "video=640x480@60", "RESET=0", "RESET=z"};
    uint64_t states[COUNT_OF(inputs)];
    for (size_t i = 0; i < COUNT_OF(inputs); i++) {
        crtmcu_time time = (crtmcu_time)(i + 1) * 150 * MS;
        run_until(plain, time);
        at(plain, 0, "%s", inputs[i]);
        crtmcu_poke(plain, 0x200, (uint8_t)i);
        crtmcu_forget_transfers(plain);
        run_until(plain, time + 100 * MS);
        states[i] = state_of(plain);
        seek(time);
        assert_true(crtmcu_debugger_input(debugger, 0, inputs[i], &error));
        assert_true(crtmcu_debugger_assign(debugger, "*$200", (int64_t)i, &error));
        crtmcu_debugger_forget_transfers(debugger);
    }
    static const int order[] = {3, 1, 2, 0, 3};
    for (size_t i = 0; i < COUNT_OF(order); i++) {
        seek((order[i] + 1) * 150 * MS + 100 * MS);
        assert_int_equal(state_of(machine), states[order[i]]);
    }
}

static void a_change_in_the_past_drops_the_future(void **state)
{
    (void)state;
    debug(boot("6502", counter));
    seek(2 * SECONDS);
    assert_true(crtmcu_debugger_assign(debugger, "*$81", 1, &error));
    seek(3 * SECONDS);
    seek(1 * SECONDS);
    assert_false(crtmcu_debugger_input(debugger, 0, "nonsense=1", &error));
    crtmcu_debugger_forget_transfers(debugger);
    assert_true(crtmcu_debugger_history(debugger)->ends >= 3 * SECONDS);
    assert_true(crtmcu_debugger_assign(debugger, "*$82", 2, &error));
    assert_int_equal(crtmcu_debugger_history(debugger)->ends, crtmcu_now(machine));
    seek(4 * SECONDS);
    seek(2500 * MS);
    assert_int_equal(value_of("word($81)"), 0x0200);
}

static void going_back_ends_where_history_begins(void **state)
{
    (void)state;
    crtmcu *subject = boot("6502", counter);
    run_until(subject, 1 * MS);
    uint64_t first = state_of(subject);
    debug(subject);
    seek(2 * MS);
    assert_int_equal(move(CRTMCU_MOVE_CONTINUE, BACKWARDS)->cause, CRTMCU_HALT_HISTORY_BEGINS);
    assert_int_equal(move(CRTMCU_MOVE_INSTRUCTION, BACKWARDS)->cause, CRTMCU_HALT_HISTORY_BEGINS);
    assert_int_equal(crtmcu_debugger_seek(debugger, 0)->cause, CRTMCU_HALT_HISTORY_BEGINS);
    assert_int_equal(state_of(machine), first);
}

static void steps_cross_a_reset_alike_both_ways(void **state)
{
    (void)state;
    enum { STEPS = 40 };
    debug(boot("nt6862", counter));
    assert_true(crtmcu_debugger_input(debugger, 10 * US, "RESET=0", &error));
    assert_true(crtmcu_debugger_input(debugger, 30 * MS, "RESET=z", &error));
    uint64_t states[STEPS];
    for (int i = 0; i < STEPS; i++) {
        states[i] = state_of(machine);
        assert_int_equal(move(CRTMCU_MOVE_INSTRUCTION, FORWARDS)->cause, CRTMCU_HALT_DONE);
    }
    assert_non_null(crtmcu_reset_at(machine, 0));
    for (int i = STEPS; i-- > 0;) {
        move(CRTMCU_MOVE_INSTRUCTION, BACKWARDS);
        assert_int_equal(state_of(machine), states[i]);
    }
}

static void a_move_in_slices_ends_where_a_whole_one_does(void **state)
{
    (void)state;
    debug(boot("6502", "jsr wait\n done: jmp done\n"
                       "wait: ldy #0\n @a: dex\n bne @a\n dey\n bne @a\n rts"));
    move(CRTMCU_MOVE_INSTRUCTION, FORWARDS);
    const crtmcu_halt *halt = crtmcu_debugger_move(debugger, CRTMCU_MOVE_NEXT, FORWARDS, 1 * MS);
    int slices = 1;
    for (; halt->cause == CRTMCU_HALT_LIMIT; slices++) {
        assert_non_null(crtmcu_debugger_frame_at(debugger, 1));
        assert_true(crtmcu_debugger_input(debugger, 0, "IRQ=1", &error));
        halt = crtmcu_debugger_go_on(debugger, crtmcu_now(machine) + 10 * MS);
    }
    /* 256 passes of 256 * 5 + 4 cycles are 82 ms. */
    assert_int_equal(slices, 10);
    assert_at("done");
    assert_int_equal(crtmcu_debugger_go_on(debugger, 1 * SECONDS)->cause, CRTMCU_HALT_FAILED);

    halt = crtmcu_debugger_move(debugger, CRTMCU_MOVE_NEXT, BACKWARDS, crtmcu_now(machine) - 1);
    for (slices = 1; halt->cause == CRTMCU_HALT_LIMIT; slices++)
        halt = crtmcu_debugger_go_on(debugger, crtmcu_now(machine) - 1);
    assert_true(slices > 1);
    assert_at("reset");
}

static void count_edge(void *user, crtmcu_time time, bool level)
{
    (void)time;
    (void)level;
    *(int *)user += !crtmcu_debugger_is_replaying(debugger);
}

static void a_pin_watch_can_tell_replays_from_forward_moves(void **state)
{
    (void)state;
    debug(boot("6502", "jsr wait\n wait: jmp wait"));
    int edges = 0;
    for (int i = 0; i < 4; i++)
        crtmcu_debugger_input(debugger, i * MS, i % 2 ? "IRQ=0" : "IRQ=1", &error);
    assert_true(crtmcu_watch_pin(machine, "IRQ", count_edge, &edges, &error));
    stop_on(CRTMCU_ON_I2C, "0x50 IRQ NMI", NULL);
    crtmcu_debugger_move(debugger, CRTMCU_MOVE_CONTINUE, FORWARDS, 10 * MS);
    assert_int_equal(edges, 3);
    crtmcu_debugger_frame_at(debugger, 1);
    crtmcu_debugger_last_writer(debugger, 0x80, 0, CRTMCU_TIME_MAX);
    move(CRTMCU_MOVE_INSTRUCTION, BACKWARDS);
    move(CRTMCU_MOVE_INSTRUCTION, FORWARDS);
    seek(1500 * US);
    assert_int_equal(edges, 3);
    seek(10 * MS);
    assert_int_equal(edges, 5);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        debugger_test(each_step_back_gives_the_state_of_a_plain_run),
        debugger_test(inputs_and_assignments_come_again_in_a_replay),
        debugger_test(a_change_in_the_past_drops_the_future),
        debugger_test(going_back_ends_where_history_begins),
        debugger_test(steps_cross_a_reset_alike_both_ways),
        debugger_test(a_move_in_slices_ends_where_a_whole_one_does),
        debugger_test(a_pin_watch_can_tell_replays_from_forward_moves),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
