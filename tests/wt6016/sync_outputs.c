/* "Polarity Detect/Control", "Free-running Sync Signal", the test patterns and "Half Frequency". */
#include "support/wt6016.h"

#define CRYSTAL (125 * NS)
#define HSO_WIDTH (2 * US)

/* Inferred */
#define BACK_PORCH (2 * US)
#define FRONT_PORCH (500 * NS)
enum { BACK_LINES = 28, FRONT_LINES = 4, COLUMNS = 16, ROWS = 12 };

enum { VSO_LINES = 4 };
enum { HATCH = 0, WHITE = PAT0, INVERTED_HATCH = PAT1, BLACK = PAT1 | PAT0 };

static const struct rate {
    crtmcu_time line;
    int lines;
    unsigned bits;
} rates[] = {{125 * CRYSTAL, 1024, H64K},
             {167 * CRYSTAL, 640, H48K},
             {167 * CRYSTAL, 640, H64K | H48K},
             {257 * CRYSTAL, 512, 0}};

typedef struct bench {
    crtmcu *machine;
    const edge_log *hso, *vso, *pat;
    crtmcu_time began;
} bench;

static bench set_up(unsigned sync2)
{
    crtmcu *machine = idle_chip("wt6016");
    cpu_store(machine, SYNC2, sync2);
    cpu_store(machine, PAFUNC, EHO | EVO);
    return (bench){machine, log_edges(machine, "HSO"), log_edges(machine, "VSO"),
                   log_edges(machine, "PAT"), 0};
}

/* `began` is the start of the second frame, which has ended. Inferred: Vsync comes first. */
static bench run_free(const struct rate *rate, unsigned pattern, unsigned sync2)
{
    bench b = set_up(sync2);
    crtmcu_time frame = rate->lines * rate->line;
    b.began = cpu_store(b.machine, SYNC1, SELF | rate->bits | pattern) + frame;
    run_for(b.machine, 2 * frame + 2 * rate->line);
    return b;
}

/* Inferred: without delay. */
static void hop_and_vop_set_the_output_polarity_whatever_the_input_has(void **state)
{
    (void)state;
    for (unsigned i = 0; i < 16; i++) {
        bool hop = i & HOP;
        bool vop = i & VOP;
        bench b = set_up(i & (HOP | VOP));
        send_pulses(b.machine, "HSYNC", (pulse_train){100 * US, 3 * US, 50 * US, 200, i & 4});
        send_pulses(b.machine, "VSYNC", (pulse_train){100 * US, 60 * US, MS, 10, i & 8});
        run_until(b.machine, 10 * MS);
        assert_int_equal(next_edge(b.hso, 8090 * US, hop), 8100 * US);
        assert_int_equal(pulse_width(b.hso, 8090 * US, hop), 3 * US);
        assert_int_equal(next_edge(b.vso, 8000 * US, vop), 8100 * US);
        assert_int_equal(pulse_width(b.vso, 8000 * US, vop), 60 * US);
    }
}

/* The note under "Port_A" */
static void clearing_pa6_then_evo_holds_vso_low(void **state)
{
    (void)state;
    bench b = set_up(0);
    send_pulses(b.machine, "VSYNC", (pulse_train){20 * US, 5 * US, 40 * US, 10, true});
    run_until(b.machine, 50 * US);
    cpu_store(b.machine, PORTA, 0xBF);
    run_until(b.machine, 120 * US);
    crtmcu_time held = cpu_store(b.machine, PAFUNC, EHO);
    run_until(b.machine, 400 * US);
    assert_int_equal(count_edges(b.vso, 50 * US, held, true), 2);
    assert_int_equal(next_edge(b.vso, 120 * US, false), held);
    assert_int_equal(count_edges(b.vso, held, 400 * US, true), 0);
}

static void free_run_has_three_rates_in_either_polarity(void **state)
{
    (void)state;
    for (unsigned i = 0; i < 2 * COUNT_OF(rates); i++) {
        const struct rate *rate = &rates[i / 2];
        bool hop = i % 2;
        bench b = run_free(rate, 0, hop ? HOP : VOP);
        crtmcu_time frame = rate->lines * rate->line;
        assert_int_equal(next_edge(b.vso, b.began - MS, !hop), b.began);
        assert_int_equal(pulse_period(b.vso, b.began, !hop), frame);
        assert_int_equal(pulse_width(b.vso, b.began, !hop), VSO_LINES * rate->line);
        assert_int_equal(count_edges(b.hso, b.began, b.began + frame, hop), rate->lines);
        assert_int_equal(pulse_period(b.hso, b.began, hop), rate->line);
        assert_int_equal(pulse_width(b.hso, b.began, hop), HSO_WIDTH);
    }
}

