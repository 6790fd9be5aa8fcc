/* The command line of `crtmcu exec`: monitors, parted by --and, then -- and a command. */
#ifndef APP_LIVE_ARGUMENTS_H
#define APP_LIVE_ARGUMENTS_H

#include "setup/options.h"

#define DEFAULT_CHIP "nt68f62"

enum { MAX_MONITORS = 16 };

typedef struct exec_arguments {
    options monitors[MAX_MONITORS];
    size_t count;
    char **command;

    /* These are for all monitors, among whichever one's options they stand. */
    const char *log;
    bool strict;
    bool help;
} exec_arguments;

/* Free the arguments whatever it returns. */
bool exec_arguments_parse(exec_arguments *self, int argc, char **argv, app_error *error);
void exec_arguments_free(exec_arguments *self);

/* The index of "--", or else argc. */
int end_of_options(int argc, char **argv);

/* Whether no output file but the log is "-". */
bool spares_standard_output(const options *given, app_error *error);

#endif
