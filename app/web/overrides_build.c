/* Makes the machine that the command line and the page's choices describe. */
#include "web/overrides.h"

#include "setup/board.h"
#include "setup/reference.h"
#include "setup/snapshot.h"
#include "web/probing.h"

#include <crtmcu/monitor.h>
#include <crtmcu/reference.h>
#include <string.h>
#include <strings.h>

int32_t overrides_load_at(const crtmcu *machine, const options *given)
{
    const char *load_at = option_value(given, OPTION_LOAD_AT);
    uint16_t address = 0;
    return load_at && crtmcu_parse_address(machine, load_at, &address, NULL) ? address
                                                                             : CRTMCU_AT_END;
}

static bool load_symbols(crtmcu *machine, const dropped_file *file, app_error *error)
{
    crtmcu_error cause;
    return !file->content.bytes ||
           crtmcu_load_symbols(machine, file->name, file->content.bytes, file->content.size,
                               &cause) ||
           FAIL(error, "%s", cause.message);
}

/* A later label file takes the place of an earlier one. An ELF image has labels of its own. */
static bool load_all_symbols(const overrides *self, crtmcu *machine, app_error *error)
{
    const file_content *image = &self->firmware.content;
    if (!load_symbols(machine, &self->found_labels, error))
        return false;
    if (image->bytes && strncmp((const char *)image->bytes, "\177ELF", 4) == 0)
        load_symbols(machine, &self->firmware, NULL);
    return load_symbols(machine, &self->labels, error) &&
           load_symbols(machine, &self->debug_file, error);
}

static osd_file as_osd_file(const dropped_file *file)
{
    return (osd_file){file->name, file->content.bytes, file->content.size};
}

bool fit_dropped_board(board_file **board, crtmcu *machine, const dropped_file *file,
                       const dropped_file *font, const dropped_file *glyph_map, app_error *error)
{
    osd_files beside = {as_osd_file(font), as_osd_file(glyph_map)};
    return board_file_load_dropped(board, machine, file->name, file->content.bytes,
                                   file->content.size, &beside, error);
}

static bool fit_chosen_board(const overrides *self, setup *into, const options *chosen,
                             app_error *error)
{
    const dropped_file *file = overrides_board_file(self);
    return file ? fit_dropped_board(&into->board, into->machine, file, &self->font,
                                    &self->glyph_map, error)
                : fit_board(&into->board, into->machine, chosen, error);
}

/* A dropped font or glyph map is for the first display, whether or not the board names it. */
static bool load_osd_files(const overrides *self, crtmcu *machine, app_error *error)
{
    const crtmcu_part *osd = first_part(machine, "mtv021");
    const dropped_file *font = &self->font;
    const dropped_file *map = &self->glyph_map;
    crtmcu_error cause;
    bool is_loaded =
        !osd || ((!font->content.bytes ||
                  crtmcu_osd_load_font(machine, osd->name, font->name, font->content.bytes,
                                       font->content.size, &cause)) &&
                 (!map->content.bytes ||
                  crtmcu_osd_load_glyph_map(machine, osd->name, map->name, map->content.bytes,
                                            map->content.size, &cause)));
    return is_loaded || FAIL(error, "%s", cause.message);
}

/* For the command line's image and the reference firmware. */
static bool set_up_given(const overrides *self, setup *into, const options *chosen,
                         app_error *error)
{
    if (!overrides_board_file(self))
        return set_up(into, chosen, error) && load_source_lines(into->machine, chosen, error);
    return make_machine(&into->machine, chosen, error) &&
           (chosen->image ? load_given_image(into->machine, chosen, error)
                          : reference_load(into->machine, chosen, error)) &&
           load_given_symbols(into->machine, chosen, error) &&
           fit_chosen_board(self, into, chosen, error) &&
           apply_inputs(into->machine, chosen, error) &&
           snapshot_note_options(into->machine, chosen, error) &&
           load_source_lines(into->machine, chosen, error);
}

