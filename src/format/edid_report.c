#include "format/edid_report.h"

#include "format/bytes/byte_text.h"

#include <string.h>

enum { MIN_ROW = 8, USUAL_ROW = 16, CAPACITY = 4 * EDID_MAX /* It may be read four times over. */ };

typedef struct dump {
    uint8_t bytes[CAPACITY];
    size_t size; /* goes on counting when `bytes` is full */
    size_t line; /* the number of its first line */
} dump;

/* How an EDID begins on a line: as a dump with offsets, or else as the scanner finds it. */
typedef struct beginning {
    bool has_offsets;
    const char *base64; /* or NULL */
    hex_dump offsets;
    byte_scanner scanner;
    bool has_prefix;
} beginning;

static void add_byte(dump *self, uint8_t value)
{
    if (self->size < CAPACITY)
        self->bytes[self->size] = value;
    self->size++;
}

static bool has_header(const dump *self)
{
    return self->size >= EDID_HEADER_SIZE &&
           memcmp(self->bytes, EDID_HEADER, EDID_HEADER_SIZE) == 0;
}

/*
 * In a Windows .inf, the bytes follow HKR, the key, the block's number and the flags. Microsoft's
 * older examples leave the flags out.
 */
static const char *skip_inf_fields(const char *line)
{
    const char *at = line;
    if (!text_take(&at, "HKR"))
        return line;
    size_t commas = 0;
    for (const char *each = at; *each && *each != ';'; each++)
        commas += *each == ',';
    for (int fields = commas == EDID_BLOCK + 2 ? 3 : 4; fields && at; fields--) {
        at = strchr(at, ',');
        at = at ? at + 1 : NULL;
    }
    return at ? at : line;
}

/* The header may run over several lines. */
static bool header_follows(text_reader ahead, byte_scanner scanner)
{
    bool has_begun = false;
    for (size_t matched = 0; matched < EDID_HEADER_SIZE;) {
        text_byte byte;
        if (scanner_next(&scanner, &byte)) {
            if (byte.value != (uint8_t)EDID_HEADER[matched++])
                return false;
            has_begun = true;
        } else if (!has_begun || *scanner.at || !(scanner.at = text_next_line(&ahead))) {
            return false;
        }
    }
    return true;
}

static const char base64_digits[] =
    "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

/* `ioreg -a` and the override files of macOS have the EDID in base64. This finds its header. */
static const char *find_base64(const char *line)
{
    const char *found = strstr(line, "AP///////w");
    return found && (found == line || strchr(" >\"'=:", found[-1])) ? found : NULL;
}

/* Offsets show where a dump begins, so only there may its header be a faulty one. */
static bool begins_edid(const text_reader *reader, const char *line, beginning *found)
{
    const dump_row *first = &found->offsets.first;
    found->has_offsets = dump_begins(reader, line, &found->offsets) && found->offsets.start == 0 &&
                         (first->count >= MIN_ROW || strncmp(first->rest, "XX", 2) == 0);
    found->base64 = find_base64(line);
    if (found->has_offsets || text_is_comment(line) || found->base64)
        return found->has_offsets || (found->base64 && !text_is_comment(line));
    for (const char *at = skip_inf_fields(line); at; at = scanner_next_start(at)) {
        at += strspn(at, " ,");
        for (int is_decimal = 0; is_decimal < 2 && !strchr("/(+", *at); is_decimal++) {
            size_t digits = text_hex_run(at);
            /* A console wraps the one long word of `reg query` anywhere. */
            bool may_wrap = digits > 2 * (size_t)EDID_HEADER_SIZE && digits % 2 && !at[digits];
            found->scanner =
                (byte_scanner){.at = at, .is_decimal = is_decimal, .may_wrap = may_wrap};
            found->has_prefix = at != line;
            if (header_follows(*reader, found->scanner))
                return true;
        }
    }
    return false;
}

/* Finds the row after a label or a log's prefix, or returns NULL. The block lacks `missing` bytes.
 */
static const char *row_after_prefix(const char *line, bool is_decimal, size_t missing)
{
    const char *colon = strrchr(line, ':');
    for (const char *at = line; (at = scanner_next_start(at));) {
        byte_scanner trial = {.at = at, .is_decimal = is_decimal};
        size_t count = scanner_skip_row(&trial);
        if (count >= MIN_ROW ||
            (count && !*trial.at && (count == missing || (colon && at == colon + 1))))
            return at;
        at = trial.at;
    }
    return NULL;
}

