/* Cycles are counted by hand from the datasheet's instruction table. One is 250 ns. */
#include "support/rig.h"

#include <crtmcu/profile.h>

enum { RESET_CYCLES = 8, INTERRUPT_CYCLES = 7 };

static crtmcu *machine;
static crtmcu_profiler *profiler;

static void start_on(const char *chip, const char *program)
{
    machine = boot(chip, program);
    profiler = crtmcu_profiler_new(machine, NULL);
    assert_non_null(profiler);
}

static void profile(const char *program)
{
    start_on("6502", program);
    run_to(machine, "halt", 10 * MS);
}

static int stop(void **state)
{
    (void)state;
    crtmcu_profiler_free(profiler);
    profiler = NULL;
    return 0;
}

static uint16_t address_of(const char *label)
{
    uint16_t address = 0;
    assert_true(crtmcu_parse_address(machine, label, &address, NULL));
    return address;
}

static crtmcu_counts counts_of(const char *label)
{
    return *crtmcu_profiler_at(profiler, address_of(label));
}

#define assert_function(label, its_calls, self, total)                                             \
    do {                                                                                           \
        assert_int_equal(counts_of(label).calls, its_calls);                                       \
        assert_int_equal(counts_of(label).self_cycles, self);                                      \
        assert_int_equal(counts_of(label).total_cycles, total);                                    \
    } while (0)

static void assert_worst(crtmcu_measure measure, int64_t value, const char *label)
{
    const crtmcu_worst *worst = crtmcu_profiler_worst(profiler, measure);
    assert_non_null(worst);
    assert_int_equal(worst->value, value);
    assert_int_equal(worst->pc, address_of(label));
}

/* The pin is low from the middle of the cycle before `first` to that of the one before `end`. */
static void pulse(const char *pin, int first, int end)
{
    at(machine, first * 250 * NS - 125 * NS, "%s=0", pin);
    at(machine, end * 250 * NS - 125 * NS, "%s=1", pin);
}

static void a_call_is_the_callers_and_the_return_the_callees(void **state)
{
    (void)state;
    profile("jsr outer\n jsr inner\n jmp halt\n"
            "outer: jsr inner\n rts\n"
            "inner: ldx #3\n loop: dex\n again: bne loop\n rts");
    int inner = 2 + 3 * 2 + 3 + 3 + 2 + 6;
    assert_function("inner", 2, 2 * inner, 2 * inner);
    assert_function("outer", 1, 12, 12 + inner);
    assert_function("reset", 1, RESET_CYCLES + 15, crtmcu_cycles(machine));
    assert_false(counts_of("loop").is_function);
    assert_int_equal(counts_of("again").runs, 6);
    assert_int_equal(counts_of("again").taken, 4);
    assert_worst(CRTMCU_STACK_DEPTH, 4, "outer");
    assert_null(crtmcu_profiler_worst(profiler, CRTMCU_IRQ_LATENCY));
}

static void a_recursion_is_counted_once(void **state)
{
    (void)state;
    profile("ldx #3\n jsr down\n jmp halt\n down: dex\n beq out\n jsr down\n out: rts");
    int cycles = 2 * (2 + 2 + 6 + 6) + 2 + 3 + 6;
    assert_function("down", 3, cycles, cycles);
}

static void a_tail_call_is_a_call_within_its_caller(void **state)
{
    (void)state;
    profile("jsr _f\n nop\n jmp halt\n _f: nop\n jmp _g\n _g: nop\n rts");
    assert_function("_f", 1, 5, 13);
    assert_function("_g", 1, 8, 8);
    assert_int_equal(counts_of("reset").self_cycles, RESET_CYCLES + 6 + 2 + 3);
}

static void endless_tail_calls_do_not_pile_up(void **state)
{
    (void)state;
    profile("ldy #4\n ldx #0\n jsr _a\n jmp halt\n"
            "_a: jmp _b\n _b: dex\n bne _a\n dey\n bne _a\n rts");
    int b = 1024 * (2 + 3) - 4 + 4 * (2 + 3) - 1 + 6;
    assert_function("_a", 1024, 3 * 1024, 3 * 1024 + b);
    assert_function("_b", 1024, b, b);
}

static void an_rts_that_dispatches_ends_no_call(void **state)
{
    (void)state;
    profile("jsr pick\n jmp halt\n"
            "pick: lda #>(_case-1)\n pha\n lda #<(_case-1)\n pha\n rts\n"
            "_case: nop\n rts");
    assert_function("pick", 1, 16, 24);
    assert_function("_case", 1, 8, 8);
}

