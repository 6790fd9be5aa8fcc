/*
 * Any bytes as firmware must leave the same snapshot under translated code as under the exact
 * engine. The input is a byte for the chip, one for its options, and then the program.
 */
#include "machine/machine.h"
#include "support/fuzz.h"

enum { HEADER = 2, BASE = 0xF080, MAX_PROGRAM = 0x100, ROUNDS = 24, RAM_END = 0x280 };

/* Undefined opcodes become defined ones, and addresses are drawn to the program and to RAM. */
static void load_program(crtmcu *machine, const uint8_t *bytes, size_t size)
{
    for (unsigned at = 0; at < MAX_PROGRAM;) {
        uint8_t code[] = {bytes[at % size], bytes[(at + 1) % size], bytes[(at + 2) % size]};
        while (opcode_table[code[0]].flow == FLOW_STOP)
            code[0]++;
        const opcode_info *op = &opcode_table[code[0]];
        if (opcode_names_its_target(op))
            code[2] = (uint8_t)((BASE >> 8) + (code[1] < (uint8_t)BASE));
        else if (code[2] < 0xF0)
            code[2] %= 3;
        for (unsigned i = 0; i < sizeof code && i < opcode_size(op); i++)
            crtmcu_poke(machine, (uint16_t)(BASE + at++), code[i]);
    }
    for (unsigned vector = CPU_VECTORS; vector < CPU_ADDRESSES; vector++)
        crtmcu_poke(machine, (uint16_t)vector, (uint8_t)(vector % 2 ? BASE >> 8 : BASE));
    for (unsigned address = 0x80; address < RAM_END - 16; address++)
        crtmcu_poke(machine, (uint16_t)address, bytes[address % size]);
}

static void meddle(crtmcu *machine, uint8_t choice, uint8_t value)
{
    if (choice % 8 == 0)
        crtmcu_set_breakpoint(machine, BASE + value, choice & 8);
    else if (choice % 8 == 1)
        crtmcu_poke(machine, BASE + value, choice);
    else if (choice % 8 == 2)
        crtmcu_input(machine, crtmcu_now(machine) + value * 100 * CRTMCU_NS,
                     choice & 8 ? "IRQ=0" : "IRQ=1", NULL);
}

/* A program that has gone astray begins again. */
static crtmcu_stop run_round(crtmcu *machine, uint8_t length)
{
    if (crtmcu_get(machine, CRTMCU_PC) - BASE >= MAX_PROGRAM)
        crtmcu_set(machine, CRTMCU_PC, BASE);
    return crtmcu_run(machine, crtmcu_now(machine) + (length + 1) * 500 * CRTMCU_NS);
}

static void digest_bytes(void *user, const char *bytes, size_t size)
{
    uint64_t *digest = user;
    for (size_t i = 0; i < size; i++)
        *digest = *digest * 1099511628211U + (uint8_t)bytes[i];
}

static uint64_t run_and_digest(const uint8_t *bytes, size_t size, bool is_exact)
{
    crtmcu *machine =
        crtmcu_new(CRTMCU_OPTIONS(.chip = fuzz_chip(bytes[0]), .seed = bytes[1] >> 1,
                                  .no_findings = bytes[1] & 1, .no_shortcuts = is_exact),
                   NULL);
    REQUIRE(machine);
    cpu *core = &machine->chip.cpu;
    core->engines.native.is_eager = true;
    /* Only ROM is translated, and the bare 6502 has none. */
    cpu_map(core, 0xF000, 0x1000, CELL_ROM);
    load_program(machine, bytes + HEADER, size - HEADER);
    uint64_t digest = 0;
    for (size_t round = 0; round < ROUNDS; round++) {
        crtmcu_stop stop = run_round(machine, bytes[round * 3 % size]);
        const uint8_t state[] = {
            (uint8_t)stop, (uint8_t)core->cycle, core->a, core->x, core->y, core->s, core->p};
        digest_bytes(&digest, (const char *)state, sizeof state);
        meddle(machine, bytes[(round * 3 + 1) % size], bytes[(round * 3 + 2) % size]);
    }
    REQUIRE(crtmcu_save(machine, digest_bytes, &digest, NULL));
    crtmcu_free(machine);
    return digest;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    if (size > HEADER)
        REQUIRE(run_and_digest(bytes, size, false) == run_and_digest(bytes, size, true));
    return 0;
}
