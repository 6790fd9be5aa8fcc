/* Release 0.1's functions for making, running and saving a machine. */
#include "released.h"

static void the_version_and_the_chips_are_listed(void **state)
{
    assert_int_equal(strspn(crtmcu_version(), "0123456789."), strlen(crtmcu_version()));
    assert_true(strlen(crtmcu_version()) >= strlen("0.1.0"));
    size_t index = 0;
    while (crtmcu_chip_at(index) && strcmp(crtmcu_chip_at(index)->name, "nt68f62") != 0)
        index++;
    const crtmcu_chip *chip = crtmcu_chip_at(index);
    assert_ptr_equal(chip, crtmcu_chip_of(*state));
    assert_string_equal(chip->title, "NT68F62");
    assert_string_equal(chip->family, "nt6862");
    assert_string_equal(chip->rom_kind, "flash");
    assert_int_equal(chip->rom_base, 0x8000);
    assert_int_equal(chip->rom_size, 0x8000);
    assert_int_equal(chip->ram_base, 0x80);
    assert_int_equal(chip->ram_size, 512);
    assert_int_equal(chip->package_pins, 40);

    crtmcu_error error;
    assert_null(crtmcu_new(CRTMCU_OPTIONS(.chip = "z80"), &error));
    assert_non_null(strstr(error.message, "z80"));
}

/* An old program need not clear the padding, so a later member must not lie there. */
static void options_count_whatever_their_padding_holds(void **state)
{
    crtmcu_options options;
    memset(&options, 0xA5, sizeof options);
    options.size = sizeof options;
    options.chip = "NT68F62";
    options.seed = 7;
    options.crystal_hz = 4000000;
    options.no_shortcuts = true;
    options.ddc_channel = 1;
    options.no_findings = true;
    crtmcu *machine = boot_counter(&options);
    int differences = 0;
    for (uint16_t address = 0x100; address < 0x120; address++)
        differences += crtmcu_peek(machine, address) != crtmcu_peek(*state, address);
    assert_true(differences > 16);
    assert_true(crtmcu_add_part(machine, "eeprom", "24c02,scl=SCL0,sda=SDA0", NULL));
    assert_true(crtmcu_input(machine, 0, "i2c=r1@0x50", NULL));
    /* A store to $7F, where nothing is, would be a finding. */
    assert_true(crtmcu_poke(machine, TICK + 7, 0x7F));
    crtmcu_run(machine, MS);
    assert_in_range(crtmcu_cycles(machine), 2000, 2007);
    /* The EEPROM is on channel 0, which the connector does not reach. */
    assert_int_not_equal(crtmcu_transfer_at(machine, 0)->status, CRTMCU_TRANSFER_OK);
    assert_null(crtmcu_finding_at(machine, 0));
    crtmcu_free(machine);
}

static void a_run_stops_for_time_a_breakpoint_or_an_undefined_opcode(void **state)
{
    crtmcu *machine = *state;
    crtmcu_set_breakpoint(machine, LOOP, true);
    for (int i = 0; i < 4; i++)
        assert_int_equal(crtmcu_run(machine, MS), CRTMCU_STOP_BREAKPOINT);
    assert_int_equal(crtmcu_cycles(machine), CYCLES_BEFORE_LOOP + 3 * LOOP_CYCLES);
    assert_int_equal(crtmcu_now(machine), crtmcu_cycles(machine) * CYCLE);
    assert_int_equal(crtmcu_peek(machine, COUNT), 3);
    assert_int_equal(crtmcu_peek_register(machine, "DACH0"), 3);
    assert_int_equal(crtmcu_peek_register(machine, "NONE"), -1);
    uint8_t duty = 0;
    assert_string_equal(crtmcu_pwm_at(machine, 0, &duty), "DAC0");
    assert_int_equal(duty, 3);

    crtmcu_set_breakpoint(machine, LOOP, false);
    assert_int_equal(crtmcu_run(machine, MS), CRTMCU_STOP_TIME);
    assert_true(crtmcu_poke(machine, TICK, 0x02));
    assert_int_equal(crtmcu_run(machine, 2 * MS), CRTMCU_STOP_UNDEFINED_OPCODE);
    assert_int_equal(crtmcu_get(machine, CRTMCU_PC), TICK);
}

static void each_cpu_register_keeps_its_number(void **state)
{
    /* stx $81, sty $82, pha, php */
    static const uint8_t code[] = {0x86, 0x81, 0x84, 0x82, 0x48, 0x08};
    crtmcu *machine = *state;
    assert_true(crtmcu_load_image(machine, "code", code, sizeof code, 0x9000, NULL));
    crtmcu_set(machine, CRTMCU_PC, 0x9000);
    crtmcu_set(machine, CRTMCU_A, 0x11);
    crtmcu_set(machine, CRTMCU_X, 0x22);
    crtmcu_set(machine, CRTMCU_Y, 0x33);
    crtmcu_set(machine, CRTMCU_SP, 0xF0);
    crtmcu_set(machine, CRTMCU_P, 0x25);
    crtmcu_run(machine, 12 * CYCLE);
    assert_int_equal(crtmcu_peek(machine, 0x81), 0x22);
    assert_int_equal(crtmcu_peek(machine, 0x82), 0x33);
    assert_int_equal(crtmcu_peek(machine, 0x1F0), 0x11);
    assert_int_equal(crtmcu_peek(machine, 0x1EF), 0x35);
    assert_int_equal(crtmcu_get(machine, CRTMCU_SP), 0xEE);
    assert_int_equal(crtmcu_get(machine, CRTMCU_P), 0x25);
}

