/* §13.2, "Mode change detection": the three causes of INTMUTE. */
#include "nt6862/datasheet.h"

enum { ENHDIFF = 0x80, ENPOL = 0x40, ENOVER = 0x20 }; /* AUTOMUTE; 0 enables */

/* Once the signal has settled: whatever it raised on its way there is cleared. */
static void arm(crtmcu *machine, crtmcu_time time, unsigned causes, unsigned hdiffvl)
{
    run_until(machine, time);
    cpu_store(machine, AUTOMUTE, (0xF0 & ~causes) | hdiffvl);
    cpu_store(machine, NMIPOLL, INTMUTE);
}

/* Frame n is latched at n + 1 ms, counting from 1. */
static crtmcu *with_frames(const int *lines, int frames)
{
    crtmcu *machine = idle_chip("nt68f62");
    send_pulses(machine, "VSYNCI", (pulse_train){MS, 20 * US, MS, frames + 1, false});
    for (int i = 0; i < frames; i++)
        send_pulses(machine, "HSYNCI",
                    (pulse_train){(i + 1) * MS + 5 * US, US, 12 * US, lines[i], false});
    return machine;
}

/* Inferred: HDIFFVL is the threshold in counts. */
static void h_count_must_change_by_more_than_hdiffvl(void **state)
{
    (void)state;
    static const unsigned thresholds[] = {0, 1, 2, 4, 8, 15};
    for (size_t i = 0; i < COUNT_OF(thresholds); i++) {
        int limit = (int)thresholds[i];
        const int changes[] = {limit, -limit, limit + 1, -limit - 1};
        for (size_t c = 0; c < COUNT_OF(changes); c++) {
            crtmcu *machine = with_frames((int[]){60, 60, 60 + changes[c]}, 3);
            arm(machine, 2500 * US, ENHDIFF, thresholds[i]);
            assert_int_equal(peek_at(machine, 4 * MS - US, NMIPOLL), 0);
            assert_int_equal(peek_at(machine, 4 * MS + US, NMIPOLL),
                             abs(changes[c]) > limit ? INTMUTE : 0);
        }
    }
}

static void slow_drift_passes_as_each_count_is_compared_with_the_last(void **state)
{
    (void)state;
    crtmcu *machine = with_frames((int[]){50, 53, 56, 59, 62, 65}, 6);
    arm(machine, 2500 * US, ENHDIFF, 3);
    assert_int_equal(peek_at(machine, 8 * MS, NMIPOLL), 0);
    assert_int_equal(hcnt_of(machine), 65);
}

/* The fields of an interlaced frame differ by one line. */
static void interlace_needs_a_threshold_of_1(void **state)
{
    (void)state;
    for (unsigned hdiffvl = 0; hdiffvl < 2; hdiffvl++) {
        crtmcu *machine = idle_chip("nt68f62");
        at(machine, 0, "video=1024x768@43");
        arm(machine, 30 * MS, ENHDIFF, hdiffvl);
        assert_int_equal(peek_at(machine, 70 * MS, NMIPOLL), hdiffvl == 0 ? INTMUTE : 0);
    }
}

static void h_counts_of_a_fixed_interval_are_compared_too(void **state)
{
    (void)state;
    crtmcu *machine = boot("nt68f62", "lda #$F9\n sta SYNCON");
    at(machine, 0, "video=640x480@60,suspend");
    arm(machine, 35 * MS, ENHDIFF, 1);
    at(machine, 70 * MS, "video=800x600@60,suspend");
    assert_set_between(machine, NMIPOLL, INTMUTE, 70 * MS, 70 * MS + 16384 * US);
}

