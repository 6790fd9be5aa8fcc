#include "format/clone/report.h"

#include "format/clone/capabilities.h"
#include "format/clone/ddccontrol.h"
#include "format/clone/feature_lines.h"
#include "format/clone/features.h"
#include "format/clone/report_edid.h"
#include "format/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define DDCUTIL_LABEL "Unparsed capabilities string:"

/* A string that ddcutil has labelled counts for more than one that somebody typed or quoted. */
typedef enum string_rank { STRING_NONE, STRING_UNLABELLED, STRING_LABELLED } string_rank;

typedef struct found_string {
    string_rank rank;
    const char *start; /* This is in the document's lines. */
    uint8_t *bytes;    /* This has room for the whole document. */
    size_t size;
} found_string;

typedef struct report {
    const document *file;
    feature_reader features;
    found_string string;
    found_string candidate;
    monitor_identity identity;
    const char *next_monitor; /* This is the line at which another monitor begins, if one does. */
} report;

static const uint8_t *bytes_at(const document *file, const char *at)
{
    return file->bytes + (at - file->lines);
}

/* ---- The capabilities ---- */

static void append(found_string *self, const void *bytes, size_t size)
{
    memcpy(self->bytes + self->size, bytes, size);
    self->size += size;
}

/* A mail program wraps at a space and drops it. A terminal wraps anywhere, and drops nothing. */
static bool has_lost_space(const found_string *self, const char *rest)
{
    const uint8_t *end = self->bytes + self->size;
    return self->size >= 3 && (end[-3] == ' ' || end[-3] == '(') &&
           text_hex_digit((char)end[-2]) >= 0 && text_hex_digit((char)end[-1]) >= 0 &&
           text_hex_run(rest) > 0;
}

/* Returns the last line of the string. */
static char *join_wrapped_lines(const document *file, found_string *self, char *line)
{
    long depth = capabilities_depth((const char *)self->bytes, self->size);
    for (char *next;
         depth > 0 && (next = document_next_line(file, line)) && capabilities_may_continue(next);
         line = next) {
        const char *rest = text_skip_spaces(next);
        if (has_lost_space(self, rest))
            append(self, " ", 1);
        append(self, bytes_at(file, rest), strlen(rest));
        depth += capabilities_depth(rest, strlen(rest));
    }
    return line;
}

static string_rank find_string(const char *line, line_span *span)
{
    const char *label = strstr(line, DDCUTIL_LABEL);
    if (!label) {
        *span = capabilities_find(line);
        return span->end ? STRING_UNLABELLED : STRING_NONE;
    }
    const char *start = label + strlen(DDCUTIL_LABEL);
    *span = (line_span){(size_t)(start - line) + (*start == ' '), strlen(line)};
    return *text_skip_spaces(start) ? STRING_LABELLED : STRING_NONE;
}

/* Logs repeat a string, and may cut it short. One that differs is another monitor's. */
static void keep_better_string(report *self)
{
    found_string kept = self->string;
    const found_string *fresh = &self->candidate;
    size_t common = kept.size < fresh->size ? kept.size : fresh->size;
    if (fresh->rank == kept.rank && memcmp(kept.bytes, fresh->bytes, common) != 0) {
        self->next_monitor = fresh->start;
    } else if (fresh->rank > kept.rank || (fresh->rank == kept.rank && fresh->size > kept.size)) {
        self->string = *fresh;
        self->candidate = kept;
    }
}

/* Returns the last line that it has read. */
static char *read_string(report *self, char *line)
{
    line_span span;
    found_string *fresh = &self->candidate;
    fresh->rank = find_string(line, &span);
    if (fresh->rank == STRING_NONE)
        return line;
    fresh->start = line + span.start;
    fresh->size = 0;
    append(fresh, bytes_at(self->file, fresh->start), span.end - span.start);
    line = line[span.end] ? line : join_wrapped_lines(self->file, fresh, line);
    keep_better_string(self);
    return line;
}

/* A file of one line is the string itself, whatever surrounds its sections, unless it is labelled
 * or quoted. */
static bool is_bare_string(const document *file)
{
    char *line = document_next_line(file, NULL);
    if (!line || document_next_line(file, line))
        return false;
    const char *start = text_skip_spaces(line);
    size_t lead = strcspn(start, "(");
    if (!capabilities_resemble(start))
        return *start == '(' && strchr(start + 1, '(');
    size_t word = strcspn(start, ":\"'` ");
    return word >= lead || strncmp(start, "vcp (", strlen("vcp (")) == 0;
}

/* ---- The other lines ---- */

