/* The DDC/CI host. The frames are those that ddcutil sends and accepts. */
#include "support/rig.h"

#include <crtmcu/host.h>

#define GET_BRIGHTNESS "51820110AC"
#define BRIGHTNESS_50 "6E8802001000006400 32F2"
#define NULL_MESSAGE "6E80BE"

static size_t parse_hex(const char *text, uint8_t *bytes)
{
    size_t count = 0;
    for (; *text; text += 2) {
        text += *text == ' ';
        bytes[count++] = (uint8_t)strtoul((char[]){text[0], text[1], '\0'}, NULL, 16);
    }
    return count;
}

/* ---- A job on its own, with the test for its bus ---- */

static crtmcu_ddc_job *job;
static const crtmcu_ddc_step *step;

static const crtmcu_ddc_result *begin(const crtmcu_ddc_request *request)
{
    crtmcu_ddc_free(job);
    job = crtmcu_ddc_new(request, NULL);
    assert_non_null(job);
    step = crtmcu_ddc_next(job, NULL);
    return crtmcu_ddc_result_of(job);
}

static void expect_write(const char *frame)
{
    uint8_t bytes[64];
    size_t size = parse_hex(frame, bytes);
    assert_non_null(step);
    assert_int_equal(step->count, 1);
    assert_int_equal(step->messages->address, 0x37);
    assert_int_equal(step->messages->flags, 0);
    assert_int_equal(step->messages->length, size);
    assert_memory_equal(step->messages->data, bytes, size);
    step = crtmcu_ddc_next(job, &(crtmcu_transfer){.status = CRTMCU_TRANSFER_OK});
}

static void expect_delay(int milliseconds)
{
    assert_non_null(step);
    assert_int_equal(step->count, 0);
    assert_int_equal(step->delay, milliseconds * MS);
    step = crtmcu_ddc_next(job, NULL);
}

static void answer(const char *frame)
{
    uint8_t bytes[64];
    memset(bytes, 0xFF, sizeof bytes);
    parse_hex(frame, bytes);
    assert_non_null(step);
    assert_int_equal(step->messages->flags, CRTMCU_I2C_READ);
    crtmcu_transfer done = {
        .status = CRTMCU_TRANSFER_OK, .read = bytes, .read_size = step->messages->length};
    step = crtmcu_ddc_next(job, &done);
}

static void exchange(const char *request, int delay_ms, const char *reply)
{
    expect_write(request);
    expect_delay(delay_ms);
    answer(reply);
    expect_delay(50);
}

static void each_operation_has_the_standards_frame_and_delays(void **state)
{
    (void)state;
    const crtmcu_ddc_result *result = begin(CRTMCU_DDC(.operation = CRTMCU_DDC_GET, .code = 0x10));
    assert_int_equal(result->status, CRTMCU_DDC_UNFINISHED);
    exchange(GET_BRIGHTNESS, 40, BRIGHTNESS_50);
    assert_null(step);
    assert_int_equal(result->status, CRTMCU_DDC_OK);
    assert_int_equal(result->value, 50);
    assert_int_equal(result->maximum, 100);
    assert_string_equal(result->expected, "");

    begin(CRTMCU_DDC(.operation = CRTMCU_DDC_SET, .code = 0x10, .value = 70));
    expect_write("5184031000 46EE");
    expect_delay(50);
    assert_null(step);

    begin(CRTMCU_DDC(.operation = CRTMCU_DDC_SAVE));
    expect_write("51810CB2");
    expect_delay(200);
    assert_null(step);

    result = begin(CRTMCU_DDC(.operation = CRTMCU_DDC_TIMING));
    exchange("518107B9", 40, "6E064E031AD42134AE");
    assert_int_equal(result->horizontal_hz, 68680);
    assert_true(result->vertical_hz == 85);
}

static void capabilities_are_joined_from_fragments_until_an_empty_one(void **state)
{
    (void)state;
    const crtmcu_ddc_result *result = begin(CRTMCU_DDC(.operation = CRTMCU_DDC_CAPABILITIES));
    exchange("5183F300004F", 50, "6E85E30000286111");
    exchange("5183F300024D", 50, "6E84E300022972");
    exchange("5183F300034C", 50, "6E83E300035D");
    assert_int_equal(result->status, CRTMCU_DDC_OK);
    assert_int_equal(result->byte_count, 3);
    assert_string_equal((const char *)result->bytes, "(a)");
}

static void endless_capabilities_stop_at_the_last_offset(void **state)
{
    (void)state;
    const crtmcu_ddc_result *result = begin(CRTMCU_DDC(.operation = CRTMCU_DDC_CAPABILITIES));
    uint8_t reply[38] = {0x6E, 0x80 + 35, 0xE3};
    crtmcu_transfer done = {.status = CRTMCU_TRANSFER_OK, .read = reply, .read_size = sizeof reply};
    for (; step; step = crtmcu_ddc_next(job, &done)) {
        if (!step->count || step->messages->flags)
            continue;
        memcpy(reply + 3, step->messages->data + 3, 2);
        reply[37] = 0x50 ^ reply[0] ^ reply[1] ^ reply[2] ^ reply[3] ^ reply[4];
    }
    assert_int_equal(result->status, CRTMCU_DDC_TOO_LONG);
}

