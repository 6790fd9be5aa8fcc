#include "support/trial.h"

#include "cpu/isa/disassembler.h"
#include "machine/machine.h"
#include "sim/random.h"

#include <crtmcu/readings.h>

enum { SUBROUTINES = 0xFC00, SUBROUTINE_SIZE = 0x60, SUBROUTINE_COUNT = 5 };
enum { IRQ_HANDLER = 0xFE00, NMI_HANDLER = 0xFE80, VARIABLES = 0x80 };
enum { JSR = 0x20, RTS = 0x60, PHA = 0x48 };
enum { LDA_IMMEDIATE = 0xA9, LDA_ZERO_PAGE = 0xA5, STA_ZERO_PAGE = 0x85, INC_ZERO_PAGE = 0xE6 };

unsigned trial_below(trial *t, size_t limit)
{
    return (unsigned)(random_next(&t->random) % limit);
}

#define ANY_OF(t, array) ((array)[trial_below(t, COUNT_OF(array))])

void trial_emit(trial *t, const uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++)
        crtmcu_poke(t->machine, t->pc++, bytes[i]);
}

/* Half of the time among the sixteen where the sync registers are. */
static uint8_t any_register(trial *t)
{
    size_t count = (size_t)t->variant->family->register_count;
    unsigned first = strcmp(t->variant->info.family, "wt6016") == 0 ? 0x10 : 0;
    return (uint8_t)(trial_below(t, 2) && count ? trial_below(t, count)
                                                : first + trial_below(t, 16));
}

void trial_emit_read(trial *t, uint8_t address)
{
    uint8_t variable = (uint8_t)(VARIABLES + trial_below(t, 16));
    TRIAL_EMIT(t, LDA_ZERO_PAGE, address, 0x26, variable, 0x65, variable, STA_ZERO_PAGE, variable);
}

static void emit_delay(trial *t)
{
    uint8_t outer = (uint8_t)(1 + trial_below(t, trial_below(t, 4) ? 2 : 40));
    uint8_t inner = (uint8_t)trial_below(t, 256);
    TRIAL_EMIT(t, 0xA0, outer, 0xA2, inner, 0xCA, 0xD0, 0xFD, 0x88, 0xD0, 0xFA);
}

/* The last subroutine only returns, so that a loop which calls it can still be idle. */
static void emit_call(trial *t, unsigned first)
{
    unsigned target =
        SUBROUTINES + SUBROUTINE_SIZE * (first + trial_below(t, SUBROUTINE_COUNT - first));
    TRIAL_EMIT(t, JSR, (uint8_t)target, (uint8_t)(target >> 8));
}

/* Goes on at the next instruction, by way of BRK, an RTS that jumps, or an indirect jump. */
static void emit_detour(trial *t)
{
    enum { POINTER = VARIABLES + 20 };
    unsigned form = trial_below(t, 3);
    unsigned next = t->pc + (form == 1 ? 6U : 11U);
    uint8_t low = (uint8_t)next;
    uint8_t high = (uint8_t)(next >> 8);
    if (form == 0)
        TRIAL_EMIT(t, 0x00, 0xEA);
    else if (form == 1)
        TRIAL_EMIT(t, LDA_IMMEDIATE, high, PHA, LDA_IMMEDIATE, low, PHA, RTS);
    else
        TRIAL_EMIT(t, LDA_IMMEDIATE, low, STA_ZERO_PAGE, POINTER, LDA_IMMEDIATE, high,
                   STA_ZERO_PAGE, POINTER + 1, 0x6C, POINTER, 0);
}

