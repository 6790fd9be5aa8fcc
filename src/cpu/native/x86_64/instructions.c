/* The instructions, by their kind in the opcode table, which also names their registers. */
#include "cpu/native/x86_64/writer.h"

#if NATIVE_X86_64

/* ---- Flags ---- */

/* Whether an earlier node's fact still holds. Then the code between is no place to enter. */
static bool use_fact(writer *self, const flag_fact *fact, unsigned changes)
{
    if (!fact->source || fact->changes != changes)
        return false;
    for (region_node *each = self->node; each > fact->source; each--)
        each->is_entry = false;
    return true;
}

static bool is_live(const writer *self, unsigned flags)
{
    return self->node->live_flags & flags;
}

static void set_nz(writer *self, x86_register result, bool is_in_host)
{
    if (result != REG_NZ && is_live(self, FLAG_N | FLAG_Z))
        x86_move(&self->as, DWORD, reg(REG_NZ), reg(result));
    self->nz_in_host =
        (flag_fact){is_in_host ? self->node : NULL, self->as.sign_and_zero_changes, false};
}

static void set_carry(writer *self, bool is_inverted)
{
    if (is_live(self, FLAG_C))
        x86_set(&self->as, is_inverted ? IF_NO_CARRY : IF_CARRY, reg(REG_CARRY));
    self->carry_in_host = (flag_fact){self->node, self->as.carry_changes, is_inverted};
    self->carry_is_known.source = NULL;
}

/* Puts C, or its inverse, in CF. The caller goes on to replace C. */
static void load_carry(writer *self, bool inverted)
{
    if (self->carry_in_host.value == inverted &&
        use_fact(self, &self->carry_in_host, self->as.carry_changes))
        return;
    x86_alu_op(&self->as, inverted ? CMP : ADD, BYTE, reg(REG_CARRY), constant(inverted ? 1 : -1));
}

/* Gives the condition under which a flag is set. */
static x86_condition test_flag(writer *self, unsigned flag)
{
    assembler *as = &self->as;
    if (flag == FLAG_C && use_fact(self, &self->carry_in_host, as->carry_changes))
        return self->carry_in_host.value ? IF_NO_CARRY : IF_CARRY;
    if (flag & (FLAG_N | FLAG_Z) && use_fact(self, &self->nz_in_host, as->sign_and_zero_changes))
        return flag == FLAG_Z ? IF_ZERO : IF_SIGN;
    if (flag == FLAG_C)
        x86_test(as, BYTE, reg(REG_CARRY), reg(REG_CARRY));
    else if (flag == FLAG_V)
        x86_test(as, BYTE, IN_FRAME(overflow), constant(1));
    else if (flag == FLAG_N)
        x86_test(as, DWORD, reg(REG_NZ), constant(0x8080));
    else
        x86_test(as, BYTE, reg(REG_NZ), reg(REG_NZ));
    return flag == FLAG_Z ? IF_ZERO : IF_NOT_ZERO;
}

/* Puts P in CL, as PHP pushes it. */
static void pack_flags(writer *self)
{
    static const uint8_t flags[] = {FLAG_C, FLAG_Z, FLAG_V, FLAG_N};
    static const uint8_t positions[] = {0, 1, 6, 7};
    assembler *as = &self->as;
    x86_load(as, BYTE, RCX, IN_CPU(p));
    x86_alu_op(as, AND, BYTE, reg(RCX), constant(FLAG_I));
    x86_alu_op(as, OR, BYTE, reg(RCX), constant(FLAG_B | FLAG_ONE));
    for (size_t i = 0; i < sizeof flags; i++) {
        x86_set(as, test_flag(self, flags[i]), reg(RDX));
        x86_shift_left(as, RDX, positions[i]);
        x86_alu_op(as, OR, BYTE, reg(RCX), reg(RDX));
    }
}

/* An active IRQ line may get in once I changes, and only the exact engine knows when. */
static void leave_if_irq(writer *self)
{
    x86_test(&self->as, BYTE, IN_CPU(irq), constant(1));
    jump_later(self, IF_NOT_ZERO, NATIVE_TRAP);
}

