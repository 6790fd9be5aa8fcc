/* §3 to §5: RAM, ROM, the register map and the two packages. */
#include "nt6862/datasheet.h"

enum { RAM_FIRST = 0x0080, RAM_LAST = 0x027F, RAM_SIZE = 512, REGISTER_SPACE = 0x40 };

static const struct part {
    const char *name;
    unsigned rom_base;
    unsigned pins;
    bool has_boot_rom;
} parts[] = {
    {"nt68f62", 0x8000, 40, true},     {"nt68f62u", 0x8000, 42, true},
    {"nt6862", 0x8000, 40, false},     {"nt6862u", 0x8000, 42, false},
    {"nt6862-24k", 0xA000, 40, false}, {"nt6862u-24k", 0xA000, 42, false},
    {"nt6862-16k", 0xC000, 40, false}, {"nt6862u-16k", 0xC000, 42, false},
};

/* §5, with all pins left open. Inferred: unused bits read as in INIT. */
static const struct readable {
    unsigned first, last;
    unsigned init, after_00, after_ff;
} readables[] = {
    {PT0, PT0, 0xFF, 0x00, 0xFF},
    {PT1, PT1, 0x7F, 0x00, 0x7F},
    {PT2, PT2, 0xFF, 0xFF, 0xFF}, /* inputs, until PT2DIR says otherwise */
    {PT3, PT4, 0x03, 0x00, 0x03},
    {SYNCON, SYNCON, 0xFF, 0xF4, 0xFF}, /* /ENHSEL does not read back */
    {HVCON, HVCON, 0xFF, 0xFC, 0xFF},
    {HCNTL, VCNTH, 0x00, 0x00, 0x00},
    {AD0, AD0, 0xC0, 0xC0, 0xC0},
    {AD1, AD3, 0x00, 0x00, 0x00},
    {NMIPOLL, IRQPOLL, 0x00, 0x00, 0x00},
    {IENMI, IENMI, 0x00, 0x00, 0x03},
    {IEIRQ0, IEIRQ1, 0x00, 0x00, 0x3F},
    {IEIRQ2, IEIRQ2, 0x00, 0x00, 0x0F},
    {IRQ0, IRQ2, 0x00, 0x00, 0x00},
    {TRIGGER, TRIGGER, 0xFF, 0xF8, 0xFF},
    {CH0RXDAT, CH0RXDAT, 0x00, 0x00, 0x00},
    {CH0CON, CH0CON, 0xE0, 0xE0, 0xE0},
    {CH1RXDAT, CH1RXDAT, 0x00, 0x00, 0x00},
    {CH1CON, CH1CON, 0xE0, 0xE0, 0xE0},
    {DACH0, DACH0 + 6, 0x80, 0x00, 0xFF},
    {DACH7, DACH7 + 5, 0x80, 0x00, 0xFF},
    {ISPREG, ISPREG, 0x00, 0x00, 0x00},
};

/* Inferred: write-only registers and empty addresses read $FF. */
static struct readable register_at(unsigned address)
{
    for (size_t i = 0; i < COUNT_OF(readables); i++)
        if (address >= readables[i].first && address <= readables[i].last)
            return readables[i];
    return (struct readable){address, address, 0xFF, 0xFF, 0xFF};
}

static void expect_byte(unsigned address, unsigned actual, unsigned expected)
{
    if (actual != expected)
        fail_msg("$%04X reads $%02X, expected $%02X", address, actual, expected);
}

/* No two addresses that differ in one bit get the same byte, so a mirror would show. */
static uint8_t signature(unsigned address)
{
    return (uint8_t)(address ^ address >> 8);
}

static void each_part_has_its_ram_and_rom_and_nothing_between(void **state)
{
    (void)state;
    for (const struct part *part = parts; part < parts + COUNT_OF(parts); part++) {
        crtmcu *machine = new_machine((crtmcu_options){.chip = part->name});
        for (unsigned address = RAM_FIRST; address <= 0xFFFF; address++)
            crtmcu_poke(machine, (uint16_t)address, signature(address));
        for (unsigned address = REGISTER_SPACE; address <= 0xFFFF; address++) {
            if (part->has_boot_rom && address >= 0x7800 && address <= 0x7FFF)
                continue;
            bool mapped =
                (address >= RAM_FIRST && address <= RAM_LAST) || address >= part->rom_base;
            expect_byte(address, crtmcu_peek(machine, (uint16_t)address),
                        mapped ? signature(address) : 0xFF);
        }
    }
}

static void cpu_reads_rom_from_its_first_byte(void **state)
{
    (void)state;
    for (const struct part *part = parts; part < parts + COUNT_OF(parts); part++) {
        crtmcu *machine =
            boot(part->name, format_text("ldx %u\n ldy %u", part->rom_base, part->rom_base - 1));
        assert_true(crtmcu_poke(machine, (uint16_t)part->rom_base, 0x5A));
        run_to(machine, "halt", 10 * US);
        assert_int_equal(crtmcu_get(machine, CRTMCU_X), 0x5A);
        if (!part->has_boot_rom)
            assert_int_equal(crtmcu_get(machine, CRTMCU_Y), 0xFF);
    }
}