/* A loop that waits for a bit of a register, or for the handler, perhaps for ever. */
static void emit_wait(trial *t)
{
    static const uint8_t branches[] = {0x10, 0x30, 0x50, 0x70, 0xD0, 0xF0, 0xD0, 0xF0};
    uint8_t address = trial_below(t, 3) ? any_register(t) : VARIABLES + 16;
    uint8_t bit = (uint8_t)(1 << trial_below(t, 8));
    if (trial_below(t, 2))
        TRIAL_EMIT(t, 0x58);
    uint16_t top = t->pc;
    if (trial_below(t, 3) == 0)
        TRIAL_EMIT(t, LDA_IMMEDIATE, 0x55, STA_ZERO_PAGE, t->variant->family->watchdog_address);
    if (trial_below(t, 6) == 0)
        TRIAL_EMIT(t, 0x48, 0x58, 0x78, 0x68); /* PHA, CLI, SEI, PLA */
    if (trial_below(t, 5) == 0)
        emit_call(t, SUBROUTINE_COUNT - 1);
    unsigned form = trial_below(t, 4);
    if (form == 0)
        TRIAL_EMIT(t, LDA_ZERO_PAGE, address, 0x29, bit);
    else if (form == 1)
        TRIAL_EMIT(t, LDA_IMMEDIATE, bit, 0x25, address);
    else
        TRIAL_EMIT(t, form == 2 ? LDA_ZERO_PAGE : 0x24, address);
    uint8_t back = (uint8_t)(top - t->pc - 2);
    TRIAL_EMIT(t, ANY_OF(t, branches), back);
}

/* A loop that counts in two bytes while it polls a register or writes to one. */
static void emit_timeout(trial *t)
{
    enum { LOW = VARIABLES + 22, HIGH = VARIABLES + 23 };
    uint8_t address = any_register(t);
    uint8_t value = (uint8_t)trial_below(t, 256);
    uint8_t rounds = (uint8_t)(1 + trial_below(t, 6));
    TRIAL_EMIT(t, LDA_IMMEDIATE, rounds, STA_ZERO_PAGE, HIGH, STA_ZERO_PAGE, LOW);
    uint16_t top = t->pc;
    /* A path that changes with each iteration cannot be skipped. */
    if (trial_below(t, 2))
        TRIAL_EMIT(t, LDA_ZERO_PAGE, LOW, 0x4A, 0x90, 0);
    if (trial_below(t, 3))
        TRIAL_EMIT(t, LDA_IMMEDIATE, 0x55, STA_ZERO_PAGE, t->variant->family->watchdog_address);
    if (trial_below(t, 4) == 0)
        TRIAL_EMIT(t, LDA_IMMEDIATE, value, STA_ZERO_PAGE, (uint8_t)trial_below(t, 6));
    if (trial_below(t, 4))
        TRIAL_EMIT(t, LDA_ZERO_PAGE, address, 0x29, (uint8_t)(1 << value % 8),
                   value & 8 ? 0xD0 : 0xF0, 8);
    uint8_t back = (uint8_t)(top - t->pc - 4);
    TRIAL_EMIT(t, INC_ZERO_PAGE, LOW, 0xD0, back, 0xC6, HIGH, 0xD0, (uint8_t)(back - 4));
}

/* Any instructions that go straight on, so that fused pairs turn up. */
static void emit_computation(trial *t)
{
    for (int count = 0; count < 12;) {
        uint8_t bytes[3] = {(uint8_t)trial_below(t, 256),
                            (uint8_t)(VARIABLES + 32 + trial_below(t, 8)), 0};
        instruction each = instruction_decode(t->pc, bytes);
        if ((each.op.flow != FLOW_NEXT && each.op.flow != FLOW_BRANCH) || each.op.writes & USES_S)
            continue;
        if (each.op.mode == RELATIVE)
            bytes[1] = 0;
        trial_emit(t, bytes, each.size);
        count++;
    }
}

static void emit_step(trial *t, bool writes)
{
    static const uint8_t flag_changes[] = {0x58, 0x58, 0x78, 0xF8, 0xD8};
    uint8_t address = any_register(t);
    uint8_t value = (uint8_t)trial_below(t, 256);
    unsigned choice = trial_below(t, 10);
    if (choice < 3 && writes)
        TRIAL_EMIT(t, LDA_IMMEDIATE, value, STA_ZERO_PAGE, address);
    else if (choice == 3 && writes)
        TRIAL_EMIT(t, 0xA2, value, 0xF6,
                   (uint8_t)(address - value)); /* INC zp,X, with a dummy read */
    else if (choice == 4)
        crtmcu_poke(t->machine, t->pc++, ANY_OF(t, flag_changes));
    else if (choice < 8)
        trial_emit_read(t, address);
    else
        emit_delay(t);
}

