/* The commands that patch an image, in patching.c and writing.c. */
#ifndef APP_DEBUG_PATCHING_H
#define APP_DEBUG_PATCHING_H

#include "debug/commands.h"

command_handler do_search, do_patch, do_assemble, do_checksum, do_write;

/* In changing.c, for after a change. `ended` is where history ended before it. */
void tell_of_lost_future(session *self, crtmcu_time ended);

#endif
