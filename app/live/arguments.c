#include "live/arguments.h"

#include "common/command.h"
#include "common/files.h"

#include <string.h>
#include <unistd.h>

static const option_id written[] = {OPTION_EEPROM,     OPTION_VCD,      OPTION_BUS_TRACE,
                                    OPTION_SCREENSHOT, OPTION_COVERAGE, OPTION_PROFILE,
                                    OPTION_SAVE,       OPTION_LOG};

enum { WRITTEN_COUNT = sizeof written / sizeof written[0] };

int end_of_options(int argc, char **argv)
{
    int end = 1;
    while (end < argc && strcmp(argv[end], "--") != 0)
        end++;
    return end;
}

bool spares_standard_output(const options *given, app_error *error)
{
    for (size_t i = 0; i < WRITTEN_COUNT; i++) {
        const char *path = option_value(given, written[i]);
        if (written[i] != OPTION_LOG && path && strcmp(path, "-") == 0)
            return FAIL(error, "--%s needs a file: standard output is COMMAND's",
                        option_name(written[i]));
    }
    return true;
}

static bool suits_exec(const given_option *option, app_error *error)
{
    const char *name = option_name(option->id);
    if (option->id == OPTION_FOR || option->id == OPTION_UNTIL)
        return FAIL(error, "--%s is not for exec: the monitor runs until COMMAND ends", name);
    if (option->id == OPTION_DRIVE || option->id == OPTION_MAP)
        return FAIL(error, "--%s is only for run", name);
    if (option->id == OPTION_JSON)
        return FAIL(error, "--json is not for exec: standard output is COMMAND's (try --log FILE)");
    return true;
}

static bool add_monitor(exec_arguments *self, int argc, char **argv, app_error *error)
{
    if (self->count == MAX_MONITORS)
        return FAIL(error, "there can be up to %d monitors", MAX_MONITORS);
    options *given = &self->monitors[self->count++];
    optind = 1;
    if (!options_parse(given, FOR_RUN | FOR_EXEC, argc, argv, error))
        return false;
    for (size_t i = 0; i < given->count; i++)
        if (!suits_exec(&given->given[i], error))
            return false;
    /* There is room, as the list has a place for argv[0] too. */
    if (!given->image && !option_value(given, OPTION_CHIP) && !option_value(given, OPTION_LOAD))
        given->given[given->count++] = (given_option){OPTION_CHIP, DEFAULT_CHIP};
    const char *log = option_value(given, OPTION_LOG);
    if (log && self->log)
        return FAIL(error, "give --log once: it has the traffic of all monitors");
    self->log = log ? log : self->log;
    self->strict |= option_value(given, OPTION_STRICT) != NULL;
    self->help |= option_value(given, OPTION_HELP) != NULL;
    return spares_standard_output(given, error) && overwrites_nothing(given, OPTION_LOG, error);
}

static bool uses_file(const options *given, const char *path)
{
    for (size_t i = 0; i < given->count; i++) {
        const given_option *each = &given->given[i];
        if (option_is_path(each->id, each->value) && same_file(path, each->value))
            return true;
    }
    return given->image && same_file(path, given->image);
}

static bool spares_other_monitors(const exec_arguments *self, size_t writer, app_error *error)
{
    for (size_t i = 0; i < WRITTEN_COUNT; i++) {
        const char *path = option_value(&self->monitors[writer], written[i]);
        for (size_t other = 0; path && other < self->count; other++)
            if (other != writer && uses_file(&self->monitors[other], path))
                return FAIL(error, "--%s %s would overwrite a file of another monitor",
                            option_name(written[i]), path);
    }
    return true;
}

bool exec_arguments_parse(exec_arguments *self, int argc, char **argv, app_error *error)
{
    *self = (exec_arguments){0};
    int end = end_of_options(argc, argv);
    bool has_command = end + 1 < argc;
    for (int i = 1; i < end; i++)
        self->help |= is_help_flag(argv[i]);
    if (!has_command && !self->help)
        return FAIL(error, "exec needs -- and a command, as in `crtmcu exec -- ddcutil detect`");
    for (int first = 0, i = 1; i <= end; i++) {
        if (i < end && strcmp(argv[i], "--and") != 0)
            continue;
        /* Errors take the subcommand's name from there. */
        argv[first] = argv[0];
        if (!add_monitor(self, i - first, argv + first, error))
            return false;
        first = i;
    }
    for (size_t i = 0; i < self->count; i++)
        if (!spares_other_monitors(self, i, error))
            return false;
    self->command = has_command ? argv + end + 1 : NULL;
    return true;
}

void exec_arguments_free(exec_arguments *self)
{
    for (size_t i = 0; i < self->count; i++)
        options_free(&self->monitors[i]);
}
