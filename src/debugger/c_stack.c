/*
 * A routine is walked twice. The first walk finds its instructions and what the registers hold at
 * each, which gives what each adds to the stack pointer. The second joins the instructions into
 * groups whose depths are known relative to one another. A call through a pointer separates two
 * groups, but they join again where their paths meet, as at the head of a loop or at the return.
 */
#include "debugger/c_stack.h"

#include "cpu/isa/disassembler.h"
#include "debugger/c_stack_step.h"
#include "sim/array.h"

enum { MAX_NODES = 8192, SLOTS = 2 * MAX_NODES, MAX_NESTING = 48, MAX_SUMMARIES = 2048 };

/* The first node stands for all returns, and the second is the first instruction. */
enum { EXIT, ENTRY, NO_NODE = -1 };

typedef struct summary {
    uint16_t routine;
    term change; /* of the stack pointer, from the call to the return */
    term y;
    bool changes_bank;
} summary;

typedef struct node {
    uint16_t pc;
    bool is_due;
    known_state before;
    term change;
    int next[2];
    int parent;       /* in its group; the root is its own parent */
    term from_parent; /* the stack pointer here, less that at the parent */
} node;

typedef struct routine_walk {
    const c_function *function; /* NULL for any other routine */
    node *nodes;
    size_t count;
    uint16_t *slots; /* a hash table of nodes by pc; 0 is free */
    bool returns;
    bool changes_bank;
    bool has_failed; /* It is too long, or two paths disagree. */
} routine_walk;

struct c_stack {
    const crtmcu *machine;
    uint16_t pointer;
    uint16_t bank;
    int nesting;
    summary summaries[MAX_SUMMARIES];
    size_t summary_count;
    routine_walk examined;
};

static summary summary_of(c_stack *self, uint16_t routine);

static uint8_t byte_at(const c_stack *self, unsigned address)
{
    return self->machine->chip.cpu.bytes[(uint16_t)address];
}

/* The operand, or a branch's target. */
static uint16_t operand_at(const c_stack *self, uint16_t pc)
{
    return instruction_in(self->machine->chip.cpu.bytes, pc).operand;
}

/* Code among variables, such as cc65's jmpvec, changes as the program runs. */
static bool is_fixed_code(const c_stack *self, uint16_t address)
{
    const crtmcu_chip *info = machine_chip_of(self->machine);
    if (info->rom_size)
        return address - info->rom_base < info->rom_size;
    return !self->machine->symbols.debug.at[address].is_writable;
}

static uint16_t *slot_for(const routine_walk *walk, uint16_t pc)
{
    size_t i = pc % SLOTS;
    while (walk->slots[i] && walk->nodes[walk->slots[i]].pc != pc)
        i = (i + 1) % SLOTS;
    return &walk->slots[i];
}

static bool add_node(routine_walk *walk, uint16_t pc, const known_state *state)
{
    node *nodes =
        walk->count < MAX_NODES ? array_grow(walk->nodes, walk->count, sizeof *nodes) : NULL;
    walk->has_failed |= !nodes;
    if (!nodes)
        return false;
    walk->nodes = nodes;
    nodes[walk->count] = (node){.pc = pc,
                                .is_due = true,
                                .before = *state,
                                .next = {NO_NODE, NO_NODE},
                                .parent = (int)walk->count,
                                .from_parent = term_of(0)};
    walk->count++;
    return true;
}

static int reach(routine_walk *walk, uint16_t pc, const known_state *state)
{
    uint16_t *slot = slot_for(walk, pc);
    if (*slot)
        walk->nodes[*slot].is_due |= known_state_meet(&walk->nodes[*slot].before, state);
    else if (add_node(walk, pc, state))
        *slot = (uint16_t)(walk->count - 1);
    return *slot ? *slot : NO_NODE;
}

/*
 * An RTS with more on the CPU's stack is a jump to an unknown place. One after a loop of pushes, as
 * in cc65's itoa(), is taken for a return.
 */
static int reach_exit(routine_walk *walk, const known_state *state)
{
    if (state->pushed > 0)
        return NO_NODE;
    if (!walk->returns)
        walk->nodes[EXIT].before = *state;
    known_state_meet(&walk->nodes[EXIT].before, state);
    walk->returns = true;
    return EXIT;
}

