/* <crtmcu/probe.h> */
#include "support/test.h"

#include <crtmcu/probe.h>

static int make_machine(void **state)
{
    static const uint8_t idle[] = {0x4C, 0xF9, 0xFF, 0xF9, 0xFF, 0xF9, 0xFF};
    crtmcu *machine = *state = crtmcu_new(CRTMCU_OPTIONS(.chip = "nt6862u"), NULL);
    return !crtmcu_load_image(machine, "idle", idle, sizeof idle, CRTMCU_AT_END, NULL);
}

static int free_machine(void **state)
{
    crtmcu_free(*state);
    return 0;
}

static crtmcu_probe probe_after(crtmcu *machine, const char *input, const char *pin)
{
    assert_true(crtmcu_input(machine, 0, input, NULL));
    crtmcu_run(machine, crtmcu_now(machine) + CRTMCU_MS);
    crtmcu_probe probe = {.size = sizeof probe};
    assert_true(crtmcu_probe_pin(machine, pin, &probe, NULL));
    return probe;
}

/* DMT: 800 pixels a line at 25.175 MHz, of which 96 are negative sync. */
static void a_probe_gives_the_last_edges_and_the_mean(void **state)
{
    crtmcu_probe pin = probe_after(*state, "video=640x480@60", "hsync");
    assert_string_equal(pin.name, "HSYNCI");
    assert_int_equal(pin.number, 41);
    assert_near(pin.edge_times[0] - pin.edge_times[4], 2 * 800 / 25.175 * CRTMCU_US, 2);
    assert_near(pin.edges, 1 + 2 * 1000 * 25.175 / 800, 2);
    assert_near(pin.volts, 5 * (1 - 96 / 800.0), 1e-9);
    assert_near(pin.hz, 25175000 / 800.0, 0.01);
    assert_true(pin.is_steady);
    assert_true(probe_after(*state, "P15=0", "P15").hz == 0);
}

static void a_probe_names_the_strongest_drive(void **state)
{
    assert_string_equal(probe_after(*state, "SDA=0", "SDA").drive, "low");
    assert_string_equal(probe_after(*state, "SDA=z", "SDA").drive, "pull-up");
    assert_string_equal(probe_after(*state, "SDA=2V", "SDA").drive, "voltage");
    crtmcu_error error;
    assert_false(crtmcu_probe_pin(*state, "P99", &(crtmcu_probe){.size = 8}, &error));
    assert_contains(error.message, "no pin \"P99\"");
}

static void a_part_keeps_its_spec(void **state)
{
    assert_true(crtmcu_add_part(*state, "led", "line,pin=P20", NULL));
    assert_string_equal(crtmcu_part_spec(*state, "led"), "line,pin=P20");
    assert_null(crtmcu_part_spec(*state, "lamp"));
}

/* The watchdog bites after 500 ms. */
static void resets_can_be_forgotten(void **state)
{
    crtmcu_run(*state, 1700 * CRTMCU_MS);
    assert_non_null(crtmcu_reset_at(*state, 2));
    crtmcu_forget_resets(*state);
    crtmcu_run(*state, 2200 * CRTMCU_MS);
    assert_near(crtmcu_reset_at(*state, 0)->time, 2 * CRTMCU_SECOND, 100 * CRTMCU_MS);
    assert_null(crtmcu_reset_at(*state, 1));
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, make_machine, free_machine)

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(a_probe_gives_the_last_edges_and_the_mean),
        TEST(a_probe_names_the_strongest_drive),
        TEST(a_part_keeps_its_spec),
        TEST(resets_can_be_forgotten),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
