#include "script/lua_text.h"

#include <iconv.h>
#include <stdint.h>
#include <string.h>

enum { CTRL_Z = 0x1A };

static bool begins_with(const char *text, size_t size, const char *start)
{
    return size >= strlen(start) && memcmp(text, start, strlen(start)) == 0;
}

/* Windows PowerShell writes UTF-16. Without a mark, the zeros of the first characters tell. */
static const char *wide_encoding(const char *text, size_t size)
{
    if (begins_with(text, size, "\xFF\xFE") || (size >= 4 && text[0] && !text[1] && !text[3]))
        return "UTF-16LE";
    if (begins_with(text, size, "\xFE\xFF") || (size >= 4 && !text[0] && text[1] && !text[2]))
        return "UTF-16BE";
    return NULL;
}

/* It changes *size to that of the result. */
static bool to_utf8(const char *encoding, const char *wide, size_t *size, char *text)
{
    size_t room = lua_text_capacity(*size) - 1;
    char *in = (char *)wide;
    char *out = text;
    iconv_t decoder = iconv_open("UTF-8", encoding);
    if ((intptr_t)decoder == -1)
        return false;
    bool is_whole = iconv(decoder, &in, size, &out, &room) != (size_t)-1;
    iconv_close(decoder);
    *size = (size_t)(out - text);
    return is_whole;
}

bool lua_text_decode(const char *name, const void *bytes, size_t size, char *text, app_error *error)
{
    const char *encoding = wide_encoding(bytes, size);
    if (encoding && !to_utf8(encoding, bytes, &size, text))
        return FAIL(error, "%s is not valid UTF-16 (save it as UTF-8)", name);
    if (!encoding && size)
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
