/* "I/O Ports" */
#include "support/wt6016.h"

/*
 * What the chip does to each pin of a port, highest first: 0 or 1 if it drives, u for a pull-up and
 * z for nothing. Inferred: a voltage from outside beats a pull-up, but not a driver.
 */
static const char *drive_of(crtmcu *machine, char port, int width)
{
    static const char *const probes[] = {"5V", "0V", "z"};
    char *drives = format_text("%*s", width, "");
    for (int bit = 0; bit < width; bit++) {
        const char *pin = format_text("P%c%d", port, bit);
        int levels[COUNT_OF(probes)];
        for (size_t i = 0; i < COUNT_OF(probes); i++) {
            at(machine, 0, "%s=%s", pin, probes[i]);
            run_for(machine, US);
            levels[i] = crtmcu_level(machine, pin);
        }
        drives[width - 1 - bit] = !levels[0] ? '0' : levels[1] ? '1' : levels[2] ? 'u' : 'z';
    }
    return drives;
}

static const struct port {
    char name;
    int width;
    unsigned data;
} ports[] = {{'A', 8, PORTA}, {'B', 7, PORTB}, {'C', 8, PORTC}, {'D', 2, PORTD}};

typedef struct drive_case {
    char port;
    const char *drives;
    struct {
        unsigned address, value;
    } writes[3]; /* up to the first for address 0 */
} drive_case;

static void expect_drives(const drive_case *cases, size_t count)
{
    for (const drive_case *c = cases; c < cases + count; c++) {
        crtmcu *machine = idle_chip("wt6016");
        for (size_t i = 0; i < COUNT_OF(c->writes) && c->writes[i].address; i++)
            cpu_store(machine, c->writes[i].address, c->writes[i].value);
        assert_string_equal(drive_of(machine, c->port, (int)strlen(c->drives)), c->drives);
    }
}

static void every_pin_is_a_pulled_up_input_after_reset(void **state)
{
    (void)state;
    crtmcu *machine = idle_chip("wt6016");
    for (const struct port *port = ports; port < ports + COUNT_OF(ports); port++)
        assert_string_equal(drive_of(machine, port->name, port->width),
                            format_text("%.*s", port->width, "uuuuuuuu"));
}

static void each_pin_reads_in_its_own_bit(void **state)
{
    (void)state;
    crtmcu *machine = idle_chip("wt6016u");
    cpu_store(machine, PORTD, ENPD);
    for (const struct port *port = ports; port < ports + COUNT_OF(ports); port++) {
        for (int bit = 0; bit < port->width; bit++) {
            at(machine, 0, "P%c%d=0", port->name, bit);
            assert_int_equal(wt6016_load(machine, port->data), (1 << port->width) - 1 - (1 << bit));
            at(machine, 0, "P%c%d=z", port->name, bit);
        }
    }
}

/* "Port_A": IOH is only 100 µA. */
static void port_a_drives_low_but_only_pulls_up(void **state)
{
    (void)state;
    static const drive_case cases[] = {{'A', "uu0u00u0", {{PORTA, 0xD2}}},
                                       {'A', "00u0uu0u", {{PORTA, 0x2D}}}};
    expect_drives(cases, COUNT_OF(cases));
}

static void ports_b_c_and_d_drive_both_ways_where_output_is_enabled(void **state)
{
    (void)state;
    static const drive_case cases[] = {
        {'B', "1010010", {{PORTB, 0xD2}, {PBOE, 0x7F}}},
        {'B', "0101101", {{PBOE, 0x7F}, {PORTB, 0xAD}}},
        {'B', "0u0uu0u", {{PORTB, 0x80}, {PBOE, 0x52}}},
        {'C', "11010010", {{PORTC, 0xD2}, {PCOE, 0xFF}}},
        {'C', "00101101", {{PCOE, 0xFF}, {PORTC, 0x2D}}},
        {'C', "00u0uu0u", {{PORTC, 0x00}, {PCOE, 0xD2}}},
        {'D', "10", {{PORTD, ENPD | 0x0E}}},
        {'D', "01", {{PORTD, ENPD | 0x0D}}},
        {'D', "u0", {{PORTD, ENPD | 0x04}}},
        {'D', "1u", {{PORTD, ENPD | 0x0B}}},
    };
    expect_drives(cases, COUNT_OF(cases));
}

/* For port C, "REGISTER MAP" gives FFH in the wrong row. */
static void latches_of_ports_b_and_c_are_ff_after_reset(void **state)
{
    (void)state;
    static const drive_case cases[] = {{'B', "1111111", {{PBOE, 0x7F}}},
                                       {'C', "11111111", {{PCOE, 0xFF}}}};
    expect_drives(cases, COUNT_OF(cases));
}

