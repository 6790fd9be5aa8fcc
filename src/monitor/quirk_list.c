#include "monitor/quirk_list.h"

#include "format/text.h"

#include <stdio.h>
#include <string.h>

static const struct {
    const char *name;
    uint32_t bit;
} known_quirks[] = {
    {"null-unsupported", QUIRK_NULL_UNSUPPORTED},
    {"claims-everything", QUIRK_CLAIMS_EVERYTHING},
    {"stale-reply", QUIRK_STALE_REPLY},
    {"zero-reply", QUIRK_ZERO_REPLY},
    {"doubled-length", QUIRK_DOUBLED_LENGTH},
    {"doubled-address", QUIRK_DOUBLED_ADDRESS},
    {"slow", QUIRK_SLOW},
    {"packed-capabilities", QUIRK_PACKED_CAPABILITIES},
    {"unbalanced-capabilities", QUIRK_UNBALANCED_CAPABILITIES},
    {"ignores-offset", QUIRK_IGNORES_OFFSET},
    {"repeats-address", QUIRK_REPEATS_ADDRESS},
    {"doubled-bytes", QUIRK_DOUBLED_BYTES},
    {"restarts-reply", QUIRK_RESTARTS_REPLY},
    {"ignores-checksum", QUIRK_IGNORES_CHECKSUM},
};

enum { QUIRK_COUNT = sizeof known_quirks / sizeof known_quirks[0], MAX_SHOWN_NAME = 40 };

static bool add_quirk(const char *name, size_t length, uint32_t *quirks, crtmcu_error *error)
{
    char names[sizeof error->message] = "";
    for (size_t i = 0; i < QUIRK_COUNT; i++) {
        const char *rest = name;
        if (text_take(&rest, known_quirks[i].name) && rest == name + length) {
            *quirks |= known_quirks[i].bit;
            return true;
        }
        size_t used = strlen(names);
        snprintf(names + used, sizeof names - used, " %s", known_quirks[i].name);
    }
    return FAIL(error, "there is no quirk \"%.*s\"; there are%s",
                length < MAX_SHOWN_NAME ? (int)length : MAX_SHOWN_NAME, name, names);
}

bool quirks_parse(const char *names, uint32_t *quirks, crtmcu_error *error)
{
    *quirks = 0;
    for (const char *name = names; name;) {
        size_t length = strcspn(name, ",");
        if (!add_quirk(name, length, quirks, error))
            return false;
        name = name[length] ? name + length + 1 : NULL;
    }
    return true;
}

size_t quirks_damage_capabilities(uint32_t quirks, uint8_t *bytes, size_t size)
{
    size_t last_parenthesis = size;
    for (size_t i = 0; i < size && quirks & QUIRK_UNBALANCED_CAPABILITIES; i++)
        if (bytes[i] == ')')
            last_parenthesis = i;
    size_t kept = 0;
    for (size_t i = 0; i < size; i++)
        if (i != last_parenthesis && !(bytes[i] == ' ' && quirks & QUIRK_PACKED_CAPABILITIES))
            bytes[kept++] = bytes[i];
    return kept;
}
