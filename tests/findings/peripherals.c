/* Interrupts, the watchdog, the ADC, DDC1, and outputs that fight. */
#include "findings/expect.h"

/* By family: what lets Vsync's edge or the timer interrupt once, and what clears that. */
static const struct {
    const char *enable, *clear, *name;
} requests[] = {
    {"lda #$04\n sta IEIRQ2", "lda #$04\n sta IRQ2", "INTV"},
    {"lda #$04\n sta IEIRQ2", "lda #$04\n sta IRQ2", "INTV"},
    {"lda #$01\n sta IEX", "lda #$01\n sta CLRFLG", "INTV"},
    {"lda #1\n sta TIMER\n lda #$40\n sta INTCON", "lda TIMER", "TIM"},
};

static void pulse(crtmcu *machine, crtmcu_time time, const char *pin)
{
    at(machine, time - 50 * US, "%s=0", pin);
    at(machine, time, "%s=1", pin);
    at(machine, time + 10 * US, "%s=0", pin);
}

/* $90 counts the handler's runs. */
static crtmcu *interrupted(const struct family *f, const char *enable, const char *handler)
{
    crtmcu *machine = start(f, format_text("lda #0\n sta $90\n%s\n cli\n jmp halt\n"
                                           "irq: inc $90\n%s\nfault: rti",
                                           enable, handler));
    pulse(machine, 1 * MS, "VSYNC");
    pulse(machine, 1 * MS, f == WT6016 ? "PB6" : "P16");
    run_until(machine, 4 * MS);
    return machine;
}

static void a_handler_that_leaves_its_request_is_found_each_time(void **state)
{
    (void)state;
    FOR_EACH_FAMILY(f)
    {
        const char *enable = requests[f - families].enable;
        const char *clear = requests[f - families].clear;
        crtmcu *machine = interrupted(f, enable, clear);
        assert_int_equal(crtmcu_peek(machine, 0x90), 1);
        expect_none(machine);
        machine = interrupted(f, enable, format_text("lda $90\n cmp #4\n bcc fault\n%s", clear));
        expect_only(machine, (expected){"interrupt-not-cleared", "fault", NULL, 3,
                                        requests[f - families].name, f->sections.interrupts});
    }
}

static void a_handler_may_serve_one_request_at_a_time(void **state)
{
    (void)state;
    crtmcu *machines[] = {
        interrupted(NT6862, "lda #$06\n sta IEIRQ2", "lda $90\n asl a\n sta IRQ2"),
        interrupted(NT68P61A, "lda #$03\n sta IEX\n ldx #0\nwait: lda IRQX\n cmp #3\n bne wait",
                    "lda $90\n sta CLRFLG"),
        interrupted(WT6016,
                    "lda #1\n sta TIMER\n lda #$C8\n sta INTCON\n ldy #8\n"
                    "wait: inx\n bne wait\n dey\n bne wait",
                    "lda $90\n lsr a\n bcs timer\n lda INTCON\n rti\ntimer: lda TIMER"),
    };
    for (size_t i = 0; i < COUNT_OF(machines); i++) {
        run_until(machines[i], 10 * MS);
        assert_int_equal(crtmcu_peek(machines[i], 0x90), 2);
        expect_none(machines[i]);
    }
}

static void a_handler_may_disable_its_request_or_see_it_come_again(void **state)
{
    (void)state;
    crtmcu *machine = interrupted(NT6862, requests[1].enable, "lda #0\n sta IEIRQ2");
    assert_int_equal(crtmcu_peek(machine, 0x90), 1);
    expect_none(machine);
    machine = start(NT6862, "lda #0\n sta $90\n lda #4\n sta IEIRQ2\n cli\n jmp halt\n"
                            "irq: inc $90\n sta IRQ2\nwait: inx\n bne wait\n rti");
    pulse(machine, 1 * MS, "VSYNC");
    pulse(machine, 1100 * US, "VSYNC");
    run_until(machine, 3 * MS);
    assert_int_equal(crtmcu_peek(machine, 0x90), 2);
    expect_none(machine);
}

