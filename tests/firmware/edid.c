/* The reference firmware as an EDID server, through the command, and as sigrok sees it. */
/* CTest label: slow */
#include "support/test.h"

#include <glob.h>
#include <jansson.h>

static const char *const chips[] = {"nt68f62", "nt6862-16k", "nt68p61a", "wt6016"};
static const char *const engines[] = {"", "--no-shortcuts"};

enum { BLOCK = 128, MAX_TRANSFERS = 260, REAL_EDIDS = 24 };

#define HEADER "00FFFFFFFFFFFF00"

typedef struct edid {
    const char *path;
    const uint8_t *bytes;
    size_t size;
} edid;

typedef struct reads {
    const char *hex[MAX_TRANSFERS];
    size_t count;
} reads;

/* Fails unless every transfer succeeds. */
static reads run(const char *chip, const char *options)
{
    command_result result = run_shell(BUILD_DIR "/crtmcu run --json --chip %s %s", chip, options);
    if (result.status != 0)
        fail_msg("%s %s: %s", chip, options, result.err);
    json_t *report = json_loads(result.out, 0, NULL);
    assert_non_null(report);
    const json_t *transfers = json_object_get(report, "transfers");
    reads found = {.count = json_array_size(transfers)};
    assert_in_range(found.count, 1, MAX_TRANSFERS);
    for (size_t i = 0; i < found.count; i++) {
        const json_t *transfer = json_array_get(transfers, i);
        if (!json_is_true(json_object_get(transfer, "ok")))
            fail_msg("%s %s: transfer %zu failed", chip, options, i);
        found.hex[i] = format_text("%s", json_string_value(json_object_get(transfer, "read")));
    }
    assert_int_equal(json_array_size(json_object_get(report, "resets")), 0);
    json_decref(report);
    return found;
}

static reads serve(const char *chip, const edid *served, const char *options)
{
    return run(chip, format_text("--edid '%s' %s", served->path, options));
}

static edid load(const char *path)
{
    edid loaded = {.path = format_text("%s", path)};
    loaded.bytes = (const uint8_t *)read_whole_file(path, &loaded.size);
    return loaded;
}

static void load_real_edids(edid edids[REAL_EDIDS])
{
    glob_t found;
    assert_int_equal(glob(format_text("%s/*.bin", test_data_path("edid")), 0, NULL, &found), 0);
    assert_int_equal(found.gl_pathc, REAL_EDIDS);
    for (size_t i = 0; i < REAL_EDIDS; i++)
        edids[i] = load(found.gl_pathv[i]);
    globfree(&found);
}

/* After the header no two bytes are alike, so a wrong offset shows. */
static edid made_up(size_t size)
{
    uint8_t bytes[2 * BLOCK] = {0x00, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0x00};
    for (size_t i = 8; i < size; i++)
        bytes[i] = (uint8_t)(i * 37 + 11);
    return load(scratch_file(format_text("made-up-%zu.bin", size), bytes, size));
}

/* As hex, from an EEPROM of 256 bytes that is blank after the EDID. */
static const char *part_of(const edid *whole, size_t offset, size_t count)
{
    uint8_t eeprom[2 * BLOCK];
    memset(eeprom, 0xFF, sizeof eeprom);
    memcpy(eeprom, whole->bytes, whole->size);
    const char *hex = hex_text(eeprom, sizeof eeprom);
    return format_text("%.*s", (int)(2 * count),
                       format_text("%s%s%s", hex, hex, hex) + 2 * (offset % sizeof eeprom));
}

/* A DDC1 host joins an endless stream, so it reads the EDID twice over and finds the header. */
static void assert_streams(const char *stream, const char *expected)
{
    const char *header = strstr(stream, HEADER);
    assert_non_null(header);
    assert_true(strlen(header) >= strlen(expected));
    for (size_t i = 0; header[i] != '\0'; i++)
        if (header[i] != expected[i % strlen(expected)])
            fail_msg("%s is not a stream of %s", stream, expected);
}

static void assert_comes_back(const edid *served)
{
    const char *expected = part_of(served, 0, served->size);
    for (size_t chip = 0; chip < COUNT_OF(chips); chip++) {
        for (size_t engine = 0; engine < COUNT_OF(engines); engine++) {
            reads got = serve(chips[chip], served,
                              format_text("%s --for %zums --at 20ms:ddc1=%zu "
                                          "--at '20ms:i2c=w1@0x50 0 r%zu'",
                                          engines[engine], 30 + served->size, 2 * served->size,
                                          served->size));
            assert_streams(got.hex[0], expected);
            assert_string_equal(got.hex[1], expected);
        }
    }
}

static void real_edids_come_back_over_ddc1_and_ddc2b(void **state)
{
    (void)state;
    edid edids[REAL_EDIDS];
    load_real_edids(edids);
    for (size_t i = 0; i < REAL_EDIDS; i++)
        assert_comes_back(&edids[i]);
}

