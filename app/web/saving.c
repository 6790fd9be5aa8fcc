#include "web/saving.h"

#include "debug/patching.h"
#include "setup/snapshot.h"
#include "web/probing.h"
#include "web/views.h"

#include <crtmcu/board.h>
#include <stdlib.h>
#include <string.h>

/* A file that is given back as it is. */
typedef struct kept_file {
    const char *what;
    const dropped_file *file;
    bool was_dropped;
} kept_file;

enum { KEPT_FILES = 8 };

static kept_file kept_file_at(const overrides *chosen, size_t index)
{
    static const dropped_file none = {0};
    const dropped_file *board = overrides_board_file(chosen);
    bool has_labels = chosen->labels.content.bytes != NULL;
    const kept_file files[KEPT_FILES] = {
        {"board", board ? board : &none, board == &chosen->dropped_board},
        {"edid", &chosen->edid, true},
        {"font", &chosen->font, true},
        {"glyphs", &chosen->glyph_map, true},
        {"labels", has_labels ? &chosen->labels : &chosen->found_labels, has_labels},
        {"debug", &chosen->debug_file, true},
        {"report", &chosen->report, false},
        {"disassembly", &chosen->disassembly, false},
    };
    return files[index];
}

json_t *view_saved(const workbench *bench)
{
    json_t *offers = json_pack("{ss ss ss}", "firmware", "", "hex", "", "snapshot", "");
    if (first_part(workbench_machine(bench), "eeprom"))
        json_object_set_new(offers, "eeprom", view_text(bench->overrides.eeprom.name));
    for (size_t i = 0; i < KEPT_FILES; i++) {
        kept_file kept = kept_file_at(&bench->overrides, i);
        if (kept.file->content.bytes)
            json_object_set_new(offers, kept.what,
                                view_text(kept.was_dropped ? kept.file->name : ""));
    }
    return offers;
}

static void write_piece(void *out, const char *bytes, size_t size)
{
    output_write(out, bytes, size);
}

/* A reader's dump keeps its padding and its copies, so that it goes back into the same part. */
static void write_firmware(workbench *bench, output_file *out)
{
    const overrides *chosen = &bench->overrides;
    const file_content *dropped = &chosen->firmware.content;
    const char *image = chosen->uses_image ? bench->given.image : NULL;
    dropped_file copy = {0};
    bool has_file = dropped->bytes
                        ? dropped_file_set(&copy, "", dropped->bytes, dropped->size, NULL)
                        : image && is_replaceable(image) && read_file(image, &copy.content, NULL);
    if (!has_file)
        copy.content.size = 0;
    write_raw_image(&bench->inspector.console, &copy.content, out);
    free(copy.content.bytes);
}

/* It has the form of the dropped dump, unless that was for another size of part. */
static void write_eeprom(const crtmcu_part *eeprom, const dropped_file *old, output_file *out)
{
    if (!old->content.bytes || !crtmcu_save_eeprom(eeprom, old->name, old->content.bytes,
                                                   old->content.size, write_piece, out, NULL))
        output_write(out, eeprom->memory, eeprom->memory_size);
}

static const file_content *kept_content(const overrides *chosen, const char *what)
{
    for (size_t i = 0; i < KEPT_FILES; i++) {
        kept_file kept = kept_file_at(chosen, i);
        if (strcmp(kept.what, what) == 0 && kept.file->content.bytes)
            return &kept.file->content;
    }
    return NULL;
}

static bool write_saved(workbench *bench, const char *what, output_file *out, app_error *error)
{
    crtmcu *machine = workbench_machine(bench);
    const crtmcu_part *eeprom = first_part(machine, "eeprom");
    const file_content *kept = kept_content(&bench->overrides, what);
    if (strcmp(what, "snapshot") == 0)
        return snapshot_commit(out, &bench->monitor.ready, error);
    if (strcmp(what, "firmware") == 0 && bench->monitor.ready.original)
        write_firmware(bench, out);
    else if (strcmp(what, "hex") == 0)
        crtmcu_save_image(machine, write_piece, out);
    else if (strcmp(what, "eeprom") == 0 && eeprom)
        write_eeprom(eeprom, &bench->overrides.eeprom, out);
    else if (kept)
        output_write(out, kept->bytes, kept->size);
    else
        return FAIL(error, "there is no %.40s to save", what);
    return output_commit(out, error);
}

bool get_saved(workbench *bench, const http_request *request, app_error *error)
{
    const char *what = http_argument(request, "what");
    char *bytes = NULL;
    size_t size = 0;
    output_file out = {.stream = open_memstream(&bytes, &size), .path = what};
    bool is_written =
        out.stream ? write_saved(bench, what, &out, error) : FAIL(error, "out of memory");
    output_discard(&out);
    if (is_written)
        http_reply(request, HTTP_OK, "application/octet-stream", bytes, size);
    free(bytes);
    return is_written;
}
