/* Each choice of the sync readings that Novatek's families share, on both of them. */
#include "support/readings.h"

#define LINE (32 * US)
#define HSYNC (3 * US)

enum { LINES = 40, VSYNC_LINE = 30, FRAMES = 3 };

static const struct family {
    const char *chip;
    const char *separate;  /* It turns both outputs on, and positive. */
    const char *composite; /* It adds the separator, with insertion. */
} families[] = {
    {"nt6862", " lda #$03\n sta HVCON\n", " lda #$F6\n sta SYNCON\n"},
    {"nt68p61a", " lda #$FC\n sta SYNCON\n", " lda #$05\n sta MDCON\n"},
};

/* `passed` has no argument to carry these. */
static const edge_log *hsync_out;
static const edge_log *vsync_out;

static void log_outputs(crtmcu *machine)
{
    hsync_out = log_edges(machine, "HSYNCO");
    vsync_out = log_edges(machine, "VSYNCO");
}

static crtmcu_time line_start(int frame, int line)
{
    return 100 * US + (frame * LINES + line) * LINE;
}

/* Positive OR sync, whose last frame has no Vsync. */
static void send_composite_until_vsync_stops(crtmcu *machine)
{
    at(machine, 0, "HSYNCI=0");
    for (int line = 0; line < (FRAMES + 1) * LINES; line++) {
        bool is_vsync = line < FRAMES * LINES && line % LINES == VSYNC_LINE;
        at(machine, line_start(0, line), "HSYNCI=1");
        if (!is_vsync)
            at(machine, line_start(0, line) + HSYNC, "HSYNCI=0");
    }
    log_outputs(machine);
}

static bool vsync_comes_out_as(crtmcu_time delay, size_t false_pulses)
{
    return next_edge(vsync_out, line_start(FRAMES - 1, 0), true) ==
               line_start(FRAMES - 1, VSYNC_LINE) + delay &&
           count_edges(vsync_out, line_start(FRAMES, 0), CRTMCU_TIME_MAX, true) == false_pulses;
}

static bool vsync_is_late_and_true(crtmcu *machine)
{
    (void)machine;
    return vsync_comes_out_as(7625 * NS, 0);
}

static bool vsync_is_prompt_and_once_false(crtmcu *machine)
{
    (void)machine;
    return vsync_comes_out_as(20 * NS, 1);
}

static bool hsync_widths_are(crtmcu_time at_vsync, crtmcu_time at_missing_vsync)
{
    return pulse_width(hsync_out, line_start(FRAMES - 1, VSYNC_LINE), true) == at_vsync &&
           pulse_width(hsync_out, line_start(FRAMES, VSYNC_LINE), true) == at_missing_vsync;
}

static bool real_hsync_is_never_replaced(crtmcu *machine)
{
    (void)machine;
    return hsync_widths_are(7500 * NS, HSYNC);
}

static bool hsync_is_inserted_wherever_vsync_is_due(crtmcu *machine)
{
    (void)machine;
    return hsync_widths_are(2 * US, 2 * US);
}

static void check_composite(const char *id, const char *choice, bool (*passed)(crtmcu *))
{
    for (const struct family *each = families; each < families + COUNT_OF(families); each++)
        check_choice(each->chip, id, choice, format_text("%s%s", each->separate, each->composite),
                     send_composite_until_vsync_stops, line_start(FRAMES + 1, 0), passed);
}

static void vsync_is_shown_when_confirmed_or_when_predicted(void **state)
{
    (void)state;
    check_composite("composite-vsync", "confirmed", vsync_is_late_and_true);
    check_composite("composite-vsync", "predicted", vsync_is_prompt_and_once_false);
}

static void insertion_begins_when_vsync_is_confirmed_or_when_predicted(void **state)
{
    (void)state;
    check_composite("hsync-insertion", "confirmed", real_hsync_is_never_replaced);
    check_composite("hsync-insertion", "predicted", hsync_is_inserted_wherever_vsync_is_due);
}

/* Each input gets a pulse of 100 ns, and then one of 150 ns. */
static void send_glitches(crtmcu *machine)
{
    static const char *const pins[] = {"HSYNCI", "VSYNCI"};
    for (size_t i = 0; i < COUNT_OF(pins); i++) {
        at(machine, 0, "%s=0", pins[i]);
        at(machine, 200 * US, "%s=1", pins[i]);
        at(machine, 200 * US + 100 * NS, "%s=0", pins[i]);
        at(machine, 300 * US, "%s=1", pins[i]);
        at(machine, 300 * US + 150 * NS, "%s=0", pins[i]);
    }
    log_outputs(machine);
}

static bool first_pulses_are_at(crtmcu_time time)
{
    return next_edge(hsync_out, 100 * US, true) == time &&
           next_edge(vsync_out, 100 * US, true) == time;
}

static bool glitches_come_out(crtmcu *machine)
{
    (void)machine;
    return first_pulses_are_at(200 * US);
}

static bool only_longer_pulses_come_out(crtmcu *machine)
{
    (void)machine;
    return first_pulses_are_at(300 * US + 125 * NS);
}

static void glitches_reach_the_outputs_or_are_filtered(void **state)
{
    (void)state;
    for (const struct family *each = families; each < families + COUNT_OF(families); each++) {
        check_choice(each->chip, "sync-glitches", "passed", each->separate, send_glitches, MS,
                     glitches_come_out);
        check_choice(each->chip, "sync-glitches", "filtered", each->separate, send_glitches, MS,
                     only_longer_pulses_come_out);
    }
}

static void nothing_is_noted_while_the_outputs_and_insertion_are_off(void **state)
{
    (void)state;
    crtmcu *machine = boot("nt6862", " lda #$FE\n sta SYNCON");
    send_composite_until_vsync_stops(machine);
    send_glitches(machine);
    run_until(machine, line_start(FRAMES + 1, 0));
    for (size_t i = 0; crtmcu_reading_at(machine, i); i++)
        assert_int_equal(crtmcu_reading_at(machine, i)->count, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(vsync_is_shown_when_confirmed_or_when_predicted),
        cmocka_unit_test(insertion_begins_when_vsync_is_confirmed_or_when_predicted),
        cmocka_unit_test(glitches_reach_the_outputs_or_are_filtered),
        cmocka_unit_test(nothing_is_noted_while_the_outputs_and_insertion_are_off),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
