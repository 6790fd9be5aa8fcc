#include "machine/arrival.h"

#include "cpu/isa/disassembler.h"

#include <stdlib.h>
#include <string.h>

enum { STACK_TOP = 0xFF, BRK_SIZE = 2 };

/* What holds for an address if execution ran straight on from there to PC. */
typedef struct run_up {
    bool leads_to_pc;
    bool has_branch; /* If so, execution may also have passed here earlier, and turned off. */
    bool knows_s;
    uint8_t s;
    uint8_t flags_written; /* on the way; the others were as they are now */
} run_up;

typedef struct search {
    const cpu *cpu;
    const uint8_t *memory;
    arrival *found;
    unsigned stack_top; /* S when the stack is empty */
    bool is_certain;    /* The jump that was found rules out all others. */
    run_up from[CPU_ADDRESSES];
    bool reached[CPU_ADDRESSES]; /* An instruction begins here, by the latest trace. */
    uint16_t pending[CPU_ADDRESSES];
    size_t pending_count;
} search;

static uint8_t stack_byte(const search *self, unsigned s)
{
    return self->memory[self->cpu->stack_cells[(uint8_t)s]];
}

static uint16_t stack_word(const search *self, unsigned s)
{
    return (uint16_t)(stack_byte(self, s) | stack_byte(self, s + 1) << 8);
}

/* As on the CPU, the high byte comes from the page of the low one. */
static uint16_t pointer_at(const search *self, unsigned address)
{
    const uint8_t *bytes = self->memory;
    return (uint16_t)(bytes[address] | bytes[(address & 0xFF00) | (uint8_t)(address + 1)] << 8);
}

static uint16_t vector(const search *self, unsigned which)
{
    return pointer_at(self, self->cpu->vectors + which);
}

static instruction decode(const search *self, unsigned address)
{
    return instruction_in(self->memory, (uint16_t)address);
}

static int32_t target_of(const search *self, const instruction *at)
{
    if (at->op.mode == INDIRECT)
        return pointer_at(self, at->operand);
    return opcode_names_its_target(&at->op) ? at->operand : UNKNOWN_ADDRESS;
}

/* ---- The code ---- */

/* Whether a branch can have gone that way, if `then` is the run-up from where it went. */
static bool flags_allow(const search *self, const opcode_info *op, const run_up *then, bool taken)
{
    return op->flags_read & then->flags_written || opcode_branches(op, self->cpu->p) == taken;
}

static void find_run_up(search *self)
{
    int pc = self->cpu->pc;
    self->from[pc] = (run_up){.leads_to_pc = true, .knows_s = true, .s = self->cpu->s};
    for (int address = pc - 1, lowest = pc;
         address >= 0 && address + MAX_INSTRUCTION_SIZE >= lowest; address--) {
        const opcode_info *op = &opcode_table[self->memory[address]];
        int next = address + (int)opcode_size(op);
        if (next > pc || !self->from[next].leads_to_pc)
            continue;
        run_up here = self->from[next];
        if (op->flow != FLOW_NEXT &&
            (op->flow != FLOW_BRANCH || !flags_allow(self, op, &here, false)))
            continue;
        here.has_branch |= op->flow == FLOW_BRANCH;
        here.knows_s &= op->mnemonic != MNEMONIC_txs;
        here.s = (uint8_t)(here.s - op->stack_change);
        here.flags_written |= op->flags_written;
        self->from[address] = here;
        lowest = address;
    }
}

static void reach(search *self, int32_t address)
{
    if (address == UNKNOWN_ADDRESS || self->reached[address])
        return;
    self->reached[address] = true;
    self->pending[self->pending_count++] = (uint16_t)address;
}

/* Marks all the code that follows from what reach() was given. */
static void trace(search *self, bool enters_calls)
{
    while (self->pending_count) {
        instruction at = decode(self, self->pending[--self->pending_count]);
        if (at.op.flow != FLOW_CALL || enters_calls)
            reach(self, target_of(self, &at));
        if (opcode_continues(&at.op))
            reach(self, (uint16_t)(at.address + at.size));
    }
}

static void trace_routine(search *self, int32_t entry)
{
    memset(self->reached, 0, sizeof self->reached);
    reach(self, entry);
    trace(self, false);
}

