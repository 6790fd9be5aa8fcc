/* Release 0.1's functions for pins, transfers and parts. */
#include "released.h"

#include <crtmcu/probe.h>

/* Makes the input happen now, and runs for long enough to end a short transfer. */
static void apply(crtmcu *machine, const char *input)
{
    assert_true(crtmcu_input(machine, crtmcu_now(machine), input, NULL));
    crtmcu_run(machine, crtmcu_now(machine) + MS);
}

static void a_wire_carries_a_level(void **state)
{
    size_t index = 0;
    while (crtmcu_pin_at(*state, index) && strcmp(crtmcu_pin_at(*state, index), "P20") != 0)
        index++;
    assert_non_null(crtmcu_pin_at(*state, index));
    assert_true(crtmcu_wire(*state, "P20", "P21", NULL));
    apply(*state, "P20=0");
    assert_int_equal(crtmcu_level(*state, "P21"), 0);
    apply(*state, "P20=1");
    assert_int_equal(crtmcu_level(*state, "P21"), 1);
    assert_int_equal(crtmcu_level(*state, "P99"), -1);
}

static void a_probe_describes_its_pin(void **state)
{
    assert_true(crtmcu_input(*state, 100 * US, "SDA=0", NULL));
    assert_true(crtmcu_input(*state, 300 * US, "SDA=4V", NULL));
    crtmcu_run(*state, MS);
    /* The library must not write past the size that the caller gives. */
    struct {
        crtmcu_probe probe;
        char after[64];
    } memory = {{.size = sizeof(crtmcu_probe)}, "untouched"};
    const crtmcu_probe *probe = &memory.probe;
    assert_true(crtmcu_probe_pin(*state, "sda", &memory.probe, NULL));
    assert_string_equal(memory.after, "untouched");
    assert_string_equal(probe->name, "P30");
    assert_non_null(strstr(probe->other_names, "SDA0"));
    assert_int_equal(probe->number, 24);
    assert_true(probe->level);
    assert_string_equal(probe->drive, "voltage");
    assert_float_equal(probe->volts, 4, 0.001);
    assert_true(probe->edges >= 2);
    assert_int_equal(probe->edge_times[0], 300 * US);
    assert_int_equal(probe->edge_times[1], 100 * US);
}

static void log_edge(void *user, crtmcu_time time, bool level)
{
    char line[40];
    int size = snprintf(line, sizeof line, "%dus=%d ", (int)(time / US), level);
    append(user, line, (size_t)size);
}

static void edges_are_reported_until_the_watch_and_the_vcd_end(void **state)
{
    static buffer log, vcd;
    assert_true(crtmcu_watch_pin(*state, "SDA", log_edge, &log, NULL));
    assert_true(crtmcu_vcd_begin(*state, (const char *[]){"SDA"}, 1, append, &vcd, NULL));
    assert_true(crtmcu_input(*state, 100 * US, "SDA=0", NULL));
    assert_true(crtmcu_input(*state, 300 * US, "SDA=z", NULL));
    assert_true(crtmcu_input(*state, 700 * US, "SDA=0", NULL));
    crtmcu_run(*state, 500 * US);
    crtmcu_unwatch_pins(*state, &log);
    crtmcu_vcd_end(*state);
    crtmcu_run(*state, MS);
    assert_string_equal(log.bytes, "100us=0 300us=1 ");
    assert_non_null(strstr(vcd.bytes, "#100000\n0"));
    assert_non_null(strstr(vcd.bytes, "#300000\n1"));
    assert_null(strstr(vcd.bytes, "#700000"));
}

static void a_part_takes_transfers_and_logs_its_writes(void **state)
{
    static const char spec[] = "registers,scl=SCL,sda=SDA,address=0x40,size=16";
    assert_true(crtmcu_add_part(*state, "preamp", spec, NULL));
    assert_string_equal(crtmcu_part_spec(*state, "preamp"), spec);
    apply(*state, "i2c=w2@0x40 3 0x5A");
    const crtmcu_part *part = crtmcu_part_named(*state, "preamp");
    assert_ptr_equal(part, crtmcu_part_at(*state, 0));
    assert_string_equal(part->name, "preamp");
    assert_string_equal(part->kind, "registers");
    assert_int_equal(part->memory[3], 0x5A);
    assert_int_equal(part->memory_size, 16);
    assert_int_equal(part->writes, 1);
    const crtmcu_write *write = crtmcu_write_at(*state, "preamp", 0);
    assert_in_range(write->time, 250 * US, 320 * US); /* That is three bytes at 100 kHz. */
    assert_int_equal(write->address, 3);
    assert_int_equal(write->value, 0x5A);

    part->memory[4] = 0xC3;
    apply(*state, "i2c=w1@0x40 3 r2");
    const crtmcu_transfer *transfer = crtmcu_transfer_at(*state, 1);
    assert_int_equal(transfer->status, CRTMCU_TRANSFER_OK);
    assert_false(transfer->is_ddc1);
    assert_int_equal(transfer->read_size, 2);
    assert_memory_equal(transfer->read, "\x5A\xC3", 2);
    assert_in_range(transfer->began, MS, MS + 10 * US);
    assert_in_range(transfer->ended - transfer->began, 450 * US, 550 * US);
    crtmcu_forget_transfers(*state);
    assert_null(crtmcu_transfer_at(*state, 0));
}

