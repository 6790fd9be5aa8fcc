/* The reference firmware on the monitor board, cut by --save and --load at awkward moments. */
/* CTest label: slow */
#include "support/command.h"

#include <crtmcu/crtmcu.h>

static const char *const chips[] = {"nt68f62", "nt6862", "nt68p61a", "wt6016"};

static command_result run_well(const char *arguments, long long us, const char *more)
{
    command_result result = run_crtmcu("run %s --json --for %lldus %s", arguments, us, more);
    if (result.status != 0 || *result.err)
        fail_msg("%s: %s", arguments, result.err);
    return result;
}

static const char *outputs(const char *name)
{
    return format_text("--save %s.snap --vcd %s.vcd --bus-trace %s.bus", name, name, name);
}

static void assert_shell(const char *arguments, const char *command)
{
    command_result result = run_shell("cd '%s' && %s", scratch_path("."), command);
    if (result.status != 0)
        fail_msg("%s: %s: %.300s%s", arguments, command, result.out, result.err);
}

/* Prints each change of level, so that a file's first levels are none if the one before ends so. */
#define CHANGES                                                                                    \
    "awk '/^#/ { time = $0 } /^[01]/ { id = substr($0, 2); "                                       \
    "if (level[id] != $0) print time, $0; level[id] = $0 }' "

/* The second part has the first one's command line, and --load. Gives the report at the cut. */
static const json_t *cut_makes_no_difference(const char *arguments, long long cut, long long end)
{
    command_result whole = run_well(arguments, end, outputs("whole"));
    command_result first = run_well(arguments, cut, outputs("first"));
    command_result second =
        run_well(arguments, end - cut, format_text("--load first.snap %s", outputs("second")));
    assert_string_equal(second.out, whole.out);
    assert_shell(arguments, "cmp whole.snap second.snap");
    assert_shell(arguments, "test -s second.bus && cat first.bus second.bus | cmp - whole.bus");
    assert_shell(arguments, CHANGES "whole.vcd | sort >a && " CHANGES
                                    "first.vcd second.vcd | sort >b && test -s a && diff a b");
    return report_of(first);
}

static void in_an_i2c_byte(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(chips); i++) {
        const char *arguments =
            format_text("--chip %s --video 640x480@60 --at '10ms:i2c=w1@0x50 0 r24'", chips[i]);
        /* A byte takes 90 µs, so these are in the address, and in two places among the data. */
        static const int cuts[] = {10047, 11500, 11543};
        for (size_t cut = 0; cut < COUNT_OF(cuts); cut++) {
            const json_t *report = cut_makes_no_difference(arguments, cuts[cut], 18000);
            assert_string_equal(string_at(report, "transfers.0.status"), "unfinished");
        }
        const json_t *report = report_of(run_well("--load second.snap", 1, ""));
        assert_memory_equal(string_at(report, "transfers.0.read"), "00FFFFFFFFFFFF00", 16);
    }
}

static void in_a_ddc1_read(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(chips); i++) {
        const char *arguments = format_text("--chip %s --at 5ms:ddc1=32", chips[i]);
        const json_t *report = cut_makes_no_difference(arguments, 9003, 25000);
        assert_string_equal(string_at(report, "transfers.0.status"), "unfinished");
        report = report_of(run_well("--load second.snap", 1, ""));
        assert_contains(string_at(report, "transfers.0.read"), "00FFFFFFFFFFFF00");
    }
}

/* To within a millisecond of the first write cycle's start. The cycle takes 5 ms. */
static long long first_eeprom_write(const char *arguments)
{
    long long before = 0;
    long long after = 512000;
    while (after - before > 1000) {
        long long middle = (before + after) / 2;
        const json_t *report = report_of(run_well(arguments, middle, "--save probe.snap"));
        *(integer_at(report, "parts.eeprom.write_count") ? &after : &before) = middle;
    }
    return after;
}