static bool is_complete(const dump *self)
{
    return self->size && self->size % EDID_BLOCK == 0 &&
           self->size / EDID_BLOCK > self->bytes[EDID_AT_EXTENSION_COUNT];
}

/* Sets the scanner to the line's row, if it has one. */
static bool find_row(const char *line, beginning *form, const dump *so_far)
{
    byte_scanner trial = form->scanner;
    trial.at = form->scanner.at = skip_inf_fields(line);
    size_t count = scanner_skip_row(&trial);
    if (!*trial.at || (count && scanner_is_closed(&trial)) || count >= USUAL_ROW)
        return true;
    /* A .reg file goes on with other values, some of which are in hex too. */
    bool may_follow = form->has_prefix && !(is_complete(so_far) && strstr(line, "=hex"));
    size_t missing = EDID_BLOCK - so_far->size % EDID_BLOCK;
    form->scanner.at =
        may_follow ? row_after_prefix(line, form->scanner.is_decimal, missing) : NULL;
    if (!form->scanner.at || !is_complete(so_far))
        return form->scanner.at != NULL;
    trial = form->scanner;
    return scanner_skip_row(&trial) >= USUAL_ROW;
}

/* An old kernel prints each row again as text, which may begin with hex digits. */
static void take_row(byte_scanner *scanner, dump *into)
{
    size_t before = into->size;
    for (text_byte byte; scanner_next(scanner, &byte);) {
        add_byte(into, byte.value);
        if (into->size - before == USUAL_ROW && strncmp(scanner->at, "  ", 2) == 0 &&
            byte.spelling == BYTE_BARE_HEX && strlen(scanner->at) <= 2 + USUAL_ROW)
            break;
    }
}

static bool read_rows(text_reader *reader, const char **line, beginning *form, dump *into,
                      crtmcu_error *error)
{
    take_row(&form->scanner, into);
    size_t last_heading_at = 0;
    int headings = 0;
    while ((*line = text_next_line(reader))) {
        beginning next;
        bool follows_text = headings && into->size == last_heading_at && into->size % EDID_BLOCK;
        if ((is_complete(into) && scanner_is_closed(&form->scanner)) ||
            ((is_complete(into) || follows_text) && begins_edid(reader, *line, &next)))
            break;
        if (find_row(*line, form, into)) {
            take_row(&form->scanner, into);
            continue;
        }
        form->scanner.at = "";
        const char *colon = form->has_prefix ? strrchr(*line, ':') : NULL;
        bool is_other_value = is_complete(into) && strstr(*line, "=hex");
        if (!is_other_value && resembles_byte_row(colon ? colon + 1 : *line))
            return FAIL_AT_LINE(reader, error, "this row of the EDID is not whole bytes in hex");
        /* A line or two of text may stand before each extension block, or among a log's rows. */
        size_t unit = form->has_prefix ? USUAL_ROW : EDID_BLOCK;
        headings = into->size == last_heading_at ? headings + 1 : 1;
        last_heading_at = into->size;
        if (headings > 2 || into->size % unit != 0 || is_complete(into))
            break;
    }
    return true;
}

static void read_base64(text_reader *reader, const char **line, const char *at, dump *into)
{
    unsigned bits = 0;
    unsigned bit_count = 0;
    bool goes_on = true;
    while (goes_on) {
        for (const char *digit; *at && (digit = strchr(base64_digits, *at)); at++) {
            bits = (bits & 0xFF) << 6 | (unsigned)(digit - base64_digits);
            bit_count += 6;
            if (bit_count >= 8)
                add_byte(into, (uint8_t)(bits >> (bit_count -= 8)));
        }
        goes_on = !*at && !is_complete(into);
        at = *line = text_next_line(reader);
        goes_on &= at != NULL;
    }
}

static bool add_at(void *context, uint64_t address, uint8_t value, crtmcu_error *error)
{
    (void)error;
    dump *self = context;
    if (address == self->size)
        add_byte(self, value);
    return true;
}

