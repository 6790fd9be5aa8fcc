/* Accesses that the memory map forbids, the stack, and the WT6016's rules for written values. */
#include "findings/expect.h"

static void expect_fault(const struct family *f, const char *program, const char *id,
                         const char *message, const char *section)
{
    expect_only(ran(f, program), (expected){id, "fault", NULL, 1, message, section});
}

static void reading_a_write_only_register_is_found_in_every_mode(void **state)
{
    (void)state;
    static const char *const reads[] = {
        "fault: lda WRITE_ONLY",
        "fault: bit a:WRITE_ONLY",
        "ldx #1\nfault: cmp WRITE_ONLY-1,x",
        "ldy #0\n sty $91\n lda #WRITE_ONLY\n sta $90\nfault: ora ($90),y",
    };
    FOR_EACH_FAMILY(f)
    {
        for (size_t i = 0; i < COUNT_OF(reads); i++)
            expect_fault(f, reads[i], "write-only-read", format_text("reads %s,", f->write_only),
                         f->sections.map);
        expect_fault(f, "fault: lsr WRITE_ONLY", "write-only-read", "read-modify-write",
                     f->sections.map);
    }
}

/* An indexed store reads its target first, and zero-page indexing reads the base. */
static void dummy_reads_of_a_write_only_register_are_innocent(void **state)
{
    (void)state;
    FOR_EACH_FAMILY(f)
    {
        expect_none(ran(f, "lda #0\n tax\n tay\n sta a:WRITE_ONLY,x\n sta a:WRITE_ONLY,y\n"
                           " sta $91\n ldx #WRITE_ONLY\n stx $90\n sta ($90),y\n"
                           " ldx #$90-WRITE_ONLY\n lda WRITE_ONLY,x\n inc PWM"));
    }
}

/* Every register of the WT6016 can be written. */
static void writing_a_read_only_register_is_found_and_reading_it_is_not(void **state)
{
    (void)state;
    for (const struct family *f = families; f->read_only; f++) {
        expect_fault(f, format_text("lda #$12\nfault: sta %s", f->read_only), "read-only-write",
                     format_text("writes $12 to %s,", f->read_only), f->sections.map);
        expect_fault(f, format_text("fault: inc %s", f->read_only), "read-only-write", f->read_only,
                     f->sections.map);
        expect_none(ran(f, format_text("lda %s", f->read_only)));
    }
}

static void stores_are_judged_at_each_edge_of_the_map(void **state)
{
    (void)state;
    static const char rom[] = "rom-write";
    static const char nothing[] = "unmapped-write";
    static const struct {
        const struct family *family;
        unsigned address;
        const char *id;
    } cases[] = {
        {NT68F62, 0x003E, NULL},   {NT68F62, 0x003F, nothing},  {NT68F62, 0x8000, rom},
        {NT6862, 0x003E, nothing}, {NT6862, 0x0037, nothing},   {NT6862, 0x007F, nothing},
        {NT6862, 0x0080, NULL},    {NT6862, 0x027F, NULL},      {NT6862, 0x0280, nothing},
        {NT6862, 0x7FFF, nothing}, {NT6862, 0x8000, rom},       {NT6862, 0xFFFF, rom},
        {NT68P61A, 0x0025, NULL},  {NT68P61A, 0x0026, nothing}, {NT68P61A, 0x017F, NULL},
        {NT68P61A, 0x01FF, NULL},  {NT68P61A, 0x0200, nothing}, {NT68P61A, 0x9FFF, nothing},
        {NT68P61A, 0xA000, rom},   {WT6016, 0x000E, nothing},   {WT6016, 0x0021, nothing},
        {WT6016, 0x019F, NULL},    {WT6016, 0x01A0, nothing},   {WT6016, 0xBFFF, nothing},
        {WT6016, 0xC000, rom},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const struct family *f = cases[i].family;
        const char *program = format_text("lda #$03\nfault: sta %u", cases[i].address);
        if (cases[i].id)
            expect_fault(f, program, cases[i].id, format_text("$03 to $%04X", cases[i].address),
                         f->sections.map);
        else
            expect_none(ran(f, program));
    }
}

static void each_instruction_has_its_own_entry_with_a_count_and_the_first_time(void **state)
{
    (void)state;
    crtmcu *machine = start(NT6862, "ldx #3\none: stx $F800\n dex\n bne one\ntwo: stx $F800");
    crtmcu_time first = run_to(machine, "one", 1 * MS);
    run_to(machine, "halt", 1 * MS);
    const char *section = NT6862->sections.map;
    const crtmcu_finding *one =
        expect_at(machine, 0, (expected){"rom-write", "one", NULL, 3, "$03", section});
    assert_in_range(one->time, first, first + 1 * US);
    expect_at(machine, 1, (expected){"rom-write", "two", NULL, 1, "$00", section});
    expect_no_more_than(machine, 2);
}

static void the_list_ends_at_256_entries_which_go_on_counting(void **state)
{
    (void)state;
    crtmcu *machine = ran(NT6862, "ldx #2\nmore:\n.repeat 300\n stx $F800\n.endrepeat\n"
                                  " dex\n beq halt\n jmp more");
    assert_int_equal(crtmcu_finding_at(machine, 255)->count, 2);
    expect_no_more_than(machine, 256);
}

static void code_may_run_from_ram_but_not_from_nothing_or_a_register(void **state)
{
    (void)state;
    FOR_EACH_FAMILY(f)
    {
        expect_none(ran(f, "lda #$60\n sta $90\n jsr $90"));
        expect_only(
            ran(f, "lda #$60\n sta PWM\n jsr PWM"),
            (expected){"unmapped-execute", NULL, NULL, 1, "neither ROM nor RAM", f->sections.map});
        crtmcu *machine = start(f, "jmp $4000");
        assert_int_equal(crtmcu_run(machine, 1 * MS), CRTMCU_STOP_UNDEFINED_OPCODE);
        expect_only(machine,
                    (expected){"unmapped-execute", "$4000", NULL, 1, "$4000", f->sections.map});
    }
}

