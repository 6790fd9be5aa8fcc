#include "support/bus_trial.h"

#include <crtmcu/monitor.h>
#include <crtmcu/reference.h>

enum { VARIABLES = 0x80, STEPS = 120, READ = -1, POLL = -2 };
enum { LDA_IMMEDIATE = 0xA9, LDA_ZERO_PAGE = 0xA5, STA_ZERO_PAGE = 0x85 };

/* A register access. The first ones of a list have no weight, and set the chip up. */
typedef struct access_row {
    const char *name;
    unsigned weight;
    int value;           /* or READ or POLL */
    uint8_t random_bits; /* of the value */
} access_row;

static const access_row nt6862_rows[] = {
    {"CH0ADDR", 0, 0x6E, 0},    {"CH0CON", 0, 0x00, 0},    {"CH1CON", 0, 0x00, 0},
    {"CH0TXDAT", 40, 0, 0xFF},  {"CH0RXDAT", 40, READ, 0}, {"CH0CON", 6, READ, 0},
    {"IRQ0", 6, READ, 0},       {"IRQ0", 6, 0, 0xFF},      {"CH0CON", 3, 0x00, 0x1A},
    {"CH0CON", 1, 0x00, 0xC0},  {"CH0CLK", 2, 0xA0, 0x43}, {"CH0CLK", 1, 0x20, 0xC3},
    {"CH1TXDAT", 20, 0xA2, 1},  {"CH1TXDAT", 6, 0, 0xFF},  {"CH1RXDAT", 20, READ, 0},
    {"CH1CLK", 10, 0x20, 0x43}, {"CH1CLK", 4, 0x00, 0xE3}, {"CH1CON", 3, 0x00, 0x02},
    {"IRQ1", 6, READ, 0},       {"IRQ1", 6, 0, 0xFF},      {"PT3", 4, READ, 0},
    {"PT3", 4, POLL, 0},        {"PT2DIR", 2, 0x00, 0xFF}, {0},
};

static const access_row nt68p61a_rows[] = {
    {"IIADR", 0, 0x6E, 0},    {"IISTS", 0, 0x04, 0},
    {"MDCON", 0, 0x0E, 0},    {"IIDAT", 40, 0, 0xFF},
    {"IIDAT", 10, READ, 0},   {"IISTS", 6, READ, 0},
    {"IISTS", 6, 0x04, 0x30}, {"IISTS", 3, 0x00, 0x30},
    {"IISTS", 1, 0x00, 0x0C}, {"IRQX", 8, READ, 0},
    {"CLRFLG", 6, 0, 0x3F},   {"IEX", 3, 0, 0x3F},
    {"MDCON", 1, 0x0E, 0x01}, {"PT3", 3, READ, 0},
    {"PT3", 3, POLL, 0},      {0},
};

static const access_row wt6016_rows[] = {
    {"DDCCON", 0, 0x6F, 0},    {"I2CCON", 0, 0x50, 0},
    {"DDCDATA", 20, 0, 0xFF},  {"DDCCON", 40, 0x6F, 0},
    {"DDCCON", 2, 0x6E, 0x01}, {"DDCDATA", 8, READ, 0},
    {"DDCCON", 6, READ, 0},    {"INTCON", 6, READ, 0},
    {"INTCON", 1, 0x00, 0x04}, {"PORTD", 1, 0x00, 0x1F},
    {"I2CDATA", 16, 0xA2, 1},  {"I2CDATA", 4, 0, 0xFF},
    {"I2CADDR", 30, 0x6E, 1},  {"I2CCON", 8, 0x90, 0x40},
    {"I2CCON", 5, 0x10, 0x40}, {"I2CCON", 1, 0x00, 0xF0},
    {"I2CDATA", 6, READ, 0},   {"I2CCON", 6, READ, 0},
    {"PORTD", 3, READ, 0},     {"PORTD", 3, POLL, 0},
    {"PORTB", 2, READ, 0},     {0},
};

typedef struct family_buses {
    const char *family;
    const access_row *rows;
    const char *lines[5];
} family_buses;

static const family_buses *buses_of(const trial *t)
{
    static const family_buses families[] = {
        {"nt6862", nt6862_rows, {"SCL", "SDA", "SCL1", "SDA1"}},
        {"nt68p61a", nt68p61a_rows, {"SCL", "SDA"}},
        {"wt6016", wt6016_rows, {"SCL", "SDA", "SCL2", "SDA2"}},
    };
    const family_buses *found = families;
    while (strcmp(found->family, t->variant->info.family) != 0)
        found++;
    return found;
}