/* The inputs idle high, so the outputs idle high at negative polarity and low at positive. */
static void eho_and_evo_each_take_their_pin_and_drive_it_both_ways(void **state)
{
    (void)state;
    static const struct {
        unsigned porta, pafunc, sync2;
        const char *drives;
    } cases[] = {{0x00, EHO, 0, "10000000"},
                 {0x00, EVO, 0, "01000000"},
                 {0xFF, EHO, HOP | VOP, "0uuuuuuu"},
                 {0xFF, EVO, HOP | VOP, "u0uuuuuu"}};
    crtmcu *machine = idle_chip("wt6016");
    at(machine, 0, "HSYNC=1");
    at(machine, 0, "VSYNC=1");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        cpu_store(machine, PORTA, cases[i].porta);
        cpu_store(machine, PAFUNC, cases[i].pafunc);
        cpu_store(machine, SYNC2, cases[i].sync2);
        assert_string_equal(drive_of(machine, 'A', 8), cases[i].drives);
    }
}

/* "Port_B". The I2C pins are open drain, and the pattern is black. */
static void i2c_pattern_and_half_frequency_take_their_pins_from_port_b(void **state)
{
    (void)state;
    static const drive_case cases[] = {
        {'B', "1uu1111", {{PBOE, 0x7F}, {I2CCON, ENI2C}}},
        {'B', "0uu0000", {{PBOE, 0x7F}, {PORTB, 0x80}, {I2CCON, ENI2C}}},
        {'B', "1111111", {{PBOE, 0x7F}, {I2CADDR, ENADR}}},
        {'B', "1110111", {{PBOE, 0x7F}, {SYNC1, ENPAT | PAT1 | PAT0 | SELF}}},
        {'B', "uuu0uuu", {{SYNC1, ENPAT | PAT1 | PAT0 | SELF}}},
        {'B', "uuuuuuu", {{SYNC1, PAT1 | PAT0 | SELF}}},
        {'B', "00000u1", {{PBOE, 0x7F}, {PORTB, 0x80}, {SYNC2, ENHLF | HLFPO}}},
        {'B', "uuuuuu0", {{SYNC2, ENHLF}}},
    };
    expect_drives(cases, COUNT_OF(cases));
}

/* "Port_C" */
static void adc_input_loses_its_pull_up_and_its_driver(void **state)
{
    (void)state;
    static const drive_case cases[] = {
        {'C', "uuuuuuuz", {{ADCON, ENAD0}}},
        {'C', "uuuuuuzu", {{ADCON, ENAD1}}},
        {'C', "111111zz", {{PCOE, 0xFF}, {ADCON, ENAD1 | ENAD0}}},
        {'C', "uuuuuuuu", {{ADCON, ENAD1 | ENAD0}, {ADCON, 0}}},
    };
    expect_drives(cases, COUNT_OF(cases));
}

/* "Port_D" */
static void port_d_belongs_to_the_ddc_interface_without_enpd(void **state)
{
    (void)state;
    static const drive_case cases[] = {{'D', "uu", {{PORTD, 0x0C}}}, {'D', "uu", {{PORTD, 0x0F}}}};
    expect_drives(cases, COUNT_OF(cases));
}

/* The note under "Port_D" */
static void read_gives_the_pin_even_of_an_output(void **state)
{
    (void)state;
    crtmcu *machine = idle_chip("wt6016");
    cpu_store(machine, PBOE, 0x7F);
    cpu_store(machine, PCOE, 0xFF);
    cpu_store(machine, PORTD, ENPD | 0x0F);
    for (const struct port *port = ports; port < ports + COUNT_OF(ports); port++) {
        at(machine, 0, "P%c0=0", port->name);
        assert_int_equal(wt6016_load(machine, port->data) & 0x03, 0x02);
    }
}

/* "D.C. Characteristics": VIH and VIL. Inferred: between them the pin reads as before. */
static void inputs_switch_at_3_volts_and_at_1_5(void **state)
{
    (void)state;
    static const struct {
        const char *voltage;
        unsigned level;
    } steps[] = {{"0V", 0}, {"2.9V", 0}, {"3.0V", 1}, {"1.6V", 1}, {"1.5V", 0}};
    crtmcu *machine = idle_chip("wt6016");
    for (size_t i = 0; i < COUNT_OF(steps); i++) {
        at(machine, 0, "PC7=%s", steps[i].voltage);
        assert_int_equal(wt6016_load(machine, PORTC) >> 7, steps[i].level);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_pin_is_a_pulled_up_input_after_reset),
        cmocka_unit_test(each_pin_reads_in_its_own_bit),
        cmocka_unit_test(port_a_drives_low_but_only_pulls_up),
        cmocka_unit_test(ports_b_c_and_d_drive_both_ways_where_output_is_enabled),
        cmocka_unit_test(latches_of_ports_b_and_c_are_ff_after_reset),
        cmocka_unit_test(eho_and_evo_each_take_their_pin_and_drive_it_both_ways),
        cmocka_unit_test(i2c_pattern_and_half_frequency_take_their_pins_from_port_b),
        cmocka_unit_test(adc_input_loses_its_pull_up_and_its_driver),
        cmocka_unit_test(port_d_belongs_to_the_ddc_interface_without_enpd),
        cmocka_unit_test(read_gives_the_pin_even_of_an_output),
        cmocka_unit_test(inputs_switch_at_3_volts_and_at_1_5),
    };
    return run_both_ways(tests);
}
