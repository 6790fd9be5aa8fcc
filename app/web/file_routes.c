#include "web/file_routes.h"

#include "setup/board.h"
#include "setup/eeprom_dump.h"
#include "web/probing.h"

#include <stdlib.h>
#include <string.h>

/* It borrows the bytes. */
static dropped_file file_of(const char *name, const char *bytes, size_t size)
{
    dropped_file file = {.content = {(unsigned char *)bytes, size}};
    snprintf(file.name, sizeof file.name, "%s", name);
    return file;
}

static const crtmcu_part *first_eeprom(const workbench *bench)
{
    return first_part(workbench_machine(bench), "eeprom");
}

/* ---- Exploring ---- */

static int32_t load_at_of(const workbench *bench)
{
    return overrides_load_at(workbench_machine(bench), &bench->given);
}

static bool explore_again(workbench *bench, const char *chip, const dropped_file *eeprom,
                          app_error *error)
{
    const overrides *chosen = &bench->overrides;
    exploration_request request = {.dump = chosen->firmware,
                                   .eeprom = *eeprom,
                                   .font = chosen->font,
                                   .glyph_map = chosen->glyph_map,
                                   .load_at = load_at_of(bench)};
    if (overrides_board_file(chosen) == &chosen->dropped_board)
        request.board = chosen->dropped_board;
    snprintf(request.chip, sizeof request.chip, "%s", chip);
    if (chosen->is_snapshot || (!chosen->uses_image && !request.dump.content.bytes))
        return FAIL(error, "there is no dump to explore (drop one on the page)");
    if (!chosen->uses_image)
        return exploring_begin(&bench->exploring, &request, false, error);
    snprintf(request.dump.name, sizeof request.dump.name, "%s", bench->given.image);
    bool has_begun = read_file(bench->given.image, &request.dump.content, error) &&
                     exploring_begin(&bench->exploring, &request, false, error);
    free(request.dump.content.bytes);
    return has_begun;
}

bool post_explore(workbench *bench, const http_request *request, app_error *error)
{
    if (!explore_again(bench, request->body, &bench->overrides.eeprom, error))
        return false;
    http_reply_text(request, HTTP_OK, "exploring");
    return true;
}

bool get_exploring(workbench *bench, const http_request *request, app_error *error)
{
    (void)error;
    const exploring *job = &bench->exploring;
    exploration_progress progress = {0};
    if (job->task)
        progress = background_progress(job->task);
    const char *stage = *progress.stage ? progress.stage : "reading it";
    const char *state = job->task ? "running" : job->is_done ? "done" : "idle";
    char text[sizeof job->failure.message + 64];
    snprintf(text, sizeof text, "%s\n%d\n%s", state, (int)(progress.spent / CRTMCU_SECOND),
             job->task ? stage : job->failure.message);
    http_reply_text(request, HTTP_OK, text);
    return true;
}

bool post_cancel(workbench *bench, const http_request *request, app_error *error)
{
    (void)error;
    exploring_cancel(&bench->exploring);
    http_reply_text(request, HTTP_OK, "");
    return true;
}

/* ---- Files ---- */

static bool take(workbench *bench, file_kind kind, const dropped_file *file, app_error *error)
{
    overrides wanted = bench->overrides;
    return overrides_take_file(&wanted, kind, file, error) &&
           workbench_replace(bench, &wanted, error);
}

/* Exploring guesses the EEPROM's size, and may have found no picture for want of its content. */
static bool needs_other_board(const workbench *bench, const dropped_file *file)
{
    const crtmcu_part *eeprom = first_eeprom(bench);
    file_content memory = {0};
    if (!overrides_use_found_board(&bench->overrides) ||
        !eeprom_dump_decode(file->name, &file->content, &memory, NULL))
        return false;
    free(memory.bytes);
    return !bench->overrides.has_found_picture || (eeprom && eeprom->memory_size != memory.size);
}

/* Firmware reads its settings at power-up, so the machine restarts, which keeps the EEPROM. */
static bool take_eeprom(workbench *bench, const dropped_file *file, app_error *error)
{
    if (!first_eeprom(bench))
        return FAIL(error,
                    "%s seems to be an EEPROM dump, and this board has no EEPROM (choose another "
                    "board in the toolbar)",
                    file->name);
    return eeprom_fill(workbench_machine(bench), file->name, file->content.bytes,
                       file->content.size, error) &&
           take(bench, FILE_EEPROM, file, error);
}

/* An EEPROM that holds only an EDID can be for no other firmware than one that reads it. */
static file_kind kind_on_bench(const workbench *bench, const dropped_file *file)
{
    const crtmcu_part *eeprom = first_eeprom(bench);
    file_kind kind = kind_of_file(file, eeprom);
    bool fills_eeprom = kind == FILE_EDID && eeprom && file->content.size == eeprom->memory_size &&
                        overrides_firmware_name(&bench->overrides, &bench->given);
    return fills_eeprom ? FILE_EEPROM : kind;
}

bool post_kind(workbench *bench, const http_request *request, app_error *error)
{
    (void)error;
    dropped_file file = file_of(http_argument(request, "name"), request->body, request->size);
    http_reply_text(request, HTTP_OK, file_kind_name(kind_on_bench(bench, &file)));
    return true;
}

static bool take_file(workbench *bench, const http_request *request, bool *explores,
                      app_error *error)
{
    size_t tail = strtoul(http_argument(request, "eeprom_size"), NULL, 10);
    size_t size = request->size - (tail < request->size ? tail : 0);
    dropped_file file = file_of(http_argument(request, "name"), request->body, size);
    file_kind kind = kind_on_bench(bench, &file);
    *explores = *http_argument(request, "explore") &&
                (kind == FILE_FIRMWARE || (kind == FILE_EEPROM && needs_other_board(bench, &file)));
    if (kind == FILE_EEPROM)
        return *explores ? explore_again(bench, bench->overrides.chip, &file, error)
                         : take_eeprom(bench, &file, error);
    if (!*explores)
        return take(bench, kind, &file, error);
    exploration_request wanted = {.dump = file, .load_at = load_at_of(bench)};
    if (size < request->size)
        wanted.eeprom = file_of(http_argument(request, "eeprom_name"), request->body + size, tail);
    return exploring_begin(&bench->exploring, &wanted, true, error);
}

bool post_file(workbench *bench, const http_request *request, app_error *error)
{
    bool explores = false;
    if (!take_file(bench, request, &explores, error))
        return false;
    http_reply_text(request, HTTP_OK, explores ? "exploring" : "");
    return true;
}

bool post_board(workbench *bench, const http_request *request, app_error *error)
{
    overrides wanted = bench->overrides;
    if (!overrides_choose_board(&wanted, request->body, error) ||
        !workbench_replace(bench, &wanted, error))
        return false;
    http_reply_text(request, HTTP_OK, "");
    return true;
}
