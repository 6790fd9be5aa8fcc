/* Thomas Harte's SingleStepTests: the state before and after one instruction, and its bus cycles.
 */
#include "cpu/engines.h"
#include "cpu/isa/disassembler.h"
#include "cpu/native/backend.h"
#include "cpu/native/native.h"
#include "machine/machine.h"
#include "support/rig.h"

#include <glob.h>
#include <jansson.h>

enum { OPCODES = 151, CASES = 15100 };

static const struct {
    const char *key;
    crtmcu_register which;
} registers[] = {{"PC", CRTMCU_PC}, {"S", CRTMCU_SP}, {"A", CRTMCU_A},
                 {"X", CRTMCU_X},   {"Y", CRTMCU_Y},  {"P", CRTMCU_P}};

static unsigned element(const json_t *array, size_t index)
{
    return (unsigned)json_integer_value(json_array_get(array, index));
}

static unsigned register_in(const json_t *state, size_t index)
{
    unsigned value = (unsigned)json_integer_value(json_object_get(state, registers[index].key));
    /* Bits 4 and 5 of P exist only on the stack. */
    return registers[index].which == CRTMCU_P ? (value | 0x20) & ~0x10U : value;
}

static void set_state(crtmcu *machine, const json_t *state)
{
    for (size_t i = 0; i < COUNT_OF(registers); i++)
        crtmcu_set(machine, registers[i].which, register_in(state, i));
    const json_t *ram = json_object_get(state, "RAM");
    for (size_t i = 0; i < json_array_size(ram); i++)
        crtmcu_poke(machine, (uint16_t)element(json_array_get(ram, i), 0),
                    (uint8_t)element(json_array_get(ram, i), 1));
}

static void check_state(crtmcu *machine, const json_t *state, const char *name)
{
    for (size_t i = 0; i < COUNT_OF(registers); i++)
        if (crtmcu_get(machine, registers[i].which) != register_in(state, i))
            fail_msg("%s: %s is %X, expected %X", name, registers[i].key,
                     crtmcu_get(machine, registers[i].which), register_in(state, i));
    const json_t *ram = json_object_get(state, "RAM");
    for (size_t i = 0; i < json_array_size(ram); i++) {
        const json_t *cell = json_array_get(ram, i);
        if (crtmcu_peek(machine, (uint16_t)element(cell, 0)) != element(cell, 1))
            fail_msg("%s: $%04X is wrong", name, element(cell, 0));
    }
}

typedef struct expectation {
    const json_t *cycles;
    size_t next;
    bool differs;
} expectation;

static void check_cycle(void *user, int64_t cycle, bool write, uint16_t address, uint8_t value)
{
    (void)cycle;
    expectation *expected = user;
    const json_t *wanted = json_array_get(expected->cycles, expected->next++);
    expected->differs |= !wanted || element(wanted, 0) != address || element(wanted, 1) != value ||
                         write != (json_string_value(json_array_get(wanted, 2))[0] == 'w');
}

/* False if the engine leaves this case to the other. */
typedef bool engine(crtmcu *machine, const json_t *cycles, const char *name);

static bool step_exactly(crtmcu *machine, const json_t *cycles, const char *name)
{
    expectation expected = {.cycles = cycles};
    crtmcu_watch_bus(machine, check_cycle, &expected);
    run_until(machine, crtmcu_now(machine) + 1);
    crtmcu_watch_bus(machine, NULL, NULL);
    if (expected.differs)
        fail_msg("%s: the bus cycles differ", name);
    return true;
}

static bool step_fast(crtmcu *machine, const json_t *cycles, const char *name)
{
    (void)name;
    int64_t before = crtmcu_cycles(machine);
    cpu_find_next_event(&machine->chip.cpu);
    fast_run(&machine->chip.cpu, before + (int64_t)json_array_size(cycles));
    return crtmcu_cycles(machine) != before;
}

/* Only ROM is translated, so the instruction's own bytes are ROM meanwhile. */
static bool step_natively(crtmcu *machine, const json_t *cycles, const char *name)
{
    (void)cycles;
    (void)name;
    cpu *core = &machine->chip.cpu;
    uint16_t pc = core->pc;
    unsigned size = opcode_size(&opcode_table[core->bytes[pc]]);
    if (pc + size > CPU_ADDRESSES)
        return false;
    int64_t before = core->cycle;
    cpu_map(core, pc, size, CELL_ROM);
    cpu_find_next_event(core);
    if (native_translate(core, 1))
        native_run(core, before + opcode_table[core->bytes[pc]].max_cycles);
    cpu_map(core, pc, size, CELL_RAM);
    native_free(core);
    return core->cycle != before;
}

static glob_t find_files(void)
{
    const char *folder = test_data_path("cpu/single-step");
    glob_t files;
    assert_int_equal(glob(format_text("%s/*.json", folder), 0, NULL, &files), 0);
    assert_int_equal(files.gl_pathc, OPCODES);
    return files;
}

