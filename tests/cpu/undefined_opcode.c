/* What a stop at an undefined opcode tells of the byte, and of the way to it. */
#include "cpu/isa/opcodes.h"
#include "support/rig.h"

#include <crtmcu/debug.h>

#define STACK "ldx #$7F\n txs\n"

static const crtmcu_undefined_opcode *run_to_stop(crtmcu *machine)
{
    assert_int_equal(crtmcu_run(machine, 200 * MS), CRTMCU_STOP_UNDEFINED_OPCODE);
    return crtmcu_explain_undefined_opcode(machine);
}

/* -1 for NULL. */
static int32_t address_of(const crtmcu *machine, const char *label)
{
    uint16_t address = 0;
    assert_true(!label || crtmcu_parse_address(machine, label, &address, NULL));
    return label ? address : -1;
}

static void the_last_jump_is_named_with_its_source_and_target(void **state)
{
    (void)state;
    static const struct {
        const char *kind;
        const char *from;
        const char *fell_from;
        const char *program;
    } cases[] = {
        {"reset", NULL, "last", "to: " STACK "last: nop\n .byte 2"},
        {"jump", "from", NULL, STACK "from: jmp to\n rts\n to: .byte $FF"},
        {"jump", "from", "last", STACK "from: jmp to\n rts\n to: pha\n last: lda #1\n .byte 2"},
        {"branch", "from", NULL, STACK "lda #1\n beq to\n from: bne to\n rts\n to: .byte 2"},
        {"jump", "from", "last",
         STACK "from: jmp to\n rts\n to: ldx #9\n: dex\n last: bne :-\n .byte 2"},
        {"indirect-jump", "from", NULL,
         STACK "lda #<to\n sta $90\n lda #>to\n sta $91\n from: jmp ($90)\n to: .byte 2"},
        {"call", "from", "last", STACK "from: jsr to\n jsr to\n rts\n to:\n last: pha\n .byte 2"},
        {"return", "from", NULL, STACK "jsr sub\n to: .byte 2\n sub: nop\n from: rts"},
        {"return", "from", NULL,
         STACK "jsr sub\n jmp halt\n sub: lda #>(to - 1)\n pha\n lda #<(to - 1)\n pha\n"
               "from: rts\n to: .byte 2"},
        {"interrupt-return", NULL, NULL, STACK "brk\n nop\n to: .byte 2\n irq: rti"},
        {"brk", "from", NULL, STACK "from: brk\n nop\n jmp halt\n irq:\n to: .byte 2"},
        /* The other jump to the same place is in a routine that is not running. */
        {"jump", "from", NULL,
         STACK "jsr sub\n jsr other\n other: jmp to\n sub:\n from: jmp to\n to: .byte 2"},
    };
    static const char *const chips[] = {"6502", "nt68f62", "wt6016"};
    for (size_t i = 0; i < COUNT_OF(cases) * COUNT_OF(chips); i++) {
        size_t row = i / COUNT_OF(chips);
        crtmcu *machine = boot(chips[i % COUNT_OF(chips)], cases[row].program);
        const crtmcu_undefined_opcode *found = run_to_stop(machine);
        if (found->jump_count != 1 || strcmp(found->jumps->kind, cases[row].kind) != 0 ||
            found->jumps->from != address_of(machine, cases[row].from) ||
            found->jumps->to != address_of(machine, "to") ||
            found->fell_from != address_of(machine, cases[row].fell_from))
            fail_msg("case %zu: %s", row, found->message);
    }
}

static void jumps_that_cannot_be_told_apart_are_all_named(void **state)
{
    (void)state;
    crtmcu *machine =
        boot("6502", STACK "lda $90\n beq two\n one: jmp to\n two: jmp to\n to: .byte 2");
    const crtmcu_undefined_opcode *found = run_to_stop(machine);
    assert_int_equal(found->jump_count, 2);
    assert_int_equal(found->jumps[0].from, address_of(machine, "one"));
    assert_int_equal(found->jumps[1].from, address_of(machine, "two"));
    assert_contains(found->message, "<one>, or by the JMP at");
}

static void a_return_with_a_byte_left_on_the_stack_is_traced_to_its_routine(void **state)
{
    (void)state;
    crtmcu *machine = boot("nt68f62", STACK "jsr sub\n jmp halt\n sub: lda #$33\n pha\n from: rts");
    const crtmcu_undefined_opcode *found = run_to_stop(machine);
    assert_int_equal(found->pc, 0x0534);
    assert_int_equal(found->jumps->from, address_of(machine, "from"));
    assert_contains(found->message, "an address that no JSR pushed");
}

