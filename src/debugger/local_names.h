/* C's parameters and local variables in expressions. */
#ifndef DEBUGGER_LOCAL_NAMES_H
#define DEBUGGER_LOCAL_NAMES_H

#include "debugger/expression.h"
#include "debugger/locals.h"

/* The operation that loads a value of the type. */
operation_kind load_for(c_type type);

/* Adds the operations that give the variable's value. `pointer` is as in local_list. */
bool emit_local(expression *out, const local *variable, uint16_t pointer);

bool names_local(name_scope scope, const char *name);

/* For a name of which names_local() is true. It fails if the value cannot be known. */
bool emit_named_local(expression *out, name_scope scope, const char *name, c_type *type,
                      crtmcu_error *error);

#endif
