/* What `crtmcu serve` and web/http.c are to the served page. worker/worker.js calls it. */
#include "live/arguments.h"
#include "web/arguments.h"
#include "web/routes.h"
#include "web/workbench.h"

#include <stdlib.h>
#include <string.h>

/* The module's exports. */
bool wasm_start(void);
void wasm_tick(void);
void wasm_request(const char *path, const char *query, bool is_post, const char *body, size_t size);

/* Its import. */
void page_reply(unsigned status, const char *type, const void *bytes, size_t size);

static workbench *bench;

/* Each name and each value is decoded and ends in a NUL. An empty name ends the list. */
static const char *present_query = "";

bool wasm_start(void)
{
    static given_option list[] = {{OPTION_CHIP, DEFAULT_CHIP}, {OPTION_VIDEO, DEFAULT_VIDEO}};
    static output_file no_log;
    options given = {.given = list, .count = sizeof list / sizeof list[0], .prefers_menu = true};
    app_error error;
    bench = workbench_new(&given, 0, &no_log, &error);
    return bench || REPORT_ERROR("%s", error.message);
}

void wasm_tick(void)
{
    workbench_tick(bench);
}

void wasm_request(const char *path, const char *query, bool is_post, const char *body, size_t size)
{
    present_query = query;
    route_request(bench, &(http_request){path, is_post, body, size, NULL});
    present_query = "";
}

const char *http_argument(const http_request *request, const char *name)
{
    (void)request;
    for (const char *at = present_query; *at;) {
        const char *value = at + strlen(at) + 1;
        if (strcmp(at, name) == 0)
            return value;
        at = value + strlen(value) + 1;
    }
    return "";
}

void http_reply(const http_request *request, unsigned status, const char *type, const void *bytes,
                size_t size)
{
    (void)request;
    page_reply(status, type, bytes, size);
}

void http_reply_text(const http_request *request, unsigned status, const char *text)
{
    http_reply(request, status, "text/plain; charset=utf-8", text, strlen(text));
}
