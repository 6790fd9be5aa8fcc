/* Translated code really runs, and leaves what the interpreters leave, whatever befalls it. */
#include "cpu/native/backend.h"
#include "machine/machine.h"
#include "sim/random.h"
#include "support/rig.h"

#include <crtmcu/debug.h>
#include <stdio.h>
#include <sys/mman.h>

enum { NATIVE, INTERPRETED, EXACT, ENGINES };
enum { RAM_END = 0x280, JSR = 0x20, JMP = 0x4C, RTS = 0x60, BCC = 0x90, BCS = 0xB0, NOP = 0xEA };

typedef struct triplets {
    crtmcu *machines[ENGINES];
    uint64_t random;
    const char *context; /* for a failure's message */
} triplets;

#define foreach(machine, group)                                                                    \
    for (crtmcu *const *each_ = (group)->machines, *(machine);                                     \
         each_ < (group)->machines + ENGINES && ((machine) = *each_); each_++)

static cpu *native_cpu(const triplets *group)
{
    return &group->machines[NATIVE]->chip.cpu;
}

static int64_t native_cycles(const crtmcu *machine)
{
    return machine->chip.cpu.engines.counters.native_cycles;
}

static void skip_without_backend(void)
{
    if (!NATIVE_HAS_BACKEND)
        skip();
}

/* With a NULL program, the machines are the caller's to free. */
static triplets make_triplets(crtmcu_options options, const char *program)
{
    skip_without_backend();
    triplets made = {.random = options.seed, .context = options.chip};
    options.size = sizeof options;
    for (int i = 0; i < ENGINES; i++) {
        options.no_native = i == INTERPRETED;
        options.no_shortcuts = i == EXACT;
        made.machines[i] = program ? boot_with(options, program) : crtmcu_new(&options, NULL);
    }
    return made;
}

static void assert_alike(const triplets *group, crtmcu *one, crtmcu *other)
{
    bool differ = crtmcu_cycles(one) != crtmcu_cycles(other) ||
                  memcmp(one->chip.cpu.bytes, other->chip.cpu.bytes, RAM_END) != 0;
    for (int which = CRTMCU_PC; which <= CRTMCU_P; which++)
        differ |=
            crtmcu_get(one, (crtmcu_register)which) != crtmcu_get(other, (crtmcu_register)which);
    if (differ)
        fail_msg("%s: the %s run ends at $%04X in cycle %lld, and differs from the exact one at "
                 "$%04X in cycle %lld",
                 group->context, one == group->machines[NATIVE] ? "native" : "interpreted",
                 one->chip.cpu.pc, (long long)crtmcu_cycles(one), other->chip.cpu.pc,
                 (long long)crtmcu_cycles(other));
}

static crtmcu_stop run_alike(const triplets *group, crtmcu_time duration)
{
    crtmcu *exact = group->machines[EXACT];
    crtmcu_time until = crtmcu_now(exact) + duration;
    crtmcu_stop stop = crtmcu_run(exact, until);
    for (int i = NATIVE; i < EXACT; i++) {
        crtmcu_stop its_stop = crtmcu_run(group->machines[i], until);
        assert_alike(group, group->machines[i], exact);
        assert_int_equal(its_stop, stop);
    }
    return stop;
}

/* A snapshot also holds the findings and the chip's state. */
static void assert_snapshots_alike(const triplets *group)
{
    snapshot wanted = save_snapshot(group->machines[EXACT]);
    for (int i = NATIVE; i < EXACT; i++) {
        snapshot found = save_snapshot(group->machines[i]);
        if (found.size != wanted.size || memcmp(found.bytes, wanted.bytes, found.size) != 0)
            fail_msg("%s: the snapshots differ", group->context);
        free(found.bytes);
    }
    free(wanted.bytes);
}

static void poke(const triplets *group, unsigned address, unsigned value)
{
    foreach (machine, group)
        crtmcu_poke(machine, (uint16_t)address, (uint8_t)value);
}

/* ---- Random programs of every opcode, with branches, calls and jumps to anywhere in them ---- */

enum { INSTRUCTIONS = 120, ROUNDS = 60, SEEDS = 40 };

static unsigned below(triplets *group, unsigned limit)
{
    return (unsigned)(random_next(&group->random) % limit);
}

