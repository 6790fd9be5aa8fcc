#include "web/routes.h"

#include "common/command.h"
#include "common/embedded_files.h"
#include "live/adapter.h"
#include "report/png.h"
#include "web/file_routes.h"
#include "web/inspector_routes.h"
#include "web/saving.h"
#include "web/views.h"

#include <crtmcu/dump.h>
#include <crtmcu/host.h>
#include <stdlib.h>

#define PRIVATE "/private/"

extern const embedded_file embedded_page[];

/* It either replies, or returns false with the reason in `error`. */
typedef bool route(workbench *bench, const http_request *request, app_error *error);

static bool reply_json(const http_request *request, json_t *value, app_error *error)
{
    char *text = value ? json_dumps(value, JSON_COMPACT) : NULL;
    json_decref(value);
    if (!text)
        return FAIL(error, "out of memory");
    http_reply(request, HTTP_OK, "application/json", text, strlen(text));
    free(text);
    return true;
}

static bool reply_if(const http_request *request, bool is_done)
{
    if (is_done)
        http_reply_text(request, HTTP_OK, "");
    return is_done;
}

/* ---- Looking ---- */

static const uint8_t *present_picture(workbench *bench)
{
    crtmcu_tube_update(bench->tube, workbench_machine(bench));
    return crtmcu_tube_pixels(bench->tube);
}

static bool get_screenshot(workbench *bench, const http_request *request, app_error *error)
{
    file_content png;
    if (!png_library_load(error) || !png_encode(present_picture(bench), &png, error))
        return false;
    http_reply(request, HTTP_OK, "image/png", png.bytes, png.size);
    free(png.bytes);
    return true;
}

/* Of the version in the last state. Packing it would cost more than drawing it. */
static bool get_picture(workbench *bench, const http_request *request, app_error *error)
{
    (void)error;
    http_reply(request, HTTP_OK, "application/octet-stream", crtmcu_tube_pixels(bench->tube),
               (size_t)CRTMCU_TUBE_WIDTH * CRTMCU_TUBE_HEIGHT * 4);
    return true;
}

static bool get_machine(workbench *bench, const http_request *request, app_error *error)
{
    return reply_json(request, view_machine(bench), error);
}

static bool get_state(workbench *bench, const http_request *request, app_error *error)
{
    crtmcu *machine = workbench_machine(bench);
    const char *panel = http_argument(request, "panel");
    const char *around = http_argument(request, "around");
    json_t *state = view_state(bench);
    if (strcmp(panel, "pins") == 0)
        json_object_set_new(state, panel, view_pins(machine));
    else if (strcmp(panel, "registers") == 0)
        json_object_set_new(state, panel, view_registers(machine));
    else if (strcmp(panel, "findings") == 0)
        json_object_set_new(state, panel, view_findings(machine));
    else if (strcmp(panel, "activity") == 0)
        json_object_set_new(state, panel, view_activity(bench));
    else if (strcmp(panel, "code") == 0)
        json_object_set_new(state, panel,
                            view_code(bench, (uint16_t)(*around ? strtoul(around, NULL, 10)
                                                                : crtmcu_get(machine, CRTMCU_PC))));
    return reply_json(request, state, error);
}

static bool is_instruction(const crtmcu *machine, uint16_t address)
{
    bool *is_code = calloc(ADDRESS_COUNT, sizeof *is_code);
    bool is_found = is_code && crtmcu_find_code(machine, is_code, NULL) && is_code[address];
    free(is_code);
    return is_found;
}

static bool get_address(workbench *bench, const http_request *request, app_error *error)
{
    uint16_t address = 0;
    crtmcu_error cause;
    const crtmcu *machine = workbench_machine(bench);
    if (!crtmcu_parse_address(machine, http_argument(request, "of"), &address, &cause))
        return FAIL(error, "%s", cause.message);
    bool is_code = *http_argument(request, "classify") && is_instruction(machine, address);
    return reply_json(request, json_pack("{si sb}", "address", address, "isCode", is_code), error);
}

