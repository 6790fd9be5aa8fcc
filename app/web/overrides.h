/* What the page has chosen over the command line. */
#ifndef APP_WEB_OVERRIDES_H
#define APP_WEB_OVERRIDES_H

#include "setup/setup.h"
#include "web/dropped_file.h"

/* The page's names for boards, besides those that are built in. */
#define FOUND_BOARD "found"
#define DROPPED_BOARD "dropped"
#define GIVEN_BOARD "given"
#define SNAPSHOT_BOARD "snapshot"

/* A copy shares the files' bytes. */
typedef struct overrides {
    const char *chip;
    const char *board; /* NULL for the command line's, or the default */
    bool is_snapshot;  /* the dropped one, or else still that of --load */
    bool uses_image;   /* still that of the command line */
    dropped_file firmware;
    dropped_file labels;
    dropped_file debug_file;
    dropped_file edid;
    dropped_file eeprom; /* It gives the form in which the EEPROM is saved. */
    dropped_file font;
    dropped_file glyph_map;
    dropped_file snapshot;
    dropped_file dropped_board;
    dropped_file found_board; /* This and the next four come from exploring the firmware. */
    dropped_file report;
    dropped_file disassembly;
    dropped_file found_labels;
    bool has_found_picture;
    char video[256];
} overrides;

void overrides_init(overrides *self, const options *given, const crtmcu *machine);

/* It spares what `kept`, which may be NULL, has too. */
void overrides_free(overrides *self, const overrides *kept);

bool overrides_choose_chip(overrides *self, const char *name, app_error *error);
void overrides_choose_reference(overrides *self);

bool overrides_choose_board(overrides *self, const char *name, app_error *error);

/* It copies the file. An EEPROM's is only kept, and fills nothing. */
bool overrides_take_file(overrides *self, file_kind kind, const dropped_file *file,
                         app_error *error);

/* The text of the chosen board, or NULL if that is built in or the command line's. */
const dropped_file *overrides_board_file(const overrides *self);

/* Whether the board that exploring found is the chosen one. */
bool overrides_use_found_board(const overrides *self);

/* The page's name for the board of the machine that was built from these. */
const char *overrides_board_name(const overrides *self, const options *given,
                                 const crtmcu *machine);

/* Whether the two have the same board, and so the same EEPROMs. */
bool overrides_share_board(const overrides *self, const overrides *other);

/* That of --load-at, or CRTMCU_AT_END. */
int32_t overrides_load_at(const crtmcu *machine, const options *given);

/* Tear `into` down if this fails. */
bool overrides_build(const overrides *self, const options *given, setup *into, app_error *error);

/* The board may name the font and the glyph map, each of which may be absent. */
bool fit_dropped_board(board_file **board, crtmcu *machine, const dropped_file *file,
                       const dropped_file *font, const dropped_file *glyph_map, app_error *error);

/* For a person. NULL for the reference firmware. */
const char *overrides_firmware_name(const overrides *self, const options *given);

bool suits_workbench(crtmcu *machine, app_error *error);

/* The copy has room for three more. False if memory is short. */
bool options_copy(options *copy, const options *given);
void options_drop(options *self, option_id id);
void options_replace(options *self, option_id id, const char *value);

#endif
