#include "format/bytes/byte_text.h"

#include "format/bytes/list.h"
#include "format/bytes/record_writer.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_TITLE_LINES = 24, FIRST_CAPACITY = 1024 };

typedef struct gathering {
    const text_reader *reader;
    byte_text *into;
    size_t capacity;
} gathering;

bool is_mostly_text(const text_reader *reader)
{
    if (reader->is_plain || reader->has_control)
        return reader->is_plain;
    size_t foreign = 0;
    for (size_t i = 0; i < reader->length; i++)
        foreign += reader->chars[i] == TEXT_NOT_ASCII;
    return reader->has_line_end && foreign < reader->length / 3;
}

static bool make_room(gathering *self, size_t address)
{
    byte_text *into = self->into;
    size_t capacity = self->capacity ? self->capacity : FIRST_CAPACITY;
    while (capacity <= address)
        capacity *= 2;
    uint8_t *bytes = realloc(into->bytes, capacity);
    into->bytes = bytes ? bytes : into->bytes;
    uint32_t *lines = realloc(into->lines, capacity * sizeof *lines);
    into->lines = lines ? lines : into->lines;
    if (!bytes || !lines)
        return false;
    memset(bytes + self->capacity, 0xFF, capacity - self->capacity);
    memset(lines + self->capacity, 0, (capacity - self->capacity) * sizeof *lines);
    self->capacity = capacity;
    return true;
}

static bool gather(void *context, uint64_t address, uint8_t value, crtmcu_error *error)
{
    gathering *self = context;
    byte_text *into = self->into;
    if (address >= BYTE_TEXT_MAX)
        return FAIL_AT_LINE(self->reader, error, "address $%" PRIX64 " is beyond 1 MB", address);
    if (address >= self->capacity && !make_room(self, (size_t)address))
        return FAIL(error, "%s: out of memory", self->reader->name);
    if (into->lines[address] && into->bytes[address] != value)
        return FAIL_AT_LINE(self->reader, error,
                            "sets $%04" PRIX64 " to %02X, but line %" PRIu32 " set it to %02X",
                            address, value, into->lines[address], into->bytes[address]);
    if (!into->count || address < into->lowest)
        into->lowest = (size_t)address;
    if (address >= into->size)
        into->size = (size_t)address + 1;
    into->count += !into->lines[address];
    into->bytes[address] = value;
    into->lines[address] = (uint32_t)self->reader->line;
    return true;
}

static bool append(void *context, const text_byte *byte, crtmcu_error *error)
{
    byte_text *into = ((gathering *)context)->into;
    into->has_odd_decimal |= byte->spelling == BYTE_DECIMAL && byte->length != 2;
    return gather(context, into->size, byte->value, error);
}

static bool read_dump(text_reader *reader, const char *line, byte_text *self, crtmcu_error *error)
{
    self->form = FORM_DUMP;
    if (!dump_read(reader, &line, &self->dump, gather, &(gathering){reader, self, 0}, error))
        return false;
    for (; line; line = text_next_line(reader), self->other_lines++) {
        hex_dump other;
        if (dump_begins(reader, line, &other) || resembles_byte_row(line))
            return FAIL_AT_LINE(reader, error,
                                "more bytes follow the end of the dump; keep only one in the file");
    }
    return true;
}

static bool read_list_as(text_reader *reader, byte_text *self, bool is_decimal, crtmcu_error *error)
{
    byte_text_free(self);
    self->is_decimal = is_decimal;
    bool is_read = list_read(reader, is_decimal, append, &(gathering){reader, self, 0},
                             &self->other_lines, error);
    self->form = self->count ? FORM_LIST : FORM_NONE;
    return is_read;
}