/* Sets P from the cell RCX. This is the instruction's last chance to leave. */
static void unpack_flags(writer *self)
{
    assembler *as = &self->as;
    leave_if_irq(self);
    x86_load(as, BYTE, RCX, cell_at(RCX, 0));
    x86_test(as, BYTE, reg(RCX), constant(FLAG_D));
    jump_later(self, IF_NOT_ZERO, NATIVE_TRAP);
    x86_move(as, BYTE, IN_CPU(p), reg(RCX));
    x86_test(as, BYTE, reg(RCX), constant(FLAG_C));
    x86_set(as, IF_NOT_ZERO, reg(REG_CARRY));
    x86_test(as, BYTE, reg(RCX), constant(FLAG_V));
    x86_set(as, IF_NOT_ZERO, IN_FRAME(overflow));
    x86_move(as, DWORD, reg(REG_NZ), reg(RCX));
    x86_shift_left(as, REG_NZ, 8);
    x86_test(as, BYTE, reg(RCX), constant(FLAG_Z));
    x86_set(as, IF_ZERO, reg(REG_NZ));
    self->carry_is_known.source = NULL;
}

/* CLD has nothing to do, since translated code never runs in decimal mode. */
static void write_flag(writer *self, const opcode_info *op)
{
    bool sets = op->mnemonic == MNEMONIC_sec || op->mnemonic == MNEMONIC_sei;
    if (op->flags_written == FLAG_C) {
        x86_move(&self->as, DWORD, reg(REG_CARRY), constant(sets));
        self->carry_is_known = (flag_fact){self->node, 0, sets};
        self->carry_in_host.source = NULL;
    } else if (op->flags_written == FLAG_V) {
        x86_move(&self->as, BYTE, IN_FRAME(overflow), constant(0));
    } else if (op->flags_written == FLAG_I) {
        if (!sets)
            leave_if_irq(self);
        x86_move(&self->as, BYTE, IN_CPU(p), constant(sets ? FLAG_I : 0));
    }
}

/* ---- Data ---- */

static x86_register register_in(unsigned uses)
{
    if (uses & USES_A)
        return REG_A;
    if (uses & USES_X)
        return REG_X;
    return uses & USES_Y ? REG_Y : REG_S;
}

static void write_transfer(writer *self, const opcode_info *op)
{
    x86_move(&self->as, DWORD, reg(register_in(op->writes)), reg(register_in(op->reads)));
    if (op->flags_written)
        set_nz(self, register_in(op->writes), false);
}

static void write_sum(writer *self, bool subtracts, x86_operand data)
{
    x86_alu op = subtracts ? SUB : ADD;
    if (self->carry_is_known.value != subtracts || !use_fact(self, &self->carry_is_known, 0)) {
        load_carry(self, subtracts);
        op = subtracts ? SBB : ADC;
    }
    x86_alu_op(&self->as, op, BYTE, reg(REG_A), data);
    if (is_live(self, FLAG_V))
        x86_set(&self->as, IF_OVERFLOW, IN_FRAME(overflow));
    set_carry(self, subtracts);
    set_nz(self, REG_A, true);
}

/* Shifts, increments and decrements. A cell passes through REG_NZ, where its result belongs. */
static void write_modify(writer *self, const opcode_info *op, x86_operand data)
{
    static const x86_unary unary[MNEMONIC_COUNT] = {
        [MNEMONIC_inc] = INC, [MNEMONIC_inx] = INC, [MNEMONIC_iny] = INC,
        [MNEMONIC_dec] = DEC, [MNEMONIC_dex] = DEC, [MNEMONIC_dey] = DEC,
        [MNEMONIC_asl] = SHL, [MNEMONIC_lsr] = SHR, [MNEMONIC_ror] = RCR};
    bool is_cell = op->writes & USES_MEMORY;
    x86_operand source = readable(self, data);
    x86_register value = is_cell ? REG_NZ : register_in(op->writes);
    if (is_cell && source.kind == IN_REGISTER && !self->node->is_predicated)
        value = source.base;
    else if (is_cell)
        x86_load(&self->as, BYTE, value, source);
    if (op->flags_read & FLAG_C)
        load_carry(self, false);
    if (op->mnemonic == MNEMONIC_rol)
        x86_alu_op(&self->as, ADC, BYTE, reg(value), reg(value));
    else
        x86_unary_op(&self->as, unary[op->mnemonic], reg(value));
    if (op->flags_written & FLAG_C)
        set_carry(self, false);
    set_nz(self, value, op->mnemonic != MNEMONIC_ror);
    if (is_cell)
        write_store(self, data, value);
}

