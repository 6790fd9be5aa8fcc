#include "web/overrides.h"

#include "common/command.h"
#include "setup/board.h"
#include "setup/snapshot.h"

#include <crtmcu/reference.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { SPARE_OPTIONS = 3, SMALLEST_ROM = 4096 };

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
    self->firmware = self->labels = self->debug_file = (dropped_file){0};
}

const char *overrides_firmware_name(const overrides *self, const options *given)
{
    if (self->is_snapshot)
        return option_value(given, OPTION_LOAD);
    if (self->firmware.content.bytes)
        return self->firmware.name;
    return self->uses_image ? given->image : NULL;
}

static bool has_extension(const char *name, const char *extension)
{
    const char *dot = strrchr(name, '.');
    return dot && strcasecmp(dot, extension) == 0;
}

/* A damaged one must get the EDID parser's error, and not be run. */
static bool is_edid(const char *name, const void *bytes, size_t size)
{
    static const uint8_t header[] = {0, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0};
    if (has_extension(name, ".edid") || has_extension(name, ".txt"))
        return true;
    if (size >= sizeof header && size < SMALLEST_ROM && memcmp(bytes, header, sizeof header) == 0)
        return true;
    uint8_t edid[CRTMCU_LONG_EDID_MAX];
    size_t edid_size = 0;
    return crtmcu_parse_long_edid(name, bytes, size, edid, &edid_size, NULL) &&
           memcmp(edid, header, sizeof header) == 0;
}

bool overrides_take_file(overrides *self, const char *name, const void *bytes, size_t size,
                         app_error *error)
{
    bool is_reference = !self->is_snapshot && !self->uses_image && !self->firmware.content.bytes;
    dropped_file *place = &self->firmware;
    if (has_extension(name, ".lbl") || has_extension(name, ".dbg")) {
        if (is_reference)
            return FAIL(error, "%s: the reference firmware has its own symbols", name);
        place = has_extension(name, ".lbl") ? &self->labels : &self->debug_file;
    } else if (is_edid(name, bytes, size)) {
        if (!is_reference)
            return FAIL(error, "%s: an EDID is for the reference firmware; this one serves its own",
                        name);
        place = &self->edid;
    } else {
        overrides_choose_reference(self);
    }
    unsigned char *copy = malloc(size + 1);
    if (!copy)
        return FAIL(error, "out of memory");
    place->content = (file_content){memcpy(copy, bytes, size), size};
    snprintf(place->name, sizeof place->name, "%s", name);
    return true;
}

/* ---- Building ---- */

/* Any short file would pass for a raw image. */
static bool can_start(crtmcu *machine, const char *name, app_error *error)
{
    unsigned start = reset_address(machine);
    return (start >= crtmcu_chip_of(machine)->rom_base && start < RESET_VECTOR) ||
           FAIL(error,
                "%s is no firmware for the %s: its reset vector, $%04X, leads to no code in ROM",
                name, crtmcu_chip_of(machine)->title, start);
}

static bool load_firmware(crtmcu *machine, const dropped_file *file, const options *given,
                          app_error *error)
{
    const char *load_at = option_value(given, OPTION_LOAD_AT);
    uint16_t address = 0;
    bool is_placed = load_at && crtmcu_parse_address(machine, load_at, &address, NULL);
    crtmcu_error cause;
    if (!crtmcu_load_image(machine, file->name, file->content.bytes, file->content.size,
                           is_placed ? address : CRTMCU_AT_END, &cause))
        return FAIL(error, "%s", cause.message);
    return can_start(machine, file->name, error);
}

static bool load_symbols(crtmcu *machine, const dropped_file *file, app_error *error)
{
    crtmcu_error cause;
    return !file->content.bytes ||
           crtmcu_load_symbols(machine, file->name, file->content.bytes, file->content.size,
                               &cause) ||
           FAIL(error, "%s", cause.message);
}

static bool set_up_with_lines(setup *into, const options *chosen, app_error *error)
{
    return set_up(into, chosen, error) && load_source_lines(into->machine, chosen, error);
}

static bool set_up_with_edid(setup *into, const dropped_file *file, const options *chosen,
                             app_error *error)
{
    uint8_t edid[CRTMCU_LONG_EDID_MAX];
    options with_edid = *chosen;
    with_edid.edid = edid;
    crtmcu_error cause;
    if (!crtmcu_parse_long_edid(file->name, file->content.bytes, file->content.size, edid,
                                &with_edid.edid_size, &cause))
        return FAIL(error, "%s", cause.message);
    return set_up_with_lines(into, &with_edid, error);
}

static bool set_up_dropped(setup *into, const dropped_file *firmware, options *chosen,
                           app_error *error)
{
    /* Its name must reach nothing that would open it. The board asks only whether there is one. */
    chosen->image = "";
    if (!make_machine(&into->machine, chosen, error) ||
        !load_firmware(into->machine, firmware, chosen, error) ||
        !fit_board(&into->board, into->machine, chosen, error) ||
        !apply_inputs(into->machine, chosen, error))
        return false;
    chosen->image = firmware->name;
    return snapshot_note_options(into->machine, chosen, error);
}

static bool build(const overrides *self, options *chosen, setup *into, app_error *error)
{
    if (self->is_snapshot)
        return set_up_with_lines(into, chosen, error);
    options_drop(chosen, OPTION_LOAD);
    const char *first_chip = option_value(chosen, OPTION_CHIP);
    chosen->skips_foreign_readings = !first_chip || strcasecmp(first_chip, self->chip) != 0;
    options_replace(chosen, OPTION_CHIP, self->chip);
    if (*self->video)
        options_replace(chosen, OPTION_VIDEO, self->video);
    if (self->uses_image)
        return set_up_with_lines(into, chosen, error);
    /* In place of the reference firmware, a dropped one gets the board that needs no driver. */
    const char *channel = option_value(chosen, OPTION_DDC_CHANNEL);
    if (self->firmware.content.bytes && !chosen->image && !option_value(chosen, OPTION_BOARD) &&
        !(channel && *channel == '1'))
        options_replace(chosen, OPTION_BOARD, "monitor");
    options_drop(chosen, OPTION_START);
    if (self->firmware.content.bytes)
        return set_up_dropped(into, &self->firmware, chosen, error);
    chosen->image = NULL;
    options_drop(chosen, OPTION_SYMBOLS);
    options_drop(chosen, OPTION_LOAD_AT);
    if (self->edid.content.bytes)
        return set_up_with_edid(into, &self->edid, chosen, error);
    return set_up_with_lines(into, chosen, error);
}

bool overrides_build(const overrides *self, const options *given, setup *into, app_error *error)
{
    options chosen;
    if (!options_copy(&chosen, given))
        return FAIL(error, "out of memory");
    bool built = build(self, &chosen, into, error) && suits_workbench(into->machine, error) &&
                 load_symbols(into->machine, &self->labels, error) &&
                 load_symbols(into->machine, &self->debug_file, error);
    options_free(&chosen);
    return built;
}
