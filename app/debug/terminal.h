/* The prompt: libedit, with history and completion. */
#ifndef APP_DEBUG_TERMINAL_H
#define APP_DEBUG_TERMINAL_H

#include "debug/session.h"

/* Until `quit`, the end of the input, or a signal that ends the session. */
void converse(session *self);

#endif
