/* uninitialised-read: RAM is undetermined at power-up, and kept by a reset. */
#include "findings/expect.h"

static void expect_unset(const struct family *f, crtmcu *machine, const char *message, int count)
{
    expect_only(machine,
                (expected){"uninitialised-read", "fault", NULL, count, message, f->sections.ram});
}

static void each_use_of_an_unset_cell_is_found_and_names_the_cell(void **state)
{
    (void)state;
    static const struct {
        const char *program, *message;
    } cases[] = {
        {"lda $90\nfault: beq *+2", "the branch depends on $0090"},
        {"bit $0150\nfault: bvs *+2", "the branch depends on $0150"},
        {"lda $90\n sta $91\n lda #0\n ldy $91\nfault: bmi *+2", "the branch depends on $0090"},
        {"lda $90\n pha\n lda #0\n pla\nfault: bne *+2", "the branch depends on $0090"},
        {"inc $90\nfault: bne *+2", "the branch depends on $0090"},
        {"lda #5\n cmp $90\nfault: bcc *+2", "the branch depends on $0090"},
        {"ldx $90\nfault: lda $F000,x", "the address depends on $0090"},
        {"ldy $90\nfault: lda $F000,y", "the address depends on $0090"},
        {"lda #$F0\n sta $91\n ldy #0\nfault: lda ($90),y", "the address depends on $0090"},
        {"lda $90\n ora #1\nfault: sta PWM", "depends on $0090"},
        {"lda $90\n and #1\n ora #$90\n tax\nfault: txs", "the stack pointer depends on $0090"},
        {"lda $90\n and #8\n pha\nfault: plp", "the D or I flag depends on $0090"},
        {"lda #>(pad-1)\n pha\n lda $90\n and #1\n clc\n adc #<(pad-1)\n pha\nfault: rts\npad: nop",
         "the return address depends on $0090"},
    };
    FOR_EACH_FAMILY(f)
    {
        for (size_t i = 0; i < COUNT_OF(cases); i++)
            expect_unset(f, ran(f, cases[i].program), cases[i].message, 1);
    }
}

static void a_place_is_listed_once_with_its_count(void **state)
{
    (void)state;
    FOR_EACH_FAMILY(f)
    {
        expect_unset(f, ran(f, "ldx #4\nmore: lda $90,x\nfault: bmi *+2\n dex\n bpl more"), "$0094",
                     5);
    }
}

static void what_does_not_depend_on_the_unset_bits_is_innocent(void **state)
{
    (void)state;
    static const char *const programs[] = {
        "lda $90\n sta $91\n ldx $91\n stx $0150\n inc $92\n lda #1\n beq *+2",
        "lda $90\n and #0\n beq *+2\n tax\n lda $F000,x",
        "lda $90\n ora #$FF\n sta PWM",
        "lda $90\n ora #$01\n sta $90\n lda $90\n beq *+2\n lsr a\n bcs *+2",
        "lda $90\n and #$F0\n ora #$05\n sta $90\n lda #$0F\n and $90\n sta PWM",
        "lda $90\n and #$0F\n cmp #$10\n bcc *+2\n beq *+2",
        "lsr $90\n bit $90\n bmi *+2",
        "ldx #0\n txa\nclear: sta a:$80,x\n inx\n bne clear\n lda $90\n beq *+2\n ldy $FF\n bne "
        "*+2",
        "lda #$90\n sta $80\n lda #0\n sta $81\n ldy #15\nclear: sta ($80),y\n dey\n bpl clear\n"
        " lda $9F\n beq *+2",
    };
    FOR_EACH_FAMILY(f)
    {
        for (size_t i = 0; i < COUNT_OF(programs); i++)
            expect_none(ran(f, programs[i]));
    }
}

static void eight_shifts_set_a_byte_and_seven_do_not(void **state)
{
    (void)state;
#define SHIFTS "ldx #%d\nmore: clc\n %s $90\n dex\n bne more\n lda $90\nfault: beq *+2"
    FOR_EACH_FAMILY(f)
    {
        for (int left = 0; left < 2; left++) {
            expect_none(ran(f, format_text(SHIFTS, 8, left ? "rol" : "ror")));
            expect_unset(f, ran(f, format_text(SHIFTS, 7, left ? "rol" : "ror")), "$0090", 1);
        }
    }
}

