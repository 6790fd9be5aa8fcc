#include "disasm/calls.h"

#include "disasm/walk.h"

enum {
    MAX_NESTING = 4,
    RETURN_ADDRESS_SIZE = 2,
    MAX_FORKS = 24,    /* that wait for their turn */
    MAX_STATES = 512,  /* in which an undecided branch has been met */
    MAX_STEPS = 20000, /* for one call */
};

/* How many bytes of the stack it can reach, from its return address upwards. */
/* NOLINTNEXTLINE(misc-no-recursion): MAX_NESTING bounds it. */
static int stack_reach(code_map *map, uint16_t subroutine, int nesting)
{
    if (map->stack_reach[subroutine] || nesting == MAX_NESTING)
        return map->stack_reach[subroutine] ? map->stack_reach[subroutine] - 1 : 0;
    walk code = {0};
    int depths[MAX_WALK] = {0}; /* how much it has pushed before each instruction */
    int reach = 0;
    walk_add(&code, subroutine);
    for (instruction at; walk_next(&code, map, &at);) {
        int depth = depths[code.done - 1];
        int here = 0;
        if (at.op.kind == OPCODE_STACK)
            depth -= at.op.stack_change;
        if (at.op.mnemonic == MNEMONIC_tsx)
            here = 2 * RETURN_ADDRESS_SIZE;
        else if (at.op.flow == FLOW_CALL)
            here = stack_reach(map, at.operand, nesting + 1) - RETURN_ADDRESS_SIZE - depth;
        here = here > -depth ? here : -depth;
        reach = here > reach ? here : reach;
        size_t added = code.count;
        /* What follows the call of such a subroutine may be data. */
        if (at.op.mnemonic != MNEMONIC_txs &&
            (at.op.flow != FLOW_CALL || stack_reach(map, at.operand, nesting + 1) == 0))
            walk_on(&code, &at, false);
        for (; added < code.count; added++)
            depths[added] = depth;
    }
    reach = reach < EVALUATOR_STACK ? reach : EVALUATOR_STACK;
    map->stack_reach[subroutine] = (uint8_t)(reach + 1);
    return reach;
}

bool takes_return_address(code_map *map, uint16_t subroutine)
{
    return map->variant->info.rom_size && stack_reach(map, subroutine, 0) > 0;
}

/* Calls that loop or use the hardware are passed over, unless they use the return address. */
static bool matters(code_map *map, const evaluator *state, uint16_t subroutine)
{
    if (state->registers[1].from_return || state->registers[2].from_return ||
        takes_return_address(map, subroutine))
        return true;
    bool is_simple = true;
    walk code = {0};
    walk_add(&code, subroutine);
    for (instruction at; walk_next(&code, map, &at); map->steps_left--) {
        const partial_value *cell =
            instruction_has_address(&at) ? evaluator_cell(state, at.operand) : NULL;
        if (cell && cell->from_return)
            return true;
        if (at.op.flow == FLOW_BRANCH
                ? at.operand <= at.address
                : at.op.mode == INDIRECT ||
                      (accesses_directly(&at) && variant_has_register(map->variant, at.operand)))
            is_simple = false;
        walk_on(&code, &at, true);
    }
    return is_simple;
}

typedef struct search {
    code_map *map;
    call_exits *exits;
    evaluator forks[MAX_FORKS];
    size_t fork_count;
    uint32_t states[MAX_STATES];
    size_t state_count;
    int steps;
    uint16_t last_read; /* the last byte that was read through the return address, or 0 */
} search;

static bool is_same_value(const partial_value *a, const partial_value *b)
{
    return a->kind == b->kind && a->number == b->number && a->origin == b->origin;
}

static void add_exit(call_exits *exits, const partial_address *to)
{
    for (size_t i = 0; i < exits->count; i++)
        if (is_same_value(&exits->to[i].low, &to->low) &&
            is_same_value(&exits->to[i].high, &to->high))
            return;
    if (exits->count < MAX_CALL_EXITS && (to->high.kind != VALUE_INDEX))
        exits->to[exits->count++] = *to;
}

/* Goes on forwards, and leaves the way back for later. False if this state has been here before. */
static bool fork_at(search *self, evaluator *state, const instruction *branch)
{
    uint32_t hash = evaluator_hash(state);
    for (size_t i = 0; i < self->state_count; i++)
        if (self->states[i] == hash)
            return false;
    if (self->state_count == MAX_STATES)
        return false;
    self->states[self->state_count++] = hash;
    bool leads_forwards = branch->operand > branch->address;
    if (self->fork_count < MAX_FORKS) {
        self->forks[self->fork_count] = *state;
        evaluator_branch(&self->forks[self->fork_count++], branch, !leads_forwards);
    }
    evaluator_branch(state, branch, leads_forwards);
    return true;
}

static void note_inline_read(search *self, const evaluator *state, const instruction *at)
{
    if (at->op.mode != INDIRECT_Y)
        return;
    const partial_value *low = evaluator_cell(state, at->operand);
    const partial_value *high = evaluator_cell(state, (at->operand + 1) & 0xFF);
    const partial_value *y = &state->registers[2];
    if (!low || !high || !high->from_return || low->kind != VALUE_CONSTANT ||
        high->kind != VALUE_CONSTANT || y->kind != VALUE_CONSTANT)
        return;
    uint16_t address = (uint16_t)(high->number * 256 + low->number + y->number);
    self->last_read = address > self->last_read ? address : self->last_read;
}

/*
 * A coroutine's yield keeps its return address in RAM, and returns to the scheduler. The coroutine
 * later goes on behind the data that the yield read.
 */
static void resume_after_data(const search *self, partial_address *to)
{
    if (!self->last_read || !to->is_one_less || to->high.kind != VALUE_INDEX ||
        to->high.from_return)
        return;
    to->low = (partial_value){.kind = VALUE_CONSTANT, .number = self->last_read & 0xFF};
    to->high = (partial_value){
        .kind = VALUE_CONSTANT, .number = self->last_read >> 8, .from_return = true};
}

/* False where the path ends. */
static bool advance(search *self, evaluator *state, const instruction *at)
{
    bool taken = false;
    partial_address to;
    if (at->op.flow == FLOW_NEXT) {
        note_inline_read(self, state, at);
        evaluator_step(state, self->map, at);
    } else if (at->op.flow == FLOW_BRANCH) {
        if (!evaluator_decides(state, at, &taken))
            return fork_at(self, state, at);
        evaluator_branch(state, at, taken);
    } else if (at->op.flow == FLOW_CALL) {
        if (matters(self->map, state, at->operand))
            evaluator_call(state, at, true);
        else
            evaluator_skip_call(state, at);
    } else if (opcode_names_its_target(&at->op)) {
        state->pc = at->operand;
    } else if (at->op.flow == FLOW_BREAK) {
        return false;
    } else if (!evaluator_jump(state, self->map, at, &to)) {
        resume_after_data(self, &to);
        add_exit(self->exits, &to);
        return false;
    }
    return true;
}

void find_call_exits(code_map *map, const instruction *call, call_exits *exits)
{
    search self = {.map = map, .exits = exits, .fork_count = 1};
    exits->count = 0;
    evaluator_init(self.forks, call->address);
    evaluator_call(self.forks, call, false);
    while (self.fork_count) {
        evaluator state = self.forks[--self.fork_count];
        instruction at;
        while (self.steps++ < MAX_STEPS && map->steps_left-- > 0 &&
               code_map_decode(map, state.pc, &at) && advance(&self, &state, &at))
            continue;
    }
}
