#include "debugger/locals.h"

#include "debugger/c_stack.h"
#include "debugger/debugger.h"
#include "debugger/frame_layout.h"

#include <string.h>

/* Where cc65's library has regbank, from its sp. */
enum { BANK_FROM_POINTER = 20, NO_ADDRESS = -1 };

static const char depth_unknown[] = "the depth of cc65's stack cannot be worked out here";
static const char not_allocated[] = "it has no room on the stack at this instruction";

/* A function, at one of its instructions. */
typedef struct view {
    const crtmcu *machine;
    c_stack *stack;
    uint16_t pointer;
    uint16_t bank;
    const c_function *function;
    uint16_t pc;
    bool is_in_call; /* The instruction is a JSR that has begun. */
    bool has_depth;
    int depth;      /* below the arguments; negative before the last of them is pushed */
    int entry_push; /* as in c_stack.h */
    frame_slot slots[MAX_C_VARIABLES];
} view;

/* ---- cc65's zero page ---- */

static const uint8_t *memory_of(const crtmcu *machine)
{
    return machine->chip.cpu.bytes;
}

static int32_t label_named(const symbol_table *symbols, const char *name)
{
    for (size_t i = 0; i < symbols->count; i++)
        if (symbols->symbols[i].address <= UINT8_MAX && strcmp(symbols->symbols[i].name, name) == 0)
            return symbols->symbols[i].address;
    return NO_ADDRESS;
}

/* Without a label file, the library's names show only in the instructions that use them. */
static int32_t lowest_operand_for(const crtmcu *machine, const char *name)
{
    const debug_info *debug = &machine->symbols.debug;
    int32_t lowest = NO_ADDRESS;
    for (size_t i = 0; i < debug->use_count; i++) {
        const symbol_use *use = &debug->uses[i];
        for (size_t k = 0; use->import && k < use->count && strcmp(use->import, name) == 0; k++) {
            short_statement each = debug->references[use->first + k];
            uint8_t operand = memory_of(machine)[(uint16_t)(each.address + 1)];
            if (each.size == 2 && (lowest == NO_ADDRESS || operand < lowest))
                lowest = operand;
        }
    }
    return lowest;
}

/* Later versions of cc65 call it c_sp. */
int32_t c_stack_pointer_address(const crtmcu *machine)
{
    static const char *const names[] = {"c_sp", "sp"};
    int32_t found = NO_ADDRESS;
    for (int i = 0; i < 4 && found == NO_ADDRESS; i++)
        found = i < 2 ? label_named(&machine->symbols, names[i])
                      : lowest_operand_for(machine, names[i - 2]);
    return found;
}

/* ---- At an instruction ---- */

static const opcode_info *op_at(const view *self, uint32_t pc)
{
    return &opcode_table[memory_of(self->machine)[(uint16_t)pc]];
}

static uint32_t after(const view *self, uint32_t pc)
{
    return pc + opcode_size(op_at(self, pc));
}

static uint32_t line_of(const view *self, uint32_t pc)
{
    return self->machine->symbols.debug.at[(uint16_t)pc].line;
}

static bool uses_stack(const view *self, uint32_t pc, mnemonic_id mnemonic)
{
    const opcode_info *op = op_at(self, pc);
    return op->mnemonic == mnemonic && (op->mode == INDIRECT_Y || op->mode == INDIRECT_X) &&
           memory_of(self->machine)[(uint16_t)(pc + 1)] == self->pointer;
}

/*
 * The prologue exchanges each register parameter with the bank, by a call or with a store to the
 * stack. Gives the instruction that does so for the one of that rank.
 */
static uint32_t exchange_of(const view *self, int rank)
{
    uint32_t pc = self->function->start + (self->entry_push ? (uint32_t)JSR_SIZE : 0);
    for (; pc < self->function->end; pc = after(self, pc))
        if ((op_at(self, pc)->flow == FLOW_CALL || uses_stack(self, pc, MNEMONIC_sta)) && !rank--)
            break;
    return pc;
}

