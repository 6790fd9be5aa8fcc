/* The parts of docs/boards.md but the EEPROM, and the calls that look at a board. */
#include "nt6862/datasheet.h"
#include "support/i2c_host.h"

#include <math.h>

#define BUS "scl=SCL,sda=SDA"
#define LADDER "keys,pin=ADC0,menu=5.1k,down=9.1k,up=15k"

/* An idle chip with one part, named "it". */
static crtmcu *board_with(const char *spec)
{
    crtmcu *machine = idle_chip("nt68f62");
    crtmcu_error error;
    if (!crtmcu_add_part(machine, "it", spec, &error))
        fail_msg("%s", error.message);
    return machine;
}

static double signal_after(crtmcu *machine, crtmcu_time duration)
{
    double value = NAN;
    run_for(machine, duration);
    assert_true(crtmcu_signal(machine, "it", &value, NULL));
    assert_true(isfinite(value));
    return value;
}

static void registers_move_on_with_each_byte_wrap_and_clear_without_power(void **state)
{
    (void)state;
    crtmcu *machine = board_with("registers," BUS ",address=0x40,size=3");
    assert_string_equal(bytes_read(host_i2c(machine, "r3@0x40")), "000000");
    assert_string_equal(bytes_read(host_i2c(machine, "w3@0x40 2 0xA1 0xB2 r3")), "00A1B2");
    assert_string_equal(hex_text(crtmcu_part_at(machine, 0)->memory, 3), "B200A1");
    assert_int_equal(host_i2c(machine, "r1@0x41")->status, CRTMCU_TRANSFER_ADDRESS_NAK);
    at(machine, 0, "VDD=1.9V");
    assert_int_equal(host_i2c(machine, "r1@0x40")->status, CRTMCU_TRANSFER_ADDRESS_NAK);
    at(machine, 0, "VDD=5V");
    assert_string_equal(bytes_read(host_i2c(machine, "r3@0x40")), "000000");
    assert_int_equal(crtmcu_part_at(machine, 0)->writes, 2);
}

/* A byte takes nine clocks of 10 µs. The first to be logged is the transfer's third. */
static void the_log_keeps_the_last_4096_writes_with_their_times(void **state)
{
    (void)state;
    crtmcu *machine = board_with("registers," BUS ",address=0x40");
    assert_null(crtmcu_write_at(machine, "it", 0));
    crtmcu_time began = host_i2c(machine, "w4101@0x40 0xF0 7+")->began;
    assert_int_equal(crtmcu_part_named(machine, "it")->writes, 4100);
    for (int i = 4; i < 4100; i++) {
        const crtmcu_write *write = crtmcu_write_at(machine, "it", i);
        assert_non_null(write);
        assert_int_equal(write->address, (0xF0 + i) % 256);
        assert_int_equal(write->value, (7 + i) % 256);
        assert_near(write->time - began, (i + 3) * 90 * US, 20 * US);
    }
    assert_null(crtmcu_write_at(machine, "it", -1));
    assert_null(crtmcu_write_at(machine, "it", 3));
    assert_null(crtmcu_write_at(machine, "it", 4100));
    assert_null(crtmcu_write_at(machine, "other", 4));
}

/* A device that notes its calls, and refuses a byte of $EE and an address straight after "w". */
static void note(void *user, const char *call)
{
    const char **calls = user;
    *calls = format_text("%s%s", *calls, call);
}

static bool on_address(void *user, bool for_reading)
{
    bool refuse = strcmp(*(const char **)user, "w") == 0;
    note(user, for_reading ? "r" : "w");
    return !refuse;
}

static bool on_write(void *user, uint8_t byte)
{
    note(user, hex_text(&byte, 1));
    return byte != 0xEE;
}

static uint8_t on_read(void *user)
{
    note(user, "<");
    return (uint8_t)strlen(*(const char **)user);
}

static void on_stop(void *user)
{
    note(user, ".");
}