static void cpu_writes_land_only_in_ram(void **state)
{
    (void)state;
    crtmcu *machine = boot("nt6862", "      ldx #$40\n"
                                     "      ldy #$00\n"
                                     "      sty $80\n"
                                     "      sty $81\n"
                                     "      ldy #$82\n"
                                     "fill: tya\n"
                                     "      eor $81\n"
                                     "      sta ($80),y\n"
                                     "      iny\n"
                                     "      bne fill\n"
                                     "      inc $81\n"
                                     "      bne fill\n"
                                     "low:  sta $00,x\n"
                                     "      inx\n"
                                     "      bpl low\n");
    run_to(machine, "halt", 400 * MS);
    for (unsigned address = REGISTER_SPACE; address < PROGRAM_BASE; address++) {
        bool is_ram = address >= RAM_FIRST && address <= RAM_LAST;
        if (address != 0x80 && address != 0x81)
            expect_byte(address, crtmcu_peek(machine, (uint16_t)address),
                        is_ram ? signature(address) : 0xFF);
    }
    expect_byte(0xFFFC, peek_word(machine, 0xFFFC), PROGRAM_BASE);
}

static void stack_page_is_no_mirror_of_the_zero_page(void **state)
{
    (void)state;
    crtmcu *machine = boot("nt68f62", "lda #$11\n sta $FF\n ldx #$FF\n txs\n lda #$22\n pha");
    run_to(machine, "halt", 20 * US);
    assert_int_equal(crtmcu_peek(machine, 0x00FF), 0x11);
    assert_int_equal(crtmcu_peek(machine, 0x01FF), 0x22);
}

static const char *ram_at_power_up(uint64_t seed)
{
    crtmcu *machine = new_machine((crtmcu_options){.chip = "nt68f62", .seed = seed});
    uint8_t ram[RAM_SIZE];
    for (unsigned i = 0; i < RAM_SIZE; i++)
        ram[i] = crtmcu_peek(machine, (uint16_t)(RAM_FIRST + i));
    return hex_text(ram, sizeof ram);
}

/* §3: undetermined. Firmware that counts on cleared RAM must not get it from seed 0. */
static void ram_at_power_up_comes_from_the_seed(void **state)
{
    (void)state;
    assert_string_equal(ram_at_power_up(1), ram_at_power_up(1));
    assert_string_not_equal(ram_at_power_up(1), ram_at_power_up(2));
    assert_null(strstr(ram_at_power_up(0), "00000000"));
}

static void registers_start_at_their_init_values(void **state)
{
    (void)state;
    crtmcu *machine = boot("nt68f62u", "      ldx #$3F\n"
                                       "copy: lda $00,x\n"
                                       "      sta $0200,x\n"
                                       "      dex\n"
                                       "      bpl copy\n");
    run_to(machine, "halt", MS);
    for (unsigned address = 0; address < REGISTER_SPACE; address++)
        expect_byte(address, crtmcu_peek(machine, (uint16_t)(0x0200 + address)),
                    register_at(address).init);
}

static void registers_read_back_only_their_readable_bits(void **state)
{
    (void)state;
    for (unsigned address = 0; address < REGISTER_SPACE; address++) {
        crtmcu *machine = boot("nt68f62u", format_text("target = %u\n"
                                                       "lda #$00\n sta target\n ldx target\n"
                                                       "lda #$FF\n sta target\n ldy target",
                                                       address));
        run_to(machine, "halt", 20 * US);
        expect_byte(address, crtmcu_get(machine, CRTMCU_X), register_at(address).after_00);
        expect_byte(address, crtmcu_get(machine, CRTMCU_Y), register_at(address).after_ff);
    }
}

static void nt6862_has_the_same_registers_but_for_3e(void **state)
{
    (void)state;
    crtmcu *machine = idle_chip("nt6862u");
    for (unsigned address = 0; address < REGISTER_SPACE; address++)
        expect_byte(address, crtmcu_peek(machine, (uint16_t)address),
                    address == ISPREG ? 0xFF : register_at(address).init);
}

static void only_the_42_pin_package_has_port_4(void **state)
{
    (void)state;
    for (const struct part *part = parts; part < parts + COUNT_OF(parts); part++) {
        crtmcu *machine = new_machine((crtmcu_options){.chip = part->name});
        assert_int_equal(crtmcu_chip_of(machine)->package_pins, part->pins);
        assert_int_equal(crtmcu_level(machine, "P40"), part->pins == 42 ? 1 : -1);
        assert_int_equal(crtmcu_level(machine, "P41"), part->pins == 42 ? 1 : -1);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_part_has_its_ram_and_rom_and_nothing_between),
        cmocka_unit_test(cpu_reads_rom_from_its_first_byte),
        cmocka_unit_test(cpu_writes_land_only_in_ram),
        cmocka_unit_test(stack_page_is_no_mirror_of_the_zero_page),
        cmocka_unit_test(ram_at_power_up_comes_from_the_seed),
        cmocka_unit_test(registers_start_at_their_init_values),
        cmocka_unit_test(registers_read_back_only_their_readable_bits),
        cmocka_unit_test(nt6862_has_the_same_registers_but_for_3e),
        cmocka_unit_test(only_the_42_pin_package_has_port_4),
    };
    return run_both_ways(tests);
}
