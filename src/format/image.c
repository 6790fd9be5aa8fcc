#include "format/image.h"

#include "format/bytes/byte_text.h"
#include "format/edid.h"
#include "format/elf.h"
#include "format/file_kind.h"
#include "format/image_headers.h"
#include "format/image_layout.h"
#include "format/image_origin.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SHORTEST_PROSE = 16, CPU_TOP = 0x10000 };
enum { ABOVE_ALL_RAM = 0x1000, LARGEST_EPROM = 1 << 20 /* a 27C080 */ };

typedef struct loading {
    const source *file;
    text_reader *reader;
    const image_target *target;
    crtmcu_error *error;
    size_t needed;

    image_content content;
    uint64_t lowest; /* of the file's addresses */
    uint64_t highest;
    int64_t shift; /* added to a file's address, it gives the CPU's */

    /* One of these is the source of a file that has its own addresses, unless it is ELF. */
    record_format records;
    const header_format *headers;
    const byte_text *dump;
    uint16_t origin; /* of code that its vectors follow without a gap */

    /* For such files, which gather here so that an error leaves the caller's memory alone. */
    uint8_t *bytes;
    uint32_t *lines;
    size_t first_line_outside;
} loading;

static int64_t top_of(const image_target *target)
{
    return (int64_t)target->base + target->size;
}

static bool fits(const loading *self)
{
    return (int64_t)self->lowest + self->shift >= self->target->base &&
           (int64_t)self->highest + self->shift < top_of(self->target);
}

static bool refuse_misfit(loading *self)
{
    const image_target *target = self->target;
    const char *name = self->reader->name;
    int64_t first = (int64_t)self->lowest + self->shift;
    int64_t last = (int64_t)self->highest + self->shift;
    bool is_placed = target->load_at != IMAGE_AT_END;
    if (!self->needed && last < top_of(target))
        self->needed = (size_t)(top_of(target) - first);
    if (!self->first_line_outside && !is_placed)
        return FAIL(self->error, "%s is %zu bytes; %s holds %" PRIu32 "%s", name,
                    self->content.size, target->holder, target->size,
                    self->needed == self->content.size ? "" : ", and the rest is not all padding");
    if (!self->first_line_outside)
        return FAIL(self->error,
                    "%s is %zu bytes and would lie at $%04" PRIX64 "-$%04" PRIX64
                    "; %s holds $%04" PRIX32 "-$%04" PRIX64,
                    name, self->content.size, first, last, target->holder, target->base,
                    top_of(target) - 1);
    const char *advice = "";
    if (is_placed && self->shift)
        advice = " (records have their own addresses, to which --load-at is added)";
    else if (!is_placed && self->highest < target->size)
        advice = " (if it is numbered from 0, give --load-at, as no vectors show where it ends)";
    char line[24] = "";
    if (self->records || self->dump)
        snprintf(line, sizeof line, ":%zu", self->first_line_outside);
    return FAIL(self->error,
                "%s%s: data lies outside the memory: the file spans $%04" PRIX64 "-$%04" PRIX64
                "; %s holds $%04" PRIX32 "-$%04" PRIX64 "%s",
                name, line, first, last, target->holder, target->base, top_of(target) - 1, advice);
}

static bool has_firmware(const loading *self, size_t first)
{
    int value = layout_blank_value(&self->content, first);
    return value < 0 ||
           FAIL(self->error, "%s has no firmware, only $%02X: the part was %s", self->reader->name,
                value, value ? "blank, or not in contact" : "read-protected, or had no power");
}

/* A file that fits stays as it is, unless it might as well be a smaller ROM with padding. */
static bool check_fitting(const loading *self)
{
    if (self->content.lines)
        return true;
    image_layout found = layout_find(&self->content, self->target);
    return found.verdict != LAYOUT_FOUND || found.end >= self->content.size ||
           FAIL(self->error,
                "%s is blank where its vectors should be, and seems to be a %zuK ROM with padding; "
                "keep its first %zu bytes, or give --load-at 0x%04" PRIX64 " to take it as it is",
                self->reader->name, found.end / 1024, found.end, self->shift);
}