/* Whether the function's last line has begun to copy from the stack to the bank. */
static bool is_restoring(const view *self)
{
    uint32_t last_line = line_of(self, self->function->end - 1);
    bool has_begun = false;
    for (uint32_t pc = self->function->start; pc <= self->pc; pc = after(self, pc)) {
        uint32_t next = after(self, pc);
        const opcode_info *op = op_at(self, next);
        bool loops = op->index != 0;
        int into = memory_of(self->machine)[(uint16_t)(next + 1)] + loops - self->bank;
        has_begun |= (loops || next < self->pc) && uses_stack(self, pc, MNEMONIC_lda) &&
                     op->mnemonic == MNEMONIC_sta && op->mode != INDIRECT_Y && into >= 0 &&
                     into <= REGISTER_BANK_SIZE;
        has_begun &= line_of(self, pc) == last_line;
    }
    return has_begun;
}

/* The two bytes of the pointer disagree for a moment after the function itself has changed one. */
static bool is_moving_pointer(const view *self)
{
    enum { REACH = 4 };
    for (uint32_t pc = self->function->start; pc < self->pc; pc = after(self, pc)) {
        const opcode_info *op = op_at(self, pc);
        if (self->pc - pc <= REACH && op->mode == ZERO_PAGE && op->writes & USES_MEMORY &&
            memory_of(self->machine)[(uint16_t)(pc + 1)] == self->pointer)
            return true;
    }
    return false;
}

static void nowhere(local *made, const char *why)
{
    made->home = LOCAL_NOWHERE;
    made->why = why;
}

static void place_on_stack(const view *self, int offset, local *made)
{
    bool is_last_argument = offset == 0 && self->entry_push && self->pc == self->function->start;
    if (is_last_argument && !self->is_in_call)
        made->home = LOCAL_IN_REGISTERS;
    else if (is_last_argument)
        nowhere(made, "it is on its way from the CPU's registers to the stack");
    else if (!self->has_depth)
        nowhere(made, depth_unknown);
    else if (offset == NO_SLOT)
        nowhere(made, "the debug file does not give its place");
    else if (offset + self->depth < 0)
        nowhere(made, not_allocated);
    else
        *made = (local){made->name,     made->is_parameter,   made->type,
                        LOCAL_ON_STACK, offset + self->depth, NULL};
}

/* `saved` gets where the caller's value of those bytes of the bank is. */
static void place_register(const view *self, size_t index, local *made, local *saved)
{
    const frame_slot *slot = &self->slots[index];
    int rank = 0;
    for (size_t i = 0; i < index; i++)
        rank += self->function->variables[i].storage == C_REGISTER;
    uint32_t exchange = slot->is_parameter ? exchange_of(self, rank) : 0;
    int at = self->bank + self->function->variables[index].offset;
    made->home = saved->home = LOCAL_IN_BANK;
    made->at = saved->at = at;
    if (slot->is_parameter && self->pc <= exchange) {
        place_on_stack(self, slot->offset, made);
        if (self->pc == exchange && self->is_in_call)
            nowhere(made, "it is on its way from the stack to cc65's registers");
        /* The caller's value passes through X and A in the exchange's last two instructions. */
        if (self->pc + 1U >= exchange)
            saved->home = LOCAL_NOWHERE;
        return;
    }
    local in_slot = {0};
    place_on_stack(self, slot->offset, &in_slot);
    bool has_no_room = in_slot.why == not_allocated;
    if (is_restoring(self))
        nowhere(made, "the function is returning");
    else if (has_no_room || self->pc == self->function->start)
        nowhere(made, "its register is not in use at this instruction");
    if (!has_no_room)
        *saved = in_slot;
}