static void raw_request_gives_the_reply_without_its_frame(void **state)
{
    (void)state;
    const crtmcu_ddc_result *result =
        begin(CRTMCU_DDC(.operation = CRTMCU_DDC_REQUEST, .bytes = (uint8_t[]){1, 0x10},
                         .byte_count = 2));
    exchange(GET_BRIGHTNESS, 50, BRIGHTNESS_50);
    assert_int_equal(result->byte_count, 8);
    assert_memory_equal(result->bytes, "\x02\x00\x10\x00\x00\x64\x00\x32", 8);
}

static void each_fault_of_a_reply_has_its_status(void **state)
{
    (void)state;
    static const struct {
        const char *reply;
        crtmcu_ddc_status status;
    } cases[] = {
        {NULL_MESSAGE, CRTMCU_DDC_NULL_REPLY},
        {"6E88020110000000 0000A5", CRTMCU_DDC_UNSUPPORTED},
        {"6E8802001000006400 3200", CRTMCU_DDC_BAD_CHECKSUM},
        {"6E8802001200006400 32F0", CRTMCU_DDC_WRONG_REPLY},
        {"6E" BRIGHTNESS_50, CRTMCU_DDC_MALFORMED},
        {"6EFF", CRTMCU_DDC_MALFORMED},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const crtmcu_ddc_result *result = begin(CRTMCU_DDC(.code = 0x10));
        expect_write(GET_BRIGHTNESS);
        expect_delay(40);
        answer(cases[i].reply);
        if (step)
            expect_delay(50);
        assert_int_equal(result->status, cases[i].status);
        assert_string_not_equal(result->problem, "");
    }
}

static void each_retry_doubles_the_delay(void **state)
{
    (void)state;
    const crtmcu_ddc_result *result =
        begin(CRTMCU_DDC(.code = 0x10, .reply_delay = 50 * MS, .retries = 2));
    exchange(GET_BRIGHTNESS, 50, NULL_MESSAGE);
    exchange(GET_BRIGHTNESS, 100, "0000");
    exchange(GET_BRIGHTNESS, 200, NULL_MESSAGE);
    assert_null(step);
    assert_int_equal(result->status, CRTMCU_DDC_NULL_REPLY);

    result = begin(CRTMCU_DDC(.code = 0x10, .retries = 2));
    exchange(GET_BRIGHTNESS, 40, NULL_MESSAGE);
    exchange(GET_BRIGHTNESS, 80, BRIGHTNESS_50);
    assert_int_equal(result->status, CRTMCU_DDC_OK);
}