/* Those that spoil the stack or stop translation come seldom, so that loops last. */
static uint8_t any_opcode(triplets *group)
{
    for (;;) {
        uint8_t opcode = (uint8_t)below(group, 256);
        const opcode_info *op = &opcode_table[opcode];
        bool is_disruptive = op->mnemonic == MNEMONIC_sed || op->mnemonic == MNEMONIC_txs ||
                             op->flow >= FLOW_BREAK || op->mode == INDIRECT;
        if (op->flow != FLOW_STOP && (!is_disruptive || below(group, 4) == 0))
            return below(group, 24) ? opcode : below(group, 2) ? JSR : RTS;
    }
}

/* Mostly RAM, often near the end of a page, and at times a register, ROM or the end of memory. */
static unsigned any_address(triplets *group)
{
    static const uint16_t bases[] = {0x80, 0x80, 0x90, 0xA0,  0xE0,  0xF0,   0xF0,
                                     0x00, 0x10, 0x20, 0x130, 0x1F0, 0xF0F0, 0xFFF0};
    return bases[below(group, COUNT_OF(bases))] + below(group, 16);
}

/* A shift is often followed by a branch on its carry, which the translator does without. */
static uint8_t opcode_after(triplets *group, uint8_t last)
{
    if (opcode_table[last].kind == OPCODE_SHIFT && below(group, 2))
        return below(group, 2) ? BCC : BCS;
    return any_opcode(group);
}

static void write_program(triplets *group, unsigned starts[INSTRUCTIONS])
{
    uint8_t opcodes[INSTRUCTIONS];
    /* The program lies across a page boundary, for the branches' sake. */
    unsigned address = PROGRAM_BASE + 0x80;
    for (int i = 0; i < INSTRUCTIONS; i++) {
        opcodes[i] = i + 1 < INSTRUCTIONS ? opcode_after(group, i ? opcodes[i - 1] : NOP) : JMP;
        starts[i] = address;
        address += opcode_size(&opcode_table[opcodes[i]]);
    }
    for (unsigned i = 0; i < INSTRUCTIONS; i++) {
        const opcode_info *op = &opcode_table[opcodes[i]];
        unsigned operand = op->mode == IMMEDIATE ? below(group, 256) : any_address(group);
        unsigned near = below(group, 2) ? i + 2 + below(group, 3) : i + below(group, 16) - 4;
        if (op->mode == RELATIVE)
            operand = starts[near < INSTRUCTIONS ? near : i + 1] - starts[i + 1];
        else if (opcode_names_its_target(op))
            operand = starts[below(group, INSTRUCTIONS)];
        for (unsigned byte = 0; byte < opcode_size(op); byte++)
            poke(group, starts[i] + byte, (operand << 8 | opcodes[i]) >> 8 * byte);
    }
    for (unsigned vector = CPU_VECTORS; vector < CPU_ADDRESSES; vector += 2) {
        unsigned target = starts[below(group, INSTRUCTIONS)];
        poke(group, vector, target);
        poke(group, vector + 1, target >> 8);
    }
}

static void start_anywhere(triplets *group, const unsigned starts[INSTRUCTIONS])
{
    for (int which = CRTMCU_PC; which <= CRTMCU_P; which++) {
        unsigned value = which == CRTMCU_PC  ? starts[below(group, INSTRUCTIONS)]
                         : which == CRTMCU_P ? below(group, 256) & ~(unsigned)FLAG_D
                                             : below(group, 256);
        foreach (machine, group)
            crtmcu_set(machine, (crtmcu_register)which, value);
    }
}

/* The observer's digest of every step that hits a watchpoint, with the state before it. */
static void digest_step(void *owner, const cpu_step *step)
{
    uint64_t *digest = owner;
    if (step->traps & TRAP_WATCH)
        *digest = (*digest * 31 + (uint64_t)step->cycle) * 31 + step->pc + step->p + step->a;
}

static void meddle(triplets *group, const unsigned starts[INSTRUCTIONS])
{
    unsigned choice = below(group, 16);
    uint16_t code = (uint16_t)starts[below(group, INSTRUCTIONS - 1)];
    uint16_t data = (uint16_t)any_address(group);
    bool set = below(group, 2);
    crtmcu_time delay = below(group, 400) * 125 * NS;
    foreach (machine, group) {
        if (choice == 0)
            crtmcu_set_breakpoint(machine, code, set);
        else if (choice == 1)
            cpu_set_trap(&machine->chip.cpu, data, TRAP_WATCH, set);
        else if (choice == 2 && !opcode_table[crtmcu_peek(machine, code)].operand_size)
            crtmcu_poke(machine, code, NOP);
        else if (choice < 6 && !machine->chip.variant->family->register_count)
            at(machine, crtmcu_now(machine) + delay, "%s=%d", choice == 5 ? "NMI" : "IRQ", set);
    }
}