static void write_bit(writer *self, x86_operand data)
{
    assembler *as = &self->as;
    x86_load(as, BYTE, RAX, data);
    x86_test(as, BYTE, reg(RAX), constant(FLAG_V));
    x86_set(as, IF_NOT_ZERO, IN_FRAME(overflow));
    x86_move(as, DWORD, reg(REG_NZ), reg(RAX));
    x86_shift_left(as, REG_NZ, 8);
    x86_test(as, BYTE, reg(RAX), reg(REG_A));
    x86_set(as, IF_NOT_ZERO, reg(REG_NZ));
}

static void write_compare(writer *self, const opcode_info *op, x86_operand data)
{
    x86_move(&self->as, DWORD, reg(REG_NZ), reg(register_in(op->reads)));
    x86_alu_op(&self->as, SUB, BYTE, reg(REG_NZ), data);
    set_carry(self, true);
    set_nz(self, REG_NZ, true);
}

static void write_logic(writer *self, const opcode_info *op, x86_operand data)
{
    static const x86_alu logic[MNEMONIC_COUNT] = {
        [MNEMONIC_and] = AND, [MNEMONIC_ora] = OR, [MNEMONIC_eor] = XOR};
    x86_alu_op(&self->as, logic[op->mnemonic], BYTE, reg(REG_A), data);
    set_nz(self, REG_A, true);
}

/* ---- The chip's registers ---- */

static int cycles_before_access(const region_node *node)
{
    return node->owed + node->op->min_cycles - 1;
}

void write_chip_call(writer *self)
{
    const region_node *node = self->node;
    bool writes = node->op->writes & USES_MEMORY;
    subtract_cycles(self, cycles_before_access(node));
    x86_move(&self->as, DWORD, reg(RAX), constant(node->pc));
    x86_move(&self->as, DWORD, reg(RCX), constant(node->operand));
    if (writes)
        x86_move(&self->as, DWORD, reg(RDX), reg(register_in(node->op->reads)));
    x86_call(&self->as, self->cache->routines[writes ? ROUTINE_WRITE : ROUTINE_READ]);
    subtract_cycles(self, -cycles_before_access(node));
    reload_pins(self);
}

static x86_operand in_register_cache(size_t array, size_t element_size, uint16_t address)
{
    return memory(REG_CPU, NO_INDEX, 0,
                  CPU_OFFSET(engines.registers) + (int32_t)(array + element_size * address));
}

#define IN_REGISTER_CACHE(array, type)                                                             \
    in_register_cache(offsetof(register_cache, array), sizeof(type), node->operand)

/* Does inline what register_is_steady() and register_defers() allow. A read leaves EAX. */
static void write_chip_access(writer *self)
{
    const region_node *node = self->node;
    assembler *as = &self->as;
    if (node->operand >= CACHED_REGISTERS) {
        write_chip_call(self);
        return;
    }
    x86_move(as, QWORD, reg(RAX), IN_FRAME(limit));
    x86_alu_op(as, SUB, QWORD, reg(RAX), reg(REG_CYCLES));
    x86_alu_op(as, ADD, QWORD, reg(RAX), constant(cycles_before_access(node)));
    pending_jump *call;
    if (node->op->writes & USES_MEMORY) {
        x86_alu_op(as, CMP, WORD, IN_REGISTER_CACHE(deferrable, int16_t),
                   reg(register_in(node->op->reads)));
        call = jump_later(self, IF_NOT_ZERO, JUMP_TO_CHIP);
        x86_move(as, QWORD, IN_CPU(engines.registers.deferred_cycle), reg(RAX));
    } else {
        x86_alu_op(as, CMP, QWORD, reg(RAX), IN_REGISTER_CACHE(steady_until, int64_t));
        call = jump_later(self, IF_NOT_LESS, JUMP_TO_CHIP);
        x86_load(as, BYTE, RAX, IN_REGISTER_CACHE(values, uint8_t));
    }
    call->resume = as->size;
}

/* ---- The stack ---- */

/* Puts the entry at S + `above` of one of the frame's tables in a register, or leaves. */
static void find_stack_cell(writer *self, x86_register to, x86_size size, int above)
{
    int32_t table = size == BYTE ? IN_FRAME(stack_bytes).value : IN_FRAME(stack_words).value;
    x86_load(&self->as, WORD, to, memory(REG_CPU, REG_S, 1, table + 2 * above));
    x86_test(&self->as, DWORD, reg(to), reg(to));
    jump_later(self, IF_ZERO, NATIVE_TRAP);
}