static void a_device_hears_its_own_transfers_and_decides_the_answers(void **state)
{
    (void)state;
    static const struct {
        const char *messages, *calls, *read;
        crtmcu_transfer_status status;
    } cases[] = {
        {"w1@0x44 0x12 r2", "w12r<<.", "0506", CRTMCU_TRANSFER_OK},
        {"w3@0x44 1 0xEE 3", "w01EE.", "", CRTMCU_TRANSFER_DATA_NAK},
        {"w0@0x44 r1", "wr.", "", CRTMCU_TRANSFER_ADDRESS_NAK},
        {"w1@0x44 1 r1@0x45", "w01.", "FF", CRTMCU_TRANSFER_OK},
        {"w1@0x45 0xEE r2", "", "FFFF", CRTMCU_TRANSFER_OK},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        crtmcu *machine = idle_chip("nt68f62");
        const char *calls = "";
        crtmcu_i2c_device device = {sizeof device, on_address, on_write, on_read,
                                    on_stop,       &calls,     NULL,     NULL};
        assert_true(crtmcu_add_i2c_device(machine, "osd", BUS ",address=0x44", &device, NULL));
        device = (crtmcu_i2c_device){.size = sizeof device};
        assert_true(crtmcu_add_i2c_device(machine, "mute", BUS ",address=0x45", &device, NULL));
        assert_int_equal(host_i2c(machine, cases[i].messages)->status, cases[i].status);
        host_i2c(machine, "w0@0x45");
        assert_string_equal(calls, cases[i].calls);
        assert_string_equal(hex_read(machine, 0), cases[i].read);
        assert_string_equal(crtmcu_part_at(machine, 1)->kind, "device");
    }
}

/* The codes are those of the nearest voltages in §8's table: 1.66, 2.35, 2.98 and 1.82 V. */
static void a_pull_down_sets_the_resting_voltage_and_joins_each_key(void **state)
{
    (void)state;
    crtmcu *machine = board_with("keys,pin=ADC0,pull-up=10k,pull-down=15k,menu=30k,short=0");
    cpu_store(machine, ENADC, 0x7E);
    assert_near(signal_after(machine, 1 * US), 5 * 15 / 25.0, 0.001);
    at(machine, 0, "it=menu");
    assert_near(signal_after(machine, 1 * US), 2.5, 0.001);
    at(machine, 0, "it=short");
    assert_near(signal_after(machine, 1 * US), 0, 0.001);
    at(machine, 0, "it=none");
    at(machine, 0, "VDD=4.5V");
    assert_near(signal_after(machine, 1 * US), 4.5 * 15 / 25.0, 0.001);
    assert_false(crtmcu_input(machine, 0, "it=pull-down", NULL));
}

static void keys_divide_the_supply_for_the_adc(void **state)
{
    (void)state;
    static const struct {
        const char *spec, *held;
        double supply, share;
        unsigned code;
    } cases[] = {
        {LADDER, "menu", 5, 5.1 / 15.1, 0x17},
        {LADDER, "down", 5, 9.1 / 19.1, 0x20},
        {LADDER, "up", 5, 15 / 25.0, 0x28},
        {LADDER, "up", 4.5, 15 / 25.0, 0x28},
        {LADDER, "up+down", 5, 1 / (1 + 10 / 9.1 + 10 / 15.0), 0x19},
        {"keys,pin=ad0,pull-up=2.2k,a=3300", "a", 5, 3.3 / 5.5, 0x28},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        crtmcu *machine = board_with(cases[i].spec);
        at(machine, 0, "it=%s", cases[i].held);
        at(machine, 0, "VDD=%.1fV", cases[i].supply);
        cpu_store(machine, ENADC, 0x7E);
        assert_near(signal_after(machine, 1 * MS), cases[i].supply * cases[i].share, 0.001);
        assert_int_equal(crtmcu_peek(machine, AD0) & 0x3F, cases[i].code);
        at(machine, 0, "it=none");
        assert_near(signal_after(machine, 1 * US), cases[i].supply, 0.001);
    }
}

static void a_filter_charges_and_discharges_exponentially(void **state)
{
    (void)state;
    for (crtmcu_time rc = 1 * MS; rc <= 10 * MS; rc *= 10) {
        crtmcu *machine = new_machine((crtmcu_options){.chip = "nt68f62"});
        const char *spec = rc == 1 * MS ? "filter,pin=P10,rc=1ms" : "filter,pin=P10";
        assert_true(crtmcu_add_part(machine, "it", spec, NULL));
        at(machine, 0, "RESET=0");
        at(machine, 0, "P10=3V");
        at(machine, 2 * rc, "P10=0");
        for (int i = 0; i < 12; i++) {
            double volts = signal_after(machine, rc / 3);
            double t = (double)crtmcu_now(machine) / (double)rc;
            assert_near(volts, 3 * (1 - exp(-fmin(t, 2))) * exp(-fmax(t - 2, 0)), 0.001);
        }
    }
}

