/* C's parameters and local variables, as all of the debuggers show them. */
#ifndef APP_DEBUG_LOCALS_H
#define APP_DEBUG_LOCALS_H

#include "debug/format.h"
#include "debug/session.h"

/*
 * Lets expressions name the variables of a frame. The first call for a debug file reads the
 * declarations in its sources. Gives a warning for the user, or "".
 */
phrase session_enter_frame(session *self, size_t frame);

/* Its value, or "<unknown: WHY>". */
phrase format_local(crtmcu *machine, const crtmcu_local *local);

/* " (n=3, p=$0104)", or "" if the frame has no parameters. */
phrase format_arguments(session *self, size_t frame);

/* For `info`. */
bool show_arguments(session *self);
bool show_locals(session *self);
bool show_symbols(session *self);

#endif