/* Numbers without a mark are hex, unless they only make sense as decimal. */
static bool read_list(text_reader *reader, byte_text *self, crtmcu_error *error)
{
    byte_text decimal = {0};
    bool is_read = read_list_as(reader, self, false, error);
    if (read_list_as(reader, &decimal, true, NULL) && decimal.count &&
        2 * decimal.count >= self->count &&
        (is_read ? decimal.has_odd_decimal && decimal.other_lines <= self->other_lines
                 : decimal.other_lines <= decimal.count / 4)) {
        byte_text_free(self);
        *self = decimal;
        return true;
    }
    byte_text_free(&decimal);
    return is_read;
}

bool byte_text_read(text_reader *reader, byte_text *self, crtmcu_error *error)
{
    text_rewind(reader);
    *self = (byte_text){.records = records_detect(reader)};
    if (self->records != RECORDS_NONE) {
        self->form = FORM_RECORDS;
        return records_read(reader, self->records, gather, &(gathering){reader, self, 0}, error) &&
               (self->count || FAIL(error, "%s has no data in its records", reader->name));
    }
    for (const char *line;
         self->other_lines < MAX_TITLE_LINES && (line = text_next_line(reader));) {
        if (dump_begins(reader, line, &self->dump))
            return read_dump(reader, line, self, error);
        self->other_lines += !text_is_comment(line);
    }
    return read_list(reader, self, error);
}

void byte_text_free(byte_text *self)
{
    free(self->bytes);
    free(self->lines);
    *self = (byte_text){0};
}

/* ---- Writing back ---- */

typedef struct patching {
    const text_reader *reader;
    text_editor *editor;
    const uint8_t *bytes;
    bool has_capitals;
    bool is_signed;
} patching;

static bool note_style(void *context, const text_byte *byte, crtmcu_error *error)
{
    (void)error;
    patching *self = context;
    self->is_signed |= *byte->start == '-';
    for (size_t i = 0; i < byte->length; i++)
        self->has_capitals |= byte->start[i] >= 'A' && byte->start[i] <= 'F';
    return true;
}

static void replace(patching *self, const char *start, size_t length, const char *text)
{
    size_t place = (size_t)(start - self->reader->chars);
    text_edit_keep(self->editor, place);
    text_edit_drop(self->editor, place + length);
    text_edit_put(self->editor, text);
}

static bool patch(void *context, const text_byte *byte, crtmcu_error *error)
{
    (void)error;
    patching *self = context;
    uint8_t value = *self->bytes++;
    if (value == byte->value)
        return true;
    /* Assemblers want "0FFh", since "FFh" is a name. */
    bool needs_zero = byte->spelling == BYTE_MARKED_HEX && value >= 0xA0 &&
                      strchr("hH", byte->start[byte->length]) && byte->start[byte->length] &&
                      (byte->start == self->reader->chars || byte->start[-1] != '0');
    const char *prefix = byte->spelling == BYTE_IN_STRING ? "\\x" : needs_zero ? "0" : "";
    char text[8];
    if (byte->spelling == BYTE_DECIMAL)
        snprintf(text, sizeof text, "%d", self->is_signed && value > 127 ? value - 256 : value);
    else
        snprintf(text, sizeof text, self->has_capitals ? "%s%02X" : "%s%02x", prefix, value);
    if (byte->wrapped)
        replace(self, byte->start, 1, (char[]){text[0], '\0'});
    replace(self, byte->wrapped ? byte->wrapped : byte->start, byte->length,
            byte->wrapped ? text + 1 : text);
    return true;
}

void byte_text_rewrite(text_reader *reader, const byte_text *self, const uint8_t *bytes,
                       size_t size, text_editor *editor)
{
    if (self->form == FORM_RECORDS) {
        records_rewrite(reader, self->records, bytes, size, editor);
    } else if (self->form == FORM_DUMP) {
        dump_rewrite(&self->dump, reader, bytes, size, editor);
    } else {
        patching state = {reader, editor, bytes, false, false};
        size_t other_lines = 0;
        list_read(reader, self->is_decimal, note_style, &state, &other_lines, NULL);
        list_read(reader, self->is_decimal, patch, &state, &other_lines, NULL);
    }
    text_edit_keep(editor, SIZE_MAX);
}
