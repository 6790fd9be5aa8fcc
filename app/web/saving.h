/* The files that the page can save. */
#ifndef APP_WEB_SAVING_H
#define APP_WEB_SAVING_H

#include "web/http.h"
#include "web/workbench.h"

/*
 * An object with a member for each `what` that get_saved() can give. Its value is the name of the
 * dropped file whose form it has, or "".
 */
json_t *view_saved(const workbench *bench);

bool get_saved(workbench *bench, const http_request *request, app_error *error);

#endif
