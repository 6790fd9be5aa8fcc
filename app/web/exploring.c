#include "web/exploring.h"

#include <stdlib.h>
#include <string.h>

bool exploring_begin(exploring *self, const exploration_request *request, bool is_new_dump,
                     app_error *error)
{
    const dropped_file *dump = &request->dump;
    if (!is_firmware(dump, request->load_at, error))
        return false;
    exploring_cancel(self);
    self->is_done = false;
    self->failure.message[0] = '\0';
    memcpy(self->dump.name, dump->name, sizeof self->dump.name);
    if (is_new_dump &&
        !dropped_file_set(&self->dump, dump->name, dump->content.bytes, dump->content.size, error))
        return false;
    file_content packed = exploration_pack(request);
    self->task = packed.bytes ? background_start(packed) : NULL;
    if (self->task)
        return true;
    exploring_cancel(self);
    return FAIL(error, "there is too little memory to explore %s", dump->name);
}

bool exploring_has_ended(const exploring *self)
{
    return self->task && background_result(self->task);
}

static bool keep_text(dropped_file *file, const char *name, const char *text, app_error *error)
{
    return dropped_file_set(file, name, text, strlen(text), error);
}

/*
 * A label such as D8489 says no more than its address, and would give its name to the code after
 * it. The lines are "al 008489 .D8489".
 */
static bool keep_named_labels(dropped_file *file, const char *lines, app_error *error)
{
    enum { ADDRESS_AT = 5, NAME_AT = 11, DIGITS = 4 };
    if (!keep_text(file, "firmware.lbl", lines, error))
        return false;
    file_content *kept = &file->content;
    kept->size = 0;
    for (size_t length; *lines; lines += length + (lines[length] == '\n')) {
        length = strcspn(lines, "\n");
        if (length != NAME_AT + 1 + DIGITS ||
            strncmp(lines + ADDRESS_AT, lines + NAME_AT + 1, DIGITS) != 0) {
            memcpy(kept->bytes + kept->size, lines, length + 1);
            kept->size += length + (lines[length] == '\n');
        }
    }
    if (!kept->size) {
        free(kept->bytes);
        kept->bytes = NULL;
    }
    return true;
}

static bool adopt(exploring *self, const exploration_result *found, overrides *wanted,
                  app_error *error)
{
    if (self->dump.content.bytes) {
        overrides_choose_reference(wanted);
        wanted->firmware = self->dump;
        self->dump.content = (file_content){0};
    }
    wanted->board = FOUND_BOARD;
    wanted->has_found_picture = found->has_picture;
    snprintf(wanted->video, sizeof wanted->video, "%s", found->video);
    return overrides_choose_chip(wanted, found->chip, error) &&
           keep_text(&wanted->found_board, "board.lua", found->board, error) &&
           keep_text(&wanted->report, "report.md", found->report, error) &&
           keep_text(&wanted->disassembly, "firmware.s", found->source, error) &&
           keep_named_labels(&wanted->found_labels, found->labels, error);
}

bool exploring_collect(exploring *self, overrides *wanted, app_error *error)
{
    exploration_result found = exploration_unpack(background_result(self->task));
    bool is_adopted =
        *found.failure ? FAIL(error, "%s", found.failure) : adopt(self, &found, wanted, error);
    exploring_cancel(self);
    return is_adopted;
}

void exploring_cancel(exploring *self)
{
    background_free(self->task);
    free(self->dump.content.bytes);
    self->task = NULL;
    self->dump.content = (file_content){0};
}
