#include "monitor/clone_tables.h"

#include <stdio.h>
#include <string.h>

enum { VERSION_CODE = 0xDF, CONTROL_MAX = 100, CRC_POLYNOMIAL = 0x1021 };

static void put_word(uint8_t *at, uint16_t word)
{
    at[0] = (uint8_t)word;
    at[1] = (uint8_t)(word >> 8);
}

static void fill_last_page(clone_tables *self)
{
    self->store_size += (CLONE_STORE_PAGE - self->store_size % CLONE_STORE_PAGE) % CLONE_STORE_PAGE;
}

void clone_add_features(clone_tables *self, const struct monitor_profile *profile)
{
    for (size_t code = 0; code < CLONE_CODES; code++) {
        const struct vcp_feature *feature = &profile->features[code];
        if (!feature->present)
            continue;
        uint8_t *entry = self->features + self->feature_count++ * CLONE_FEATURE_SIZE;
        entry[0] = (uint8_t)code;
        entry[1] = feature->type;
        put_word(entry + 2, feature->maximum);
        put_word(self->store + self->store_size, feature->value);
        self->store_size += 2;
    }
    fill_last_page(self);
}

void clone_add_writable_edid(clone_tables *self, const uint8_t *edid, size_t segments)
{
    for (size_t offset = 0; offset < EDID_SEGMENT; offset++)
        for (size_t segment = 0; segment < segments; segment++)
            self->store[self->store_size++] = edid[segment * EDID_SEGMENT + offset];
    fill_last_page(self);
}

static void append(clone_tables *self, const void *bytes, size_t size)
{
    memcpy(self->capabilities + self->capabilities_size, bytes, size);
    self->capabilities_size += size;
}

/* The length of the list's first entry, which is "10" or "D6(01 04)", if it has that code. */
static size_t entry_length(const char *list, const char *code)
{
    if (strncmp(list, code, 2) != 0)
        return 0;
    return list[2] == '(' ? strcspn(list, ")") + 1 : 2;
}

enum { LONGEST_VALUE_LIST = 256 * 3 + 1, CODES_AND_ENDING = CLONE_CODES * 3 + 256 };

/* A list is left out where it might leave no room for the codes that follow. */
static void append_values(clone_tables *self, const feature_facts *facts)
{
    if (!facts->has_list ||
        self->capabilities_size + LONGEST_VALUE_LIST + CODES_AND_ENDING > sizeof self->capabilities)
        return;
    char separator = '(';
    for (unsigned value = 0; value <= UINT8_MAX; value++) {
        char text[4];
        if (!facts_list_has(facts, value))
            continue;
        append(self, text, (size_t)snprintf(text, sizeof text, "%c%02X", separator, value));
        separator = ' ';
    }
    append(self, ")", 1);
}

/* `list` is the content of the reference monitor's vcp(), which is in the order of the codes. */
static void append_codes(clone_tables *self, const struct monitor_profile *profile,
                         const char *list)
{
    const char *separator = "";
    for (unsigned code = 0; code < CLONE_CODES; code++) {
        char digits[3];
        snprintf(digits, sizeof digits, "%02X", code);
        size_t own_length = entry_length(list, digits);
        bool keeps_own = own_length && !profile->replaces_features;
        if (keeps_own || profile->features[code].present) {
            append(self, separator, strlen(separator));
            append(self, keeps_own ? list : digits, keeps_own ? own_length : 2);
            if (!keeps_own)
                append_values(self, &profile->facts[code]);
            separator = " ";
        }
        list += own_length + (own_length && list[own_length] == ' ');
    }
}

static void describe_features(clone_tables *self, const struct monitor_profile *profile,
                              const char *own)
{
    const char *list = strstr(own, "vcp(") + strlen("vcp(");
    append(self, own, (size_t)(list - own));
    append_codes(self, profile, list);
    const struct vcp_feature *version = &profile->features[VERSION_CODE];
    char ending[32];
    if (version->present)
        snprintf(ending, sizeof ending, ")mccs_ver(%d.%d))", version->value >> 8,
                 version->value & 0xFF);
    else
        snprintf(ending, sizeof ending, "%s", strstr(own, ")mccs_ver"));
    append(self, ending, strlen(ending));
}

void clone_set_capabilities(clone_tables *self, const struct monitor_profile *profile,
                            const char *own)
{
    if (!profile)
        append(self, own, strlen(own));
    else if (profile->capabilities_size)
        append(self, profile->capabilities, profile->capabilities_size);
    else
        describe_features(self, profile, own);
}

static uint16_t add_to_crc(uint16_t crc, const uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        crc ^= (uint16_t)(bytes[i] << 8);
        for (int bit = 0; bit < 8; bit++)
            crc = (uint16_t)(crc << 1 ^ (crc & 0x8000 ? CRC_POLYNOMIAL : 0));
    }
    return crc;
}

static bool accepts_page_of(uint16_t key, uint8_t filler)
{
    uint8_t page[CLONE_STORE_PAGE];
    memset(page, filler, sizeof page);
    return add_to_crc(key, page, sizeof page) == (filler << 8 | filler);
}

uint16_t clone_store_key(const clone_tables *self)
{
    uint16_t key = add_to_crc(0xFFFF, self->features, self->feature_count * CLONE_FEATURE_SIZE);
    key = add_to_crc(key, self->store, self->store_size);
    /* A blank or cleared page must not pass for one that was written. */
    while (accepts_page_of(key, 0xFF) || accepts_page_of(key, 0))
        key++;
    return key;
}

uint8_t clone_control_value(const struct vcp_feature *feature)
{
    if (feature->value >= feature->maximum)
        return CONTROL_MAX;
    return (uint8_t)((feature->value * CONTROL_MAX + feature->maximum / 2) / feature->maximum);
}
