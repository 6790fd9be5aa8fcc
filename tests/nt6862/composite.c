/* §13.2: the sync separator and the insertion of Hsync pulses. */
#include "nt6862/datasheet.h"
#include "support/readings.h"

#define LINE (32 * US)
#define HSYNC (3 * US)
#define FRAME (LINES * LINE)
#define H_DELAY (125 * NS)
#define V_DELAY (20 * NS)
#define WIDENING (9 * US)
#define FILTER (125 * NS)
#define RECOGNITION (7500 * NS) /* inferred */

/* Vsync comes late enough in the first frame for the polarity to be known. */
enum { LINES = 200, VSYNC_LINE = 150, VSYNC_LINES = 3, FRAMES = 5, STEADY = 3 };
enum { PLAIN = 0xFE, INSERTING = 0xF6 }; /* SYNCON */

static const struct kind {
    bool is_xor, negative;
} kinds[] = {{false, false}, {false, true}, {true, false}, {true, true}};

typedef struct bench {
    crtmcu *machine;
    const edge_log *input, *hsync, *vsync;
} bench;

static crtmcu_time line_start(int frame, int line)
{
    return 100 * US + frame * FRAME + line * LINE;
}

/* XOR turns the first Hsync pulse into a gap, so the wide pulse begins after it. */
static crtmcu_time vsync_start(const struct kind *kind, int frame)
{
    return line_start(frame, VSYNC_LINE) + (kind->is_xor ? HSYNC : 0);
}

/* In both kinds, the next Hsync pulse joins on. */
static crtmcu_time vsync_end(int frame)
{
    return line_start(frame, VSYNC_LINE + VSYNC_LINES) + HSYNC;
}

/* Both outputs are positive. */
static bench set_up(const struct kind *kind, unsigned syncon)
{
    crtmcu *machine =
        boot("nt68f62", format_text("lda #%u\n sta SYNCON\n lda #$03\n sta HVCON", syncon));
    at(machine, 0, "HSYNCI=%d", kind->negative);
    for (int line = 0; line < FRAMES * LINES; line++) {
        bool vsync = line % LINES >= VSYNC_LINE && line % LINES < VSYNC_LINE + VSYNC_LINES;
        bool during_hsync = !(kind->is_xor && vsync);
        at(machine, line_start(0, line), "HSYNCI=%d", during_hsync != kind->negative);
        at(machine, line_start(0, line) + HSYNC, "HSYNCI=%d", vsync != kind->negative);
    }
    return (bench){machine, log_edges(machine, "HSYNCI"), log_edges(machine, "HSYNCO"),
                   log_edges(machine, "VSYNCO")};
}

static bench run_frames(const struct kind *kind, unsigned syncon)
{
    bench made = set_up(kind, syncon);
    run_until(made.machine, line_start(FRAMES, 0));
    return made;
}

static bench run_predicted_frames(const struct kind *kind, unsigned syncon)
{
    bench made = set_up(kind, syncon);
    choose(made.machine, "composite-vsync", "predicted");
    choose(made.machine, "hsync-insertion", "predicted");
    run_until(made.machine, line_start(FRAMES, 0));
    return made;
}

/* tDELAY. Inferred: from the third Vsync on, which the two before have led it to expect. */
static void predicted_vsync_comes_out_20_ns_late(void **state)
{
    (void)state;
    for (const struct kind *kind = kinds; kind < kinds + COUNT_OF(kinds); kind++) {
        bench b = run_predicted_frames(kind, PLAIN);
        for (int frame = 2; frame < FRAMES; frame++)
            assert_int_equal(next_edge(b.vsync, line_start(frame, 0), true),
                             vsync_start(kind, frame) + V_DELAY);
    }
}

/* Inferred. §13: the separator sees the input only after the glitch filter. */
static void vsync_comes_out_after_7_5_us(void **state)
{
    (void)state;
    for (const struct kind *kind = kinds; kind < kinds + COUNT_OF(kinds); kind++) {
        bench b = run_frames(kind, PLAIN);
        for (int frame = 0; frame < FRAMES; frame++)
            assert_near(next_edge(b.vsync, line_start(frame, 100), true),
                        vsync_start(kind, frame) + FILTER + RECOGNITION, V_DELAY);
    }
}

/* The datasheet says "about", which leaves room for the filter and the output delay. */
static void vsync_is_one_pulse_widened_by_9_us(void **state)
{
    (void)state;
    for (const struct kind *kind = kinds; kind < kinds + COUNT_OF(kinds); kind++) {
        bench b = run_frames(kind, PLAIN);
        crtmcu_time from = line_start(STEADY, 0);
        assert_int_equal(count_edges(b.vsync, from, from + FRAME, true), 1);
        assert_near(next_edge(b.vsync, from, false), vsync_end(STEADY) + WIDENING,
                    FILTER + V_DELAY);
    }
}

