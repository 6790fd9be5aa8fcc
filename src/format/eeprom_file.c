#include "format/eeprom_file.h"

#include "format/bytes/byte_text.h"
#include "format/file_kind.h"

#include <stdio.h>
#include <string.h>

enum { SMALLEST_PART = 128, LARGEST_PART = 0x10000, BYTES_PER_KILOBIT = 128, MIN_BYTES = 16 };

/* PonyProg's header is little-endian. Its last word is the CRC of all that comes before. */
enum { E2P_AT_SIZE = 14, E2P_AT_DATA_CRC = 148, E2P_AT_HEADER_CRC = 150, E2P_HEADER = 152 };

typedef struct eeprom_dump {
    enum { DUMP_BINARY, DUMP_E2P, DUMP_TEXT } form;
    const uint8_t *bytes;
    size_t size; /* Records may stop short of the part's end. */
    text_reader reader;
    byte_text text;
} eeprom_dump;

/* CRC-16/ARC. */
static uint16_t crc16(const uint8_t *bytes, size_t size)
{
    uint16_t crc = 0;
    for (size_t i = 0; i < size; i++) {
        crc ^= bytes[i];
        for (int bit = 0; bit < 8; bit++)
            crc = (uint16_t)(crc >> 1 ^ (crc & 1 ? 0xA001 : 0));
    }
    return crc;
}

static size_t get_word(const uint8_t *bytes)
{
    return bytes[0] | (size_t)bytes[1] << 8;
}

static void put_word(uint8_t *bytes, uint16_t value)
{
    bytes[0] = (uint8_t)value;
    bytes[1] = (uint8_t)(value >> 8);
}

static bool open_e2p(eeprom_dump *self, const source *file, crtmcu_error *error)
{
    const uint8_t *header = file->bytes;
    if (file->size <= E2P_HEADER ||
        file->size - E2P_HEADER <
            (get_word(header + E2P_AT_SIZE) | get_word(header + E2P_AT_SIZE + 2) << 16))
        return FAIL(error, "%s is a PonyProg file that is cut short", file->name);
    self->form = DUMP_E2P;
    self->bytes = header + E2P_HEADER;
    self->size = file->size - E2P_HEADER;
    /* Converters leave the CRC as 0. */
    size_t crc = get_word(header + E2P_AT_DATA_CRC);
    return !crc || crc == crc16(self->bytes, self->size) ||
           FAIL(error,
                "%s is a PonyProg file whose CRC is %04zX, expected %04X; to use it all the same, "
                "cut off its first %d bytes",
                file->name, crc, crc16(self->bytes, self->size), E2P_HEADER);
}

static bool is_part_size(size_t size)
{
    return size >= SMALLEST_PART && size <= LARGEST_PART && (size & (size - 1)) == 0;
}

static bool refuse_size(const eeprom_dump *self, const char *name, const crtmcu_part *part,
                        crtmcu_error *error)
{
    size_t fitting = SMALLEST_PART;
    while (fitting < self->size)
        fitting *= 2;
    char advice[64] = ", and no part from the 24C01 to the 24C512 has that size";
    if (is_part_size(self->size) || (self->text.form == FORM_RECORDS && is_part_size(fitting)))
        snprintf(advice, sizeof advice, " (the file would fit a 24C%02zu)",
                 fitting / BYTES_PER_KILOBIT);
    return FAIL(error, "%s %s %zu bytes%s; the board's EEPROM \"%s\" holds %zu%s", name,
                self->form == DUMP_BINARY ? "is" : "has", self->size,
                self->form == DUMP_TEXT ? " in hex" : "", part->name, part->memory_size, advice);
}

/* A part may be filled with a letter, or hold a message. */
static bool is_binary_after_all(const eeprom_dump *self, const source *file, size_t part_size)
{
    bool is_filled =
        memcmp(file->bytes, file->bytes + 1, file->size - 1) == 0 && !strchr("0fF", file->bytes[0]);
    bool has_bytes = self->text.form == FORM_RECORDS || self->text.count >= MIN_BYTES ||
                     (self->text.count && !self->text.other_lines);
    return is_filled ? is_part_size(file->size) : file->size == part_size && !has_bytes;
}

