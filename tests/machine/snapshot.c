/* crtmcu_save() and crtmcu_load(): devices, attachments, and the state of the checks. */
#include "support/rig.h"

#define BUS "scl=SCL,sda=SDA,address=0x44"

/* The copy is the caller's to free. */
static crtmcu *copy_of(crtmcu *machine, const crtmcu_options *options)
{
    snapshot saved = save_snapshot(machine);
    crtmcu_error error;
    crtmcu *copy = crtmcu_load("copy", saved.bytes, saved.size, options, &error);
    free(saved.bytes);
    if (!copy)
        fail_msg("%s", error.message);
    return copy;
}

typedef struct counter {
    uint8_t next;
    bool refuses;
} counter;

static uint8_t count_up(void *user)
{
    return ((counter *)user)->next++;
}

static bool save_counter(void *user, crtmcu_text_callback *callback, void *callback_user)
{
    const counter *self = user;
    callback(callback_user, "N", 1);
    callback(callback_user, (const char *)&self->next, 1);
    return !self->refuses;
}

static bool load_counter(void *user, const void *bytes, size_t size)
{
    counter *self = user;
    assert_int_equal(size, 2);
    assert_memory_equal(bytes, "N", 1);
    self->next = ((const uint8_t *)bytes)[1];
    return !self->refuses;
}

#define DEVICE(state)                                                                              \
    (&(crtmcu_i2c_device){.size = sizeof(crtmcu_i2c_device),                                       \
                          .read = count_up,                                                        \
                          .user = (state),                                                         \
                          .save = save_counter,                                                    \
                          .load = load_counter})

/* In the third byte of a read. */
static crtmcu *reading_from(counter *device)
{
    crtmcu *machine = boot("nt68f62", "");
    assert_true(crtmcu_add_i2c_device(machine, "it", BUS, DEVICE(device), NULL));
    at(machine, 1 * MS, "i2c=r6@0x44");
    at(machine, 3 * MS, "i2c=r1@0x44");
    run_until(machine, 1320 * US);
    assert_int_equal(crtmcu_transfer_at(machine, 0)->read_size, 2);
    return machine;
}

static void a_device_goes_on_in_mid_byte_even_by_way_of_a_copy_that_was_deaf(void **state)
{
    (void)state;
    counter old = {.next = 0x10};
    counter fresh = {0};
    crtmcu *deaf = copy_of(reading_from(&old), NULL);
    crtmcu *copy = copy_of(deaf, NULL);
    assert_true(crtmcu_connect_i2c_device(copy, "it", DEVICE(&fresh), NULL));
    run_until(copy, 4 * MS);
    assert_string_equal(hex_read(copy, 0), "101112131415");
    assert_string_equal(hex_read(copy, 1), "16");
    assert_int_equal(old.next, 0x13);
    crtmcu_free(copy);
    crtmcu_free(deaf);
}

static void a_device_may_refuse_to_save_or_to_load(void **state)
{
    (void)state;
    counter old = {0};
    counter fresh = {.refuses = true};
    crtmcu_error error;
    crtmcu *machine = reading_from(&old);
    crtmcu *copy = copy_of(machine, NULL);
    assert_false(crtmcu_connect_i2c_device(copy, "other", DEVICE(&fresh), &error));
    assert_contains(error.message, "other");
    assert_false(crtmcu_connect_i2c_device(copy, "it", DEVICE(&fresh), &error));
    run_until(copy, 4 * MS);
    assert_string_equal(hex_read(copy, 0), "000102FFFFFF");
    crtmcu_free(copy);

    old.refuses = true;
    assert_false(crtmcu_save(machine, NULL, NULL, &error));
    assert_contains(error.message, "cannot save its state");
    run_until(machine, 4 * MS);
    assert_string_equal(hex_read(machine, 0), "000102030405");
}