/* Each change shows one cause. With that one disabled, the other two must stay quiet. */
static void each_cause_has_its_own_enable(void **state)
{
    (void)state;
    static const char timing[] = "40 640 656 696 800 380 385 388 400";
    static const struct {
        unsigned cause;
        const char *from, *to;
        crtmcu_time within;
    } cases[] = {
        {ENPOL, "+hsync +vsync", "-hsync +vsync", 5 * MS},
        {ENPOL, "-hsync -vsync", "+hsync -vsync", 5 * MS},
        {ENPOL, "+hsync +vsync", "+hsync -vsync", 20 * MS},
        {ENPOL, "-hsync -vsync", "-hsync +vsync", 20 * MS},
        {ENHDIFF, "+hsync +vsync", "+hsync +vsync,standby", 20 * MS},
        {ENOVER, "+hsync +vsync", "+hsync +vsync,suspend", 85 * MS}, /* 4096 lines of 20 µs */
        {ENOVER, "+hsync +vsync", "+hsync +vsync,off", 135 * MS},    /* 16384 steps of 8 µs */
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        for (int enabled = 0; enabled < 2; enabled++) {
            /* A new polarity moves the edge that latches, which upsets one H count. */
            unsigned others = cases[i].cause == ENPOL ? ENOVER : 0xE0 & ~cases[i].cause;
            crtmcu *machine = idle_chip("nt68f62");
            at(machine, 0, "video=%s %s", timing, cases[i].from);
            at(machine, 44 * MS, "video=%s %s", timing, cases[i].to);
            arm(machine, 26 * MS, enabled ? cases[i].cause : others, 15);
            assert_int_equal(peek_at(machine, 43 * MS, NMIPOLL), 0);
            if (peek_at(machine, 44 * MS + cases[i].within, NMIPOLL) != (enabled ? INTMUTE : 0))
                fail_msg("%s to %s: INTMUTE is not %d", cases[i].from, cases[i].to, enabled);
        }
    }
}

/* Inferred: HPOLI and VPOLI are 1 after reset. */
static void first_negative_signal_counts_as_a_change_of_polarity(void **state)
{
    (void)state;
    static const struct {
        const char *mode;
        unsigned nmipoll;
    } cases[] = {{"640x480@60", INTMUTE}, {"800x600@60", 0}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        crtmcu *machine = boot("nt68f62", "lda #$BF\n sta AUTOMUTE");
        at(machine, 0, "video=%s", cases[i].mode);
        assert_int_equal(peek_at(machine, 40 * MS, NMIPOLL), cases[i].nmipoll);
    }
}

/* "Whenever the counter has overflowed", so also with VCNTOV still set. */
static void every_overflow_mutes(void **state)
{
    (void)state;
    crtmcu *machine = boot("nt68f62", "lda #$DF\n sta AUTOMUTE");
    for (int lap = 1; lap <= 2; lap++) {
        crtmcu_time due = lap * 16384 * (8 * US);
        assert_set_between(machine, NMIPOLL, INTMUTE, due - 8 * US, due + 8 * US);
        cpu_store(machine, NMIPOLL, INTMUTE);
    }
}

static void automute_is_off_after_reset(void **state)
{
    (void)state;
    crtmcu *machine = idle_chip("nt68f62");
    at(machine, 0, "video=640x480@60");
    at(machine, 40 * MS, "video=1600x1200@85,suspend");
    assert_int_equal(peek_at(machine, 90 * MS, NMIPOLL), 0);
    assert_true(crtmcu_peek(machine, HCNTH) & OVERFLOW);
}

static void firmware_can_blank_the_picture_within_microseconds(void **state)
{
    (void)state;
    crtmcu *machine = boot("nt68f62", "     lda #$72\n sta AUTOMUTE\n"
                                      "     lda #$01\n sta IENMI\n"
                                      "     jmp halt\n"
                                      "nmi: lda #$FE\n sta PT0\n"
                                      "     rti\n");
    const edge_log *mute = log_edges(machine, "P00");
    send_pulses(machine, "HSYNCI", (pulse_train){100 * US, US, 20 * US, 10, false});
    send_pulses(machine, "VSYNCI", (pulse_train){MS, 20 * US, 0, 1, false});
    run_until(machine, 2 * MS);
    /* The filter, up to five cycles to notice, seven to enter, and four until the write. */
    assert_in_range(next_edge(mute, 0, false) - MS, 11 * CYCLE, 125 * NS + 16 * CYCLE);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(h_count_must_change_by_more_than_hdiffvl),
        cmocka_unit_test(slow_drift_passes_as_each_count_is_compared_with_the_last),
        cmocka_unit_test(interlace_needs_a_threshold_of_1),
        cmocka_unit_test(h_counts_of_a_fixed_interval_are_compared_too),
        cmocka_unit_test(each_cause_has_its_own_enable),
        cmocka_unit_test(first_negative_signal_counts_as_a_change_of_polarity),
        cmocka_unit_test(every_overflow_mutes),
        cmocka_unit_test(automute_is_off_after_reset),
        cmocka_unit_test(firmware_can_blank_the_picture_within_microseconds),
    };
    return run_both_ways(tests);
}
