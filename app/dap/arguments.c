/* Between JSON and the rest. */
#include "dap/adapter.h"

#include <stdlib.h>
#include <string.h>

/* What is not UTF-8 is taken for Latin-1, as old sources often are. */
json_t *lenient_string(const char *text, size_t size)
{
    json_t *made = json_stringn(text, size);
    char *recoded = made ? NULL : malloc(2 * size + 1);
    if (!recoded)
        return made;
    size_t used = 0;
    for (size_t i = 0; i < size; i++) {
        unsigned char byte = (unsigned char)text[i];
        if (byte >= 0x80)
            recoded[used++] = (char)(0xC0 | byte >> 6);
        recoded[used++] = (char)(byte >= 0x80 ? byte & 0xBF : byte);
    }
    made = json_stringn(recoded, used);
    free(recoded);
    return made;
}

json_t *text_json(const char *text)
{
    return lenient_string(text, strlen(text));
}

json_t *address_json(unsigned address)
{
    return json_sprintf("0x%04X", address);
}

const char *text_argument(const json_t *arguments, const char *name)
{
    const char *text = json_string_value(json_object_get(arguments, name));
    return text ? text : "";
}

/* Within 32 bits, as the protocol has them, so that sums cannot overflow. */
json_int_t number_argument(const json_t *arguments, const char *name)
{
    json_int_t number = json_integer_value(json_object_get(arguments, name));
    if (number < INT32_MIN)
        return INT32_MIN;
    return number > INT32_MAX ? INT32_MAX : number;
}

bool address_argument(adapter *self, const json_t *arguments, const char *name, int64_t *address)
{
    uint16_t base = 0;
    if (!*text_argument(arguments, name))
        return FAIL(&self->error, "the request has no %s", name);
    if (!evaluate_address(self->session, text_argument(arguments, name), &base))
        return FAIL(&self->error, "%s", self->session->error.message);
    *address = base + number_argument(arguments, "offset");
    return true;
}