static size_t run_all_cases(engine *step)
{
    glob_t files = find_files();
    crtmcu *machine = new_machine((crtmcu_options){.chip = "6502"});
    size_t passed = 0;
    for (size_t file = 0; file < files.gl_pathc; file++) {
        json_t *cases = json_load_file(files.gl_pathv[file], 0, NULL);
        for (size_t i = 0; i < json_array_size(cases); i++) {
            const json_t *each = json_array_get(cases, i);
            const char *name = json_string_value(json_object_get(each, "Name"));
            const json_t *cycles = json_object_get(each, "Cycles");
            set_state(machine, json_object_get(each, "Initial"));
            int64_t before = crtmcu_cycles(machine);
            if (!step(machine, cycles, name))
                continue;
            assert_int_equal(crtmcu_cycles(machine) - before, json_array_size(cycles));
            check_state(machine, json_object_get(each, "Final"), name);
            passed++;
        }
        json_decref(cases);
    }
    globfree(&files);
    return passed;
}

static void exact_engine_passes_all_15100_cases_in_every_bus_cycle(void **state)
{
    (void)state;
    assert_int_equal(run_all_cases(step_exactly), CASES);
}

/* It declines only code in the stack's page: one case in 256. */
static void fast_engine_passes_every_case_that_it_takes(void **state)
{
    (void)state;
    assert_true(run_all_cases(step_fast) > CASES * 99 / 100);
}

/*
 * Decimal mode is the interpreter's, and half of the cases have D set. Where D cannot matter, the
 * instruction runs with D clear. That leaves out BRK, SED, and half of ADC, SBC, PHP, PLP and RTI.
 */
static bool step_natively_despite_d(crtmcu *machine, const json_t *cycles, const char *name)
{
    cpu *core = &machine->chip.cpu;
    const opcode_info *op = &opcode_table[core->bytes[core->pc]];
    uint8_t decimal = op->flags_read & FLAG_D ? 0 : core->p & FLAG_D;
    core->p ^= decimal;
    bool ran = step_natively(machine, cycles, name);
    core->p |= op->flags_written & FLAG_D ? 0 : decimal;
    return ran;
}

static void native_engine_passes_every_case_that_it_takes(void **state)
{
    (void)state;
    if (!NATIVE_HAS_BACKEND)
        skip();
    assert_in_range(run_all_cases(step_natively_despite_d), CASES * 91 / 100, CASES);
}

/* ---- The table of opcodes ---- */

/* The USES_ bits, and above them the flags. */
#define FLAGS(bits) ((unsigned)(bits) << 8)

enum { REAL_FLAGS = 0xFF & ~(FLAG_B | FLAG_ONE) };

/* For each row of `registers`. */
static const unsigned uses_bits[] = {0, USES_S, USES_A, USES_X, USES_Y, 0};

enum { ROW_PC = 0, ROW_S = 1, ROW_P = 5 };

/* What the cases of one opcode show. */
typedef struct evidence {
    unsigned changed; /* in some case */
    unsigned mattered;
    size_t memory_mattered; /* in so many cases */
    size_t min_cycles;
    size_t max_cycles;
} evidence;

static unsigned pulled_word(const uint8_t *memory, unsigned s)
{
    return memory[0x100 + (uint8_t)(s - 1)] | (unsigned)memory[0x100 + (uint8_t)s] << 8;
}

static unsigned next_pc_by_table(const uint8_t *memory, const instruction *at, const json_t *before)
{
    unsigned s = register_in(before, ROW_S) + (unsigned)at->op.stack_change;
    if (at->op.mode == INDIRECT)
        return memory[at->operand] |
               (unsigned)memory[(at->operand & 0xFF00) | (uint8_t)(at->operand + 1)] << 8;
    if (at->op.flow == FLOW_JUMP || at->op.flow == FLOW_CALL ||
        opcode_branches(&at->op, (uint8_t)register_in(before, ROW_P)))
        return at->operand;
    if (at->op.flow == FLOW_RETURN || at->op.flow == FLOW_RESUME)
        return (uint16_t)(pulled_word(memory, s) + (at->op.flow == FLOW_RETURN));
    if (at->op.flow == FLOW_BREAK)
        return memory[0xFFFE] | (unsigned)memory[0xFFFF] << 8;
    return (uint16_t)(at->address + at->size);
}

/* This much comes from the data alone, with no engine. */
static void gather_effects(const uint8_t *memory, const json_t *each, evidence *found)
{
    const json_t *before = json_object_get(each, "Initial");
    const json_t *after = json_object_get(each, "Final");
    const json_t *cycles = json_object_get(each, "Cycles");
    instruction at = instruction_in(memory, (uint16_t)register_in(before, ROW_PC));
    assert_int_equal(register_in(after, ROW_PC), next_pc_by_table(memory, &at, before));
    if (at.op.mnemonic != MNEMONIC_txs)
        assert_int_equal((int8_t)(register_in(after, ROW_S) - register_in(before, ROW_S)),
                         at.op.stack_change);
    for (size_t i = 0; i < COUNT_OF(registers); i++)
        found->changed |= register_in(before, i) != register_in(after, i) ? uses_bits[i] : 0;
    found->changed |= FLAGS(register_in(before, ROW_P) ^ register_in(after, ROW_P));
    size_t count = json_array_size(cycles);
    int writes = 0;
    for (size_t i = 0; i < count; i++)
        writes += json_string_value(json_array_get(json_array_get(cycles, i), 2))[0] == 'w';
    found->changed |= writes && !at.op.stack_change ? USES_MEMORY : 0;
    found->min_cycles = count < found->min_cycles ? count : found->min_cycles;
    found->max_cycles = count > found->max_cycles ? count : found->max_cycles;
}