/* Each calls only later ones, which bounds the stack. */
static void write_subroutines(trial *t, bool writes)
{
    for (unsigned i = 0; i < SUBROUTINE_COUNT; i++) {
        t->pc = (uint16_t)(SUBROUTINES + i * SUBROUTINE_SIZE);
        for (unsigned steps = i + 1 < SUBROUTINE_COUNT ? 1 + trial_below(t, 4) : 0; steps > 0;
             steps--) {
            if (trial_below(t, 3) == 0)
                emit_call(t, i + 1);
            else
                emit_step(t, writes);
        }
        TRIAL_EMIT(t, RTS);
    }
}

/* They count. The IRQ's returns with I set in case its request stands, and the NMI's leaves I. */
static void write_handlers(trial *t)
{
    t->pc = IRQ_HANDLER;
    TRIAL_EMIT(t, INC_ZERO_PAGE, VARIABLES + 16, STA_ZERO_PAGE, VARIABLES + 17, 0x68, 0x09, 0x04,
               PHA, LDA_ZERO_PAGE, VARIABLES + 17, 0x40);
    t->pc = NMI_HANDLER;
    TRIAL_EMIT(t, INC_ZERO_PAGE, VARIABLES + 16, STA_ZERO_PAGE, VARIABLES + 18, 0x40);
    /* The WT6016's DDC request takes NMI's vector, but stands like an IRQ. */
    uint16_t nmi = t->variant->family->register_count ? IRQ_HANDLER : NMI_HANDLER;
    t->pc = 0xFFFA;
    TRIAL_EMIT(t, (uint8_t)nmi, (uint8_t)(nmi >> 8), 0, PROGRAM_BASE >> 8, 0, IRQ_HANDLER >> 8);
}

/* Half of the programs set the chip up and then only read, which lets blocks fall asleep. */
static void write_program(trial *t)
{
    t->pc = PROGRAM_BASE;
    TRIAL_EMIT(t, 0xA2, t->variant->family->mirrors_stack ? 0xFF : 0x7F, 0x9A);
    for (int i = 0; i < 40; i++) {
        uint8_t value = (uint8_t)trial_below(t, 256);
        uint8_t address = any_register(t);
        TRIAL_EMIT(t, LDA_IMMEDIATE, value, STA_ZERO_PAGE, address);
    }
    uint16_t loop = t->pc;
    bool writes = trial_below(t, 2);
    unsigned kind = trial_below(t, 3);
    for (int i = 0; i < 150; i++) {
        if (kind == 1 && trial_below(t, 20) == 0)
            emit_wait(t);
        else if (kind == 2 && trial_below(t, 4) == 0)
            emit_computation(t);
        else if (trial_below(t, 16) == 0)
            emit_timeout(t);
        else if (trial_below(t, 8) == 0)
            emit_call(t, 0);
        else if (trial_below(t, 30) == 0)
            emit_detour(t);
        else
            emit_step(t, writes);
    }
    TRIAL_EMIT(t, 0x4C, (uint8_t)loop, (uint8_t)(loop >> 8));
    assert_true(t->pc <= SUBROUTINES);
    write_subroutines(t, writes);
    write_handlers(t);
}

static const char *any_pin(trial *t)
{
    size_t count = 1;
    while (crtmcu_pin_at(t->machine, count))
        count++;
    return crtmcu_pin_at(t->machine, trial_below(t, count));
}

static bool has_pin(const trial *t, const char *name)
{
    return variant_find_pin(t->variant, name) >= 0;
}

/* Mostly one on which much happens. */
static const char *busy_pin(trial *t)
{
    static const char *const names[] = {"HSYNC",   "VSYNC", "HSYNCO", "VSYNCO", "HALFI", "HALFO",
                                        "PATTERN", "DAC2",  "SDA",    "SCL",    "HSO",   "VSO",
                                        "HLFI",    "HLFO",  "PAT",    "DA2",    "SDA2",  "SCL2"};
    for (int tries = trial_below(t, 4) ? 8 : 0; tries > 0; tries--) {
        const char *name = ANY_OF(t, names);
        if (has_pin(t, name))
            return name;
    }
    return any_pin(t);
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
        "RESET=z",    "VDD=5V", "i2c=w4@0x51 6 1 2 3", "i2c=w3@0x40 1 2 3 r90", "ddc1=40"};
    static const char *const drives[] = {"0", "1", "z", "z", "z", "1.5V", "2.6V"};
    if (t->has_keys && trial_below(t, 4) == 0)
        return trial_below(t, 2) ? "keys=up" : "keys=none";
    unsigned choice = t->variant->family->ddc_channels ? trial_below(t, 3) : 2;
    if (choice == 0)
        return ANY_OF(t, others);
    const char *first = choice == 1 ? ANY_OF(t, modes) : busy_pin(t);
    const char *second = choice == 1 ? ANY_OF(t, kinds) : ANY_OF(t, drives);
    return choice == 1 ? format_text("video=%s%s%s", first, second, ANY_OF(t, states))
                       : format_text("%s=%s", first, second);
}

