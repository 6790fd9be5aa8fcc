/*
 * The rules for unknown bits against brute force. If any two contents of a few unset cells make a
 * random program use other addresses, or write other values to a register, there must be a finding.
 */
#include "findings/expect.h"
#include "sim/random.h"

enum { PROGRAMS = 4000, CONTENTS = 48, CELL = 0x90, CELLS = 3, DACH0 = 0x30, NOP = 0xEA };

typedef struct program {
    uint8_t bytes[PROGRAM_SIZE];
    size_t size;
    uint64_t random;
} program;

static unsigned below(uint64_t *random, size_t bound)
{
    return (unsigned)(random_next(random) % bound);
}

/* Masks and the ends of the range are where the rules are subtle. */
static uint8_t telling_byte(uint64_t *random)
{
    static const uint8_t bytes[] = {0x00, 0xFF, 0x01, 0x80, 0x7F, 0xFE, 0x0F, 0xF0, 0x00, 0xFF};
    return below(random, 3) ? bytes[below(random, sizeof bytes)] : (uint8_t)below(random, 256);
}

static void emit(program *p, unsigned byte)
{
    p->bytes[p->size++] = (uint8_t)byte;
}

static void emit_one_of(program *p, const char *opcodes)
{
    emit(p, (uint8_t)opcodes[below(&p->random, strlen(opcodes))]);
}

static void emit_work(program *p)
{
    unsigned kind = below(&p->random, 16);
    if (kind < 5) { /* LDA AND ORA AND ORA EOR ADC SBC CMP CPX CPY, immediate */
        emit_one_of(p, "\xA9\x29\x09\x29\x09\x49\x69\xE9\xC9\xE0\xC0");
        emit(p, telling_byte(&p->random));
    } else if (kind < 11) { /* all that has a zero-page mode */
        emit_one_of(p, "\xA5\xA5\xA6\xA4\x85\x85\x86\x84\x25\x05\x45\x65\xE5\xC5\xE4\xC4\x24"
                       "\xE6\xC6\x06\x46\x26\x66");
        emit(p, CELL + below(&p->random, CELLS));
    } else if (kind < 15) { /* transfers, steps, shifts and flags */
        emit_one_of(p, "\xAA\xA8\x8A\x98\xE8\xC8\xCA\x88\x0A\x4A\x2A\x6A\x18\x38\xB8\xF8\xD8");
    } else { /* PHA or PHP, then PLA or PLP */
        emit_one_of(p, "\x48\x08");
        emit_one_of(p, "\x68\x28");
    }
}

static void emit_use(program *p)
{
    unsigned kind = below(&p->random, 8);
    if (kind < 6) { /* a branch over a NOP */
        emit_one_of(p, "\x10\x30\x50\x70\x90\xB0\xD0\xF0");
        emit(p, 1);
        emit(p, NOP);
    } else if (kind == 6) { /* STA, STX or STY */
        emit_one_of(p, "\x85\x86\x84");
        emit(p, DACH0);
    } else { /* LDA from ROM, indexed */
        emit_one_of(p, "\xBD\xB9");
        emit(p, 0);
        emit(p, PROGRAM_BASE >> 8);
    }
}

/* LDA, LDX and LDY come first, as the CPU's own registers also vary with the seed. */
static void make_program(program *p, uint64_t seed)
{
    *p = (program){.random = seed};
    for (const char *load = "\xA9\xA2\xA0"; *load; load++) {
        emit(p, (uint8_t)*load);
        emit(p, telling_byte(&p->random));
    }
    for (unsigned steps = 2 + below(&p->random, 9); steps; steps--)
        emit_work(p);
    emit_use(p);
    emit(p, NOP);
}

static crtmcu *machine_with(const program *p, uint64_t seed, bool no_shortcuts)
{
    crtmcu *machine = crtmcu_new(
        CRTMCU_OPTIONS(.chip = "nt6862", .seed = seed, .no_shortcuts = no_shortcuts), NULL);
    for (size_t i = 0; i < p->size; i++)
        assert_true(crtmcu_poke(machine, (uint16_t)(PROGRAM_BASE + i), p->bytes[i]));
    crtmcu_set_breakpoint(machine, (uint16_t)(PROGRAM_BASE + p->size - 1), true);
    return machine;
}

static void run_once(crtmcu *machine)
{
    crtmcu_set(machine, CRTMCU_PC, PROGRAM_BASE);
    crtmcu_set(machine, CRTMCU_SP, 0xFF);
    crtmcu_set(machine, CRTMCU_P, 0x24);
    assert_int_equal(crtmcu_run(machine, crtmcu_now(machine) + 1 * MS), CRTMCU_STOP_BREAKPOINT);
}

static void hash_cycle(void *user, int64_t cycle, bool write, uint16_t address, uint8_t value)
{
    (void)cycle;
    uint64_t *hash = user;
    *hash = (*hash ^ address ^ (write && address == DACH0 ? value * 0x10000U : 0)) * 0x100000001B3;
}

/* Pokes stand in for seeds, which would seldom give $00 or $FF. */
static bool depends_on_the_cells(program *p)
{
    crtmcu *machine = machine_with(p, 0, false);
    uint64_t hash = 0;
    uint64_t first = 0;
    crtmcu_watch_bus(machine, hash_cycle, &hash);
    for (int i = 0; i < CONTENTS && hash == first; i++) {
        for (int cell = CELL; cell < CELL + CELLS; cell++)
            crtmcu_poke(machine, (uint16_t)cell, telling_byte(&p->random));
        hash = 1;
        run_once(machine);
        first = i ? first : hash;
    }
    crtmcu_free(machine);
    return hash != first;
}

static bool has_finding(const program *p, uint64_t seed, bool no_shortcuts)
{
    crtmcu *machine = machine_with(p, seed, no_shortcuts);
    run_once(machine);
    const crtmcu_finding *found = crtmcu_finding_at(machine, 0);
    bool has_one = found && strcmp(found->id, "uninitialised-read") == 0;
    crtmcu_free(machine);
    return has_one;
}

static void no_dependence_is_missed_and_few_are_imagined(void **state)
{
    (void)state;
    int dependent = 0;
    int imagined = 0;
    for (uint64_t seed = 1; seed <= PROGRAMS; seed++) {
        program p;
        make_program(&p, seed);
        bool depends = depends_on_the_cells(&p);
        bool is_found = has_finding(&p, seed, false);
        if (depends && !is_found)
            fail_msg("missed in %s", hex_text(p.bytes, p.size));
        if (is_found != has_finding(&p, seed + 1, true))
            fail_msg("the seed or the shortcuts matter in %s", hex_text(p.bytes, p.size));
        dependent += depends;
        imagined += is_found && !depends;
    }
    print_message("%d depend on the cells; %d more have a finding\n", dependent, imagined);
    assert_in_range(dependent, PROGRAMS / 5, PROGRAMS * 4 / 5);
    assert_true(imagined < (PROGRAMS - dependent) / 5);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_dependence_is_missed_and_few_are_imagined),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
