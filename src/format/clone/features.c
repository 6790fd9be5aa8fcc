#include "format/clone/features.h"

#include "format/text.h"

#include <stdlib.h>
#include <string.h>

enum { USUAL_MAXIMUM = 100, USUAL_VERSION = 0x0201, TYPE_MOMENTARY = 1 };
enum { VCP_TECHNOLOGY = 0xB6, TECHNOLOGY_CRT = 1 };

/* These are the features of MCCS for which half of 100 would make no sense. */
static const struct {
    uint8_t code;
    uint8_t type;
    uint16_t value;
    uint16_t maximum;
} usual[] = {
    {0x01, TYPE_MOMENTARY, 0, 1}, /* Degauss */
    {0x02, 0, 1, 2},              /* New control value: there is none. */
    {0x04, TYPE_MOMENTARY, 0, 1}, /* Restore the factory's settings, or some of them. */
    {0x05, TYPE_MOMENTARY, 0, 1},
    {0x06, TYPE_MOMENTARY, 0, 1},
    {0x08, TYPE_MOMENTARY, 0, 1},
    {0x0A, TYPE_MOMENTARY, 0, 1},
    {0x14, 0, 5, 13},          /* Colour preset: 6500 K. */
    {0x52, 0, 0, 255},         /* Active control: there is none. */
    {0x60, 0, 1, 18},          /* Input source: the first VGA. */
    {0x8D, 0, 2, 2},           /* Audio: not muted. */
    {0xAA, 0, 1, 4},           /* Orientation: upright. */
    {0xAC, 0, 0xFFFF, 0xFFFF}, /* The sync's rates: they cannot be determined. */
    {0xAE, 0, 0xFFFF, 0xFFFF},
    {0xB0, TYPE_MOMENTARY, 0, 2}, /* Store or restore the settings. */
    {0xB2, 0, 1, 8},              /* Sub-pixels: vertical stripes. */
    {VCP_TECHNOLOGY, 0, 3, 8},    /* An active-matrix LCD. */
    {0xC9, 0, 0x0100, 0xFFFF},    /* Firmware level 1.0. */
    {0xCA, 0, 2, 2},              /* The on-screen display is enabled. */
    {0xCC, 0, 2, 255},            /* Its language is English. */
    {0xD6, 0, 1, 5},              /* Power mode: on. */
    {VCP_VERSION, 0, USUAL_VERSION, 0xFFFF},
};

static struct vcp_feature usual_feature(const struct monitor_profile *self, unsigned code)
{
    struct vcp_feature feature = {true, 0, USUAL_MAXIMUM / 2, USUAL_MAXIMUM};
    for (size_t i = 0; i < sizeof usual / sizeof usual[0]; i++)
        if (usual[i].code == code)
            feature = (struct vcp_feature){true, usual[i].type, usual[i].value, usual[i].maximum};
    if (code == VCP_VERSION && self->mccs_version)
        feature.value = self->mccs_version;
    if (code == VCP_TECHNOLOGY && self->is_crt)
        feature.value = TECHNOLOGY_CRT;
    return feature;
}

static void follow_list(struct vcp_feature *feature, const feature_facts *facts)
{
    bool keeps_value = feature->maximum != USUAL_MAXIMUM && feature->value <= UINT8_MAX &&
                       facts_list_has(facts, feature->value);
    if (!keeps_value && feature->type != TYPE_MOMENTARY)
        feature->value = facts->first_listed;
    for (uint16_t value = 0; value <= UINT8_MAX; value++)
        if (facts_list_has(facts, value))
            feature->maximum = value;
}

static struct vcp_feature resolve(const struct monitor_profile *self, unsigned code)
{
    const feature_facts *facts = &self->facts[code];
    struct vcp_feature feature = usual_feature(self, code);
    if (facts->has_list && code != VCP_VERSION)
        follow_list(&feature, facts);
    if (facts->known & REPLY_VALUE)
        feature.value = (uint16_t)facts->reply;
    uint16_t maximum = (uint16_t)(facts->reply >> 16);
    if (facts->known & REPLY_ML)
        feature.maximum = maximum;
    else if (facts->known & REPLY_MH)
        feature.maximum = maximum | (feature.maximum & UINT8_MAX);
    else if (feature.value > feature.maximum)
        feature.maximum = feature.value > UINT8_MAX ? UINT16_MAX : UINT8_MAX;
    return feature;
}

/* Clients ask for the version whether or not the capabilities list its feature. */
static bool has_unnamed_version(const struct monitor_profile *self)
{
    return self->replaces_features && (self->mccs_version || !self->capabilities_size);
}

void profile_resolve_features(struct monitor_profile *self)
{
    for (unsigned code = 0; code < VCP_CODES; code++) {
        const feature_facts *facts = &self->facts[code];
        bool is_expected = facts->is_named || (code == VCP_VERSION && has_unnamed_version(self));
        bool is_present = facts->known || (is_expected && !facts->is_refused);
        self->features[code] = is_present ? resolve(self, code) : (struct vcp_feature){0};
    }
}

/* ---- Stating a feature ---- */

static bool take_code(const char **cursor, uint32_t *code)
{
    if (!text_take(cursor, "0x"))
        text_take(cursor, "x");
    size_t count = text_hex_run(*cursor);
    *code = count ? (uint32_t)strtoul(*cursor, NULL, 16) : 0;
    *cursor += count;
    return count == 1 || count == 2;
}

static bool take_word(const char **cursor, uint32_t *word, const char *what, crtmcu_error *error)
{
    const char *start = *cursor;
    int length = (int)strcspn(start, "/,");
    if (text_take(cursor, "0x") || text_take(cursor, "x")) {
        size_t count = text_hex_run(*cursor);
        unsigned long long number = strtoull(*cursor, NULL, 16);
        *word = count && number <= UINT16_MAX ? (uint32_t)number : UINT32_MAX;
        *cursor += count;
    } else if (!text_take_number(cursor, word)) {
        *word = UINT32_MAX;
    }
    if (*cursor != start + length || *word > UINT16_MAX)
        return FAIL(error, "the %s \"%.*s\" is not a number from 0 to 65535, such as 15 or 0x0F",
                    what, length < 40 ? length : 40, start);
    return true;
}

static bool take_feature(const char **cursor, feature_facts *all, crtmcu_error *error)
{
    uint32_t code = 0;
    uint32_t value = 0;
    uint32_t maximum = 0;
    if (!take_code(cursor, &code) || !text_take(cursor, "="))
        return FAIL(error, "it takes CODE=VALUE or CODE=VALUE/MAXIMUM, with a code in hex from 00 "
                           "to FF, such as 60=0x0F/0x12");
    if (!take_word(cursor, &value, "value", error))
        return false;
    bool has_maximum = text_take(cursor, "/");
    if (has_maximum && !take_word(cursor, &maximum, "maximum", error))
        return false;
    if (**cursor == '/')
        return FAIL(error, "a feature has only a value and a maximum");
    if (all)
        facts_add_reply(&all[code], maximum << 16 | value, has_maximum ? REPLY_WHOLE : REPLY_VALUE);
    return true;
}

/* With NULL for `all`, this only checks the text. */
static bool take_features(const char *text, feature_facts *all, crtmcu_error *error)
{
    do {
        text = text_skip_spaces(text);
        if (!take_feature(&text, all, error))
            return false;
    } while (text_take(&text, ","));
    return true;
}

bool profile_set_features(struct monitor_profile *self, const char *text, crtmcu_error *error)
{
    if (!take_features(text, NULL, error))
        return false;
    take_features(text, self->facts, NULL);
    profile_resolve_features(self);
    return true;
}
