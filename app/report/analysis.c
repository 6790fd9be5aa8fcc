#include "report/analysis.h"

#include "common/command.h"
#include "report/coverage.h"
#include "report/profile.h"
#include "setup/symbols.h"

#include <stdlib.h>
#include <string.h>

struct analysis {
    const options *given;
    crtmcu_profiler *profiler; /* of the machine that it was opened with */
    output_file coverage_file;
    output_file profile_file;
    counter_table coverage;
    profile profile;
};

static bool open_output(output_file *file, const options *given, option_id id, app_error *error)
{
    const char *path = option_value(given, id);
    if (path && strcmp(path, "-") == 0 && option_value(given, OPTION_JSON))
        return FAIL(error, "--%s - and --json would share standard output", option_name(id));
    return !path || (overwrites_nothing(given, id, error) && output_open(file, path, error));
}

bool analysis_open(analysis **self, crtmcu *machine, const options *given, app_error *error)
{
    *self = NULL;
    if (!option_value(given, OPTION_COVERAGE) && !option_value(given, OPTION_PROFILE))
        return true;
    analysis *made = calloc(1, sizeof *made);
    if (!made)
        return FAIL(error, "out of memory");
    made->given = given;
    if (open_output(&made->coverage_file, given, OPTION_COVERAGE, error) &&
        open_output(&made->profile_file, given, OPTION_PROFILE, error) &&
        (!machine || analysis_watch(made, machine, given, &made->profiler, error))) {
        *self = made;
        return true;
    }
    analysis_discard(made);
    return false;
}

bool analysis_watch(const analysis *self, crtmcu *machine, const options *given,
                    crtmcu_profiler **profiler, app_error *error)
{
    *profiler = NULL;
    if (!self)
        return true;
    if (!load_source_lines(machine, given, error))
        return false;
    crtmcu_error cause;
    *profiler = crtmcu_profiler_new(machine, &cause);
    return *profiler || FAIL(error, "%s", cause.message);
}

void analysis_add(analysis *self, crtmcu *machine, const options *given, crtmcu_profiler *profiler,
                  const char *test)
{
    if (self && profiler && self->coverage_file.stream)
        coverage_add(&self->coverage, machine, profiler, given);
    if (self && profiler && self->profile_file.stream)
        profile_add(&self->profile, machine, profiler, test);
    crtmcu_profiler_free(profiler);
}

/* The rows are the parent's to free. */
void analysis_begin_job(analysis *self)
{
    if (!self)
        return;
    self->coverage = (counter_table){0};
    self->profile = (profile){0};
}

void analysis_write_job(const analysis *self, FILE *result)
{
    if (!self)
        return;
    counter_table_write(&self->coverage, result);
    counter_table_write(&self->profile.functions, result);
    fwrite(&self->profile, sizeof self->profile, 1, result);
}

void analysis_read_job(analysis *self, FILE *result)
{
    if (!self)
        return;
    counter_table_read(&self->coverage, result);
    counter_table_read(&self->profile.functions, result);
    profile written;
    if (fread(&written, sizeof written, 1, result) != 1)
        return;
    for (crtmcu_measure each = CRTMCU_IRQ_LATENCY; each <= CRTMCU_STACK_DEPTH; each++)
        if (written.worst[each].value > self->profile.worst[each].value)
            self->profile.worst[each] = written.worst[each];
}

/* By way of memory, as output_write() is what notes a failure to write. */
static bool commit_text(analysis *self, output_file *file, app_error *error)
{
    if (!file->stream)
        return true;
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    if (!stream)
        return FAIL(error, "out of memory");
    if (file == &self->coverage_file)
        coverage_write(&self->coverage, stream);
    else
        profile_write(&self->profile, stream);
    bool whole =
        !ferror(stream) && !self->coverage.out_of_memory && !self->profile.functions.out_of_memory;
    whole &= fclose(stream) == 0;
    if (whole)
        output_write(file, text, size);
    free(text);
    return whole ? output_commit(file, error)
                 : FAIL(error, "cannot write %s: out of memory", file->path);
}

bool analysis_commit(analysis *self, crtmcu *machine, app_error *error)
{
    if (!self)
        return true;
    analysis_add(self, machine, self->given, self->profiler, NULL);
    self->profiler = NULL;
    app_error all = {""};
    app_error step;
    if (self->coverage_file.stream && !self->coverage.count)
        set_error(&all, "--coverage: no test made a machine, so there is nothing to write");
    else
        gather_error(&all, commit_text(self, &self->coverage_file, &step), &step);
    gather_error(&all, commit_text(self, &self->profile_file, &step), &step);
    analysis_discard(self);
    return !*all.message || FAIL(error, "%s", all.message);
}

void analysis_discard(analysis *self)
{
    if (!self)
        return;
    crtmcu_profiler_free(self->profiler);
    output_discard(&self->coverage_file);
    output_discard(&self->profile_file);
    counter_table_free(&self->coverage);
    counter_table_free(&self->profile.functions);
    free(self);
}
