/* sigrok's decoders read the chip's pins from a VCD, and must find what the firmware asked for. */
#include "support/rig.h"

static void write_text(void *user, const char *text, size_t size)
{
    fwrite(text, 1, size, user);
}

/* Records the pins from now until `until`, and gives what sigrok-cli prints. */
static const char *decode(crtmcu *machine, const char *const *pins, size_t count, crtmcu_time until,
                          const char *options)
{
    const char *path = scratch_path("pins.vcd");
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    assert_true(crtmcu_vcd_begin(machine, pins, count, write_text, file, NULL));
    run_until(machine, until);
    crtmcu_vcd_end(machine);
    assert_int_equal(fclose(file), 0);
    command_result sigrok = run_shell("sigrok-cli -i '%s' %s", path, options);
    if (sigrok.status != 0)
        fail_msg("%s", sigrok.err);
    return sigrok.out;
}

/* §9: a period of 16 µs, high for 62.5 ns a step. The VCD rounds to 1 ns, or 0.00625 %. */
static void pwm_decoder_agrees_with_every_dach(void **state)
{
    (void)state;
    static const unsigned values[] = {1, 2, 16, 51, 85, 127, 128, 129, 170, 200, 240, 254, 255};
    const char *pins[COUNT_OF(values)];
    const char *program = "lda #0\nsta ENDAC\n";
    const char *options = "";
    for (size_t i = 0; i < COUNT_OF(values); i++) {
        pins[i] = format_text("DAC%zu", i);
        program = format_text("%slda #%u\nsta DACH%zu\n", program, values[i], i);
        options = format_text("%s -P pwm:data=%s", options, pins[i]);
    }
    crtmcu *machine = boot("nt68f62", program);
    run_until(machine, 50 * US);
    const char *out = decode(machine, pins, COUNT_OF(pins), 150 * US, options);
    for (size_t i = 0; i < COUNT_OF(values); i++) {
        const char *label = format_text("pwm-%zu: ", i + 1);
        unsigned duties = 0;
        for (const char *line = strstr(out, label); line; line = strstr(line + 1, label)) {
            char *unit = NULL;
            double number = strtod(line + strlen(label), &unit);
            if (*unit == '%') {
                assert_near(number, 100.0 * values[i] / 256, 0.007);
                duties++;
            } else {
                assert_memory_equal(line + strlen(label), "16.0 μs", strlen("16.0 μs"));
            }
        }
        assert_int_equal(duties, 5); /* from the rise at 64 µs to that at 144 µs */
    }
}

/*
 * §15.4. Channel 0 writes a byte to channel 1, reads two back after a repeated START, and then
 * calls an address that nobody has. The handler is channel 1, which sends $C3 and counts on.
 */
static const char master[] = ".macro put register, value\n"
                             "       lda #value\n"
                             "       sta register\n"
                             ".endmacro\n"
                             ".macro await flag\n"
                             ":      lda IRQ0\n"
                             "       and #flag\n"
                             "       beq :-\n"
                             "       sta IRQ0\n"
                             ".endmacro\n"
                             "INTTX = $08\n"
                             "INTRX = $04\n"
                             "       ldy #$C3\n"
                             "       put CH1ADDR, $6E\n"
                             "       put CH1CON, 0\n"
                             "       put CH0CON, 0\n"
                             "       put IEIRQ1, $1C\n"
                             "       cli\n"
                             "ready: put CH0CLK, $20 + RATE\n"
                             "       put CH0TXDAT, $6E\n"
                             "       await INTTX\n"
                             "       put CH0TXDAT, $2D\n"
                             "       await INTTX\n"
                             "       put CH0CLK, $40 + RATE\n"
                             "       put CH0TXDAT, $6F\n"
                             "       await INTRX\n"
                             "       put CH0CON, $02\n"
                             "       lda CH0RXDAT\n"
                             "       await INTRX\n"
                             ":      lda CH0CON\n"
                             "       and #$08 ; STOP\n"
                             "       beq :-\n"
                             "       put CH0CLK, $20 + RATE\n"
                             "       put CH0TXDAT, $22\n"
                             "       jmp halt\n"
                             "irq:   pha\n"
                             "       lda IRQ1\n"
                             "       sta IRQ1\n"
                             "       bit CH1RXDAT\n"
                             "       and #INTTX\n"
                             "       beq :+\n"
                             "       sty CH1TXDAT\n"
                             "       iny\n"
                             ":      pla\n"
                             "       rti\n";

static void i2c_decoder_agrees_with_the_chips_master(void **state)
{
    (void)state;
    static const char *const pins[] = {"SCL0", "SDA0"};
    static const char *const lines[] = {
        "Start",         "Write",          "Address write: 37",
        "ACK",           "Data write: 2D", "ACK",
        "Start repeat",  "Read",           "Address read: 37",
        "ACK",           "Data read: C3",  "ACK",
        "Data read: C4", "NACK",           "Stop",
        "Start",         "Write",          "Address write: 11",
        "NACK",          "Stop",
    };
    static const int rates[] = {0, 2, 7};
    const char *expected = "";
    for (size_t i = 0; i < COUNT_OF(lines); i++)
        expected = format_text("%si2c-1: %s\n", expected, lines[i]);
    for (size_t i = 0; i < COUNT_OF(rates); i++) {
        crtmcu *machine = boot("nt68f62", format_text("RATE = %d\n%s", rates[i], master));
        run_to(machine, "ready", 1 * MS);
        wire(machine, "SCL1", "SCL0");
        wire(machine, "SDA1", "SDA0");
        assert_string_equal(decode(machine, pins, COUNT_OF(pins), (300 * US) << rates[i],
                                   "-I vcd:downsample=50 -P i2c:scl=SCL0:sda=SDA0 -A i2c=start:"
                                   "repeat-start:stop:ack:nack:address-read:address-write:"
                                   "data-read:data-write"),
                            expected);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(pwm_decoder_agrees_with_every_dach),
        cmocka_unit_test(i2c_decoder_agrees_with_the_chips_master),
    };
    return run_both_ways(tests);
}
