#include "web/overrides.h"

#include "common/command.h"
#include "setup/reference.h"

#include <stdlib.h>
#include <string.h>

enum { SPARE_OPTIONS = 3 };

bool options_copy(options *copy, const options *given)
{
    *copy = *given;
    copy->given = calloc(given->count + SPARE_OPTIONS, sizeof *copy->given);
    if (copy->given)
        memcpy(copy->given, given->given, given->count * sizeof *copy->given);
    return copy->given != NULL;
}

void options_drop(options *self, option_id id)
{
    size_t kept = 0;
    for (size_t i = 0; i < self->count; i++)
        if (self->given[i].id != id)
            self->given[kept++] = self->given[i];
    self->count = kept;
}

void options_replace(options *self, option_id id, const char *value)
{
    options_drop(self, id);
    self->given[self->count++] = (given_option){id, value};
}

bool suits_workbench(crtmcu *machine, app_error *error)
{
    return crtmcu_level(machine, "HSYNC") >= 0 ||
           FAIL(error, "the %s has no VGA connector, and so no place on the workbench",
                crtmcu_chip_of(machine)->title);
}

/* ---- Choosing ---- */

void overrides_init(overrides *self, const options *given, const crtmcu *machine)
{
    const char *video = option_value(given, OPTION_VIDEO);
    *self = (overrides){.chip = crtmcu_chip_of(machine)->name,
                        .is_snapshot = option_value(given, OPTION_LOAD) != NULL,
                        .uses_image = given->image != NULL};
    snprintf(self->video, sizeof self->video, "%s", video ? video : "");
}

static void free_file(dropped_file *file, const dropped_file *kept)
{
    if (file->content.bytes != kept->content.bytes)
        free(file->content.bytes);
}

void overrides_free(overrides *self, const overrides *kept)
{
    static const overrides none = {0};
    kept = kept ? kept : &none;
    free_file(&self->firmware, &kept->firmware);
    free_file(&self->labels, &kept->labels);
    free_file(&self->debug_file, &kept->debug_file);
    free_file(&self->edid, &kept->edid);
    free_file(&self->eeprom, &kept->eeprom);
    free_file(&self->font, &kept->font);
    free_file(&self->glyph_map, &kept->glyph_map);
    free_file(&self->snapshot, &kept->snapshot);
    free_file(&self->dropped_board, &kept->dropped_board);
    free_file(&self->found_board, &kept->found_board);
    free_file(&self->report, &kept->report);
    free_file(&self->disassembly, &kept->disassembly);
    free_file(&self->found_labels, &kept->found_labels);
}

bool overrides_choose_chip(overrides *self, const char *name, app_error *error)
{
    const crtmcu_chip *chip = NULL;
    if (self->is_snapshot)
        return FAIL(error, "a snapshot keeps its chip (choose other firmware first)");
    for (size_t i = 0; (chip = crtmcu_chip_at(i)); i++)
        if (strcmp(chip->name, name) == 0) {
            self->chip = chip->name;
            return true;
        }
    return FAIL(error, "there is no chip \"%.40s\"", name);
}

void overrides_choose_reference(overrides *self)
{
    self->is_snapshot = self->uses_image = false;
    self->board = NULL;
    self->firmware = self->labels = self->debug_file = self->snapshot = (dropped_file){0};
    self->found_board = self->report = self->disassembly = (dropped_file){0};
    self->found_labels = self->eeprom = self->font = self->glyph_map = (dropped_file){0};
}

static bool has_board(const overrides *self, const char *name)
{
    return self->board && strcmp(self->board, name) == 0;
}

bool overrides_use_found_board(const overrides *self)
{
    return has_board(self, FOUND_BOARD);
}

const dropped_file *overrides_board_file(const overrides *self)
{
    if (has_board(self, FOUND_BOARD))
        return &self->found_board;
    return has_board(self, DROPPED_BOARD) ? &self->dropped_board : NULL;
}

