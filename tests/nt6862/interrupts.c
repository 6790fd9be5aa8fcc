/* §11: the interrupt controller, and its six sources outside the DDC channels. */
#include "nt6862/datasheet.h"

/* Each source raises its flag once between 20 µs and SETTLED, by a write or by an input. */
#define SETTLED (4 * MS)

static const struct source {
    unsigned flags; /* NMIPOLL or IRQ2 */
    unsigned bit;
    const char *setup;
    const char *pin;
    int pulses;
} sources[] = {
    {NMIPOLL, INTE0, "", "INTE0", 1},
    {NMIPOLL, INTMUTE, "lda #$BF\n sta AUTOMUTE", "HSYNCI", 130}, /* a change of polarity */
    {IRQ2, INTMR, "lda #$FD\n sta BT\n lda #$FE\n sta BTCON", NULL, 0},
    {IRQ2, INTE1, "", "INTE1", 1},
    {IRQ2, INTV, "", "VSYNCI", 1},
    {IRQ2, INTADC, "lda #$7E\n sta ENADC", NULL, 0},
};

enum { IRQ_COUNT = 0x80, NMI_COUNT = 0x81 };

/* Handlers that count their calls and clear every flag of their level. */
static const char handlers[] = "     jmp halt\n"
                               "irq: inc $80\n lda #$0F\n sta IRQ2\n rti\n"
                               "nmi: inc $81\n lda #$03\n sta NMIPOLL\n rti\n";

static crtmcu *boot_counting(const char *program, const char *its_handlers)
{
    crtmcu *machine = boot("nt68f62", format_text("%s\n%s", program, its_handlers));
    crtmcu_poke(machine, IRQ_COUNT, 0);
    crtmcu_poke(machine, NMI_COUNT, 0);
    return machine;
}

static crtmcu *provoke(const struct source *source, unsigned enabled, const char *mask_instruction)
{
    crtmcu *machine = boot_counting(format_text("lda #%u\n sta %s\n %s\n %s", enabled,
                                                source->flags == IRQ2 ? "IEIRQ2" : "IENMI",
                                                source->setup, mask_instruction),
                                    handlers);
    if (source->pin)
        send_pulses(machine, source->pin,
                    (pulse_train){20 * US, 2 * US, 30 * US, source->pulses, true});
    run_until(machine, SETTLED);
    return machine;
}

static void expect_calls(crtmcu *machine, unsigned irqs, unsigned nmis)
{
    assert_int_equal(crtmcu_peek(machine, IRQ_COUNT), irqs);
    assert_int_equal(crtmcu_peek(machine, NMI_COUNT), nmis);
}

static void enabled_source_takes_the_vector_of_its_level(void **state)
{
    (void)state;
    for (const struct source *source = sources; source < sources + COUNT_OF(sources); source++)
        expect_calls(provoke(source, source->bit, "cli"), source->flags == IRQ2,
                     source->flags == NMIPOLL);
}

static void sei_masks_irq_but_not_nmi(void **state)
{
    (void)state;
    for (const struct source *source = sources; source < sources + COUNT_OF(sources); source++)
        expect_calls(provoke(source, source->bit, "sei"), 0, source->flags == NMIPOLL);
}

static void disabled_source_sets_its_flag_and_group_but_does_not_interrupt(void **state)
{
    (void)state;
    for (const struct source *source = sources; source < sources + COUNT_OF(sources); source++) {
        crtmcu *machine = provoke(source, 0xFF & ~source->bit, "cli");
        expect_calls(machine, 0, 0);
        assert_int_equal(crtmcu_peek(machine, NMIPOLL), source->flags == NMIPOLL ? source->bit : 0);
        assert_int_equal(crtmcu_peek(machine, IRQ2), source->flags == IRQ2 ? source->bit : 0);
        assert_int_equal(crtmcu_peek(machine, IRQPOLL), source->flags == IRQ2 ? 0x04 : 0);
    }
}

static void flag_is_cleared_only_by_a_1_in_its_own_bit(void **state)
{
    (void)state;
    for (const struct source *source = sources; source < sources + COUNT_OF(sources); source++) {
        crtmcu *machine = provoke(source, 0, "sei");
        cpu_store(machine, source->flags, ~source->bit);
        cpu_store(machine, IRQPOLL, 0xFF);
        assert_int_equal(crtmcu_peek(machine, (uint16_t)source->flags), source->bit);
        cpu_store(machine, source->flags, source->bit);
        assert_int_equal(crtmcu_peek(machine, (uint16_t)source->flags), 0);
    }
}

/* Inferred for NMI: it fires when "any enabled flag" becomes true. */
static void enabling_a_pending_source_interrupts(void **state)
{
    (void)state;
    for (const struct source *source = sources; source < sources + COUNT_OF(sources); source++) {
        crtmcu *machine = provoke(source, 0, "cli");
        cpu_store(machine, source->flags == IRQ2 ? IEIRQ2 : IENMI, source->bit);
        run_until(machine, SETTLED + 50 * US);
        expect_calls(machine, source->flags == IRQ2, source->flags == NMIPOLL);
    }
}

