/* What each path does. Those under /private/ are the page's own, and may change with it. */
#ifndef APP_WEB_ROUTES_H
#define APP_WEB_ROUTES_H

#include "web/http.h"

/* An http_handler, whose `user` is the workbench. */
void route_request(void *user, const http_request *request);

#endif
