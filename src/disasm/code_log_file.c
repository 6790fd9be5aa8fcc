/* The code/data log as text. docs/disasm.md has the format. */
#include "disasm/code_log.h"
#include "format/text.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define SIGNATURE "crtmcu-code-log"

enum { LOG_VERSION = 1, ADDRESSES_A_LINE = 16, LINE_SIZE = 128 };

typedef struct writer {
    crtmcu_text_callback *callback;
    void *user;
} writer;

/* Blank bytes at the start are left out, so that a larger ROM with the same image has its CRC. */
static uint32_t crc32_of(const logged_rom *rom)
{
    uint32_t address = rom->base;
    uint32_t end = rom->base + rom->size;
    while (address < end && rom->bytes[address] == 0xFF)
        address++;
    uint32_t crc = UINT32_MAX;
    for (; address < end; address++) {
        crc ^= rom->bytes[address];
        for (int bit = 0; bit < 8; bit++)
            crc = crc >> 1 ^ (crc & 1 ? 0xEDB88320U : 0);
    }
    return ~crc;
}

static void put(const writer *to, const char *format, ...) PRINTF_LIKE(2, 3);

static void put(const writer *to, const char *format, ...)
{
    char line[LINE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    to->callback(to->user, line, strlen(line));
}

static void put_code(const writer *to, const code_log *self)
{
    unsigned count = 0;
    for (unsigned address = 0; address < CPU_ADDRESSES; address++) {
        if (!(self->marks[address] & LOG_CODE))
            continue;
        put(to, "%s %04X", count % ADDRESSES_A_LINE ? "" : "code", address);
        if (++count % ADDRESSES_A_LINE == 0)
            put(to, "\n");
    }
    if (count % ADDRESSES_A_LINE)
        put(to, "\n");
}

void code_log_write(const code_log *self, const uint8_t *bytes, uint32_t base, uint32_t size,
                    crtmcu_text_callback *callback, void *user)
{
    const writer to = {callback, user};
    put(&to, SIGNATURE " %d\nimage %08lX\n", LOG_VERSION,
        (unsigned long)crc32_of(&(logged_rom){bytes, base, size}));
    put_code(&to, self);
    for (unsigned address = 0; address < CPU_ADDRESSES; address++) {
        unsigned first = address;
        while (address < CPU_ADDRESSES && self->marks[address] & LOG_DATA)
            address++;
        if (address > first)
            put(&to, "data %04X %04X\n", first, address - 1);
    }
    for (size_t i = 0; i < self->jump_count; i++)
        put(&to, "jump %04X %04X\n", self->jumps[i].from, self->jumps[i].to);
    for (unsigned pc = 0; pc < CPU_ADDRESSES; pc++)
        if (code_log_sweeps(self, pc))
            put(&to, "sweep %04X %04X %04X\n", pc, self->reads[pc].first, self->reads[pc].last);
    put(&to, "end\n");
}

/* Gives how many addresses the text has, or 0 if it has anything else. */
static size_t parse_addresses(const char *text, uint16_t addresses[ADDRESSES_A_LINE])
{
    size_t count = 0;
    for (; *(text = text_skip_spaces(text)) && !text_is_comment(text); text += 4) {
        if (text_hex_run(text) != 4 || count == ADDRESSES_A_LINE)
            return 0;
        addresses[count++] = (uint16_t)strtoul(text, NULL, 16);
    }
    return count;
}

static bool read_record(code_log *self, const char *line)
{
    uint16_t at[ADDRESSES_A_LINE];
    size_t count = parse_addresses(line + strcspn(line, " \t"), at);
    size_t word = strcspn(line, " \t");
    if (word == 4 && text_take(&line, "code") && count) {
        for (size_t i = 0; i < count; i++)
            self->marks[at[i]] |= LOG_CODE;
    } else if (word == 4 && text_take(&line, "data") && count == 2 && at[0] <= at[1]) {
        for (unsigned address = at[0]; address <= at[1]; address++)
            self->marks[address] |= LOG_DATA;
    } else if (word == 4 && text_take(&line, "jump") && count == 2) {
        code_log_add_jump(self, at[0], at[1]);
    } else if (word == 5 && text_take(&line, "sweep") && count == 3 && at[1] <= at[2]) {
        self->reads[at[0]] = (logged_reads){at[1], at[2], MIN_SWEEP};
    } else {
        return false;
    }
    return true;
}

static const char *next_record(text_reader *reader)
{
    const char *line = text_next_line(reader);
    while (line && text_is_comment(line))
        line = text_next_line(reader);
    return line;
}

static bool read_header(text_reader *reader, const logged_rom *rom, crtmcu_error *error)
{
    const char *line = next_record(reader);
    if (!line || !text_take(&line, SIGNATURE " "))
        return FAIL(error,
                    "%s is not a code log, which begins with \"" SIGNATURE
                    "\" (`crtmcu run --code-log NEW_FILE` makes one)",
                    reader->name);
    if (strtol(line, NULL, 10) != LOG_VERSION)
        return FAIL_AT_LINE(reader, error,
                            "the log has version %.10s, and this crtmcu reads version %d", line,
                            LOG_VERSION);
    line = next_record(reader);
    if (!line || !text_take(&line, "image ") || text_hex_run(line) != 8)
        return FAIL_AT_LINE(reader, error, "expected \"image\" and a CRC of 8 hex digits");
    unsigned long crc = crc32_of(rom);
    if (strtoul(line, NULL, 16) != crc)
        return FAIL_AT_LINE(reader, error,
                            "the log is of another image: its CRC is %.8s, and this image's is "
                            "%08lX (each image needs a log of its own, and the same --chip)",
                            line, crc);
    return true;
}

static bool read_records(code_log *self, text_reader *reader, crtmcu_error *error)
{
    for (const char *line; (line = next_record(reader));) {
        if (strcmp(line, "end") == 0)
            return !next_record(reader) ||
                   FAIL_AT_LINE(reader, error, "there is more after \"end\"");
        if (!read_record(self, line))
            return FAIL_AT_LINE(reader, error,
                                "expected code, data, jump or sweep, with addresses of 4 hex "
                                "digits (mend the line, or delete the log)");
    }
    return FAIL(error, "%s is cut short: its last line is not \"end\" (add it, or delete the log)",
                reader->name);
}

bool code_log_read(code_log *self, const source *file, const logged_rom *rom, crtmcu_error *error)
{
    text_reader reader;
    if (!text_open(&reader, file, error))
        return false;
    bool read = read_header(&reader, rom, error) && read_records(self, &reader, error);
    text_close(&reader);
    return read;
}