/* "Product code: 16485, binary serial number 1095653452 (0x414e584c)" */
static void read_identity(monitor_identity *self, const char *line)
{
    monitor_identity found = {.is_known = true};
    if (!self->is_known && text_take(&line, "Product code: ") &&
        text_take_number(&line, &found.product_code) &&
        text_take(&line, ", binary serial number ") &&
        text_take_number(&line, &found.serial_number))
        *self = found;
}

/* `interrogate` probes each monitor in turn, and a dump names its own. */
static void read_heading(report *self, const char *line, unsigned *probes, unsigned *dumps)
{
    const char *rest = line;
    bool has_facts = self->features.found || self->string.rank != STRING_NONE;
    bool is_probe = text_take(&rest, "Probing display");
    if (!is_probe && !text_take(&rest, "MFG_ID "))
        return;
    unsigned *count = is_probe ? probes : dumps;
    if ((*count)++ && has_facts)
        self->next_monitor = line;
    else if (is_probe)
        self->identity.is_known = false;
}

static void read_lines(report *self)
{
    unsigned probes = 0;
    unsigned dumps = 0;
    for (char *line = NULL; !self->next_monitor && (line = document_next_line(self->file, line));) {
        read_heading(self, text_skip_spaces(line), &probes, &dumps);
        read_identity(&self->identity, text_skip_spaces(line));
        if (strstr(line, DDCUTIL_LABEL) || !feature_line_read(&self->features, line))
            line = read_string(self, line);
    }
}

static bool explain_emptiness(const report *self, crtmcu_error *error)
{
    const char *name = self->file->name;
    if (self->features.refused)
        return FAIL(
            error, "%s has nothing to clone: every feature in it is reported as unsupported", name);
    return FAIL(error,
                "%s has nothing to clone: no capabilities string, VCP feature or EDID was found "
                "(ask for the output of `ddcutil capabilities --verbose` and `ddcutil getvcp all`)",
                name);
}

static bool conclude(report *self, crtmcu_error *error)
{
    struct monitor_profile *profile = self->features.profile;
    const found_string *string = &self->string;
    char place[256];
    bool has_edid = false;
    if (string->rank != STRING_NONE &&
        !capabilities_set(profile, document_place(self->file, string->start, place, sizeof place),
                          string->bytes, string->size, error))
        return false;
    if (self->next_monitor)
        snprintf(profile->warning, sizeof profile->warning,
                 "%s: another monitor begins here; the first is cloned (for another, keep only its "
                 "part of the file)",
                 document_place(self->file, self->next_monitor, place, sizeof place));
    if (!report_take_edid(profile, self->file, &self->identity, &has_edid, error))
        return false;
    bool has_features = string->rank != STRING_NONE || self->features.found;
    profile->replaces_features |= has_features;
    return has_features || has_edid || explain_emptiness(self, error);
}

static bool read_report(struct monitor_profile *profile, const document *file, crtmcu_error *error)
{
    report self = {.file = file,
                   .features = {.profile = profile},
                   .string = {.bytes = malloc(file->size + 1)},
                   .candidate = {.bytes = malloc(file->size + 1)}};
    bool is_read =
        (self.string.bytes && self.candidate.bytes) || FAIL(error, "%s: out of memory", file->name);
    if (is_read) {
        read_lines(&self);
        is_read = conclude(&self, error);
    }
    free(self.string.bytes);
    free(self.candidate.bytes);
    return is_read;
}

/* ---- Choosing among the kinds of file ---- */

static bool read_document(struct monitor_profile *profile, document *file, crtmcu_error *error)
{
    if (ddccontrol_is_entry(file))
        return ddccontrol_read(profile, file, error);
    if (!is_bare_string(file))
        return read_report(profile, file, error);
    const uint8_t *start = bytes_at(file, document_next_line(file, NULL));
    profile->replaces_features = true;
    return capabilities_set(profile, file->name, start, file->size - (size_t)(start - file->bytes),
                            error);
}

static bool read_any(struct monitor_profile *profile, const source *file, crtmcu_error *error)
{
    if (edid_is_valid_size(file->size) && memcmp(file->bytes, EDID_HEADER, EDID_HEADER_SIZE) == 0)
        return edid_parse(file, profile->edid, &profile->edid_size, error);
    document text;
    if (!document_open(&text, file, error))
        return false;
    bool is_read = read_document(profile, &text, error);
    document_close(&text);
    return is_read;
}

bool profile_read_file(struct monitor_profile *self, const source *file, crtmcu_error *error)
{
    struct monitor_profile *draft = malloc(sizeof *draft);
    if (!draft)
        return FAIL(error, "%s: out of memory", file->name);
    *draft = *self;
    draft->is_including = *self->include != '\0';
    draft->include[0] = '\0';
    draft->warning[0] = '\0';
    bool is_read = read_any(draft, file, error);
    if (is_read) {
        profile_resolve_features(draft);
        *self = *draft;
    }
    free(draft);
    return is_read;
}
