#include "cpu/isa/disassembler.h"
#include "cpu/native/backend.h"
#include "cpu/native/native.h"

#if NATIVE_HAS_BACKEND

enum { PAGE = 0x100, MAX_CALL_DEPTH = 6, ALL_FLAGS = 0xFF };
enum { MAX_UNCHECKED_CYCLES = 48 };

/* ---- Following the flow of control ---- */

bool region_can_hold(const cpu *core, uint16_t pc)
{
    const opcode_info *op = &opcode_table[core->bytes[pc]];
    if (core->traps[pc] & TRAPS_AT_OPCODE || op->flow == FLOW_STOP || op->flow == FLOW_BREAK ||
        op->mnemonic == MNEMONIC_sed)
        return false;
    for (unsigned i = 0; i < opcode_size(op); i++)
        if ((core->traps[pc + i] & TRAPS_OF_CHIP) != TRAP_WRITE)
            return false;
    return true;
}

int region_find_node(const region *self, uint16_t pc, int call)
{
    int index = self->buckets[pc % REGION_BUCKETS];
    while (index != NO_NODE && (self->nodes[index].pc != pc || self->nodes[index].call != call))
        index = self->nodes[index].next_in_bucket;
    return index;
}

static region_node *add_node(region *self, const cpu *core, uint16_t pc, int call)
{
    int *bucket = &self->buckets[pc % REGION_BUCKETS];
    region_node *node = &self->nodes[self->count];
    *node = (region_node){
        .pc = pc, .call = call, .next_in_bucket = *bucket, .next.to = NO_NODE, .taken.to = NO_NODE};
    *bucket = self->count++;
    if (self->instructions_left > 0 && region_can_hold(core, pc)) {
        self->instructions_left--;
        node->op = &opcode_table[core->bytes[pc]];
        node->operand = instruction_decode(pc, &core->bytes[pc]).operand;
    }
    return node;
}

static int call_depth(const region *self, int call)
{
    int depth = 0;
    for (; call != NO_NODE; call = self->nodes[call].call)
        depth++;
    return depth;
}

/* Moves *pc and *call on past a node. Returns false if only the run can tell where they go. */
static bool follow(const region *self, const region_node *node, uint16_t *pc, int *call)
{
    switch (node->op->flow) {
    case FLOW_CALL:
        *call = call_depth(self, node->call) < MAX_CALL_DEPTH ? (int)(node - self->nodes) : NO_NODE;
        *pc = node->operand;
        return true;
    case FLOW_RETURN:
        if (node->call == NO_NODE)
            return false;
        *pc = (uint16_t)(self->nodes[node->call].pc + JSR_SIZE);
        *call = self->nodes[node->call].call;
        return true;
    case FLOW_JUMP:
        *pc = node->operand;
        return node->op->mode == ABSOLUTE;
    default:
        *pc = (uint16_t)(node->pc + opcode_size(node->op));
        return opcode_continues(node->op);
    }
}

/* Adds what runs from `pc` on if no branch is taken, and gives the first node's index. */
static int add_path(region *self, const cpu *core, uint16_t pc, int call)
{
    int first = NO_NODE;
    for (int *link = &first;;) {
        *link = region_find_node(self, pc, call);
        if (*link != NO_NODE)
            return first;
        *link = self->count;
        region_node *node = add_node(self, core, pc, call);
        if (!node->op || !follow(self, node, &pc, &call))
            return first;
        link = &node->next.to;
    }
}

/* ---- Traps ---- */

/* Whether the code may count on `traps` to be absent at `address`, which is then noted. */
static bool assume_absent(cpu *core, uint16_t address, unsigned traps)
{
    native_cell *cell = cache_use_cell(core->engines.native.cache, address);
    if (core->traps[address] & traps || cell->gains_traps)
        return false;
    cell->absent_traps |= (uint8_t)traps;
    return true;
}

static void assume_code(cpu *core, region_node *node)
{
    native_cache *cache = core->engines.native.cache;
    for (unsigned address = node->pc; address < node->pc + opcode_size(node->op); address++) {
        native_cell *cell = cache_use_cell(cache, (uint16_t)address);
        cell->is_code = true;
        cell->byte = core->bytes[address];
    }
    native_cell *first = &cache->cells[node->pc];
    first->absent_traps |= TRAPS_AT_OPCODE;
    node->tests_idle_mark = first->gains_mark || cpu_has_idle_mark(core, node->pc);
    first->lacks_mark |= !node->tests_idle_mark;
}

static void plan_named_data(cpu *core, region_node *node, unsigned traps)
{
    bool modifies = node->op->reads & node->op->writes & USES_MEMORY;
    unsigned present = core->traps[node->operand];
    node->calls_chip = !modifies && present & traps & TRAPS_OF_CHIP;
    if (node->calls_chip) {
        /* As in traps_hit(), TRAP_CHECK on a write-only register is meant for reads. */
        traps &= present & TRAP_READ ? TRAP_WATCH | TRAP_CHECK : TRAP_WATCH;
    }
    if (!assume_absent(core, node->operand, traps))
        node->operand_traps = (uint8_t)traps;
}

