/*
 * Reads the Lua of a board file that only lists its parts: calls, constants, tables, and functions
 * without parameters. That is all that `crtmcu explore` writes, and it needs no Lua.
 */
#ifndef APP_WASM_BOARD_READER_H
#define APP_WASM_BOARD_READER_H

#include "common/error.h"

#include <stddef.h>

typedef enum value_kind {
    VALUE_NIL,
    VALUE_BOOLEAN,
    VALUE_NUMBER,
    VALUE_STRING,
    VALUE_TABLE,
    VALUE_FUNCTION,
    VALUE_PART
} value_kind;

/* It lasts until board_read() returns. */
typedef struct board_value {
    value_kind kind;
    const char *text;          /* as tostring() gives it; for a function, where its body begins */
    double number;             /* for a part, its index */
    const char *key;           /* in a table or as a variable; NULL for an item of a list */
    struct board_value *first; /* of a table's items */
    struct board_value *next;  /* in its table, or among a call's arguments */
} board_value;

typedef struct board_reader board_reader;

typedef struct board_call {
    const char *name;
    const board_value *object; /* before the colon, or NULL */
    const board_value *arguments;
    board_value *result;
} board_call;

typedef bool board_callback(void *user, board_reader *reader, const board_call *call,
                            app_error *error);

/* Hands each call of a function that the file has not defined to the callback. */
bool board_read(const char *name, const void *bytes, size_t size, board_callback *callback,
                void *user, app_error *error);

/* For the callback: makes the calls in a function's body. */
bool board_run(board_reader *self, const board_value *function);

/* Refuses `what`, such as "a loop", with advice. */
bool board_needs_lua(const char *what, app_error *error);

#endif
