#include "support/trial.h"

#include "cpu/isa/disassembler.h"
#include "sim/random.h"

enum { HANDLER = 0xFE00, VARIABLES = 0x80 };
enum { LDA_IMMEDIATE = 0xA9, LDA_ZERO_PAGE = 0xA5, STA_ZERO_PAGE = 0x85, INC_ZERO_PAGE = 0xE6 };

static unsigned below(trial *t, size_t limit)
{
    return (unsigned)(random_next(&t->random) % limit);
}

#define ANY_OF(t, array) ((array)[below(t, COUNT_OF(array))])

static void emit(trial *t, const uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++)
        crtmcu_poke(t->machine, t->pc++, bytes[i]);
}

#define EMIT(t, ...) emit(t, (const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__}))

/* Half of the time among the sixteen where the sync registers are. */
static uint8_t any_register(trial *t)
{
    size_t count = (size_t)t->variant->family->register_count;
    unsigned first = strcmp(t->variant->info.family, "wt6016") == 0 ? 0x10 : 0;
    return (uint8_t)(below(t, 2) && count ? below(t, count) : first + below(t, 16));
}

/* ROL and ADC fold every value that is read into a variable. */
static void emit_read(trial *t, uint8_t address)
{
    uint8_t variable = (uint8_t)(VARIABLES + below(t, 16));
    EMIT(t, LDA_ZERO_PAGE, address, 0x26, variable, 0x65, variable, STA_ZERO_PAGE, variable);
}

static void emit_delay(trial *t)
{
    uint8_t outer = (uint8_t)(1 + below(t, below(t, 4) ? 2 : 40));
    uint8_t inner = (uint8_t)below(t, 256);
    EMIT(t, 0xA0, outer, 0xA2, inner, 0xCA, 0xD0, 0xFD, 0x88, 0xD0, 0xFA);
}

/* A loop that waits for a bit of a register, or for the handler, perhaps for ever. */
static void emit_wait(trial *t)
{
    static const uint8_t branches[] = {0x10, 0x30, 0x50, 0x70, 0xD0, 0xF0, 0xD0, 0xF0};
    uint8_t address = below(t, 3) ? any_register(t) : VARIABLES + 16;
    uint8_t bit = (uint8_t)(1 << below(t, 8));
    if (below(t, 2))
        EMIT(t, 0x58);
    uint16_t top = t->pc;
    if (below(t, 3) == 0)
        EMIT(t, LDA_IMMEDIATE, 0x55, STA_ZERO_PAGE, t->variant->family->watchdog_address);
    if (below(t, 6) == 0)
        EMIT(t, 0x48, 0x58, 0x78, 0x68); /* PHA, CLI, SEI, PLA */
    unsigned form = below(t, 4);
    if (form == 0)
        EMIT(t, LDA_ZERO_PAGE, address, 0x29, bit);
    else if (form == 1)
        EMIT(t, LDA_IMMEDIATE, bit, 0x25, address);
    else
        EMIT(t, form == 2 ? LDA_ZERO_PAGE : 0x24, address);
    uint8_t back = (uint8_t)(top - t->pc - 2);
    EMIT(t, ANY_OF(t, branches), back);
}

/* Any instructions that go straight on, so that fused pairs turn up. */
static void emit_computation(trial *t)
{
    for (int count = 0; count < 12;) {
        uint8_t bytes[3] = {(uint8_t)below(t, 256), (uint8_t)(VARIABLES + 32 + below(t, 8)), 0};
        instruction each = instruction_decode(t->pc, bytes);
        if ((each.op.flow != FLOW_NEXT && each.op.flow != FLOW_BRANCH) || each.op.writes & USES_S)
            continue;
        if (each.op.mode == RELATIVE)
            bytes[1] = 0;
        emit(t, bytes, each.size);
        count++;
    }
}

static void emit_step(trial *t, bool writes)
{
    static const uint8_t flag_changes[] = {0x58, 0x58, 0x78, 0xF8, 0xD8};
    uint8_t address = any_register(t);
    uint8_t value = (uint8_t)below(t, 256);
    unsigned choice = below(t, 10);
    if (choice < 3 && writes)
        EMIT(t, LDA_IMMEDIATE, value, STA_ZERO_PAGE, address);
    else if (choice == 3 && writes)
        EMIT(t, 0xA2, value, 0xF6, (uint8_t)(address - value)); /* INC zp,X, with a dummy read */
    else if (choice == 4)
        crtmcu_poke(t->machine, t->pc++, ANY_OF(t, flag_changes));
    else if (choice < 8)
        emit_read(t, address);
    else
        emit_delay(t);
}

