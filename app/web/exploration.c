#include "web/exploration.h"

#include "script/lua_text.h"
#include "setup/eeprom_dump.h"
#include "web/overrides.h"

#include <crtmcu/explore.h>
#include <stdlib.h>
#include <string.h>

enum { REQUEST_FILES = 5 };

typedef struct job {
    exploration_request request;
    progress_listener *listener;
    job_runner *run_jobs;
    void *user;
    file_content eeprom;
    char *board_text;
} job;

static file_content *content_at(exploration_request *request, size_t index)
{
    dropped_file *files[REQUEST_FILES] = {&request->dump, &request->eeprom, &request->board,
                                          &request->font, &request->glyph_map};
    return &files[index]->content;
}

/* Closes a stream of open_memstream(), which sets the two variables. */
static file_content take_stream(FILE *stream, char **bytes, const size_t *size)
{
    bool has_failed = ferror(stream);
    if (fclose(stream) == 0 && !has_failed)
        return (file_content){(unsigned char *)*bytes, *size};
    free(*bytes);
    return (file_content){0};
}

/* The struct comes first, and then the bytes of each file that is there. */
file_content exploration_pack(const exploration_request *request)
{
    exploration_request copy = *request;
    char *bytes = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&bytes, &size);
    if (!stream)
        return (file_content){0};
    fwrite(&copy, sizeof copy, 1, stream);
    for (size_t i = 0; i < REQUEST_FILES; i++)
        if (content_at(&copy, i)->bytes)
            fwrite(content_at(&copy, i)->bytes, 1, content_at(&copy, i)->size, stream);
    return take_stream(stream, &bytes, &size);
}

static void unpack_request(const file_content *packed, exploration_request *request)
{
    memcpy(request, packed->bytes, sizeof *request);
    unsigned char *next = packed->bytes + sizeof *request;
    for (size_t i = 0; i < REQUEST_FILES; i++) {
        file_content *content = content_at(request, i);
        if (content->bytes) {
            content->bytes = next;
            next += content->size;
        }
    }
}

static bool hear_progress(void *user, const char *stage, crtmcu_time spent)
{
    const job *self = user;
    exploration_progress progress = {.spent = spent};
    snprintf(progress.stage, sizeof progress.stage, "%s", stage);
    return self->listener(self->user, &progress);
}

static bool fit_known_board(void *user, crtmcu *machine, void **board, crtmcu_error *error)
{
    const exploration_request *request = &((const job *)user)->request;
    board_file *file = NULL;
    app_error cause;
    bool is_fitted = fit_dropped_board(&file, machine, &request->board, &request->font,
                                       &request->glyph_map, &cause);
    *board = file;
    if (!is_fitted)
        snprintf(error->message, sizeof error->message, "%.500s", cause.message);
    return is_fitted;
}

static void free_known_board(void *user, void *board)
{
    (void)user;
    board_file_free(board);
}

static bool decode_files(job *self, app_error *error)
{
    const dropped_file *board = &self->request.board;
    if (self->request.eeprom.content.bytes &&
        !eeprom_dump_decode(self->request.eeprom.name, &self->request.eeprom.content, &self->eeprom,
                            error))
        return false;
    if (!board->content.bytes)
        return true;
    self->board_text = malloc(lua_text_capacity(board->content.size));
    if (!self->board_text)
        return FAIL(error, "out of memory");
    return lua_text_decode(board->name, board->content.bytes, board->content.size, self->board_text,
                           error);
}

/* NULL after an error. */
static crtmcu_exploration *explore(job *self, app_error *error)
{
    const exploration_request *request = &self->request;
    if (!decode_files(self, error))
        return NULL;
    crtmcu_dump dump = {.size = sizeof dump,
                        .name = request->dump.name,
                        .bytes = request->dump.content.bytes,
                        .byte_count = request->dump.content.size,
                        .load_at = request->load_at};
    crtmcu_explore_options chosen =
        *CRTMCU_EXPLORE(.dump = &dump, .chip = *request->chip ? request->chip : NULL,
                        .eeprom = self->eeprom.bytes, .eeprom_size = self->eeprom.size,
                        .progress = hear_progress, .run_jobs = self->run_jobs, .user = self);
    if (self->board_text) {
        chosen.board_source = self->board_text;
        chosen.fit_board = fit_known_board;
        chosen.free_board = free_known_board;
    }
    crtmcu_error cause;
    crtmcu_exploration *found = crtmcu_explore(&chosen, &cause);
    if (!found)
        set_error(error, "%s", cause.message);
    return found;
}

static void put_text(FILE *stream, const char *text)
{
    fwrite(text, 1, strlen(text) + 1, stream);
}

/* Each text ends in a NUL, and they come in the order of exploration_result. */
static void put_findings(FILE *stream, const crtmcu_exploration *found)
{
    static const crtmcu_explored texts[] = {CRTMCU_EXPLORED_BOARD, CRTMCU_EXPLORED_REPORT,
                                            CRTMCU_EXPLORED_SOURCE, CRTMCU_EXPLORED_LABELS};
    put_text(stream, found->chip);
    put_text(stream, found->video);
    for (size_t i = 0; i < sizeof texts / sizeof texts[0]; i++)
        put_text(stream, crtmcu_exploration_text(found, texts[i]));
    put_text(stream, found->has_picture ? "picture" : "");
}

file_content exploration_run(const file_content *packed, progress_listener *listener,
                             job_runner *run_jobs, void *user)
{
    job self = {.listener = listener, .run_jobs = run_jobs, .user = user};
    unpack_request(packed, &self.request);
    char *bytes = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&bytes, &size);
    if (!stream)
        return (file_content){0};
    app_error failure;
    crtmcu_exploration *found = explore(&self, &failure);
    put_text(stream, found ? "" : failure.message);
    if (found)
        put_findings(stream, found);
    crtmcu_exploration_free(found);
    free(self.eeprom.bytes);
    free(self.board_text);
    return take_stream(stream, &bytes, &size);
}

static const char *take_text(const file_content *packed, size_t *at)
{
    const char *text = *at < packed->size ? (const char *)packed->bytes + *at : "";
    *at += strlen(text) + 1;
    return text;
}

exploration_result exploration_unpack(const file_content *packed)
{
    exploration_result result;
    size_t at = 0;
    const char **texts[] = {&result.failure, &result.chip,   &result.video, &result.board,
                            &result.report,  &result.source, &result.labels};
    for (size_t i = 0; i < sizeof texts / sizeof texts[0]; i++)
        *texts[i] = take_text(packed, &at);
    result.has_picture = *take_text(packed, &at) != '\0';
    if (!packed->size)
        result.failure = "there was too little memory to explore the dump";
    return result;
}