/* What the machine refuses tests nothing. */
static void require(const trial *t, bool accepted, const crtmcu_error *error)
{
    if (!accepted)
        fail_msg("%s, seed %llu: %s", t->variant->info.name, (unsigned long long)t->seed,
                 error->message);
}

static void give(trial *t, crtmcu_time time, const char *assignment)
{
    crtmcu_error error;
    require(t, crtmcu_input(t->machine, time, assignment, &error), &error);
}

/* On the CPU's grid, so that inputs often share an instant with something. */
static crtmcu_time any_time(trial *t, crtmcu_time limit)
{
    return trial_below(t, (size_t)(limit / (125 * NS))) * 125 * NS;
}

/* From half a cycle to many instructions long, and often so close that IRQ and NMI overlap. */
static void pulse_interrupt_pins(trial *t)
{
    crtmcu_time time = 0;
    for (int i = 0; i < 120; i++) {
        time = i % 3 ? time + any_time(t, 4 * US) : any_time(t, TRIAL_DURATION);
        const char *pin = trial_below(t, 3) ? "IRQ" : "NMI";
        crtmcu_time width = 125 * NS + any_time(t, trial_below(t, 2) ? 3 * US : 300 * US);
        give(t, time, format_text("%s=0", pin));
        give(t, time + width, format_text("%s=z", pin));
    }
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
    crtmcu_error error;
    if (t->probe)
        require(t, crtmcu_vcd_begin(t->machine, &t->probe, 1, digest_text, t, &error), &error);
}

void trial_fit(trial *t, const char *name, const char *description)
{
    crtmcu_error error;
    require(t, crtmcu_add_part(t->machine, name, description, &error), &error);
}

static void fit_parts(trial *t)
{
    static const char *const kinds[] = {"filter", "pull-up", "pull-down", "keys,up=10k"};
    static const char *const names[] = {"a", "b", "keys"};
    if (t->variant->family->ddc_channels) {
        trial_fit(t, "rom", "24c02,scl=SCL,sda=SDA,address=0x51,write=20ms");
        trial_fit(t, "bank", "registers,scl=SCL,sda=SDA,address=0x40,size=4");
    }
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const char *kind = ANY_OF(t, kinds);
        trial_fit(t, names[i], format_text("%s,pin=%s", kind, busy_pin(t)));
        t->has_keys = strcmp(names[i], "keys") == 0 && strncmp(kind, "keys", 4) == 0;
    }
}

/* What all the trials of one test have come across. */
static trial_coverage coverage;

/* It sets no trap, so it hears of every interrupt but of only some instructions. */
static void count_step(void *owner, const cpu_step *step)
{
    const cpu *core = owner;
    if (step->abandoned || step->kind == STEP_RESET)
        return;
    if (step->kind == STEP_INTERRUPT) {
        bool is_nmi = step->accesses[step->cycles - 2].address == core->vectors + VECTOR_NMI;
        *(is_nmi ? &coverage.nmis : &coverage.irqs) += 1;
    } else {
        coverage.calls += step_opcode(step)->flow == FLOW_CALL;
        coverage.returns += step_opcode(step)->flow == FLOW_RETURN;
    }
}

