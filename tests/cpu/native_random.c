/* Random programs of every opcode, with branches, calls and jumps to anywhere, under each engine.
 */
#include "cpu/native/backend.h"
#include "sim/random.h"
#include "support/triplets.h"

enum { RAM_END = 0x280, JSR = 0x20, JMP = 0x4C, RTS = 0x60, BCC = 0x90, BCS = 0xB0, NOP = 0xEA };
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
            poke_all(group, starts[i] + byte, (operand << 8 | opcodes[i]) >> 8 * byte);
    }
    for (unsigned vector = CPU_VECTORS; vector < CPU_ADDRESSES; vector += 2) {
        unsigned target = starts[below(group, INSTRUCTIONS)];
        poke_all(group, vector, target);
        poke_all(group, vector + 1, target >> 8);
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
        else if (choice < 12 && !machine->chip.variant->family->register_count)
            at(machine, crtmcu_now(machine) + delay, "%s=%d", choice < 7 ? "NMI" : "IRQ", set);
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
        poke_all(&group, address, below(&group, address % 2 ? 2 : 256));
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
        poke_all(group, address++, head[i]);
    for (size_t i = 0; i < COUNT_OF(body) && i < opcode_size(op); i++)
        poke_all(group, address++, body[i]);
    /* PHP, PLA and ADC $91 fold the flags into the next bits. */
    const unsigned tail[] = {
        0x85, 0x92, 0x08, 0x68, 0x65, 0x91, 0x85, 0x91, 0xA5, 0x92, JMP, 0, PROGRAM_BASE >> 8};
    for (size_t i = 0; i < COUNT_OF(tail); i++)
        poke_all(group, address++, tail[i]);
    poke_all(group, 0x91, below(group, 256));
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

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_programs_run_alike_under_breakpoints_watchpoints_and_patches),
        cmocka_unit_test(a_branch_on_a_shifted_bit_skips_each_kind_of_instruction_exactly),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