static void a_filter_gives_a_pwm_s_share_of_the_supply_without_ripple(void **state)
{
    (void)state;
    crtmcu *machine = board_with("filter,pin=DAC3,rc=100us");
    for (unsigned value = 0; value <= 0xFF; value += 0x33) {
        at(machine, 0, "VDD=%uV", 4 + value % 2);
        run_until(machine, cpu_store(machine, DACH0 + 3, value) + 2 * MS);
        for (int i = 0; i < 4; i++)
            assert_near(signal_after(machine, 4 * US), (4 + value % 2) * value / 256.0, 0.001);
    }
}

/* VESA DMT 640x480@60: Hsync is 96 of 800 pixels at 25.175 MHz. HVCON's bit 1 is HPOLO. */
static void a_filter_gives_a_sync_output_s_mean_within_a_real_rc_s_ripple(void **state)
{
    (void)state;
    const double ripple = 5.0 * 704 / 800 * (96 / 25.175e6) / 2e-3; /* peak to peak */
    crtmcu *machine = board_with("filter,pin=HSYNCO,rc=2ms");
    at(machine, 0, "video=640x480@60");
    cpu_store(machine, HVCON, 0x7F);
    assert_near(signal_after(machine, 50 * MS), 5.0 * 96 / 800, ripple / 2);
    cpu_store(machine, HVCON, 0x7D);
    assert_near(signal_after(machine, 50 * MS), 5.0 * 704 / 800, ripple / 2);
}

/* The machines are made here, for the rig's second round would take shortcuts from both. */
static void shortcuts_do_not_change_a_filter_s_value(void **state)
{
    (void)state;
    static const char *const pins[] = {"DAC0", "HSYNCO", "VSYNCO", "HSYNCI", "VSYNCI"};
    double volts[2][COUNT_OF(pins)][20];
    for (size_t i = 0; i < 2 * COUNT_OF(pins); i++) {
        crtmcu *machine =
            crtmcu_new(CRTMCU_OPTIONS(.chip = "nt68f62", .no_shortcuts = i % 2), NULL);
        assert_true(crtmcu_load_image(machine, "loop", "\x4C\x00\xF0", 3, PROGRAM_BASE, NULL));
        crtmcu_set(machine, CRTMCU_PC, PROGRAM_BASE);
        assert_true(
            crtmcu_add_part(machine, "it", format_text("filter,pin=%s", pins[i / 2]), NULL));
        at(machine, 0, "video=640x480@60");
        at(machine, 31 * MS, "video=800x600@85");
        for (unsigned step = 0; step < 20; step++) {
            cpu_store(machine, step % 2 ? DACH0 : HVCON, step % 2 ? step * 13 : step / 2 % 4);
            volts[i % 2][i / 2][step] = signal_after(machine, 3333 * US);
        }
        assert_true(volts[i % 2][i / 2][19] > 0.01);
        crtmcu_free(machine);
    }
    assert_memory_equal(volts[0], volts[1], sizeof volts[0]);
}

static void a_line_is_1_while_active_and_powered(void **state)
{
    (void)state;
    static const char *const settings[] = {",active=low", ",active=high", ""};
    for (size_t i = 0; i < COUNT_OF(settings); i++) {
        crtmcu *machine = board_with(format_text("line,pin=P20%s", settings[i]));
        cpu_store(machine, PT2DIR, 0xFE);
        assert_near(signal_after(machine, 0), i != 0, 0);
        cpu_store(machine, PT2, 0xFE);
        assert_near(signal_after(machine, 0), i == 0, 0);
        at(machine, 0, "P20=%d", i != 0);
        at(machine, 0, "VDD=1.9V");
        assert_near(signal_after(machine, 1 * US), 0, 0);
    }
}