/* Gives how many cycles were native. */
static int64_t run_random_program(const char *name, uint64_t seed)
{
    triplets group =
        make_triplets((crtmcu_options){.chip = name, .seed = seed, .no_findings = seed % 2}, NULL);
    group.context = format_text("%s, seed %llu", name, (unsigned long long)seed);
    native_cpu(&group)->engines.native.is_eager = true;
    uint64_t digests[ENGINES] = {0};
    cpu_observer observers[ENGINES];
    for (int i = 0; i < ENGINES; i++) {
        cpu *core = &group.machines[i]->chip.cpu;
        observers[i] = (cpu_observer){.stepped = digest_step, .owner = &digests[i]};
        cpu_add_observer(core, &observers[i]);
        cpu_map(core, PROGRAM_BASE, PROGRAM_SIZE, CELL_ROM);
    }
    unsigned starts[INSTRUCTIONS];
    write_program(&group, starts);
    for (unsigned address = 0x80; address < RAM_END - 16; address++)
        poke(&group, address, below(&group, address % 2 ? 2 : 256));
    run_alike(&group, MS);
    for (int round = 0; round < ROUNDS; round++) {
        start_anywhere(&group, starts);
        for (int run = 0; run < 3; run++)
            run_alike(&group, (1 + below(&group, 200)) * 250 * NS);
        meddle(&group, starts);
    }
    assert_snapshots_alike(&group);
    assert_int_equal(digests[NATIVE], digests[EXACT]);
    assert_int_equal(native_cycles(group.machines[INTERPRETED]), 0);
    assert_int_equal(native_cycles(group.machines[EXACT]), 0);
    int64_t cycles = native_cycles(group.machines[NATIVE]);
    foreach (machine, &group)
        crtmcu_free(machine);
    return cycles;
}

static void random_programs_run_alike_under_breakpoints_watchpoints_and_patches(void **state)
{
    (void)state;
    static const char *const names[] = {"6502", "nt68f62", "nt68p61a", "wt6016"};
    const char *wanted = getenv("CRTMCU_SEEDS");
    uint64_t seeds = wanted ? strtoull(wanted, NULL, 10) : SEEDS;
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        int64_t cycles = 0;
        for (uint64_t seed = 0; seed < seeds; seed++)
            cycles += run_random_program(names[i], seed);
        assert_true(cycles > (int64_t)seeds * ROUNDS * 10);
    }
}

/* Runs a loop with a shift, and a branch on its carry over `opcode`. */
static void try_skipping(triplets *group, unsigned opcode, unsigned branch)
{
    const opcode_info *op = &opcode_table[opcode];
    const unsigned cell = 0x90 + below(group, 2) * 0xA0;
    const unsigned body[] = {opcode, op->mode == IMMEDIATE ? below(group, 256) : cell, cell >> 8};
    unsigned address = PROGRAM_BASE;
    const unsigned head[] = {0x66, 0x91, branch, opcode_size(op)}; /* ROR $91 */
    for (size_t i = 0; i < COUNT_OF(head); i++)
        poke(group, address++, head[i]);
    for (size_t i = 0; i < COUNT_OF(body) && i < opcode_size(op); i++)
        poke(group, address++, body[i]);
    /* PHP, PLA and ADC $91 fold the flags into the next bits. */
    const unsigned tail[] = {
        0x85, 0x92, 0x08, 0x68, 0x65, 0x91, 0x85, 0x91, 0xA5, 0x92, JMP, 0, PROGRAM_BASE >> 8};
    for (size_t i = 0; i < COUNT_OF(tail); i++)
        poke(group, address++, tail[i]);
    poke(group, 0x91, below(group, 256));
    foreach (machine, group)
        crtmcu_set(machine, CRTMCU_PC, PROGRAM_BASE);
    for (int run = 0; run < 8; run++)
        run_alike(group, (100 + below(group, 100)) * 250 * NS);
}