static void the_stack_may_not_wrap_either_way(void **state)
{
    (void)state;
    FOR_EACH_FAMILY(f)
    {
        expect_fault(f, "ldx #0\n txs\nfault: pha", "stack-wrap", "a push", f->sections.ram);
        expect_fault(f, "ldx #$FF\n txs\nfault: pla", "stack-wrap", "a pull", f->sections.ram);
        expect_fault(f, "ldx #1\n txs\nfault: jsr halt", "stack-wrap", "a push", f->sections.ram);
        expect_none(ran(f, "ldx #1\n txs\n pha\n pla"));
    }
}

/* "Program must set proper stack pointer when program starts." */
static void the_wt6016_s_stack_must_be_moved_into_ram(void **state)
{
    (void)state;
    crtmcu *machine = boot("wt6016", "fault: jsr halt");
    run_to(machine, "halt", 1 * MS);
    expect_only(machine, (expected){"stack-outside-ram", "fault", NULL, 1, "to $01FF", "RAM"});
    expect_fault(WT6016, "ldx #$A0\n txs\nfault: pha", "stack-outside-ram", "to $01A0", "RAM");
    expect_fault(WT6016, "fault: pla", "stack-outside-ram", "pulls from $01A0", "RAM");
    expect_none(ran(WT6016, "pha\n pla"));
}

static void the_stack_may_come_up_to_a_variable_but_not_over_it(void **state)
{
    (void)state;
    FOR_EACH_FAMILY(f)
    {
        /* On the NT68P61A the stack is in the mirror of page 0. */
        unsigned variable = (f == NT68P61A ? 0 : 0x100) + f->stack_top - 2;
        const char *set = format_text("lda #1\n sta %u\n pha\n pha\n", variable);
        expect_none(ran(f, set));
        expect_fault(f, format_text("%sfault: pha", set), "stack-overrun",
                     format_text("the variable at $%04X", variable), f->sections.ram);
    }
}

static void clearing_ram_and_reaching_into_the_stack_make_no_variables(void **state)
{
    (void)state;
    FOR_EACH_FAMILY(f)
    {
        expect_none(ran(f, "lda #0\nclear: sta $0100,x\n dex\n bne clear\n"
                           " pha\n tsx\n inc $0101,x\n pla\n pha\n jsr halt"));
    }
}

static void pwm_00_is_a_fault_on_the_wt6016_alone(void **state)
{
    (void)state;
    static const char section[] = "PWM D/A Converter";
    expect_fault(WT6016, "lda #0\nfault: sta DUTY13", "pwm-zero", "DUTY13", section);
    expect_fault(WT6016, "lda #1\n sta DUTY0\nfault: dec DUTY0", "pwm-zero", "DUTY0", section);
    expect_none(ran(WT6016, "lda #1\n sta DUTY0\n lda #0\n sta PAFUNC"));
    for (const struct family *f = families; f < WT6016; f++)
        expect_none(ran(f, "lda #0\n sta PWM"));
}

/* The zeros of the Register Map: "Must write 0". */
static void each_must_be_0_bit_of_the_wt6016_is_checked_and_no_other(void **state)
{
    (void)state;
    static const struct {
        const char *name;
        unsigned zeros;
    } rows[] = {{"PORTD", 0xE0},  {"PBOE", 0x80},   {"SYNC1", 0xC0}, {"SYNC2", 0xC0},
                {"INTCON", 0x02}, {"I2CCON", 0x0F}, {"ADCON", 0xFC}, {"PORTB", 0x00}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        crtmcu *machine = ran(
            WT6016, format_text(".repeat 8, n\n lda #1 << n\n sta %s\n.endrepeat", rows[i].name));
        size_t count = 0;
        for (unsigned bit = 1; bit < 0x100; bit <<= 1)
            if (rows[i].zeros & bit)
                expect_at(machine, count++,
                          (expected){"must-be-zero", NULL, NULL, 1,
                                     format_text("$%02X to %s,", bit, rows[i].name),
                                     WT6016->sections.map});
        expect_no_more_than(machine, count);
    }
    expect_none(ran(NT6862, "lda #$FF\n sta PT3\n sta CLRWDT"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reading_a_write_only_register_is_found_in_every_mode),
        cmocka_unit_test(dummy_reads_of_a_write_only_register_are_innocent),
        cmocka_unit_test(writing_a_read_only_register_is_found_and_reading_it_is_not),
        cmocka_unit_test(stores_are_judged_at_each_edge_of_the_map),
        cmocka_unit_test(each_instruction_has_its_own_entry_with_a_count_and_the_first_time),
        cmocka_unit_test(the_list_ends_at_256_entries_which_go_on_counting),
        cmocka_unit_test(code_may_run_from_ram_but_not_from_nothing_or_a_register),
        cmocka_unit_test(the_stack_may_not_wrap_either_way),
        cmocka_unit_test(the_wt6016_s_stack_must_be_moved_into_ram),
        cmocka_unit_test(the_stack_may_come_up_to_a_variable_but_not_over_it),
        cmocka_unit_test(clearing_ram_and_reaching_into_the_stack_make_no_variables),
        cmocka_unit_test(pwm_00_is_a_fault_on_the_wt6016_alone),
        cmocka_unit_test(each_must_be_0_bit_of_the_wt6016_is_checked_and_no_other),
    };
    return run_both_ways(tests);
}
