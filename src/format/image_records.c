#include "format/image_records.h"

#include <stdlib.h>
#include <string.h>

enum {
    INTEL_DATA,
    INTEL_END_OF_FILE,
    INTEL_EXTENDED_SEGMENT_ADDRESS,
    INTEL_START_SEGMENT_ADDRESS,
    INTEL_EXTENDED_LINEAR_ADDRESS,
    INTEL_START_LINEAR_ADDRESS,
};

enum {
    INTEL_OVERHEAD = 5,    /* bytes that the count leaves out: itself, address, type, checksum */
    MOTOROLA_OVERHEAD = 1, /* only itself */
    MOS_OVERHEAD = 5,      /* itself, address, and a checksum of two bytes */
    MAX_RECORD_BYTES = 255 + INTEL_OVERHEAD,
    MIN_RECORD_CHARS = 10, /* S9030000FC */
    MAX_RECORD_CHARS = 1 + 2 * MAX_RECORD_BYTES,
};

typedef struct parser {
    text_reader *reader;
    record_sink *sink;
    void *context;
    crtmcu_error *error;
    uint8_t bytes[MAX_RECORD_BYTES]; /* the current record, from its count to its checksum */
    bool ended;
    uint32_t base;       /* Intel; for ASCII-hex, the next address */
    bool segmented;      /* Intel: offsets wrap at 64K */
    size_t data_records; /* Motorola and MOS */
    bool counted;        /* Motorola: the last record was a correct S5 or S6 */
    bool is_open;        /* ASCII-hex: after STX */
    bool has_data;       /* ASCII-hex */
    uint16_t sum;        /* ASCII-hex */
} parser;

static record_format format_of_mark(const char *text)
{
    if (text[0] == ':')
        return RECORDS_INTEL;
    if ((text[0] == 'S' || text[0] == 's') && text_is_digit(text[1]))
        return RECORDS_MOTOROLA;
    return RECORDS_NONE;
}

/*
 * A damaged record still has its start mark and mostly hex digits. Machine code hardly ever does.
 */
static bool resembles_record(const char *line, size_t length)
{
    size_t digits = 0;
    for (size_t i = 0; i < length; i++)
        digits += text_hex_digit(line[i]) >= 0;
    return format_of_mark(line) != RECORDS_NONE && length >= MIN_RECORD_CHARS &&
           digits * 5 >= length * 4;
}

/* Firmware may hold a record as a string, so after binary data many records are required. */
static record_format find_records(text_reader *reader)
{
    bool after_binary = false;
    size_t record_chars = 0;
    for (const char *line; (line = text_next_line(reader));) {
        size_t length = strlen(line);
        if (reader->is_plain && length <= MAX_RECORD_CHARS &&
            format_of_mark(line) != RECORDS_NONE &&
            (!strchr(line, ' ') || text_hex_run(line + 1) >= MIN_RECORD_CHARS - 1))
            return format_of_mark(line);
        if (resembles_record(line, length)) {
            record_chars += length;
            if (!after_binary || record_chars >= reader->length / 8)
                return format_of_mark(line);
        }
        after_binary = after_binary || strchr(line, TEXT_CONTROL);
    }
    return RECORDS_NONE;
}

/* Paper tape has NULs between its records, and ASCII-hex begins with STX. */
static const char *skip_controls(const char *text)
{
    while (*text == TEXT_CONTROL || *text == ' ')
        text++;
    return text;
}

/* Other formats begin a comment with a semicolon, so such lines must be much of the file. */
static bool has_mos_records(text_reader *reader)
{
    size_t record_chars = 0;
    for (const char *line; (line = text_next_line(reader));) {
        line = skip_controls(line);
        size_t digits = *line == ';' ? text_hex_run(line + 1) : 0;
        record_chars += digits >= MIN_RECORD_CHARS ? digits : 0;
    }
    return record_chars > reader->length / 4;
}

static bool is_ascii_hex_address(const char *text)
{
    size_t digits = text_take(&text, "$A") ? text_hex_run(text) : 0;
    return digits >= 4 && (text[digits] == ',' || text[digits] == '.');
}