/* The place of an inner block's variables rests on the source, so the code must bear it out. */
static bool block_begins_as_expected(const view *self, const c_variable *variable)
{
    uint32_t pc = self->function->start;
    while (pc < self->function->end &&
           (line_of(self, pc) < variable->block_line || line_of(self, pc) > variable->end_line))
        pc = after(self, pc);
    int depth = 0;
    return c_stack_depth_at(self->stack, (uint16_t)pc, &depth) &&
           depth - self->entry_push == -variable->block_offset;
}

static local place_variable(const view *self, size_t index, local *saved)
{
    const c_variable *variable = &self->function->variables[index];
    const frame_slot *slot = &self->slots[index];
    local made = {variable->name,  slot->is_parameter, slot->type,
                  LOCAL_IN_MEMORY, variable->offset,   NULL};
    if (variable->storage == C_UNPLACED || (variable->storage == C_AUTO && variable->line &&
                                            !block_begins_as_expected(self, variable)))
        nowhere(&made, "the debug file does not give its place");
    else if (!made.type.size)
        nowhere(&made, "the debug file does not give its size");
    else if (variable->storage == C_REGISTER)
        place_register(self, index, &made, saved);
    else if (variable->storage == C_AUTO)
        place_on_stack(self, slot->offset, &made);
    if (variable->line && variable->line == variable->end_line && variable->storage == C_AUTO)
        nowhere(&made, "its block shares a line with other code");
    if (slot->is_parameter && self->function->is_variadic)
        nowhere(&made, "its place depends on the arguments after it");
    if (*self->machine->symbols.debug.mismatch.message)
        nowhere(&made, "the debug file does not match the image");
    return made;
}

static bool is_in_scope(const view *self, const c_variable *variable)
{
    uint32_t line = line_of(self, self->pc);
    return !variable->line || line == variable->line ||
           (line > variable->line && line < variable->end_line);
}

static bool is_visible(const view *self, size_t index)
{
    const c_variable *variables = self->function->variables;
    for (size_t i = 0; i < self->function->count; i++)
        if (variables[i].line > variables[index].line && is_in_scope(self, &variables[i]) &&
            strcmp(variables[i].name, variables[index].name) == 0)
            return false;
    return is_in_scope(self, &variables[index]);
}

static void list_variables(const view *self, local_list *list)
{
    for (size_t i = 0; i < self->function->count; i++) {
        const c_variable *each = &self->function->variables[i];
        local saved = {0};
        local made = place_variable(self, i, &saved);
        if (is_visible(self, i))
            list->all[list->count++] = made;
        for (unsigned k = 0; each->storage == C_REGISTER && k < made.type.size; k++, saved.at++)
            list->saved[(unsigned)each->offset + k] = saved;
    }
}

/*
 * A function pops its arguments, if it returns. One whose first variable is in a register has none
 * if it begins by saving that register. Otherwise this gives -1.
 */
static int size_of_arguments(const view *self)
{
    int at_exit = 0;
    if (c_stack_depth_at_exit(self->stack, &at_exit))
        return self->entry_push - at_exit;
    const opcode_info *first = op_at(self, self->function->start);
    bool saves = first->mnemonic == MNEMONIC_lda && first->mode == ZERO_PAGE;
    return saves && self->function->variables[0].storage == C_REGISTER ? 0 : -1;
}

/* False if there are no variables to show, which leaves the list empty. */
static bool view_open(view *self, const crtmcu *machine, uint16_t pc, local_list *list)
{
    *self = (view){.machine = machine, .pc = pc};
    self->function = c_function_at(&machine->symbols.debug.c, pc);
    list->count = 0;
    for (int i = 0; i < REGISTER_BANK_SIZE; i++)
        list->saved[i] = (local){.home = LOCAL_IN_BANK};
    if (!self->function || !self->function->count)
        return false;
    int32_t pointer = c_stack_pointer_address(machine);
    int32_t bank = label_named(&machine->symbols, "regbank");
    list->pointer = self->pointer = (uint16_t)pointer;
    self->bank = (uint16_t)(bank == NO_ADDRESS ? pointer + BANK_FROM_POINTER : bank);
    self->stack = c_stack_new(machine, self->pointer, self->bank);
    if (!self->stack)
        return false;
    c_stack_examine(self->stack, self->function);
    self->entry_push = c_stack_entry_push(self->stack);
    frame_layout(self->function, self->entry_push,
                 pointer == NO_ADDRESS ? -1 : size_of_arguments(self), self->slots);
    self->has_depth = pointer != NO_ADDRESS && c_stack_depth_at(self->stack, pc, &self->depth) &&
                      !is_moving_pointer(self);
    self->depth -= self->entry_push;
    return true;
}

