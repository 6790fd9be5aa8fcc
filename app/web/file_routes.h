/* The routes by which files and boards come from the page. */
#ifndef APP_WEB_FILE_ROUTES_H
#define APP_WEB_FILE_ROUTES_H

#include "web/http.h"
#include "web/workbench.h"

/* The body is the file `name`. It only replies with the name of the file's kind. */
bool post_kind(workbench *bench, const http_request *request, app_error *error);

/*
 * The body is the file `name`. With `explore`, firmware is explored before it runs, and so is a
 * dump again whose board does not suit a dropped EEPROM. The reply is then "exploring". The last
 * `eeprom_size` bytes of a dump's body are the file `eeprom_name`, for exploring to start from.
 */
bool post_file(workbench *bench, const http_request *request, app_error *error);

/*
 * Explores the firmware that is running, with the dropped EEPROM and any dropped board that is
 * chosen. The body is the chip, or empty to find that out.
 */
bool post_explore(workbench *bench, const http_request *request, app_error *error);

/*
 * It gives three lines: "running", "done" or "idle", the simulated seconds spent, and the stage or
 * the failure.
 */
bool get_exploring(workbench *bench, const http_request *request, app_error *error);

bool post_cancel(workbench *bench, const http_request *request, app_error *error);
bool post_board(workbench *bench, const http_request *request, app_error *error);

#endif
