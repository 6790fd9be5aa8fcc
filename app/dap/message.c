#include "dap/message.h"

#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

static dap_message refusal(dap_verdict verdict, size_t size, const char *cause, const char *detail)
{
    dap_message made = {.verdict = verdict, .size = size};
    snprintf(made.cause, sizeof made.cause, "%s%s", cause, detail);
    return made;
}

/* With its blank line; 0 if that has not come. */
static size_t header_size(const char *bytes, size_t size)
{
    for (size_t end = 4; end <= size && end <= DAP_LONGEST_HEADER; end++)
        if (memcmp(bytes + end - 4, "\r\n\r\n", 4) == 0)
            return end;
    return 0;
}

/* A length beyond the limit may be given as less than it is, but never as within it. */
static bool find_length(const char *header, size_t size, size_t *length)
{
    static const char name[] = "Content-Length:";
    for (size_t at = 0; at + sizeof name < size; at++) {
        if ((at && header[at - 1] != '\n') || strncasecmp(header + at, name, sizeof name - 1) != 0)
            continue;
        for (at += sizeof name - 1; header[at] == ' ';)
            at++;
        size_t first = at;
        for (*length = 0; header[at] >= '0' && header[at] <= '9'; at++)
            if (*length <= DAP_LONGEST_BODY)
                *length = *length * 10 + (size_t)(header[at] - '0');
        return at > first && header[at] == '\r';
    }
    return false;
}

dap_message dap_parse(const char *bytes, size_t size)
{
    size_t header = header_size(bytes, size);
    size_t length = 0;
    if (!header && size >= DAP_LONGEST_HEADER)
        return refusal(DAP_BROKEN, 0, "a header is longer than the limit of 1 KB", "");
    if (header && !find_length(bytes, header, &length))
        return refusal(DAP_BROKEN, 0, "a header has no Content-Length that is a number", "");
    if (length > DAP_LONGEST_BODY)
        return refusal(DAP_BROKEN, 0, "a message is longer than the limit of 1 MB", "");
    if (!header || size - header < length)
        return (dap_message){.verdict = DAP_INCOMPLETE};
    json_error_t error;
    json_t *root = json_loadb(bytes + header, length, 0, &error);
    if (!root)
        return refusal(DAP_SKIPPED, header + length, "a message is not JSON: ", error.text);
    const char *type = json_string_value(json_object_get(root, "type"));
    if (type && strcmp(type, "request") == 0 && json_is_integer(json_object_get(root, "seq")) &&
        json_is_string(json_object_get(root, "command")))
        return (dap_message){.verdict = DAP_REQUEST, .size = header + length, .request = root};
    json_decref(root);
    return refusal(DAP_SKIPPED, header + length, "a message is no request with seq and command",
                   "");
}