/* tHPW1 allows Hsync 7 µs. Inferred: the line is drawn at 7.5 µs. */
static void only_a_pulse_wider_than_7_5_us_is_vsync(void **state)
{
    (void)state;
    static const crtmcu_time widths[] = {7000 * NS, 7400 * NS, 7600 * NS};
    for (size_t i = 0; i < COUNT_OF(widths); i++) {
        crtmcu *machine = idle_chip("nt68f62");
        send_pulses(machine, "HSYNCI", (pulse_train){100 * US, HSYNC, LINE, 10, false});
        send_pulses(machine, "HSYNCI", (pulse_train){420 * US, widths[i], 0, 1, false});
        run_until(machine, 50 * US);
        cpu_store(machine, SYNCON, PLAIN);
        assert_int_equal(peek_at(machine, 500 * US, IRQ2), widths[i] > RECOGNITION ? INTV : 0);
    }
}

/* Inferred: even for a Vsync that was expected. */
static void intv_waits_until_vsync_is_recognised(void **state)
{
    (void)state;
    for (const struct kind *kind = kinds; kind < kinds + COUNT_OF(kinds); kind++) {
        bench b = set_up(kind, PLAIN);
        run_until(b.machine, line_start(STEADY, 0));
        cpu_store(b.machine, IRQ2, INTV);
        crtmcu_time due = vsync_start(kind, STEADY) + RECOGNITION;
        assert_set_between(b.machine, IRQ2, INTV, due, due + US);
    }
}

/* Inferred */
static void without_insertion_hsynco_is_the_input_125_ns_late(void **state)
{
    (void)state;
    for (const struct kind *kind = kinds; kind < kinds + COUNT_OF(kinds); kind++) {
        bench b = run_frames(kind, PLAIN);
        crtmcu_time from = line_start(STEADY, 0);
        crtmcu_time to = from + FRAME;
        assert_int_equal(count_edges(b.hsync, from, to, true),
                         count_edges(b.input, from, to, true));
        for (size_t i = 0; i < b.input->count; i++) {
            edge in = b.input->edges[i];
            if (in.time >= from && in.time < to)
                assert_int_equal(next_edge(b.hsync, in.time, in.level != kind->negative),
                                 in.time + H_DELAY);
        }
    }
}

/* Inferred: from the line in which Vsync begins until it ends. */
static void predicted_insertion_fills_vsync_with_2_us_pulses_in_step(void **state)
{
    (void)state;
    for (const struct kind *kind = kinds; kind < kinds + COUNT_OF(kinds); kind++) {
        bench b = run_predicted_frames(kind, INSERTING);
        crtmcu_time from = line_start(STEADY, 0);
        assert_int_equal(count_edges(b.hsync, from, from + FRAME, true), LINES);
        for (int line = 0; line < LINES; line++) {
            bool inserted = line >= VSYNC_LINE && line <= VSYNC_LINE + VSYNC_LINES;
            crtmcu_time start = line_start(STEADY, line);
            assert_near(next_edge(b.hsync, start - US, true), start + H_DELAY,
                        inserted ? 125 * NS : 0);
            assert_int_equal(pulse_width(b.hsync, start - US, true), inserted ? 2 * US : HSYNC);
        }
    }
}

/* Inferred: until then the wide pulse itself is on HSYNCO. */
static void insertion_begins_once_vsync_is_recognised(void **state)
{
    (void)state;
    for (const struct kind *kind = kinds; kind < kinds + COUNT_OF(kinds); kind++) {
        bench b = run_frames(kind, INSERTING);
        crtmcu_time from = line_start(STEADY, VSYNC_LINE) - US;
        assert_int_equal(next_edge(b.hsync, from, true), vsync_start(kind, STEADY) + H_DELAY);
        assert_int_equal(pulse_width(b.hsync, from, true), RECOGNITION);
        for (int line = 1; line <= VSYNC_LINES; line++) {
            crtmcu_time start = line_start(STEADY, VSYNC_LINE + line);
            assert_near(next_edge(b.hsync, start - US, true), start + H_DELAY, 125 * NS);
            assert_int_equal(pulse_width(b.hsync, start - US, true), 2 * US);
        }
    }
}

/* After the last whole frame, Vsync fails to come, and Hsync goes on or stops at that very line. */
static void outputs_show_only_the_input_when_vsync_stops_or_comes_late(void **state)
{
    (void)state;
    static const int lengths[] = {VSYNC_LINE, LINES};
    for (size_t i = 0; i < 2 * COUNT_OF(kinds); i++) {
        const struct kind *kind = &kinds[i / 2];
        int lines = lengths[i % 2];
        bench b = set_up(kind, INSERTING);
        crtmcu_time from = line_start(FRAMES, 0);
        crtmcu_time late = line_start(FRAMES, LINES);
        send_pulses(b.machine, "HSYNCI", (pulse_train){from, HSYNC, LINE, lines, kind->negative});
        send_pulses(b.machine, "HSYNCI", (pulse_train){late, 2 * LINE, 0, 1, kind->negative});
        run_until(b.machine, late + 3 * LINE);
        assert_int_equal(count_edges(b.vsync, from, late, true), 0);
        assert_int_equal(count_edges(b.vsync, late, late + LINE, true), 1);
        assert_int_equal(count_edges(b.hsync, from, late, true), lines);
        for (int line = 0; line < lines; line++)
            assert_int_equal(pulse_width(b.hsync, line_start(FRAMES, line), true), HSYNC);
    }
}

