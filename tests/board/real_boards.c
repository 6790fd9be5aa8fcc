/* What real boards have: ties, buttons, other connectors, large EEPROMs and stand-in chips. */
#include "support/i2c_host.h"

#include <crtmcu/board.h>
#include <stdlib.h>

#define BUS "scl=SCL,sda=SDA"

static crtmcu_error error;

static crtmcu *add(crtmcu *machine, const char *name, const char *spec)
{
    if (!crtmcu_add_part(machine, name, spec, &error))
        fail_msg("%s", error.message);
    return machine;
}

static crtmcu *bare(void)
{
    return boot("nt68f62", "lda #$55\nwait: sta CLRWDT\n jmp wait");
}

/* The copy lasts until the next call. */
static crtmcu *reloaded(crtmcu *machine)
{
    static crtmcu *copy;
    snapshot saved = save_snapshot(machine);
    crtmcu_free(copy);
    copy = crtmcu_load("saved", saved.bytes, saved.size, NULL, &error);
    free(saved.bytes);
    if (!copy)
        fail_msg("%s", error.message);
    return copy;
}

static void assert_refused_part(const char *spec, const char *cause)
{
    assert_false(crtmcu_add_part(bare(), "it", spec, &error));
    assert_contains(error.message, cause);
}

static void a_wire_to_a_rail_ties_the_pin_and_those_joined_to_it(void **state)
{
    (void)state;
    crtmcu *machine = boot("nt68f62", "lda #$FE\n sta PT1\n lda PT1\n sta $80");
    wire(machine, "P16", "gnd");
    wire(machine, "P15", "P16");
    wire(machine, "VDD", "P10");
    run_until(machine, 1 * MS);
    machine = reloaded(machine);
    assert_int_equal(crtmcu_peek(machine, 0x80) & 0x61, 0x01);
    assert_int_equal(crtmcu_level(machine, "P15"), 0);
    assert_int_equal(crtmcu_level(machine, "P10"), 1);
    assert_null(crtmcu_reset_at(machine, 0));
    assert_false(crtmcu_wire(machine, "P15", "P10", &error));
    assert_contains(error.message, "short");
    assert_false(crtmcu_wire(machine, "GND", "VDD", &error));
}

static void buttons_and_switches_work_by_name_and_buttons_as_keys(void **state)
{
    (void)state;
    crtmcu *machine = add(bare(), "menu", "button,pin=P14");
    add(machine, "up", "button,pin=P15,active=high");
    add(machine, "power", "switch,pin=P16,closed=true");
    at(machine, 1 * MS, "menu=pressed");
    at(machine, 2 * MS, "keys=up");
    at(machine, 3 * MS, "power=off");
    at(machine, 3 * MS, "keys=none");
    static const char *const levels[] = {"100", "000", "110", "101"};
    for (int i = 0; i < 4; i++) {
        run_until(machine, i * MS + 500 * US);
        machine = reloaded(machine);
        assert_string_equal(format_text("%d%d%d", crtmcu_level(machine, "P14"),
                                        crtmcu_level(machine, "P15"), crtmcu_level(machine, "P16")),
                            levels[i]);
    }
    assert_false(crtmcu_input(machine, 0, "menu=0", &error));
    assert_contains(error.message, "pressed or released");
    assert_false(crtmcu_input(machine, 0, "keys=power", &error));
    assert_contains(error.message, "menu up");
}

static void a_free_connector_leaves_the_ddc_pins_alone(void **state)
{
    (void)state;
    crtmcu *machine = add(bare(), "inside", "registers," BUS ",address=0x40");
    add(machine, "vga", "connector,ddc=false");
    add(machine, "edid", "24c02,scl=DDC_SCL,sda=DDC_SDA");
    const edge_log *scl = log_edges(machine, "SCL");
    assert_int_equal(host_i2c(machine, "r1@0x40")->status, CRTMCU_TRANSFER_ADDRESS_NAK);
    begin_i2c(machine, "w1@0x50 0 r2");
    run_for(machine, 150 * US);
    assert_int_equal(scl->count, 0);
    machine = reloaded(machine);
    assert_string_equal(bytes_read(finish_transfer(machine, crtmcu_transfer_at(machine, 1))),
                        "FFFF");
}