static void the_nmi_and_int0_are_checked_too(void **state)
{
    (void)state;
#define INTE0 "lda #2\n sta IENMI\n jmp halt\nnmi: %s\nfault: rti"
    for (int clears = 0; clears < 2; clears++) {
        crtmcu *machine = start(NT6862, format_text(INTE0, clears ? "sta NMIPOLL" : "nop"));
        pulse(machine, 1 * MS, "INTE0");
        run_until(machine, 2 * MS);
        if (clears)
            expect_none(machine);
        else
            expect_only(machine, (expected){"interrupt-not-cleared", "fault", NULL, 1, "INTE0",
                                            "section 11"});
    }
    crtmcu *machine = start(WT6016, "ldx #3\n lda #$10\n sta INTCON\n cli\n jmp halt\n"
                                    "nmi: dex\n bne fault\n sta DDCDATA\nfault: rti");
    run_until(machine, 1 * MS);
    expect_only(machine,
                (expected){"interrupt-not-cleared", "fault", NULL, 2, "DDC", "Interrupt Control"});
}

static void a_watchdog_reset_tells_where_the_cpu_was_and_other_resets_are_innocent(void **state)
{
    (void)state;
    FOR_EACH_FAMILY(f)
    {
        crtmcu *machine = start(f, "nop\nstuck: jmp stuck");
        run_until(machine, 1100 * MS);
        const crtmcu_finding *found = expect_only(
            machine, (expected){"watchdog-reset", "stuck", NULL, 2,
                                f == WT6016 ? "524 ms" : "500 ms", f->sections.watchdog});
        assert_near(found->time, (f == WT6016 ? 524 : 500) * MS, 1 * MS);

        machine = start(f, FEED_FOR_EVER);
        at(machine, 1 * MS, "RESET=0");
        at(machine, 2 * MS, "RESET=z");
        at(machine, 3 * MS, "VDD=3V");
        at(machine, 5 * MS, "VDD=5V");
        run_until(machine, 600 * MS);
        expect_none(machine);
    }
}

static crtmcu *converting(const struct family *f, const char *supply, int millivolts)
{
    crtmcu *machine = start(f, f == WT6016     ? "lda #1\n sta ADCON"
                               : f == NT68P61A ? "lda #$BF\n sta ENDAC\n lda #0\n sta AD0"
                                               : "lda #$7E\n sta ENADC");
    at(machine, 0, "VDD=%s", supply);
    at(machine, 0, "ADC0=%.3fV", millivolts / 1000.0);
    at(machine, 0, "ADC1=0.1V");
    run_until(machine, 5 * MS);
    return machine;
}

/* Vlinear: 1.5 to 3.5 V at 5 V, or 0.3 to 0.7 VDD. The WT6016's datasheet has no such range. */
static void the_adc_s_enabled_inputs_must_be_in_the_linear_range(void **state)
{
    (void)state;
    static const struct {
        const char *supply;
        int inside, outside;
    } edges[] = {
        {"5V", 1500, 1490}, {"5V", 3500, 3510}, {"4.5V", 1350, 1340}, {"4.5V", 3150, 3160}};
    for (size_t i = 0; i < COUNT_OF(edges); i++) {
        for (const struct family *f = families; f < WT6016; f++) {
            expect_none(converting(f, edges[i].supply, edges[i].inside));
            expect_only(converting(f, edges[i].supply, edges[i].outside),
                        (expected){"adc-range", NULL, "P10", 1,
                                   format_text("converts %d mV", edges[i].outside),
                                   f == NT68P61A ? "section 7 and AC table" : "section 8"});
        }
        expect_none(converting(WT6016, edges[i].supply, edges[i].outside));
    }
}

static crtmcu *clocked(const struct family *f, const char *program, int clocks)
{
    crtmcu *machine = start(f, program);
    at(machine, 0, "VSYNC=0");
    for (int i = 1; i <= clocks; i++)
        pulse(machine, i * 200 * US, "VSYNC");
    run_until(machine, (clocks + 1) * 200 * US);
    return machine;
}

