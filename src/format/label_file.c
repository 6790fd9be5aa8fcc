#include "format/label_file.h"

#include <string.h>

#define COUNT(array) (sizeof(array) / sizeof(array)[0])

enum { NO_ADDRESS = SYMBOL_ADDRESSES, MAX_COLUMNS = 32, MAX_TITLE_LINES = 5, LOWEST_ROM = 0x1000 };

/* A line may be well formed and still name no address: its value may be a string, or too wide. */
typedef struct label {
    const char *name;
    size_t length;
    uint32_t address;
    bool is_constant;
} label;

typedef struct label_reading {
    uint16_t rom_start;
    char separator; /* of a table's columns, or 0 before its heading */
    size_t name_column;
    size_t address_column;
} label_reading;

static bool is_end(const char *text)
{
    text = text_skip_spaces(text);
    return !*text || text_is_comment(text);
}

static bool take_spaces(const char **cursor)
{
    const char *start = *cursor;
    *cursor = text_skip_spaces(start);
    return *cursor > start;
}

static bool take_any(const char **cursor, const char *const *words, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (text_take(cursor, words[i]))
            return true;
    return false;
}

static bool take_digits(const char **cursor, int radix, uint32_t *value)
{
    const char *start = *cursor;
    *value = 0;
    for (int digit; (digit = text_hex_digit(**cursor)) >= 0 && digit < radix; ++*cursor) {
        *value = *value * (uint32_t)radix + (uint32_t)digit;
        *value = *value < NO_ADDRESS ? *value : NO_ADDRESS;
    }
    return *cursor > start;
}

static bool take_hex(const char **cursor, uint32_t *value)
{
    if (!text_take(cursor, "$"))
        text_take(cursor, "0x");
    if (!take_digits(cursor, 16, value))
        return false;
    text_take(cursor, "h");
    return true;
}

static bool take_name(const char **cursor, const char *ends, label *found)
{
    found->name = *cursor;
    while (**cursor > ' ' && **cursor != TEXT_NOT_ASCII && !strchr(ends, **cursor))
        ++*cursor;
    found->length = (size_t)(*cursor - found->name);
    return found->length > 0;
}

/* "al 00C000 .name", "al C:c000 .name" or "add_label $c000 name". */
static bool parse_vice(const char *text, label *found)
{
    static const char *const drives[] = {"8:", "9:", "10:", "11:"};
    if (!text_take(&text, "al ") && !text_take(&text, "add_label "))
        return false;
    take_spaces(&text);
    /* The memory spaces 8 to 11 are those of disk drives. */
    bool is_drive = take_any(&text, drives, COUNT(drives));
    text_take(&text, "C:");
    if (!take_hex(&text, &found->address) || !take_spaces(&text))
        return false;
    found->address = is_drive ? NO_ADDRESS : found->address;
    text_take(&text, ".");
    return take_name(&text, "", found) && is_end(text);
}

/* A small number that is not in hex is taken for a constant, which names no address in reports. */
static void parse_value(const char *text, label *found)
{
    size_t digits = text_hex_run(text);
    bool is_hex = *text == '$' || text_equal_nocase_n(text, "0x", 2) ||
                  (text_is_digit(*text) && text_equal_nocase_n(text + digits, "h", 1)) ||
                  text_take(&text, "&");
    bool is_number = is_hex ? take_hex(&text, &found->address)
                            : take_digits(&text, text_take(&text, "%") ? 2 : 10, &found->address);
    found->is_constant = !is_hex && found->address < LOWEST_ROM;
    if (!is_number || !is_end(text))
        found->address = NO_ADDRESS;
}

/* "name = $c000", "name EQU 0C000h", ".label name=$c000", or 64tass's "a.s:4:1: name = $c000". */
static bool parse_assignment(const char *text, label *found)
{
    static const char *const keywords[] = {".label ", ".const ", ".var ", "!addr "};
    static const char *const signs[] = {"=", ":=", "equ ", ".equ ", "set ", ".set "};
    const char *place_end = strstr(text, ": ");
    if (place_end && place_end > text && text_is_digit(place_end[-1]) &&
        strchr(text, ':') < place_end && strcspn(text, "=;") > (size_t)(place_end - text))
        text = place_end + 2;
    take_any(&text, keywords, COUNT(keywords));
    if (!take_name(&text, "=", found))
        return false;
    found->length -= found->length > 1 && text[-1] == ':';
    take_spaces(&text);
    if (!take_any(&text, signs, COUNT(signs)) || is_end(text))
        return false;
    take_spaces(&text);
    parse_value(text, found);
    bool is_damaged = *text == '$' && text_word_length(text + 1 + text_hex_run(text + 1)) &&
                      !strchr(".;", text[1 + text_hex_run(text + 1)]);
    return !is_damaged;
}

