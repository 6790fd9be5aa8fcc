/* "Interrupt Control" */
#include "support/wt6016.h"

enum { I_FLAG = 0x04, CAUSES = EXT | TIM | SYNC | DDC | I2C };

static void pulse_irq_pin(crtmcu *machine)
{
    send_pulses(machine, "IRQ", (pulse_train){crtmcu_now(machine) + US, 250 * NS, 0, 1, true});
    run_for(machine, 5 * US);
}

static void time_out(crtmcu *machine)
{
    cpu_store(machine, TIMER, 1);
    run_for(machine, 1100 * US);
}

static void measure_vsync(crtmcu *machine)
{
    send_pulses(machine, "VSYNC", (pulse_train){crtmcu_now(machine) + US, US, 100 * US, 2, false});
    run_for(machine, 200 * US);
}

static void send_i2c_byte(crtmcu *machine)
{
    cpu_store(machine, I2CCON, ENI2C);
    cpu_store(machine, I2CCON, ENI2C | MSS);
    cpu_store(machine, I2CADDR, 0);
    run_for(machine, 250 * US);
}

static void empty_ddc1_buffer(crtmcu *machine)
{
    cpu_store(machine, DDCDATA, 0xFF);
    wt6016_clock_vsync(machine, 9);
}

static void acknowledge_ddc2b_address(crtmcu *machine)
{
    cpu_store(machine, DDCCON, 0xA0 | ENACK);
    begin_i2c(machine, "w1@0x50 0");
    run_for(machine, 200 * US);
}

static void stop_ddc2b_transfer(crtmcu *machine)
{
    cpu_store(machine, DDCCON, 0xA0 | ENACK);
    begin_i2c(machine, "w0@0x50");
    run_for(machine, 200 * US);
    cpu_store(machine, DDCCON, 0xA0 | ENACK);
    run_for(machine, 50 * US);
}

/* Each cause's enable is the same bit of INTCON as its flag. */
static const struct cause {
    void (*raise)(crtmcu *machine);
    const char *handler;
    unsigned flag;
    unsigned cleared_at;
    bool cleared_by_write;
} causes[] = {
    {pulse_irq_pin, "irq", EXT, INTCON, false},
    {time_out, "irq", TIM, TIMER, false},
    {measure_vsync, "irq", SYNC, SYNC1, false},
    {send_i2c_byte, "irq", I2C, I2CADDR, true},
    {empty_ddc1_buffer, "nmi", DDC, DDCDATA, true},
    {acknowledge_ddc2b_address, "nmi", DDC, DDCCON, true},
    {stop_ddc2b_transfer, "nmi", DDC, DDCCON, true},
};

/* With I still set. */
static crtmcu *raised(const struct cause *cause, unsigned enables)
{
    crtmcu *machine = boot_wt6016("");
    run_to(machine, "halt", 10 * US);
    cpu_store(machine, INTCON, enables);
    cause->raise(machine);
    return machine;
}

static void note_vector(void *user, int64_t cycle, bool write, uint16_t address, uint8_t value)
{
    (void)cycle, (void)write, (void)value;
    const char **handler = user;
    if (!**handler && (address == 0xFFFA || address == 0xFFFE))
        *handler = address == 0xFFFA ? "nmi" : "irq";
}

/* The first handler whose vector the CPU fetches with this I flag, or "". */
static const char *handler_taken(crtmcu *machine, unsigned i_flag)
{
    const char *handler = "";
    crtmcu_watch_bus(machine, note_vector, (void *)&handler);
    crtmcu_set(machine, CRTMCU_P, i_flag);
    run_for(machine, 10 * US);
    crtmcu_watch_bus(machine, NULL, NULL);
    return handler;
}

