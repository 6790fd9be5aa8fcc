#include "format/label_file.h"

typedef struct label {
    const char *name;
    size_t length;
    bool is_address; /* ld65 lists exported constants too, which may be wider than 16 bits */
    uint16_t address;
} label;

/* al 00C000 .name */
static bool parse_label(const char *text, label *found)
{
    if (!text_take(&text, "al "))
        return false;
    text = text_skip_spaces(text);
    size_t digits = text_hex_run(text);
    if (text[digits] != ' ')
        return false;
    *found = (label){.is_address = true};
    for (size_t i = 0; i < digits; i++) {
        found->is_address = found->is_address && found->address < 0x1000;
        found->address = (uint16_t)(found->address * 16 + text_hex_digit(text[i]));
    }
    text = text_skip_spaces(text + digits);
    if (!text_take(&text, "."))
        return false;
    found->name = text;
    while (*text > ' ' && *text != TEXT_NOT_ASCII)
        text++;
    found->length = (size_t)(text - found->name);
    text = text_skip_spaces(text);
    return found->length > 0 && (*text == '\0' || text_is_comment(text));
}

bool label_file_read(text_reader *reader, symbol_list *labels, crtmcu_error *error)
{
    for (const char *line; (line = text_next_line(reader));) {
        if (text_is_comment(line))
            continue;
        label found;
        if (!parse_label(line, &found))
            return FAIL_AT_LINE(
                reader, error, "expected a label such as \"al 00C000 .reset\", as ld65 -Ln writes");
        if (found.is_address &&
            !symbol_list_add(labels, (symbol){.address = found.address}, found.name, found.length))
            return FAIL(error, "%s: out of memory", reader->name);
    }
    if (labels->count == 0)
        return FAIL(error, "%s has no labels; assemble with -g and link with -Ln", reader->name);
    return true;
}
