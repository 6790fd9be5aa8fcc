#include "format/clone/ddccontrol.h"

#include "format/clone/capabilities.h"
#include "format/clone/feature_lines.h"
#include "format/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Nearly every entry includes this one, which has the standard controls and no capabilities. */
#define STANDARD_ENTRY "VESA"

typedef struct entry {
    struct monitor_profile *profile;
    const document *file;
    feature_facts *control; /* This is the one that <value> elements belong to. */
    size_t found;
    bool includes_standard;
    /* These are the longest capabilities in a <caps> element, and in a comment. */
    const char *added;
    const char *commented;
    size_t commented_size;
} entry;

static bool opens_element(const char *tag, const char *name)
{
    return text_take(&tag, "<") && text_take(&tag, name) && strchr(" />", *tag);
}

bool ddccontrol_is_entry(const document *file)
{
    for (char *line = NULL; (line = document_next_line(file, line));)
        for (const char *tag = line; (tag = strchr(tag, '<')); tag++)
            if (opens_element(tag, "caps") ||
                (opens_element(tag, "monitor") && tag[strlen("<monitor")] != '>'))
                return true;
    return false;
}

/* Moves *cursor past an attribute. Its value ends at a NUL that is put there. */
static const char *take_attribute(char **cursor, const char **value)
{
    char *name = *cursor + strspn(*cursor, " ");
    char *quote = name + strcspn(name, "=<>");
    if (*quote != '=')
        return NULL;
    name[strcspn(name, " =")] = '\0';
    quote += 1 + strspn(quote + 1, " ");
    char *end = *quote == '"' || *quote == '\'' ? strchr(quote + 1, *quote) : NULL;
    if (!end)
        return NULL;
    *end = '\0';
    *value = quote + 1;
    *cursor = end + 1;
    return name;
}

static bool parse_byte(const char *text, uint8_t *byte)
{
    char *end = NULL;
    unsigned long number = strtoul(text, &end, 0);
    *byte = (uint8_t)number;
    return end != text && !*end && number <= UINT8_MAX;
}

static void add_attribute(entry *self, const char *tag, const char *name, const char *value)
{
    uint8_t byte = 0;
    if (opens_element(tag, "caps") && strcmp(name, "add") == 0 && *value) {
        capabilities_add_facts(self->profile, value);
        if (!self->added || strlen(value) > strlen(self->added))
            self->added = value;
    } else if (opens_element(tag, "control") && strcmp(name, "address") == 0 &&
               parse_byte(value, &byte)) {
        self->control = &self->profile->facts[byte];
        self->control->is_named = true;
        self->found++;
    } else if (opens_element(tag, "value") && strcmp(name, "value") == 0 && self->control &&
               parse_byte(value, &byte)) {
        facts_add_listed(self->control, byte);
    } else if (opens_element(tag, "include") && strcmp(name, "file") == 0) {
        if (strcmp(value, STANDARD_ENTRY) == 0)
            self->includes_standard = true;
        else if (!*self->profile->include && !strpbrk(value, "/\\"))
            snprintf(self->profile->include, sizeof self->profile->include, "%s", value);
    }
}

static char *read_element(entry *self, char *tag)
{
    char *cursor = tag + 1 + strcspn(tag + 1, " <>");
    const char *value = NULL;
    if (opens_element(tag, "control"))
        self->control = NULL;
    for (const char *name; (name = take_attribute(&cursor, &value));)
        add_attribute(self, tag, name, value);
    return cursor;
}

/* Authors keep the monitor's own string in a comment, with what `ddccontrol -d` printed. */
static char *read_comment(entry *self, char *comment)
{
    char *end = strstr(comment, "-->");
    char *rest = end ? end + strlen("-->") : comment + strlen(comment);
    if (end)
        *end = '\0';
    line_span span = strchr(comment + 1, '<') ? (line_span){0} : capabilities_find(comment);
    while (span.end > span.start && comment[span.end - 1] == ' ')
        span.end--;
    if (span.end - span.start > self->commented_size) {
        self->commented = comment + span.start;
        self->commented_size = span.end - span.start;
    }
    feature_reader reader = {.profile = self->profile};
    for (const char *at = comment; (at = strstr(at, "Control 0x")); at++) {
        char line[64];
        snprintf(line, sizeof line, "%.*s", (int)sizeof line - 1, at);
        if (strstr(line, ": +/") == line + strlen("Control 0x00"))
            feature_line_read(&reader, line);
    }
    self->found += reader.found;
    return rest;
}

/* XML turns each line end and tab of an attribute into a space, and has five named entities. */
static size_t decode_attribute(const entry *self, const char *value, size_t size, uint8_t *decoded)
{
    static const char *const entities[] = {"&&amp;", "<&lt;", ">&gt;", "\"&quot;", "'&apos;"};
    const uint8_t *bytes = self->file->bytes + (value - self->file->lines);
    size_t used = 0;
    for (size_t i = 0; i < size; i++) {
        uint8_t byte = bytes[i];
        if (byte == '\r' && i + 1 < size && bytes[i + 1] == '\n')
            continue;
        for (size_t k = 0; bytes[i] == '&' && k < sizeof entities / sizeof entities[0]; k++) {
            const char *rest = value + i;
            if (text_take(&rest, entities[k] + 1)) {
                byte = (uint8_t)entities[k][0];
                i = (size_t)(rest - value) - 1;
            }
        }
        decoded[used++] = byte == '\n' || byte == '\r' || byte == '\t' ? ' ' : byte;
    }
    return used;
}

static bool set_capabilities(const entry *self, const char *text, size_t size, crtmcu_error *error)
{
    char place[256];
    uint8_t *decoded = malloc(size + 1);
    if (!decoded)
        return FAIL(error, "%s: out of memory", self->file->name);
    bool is_set =
        capabilities_set(self->profile, document_place(self->file, text, place, sizeof place),
                         decoded, decode_attribute(self, text, size, decoded), error);
    free(decoded);
    return is_set;
}

bool ddccontrol_read(struct monitor_profile *profile, document *file, crtmcu_error *error)
{
    entry self = {.profile = profile, .file = file};
    for (size_t i = 0; i < file->size; i++)
        if (!file->lines[i] || file->bytes[i] == '>')
            file->lines[i] = file->lines[i] ? '>' : ' ';
    for (char *tag = file->lines; (tag = strchr(tag, '<'));)
        tag = strncmp(tag, "<!--", 4) == 0 ? read_comment(&self, tag) : read_element(&self, tag);

    /* The element says what the monitor has, where it differs from the string in the comment. */
    if (self.commented && !set_capabilities(&self, self.commented, self.commented_size, error))
        return false;
    if (self.added && !set_capabilities(&self, self.added, strlen(self.added), error))
        return false;
    if (self.added || self.commented) {
        profile->include[0] = '\0';
        profile->replaces_features = true;
        return true;
    }
    /* The reference monitor's own features stand in for the standard entry's. */
    profile->replaces_features |= !self.includes_standard && !*profile->include;
    return self.found || *profile->include || (self.includes_standard && profile->is_including) ||
           FAIL(error, "%s is an entry of ddccontrol-db that has no capabilities and no controls",
                file->name);
}
