/* §13.2: the free-running sync and the self-test patterns. */
#include "nt6862/datasheet.h"

#define CLOCK (125 * NS)

enum { NO_PATTERN = 0xF8, WHITE = 0x38, HATCH = 0x78 }; /* FREECON, without FREQ */

/* The tables of frequencies and of porches. */
static const struct set {
    unsigned freq;
    int clocks, lines;
    crtmcu_time v_front, v_back, h_front, h_back;
} sets[] = {
    {0, 256, 512, 128000 * NS, 864 * US, 460 * NS, 2000 * NS},
    {1, 4 * 9 * 5, 512, 90500 * NS, 589 * US, 1180 * NS, 1930 * NS},
    {2, 128, 3 * 5 * 7 * 8, 51000 * NS, 528 * US, 424 * NS, 1920 * NS},
    {3, 4 * 5 * 5, 1024, 51500 * NS, 596 * US, 185 * NS, 1940 * NS},
    {4, 4 * 2 * 11, 1024, 46600 * NS, 515 * US, 436 * NS, 1940 * NS},
    {5, 4 * 2 * 11, 1024, 46600 * NS, 515 * US, 436 * NS, 1940 * NS},
    {6, 4 * 2 * 11, 1024, 46600 * NS, 515 * US, 436 * NS, 1940 * NS},
};

typedef struct bench {
    crtmcu *machine;
    const edge_log *hsync, *vsync, *pattern;
    crtmcu_time began;
} bench;

/* The inputs are low, so positive outputs rest low until the free run begins. */
static bench start(unsigned hvcon, unsigned freecon)
{
    crtmcu *machine = idle_chip("nt68f62");
    at(machine, 0, "HSYNCI=0");
    at(machine, 0, "VSYNCI=0");
    cpu_store(machine, HVCON, hvcon);
    bench made = {machine, log_edges(machine, "HSYNCO"), log_edges(machine, "VSYNCO"),
                  log_edges(machine, "PATTERN"), 0};
    made.began = cpu_store(machine, FREECON, freecon);
    return made;
}

static crtmcu_time line_of(const struct set *set)
{
    return set->clocks * CLOCK;
}

static crtmcu_time frame_of(const struct set *set)
{
    return set->lines * line_of(set);
}

static bench run_frame(const struct set *set, unsigned hvcon, unsigned freecon)
{
    bench made = start(hvcon, freecon | set->freq);
    run_until(made.machine, made.began + frame_of(set) + 2 * MS);
    return made;
}

static crtmcu_time last_edge_before(const edge_log *log, crtmcu_time time)
{
    size_t count = count_edges(log, 0, time, true) + count_edges(log, 0, time, false);
    assert_int_not_equal(count, 0);
    return log->edges[count - 1].time;
}

static void each_set_has_its_rates_and_widths_in_the_chosen_polarity(void **state)
{
    (void)state;
    for (const struct set *set = sets; set < sets + COUNT_OF(sets); set++) {
        for (unsigned polo = 0; polo < 4; polo++) {
            bench b = run_frame(set, polo, NO_PATTERN);
            assert_int_equal(pulse_period(b.hsync, MS, polo >> 1), line_of(set));
            assert_int_equal(pulse_width(b.hsync, MS, polo >> 1), US);
            assert_int_equal(pulse_period(b.vsync, b.began, polo & 1), frame_of(set));
            assert_int_equal(pulse_width(b.vsync, MS, polo & 1), 64 * US);
            assert_int_equal(count_edges(b.hsync, MS, MS + frame_of(set), true), set->lines);
        }
    }
}

/* Inferred */
static void free_run_begins_with_its_vsync_pulse(void **state)
{
    (void)state;
    bench b = start(0x03, NO_PATTERN);
    run_until(b.machine, MS);
    assert_int_equal(next_edge(b.vsync, 0, true), b.began);
    assert_int_equal(pulse_width(b.vsync, 0, true), 64 * US);
}

