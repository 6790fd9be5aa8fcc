#include "format/debug_record.h"

#include <string.h>

static record_key key_named(const char *name, size_t length)
{
    static const char *const names[KEY_COUNT] = {
        [KEY_ID] = "id",       [KEY_NAME] = "name",   [KEY_FILE] = "file",
        [KEY_LINE] = "line",   [KEY_SPAN] = "span",   [KEY_TYPE] = "type",
        [KEY_SEG] = "seg",     [KEY_START] = "start", [KEY_SIZE] = "size",
        [KEY_VAL] = "val",     [KEY_SYM] = "sym",     [KEY_PARENT] = "parent",
        [KEY_ONAME] = "oname", [KEY_MAJOR] = "major", [KEY_SCOPE] = "scope",
        [KEY_SC] = "sc",       [KEY_OFFS] = "offs",   [KEY_REF] = "ref",
    };
    record_key key = 0;
    while (key < KEY_COUNT &&
           (*names[key] != *name || strncmp(names[key], name, length) != 0 || names[key][length]))
        key++;
    return key;
}

bool record_parse(debug_record *self, const char *text)
{
    *self = (debug_record){0};
    for (text = text_skip_spaces(text); *text;) {
        const char *value = text;
        while (*value >= 'a' && *value <= 'z')
            value++;
        record_key key = key_named(text, (size_t)(value - text));
        if (*value++ != '=')
            return false;
        bool quoted = *value == '"';
        value += quoted;
        const char *end = value;
        while (*end && *end != (quoted ? '"' : ','))
            end++;
        if (quoted && !*end)
            return false;
        if (key < KEY_COUNT)
            self->values[key] = value;
        if (key == KEY_NAME)
            self->name_length = (size_t)(end - value);
        text = end + quoted;
        if (*text && *text++ != ',')
            return false;
    }
    return true;
}

static bool take_number(const char **cursor, uint32_t *value)
{
    if (!text_take(cursor, "0x"))
        return text_take_number(cursor, value);
    const char *first = *cursor;
    for (*value = 0; text_hex_digit(**cursor) >= 0; ++*cursor)
        *value = *value >> 28 ? UINT32_MAX : *value * 16 + (uint32_t)text_hex_digit(**cursor);
    return *cursor > first;
}

bool record_number(const debug_record *self, record_key key, uint32_t *value)
{
    const char *text = self->values[key];
    return text && take_number(&text, value) && (!*text || *text == ',');
}

bool record_next(const char **list, uint32_t *value)
{
    if (!*list || !take_number(list, value))
        return false;
    if (!text_take(list, "+"))
        *list = NULL;
    return true;
}