/* "CPU": INT0 is maskable too. Inferred: by I. */
static void each_cause_sets_its_flag_and_takes_its_vector_once_i_is_clear(void **state)
{
    (void)state;
    for (const struct cause *cause = causes; cause < causes + COUNT_OF(causes); cause++) {
        crtmcu *machine = raised(cause, cause->flag);
        assert_int_equal(crtmcu_peek(machine, INTCON) & CAUSES, cause->flag);
        assert_string_equal(handler_taken(machine, I_FLAG), "");
        assert_string_equal(handler_taken(machine, 0), cause->handler);
    }
}

/* Inferred: only I2C, which has no other flag, shows while it is disabled. */
static void disabled_cause_neither_shows_nor_interrupts(void **state)
{
    (void)state;
    for (const struct cause *cause = causes; cause < causes + COUNT_OF(causes); cause++) {
        /* The DDC1 buffer is empty from reset, and its clock makes the counter ready. */
        crtmcu *machine = raised(cause, CAUSES & ~(cause->flag | DDC | SYNC));
        assert_int_equal(crtmcu_peek(machine, INTCON) & CAUSES, cause->flag & I2C);
        assert_string_equal(handler_taken(machine, 0), "");
    }
}

/* Only the /IRQ pin is a plain port while it is disabled ("Port_B"). */
static void cause_that_came_while_disabled_interrupts_once_enabled(void **state)
{
    (void)state;
    for (const struct cause *cause = causes; cause < causes + COUNT_OF(causes); cause++) {
        crtmcu *machine = raised(cause, 0);
        cpu_store(machine, INTCON, cause->flag);
        assert_string_equal(handler_taken(machine, 0), cause->flag == EXT ? "" : cause->handler);
    }
}

static void access_register(crtmcu *machine, unsigned address, bool write, unsigned intcon)
{
    if (!write)
        wt6016_load(machine, address);
    else
        cpu_store(machine, address, address == INTCON ? intcon : 0xA1);
}

/* "INT0 is cleared when" and "INT1 is cleared when" */
static void each_cause_is_cleared_by_its_own_access_and_no_other(void **state)
{
    (void)state;
    for (const struct cause *cause = causes; cause < causes + COUNT_OF(causes); cause++) {
        crtmcu *machine = raised(cause, cause->flag);
        for (unsigned i = 2 * SYNC1; i < 2 * I2CCON; i++) {
            if (i / 2 != cause->cleared_at || i % 2 != cause->cleared_by_write)
                access_register(machine, i / 2, i % 2, cause->flag);
            assert_int_equal(crtmcu_peek(machine, INTCON) & CAUSES, cause->flag);
        }
        access_register(machine, cause->cleared_at, cause->cleared_by_write, cause->flag);
        assert_int_equal(crtmcu_peek(machine, INTCON) & CAUSES, 0);
        assert_string_equal(handler_taken(machine, 0), "");
    }
}

/* Inferred: unlike NMI, it is a level. */
static void int0_comes_again_until_it_is_cleared(void **state)
{
    (void)state;
    crtmcu *machine = boot_wt6016("ldy #0\n lda #$10\n sta INTCON\n cli\n jmp halt\n"
                                  "nmi: iny\n cpy #3\n bne done\n sta DDCDATA\n done: rti");
    run_until(machine, 100 * US);
    assert_int_equal(crtmcu_get(machine, CRTMCU_Y), 3);
}

/* Both are pending at the CLI, for the DDC1 buffer is empty after reset. */
static void int0_is_served_before_int1(void **state)
{
    (void)state;
    crtmcu *machine = boot_wt6016("ldy #0\n sty TIMER\n lda #$50\n sta INTCON\n cli\n jmp halt\n"
                                  "nmi: iny\n sty $80\n sta DDCDATA\n rti\n"
                                  "irq: iny\n sty $81\n lda TIMER\n rti");
    run_until(machine, 100 * US);
    assert_int_equal(crtmcu_peek(machine, 0x80), 1);
    assert_int_equal(crtmcu_peek(machine, 0x81), 2);
}

