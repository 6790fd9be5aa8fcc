/* §3 to §5: ROM, RAM, the stack's mirror and the register map. */
#include "nt68p61a/datasheet.h"

static const struct part {
    const char *name;
    unsigned kilobytes, pins;
} parts[] = {
    {"nt68p61a", 24, 40},    {"nt68p61au", 24, 42},   {"nt6861-4k", 4, 40},
    {"nt6861-8k", 8, 40},    {"nt6861-12k", 12, 40},  {"nt6861-16k", 16, 40},
    {"nt6861-24k", 24, 40},  {"nt6861u-4k", 4, 42},   {"nt6861u-8k", 8, 42},
    {"nt6861u-12k", 12, 42}, {"nt6861u-16k", 16, 42}, {"nt6861u-24k", 24, 42},
};

/* Inferred: the smaller masks end at $FFFF too, and unmapped addresses read $FF. */
static void each_part_has_its_size_of_rom_below_ffff(void **state)
{
    (void)state;
    for (const struct part *part = parts; part < parts + COUNT_OF(parts); part++) {
        unsigned base = 0x10000 - 1024 * part->kilobytes;
        crtmcu *machine = boot(part->name, format_text("nop\n ldx %u\n ldy %u", base, base - 1));
        const crtmcu_chip *chip = crtmcu_chip_of(machine);
        assert_int_equal(chip->rom_base, base);
        assert_int_equal(chip->rom_size, 1024 * part->kilobytes);
        assert_int_equal(chip->package_pins, part->pins);
        /* NOP, as the 4K parts begin with the program. */
        assert_true(crtmcu_poke(machine, (uint16_t)base, 0xEA));
        assert_false(crtmcu_poke(machine, (uint16_t)(base - 1), 0xEA));
        run_to(machine, "halt", 20 * US);
        assert_int_equal(crtmcu_get(machine, CRTMCU_X), 0xEA);
        assert_int_equal(crtmcu_get(machine, CRTMCU_Y), 0xFF);
    }
}

/* Inferred */
static void writes_to_rom_and_unused_addresses_are_lost(void **state)
{
    (void)state;
    static const uint16_t addresses[] = {0x0026, 0x007F, 0x0200, 0x0280, 0x9FFF, 0xA000, 0xEFFF};
    crtmcu *machine = idle_chip(CHIP);
    cpu_store(machine, 0x80, 0x11);
    for (size_t i = 0; i < COUNT_OF(addresses); i++) {
        cpu_store(machine, addresses[i], 0x00);
        assert_int_equal(crtmcu_peek(machine, addresses[i]), 0xFF);
    }
    assert_int_equal(crtmcu_peek(machine, 0x80), 0x11);
    assert_int_equal(crtmcu_peek(machine, PT0), 0xFF);
}

static void ram_is_256_separate_bytes_from_0080(void **state)
{
    (void)state;
    crtmcu *machine = boot(CHIP, "      ldx #0\n"
                                 "fill: txa\n sta a:$80,x\n inx\n bne fill\n");
    run_to(machine, "halt", MS);
    for (uint16_t i = 0; i < 256; i++)
        assert_int_equal(crtmcu_peek(machine, 0x80 + i), i);
}

static void all_of_0180_to_01ff_mirrors_0080_to_00ff(void **state)
{
    (void)state;
    crtmcu *machine = boot(CHIP, "      ldx #$7F\n"
                                 "fill: txa\n sta $0180,x\n"
                                 "      lda $80,x\n eor #$FF\n sta $80,x\n"
                                 "      lda $0180,x\n sta $0100,x\n"
                                 "      dex\n bpl fill\n");
    run_to(machine, "halt", 2 * MS);
    for (uint16_t i = 0; i < 128; i++) {
        assert_int_equal(crtmcu_peek(machine, 0x0100 + i), i ^ 0xFF);
        assert_int_equal(crtmcu_peek(machine, 0x0180 + i), i ^ 0xFF);
    }
}