/* Nothing in the chip or on the bare board is joined to NC. */
static void resistors_set_the_level_of_a_pin_until_it_is_driven(void **state)
{
    (void)state;
    static const char *const specs[] = {"pull-down,pin=NC", "pull-up,pin=NC",
                                        "24c02,scl=NC,sda=SDA", "24c02,scl=SCL,sda=NC"};
    for (size_t i = 0; i < COUNT_OF(specs); i++) {
        crtmcu *machine = board_with(specs[i]);
        at(machine, 0, "NC=%d", i == 0);
        run_for(machine, 1 * US);
        assert_int_equal(crtmcu_level(machine, "NC"), i == 0);
        at(machine, 0, "NC=z");
        run_for(machine, 1 * US);
        assert_int_equal(crtmcu_level(machine, "NC"), i != 0);
        assert_true(crtmcu_add_part(machine, "Up_2-b", "pull-up,pin=NC", NULL));
        assert_int_equal(crtmcu_level(machine, "NC"), 1);
    }
}

static void a_register_peeked_by_name_gives_a_read_or_else_its_last_write(void **state)
{
    (void)state;
    crtmcu *machine = idle_chip("nt68f62");
    assert_int_equal(crtmcu_peek_register(machine, "ENDAC"), 0xFF);
    cpu_store(machine, ENDAC, 0xDA);
    assert_int_equal(crtmcu_peek_register(machine, "ENDAC"), 0xDA);
    at(machine, 0, "P14=0");
    cpu_store(machine, PT1, 0x7E);
    assert_int_equal(crtmcu_peek_register(machine, "PT1"), 0x6E);
    assert_int_equal(crtmcu_peek_register(machine, "PT"), -1);
    assert_int_equal(crtmcu_peek_register(machine, ""), -1);
}

static void count_edge(void *user, crtmcu_time time, bool level)
{
    (void)time;
    *(int *)user += level;
}

/* §9: a PWM rises once in 16 µs. */
static void unwatching_ends_all_watches_of_that_user_and_no_others(void **state)
{
    (void)state;
    crtmcu *machine = idle_chip("nt68f62");
    int rises[2] = {0, 0};
    for (int i = 0; i < 3; i++)
        assert_true(
            crtmcu_watch_pin(machine, i ? "DAC1" : "DAC0", count_edge, &rises[i % 2], NULL));
    run_until(machine, 168 * US);
    crtmcu_unwatch_pins(machine, &rises[0]);
    run_until(machine, 488 * US);
    assert_int_equal(rises[0], 2 * 10);
    assert_int_equal(rises[1], 30);
}

/* Where a case gets as far as pulling NC up, that must be undone. */
static void expect_refusal(crtmcu *machine, bool accepted, crtmcu_error *error, const char *cause)
{
    if (accepted)
        fail_msg("the case for \"%s\" was accepted", cause);
    assert_contains(error->message, cause);
    error->message[0] = '\0';
    assert_null(crtmcu_part_at(machine, 1));
    assert_int_equal(crtmcu_level(machine, "NC"), 0);
    assert_int_equal(host_i2c(machine, "w0@0x50")->status, CRTMCU_TRANSFER_ADDRESS_NAK);
    assert_near(signal_after(machine, 0), 5, 0.001);
}

#define ROM "24c02," BUS
#define KEYS "keys,pin=NC"