/* xa's "name, 0xc000, 0, 0x0000", and also "name,$c000" or ".equ name, 0xc000". */
static bool parse_xa(const char *text, label *found)
{
    text_take(&text, ".equ ");
    if (!take_name(&text, ",", found) || !text_take(&text, ","))
        return false;
    take_spaces(&text);
    return (*text == '$' || text_equal_nocase_n(text, "0x", 2)) &&
           take_hex(&text, &found->address) && (*text == ',' || is_end(text));
}

/* These are the types in rows that were copied from Ghidra's symbol table, without its heading. */
static bool is_ghidra_type(const char *text)
{
    static const char *const types[] = {"Function", "Instruction Label", "Data Label", "Label",
                                        "Thunk Function"};
    return take_any(&text, types, COUNT(types));
}

/* dasm's "name c000 (R )", "name: $c000", and the "name c000 f" of Ghidra's scripts. */
static bool parse_name_first(const char *text, label *found)
{
    text_take(&text, ".define ");
    if (!take_name(&text, "", found) || !take_spaces(&text) ||
        (text_is_digit(*found->name) && !memchr(found->name, '.', found->length)))
        return false;
    found->length -= found->length > 1 && found->name[found->length - 1] == ':';
    text_take(&text, "ram:");
    const char *digits = text;
    if (!take_hex(&text, &found->address) || (text - digits < 4 && *digits != '$') ||
        (*text && *text != ' '))
        return false;
    take_spaces(&text);
    if (strncmp(text, "????", 4) == 0 || strncmp(text, "str", 3) == 0 || *text == '"')
        found->address = NO_ADDRESS;
    return is_end(text) || strchr("(?\"", *text) || text_word_length(text) <= 3 ||
           is_ghidra_type(text);
}

/* nm's "0000c000 T name", WLA's "00:c000 name", and FCEUX's "$C000#name#comment". */
static bool parse_address_first(const char *text, label *found)
{
    text_take(&text, "00:");
    const char *digits = text;
    if (!take_hex(&text, &found->address) || text - digits < 4)
        return false;
    if (text_take(&text, "#"))
        return take_name(&text, "#", found) || *text == '#';
    if (!take_spaces(&text))
        return false;
    if (text[0] && text[1] == ' ' && !is_end(text + 1))
        text += 2;
    return take_name(&text, "", found) && is_end(text);
}

/* "P:0007:name:comment", or "NesPrgRom:0007-0009:name" from Mesen 2. */
static bool parse_mesen(const char *text, uint16_t rom_start, label *found)
{
    static const char *const rom[] = {"P:", "NesPrgRom:", "PRG:"};
    static const char *const cpu[] = {"R:", "G:", "NesInternalRam:", "NesMemory:", "REG:"};
    static const char *const cartridge_ram[] = {"S:", "W:", "NesSaveRam:", "NesWorkRam:"};
    uint32_t base = NO_ADDRESS;
    uint32_t last = 0;
    if (take_any(&text, rom, COUNT(rom)))
        base = rom_start;
    else if (take_any(&text, cpu, COUNT(cpu)))
        base = 0;
    else if (take_any(&text, cartridge_ram, COUNT(cartridge_ram)))
        base = 0x6000;
    else if (!text_take(&text, "Nes") || !take_name(&text, ":", found) || !text_take(&text, ":"))
        return false;
    if (!take_digits(&text, 16, &found->address) ||
        (text_take(&text, "-") && !take_digits(&text, 16, &last)) || !text_take(&text, ":"))
        return false;
    found->address += base;
    take_name(&text, ":", found);
    return !*text || *text == ':';
}

static bool parse_attribute(const char *text, const char *name, label *found)
{
    text = strstr(text, name);
    return text && text_take(&text, name) && take_name(&text, "\"", found);
}

/* Ghidra writes "c000" or "RAM:c000", and "External[...]" for what has no address. */
static uint32_t location_of(const label *cell)
{
    const char *text = cell->name;
    for (size_t i = 0; i < cell->length; i++)
        text = cell->name[i] == ':' ? cell->name + i + 1 : text;
    uint32_t address = 0;
    return take_hex(&text, &address) && text == cell->name + cell->length ? address : NO_ADDRESS;
}

/* Ghidra's XML export has much else, which is passed over. */
static bool parse_xml(const char *text, label *found)
{
    label cell;
    bool is_symbol = text_take(&text, "<SYMBOL ") &&
                     parse_attribute(text - 1, " ADDRESS=\"", &cell) &&
                     parse_attribute(text - 1, " NAME=\"", found);
    found->address = is_symbol ? location_of(&cell) : NO_ADDRESS;
    return true;
}

