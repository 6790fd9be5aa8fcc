/* Lays a region out: first the code of its nodes, then the exits and other rare paths. */
#include "cpu/native/x86_64/writer.h"

#if NATIVE_X86_64

pending_jump *jump_later(writer *self, x86_condition condition, int kind)
{
    pending_jump *added = &self->jumps[self->jump_count++];
    *added = (pending_jump){.jump = x86_jump(&self->as, condition, 0),
                            .node = (int)(self->node - self->cache->region.nodes),
                            .kind = kind};
    return added;
}

void subtract_cycles(writer *self, int cycles)
{
    if (cycles)
        x86_lea(&self->as, QWORD, REG_CYCLES, memory(REG_CYCLES, NO_INDEX, 0, -cycles));
}

/* Goes to a routine, with the state as it is before the present node. */
static void write_exit(writer *self, int routine)
{
    subtract_cycles(self, self->node->owed);
    x86_move(&self->as, DWORD, reg(RAX), constant(self->node->pc));
    x86_jump(&self->as, ALWAYS, self->cache->routines[routine]);
}

static void compare_time(writer *self, const region_node *node)
{
    x86_alu_op(&self->as, CMP, QWORD, reg(REG_CYCLES), constant(node->owed + node->needs));
}

static void write_checks(writer *self)
{
    const region_node *node = self->node;
    const region_node *twin = &self->cache->region.nodes[node->twin];
    if (node->is_careful && twin->checks_time && twin->is_entry) {
        compare_time(self, twin);
        x86_jump(&self->as, IF_NOT_LESS, twin->code);
    }
    if (node->checks_time)
        compare_time(self, node);
    if (node->is_careful)
        jump_later(self, IF_LESS, NATIVE_LATE);
    else if (node->checks_time)
        jump_later(self, IF_LESS, JUMP_TO_NODE)->node = node->twin;
    if (node->tests_idle_mark) {
        int32_t at = (int32_t)cpu_idle_mark_offset(node->pc) - CPU_BIAS;
        x86_alu_op(&self->as, CMP, WORD, memory(REG_CPU, NO_INDEX, 0, at),
                   constant(FAST_IDLE_MARK));
        jump_later(self, IF_ZERO, NATIVE_IDLE);
    }
}

static unsigned predicated_flags(const region_node *branch)
{
    unsigned flags = 0;
    for (int i = 1; i <= branch->predicated; i++)
        flags |= branch[i].op->flags_written;
    return flags;
}

/* Keeps copies of what the predicated nodes may change. A's is in ECX, which they do not use. */
static void begin_predication(writer *self, x86_condition taken)
{
    assembler *as = &self->as;
    x86_move(as, DWORD, reg(REG_SKIPS), constant(0));
    x86_set(as, taken, reg(REG_SKIPS));
    x86_move(as, DWORD, reg(RCX), reg(REG_A));
    if (self->node->live_flags & (FLAG_N | FLAG_Z))
        x86_move(as, DWORD, IN_FRAME(saved_nz), reg(REG_NZ));
    if (predicated_flags(self->node) & FLAG_V) {
        x86_load(as, BYTE, RAX, IN_FRAME(overflow));
        x86_move(as, DWORD, IN_FRAME(saved_overflow), reg(RAX));
    }
}