/* DDC/CI sets the brightness, and saves. A power cut makes the cycle's state show. */
static void in_an_eeprom_write(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(chips); i++) {
        const char *arguments =
            format_text("--chip %s --at '20ms:i2c=w7@0x37 0x51 0x84 3 0x10 0 0x20 0x88' "
                        "--at '50ms:i2c=w4@0x37 0x51 0x81 0x0C 0xB2'",
                        chips[i]);
        long long began = first_eeprom_write(arguments);
        const json_t *report = cut_makes_no_difference(arguments, began + 1000, began + 12000);
        assert_int_equal(integer_at(report, "parts.eeprom.write_count"), 1);
        cut_makes_no_difference(format_text("%s --at %lldus:VDD=0V --at %lldus:VDD=5V", arguments,
                                            began + 2000, began + 4000),
                                began + 1000, began + 8000);
    }
}

static unsigned byte_in(const char *snapshot, uint16_t address)
{
    size_t size = 0;
    const char *bytes = read_whole_file(scratch_path(snapshot), &size);
    crtmcu *machine = crtmcu_load(snapshot, bytes, size, NULL, NULL);
    assert_non_null(machine);
    unsigned value = crtmcu_peek(machine, address);
    crtmcu_free(machine);
    return value;
}

/* Each half of the pulse is too short to burn. It puts $00 at $FFF0. */
static void in_an_otp_pulse(void **state)
{
    (void)state;
    static const char *const parts[][3] = {
        {"nt68p61a", "DAC3", "DAC0=0 DAC2=1 DAC3=1 DAC4=0 DAC5=0 DAC6=0 DAC7=1"},
        {"nt6862", "DAC2", "DAC6=0 DAC0=1 DAC2=1 DAC3=0 DAC4=0 DAC5=0"},
    };
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        const char *arguments = format_text(
            "--chip %s --at 1ms:VPP=12.75V $(printf ' --at 1100us:%%s' %s OSCI=0 P16=1 P14=1 "
            "VSYNC=1 P00=0 P01=0 P02=0 P03=0 P04=1 P05=1 P06=1 P07=1 P10=1 P11=1 P12=1 P13=1 "
            "P30=1 P31=1 P20=0 P21=0 P22=0 P23=0 P24=0 P25=0 P26=0 P27=0) "
            "--at 2ms:%s=0 --at 2100us:%s=1 --at 3ms:RESET=0 --at 4ms:RESET=z",
            parts[i][0], parts[i][2], parts[i][1], parts[i][1]);
        cut_makes_no_difference(arguments, 2050, 6000);
        assert_int_equal(byte_in("first.snap", 0xFFF0), 0xFF);
        assert_int_equal(byte_in("second.snap", 0xFFF0), 0x00);
    }
}

/* The erase begins with the first byte of data, some 0.3 ms into the transfer, and takes 2 ms. */
static void in_a_flash_erase(void **state)
{
    (void)state;
    static const char arguments[] =
        "--chip nt68f62 --boot-rom builtin --at 1ms:RESET=0 --at 1ms:SCL=0 --at 1ms:SDA=0 "
        "--at 3ms:RESET=z --at 4ms:SCL=z --at 4ms:SDA=z --at '6ms:i2c=w3@0x3C 0xFF 0x5A 0xA5'";
    cut_makes_no_difference(arguments, 7300, 12000);
    assert_shell(arguments, "tail -n 6000 first.bus | grep ' w 7800 FF'");
    assert_int_equal(byte_in("second.snap", 0xFF01), 0xA5);
    assert_int_equal(byte_in("second.snap", 0xFFFD), 0xFF);
    /* The boot ROM's writes to the flash are no fault. */
    run_well("--load second.snap", 1, "--strict");
    cut_makes_no_difference(format_text("%s --at 7500us:VDD=0V", arguments), 7300, 9000);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(in_an_i2c_byte),     cmocka_unit_test(in_a_ddc1_read),
        cmocka_unit_test(in_an_eeprom_write), cmocka_unit_test(in_an_otp_pulse),
        cmocka_unit_test(in_a_flash_erase),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