static bool is_ascii_hex(text_reader *reader)
{
    size_t digits = 0;
    for (size_t i = 0; i < reader->length; i++)
        digits += text_hex_digit(reader->chars[i]) >= 0;
    bool has_start = false;
    for (const char *line; digits > reader->length / 3 && (line = text_next_line(reader));) {
        const char *text = skip_controls(line);
        has_start |= *line == TEXT_CONTROL;
        if (is_ascii_hex_address(text) ||
            (has_start && text_hex_run(text) == 2 && text[2] && strchr(" %',", text[2])))
            return true;
        if (*text && (has_start || strchr(text, TEXT_CONTROL)))
            break;
    }
    return false;
}

record_format records_detect(text_reader *reader)
{
    record_format format = find_records(reader);
    text_rewind(reader);
    if (format == RECORDS_NONE && has_mos_records(reader))
        format = RECORDS_MOS;
    text_rewind(reader);
    if (format == RECORDS_NONE && is_ascii_hex(reader))
        format = RECORDS_ASCII_HEX;
    text_rewind(reader);
    return format;
}

static uint8_t hex_byte(const char *digits)
{
    return (uint8_t)(text_hex_digit(digits[0]) * 16 + text_hex_digit(digits[1]));
}

static uint32_t big_endian(const uint8_t *bytes, size_t count)
{
    uint32_t value = 0;
    for (size_t i = 0; i < count; i++)
        value = value << 8 | bytes[i];
    return value;
}

/* Reads a record's digits, whose bytes must add up to `sum`. */
static bool take_bytes(parser *p, const char **cursor, size_t overhead, uint8_t sum)
{
    const char *digits = *cursor;
    size_t found = text_hex_run(digits);
    size_t count = overhead + (found >= 2 ? hex_byte(digits) : 0);
    if (found < 2 * count && digits[found]) {
        text_error_not_hex(p->reader, p->error, digits[found]);
        return false;
    }
    if (found < 2)
        return FAIL_AT_LINE(p->reader, p->error, "record is cut short before its byte count");
    if (found != 2 * count)
        return FAIL_AT_LINE(p->reader, p->error,
                            "record is too %s: %zu hex digits, where its byte count calls for %zu",
                            found < 2 * count ? "short" : "long", found, 2 * count);

    uint8_t expected = sum;
    for (size_t i = 0; i + 1 < count; i++) {
        p->bytes[i] = hex_byte(digits + 2 * i);
        expected = (uint8_t)(expected - p->bytes[i]);
    }
    uint8_t checksum = hex_byte(digits + found - 2);
    if (checksum != expected)
        return FAIL_AT_LINE(p->reader, p->error, "checksum is %02X, expected %02X", checksum,
                            expected);
    *cursor = digits + found;
    return true;
}

static bool deliver_intel_data(parser *p)
{
    uint32_t offset = big_endian(p->bytes + 1, 2);
    for (uint32_t i = 0; i < p->bytes[0]; i++) {
        uint32_t within = p->segmented ? (offset + i) & 0xFFFF : offset + i;
        if (!p->sink(p->context, (uint64_t)p->base + within, p->bytes[4 + i], p->error))
            return false;
    }
    return true;
}

static bool take_intel_record(parser *p, const char **cursor)
{
    static const uint8_t data_bytes[] = {
        [INTEL_END_OF_FILE] = 0,           [INTEL_EXTENDED_SEGMENT_ADDRESS] = 2,
        [INTEL_START_SEGMENT_ADDRESS] = 4, [INTEL_EXTENDED_LINEAR_ADDRESS] = 2,
        [INTEL_START_LINEAR_ADDRESS] = 4,
    };
    *cursor += 1;
    if (!take_bytes(p, cursor, INTEL_OVERHEAD, 0x00))
        return false;
    uint8_t type = p->bytes[3];
    if (type == INTEL_DATA)
        return deliver_intel_data(p);
    if (type > INTEL_START_LINEAR_ADDRESS)
        return FAIL_AT_LINE(p->reader, p->error, "record type is %02X, expected 00 to 05", type);
    if (p->bytes[0] != data_bytes[type])
        return FAIL_AT_LINE(p->reader, p->error, "byte count is %d, expected %d for type %02X",
                            p->bytes[0], data_bytes[type], type);
    if (type == INTEL_EXTENDED_SEGMENT_ADDRESS || type == INTEL_EXTENDED_LINEAR_ADDRESS) {
        p->segmented = type == INTEL_EXTENDED_SEGMENT_ADDRESS;
        p->base = big_endian(p->bytes + 4, 2) << (p->segmented ? 4 : 16);
    }
    p->ended = type == INTEL_END_OF_FILE;
    return true;
}

