/* §12: the five ports, and the functions that share their pins. */
#include "nt6862/datasheet.h"

static const struct port {
    unsigned number;
    unsigned address;
    unsigned width;
} ports[] = {{0, PT0, 8}, {1, PT1, 7}, {2, PT2, 8}, {3, PT3, 2}, {4, PT4, 2}};

static const char *pin_of(const struct port *port, unsigned bit)
{
    return format_text("P%u%u", port->number, bit);
}

static unsigned all_of(const struct port *port)
{
    return (1U << port->width) - 1;
}

static unsigned levels_of(crtmcu *machine, const struct port *port)
{
    unsigned levels = 0;
    for (unsigned bit = 0; bit < port->width; bit++)
        levels |= (unsigned)crtmcu_level(machine, pin_of(port, bit)) << bit;
    return levels;
}

static void apply(crtmcu *machine, const char *pin, const char *value)
{
    at(machine, 0, "%s=%s", pin, value);
    run_until(machine, crtmcu_now(machine) + US);
}

/* Inferred: a driven high beats a voltage from outside, which beats a pull-up. */
static bool is_driven_high(crtmcu *machine, const char *pin)
{
    assert_int_equal(crtmcu_level(machine, pin), 1);
    apply(machine, pin, "0V");
    bool driven = crtmcu_level(machine, pin) == 1;
    apply(machine, pin, "z");
    return driven;
}

static void each_latch_bit_pulls_its_own_pin_low(void **state)
{
    (void)state;
    crtmcu *machine = boot("nt68f62u", "lda #$00\n sta PT2DIR");
    run_to(machine, "halt", 10 * US);
    for (const struct port *port = ports; port < ports + COUNT_OF(ports); port++) {
        for (unsigned bit = 0; bit < port->width; bit++) {
            cpu_store(machine, port->address, ~(1U << bit));
            assert_int_equal(levels_of(machine, port), all_of(port) & ~(1U << bit));
        }
    }
}

static void each_pin_can_be_read_after_reset(void **state)
{
    (void)state;
    crtmcu *machine = idle_chip("nt68f62u");
    for (const struct port *port = ports; port < ports + COUNT_OF(ports); port++) {
        for (unsigned bit = 0; bit < port->width; bit++) {
            apply(machine, pin_of(port, bit), "0");
            assert_int_equal(crtmcu_peek(machine, (uint16_t)port->address),
                             all_of(port) & ~(1U << bit));
            apply(machine, pin_of(port, bit), "z");
        }
    }
}

static void no_port_drives_high_after_reset(void **state)
{
    (void)state;
    crtmcu *machine = idle_chip("nt68f62u");
    for (const struct port *port = ports; port < ports + COUNT_OF(ports); port++)
        for (unsigned bit = 0; bit < port->width; bit++)
            assert_false(is_driven_high(machine, pin_of(port, bit)));
}

/* §12.3 */
static void pt2dir_makes_each_pin_a_push_pull_output(void **state)
{
    (void)state;
    const struct port *port = &ports[2];
    crtmcu *machine = idle_chip("nt68f62");
    for (unsigned output = 0; output < 8; output++) {
        cpu_store(machine, PT2DIR, ~(1U << output));
        cpu_store(machine, PT2, 0x00);
        assert_int_equal(levels_of(machine, port), 0xFF & ~(1U << output));
        cpu_store(machine, PT2, 0xFF);
        for (unsigned bit = 0; bit < 8; bit++)
            assert_int_equal(is_driven_high(machine, pin_of(port, bit)), bit == output);
    }
}

static void port_2_latches_what_is_written_while_it_is_an_input(void **state)
{
    (void)state;
    crtmcu *machine = boot("nt68f62", "lda #$A5\n sta PT2\n ldx PT2\n"
                                      "lda #$00\n sta PT2DIR\n ldy PT2");
    run_to(machine, "halt", 20 * US);
    assert_int_equal(crtmcu_get(machine, CRTMCU_X), 0xFF);
    assert_int_equal(crtmcu_get(machine, CRTMCU_Y), 0xA5);
}