/* Half of the programs set the chip up and then only look, which lets blocks fall asleep. */
static void write_program(trial *t)
{
    t->pc = PROGRAM_BASE;
    EMIT(t, 0xA2, t->variant->family->mirrors_stack ? 0xFF : 0x7F, 0x9A);
    for (int i = 0; i < 40; i++) {
        uint8_t value = (uint8_t)below(t, 256);
        uint8_t address = any_register(t);
        EMIT(t, LDA_IMMEDIATE, value, STA_ZERO_PAGE, address);
    }
    uint16_t loop = t->pc;
    bool writes = below(t, 2);
    unsigned kind = below(t, 3);
    for (int i = 0; i < 150; i++) {
        if (kind == 1 && below(t, 20) == 0)
            emit_wait(t);
        else if (kind == 2 && below(t, 4) == 0)
            emit_computation(t);
        else
            emit_step(t, writes);
    }
    EMIT(t, 0x4C, (uint8_t)loop, (uint8_t)(loop >> 8));
    /* The handler counts, and returns with I set in case its request stands. */
    t->pc = HANDLER;
    EMIT(t, INC_ZERO_PAGE, VARIABLES + 16, STA_ZERO_PAGE, VARIABLES + 17, 0x68, 0x09, 0x04, 0x48,
         LDA_ZERO_PAGE, VARIABLES + 17, 0x40);
    t->pc = 0xFFFA;
    EMIT(t, 0, HANDLER >> 8, 0, PROGRAM_BASE >> 8, 0, HANDLER >> 8);
}

static const char *any_pin(trial *t)
{
    size_t count = 1;
    while (crtmcu_pin_at(t->machine, count))
        count++;
    return crtmcu_pin_at(t->machine, below(t, count));
}

/* A name that the chip lacks is refused, the same in both runs. */
static const char *busy_pin(trial *t)
{
    static const char *const names[] = {"HSYNC",   "VSYNC", "HSYNCO", "VSYNCO", "HALFI", "HALFO",
                                        "PATTERN", "DAC2",  "SDA",    "SCL",    "HSO",   "VSO",
                                        "HLFI",    "HLFO",  "PAT",    "DA2",    "SDA2",  "SCL2"};
    return below(t, 4) ? ANY_OF(t, names) : any_pin(t);
}

static const char *any_input(trial *t)
{
    static const char *const modes[] = {"640x480@60",
                                        "1280x1024@85",
                                        "1024x768@43",
                                        "720x400@70",
                                        "1600x1200@85",
                                        "320x240@400",
                                        "8 100 104 112 128 20 22 24 30 +hsync"};
    static const char *const kinds[] = {"", "", ",composite", ",composite-xor"};
    static const char *const states[] = {"", "", "", "", ",standby", ",suspend", ",off"};
    static const char *const others[] = {
        "video=none", "ddc1=4", "i2c=w1@0x50 0 r4",    "i2c=r1@0x50",           "i2c-rate=400k",
        "RESET=z",    "VDD=5V", "i2c=w4@0x51 6 1 2 3", "i2c=w3@0x40 1 2 3 r90", "keys=up",
        "ddc1=40"};
    static const char *const drives[] = {"0", "1", "z", "z", "z", "1.5V", "2.6V"};
    unsigned choice = below(t, 3);
    if (choice == 0)
        return ANY_OF(t, others);
    const char *first = choice == 1 ? ANY_OF(t, modes) : busy_pin(t);
    const char *second = choice == 1 ? ANY_OF(t, kinds) : ANY_OF(t, drives);
    return choice == 1 ? format_text("video=%s%s%s", first, second, ANY_OF(t, states))
                       : format_text("%s=%s", first, second);
}

static void digest_text(void *user, const char *text, size_t size)
{
    trial *t = user;
    for (size_t i = 0; i < size; i++)
        t->digest = (t->digest ^ (uint8_t)text[i]) * UINT64_C(0x100000001B3);
}

void trial_watch(trial *t)
{
    crtmcu_vcd_end(t->machine);
    t->digest = 0;
    crtmcu_vcd_begin(t->machine, &t->probe, t->probe != NULL, digest_text, t, NULL);
}