/* The calls on the stack also lead to code that only a jump table reaches. */
static void trace_program(search *self)
{
    memset(self->reached, 0, sizeof self->reached);
    for (unsigned which = VECTOR_NMI; which <= VECTOR_IRQ; which += 2)
        reach(self, vector(self, which));
    for (size_t i = 0; i < self->found->call_count; i++)
        reach(self, self->found->calls[i].from);
    trace(self, true);
}

/* What lies above the S that the reset code sets was never pushed. */
static unsigned find_stack_top(search *self)
{
    unsigned top = 0;
    trace_routine(self, vector(self, VECTOR_RESET));
    for (unsigned address = 0; address < CPU_ADDRESSES; address++) {
        if (!self->reached[address])
            continue;
        instruction at = decode(self, address);
        if (at.op.mnemonic == MNEMONIC_ldx && at.op.mode == IMMEDIATE && at.operand > top &&
            decode(self, address + at.size).op.mnemonic == MNEMONIC_txs)
            top = at.operand;
    }
    return top >= self->cpu->s ? top : STACK_TOP;
}

/* ---- The stack ---- */

/* Whether the two bytes from `s` up are the return address of a JSR. */
static bool holds_call(const search *self, unsigned s, jump *call)
{
    instruction at = decode(self, stack_word(self, s) + 1U - JSR_SIZE);
    *call = (jump){JUMP_CALL, at.address, at.operand};
    return at.op.flow == FLOW_CALL;
}

/* Whether the three bytes from `s` up can be those of an interrupt or a BRK. */
static bool holds_interrupt(const search *self, unsigned s, jump *entry)
{
    uint8_t p = stack_byte(self, s);
    uint16_t resumes_at = stack_word(self, s + 1);
    if (s + 2 > self->stack_top || !(p & FLAG_ONE))
        return false;
    if (!(p & FLAG_B)) {
        *entry = (jump){JUMP_INTERRUPT, resumes_at, UNKNOWN_ADDRESS};
        return true;
    }
    *entry = (jump){JUMP_BREAK, (uint16_t)(resumes_at - BRK_SIZE), vector(self, VECTOR_IRQ)};
    return decode(self, (unsigned)entry->from).op.flow == FLOW_BREAK;
}

static void find_calls(search *self)
{
    arrival *found = self->found;
    trace_program(self);
    for (unsigned s = self->cpu->s + 1U; s < self->stack_top; s++) {
        jump call;
        jump entry;
        bool is_call = holds_call(self, s, &call);
        bool is_interrupt = holds_interrupt(self, s, &entry) && self->reached[entry.from];
        /* Where the bytes fit both, a call in code that is known to be code is the likelier. */
        is_interrupt &= !(is_call && self->reached[call.from]);
        if (!is_call && !is_interrupt)
            continue;
        found->calls[found->call_count++] = is_interrupt ? entry : call;
        s += is_interrupt ? 2 : 1;
    }
}

/* ---- The last jump ---- */

static void add_jump(search *self, jump_kind kind, int32_t from, int32_t to)
{
    arrival *found = self->found;
    if (!self->is_certain && found->jump_count < ARRIVAL_MAX_JUMPS)
        found->jumps[found->jump_count++] = (jump){kind, from, to};
}

/* For a jump that is known to have happened at some time. */
static void add_witnessed_jump(search *self, jump_kind kind, int32_t from, uint16_t to)
{
    bool is_certain = !self->from[to].has_branch;
    if (is_certain && !self->is_certain)
        self->found->jump_count = 0;
    add_jump(self, kind, from, to);
    self->is_certain |= is_certain;
}

/* The address of a routine's only instruction with that flow. */
static int32_t only_exit(search *self, int32_t entry, control_flow flow)
{
    int32_t only = UNKNOWN_ADDRESS;
    trace_routine(self, entry);
    for (int32_t address = 0; address < CPU_ADDRESSES; address++) {
        if (!self->reached[address] || opcode_table[self->memory[address]].flow != flow)
            continue;
        if (only != UNKNOWN_ADDRESS)
            return UNKNOWN_ADDRESS;
        only = address;
    }
    return only;
}

/*
 * The RTS that left S at `s` belongs to the routine whose return address it pulled. If the routine
 * left the stack out of balance, that address lies a byte or two to one side.
 */
