/* "Composite Sync Signal Separation" */
#include "support/wt6016.h"

#define LINE (32 * US)
#define HSYNC (3 * US)
#define INSERTED (2 * US) /* tIPW,HSO */
#define RECOGNITION (8 * US)
#define WIDENING (8 * US)

enum { LINES = 100, VSYNC_LINES = 3, MAX_FRAMES = 10 };

/* By this frame the polarity is known, and N_H has been counted with it. */
enum { STEADY = 4 };

static const struct kind {
    bool is_xor, negative;
} kinds[] = {{false, false}, {false, true}, {true, false}, {true, true}};

typedef struct frame {
    crtmcu_time start, line;
    int lines;
} frame;

typedef struct bench {
    const struct kind *kind;
    crtmcu *machine;
    const edge_log *hso, *vso;
    frame frames[MAX_FRAMES];
    int count;
    crtmcu_time end;
} bench;

static crtmcu_time line_start(const frame *f, int line)
{
    return f->start + line * f->line;
}

/* Vsync comes ten lines before the frame's end. */
static int vsync_line(const frame *f)
{
    return f->lines - 10;
}

static void add_frames(bench *b, int count, int lines, crtmcu_time period)
{
    for (int i = 0; i < count; i++) {
        frame *f = &b->frames[b->count++];
        *f = (frame){b->end, period, lines};
        for (int line = 0; line < lines; line++) {
            bool vsync = line >= vsync_line(f) && line < vsync_line(f) + VSYNC_LINES;
            bool during_hsync = !(b->kind->is_xor && vsync);
            at(b->machine, line_start(f, line), "HSYNC=%d", during_hsync != b->kind->negative);
            at(b->machine, line_start(f, line) + HSYNC, "HSYNC=%d", vsync != b->kind->negative);
        }
        b->end = line_start(f, lines);
    }
}

static bench set_up(const struct kind *kind, unsigned sync2)
{
    crtmcu *machine = idle_chip("wt6016");
    cpu_store(machine, SYNC2, sync2);
    cpu_store(machine, PAFUNC, EHO | EVO);
    return (bench){.kind = kind,
                   .machine = machine,
                   .hso = log_edges(machine, "HSO"),
                   .vso = log_edges(machine, "VSO"),
                   .end = 100 * US};
}

/* Up to and including frame STEADY, not yet run. */
static bench steady_signal(const struct kind *kind, unsigned sync2)
{
    bench b = set_up(kind, sync2);
    at(b.machine, 0, "HSYNC=%d", kind->negative);
    add_frames(&b, STEADY + 1, LINES, LINE);
    return b;
}

/* One pulse at the start of each line: inserted from `first` to `last`, else the input's. */
static void expect_lines(const bench *b, const frame *f, int first, int last, bool level)
{
    assert_int_equal(count_edges(b->hso, f->start - US, line_start(f, f->lines) - US, level),
                     f->lines);
    for (int line = 0; line < f->lines; line++) {
        crtmcu_time start = line_start(f, line);
        assert_near(next_edge(b->hso, start - US, level), start + SYNC_FILTER, SYNC_FILTER);
        assert_int_equal(pulse_width(b->hso, start - US, level),
                         line >= first && line <= last ? INSERTED : HSYNC);
    }
}

/* The Hsync pulse that ends Vsync joins on to it, so it is replaced too. */
static void expect_steady_lines(const bench *b, const frame *f, bool level)
{
    expect_lines(b, f, vsync_line(f), vsync_line(f) + VSYNC_LINES, level);
}

/* Inferred: the delay. With XOR the wide pulse begins after the first Hsync. */
static void vsync_comes_out_8_us_late_and_8_us_wider(void **state)
{
    (void)state;
    for (unsigned i = 0; i < 2 * COUNT_OF(kinds); i++) {
        bool vop = i % 2;
        bench b = steady_signal(&kinds[i / 2], H_PLUS_V | (vop ? VOP : 0));
        run_until(b.machine, b.end);
        const frame *f = &b.frames[STEADY];
        crtmcu_time start = line_start(f, vsync_line(f)) + (b.kind->is_xor ? HSYNC : 0);
        crtmcu_time end = line_start(f, vsync_line(f) + VSYNC_LINES) + HSYNC;
        assert_int_equal(count_edges(b.vso, f->start, b.end, vop), 1);
        assert_near(next_edge(b.vso, f->start, vop), start + RECOGNITION, SYNC_FILTER);
        assert_near(pulse_width(b.vso, f->start, vop), end - start + WIDENING, SYNC_FILTER);
    }
}