static void attachments_are_copied_replaced_by_name_and_limited_to_64(void **state)
{
    (void)state;
    crtmcu *machine = new_machine((crtmcu_options){.chip = "wt6016"});
    char bytes[] = "a\0b";
    assert_true(crtmcu_attach(machine, "one", "longer and older", 16, NULL));
    assert_true(crtmcu_attach(machine, "empty", NULL, 0, NULL));
    for (int i = 2; i < 64; i++)
        assert_true(crtmcu_attach(machine, format_text("%d", i), &i, sizeof i, NULL));
    assert_true(crtmcu_attach(machine, "one", bytes, 3, NULL));
    bytes[0] = 'x';
    crtmcu_error error;
    assert_false(crtmcu_attach(machine, "more", "", 0, &error));
    assert_contains(error.message, "64");

    crtmcu *copy = copy_of(machine, NULL);
    size_t size = 0;
    assert_memory_equal(crtmcu_attachment(copy, "one", &size), "a\0b", 4);
    assert_int_equal(size, 3);
    assert_string_equal(crtmcu_attachment(copy, "empty", NULL), "");
    assert_memory_equal(crtmcu_attachment(copy, "63", NULL), &(int){63}, sizeof(int));
    assert_null(crtmcu_attachment(copy, "more", &size));
    assert_int_equal(size, 0);
    crtmcu_free(copy);
}

static void a_machine_of_over_16_mb_is_not_saved(void **state)
{
    (void)state;
    crtmcu *machine = new_machine((crtmcu_options){.chip = "wt6016"});
    void *zeros = calloc(16, 1 << 20);
    assert_true(crtmcu_attach(machine, "large", zeros, 16 << 20, NULL));
    free(zeros);
    crtmcu_error error;
    assert_false(crtmcu_save(machine, NULL, NULL, &error));
    assert_contains(error.message, "limit");
}

static void try_to_save(void *machine, crtmcu_time time, bool level)
{
    (void)time;
    crtmcu_error error;
    assert_false(crtmcu_save(machine, NULL, NULL, &error));
    assert_contains(error.message, "from a callback");
    assert_true(crtmcu_poke(machine, 0x90, level ? 0x11 : 0x22));
}

static void a_callback_cannot_save(void **state)
{
    (void)state;
    crtmcu *machine = boot("nt6862", "");
    assert_true(crtmcu_watch_pin(machine, "P00", try_to_save, machine, NULL));
    at(machine, 1 * MS, "P00=0");
    run_until(machine, 2 * MS);
    assert_int_equal(crtmcu_peek(machine, 0x90), 0x22);
}

static const char *ids_after_running(crtmcu *copy)
{
    run_until(copy, 1 * MS);
    const char *ids = "";
    for (size_t i = 0; crtmcu_finding_at(copy, i); i++)
        ids = format_text("%s%s ", ids, crtmcu_finding_at(copy, i)->id);
    crtmcu_free(copy);
    return ids;
}

static void findings_unknown_bits_and_variables_go_along(void **state)
{
    (void)state;
    static const char program[] = "lda #0\n sta $01FF\n sta $F800\n lda $90\ncut: beq *+2\n pha\n"
                                  " sta HCNTL";
    crtmcu *machine = boot("nt6862", program);
    run_to(machine, "cut", 1 * MS);
    assert_string_equal(ids_after_running(copy_of(machine, NULL)),
                        "rom-write uninitialised-read stack-overrun read-only-write ");
    assert_string_equal(ids_after_running(copy_of(machine, CRTMCU_OPTIONS(.no_findings = true))),
                        "rom-write ");
    machine = boot_with((crtmcu_options){.chip = "nt6862", .no_findings = true}, program);
    run_to(machine, "cut", 1 * MS);
    assert_string_equal(ids_after_running(copy_of(machine, NULL)), "read-only-write ");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_device_goes_on_in_mid_byte_even_by_way_of_a_copy_that_was_deaf),
        cmocka_unit_test(a_device_may_refuse_to_save_or_to_load),
        cmocka_unit_test(attachments_are_copied_replaced_by_name_and_limited_to_64),
        cmocka_unit_test(a_machine_of_over_16_mb_is_not_saved),
        cmocka_unit_test(a_callback_cannot_save),
        cmocka_unit_test(findings_unknown_bits_and_variables_go_along),
    };
    return run_both_ways(tests);
}