static int32_t find_rts(search *self, unsigned s)
{
    static const int places[] = {-1, 0, -2, 1, -3};
    for (size_t i = 0; i < sizeof places / sizeof places[0]; i++) {
        jump call;
        if (holds_call(self, s + (unsigned)places[i], &call))
            return only_exit(self, call.to, FLOW_RETURN);
    }
    return UNKNOWN_ADDRESS;
}

/* Looks on the stack, and just below S, for what would have landed at `to`. */
static void find_jumps_on_stack(search *self, uint16_t to)
{
    const run_up *then = &self->from[to];
    unsigned known_flags = (uint8_t) ~(then->flags_written | FLAG_B);
    bool is_handler = to == vector(self, VECTOR_IRQ) || to == vector(self, VECTOR_NMI);
    jump frame;
    if (to == vector(self, VECTOR_RESET) && (!then->knows_s || then->s == STACK_TOP))
        add_witnessed_jump(self, JUMP_RESET, UNKNOWN_ADDRESS, to);
    if (!then->knows_s)
        return;
    if (holds_call(self, then->s + 1U, &frame) && frame.to == to)
        add_witnessed_jump(self, JUMP_CALL, frame.from, to);
    else if (is_handler && holds_interrupt(self, then->s + 1U, &frame) &&
             !(((stack_byte(self, then->s + 1U) | FLAG_I) ^ self->cpu->p) & known_flags))
        add_witnessed_jump(self, frame.kind, frame.from, to);
    else if ((uint16_t)(stack_word(self, then->s - 1U) + 1) == to)
        add_witnessed_jump(self, JUMP_RETURN, find_rts(self, then->s), to);
    else if (stack_word(self, then->s - 1U) == to &&
             !((stack_byte(self, then->s - 2U) ^ self->cpu->p) & known_flags))
        add_witnessed_jump(self, JUMP_RESUME, UNKNOWN_ADDRESS, to);
}

/* Looks in the traced code for what enters the run-up from outside it. */
static void find_jumps_in_code(search *self)
{
    for (unsigned address = 0; address < CPU_ADDRESSES; address++) {
        if (!self->reached[address] || self->from[address].leads_to_pc)
            continue;
        instruction at = decode(self, address);
        int32_t to = target_of(self, &at);
        if (to == UNKNOWN_ADDRESS || !self->from[to].leads_to_pc)
            continue;
        if (at.op.flow == FLOW_JUMP)
            add_jump(self, at.op.mode == INDIRECT ? JUMP_INDIRECT : JUMP_DIRECT, at.address, to);
        else if (at.op.flow == FLOW_BRANCH && flags_allow(self, &at.op, &self->from[to], true))
            add_jump(self, JUMP_BRANCH, at.address, to);
        else if (at.op.flow == FLOW_CALL && !self->from[to].knows_s)
            add_jump(self, JUMP_CALL, at.address, to);
    }
}

static void find_jumps(search *self)
{
    const arrival *found = self->found;
    for (int to = self->cpu->pc; to >= 0; to--)
        if (self->from[to].leads_to_pc)
            find_jumps_on_stack(self, (uint16_t)to);
    trace_routine(self, found->call_count ? found->calls[0].to : vector(self, VECTOR_RESET));
    find_jumps_in_code(self);
    if (found->jump_count)
        return;
    trace_program(self);
    find_jumps_in_code(self);
    if (found->jump_count)
        return;
    /* Code that no trace reaches is mixed with data, in which too much looks like a branch. */
    for (unsigned address = 0; address < CPU_ADDRESSES; address++)
        self->reached[address] = opcode_table[self->memory[address]].flow == FLOW_JUMP;
    find_jumps_in_code(self);
}

void arrival_find(arrival *found, const cpu *core, const uint8_t *memory)
{
    *found = (arrival){.fell_from = UNKNOWN_ADDRESS};
    search *self = calloc(1, sizeof *self);
    if (!self)
        return;
    self->cpu = core;
    self->memory = memory;
    self->found = found;
    self->stack_top = find_stack_top(self);
    find_run_up(self);
    find_calls(self);
    find_jumps(self);
    free(self);
    for (int32_t at = found->jump_count ? found->jumps[0].to : core->pc; at < core->pc;
         at += (int32_t)opcode_size(&opcode_table[memory[at]]))
        found->fell_from = at;
}