static void view_close(view *self, local_list *list)
{
    list_variables(self, list);
    c_stack_free(self->stack);
    for (size_t i = 0; self->pointer > UINT8_MAX && i < list->count; i++)
        if (list->all[i].home != LOCAL_IN_MEMORY)
            nowhere(&list->all[i], "cc65's sp is not among the symbols (link with -Ln)");
}

void locals_at(const crtmcu *machine, uint16_t pc, local_list *list)
{
    view seen;
    if (view_open(&seen, machine, pc, list))
        view_close(&seen, list);
}

/* ---- In a frame ---- */

static uint16_t word_at(const crtmcu *machine, unsigned address)
{
    const uint8_t *bytes = memory_of(machine);
    return (uint16_t)(bytes[(uint16_t)address] | bytes[(uint16_t)(address + 1)] << 8);
}

/* The routine that the frame's JSR called, or NO_ADDRESS. */
static int32_t callee_of(crtmcu_debugger *debugger, size_t frame)
{
    const crtmcu_frame *found = debugger_frame_at(debugger, frame);
    return found && found->kind == CRTMCU_FRAME_CALL ? word_at(debugger->machine, found->pc + 1U)
                                                     : NO_ADDRESS;
}

static uint16_t pc_of(crtmcu_debugger *debugger, size_t frame)
{
    return frame ? debugger->frames[frame].pc : debugger->past.cpu->pc;
}

/* cc65's stack pointer when the frame left off. If history lacks it, the callee's depth tells. */
static int32_t pointer_in(crtmcu_debugger *debugger, const view *seen, size_t frame)
{
    if (!frame)
        return word_at(debugger->machine, seen->pointer);
    if (debugger->frame_pointers[frame] != NO_ADDRESS)
        return debugger->frame_pointers[frame];
    uint16_t inner_pc = pc_of(debugger, frame - 1);
    const c_function *callee = c_function_at(&debugger->machine->symbols.debug.c, inner_pc);
    if (!callee || callee->start != callee_of(debugger, frame))
        return NO_ADDRESS;
    int32_t inner = pointer_in(debugger, seen, frame - 1);
    c_stack *stack = c_stack_new(debugger->machine, seen->pointer, seen->bank);
    int depth = 0;
    if (stack)
        c_stack_examine(stack, callee);
    bool is_known = stack && inner != NO_ADDRESS && c_stack_depth_at(stack, inner_pc, &depth);
    c_stack_free(stack);
    return is_known ? (uint16_t)(inner + depth) : NO_ADDRESS;
}

/* Where the code hides the depth, history may have the pointer with which the call began. */
static void take_depth_from_history(crtmcu_debugger *debugger, view *seen, size_t frame,
                                    int32_t pointer)
{
    if (callee_of(debugger, frame + 1) != seen->function->start || is_moving_pointer(seen) ||
        debugger->frame_pointers[frame + 1] == NO_ADDRESS)
        return;
    seen->depth = debugger->frame_pointers[frame + 1] - seen->entry_push - pointer;
    seen->has_depth = true;
}

static void fix_address(local *self, int32_t pointer)
{
    if (self->home != LOCAL_ON_STACK)
        return;
    self->home = LOCAL_IN_MEMORY;
    self->at = (uint16_t)(self->at + pointer);
}

