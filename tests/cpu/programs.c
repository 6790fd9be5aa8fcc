/* The CPU's best-known habits, which stand without the public test data. */
#include "support/rig.h"

#define CYCLE (250 * NS)
#define RESET_SEQUENCE (8 * CYCLE)

static void instructions_take_the_cycles_of_the_programming_manual(void **state)
{
    (void)state;
    static const struct {
        const char *code;
        int cycles;
    } cases[] = {
        {"lda #1", 2},
        {"lda $10", 3},
        {"lda $10,x", 4},
        {"lda $12FF,x", 4},
        {"inx\n lda $12FF,x", 2 + 5},
        {"sta $1200,x", 5},
        {"lda ($10,x)", 6},
        {"sta ($10),y", 6},
        {"inc $1200,x", 7},
        {"pha\n pla", 3 + 4},
        {"jsr :+\n jmp halt\n: rts", 6 + 6 + 3},
        {"bcs halt", 2},
        {"bcc halt", 3},
        {"brk\n nop", 7 + 6},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_int_equal(run_to(boot("6502", cases[i].code), "halt", MS),
                         RESET_SEQUENCE + cases[i].cycles * CYCLE);
}

static unsigned bcd(unsigned value)
{
    return value / 10 % 10 << 4 | value % 10;
}

static void decimal_mode_adds_and_subtracts_every_pair_of_two_digit_numbers(void **state)
{
    (void)state;
    crtmcu *machine = boot("6502", "loop: sed\n clc\n lda 0\n adc 1\n sta 2\n rol 3\n"
                                   "sec\n lda 0\n sbc 1\n sta 4\n rol 3\n done: jmp loop");
    for (unsigned a = 0; a < 100; a++) {
        for (unsigned b = 0; b < 100; b++) {
            crtmcu_poke(machine, 0, (uint8_t)bcd(a));
            crtmcu_poke(machine, 1, (uint8_t)bcd(b));
            run_to(machine, "done", CRTMCU_SECOND);
            assert_int_equal(crtmcu_peek(machine, 2), bcd(a + b));
            assert_int_equal(crtmcu_peek(machine, 4), bcd(100 + a - b));
            assert_int_equal(crtmcu_peek(machine, 3) & 3, (a + b > 99) << 1 | (a >= b));
        }
    }
}

static void indirect_jump_takes_its_high_byte_from_the_same_page(void **state)
{
    (void)state;
    crtmcu *machine = boot("6502", "lda #<halt\n sta $02FF\n lda #>halt\n sta $0200\n"
                                   ".byte $6C, $FF, $02");
    assert_int_equal(run_to(machine, "halt", MS), RESET_SEQUENCE + 17 * CYCLE);
}

static void exactly_151_opcodes_are_defined(void **state)
{
    (void)state;
    int defined = 0;
    for (unsigned opcode = 0; opcode < 256; opcode++) {
        crtmcu *machine = new_machine((crtmcu_options){.chip = "6502"});
        crtmcu_poke(machine, 0x0400, (uint8_t)opcode);
        crtmcu_set(machine, CRTMCU_PC, 0x0400);
        if (crtmcu_run(machine, 1) == CRTMCU_STOP_UNDEFINED_OPCODE)
            assert_int_equal(crtmcu_get(machine, CRTMCU_PC), 0x0400);
        else
            defined++;
    }
    assert_int_equal(defined, 151);
}

static void pending_irq_waits_for_the_instruction_after_cli(void **state)
{
    (void)state;
    crtmcu *machine = boot("6502", "cli\n inx\n inx\n irq: jmp halt");
    at(machine, 0, "IRQ=0");
    run_to(machine, "halt", MS);
    assert_int_equal(crtmcu_get(machine, CRTMCU_X), 1);
}

static void nmi_fires_once_for_each_falling_edge_whatever_i_says(void **state)
{
    (void)state;
    crtmcu *machine = boot("6502", "jmp halt\n nmi: inx\n rti");
    at(machine, 100 * US, "NMI=0");
    at(machine, 200 * US, "NMI=1");
    at(machine, 300 * US, "NMI=0");
    at(machine, 300 * US + 10 * NS, "NMI=z");
    run_until(machine, MS);
    assert_int_equal(crtmcu_get(machine, CRTMCU_X), 2);
}

static void code_that_rewrites_itself_runs_as_rewritten(void **state)
{
    (void)state;
    crtmcu *machine = boot("6502", "ldy #100\n loop: inc load + 1\n load: ldx #0\n dey\n bne loop");
    run_to(machine, "halt", MS);
    assert_int_equal(crtmcu_get(machine, CRTMCU_X), 100);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(instructions_take_the_cycles_of_the_programming_manual),
        cmocka_unit_test(decimal_mode_adds_and_subtracts_every_pair_of_two_digit_numbers),
        cmocka_unit_test(indirect_jump_takes_its_high_byte_from_the_same_page),
        cmocka_unit_test(exactly_151_opcodes_are_defined),
        cmocka_unit_test(pending_irq_waits_for_the_instruction_after_cli),
        cmocka_unit_test(nmi_fires_once_for_each_falling_edge_whatever_i_says),
        cmocka_unit_test(code_that_rewrites_itself_runs_as_rewritten),
    };
    return run_both_ways(tests);
}