const char *bus_trial_line(const trial *t, size_t index)
{
    return buses_of(t)->lines[index];
}

static uint8_t address_of(const trial *t, const char *name)
{
    const register_row *registers = t->variant->family->registers;
    uint8_t address = 0;
    while (!registers[address].name || strcmp(registers[address].name, name) != 0)
        address++;
    return address;
}

/* It counts until a line takes a level, for at most 256 iterations. */
static void emit_poll(trial *t, uint8_t address)
{
    uint8_t line = (uint8_t)(1 + trial_below(t, 2));
    uint8_t branch = trial_below(t, 2) ? 0xD0 : 0xF0;
    TRIAL_EMIT(t, 0xA2, 0, LDA_ZERO_PAGE, address, 0x29, line, branch, 3, 0xE8, 0xD0, 0xF7);
    TRIAL_EMIT(t, 0x86, (uint8_t)(VARIABLES + 16 + trial_below(t, 16)));
}

static void emit_access(trial *t, const access_row *row)
{
    uint8_t address = address_of(t, row->name);
    uint8_t value = (uint8_t)((unsigned)row->value | (trial_below(t, 256) & row->random_bits));
    if (row->value == POLL)
        emit_poll(t, address);
    else if (row->value == READ)
        trial_emit_read(t, address);
    else
        TRIAL_EMIT(t, LDA_IMMEDIATE, value, STA_ZERO_PAGE, address);
}

static const access_row *any_row(trial *t, const access_row *rows)
{
    const access_row *chosen = rows;
    unsigned total = 0;
    for (const access_row *row = rows; row->name; row++) {
        total += row->weight;
        if (row->weight && trial_below(t, total) < row->weight)
            chosen = row;
    }
    return chosen;
}

/* It runs with interrupts masked, and sets the chip up anew in each round. */
static void write_program(trial *t)
{
    const access_row *rows = buses_of(t)->rows;
    t->pc = PROGRAM_BASE;
    for (const access_row *row = rows; !row->weight; row++)
        emit_access(t, row);
    for (int i = 0; i < STEPS; i++) {
        emit_access(t, any_row(t, rows));
        uint8_t delay = (uint8_t)(1 + trial_below(t, 60));
        if (trial_below(t, 2))
            TRIAL_EMIT(t, 0xA2, delay, 0xCA, 0xD0, 0xFD);
    }
    TRIAL_EMIT(t, 0x4C, 0, PROGRAM_BASE >> 8);
    t->pc = 0xFFFC;
    TRIAL_EMIT(t, 0, PROGRAM_BASE >> 8);
}

static void fit_slaves(trial *t)
{
    static const char *const names[] = {"rom", "bank", "inner_rom", "inner_bank"};
    for (size_t i = 0; i < COUNT_OF(names) && bus_trial_line(t, i); i += 2) {
        const char *lines =
            format_text("scl=%s,sda=%s", bus_trial_line(t, i), bus_trial_line(t, i + 1));
        trial_fit(t, names[i], format_text("24c02,%s,address=0x51,write=1ms", lines));
        /* At the EEPROM's or the chip's address, two slaves answer at once. */
        static const unsigned addresses[] = {0x40, 0x40, 0x40, 0x40, 0x50, 0x51};
        unsigned address = addresses[trial_below(t, COUNT_OF(addresses))];
        trial_fit(t, names[i + 1], format_text("registers,%s,address=%u,size=4", lines, address));
    }
}

void bus_trial_begin(trial *t, const char *name, uint64_t seed, bool no_shortcuts)
{
    static const uint32_t crystals[] = {8000000, 8000000, 8000000, 7372800, 12000000};
    *t = (trial){.seed = seed, .random = seed, .variant = chip_variant_named(name)};
    uint32_t crystal_hz = crystals[trial_below(t, COUNT_OF(crystals))];
    t->machine =
        crtmcu_new(CRTMCU_OPTIONS(.chip = name, .seed = seed, .no_shortcuts = no_shortcuts,
                                  .crystal_hz = crystal_hz, .no_findings = trial_below(t, 5) == 0),
                   NULL);
    if (seed % 4 == 0) {
        assert_true(crtmcu_add_reference_board(t->machine, "monitor", NULL));
        assert_true(crtmcu_load_reference_firmware(t->machine, NULL, NULL));
    } else {
        write_program(t);
        fit_slaves(t);
    }
    if (trial_below(t, 2))
        at(t->machine, 0, "video=%s", trial_below(t, 2) ? "640x480@60" : "320x240@400");
}