static void assert_sigrok_reads(const char *chip, const edid *served)
{
    const char *vcd = scratch_path("ddc.vcd");
    serve(chip, served,
          format_text("--for 40ms --at '20ms:i2c=w1@0x50 0 r128' --vcd '%s' --probe SCL,SDA", vcd));
    command_result sigrok =
        run_shell("sigrok-cli -I vcd:downsample=100 -i '%s' -P i2c:scl=SCL:sda=SDA,edid "
                  "-A i2c=data-read,edid",
                  vcd);
    assert_int_equal(sigrok.status, 0);
    const char *label = "Data read: ";
    const char *bytes = "";
    for (const char *line = strstr(sigrok.out, label); line; line = strstr(line + 1, label))
        bytes = format_text("%s%.2s", bytes, line + strlen(label));
    assert_string_equal(bytes, part_of(served, 0, BLOCK));

    /* EDID 1.3: three letters of five bits at 8, the product at 10, and the year at 17. */
    const uint8_t *data = served->bytes;
    int maker = data[8] << 8 | data[9];
    assert_contains(sigrok.out, format_text("edid-1: %c%c%c", '@' + (maker >> 10 & 31),
                                            '@' + (maker >> 5 & 31), '@' + (maker & 31)));
    assert_contains(sigrok.out, format_text("Product 0x%02x%02x\n", data[11], data[10]));
    assert_contains(sigrok.out, format_text(" %d\n", 1990 + data[17]));
    assert_contains(sigrok.out, format_text("Checksum: %d (OK)", data[127]));
}

static void sigrok_decodes_real_edids_from_the_wires(void **state)
{
    (void)state;
    edid edids[REAL_EDIDS];
    load_real_edids(edids);
    for (size_t i = 0; i < REAL_EDIDS; i++)
        for (size_t chip = 0; chip < COUNT_OF(chips); chip++)
            assert_sigrok_reads(chips[chip], &edids[i]);
}

static void the_built_in_edid_is_valid_and_the_same_over_ddc1_and_ddc2b(void **state)
{
    (void)state;
    for (size_t chip = 0; chip < COUNT_OF(chips); chip++) {
        reads got =
            run(chips[chip], "--for 160ms --at 20ms:ddc1=256 --at '20ms:i2c=w1@0x50 0 r128'");
        assert_int_equal(strlen(got.hex[1]), 2 * BLOCK);
        assert_memory_equal(got.hex[1], HEADER, strlen(HEADER));
        assert_streams(got.hex[0], got.hex[1]);
        uint8_t bytes[BLOCK];
        for (size_t i = 0; i < BLOCK; i++)
            bytes[i] = (uint8_t)strtoul(format_text("%.2s", got.hex[1] + 2 * i), NULL, 16);
        assert_int_equal(bytes[18], 1);  /* version */
        assert_int_equal(bytes[126], 0); /* extensions */
        edid built_in = load(scratch_file("built-in.bin", bytes, BLOCK));
        assert_sigrok_reads(chips[chip], &built_in);
    }
}

static void an_edid_of_256_bytes_comes_back_over_ddc1_and_ddc2b(void **state)
{
    (void)state;
    edid served = made_up(2 * BLOCK);
    assert_comes_back(&served);
}

typedef struct step {
    const char *messages;
    size_t offset; /* of what it must read */
    size_t count;
} step;

/* Back to back, on every chip, at both rates, with both sizes of EDID, with and without video. */
static void assert_steps(const step *steps, size_t count)
{
    static const char *const conditions[] = {
        "",
        "--i2c-rate 400kHz",
        "--video 1024x768@85",
        "--video 1600x1200@85 --i2c-rate 400kHz",
        "--video 800x600@60,composite --i2c-rate 400kHz",
    };
    const char *inputs = "--for 150ms";
    for (size_t i = 0; i < count; i++)
        inputs = format_text("%s --at '20ms:i2c=%s'", inputs, steps[i].messages);
    for (size_t size = BLOCK; size <= 2 * BLOCK; size += BLOCK) {
        edid served = made_up(size);
        for (size_t chip = 0; chip < COUNT_OF(chips); chip++) {
            for (size_t k = 0; k < COUNT_OF(conditions); k++) {
                reads got =
                    serve(chips[chip], &served, format_text("%s %s", conditions[k], inputs));
                assert_int_equal(got.count, count);
                for (size_t i = 0; i < count; i++) {
                    const char *expected = part_of(&served, steps[i].offset, steps[i].count);
                    if (strcmp(got.hex[i], expected) != 0)
                        fail_msg("%s %s, %zu bytes: step %zu read %s, not %s", chips[chip],
                                 conditions[k], size, i, got.hex[i], expected);
                }
            }
        }
    }
}

static void a_read_begins_at_the_offset_written(void **state)
{
    (void)state;
    static const step steps[] = {
        {"w1@0x50 8 r10", 8, 10}, {"w1@0x50 127 r1", 127, 1}, {"w1@0x50 128 r128", 128, 128},
        {"w1@0x50 54", 0, 0},     {"r18@0x50", 54, 18},       {"w1@0x50 0 r128", 0, 128},
    };
    assert_steps(steps, COUNT_OF(steps));
}