static bool take_motorola_record(parser *p, const char **cursor)
{
    static const uint8_t address_bytes[10] = {2, 2, 3, 4, 0, 2, 3, 4, 3, 2};
    int type = (*cursor)[1] - '0';
    if (type == 4)
        return FAIL_AT_LINE(p->reader, p->error, "record type S4 is reserved");
    *cursor += 2;
    if (!take_bytes(p, cursor, MOTOROLA_OVERHEAD, 0xFF))
        return false;
    size_t width = address_bytes[type];
    if (p->bytes[0] < width + 1)
        return FAIL_AT_LINE(p->reader, p->error, "byte count is %d, expected at least %zu for S%d",
                            p->bytes[0], width + 1, type);

    uint64_t address = big_endian(p->bytes + 1, width);
    p->counted = type == 5 || type == 6;
    p->ended = type >= 7;
    if (p->counted && address != p->data_records)
        return FAIL_AT_LINE(p->reader, p->error,
                            "S%d counts %zu data records, but %zu come before it", type,
                            (size_t)address, p->data_records);
    /* No checksum covers the type, and a data record turned into a header would vanish. */
    if (type == 0 && address != 0)
        return FAIL_AT_LINE(p->reader, p->error, "S0 has address %04zX, expected 0000",
                            (size_t)address);
    if (type < 1 || type > 3)
        return true;
    p->data_records++;
    for (size_t i = 1 + width; i < p->bytes[0]; i++)
        if (!p->sink(p->context, address++, p->bytes[i], p->error))
            return false;
    return true;
}

/* ';' is one bit from ':' and on the same key, so before bare digits it is a damaged record. */
static bool is_remark(const char *text)
{
    if (!text_is_comment(text))
        return false;
    size_t digits = text_hex_run(text + 1);
    return digits < MIN_RECORD_CHARS - 1 || text[1 + digits] != '\0';
}

/* Neither format needs line ends, so a line may hold several records. */
static bool read_line(parser *p, record_format format, const char *text)
{
    bool intel = format == RECORDS_INTEL;
    for (; *text && !is_remark(text); text = text_skip_spaces(text)) {
        if (p->ended && format_of_mark(text) == RECORDS_NONE)
            return true;
        if (p->ended)
            return FAIL_AT_LINE(p->reader, p->error,
                                "record after the end record; to join files, keep only the last "
                                "end record");
        if (format_of_mark(text) != format)
            return FAIL_AT_LINE(p->reader, p->error,
                                "expected a record, which starts with %s, or a comment after '#'",
                                intel ? "':'" : "S0 to S9");
        if (!(intel ? take_intel_record(p, &text) : take_motorola_record(p, &text)))
            return false;
    }
    return true;
}