static void a_branch_on_a_shifted_bit_skips_each_kind_of_instruction_exactly(void **state)
{
    (void)state;
    triplets group = make_triplets((crtmcu_options){.chip = "6502", .no_findings = true}, "");
    native_cpu(&group)->engines.native.is_eager = true;
    foreach (machine, &group)
        cpu_map(&machine->chip.cpu, PROGRAM_BASE, PROGRAM_SIZE, CELL_ROM);
    run_alike(&group, 10 * US);
    int predicated = 0;
    for (unsigned opcode = 0; opcode < COUNT_OF(opcode_table); opcode++) {
        const opcode_info *op = &opcode_table[opcode];
        if (op->flow != FLOW_NEXT || op->flags_written & FLAG_D)
            continue;
        for (int trial = 0; trial < 4; trial++)
            try_skipping(&group, opcode, trial % 2 ? BCC : BCS);
        const region *last = &native_cpu(&group)->engines.native.cache->region;
        for (int i = 0; i < last->count; i++)
            predicated += last->nodes[i].is_predicated;
    }
    assert_in_range(predicated, 40, 151);
}

/* ---- Code that grows hot by itself ---- */

/* It sums a table by way of a call and a pointer, and clears the watchdog. */
static const char busy_program[] = "ldx #$7F\n txs\n lda #0\n sta $90\n sta $91\n sta $92\n"
                                   "lda #$F0\n sta $93\n"
                                   "again: ldy #40\n: jsr add\n dey\n bne :-\n"
                                   "lda #$55\n sta CLRWDT\n jmp again\n"
                                   "add: lda ($92),y\n"
                                   "patched: eor #0\n adc $90\n sta $90\n rol $91\n rts";

static uint16_t address_of(crtmcu *machine, const char *label)
{
    run_to(machine, label, crtmcu_now(machine) + MS);
    return (uint16_t)crtmcu_get(machine, CRTMCU_PC);
}

static triplets make_hot_triplets(void)
{
    triplets group = make_triplets((crtmcu_options){.chip = "nt68f62"}, busy_program);
    run_alike(&group, 200 * MS);
    return group;
}

static void assert_runs_natively(const triplets *group)
{
    run_alike(group, 20 * MS);
    int64_t before = native_cycles(group->machines[NATIVE]);
    run_alike(group, 10 * MS);
    assert_in_range(native_cycles(group->machines[NATIVE]) - before, 38000, 40000);
}

static void a_short_run_translates_nothing_and_a_long_one_nearly_everything(void **state)
{
    (void)state;
    triplets group = make_triplets((crtmcu_options){.chip = "nt68f62"}, busy_program);
    run_alike(&group, 50 * MS);
    assert_null(native_cpu(&group)->engines.native.cache);
    run_alike(&group, 100 * MS);
    assert_runs_natively(&group);
    assert_null(group.machines[INTERPRETED]->chip.cpu.engines.native.cache);
    assert_snapshots_alike(&group);
}

static void a_patch_and_a_breakpoint_take_effect_in_translated_code(void **state)
{
    (void)state;
    triplets group = make_hot_triplets();
    uint16_t patched = 0;
    foreach (machine, &group)
        patched = address_of(machine, "patched");
    assert_runs_natively(&group);
    poke(&group, patched + 1U, 0x5A);
    assert_runs_natively(&group);
    foreach (machine, &group)
        crtmcu_set_breakpoint(machine, patched, true);
    for (int i = 0; i < 50; i++)
        assert_int_equal(run_alike(&group, MS), CRTMCU_STOP_BREAKPOINT);
}

static void a_watchpoint_and_stepping_back_work_in_translated_code(void **state)
{
    (void)state;
    triplets group = make_hot_triplets();
    foreach (machine, &group) {
        crtmcu_debugger *debugger = crtmcu_debugger_new(machine, NULL);
        crtmcu_debugger_move(debugger, CRTMCU_MOVE_CONTINUE, false, 20 * MS);
        for (int i = 0; i < 3; i++)
            crtmcu_debugger_move(debugger, CRTMCU_MOVE_STEP, true, 0);
        assert_true(crtmcu_debugger_stop_on(debugger, CRTMCU_ON_WRITE, "$91", NULL, NULL) > 0);
        crtmcu_time before = crtmcu_now(machine);
        crtmcu_debugger_move(debugger, CRTMCU_MOVE_CONTINUE, false, 20 * MS);
        assert_in_range(crtmcu_now(machine), before, before + 20 * US);
        crtmcu_debugger_free(debugger);
    }
    assert_alike(&group, group.machines[NATIVE], group.machines[EXACT]);
    assert_runs_natively(&group);
}