static void the_call_chain_passes_saved_registers_and_interrupts(void **state)
{
    (void)state;
    crtmcu *machine = boot("6502", STACK "cli\n outer: jsr main\n main: pha\n wait: jmp wait\n"
                                         "irq: pha\n inner: jsr bad\n rti\n bad: .byte $80, 2");
    at(machine, 50 * MS, "IRQ=0");
    const crtmcu_undefined_opcode *found = run_to_stop(machine);
    assert_int_equal(found->call_count, 3);
    assert_int_equal(found->calls[0].from, address_of(machine, "inner"));
    assert_string_equal(found->calls[1].kind, "interrupt");
    assert_int_equal(found->calls[1].from, address_of(machine, "wait"));
    assert_int_equal(found->calls[2].from, address_of(machine, "outer"));
    assert_contains(found->message, format_text("\"bra $%04X\" on a 65C02", found->pc + 4));
    assert_contains(found->message, "<inner>, within an interrupt at");
}

static void an_interrupt_with_a_bad_vector_is_named(void **state)
{
    (void)state;
    crtmcu *machine = boot("6502", STACK "wait: jmp wait\n nmi: .byte 2");
    at(machine, 50 * MS, "NMI=0");
    const crtmcu_undefined_opcode *found = run_to_stop(machine);
    assert_string_equal(found->jumps->kind, "interrupt");
    assert_int_equal(found->jumps->from, address_of(machine, "wait"));
}

static void a_byte_fetched_from_a_mirror_is_the_one_explained(void **state)
{
    (void)state;
    crtmcu *machine = boot("nt68p61a", STACK "lda #$DA\n sta $90\n jmp $0190");
    assert_null(crtmcu_explain_undefined_opcode(boot("6502", "")));
    assert_string_equal(run_to_stop(machine)->on_65c02, "phx");
}

enum { SLOT = 4 };

static const char *meaning_of(crtmcu *machine, uint16_t address, uint8_t opcode, bool cmos)
{
    const uint8_t bytes[] = {opcode, 0x34, 0x12};
    for (size_t i = 0; i < sizeof bytes; i++)
        crtmcu_poke(machine, (uint16_t)(address + i), bytes[i]);
    crtmcu_set(machine, CRTMCU_PC, address);
    const crtmcu_undefined_opcode *found = crtmcu_explain_undefined_opcode(machine);
    return format_text("%s", cmos ? found->on_65c02 : found->on_nmos);
}

/* Where several opcodes mean the same, ca65 gives one of them. Counts those that are no NOP. */
static int check_against_ca65(const char *cpu_name, bool cmos)
{
    crtmcu *machine = new_machine((crtmcu_options){.chip = "6502"});
    const char *meanings[256] = {0};
    const char *program = format_text(".setcpu \"%s\"\n", cpu_name);
    for (unsigned opcode = 0; opcode < 256; opcode++) {
        uint16_t address = (uint16_t)(PROGRAM_BASE + SLOT * opcode);
        if (opcode_table[opcode].kind != OPCODE_UNDEFINED)
            continue;
        meanings[opcode] = meaning_of(machine, address, (uint8_t)opcode, cmos);
        program = format_text("%s.org %u\n%s\n.res %u - *\n", program, address, meanings[opcode],
                              address + SLOT);
    }
    crtmcu *assembled = boot("6502", format_text("%s.reloc", program));
    uint16_t address = PROGRAM_BASE;
    int count = 0;
    for (unsigned opcode = 0; opcode < 256; opcode++) {
        if (!meanings[opcode])
            continue;
        uint8_t made = crtmcu_peek(assembled, address);
        const char *same = made == 0xEA ? "nop" : made == 0xE9 ? "sbc #$34" : meanings[made];
        if (!same || strcmp(same, meanings[opcode]) != 0)
            fail_msg("$%02X is \"%s\", of which ca65 makes $%02X", opcode, meanings[opcode], made);
        address += SLOT;
        count += strncmp(meanings[opcode], "nop", 3) != 0;
    }
    return count;
}

static void ca65_assembles_each_meaning_back_to_its_opcode(void **state)
{
    (void)state;
    /* The W65C02S has 212 opcodes, and the NMOS part 27 undocumented NOPs. */
    assert_int_equal(check_against_ca65("65C02", true), 212 - 151);
    assert_int_equal(check_against_ca65("6502X", false), 105 - 27);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_last_jump_is_named_with_its_source_and_target),
        cmocka_unit_test(jumps_that_cannot_be_told_apart_are_all_named),
        cmocka_unit_test(a_return_with_a_byte_left_on_the_stack_is_traced_to_its_routine),
        cmocka_unit_test(the_call_chain_passes_saved_registers_and_interrupts),
        cmocka_unit_test(an_interrupt_with_a_bad_vector_is_named),
        cmocka_unit_test(a_byte_fetched_from_a_mirror_is_the_one_explained),
        cmocka_unit_test(ca65_assembles_each_meaning_back_to_its_opcode),
    };
    return run_both_ways(tests);
}