static bool open_text(eeprom_dump *self, const source *file, size_t part_size, crtmcu_error *error)
{
    const byte_text *text = &self->text;
    bool is_read = byte_text_read(&self->reader, &self->text, error);
    if (is_binary_after_all(self, file, part_size))
        return true;
    if (!is_read)
        return false;
    if (!text->count)
        return FAIL(error, "%s is text, but not records, a hex dump or a list of bytes",
                    file->name);
    size_t first = text->form == FORM_RECORDS ? 0 : text->lowest;
    self->form = DUMP_TEXT;
    self->bytes = text->bytes + first;
    self->size = text->size - first;
    return text->form == FORM_RECORDS || text->count == self->size ||
           FAIL(error, "%s has gaps between its addresses, so part of the dump is missing",
                file->name);
}

/* Records may leave out what is erased, but all of a smaller part is a dump of that part. */
static bool fits(const eeprom_dump *self, size_t part_size)
{
    if (self->form != DUMP_TEXT || self->text.form != FORM_RECORDS || self->size >= part_size)
        return self->size == part_size;
    return self->text.count < self->size || !is_part_size(self->size);
}

/* Close the dump whatever this returns. */
static bool dump_open(eeprom_dump *self, const source *file, const crtmcu_part *part,
                      crtmcu_error *error)
{
    *self = (eeprom_dump){.form = DUMP_BINARY, .bytes = file->bytes, .size = file->size};
    if (!part || !part->memory)
        return FAIL(error, "%s: the part has no memory", file->name);
    if (!text_open(&self->reader, file, error))
        return false;
    bool is_open = true;
    if (file->size >= 8 && memcmp(file->bytes, "E2P!Lanc", 8) == 0)
        is_open = open_e2p(self, file, error);
    else if (file->size != part->memory_size && foreign_file_kind(file))
        is_open = FAIL(error, "%s is %s, and no EEPROM dump", file->name, foreign_file_kind(file));
    else if (file->size && (is_mostly_text(&self->reader) ||
                            (!is_part_size(file->size) && records_detect(&self->reader))))
        is_open = open_text(self, file, part->memory_size, error);
    return is_open && (fits(self, part->memory_size) || refuse_size(self, file->name, part, error));
}

static void dump_close(eeprom_dump *self)
{
    byte_text_free(&self->text);
    text_close(&self->reader);
}

bool eeprom_file_read(const source *file, const crtmcu_part *part, crtmcu_error *error)
{
    eeprom_dump dump;
    bool is_open = dump_open(&dump, file, part, error);
    if (is_open) {
        memmove(part->memory, dump.bytes, dump.size);
        memset(part->memory + dump.size, 0xFF, part->memory_size - dump.size);
    }
    dump_close(&dump);
    return is_open;
}

static bool is_unchanged(const eeprom_dump *self, const crtmcu_part *part)
{
    for (size_t i = 0; i < part->memory_size; i++)
        if (part->memory[i] != (i < self->size ? self->bytes[i] : 0xFF))
            return false;
    return true;
}

bool eeprom_file_write(const source *old, const crtmcu_part *part, crtmcu_text_callback *write,
                       void *user, crtmcu_error *error)
{
    eeprom_dump dump;
    bool is_open = dump_open(&dump, old, part, error);
    if (is_open && is_unchanged(&dump, part)) {
        write(user, (const char *)old->bytes, old->size);
    } else if (is_open && dump.form == DUMP_TEXT) {
        text_editor editor;
        text_edit_begin(&editor, old, write, user);
        byte_text_rewrite(&dump.reader, &dump.text, part->memory, part->memory_size, &editor);
    } else if (is_open) {
        if (dump.form == DUMP_E2P) {
            uint8_t header[E2P_HEADER];
            memcpy(header, old->bytes, sizeof header);
            put_word(header + E2P_AT_DATA_CRC, crc16(part->memory, part->memory_size));
            put_word(header + E2P_AT_HEADER_CRC, crc16(header, E2P_AT_HEADER_CRC));
            write(user, (const char *)header, sizeof header);
        }
        write(user, (const char *)part->memory, part->memory_size);
    }
    dump_close(&dump);
    return is_open;
}
