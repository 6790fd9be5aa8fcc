/* From options to a machine that is ready to run. */
#ifndef APP_SETUP_SETUP_H
#define APP_SETUP_SETUP_H

#include "script/board_file.h"
#include "setup/code_log.h"
#include "setup/options.h"
#include "setup/symbols.h"

#include <crtmcu/crtmcu.h>

typedef struct setup {
    crtmcu *machine;
    board_file *board;         /* NULL for the bare one */
    crtmcu_time begins;        /* 0, or where the run of a snapshot was to end */
    crtmcu_time duration;      /* from time 0 to the end of --for */
    crtmcu_code_log *code_log; /* NULL without --code-log */
    crtmcu_original *original; /* NULL except in the debugger, which patches */
} setup;

/* The board and all of the steps below. Tear it down whatever this returns. */
bool set_up(setup *self, const options *given, app_error *error);
void tear_down(setup *self);

/* With its boot ROM. Free the machine whatever it returns. */
bool make_machine(crtmcu **machine, const options *given, app_error *error);

/* `path` may be BUILT_IN. */
bool load_boot_rom(crtmcu *machine, const char *path, app_error *error);
bool load_image_file(crtmcu *machine, const char *path, int32_t load_at, app_error *error);
bool load_given_image(crtmcu *machine, const options *given, app_error *error);

bool apply_inputs(crtmcu *machine, const options *given, app_error *error);

/* Silent with --save, as the snapshot keeps them for the next run. */
void warn_of_late_inputs(const setup *ready, const options *given);

enum { RESET_VECTOR = 0xFFFC };

/* Where that vector leads. */
uint16_t reset_address(crtmcu *machine);

/* Prints "--OPTION VALUE: " and the error, and returns false. */
bool refuse_option(option_id id, const char *value, const crtmcu_error *cause, app_error *error);

#endif
