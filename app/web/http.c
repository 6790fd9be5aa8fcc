#include "web/http.h"

#include "common/command.h"
#include "common/shared_library.h"

#include <dlfcn.h>
#include <errno.h>
#include <microhttpd.h>
#include <netinet/in.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

enum { MAX_CONNECTIONS = 128, IDLE_SECONDS = 20, DEFAULT_PORT = 80 };

/* A client seldom looks for a reply until it has sent all, so this much is read and dropped. */
enum { MAX_DRAINED = 64 << 20 };

static struct {
    __typeof__(MHD_start_daemon) *start;
    __typeof__(MHD_stop_daemon) *stop;
    __typeof__(MHD_run_wait) *run;
    __typeof__(MHD_lookup_connection_value) *look_up;
    __typeof__(MHD_create_response_from_buffer) *make_response;
    __typeof__(MHD_add_response_header) *add_header;
    __typeof__(MHD_queue_response) *queue;
    __typeof__(MHD_destroy_response) *drop_response;
} mhd;

static const wanted_function functions[] = {
    {"MHD_start_daemon", &mhd.start},
    {"MHD_stop_daemon", &mhd.stop},
    {"MHD_run_wait", &mhd.run},
    {"MHD_lookup_connection_value", &mhd.look_up},
    {"MHD_create_response_from_buffer", &mhd.make_response},
    {"MHD_add_response_header", &mhd.add_header},
    {"MHD_queue_response", &mhd.queue},
    {"MHD_destroy_response", &mhd.drop_response},
    {0},
};

/* ---- Replies ---- */

void http_reply(const http_request *request, unsigned status, const char *type, const void *bytes,
                size_t size)
{
    static const char *const headers[][2] = {
        {"Content-Security-Policy",
         "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
         "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
         "require-trusted-types-for 'script'"},
        {"Cross-Origin-Resource-Policy", "same-origin"},
        {"X-Content-Type-Options", "nosniff"},
        {"Cache-Control", "no-store"},
    };
    struct MHD_Response *response = mhd.make_response(size, (void *)bytes, MHD_RESPMEM_MUST_COPY);
    if (!response)
        return;
    mhd.add_header(response, "Content-Type", type);
    for (size_t i = 0; i < sizeof headers / sizeof headers[0]; i++)
        mhd.add_header(response, headers[i][0], headers[i][1]);
    mhd.queue(request->connection, status, response);
    mhd.drop_response(response);
}

void http_reply_text(const http_request *request, unsigned status, const char *text)
{
    http_reply(request, status, "text/plain; charset=utf-8", text, strlen(text));
}

static void refuse_size(const http_request *request)
{
    char text[64];
    snprintf(text, sizeof text, "the upload is too large: the limit is %d MB", MAX_UPLOAD >> 20);
    http_reply_text(request, HTTP_TOO_LARGE, text);
}

/* ---- Guards ---- */

static const char *header(const http_request *request, const char *name)
{
    return mhd.look_up(request->connection, MHD_HEADER_KIND, name);
}

static bool is_own(const http_server *self, const char *scheme, const char *address)
{
    static const char *const names[] = {"127.0.0.1", "localhost"};
    for (size_t i = 0; address && i < sizeof names / sizeof names[0]; i++) {
        char own[40];
        snprintf(own, sizeof own, "%s%s:%u", scheme, names[i], self->port);
        if (strcasecmp(address, own) == 0)
            return true;
        *strrchr(own, ':') = '\0';
        if (self->port == DEFAULT_PORT && strcasecmp(address, own) == 0)
            return true;
    }
    return false;
}

/* Any site can make a browser send requests here, or point a name of its own at 127.0.0.1. */
static bool passes_guards(const http_server *self, const http_request *request, const char *method)
{
    const char *origin = header(request, "Origin");
    const char *length = header(request, "Content-Length");
    if (!is_own(self, "", header(request, "Host")))
        http_reply_text(request, HTTP_FORBIDDEN,
                        "foreign Host: use the address that crtmcu printed");
    else if (origin && !is_own(self, "http://", origin))
        http_reply_text(request, HTTP_FORBIDDEN, "foreign Origin: only crtmcu's own page may ask");
    else if (!request->is_post && strcmp(method, "GET") != 0 && strcmp(method, "HEAD") != 0)
        http_reply_text(request, HTTP_WRONG_METHOD, "the methods are GET, HEAD and POST");
    else if (length && strtoull(length, NULL, 10) > MAX_DRAINED)
        refuse_size(request);
    else
        return true;
    return false;
}