/* Inferred: the counter still sees the inputs. */
static void self_replaces_only_the_outputs_and_only_while_it_is_set(void **state)
{
    (void)state;
    bench b = set_up(HOP | VOP);
    send_pulses(b.machine, "HSYNC", (pulse_train){100 * US, 3 * US, 64 * US, 200, false});
    send_pulses(b.machine, "VSYNC", (pulse_train){100 * US, 60 * US, 640 * US, 20, false});
    cpu_store(b.machine, SYNC1, SELF | H64K);
    assert_int_equal(wt6016_take_count(b.machine), 20);
    assert_int_equal(wt6016_take_count(b.machine), 128);
    assert_int_equal(count_edges(b.hso, MS, 2 * MS, true), 64);
    assert_int_equal(count_edges(b.vso, MS, 8 * MS, true), 0);
    cpu_store(b.machine, SYNC1, H64K);
    run_until(b.machine, 12 * MS);
    assert_int_equal(pulse_period(b.hso, 10 * MS, true), 64 * US);
    assert_int_equal(pulse_period(b.vso, 10 * MS, true), 640 * US);
}

static size_t pulses_in_line(const bench *b, const struct rate *rate, int line)
{
    crtmcu_time start = b->began + line * rate->line;
    return count_edges(b->pat, start, start + rate->line, true);
}

static void white_picture_fills_all_but_the_porches(void **state)
{
    (void)state;
    for (const struct rate *rate = rates; rate < rates + COUNT_OF(rates); rate++) {
        bench b = run_free(rate, ENPAT | WHITE, HOP | VOP);
        for (int line = 0; line < rate->lines; line++) {
            bool shown = line >= VSO_LINES + BACK_LINES && line < rate->lines - FRONT_LINES;
            crtmcu_time start = b.began + line * rate->line;
            assert_int_equal(pulses_in_line(&b, rate, line), shown);
            if (!shown)
                continue;
            assert_int_equal(next_edge(b.pat, start, true), start + HSO_WIDTH + BACK_PORCH);
            assert_int_equal(next_edge(b.pat, start, false), start + rate->line - FRONT_PORCH);
        }
    }
}

/* A line through the cells crosses 17 bars, and one along a bar is a single pulse. */
static void cross_hatch_has_16_by_12_cells(void **state)
{
    (void)state;
    for (const struct rate *rate = rates; rate < rates + COUNT_OF(rates); rate++) {
        bench b = run_free(rate, ENPAT | HATCH, HOP | VOP);
        int bars = 0;
        for (int line = VSO_LINES + BACK_LINES; line < rate->lines - FRONT_LINES; line++) {
            size_t pulses = pulses_in_line(&b, rate, line);
            if (pulses != 1)
                assert_int_equal(pulses, COLUMNS + 1);
            else if (pulses_in_line(&b, rate, line - 1) != 1)
                bars++;
        }
        assert_int_equal(bars, ROWS + 1);
    }
}

/* For rising times: the cursor only moves on. */
static bool lit(const bench *b, crtmcu_time time, size_t *cursor)
{
    while (*cursor < b->pat->count && b->pat->edges[*cursor].time <= time)
        ++*cursor;
    return *cursor > 0 && b->pat->edges[*cursor - 1].level;
}

static void inverted_hatch_and_hatch_add_up_to_the_white_picture(void **state)
{
    (void)state;
    for (const struct rate *rate = rates; rate < rates + COUNT_OF(rates); rate++) {
        bench white = run_free(rate, ENPAT | WHITE, 0);
        bench hatch = run_free(rate, ENPAT | HATCH, 0);
        bench inverted = run_free(rate, ENPAT | INVERTED_HATCH, 0);
        size_t cursors[3] = {0};
        crtmcu_time end = white.began + rate->lines * rate->line;
        for (crtmcu_time time = white.began; time < end; time += CRYSTAL)
            assert_int_equal(lit(&hatch, time, &cursors[0]) + lit(&inverted, time, &cursors[1]),
                             lit(&white, time, &cursors[2]));
    }
}

