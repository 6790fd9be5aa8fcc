/* The routes of the page's debugger. Each either replies, or is false with the reason in `error`.
 */
#ifndef APP_WEB_INSPECTOR_ROUTES_H
#define APP_WEB_INSPECTOR_ROUTES_H

#include "web/http.h"
#include "web/workbench.h"

/* The body is a command of `crtmcu debug`, and the reply is what it printed. */
bool post_console(workbench *bench, const http_request *request, app_error *error);

/* A line of "BASE SIZE NAME" for each memory that can be shown. */
bool get_spaces(workbench *bench, const http_request *request, app_error *error);

/* ?space= is as for inspector_read(). */
bool get_memory(workbench *bench, const http_request *request, app_error *error);

/* Likewise, with ?offset= and ?value= in decimal. */
bool post_byte(workbench *bench, const http_request *request, app_error *error);

bool post_unpatch(workbench *bench, const http_request *request, app_error *error);

/* The body is as for inspector_set_labels(). */
bool post_labels(workbench *bench, const http_request *request, app_error *error);

/* ?file= must be one that the image's own debug file names. */
bool get_source(workbench *bench, const http_request *request, app_error *error);

/*
 * The body has the name and the text of each source file that was dropped, with a NUL after each.
 * They give the types of C's locals, if the debug file was dropped too.
 */
bool post_sources(workbench *bench, const http_request *request, app_error *error);

#endif