/* A count, an address, the data, and their sum in 16 bits. The last record counts the others. */
static bool read_mos_line(parser *p, const char *text)
{
    text = skip_controls(text);
    if (!*text || *text == '#' || (p->ended && *text != ';'))
        return true;
    if (*text++ != ';' || p->ended)
        return FAIL_AT_LINE(p->reader, p->error, "%s",
                            p->ended ? "record after the end record"
                                     : "expected a record, which starts with ';'");
    size_t found = text_hex_run(text);
    size_t count = found >= 2 ? hex_byte(text) : 0;
    if (found < 2 * (count + MOS_OVERHEAD) && text[found]) {
        text_error_not_hex(p->reader, p->error, text[found]);
        return false;
    }
    p->ended = count == 0 && found == 2; /* Some programmers end with a bare ";00". */
    if (p->ended)
        return true;
    if (found != 2 * (count + MOS_OVERHEAD))
        return FAIL_AT_LINE(p->reader, p->error,
                            "record has %zu hex digits, where its byte count calls for %zu", found,
                            2 * (count + MOS_OVERHEAD));
    uint32_t sum = 0;
    for (size_t i = 0; i < count + MOS_OVERHEAD; i++) {
        p->bytes[i] = hex_byte(text + 2 * i);
        sum += i < count + 3 ? p->bytes[i] : 0;
    }
    unsigned address = big_endian(p->bytes + 1, 2);
    unsigned checksum = big_endian(p->bytes + 3 + count, 2);
    p->ended = count == 0;
    if (checksum != (sum & 0xFFFF) && !(p->ended && checksum == address))
        return FAIL_AT_LINE(p->reader, p->error, "checksum is %04X, expected %04X", checksum,
                            (unsigned)(sum & 0xFFFF));
    if (p->ended && address && address != (p->data_records & 0xFFFF))
        return FAIL_AT_LINE(p->reader, p->error,
                            "the end record counts %u data records, but %zu come before it",
                            address, p->data_records);
    p->data_records++;
    for (size_t i = 0; i < count; i++)
        if (!p->sink(p->context, address + i, p->bytes[3 + i], p->error))
            return false;
    return true;
}

/* "$A" sets the address, and "$S" gives the sum of the data so far. */
static bool take_ascii_hex_command(parser *p, const char **cursor)
{
    bool is_address = text_take(cursor, "$A");
    size_t digits = is_address || text_take(cursor, "$S") ? text_hex_run(*cursor) : 0;
    if (digits == 0 || digits > 8)
        return FAIL_AT_LINE(p->reader, p->error, "expected $A and an address, or $S and a sum");
    uint32_t value = (uint32_t)strtoul(*cursor, NULL, 16);
    *cursor += digits;
    if (is_address)
        p->base = value;
    return is_address || value == p->sum ||
           FAIL_AT_LINE(p->reader, p->error, "checksum is %04X, expected %04X", (unsigned)value,
                        (unsigned)p->sum);
}

/* The data lies between STX and ETX. Only the checksum counts after that. */
static bool read_ascii_hex_line(parser *p, const char *text)
{
    if (!p->is_open && !p->has_data && *text != TEXT_CONTROL && !is_ascii_hex_address(text))
        return true;
    for (; *text; text += strspn(text, " %',.")) {
        if (*text == TEXT_CONTROL) {
            p->ended = p->has_data;
            p->is_open = !p->has_data;
            text++;
        } else if (*text == '$') {
            p->counted = !p->is_open; /* Without STX, no ETX is due. */
            p->has_data |= p->counted;
            if (!take_ascii_hex_command(p, &text))
                return false;
        } else if (text_hex_run(text) == 2) {
            p->has_data = true;
            p->sum = (uint16_t)(p->sum + hex_byte(text));
            if (!p->sink(p->context, p->base++, hex_byte(text), p->error))
                return false;
            text += 2;
        } else {
            return p->ended || text_is_comment(text) ||
                   FAIL_AT_LINE(p->reader, p->error, "expected a byte as two hex digits");
        }
    }
    return true;
}

bool records_read(text_reader *reader, record_format format, record_sink *sink, void *context,
                  crtmcu_error *error)
{
    static const char *const ends[] = {"", ":00000001FF", "S7, S8 or S9", ";00", "ETX"};
    parser p = {.reader = reader, .sink = sink, .context = context, .error = error};
    for (const char *line; (line = text_next_line(reader));) {
        bool is_read = format == RECORDS_MOS         ? read_mos_line(&p, line)
                       : format == RECORDS_ASCII_HEX ? read_ascii_hex_line(&p, line)
                                                     : read_line(&p, format, line);
        if (!is_read)
            return false;
    }
    /* Without a start address, srec_cat ends with the count alone. */
    if (p.ended || p.counted)
        return true;
    return FAIL_AT_LINE(reader, error, "no end record (%s) follows; the file may be cut short",
                        ends[format]);
}