static void group_bit_stays_until_its_last_flag_is_cleared(void **state)
{
    (void)state;
    crtmcu *machine = idle_chip("nt68f62");
    send_pulses(machine, "INTE1", (pulse_train){20 * US, 10 * US, 0, 1, true});
    send_pulses(machine, "VSYNCI", (pulse_train){20 * US, 10 * US, 0, 1, true});
    run_until(machine, 50 * US);
    cpu_store(machine, IRQ2, INTV);
    assert_int_equal(crtmcu_peek(machine, IRQPOLL), 0x04);
    cpu_store(machine, IRQ2, INTE1);
    assert_int_equal(crtmcu_peek(machine, IRQPOLL), 0);
}

static void irq_comes_again_until_its_flag_is_cleared(void **state)
{
    (void)state;
    crtmcu *machine = boot_counting("lda #$02\n sta IEIRQ2\n cli\n jmp halt",
                                    "irq:  inc $80\n ldx $80\n cpx #5\n bne done\n"
                                    "      sta IRQ2\n"
                                    "done: rti\n");
    send_pulses(machine, "INTE1", (pulse_train){20 * US, 10 * US, 0, 1, true});
    run_until(machine, 200 * US);
    expect_calls(machine, 5, 0);
}

/* Inferred */
static void nmi_comes_again_only_after_its_flag_is_cleared(void **state)
{
    (void)state;
    crtmcu *machine = boot_counting("lda #$02\n sta IENMI\n jmp halt", "nmi: inc $81\n rti");
    send_pulses(machine, "INTE0", (pulse_train){20 * US, 10 * US, 100 * US, 3, true});
    run_until(machine, 200 * US);
    expect_calls(machine, 0, 1);
    cpu_store(machine, NMIPOLL, INTE0);
    run_until(machine, 300 * US);
    expect_calls(machine, 0, 2);
}

static void nmi_interrupts_an_irq_handler(void **state)
{
    (void)state;
    crtmcu *machine = boot_counting("lda #$02\n sta IENMI\n sta IEIRQ2\n cli\n jmp halt",
                                    "irq: inc $80\n jmp *\n nmi: inc $81\n rti");
    send_pulses(machine, "INTE1", (pulse_train){20 * US, 10 * US, 0, 1, true});
    send_pulses(machine, "INTE0", (pulse_train){50 * US, 10 * US, 0, 1, true});
    run_until(machine, 100 * US);
    expect_calls(machine, 1, 1);
}

static void trigger_selects_the_edge_of_each_pin(void **state)
{
    (void)state;
    static const struct {
        const char *pin;
        unsigned trigger_bit, flags, bit;
    } pins[] = {
        {"INTE0", 0x01, NMIPOLL, INTE0},
        {"INTE1", 0x02, IRQ2, INTE1},
        {"VSYNCI", 0x04, IRQ2, INTV},
    };
    for (size_t i = 0; i < COUNT_OF(pins); i++) {
        for (unsigned trigger = 0; trigger < 8; trigger++) {
            bool rising = trigger & pins[i].trigger_bit;
            crtmcu *machine = idle_chip("nt68f62");
            cpu_store(machine, TRIGGER, trigger);
            send_pulses(machine, pins[i].pin, (pulse_train){20 * US, 20 * US, 0, 1, true});
            assert_int_equal(peek_at(machine, 19 * US, pins[i].flags), 0);
            assert_int_equal(peek_at(machine, 21 * US, pins[i].flags), rising ? 0 : pins[i].bit);
            cpu_store(machine, pins[i].flags, pins[i].bit);
            assert_int_equal(peek_at(machine, 39 * US, pins[i].flags), 0);
            assert_int_equal(peek_at(machine, 41 * US, pins[i].flags), rising ? pins[i].bit : 0);
        }
    }
}

/* Inferred */
static void writes_to_p15_and_p16_make_edges_too(void **state)
{
    (void)state;
    crtmcu *machine = boot("nt68f62", "lda #$1F\n sta PT1\n lda #$7F\n sta PT1");
    assert_int_equal(peek_at(machine, 20 * US, NMIPOLL), INTE0);
    assert_int_equal(crtmcu_peek(machine, IRQ2), INTE1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(enabled_source_takes_the_vector_of_its_level),
        cmocka_unit_test(sei_masks_irq_but_not_nmi),
        cmocka_unit_test(disabled_source_sets_its_flag_and_group_but_does_not_interrupt),
        cmocka_unit_test(flag_is_cleared_only_by_a_1_in_its_own_bit),
        cmocka_unit_test(enabling_a_pending_source_interrupts),
        cmocka_unit_test(group_bit_stays_until_its_last_flag_is_cleared),
        cmocka_unit_test(irq_comes_again_until_its_flag_is_cleared),
        cmocka_unit_test(nmi_comes_again_only_after_its_flag_is_cleared),
        cmocka_unit_test(nmi_interrupts_an_irq_handler),
        cmocka_unit_test(trigger_selects_the_edge_of_each_pin),
        cmocka_unit_test(writes_to_p15_and_p16_make_edges_too),
    };
    return run_both_ways(tests);
}