static bool set_up_with_edid(const overrides *self, setup *into, const options *chosen,
                             app_error *error)
{
    const dropped_file *file = &self->edid;
    uint8_t edid[CRTMCU_LONG_EDID_MAX];
    options with_edid = *chosen;
    with_edid.edid = edid;
    crtmcu_error cause;
    if (!crtmcu_parse_long_edid(file->name, file->content.bytes, file->content.size, edid,
                                &with_edid.edid_size, &cause))
        return FAIL(error, "%s", cause.message);
    return set_up_given(self, into, &with_edid, error);
}

static bool set_up_dropped(const overrides *self, setup *into, options *chosen, app_error *error)
{
    /* Its name must reach nothing that would open it. The board asks only whether there is one. */
    chosen->image = "";
    if (!make_machine(&into->machine, chosen, error) ||
        !load_dropped_image(into->machine, &self->firmware,
                            overrides_load_at(into->machine, chosen), error) ||
        !fit_chosen_board(self, into, chosen, error) || !apply_inputs(into->machine, chosen, error))
        return false;
    chosen->image = self->firmware.name;
    return snapshot_note_options(into->machine, chosen, error);
}

/* It owes nothing to the command line. */
static bool set_up_snapshot(setup *into, const dropped_file *file, app_error *error)
{
    crtmcu_error cause;
    into->machine = crtmcu_load(file->name, file->content.bytes, file->content.size, NULL, &cause);
    if (!into->machine)
        return FAIL(error, "%s", cause.message);
    return board_file_resume(&into->board, into->machine, file->name, error) &&
           (firmware_name(into->machine) || reference_load_lines(into->machine, error));
}

static void choose_board(const overrides *self, options *chosen)
{
    const dropped_file *file = overrides_board_file(self);
    const char *channel = option_value(chosen, OPTION_DDC_CHANNEL);
    if (self->board)
        options_replace(chosen, OPTION_BOARD, file ? file->name : self->board);
    /* In place of the reference firmware, a dropped one gets the board that needs no driver. */
    else if (self->firmware.content.bytes && !chosen->image &&
             !option_value(chosen, OPTION_BOARD) && !(channel && *channel == '1'))
        options_replace(chosen, OPTION_BOARD, "monitor");
}

static bool build(const overrides *self, options *chosen, setup *into, app_error *error)
{
    if (self->snapshot.content.bytes)
        return set_up_snapshot(into, &self->snapshot, error);
    if (self->is_snapshot)
        return set_up_given(self, into, chosen, error);
    options_drop(chosen, OPTION_LOAD);
    const char *first_chip = option_value(chosen, OPTION_CHIP);
    chosen->skips_foreign_readings = !first_chip || strcasecmp(first_chip, self->chip) != 0;
    options_replace(chosen, OPTION_CHIP, self->chip);
    if (*self->video)
        options_replace(chosen, OPTION_VIDEO, self->video);
    choose_board(self, chosen);
    if (self->uses_image)
        return set_up_given(self, into, chosen, error);
    options_drop(chosen, OPTION_START);
    if (self->firmware.content.bytes)
        return set_up_dropped(self, into, chosen, error);
    chosen->image = NULL;
    options_drop(chosen, OPTION_SYMBOLS);
    options_drop(chosen, OPTION_LOAD_AT);
    if (self->edid.content.bytes)
        return set_up_with_edid(self, into, chosen, error);
    return set_up_given(self, into, chosen, error);
}

bool overrides_build(const overrides *self, const options *given, setup *into, app_error *error)
{
    options chosen;
    if (!options_copy(&chosen, given))
        return FAIL(error, "out of memory");
    bool built = build(self, &chosen, into, error) && suits_workbench(into->machine, error) &&
                 load_all_symbols(self, into->machine, error) &&
                 load_osd_files(self, into->machine, error);
    options_free(&chosen);
    return built;
}
