/* crtmcu replay: the DDC1 stream that comes before a capture's first I2C clock. */
#include "made_up.h"

enum { EDID_SIZE = 128, FRAME = 9 };

static uint8_t edid[EDID_SIZE] = {0x00, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0x00};

static int make_edid(void **state)
{
    (void)state;
    for (int i = 8; i < EDID_SIZE - 2; i++)
        edid[i] = (uint8_t)(37 * i);
    edid[18] = 1;
    for (int i = 0; i < EDID_SIZE - 1; i++)
        edid[EDID_SIZE - 1] -= edid[i];
    scratch_file("e.bin", edid, sizeof edid);
    return 0;
}

/* Writes `count` bits of the stream from bit `first` on, at 10 kHz, with bit `wrong` inverted. */
static void make_stream(int first, int count, int wrong)
{
    FILE *file = fopen(scratch_path("d.csv"), "w");
    assert_non_null(file);
    fputs("Time [us],SCL,SDA,VCLK\n", file);
    for (int i = 0; i <= count; i++) {
        int at = first + i;
        int bit = at % FRAME == 8 || (edid[at / FRAME % EDID_SIZE] >> (7 - at % FRAME) & 1);
        bit ^= at == wrong;
        fprintf(file, "%d,1,%d,1\n%d,1,%d,0\n", 100 * i, bit, 100 * i + 50, bit);
    }
    assert_int_equal(fclose(file), 0);
}

static void a_stream_matches_wherever_the_capture_begins(void **state)
{
    (void)state;
    static const char *const chips[] = {"nt68f62", "nt6862", "nt68p61a", "wt6016"};
    for (size_t i = 0; i < COUNT_OF(chips); i++) {
        make_stream(0, FRAME * 130, -1);
        assert_outcome(run_crtmcu("replay d.csv --edid e.bin --chip %s", chips[i]), 0,
                       "and in 130 bytes of DDC1");
        make_stream(FRAME * 100 + 4, FRAME * 41 - 4, -1);
        assert_outcome(run_crtmcu("replay d.csv --edid e.bin --chip %s", chips[i]), 0,
                       "and in 40 bytes of DDC1");
    }
}

/* Byte 40 from 0 is 37 * 40 = $5C8. */
static void a_wrong_bit_is_shown_at_its_byte_of_the_edid(void **state)
{
    (void)state;
    make_stream(FRAME * 30, FRAME * 20, FRAME * 40 + 7);
    assert_outcome(run_crtmcu("replay d.csv --edid e.bin"), 1,
                   "DDC1, byte 41: captured C9, simulated C8\n1 difference");
    make_stream(FRAME * 30, FRAME * 20, FRAME * 40 + 8);
    assert_outcome(run_crtmcu("replay d.csv --edid e.bin"), 1,
                   "DDC1, byte 41 (null bit): captured 0, simulated 1\n1 difference");
    assert_outcome(run_crtmcu("replay d.csv --vsync none"), 1, "nothing was compared");
    assert_refused(run_crtmcu("replay d.csv --vsync D7"), "no signal \"D7\"");
    assert_refused(run_crtmcu("replay d.csv --vsync VCLK --video 640x480@60"), "both drive VSYNC");
}

static void i2c_is_compared_after_the_stream(void **state)
{
    (void)state;
    assert_int_equal(run_crtmcu("run --chip nt68f62 --edid e.bin --for 200ms --vcd r.vcd "
                                "--probe SCL,SDA,VSYNC --at 100ms:ddc1=128 "
                                "--at '160ms:i2c=w1@0x50 0 r128'")
                         .status,
                     0);
    command_result result = run_crtmcu("replay r.vcd --edid e.bin --json");
    assert_outcome(result, 0, "\"bytes_read\": 128");
    assert_true(integer_at(report_of(result), "ddc1_bytes") >= 127);
    assert_string_equal(run_crtmcu("replay r.vcd --edid e.bin --json --no-shortcuts").out,
                        result.out);
    assert_outcome(run_crtmcu("replay r.vcd"), 1, "DDC1, byte 9: captured 28");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_stream_matches_wherever_the_capture_begins),
        cmocka_unit_test(a_wrong_bit_is_shown_at_its_byte_of_the_edid),
        cmocka_unit_test(i2c_is_compared_after_the_stream),
    };
    return cmocka_run_group_tests(tests, make_edid, NULL);
}