static void pulse_narrower_than_8_us_is_not_vsync(void **state)
{
    (void)state;
    static const crtmcu_time widths[] = {7900 * NS, 8100 * NS};
    for (size_t i = 0; i < COUNT_OF(widths); i++) {
        bench b = set_up(&kinds[0], H_PLUS_V | HOP | VOP);
        send_pulses(b.machine, "HSYNC", (pulse_train){100 * US, HSYNC, LINE, 100, false});
        send_pulses(b.machine, "HSYNC", (pulse_train){3300 * US, widths[i], 0, 1, false});
        run_until(b.machine, 3400 * US);
        assert_int_equal(count_edges(b.vso, 3 * MS, 4 * MS, true), widths[i] > RECOGNITION);
    }
}

static void pulses_of_2_us_are_inserted_in_step_through_vsync(void **state)
{
    (void)state;
    for (unsigned i = 0; i < 2 * COUNT_OF(kinds); i++) {
        bool hop = i % 2;
        bench b = steady_signal(&kinds[i / 2], H_PLUS_V | (hop ? HOP : 0));
        run_until(b.machine, b.end);
        expect_steady_lines(&b, &b.frames[STEADY], hop);
    }
}

/* Frame STEADY + 1 is the first of the new mode, and two more follow it. */
static bench change_mode(const struct kind *kind, int lines, crtmcu_time period)
{
    bench b = steady_signal(kind, H_PLUS_V | HOP | VOP);
    add_frames(&b, 3, lines, period);
    run_until(b.machine, b.end);
    return b;
}

static void inserted_pulses_take_the_period_of_the_last_two_lines(void **state)
{
    (void)state;
    for (const struct kind *kind = kinds; kind < kinds + COUNT_OF(kinds); kind++) {
        bench b = change_mode(kind, LINES, 25 * US);
        expect_steady_lines(&b, &b.frames[STEADY + 1], true);
    }
}

static void longer_frame_is_inserted_from_the_old_count_once(void **state)
{
    (void)state;
    for (const struct kind *kind = kinds; kind < kinds + COUNT_OF(kinds); kind++) {
        bench b = change_mode(kind, LINES + 20, LINE);
        const frame *f = &b.frames[STEADY + 1];
        expect_lines(&b, f, vsync_line(f) - 20, vsync_line(f) + VSYNC_LINES, true);
        expect_steady_lines(&b, f + 1, true);
    }
}

/* Inferred: N_H is not reached, so insertion begins once Vsync shows. */
static void shorter_frame_is_inserted_from_its_vsync(void **state)
{
    (void)state;
    for (const struct kind *kind = kinds; kind < kinds + COUNT_OF(kinds); kind++) {
        bench b = change_mode(kind, LINES - 20, LINE);
        const frame *f = &b.frames[STEADY + 1];
        for (int line = 1; line <= VSYNC_LINES; line++) {
            crtmcu_time start = line_start(f, vsync_line(f) + line);
            assert_near(next_edge(b.hso, start - US, true), start + SYNC_FILTER, SYNC_FILTER);
            assert_int_equal(pulse_width(b.hso, start - US, true), INSERTED);
        }
        expect_steady_lines(&b, f + 1, true);
    }
}

/* The last paragraph: firmware finds composite sync by trying H+V after OVF2. */
static void vsync_is_counted_from_the_separator_only_with_h_plus_v(void **state)
{
    (void)state;
    crtmcu *machine = idle_chip("wt6016");
    at(machine, 0, "video=800x600@60,composite");
    wt6016_await(machine, FRDY);
    assert_int_equal(wt6016_load(machine, SYNC2) & OVF2, OVF2);
    cpu_store(machine, SYNC2, H_PLUS_V);
    wt6016_take_count(machine);
    wt6016_take_count(machine);
    assert_near(wt6016_take_count(machine), 31250 / 60.317, 1);
}