/* Clock 10 loads the first byte (on the WT6016, clock 9), and every ninth after it another. */
static void ddc1_needs_a_new_byte_every_nine_clocks(void **state)
{
    (void)state;
    FOR_EACH_FAMILY(f)
    {
        const char *write = f == WT6016     ? "sta DDCDATA"
                            : f == NT68P61A ? "sta IIDAT"
                                            : "sta CH0TXDAT";
        const char *enable = f == WT6016     ? ""
                             : f == NT68P61A ? "lda #0\n sta IISTS"
                                             : "lda #$40\n sta CH0CON";
        const char *once = format_text("lda #$5A\n %s\n %s\n", write, enable);
        expect_none(clocked(f, once, 17));
        expect_only(clocked(f, once, 28),
                    (expected){"ddc1-underrun", NULL, f->sda, 2, "no new byte", f->sections.ddc1});
        expect_none(clocked(f, format_text("%smore: %s\n jmp more", once, write), 60));
        expect_none(clocked(f, "", 60));
    }
}

/* Two pins with push-pull outputs, of which the program sets the first high and the second low. */
static const struct outputs {
    const char *high, *low, *data, *enable;
    unsigned both, first, second;
} * outputs_of(const struct family *f)
{
    static const struct outputs novatek = {"P20", "P21", "PT2", "PT2DIR", 0xFC, 0xFE, 0xFD};
    static const struct outputs weltrend = {"PC0", "PC1", "PORTC", "PCOE", 0x03, 0x01, 0x02};
    return f == WT6016 ? &weltrend : &novatek;
}

static crtmcu *driving(const struct family *f, unsigned data, unsigned first, unsigned then)
{
    const struct outputs *o = outputs_of(f);
    return start(f,
                 format_text("lda #%u\n sta %s\n lda #%u\n sta %s\n lda #%u\nfault: sta %s\n nop",
                             data, o->data, first, o->enable, then, o->enable));
}

static void wired_outputs_may_agree_or_take_turns_but_not_differ(void **state)
{
    (void)state;
    FOR_EACH_FAMILY(f)
    {
        const struct outputs *o = outputs_of(f);
        crtmcu *machines[] = {driving(f, 1, o->first, o->both), driving(f, 3, o->first, o->both),
                              driving(f, 1, o->first, o->second),
                              driving(f, 1, o->second, o->first)};
        for (size_t i = 0; i < COUNT_OF(machines); i++) {
            wire(machines[i], o->high, o->low);
            run_until(machines[i], 1 * MS);
            expect_no_more_than(machines[i], i == 0);
        }
        expect_only(machines[0], (expected){"contention", "fault", o->high, 1,
                                            "high, and another low", f->sections.ports});
    }
}

static void pulling_a_driven_pin_low_is_a_fight_and_a_pulled_up_one_is_not(void **state)
{
    (void)state;
    FOR_EACH_FAMILY(f)
    {
        const struct outputs *o = outputs_of(f);
        crtmcu *machine = driving(f, 3, o->first, o->first);
        for (int i = 1; i <= 3; i++) {
            const char *pins[] = {o->high, o->low, f == WT6016 ? "PA0" : "P00", "SDA", "DAC0"};
            for (size_t pin = 0; pin < COUNT_OF(pins) - (f == WT6016); pin++) {
                at(machine, i * MS, "%s=0", pins[pin]);
                at(machine, i * MS + 100 * US, "%s=z", pins[pin]);
            }
        }
        run_until(machine, 4 * MS);
        expect_only(machine, (expected){"contention", "halt", o->high, 3, "", f->sections.ports});
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_handler_that_leaves_its_request_is_found_each_time),
        cmocka_unit_test(a_handler_may_serve_one_request_at_a_time),
        cmocka_unit_test(a_handler_may_disable_its_request_or_see_it_come_again),
        cmocka_unit_test(the_nmi_and_int0_are_checked_too),
        cmocka_unit_test(a_watchdog_reset_tells_where_the_cpu_was_and_other_resets_are_innocent),
        cmocka_unit_test(the_adc_s_enabled_inputs_must_be_in_the_linear_range),
        cmocka_unit_test(ddc1_needs_a_new_byte_every_nine_clocks),
        cmocka_unit_test(wired_outputs_may_agree_or_take_turns_but_not_differ),
        cmocka_unit_test(pulling_a_driven_pin_low_is_a_fight_and_a_pulled_up_one_is_not),
    };
    return run_both_ways(tests);
}