static bool find_shift(loading *self)
{
    const image_target *target = self->target;
    if (target->load_at != IMAGE_AT_END || target->is_ram)
        return fits(self) || refuse_misfit(self);
    if (!has_firmware(self, 0))
        return false;
    if (fits(self))
        return check_fitting(self);
    image_layout found = layout_find(&self->content, target);
    if (found.verdict == LAYOUT_FOUND) {
        self->shift = top_of(target) - (int64_t)found.end;
        return true;
    }
    if (found.verdict == LAYOUT_TWO_IMAGES)
        return FAIL(self->error, "%s has different firmware in each 32K half; keep one of them",
                    self->reader->name);
    if (layout_is_whole_64k(&self->content) && !has_firmware(self, ABOVE_ALL_RAM))
        return false;
    self->needed = found.needed;
    if (found.verdict == LAYOUT_NO_VECTORS && !self->content.lines &&
        self->content.size >= 2 * (size_t)target->size)
        return FAIL(self->error,
                    "%s is %zu bytes; %s holds %" PRIu32 ", and no reset vector shows which of "
                    "them are its ROM",
                    self->reader->name, self->content.size, target->holder, target->size);
    return refuse_misfit(self);
}

static bool copy_in(loading *self, uint8_t *memory)
{
    if (!find_shift(self))
        return false;
    if (memory && !self->content.lines && fits(self)) {
        memcpy(memory + (self->shift - self->target->base), self->content.bytes,
               self->content.size);
        return true;
    }
    for (size_t i = 0; memory && i < self->target->size; i++) {
        int64_t at = self->target->base + (int64_t)i - self->shift;
        if (at >= (int64_t)self->lowest && content_has(&self->content, (size_t)at))
            memory[i] = self->content.bytes[at];
    }
    return true;
}

/* The first pass. It goes on past a byte outside the target, so that the error has the range. */
static bool measure_byte(void *context, uint64_t address, uint8_t value, crtmcu_error *error)
{
    (void)value;
    (void)error;
    loading *self = context;
    if (address < self->lowest)
        self->lowest = address;
    if (address > self->highest)
        self->highest = address;
    int64_t at = (int64_t)address + self->shift;
    if (!self->first_line_outside && (at < self->target->base || at >= top_of(self->target)))
        self->first_line_outside = self->reader->line;
    return true;
}

static bool stage_byte(void *context, uint64_t address, uint8_t value, crtmcu_error *error)
{
    loading *self = context;
    if (self->records && self->lines[address] && self->bytes[address] != value)
        return FAIL_AT_LINE(self->reader, error,
                            "sets $%04" PRIX64 " to %02X, but line %" PRIu32 " set it to %02X",
                            address, value, self->lines[address], self->bytes[address]);
    self->bytes[address] = value;
    self->lines[address] = (uint32_t)self->reader->line;
    return true;
}

/* Address 0 is the security byte where it stands alone, and the rest is at the CPU's addresses. */
static bool take_security_byte(loading *self)
{
    if (!self->target->security || self->lowest != 0 || self->shift != 0)
        return false;
    size_t next = 1;
    while (next < self->content.size && !self->lines[next])
        next++;
    if (next == 1 || next < self->target->base)
        return false;
    self->lines[0] = 0;
    self->lowest = next;
    return true;
}

/* The source may have left out the NMI vector, so its two bytes go to both places. */
static bool read_around_gap(loading *self, record_sink *sink)
{
    const uint8_t *bytes = self->file->bytes;
    size_t code_size = self->file->size - VECTORS_SIZE;
    for (size_t at = 0; at < code_size + NMI_SIZE; at++)
        if (!sink(self, self->origin + at, bytes[at], self->error))
            return false;
    for (size_t at = 0; at < VECTORS_SIZE; at++)
        if (!sink(self, VECTORS_START + at, bytes[code_size + at], self->error))
            return false;
    return true;
}

/* A binary file has no lines, so all of it counts as line 1. */
static bool read_addressed(loading *self, record_sink *sink)
{
    text_rewind(self->reader);
    if (self->records)
        return records_read(self->reader, self->records, sink, self, self->error);
    for (size_t at = 0; self->dump && at < self->dump->size; at++) {
        self->reader->line = self->dump->lines[at];
        if (self->reader->line && !sink(self, at, self->dump->bytes[at], self->error))
            return false;
    }
    self->reader->line = 1;
    if (self->headers)
        return headers_read(self->file, self->headers, sink, self, self->error);
    if (self->origin)
        return read_around_gap(self, sink);
    return self->dump || elf_read(self->file, sink, self, self->error);
}

static bool load_addressed(loading *self, uint8_t *memory)
{
    const text_reader *reader = self->reader;
    self->lowest = UINT64_MAX;
    if (!read_addressed(self, measure_byte))
        return false;
    if (self->lowest > self->highest)
        return FAIL(self->error, "%s has no data in its records", reader->name);
    if (self->highest >= LARGEST_EPROM)
        return refuse_misfit(self);
    size_t size = (size_t)self->highest + 1;
    self->bytes = calloc(size, sizeof *self->bytes);
    self->lines = calloc(size, sizeof *self->lines);
    if (!self->bytes || !self->lines)
        return FAIL(self->error, "%s: out of memory", reader->name);
    self->content = (image_content){self->bytes, self->lines, size};
    if (!read_addressed(self, stage_byte))
        return false;
    bool has_security_byte = take_security_byte(self);
    if (!copy_in(self, memory))
        return false;
    if (has_security_byte)
        *self->target->security = self->bytes[0];
    return true;
}

