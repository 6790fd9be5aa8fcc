#include "disasm/trial.h"

#include "disasm/calls.h"
#include "disasm/walk.h"

/* The evidence is in bits. The weights are a judgement; docs/disasm.md says how well they do. */
enum {
    CALLS_KNOWN_CODE = 10,
    JOINS_KNOWN_CODE = 3,
    USES_KNOWN_CELL = 1,
    USES_KNOWN_ADDRESS = 6, /* of 16 bits */
    USES_NEW_ADDRESS = -1,
    USES_EMPTY_ADDRESS = -6,
    IS_USED_AS_DATA = -7,
    REPEATS_ITSELF = -3,
    BRANCHES_TO_NEXT = -5,
    IGNORES_ITS_RESULT = -4,
    STOPS_AT_DATA = -8,
    MAX_FROM_AFAR = 10, /* what code beyond the first straight run can add */
    MAX_OPCODE_BITS = 3,
    MIN_OPCODE_BITS = -3,
};

enum { MAX_RUN_UP = 6, INSTRUCTIONS_AHEAD = 6, MAX_SCORED = 32 };

typedef struct trial {
    code_map *map;
    walk code;
    address_set operands;
    int afar; /* the evidence beyond the first straight run */
} trial;

/* Runs from `start` up to the branch, with every earlier branch not taken. */
static bool is_taken_from(const code_map *map, uint16_t start, const instruction *branch)
{
    evaluator state;
    evaluator_init(&state, start);
    /* A constant in ROM may be an option, and code is there for its other values too. */
    state.ignores_memory = true;
    for (instruction at; state.pc < branch->address && code_map_decode(map, state.pc, &at);) {
        if (at.op.flow == FLOW_BRANCH)
            evaluator_branch(&state, &at, false);
        else if (at.op.flow == FLOW_NEXT)
            evaluator_step(&state, map, &at);
        else
            return false;
    }
    bool taken = false;
    return state.pc == branch->address && evaluator_decides(&state, branch, &taken) && taken;
}

bool is_always_taken(const code_map *map, const instruction *branch)
{
    uint16_t start = branch->address;
    instruction before;
    for (int i = 0; i < MAX_RUN_UP && !(map->marks[start] & MARK_TARGET) &&
                    code_map_before(map, start, &before) &&
                    (before.op.flow == FLOW_NEXT || before.op.flow == FLOW_BRANCH);
         i++)
        start = before.address;
    return is_taken_from(map, start, branch);
}

static bool is_possible(const code_map *map, const instruction *at)
{
    const chip_variant *variant = map->variant;
    if (at->op.flow == FLOW_BREAK)
        return false;
    for (unsigned i = 0; i < at->size; i++)
        if (map->marks[at->address + i] & MARK_NOT_CODE)
            return false;
    if (opcode_names_its_target(&at->op))
        return code_map_has(map, at->operand) ||
               (at->op.flow != FLOW_BRANCH && variant_has_ram(variant, at->operand)) ||
               map->marks[at->operand] & MARK_TARGET;
    /* BIT with a long operand is also a way to skip the instruction in that operand. */
    if (at->size < 3 || at->op.mnemonic == MNEMONIC_bit)
        return true;
    unsigned last = at->operand + (at->op.index ? UINT8_MAX : 0U);
    if (at->operand < variant->info.ram_base + variant->info.ram_size ||
        variant_has_ram(variant, at->operand) || last > UINT16_MAX)
        return last <= UINT16_MAX || !at->writes || last - UINT16_MAX > variant->info.ram_base;
    return (at->op.index && variant_has_ram(variant, last)) ||
           (!at->writes && last >= map->first) || map->marks[at->operand] & MARK_DATA;
}

bool can_run_on(const code_map *map, unsigned address)
{
    instruction at;
    for (int i = 0; i < INSTRUCTIONS_AHEAD; i++, address += at.size) {
        if (!code_map_has(map, address) || map->marks[address] & MARK_REACHED)
            return true;
        if (map->marks[address] & MARK_OPERAND || !code_map_decode(map, address, &at) ||
            !is_possible(map, &at))
            return false;
        if (at.op.flow != FLOW_NEXT)
            return true;
    }
    return true;
}

/* How much more often the image's known code has this opcode than random bytes would. */
static int opcode_evidence(const code_map *map, const instruction *at)
{
    /* A prior that stands for as many instructions keeps a small sample from saying too much. */
    enum { PRIOR_INSTRUCTIONS = 256 };
    bool is_usual = at->op.kind == OPCODE_LOAD || at->op.kind == OPCODE_STORE ||
                    at->op.kind == OPCODE_CONTROL || at->op.kind == OPCODE_TRANSFER ||
                    at->op.mode == IMMEDIATE;
    unsigned long seen = 4UL * map->opcode_counts[map->bytes[at->address]] +
                         (is_usual && at->op.mode != INDIRECT_X ? 12U : 2U);
    unsigned long chance = 4UL * (map->instruction_count + PRIOR_INSTRUCTIONS) / 256;
    int bits = MIN_OPCODE_BITS;
    while (bits < MAX_OPCODE_BITS && seen * 12 >= chance << (bits + 1 - MIN_OPCODE_BITS))
        bits++;
    return bits;
}

