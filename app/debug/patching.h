/* The commands that patch an image, in patching.c and writing.c. */
#ifndef APP_DEBUG_PATCHING_H
#define APP_DEBUG_PATCHING_H

#include "debug/commands.h"

command_handler do_search, do_patch, do_assemble, do_checksum, do_write;

/*
 * Writes the ROM as it is. If `file`, which may be empty, is a raw dump that holds the ROM, this
 * patches its bytes and writes those, so that its padding and copies are kept.
 */
void write_raw_image(session *self, file_content *file, output_file *output);

/* In changing.c, for after a change. `ended` is where history ended before it. */
void tell_of_lost_future(session *self, crtmcu_time ended);

#endif
