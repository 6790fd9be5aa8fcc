/* A board file: it fits parts to a machine, and stays on to run their callbacks. */
#ifndef APP_SCRIPT_BOARD_FILE_H
#define APP_SCRIPT_BOARD_FILE_H

#include "common/error.h"
#include "script/osd_file.h"

#include <crtmcu/crtmcu.h>

typedef struct board_file board_file;

/* Whatever it returns, free *board once the machine will run no more. */
bool board_file_load(board_file **board, crtmcu *machine, const char *name, const void *bytes,
                     size_t size, app_error *error);

/* Likewise, for a file from the page. It may name only the files that were dropped with it. */
bool board_file_load_dropped(board_file **board, crtmcu *machine, const char *name,
                             const void *bytes, size_t size, const osd_files *dropped,
                             app_error *error);

/* Likewise, for a machine that was loaded from `snapshot`. *board stays NULL without devices. */
bool board_file_resume(board_file **board, crtmcu *machine, const char *snapshot, app_error *error);

/* Both take NULL. */
void board_file_free(board_file *self);

/* NULL until a device's callback has failed. The run means nothing from then on. */
const char *board_file_failure(const board_file *self);

/* Whether a snapshot can hold the state of its devices. It takes NULL. */
bool board_file_can_be_saved(const board_file *self, app_error *error);

#endif
