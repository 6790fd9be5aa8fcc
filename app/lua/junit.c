#include "lua/junit.h"

#include "common/command.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* The bytes of the UTF-8 character at `at`, or 0 if it is not one that XML 1.0 allows. */
static size_t character_size(const unsigned char *at)
{
    static const unsigned min[] = {[2] = 0x80, [3] = 0x800, [4] = 0x10000};
    if (*at < 0x80)
        return *at >= ' ' || *at == '\n' || *at == '\t';
    if (*at < 0xC0 || *at >= 0xF8)
        return 0;
    size_t size = *at < 0xE0 ? 2 : *at < 0xF0 ? 3 : 4;
    unsigned code = *at & (0x7FU >> size);
    for (size_t i = 1; i < size; i++) {
        if ((at[i] & 0xC0) != 0x80)
            return 0;
        code = code << 6 | (at[i] & 0x3FU);
    }
    bool is_allowed = code >= min[size] && code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF) &&
                      code != 0xFFFE && code != 0xFFFF;
    return is_allowed ? size : 0;
}

static void write_escaped(FILE *to, const char *text, size_t length)
{
    const unsigned char *at = (const unsigned char *)text;
    for (const unsigned char *end = at + length; at < end;) {
        size_t size = character_size(at);
        if (size == 0)
            fprintf(to, "\\x%02X", *at);
        else if (strchr("<>&\"", *at))
            fprintf(to, "&#%d;", *at);
        else
            fwrite(at, 1, size, to);
        at += size ? size : 1;
    }
}

static void write_attribute(FILE *to, const char *name, const char *value)
{
    fprintf(to, " %s=\"", name);
    write_escaped(to, value, strcspn(value, "\n"));
    fputc('"', to);
}

static void end_element(FILE *to, const char *name, const char *text)
{
    fputc('>', to);
    write_escaped(to, text, strlen(text));
    fprintf(to, "</%s>\n", name);
}

static FILE *stream_of(junit *self, junit_group *group)
{
    if (!group->stream && self->file.stream) {
        group->stream = open_memstream(&group->text, &group->size);
        self->out_of_memory |= !group->stream;
    }
    return group->stream;
}

/* Ends the opening tag with the group's totals, and moves its text after that. */
static void write_group(junit *self, junit_group *group, FILE *to)
{
    unsigned tests = 0;
    for (int i = 0; i < TEST_VERDICT_COUNT; i++)
        tests += group->counts[i];
    fprintf(to, " tests=\"%u\" failures=\"%u\" errors=\"%u\" skipped=\"%u\" time=\"%.3f\">\n",
            tests, group->counts[TEST_FAILED], group->counts[TEST_BROKEN],
            group->counts[TEST_SKIPPED], group->seconds);
    if (group->stream) {
        self->out_of_memory |= ferror(group->stream) != 0;
        self->out_of_memory |= fclose(group->stream) != 0;
    }
    if (group->text)
        fwrite(group->text, 1, group->size, to);
    free(group->text);
    *group = (junit_group){0};
}

bool junit_open(junit *self, const char *path, app_error *error)
{
    *self = (junit){0};
    return !path || output_open(&self->file, path, error);
}

void junit_add(junit *self, const test_result *result)
{
    static const char *const elements[] = {
        [TEST_FAILED] = "failure", [TEST_SKIPPED] = "skipped", [TEST_BROKEN] = "error"};
    FILE *to = stream_of(self, &self->all) ? stream_of(self, &self->suite) : NULL;
    if (!to)
        return;
    junit_group *groups[] = {&self->all, &self->suite};
    for (size_t i = 0; i < 2; i++) {
        groups[i]->counts[result->verdict]++;
        groups[i]->seconds += result->seconds;
    }
    fputs("    <testcase", to);
    write_attribute(to, "name", result->name);
    write_attribute(to, "classname", result->file);
    fprintf(to, " time=\"%.3f\"", result->seconds);
    if (result->verdict == TEST_PASSED && !result->findings) {
        fputs("/>\n", to);
        return;
    }
    fputs(">\n", to);
    if (result->verdict != TEST_PASSED) {
        fprintf(to, "      <%s", elements[result->verdict]);
        write_attribute(to, "message", result->message);
        end_element(to, elements[result->verdict], result->message);
    }
    if (result->findings) {
        fputs("      <system-out", to);
        end_element(to, "system-out", result->findings);
    }
    fputs("    </testcase>\n", to);
}

void junit_end_suite(junit *self, const char *name)
{
    if (!self->suite.stream)
        return;
    fputs("  <testsuite", self->all.stream);
    write_attribute(self->all.stream, "name", name);
    write_group(self, &self->suite, self->all.stream);
    fputs("  </testsuite>\n", self->all.stream);
}

bool junit_commit(junit *self, app_error *error)
{
    FILE *to = self->file.stream;
    if (!to)
        return true;
    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites", to);
    write_group(self, &self->all, to);
    fputs("</testsuites>\n", to);
    if (!self->out_of_memory && !ferror(to))
        return output_commit(&self->file, error);
    set_error(error, "cannot write %s: %s", self->file.path,
              self->out_of_memory ? "out of memory" : strerror(errno));
    output_discard(&self->file);
    return false;
}
