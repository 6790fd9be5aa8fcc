/* The web server and its guards, through libmicrohttpd, which is loaded on demand. */
#ifndef APP_WEB_HTTP_H
#define APP_WEB_HTTP_H

#include "common/error.h"

#include <stdbool.h>
#include <stddef.h>

enum { MAX_UPLOAD = 4 << 20 };

enum {
    HTTP_OK = 200,
    HTTP_BAD_REQUEST = 400,
    HTTP_FORBIDDEN = 403,
    HTTP_NOT_FOUND = 404,
    HTTP_WRONG_METHOD = 405,
    HTTP_CONFLICT = 409,
    HTTP_TOO_LARGE = 413,
    HTTP_FAILED = 500,
};

/* A request that has passed the guards, and has come in whole. It gets one reply. */
typedef struct http_request {
    const char *path;
    bool is_post;
    const char *body; /* followed by a NUL */
    size_t size;
    struct MHD_Connection *connection;
} http_request;

typedef void http_handler(void *user, const http_request *request);

typedef struct http_server {
    struct MHD_Daemon *daemon;
    unsigned port;
    http_handler *handler;
    void *user;
} http_server;

/* On 127.0.0.1, and with port 0 on any that is free. */
bool http_open(http_server *self, unsigned port, http_handler *handler, void *user,
               app_error *error);

/* It may be zeroed. */
void http_close(http_server *self);

/* Does what can be done without waiting for a client, and otherwise waits up to this long. */
void http_serve(http_server *self, int milliseconds);

/* A value in the query, or "". */
const char *http_argument(const http_request *request, const char *name);

/* The bytes are copied. */
void http_reply(const http_request *request, unsigned status, const char *type, const void *bytes,
                size_t size);
void http_reply_text(const http_request *request, unsigned status, const char *text);

#endif