/* Inferred: the H counter counts what HSYNCO shows. OR hides three pulses, and XOR joins two. */
static void h_counter_misses_lines_unless_they_are_inserted(void **state)
{
    (void)state;
    for (const struct kind *kind = kinds; kind < kinds + COUNT_OF(kinds); kind++) {
        assert_int_equal(hcnt_of(run_frames(kind, PLAIN).machine),
                         LINES - (kind->is_xor ? 1 : VSYNC_LINES));
        assert_int_equal(hcnt_of(run_frames(kind, INSERTING).machine), LINES);
    }
}

static void vesa_modes_are_measured_as_with_separate_sync(void **state)
{
    (void)state;
    static const struct {
        const char *name;
        double megahertz;
        int h_total, v_total;
        unsigned polarity; /* inferred: that of the composite signal, for both */
    } modes[] = {
        {"640x480@60", 25.175, 800, 525, 0},
        {"640x400@85", 31.5, 832, 445, 0},
        {"1024x768@85", 94.5, 1376, 808, HPOLI | VPOLI},
        {"1280x1024@85", 157.5, 1728, 1072, HPOLI | VPOLI},
    };
    for (size_t i = 0; i < 2 * COUNT_OF(modes); i++) {
        size_t m = i / 2;
        crtmcu *machine = boot("nt68f62", "lda #$F6\n sta SYNCON");
        at(machine, 0, "video=%s,composite%s", modes[m].name, i % 2 ? "-xor" : "");
        assert_int_equal(peek_at(machine, 90 * MS, HVCON) & (HPOLI | VPOLI), modes[m].polarity);
        assert_int_equal(peek_word(machine, HCNTL), modes[m].v_total);
        assert_near(peek_word(machine, VCNTL),
                    modes[m].h_total * modes[m].v_total / modes[m].megahertz / 8, 1);
    }
}

static void hpolo_and_vpolo_invert_the_separated_outputs(void **state)
{
    (void)state;
    for (const struct kind *kind = kinds; kind < kinds + COUNT_OF(kinds); kind++) {
        bench b = set_up(kind, INSERTING);
        run_until(b.machine, 50 * US);
        cpu_store(b.machine, HVCON, 0x00);
        run_until(b.machine, line_start(FRAMES, 0));
        assert_int_equal(next_edge(b.vsync, line_start(STEADY, 0), false),
                         vsync_start(kind, STEADY) + FILTER + RECOGNITION);
        assert_int_equal(pulse_width(b.hsync, line_start(STEADY, 0), false), HSYNC);
        assert_int_equal(pulse_width(b.hsync, line_start(STEADY, VSYNC_LINE + 1) - US, false),
                         2 * US);
    }
}

static void separator_and_insertion_are_off_while_s_c_is_1(void **state)
{
    (void)state;
    bench b = run_frames(&kinds[0], INSERTING | 0x01);
    assert_int_equal(crtmcu_peek(b.machine, IRQ2), 0);
    assert_int_equal(count_edges(b.vsync, 50 * US, CRTMCU_TIME_MAX, false), 0);
    assert_int_equal(pulse_width(b.hsync, vsync_start(&kinds[0], STEADY), true),
                     VSYNC_LINES * LINE + HSYNC);
}

static void vsynci_is_ignored_while_s_c_is_0(void **state)
{
    (void)state;
    bench b = set_up(&kinds[0], PLAIN);
    send_pulses(b.machine, "VSYNCI", (pulse_train){MS, 50 * US, MS, 30, true});
    run_until(b.machine, line_start(FRAMES, 0));
    assert_int_equal(vcnt_of(b.machine), FRAME / (8 * US));
    assert_int_equal(count_edges(b.vsync, line_start(1, 0), CRTMCU_TIME_MAX, true), FRAMES - 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(predicted_vsync_comes_out_20_ns_late),
        cmocka_unit_test(vsync_comes_out_after_7_5_us),
        cmocka_unit_test(vsync_is_one_pulse_widened_by_9_us),
        cmocka_unit_test(only_a_pulse_wider_than_7_5_us_is_vsync),
        cmocka_unit_test(intv_waits_until_vsync_is_recognised),
        cmocka_unit_test(without_insertion_hsynco_is_the_input_125_ns_late),
        cmocka_unit_test(insertion_begins_once_vsync_is_recognised),
        cmocka_unit_test(outputs_show_only_the_input_when_vsync_stops_or_comes_late),
        cmocka_unit_test(predicted_insertion_fills_vsync_with_2_us_pulses_in_step),
        cmocka_unit_test(h_counter_misses_lines_unless_they_are_inserted),
        cmocka_unit_test(vesa_modes_are_measured_as_with_separate_sync),
        cmocka_unit_test(hpolo_and_vpolo_invert_the_separated_outputs),
        cmocka_unit_test(separator_and_insertion_are_off_while_s_c_is_1),
        cmocka_unit_test(vsynci_is_ignored_while_s_c_is_0),
    };
    return run_both_ways(tests);
}
