/* Each limit of the datasheets' sync inputs, from both sides and in both polarities. */
#include "findings/expect.h"

/* In nanoseconds. */
typedef struct train {
    int pulse, period;
} train;

static const struct limit {
    const struct family *family;
    char pin;
    train inside, outside;
    const char *message;
    const char *program;
} limits[] = {
    /* clang-format off */
    {NT68F62, 'H', {2000, 33333}, {2000, 33400}, "the least is 30000 Hz", ""},
    {NT68F62, 'H', {300, 8334}, {300, 8320}, "the most is 120000 Hz", ""},
    {NT68F62, 'H', {250, 20000}, {240, 20000}, "pulse is 240 ns; the least is 250 ns", ""},
    {NT68F62, 'H', {7000, 20000}, {7010, 20000}, "the most is 7000 ns", ""},
    {NT68F62, 'H', {2000, 11125}, {2000, 11115}, "the least is 9125 ns", "lda #$FE\n sta SYNCON"},
    {NT68F62, 'V', {60000, 125000000}, {60000, 140000000}, "the least is 8 Hz", ""},
    {NT68F62, 'V', {8000, 40000}, {8000, 39900}, "the most is 25000 Hz", ""},
    {NT68F62, 'V', {8000, 5000000}, {7990, 5000000}, "the least is 8000 ns", ""},
    {NT68F62, 'V', {300000, 5000000}, {300010, 5000000}, "the most is 300000 ns", ""},
    {NT68F62, 'V', {500, 40000}, {490, 40000}, "the least is 500 ns", ""},

    {NT6862, 'H', {300, 8334}, {300, 8320}, "the most is 120000 Hz", ""},
    {NT6862, 'H', {250, 64000}, {240, 64000}, "the least is 250 ns", ""},
    {NT6862, 'H', {7000, 20000}, {7010, 20000}, "the most is 7000 ns", ""},
    {NT6862, 'H', {2000, 10000}, {2000, 9990}, "the least is 8000 ns", ""},
    {NT6862, 'H', {2000, 11125}, {2000, 11115}, "the least is 9125 ns", "lda #$FE\n sta SYNCON"},
    {NT6862, 'V', {8000, 40000}, {8000, 39900}, "the most is 25000 Hz", ""},
    {NT6862, 'V', {8000, 5000000}, {7990, 5000000}, "the least is 8000 ns", ""},
    {NT6862, 'V', {2000000, 5000000}, {2000010, 5000000}, "the most is 2000000 ns", ""},
    {NT6862, 'V', {500, 40000}, {490, 40000}, "the least is 500 ns", ""},

    {NT68P61A, 'H', {2000, 33333}, {2000, 33400}, "the least is 30000 Hz", ""},
    {NT68P61A, 'H', {600, 8334}, {600, 8320}, "the most is 120000 Hz", ""},
    {NT68P61A, 'H', {500, 20000}, {490, 20000}, "the least is 500 ns", ""},
    {NT68P61A, 'H', {7000, 20000}, {7010, 20000}, "the most is 7000 ns", ""},
    {NT68P61A, 'H', {2000, 10000}, {2000, 9990}, "the least is 8000 ns", "lda #$0D\n sta MDCON"},
    {NT68P61A, 'V', {60000, 31250000}, {60000, 32000000}, "the least is 32 Hz", ""},
    {NT68P61A, 'V', {8000, 40000}, {8000, 39900}, "the most is 25000 Hz", ""},
    {NT68P61A, 'V', {8000, 5000000}, {7990, 5000000}, "the least is 8000 ns", ""},
    {NT68P61A, 'V', {300000, 5000000}, {300010, 5000000}, "the most is 300000 ns", ""},
    {NT68P61A, 'V', {500, 40000}, {490, 40000}, "the least is 500 ns", ""},

    {WT6016, 'H', {250, 5000}, {240, 5000}, "the least is 250 ns", ""},
    {WT6016, 'V', {250, 5000000}, {240, 5000000}, "the least is 250 ns", ""},
    {WT6016, 'V', {250, 20000}, {240, 20000}, "the least is 250 ns", ""},
    /* clang-format on */
};

static const char *pin_of(const struct family *f, char which)
{
    return format_text("%cSYNC%s", which, f == WT6016 ? "" : "I");
}

static const char *section_of(const struct family *f)
{
    return f == WT6016 ? "SYNC Processor Timing" : "AC table";
}