static void the_connector_can_be_on_other_pins(void **state)
{
    (void)state;
    crtmcu *machine = add(bare(), "vga", "connector,scl=P14,sda=P15");
    add(machine, "it", "registers,scl=P14,sda=P15,address=0x40,status=0x5A");
    assert_string_equal(bytes_read(host_i2c(machine, "r1@0x40")), "5A");
    assert_false(crtmcu_add_part(machine, "second", "connector,ddc=0", &error));
}

static void an_eight_bit_address_gets_its_seven_bit_form(void **state)
{
    (void)state;
    assert_refused_part("registers," BUS ",address=0x8C", "0x46");
    assert_false(crtmcu_input(bare(), 0, "i2c=r1@0x8C", &error));
    assert_contains(error.message, "0x46");
}

static void a_mode_can_be_given_by_its_rates(void **state)
{
    (void)state;
    crtmcu *machine = bare();
    const edge_log *h = log_edges(machine, "HSYNC");
    const edge_log *v = log_edges(machine, "VSYNC");
    at(machine, 0, "video=71.5kHz@60");
    run_until(machine, 40 * MS);
    assert_near(pulse_period(h, 1 * MS, false), 1e12 / 71500, 1);
    assert_near(pulse_period(v, 1 * MS, true), 1192e12 / 71500, 1);
    at(machine, 0, "video=71.5kHz@60,standby");
    run_until(machine, 42 * MS);
    assert_int_equal(count_edges(h, 41 * MS, 42 * MS, true), 0);
    assert_false(crtmcu_input(machine, 0, "video=71.5kHz", &error));
    assert_contains(error.message, "frame rate");
    assert_false(crtmcu_input(machine, 0, "video=71.5kHz@0.1", &error));
}

static void registers_begin_with_their_initial_values_after_each_power_up(void **state)
{
    (void)state;
    crtmcu *machine = add(bare(), "it", "registers," BUS ",address=0x40,size=5,initial=1122+4:FF");
    assert_string_equal(bytes_read(host_i2c(machine, "w2@0x40 0 7 w1 0 r5")), "07220000FF");
    at(machine, 0, "VDD=0V");
    run_for(machine, 1 * MS);
    at(machine, 0, "VDD=5V");
    assert_string_equal(bytes_read(host_i2c(machine, "r5@0x40")), "11220000FF");
    assert_refused_part("registers," BUS ",address=0x40,size=2,initial=1:AABB", "past the last");
    assert_refused_part("registers," BUS ",address=0x40,initial=123", "hex");
}

static void registers_take_16_bit_subaddresses_and_can_stay_on_one(void **state)
{
    (void)state;
    crtmcu *machine = add(bare(), "it", "registers," BUS ",address=0x40,subaddress=16");
    add(machine, "port", "registers," BUS ",address=0x41,auto-increment=off");
    host_i2c(machine, "w4@0x40 0x84 0xFF 0xA1 0xB2 w3@0x41 5 1 2");
    machine = reloaded(machine);
    assert_string_equal(bytes_read(host_i2c(machine, "w2@0x40 0x85 0 r1 w1@0x41 5 r2")), "B20202");
    assert_int_equal(crtmcu_write_at(machine, "it", 1)->subaddress, 0x8500);
    assert_int_equal(crtmcu_write_at(machine, "port", 1)->subaddress, 5);
    assert_refused_part("registers," BUS ",address=0x40,subaddress=12", "8 nor 16");
}

static void a_device_logs_each_byte_with_its_place_in_the_message(void **state)
{
    (void)state;
    crtmcu *machine = bare();
    crtmcu_i2c_device device = {.size = sizeof device};
    assert_true(crtmcu_add_i2c_device(machine, "it", BUS ",address=0x3D", &device, &error));
    host_i2c(machine, "w1@0x3D 9 w2 7 8");
    machine = reloaded(machine);
    assert_int_equal(crtmcu_part_named(machine, "it")->writes, 3);
    assert_int_equal(crtmcu_write_at(machine, "it", 2)->subaddress, 1);
    assert_int_equal(crtmcu_write_at(machine, "it", 2)->value, 8);
}

