/* The command line of `crtmcu serve`: a monitor, and perhaps -- and a command. */
#ifndef APP_WEB_ARGUMENTS_H
#define APP_WEB_ARGUMENTS_H

#include "setup/options.h"

#define DEFAULT_VIDEO "1024x768@85"

typedef struct serve_arguments {
    options given;
    char **command; /* NULL without one */
    unsigned port;
} serve_arguments;

/* Free `given` whatever it returns. */
bool serve_arguments_parse(serve_arguments *self, int argc, char **argv, app_error *error);

#endif