static void freq_111_gives_the_outputs_back_to_the_inputs(void **state)
{
    (void)state;
    bench b = start(0x03, NO_PATTERN);
    run_until(b.machine, 500 * US);
    cpu_store(b.machine, FREECON, 0xFF);
    send_pulses(b.machine, "HSYNCI", (pulse_train){MS, 3 * US, 20 * US, 10, false});
    run_until(b.machine, 20 * MS);
    assert_int_equal(count_edges(b.hsync, 510 * US, 20 * MS, true), 10);
    assert_int_equal(pulse_width(b.hsync, MS, true), 3 * US);
    assert_int_equal(count_edges(b.vsync, 510 * US, 20 * MS, true), 0);
}

static void free_run_shows_only_on_enabled_outputs(void **state)
{
    (void)state;
    static const struct {
        unsigned hvcon;
        bool hsync, vsync;
    } cases[] = {{0xFF, false, false}, {0x7F, true, false}, {0xBF, false, true}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        bench b = run_frame(&sets[4], cases[i].hvcon, NO_PATTERN);
        assert_int_equal(b.hsync->count != 0, cases[i].hsync);
        assert_int_equal(b.vsync->count != 0, cases[i].vsync);
    }
}

/* Inferred. DMT: 808 lines of 1376 pixels at 94.5 MHz. */
static void counters_still_see_the_inputs(void **state)
{
    (void)state;
    crtmcu *machine = boot("nt68f62", "lda #$03\n sta HVCON\n lda #$F8\n sta FREECON");
    at(machine, 0, "video=1024x768@85");
    const edge_log *hsync = log_edges(machine, "HSYNCO");
    run_until(machine, 30 * MS);
    assert_int_equal(hcnt_of(machine), 808);
    assert_near(vcnt_of(machine), 808 * 1376 / 94.5 / 8, 1);
    assert_int_equal(pulse_period(hsync, 20 * MS, true), line_of(&sets[0]));
}

static void p14_stays_a_port_pin_without_both_enpat_and_free_run(void **state)
{
    (void)state;
    static const unsigned freecons[] = {NO_PATTERN, 0xB8, WHITE | 7, HATCH | 7};
    for (size_t i = 0; i < COUNT_OF(freecons); i++) {
        bench b = start(0x03, freecons[i]);
        run_until(b.machine, 2 * MS);
        assert_int_equal(b.pattern->count, 0);
        assert_int_equal(crtmcu_level(b.machine, "P14"), 1);
    }
}

/* Inferred: the back porches run from the end of the sync pulse. */
static void both_patterns_fill_the_h_porches(void **state)
{
    (void)state;
    for (size_t i = 0; i < 2 * COUNT_OF(sets); i++) {
        const struct set *set = &sets[i / 2];
        bench b = run_frame(set, 0x03, i % 2 ? HATCH : WHITE);
        crtmcu_time line = next_edge(b.hsync, 5 * MS, true);
        crtmcu_time next = line + line_of(set);
        assert_int_equal(next_edge(b.pattern, line, true) - (line + US), set->h_back);
        assert_int_equal(next - last_edge_before(b.pattern, next), set->h_front);
    }
}

/* A porch that ends in the H blanking looks longer by what is left of that. */
static void both_patterns_fill_the_v_porches(void **state)
{
    (void)state;
    for (size_t i = 0; i < 2 * COUNT_OF(sets); i++) {
        const struct set *set = &sets[i / 2];
        bench b = run_frame(set, 0x03, i % 2 ? HATCH : WHITE);
        crtmcu_time lead = next_edge(b.vsync, MS, true);
        crtmcu_time trail = next_edge(b.vsync, lead, false);
        crtmcu_time blanking = set->h_front + US + set->h_back;
        assert_in_range(lead - last_edge_before(b.pattern, lead), set->v_front,
                        set->v_front + blanking);
        assert_in_range(next_edge(b.pattern, lead, true) - trail, set->v_back,
                        set->v_back + blanking);
    }
}