static void vsync_pin_is_ignored_with_h_plus_v(void **state)
{
    (void)state;
    bench b = steady_signal(&kinds[0], H_PLUS_V | HOP | VOP);
    send_pulses(b.machine, "VSYNC", (pulse_train){MS, 50 * US, MS, 15, false});
    run_until(b.machine, b.frames[2].start);
    wt6016_take_count(b.machine);
    /* The gate is 256 lines long, and Vsync hides none of them. */
    assert_int_equal(wt6016_take_count(b.machine), 256);
    run_until(b.machine, b.end);
    assert_int_equal(count_edges(b.vso, b.frames[2].start, b.end, true), STEADY - 1);
}

/* The rates are VESA's. Inferred: the signal has one polarity for both. */
static void vesa_modes_are_measured_as_with_separate_sync(void **state)
{
    (void)state;
    static const struct {
        const char *name;
        double h_hz, v_hz;
        unsigned polarities;
    } modes[] = {
        {"640x400@85", 37861, 85.080, 0},
        {"1024x768@43", 35522, 86.957, H_POL | V_POL},
        {"1280x1024@85", 91146, 85.024, H_POL | V_POL},
    };
    for (size_t i = 0; i < 2 * COUNT_OF(modes); i++) {
        crtmcu *machine = set_up(&kinds[0], H_PLUS_V).machine;
        at(machine, 0, "video=%s,composite%s", modes[i / 2].name, i % 2 ? "-xor" : "");
        run_until(machine, 40 * MS);
        wt6016_take_count(machine);
        assert_near(wt6016_take_count(machine), modes[i / 2].h_hz / 122.07, 1);
        assert_near(wt6016_take_count(machine), 31250 / modes[i / 2].v_hz, 1.5);
        assert_int_equal(crtmcu_peek(machine, SYNC2) & (H_POL | V_POL), modes[i / 2].polarities);
    }
}

/*
 * VESA's 1024x768 at 43 Hz: 817 lines of 1264 pixels at 44.9 MHz, in two fields. N_H comes from the
 * other field, so once a frame it is one too many, and the start of Vsync is bypassed.
 */
static void interlace_gives_two_vsyncs_a_frame_and_all_lines_but_one_in_step(void **state)
{
    (void)state;
    const double line = 1264 / 44.9 * US;
    for (int is_xor = 0; is_xor < 2; is_xor++) {
        bench b = set_up(&kinds[0], H_PLUS_V | HOP | VOP);
        at(b.machine, 0, "video=1024x768@43,composite%s", is_xor ? "-xor" : "");
        run_until(b.machine, 90 * MS);
        crtmcu_time first = next_edge(b.hso, next_edge(b.vso, 45 * MS, true) + MS, true);
        assert_int_equal(count_edges(b.vso, first, first + (crtmcu_time)(817 * line), true), 2);
        size_t in_step = 0;
        for (int i = 0; i < 817; i++) {
            crtmcu_time start = first + (crtmcu_time)(i * line);
            in_step += count_edges(b.hso, start - SYNC_FILTER, start + SYNC_FILTER, true);
        }
        assert_in_range(in_step, 816, 817);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(vsync_comes_out_8_us_late_and_8_us_wider),
        cmocka_unit_test(pulse_narrower_than_8_us_is_not_vsync),
        cmocka_unit_test(pulses_of_2_us_are_inserted_in_step_through_vsync),
        cmocka_unit_test(inserted_pulses_take_the_period_of_the_last_two_lines),
        cmocka_unit_test(longer_frame_is_inserted_from_the_old_count_once),
        cmocka_unit_test(shorter_frame_is_inserted_from_its_vsync),
        cmocka_unit_test(vsync_is_counted_from_the_separator_only_with_h_plus_v),
        cmocka_unit_test(vsync_pin_is_ignored_with_h_plus_v),
        cmocka_unit_test(vesa_modes_are_measured_as_with_separate_sync),
        cmocka_unit_test(interlace_gives_two_vsyncs_a_frame_and_all_lines_but_one_in_step),
    };
    return run_both_ways(tests);
}