static void dropping_a_return_address_or_the_whole_stack_ends_calls(void **state)
{
    (void)state;
    profile("jsr one\n jsr three\n"
            "one: jsr two\n two: pla\n pla\n rts\n"
            "three: jsr four\n four: ldx #$FF\n txs\n nop\n jmp halt");
    assert_function("two", 1, 14, 14);
    assert_function("one", 1, 6, 20);
    assert_function("three", 1, 6, 10);
    assert_int_equal(counts_of("reset").self_cycles, RESET_CYCLES + 12 + 5);
}

static void a_stack_that_wraps_for_ever_is_survived(void **state)
{
    (void)state;
    start_on("6502", "jsr reset");
    run_until(machine, (RESET_CYCLES + 6 * 2000) * 250 * NS);
    assert_int_equal(counts_of("reset").calls, 2001);
    assert_int_equal(counts_of("reset").total_cycles, RESET_CYCLES + 6 * 2000);
    assert_worst(CRTMCU_STACK_DEPTH, 4000, "reset");
}

static void depth_is_from_where_start_up_put_the_stack(void **state)
{
    (void)state;
    profile("ldx #$7F\n txs\n jsr frame\n jmp halt\n"
            "frame: tsx\n dex\n dex\n dex\n grow: txs\n pla\n pla\n pla\n rts");
    assert_worst(CRTMCU_STACK_DEPTH, 5, "grow");
}

static void nested_interrupts_are_left_out_of_what_they_interrupt(void **state)
{
    (void)state;
    start_on("6502", "cli\n jsr work\n jmp halt\n"        /* cycles 8 to 15 */
                     "work: inc $10\n jsr shared\n rts\n" /* INC: 16 to 20 */
                     "shared: nop\n rts\n"
                     "irq: jsr shared\n rti\n" /* from 28; NOP: 34 and 35 */
                     "nmi: jsr shared\n rti"); /* from 43 */
    pulse("IRQ", 17, 30);
    pulse("NMI", 34, 38);
    run_to(machine, "halt", MS);
    assert_function("work", 1, 17, 25);
    assert_function("shared", 3, 24, 24);
    assert_function("irq", 1, INTERRUPT_CYCLES + 12, INTERRUPT_CYCLES + 20);
    assert_function("nmi", 1, INTERRUPT_CYCLES + 12, INTERRUPT_CYCLES + 20);
    assert_worst(CRTMCU_IRQ_LATENCY, 28 - 17, "work");
    assert_worst(CRTMCU_NMI_LATENCY, 43 - 34, "shared");
    assert_worst(CRTMCU_STACK_DEPTH, 2 + 3 + 2 + 3 + 2, "nmi");
}

static void latency_includes_the_time_with_interrupts_masked(void **state)
{
    (void)state;
    /* CLI is cycles 20 and 21, and the NOP after it still runs. */
    start_on("6502", "nop\n masked: inc $10\n inc $10\n cli\n nop\n nop");
    pulse("IRQ", 11, 32);
    run_to(machine, "halt", MS);
    assert_worst(CRTMCU_IRQ_LATENCY, 24 + INTERRUPT_CYCLES - 11, "masked");
    assert_int_equal(crtmcu_profiler_worst(profiler, CRTMCU_IRQ_LATENCY)->time, 11 * 250 * NS);
}

static void a_reset_ends_all_calls(void **state)
{
    (void)state;
    start_on("nt68f62", "jsr stuck\n stuck: jmp stuck");
    run_until(machine, 1200 * MS);
    assert_non_null(crtmcu_reset_at(machine, 1));
    assert_null(crtmcu_reset_at(machine, 2));
    crtmcu_counts stuck = counts_of("stuck");
    assert_int_equal(stuck.calls, 3);
    assert_int_equal(stuck.total_cycles, stuck.self_cycles);
    assert_function("reset", 3, 3 * (RESET_CYCLES + 6), 3 * (RESET_CYCLES + 6) + stuck.self_cycles);
    assert_worst(CRTMCU_STACK_DEPTH, 2, "reset");
}

#define profiled(test) cmocka_unit_test_teardown(test, stop)

int main(void)
{
    const struct CMUnitTest tests[] = {
        profiled(a_call_is_the_callers_and_the_return_the_callees),
        profiled(a_recursion_is_counted_once),
        profiled(a_tail_call_is_a_call_within_its_caller),
        profiled(endless_tail_calls_do_not_pile_up),
        profiled(an_rts_that_dispatches_ends_no_call),
        profiled(dropping_a_return_address_or_the_whole_stack_ends_calls),
        profiled(a_stack_that_wraps_for_ever_is_survived),
        profiled(depth_is_from_where_start_up_put_the_stack),
        profiled(nested_interrupts_are_left_out_of_what_they_interrupt),
        profiled(latency_includes_the_time_with_interrupts_masked),
        profiled(a_reset_ends_all_calls),
    };
    return run_both_ways(tests);
}