/* Pins that the chip lacks are refused, the same in every run. */
static void fit_parts(trial *t)
{
    static const char *const kinds[] = {"filter", "pull-up", "pull-down", "keys,up=10k"};
    static const char *const names[] = {"a", "b", "keys"};
    crtmcu_add_part(t->machine, "rom", "24c02,scl=SCL,sda=SDA,address=0x51,write=20ms", NULL);
    crtmcu_add_part(t->machine, "bank", "registers,scl=SCL,sda=SDA,address=0x40,size=4", NULL);
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const char *kind = ANY_OF(t, kinds);
        crtmcu_add_part(t->machine, names[i], format_text("%s,pin=%s", kind, busy_pin(t)), NULL);
    }
}

void trial_begin(trial *t, const char *name, uint64_t seed, bool no_shortcuts)
{
    static const uint32_t crystals[] = {8000000, 8000000, 8000000, 7372800, 12000000};
    *t = (trial){.seed = seed, .random = seed, .variant = chip_variant_named(name)};
    t->machine = crtmcu_new(CRTMCU_OPTIONS(.chip = name, .seed = seed, .no_shortcuts = no_shortcuts,
                                           .crystal_hz = ANY_OF(t, crystals)),
                            NULL);
    write_program(t);
    if (below(t, 2))
        fit_parts(t);
    for (unsigned wires = below(t, 3); wires > 0; wires--) {
        const char *first = busy_pin(t);
        crtmcu_wire(t->machine, first, busy_pin(t), NULL);
    }
    for (unsigned i = 0, count = 2 + below(t, 12); i < count; i++) {
        /* On the CPU's grid, so that inputs often share an instant with something. */
        crtmcu_time time = i < 2 ? 0 : below(t, TRIAL_DURATION / (125 * NS)) * 125 * NS;
        crtmcu_input(t->machine, time, any_input(t), NULL);
    }
    t->probe = busy_pin(t);
    if (below(t, 2))
        t->probe = NULL;
    trial_watch(t);
}

static const char *describe(trial *t)
{
    crtmcu *machine = t->machine;
    uint8_t memory[0x100];
    for (size_t i = 0; i < sizeof memory; i++)
        memory[i] = crtmcu_peek(machine, (uint16_t)i);
    const char *text =
        format_text("cycle %lld vcd %llx memory %s pins ", (long long)crtmcu_cycles(machine),
                    (unsigned long long)t->digest, hex_text(memory, sizeof memory));
    char rest[1024] = "";
    FILE *stream = fmemopen(rest, sizeof rest, "w");
    for (size_t i = 0; crtmcu_pin_at(machine, i); i++)
        fputc('0' + crtmcu_level(machine, crtmcu_pin_at(machine, i)), stream);
    for (int which = CRTMCU_PC; which <= CRTMCU_P; which++)
        fprintf(stream, " %X", crtmcu_get(machine, (crtmcu_register)which));
    for (size_t i = 0; crtmcu_transfer_at(machine, i); i++)
        fprintf(stream, " %d:%s@%lld", status_of(machine, i), hex_read(machine, i),
                (long long)crtmcu_transfer_at(machine, i)->ended);
    for (size_t i = 0; crtmcu_reset_at(machine, i); i++)
        fprintf(stream, " reset@%lld", (long long)crtmcu_reset_at(machine, i)->time);
    fclose(stream);
    return format_text("%s%s", text, rest);
}

static uint64_t setting(const char *name, uint64_t usual)
{
    const char *text = getenv(name);
    return text ? strtoull(text, NULL, 10) : usual;
}

void trial_each_seed(void (*check)(const char *name, uint64_t seed), const char *name,
                     uint64_t count)
{
    uint64_t first = setting("CRTMCU_FIRST_SEED", 0);
    for (uint64_t i = 0; i < setting("CRTMCU_SEEDS", count); i++)
        check(name, first + i);
}

void assert_trials_agree(trial *a, trial *b)
{
    const char *name = a->variant->info.name;
    unsigned long long seed = a->seed;
    const char *first = describe(a);
    const char *second = describe(b);
    if (strcmp(first, second) != 0)
        fail_msg("%s, seed %llu:\n%s\n%s", name, seed, first, second);
}

void assert_snapshots_agree(trial *a, trial *b)
{
    snapshot first = save_snapshot(a->machine);
    snapshot second = save_snapshot(b->machine);
    /* After the size in the head, which would only tell that they differ. */
    for (size_t i = 24; i < first.size; i++)
        if (i == second.size || first.bytes[i] != second.bytes[i])
            fail_msg("%s, seed %llu: the snapshots at cycle %lld differ in byte %zu",
                     a->variant->info.name, (unsigned long long)a->seed,
                     (long long)crtmcu_cycles(a->machine), i);
    free(first.bytes);
    free(second.bytes);
}