/* ---- Requests ---- */

typedef struct upload {
    char *bytes; /* NULL while it is empty, and once it is too large */
    size_t size;
} upload;

static bool take_piece(upload *self, const char *piece, size_t size)
{
    self->size += size;
    if (self->size > MAX_UPLOAD) {
        free(self->bytes);
        self->bytes = NULL;
        return self->size <= MAX_DRAINED;
    }
    char *grown = realloc(self->bytes, self->size + 1);
    if (!grown)
        return false;
    self->bytes = grown;
    memcpy(grown + self->size - size, piece, size);
    grown[self->size] = '\0';
    return true;
}

/* It is called for the headers, for each piece of the body, and then once more. */
static enum MHD_Result hear(void *user, struct MHD_Connection *connection, const char *path,
                            const char *method, const char *version, const char *piece,
                            size_t *piece_size, void **state)
{
    (void)version;
    http_server *self = user;
    http_request request = {path, strcmp(method, "POST") == 0, "", 0, connection};
    upload *body = *state;
    if (!body) {
        if (!passes_guards(self, &request, method))
            return MHD_YES;
        *state = calloc(1, sizeof *body);
        return *state ? MHD_YES : MHD_NO;
    }
    if (*piece_size) {
        bool taken = take_piece(body, piece, *piece_size);
        *piece_size = 0;
        return taken ? MHD_YES : MHD_NO;
    }
    request.body = body->bytes ? body->bytes : "";
    request.size = body->size;
    if (body->size > MAX_UPLOAD)
        refuse_size(&request);
    else
        self->handler(self->user, &request);
    return MHD_YES;
}

static void forget(void *user, struct MHD_Connection *connection, void **state,
                   enum MHD_RequestTerminationCode why)
{
    (void)user;
    (void)connection;
    (void)why;
    upload *body = *state;
    if (body)
        free(body->bytes);
    free(body);
    *state = NULL;
}

const char *http_argument(const http_request *request, const char *name)
{
    const char *value = mhd.look_up(request->connection, MHD_GET_ARGUMENT_KIND, name);
    return value ? value : "";
}

/* ---- The server ---- */

/* The library could make the socket, but would not say why it failed. */
static int listen_on(unsigned *port, app_error *error)
{
    struct sockaddr_in address = {.sin_family = AF_INET,
                                  .sin_port = htons((uint16_t)*port),
                                  .sin_addr = {htonl(INADDR_LOOPBACK)}};
    socklen_t size = sizeof address;
    int listener = socket(AF_INET, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (listener >= 0 &&
        setsockopt(listener, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int)) == 0 &&
        bind(listener, (struct sockaddr *)&address, size) == 0 &&
        listen(listener, SOMAXCONN) == 0 &&
        getsockname(listener, (struct sockaddr *)&address, &size) == 0) {
        *port = ntohs(address.sin_port);
        return listener;
    }
    set_error(error, "cannot listen on 127.0.0.1:%u: %s (--port 0 picks a free one)", *port,
              strerror(errno));
    if (listener >= 0)
        close(listener);
    return -1;
}

bool http_open(http_server *self, unsigned port, http_handler *handler, void *user,
               app_error *error)
{
    *self = (http_server){.port = port, .handler = handler, .user = user};
    if (!shared_library_load("libmicrohttpd.so.12", functions))
        return FAIL(error, "serve needs libmicrohttpd (on Debian, install libmicrohttpd12): %s",
                    dlerror());
    int listener = listen_on(&self->port, error);
    if (listener < 0)
        return false;
    self->daemon =
        mhd.start(MHD_USE_AUTO, 0, NULL, NULL, hear, self, MHD_OPTION_LISTEN_SOCKET, listener,
                  MHD_OPTION_NOTIFY_COMPLETED, forget, NULL, MHD_OPTION_CONNECTION_LIMIT,
                  MAX_CONNECTIONS, MHD_OPTION_CONNECTION_TIMEOUT, IDLE_SECONDS, MHD_OPTION_END);
    return self->daemon || FAIL(error, "cannot start the web server");
}

void http_close(http_server *self)
{
    if (self->daemon)
        mhd.stop(self->daemon);
    self->daemon = NULL;
}

void http_serve(http_server *self, int milliseconds)
{
    mhd.run(self->daemon, milliseconds);
}