static void every_kind_of_access_goes_through_the_mirror(void **state)
{
    (void)state;
    static const struct {
        const char *program; /* with $11 in $0090 and $22 in A */
        unsigned a, at_0090;
    } cases[] = {
        {"lda $0190", 0x11, 0x11},
        {"sta $0190", 0x22, 0x22},
        {"inc $0190", 0x22, 0x12},
        {"ldx #$20\n lda $0170,x", 0x11, 0x11},
        {"ldy #$20\n sta $0170,y", 0x22, 0x22},
        {"ldx #$A0\n sta a:$F0,x", 0x22, 0x22},
        {"ldx #$20\n dec $0170,x", 0x22, 0x10},
        {"ldy #$10\n lda ($A0),y", 0x11, 0x11},
        {"ldy #$10\n sta ($A0),y", 0x22, 0x22},
        {"ldx #$90\n stx $A0\n ldx #2\n sta ($9E,x)", 0x22, 0x22},
        {"ldx #$90\n txs\n pha", 0x22, 0x22},
        {"ldx #$8F\n txs\n pla", 0x11, 0x11},
        {"ldx #$90\n txs\n clv\n sec\n php", 0x22, 0xB5},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        crtmcu *machine = boot(CHIP, format_text("lda #$80\n sta $A0\n lda #$01\n sta $A1\n"
                                                 "lda #$11\n sta $90\n lda #$22\n %s",
                                                 cases[i].program));
        run_to(machine, "halt", 20 * US);
        assert_int_equal(crtmcu_get(machine, CRTMCU_A), cases[i].a);
        assert_int_equal(crtmcu_peek(machine, 0x90), cases[i].at_0090);
    }
}

static void jsr_and_rts_keep_the_return_address_in_the_zero_page(void **state)
{
    (void)state;
    crtmcu *machine = boot(CHIP, "      ldx #$FF\n txs\n"
                                 "      jsr sub\n"
                                 "      inx\n"
                                 "      jmp halt\n"
                                 "sub:  inc $FE\n rts\n");
    run_to(machine, "sub", 20 * US);
    assert_int_equal(peek_word(machine, 0xFE), PROGRAM_BASE + 5);
    run_to(machine, "halt", 20 * US);
    assert_int_equal(crtmcu_get(machine, CRTMCU_X), 0xFF); /* INX was skipped */
}

static void interrupt_and_rti_keep_their_frame_in_the_zero_page(void **state)
{
    (void)state;
    crtmcu *machine = boot(CHIP, "      ldx #$FF\n txs\n"
                                 "      lda #$02\n sta IEX\n clv\n clc\n cli\n"
                                 "wait: bcc wait\n"
                                 "      jmp halt\n"
                                 "irq:  sta CLRFLG\n inc $FD\n rti\n");
    send_pulses(machine, "INTE", (pulse_train){20 * US, 5 * US, 0, 1, false});
    run_to(machine, "wait", 20 * US);
    unsigned wait = crtmcu_get(machine, CRTMCU_PC);
    run_to(machine, "irq", 30 * US);
    assert_int_equal(peek_word(machine, 0xFE), wait);
    assert_int_equal(crtmcu_peek(machine, 0xFD), 0x20);
    run_to(machine, "halt", 40 * US); /* with the carry that the handler set in $FD */
}

static void deep_stack_leaves_the_mirror_for_the_edid_buffer(void **state)
{
    (void)state;
    crtmcu *machine = boot(CHIP, "lda #$00\n sta $FF\n ldx #$80\n txs\n"
                                 "lda #$11\n pha\n lda #$22\n pha");
    run_to(machine, "halt", 20 * US);
    assert_int_equal(crtmcu_peek(machine, 0x0080), 0x11);
    assert_int_equal(crtmcu_peek(machine, 0x017F), 0x22);
    assert_int_equal(crtmcu_peek(machine, 0x00FF), 0x00);
}

static void code_runs_from_the_mirror(void **state)
{
    (void)state;
    /* INX, RTS */
    crtmcu *machine = boot(CHIP, "ldx #$FF\n txs\n lda #$E8\n sta $80\n lda #$60\n sta $81\n"
                                 "ldx #5\n jsr $0180");
    run_to(machine, "halt", 20 * US);
    assert_int_equal(crtmcu_get(machine, CRTMCU_X), 6);
}

/* HVCON's $2F has Hsync high and Vsync low. Inferred: write-only registers read $FF. */
static void assert_init_values(crtmcu *machine)
{
    static const uint8_t init[DACH0] = {
        [PT0] = 0xFF,   [PT1] = 0x7F,    [PT2DIR] = 0xFF, [PT2] = 0xFF,    [PT3] = 0x03,
        [MDCON] = 0x07, [HVCON] = 0x2F,  [HCNTL] = 0x00,  [HCNTH] = 0x00,  [VCNTL] = 0x00,
        [VCNTH] = 0x00, [SYNCON] = 0xFF, [ENDAC] = 0xFF,  [AD0] = 0xC0,    [AD1] = 0x00,
        [IEX] = 0xFF,   [IRQX] = 0x00,   [CLRFLG] = 0xFF, [CLRWDT] = 0xFF, [IIADR] = 0xFF,
        [IIDAT] = 0x00, [IISTS] = 0x08,  [BT] = 0xFF,     [BTCON] = 0xFF,
    };
    for (uint16_t address = 0; address < 0x80; address++) {
        unsigned expected = address < DACH0 ? init[address] : address <= DACH13 ? 0x80 : 0xFF;
        unsigned actual = crtmcu_peek(machine, address);
        if (actual != expected)
            fail_msg("$%02X reads $%02X, not $%02X", address, actual, expected);
    }
}

