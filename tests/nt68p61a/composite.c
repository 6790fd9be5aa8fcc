/* §13.2: composite sync, with and without the insertion of Hsync pulses. */
#include "nt68p61a/datasheet.h"
#include "support/readings.h"

#define LINE (32 * US)
#define HSYNC (3 * US)
#define FRAME (LINES * LINE)

/* Vsync comes late enough in the first frame for the polarity to be known. */
enum { LINES = 120, VSYNC_LINE = 100, VSYNC_LINES = 3, FRAMES = 4, STEADY = 3 };
enum { PLAIN = INSEN | HSEL | MD1, INSERTING = HSEL | MD1 }; /* MDCON */

static const struct kind {
    bool is_xor, negative;
} kinds[] = {{false, false}, {false, true}, {true, false}, {true, true}};

#define FOR_EACH_KIND(name)                                                                        \
    for (const struct kind *(name) = kinds; (name) < kinds + COUNT_OF(kinds); (name)++)

typedef struct bench {
    crtmcu *machine;
    const edge_log *input, *hsync, *vsync;
} bench;

static crtmcu_time line_start(int frame, int line)
{
    return 100 * US + frame * FRAME + line * LINE;
}

/* XOR turns the first Hsync pulse into a gap, so the wide pulse begins after it. */
static crtmcu_time vsync_start(const struct kind *kind)
{
    return line_start(STEADY, VSYNC_LINE) + (kind->is_xor ? HSYNC : 0);
}

/* Both outputs are positive, as after reset. */
static bench run_frames_under(const struct kind *kind, unsigned mdcon, const char *choice)
{
    crtmcu *machine = boot(CHIP, format_text("lda #%u\n sta MDCON\n lda #$FC\n sta SYNCON", mdcon));
    choose(machine, "composite-vsync", choice);
    choose(machine, "hsync-insertion", choice);
    at(machine, 0, "HSYNCI=%d", kind->negative);
    for (int line = 0; line < FRAMES * LINES; line++) {
        bool vsync = line % LINES >= VSYNC_LINE && line % LINES < VSYNC_LINE + VSYNC_LINES;
        bool during_hsync = !(kind->is_xor && vsync);
        at(machine, line_start(0, line), "HSYNCI=%d", during_hsync != kind->negative);
        at(machine, line_start(0, line) + HSYNC, "HSYNCI=%d", vsync != kind->negative);
    }
    bench made = {machine, log_edges(machine, "HSYNCI"), log_edges(machine, "HSYNCO"),
                  log_edges(machine, "VSYNCO")};
    run_until(machine, line_start(FRAMES, 0));
    return made;
}

static bench run_frames(const struct kind *kind, unsigned mdcon)
{
    return run_frames_under(kind, mdcon, "confirmed");
}

static size_t pulses_in_steady_frame(const edge_log *log)
{
    return count_edges(log, line_start(STEADY, 0), line_start(STEADY + 1, 0), true);
}

/* The paragraph "Sync output" */
static void without_insertion_hsynco_is_the_input_with_no_delay(void **state)
{
    (void)state;
    FOR_EACH_KIND(kind)
    {
        bench b = run_frames(kind, PLAIN);
        assert_int_equal(pulses_in_steady_frame(b.hsync), pulses_in_steady_frame(b.input));
        for (size_t i = 0; i < b.input->count; i++) {
            edge in = b.input->edges[i];
            if (in.time >= line_start(STEADY, 0))
                assert_int_equal(next_edge(b.hsync, in.time, in.level != kind->negative), in.time);
        }
    }
}

/* The same paragraph allows 4 µs to 8 µs. Inferred: where in that range. */
static void without_insertion_vsynco_is_one_pulse_7_6_us_late(void **state)
{
    (void)state;
    FOR_EACH_KIND(kind)
    {
        bench b = run_frames(kind, PLAIN);
        assert_int_equal(pulses_in_steady_frame(b.vsync), 1);
        assert_near(next_edge(b.vsync, line_start(STEADY, 0), true), vsync_start(kind) + 7600 * NS,
                    100 * NS);
    }
}

