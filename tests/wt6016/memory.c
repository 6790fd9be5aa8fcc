/* "ROM", "RAM" and "REGISTER MAP". */
#include "support/wt6016.h"

static const char *const chips[] = {"wt6016", "wt6016u"};

static void packages_of_40_and_42_pins_have_the_same_memory(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(chips); i++) {
        const crtmcu_chip *chip = crtmcu_chip_of(new_machine((crtmcu_options){.chip = chips[i]}));
        assert_int_equal(chip->package_pins, 40 + 2 * i);
        assert_int_equal(chip->rom_base, 0xC000);
        assert_int_equal(chip->rom_size, 16384);
        assert_int_equal(chip->ram_base, 0x0080);
        assert_int_equal(chip->ram_size, 288);
    }
}

static void ram_is_288_separate_bytes_from_0080(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(chips); i++) {
        crtmcu *machine = idle_chip(chips[i]);
        for (unsigned address = 0x80; address <= 0x19F; address++)
            cpu_store(machine, address, address % 251);
        for (unsigned address = 0x80; address <= 0x19F; address++)
            assert_int_equal(wt6016_load(machine, address), address % 251);
    }
}

static void rom_runs_from_c000_and_ignores_writes(void **state)
{
    (void)state;
    static const uint8_t lda_5a_rts[] = {0xA9, 0x5A, 0x60};
    crtmcu *machine = boot_wt6016("lda #0\n sta $C001\n jsr $C000");
    for (size_t i = 0; i < sizeof lda_5a_rts; i++)
        assert_true(crtmcu_poke(machine, (uint16_t)(0xC000 + i), lda_5a_rts[i]));
    run_to(machine, "halt", 20 * US);
    assert_int_equal(crtmcu_get(machine, CRTMCU_A), 0x5A);
}

/* Inferred: the value. */
static void reserved_and_write_only_addresses_read_ff(void **state)
{
    (void)state;
    static const unsigned addresses[] = {0x000E, 0x0021, 0x007F, 0x01A0, 0x01FF, 0x0200, 0x0280,
                                         0xBFFF, PAFUNC, PBOE,   PCOE,   CLRWDT, I2CADDR};
    crtmcu *machine = idle_chip("wt6016");
    for (size_t i = 0; i < COUNT_OF(addresses); i++) {
        cpu_store(machine, addresses[i], 0x00);
        assert_int_equal(wt6016_load(machine, addresses[i]), 0xFF);
    }
}

static void stack_starts_at_01ff_where_it_holds_nothing(void **state)
{
    (void)state;
    static const char push_and_pull[] = "lda #$42\n pha\n pla";
    crtmcu *machine = boot("wt6016", push_and_pull);
    run_to(machine, "halt", 20 * US);
    assert_int_equal(crtmcu_get(machine, CRTMCU_SP), 0xFF);
    assert_int_equal(crtmcu_get(machine, CRTMCU_A), 0xFF);

    machine = boot_wt6016(push_and_pull);
    run_to(machine, "halt", 20 * US);
    assert_int_equal(crtmcu_get(machine, CRTMCU_A), 0x42);
    assert_int_equal(crtmcu_peek(machine, 0x019F), 0x42);
}

/* The ports show their pull-ups. Inferred: unused bits read 0. */
static void expect_initial_values(crtmcu *machine)
{
    static const struct {
        unsigned address, value;
    } registers[] = {{PORTD, 0x03},   {PORTA, 0xFF},  {PORTB, 0x7F},  {PORTC, 0xFF},  {SYNC2, 0x00},
                     {DDCDATA, 0xFF}, {DDCCON, 0x40}, {INTCON, 0x00}, {I2CDATA, 0xFF}};
    for (unsigned channel = 0; channel < 14; channel++)
        assert_int_equal(wt6016_load(machine, DUTY0 + channel), 0x80);
    for (size_t i = 0; i < COUNT_OF(registers); i++)
        assert_int_equal(wt6016_load(machine, registers[i].address), registers[i].value);
}

static void registers_have_their_initial_values_at_power_up(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(chips); i++)
        expect_initial_values(idle_chip(chips[i]));
}

/* "Low VDD Voltage Reset" and "Watch-Dog Timer": the whole chip is reset. Inferred: RAM is kept. */
static void every_kind_of_reset_restores_the_registers_and_keeps_ram(void **state)
{
    (void)state;
    static const struct {
        const char *begin, *end;
        crtmcu_time over;
    } resets[] = {
        {"RESET=0", "RESET=z", 2 * MS}, {"VDD=3.5V", "VDD=5V", 2 * MS}, {NULL, NULL, 525 * MS}};
    for (size_t i = 0; i < COUNT_OF(resets); i++) {
        crtmcu *machine = idle_chip("wt6016");
        for (unsigned address = DUTY0; address <= ADCON; address++)
            cpu_store(machine, address, address == PORTB || address == PORTC ? 0x00 : 0x1C);
        cpu_store(machine, INTCON, IEN_S | IEN_D);
        cpu_store(machine, 0x0100, 0x5A);
        if (resets[i].begin) {
            at(machine, MS, "%s", resets[i].begin);
            at(machine, MS + 10 * US, "%s", resets[i].end);
        }
        run_until(machine, resets[i].over);
        expect_initial_values(machine);
        assert_int_equal(wt6016_load(machine, 0x0100), 0x5A);
    }
}

static void read_write_registers_read_back(void **state)
{
    (void)state;
    static const unsigned addresses[] = {0, 1, 2,  3,  4,  5,  6,       7,
                                         8, 9, 10, 11, 12, 13, DDCDATA, I2CDATA};
    crtmcu *machine = idle_chip("wt6016");
    for (size_t i = 0; i < COUNT_OF(addresses); i++)
        cpu_store(machine, addresses[i], 0x11 + 7 * addresses[i]);
    for (size_t i = 0; i < COUNT_OF(addresses); i++)
        assert_int_equal(wt6016_load(machine, addresses[i]), 0x11 + 7 * addresses[i]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(packages_of_40_and_42_pins_have_the_same_memory),
        cmocka_unit_test(ram_is_288_separate_bytes_from_0080),
        cmocka_unit_test(rom_runs_from_c000_and_ignores_writes),
        cmocka_unit_test(reserved_and_write_only_addresses_read_ff),
        cmocka_unit_test(stack_starts_at_01ff_where_it_holds_nothing),
        cmocka_unit_test(registers_have_their_initial_values_at_power_up),
        cmocka_unit_test(every_kind_of_reset_restores_the_registers_and_keeps_ram),
        cmocka_unit_test(read_write_registers_read_back),
    };
    return run_both_ways(tests);
}