static void plan_traps(cpu *core, region_node *node)
{
    const opcode_info *op = node->op;
    unsigned traps = (op->reads & USES_MEMORY ? traps_for(ACCESS_READ) : 0) |
                     (op->writes & USES_MEMORY ? traps_for(ACCESS_WRITE) : 0);
    unsigned pointer_traps = traps_for(ACCESS_READ);
    if (opcode_names_its_data(op)) {
        plan_named_data(core, node, traps);
        return;
    }
    /* An indexed store first reads the cell that it is about to write. */
    node->data_traps = (uint8_t)(op->index ? traps | TRAP_READ : 0);
    if (node_has_pointer(node)) {
        if (!assume_absent(core, node->operand, pointer_traps) ||
            !assume_absent(core, node_pointer_high(node), pointer_traps))
            node->operand_traps = (uint8_t)pointer_traps;
    } else if (op->index) {
        /* In the zero page, there is a dummy read before the index is added. */
        if (op->operand_size == 1 && !assume_absent(core, node->operand, TRAP_READ))
            node->operand_traps = TRAP_READ;
        while (
            op->mode != INDIRECT_X && node->operand % PAGE + node->safe_indexes < PAGE &&
            assume_absent(core, (uint16_t)(node->operand + node->safe_indexes), node->data_traps))
            node->safe_indexes++;
    }
}

/* ---- Time and flags ---- */

static int taken_cycles(const region_node *node)
{
    bool crosses = (node->operand ^ (node->pc + opcode_size(node->op))) >= PAGE;
    return node->op->min_cycles + 1 + crosses;
}

/* The first edge to reach a node sets what is owed there, and so costs nothing. */
static void plan_edge(region *self, int from, region_edge *edge, int owed)
{
    if (edge->to == NO_NODE) {
        edge->cycles = owed;
        return;
    }
    region_node *to = &self->nodes[edge->to];
    if (!to->has_owed)
        to->owed = owed;
    to->has_owed = true;
    edge->cycles = owed - to->owed;
    to->is_label |= edge->to != from + 1 || edge == &self->nodes[from].taken;
    /* Every loop has an edge that goes backwards, and the chip may have scheduled an event. */
    to->checks_time |= edge->to <= from || self->nodes[from].calls_chip;
    /* A check where a loop ends spares one within it. */
    int taken = self->nodes[from].taken.to;
    to->checks_time |= taken != NO_NODE && taken <= from;
}

static void plan_cycles(region *self, int index)
{
    region_node *node = &self->nodes[index];
    if (node->op->flow == FLOW_BRANCH)
        plan_edge(self, index, &node->taken, node->owed + taken_cycles(node));
    plan_edge(self, index, &node->next, node->owed + node->op->min_cycles - node->taken.cycles);
}

/* All flags must be exact before a node at which the code can leave, or can call the chip. */
static unsigned flags_live_before(const region_node *node)
{
    const opcode_info *op = node->op;
    if (!op || node->checks_time || node->tests_idle_mark || node->calls_chip ||
        node->operand_traps || (op->index && node->safe_indexes < PAGE) || op->stack_change ||
        op->mnemonic == MNEMONIC_cli)
        return ALL_FLAGS;
    return (node->live_flags & ~(unsigned)op->flags_written) | op->flags_read;
}

/* Nodes are visited backwards, so a successor is either done or checks the time. */
static void look_ahead(region *self, region_node *node, region_edge edge)
{
    if (edge.to == NO_NODE) {
        node->live_flags = ALL_FLAGS;
        return;
    }
    region_node *to = &self->nodes[edge.to];
    int needs = node->op->max_cycles + to->needs;
    to->checks_time |= needs > MAX_UNCHECKED_CYCLES && !to->is_predicated;
    if (!to->checks_time && needs > node->needs)
        node->needs = needs;
}

static void plan_checks(region *self)
{
    for (int i = self->count - 1; i >= 0; i--) {
        region_node *node = &self->nodes[i];
        if (!node->op)
            continue;
        node->needs = node->op->max_cycles;
        look_ahead(self, node, node->next);
        if (node->op->flow == FLOW_BRANCH)
            look_ahead(self, node, node->taken);
    }
}

/* This must follow plan_checks(), since each check of the time is an exit. */
static void plan_flags(region *self)
{
    for (int i = self->count - 1; i >= 0; i--) {
        region_node *node = &self->nodes[i];
        if (node->next.to != NO_NODE)
            node->live_flags |= (uint8_t)flags_live_before(&self->nodes[node->next.to]);
        if (node->taken.to != NO_NODE)
            node->live_flags |= (uint8_t)flags_live_before(&self->nodes[node->taken.to]);
    }
}

static void add_careful_twins(region *self)
{
    int count = self->count;
    for (int i = 0; i < count; i++) {
        region_node *twin = &self->nodes[count + i];
        *twin = self->nodes[i];
        self->nodes[i].twin = count + i;
        twin->twin = i;
        twin->next.to += twin->next.to == NO_NODE ? 0 : count;
        twin->taken.to += twin->taken.to == NO_NODE ? 0 : count;
        twin->is_careful = twin->checks_time = twin->is_label = true;
        twin->needs = twin->op ? twin->op->max_cycles : 0;
        twin->live_flags = ALL_FLAGS;
        twin->predicated = 0;
        twin->is_predicated = false;
    }
    self->count += count;
}

void region_build(region *self, cpu *core, int max_instructions)
{
    self->count = 0;
    self->instructions_left = max_instructions;
    for (int i = 0; i < REGION_BUCKETS; i++)
        self->buckets[i] = NO_NODE;
    add_path(self, core, core->pc, NO_NODE);
    self->nodes[0].has_owed = true;
    for (int i = 0; i < self->count; i++) {
        region_node *node = &self->nodes[i];
        if (!node->op)
            continue;
        if (node->op->flow == FLOW_BRANCH)
            node->taken.to = add_path(self, core, node->operand, node->call);
        assume_code(core, node);
        plan_traps(core, node);
        plan_cycles(self, i);
    }
    for (int i = 0; i < self->count; i++)
        region_choose_predication(self, i);
    region_choose_pins(self, core);
    plan_checks(self);
    plan_flags(self);
    add_careful_twins(self);
}

#endif
