#include "web/exploring.h"

#include <stdlib.h>
#include <string.h>

static bool hear_progress(void *user, const char *stage, crtmcu_time spent)
{
    exploring *self = user;
    pthread_mutex_lock(self->lock);
    snprintf(self->stage, sizeof self->stage, "%s", stage);
    self->spent = spent;
    pthread_mutex_unlock(self->lock);
    background_announce(EXPLORING_PATH);
    return !atomic_load(&self->is_cancelled);
}

static void explore(void *user)
{
    exploring *self = user;
    crtmcu_dump dump = {.size = sizeof dump,
                        .name = self->dump.name,
                        .bytes = self->dump.content.bytes,
                        .byte_count = self->dump.content.size,
                        .load_at = self->load_at};
    self->found = crtmcu_explore(
        CRTMCU_EXPLORE(.dump = &dump, .progress = hear_progress, .user = self), &self->cause);
    atomic_store(&self->has_ended, true);
}

static void forget(exploring *self)
{
    crtmcu_exploration_free(self->found);
    free(self->dump.content.bytes);
    self->found = NULL;
    self->dump.content = (file_content){0};
    self->is_running = false;
    atomic_store(&self->has_ended, false);
}

bool exploring_begin(exploring *self, pthread_mutex_t *lock, const crtmcu_dump *dump,
                     app_error *error)
{
    if (self->is_running)
        return FAIL(error, "%s is still being explored; drop %s after that", self->dump.name,
                    dump->name);
    *self = (exploring){.lock = lock, .load_at = dump->load_at, .stage = "reading it"};
    if (!dropped_file_set(&self->dump, dump->name, dump->bytes, dump->byte_count, error))
        return false;
    self->is_running = background_start(&self->task, explore, self);
    if (!self->is_running)
        forget(self);
    return self->is_running || FAIL(error, "cannot start a thread to explore %s", dump->name);
}

static bool keep_text(dropped_file *file, const char *name, const char *text, app_error *error)
{
    return dropped_file_set(file, name, text, strlen(text), error);
}

static bool adopt(exploring *self, overrides *wanted, app_error *error)
{
    const crtmcu_exploration *found = self->found;
    overrides_choose_reference(wanted);
    wanted->firmware = self->dump;
    self->dump.content = (file_content){0};
    wanted->board = FOUND_BOARD;
    snprintf(wanted->video, sizeof wanted->video, "%s", found->video);
    return overrides_choose_chip(wanted, found->chip, error) &&
           keep_text(&wanted->found_board, "board.lua",
                     crtmcu_exploration_text(found, CRTMCU_EXPLORED_BOARD), error) &&
           keep_text(&wanted->report, "report.md",
                     crtmcu_exploration_text(found, CRTMCU_EXPLORED_REPORT), error) &&
           keep_text(&wanted->disassembly, "firmware.s",
                     crtmcu_exploration_text(found, CRTMCU_EXPLORED_SOURCE), error);
}

bool exploring_collect(exploring *self, overrides *wanted, app_error *error)
{
    background_join(&self->task);
    bool is_adopted =
        self->found ? adopt(self, wanted, error) : FAIL(error, "%s", self->cause.message);
    forget(self);
    return is_adopted;
}

void exploring_free(exploring *self)
{
    atomic_store(&self->is_cancelled, true);
    if (self->is_running)
        background_join(&self->task);
    forget(self);
}
