/* Thomas Harte's SingleStepTests: the state before and after one instruction, and its bus cycles.
 */
#include "cpu/engines.h"
#include "cpu/interp/entries.h"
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
    cpu_update_due(&machine->chip.cpu);
    settle_entry(&machine->chip.cpu, machine->chip.cpu.pc);
    cpu_run_fast(&machine->chip.cpu, before + (int64_t)json_array_size(cycles));
    return crtmcu_cycles(machine) != before;
}

static size_t run_all_cases(engine *step)
{
    const char *folder = test_data_path("cpu/single-step");
    glob_t files;
    assert_int_equal(glob(format_text("%s/*.json", folder), 0, NULL, &files), 0);
    assert_int_equal(files.gl_pathc, OPCODES);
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

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(exact_engine_passes_all_15100_cases_in_every_bus_cycle),
        cmocka_unit_test(fast_engine_passes_every_case_that_it_takes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