/* Gives the address of the bank. Register variables are left in it. */
static uint16_t list_frame(crtmcu_debugger *debugger, size_t frame, local_list *list)
{
    view seen;
    if (!view_open(&seen, debugger->machine, pc_of(debugger, frame), list))
        return 0;
    seen.is_in_call = frame > 0;
    int32_t pointer = pointer_in(debugger, &seen, frame);
    if (pointer == NO_ADDRESS)
        seen.has_depth = false;
    else if (!seen.has_depth && !debugger->points.is_logging)
        take_depth_from_history(debugger, &seen, frame, pointer);
    view_close(&seen, list);
    for (size_t i = 0; i < list->count; i++)
        fix_address(&list->all[i], pointer);
    for (int i = 0; i < REGISTER_BANK_SIZE; i++)
        fix_address(&list->saved[i], pointer);
    return seen.bank;
}

/* Assembly, or C without debug information, saves the bank in a way of its own. */
static bool hides_bank(crtmcu_debugger *debugger, size_t frame, uint16_t pointer, uint16_t bank)
{
    const c_symbols *known = &debugger->machine->symbols.debug.c;
    uint16_t pc = pc_of(debugger, frame);
    if (c_function_at(known, pc))
        return false;
    int32_t entry = callee_of(debugger, frame + 1);
    if (entry == NO_ADDRESS || c_function_at(known, (uint16_t)entry))
        entry = pc;
    c_stack *stack = c_stack_new(debugger->machine, pointer, bank);
    bool hides = !stack || c_stack_changes_bank(stack, (uint16_t)entry);
    c_stack_free(stack);
    return hides;
}

/* The first callee that uses a byte of the bank has saved the frame's value of it. */
static void find_saved_bank(crtmcu_debugger *debugger, size_t frame, uint16_t pointer,
                            uint16_t bank, int32_t *addresses)
{
    local_list inner;
    for (int i = 0; i < REGISTER_BANK_SIZE; i++)
        addresses[i] = bank + i;
    while (frame-- > 0) {
        list_frame(debugger, frame, &inner);
        bool is_hidden = hides_bank(debugger, frame, pointer, bank);
        for (int i = 0; i < REGISTER_BANK_SIZE; i++) {
            if (addresses[i] != bank + i || (inner.saved[i].home == LOCAL_IN_BANK && !is_hidden))
                continue;
            addresses[i] = inner.saved[i].home == LOCAL_IN_MEMORY ? inner.saved[i].at : NO_ADDRESS;
        }
    }
}

static void follow_into_callees(const crtmcu *machine, local *self, const int32_t *addresses)
{
    bool is_split = false;
    uint32_t value = 0;
    for (unsigned i = self->type.size; i-- > 0;) {
        if (addresses[i] == NO_ADDRESS) {
            nowhere(self, "a routine that it called is using its register");
            return;
        }
        is_split |= addresses[i] != addresses[0] + (int32_t)i;
        value = value << 8 | memory_of(machine)[(uint16_t)addresses[i]];
    }
    self->home = is_split ? LOCAL_IN_PIECES : LOCAL_IN_MEMORY;
    self->at = is_split ? (uint16_t)value : addresses[0];
    if (is_split && self->type.size > 2)
        nowhere(self, "the routines that it called have saved it in pieces");
}

void locals_in_frame(crtmcu_debugger *debugger, size_t frame, local_list *list)
{
    list->count = 0;
    if (frame ? !debugger_frame_at(debugger, frame) : debugger->past.cpu->reset_due)
        return;
    uint16_t bank = list_frame(debugger, frame, list);
    int32_t addresses[REGISTER_BANK_SIZE];
    bool has_addresses = false;
    for (local *each = list->all; each < list->all + list->count; each++) {
        if (each->home != LOCAL_IN_BANK)
            continue;
        if (!has_addresses)
            find_saved_bank(debugger, frame, list->pointer, bank, addresses);
        has_addresses = true;
        follow_into_callees(debugger->machine, each, &addresses[each->at - bank]);
    }
}