static crtmcu *fed(const struct limit *limit, train sync, bool positive)
{
    crtmcu *machine = start(limit->family, format_text("%s" FEED_FOR_EVER, limit->program));
    const char *pin = pin_of(limit->family, limit->pin);
    crtmcu_time time = 1 * MS;
    at(machine, 0, "%s=%d", pin, !positive);
    for (int i = 0; i < 5; i++, time += sync.period * NS) {
        at(machine, time, "%s=%d", pin, positive);
        at(machine, time + sync.pulse * NS, "%s=%d", pin, !positive);
    }
    run_until(machine, time);
    return machine;
}

static void each_limit_may_be_met_but_not_passed(void **state)
{
    (void)state;
    for (const struct limit *each = limits; each < limits + COUNT_OF(limits); each++) {
        for (int positive = 0; positive < 2; positive++) {
            expect_none(fed(each, each->inside, positive));
            expect_only(fed(each, each->outside, positive),
                        (expected){"sync-timing", NULL, pin_of(each->family, each->pin), 1,
                                   each->message, section_of(each->family)});
        }
    }
}

static crtmcu *shown(const struct family *f, const char *program, const char *const *modes)
{
    crtmcu *machine = start(f, format_text("%s" FEED_FOR_EVER, program));
    crtmcu_time time = 0;
    for (; *modes; modes++, time += 70123 * US)
        at(machine, time, "video=%s", *modes);
    run_until(machine, time);
    return machine;
}

static void mode_changes_composite_sync_and_dpms_are_innocent(void **state)
{
    (void)state;
    static const char *const modes[] = {"640x480@60",
                                        "1280x1024@85",
                                        "1024x768i@87",
                                        "800x600@75,composite",
                                        "800x600@75,composite-xor",
                                        "800x600@75,composite,standby",
                                        "1024x768@85,standby",
                                        "1024x768@85,suspend",
                                        "1024x768@85,off",
                                        "720x400@70",
                                        "none",
                                        NULL};
    FOR_EACH_FAMILY(f)
    {
        expect_none(shown(f, "", modes));
    }
}

static void a_ddc1_read_is_innocent_with_and_without_video(void **state)
{
    (void)state;
    FOR_EACH_FAMILY(f)
    {
        crtmcu *machine = start(f, "");
        at(machine, 1 * MS, "ddc1=16");
        at(machine, 20 * MS, "video=640x480@60");
        at(machine, 90 * MS, "ddc1=16");
        run_until(machine, 170 * MS);
        assert_int_equal(status_of(machine, 1), CRTMCU_TRANSFER_OK);
        expect_none(machine);
    }
}

/* A television's 15.625 kHz is too slow for the NT68F62, and not for the NT6862. */
static void a_bad_mode_counts_once_each_time_that_it_comes(void **state)
{
    (void)state;
#define TELEVISION "13.5 720 732 796 864 288 290 293 312"
    static const char *const modes[] = {TELEVISION, "640x480@60", TELEVISION, NULL};
    expect_only(shown(NT68F62, "", modes),
                (expected){"sync-timing", NULL, "HSYNCI", 2, "Hsync is at 15625 Hz", "AC table"});
    expect_none(shown(NT6862, "", modes));
}

/* 1600x1200@85 has 8.6 µs between its pulses. */
static void choosing_composite_sync_later_judges_the_same_signal_again(void **state)
{
    (void)state;
    static const char *const modes[] = {"1600x1200@85", NULL};
    for (const struct family *f = families; f <= NT6862; f++) {
        expect_none(shown(f, "", modes));
        expect_only(shown(f,
                          "ldy #30\nwait: inx\n bne wait\n dey\n bne wait\n lda #$FE\n sta SYNCON",
                          modes),
                    (expected){"sync-timing", NULL, "HSYNCI", 1, "least is 9125 ns", "AC table"});
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_limit_may_be_met_but_not_passed),
        cmocka_unit_test(mode_changes_composite_sync_and_dpms_are_innocent),
        cmocka_unit_test(a_ddc1_read_is_innocent_with_and_without_video),
        cmocka_unit_test(a_bad_mode_counts_once_each_time_that_it_comes),
        cmocka_unit_test(choosing_composite_sync_later_judges_the_same_signal_again),
    };
    return run_both_ways(tests);
}
