/* The promises of the public header. */
#include "support/rig.h"

static void options_of_an_earlier_or_later_header_are_taken(void **state)
{
    (void)state;
    crtmcu_error error;
    crtmcu_options earlier = {.size = offsetof(crtmcu_options, seed), "nt6862", .crystal_hz = 1};
    crtmcu *machine = crtmcu_new(&earlier, &error);
    assert_non_null(machine);
    crtmcu_free(machine);

    struct {
        crtmcu_options known;
        uint64_t unknown;
    } later = {{.size = sizeof later, .chip = "nt6862"}, 0};
    machine = crtmcu_new(&later.known, &error);
    assert_non_null(machine);
    crtmcu_free(machine);
    later.unknown = 1;
    assert_null(crtmcu_new(&later.known, &error));
    assert_contains(error.message, "later");
    assert_null(crtmcu_new(NULL, NULL));
}

static void failed_call_changes_nothing(void **state)
{
    (void)state;
    static const char half_good[] = ":01800000116E\n:018001002200\n:00000001FF\n";
    crtmcu *machine = new_machine((crtmcu_options){.chip = "nt68f62"});
    assert_false(
        crtmcu_load_image(machine, "x", half_good, strlen(half_good), CRTMCU_AT_END, NULL));
    assert_int_equal(crtmcu_peek(machine, 0x8000), 0xFF);
    assert_false(crtmcu_input(machine, 0, "i2c=w2@0x50 1", NULL));
    assert_null(crtmcu_transfer_at(machine, 0));
    assert_false(crtmcu_poke(machine, 0x0030, 1));
    assert_false(crtmcu_poke(machine, 0x0280, 1));
    assert_int_equal(crtmcu_level(machine, "P17"), -1);
    assert_int_equal(crtmcu_level(machine, "/reset"), 1);
}

static const char counter[] = "loop: inc $80\n lda PT0\n eor $81\n sta $81\n jmp loop";

static void run_in_pieces_equals_the_run_in_one(void **state)
{
    (void)state;
    crtmcu *whole = boot("nt68f62", counter);
    crtmcu *pieces = boot("nt68f62", counter);
    wire(whole, "P00", "DAC2");
    wire(pieces, "P00", "DAC2");
    for (crtmcu_time time = 0; time < 5 * MS; time += 1234567)
        run_until(pieces, time);
    run_until(pieces, 5 * MS);
    run_until(whole, 5 * MS);
    assert_int_equal(crtmcu_cycles(pieces), crtmcu_cycles(whole));
    assert_int_equal(peek_word(pieces, 0x80), peek_word(whole, 0x80));
}

static void breakpoint_stops_each_time_round(void **state)
{
    (void)state;
    crtmcu *machine = boot("nt68f62", counter);
    crtmcu_set_breakpoint(machine, PROGRAM_BASE, true);
    for (int round = 0; round < 3; round++) {
        assert_int_equal(crtmcu_run(machine, MS), CRTMCU_STOP_BREAKPOINT);
        assert_int_equal(crtmcu_cycles(machine), 8 + round * 17);
    }
}

static void answer_edge(void *machine, crtmcu_time time, bool level)
{
    at(machine, time + US, "P11=%d", level);
}

static void callback_can_answer_an_edge_with_an_input(void **state)
{
    (void)state;
    crtmcu *machine = boot("nt68f62", "lda #$7E\n sta PT1");
    assert_true(crtmcu_watch_pin(machine, "P10", answer_edge, machine, NULL));
    const edge_log *question = log_edges(machine, "P10");
    const edge_log *answer = log_edges(machine, "P11");
    run_until(machine, MS);
    assert_int_equal(next_edge(answer, 0, false), next_edge(question, 0, false) + US);
}

static void forgetting_transfers_keeps_those_that_have_not_ended(void **state)
{
    (void)state;
    crtmcu *machine = boot("nt68f62", "");
    at(machine, MS, "i2c=r1@0x50");
    at(machine, 5 * MS, "ddc1=1");
    at(machine, 2 * MS, "i2c=r1@0x50");
    run_until(machine, 3 * MS);
    crtmcu_forget_transfers(machine);
    assert_null(crtmcu_transfer_at(machine, 1));
    at(machine, 0, "i2c=w0@0x37");
    run_until(machine, 10 * MS);
    assert_string_equal(hex_read(machine, 0), "FF");
    assert_int_equal(status_of(machine, 1), CRTMCU_TRANSFER_ADDRESS_NAK);
}

static void times_are_parsed_to_the_picosecond(void **state)
{
    (void)state;
    static const struct {
        const char *text;
        crtmcu_time time;
    } cases[] = {{"0", 0},          {"62.5ns", 62500},    {"250US", 250 * US}, {"2 ms", 2 * MS},
                 {".5s", 500 * MS}, {"0.000000001s", NS}, {"1200cy", 300 * US}};
    crtmcu *machine = new_machine((crtmcu_options){.chip = "nt68f62"});
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        crtmcu_time time = -1;
        assert_true(crtmcu_parse_time(machine, cases[i].text, &time, NULL));
        assert_int_equal(time, cases[i].time);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(options_of_an_earlier_or_later_header_are_taken),
        cmocka_unit_test(failed_call_changes_nothing),
        cmocka_unit_test(run_in_pieces_equals_the_run_in_one),
        cmocka_unit_test(breakpoint_stops_each_time_round),
        cmocka_unit_test(callback_can_answer_an_edge_with_an_input),
        cmocka_unit_test(forgetting_transfers_keeps_those_that_have_not_ended),
        cmocka_unit_test(times_are_parsed_to_the_picosecond),
    };
    return run_both_ways(tests);
}