/* Figure 18. The next Hsync pulse joins on to Vsync. Inferred: the filter adds to the 9 µs. */
static void with_insertion_a_predicted_vsynco_is_at_most_20_ns_late_and_9_us_wider(void **state)
{
    (void)state;
    FOR_EACH_KIND(kind)
    {
        bench b = run_frames_under(kind, INSERTING, "predicted");
        crtmcu_time end = line_start(STEADY, VSYNC_LINE + VSYNC_LINES) + HSYNC;
        assert_int_equal(pulses_in_steady_frame(b.vsync), 1);
        assert_in_range(next_edge(b.vsync, line_start(STEADY, 0), true), vsync_start(kind),
                        vsync_start(kind) + 20 * NS);
        assert_near(next_edge(b.vsync, line_start(STEADY, 0), false), end + 9 * US, 145 * NS);
    }
}

/* Inferred: from the line in which Vsync begins until it ends. */
static void predicted_insertion_puts_2_us_pulses_within_0_5_us_of_their_places(void **state)
{
    (void)state;
    FOR_EACH_KIND(kind)
    {
        bench b = run_frames_under(kind, INSERTING, "predicted");
        assert_int_equal(pulses_in_steady_frame(b.hsync), LINES);
        for (int line = 0; line < LINES; line++) {
            bool inserted = line >= VSYNC_LINE && line <= VSYNC_LINE + VSYNC_LINES;
            crtmcu_time start = line_start(STEADY, line);
            assert_near(next_edge(b.hsync, start - US, true), start, 500 * NS);
            assert_int_equal(pulse_width(b.hsync, start - US, true), inserted ? 2 * US : HSYNC);
        }
    }
}

/* Inferred: the H counter counts what HSYNCO shows. OR hides three pulses, and XOR joins two. */
static void h_counter_misses_lines_unless_they_are_inserted(void **state)
{
    (void)state;
    FOR_EACH_KIND(kind)
    {
        assert_int_equal(peek_word(run_frames(kind, PLAIN).machine, HCNTL),
                         LINES - (kind->is_xor ? 1 : VSYNC_LINES));
        assert_int_equal(peek_word(run_frames(kind, INSERTING).machine, HCNTL), LINES);
    }
}

/* Inferred: a composite signal has one polarity for both. */
static void extracted_vsync_gives_vcnt_intv_and_the_polarity(void **state)
{
    (void)state;
    static const unsigned mdcons[] = {PLAIN, INSERTING};
    for (size_t i = 0; i < COUNT_OF(mdcons); i++) {
        FOR_EACH_KIND(kind)
        {
            crtmcu *machine = run_frames(kind, mdcons[i]).machine;
            assert_int_equal(peek_word(machine, VCNTL), FRAME / (8 * US));
            assert_int_equal(crtmcu_peek(machine, IRQX), INTV);
            assert_int_equal(crtmcu_peek(machine, HVCON) & (HPOLI | VPOLI),
                             kind->negative ? 0 : HPOLI | VPOLI);
        }
    }
}

static void separator_and_insertion_are_off_while_s_c_is_1(void **state)
{
    (void)state;
    bench b = run_frames(&kinds[0], INSERTING | SEPARATE);
    assert_int_equal(crtmcu_peek(b.machine, IRQX), 0);
    assert_int_equal(pulses_in_steady_frame(b.vsync), 0);
    assert_int_equal(pulse_width(b.hsync, vsync_start(&kinds[0]), true),
                     VSYNC_LINES * LINE + HSYNC);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(without_insertion_hsynco_is_the_input_with_no_delay),
        cmocka_unit_test(without_insertion_vsynco_is_one_pulse_7_6_us_late),
        cmocka_unit_test(with_insertion_a_predicted_vsynco_is_at_most_20_ns_late_and_9_us_wider),
        cmocka_unit_test(predicted_insertion_puts_2_us_pulses_within_0_5_us_of_their_places),
        cmocka_unit_test(h_counter_misses_lines_unless_they_are_inserted),
        cmocka_unit_test(extracted_vsync_gives_vcnt_intv_and_the_polarity),
        cmocka_unit_test(separator_and_insertion_are_off_while_s_c_is_1),
    };
    return run_both_ways(tests);
}