/* Calls a line solid if it is lit from porch to porch, and ruled if it crosses 17 rules. */
typedef struct picture {
    int solid_bands, solid_lines, ruled_lines, other_lines;
} picture;

/* The V porches are no multiples of a line. These bound the whole lines between them. */
static crtmcu_time first_line(const struct set *set)
{
    return (64 * US + set->v_back + line_of(set) - 1) / line_of(set);
}

static crtmcu_time end_line(const struct set *set)
{
    return (frame_of(set) - set->v_front) / line_of(set);
}

static picture scan(const struct set *set, unsigned freecon)
{
    bench b = run_frame(set, 0x03, freecon);
    crtmcu_time lit = line_of(set) - US - set->h_back - set->h_front;
    picture seen = {0};
    bool was_solid = false;
    for (crtmcu_time i = first_line(set); i < end_line(set); i++) {
        crtmcu_time line = b.began + i * line_of(set);
        size_t pulses = count_edges(b.pattern, line, line + line_of(set), true);
        bool solid = pulses == 1 && pulse_width(b.pattern, line, true) == lit;
        seen.solid_bands += solid && !was_solid;
        seen.solid_lines += solid;
        seen.ruled_lines += pulses == 17;
        seen.other_lines += pulses != 17 && !solid;
        was_solid = solid;
    }
    return seen;
}

/* Inferred */
static void pat0_0_is_a_white_field(void **state)
{
    (void)state;
    for (const struct set *set = sets; set < sets + COUNT_OF(sets); set++) {
        picture seen = scan(set, WHITE);
        assert_int_equal(seen.solid_lines, end_line(set) - first_line(set));
    }
}

/* Inferred */
static void pat0_1_is_a_cross_hatch_of_16_by_12_cells(void **state)
{
    (void)state;
    for (const struct set *set = sets; set < sets + COUNT_OF(sets); set++) {
        picture seen = scan(set, HATCH);
        assert_int_equal(seen.solid_bands, 13);
        assert_true(seen.ruled_lines > seen.solid_lines);
        assert_int_equal(seen.other_lines, 0);
    }
}

/* Without /ENHOUT or /ENVOUT, FREQ is "invalid"; and without free run, so is /ENPAT. */
static void pattern_needs_a_sync_output(void **state)
{
    (void)state;
    static const unsigned one_output[] = {0x7F, 0xBF};
    for (size_t i = 0; i < COUNT_OF(one_output); i++) {
        bench b = start(0xFF, WHITE);
        run_until(b.machine, 2 * MS);
        assert_int_equal(b.pattern->count, 0);

        cpu_store(b.machine, HVCON, one_output[i]);
        run_until(b.machine, 4 * MS);
        assert_int_equal(pulse_period(b.pattern, 3500 * US, true), line_of(&sets[0]));

        cpu_store(b.machine, HVCON, 0xFF);
        run_until(b.machine, 6 * MS);
        assert_int_equal(count_edges(b.pattern, 4100 * US, 6 * MS, false), 0);
        assert_int_equal(crtmcu_level(b.machine, "P14"), 1);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_set_has_its_rates_and_widths_in_the_chosen_polarity),
        cmocka_unit_test(free_run_begins_with_its_vsync_pulse),
        cmocka_unit_test(freq_111_gives_the_outputs_back_to_the_inputs),
        cmocka_unit_test(free_run_shows_only_on_enabled_outputs),
        cmocka_unit_test(counters_still_see_the_inputs),
        cmocka_unit_test(p14_stays_a_port_pin_without_both_enpat_and_free_run),
        cmocka_unit_test(both_patterns_fill_the_h_porches),
        cmocka_unit_test(both_patterns_fill_the_v_porches),
        cmocka_unit_test(pat0_0_is_a_white_field),
        cmocka_unit_test(pat0_1_is_a_cross_hatch_of_16_by_12_cells),
        cmocka_unit_test(pattern_needs_a_sync_output),
    };
    return run_both_ways(tests);
}