static void black_picture_stays_low(void **state)
{
    (void)state;
    bench b = run_free(&rates[0], ENPAT | BLACK, 0);
    assert_int_equal(count_edges(b.pat, 0, CRTMCU_TIME_MAX, true), 0);
    assert_int_equal(crtmcu_level(b.machine, "PAT"), 0);
}

static void pattern_needs_both_self_and_enpat(void **state)
{
    (void)state;
    static const unsigned settings[] = {ENPAT | WHITE, SELF | WHITE};
    for (size_t i = 0; i < COUNT_OF(settings); i++) {
        bench b = set_up(0);
        cpu_store(b.machine, SYNC1, settings[i]);
        run_until(b.machine, 3 * MS);
        assert_int_equal(count_edges(b.pat, 0, 3 * MS, true), 0);
    }
}

static const edge_log *hlfo_of_four_pulses(unsigned sync2)
{
    crtmcu *machine = idle_chip("wt6016");
    send_pulses(machine, "HLFI", (pulse_train){20 * US, 3 * US, 10 * US, 4, false});
    run_until(machine, 10 * US);
    cpu_store(machine, SYNC2, sync2);
    const edge_log *log = log_edges(machine, "HLFO");
    run_until(machine, 70 * US);
    return log;
}

/* Inferred: negative polarity inverts. */
static void without_half_hlfo_repeats_hlfi(void **state)
{
    (void)state;
    for (int positive = 0; positive < 2; positive++) {
        const edge_log *log = hlfo_of_four_pulses(ENHLF | (positive ? HLFPO : 0));
        assert_int_equal(log->count, 8);
        assert_int_equal(next_edge(log, 0, positive), 20 * US);
        assert_int_equal(pulse_width(log, 0, positive), 3 * US);
    }
}

/* Inferred: it begins low, unless inverted. */
static void with_half_hlfo_turns_over_at_each_fall_of_hlfi(void **state)
{
    (void)state;
    for (int positive = 0; positive < 2; positive++) {
        const edge_log *log = hlfo_of_four_pulses(ENHLF | HALF | (positive ? HLFPO : 0));
        assert_int_equal(log->count, 4);
        assert_int_equal(log->edges[0].level, positive);
        for (int i = 0; i < 4; i++)
            assert_int_equal(log->edges[i].time, (23 + 10 * i) * US);
    }
}

static void without_enhlf_pb0_ignores_pb1(void **state)
{
    (void)state;
    assert_int_equal(hlfo_of_four_pulses(HALF | HLFPO)->count, 0);
}

/* "Port_B", and ENPAT in the table of REG#16H. Inferred: without SELF the output is black. */
static void enpat_alone_takes_pb3_from_the_port(void **state)
{
    (void)state;
    crtmcu *machine = idle_chip("wt6016");
    cpu_store(machine, PBOE, 0x08);
    cpu_store(machine, SYNC1, ENPAT | PAT0);
    assert_int_equal(crtmcu_level(machine, "PAT"), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(hop_and_vop_set_the_output_polarity_whatever_the_input_has),
        cmocka_unit_test(clearing_pa6_then_evo_holds_vso_low),
        cmocka_unit_test(free_run_has_three_rates_in_either_polarity),
        cmocka_unit_test(self_replaces_only_the_outputs_and_only_while_it_is_set),
        cmocka_unit_test(white_picture_fills_all_but_the_porches),
        cmocka_unit_test(cross_hatch_has_16_by_12_cells),
        cmocka_unit_test(inverted_hatch_and_hatch_add_up_to_the_white_picture),
        cmocka_unit_test(black_picture_stays_low),
        cmocka_unit_test(pattern_needs_both_self_and_enpat),
        cmocka_unit_test(without_half_hlfo_repeats_hlfi),
        cmocka_unit_test(with_half_hlfo_turns_over_at_each_fall_of_hlfi),
        cmocka_unit_test(without_enhlf_pb0_ignores_pb1),
        cmocka_unit_test(enpat_alone_takes_pb3_from_the_port),
    };
    return run_both_ways(tests);
}
