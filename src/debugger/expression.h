/* C's integer expressions over the CPU, memory, registers, pins and symbols. */
#ifndef DEBUGGER_EXPRESSION_H
#define DEBUGGER_EXPRESSION_H

#include "machine/machine.h"

#include <crtmcu/debug.h>

enum { MAX_OPERATIONS = 96 };

typedef enum operation_kind {
    /* These push a value. */
    OP_NUMBER,
    OP_CPU_REGISTER,
    OP_PIN,
    OP_CYCLES,
    OP_VALUE,
    OP_OLD,
    /* These replace the top value. */
    OP_LOAD,          /* its argument is the number of bytes */
    OP_LOAD_COMPOUND, /* this and the next three are for C's local variables, which may be long */
    OP_LOAD_UNSIGNED,
    OP_LOAD_SIGNED,
    OP_LOAD_UNTYPED,
    OP_LOAD_WRITTEN,
    OP_CAST, /* its argument is the number of bytes, negated for a signed type */
    OP_BIT,
    OP_NEGATE,
    OP_NOT,
    OP_INVERT,
    /* These replace the top two values by one. */
    OP_MULTIPLY,
    OP_DIVIDE,
    OP_REMAINDER,
    OP_ADD,
    OP_SUBTRACT,
    OP_SHIFT_LEFT,
    OP_SHIFT_RIGHT,
    OP_LESS,
    OP_AT_MOST,
    OP_MORE,
    OP_AT_LEAST,
    OP_EQUAL,
    OP_UNEQUAL,
    OP_AND,
    OP_XOR,
    OP_OR,
    OP_BOTH,
    OP_EITHER
} operation_kind;

typedef struct operation {
    operation_kind kind;
    int64_t argument;
} operation;

/* In postfix order, with all names looked up. */
typedef struct expression {
    operation operations[MAX_OPERATIONS];
    size_t count;
} expression;

/* What triggered a breakpoint, for `value` and `old` in its condition. */
typedef struct trigger_values {
    int64_t value;
    int64_t old;
} trigger_values;

typedef struct outcome {
    int64_t number;
    /* Where the value is stored. Each of these is -1 if it does not apply. */
    int32_t address;
    int cpu_register;
    int bit;
    unsigned size;
    bool is_whole; /* this and the next two are as in crtmcu_value */
    bool is_compound;
    bool is_untyped;
    bool divided_by_zero; /* such a division gives 0 */
} outcome;

/* Whose names an expression may use. */
typedef struct name_scope {
    crtmcu_debugger *debugger;
    bool is_condition;
    const uint16_t
        *entries; /* where a breakpoint's condition is tested; NULL: the selected frame */
    size_t entry_count;
} name_scope;

bool expression_parse(expression *self, name_scope scope, const char *text, crtmcu_error *error);
outcome expression_evaluate(const expression *self, crtmcu *machine, trigger_values cause);

/* It is false if the expression grows too long. */
bool expression_emit(expression *self, operation_kind kind, int64_t argument);

/* Parses the text and evaluates it. */
bool expression_outcome(crtmcu_debugger *debugger, const char *text, outcome *result,
                        crtmcu_error *error);

/* Gives the address at which the value is stored, or else the value itself as an address. */
bool expression_address(crtmcu_debugger *debugger, const char *text, uint16_t *address,
                        unsigned *size, crtmcu_error *error);

#endif
