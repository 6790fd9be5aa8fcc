#include "debugger/frame_layout.h"

static bool is_recorded(const c_variable *variable)
{
    return variable->storage <= C_REGISTER && !variable->line;
}

static void set_size(frame_slot *slot, int size)
{
    if (size <= 0 || (slot->type.size && slot->type.size != (unsigned)size))
        slot->type = (c_type){0};
    slot->type.size = size > 0 ? (unsigned)size : 0;
}

/* cc65 gives out the bank from its top. */
static void size_registers(const c_function *function, frame_slot *slots)
{
    int top = REGISTER_BANK_SIZE;
    for (size_t i = 0; i < function->count; i++) {
        const c_variable *each = &function->variables[i];
        if (each->storage != C_REGISTER)
            continue;
        bool is_in_bank = each->offset >= 0 && each->offset < top;
        set_size(&slots[i], is_in_bank ? top - each->offset : 0);
        top = is_in_bank ? each->offset : 0;
    }
}

/*
 * Gives how many of the variables are parameters, or -1. The debug file does not say so of register
 * variables, but those that are parameters fill the room below the last parameter on the stack.
 */
static int count_parameters(const c_function *function, int entry_push, int arguments,
                            const frame_slot *slots)
{
    size_t count = 0;
    size_t registers = 0;
    int room = arguments;
    for (size_t i = 0; i < function->count && is_recorded(&function->variables[i]); i++) {
        const c_variable *each = &function->variables[i];
        registers += each->storage == C_REGISTER;
        if (each->is_parameter || (each->storage == C_AUTO && each->offset >= 0)) {
            count = i + 1;
            room = function->has_source ? 0 : each->offset - function->is_variadic;
        }
    }
    if (room < 0 && !function->has_source && registers) {
        if (!entry_push || registers > 1)
            return -1;
        room = entry_push;
    }
    while (room > 0 && count < function->count && function->variables[count].storage == C_REGISTER)
        room -= (int)slots[count++].type.size;
    return (int)count;
}

/* `above` is where the variable before ends, or NO_SLOT. Gives where this one begins. */
static int place(const c_variable *variable, frame_slot *slot, int above)
{
    if (variable->storage == C_AUTO) {
        slot->offset = variable->offset;
        if (above != NO_SLOT)
            set_size(slot, above - variable->offset);
    } else if (above != NO_SLOT && slot->type.size) {
        slot->offset = above - (int)slot->type.size;
    }
    return slot->offset;
}

static void place_parameters(const c_function *function, int entry_push, int arguments,
                             frame_slot *slots, size_t count)
{
    int above = arguments >= 0 && !function->is_variadic ? arguments : NO_SLOT;
    for (size_t i = 0; i < count; i++) {
        if (above == NO_SLOT && i + 1 == count && entry_push && !function->is_variadic)
            above = entry_push;
        slots[i].is_parameter = true;
        above = place(&function->variables[i], &slots[i], above);
    }
    int below = 0;
    for (size_t i = count; i-- > 0 && below != NO_SLOT;) {
        if (slots[i].offset == NO_SLOT)
            slots[i].offset = below;
        below = slots[i].type.size ? slots[i].offset + (int)slots[i].type.size : NO_SLOT;
    }
}

void frame_layout(const c_function *function, int entry_push, int arguments, frame_slot *slots)
{
    for (size_t i = 0; i < function->count; i++) {
        const c_variable *each = &function->variables[i];
        slots[i] = (frame_slot){.type = each->type, .offset = NO_SLOT};
        if (each->storage == C_AUTO && each->line)
            slots[i].offset = each->offset;
    }
    size_registers(function, slots);
    int parameters = count_parameters(function, entry_push, arguments, slots);
    size_t first_local = parameters < 0 ? 0 : (size_t)parameters;
    place_parameters(function, entry_push, arguments, slots, first_local);
    int above = parameters < 0 && function->variables[0].storage == C_REGISTER ? NO_SLOT : 0;
    for (size_t i = first_local; i < function->count && is_recorded(&function->variables[i]); i++)
        above = place(&function->variables[i], &slots[i], above);
}
