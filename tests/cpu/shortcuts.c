/* Each of the CPU's shortcuts is really taken, and leaves what the exact engine alone leaves. */
/* CTest label: slow */
#include "cpu/interp/decode.h"
#include "machine/machine.h"
#include "sim/random.h"
#include "support/rig.h"

#define CYCLE (250 * NS)

enum { QUICK, THOROUGH, BOTH };
enum { NOP = 0xEA, RAM = 0x80, RAM_END = 0x280 };

typedef struct twins {
    crtmcu *machines[BOTH];
} twins;

/* Findings set traps, which change what each engine may run. */
static bool with_findings;

static twins boot_twins(const char *name, const char *program)
{
    twins made;
    for (int i = 0; i < BOTH; i++)
        made.machines[i] = boot_with((crtmcu_options){.chip = name,
                                                      .no_findings = !with_findings,
                                                      .no_shortcuts = i == THOROUGH},
                                     program);
    return made;
}

static cpu *quick_cpu(const twins *pair)
{
    return &pair->machines[QUICK]->chip.cpu;
}

static void poke(const twins *pair, unsigned address, uint64_t value)
{
    for (int i = 0; i < BOTH; i++)
        crtmcu_poke(pair->machines[i], (uint16_t)address, (uint8_t)value);
}

static void give(const twins *pair, crtmcu_time time, const char *assignment)
{
    for (int i = 0; i < BOTH; i++)
        at(pair->machines[i], time, "%s", assignment);
}

static void run_alike(const twins *pair, crtmcu_time until)
{
    crtmcu *quick = pair->machines[QUICK];
    crtmcu *thorough = pair->machines[THOROUGH];
    assert_int_equal(crtmcu_run(quick, until), crtmcu_run(thorough, until));
    assert_int_equal(crtmcu_cycles(quick), crtmcu_cycles(thorough));
    for (int which = CRTMCU_PC; which <= CRTMCU_P; which++)
        assert_int_equal(crtmcu_get(quick, (crtmcu_register)which),
                         crtmcu_get(thorough, (crtmcu_register)which));
    assert_memory_equal(quick->chip.cpu.bytes, thorough->chip.cpu.bytes, RAM_END);
    for (size_t i = 0; crtmcu_finding_at(quick, i) || crtmcu_finding_at(thorough, i); i++) {
        const crtmcu_finding *found = crtmcu_finding_at(quick, i);
        const crtmcu_finding *wanted = crtmcu_finding_at(thorough, i);
        assert_true(found && wanted);
        assert_string_equal(found->message, wanted->message);
        assert_int_equal(found->count, wanted->count);
    }
}

static engine_counters counters(const twins *pair)
{
    return quick_cpu(pair)->engines.counters;
}

/* ---- Code that is decoded ahead ---- */

/* With an operand in the registers, RAM, unmapped space or ROM. Gives the next address. */
static unsigned put_code(const twins *pair, unsigned address, decoded_op alone, uint64_t *random)
{
    static const uint8_t pages[] = {0x00, 0x00, 0x01, 0x02, 0xF0};
    unsigned opcode = 0;
    while (op_of_opcode[opcode] != alone)
        opcode++;
    const uint64_t bytes[] = {opcode, random_next(random),
                              pages[random_next(random) % COUNT_OF(pages)]};
    unsigned size = opcode_size(&opcode_table[opcode]);
    for (unsigned i = 0; i < COUNT_OF(bytes); i++)
        poke(pair, address + i, i < size ? bytes[i] : NOP);
    return address + size;
}

static void scramble(const twins *pair, uint64_t *random)
{
    for (unsigned address = RAM; address < RAM_END; address++)
        poke(pair, address, random_next(random) % (address & 1 ? 3 : 256));
    for (int which = CRTMCU_PC; which <= CRTMCU_P; which++) {
        unsigned value = which == CRTMCU_PC ? PROGRAM_BASE : (uint8_t)random_next(random);
        for (int i = 0; i < BOTH; i++)
            crtmcu_set(pair->machines[i], (crtmcu_register)which, value);
    }
}