static term pass_call(c_stack *self, known_state *state, uint16_t routine)
{
    summary called = summary_of(self, routine);
    term y = state->registers[TERM_Y];
    *state = (known_state){.carry = NOT_KNOWN, .pushed = state->pushed};
    state->registers[TERM_Y] = term_with_y(called.y, y);
    return term_with_y(called.change, y);
}

/* cc65 copies long register variables with an index that counts from one. */
static bool writes_bank(const c_stack *self, const opcode_info *op, uint16_t operand)
{
    return op->writes & USES_MEMORY && op->mode != INDIRECT_X && op->mode != INDIRECT_Y &&
           operand + (op->index != 0) >= self->bank && operand < self->bank + REGISTER_BANK_SIZE;
}

static void visit(c_stack *self, routine_walk *walk, size_t index)
{
    uint16_t pc = walk->nodes[index].pc;
    known_state state = walk->nodes[index].before;
    const opcode_info *op = &opcode_table[byte_at(self, pc)];
    uint16_t operand = operand_at(self, pc);
    bool jumps = op->flow == FLOW_JUMP && op->mode == ABSOLUTE;
    bool is_tail_call = jumps && (walk->function ? !c_function_holds(walk->function, operand)
                                                 : !is_fixed_code(self, operand));
    walk->nodes[index].is_due = false;
    term change = op->flow == FLOW_CALL || is_tail_call
                      ? pass_call(self, &state, operand)
                      : known_state_step(&state, op, operand, self->pointer);
    int next[2] = {NO_NODE, NO_NODE};
    if (is_tail_call || op->flow == FLOW_RETURN)
        next[0] = reach_exit(walk, &state);
    else if (jumps || op->flow == FLOW_BRANCH)
        next[0] = reach(walk, operand, &state);
    uint16_t after = (uint16_t)(pc + opcode_size(op));
    if (opcode_continues(op) && (!walk->function || c_function_holds(walk->function, after)))
        next[1] = reach(walk, after, &state);
    if (op->flow == FLOW_JUMP && !jumps) {
        state.registers[TERM_Y].kind = TERM_UNKNOWN;
        change.kind = TERM_UNKNOWN;
        next[0] = reach_exit(walk, &state);
    }
    walk->changes_bank |= writes_bank(self, op, operand);
    walk->nodes[index].change = change;
    walk->nodes[index].next[0] = next[0];
    walk->nodes[index].next[1] = next[1];
}

static term plus(term a, term b, int sign)
{
    return (term){TERM_NUMBER, a.constant + sign * b.constant, a.ys + sign * b.ys};
}

static int root_of(const routine_walk *walk, int index, term *from_root)
{
    *from_root = term_of(0);
    for (; walk->nodes[index].parent != index; index = walk->nodes[index].parent)
        *from_root = plus(*from_root, walk->nodes[index].from_parent, 1);
    return index;
}

/* Records that the pointer at `to` is that at `from` plus `change`. */
static void join(routine_walk *walk, int from, int to, term change)
{
    term at_from;
    term at_to;
    int first = root_of(walk, from, &at_from);
    int second = root_of(walk, to, &at_to);
    term between = plus(plus(at_from, change, 1), at_to, -1);
    if (first == second) {
        walk->has_failed |= !terms_equal(between, term_of(0));
        return;
    }
    /* The earlier node stays the root, which keeps the chains short. */
    node *joined = &walk->nodes[first < second ? second : first];
    joined->parent = first < second ? first : second;
    joined->from_parent = plus(term_of(0), between, first < second ? 1 : -1);
}

static void walk_routine(c_stack *self, routine_walk *walk, uint16_t routine)
{
    known_state start = {.registers[TERM_Y] = {TERM_NUMBER, 0, 1}, .carry = NOT_KNOWN};
    walk->function = c_function_at(&self->machine->symbols.debug.c, routine);
    walk->slots = calloc(SLOTS, sizeof *walk->slots);
    walk->has_failed = !walk->slots || !add_node(walk, 0, &start);
    for (bool goes_on = !walk->has_failed && reach(walk, routine, &start) == ENTRY; goes_on;) {
        goes_on = false;
        for (size_t i = ENTRY; i < walk->count; i++)
            if (walk->nodes[i].is_due) {
                visit(self, walk, i);
                goes_on = true;
            }
    }
    for (size_t i = ENTRY; i < walk->count; i++)
        for (int k = 0; k < 2; k++)
            if (walk->nodes[i].next[k] != NO_NODE && walk->nodes[i].change.kind)
                join(walk, (int)i, walk->nodes[i].next[k], walk->nodes[i].change);
}

