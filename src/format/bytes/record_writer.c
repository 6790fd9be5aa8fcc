#include "format/bytes/record_writer.h"

#include <stdio.h>
#include <string.h>

enum { USUAL_LENGTH = 16, MAX_LENGTH = 250 };

typedef struct record_writer {
    text_reader *reader;
    text_editor *editor;
    record_format format;
    size_t first_line; /* of the data */
    size_t line;
    size_t on_line;
    size_t length;  /* the most data bytes on any line */
    int type;       /* of S-records: 1, 2 or 3 */
    bool has_count; /* S5 */
    bool is_lower_case;
    unsigned sum;
} record_writer;

static bool measure(void *context, uint64_t address, uint8_t value, crtmcu_error *error)
{
    (void)address;
    (void)value;
    (void)error;
    record_writer *self = context;
    self->on_line = self->line == self->reader->line ? self->on_line + 1 : 1;
    self->line = self->reader->line;
    self->first_line = self->first_line ? self->first_line : self->line;
    self->length = self->on_line > self->length ? self->on_line : self->length;
    return true;
}

static void put_number(record_writer *self, size_t value, int size)
{
    while (size--) {
        char text[3];
        uint8_t byte = (uint8_t)(value >> 8 * size);
        snprintf(text, sizeof text, self->is_lower_case ? "%02x" : "%02X", byte);
        text_edit_put(self->editor, text);
        self->sum += byte;
    }
}

/* An Intel or MOS record without data is the end record. */
static void put_record(record_writer *self, int type, size_t address, const uint8_t *bytes,
                       size_t count)
{
    bool is_motorola = self->format == RECORDS_MOTOROLA;
    int address_size = is_motorola && type != 5 ? self->type + 1 : 2;
    text_edit_put(self->editor, is_motorola ? (char[]){'S', (char)('0' + type), '\0'}
                                : self->format == RECORDS_INTEL ? ":"
                                                                : ";");
    self->sum = 0;
    put_number(self, is_motorola ? count + (size_t)address_size + 1 : count, 1);
    put_number(self, address, address_size);
    if (self->format == RECORDS_INTEL)
        put_number(self, count == 0, 1);
    for (size_t i = 0; i < count; i++)
        put_number(self, bytes[i], 1);
    if (self->format == RECORDS_MOS)
        put_number(self, count ? self->sum : address, 2);
    else
        put_number(self, is_motorola ? ~self->sum : 0 - self->sum, 1);
}

static void put_records(record_writer *self, const uint8_t *bytes, size_t size)
{
    size_t records = 0;
    for (size_t done = 0; done < size; done += self->length, records++) {
        put_record(self, self->type, done, bytes + done,
                   size - done < self->length ? size - done : self->length);
        text_edit_put(self->editor, "\n");
    }
    if (self->has_count) {
        put_record(self, 5, records, bytes, 0);
        text_edit_put(self->editor, "\n");
    }
    put_record(self, 10 - self->type, self->format == RECORDS_MOS ? records : 0, bytes, 0);
}

static void put_ascii_hex(record_writer *self, const uint8_t *bytes, size_t size)
{
    text_edit_put(self->editor, "\x02 $A0000,\n");
    for (size_t i = 0; i < size; i++) {
        put_number(self, bytes[i], 1);
        text_edit_put(self->editor, (i + 1) % USUAL_LENGTH ? " " : " \n");
    }
    text_edit_put(self->editor, "\x03\n$S");
    put_number(self, self->sum, 2);
    text_edit_put(self->editor, ",\n");
}

/* An Intel file's address records go too, since the new data lies in the first 64K. */
static bool is_replaced(const record_writer *self, const char *line)
{
    if (self->format == RECORDS_MOTOROLA)
        return self->reader->line >= self->first_line && strchr("Ss", *line) &&
               text_is_digit(line[1]);
    return strchr(line, self->format == RECORDS_INTEL ? ':' : ';') ==
           line + strspn(line, (char[]){TEXT_CONTROL, ' ', '\0'});
}

void records_rewrite(text_reader *reader, record_format format, const uint8_t *bytes, size_t size,
                     text_editor *editor)
{
    record_writer self = {reader, editor, format, .type = 1};
    if (format == RECORDS_ASCII_HEX) {
        text_edit_keep(editor, 0);
        text_edit_drop(editor, SIZE_MAX);
        put_ascii_hex(&self, bytes, size);
        return;
    }
    text_rewind(reader);
    records_read(reader, format, measure, &self, NULL);
    if (self.length < 8 || self.length > MAX_LENGTH)
        self.length = USUAL_LENGTH;
    const char *end = NULL;
    text_rewind(reader);
    for (const char *line; (line = text_next_line(reader));) {
        if (!is_replaced(&self, line))
            continue;
        if (!end)
            text_edit_keep(editor, (size_t)(line - reader->chars));
        end = line + strlen(line);
        self.is_lower_case |= strcspn(line, "abcdef") < strcspn(line, " ");
        self.has_count |= format == RECORDS_MOTOROLA && line[1] == '5';
        if (format == RECORDS_MOTOROLA && (line[1] == '2' || line[1] == '3'))
            self.type = line[1] - '0';
    }
    text_edit_drop(editor, end ? (size_t)(end - reader->chars) : SIZE_MAX);
    put_records(&self, bytes, size);
}
