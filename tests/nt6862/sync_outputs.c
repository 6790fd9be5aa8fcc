/* §13.2: HSYNCO and VSYNCO with separate sync, and the half-frequency output. */
#include "nt6862/datasheet.h"

/* Every edge of the output from `from` on is an edge of the input, and there are some. */
static void expect_copy(const edge_log *output, const edge_log *input, crtmcu_time from,
                        bool inverted)
{
    size_t copied = 0;
    for (size_t i = 0; i < input->count; i++) {
        edge in = input->edges[i];
        if (in.time >= from) {
            assert_int_equal(next_edge(output, in.time, in.level != inverted), in.time);
            copied++;
        }
    }
    assert_true(copied >= 2);
    assert_int_equal(count_edges(output, from, CRTMCU_TIME_MAX, true) +
                         count_edges(output, from, CRTMCU_TIME_MAX, false),
                     copied);
}

static void outputs_follow_without_delay_in_the_chosen_polarity(void **state)
{
    (void)state;
    static const struct {
        const char *name;
        bool h_positive, v_positive;
    } modes[] = {
        {"640x480@85", false, false},
        {"640x400@85", false, true},
        {"640x350@85", true, false},
        {"800x600@85", true, true},
    };
    for (size_t i = 0; i < COUNT_OF(modes); i++) {
        crtmcu *machine = idle_chip("nt68f62");
        at(machine, 0, "video=%s", modes[i].name);
        run_until(machine, 30 * MS);
        const edge_log *h_in = log_edges(machine, "HSYNCI");
        const edge_log *v_in = log_edges(machine, "VSYNCI");
        const edge_log *h_out = log_edges(machine, "HSYNCO");
        const edge_log *v_out = log_edges(machine, "VSYNCO");
        for (unsigned polo = 0; polo < 4; polo++) {
            crtmcu_time from = cpu_store(machine, HVCON, polo) + 1;
            run_until(machine, from + 13 * MS);
            expect_copy(h_out, h_in, from, modes[i].h_positive != (polo >> 1));
            expect_copy(v_out, v_in, from, modes[i].v_positive != (polo & 1));
        }
    }
}

static void each_output_has_its_own_enable(void **state)
{
    (void)state;
    static const struct {
        unsigned hvcon;
        bool hsync, vsync;
    } cases[] = {{0xFF, false, false}, {0x7F, true, false}, {0xBF, false, true}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        crtmcu *machine = idle_chip("nt68f62");
        cpu_store(machine, HVCON, cases[i].hvcon);
        const edge_log *hsync = log_edges(machine, "HSYNCO");
        const edge_log *vsync = log_edges(machine, "VSYNCO");
        send_pulses(machine, "HSYNCI", (pulse_train){100 * US, 2 * US, 30 * US, 10, false});
        send_pulses(machine, "VSYNCI", (pulse_train){100 * US, 60 * US, 0, 1, false});
        run_until(machine, MS);
        assert_int_equal(count_edges(hsync, 0, MS, true), cases[i].hsync ? 10 : 0);
        assert_int_equal(count_edges(vsync, 0, MS, true), cases[i].vsync ? 1 : 0);
    }
}

static void outputs_rest_while_the_inputs_have_stopped(void **state)
{
    (void)state;
    crtmcu *machine = boot("nt68f62", "lda #$03\n sta HVCON");
    at(machine, 0, "video=640x480@85");
    at(machine, 30 * MS, "video=640x480@85,off");
    run_until(machine, 31 * MS);
    const edge_log *hsync = log_edges(machine, "HSYNCO");
    const edge_log *vsync = log_edges(machine, "VSYNCO");
    run_until(machine, 60 * MS);
    assert_int_equal(hsync->count + vsync->count, 0);
    assert_int_equal(crtmcu_level(machine, "HSYNCO"), 0);
    assert_int_equal(crtmcu_level(machine, "VSYNCO"), 0);
}

static const pulse_train half_input = {100 * US, 2 * US, 15 * US, 20, false};