static void an_idle_loop_is_still_skipped_after_it_has_been_translated(void **state)
{
    (void)state;
    triplets group = make_triplets((crtmcu_options){.chip = "nt68f62"},
                                   ": lda #$55\n sta CLRWDT\n lda PT1\n lsr\n bcc :-\n"
                                   "inc $90\n lda $90\n eor $91\n sta $91\n jmp :-");
    poke(&group, 0x90, 0);
    poke(&group, 0x91, 0);
    run_alike(&group, 200 * MS);
    assert_true(native_cycles(group.machines[NATIVE]) > 0);
    int64_t before = native_cpu(&group)->engines.counters.skipped_cycles;
    foreach (machine, &group)
        at(machine, 0, "P10=0");
    run_alike(&group, 500 * MS);
    assert_true(native_cpu(&group)->engines.counters.skipped_cycles - before > 1000000);
}

static void no_memory_is_both_writable_and_executable(void **state)
{
    (void)state;
    triplets group = make_hot_triplets();
    FILE *maps = fopen("/proc/self/maps", "r");
    assert_non_null(maps);
    char start[32];
    snprintf(start, sizeof start, "%lx-",
             (unsigned long)(uintptr_t)native_cpu(&group)->engines.native.cache->code);
    bool has_code = false;
    for (char line[1024]; fgets(line, sizeof line, maps);) {
        assert_null(strstr(line, " rwx"));
        has_code |= strncmp(line, start, strlen(start)) == 0 && strstr(line, " r-x");
    }
    fclose(maps);
    assert_true(has_code);
}

/* ---- A system that refuses ---- */

/* The linker sends the library's calls here. The call after so many fails. */
static int calls_until_refusal = -1;

static bool refuses(void)
{
    return calls_until_refusal >= 0 && calls_until_refusal-- == 0;
}

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names */
void *__real_mmap(void *base, size_t size, int rights, int flags, int file, off_t offset);
void *__wrap_mmap(void *base, size_t size, int rights, int flags, int file, off_t offset);
int __real_mprotect(void *base, size_t size, int rights);
int __wrap_mprotect(void *base, size_t size, int rights);

void *__wrap_mmap(void *base, size_t size, int rights, int flags, int file, off_t offset)
{
    assert_false(rights & PROT_EXEC);
    return refuses() ? MAP_FAILED : __real_mmap(base, size, rights, flags, file, offset);
}

int __wrap_mprotect(void *base, size_t size, int rights)
{
    assert_false(rights & PROT_EXEC && rights & PROT_WRITE);
    return refuses() ? -1 : __real_mprotect(base, size, rights);
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

/* The calls are one mmap(), and then two of mprotect() for each translation. */
static void the_interpreter_takes_over_whenever_the_system_refuses(void **state)
{
    (void)state;
    for (int allowed = 0; allowed < 5; allowed++) {
        triplets group = make_triplets((crtmcu_options){.chip = "nt68f62"}, busy_program);
        native_state *native = &native_cpu(&group)->engines.native;
        native->is_eager = true;
        calls_until_refusal = allowed;
        run_alike(&group, 40 * MS);
        assert_int_equal(calls_until_refusal, -1);
        assert_false(native->is_on);
        assert_null(native->cache);
        assert_snapshots_alike(&group);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_programs_run_alike_under_breakpoints_watchpoints_and_patches),
        cmocka_unit_test(a_branch_on_a_shifted_bit_skips_each_kind_of_instruction_exactly),
        cmocka_unit_test(a_short_run_translates_nothing_and_a_long_one_nearly_everything),
        cmocka_unit_test(a_patch_and_a_breakpoint_take_effect_in_translated_code),
        cmocka_unit_test(a_watchpoint_and_stepping_back_work_in_translated_code),
        cmocka_unit_test(an_idle_loop_is_still_skipped_after_it_has_been_translated),
        cmocka_unit_test(no_memory_is_both_writable_and_executable),
        cmocka_unit_test(the_interpreter_takes_over_whenever_the_system_refuses),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