/* The page sizes are those of Microchip's 24LC32A to 24LC512. */
static void large_eeproms_take_two_address_bytes_and_wrap_in_their_pages(void **state)
{
    (void)state;
    static const unsigned pages[] = {32, 32, 64, 64, 128};
    for (unsigned i = 0; i < COUNT_OF(pages); i++) {
        unsigned size = 4096U << i;
        crtmcu *machine = add(bare(), "it", format_text("24c%u," BUS ",address=0x51", 32U << i));
        host_i2c(machine, "w4@0x51 0xFF 0xFF 0xA1 0xB2");
        machine = reloaded(machine);
        run_for(machine, 5 * MS);
        const crtmcu_part *part = crtmcu_part_named(machine, "it");
        assert_int_equal(part->memory_size, size);
        assert_int_equal(part->memory[size - pages[i]], 0xB2);
        part->memory[0] = 0xC3;
        assert_string_equal(bytes_read(host_i2c(machine, "w2@0x51 0xFF 0xFF r2")), "A1C3");
        assert_int_equal(host_i2c(machine, "r1@0x50")->status, CRTMCU_TRANSFER_ADDRESS_NAK);
    }
}

static unsigned first_address(uint64_t seed, const char *more)
{
    crtmcu *machine = boot_with((crtmcu_options){.chip = "nt68f62", .seed = seed}, "");
    add(machine, "it", format_text("24c02," BUS "%s", more));
    for (int i = 0; i < 256; i++)
        crtmcu_part_named(machine, "it")->memory[i] = (uint8_t)i;
    return host_i2c(machine, "r1@0x50")->read[0];
}

static void the_address_counter_comes_from_the_seed_unless_the_board_fixes_it(void **state)
{
    (void)state;
    assert_int_equal(first_address(1, ""), first_address(1, ""));
    assert_int_not_equal(first_address(1, ""), first_address(2, ""));
    assert_int_equal(first_address(1, ",counter=7"), 7);
}

static void typed_settings_make_the_part_that_their_spec_would(void **state)
{
    (void)state;
    crtmcu *machine = bare();
    crtmcu_setting list[] = {
        {"scl", CRTMCU_SETTING_PIN, .pin = crtmcu_find_pin(machine, "SCL", NULL)},
        {"sda", CRTMCU_SETTING_TEXT, .text = "SDA"},
        {"address", CRTMCU_SETTING_NUMBER, .number = 0x52},
        {"write", CRTMCU_SETTING_TIME, .number = 2 * MS},
    };
    assert_true(crtmcu_fit_part(machine, "it", "24c02", list, COUNT_OF(list), &error));
    crtmcu *const both[] = {machine, reloaded(machine)};
    for (size_t i = 0; i < COUNT_OF(both); i++) {
        assert_int_equal(host_i2c(both[i], "w2@0x52 0 1")->status, CRTMCU_TRANSFER_OK);
        run_for(both[i], 1800 * US);
        assert_int_equal(host_i2c(both[i], "r1@0x52")->status, CRTMCU_TRANSFER_ADDRESS_NAK);
        run_for(both[i], 200 * US);
        assert_int_equal(host_i2c(both[i], "r1@0x52")->status, CRTMCU_TRANSFER_OK);
    }
    list[2] = (crtmcu_setting){"address", CRTMCU_SETTING_PIN, .pin = list[0].pin};
    assert_false(crtmcu_fit_part(machine, "other", "24c02", list, COUNT_OF(list), &error));
    assert_contains(error.message, "not a whole number");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_wire_to_a_rail_ties_the_pin_and_those_joined_to_it),
        cmocka_unit_test(buttons_and_switches_work_by_name_and_buttons_as_keys),
        cmocka_unit_test(a_free_connector_leaves_the_ddc_pins_alone),
        cmocka_unit_test(the_connector_can_be_on_other_pins),
        cmocka_unit_test(an_eight_bit_address_gets_its_seven_bit_form),
        cmocka_unit_test(a_mode_can_be_given_by_its_rates),
        cmocka_unit_test(registers_begin_with_their_initial_values_after_each_power_up),
        cmocka_unit_test(registers_take_16_bit_subaddresses_and_can_stay_on_one),
        cmocka_unit_test(a_device_logs_each_byte_with_its_place_in_the_message),
        cmocka_unit_test(large_eeproms_take_two_address_bytes_and_wrap_in_their_pages),
        cmocka_unit_test(the_address_counter_comes_from_the_seed_unless_the_board_fixes_it),
        cmocka_unit_test(typed_settings_make_the_part_that_their_spec_would),
    };
    return run_both_ways(tests);
}
