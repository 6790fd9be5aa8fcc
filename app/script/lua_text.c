#include "script/lua_text.h"

#include <stdint.h>
#include <string.h>

enum { CTRL_Z = 0x1A, HIGH_SURROGATE = 0xD800, LOW_SURROGATE = 0xDC00, SURROGATE_MASK = 0xFC00 };

typedef enum encoding { NARROW, UTF_16_LE, UTF_16_BE } encoding;

static bool begins_with(const char *text, size_t size, const char *start)
{
    return size >= strlen(start) && memcmp(text, start, strlen(start)) == 0;
}

/* Windows PowerShell writes UTF-16. Without a mark, the zeros of the first characters tell. */
static encoding encoding_of(const char *text, size_t size)
{
    if (begins_with(text, size, "\xFF\xFE") || (size >= 4 && text[0] && !text[1] && !text[3]))
        return UTF_16_LE;
    if (begins_with(text, size, "\xFE\xFF") || (size >= 4 && !text[0] && text[1] && !text[2]))
        return UTF_16_BE;
    return NARROW;
}

static uint32_t unit_at(const uint8_t *bytes, encoding order)
{
    size_t high = order == UTF_16_BE ? 0 : 1;
    return (uint32_t)bytes[high] << 8 | bytes[1 - high];
}

/* Gives the end of what it wrote. */
static char *put_utf8(char *out, uint32_t code)
{
    static const uint8_t leads[] = {0x00, 0xC0, 0xE0, 0xF0};
    int trailing = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    *out++ = (char)(leads[trailing] | code >> 6 * trailing);
    while (trailing-- > 0)
        *out++ = (char)(0x80 | (code >> 6 * trailing & 0x3F));
    return out;
}

/*
 * It changes *size to that of the result. This does not use iconv(), since that of Debian's
 * wasi-libc overwrites memory.
 */
static bool to_utf8(encoding order, const uint8_t *wide, size_t *size, char *text)
{
    char *out = text;
    if (*size % 2)
        return false;
    for (size_t at = 0; at < *size; at += 2) {
        uint32_t code = unit_at(wide + at, order);
        if ((code & SURROGATE_MASK) == LOW_SURROGATE)
            return false;
        if ((code & SURROGATE_MASK) == HIGH_SURROGATE) {
            at += 2;
            uint32_t low = at < *size ? unit_at(wide + at, order) : 0;
            if ((low & SURROGATE_MASK) != LOW_SURROGATE)
                return false;
            code = 0x10000 + ((code - HIGH_SURROGATE) << 10) + (low - LOW_SURROGATE);
        }
        out = put_utf8(out, code);
    }
    *size = (size_t)(out - text);
    return true;
}

bool lua_text_decode(const char *name, const void *bytes, size_t size, char *text, app_error *error)
{
    encoding found = encoding_of(bytes, size);
    if (found != NARROW && !to_utf8(found, bytes, &size, text))
        return FAIL(error, "%s is not valid UTF-16 (save it as UTF-8)", name);
    if (found == NARROW && size)
        memcpy(text, bytes, size);
    if (begins_with(text, size, "\033Lua"))
        return FAIL(error, "%s is compiled Lua; give its source", name);
    if (memchr(text, '\0', size))
        return FAIL(error, "%s is not text (save it as UTF-8)", name);
    text[size] = '\0';
    for (char *at = text + size; at > text && strchr("\x1A\r\n ", at[-1]); at--)
        if (at[-1] == CTRL_Z)
            at[-1] = '\0';
    const char *start = text;
    while (strncmp(start, "\xEF\xBB\xBF", 3) == 0)
        start += 3;
    if (strncmp(start, "#!", 2) == 0)
        start += strcspn(start, "\r\n");
    memmove(text, start, strlen(start) + 1);
    return true;
}
