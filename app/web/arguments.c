#include "web/arguments.h"

#include "common/command.h"
#include "live/arguments.h"
#include "web/overrides.h"

#include <stdlib.h>
#include <string.h>

enum { DEFAULT_PORT = 6502, LAST_PORT = 65535 };

static const char *objection_to(option_id id)
{
    switch (id) {
    case OPTION_FOR:
        return "the monitor runs until Ctrl-C";
    case OPTION_JSON:
        return "the page is its report";
    case OPTION_VCD:
    case OPTION_PROBE:
        return "the page's analyser records pins, and saves a VCD";
    case OPTION_DRIVE:
    case OPTION_MAP:
    case OPTION_BUS_TRACE:
    case OPTION_COVERAGE:
    case OPTION_PROFILE:
        return "the page can restart the machine and step it back (try run)";
    default:
        return NULL;
    }
}

static bool parse_port(const char *text, unsigned *port, app_error *error)
{
    char *end = NULL;
    unsigned long number = text ? strtoul(text, &end, 10) : DEFAULT_PORT;
    if (text && (*text < '0' || *text > '9' || *end || number > LAST_PORT))
        return FAIL(error, "--port is a number from 0 to %d, not \"%s\"", LAST_PORT, text);
    *port = (unsigned)number;
    return true;
}

/* A snapshot brings its own. */
static void add_defaults(options *given)
{
    if (option_value(given, OPTION_LOAD))
        return;
    if (!given->image && !option_value(given, OPTION_CHIP))
        options_replace(given, OPTION_CHIP, DEFAULT_CHIP);
    if (!option_value(given, OPTION_VIDEO))
        options_replace(given, OPTION_VIDEO, DEFAULT_VIDEO);
}

bool serve_arguments_parse(serve_arguments *self, int argc, char **argv, app_error *error)
{
    *self = (serve_arguments){0};
    int end = end_of_options(argc, argv);
    options typed;
    bool parsed = options_parse(&typed, FOR_RUN | FOR_EXEC | FOR_SERVE, end, argv, error) &&
                  (options_copy(&self->given, &typed) || FAIL(error, "out of memory"));
    options_free(&typed);
    options *given = &self->given;
    if (!parsed || option_value(given, OPTION_HELP))
        return parsed;
    for (size_t i = 0; i < given->count; i++)
        if (objection_to(given->given[i].id))
            return FAIL(error, "--%s is not for serve: %s", option_name(given->given[i].id),
                        objection_to(given->given[i].id));
    if (end + 1 == argc)
        return FAIL(error, "-- needs a command, as in `crtmcu serve -- bash`");
    self->command = end < argc ? argv + end + 1 : NULL;
    if (!self->command && option_value(given, OPTION_LOG))
        return FAIL(error, "--log has a client's traffic, and so needs -- and a command");
    given->prefers_menu = true;
    add_defaults(given);
    return parse_port(option_value(given, OPTION_PORT), &self->port, error) &&
           spares_standard_output(given, error) && overwrites_nothing(given, OPTION_LOG, error);
}