static void check_cycle_but_reads(void *user, int64_t cycle, bool write, uint16_t address,
                                  uint8_t value)
{
    const expectation *expected = user;
    uint8_t recorded = (uint8_t)element(json_array_get(expected->cycles, expected->next), 1);
    check_cycle(user, cycle, write, address, write ? value : recorded);
}

/* Whether the case ends otherwise than in the data, if one input is inverted first. */
static bool input_matters(crtmcu *machine, const json_t *each, unsigned which, unsigned written)
{
    expectation expected = {.cycles = json_object_get(each, "Cycles")};
    set_state(machine, json_object_get(each, "Initial"));
    const json_t *last = json_array_get(expected.cycles, json_array_size(expected.cycles) - 1);
    uint16_t cell = (uint16_t)element(last, 0);
    if (which == USES_MEMORY)
        crtmcu_poke(machine, cell, (uint8_t)~crtmcu_peek(machine, cell));
    unsigned inverted[COUNT_OF(registers)];
    for (size_t i = 0; i < COUNT_OF(registers); i++) {
        inverted[i] = i == ROW_P ? which >> 8 : which == uses_bits[i] ? 0xFF : 0;
        if (inverted[i])
            crtmcu_set(machine, registers[i].which,
                       crtmcu_get(machine, registers[i].which) ^ inverted[i]);
    }
    crtmcu_watch_bus(machine, check_cycle_but_reads, &expected);
    run_until(machine, crtmcu_now(machine) + 1);
    crtmcu_watch_bus(machine, NULL, NULL);
    for (size_t i = 0; i < COUNT_OF(registers); i++)
        expected.differs |=
            crtmcu_get(machine, registers[i].which) !=
            (register_in(json_object_get(each, "Final"), i) ^ (which & written ? 0 : inverted[i]));
    return expected.differs;
}

static void check_row(crtmcu *machine, const json_t *cases)
{
    const uint8_t *memory = machine->chip.cpu.bytes;
    uint8_t opcode =
        (uint8_t)element(json_array_get(json_object_get(json_array_get(cases, 0), "Cycles"), 0), 1);
    const opcode_info *op = &opcode_table[opcode];
    unsigned written = op->writes | FLAGS(op->flags_written);
    unsigned inputs = USES_A | USES_X | USES_Y | USES_S | FLAGS(REAL_FLAGS);
    bool has_data = op->mode > RELATIVE && op->flow == FLOW_NEXT;
    evidence found = {.min_cycles = SIZE_MAX};
    for (size_t i = 0; i < json_array_size(cases); i++) {
        const json_t *each = json_array_get(cases, i);
        set_state(machine, json_object_get(each, "Initial"));
        gather_effects(memory, each, &found);
        for (unsigned which = 1; which <= inputs; which <<= 1)
            if (which & inputs & ~found.mattered && input_matters(machine, each, which, written))
                found.mattered |= which;
        found.memory_mattered += has_data && input_matters(machine, each, USES_MEMORY, 0);
    }
    /* A store's cell matters in the rare case in which it is also the store's code or pointer. */
    found.mattered |= found.memory_mattered > json_array_size(cases) / 10 ? USES_MEMORY : 0;
    if (found.changed != written || found.min_cycles != op->min_cycles ||
        found.max_cycles != op->max_cycles ||
        found.mattered != (op->reads | op->index | FLAGS(op->flags_read)))
        fail_msg("$%02X reads %04X, writes %04X and takes %zu to %zu cycles", opcode,
                 found.mattered, found.changed, found.min_cycles, found.max_cycles);
}

static void table_has_the_reads_writes_flow_and_cycles_that_the_cases_show(void **state)
{
    (void)state;
    glob_t files = find_files();
    crtmcu *machine = new_machine((crtmcu_options){.chip = "6502", .no_findings = true});
    for (size_t file = 0; file < files.gl_pathc; file++) {
        json_t *cases = json_load_file(files.gl_pathv[file], 0, NULL);
        check_row(machine, cases);
        json_decref(cases);
    }
    globfree(&files);
    size_t defined = 0;
    for (size_t opcode = 0; opcode < COUNT_OF(opcode_table); opcode++)
        defined += opcode_table[opcode].flow != FLOW_STOP;
    assert_int_equal(defined, OPCODES);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(exact_engine_passes_all_15100_cases_in_every_bus_cycle),
        cmocka_unit_test(fast_engine_passes_every_case_that_it_takes),
        cmocka_unit_test(native_engine_passes_every_case_that_it_takes),
        cmocka_unit_test(table_has_the_reads_writes_flow_and_cycles_that_the_cases_show),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