/* Inferred: a read gives the pins, not the latch. */
static void read_modify_write_latches_a_pin_that_is_held_low(void **state)
{
    (void)state;
    crtmcu *machine = boot("nt68f62", "lda PT0\n and #$FE\n sta PT0");
    at(machine, 0, "P03=0");
    at(machine, 10 * US, "P03=z");
    assert_int_equal(peek_at(machine, 20 * US, PT0), 0xF6);
}

/* Inferred: at the start of the write cycle. Reset takes 8 cycles, LDA 2, and STA writes third. */
static void pin_changes_in_the_cycle_of_the_write(void **state)
{
    (void)state;
    crtmcu *machine = boot("nt68f62", "lda #$FE\n sta PT0\n lda #$FF\n sta PT0");
    const edge_log *log = log_edges(machine, "P00");
    run_until(machine, 10 * US);
    assert_int_equal(next_edge(log, 0, false), 12 * CYCLE);
    assert_int_equal(pulse_width(log, 0, false), 5 * CYCLE);
}

/* The DC table. Inferred: between VIL and VIH a pin reads as it did before. */
static void inputs_switch_at_vil_and_vih(void **state)
{
    (void)state;
    static const struct {
        const char *pins[8];
        const char *below_vil, *above_vil, *below_vih, *above_vih;
    } groups[] = {
        {{"P00", "P07", "P12", "P15", "P16", "P20", "P41"}, "0.8V", "0.85V", "1.95V", "2V"},
        {{"P10", "P11", "P30", "P31"}, "1.5V", "1.55V", "2.95V", "3V"},
    };
    crtmcu *machine = idle_chip("nt68f62u");
    for (size_t i = 0; i < COUNT_OF(groups); i++) {
        for (const char *const *pin = groups[i].pins; *pin; pin++) {
            const char *sweep[] = {groups[i].above_vil, groups[i].below_vil, groups[i].below_vih,
                                   groups[i].above_vih};
            static const unsigned expected[] = {1, 0, 0, 1};
            uint16_t address = (uint16_t)ports[(*pin)[1] - '0'].address;
            for (size_t step = 0; step < COUNT_OF(sweep); step++) {
                apply(machine, *pin, sweep[step]);
                if ((crtmcu_peek(machine, address) >> ((*pin)[2] - '0') & 1) != (int)expected[step])
                    fail_msg("%s at %s does not read %u", *pin, sweep[step], expected[step]);
            }
        }
    }
}

static void shared_pins_answer_to_both_names(void **state)
{
    (void)state;
    static const char *const names[][2] = {
        {"P00", "DAC7"},    {"P01", "DAC8"},  {"P02", "DAC9"},   {"P03", "DAC10"},
        {"P04", "DAC11"},   {"P05", "DAC12"}, {"P06", "VSYNCO"}, {"P07", "HSYNCO"},
        {"P10", "ADC0"},    {"P11", "ADC1"},  {"P12", "HALFO"},  {"P13", "HALFI"},
        {"P14", "PATTERN"}, {"P15", "INTE0"}, {"P16", "INTE1"},  {"VSYNCI", "INTV"},
    };
    crtmcu *machine = idle_chip("nt68f62");
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        assert_int_equal(crtmcu_level(machine, names[i][1]), 1);
        apply(machine, names[i][0], "0");
        assert_int_equal(crtmcu_level(machine, names[i][1]), 0);
    }
}