/* Tabs have become spaces, so a table that had them is split at each space outside quotes. */
static size_t split_cells(const char *text, char separator, label cells[MAX_COLUMNS])
{
    size_t count = 0;
    do {
        if (separator != ' ')
            take_spaces(&text);
        bool is_quoted = text_take(&text, "\"");
        const char *start = text;
        while (*text && *text != (is_quoted ? '"' : separator))
            text += is_quoted && text[0] == '\\' && text[1] ? 2 : 1;
        cells[count] = (label){.name = start, .length = (size_t)(text - start)};
        while (cells[count].length && start[cells[count].length - 1] == ' ')
            cells[count].length--;
        for (; *text && (is_quoted || *text != separator); text++)
            is_quoted ^= *text == '"';
    } while (++count < MAX_COLUMNS && *text++);
    return count;
}

static size_t find_cell(const label *cells, size_t count, const char *a, const char *b)
{
    size_t i = 0;
    while (i < count &&
           !(cells[i].length == strlen(a) && text_equal_nocase_n(cells[i].name, a, strlen(a))) &&
           !(cells[i].length == strlen(b) && text_equal_nocase_n(cells[i].name, b, strlen(b))))
        i++;
    return i;
}

/* Ghidra's symbol table and function list, whose columns the user chooses. */
static bool take_heading(label_reading *self, const char *line)
{
    for (const char *separator = ",; "; *separator; separator++) {
        label cells[MAX_COLUMNS];
        size_t count = split_cells(line, *separator, cells);
        self->name_column = find_cell(cells, count, "name", "label");
        self->address_column = find_cell(cells, count, "location", "address");
        if (self->name_column < count && self->address_column < count) {
            self->separator = *separator;
            return true;
        }
    }
    return false;
}

/* Title rows may stand above the heading. This leaves the reader after it, if there is one. */
static void find_heading(label_reading *self, text_reader *reader)
{
    text_reader ahead = *reader;
    const char *line = NULL;
    for (int i = 0; i < MAX_TITLE_LINES && !self->separator && (line = text_next_line(&ahead)); i++)
        if (!text_is_comment(line) && take_heading(self, line))
            *reader = ahead;
}

static bool parse_table_row(const label_reading *self, const char *line, label *found)
{
    label cells[MAX_COLUMNS];
    size_t count = split_cells(line, self->separator, cells);
    if (self->name_column >= count || self->address_column >= count)
        return false;
    *found = cells[self->name_column];
    found->address = location_of(&cells[self->address_column]);
    return true;
}

/* Headings, scopes, and the monitor commands that VICE's files may have among their labels. */
static bool is_passed_over(const char *line)
{
    static const char *const starts[] = {"[",      "}",      ".namespace ", "break ",  "bk ",
                                         "watch ", "trace ", "command ",    "delete ", "sep="};
    return strcmp(line, "cl") == 0 || strcmp(line, "clear_labels") == 0 ||
           strncmp(line, "ll \"", 4) == 0 || text_take(&line, "---") ||
           (take_any(&line, starts, COUNT(starts)) && !strchr(line, '('));
}

static bool parse_line(const label_reading *self, const char *line, label *found)
{
    if (self->separator)
        return parse_table_row(self, line, found);
    if (*line == '<')
        return parse_xml(line, found);
    if (parse_vice(line, found) || parse_mesen(line, self->rom_start, found) ||
        parse_assignment(line, found) || parse_xa(line, found))
        return true;
    if (is_passed_over(line)) {
        found->address = NO_ADDRESS;
        return true;
    }
    return strncmp(line, "al ", 3) != 0 &&
           (parse_name_first(line, found) || parse_address_first(line, found));
}

bool label_file_read(text_reader *reader, uint16_t rom_start, symbol_list *labels,
                     crtmcu_error *error)
{
    label_reading self = {.rom_start = rom_start};
    bool is_xml = false;
    find_heading(&self, reader);
    for (const char *line; (line = text_next_line(reader));) {
        is_xml |= strncmp(line, "<?xml", 5) == 0;
        if (text_is_comment(line) || strncmp(line, "```", 3) == 0 || (is_xml && *line != '<') ||
            (!labels->count && !self.separator && take_heading(&self, line)))
            continue;
        label found = {0};
        if (!parse_line(&self, line, &found))
            return FAIL_AT_LINE(reader, error,
                                "expected a label such as \"al C000 .reset\" or \"reset = $C000\"");
        symbol added = {.address = (uint16_t)found.address, .is_constant = found.is_constant};
        if (found.address < NO_ADDRESS && found.length &&
            !symbol_list_add(labels, added, found.name, found.length))
            return FAIL(error, "%s: out of memory", reader->name);
    }
    if (labels->count == 0)
        return FAIL(error, "%s has no labels; with cc65, assemble with -g and link with -Ln",
                    reader->name);
    return true;
}