static bool get_edges(workbench *bench, const http_request *request, app_error *error)
{
    size_t size = 0;
    double *dump = analyser_dump(&bench->analyser, crtmcu_now(workbench_machine(bench)), &size);
    if (!dump)
        return FAIL(error, "out of memory");
    http_reply(request, HTTP_OK, "application/octet-stream", dump, size);
    free(dump);
    return true;
}

/* The body has DDC/CI messages, each as a byte that is 1 for a reply, its size and its bytes. */
static bool post_meanings(workbench *bench, const http_request *request, app_error *error)
{
    (void)bench;
    enum { HEAD = 2 };
    const uint8_t *at = (const uint8_t *)request->body;
    const uint8_t *end = at + request->size;
    json_t *list = json_array();
    for (; end - at >= HEAD && end - at >= HEAD + at[1]; at += HEAD + at[1]) {
        crtmcu_ddc_message message = {.size = sizeof message};
        crtmcu_ddc_decode(at + HEAD, at[1], at[0], &message);
        json_array_append_new(list, view_text(message.meaning));
    }
    return reply_json(request, list, error);
}

/* ---- Acting ---- */

static bool post_input(workbench *bench, const http_request *request, app_error *error)
{
    char *line = strndup(request->body, strcspn(request->body, "\r\n"));
    const char *rest = line ? request->body + strlen(line) : "";
    bool is_done = line && !rest[strspn(rest, "\r\n")]
                       ? workbench_input(bench, line, error)
                       : FAIL(error, "send one WHAT=VALUE at a time");
    free(line);
    return reply_if(request, is_done);
}

static bool post_ddc(workbench *bench, const http_request *request, app_error *error)
{
    monitor_catch_up(&bench->monitor);
    if (bench->monitor.is_paused || adapter_is_in_use(&bench->monitor)) {
        http_reply_text(request, HTTP_CONFLICT,
                        bench->monitor.is_paused ? "Waiting for the machine to run"
                                                 : "Waiting for a client to finish");
        return true;
    }
    json_t *reply = NULL;
    ddc_job *job = ddc_jobs_find(&bench->ddc_jobs, request->body, error);
    crtmcu_time began = crtmcu_now(workbench_machine(bench));
    if (!job || !ddc_job_advance(job, &bench->monitor, &reply, error))
        return false;
    if (*http_argument(request, "poll"))
        analyser_note_poll(&bench->analyser, began, crtmcu_now(workbench_machine(bench)));
    return reply_json(request, reply, error);
}

static bool post_move(workbench *bench, const http_request *request, app_error *error)
{
    static const struct {
        const char *name;
        crtmcu_move move;
        bool backwards;
    } moves[] = {
        {"run", CRTMCU_MOVE_CONTINUE, false},          {"step", CRTMCU_MOVE_INSTRUCTION, false},
        {"next", CRTMCU_MOVE_NEXT_INSTRUCTION, false}, {"finish", CRTMCU_MOVE_FINISH, false},
        {"back", CRTMCU_MOVE_INSTRUCTION, true},
    };
    for (size_t i = 0; i < sizeof moves / sizeof moves[0]; i++)
        if (strcmp(request->body, moves[i].name) == 0) {
            workbench_move(bench, moves[i].move, moves[i].backwards);
            return reply_if(request, true);
        }
    return FAIL(error, "there is no move \"%.40s\"", request->body);
}

static bool post_pause(workbench *bench, const http_request *request, app_error *error)
{
    (void)error;
    if (!bench->monitor.is_paused)
        monitor_pause(&bench->monitor, NULL);
    return reply_if(request, true);
}

static bool post_break(workbench *bench, const http_request *request, app_error *error)
{
    return reply_if(request, workbench_break(bench, request->body, error));
}

static bool post_unbreak(workbench *bench, const http_request *request, app_error *error)
{
    int number = (int)strtol(request->body, NULL, 10);
    return reply_if(request, crtmcu_debugger_delete(bench->monitor.debugger, number) ||
                                 FAIL(error, "there is no breakpoint %d", number));
}

static bool post_probes(workbench *bench, const http_request *request, app_error *error)
{
    return reply_if(
        request, analyser_probe(&bench->analyser, workbench_machine(bench), request->body, error));
}

static bool post_restart(workbench *bench, const http_request *request, app_error *error)
{
    overrides wanted = bench->overrides;
    return reply_if(request, workbench_replace(bench, &wanted, error));
}

