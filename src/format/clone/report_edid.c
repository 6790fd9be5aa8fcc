#include "format/clone/report_edid.h"

#include "format/clone/capabilities.h"
#include "format/edid_report.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { AT_PRODUCT = 10, AT_SERIAL = 12, AT_DESCRIPTORS = 54, AT_EXTENSION_COUNT = 126 };
enum { DESCRIPTOR_SIZE = 18, NAME_SIZE = 13 };

/* A laptop's panel has no name, as a rule, and nobody clones one. */
typedef enum evidence { EVIDENCE_NONE, EVIDENCE_NAMELESS, EVIDENCE_NAMED, EVIDENCE_MODEL } evidence;

typedef struct choice {
    const monitor_identity *identity;
    char model[NAME_SIZE + 1]; /* This is from the capabilities, or empty. */
    uint8_t edid[EDID_MAX];
    size_t size;
    evidence best;
    bool is_tied;
} choice;

static uint32_t little_endian(const uint8_t *bytes, size_t size)
{
    uint32_t value = 0;
    while (size--)
        value = value << 8 | bytes[size];
    return value;
}

static evidence weigh(const choice *self, const uint8_t *edid)
{
    const monitor_identity *wanted = self->identity;
    if (wanted->is_known && (little_endian(edid + AT_PRODUCT, 2) != wanted->product_code ||
                             little_endian(edid + AT_SERIAL, 4) != wanted->serial_number))
        return EVIDENCE_NONE;
    for (size_t at = AT_DESCRIPTORS; at < AT_EXTENSION_COUNT; at += DESCRIPTOR_SIZE) {
        char name[NAME_SIZE + 1] = "";
        if (memcmp(edid + at, "\0\0\0\xFC", 4) != 0)
            continue;
        memcpy(name, edid + at + DESCRIPTOR_SIZE - NAME_SIZE, NAME_SIZE);
        return *self->model && strstr(name, self->model) ? EVIDENCE_MODEL : EVIDENCE_NAMED;
    }
    return EVIDENCE_NAMELESS;
}

static void consider(void *user, const uint8_t *edid, size_t size)
{
    choice *self = user;
    size_t declared = EDID_BLOCK * ((size_t)edid[AT_EXTENSION_COUNT] + 1);
    size = size < declared ? size : declared;
    evidence weight = weigh(self, edid);
    bool is_same = self->size && memcmp(self->edid, edid, EDID_BLOCK) == 0;
    if (weight > self->best || (is_same && size > self->size)) {
        self->is_tied &= is_same;
        self->best = weight;
        self->size = size;
        memcpy(self->edid, edid, size);
    } else if (self->size && weight == self->best && !is_same) {
        self->is_tied = true;
    }
}

static void note_model(choice *self, const struct monitor_profile *profile)
{
    char text[sizeof profile->capabilities + 1] = "";
    memcpy(text, profile->capabilities, profile->capabilities_size);
    const char *model = capabilities_section(text, "model");
    if (model)
        snprintf(self->model, sizeof self->model, "%.*s", (int)strcspn(model, ")"), model);
}

/* The copy has no quotation marks, and dumpvcp's "EDID" line has the colon of other tools. */
static char *copy_lines(const document *file)
{
    char *text = malloc(file->size + 1);
    if (!text)
        return NULL;
    memset(text, '\n', file->size + 1);
    for (char *line = NULL; (line = document_next_line(file, line));) {
        char *copy = text + (line - file->lines);
        size_t length = strlen(line);
        memcpy(copy, line, length + 1);
        copy[length] = '\n';
        const char *word = text_skip_spaces(line);
        if (text_take(&word, "EDID ") &&
            text_hex_run(text_skip_spaces(word)) >= 2 * (size_t)EDID_BLOCK)
            copy[word - 1 - line] = ':';
    }
    return text;
}

bool report_take_edid(struct monitor_profile *profile, const document *file,
                      const monitor_identity *identity, bool *found, crtmcu_error *error)
{
    char *text = copy_lines(file);
    text_reader reader;
    bool opened =
        text ? text_open(&reader, &(source){file->name, (uint8_t *)text, file->size}, error)
             : FAIL(error, "%s: out of memory", file->name);
    free(text);
    if (!opened)
        return false;
    choice chosen = {.identity = identity};
    note_model(&chosen, profile);
    size_t damaged = edid_list_in_report(&reader, consider, &chosen);
    text_close(&reader);
    *found = chosen.size > 0;
    if (*found) {
        memcpy(profile->edid, chosen.edid, chosen.size);
        profile->edid_size = chosen.size;
    }
    if (chosen.is_tied && !*profile->warning)
        snprintf(
            profile->warning, sizeof profile->warning,
            "%.300s has the EDIDs of several monitors; the first is taken (--edid gives another)",
            file->name);
    else if (damaged && !*found)
        snprintf(profile->warning, sizeof profile->warning,
                 "%.300s has an EDID that is cut short or damaged; it is not taken", file->name);
    return true;
}