/* Each row has two instructions, and the decoded op that they must get at least once. */
static void try_ops(const decoded_op rows[][3], size_t count, int trials)
{
    twins pair = boot_twins("nt68f62", "");
    uint64_t random = 1;
    run_alike(&pair, 100 * MS);
    for (size_t i = 0; i < count; i++) {
        engine_counters before = counters(&pair);
        bool was_chosen = false;
        /* Some runs end within the two. */
        for (int trial = 0; trial < trials; trial++) {
            put_code(&pair, put_code(&pair, PROGRAM_BASE, rows[i][0], &random), rows[i][1],
                     &random);
            /* The findings hear each instruction's first run, so only a later one can be fast. */
            for (int run = 0; run < 1 + with_findings; run++) {
                scramble(&pair, &random);
                run_alike(&pair, crtmcu_now(pair.machines[QUICK]) + (1 + trial % 15) * CYCLE);
            }
            was_chosen |= quick_cpu(&pair)->engines.fast.ops[PROGRAM_BASE] == rows[i][2];
        }
        assert_true(was_chosen);
        assert_true(counters(&pair).fast_cycles > before.fast_cycles);
        if (rows[i][2] == DECODED_DIRECT)
            assert_true(counters(&pair).direct_accesses > before.direct_accesses);
    }
}

