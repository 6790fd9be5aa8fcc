#include "setup/code_log.h"

#include "common/files.h"

#include <stdlib.h>
#include <sys/stat.h>

bool code_log_add_file(crtmcu_code_log *log, const char *path, app_error *error)
{
    file_content file = {0};
    crtmcu_error cause;
    bool added = read_file(path, &file, error) &&
                 (crtmcu_code_log_load(log, path, file.bytes, file.size, &cause) ||
                  FAIL(error, "%s", cause.message));
    free(file.bytes);
    return added;
}

/* An empty file, such as mktemp makes, is a new log. */
static bool add_if_present(crtmcu_code_log *log, const char *path, app_error *error)
{
    struct stat status;
    return stat(path, &status) != 0 || status.st_size == 0 || code_log_add_file(log, path, error);
}

bool code_log_open(crtmcu_code_log **log, crtmcu *machine, const options *given, app_error *error)
{
    const char *path = option_value(given, OPTION_CODE_LOG);
    *log = NULL;
    if (!path)
        return true;
    if (!is_replaceable(path))
        return FAIL(error, "--code-log %s: it must be a regular file, as it is read too", path);
    crtmcu_error cause;
    *log = crtmcu_code_log_new(machine, &cause);
    if (!*log)
        return FAIL(error, "--code-log: %s", cause.message);
    /* The end of the run is too late to learn that the file cannot be written. */
    output_file tried = {0};
    bool opened = overwrites_nothing(given, OPTION_CODE_LOG, error) &&
                  add_if_present(*log, path, error) && output_open(&tried, path, error);
    output_discard(&tried);
    if (opened)
        crtmcu_code_log_watch(*log, machine);
    return opened;
}

static void write_text(void *user, const char *text, size_t size)
{
    output_write(user, text, size);
}

bool code_log_commit(crtmcu_code_log *log, const options *given, app_error *error)
{
    const char *path = option_value(given, OPTION_CODE_LOG);
    output_file file = {0};
    if (!log)
        return true;
    if (!add_if_present(log, path, error) || !output_open(&file, path, error))
        return false;
    crtmcu_code_log_save(log, write_text, &file);
    bool committed = output_commit(&file, error);
    output_discard(&file);
    return committed;
}