/* §12.1 and §12.2. With every latch at 0, a pin that goes high has left its port. */
static void each_function_takes_only_its_own_pins_and_gives_them_back(void **state)
{
    (void)state;
    static const struct {
        unsigned address, value;
        unsigned port_0, port_1;
    } cases[] = {
        {ENDAC, 0xFE, 0x01, 0}, {ENDAC, 0xFD, 0x02, 0}, {ENDAC, 0xFB, 0x04, 0},
        {ENDAC, 0xF7, 0x08, 0}, {ENDAC, 0xEF, 0x10, 0}, {ENDAC, 0xDF, 0x20, 0},
        {ENDAC, 0x3F, 0, 0},    {HVCON, 0xBF, 0x40, 0}, {HVCON, 0x7F, 0x80, 0},
        {ENADC, 0xFE, 0, 0x01}, {ENADC, 0xFD, 0, 0x02}, {HALFCON, 0x3F, 0, 0x0C},
    };
    crtmcu *machine = boot("nt68f62", "lda #$00\n sta PT0\n sta PT1");
    at(machine, 0, "P10=5V");
    at(machine, 0, "P11=5V");
    at(machine, 0, "P13=5V");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        /* Just after a PWM period has begun, while its outputs are high. */
        run_until(machine, (crtmcu_time)(i + 1) * 16 * US);
        cpu_store(machine, cases[i].address, cases[i].value);
        assert_int_equal(levels_of(machine, &ports[0]), cases[i].port_0);
        assert_int_equal(levels_of(machine, &ports[1]), cases[i].port_1);
        cpu_store(machine, cases[i].address, 0xFF);
        assert_int_equal(levels_of(machine, &ports[0]), 0);
        assert_int_equal(levels_of(machine, &ports[1]), 0);
    }
}

/* Figure 12.3, and VOH1 in the DC table. */
static void sync_and_half_frequency_outputs_are_push_pull(void **state)
{
    (void)state;
    crtmcu *machine = boot("nt68f62", "lda #$3F\n sta HVCON\n sta HALFCON");
    run_to(machine, "halt", 10 * US);
    assert_true(is_driven_high(machine, "HSYNCO"));
    assert_true(is_driven_high(machine, "VSYNCO"));
    assert_true(is_driven_high(machine, "HALFO"));
    assert_false(is_driven_high(machine, "HALFI"));
}

/* §12.2 */
static void pattern_output_is_push_pull(void **state)
{
    (void)state;
    crtmcu *machine = boot("nt68f62", "lda #$00\n sta PT1\n sta HVCON\n sta FREECON");
    at(machine, 0, "PATTERN=0V");
    const edge_log *log = log_edges(machine, "PATTERN");
    run_until(machine, 2 * MS);
    assert_int_not_equal(count_edges(log, MS, 2 * MS, true), 0);
}

/* Inferred, as is that a floating pin reads 0. */
static void adc_input_has_no_pull_up(void **state)
{
    (void)state;
    crtmcu *machine = boot("nt68f62", "lda #$FC\n sta ENADC");
    run_to(machine, "halt", 10 * US);
    assert_int_equal(levels_of(machine, &ports[1]), 0x7C);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_latch_bit_pulls_its_own_pin_low),
        cmocka_unit_test(each_pin_can_be_read_after_reset),
        cmocka_unit_test(no_port_drives_high_after_reset),
        cmocka_unit_test(pt2dir_makes_each_pin_a_push_pull_output),
        cmocka_unit_test(port_2_latches_what_is_written_while_it_is_an_input),
        cmocka_unit_test(read_modify_write_latches_a_pin_that_is_held_low),
        cmocka_unit_test(pin_changes_in_the_cycle_of_the_write),
        cmocka_unit_test(inputs_switch_at_vil_and_vih),
        cmocka_unit_test(shared_pins_answer_to_both_names),
        cmocka_unit_test(each_function_takes_only_its_own_pins_and_gives_them_back),
        cmocka_unit_test(sync_and_half_frequency_outputs_are_push_pull),
        cmocka_unit_test(pattern_output_is_push_pull),
        cmocka_unit_test(adc_input_has_no_pull_up),
    };
    return run_both_ways(tests);
}
