/* --save and --load. */
#ifndef APP_SETUP_SNAPSHOT_H
#define APP_SETUP_SNAPSHOT_H

#include "common/files.h"
#include "setup/setup.h"

/* For set_up(), with --load: makes the machine and its board. */
bool snapshot_load(setup *self, const options *given, app_error *error);

/* Whether the run that saved the machine was given this very option, and so has applied it. */
bool snapshot_has_option(const crtmcu *machine, option_id id, const char *value);

/*
 * Each noted value of the option in turn, from this run and those that it continues, then NULL.
 * *cursor begins as 0.
 */
const char *snapshot_next_option(const crtmcu *machine, option_id id, size_t *cursor);

/* For set_up(), at its end: notes the options in the machine, for its snapshots. */
bool snapshot_note_options(crtmcu *machine, const options *given, app_error *error);

/* The image's name, also after --load. NULL for the reference firmware. */
const char *firmware_name(const crtmcu *machine);

/* Readies --save's file before the run, and writes it after. Without the option, nothing. */
bool snapshot_open(output_file *file, const options *given, app_error *error);
bool snapshot_commit(output_file *file, const setup *ready, app_error *error);

#endif
