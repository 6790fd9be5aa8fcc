/* §11: the six interrupt sources. */
#include "nt68p61a/datasheet.h"

enum { ALL_FLAGS = 0x3F, I_FLAG = 0x04 };

/* Counts its calls in $80, and clears every flag. There is no NMI: one would stop the run. */
static const char handler[] = "      lda #0\n sta $80\n"
                              "idle: jmp idle\n"
                              "irq:  inc $80\n lda #$3F\n sta CLRFLG\n rti\n"
                              "nmi:  .byte $02\n";

/* With the I flag set. The switch to DDC2B raises INTS, and the address INTA and INTD. */
static crtmcu *with_all_flags_raised(void)
{
    crtmcu *machine = boot(CHIP, handler);
    run_to(machine, "idle", 10 * US);
    cpu_store(machine, IISTS, all_but(ENDDC | TRX));
    cpu_store(machine, BTCON, RUN_FAST);
    send_pulses(machine, "INTE", (pulse_train){20 * US, 5 * US, 0, 1, false});
    send_pulses(machine, "VSYNCI", (pulse_train){20 * US, 10 * US, 0, 1, false});
    at(machine, 50 * US, "i2c=w0@0x50");
    run_until(machine, 300 * US);
    cpu_store(machine, BTCON, STOP_FAST);
    return machine;
}

static void allow_interrupts(crtmcu *machine)
{
    crtmcu_set(machine, CRTMCU_P, crtmcu_get(machine, CRTMCU_P) & all_but(I_FLAG));
}

static unsigned calls_after_50_us(crtmcu *machine)
{
    return peek_at(machine, crtmcu_now(machine) + 50 * US, 0x80);
}

static void flags_rise_and_stay_but_do_not_interrupt_while_iex_is_as_after_reset(void **state)
{
    (void)state;
    crtmcu *machine = with_all_flags_raised();
    allow_interrupts(machine);
    assert_int_equal(calls_after_50_us(machine), 0);
    assert_int_equal(crtmcu_peek(machine, IRQX), ALL_FLAGS);
}

static void only_a_1_in_its_own_bit_of_clrflg_clears_a_flag(void **state)
{
    (void)state;
    crtmcu *machine = with_all_flags_raised();
    cpu_store(machine, IRQX, 0x00);
    cpu_store(machine, IRQX, 0xFF);
    cpu_store(machine, CLRFLG, CLRHOV | CLRVOV);
    unsigned left = ALL_FLAGS;
    for (unsigned flag = INTV; flag <= INTS; flag <<= 1) {
        assert_int_equal(crtmcu_peek(machine, IRQX), left);
        cpu_store(machine, CLRFLG, flag);
        left &= ~flag;
    }
    assert_int_equal(crtmcu_peek(machine, IRQX), 0);
}

static void pending_flag_interrupts_once_its_own_bit_of_iex_is_set(void **state)
{
    (void)state;
    for (unsigned flag = INTV; flag <= INTS; flag <<= 1) {
        crtmcu *machine = with_all_flags_raised();
        cpu_store(machine, CLRFLG, ALL_FLAGS & ~flag);
        allow_interrupts(machine);
        cpu_store(machine, IEX, all_but(flag));
        assert_int_equal(calls_after_50_us(machine), 0);
        cpu_store(machine, IEX, flag);
        assert_int_equal(calls_after_50_us(machine), 1);
    }
}

static void i_flag_masks_every_source(void **state)
{
    (void)state;
    crtmcu *machine = with_all_flags_raised();
    cpu_store(machine, IEX, ALL_FLAGS);
    assert_int_equal(calls_after_50_us(machine), 0);
    allow_interrupts(machine);
    assert_int_equal(calls_after_50_us(machine), 1);
}

static void handler_is_called_again_until_it_clears_the_flag(void **state)
{
    (void)state;
    crtmcu *machine = boot(CHIP, "      ldx #0\n lda #$02\n sta IEX\n cli\n"
                                 "      jmp halt\n"
                                 "irq:  inx\n cpx #3\n bne out\n sta CLRFLG\n"
                                 "out:  rti\n");
    send_pulses(machine, "INTE", (pulse_train){20 * US, US, 0, 1, false});
    run_until(machine, 100 * US);
    assert_int_equal(crtmcu_get(machine, CRTMCU_X), 3);
}

static void inte_and_intv_come_at_rising_edges_only(void **state)
{
    (void)state;
    static const struct {
        const char *pin;
        unsigned flag;
    } cases[] = {{"INTE", INTE}, {"VSYNCI", INTV}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        crtmcu *machine = idle_chip(CHIP);
        send_pulses(machine, cases[i].pin, (pulse_train){20 * US, 20 * US, 50 * US, 2, true});
        for (crtmcu_time rise = 40 * US; rise < 100 * US; rise += 50 * US) {
            assert_int_equal(peek_at(machine, rise - US, IRQX), 0);
            assert_int_equal(peek_at(machine, rise + US, IRQX), cases[i].flag);
            cpu_store(machine, CLRFLG, cases[i].flag);
        }
    }
}

static void reset_clears_irqx_and_iex(void **state)
{
    (void)state;
    crtmcu *machine = with_all_flags_raised();
    cpu_store(machine, IEX, ALL_FLAGS);
    at(machine, 400 * US, "RESET=0");
    at(machine, 410 * US, "RESET=z");
    assert_int_equal(peek_at(machine, 420 * US, IRQX), 0);
    allow_interrupts(machine);
    at(machine, 0, "INTE=1");
    assert_int_equal(calls_after_50_us(machine), 0);
    assert_int_equal(crtmcu_peek(machine, IRQX), INTE);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(flags_rise_and_stay_but_do_not_interrupt_while_iex_is_as_after_reset),
        cmocka_unit_test(only_a_1_in_its_own_bit_of_clrflg_clears_a_flag),
        cmocka_unit_test(pending_flag_interrupts_once_its_own_bit_of_iex_is_set),
        cmocka_unit_test(i_flag_masks_every_source),
        cmocka_unit_test(handler_is_called_again_until_it_clears_the_flag),
        cmocka_unit_test(inte_and_intv_come_at_rising_edges_only),
        cmocka_unit_test(reset_clears_irqx_and_iex),
    };
    return run_both_ways(tests);
}
