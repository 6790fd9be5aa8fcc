/* The page starts a second worker with this same module, and passes the messages between the two.
 */
#include "web/background.h"

#include <stdlib.h>
#include <string.h>

/* The workbench's worker imports the first two, and exports the third. */
void page_start_exploring(const void *request, size_t size);
void page_stop_exploring(void);
void wasm_hear_explorer(bool is_result, const void *bytes, size_t size);

/* The explorer's worker exports the first, and imports the second. */
void wasm_explore(unsigned char *request, size_t size);
void page_tell_workbench(bool is_result, const void *bytes, size_t size);

struct background {
    exploration_progress progress;
    file_content result;
    bool has_ended;
};

static background *running;

background *background_start(file_content request)
{
    running = calloc(1, sizeof *running);
    if (running)
        page_start_exploring(request.bytes, request.size);
    free(request.bytes);
    return running;
}

void wasm_hear_explorer(bool is_result, const void *bytes, size_t size)
{
    if (!running)
        return;
    if (!is_result) {
        memcpy(&running->progress, bytes, sizeof running->progress);
        return;
    }
    unsigned char *copy = malloc(size + 1);
    if (copy)
        running->result = (file_content){memcpy(copy, bytes, size), size};
    running->has_ended = true;
}

exploration_progress background_progress(background *self)
{
    return self->progress;
}

const file_content *background_result(background *self)
{
    return self->has_ended ? &self->result : NULL;
}

void background_free(background *self)
{
    if (!self)
        return;
    page_stop_exploring();
    running = NULL;
    free(self->result.bytes);
    free(self);
}

/* To cancel, the page ends the whole worker. */
static bool tell_progress(void *user, const exploration_progress *progress)
{
    (void)user;
    page_tell_workbench(false, progress, sizeof *progress);
    return true;
}

/* NOLINTNEXTLINE(readability-non-const-parameter): a file_content has no const bytes */
void wasm_explore(unsigned char *request, size_t size)
{
    file_content result =
        exploration_run(&(file_content){request, size}, tell_progress, NULL, NULL);
    page_tell_workbench(true, result.bytes, result.size);
    free(result.bytes);
}
