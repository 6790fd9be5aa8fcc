#include "debugger/local_names.h"

#include "debugger/debugger.h"

#include <string.h>

/* Where cc65's library has sreg, from its sp. */
enum { SREG_FROM_POINTER = 2, LONG_SIZE = 4 };

operation_kind load_for(c_type type)
{
    if (type.kind == C_ARRAY || type.kind == C_STRUCT || type.size > LONG_SIZE || type.size == 3)
        return OP_LOAD_COMPOUND;
    if (!type.kind)
        return OP_LOAD_UNTYPED;
    return type.kind == C_SIGNED ? OP_LOAD_SIGNED : OP_LOAD_UNSIGNED;
}

static bool emit_all(expression *out, const operation *operations, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (!expression_emit(out, operations[i].kind, operations[i].argument))
            return false;
    return true;
}

/* The cast drops whatever lies beyond the argument's size. */
static bool emit_last_argument(expression *out, c_type type, uint16_t pointer)
{
    int64_t size = type.size < LONG_SIZE ? type.size : LONG_SIZE;
    const operation all[] = {
        {OP_NUMBER, pointer + SREG_FROM_POINTER},
        {OP_LOAD, 2},
        {OP_NUMBER, 8},
        {OP_SHIFT_LEFT, 0},
        {OP_CPU_REGISTER, CRTMCU_X},
        {OP_OR, 0},
        {OP_NUMBER, 8},
        {OP_SHIFT_LEFT, 0},
        {OP_CPU_REGISTER, CRTMCU_A},
        {OP_OR, 0},
        {OP_CAST, type.kind == C_SIGNED ? -size : size},
    };
    return emit_all(out, all, sizeof all / sizeof all[0]);
}

bool emit_local(expression *out, const local *variable, uint16_t pointer)
{
    if (variable->home == LOCAL_IN_REGISTERS)
        return emit_last_argument(out, variable->type, pointer);
    if (variable->home == LOCAL_IN_PIECES)
        return expression_emit(out, OP_NUMBER, variable->at) &&
               expression_emit(out, OP_CAST, variable->type.kind == C_SIGNED ? -2 : 2);
    const operation from_pointer[] = {{OP_NUMBER, pointer}, {OP_LOAD, 2}, {OP_ADD, 0}};
    return expression_emit(out, OP_NUMBER, variable->at) &&
           (variable->home != LOCAL_ON_STACK ||
            emit_all(out, from_pointer, sizeof from_pointer / sizeof from_pointer[0])) &&
           expression_emit(out, load_for(variable->type), variable->type.size);
}

static const local *find_local(name_scope scope, size_t entry, const char *name, local_list *list)
{
    crtmcu_debugger *debugger = scope.debugger;
    uint16_t pc = scope.entries ? scope.entries[entry] : debugger->past.cpu->pc;
    if (!scope.entries && debugger->selected_frame) {
        const crtmcu_frame *frame = debugger_frame_at(debugger, debugger->selected_frame);
        pc = frame ? frame->pc : 0;
    }
    /* Most names are not local, and need no look at the function's code. */
    const c_function *function = c_function_at(&debugger->machine->symbols.debug.c, pc);
    bool is_declared = false;
    for (size_t i = 0; function && i < function->count; i++)
        is_declared |= strcmp(function->variables[i].name, name) == 0;
    if (!is_declared)
        return NULL;
    if (scope.entries)
        locals_at(debugger->machine, pc, list);
    else
        locals_in_frame(debugger, debugger->selected_frame, list);
    for (size_t i = 0; i < list->count; i++)
        if (strcmp(list->all[i].name, name) == 0)
            return &list->all[i];
    return NULL;
}

/* What sets off a watch or a catch keeps its two names. */
bool names_local(name_scope scope, const char *name)
{
    if (!scope.debugger->names_locals || (scope.is_condition && !scope.entries &&
                                          (strcmp(name, "value") == 0 || strcmp(name, "old") == 0)))
        return false;
    local_list list;
    for (size_t i = 0; i < (scope.entries ? scope.entry_count : 1); i++)
        if (find_local(scope, i, name, &list))
            return true;
    return false;
}

bool emit_named_local(expression *out, name_scope scope, const char *name, c_type *type,
                      crtmcu_error *error)
{
    local_list list;
    const local *found = scope.entry_count > 1 ? NULL : find_local(scope, 0, name, &list);
    if (!found)
        return FAIL(error, "%s is local to one of several routines of that name (try FILE:LINE)",
                    name);
    if (found->home == LOCAL_NOWHERE)
        return FAIL(error, "the value of %s is unknown%s: %s", name,
                    scope.entries ? " at the breakpoint" : "", found->why);
    *type = found->type;
    return emit_local(out, found, list.pointer) || FAIL(error, "the expression is too long");
}