/* A taken branch tells what C was. `cycles` is what the predicated nodes have cost. */
static void end_predication(writer *self, const region_node *branch, int cycles)
{
    assembler *as = &self->as;
    unsigned flags = predicated_flags(branch) & self->node->live_flags;
    x86_test(as, BYTE, reg(REG_SKIPS), reg(REG_SKIPS));
    x86_move_if(as, IF_NOT_ZERO, DWORD, REG_A, reg(RCX));
    if (flags & (FLAG_N | FLAG_Z))
        x86_move_if(as, IF_NOT_ZERO, DWORD, REG_NZ, IN_FRAME(saved_nz));
    if (flags & FLAG_C) {
        x86_move(as, DWORD, reg(RAX), constant(branch->op->branches_if_set));
        x86_move_if(as, IF_NOT_ZERO, DWORD, REG_CARRY, reg(RAX));
    }
    if (flags & FLAG_V) {
        x86_load(as, BYTE, RAX, IN_FRAME(overflow));
        x86_move_if(as, IF_NOT_ZERO, DWORD, RAX, IN_FRAME(saved_overflow));
        x86_move(as, BYTE, IN_FRAME(overflow), reg(RAX));
    }
    x86_lea(as, QWORD, RAX, memory(REG_CYCLES, NO_INDEX, 0, -cycles));
    x86_move_if(as, IF_ZERO, QWORD, REG_CYCLES, reg(RAX));
}

static void write_node(writer *self, int index)
{
    region_node *node = self->node = &self->cache->region.nodes[index];
    node->code = self->as.size;
    node->is_entry = !node->is_predicated;
    if (node->is_label)
        self->nz_in_host = self->carry_in_host = self->carry_is_known = (flag_fact){0};
    if (!node->op) {
        write_exit(self, ROUTINE_DISPATCH);
        return;
    }
    write_checks(self);
    x86_condition condition = write_instruction(self);
    subtract_cycles(self, node->taken.cycles);
    if (node->predicated) {
        begin_predication(self, condition);
        self->branch = node;
    } else if (condition != ALWAYS) {
        jump_later(self, condition, JUMP_TO_NODE)->node = node->taken.to;
    }
    /* Only the branch leads into its predicated nodes, so only their last edge has cycles. */
    if (node->is_predicated && node == self->branch + self->branch->predicated)
        end_predication(self, self->branch, node->next.cycles);
    else
        subtract_cycles(self, node->next.cycles);
    if (node->next.to == NO_NODE)
        x86_jump(&self->as, ALWAYS, self->cache->routines[ROUTINE_DISPATCH]);
    else if (node->next.to != index + 1)
        jump_later(self, ALWAYS, JUMP_TO_NODE)->node = node->next.to;
}

/* Writes the target of a jump, unless it is a node, and gives its offset. */
static uint32_t write_target(writer *self, const pending_jump *jump)
{
    const region_node *node = self->node = &self->cache->region.nodes[jump->node];
    uint32_t start = self->as.size;
    switch (jump->kind) {
    case JUMP_TO_NODE:
        return node->code;
    case JUMP_TO_INDEXING:
    case JUMP_TO_CHIP:
        (jump->kind == JUMP_TO_CHIP ? write_chip_call : write_indexing)(self);
        x86_jump(&self->as, ALWAYS, jump->resume);
        return start;
    case JUMP_TO_PINS:
        reload_pins(self);
        x86_jump(&self->as, ALWAYS, jump->resume);
        return start;
    case JUMP_TO_RETURN:
        write_unpredicted_return(self);
        subtract_cycles(self, node->owed + node->op->min_cycles);
        x86_jump(&self->as, ALWAYS, self->cache->routines[ROUTINE_DISPATCH]);
        return start;
    default:
        write_exit(self, jump->kind);
        return start;
    }
}

void backend_write_region(native_cache *cache)
{
    _Static_assert(sizeof(pending_jump) * MAX_JUMPS_OF_NODE <= MAX_NODE_SCRATCH, "jumps fit");
    writer self = {.as = {.code = cache->code, .size = cache->code_size},
                   .cache = cache,
                   .jumps = (void *)cache->scratch};
    for (int i = 0; i < cache->region.count; i++)
        write_node(&self, i);
    /* A target may add jumps of its own. A node's tests in a row share their exit. */
    uint32_t target = 0;
    for (int i = 0; i < self.jump_count; i++) {
        const pending_jump *each = &self.jumps[i];
        if (i == 0 || each->node != each[-1].node || each->kind != each[-1].kind)
            target = write_target(&self, each);
        x86_link(&self.as, each->jump, target);
    }
    cache->code_size = self.as.size;
}

#endif
