/* The options of every subcommand that runs a machine, as they were typed. */
#ifndef APP_SETUP_OPTIONS_H
#define APP_SETUP_OPTIONS_H

#include "common/error.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum option_id {
    OPTION_SCENARIO, /* not an option: each of `crtmcu test`'s files */
    OPTION_CAPTURE,  /* likewise: `crtmcu replay`'s */
    OPTION_DEVICE,
    OPTION_SCL,
    OPTION_SDA,
    OPTION_VSYNC,
    OPTION_IGNORE,
    OPTION_BOOT,
    OPTION_JUNIT,
    OPTION_ONLY,
    OPTION_JOBS,
    OPTION_EACH_READING,
    OPTION_CHIP,
    OPTION_EXAMPLE,
    OPTION_IMAGE,
    OPTION_PART,
    OPTION_SECURE,
    OPTION_PULSE,
    OPTION_ERASE,
    OPTION_BOARD,
    OPTION_EEPROM,
    OPTION_DDC_CHANNEL,
    OPTION_BOOT_ROM,
    OPTION_CRYSTAL,
    OPTION_LOAD_AT,
    OPTION_SYMBOLS,
    OPTION_ENTRY,
    OPTION_OUTPUT,
    OPTION_LABELS,
    OPTION_GUESS,
    OPTION_BUDGET,
    OPTION_EDID,
    OPTION_WRITABLE_EDID,
    OPTION_QUIRK,
    OPTION_CLONE,
    OPTION_VCP,
    OPTION_READING,
    OPTION_FOR,
    OPTION_UNTIL,
    OPTION_START,
    OPTION_VIDEO,
    OPTION_AT,
    OPTION_DRIVE,
    OPTION_MAP,
    OPTION_WIRE,
    OPTION_I2C_RATE,
    OPTION_VCD,
    OPTION_PROBE,
    OPTION_BUS_TRACE,
    OPTION_SCREENSHOT,
    OPTION_COVERAGE,
    OPTION_PROFILE,
    OPTION_CODE_LOG,
    OPTION_SAVE,
    OPTION_LOAD,
    OPTION_COMMANDS,
    OPTION_PORT,
    OPTION_LOG,
    OPTION_STRICT,
    OPTION_NO_FINDINGS,
    OPTION_JSON,
    OPTION_SEED,
    OPTION_NO_SHORTCUTS,
    OPTION_NO_NATIVE,
    OPTION_HELP,
    OPTION_COUNT
} option_id;

/* The subcommands that take an option. */
enum {
    FOR_RUN = 1 << 0,
    FOR_PROGRAM = 1 << 1,
    FOR_TEST = 1 << 2,
    FOR_REPLAY = 1 << 3,
    FOR_ALL = FOR_RUN | FOR_PROGRAM | FOR_TEST | FOR_REPLAY,
    FOR_EXEC = 1 << 4,     /* those that it has besides run's */
    FOR_DEBUG = 1 << 5,    /* likewise */
    FOR_SERVE = 1 << 6,    /* likewise */
    FOR_NEW = 1 << 7,      /* it runs no machine, so FOR_ALL leaves it out */
    FOR_DISASM = 1 << 8,   /* likewise */
    FOR_READINGS = 1 << 9, /* likewise */
    FOR_EXPLORE = 1 << 10, /* It makes machines of its own. */
};

/* For --boot-rom: the project's own. */
#define BUILT_IN "builtin"

typedef struct given_option {
    option_id id;
    const char *value; /* "" for a flag */
} given_option;

typedef struct options {
    const char *image;
    const uint8_t *edid; /* Bytes from a scenario or the page, in place of --edid. */
    size_t edid_size;
    given_option *given;
    size_t count;
    bool skips_foreign_readings; /* the chip is not the one that --reading was given for */
    bool prefers_menu; /* the default board is monitor-osd, if the firmware can drive it */
    /* Where warnings about these options go. With NULL, they go to standard error. */
    void (*warn)(void *user, const char *text);
    void *warn_user;
} options;

/* Free the options whatever it returns. */
bool options_parse(options *self, int command, int argc, char **argv, app_error *error);
void options_free(options *self);
void options_print_help(int command);

void options_warn(const options *self, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

const char *option_name(option_id id);

/* The last value given, or NULL. */
const char *option_value(const options *self, option_id id);

/* Each value of a repeatable option in turn, then NULL. *cursor begins as 0. */
const char *option_next(const options *self, option_id id, size_t *cursor);

/* Whether the option's value names a file, and not something that is built in. */
bool option_is_path(option_id id, const char *value);

/* For an option whose file is written: it must be no other file of the run. */
bool overwrites_nothing(const options *given, option_id id, app_error *error);

#endif
