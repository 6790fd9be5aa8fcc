/* Each row of the datasheets' I2C tables, at the limit and 10 ns short of it. */
#include "findings/expect.h"

enum { PERIOD, LOW, HIGH, BUS_FREE, START_HOLD, START_SETUP, HOLD, SETUP, STOP_SETUP, ROWS };

static const char *const symbols[ROWS] = {"(1/fSCL)",  "(tLOW)",    "(tHIGH)",
                                          "(tBUF)",    "(tHD;STA)", "(tSU;STA)",
                                          "(tHD;DAT)", "(tSU;DAT)", "(tSU;STO)"};

/* By family, in nanoseconds. */
static const struct table {
    const char *heading, *enable;
    int min[ROWS];
} tables[] = {
    {"AC table, DDC2B+ Mode",
     "lda #$40\n sta CH0CON\n sta CH1CON",
     {2500, 1300, 800, 4700, 800, 1300, 200, 300, 800}},
    {"AC table, DDC2B+ Mode",
     "lda #$40\n sta CH0CON\n sta CH1CON",
     {2500, 1300, 800, 4700, 800, 1300, 200, 300, 800}},
    {"AC table, DDC2B Mode",
     "lda #0\n sta IISTS",
     {10000, 4700, 4000, 4700, 4000, 4700, 300, 300, 4000}},
    {"DDC2B Timing", "", {10000, 1000, 1000, 2000, 1000, 1000, 0, 250, 4000}},
};

typedef struct sender {
    crtmcu *machine;
    const char *scl, *sda;
    int ns[ROWS];
    crtmcu_time now;
} sender;

static void after(sender *s, int ns, const char *pin, bool level)
{
    s->now += ns * NS;
    at(s->machine, s->now, "%s=%c", pin, level ? 'z' : '0');
}

/* From a fall of SCL to its rise. */
static void set_up_bit(sender *s, bool level)
{
    after(s, s->ns[HOLD], s->sda, level);
    after(s, s->ns[LOW] - s->ns[HOLD], s->scl, true);
}

/* Nobody answers $2A, so the ninth bit stays high. */
static void start_and_address(sender *s, int wait)
{
    after(s, wait, s->sda, false);
    after(s, s->ns[START_HOLD], s->scl, false);
    for (const char *bit = "010101001"; *bit; bit++) {
        set_up_bit(s, *bit == '1');
        after(s, s->ns[HIGH], s->scl, false);
    }
}

/* Two transfers with a repeated START each. All times but the row's are generous. */
static crtmcu *sent(const struct family *f, const char *scl, const char *sda, int row, int ns)
{
    sender s = {start(f, tables[f - families].enable),
                scl,
                sda,
                {0, 10000, 10000, 10000, 10000, 10000, 400, 0, 10000},
                1 * MS};
    s.ns[row] = ns;
    if (row == PERIOD) {
        s.ns[HIGH] = ns * 44 / 100;
        s.ns[LOW] = ns - s.ns[HIGH];
    } else if (row == SETUP) {
        s.ns[HOLD] = s.ns[LOW] - ns;
    }
    for (int transfer = 0; transfer < 2; transfer++) {
        start_and_address(&s, s.ns[BUS_FREE]);
        set_up_bit(&s, true);
        start_and_address(&s, s.ns[START_SETUP]);
        set_up_bit(&s, false);
        after(&s, s.ns[STOP_SETUP], sda, true);
    }
    run_until(s.machine, s.now + 100 * US);
    return s.machine;
}

static void each_least_time_may_be_met_but_not_missed(void **state)
{
    (void)state;
    FOR_EACH_FAMILY(f)
    {
        const struct table *table = &tables[f - families];
        for (int row = 0; row < ROWS; row++) {
            int min = table->min[row];
            expect_none(sent(f, "SCL", "SDA", row, min));
            if (min)
                expect_only(sent(f, "SCL", "SDA", row, min - 10),
                            (expected){"i2c-timing", NULL, f->scl, row == BUS_FREE ? 1 : 2,
                                       format_text("%s is %d ns; the least is %d ns", symbols[row],
                                                   min - 10, min),
                                       table->heading});
        }
    }
}

static void the_second_ddc_channel_has_the_same_limits(void **state)
{
    (void)state;
    expect_none(sent(NT6862, "SCL1", "SDA1", LOW, 1300));
    expect_only(sent(NT6862, "SCL1", "SDA1", LOW, 1290),
                (expected){"i2c-timing", NULL, "DAC4", 2, "tLOW", tables[1].heading});
}

static crtmcu *hosted(const struct family *f, const char *rate)
{
    crtmcu *machine = start(f, tables[f - families].enable);
    at(machine, 0, "i2c-rate=%s", rate);
    for (int i = 0; i < 3; i++)
        at(machine, 1 * MS, "i2c=w0@0x2A");
    run_until(machine, 5 * MS);
    assert_int_equal(status_of(machine, 2), CRTMCU_TRANSFER_ADDRESS_NAK);
    return machine;
}

static void the_host_suits_all_chips_at_100_khz_and_the_nt6862_family_at_400(void **state)
{
    (void)state;
    FOR_EACH_FAMILY(f)
    {
        expect_none(hosted(f, "100kHz"));
        if (f <= NT6862)
            expect_none(hosted(f, "400kHz"));
        else
            expect_only(hosted(f, "400kHz"), (expected){"i2c-timing", NULL, f->scl, 3, "fSCL",
                                                        tables[f - families].heading});
    }
}

static void pins_of_a_channel_that_is_off_are_plain_ports(void **state)
{
    (void)state;
    for (const struct family *f = families; f < WT6016; f++) {
        crtmcu *machine = start(f, "");
        at(machine, 1 * MS, "SDA=0");
        at(machine, 1 * MS + 100 * NS, "SCL=0");
        at(machine, 1 * MS + 200 * NS, "SCL=z");
        at(machine, 1 * MS + 300 * NS, "SDA=z");
        run_until(machine, 2 * MS);
        expect_none(machine);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_least_time_may_be_met_but_not_missed),
        cmocka_unit_test(the_second_ddc_channel_has_the_same_limits),
        cmocka_unit_test(the_host_suits_all_chips_at_100_khz_and_the_nt6862_family_at_400),
        cmocka_unit_test(pins_of_a_channel_that_is_off_are_plain_ports),
    };
    return run_both_ways(tests);
}