static void every_part_starts_with_the_init_values(void **state)
{
    (void)state;
    for (const struct part *part = parts; part < parts + COUNT_OF(parts); part++) {
        crtmcu *machine = boot(part->name, "");
        at(machine, 0, "VSYNCI=0");
        run_until(machine, 10 * US);
        assert_init_values(machine);
    }
}

/* §9 */
static void reset_brings_the_init_values_back(void **state)
{
    (void)state;
    crtmcu *machine = idle_chip(CHIP);
    send_pulses(machine, "HSYNCI", (pulse_train){100 * US, 2 * US, 10 * US, 300, true});
    send_pulses(machine, "VSYNCI", (pulse_train){105 * US, 50 * US, 3 * MS, 2, false});
    run_until(machine, 4 * MS);
    assert_int_not_equal(crtmcu_peek(machine, HCNTH), 0);
    assert_int_not_equal(crtmcu_peek(machine, VCNTH), 0);
    for (unsigned address = 0; address <= DACH13; address++)
        cpu_store(machine, address, address == IIDAT ? 0x5A : 0x00);
    at(machine, 5 * MS, "RESET=0");
    at(machine, 5010 * US, "RESET=z");
    run_until(machine, 5020 * US);
    assert_init_values(machine);
}

/* Inferred: unused bits read as in the INIT value. */
static void only_the_bits_marked_rw_read_back(void **state)
{
    (void)state;
    static const struct {
        uint16_t address;
        unsigned after_00, after_ff;
    } cases[] = {
        {PT0, 0x00, 0xFF},   {PT1, 0x40, 0x7F},   {PT2DIR, 0xFF, 0xFF}, {PT3, 0x00, 0x03},
        {MDCON, 0x04, 0x07}, {HVCON, 0x3F, 0x3F}, {HCNTL, 0x00, 0x00},  {HCNTH, 0x00, 0x00},
        {VCNTL, 0x00, 0x00}, {VCNTH, 0x00, 0x00}, {SYNCON, 0xFF, 0xFF}, {ENDAC, 0xFF, 0xFF},
        {AD0, 0xC0, 0xC0},   {AD1, 0x00, 0x00},   {IEX, 0xFF, 0xFF},    {IRQX, 0x00, 0x00},
        {IIADR, 0xFF, 0xFF}, {IIDAT, 0x00, 0xFF}, {IISTS, 0x08, 0x08},  {BT, 0xFF, 0xFF},
        {BTCON, 0xFF, 0xFF}, {DACH0, 0x00, 0xFF}, {DACH13, 0x00, 0xFF},
    };
    crtmcu *machine = idle_chip(CHIP);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        cpu_store(machine, cases[i].address, 0x00);
        assert_int_equal(crtmcu_peek(machine, cases[i].address), cases[i].after_00);
        cpu_store(machine, cases[i].address, 0xFF);
        assert_int_equal(crtmcu_peek(machine, cases[i].address), cases[i].after_ff);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_part_has_its_size_of_rom_below_ffff),
        cmocka_unit_test(writes_to_rom_and_unused_addresses_are_lost),
        cmocka_unit_test(ram_is_256_separate_bytes_from_0080),
        cmocka_unit_test(all_of_0180_to_01ff_mirrors_0080_to_00ff),
        cmocka_unit_test(every_kind_of_access_goes_through_the_mirror),
        cmocka_unit_test(jsr_and_rts_keep_the_return_address_in_the_zero_page),
        cmocka_unit_test(interrupt_and_rti_keep_their_frame_in_the_zero_page),
        cmocka_unit_test(deep_stack_leaves_the_mirror_for_the_edid_buffer),
        cmocka_unit_test(code_runs_from_the_mirror),
        cmocka_unit_test(every_part_starts_with_the_init_values),
        cmocka_unit_test(reset_brings_the_init_values_back),
        cmocka_unit_test(only_the_bits_marked_rw_read_back),
    };
    return run_both_ways(tests);
}