static bool refuse_kind(const loading *self, const char *kind)
{
    return FAIL(self->error, "%s is %s; if it is a raw image, give --load-at", self->file->name,
                kind);
}

/* `content` is the file, or what its text spells. */
static bool load_binary(loading *self, const source *content, uint8_t *memory)
{
    size_t size = content->size;
    if (self->target->load_at == IMAGE_AT_END) {
        const char *kind = foreign_file_kind(content);
        if (edid_is_valid_size(size) && memcmp(content->bytes, EDID_HEADER, EDID_HEADER_SIZE) == 0)
            kind = "an EDID, for --edid";
        if (kind)
            return refuse_kind(self, kind);
        bool ends_at_top = top_of(self->target) == CPU_TOP;
        self->file = content;
        self->headers = ends_at_top ? headers_detect(content) : NULL;
        if (self->headers)
            return load_addressed(self, memory);
        size_t missing = ends_at_top ? raw_find_end(content->bytes, &size) : 0;
        if (ends_at_top && !self->target->is_ram && !missing && size == content->size)
            self->origin = origin_before_gap(content);
        if (self->origin)
            return load_addressed(self, memory);
        self->shift = top_of(self->target) - (int64_t)(size + missing);
    }
    self->content = (image_content){content->bytes, NULL, size};
    self->highest = size - 1;
    return size > LARGEST_EPROM ? refuse_misfit(self) : copy_in(self, memory);
}

/* A few bytes of machine code may happen to be printable, and so may a ROM's filler. */
static bool is_surely_text(const loading *self)
{
    const text_reader *reader = self->reader;
    if (self->target->load_at == IMAGE_AT_END)
        return reader->is_plain && (reader->has_line_end || !self->target->is_ram);
    return reader->is_plain && reader->has_line_end && reader->length >= SHORTEST_PROSE;
}

static bool load_text(loading *self, uint8_t *memory)
{
    const source *file = self->file;
    byte_text text;
    bool loaded = byte_text_read(self->reader, &text, self->error);
    /* Source code and listings have a few numbers too. */
    bool is_prose = text.other_lines > 2 + text.count / 8;
    if (text.form == FORM_NONE || is_prose ||
        (!loaded && text.count < SHORTEST_PROSE / 2 && !is_surely_text(self))) {
        loaded = is_surely_text(self)
                     ? FAIL(self->error,
                            "%s is text, but not records, a hex dump or a list of bytes; if it is "
                            "source code, assemble it first",
                            file->name)
                     : load_binary(self, file, memory);
    } else if (loaded && text.count < text.size) {
        self->dump = &text;
        loaded = load_addressed(self, memory);
    } else if (loaded) {
        source content = {file->name, text.bytes, text.size};
        loaded = load_binary(self, &content, memory);
    }
    self->dump = NULL;
    self->file = file;
    byte_text_free(&text);
    return loaded;
}

static bool load_any(loading *self, uint8_t *memory)
{
    if (is_elf(self->file))
        return load_addressed(self, memory);
    if (self->target->load_at == IMAGE_AT_END && foreign_file_kind(self->file))
        return refuse_kind(self, foreign_file_kind(self->file));
    self->records = records_detect(self->reader);
    if (self->records)
        return load_addressed(self, memory);
    return is_mostly_text(self->reader) ? load_text(self, memory)
                                        : load_binary(self, self->file, memory);
}

bool image_load(const source *file, const image_target *target, uint8_t *memory, size_t *needed,
                crtmcu_error *error)
{
    *needed = 0;
    if (file->size == 0)
        return FAIL(error, "%s is empty", file->name);
    text_reader reader = {.name = file->name};
    bool is_raw = raw_is_evident(file) && !is_elf(file);
    if (!is_raw && !text_open(&reader, file, error))
        return false;
    loading self = {.file = file, .reader = &reader, .target = target, .error = error};
    self.shift = target->load_at == IMAGE_AT_END ? 0 : target->load_at;
    bool loaded = is_raw ? load_binary(&self, file, memory) : load_any(&self, memory);
    *needed = self.needed;
    if (loaded && target->guessed_origin)
        *target->guessed_origin = self.origin;
    free(self.bytes);
    free(self.lines);
    text_close(&reader);
    return loaded;
}