/* This ends an instruction. The cell of a push is still in RAX. */
static void move_s(writer *self)
{
    x86_alu_op(&self->as, ADD, BYTE, reg(REG_S), constant(self->node->op->stack_change));
    if (self->node->op->stack_change < 0 && self->cache->region.stack_meets_pins)
        reload_pins_if_hit(self);
}

static void write_push_or_pull(writer *self, const opcode_info *op)
{
    bool is_a = (op->reads | op->writes) & USES_A;
    bool pulls = op->stack_change > 0;
    find_stack_cell(self, pulls ? RCX : RAX, BYTE, pulls);
    if (pulls && is_a) {
        x86_load(&self->as, BYTE, REG_A, cell_at(RCX, 0));
        set_nz(self, REG_A, false);
    } else if (pulls) {
        unpack_flags(self);
    } else {
        if (!is_a)
            pack_flags(self);
        x86_move(&self->as, BYTE, cell_at(RAX, 0), reg(is_a ? REG_A : RCX));
    }
    move_s(self);
}

void write_unpredicted_return(writer *self)
{
    x86_load(&self->as, WORD, RAX, cell_at(RAX, 0));
    test_traps(self, RAX, 0, traps_for(ACCESS_DUMMY));
    move_s(self);
    x86_alu_op(&self->as, ADD, WORD, reg(RAX), constant(1));
}

static void write_return(writer *self)
{
    const region_node *node = self->node;
    find_stack_cell(self, RAX, WORD, node->op->stack_change);
    if (node->call == NO_NODE) {
        write_unpredicted_return(self);
        return;
    }
    x86_load(&self->as, WORD, RCX, cell_at(RAX, 0));
    x86_alu_op(&self->as, CMP, DWORD, reg(RCX),
               constant(self->cache->region.nodes[node->call].pc + JSR_SIZE - 1));
    jump_later(self, IF_NOT_ZERO, JUMP_TO_RETURN);
    move_s(self);
}

/* Where the region does not know the next PC, it is left in EAX. */
static x86_condition write_control(writer *self, const opcode_info *op)
{
    if (op->flow == FLOW_BRANCH)
        return test_flag(self, op->flags_read) ^ !op->branches_if_set;
    if (op->flow == FLOW_CALL) {
        find_stack_cell(self, RAX, WORD, 0);
        x86_move(&self->as, DWORD, reg(RCX), constant(self->node->pc + JSR_SIZE - 1));
        x86_move(&self->as, WORD, cell_at(RAX, 0), reg(RCX));
        move_s(self);
    } else if (op->flow == FLOW_RETURN) {
        write_return(self);
    } else if (op->flow == FLOW_RESUME) {
        x86_test(&self->as, BYTE, IN_CPU(traps_rti), constant(1));
        jump_later(self, IF_NOT_ZERO, NATIVE_TRAP);
        find_stack_cell(self, RCX, BYTE, 1);
        find_stack_cell(self, RAX, WORD, op->stack_change);
        unpack_flags(self);
        x86_load(&self->as, WORD, RAX, cell_at(RAX, 0));
        move_s(self);
    }
    return ALWAYS;
}

x86_condition write_instruction(writer *self)
{
    const opcode_info *op = self->node->op;
    x86_operand data = write_operand(self);
    if (self->node->calls_chip) {
        write_chip_access(self);
        data = reg(RAX);
    } else if (!(op->writes & USES_MEMORY)) {
        data = readable(self, data);
    }
    switch (op->kind) {
    case OPCODE_LOAD:
        x86_load(&self->as, BYTE, register_in(op->writes), data);
        set_nz(self, register_in(op->writes), false);
        break;
    case OPCODE_STORE:
        if (!self->node->calls_chip)
            write_store(self, data, register_in(op->reads));
        break;
    case OPCODE_TRANSFER:
    case OPCODE_STACK:
        (op->stack_change ? write_push_or_pull : write_transfer)(self, op);
        break;
    case OPCODE_LOGIC:
        write_logic(self, op, data);
        break;
    case OPCODE_ARITHMETIC:
    case OPCODE_SHIFT:
        if (op->flags_written & FLAG_V)
            write_sum(self, op->mnemonic == MNEMONIC_sbc, data);
        else
            write_modify(self, op, data);
        break;
    case OPCODE_COMPARE:
        if (op->flags_written & FLAG_V)
            write_bit(self, data);
        else
            write_compare(self, op, data);
        break;
    case OPCODE_FLAG:
        write_flag(self, op);
        break;
    case OPCODE_CONTROL:
        return write_control(self, op);
    default:
        break;
    }
    return ALWAYS;
}

#endif