static void resets_are_listed_until_they_are_forgotten(void **state)
{
    assert_true(crtmcu_input(*state, MS, "RESET=0", NULL));
    crtmcu_run(*state, 2 * MS);
    const crtmcu_reset *reset = crtmcu_reset_at(*state, 0);
    assert_string_equal(reset->cause, "pin");
    assert_in_range(reset->time, MS, MS + 10 * US);
    crtmcu_forget_resets(*state);
    assert_null(crtmcu_reset_at(*state, 0));
}

static void a_store_to_rom_is_a_finding(void **state)
{
    /* sta $9000, jmp $9000 */
    static const uint8_t code[] = {0x8D, 0x00, 0x90, 0x4C, 0x00, 0x90};
    assert_true(crtmcu_load_image(*state, "code", code, sizeof code, 0x9000, NULL));
    crtmcu_set(*state, CRTMCU_PC, 0x9000);
    crtmcu_set(*state, CRTMCU_A, 0);
    crtmcu_run(*state, 3 * 7 * CYCLE);
    const crtmcu_finding *finding = crtmcu_finding_at(*state, 0);
    assert_string_equal(finding->id, "rom-write");
    assert_non_null(strstr(finding->message, "$9000"));
    assert_true(strlen(finding->rule) > 0);
    assert_null(finding->pin);
    assert_int_equal(finding->pc, 0x9000);
    assert_int_equal(finding->count, 3);
    assert_in_range(finding->time, 0, 4 * CYCLE);
}

static void a_saved_image_and_a_boot_rom_load(void **state)
{
    static buffer hex;
    crtmcu_save_image(*state, append, &hex);
    assert_non_null(strstr(hex.bytes, ":00000001FF"));
    crtmcu *copy = crtmcu_new(CRTMCU_OPTIONS(.chip = "nt68f62"), NULL);
    assert_true(crtmcu_load_image(copy, "a.hex", hex.bytes, hex.size, CRTMCU_AT_END, NULL));
    assert_int_equal(crtmcu_peek(copy, TICK), 0xE6);
    crtmcu_free(copy);

    uint8_t boot_rom[0x800];
    for (size_t i = 0; i < sizeof boot_rom; i++)
        boot_rom[i] = (uint8_t)(i % 251);
    assert_true(crtmcu_load_boot_rom(*state, "boot", boot_rom, sizeof boot_rom, NULL));
    assert_int_equal(crtmcu_peek(*state, 0x7805), 5);
}

static void a_snapshot_resumes_with_its_attachments(void **state)
{
    static buffer snapshot;
    assert_true(crtmcu_attach(*state, "note", "abc", 3, NULL));
    crtmcu_run(*state, MS);
    assert_true(crtmcu_save(*state, append, &snapshot, NULL));
    crtmcu *copy = crtmcu_load("a.snap", snapshot.bytes, snapshot.size,
                               CRTMCU_OPTIONS(.no_shortcuts = true), NULL);
    assert_non_null(copy);
    size_t size = 0;
    assert_string_equal(crtmcu_attachment(copy, "note", &size), "abc");
    assert_int_equal(size, 3);
    crtmcu_run(copy, (CYCLES_BEFORE_LOOP + 200 * LOOP_CYCLES) * CYCLE);
    assert_int_equal(crtmcu_peek(copy, COUNT), 200);
    crtmcu_free(copy);
}

static void log_write(void *user, int64_t cycle, bool write, uint16_t address, uint8_t value)
{
    char line[40];
    int size = snprintf(line, sizeof line, "%d:%04X=%02X ", (int)cycle, address, value);
    if (write)
        append(user, line, (size_t)size);
}

static void bus_cycles_are_reported_until_the_watch_ends(void **state)
{
    static buffer log;
    crtmcu_watch_bus(*state, log_write, &log);
    crtmcu_run(*state, (CYCLES_BEFORE_LOOP + 6) * CYCLE);
    crtmcu_watch_bus(*state, NULL, NULL);
    crtmcu_run(*state, MS);
    assert_string_equal(log.bytes, "16:0080=00 20:01FF=FF 21:01FE=09 ");
}

static void times_frequencies_and_edids_are_parsed(void **state)
{
    crtmcu_time time = 0;
    assert_true(crtmcu_parse_time(*state, "1200cy", &time, NULL));
    assert_int_equal(time, 300 * US);
    uint32_t hz = 0;
    assert_true(crtmcu_parse_frequency("400kHz", &hz, NULL));
    assert_int_equal(hz, 400000);

    uint8_t file[128] = {0, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0, [18] = 1, 3, [127] = 2};
    uint8_t edid[CRTMCU_EDID_MAX];
    size_t size = 0;
    assert_true(crtmcu_parse_edid("edid", file, sizeof file, edid, &size, NULL));
    assert_int_equal(size, sizeof file);
    assert_memory_equal(edid, file, sizeof file);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        MACHINE_TEST(the_version_and_the_chips_are_listed),
        MACHINE_TEST(options_count_whatever_their_padding_holds),
        MACHINE_TEST(a_run_stops_for_time_a_breakpoint_or_an_undefined_opcode),
        MACHINE_TEST(each_cpu_register_keeps_its_number),
        MACHINE_TEST(resets_are_listed_until_they_are_forgotten),
        MACHINE_TEST(a_store_to_rom_is_a_finding),
        MACHINE_TEST(a_saved_image_and_a_boot_rom_load),
        MACHINE_TEST(a_snapshot_resumes_with_its_attachments),
        MACHINE_TEST(bus_cycles_are_reported_until_the_watch_ends),
        MACHINE_TEST(times_frequencies_and_edids_are_parsed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
