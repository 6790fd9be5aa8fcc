/* The inputs of <crtmcu/board.h> do what their text forms do. */
#include "debugger/debugged.h"

#include <stdlib.h>

static const crtmcu_i2c_message write_two[] = {
    {.address = 0x50, .length = 3, .data = (const uint8_t[]){0x10, 0xAB, 0x08}},
};
static const crtmcu_i2c_message read_two[] = {
    {.address = 0x50, .length = 1, .data = (const uint8_t[]){0x10}},
    {.address = 0x50, .length = 2, .flags = CRTMCU_I2C_READ},
};

static crtmcu *with_eeprom(void)
{
    crtmcu *made = boot("nt68f62", "");
    assert_true(crtmcu_add_part(made, "rom", "24c02,scl=SCL0,sda=SDA0", &error));
    return made;
}

static const crtmcu_pin *pin(const crtmcu *of, const char *name)
{
    const crtmcu_pin *found = crtmcu_find_pin(of, name, &error);
    assert_non_null(found);
    return found;
}

static void a_pin_is_driven_at_its_time(void **state)
{
    (void)state;
    crtmcu *made = with_eeprom();
    const crtmcu_pin *p15 = pin(made, "p15");
    const edge_log *log = log_edges(made, "P15");
    assert_string_equal(crtmcu_pin_name(p15), "P15");
    assert_true(crtmcu_drive_pin(made, 2 * MS, p15, CRTMCU_RELEASED, &error));
    assert_true(crtmcu_drive_pin(made, 1 * MS, p15, CRTMCU_LOW, &error));
    assert_true(crtmcu_drive_voltage(made, 3 * MS, p15, 345, &error));
    run_until(made, 4 * MS);
    assert_int_equal(next_edge(log, 0, false), 1 * MS);
    assert_int_equal(next_edge(log, 1 * MS, true), 2 * MS);
    assert_int_equal(crtmcu_pin_level(made, p15), 0);
    assert_int_equal(crtmcu_pin_millivolts(made, p15), 345);
}

static void pending_inputs_survive_a_snapshot(void **state)
{
    (void)state;
    crtmcu *made = with_eeprom();
    assert_non_null(crtmcu_i2c_transfer(made, 1 * MS, write_two, 1, &error));
    const crtmcu_transfer *read = crtmcu_i2c_transfer(made, 10 * MS, read_two, 2, &error);
    assert_true(crtmcu_drive_voltage(made, 5 * MS, pin(made, "P15"), 2035, &error));
    assert_true(crtmcu_drive_pin(made, 5 * MS, pin(made, "P14"), CRTMCU_LOW, &error));
    run_until(made, 1100 * US);
    snapshot saved = save_snapshot(made);
    crtmcu *loaded = crtmcu_load("saved", saved.bytes, saved.size, NULL, &error);
    assert_non_null(loaded);
    run_until(made, 12 * MS);
    run_until(loaded, 12 * MS);
    assert_ptr_equal(read, crtmcu_transfer_at(made, 1));
    assert_string_equal(hex_read(loaded, 1), "AB08");
    assert_int_equal(crtmcu_pin_millivolts(loaded, pin(made, "P15")), 2035);
    assert_int_equal(crtmcu_pin_level(loaded, pin(made, "P14")), 0);
    assert_int_equal(state_of(loaded), state_of(made));
    crtmcu_free(loaded);
    free(saved.bytes);
}

static void the_debugger_replays_typed_inputs(void **state)
{
    (void)state;
    debug(with_eeprom());
    seek(1 * MS);
    uint8_t data[] = {0x10, 0xAB, 0x08};
    crtmcu_i2c_message write = {.address = 0x50, .length = sizeof data, .data = data};
    assert_non_null(crtmcu_debugger_i2c_transfer(debugger, 0, &write, 1, &error));
    data[1] = 0; /* The history has its own copy. */
    assert_non_null(crtmcu_debugger_i2c_transfer(debugger, 10 * MS, read_two, 2, &error));
    assert_true(crtmcu_debugger_drive_pin(debugger, 0, pin(machine, "P14"), CRTMCU_LOW, &error));
    assert_true(crtmcu_debugger_drive_voltage(debugger, 0, pin(machine, "P15"), 1200, &error));
    seek(12 * MS);
    uint64_t first = state_of(machine);
    seek(500 * US);
    assert_int_equal(crtmcu_level(machine, "P14"), 1);
    seek(12 * MS);
    assert_string_equal(hex_read(machine, 1), "AB08");
    assert_int_equal(state_of(machine), first);
}

static void bad_arguments_are_refused(void **state)
{
    (void)state;
    crtmcu *made = with_eeprom();
    const crtmcu_pin *foreign = pin(new_machine((crtmcu_options){.chip = "wt6016"}), "RESET");
    assert_false(crtmcu_drive_pin(made, 0, foreign, CRTMCU_LOW, &error));
    assert_contains(error.message, "another chip");
    assert_int_equal(crtmcu_pin_level(made, NULL), -1);
    assert_false(crtmcu_drive_pin(made, 0, pin(made, "P15"), (crtmcu_drive)9, &error));
    assert_false(crtmcu_drive_voltage(made, 0, pin(made, "P15"), -1, &error));
    assert_null(crtmcu_i2c_transfer(made, 0, &(crtmcu_i2c_message){.address = 0x8C}, 1, &error));
    assert_contains(error.message, "0x46");
    assert_null(crtmcu_i2c_transfer(made, 0, &(crtmcu_i2c_message){.length = 1}, 1, &error));
    assert_null(crtmcu_i2c_transfer(made, 0, &(crtmcu_i2c_message){.flags = 2}, 1, &error));
    assert_null(crtmcu_i2c_transfer(made, 0, read_two, 0, &error));
    assert_null(crtmcu_transfer_at(made, 0));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_pin_is_driven_at_its_time),
        cmocka_unit_test(pending_inputs_survive_a_snapshot),
        debugger_test(the_debugger_replays_typed_inputs),
        cmocka_unit_test(bad_arguments_are_refused),
    };
    return run_both_ways(tests);
}