/* i2cdump reads 256 bytes whatever the EEPROM holds. */
static void drop_unused_half(dump *self)
{
    const uint8_t *second = self->bytes + EDID_BLOCK;
    if (self->size == EDID_SEGMENT && self->bytes[EDID_AT_EXTENSION_COUNT] == 0 &&
        (memcmp(second, self->bytes, EDID_BLOCK) == 0 ||
         memcmp(second, second + 1, EDID_BLOCK - 1) == 0))
        self->size = EDID_BLOCK;
}

/* Logs repeat an EDID, sometimes without its extension blocks. That does no harm. */
static bool keep(const text_reader *reader, dump *kept, const dump *found, crtmcu_error *error)
{
    if (has_header(kept) && !has_header(found))
        return true;
    if (!edid_is_valid_size(found->size))
        return FAIL(error, "%s:%zu: the EDID that begins here has %zu bytes, not " EDID_SIZES,
                    reader->name, found->line, found->size);
    size_t shared = kept->size < found->size ? kept->size : found->size;
    if (memcmp(kept->bytes, found->bytes, shared) != 0)
        return FAIL(error, "%s has different EDIDs at lines %zu and %zu; keep one monitor's",
                    reader->name, kept->line, found->line);
    if (kept->size < found->size)
        *kept = *found;
    return true;
}

/* This begins at *line, and leaves there the first line that is not the dump's. */
static bool read_dump(text_reader *reader, const char **line, beginning *form, dump *into,
                      crtmcu_error *error)
{
    into->line = reader->line;
    bool is_read = true;
    if (form->has_offsets)
        is_read = dump_read(reader, line, &form->offsets, add_at, into, error);
    else if (form->base64)
        read_base64(reader, line, form->base64, into);
    else
        is_read = read_rows(reader, line, form, into, error);
    if (form->has_offsets && form->offsets.first.offset_digits == 2)
        drop_unused_half(into);
    if (into->size <= CAPACITY)
        into->size = edid_size_without_repeats(into->bytes, into->size);
    return is_read;
}

/* Moves *line to the first line of the next dump, or to NULL. */
static bool find_dump(text_reader *reader, const char **line, beginning *form)
{
    /* Where an EDID was read twice, edid-decode shows the copy again, as an unknown block. */
    bool is_decoded_block = false;
    while (*line && (is_decoded_block || !begins_edid(reader, *line, form))) {
        is_decoded_block = strstr(*line, "Unknown EDID Extension Block") != NULL;
        *line = text_next_line(reader);
    }
    return *line != NULL;
}

static bool list_records(text_reader *reader, edid_callback *callback, void *user)
{
    if (records_detect(reader) == RECORDS_NONE)
        return false;
    byte_text text;
    bool is_edid = byte_text_read(reader, &text, NULL) && text.count == text.size - text.lowest;
    size_t size = is_edid ? edid_size_without_repeats(text.bytes + text.lowest, text.count) : 0;
    is_edid = edid_is_valid_size(size) &&
              memcmp(text.bytes + text.lowest, EDID_HEADER, EDID_HEADER_SIZE) == 0;
    if (is_edid)
        callback(user, text.bytes + text.lowest, size);
    byte_text_free(&text);
    text_rewind(reader);
    return is_edid;
}

size_t edid_list_in_report(text_reader *reader, edid_callback *callback, void *user)
{
    if (list_records(reader, callback, user))
        return 0;
    size_t damaged = 0;
    const char *line = text_next_line(reader);
    for (beginning form; find_dump(reader, &line, &form);) {
        const char *first = line;
        dump found = {0};
        read_dump(reader, &line, &form, &found, NULL);
        size_t size = found.size < EDID_MAX ? found.size - found.size % EDID_BLOCK : EDID_MAX;
        if (has_header(&found) && size)
            callback(user, found.bytes, size);
        damaged += has_header(&found) && !size;
        if (line == first)
            line = text_next_line(reader);
    }
    return damaged;
}

report_result edid_find_in_report(text_reader *reader, uint8_t edid[EDID_MAX], size_t *size,
                                  crtmcu_error *error)
{
    dump kept = {0};
    const char *line = text_next_line(reader);
    for (beginning form; find_dump(reader, &line, &form);) {
        dump found = {0};
        if (!read_dump(reader, &line, &form, &found, error) || !keep(reader, &kept, &found, error))
            return REPORT_DAMAGED;
    }
    if (!kept.size)
        return REPORT_HAS_NONE;
    *size = kept.size;
    memcpy(edid, kept.bytes, kept.size);
    return REPORT_FOUND;
}