/* Inferred */
static void brk_takes_the_vector_of_int1_even_with_int0_pending(void **state)
{
    (void)state;
    crtmcu *machine = boot_wt6016("lda #$10\n sta INTCON\n brk\n nop\n"
                                  "nmi: ldy #0\n jmp halt\n irq: ldy #1");
    run_to(machine, "halt", 20 * US);
    assert_int_equal(crtmcu_get(machine, CRTMCU_Y), 1);
}

static crtmcu *watching_irq_pin(unsigned intcon)
{
    crtmcu *machine = idle_chip("wt6016");
    cpu_store(machine, INTCON, intcon);
    return machine;
}

static unsigned intcon_after(crtmcu *machine, const char *input)
{
    at(machine, 0, "%s", input);
    run_for(machine, US);
    return wt6016_load(machine, INTCON);
}

static void edge_trigger_fires_once_for_each_fall(void **state)
{
    (void)state;
    crtmcu *machine = watching_irq_pin(IEN_X | EDGE);
    for (int i = 0; i < 2; i++) {
        assert_int_equal(intcon_after(machine, "PB6=0"), EXT | IRQ);
        assert_int_equal(wt6016_load(machine, INTCON), IRQ);
        assert_int_equal(intcon_after(machine, "PB6=1"), 0);
    }
}

/* Inferred: the level is latched, so one more read shows it after it has gone. */
static void level_trigger_fires_for_as_long_as_the_pin_is_low(void **state)
{
    (void)state;
    crtmcu *machine = watching_irq_pin(IEN_X);
    assert_int_equal(intcon_after(machine, "PB6=0"), EXT | IRQ);
    assert_int_equal(wt6016_load(machine, INTCON), EXT | IRQ);
    assert_int_equal(intcon_after(machine, "PB6=1"), EXT);
    assert_int_equal(wt6016_load(machine, INTCON), 0);
}

static void pin_that_is_already_low_triggers_by_level_only(void **state)
{
    (void)state;
    for (unsigned trigger = 0; trigger <= EDGE; trigger += EDGE) {
        crtmcu *machine = watching_irq_pin(trigger);
        assert_int_equal(intcon_after(machine, "PB6=0"), IRQ);
        cpu_store(machine, INTCON, IEN_X | trigger);
        assert_int_equal(wt6016_load(machine, INTCON), trigger == EDGE ? IRQ : EXT | IRQ);
    }
}

/* The first note under "Port_B" */
static void pb6_does_not_interrupt_while_it_is_an_output(void **state)
{
    (void)state;
    for (unsigned trigger = 0; trigger <= EDGE; trigger += EDGE) {
        crtmcu *machine = watching_irq_pin(IEN_X | trigger);
        cpu_store(machine, PBOE, 0x40);
        cpu_store(machine, PORTB, 0xBF);
        assert_int_equal(wt6016_load(machine, INTCON), IRQ);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_cause_sets_its_flag_and_takes_its_vector_once_i_is_clear),
        cmocka_unit_test(disabled_cause_neither_shows_nor_interrupts),
        cmocka_unit_test(cause_that_came_while_disabled_interrupts_once_enabled),
        cmocka_unit_test(each_cause_is_cleared_by_its_own_access_and_no_other),
        cmocka_unit_test(int0_comes_again_until_it_is_cleared),
        cmocka_unit_test(int0_is_served_before_int1),
        cmocka_unit_test(brk_takes_the_vector_of_int1_even_with_int0_pending),
        cmocka_unit_test(edge_trigger_fires_once_for_each_fall),
        cmocka_unit_test(level_trigger_fires_for_as_long_as_the_pin_is_low),
        cmocka_unit_test(pin_that_is_already_low_triggers_by_level_only),
        cmocka_unit_test(pb6_does_not_interrupt_while_it_is_an_output),
    };
    return run_both_ways(tests);
}
