/* Makes it safe to type what a debugger has printed. */
#ifndef APP_DEBUG_TYPED_BACK_H
#define APP_DEBUG_TYPED_BACK_H

#include "debug/format.h"
#include "debug/session.h"

/* What a text begins with. */
typedef enum typed_kind { TYPED_EXPRESSION, TYPED_PLACE, TYPED_CODE } typed_kind;

/*
 * Turns "$8003 <main+3> at main.c:12" into "$8003", "$2A (42)" into "$2A", and "<ticks+1>" or a
 * place "table+3" into its address. `size` is that of the buffer.
 */
void simplify_typed(session *self, typed_kind kind, char *text, size_t size);

/* A line that begins "Warning: " if an address may not mean what the user thinks, or else "". */
phrase typed_warning(session *self, typed_kind kind, const char *text);

/* Adds the right spelling to an error, if the text has hex digits without a $. */
void hint_at_hex(const char *text, app_error *error);

#endif