static int operand_evidence(const code_map *map, const instruction *at)
{
    unsigned marks = map->marks[at->operand];
    if (!instruction_has_address(at))
        return 0;
    if (at->op.flow == FLOW_BRANCH)
        return at->operand == at->address + at->size ? BRANCHES_TO_NEXT : 0;
    if (opcode_names_its_target(&at->op)) {
        if (!(marks & MARK_REACHED))
            return code_map_has(map, at->operand) ? 0 : USES_EMPTY_ADDRESS;
        return marks & MARK_TARGET ? CALLS_KNOWN_CODE : JOINS_KNOWN_CODE;
    }
    if (marks & MARK_DATA)
        return at->size == 3 && at->operand ? USES_KNOWN_ADDRESS : USES_KNOWN_CELL;
    if (variant_has_register(map->variant, at->operand) || at->op.index ||
        variant_has_ram(map->variant, at->operand) || code_map_has(map, at->operand))
        return at->size == 3 && at->operand < map->first ? JOINS_KNOWN_CODE : USES_NEW_ADDRESS;
    return at->op.mnemonic == MNEMONIC_bit ? 0 : USES_EMPTY_ADDRESS;
}

/* `before` is the instruction that falls through to it, or is zeroed. */
static int evidence(const code_map *map, const instruction *before, const instruction *at)
{
    int bits = opcode_evidence(map, at) + operand_evidence(map, at);
    /* A table that is indexed from 1 has its label on the last byte of the code before it. */
    if (map->marks[at->address] & MARK_DATA && (opcode_continues(&at->op) || !before->size))
        bits += IS_USED_AS_DATA;
    if (before->size && map->bytes[before->address] == map->bytes[at->address] &&
        before->operand == at->operand && at->op.kind != OPCODE_SHIFT && at->op.flow != FLOW_CALL)
        bits = bits < 0 ? bits : (at->size > 1) * REPEATS_ITSELF;
    if (before->op.kind == OPCODE_LOAD && at->op.kind == OPCODE_LOAD &&
        before->op.writes == at->op.writes)
        bits += IGNORES_ITS_RESULT;
    return bits;
}

/* BIT may hide an instruction in its operand. */
static bool claim_bytes(trial *self, const instruction *at)
{
    if (set_has(&self->operands, at->address))
        return false;
    for (unsigned i = 1; i < at->size && at->op.mnemonic != MNEMONIC_bit; i++) {
        uint16_t address = (uint16_t)(at->address + i);
        if (code_map_is_code(self->map, address) || set_has(&self->code.seen, address))
            return false;
        set_add(&self->operands, address);
    }
    return true;
}

static bool is_inside_an_instruction(const code_map *map, unsigned address)
{
    if (!(map->marks[address] & MARK_OPERAND) || map->marks[address] & MARK_REACHED)
        return false;
    return !(map->marks[address - 1] & MARK_REACHED) ||
           opcode_table[map->bytes[address - 1]].mnemonic != MNEMONIC_bit;
}

/* Where the straight run goes on, or 0 if it ends. `block` is where the flags began to be known. */
static unsigned next_in_run(trial *self, uint16_t block, const instruction *at, int *bits)
{
    unsigned next = at->address + at->size;
    if (at->op.flow == FLOW_CALL && takes_return_address(self->map, at->operand)) {
        call_exits exits;
        find_call_exits(self->map, at, &exits);
        return exits.count == 1 && address_is_constant(exits.to) ? constant_target(exits.to) : 0;
    }
    if (at->op.flow == FLOW_BRANCH && is_taken_from(self->map, block, at))
        return 0;
    if (at->op.flow == FLOW_BRANCH && !can_run_on(self->map, next)) {
        *bits += STOPS_AT_DATA;
        return 0;
    }
    return opcode_continues(&at->op) ? next : 0;
}

/* Gives the evidence of the instructions from there up to a jump or a return. */
static int try_run(trial *self, unsigned address)
{
    code_map *map = self->map;
    instruction before = {0};
    uint16_t block = (uint16_t)address;
    int bits = 0;
    for (int count = 0; address; count++) {
        instruction at;
        if (code_map_has(map, address) && map->marks[address] & MARK_REACHED)
            break;
        if (map->steps_left-- <= 0 || !code_map_decode(map, address, &at) ||
            !is_possible(map, &at) || is_inside_an_instruction(map, address) ||
            !claim_bytes(self, &at))
            return TRIAL_FAILED;
        set_add(&self->code.seen, at.address);
        bits += count < MAX_SCORED ? evidence(map, &before, &at) : 0;
        if (opcode_names_its_target(&at.op) && code_map_has(map, at.operand)) {
            if (set_has(&self->operands, at.operand))
                return TRIAL_FAILED;
            walk_add(&self->code, at.operand);
        }
        address =
            next_in_run(self, before.op.flow == FLOW_BRANCH ? before.address : block, &at, &bits);
        block = at.op.flow == FLOW_NEXT ? block : (uint16_t)address;
        before = at;
        if (set_has(&self->code.seen, (uint16_t)address))
            break;
    }
    return bits;
}

int trial_score(code_map *map, uint16_t start)
{
    instruction first;
    if (!code_map_decode(map, start, &first) || !is_possible(map, &first))
        return TRIAL_FAILED;
    trial self = {.map = map};
    int bits = try_run(&self, start);
    while (bits != TRIAL_FAILED && self.code.done < self.code.count) {
        int more = try_run(&self, self.code.queue[self.code.done++]);
        if (more == TRIAL_FAILED)
            return TRIAL_FAILED;
        self.afar += more;
    }
    if (bits == TRIAL_FAILED)
        return bits;
    return bits + (self.afar / 2 < MAX_FROM_AFAR ? self.afar / 2 : MAX_FROM_AFAR);
}