static void a_handler_may_save_unset_registers_and_they_come_back_unset(void **state)
{
    (void)state;
#define AROUND_A_HANDLER(then)                                                                     \
    "lda $90\n ldx $91\n ldy $92\n cmp $93\n brk\n nop\n" then "\n jmp halt\n"                     \
    "irq: pha\n txa\n pha\n tya\n pha\n ldy #1\n cpy #1\n beq *+2\n"                               \
    " pla\n tay\n pla\n tax\n pla\n rti"
    FOR_EACH_FAMILY(f)
    {
        expect_none(ran(f, AROUND_A_HANDLER("")));
        expect_unset(f, ran(f, AROUND_A_HANDLER("fault: lda $F000,y")), "$0092", 1);
        expect_unset(f, ran(f, AROUND_A_HANDLER("fault: bcs *+2")), "the branch", 1);
    }
}

static void bits_that_a_register_ignores_may_be_unset(void **state)
{
    (void)state;
    expect_none(ran(NT6862, "lda $90\n ora #$03\n sta PT3"));
    expect_unset(NT6862, ran(NT6862, "lda $90\n ora #$01\nfault: sta PT3"), "written to PT3", 1);
    /* "To clear the watch-dog timer, write any data to REG#1CH." */
    expect_none(ran(WT6016, "lda $90\n sta CLRWDT"));
    expect_unset(NT6862, ran(NT6862, "lda $90\nfault: sta CLRWDT"), "written to CLRWDT", 1);
}

static void the_nt68p61a_s_mirror_is_the_same_cell(void **state)
{
    (void)state;
    expect_none(ran(NT68P61A, "lda #1\n sta $0190\n lda $90\n beq *+2"));
    expect_unset(NT68P61A, ran(NT68P61A, "lda $0190\nfault: beq *+2"), "$0090", 1);
}

static void a_poke_sets_a_cell_a_reset_keeps_it_and_a_power_cut_loses_it(void **state)
{
    (void)state;
    FOR_EACH_FAMILY(f)
    {
        crtmcu *machine = start(f, "lda $90\nfault: beq *+2");
        assert_true(crtmcu_poke(machine, 0x90, 1));
        at(machine, 1 * MS, "RESET=0");
        at(machine, 2 * MS, "RESET=z");
        run_until(machine, 3 * MS);
        expect_none(machine);
        at(machine, 4 * MS, "VDD=0V");
        at(machine, 6 * MS, "VDD=5V");
        run_until(machine, 20 * MS);
        expect_unset(f, machine, "$0090", 1);
    }
}

static void the_bare_cpu_has_cleared_ram_and_no_findings_turns_the_check_off(void **state)
{
    (void)state;
    static const crtmcu_options quiet[] = {{.chip = "6502"},
                                           {.chip = "nt6862", .no_findings = true}};
    for (size_t i = 0; i < COUNT_OF(quiet); i++) {
        crtmcu *machine = boot_with(quiet[i], "lda $90\n beq *+2\n sta $F800");
        run_to(machine, "halt", 1 * MS);
        expect_none(machine);
    }
}

static void a_register_counts_as_known_after_256_instructions(void **state)
{
    (void)state;
#define HOLDING "ldy $90\n.repeat %d\n nop\n.endrepeat\nfault: lda $F000,y"
    expect_unset(NT6862, ran(NT6862, format_text(HOLDING, 250)), "$0090", 1);
    expect_none(ran(NT6862, format_text(HOLDING, 256)));
}

static void an_unset_opcode_is_found(void **state)
{
    (void)state;
    expect_only(
        ran(NT6862, "lda $91\n and #$20\n ora #$18\n sta $90\n lda #$60\n sta $91\n jsr $90"),
        (expected){"uninitialised-read", "$90", NULL, 1, "the opcode depends on $0091",
                   "section 3"});
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_use_of_an_unset_cell_is_found_and_names_the_cell),
        cmocka_unit_test(a_place_is_listed_once_with_its_count),
        cmocka_unit_test(what_does_not_depend_on_the_unset_bits_is_innocent),
        cmocka_unit_test(eight_shifts_set_a_byte_and_seven_do_not),
        cmocka_unit_test(a_handler_may_save_unset_registers_and_they_come_back_unset),
        cmocka_unit_test(bits_that_a_register_ignores_may_be_unset),
        cmocka_unit_test(the_nt68p61a_s_mirror_is_the_same_cell),
        cmocka_unit_test(a_poke_sets_a_cell_a_reset_keeps_it_and_a_power_cut_loses_it),
        cmocka_unit_test(the_bare_cpu_has_cleared_ram_and_no_findings_turns_the_check_off),
        cmocka_unit_test(a_register_counts_as_known_after_256_instructions),
        cmocka_unit_test(an_unset_opcode_is_found),
    };
    return run_both_ways(tests);
}