static crtmcu *with_halfcon(unsigned halfcon)
{
    crtmcu *machine = idle_chip("nt68f62");
    send_pulses(machine, "HALFI", half_input);
    cpu_store(machine, HALFCON, halfcon);
    return machine;
}

/* Inferred: it turns over at each rising edge and begins low, and HALFPOL = 0 inverts it. */
static void halfo_has_half_the_frequency_at_half_duty(void **state)
{
    (void)state;
    for (unsigned halfpol = 0; halfpol < 2; halfpol++) {
        crtmcu *machine = with_halfcon(0x5F | halfpol << 5);
        assert_int_equal(crtmcu_level(machine, "HALFO"), !halfpol);
        const edge_log *log = log_edges(machine, "HALFO");
        run_until(machine, MS);
        assert_int_equal(log->count, half_input.count);
        for (int i = 0; i < half_input.count; i++)
            assert_int_equal(log->edges[i].time, half_input.first + i * half_input.period);
    }
}

static void nohalf_passes_the_input_in_the_polarity_of_halfpol(void **state)
{
    (void)state;
    for (unsigned halfpol = 0; halfpol < 2; halfpol++) {
        crtmcu *machine = with_halfcon(0x1F | halfpol << 5);
        const edge_log *input = log_edges(machine, "HALFI");
        const edge_log *output = log_edges(machine, "HALFO");
        run_until(machine, MS);
        expect_copy(output, input, 0, !halfpol);
    }
}

static void halfo_is_a_port_pin_while_enhalf_is_1(void **state)
{
    (void)state;
    crtmcu *machine = with_halfcon(0x80);
    const edge_log *log = log_edges(machine, "HALFO");
    run_until(machine, MS);
    assert_int_equal(log->count, 0);
    assert_int_equal(crtmcu_level(machine, "HALFO"), 1);
}

/* DMT: a line of 1376 pixels at 94.5 MHz. */
static void halfo_halves_hsynco_through_a_wire(void **state)
{
    (void)state;
    const double line = 1376 / 94.5 * US;
    crtmcu *machine = boot("nt68f62", "lda #$7F\n sta HVCON\n sta HALFCON");
    wire(machine, "HSYNCO", "HALFI");
    at(machine, 0, "video=1024x768@85");
    const edge_log *log = log_edges(machine, "HALFO");
    run_until(machine, 5 * MS);
    assert_near(pulse_width(log, 4 * MS, true), line, NS);
    assert_near(pulse_period(log, 4 * MS, true), 2 * line, NS);
}

/* Inferred: "without delay" leaves no time for the 125 ns filter. */
static void glitches_reach_the_outputs_of_separate_sync(void **state)
{
    (void)state;
    static const char *const pins[][2] = {{"HSYNCI", "HSYNCO"}, {"VSYNCI", "VSYNCO"}};
    for (size_t i = 0; i < COUNT_OF(pins); i++) {
        crtmcu *machine = idle_chip("nt68f62");
        cpu_store(machine, HVCON, 0x03);
        const edge_log *input = log_edges(machine, pins[i][0]);
        const edge_log *output = log_edges(machine, pins[i][1]);
        send_pulses(machine, pins[i][0], (pulse_train){200 * US, 50 * NS, 30 * US, 3, false});
        run_until(machine, MS);
        expect_copy(output, input, 200 * US, false);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(outputs_follow_without_delay_in_the_chosen_polarity),
        cmocka_unit_test(each_output_has_its_own_enable),
        cmocka_unit_test(outputs_rest_while_the_inputs_have_stopped),
        cmocka_unit_test(halfo_has_half_the_frequency_at_half_duty),
        cmocka_unit_test(nohalf_passes_the_input_in_the_polarity_of_halfpol),
        cmocka_unit_test(halfo_is_a_port_pin_while_enhalf_is_1),
        cmocka_unit_test(halfo_halves_hsynco_through_a_wire),
        cmocka_unit_test(glitches_reach_the_outputs_of_separate_sync),
    };
    return run_both_ways(tests);
}