static void a_bad_spec_is_refused_by_its_cause_and_changes_nothing(void **state)
{
    (void)state;
    // clang-format off
    static const char *const cases[][2] = {
        {"", "kind"}, {"24c33," BUS, "24c33"}, {"pin=NC", "pin=NC"}, {"pull-up", "pin"},
        {"pull-up,pin", "pin"}, {"pull-up,pin=", "pin"}, {"pull-up,pin=P99", "P99"},
        {"pull-up,pin=NC,rc=1ms", "rc"}, {"pull-up,pin=NC,pin=P10", "pin"},
        {"24c02,scl=NC", "sda"}, {"24c02,sda=NC", "scl"}, {"24c02,scl=SDA,sda=P30", "sda"},
        {ROM ",address=0x80", "0x80"}, {ROM ",address=x", "address"}, {ROM ",colour=red", "colour"},
        {"24c04," BUS ",address=0x51", "address"}, {ROM ",page=0", "page"}, {ROM ",page=12", "page"},
        {"24c01," BUS ",page=256", "page"}, {ROM ",write=soon", "soon"}, {ROM ",write=-1ms", "-1ms"},
        {"24c02,scl=NC,sda=SDA,wp=P99", "P99"}, {"registers," BUS, "address"},
        {"registers," BUS ",address=0x50,size=0", "size"}, {"line,pin=NC,active=on", "active"},
        {"registers," BUS ",address=0x50,size=257", "size"}, {"filter,pin=NC,rc=5V", "5V"},
        {KEYS, "key"}, {KEYS ",a=big", "big"}, {KEYS ",a=-1k", "-1k"}, {KEYS ",a=nan", "nan"},
        {KEYS ",up=1k,up=2k", "up"}, {KEYS ",none=1k", "none"}, {KEYS ",a+b=1k", "a+b"},
        {KEYS ",=1k", "=1k"}, {KEYS ",pull-up=x,a=1k", "pull-up"},
        {KEYS ",a=1,b=1,c=1,d=1,e=1,f=1,g=1,h=1,i=1,j=1,k=1,l=1,m=1,n=1,o=1,p=1,q=1", "16"},
    };
    // clang-format on
    crtmcu *machine = board_with(LADDER);
    crtmcu_error e = {""};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        expect_refusal(machine, crtmcu_add_part(machine, "x", cases[i][0], &e), &e, cases[i][1]);
    assert_true(crtmcu_add_part(machine, "x", ROM, NULL));
}

static void a_bad_name_key_or_device_is_refused_and_changes_nothing(void **state)
{
    (void)state;
    static const char *const names[][2] = {{"", "name"},   {"it", "it"},   {"a b", "a b"},
                                           {"a=b", "a=b"}, {"P14", "P14"}, {"video", "video"}};
    static const char *const inputs[][2] = {{"it=left", "left"},
                                            {"it=up+left", "left"},
                                            {"it=", "key"},
                                            {"it=up+", "key"},
                                            {"x=up", "x"}};
    crtmcu *m = board_with(LADDER);
    crtmcu_error e = {""};
    crtmcu_i2c_device device = {.size = sizeof device};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        expect_refusal(m, crtmcu_add_part(m, names[i][0], KEYS ",a=1k", &e), &e, names[i][1]);
    for (size_t i = 0; i < COUNT_OF(inputs); i++)
        expect_refusal(m, crtmcu_input(m, 0, inputs[i][0], &e), &e, inputs[i][1]);
    expect_refusal(m, crtmcu_add_i2c_device(m, "x", BUS, &device, &e), &e, "address");
    device.size = 0;
    expect_refusal(m, crtmcu_add_i2c_device(m, "x", BUS ",address=0x50", &device, &e), &e, "size");
    expect_refusal(m, crtmcu_signal(m, "lamp", &(double){0}, &e), &e, "lamp");
    assert_true(crtmcu_add_part(m, "rom", ROM, NULL));
    assert_false(crtmcu_signal(m, "rom", &(double){0}, NULL));
    assert_false(crtmcu_input(m, 0, "rom=up", NULL));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(registers_move_on_with_each_byte_wrap_and_clear_without_power),
        cmocka_unit_test(the_log_keeps_the_last_4096_writes_with_their_times),
        cmocka_unit_test(a_device_hears_its_own_transfers_and_decides_the_answers),
        cmocka_unit_test(a_pull_down_sets_the_resting_voltage_and_joins_each_key),
        cmocka_unit_test(keys_divide_the_supply_for_the_adc),
        cmocka_unit_test(a_filter_charges_and_discharges_exponentially),
        cmocka_unit_test(a_filter_gives_a_pwm_s_share_of_the_supply_without_ripple),
        cmocka_unit_test(a_filter_gives_a_sync_output_s_mean_within_a_real_rc_s_ripple),
        cmocka_unit_test(shortcuts_do_not_change_a_filter_s_value),
        cmocka_unit_test(a_line_is_1_while_active_and_powered),
        cmocka_unit_test(resistors_set_the_level_of_a_pin_until_it_is_driven),
        cmocka_unit_test(a_register_peeked_by_name_gives_a_read_or_else_its_last_write),
        cmocka_unit_test(unwatching_ends_all_watches_of_that_user_and_no_others),
        cmocka_unit_test(a_bad_spec_is_refused_by_its_cause_and_changes_nothing),
        cmocka_unit_test(a_bad_name_key_or_device_is_refused_and_changes_nothing),
    };
    return run_both_ways(tests);
}
