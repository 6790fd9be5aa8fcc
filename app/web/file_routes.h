/* The routes by which files and boards come from the page, and go back to it. */
#ifndef APP_WEB_FILE_ROUTES_H
#define APP_WEB_FILE_ROUTES_H

#include "web/http.h"
#include "web/workbench.h"

/* The body is the file `name`. With `explore`, firmware is explored before it runs. */
bool post_file(workbench *bench, const http_request *request, app_error *error);

/* Three lines: "running" or "idle", the simulated seconds spent, and the stage or the failure. */
bool get_exploring(workbench *bench, const http_request *request, app_error *error);

bool post_board(workbench *bench, const http_request *request, app_error *error);

/* `what` is firmware, eeprom, edid, snapshot, board, report or disassembly. */
bool get_saved(workbench *bench, const http_request *request, app_error *error);

#endif