static void walk_free(routine_walk *walk)
{
    free(walk->nodes);
    free(walk->slots);
    *walk = (routine_walk){.has_failed = true};
}

static term change_since_entry(const routine_walk *walk, int index)
{
    term at_entry;
    term here;
    if (walk->has_failed || root_of(walk, ENTRY, &at_entry) != root_of(walk, index, &here))
        return (term){TERM_UNKNOWN, 0, 0};
    return term_with_y(plus(here, at_entry, -1), (term){TERM_NUMBER, 0, 1});
}

/* A routine counts as unknown while it is being walked, which ends a recursion. */
static summary summary_of(c_stack *self, uint16_t routine)
{
    for (size_t i = 0; i < self->summary_count; i++)
        if (self->summaries[i].routine == routine)
            return self->summaries[i];
    summary unknown = {.routine = routine, .changes_bank = true};
    if (self->summary_count == MAX_SUMMARIES || self->nesting == MAX_NESTING ||
        !is_fixed_code(self, routine))
        return unknown;
    summary *made = &self->summaries[self->summary_count++];
    *made = unknown;
    routine_walk walk = {0};
    self->nesting++;
    walk_routine(self, &walk, routine);
    self->nesting--;
    made->change = change_since_entry(&walk, EXIT);
    made->changes_bank = walk.changes_bank || walk.has_failed;
    if (walk.returns && !walk.has_failed &&
        walk.nodes[EXIT].before.registers[TERM_Y].kind == TERM_NUMBER)
        made->y = walk.nodes[EXIT].before.registers[TERM_Y];
    /* A variadic function pops the bytes that Y counts, by way of memory. */
    if (walk.function && walk.function->is_variadic)
        made->change = (term){TERM_NUMBER, 0, 1};
    walk_free(&walk);
    return *made;
}

c_stack *c_stack_new(const crtmcu *machine, uint16_t pointer, uint16_t bank)
{
    c_stack *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    self->machine = machine;
    self->pointer = pointer;
    self->bank = bank;
    self->examined.has_failed = true;
    return self;
}

void c_stack_free(c_stack *self)
{
    if (self)
        walk_free(&self->examined);
    free(self);
}

void c_stack_examine(c_stack *self, const c_function *function)
{
    walk_free(&self->examined);
    walk_routine(self, &self->examined, function->start);
}

static bool depth_of(term change, int *depth)
{
    *depth = -change.constant;
    return change.kind && !change.ys;
}

bool c_stack_depth_at(const c_stack *self, uint16_t pc, int *depth)
{
    const routine_walk *walk = &self->examined;
    int index = walk->has_failed ? 0 : *slot_for(walk, pc);
    return index && depth_of(change_since_entry(walk, index), depth);
}

bool c_stack_depth_at_exit(const c_stack *self, int *depth)
{
    return depth_of(change_since_entry(&self->examined, EXIT), depth);
}

/* pusha, pushax and pusheax use A before they change it. Routines that only make room do not. */
static bool takes_a(const c_stack *self, uint16_t pc)
{
    enum { MAX_LOOKED_AT = 8 };
    for (int i = 0; i < MAX_LOOKED_AT; i++) {
        const opcode_info *op = &opcode_table[byte_at(self, pc)];
        if ((op->reads | op->writes) & USES_A || op->flow == FLOW_CALL || !opcode_continues(op))
            return op->reads & USES_A;
        pc = (uint16_t)(pc + opcode_size(op));
    }
    return false;
}

int c_stack_entry_push(c_stack *self)
{
    const c_function *function = self->examined.function;
    int depth = 0;
    if (!function || opcode_table[byte_at(self, function->start)].flow != FLOW_CALL)
        return 0;
    uint16_t called = operand_at(self, function->start);
    bool pushes = (function->is_variadic || takes_a(self, called)) &&
                  depth_of(summary_of(self, called).change, &depth);
    return pushes && depth > 0 ? depth : 0;
}

bool c_stack_changes_bank(c_stack *self, uint16_t routine)
{
    return summary_of(self, routine).changes_bank;
}