static void impossible_requests_are_refused(void **state)
{
    (void)state;
    const struct {
        const crtmcu_ddc_request *request;
        const char *message;
    } cases[] = {
        {NULL, "needs its size"},
        {CRTMCU_DDC(.operation = (crtmcu_ddc_operation)99), "no DDC operation 99"},
        {CRTMCU_DDC(.operation = CRTMCU_DDC_WRITE, .byte_count = 128), "up to 127 bytes"},
        {CRTMCU_DDC(.operation = CRTMCU_DDC_WRITE, .byte_count = 1), "no bytes"},
        {CRTMCU_DDC(.operation = CRTMCU_DDC_EDID, .byte_count = 513), "up to 512 bytes"},
        {CRTMCU_DDC(.retries = 9), "up to 8 retries"},
        {CRTMCU_DDC(.reply_delay = -1), "from 0 to 60 s"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        crtmcu_error error;
        assert_null(crtmcu_ddc_new(cases[i].request, &error));
        assert_contains(error.message, cases[i].message);
    }
}

/* ---- On a machine's wires ---- */

typedef struct scripted_monitor {
    uint8_t written[16];
    size_t written_count;
    uint8_t reply[16];
    size_t read_count;
} scripted_monitor;

static bool take_byte(void *user, uint8_t byte)
{
    scripted_monitor *self = user;
    self->written[self->written_count++ % sizeof self->written] = byte;
    return true;
}

static uint8_t give_byte(void *user)
{
    scripted_monitor *self = user;
    return self->reply[self->read_count++ % sizeof self->reply];
}

static crtmcu *machine_in_reset(void)
{
    crtmcu *machine = new_machine((crtmcu_options){.chip = "wt6016"});
    at(machine, 0, "RESET=0");
    return machine;
}

static void get_and_set_run_the_machine_through_their_delays(void **state)
{
    (void)state;
    static scripted_monitor monitor;
    parse_hex(BRIGHTNESS_50, monitor.reply);
    crtmcu *machine = machine_in_reset();
    crtmcu_i2c_device device = {
        .size = sizeof device, .write = take_byte, .read = give_byte, .user = &monitor};
    assert_true(crtmcu_add_i2c_device(machine, "m", "scl=SCL,sda=SDA,address=0x37", &device, NULL));
    uint16_t value = 0;
    uint16_t maximum = 0;
    assert_true(crtmcu_set_vcp(machine, 0x10, 70, NULL));
    assert_true(crtmcu_get_vcp(machine, 0x10, &value, &maximum, NULL));
    assert_memory_equal(monitor.written, "\x51\x84\x03\x10\x00\x46\xEE\x51\x82\x01\x10\xAC", 12);
    assert_int_equal(value, 50);
    assert_int_equal(maximum, 100);
    assert_in_range(crtmcu_now(machine), 140 * MS, 145 * MS);
}

static void edid_is_read_from_offset_0(void **state)
{
    (void)state;
    crtmcu *machine = machine_in_reset();
    assert_true(crtmcu_add_part(machine, "edid", "24c02,scl=SCL,sda=SDA", NULL));
    uint8_t *memory = crtmcu_part_named(machine, "edid")->memory;
    for (int i = 0; i < 256; i++)
        memory[i] = (uint8_t)(3 * i);
    for (size_t wanted = 0; wanted <= 256; wanted += 256) {
        crtmcu_ddc_job *read =
            crtmcu_ddc_new(CRTMCU_DDC(.operation = CRTMCU_DDC_EDID, .byte_count = wanted), NULL);
        assert_true(crtmcu_ddc_run(read, machine, NULL));
        const crtmcu_ddc_result *result = crtmcu_ddc_result_of(read);
        assert_int_equal(result->byte_count, wanted ? 256 : 128);
        assert_memory_equal(result->bytes, memory, result->byte_count);
        crtmcu_ddc_free(read);
    }
}

static void silent_or_crashed_monitor_is_an_error_that_says_so(void **state)
{
    (void)state;
    crtmcu_error error;
    assert_false(crtmcu_set_vcp(machine_in_reset(), 0x10, 70, &error));
    assert_contains(error.message, "a DDC/CI write failed: nothing acknowledged the address");
    assert_false(crtmcu_set_vcp(boot("wt6016", ".byte 2"), 0x10, 70, &error));
    assert_contains(error.message, "undefined opcode $02");
}

/* ---- Decoding ---- */

static void messages_are_checked_and_described(void **state)
{
    (void)state;
    static const struct {
        const char *frame;
        bool is_reply;
        crtmcu_ddc_fault fault;
        const char *meaning;
    } cases[] = {
        {"518403100046EE", false, CRTMCU_DDC_FAULT_NONE, "set 10 (brightness) to 70"},
        {"00", false, CRTMCU_DDC_FAULT_PROBE, "probe"},
        {"50820110AC", false, CRTMCU_DDC_FAULT_SOURCE, "the source is 50, expected 51"},
        {"51830110AC", false, CRTMCU_DDC_FAULT_LENGTH, "the length byte is 83, expected 82"},
        {"518101BF", false, CRTMCU_DDC_FAULT_LENGTH, "\"get\" has a length of 2, not 1"},
        {"5182011000", false, CRTMCU_DDC_FAULT_CHECKSUM, "the checksum is 00, expected AC"},
        {BRIGHTNESS_50 "FF", true, CRTMCU_DDC_FAULT_NONE, "reply 10 (brightness) is 50 of 100"},
        {NULL_MESSAGE, true, CRTMCU_DDC_FAULT_NONE, "null message"},
        {"6E880200", true, CRTMCU_DDC_FAULT_LENGTH, "part of a reply"},
        {"6E064E031AD42134AE", true, CRTMCU_DDC_FAULT_NONE,
         "reply timing report: 68.68 kHz, 85.00 Hz"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        uint8_t bytes[16];
        crtmcu_ddc_message message = {.size = sizeof message};
        crtmcu_ddc_decode(bytes, parse_hex(cases[i].frame, bytes), cases[i].is_reply, &message);
        assert_int_equal(message.fault, cases[i].fault);
        assert_string_equal(message.meaning, cases[i].meaning);
        assert_int_equal(message.min_delay, i == 0 ? 50 * MS : 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_operation_has_the_standards_frame_and_delays),
        cmocka_unit_test(capabilities_are_joined_from_fragments_until_an_empty_one),
        cmocka_unit_test(endless_capabilities_stop_at_the_last_offset),
        cmocka_unit_test(raw_request_gives_the_reply_without_its_frame),
        cmocka_unit_test(each_fault_of_a_reply_has_its_status),
        cmocka_unit_test(each_retry_doubles_the_delay),
        cmocka_unit_test(impossible_requests_are_refused),
        cmocka_unit_test(get_and_set_run_the_machine_through_their_delays),
        cmocka_unit_test(edid_is_read_from_offset_0),
        cmocka_unit_test(silent_or_crashed_monitor_is_an_error_that_says_so),
        cmocka_unit_test(messages_are_checked_and_described),
    };
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    crtmcu_ddc_free(job);
    return failures;
}
