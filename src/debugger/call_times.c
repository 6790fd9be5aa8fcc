#include "debugger/call_times.h"

#define ROOT_LEVEL INT64_MAX

void call_times_declare(call_times *self, uint16_t entry, uint32_t end)
{
    for (uint32_t address = entry; address < end && !self->owners[address]; address++)
        self->owners[address] = entry + 1U;
}

static timed_frame *top(call_times *self)
{
    return &self->frames[self->depth];
}

/* In a recursion only the outermost frame counts. */
static bool is_outermost(const timed_frame *frame)
{
    return !frame->same_below || frame->same_below < frame->context;
}

/* Ends the top frame, and gives whether it belonged to an interrupt. */
static bool pop(call_times *self)
{
    const timed_frame *frame = top(self);
    function_times *function = &self->functions[frame->function];
    if (is_outermost(frame))
        function->total += self->clock - frame->start;
    function->frame = frame->same_below;
    bool is_interrupt = frame->context == self->depth--;
    if (is_interrupt)
        self->clock = frame->start;
    return is_interrupt;
}

static void push(call_times *self, uint16_t pc, int64_t level, bool is_interrupt)
{
    if (self->depth == MAX_TIMED_FRAMES - 1)
        pop(self);
    call_times_declare(self, pc, pc + 1U);
    uint16_t entry = (uint16_t)(self->owners[pc] - 1);
    function_times *function = &self->functions[entry];
    int context = is_interrupt ? self->depth + 1 : top(self)->context;
    self->frames[++self->depth] = (timed_frame){.function = entry,
                                                .level = level,
                                                .start = self->clock,
                                                .context = context,
                                                .same_below = function->frame};
    function->frame = self->depth;
    function->calls += pc == entry;
}

static void unwind(call_times *self, bool one_interrupt)
{
    while (top(self)->level <= self->s)
        if (pop(self) && one_interrupt)
            return;
}

/*
 * Handles a jump or a fall-through into another function. If that function has itself jumped away
 * from the same call, its frame is resumed.
 */
static void follow_tail_call(call_times *self, uint16_t pc)
{
    uint32_t owner = self->owners[pc];
    if (!owner || owner - 1 == top(self)->function)
        return;
    function_times *function = &self->functions[owner - 1];
    int earlier = function->frame;
    if (!earlier || earlier < top(self)->context ||
        self->frames[earlier].level != top(self)->level) {
        push(self, pc, top(self)->level, false);
        return;
    }
    while (self->depth > earlier)
        pop(self);
    function->calls += pc == owner - 1;
}

static void charge(call_times *self, int cycles)
{
    self->functions[top(self)->function].self += cycles;
    self->clock += cycles;
}

static void begin_at(call_times *self, uint16_t pc, uint8_t s)
{
    while (self->depth)
        pop(self);
    push(self, pc, ROOT_LEVEL, false);
    self->s = s;
}

static void follow_instruction(call_times *self, const cpu_step *step, const cpu *after)
{
    const opcode_info *op = step_opcode(step);
    bool is_txs = op->mnemonic == MNEMONIC_txs;
    int64_t before = self->s;
    /* A routine may have dropped its return address and jumped away. */
    if (op->flow == FLOW_CALL)
        unwind(self, false);
    follow_tail_call(self, step->pc);
    charge(self, step->cycles);
    self->s = is_txs ? after->s : before + op->stack_change;
    if (op->flow == FLOW_CALL || op->flow == FLOW_BREAK)
        push(self, after->pc, before, op->flow == FLOW_BREAK);
    else if (op->flow == FLOW_RETURN || op->flow == FLOW_RESUME || is_txs)
        unwind(self, op->flow == FLOW_RESUME);
}

void call_times_step(call_times *self, const cpu_step *step, const cpu *after)
{
    if (step->kind == STEP_RESET && !step->abandoned)
        begin_at(self, after->pc, after->s);
    else if (!self->depth && !step->abandoned)
        begin_at(self, step->pc, step->s);

    if (step->abandoned || step->kind == STEP_RESET) {
        if (self->depth)
            charge(self, step->cycles);
    } else if (step->kind == STEP_INTERRUPT) {
        push(self, after->pc, self->s, true);
        charge(self, step->cycles);
        self->s += (int8_t)(after->s - step->s);
    } else {
        follow_instruction(self, step, after);
    }
}

int64_t call_times_total(const call_times *self, uint16_t entry)
{
    int64_t total = self->functions[entry].total;
    int64_t clock = self->clock;
    for (int i = self->functions[entry].frame ? self->depth : 0; i > 0; i--) {
        const timed_frame *frame = &self->frames[i];
        if (frame->function == entry && is_outermost(frame))
            total += clock - frame->start;
        if (frame->context == i)
            clock = frame->start;
    }
    return total;
}

bool call_times_at_root(const call_times *self)
{
    return self->frames[self->depth].level == ROOT_LEVEL;
}