static bool post_chip(workbench *bench, const http_request *request, app_error *error)
{
    overrides wanted = bench->overrides;
    return reply_if(request, overrides_choose_chip(&wanted, request->body, error) &&
                                 workbench_replace(bench, &wanted, error));
}

static bool post_reference(workbench *bench, const http_request *request, app_error *error)
{
    overrides wanted = bench->overrides;
    overrides_choose_reference(&wanted);
    return reply_if(request, workbench_replace(bench, &wanted, error));
}

/* ---- Choosing among them ---- */

static const struct {
    const char *path;
    bool is_post;
    route *answer;
} routes[] = {
    {"/screenshot.png", false, get_screenshot},  {"/input", true, post_input},
    {PRIVATE "picture", false, get_picture},     {PRIVATE "machine", false, get_machine},
    {PRIVATE "state", false, get_state},         {PRIVATE "address", false, get_address},
    {PRIVATE "edges", false, get_edges},         {PRIVATE "ddc", true, post_ddc},
    {PRIVATE "move", true, post_move},           {PRIVATE "pause", true, post_pause},
    {PRIVATE "break", true, post_break},         {PRIVATE "unbreak", true, post_unbreak},
    {PRIVATE "probes", true, post_probes},       {PRIVATE "restart", true, post_restart},
    {PRIVATE "chip", true, post_chip},           {PRIVATE "reference", true, post_reference},
    {PRIVATE "file", true, post_file},           {PRIVATE "console", true, post_console},
    {PRIVATE "memory", false, get_memory},       {PRIVATE "spaces", false, get_spaces},
    {PRIVATE "byte", true, post_byte},           {PRIVATE "unpatch", true, post_unpatch},
    {PRIVATE "labels", true, post_labels},       {PRIVATE "source", false, get_source},
    {PRIVATE "board", true, post_board},         {PRIVATE "saved", false, get_saved},
    {PRIVATE "exploring", false, get_exploring}, {PRIVATE "explore", true, post_explore},
    {PRIVATE "cancel", true, post_cancel},       {PRIVATE "kind", true, post_kind},
    {PRIVATE "meanings", true, post_meanings},   {PRIVATE "sources", true, post_sources},
};

static void answer(workbench *bench, route *chosen, const http_request *request)
{
    app_error refusal;
    pthread_mutex_lock(&bench->monitor.lock);
    bool has_replied = chosen(bench, request, &refusal);
    pthread_mutex_unlock(&bench->monitor.lock);
    if (!has_replied)
        http_reply_text(request, HTTP_BAD_REQUEST, refusal.message);
}

static const char *type_of(const char *name)
{
    const char *extension = strrchr(name, '.');
    if (strcmp(extension, ".js") == 0)
        return "text/javascript; charset=utf-8";
    if (strcmp(extension, ".css") == 0)
        return "text/css; charset=utf-8";
    return strcmp(extension, ".svg") == 0 ? "image/svg+xml" : "text/html; charset=utf-8";
}

static void send_page_file(const http_request *request)
{
    const embedded_file *file = NULL;
    if (strcmp(request->path, "/") == 0)
        file = find_embedded_file(embedded_page, "index.html");
    else if (strncmp(request->path, PRIVATE, strlen(PRIVATE)) == 0)
        file = find_embedded_file(embedded_page, request->path + strlen(PRIVATE));
    if (!file)
        http_reply_text(request, HTTP_NOT_FOUND, "there is nothing here");
    else if (request->is_post)
        http_reply_text(request, HTTP_WRONG_METHOD, "this takes GET");
    else
        http_reply(request, HTTP_OK, type_of(file->name), file->bytes, file->size);
}

void route_request(void *user, const http_request *request)
{
    for (size_t i = 0; i < sizeof routes / sizeof routes[0]; i++) {
        if (strcmp(request->path, routes[i].path) != 0)
            continue;
        if (request->is_post == routes[i].is_post)
            answer(user, routes[i].answer, request);
        else
            http_reply_text(request, HTTP_WRONG_METHOD,
                            routes[i].is_post ? "this takes POST" : "this takes GET");
        return;
    }
    send_page_file(request);
}