/* As in the EEPROM that a monitor would otherwise have. */
static void reads_wrap_after_256_bytes(void **state)
{
    (void)state;
    static const step steps[] = {
        {"w1@0x50 120 r20", 120, 20},
        {"w1@0x50 250 r20", 250, 20},
        {"w1@0x50 255 r1", 255, 1},
        {"r300@0x50", 0, 300},
    };
    assert_steps(steps, COUNT_OF(steps));
}

static void a_read_without_an_offset_goes_on_from_the_last(void **state)
{
    (void)state;
    static const step steps[] = {
        {"r12@0x50", 0, 12}, {"r1@0x50", 12, 1},       {"w0@0x50", 0, 0},
        {"r5@0x50", 13, 5},  {"r2@0x50 r3 r1", 18, 6}, {"r1@0x50", 24, 1},
    };
    assert_steps(steps, COUNT_OF(steps));
}

/* As i2cdump and get-edid read. */
static void single_bytes_can_be_read_from_every_offset(void **state)
{
    (void)state;
    step steps[2 * BLOCK];
    for (size_t i = 0; i < COUNT_OF(steps); i++)
        steps[i] = (step){format_text("w1@0x50 %zu r1", i), i, 1};
    assert_steps(steps, COUNT_OF(steps));
}

/* The times fall in the lead-in, the zeros of the first byte, and the ones of the second. */
static void ddc2b_takes_over_from_ddc1_under_running_video(void **state)
{
    (void)state;
    edid served = made_up(BLOCK);
    for (size_t chip = 0; chip < COUNT_OF(chips); chip++) {
        for (int ms = 100; ms <= 300; ms += 25) {
            reads got = serve(chips[chip], &served,
                              format_text("--video 1024x768@85 --for %dms "
                                          "--at '%dms:i2c=w1@0x50 0 r128'",
                                          ms + 20, ms));
            assert_string_equal(got.hex[0], part_of(&served, 0, BLOCK));
        }
    }
}

/* Vsync pulses are 1 ms apart from 30 ms on. Gives how many had come when SDA first fell, or 0. */
static long long vsyncs_until_data(const char *chip, const char *inputs)
{
    const char *vcd = scratch_path("sda.vcd");
    for (int ms = 30; ms < 330; ms++)
        inputs = format_text("%s --at %dms:VSYNC=1 --at %d.1ms:VSYNC=0", inputs, ms, ms);
    command_result result = run_shell(BUILD_DIR "/crtmcu run --chip %s --for 335ms --vcd '%s' "
                                                "--probe SDA --at 0ms:VSYNC=0 %s",
                                      chip, vcd, inputs);
    assert_int_equal(result.status, 0);
    for (const char *stamp = strstr(read_whole_file(vcd, NULL), "\n#"); stamp;
         stamp = strstr(stamp + 1, "\n#")) {
        char *end = NULL;
        long long ms = strtoll(stamp + 2, &end, 10) / 1000000;
        if (ms >= 30 && strncmp(end, "\n0", 2) == 0)
            return ms - 29;
    }
    return 0;
}

#define SCL_PULSE "--at 20ms:SCL=0 --at 20.01ms:SCL=z "

/* The 128 Vsyncs, then nine of lead-in, then the MSB of the header's $00. */
static void ddc1_returns_128_vsyncs_after_an_scl_pulse_that_no_address_follows(void **state)
{
    (void)state;
    edid served = made_up(BLOCK);
    for (size_t chip = 0; chip < COUNT_OF(chips); chip++) {
        assert_int_equal(vsyncs_until_data(chips[chip], ""), 9 + 1);
        assert_int_equal(vsyncs_until_data(chips[chip], SCL_PULSE), 128 + 9 + 1);
        reads got = serve(chips[chip], &served, SCL_PULSE "--for 200ms --at 30ms:ddc1=300");
        assert_streams(got.hex[0], part_of(&served, 0, BLOCK));
    }
}

static void ddc1_does_not_return_once_the_monitor_has_been_addressed(void **state)
{
    (void)state;
    for (size_t chip = 0; chip < COUNT_OF(chips); chip++)
        assert_int_equal(vsyncs_until_data(chips[chip], SCL_PULSE "--at 25ms:i2c=r1@0x50"), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(real_edids_come_back_over_ddc1_and_ddc2b),
        cmocka_unit_test(sigrok_decodes_real_edids_from_the_wires),
        cmocka_unit_test(the_built_in_edid_is_valid_and_the_same_over_ddc1_and_ddc2b),
        cmocka_unit_test(an_edid_of_256_bytes_comes_back_over_ddc1_and_ddc2b),
        cmocka_unit_test(a_read_begins_at_the_offset_written),
        cmocka_unit_test(reads_wrap_after_256_bytes),
        cmocka_unit_test(a_read_without_an_offset_goes_on_from_the_last),
        cmocka_unit_test(single_bytes_can_be_read_from_every_offset),
        cmocka_unit_test(ddc2b_takes_over_from_ddc1_under_running_video),
        cmocka_unit_test(ddc1_returns_128_vsyncs_after_an_scl_pulse_that_no_address_follows),
        cmocka_unit_test(ddc1_does_not_return_once_the_monitor_has_been_addressed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