static void every_fused_pair_does_what_its_two_instructions_do(void **state)
{
    (void)state;
    static const decoded_op rows[][3] = {
#define PAIR(a, a_mode, b, b_mode)                                                                 \
    {DECODED_##a##_##a_mode, DECODED_##b##_##b_mode, DECODED_##a##_##a_mode##_##b##_##b_mode},
#include "cpu/interp/pairs.def"
    };
    try_ops(rows, COUNT_OF(rows), 60);
}

static void every_direct_access_does_what_the_exact_one_does(void **state)
{
    (void)state;
    static const decoded_op rows[][3] = {
#define DIRECT(a, a_mode) {DECODED_##a##_##a_mode, DECODED_nop_IMPLIED, DECODED_DIRECT},
#include "cpu/interp/direct.def"
    };
    try_ops(rows, COUNT_OF(rows), 300);
}

/* ---- Loops that change nothing ---- */

/* The handlers leave the interrupted registers in RAM, where run_alike() compares them. */
#define HANDLERS "\nirq: inc $90\n jmp keep\nnmi: inc $91\nkeep: sta $93\n stx $94\n sty $95\n rti"

/* Pulses `pin` low, later by half a cycle each time, so that it meets every point of an iteration.
 */
static void pulse_at_every_phase(const twins *pair, const char *pin, crtmcu_time width)
{
    crtmcu_time time = crtmcu_now(pair->machines[QUICK]) + 30 * MS;
    int64_t skipped = counters(pair).skipped_cycles;
    run_alike(pair, time);
    assert_true(counters(pair).skipped_cycles > skipped);
    for (int phase = 0; phase < 80; phase++) {
        time = crtmcu_now(pair->machines[QUICK]) + 200 * US + phase * CYCLE / 2;
        give(pair, time, format_text("%s=0", pin));
        give(pair, time + width, format_text("%s=z", pin));
        run_alike(pair, time + width + (phase % 2 ? 100 * US : phase * CYCLE / 8));
    }
}

static void an_interrupt_finds_a_skipped_loop_where_it_would_be(void **state)
{
    (void)state;
    static const char *const loops[] = {
        "cli\n: jmp :-" HANDLERS,
        "sei\n: jmp :-" HANDLERS,
        "cli\n: lda $90\n cmp $90\n beq :-\n bne :-" HANDLERS,
        "cli\n: ldx #1\n lda $02FF,x\n clc\n bcc :-" HANDLERS,
        "cli\n: lda #1\n tax\n tay\n sec\n lda #$80\n tax\n tay\n clc\n bcc :-" HANDLERS,
        "cli\n: jsr nothing\n jmp :-\nnothing: rts" HANDLERS,
        ": cli\n nop\n sei\n jmp :-" HANDLERS,
        ": cli\n sei\n jmp :-" HANDLERS,
        "cli\n: php\n sei\n plp\n jmp :-" HANDLERS,
        "cli\n: inc $92\n dec $92\n bit $92\n jmp :-" HANDLERS,
    };
    for (size_t i = 0; i < COUNT_OF(loops); i++) {
        twins pair = boot_twins("6502", loops[i]);
        pulse_at_every_phase(&pair, "NMI", CYCLE / 2);
        assert_int_equal(crtmcu_peek(pair.machines[QUICK], 0x91), 80);
        pulse_at_every_phase(&pair, "IRQ", CYCLE);
        pulse_at_every_phase(&pair, "IRQ", 9 * CYCLE);
    }
}

static void a_reset_or_a_polled_pin_finds_a_skipped_loop_where_it_would_be(void **state)
{
    (void)state;
    static const char *const loops[] = {
        "inc $90\n: jmp :-",
        "inc $90\n: lda PT1\n and #1\n bne :-\n inc $91\n jmp :-",
        "inc $90\n: lda #1\n bit PT1\n bne :-\n inc $91\n jmp :-",
        "inc $90\n: lda #$55\n sta CLRWDT\n lda PT1\n lsr\n bcs :-\n inc $91\n jmp :-",
    };
    for (size_t i = 0; i < COUNT_OF(loops); i++) {
        twins pair = boot_twins("nt68f62", loops[i]);
        pulse_at_every_phase(&pair, "P10", 3 * CYCLE);
        pulse_at_every_phase(&pair, "RESET", 20 * US);
    }
}

static void an_idle_loop_ends_when_its_data_or_its_code_changes(void **state)
{
    (void)state;
    /* The byte at $F00A is the table, and the one at $F004 the operand of CMP. */
    static const char program[] = ": lda $F00A\n cmp #0\n beq :-\n jmp halt\n .byte 0";
    static const struct {
        const char *program;
        uint16_t address;
    } cases[] = {
        {program, 0xF00A}, {program, 0xF004}, {"lda #0\n sta $90\n: lda $90\n beq :-", 0x90}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        twins pair = boot_twins("nt68f62", cases[i].program);
        run_alike(&pair, 50 * MS);
        assert_true(counters(&pair).skipped_cycles > 0);
        poke(&pair, cases[i].address, 1);
        run_alike(&pair, 51 * MS);
        run_to(pair.machines[QUICK], "halt", 51 * MS + 10 * CYCLE);
    }
}

static void a_breakpoint_set_in_a_skipped_loop_stops_every_iteration(void **state)
{
    (void)state;
    for (unsigned address = PROGRAM_BASE; address < PROGRAM_BASE + 3; address++) {
        twins pair = boot_twins("nt68f62", ": nop\n nop\n jmp :-");
        run_alike(&pair, 50 * MS);
        assert_true(counters(&pair).skipped_cycles > 0);
        for (int i = 0; i < BOTH; i++)
            crtmcu_set_breakpoint(pair.machines[i], (uint16_t)address, true);
        for (int stops = 0; stops < 10; stops++)
            run_alike(&pair, 60 * MS);
        assert_in_range(crtmcu_now(pair.machines[QUICK]), 50 * MS, 50 * MS + 80 * CYCLE);
    }
}

/* ---- Loops that only count ---- */

static void the_usual_delays_and_timeouts_are_skipped(void **state)
{
    (void)state;
    static const char *const loops[] = {
        ": dex\n bne :-",
        ": sec\n sbc #1\n bne :-",
        ": inx\n cpx #200\n bcc :-\n ldx #0",
        ": dex\n bne :-\n dey\n bne :-",
        ": lda #$55\n sta CLRWDT\n dec $90\n bne :-",
        ": lda #$0F\n sta PT0\n sta DACH0\n inc $90\n lda PT1\n lsr\n bcs :-",
        ": inc $90\n bne :+\n inc $91\n: lda $92\n cmp #10\n bcc :--",
        ": lda $90\n sec\n sbc #1\n sta $90\n lda $91\n sbc #0\n sta $91\n ora $90\n bne :-",
        /* The port's other pins carry PWMs. */
        "lda #3\n sta ENDAC\n: iny\n lda PT0\n and #1\n bne :-",
        ": jsr count\n bne :-\n beq again\ncount: pha\n pla\n dey\n rts",
    };
    for (size_t i = 0; i < COUNT_OF(loops); i++) {
        twins pair = boot_twins("nt68f62", format_text("lda #0\n tax\n tay\n sta $90\n sta $91\n"
                                                       "sta $92\nagain:\n%s\n jmp again",
                                                       loops[i]));
        /* Native code runs some of these about as fast as they can be skipped. */
        quick_cpu(&pair)->engines.native.is_on = false;
        for (int ms = 20; ms <= 100; ms += 20)
            run_alike(&pair, ms * MS);
        if (counters(&pair).counted_cycles < crtmcu_cycles(pair.machines[QUICK]) / 2)
            fail_msg("too little is skipped of:\n%s", loops[i]);
    }
}

static void an_outer_loop_is_skipped_with_its_inner_loops(void **state)
{
    (void)state;
    twins pair = boot_twins("nt68f62", "lda #0\n sta $90\n: ldy #30\n: ldx #20\n: dex\n bne :-\n"
                                       "dey\n bne :--\n dec $90\n jmp :---");
    run_alike(&pair, 400 * MS);
    assert_true(counters(&pair).nested_skips > 0);
    assert_true(counters(&pair).fast_cycles < crtmcu_cycles(pair.machines[QUICK]) / 20);
}

static void an_interrupt_finds_a_counting_loop_where_it_would_be(void **state)
{
    (void)state;
    twins pair =
        boot_twins("6502", "cli\n: inc $92\n lda $92\n dex\n bne :-\n iny\n jmp :-" HANDLERS);
    for (int phase = 0; phase < 80; phase++) {
        crtmcu_time time = crtmcu_now(pair.machines[QUICK]) + 5 * MS + phase * CYCLE / 2;
        const char *pin = phase % 3 ? "IRQ" : "NMI";
        give(&pair, time, format_text("%s=0", pin));
        give(&pair, time + 9 * CYCLE, format_text("%s=z", pin));
        run_alike(&pair, time + 20 * US);
    }
    assert_true(counters(&pair).counted_cycles > crtmcu_cycles(pair.machines[QUICK]) / 2);
}

static void a_loop_that_counts_in_its_own_code_is_not_skipped(void **state)
{
    (void)state;
    twins pair = boot_twins("6502", ": inc step + 1\n txa\n clc\nstep: adc #0\n tax\n jmp :-");
    run_alike(&pair, 50 * MS);
    assert_int_equal(counters(&pair).counted_cycles, 0);
}

/* Counters and their tests are the likeliest, but any instruction that goes on can turn up. */
static unsigned put_loop_instruction(const twins *pair, unsigned address, uint64_t *random)
{
    static const uint8_t likely[] = {0xCA, 0xE8, 0x88, 0xC8, 0xE6, 0xC6, 0xA5, 0x85, 0x8A, 0x98,
                                     0x18, 0x38, 0x69, 0xE9, 0x65, 0xC9, 0xE0, 0xC5, 0x29, 0x05,
                                     0x24, 0xA9, 0xD0, 0xF0, 0x10, 0x30, 0x90, 0xB0, 0x50};
    static const uint8_t values[] = {0, 1, 1, 2, 0x0F, 0x40, 0x80, 0xFF};
    uint8_t opcode = (uint8_t)random_next(random);
    if (random_next(random) % 4 || opcode_table[opcode].flow != FLOW_NEXT)
        opcode = likely[random_next(random) % COUNT_OF(likely)];
    const opcode_info *op = &opcode_table[opcode];
    uint64_t operand = RAM + random_next(random) % 3;
    if (op->mode == IMMEDIATE)
        operand = values[random_next(random) % COUNT_OF(values)];
    /* A branch goes over an INC, which counts how often it was not taken. */
    const uint64_t bytes[] = {opcode, op->mode == RELATIVE ? 2 : operand,
                              op->mode == RELATIVE ? 0xE6 : 0, RAM + 8 + address % 8};
    unsigned size = op->mode == RELATIVE ? 4 : opcode_size(op);
    for (unsigned i = 0; i < size; i++)
        poke(pair, address + i, bytes[i]);
    return address + size;
}

/* Each is an outer loop around an inner one, and either may end at any time or never. */
static void random_loops_end_as_if_every_iteration_had_run(void **state)
{
    (void)state;
    enum { LOOPS = 3000, JMP = 0x4C };
    twins pair = boot_twins("6502", "");
    uint64_t random = with_findings;
    int skipped = 0;
    for (int loop = 0; loop < LOOPS; loop++) {
        unsigned end = PROGRAM_BASE;
        for (uint64_t count = random_next(&random) % 3; count > 0; count--)
            end = put_loop_instruction(&pair, end, &random);
        unsigned top = end;
        for (uint64_t count = 1 + random_next(&random) % 5; count > 0; count--)
            end = put_loop_instruction(&pair, end, &random);
        poke(&pair, end, 0x10 + 0x20 * (random_next(&random) % 8));
        poke(&pair, end + 1, top - end - 2);
        end = put_loop_instruction(&pair, end + 2, &random);
        const uint64_t again[] = {JMP, PROGRAM_BASE & 0xFF, PROGRAM_BASE >> 8};
        for (unsigned i = 0; i < COUNT_OF(again); i++)
            poke(&pair, end + i, again[i]);
        scramble(&pair, &random);
        int64_t before = counters(&pair).counted_cycles;
        for (int run = 0; run < 3; run++) {
            quick_cpu(&pair)->engines.counting.next_attempt = 0;
            crtmcu_time duration = (crtmcu_time)(random_next(&random) % 3000) * CYCLE;
            run_alike(&pair, crtmcu_now(pair.machines[QUICK]) + duration);
        }
        skipped += counters(&pair).counted_cycles > before;
    }
    assert_true(skipped > LOOPS / 5);
}

/* ---- Registers ---- */

static void each_wrong_write_to_the_watchdog_is_counted_in_a_skipped_loop(void **state)
{
    (void)state;
    static const char *const loops[] = {": lda #$FF\n sta CLRWDT\n jmp :-",
                                        ": lda #$FF\n sta CLRWDT\n inx\n jmp :-"};
    for (size_t i = 0; i < COUNT_OF(loops); i++) {
        twins pair = boot_twins("nt68p61a", loops[i]);
        run_alike(&pair, 50 * MS);
    }
}

/* The shifts keep the loop from being skipped. It ends after about 0.35 s. */
static void the_watchdog_runs_from_the_last_of_many_deferred_clears(void **state)
{
    (void)state;
    twins pair = boot_twins("nt68f62", "ldx #0\n ldy #0\n: lda #$55\n sta CLRWDT\n txa\n lsr\n"
                                       "bcc :+\n nop\n: lda PT1\n dex\n bne :--\n dey\n bne :--");
    run_alike(&pair, CRTMCU_SECOND);
    assert_true(counters(&pair).deferred_writes > 0 && counters(&pair).steady_reads > 0);
    assert_in_range(counters(&pair).direct_accesses, 1, 2000);
    const crtmcu_reset *wanted = crtmcu_reset_at(pair.machines[THOROUGH], 0);
    assert_non_null(wanted);
    assert_int_equal(crtmcu_reset_at(pair.machines[QUICK], 0)->time, wanted->time);
}

static cpu_bus chips_bus;
static int accesses;

static void count_access(void *owner, cpu_access *access)
{
    accesses++;
    chips_bus.access(owner, access);
}

static void polling_a_steady_register_hardly_reaches_the_chip(void **state)
{
    (void)state;
    twins pair = boot_twins("nt68f62", ": lda #$55\n sta CLRWDT\n lda PT1\n and #1\n bne :-");
    chips_bus = quick_cpu(&pair)->bus;
    quick_cpu(&pair)->bus.access = count_access;
    run_alike(&pair, CRTMCU_SECOND);
    /* Without skipping there would be 615,000. */
    assert_in_range(accesses, 1, 6000);
}

static int turn_findings_on(void **state)
{
    (void)state;
    with_findings = true;
    return 0;
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_fused_pair_does_what_its_two_instructions_do),
        cmocka_unit_test(every_direct_access_does_what_the_exact_one_does),
        cmocka_unit_test(an_interrupt_finds_a_skipped_loop_where_it_would_be),
        cmocka_unit_test(a_reset_or_a_polled_pin_finds_a_skipped_loop_where_it_would_be),
        cmocka_unit_test(an_idle_loop_ends_when_its_data_or_its_code_changes),
        cmocka_unit_test(a_breakpoint_set_in_a_skipped_loop_stops_every_iteration),
        cmocka_unit_test(the_usual_delays_and_timeouts_are_skipped),
        cmocka_unit_test(an_outer_loop_is_skipped_with_its_inner_loops),
        cmocka_unit_test(an_interrupt_finds_a_counting_loop_where_it_would_be),
        cmocka_unit_test(a_loop_that_counts_in_its_own_code_is_not_skipped),
        cmocka_unit_test(random_loops_end_as_if_every_iteration_had_run),
        cmocka_unit_test(each_wrong_write_to_the_watchdog_is_counted_in_a_skipped_loop),
        cmocka_unit_test(the_watchdog_runs_from_the_last_of_many_deferred_clears),
        cmocka_unit_test(polling_a_steady_register_hardly_reaches_the_chip),
    };
    int failed = cmocka_run_group_tests_name("without findings", tests, NULL, NULL);
    return failed + cmocka_run_group_tests_name("with findings", tests, turn_findings_on, NULL);
}