static void a_transfer_says_why_it_failed(void **state)
{
    apply(*state, "i2c=r1@0x41");
    assert_int_equal(crtmcu_transfer_at(*state, 0)->status, CRTMCU_TRANSFER_ADDRESS_NAK);
    apply(*state, "SDA=0");
    apply(*state, "i2c=r1@0x41");
    crtmcu_run(*state, 100 * MS);
    assert_int_equal(crtmcu_transfer_at(*state, 1)->status, CRTMCU_TRANSFER_SDA_STUCK);
    apply(*state, "SDA=z");
    apply(*state, "ddc1=128");
    assert_int_equal(crtmcu_transfer_at(*state, 2)->status, CRTMCU_TRANSFER_UNFINISHED);
    assert_true(crtmcu_transfer_at(*state, 2)->is_ddc1);
}

static void a_line_gives_its_signal(void **state)
{
    assert_true(crtmcu_add_part(*state, "led", "line,pin=P20,active=low", NULL));
    apply(*state, "P20=0");
    double value = 0;
    assert_true(crtmcu_signal(*state, "led", &value, NULL));
    assert_float_equal(value, 1, 0.001);
}

/* A device that gives back the last byte written, and refuses $FF. */
typedef struct latch {
    uint8_t value;
    int reads_addressed;
    int stops;
} latch;

static bool latch_addressed(void *user, bool for_reading)
{
    ((latch *)user)->reads_addressed += for_reading;
    return true;
}

static bool latch_write(void *user, uint8_t byte)
{
    if (byte != 0xFF)
        ((latch *)user)->value = byte;
    return byte != 0xFF;
}

static uint8_t latch_read(void *user)
{
    return ((latch *)user)->value;
}

static void latch_stop(void *user)
{
    ((latch *)user)->stops++;
}

static bool latch_save(void *user, crtmcu_text_callback *callback, void *callback_user)
{
    callback(callback_user, (const char *)&((latch *)user)->value, 1);
    return true;
}

static bool latch_load(void *user, const void *bytes, size_t size)
{
    ((latch *)user)->value = *(const uint8_t *)bytes;
    return size == 1;
}

static void a_callers_device_answers_before_and_after_a_snapshot(void **state)
{
    static latch first, second;
    static buffer snapshot;
    crtmcu_i2c_device device = {sizeof device, latch_addressed, latch_write, latch_read,
                                latch_stop,    &first,          latch_save,  latch_load};
    assert_true(
        crtmcu_add_i2c_device(*state, "latch", "scl=SCL,sda=SDA,address=0x44", &device, NULL));
    apply(*state, "i2c=w2@0x44 0x42 0xFF");
    assert_int_equal(crtmcu_transfer_at(*state, 0)->status, CRTMCU_TRANSFER_DATA_NAK);
    assert_int_equal(first.stops, 1);

    assert_true(crtmcu_save(*state, append, &snapshot, NULL));
    crtmcu *copy = crtmcu_load("a.snap", snapshot.bytes, snapshot.size, NULL, NULL);
    device.user = &second;
    assert_true(crtmcu_connect_i2c_device(copy, "latch", &device, NULL));
    apply(copy, "i2c=r1@0x44");
    assert_int_equal(crtmcu_transfer_at(copy, 1)->read[0], 0x42);
    assert_int_equal(second.reads_addressed, 1);
    crtmcu_free(copy);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        MACHINE_TEST(a_wire_carries_a_level),
        MACHINE_TEST(a_probe_describes_its_pin),
        MACHINE_TEST(edges_are_reported_until_the_watch_and_the_vcd_end),
        MACHINE_TEST(a_part_takes_transfers_and_logs_its_writes),
        MACHINE_TEST(a_transfer_says_why_it_failed),
        MACHINE_TEST(a_line_gives_its_signal),
        MACHINE_TEST(a_callers_device_answers_before_and_after_a_snapshot),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
