/* A board file: it fits parts to a machine, and stays on to answer for its I2C devices. */
#ifndef APP_SCRIPT_BOARD_FILE_H
#define APP_SCRIPT_BOARD_FILE_H

#include <crtmcu/crtmcu.h>

typedef struct board_file board_file;

/* Prints its own errors. Whatever it returns, free *board once the machine will run no more. */
bool board_file_load(board_file **board, crtmcu *machine, const char *name, const void *bytes,
                     size_t size);

/* Likewise, for a machine that was loaded from `snapshot`. *board stays NULL without devices. */
bool board_file_resume(board_file **board, crtmcu *machine, const char *snapshot);

/* Both take NULL. */
void board_file_free(board_file *self);

/* NULL until a device's callback has failed. The run means nothing from then on. */
const char *board_file_failure(const board_file *self);

#endif
