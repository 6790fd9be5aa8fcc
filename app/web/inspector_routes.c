#include "web/inspector_routes.h"

#include "debug/commands.h"

#include <stdlib.h>
#include <string.h>

static bool reply_empty(const http_request *request)
{
    http_reply_text(request, HTTP_OK, "");
    return true;
}

/* It frees the bytes. */
static bool reply_bytes(const http_request *request, uint8_t *bytes, size_t size)
{
    http_reply(request, HTTP_OK, "application/octet-stream", bytes, size);
    free(bytes);
    return true;
}

bool post_console(workbench *bench, const http_request *request, app_error *error)
{
    bool succeeded = false;
    int64_t moves = bench->inspector.console.moves;
    char *text = inspector_run(&bench->inspector, &bench->monitor, request->body, &succeeded);
    if (!text)
        return FAIL(error, "out of memory");
    if (bench->inspector.console.moves != moves)
        analyser_rewind(&bench->analyser, workbench_machine(bench));
    http_reply_text(request, succeeded ? HTTP_OK : HTTP_BAD_REQUEST, text);
    free(text);
    return true;
}

bool get_spaces(workbench *bench, const http_request *request, app_error *error)
{
    const crtmcu *machine = workbench_machine(bench);
    const crtmcu_chip *chip = crtmcu_chip_of(machine);
    char *text = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&text, &size);
    if (!out)
        return FAIL(error, "out of memory");
    fprintf(out, "%u %u ram\n%u %u rom\n", chip->ram_base, chip->ram_size, chip->rom_base,
            chip->rom_size);
    const crtmcu_part *part = NULL;
    for (size_t i = 0; (part = crtmcu_part_at(machine, i)); i++)
        if (part->memory && part->memory_size)
            fprintf(out, "0 %zu part:%s\n", part->memory_size, part->name);
    fclose(out);
    return reply_bytes(request, (uint8_t *)text, size);
}

bool get_memory(workbench *bench, const http_request *request, app_error *error)
{
    size_t size = 0;
    uint8_t *bytes =
        inspector_read(&bench->inspector, http_argument(request, "space"), &size, error);
    return bytes && reply_bytes(request, bytes, size);
}

static bool take_number(const http_request *request, const char *name, unsigned long max,
                        unsigned long *number, app_error *error)
{
    const char *text = http_argument(request, name);
    char *end = NULL;
    *number = strtoul(text, &end, 10);
    return (*text && !*end && *number <= max) ||
           FAIL(error, "%s is a number from 0 to %lu, not \"%.40s\"", name, max, text);
}

bool post_byte(workbench *bench, const http_request *request, app_error *error)
{
    unsigned long offset = 0;
    unsigned long value = 0;
    return take_number(request, "offset", INT32_MAX, &offset, error) &&
           take_number(request, "value", UINT8_MAX, &value, error) &&
           inspector_write(&bench->inspector, http_argument(request, "space"), offset,
                           (uint8_t)value, error) &&
           reply_empty(request);
}

bool post_unpatch(workbench *bench, const http_request *request, app_error *error)
{
    return inspector_undo_patches(&bench->inspector, error) && reply_empty(request);
}

bool post_labels(workbench *bench, const http_request *request, app_error *error)
{
    return inspector_set_labels(&bench->inspector, request->body, error) && reply_empty(request);
}

bool get_source(workbench *bench, const http_request *request, app_error *error)
{
    const char *file = http_argument(request, "file");
    file_content text;
    if (!read_session_source(&bench->inspector.console, file, &text))
        return FAIL(error, "%.200s was not found", file);
    return reply_bytes(request, text.bytes, text.size);
}

static const void *find_source_text(void *user, const char *file, size_t *size)
{
    const http_request *request = user;
    const char *end = request->body + request->size;
    const char *name = file + strlen(file);
    while (name > file && !strchr("/\\", name[-1]))
        name--;
    for (const char *at = request->body; at + strlen(at) < end;) {
        const char *text = at + strlen(at) + 1;
        *size = strlen(text);
        if (strcmp(at, name) == 0)
            return text;
        at = text + *size + (text + *size < end);
    }
    return NULL;
}

/* The library reads the sources once for each load of the debug file, so that is loaded again. */
bool post_sources(workbench *bench, const http_request *request, app_error *error)
{
    const dropped_file *file = &bench->overrides.debug_file;
    crtmcu *machine = workbench_machine(bench);
    http_request texts = *request;
    crtmcu_error cause;
    if (file->content.bytes && !(crtmcu_load_symbols(machine, file->name, file->content.bytes,
                                                     file->content.size, &cause) &&
                                 crtmcu_load_sources(machine, find_source_text, &texts, &cause)))
        return FAIL(error, "%s", cause.message);
    return reply_empty(request);
}