crtmcu_stop trial_run(trial *t, crtmcu_time until)
{
    chip *mcu = &t->machine->chip;
    const engine_counters *counters = &mcu->cpu.engines.counters;
    engine_counters before = *counters;
    cpu_observer observer = {.stepped = count_step, .owner = &mcu->cpu};
    cpu_add_observer(&mcu->cpu, &observer);
    crtmcu_stop stop = crtmcu_run(t->machine, until);
    cpu_remove_observer(&mcu->cpu, &observer);
    coverage.runs++;
    coverage.whole_runs += stop == CRTMCU_STOP_TIME;
    coverage.fast_runs += counters->fast_cycles > before.fast_cycles;
    coverage.direct_runs += counters->direct_accesses > before.direct_accesses;
    coverage.idle_runs += counters->skipped_cycles > before.skipped_cycles;
    coverage.counted_runs += counters->counted_cycles > before.counted_cycles;
    coverage.nested_runs += counters->nested_skips > before.nested_skips;
    coverage.steady_runs += counters->steady_reads > before.steady_reads;
    coverage.deferred_runs += counters->deferred_writes > before.deferred_writes;
    bool skips_edges = false;
    for (int pin = 0; pin < t->variant->family->pin_count; pin++)
        skips_edges |= mcu->pins[pin].skipping;
    coverage.wave_runs += skips_edges;
    if (!t->machine->sim.shortcuts)
        assert_false(skips_edges || counters->fast_cycles || counters->skipped_cycles ||
                     counters->counted_cycles || counters->direct_accesses ||
                     t->machine->board.host.master.burst.finished);
    return stop;
}

void trial_begin(trial *t, const char *name, uint64_t seed, bool no_shortcuts)
{
    static const uint32_t crystals[] = {8000000, 8000000, 8000000, 7372800, 12000000};
    *t = (trial){.seed = seed, .random = seed, .variant = chip_variant_named(name)};
    t->machine = crtmcu_new(CRTMCU_OPTIONS(.chip = name, .seed = seed, .no_shortcuts = no_shortcuts,
                                           .crystal_hz = ANY_OF(t, crystals)),
                            NULL);
    if (seed % 2) {
        crtmcu_error error;
        const char *mixture = format_text("%llu", (unsigned long long)seed);
        require(t, crtmcu_set_reading(t->machine, "mix", mixture, &error), &error);
    }
    write_program(t);
    if (trial_below(t, 2))
        fit_parts(t);
    for (unsigned wires = trial_below(t, 3); wires > 0; wires--) {
        const char *first = busy_pin(t);
        crtmcu_error error;
        require(t, crtmcu_wire(t->machine, first, busy_pin(t), &error), &error);
    }
    for (unsigned i = 0, count = 2 + trial_below(t, 12); i < count; i++) {
        crtmcu_time time = i < 2 ? 0 : any_time(t, TRIAL_DURATION);
        give(t, time, any_input(t));
    }
    if (!t->variant->family->register_count)
        pulse_interrupt_pins(t);
    t->probe = busy_pin(t);
    if (trial_below(t, 2))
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

static uint64_t from_environment(const char *name, uint64_t usual)
{
    const char *text = getenv(name);
    return text ? strtoull(text, NULL, 10) : usual;
}

trial_seeds trial_choose_seeds(uint64_t usual_count)
{
    return (trial_seeds){from_environment("CRTMCU_FIRST_SEED", 0),
                         from_environment("CRTMCU_SEEDS", usual_count)};
}

/* One seed may miss any of these. The bounds are low, and only catch trials that miss their mark.
 */
static void check_coverage(const chip_variant *variant, int64_t seeds)
{
    assert_true(coverage.whole_runs > coverage.runs * 3 / 4);
    assert_true(coverage.fast_runs > coverage.runs / 4);
    assert_true(coverage.idle_runs > coverage.runs / 100);
    assert_true(coverage.counted_runs > coverage.runs / 20);
    assert_true(coverage.nested_runs > coverage.runs / 200);
    assert_true(coverage.irqs > seeds);
    if (variant->family->register_count) {
        assert_true(coverage.direct_runs > coverage.runs / 10);
        assert_true(coverage.steady_runs > coverage.runs / 100);
        assert_true(coverage.deferred_runs > coverage.runs / 50);
        assert_true(coverage.wave_runs > coverage.runs / 10);
    } else {
        assert_true(coverage.nmis > seeds);
    }
}

trial_coverage trial_each_seed(void (*check)(const char *name, uint64_t seed), const char *name,
                               uint64_t count)
{
    trial_seeds seeds = trial_choose_seeds(count);
    coverage = (trial_coverage){0};
    for (uint64_t i = 0; i < seeds.count; i++)
        check(name, seeds.first + i);
    if (seeds.count >= count)
        check_coverage(chip_variant_named(name), (int64_t)seeds.count);
    return coverage;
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