bool overrides_choose_board(overrides *self, const char *name, app_error *error)
{
    static const char *const names[] = {"bare", "monitor", "monitor-osd", FOUND_BOARD,
                                        DROPPED_BOARD};
    if (self->is_snapshot)
        return FAIL(error, "a snapshot keeps its board (choose other firmware first)");
    self->board = NULL;
    for (size_t i = 0; i < sizeof names / sizeof names[0]; i++)
        if (strcmp(name, names[i]) == 0)
            self->board = names[i];
    const dropped_file *file = overrides_board_file(self);
    if (self->board ? file && !file->content.bytes : strcmp(name, GIVEN_BOARD) != 0)
        return FAIL(error, "there is no board \"%.40s\"", name);
    return true;
}

const char *overrides_board_name(const overrides *self, const options *given, const crtmcu *machine)
{
    const char *name = option_value(given, OPTION_BOARD);
    const char *channel = option_value(given, OPTION_DDC_CHANNEL);
    if (self->is_snapshot)
        return SNAPSHOT_BOARD;
    if (self->board)
        return self->board;
    if (name)
        return option_is_path(OPTION_BOARD, name) ? GIVEN_BOARD : name;
    bool is_dropped = self->firmware.content.bytes != NULL;
    if ((channel && *channel == '1') || (given->image && (self->uses_image || is_dropped)))
        return "bare";
    return !is_dropped && reference_has_menu(machine) ? "monitor-osd" : "monitor";
}

bool overrides_share_board(const overrides *self, const overrides *other)
{
    const dropped_file *file = overrides_board_file(self);
    const dropped_file *other_file = overrides_board_file(other);
    if (self->snapshot.content.bytes != other->snapshot.content.bytes)
        return false;
    /* A dropped board is often the found one, edited. Another dump is another monitor. */
    return self->found_board.content.bytes == other->found_board.content.bytes &&
           !file == !other_file;
}

const char *overrides_firmware_name(const overrides *self, const options *given)
{
    if (self->is_snapshot)
        return self->snapshot.content.bytes ? self->snapshot.name
                                            : option_value(given, OPTION_LOAD);
    if (self->firmware.content.bytes)
        return self->firmware.name;
    return self->uses_image ? given->image : NULL;
}

/* NULL after an error. */
static dropped_file *make_place(overrides *self, file_kind kind, const char *name, app_error *error)
{
    bool is_reference = !self->is_snapshot && !self->uses_image && !self->firmware.content.bytes;
    const char *board = has_board(self, FOUND_BOARD) ? NULL : self->board;
    const char *objection = NULL;
    if (kind == FILE_EDID && !is_reference)
        objection = "an EDID is for the reference firmware; this one serves its own (press \"Use "
                    "the reference\" first)";
    else if ((kind == FILE_LABELS || kind == FILE_DEBUG) && is_reference)
        objection = "the reference firmware has its own symbols (drop your firmware with them)";
    else if (kind == FILE_SOURCE)
        objection = "it is source code; assemble it first";
    else if (kind == FILE_BOARD && self->is_snapshot)
        objection = "a snapshot keeps its board (choose other firmware first)";
    if (objection) {
        set_error(error, "%s: %s", name, objection);
        return NULL;
    }
    switch (kind) {
    case FILE_LABELS:
        return &self->labels;
    case FILE_DEBUG:
        return &self->debug_file;
    case FILE_EDID:
        return &self->edid;
    case FILE_EEPROM:
        return &self->eeprom;
    case FILE_FONT:
        return &self->font;
    case FILE_GLYPH_MAP:
        return &self->glyph_map;
    case FILE_BOARD:
        self->board = DROPPED_BOARD;
        return &self->dropped_board;
    case FILE_SNAPSHOT:
        overrides_choose_reference(self);
        self->is_snapshot = true;
        return &self->snapshot;
    default:
        overrides_choose_reference(self);
        self->board = board;
        return &self->firmware;
    }
}

bool overrides_take_file(overrides *self, file_kind kind, const dropped_file *file,
                         app_error *error)
{
    dropped_file *place = make_place(self, kind, file->name, error);
    return place &&
           dropped_file_set(place, file->name, file->content.bytes, file->content.size, error);
}
