#include "format/debug_file.h"

#include "format/c_records.h"
#include "format/debug_record.h"
#include "format/line_map.h"
#include "sim/array.h"

#include <stdio.h>
#include <string.h>

enum {
    FORMAT_VERSION = 2,
    LINE_TYPE_EXTERNAL = 1,
    MAX_CLAIMS = 1000000,
    MAX_SEGMENTS = 256,
    MAX_USES = 16384
};

typedef struct span_list {
    span *spans; /* by id */
    size_t count;
} span_list;

typedef struct loader {
    debug_info *debug;
    debug_record record;
    span_list segments;
    span_list spans;
    line_claim *claims;
    size_t claim_count;
    uint32_t *proc_ids; /* of the symbols that name a scope, in rising order once all are read */
    size_t proc_count;
    short_statement *lines; /* by id; the size is 0 unless the line is one statement of assembly */
    size_t line_count;
} loader;

/* Each reader of a record gives NULL, or what is wrong. */
static const char no_memory[] = "out of memory";
static const char incomplete[] = "a field is missing or is no number; is the file cut short?";
static const char out_of_order[] = "its id is out of order";
static const char dangling[] = "it refers to a record that is not there; is the file cut short?";

static bool number(const loader *self, record_key key, uint32_t *value)
{
    return record_number(&self->record, key, value);
}

static bool has_id(const loader *self, size_t expected)
{
    uint32_t id;
    return number(self, KEY_ID, &id) && id == expected;
}

static const char *read_version(loader *self)
{
    uint32_t major;
    return number(self, KEY_MAJOR, &major) && major == FORMAT_VERSION
               ? NULL
               : "only version 2 of ld65's debug files is known";
}

static const char *read_file(loader *self)
{
    debug_info *debug = self->debug;
    if (!self->record.values[KEY_NAME])
        return incomplete;
    if (!has_id(self, debug->file_count))
        return out_of_order;
    char **files = array_grow(debug->files, debug->file_count, sizeof *files);
    if (!files)
        return no_memory;
    debug->files = files;
    char *name = calloc(self->record.name_length + 1, 1);
    if (!name)
        return no_memory;
    files[debug->file_count++] =
        memcpy(name, self->record.values[KEY_NAME], self->record.name_length);
    return c_records_read_file(&debug->c, &self->record) ? NULL : no_memory;
}

static const char *read_csym(loader *self)
{
    return c_records_read_csym(&self->debug->c, &self->record) ? NULL : no_memory;
}

static const char *read_function_scope(loader *self)
{
    c_records_read_scope(&self->debug->c, &self->record);
    return NULL;
}

static uint32_t clip(uint64_t address)
{
    return address < SYMBOL_ADDRESSES ? (uint32_t)address : SYMBOL_ADDRESSES;
}

static const char *add_span(loader *self, span_list *list, uint64_t base, bool is_data)
{
    uint32_t start;
    uint32_t size;
    if (!number(self, KEY_START, &start) || !number(self, KEY_SIZE, &size))
        return incomplete;
    if (!has_id(self, list->count))
        return out_of_order;
    span *spans = array_grow(list->spans, list->count, sizeof *spans);
    if (!spans)
        return no_memory;
    list->spans = spans;
    spans[list->count++] = (span){clip(base + start), clip(base + start + size), is_data};
    return NULL;
}

/* A segment that is written to no file holds variables. */
static const char *read_segment(loader *self)
{
    debug_info *debug = self->debug;
    const char *type = self->record.values[KEY_TYPE];
    bool is_in_image = self->record.values[KEY_ONAME];
    const char *fault = add_span(self, &self->segments, 0, !is_in_image);
    if (fault || debug->segment_count == MAX_SEGMENTS)
        return fault;
    segment_info *segments = array_grow(debug->segments, debug->segment_count, sizeof *segments);
    if (!segments)
        return no_memory;
    debug->segments = segments;
    const span *added = &self->segments.spans[self->segments.count - 1];
    bool is_writable = type && text_take(&type, "rw");
    segments[debug->segment_count++] =
        (segment_info){added->start, added->end, is_writable, is_in_image};
    for (uint32_t address = added->start; is_writable && address < added->end; address++)
        debug->at[address].is_writable = true;
    return NULL;
}

/* Only data has a type. */
static const char *read_span(loader *self)
{
    uint32_t id;
    if (!number(self, KEY_SEG, &id))
        return incomplete;
    if (id >= self->segments.count)
        return dangling;
    const span *segment = &self->segments.spans[id];
    return add_span(self, &self->spans, segment->start,
                    segment->is_data || self->record.values[KEY_TYPE]);
}

static void mark_boundaries(address_info *at, const span *around)
{
    if (around->start == around->end)
        return;
    at[around->start].is_boundary = true;
    if (around->end < SYMBOL_ADDRESSES)
        at[around->end].is_boundary = true;
}

/* A scope without a parent is a module. */
static const char *read_scope(loader *self)
{
    uint32_t id;
    const char *list = self->record.values[KEY_PARENT] ? NULL : self->record.values[KEY_SPAN];
    while (record_next(&list, &id)) {
        if (id >= self->spans.count)
            return dangling;
        mark_boundaries(self->debug->at, &self->spans.spans[id]);
    }
    if (!number(self, KEY_SYM, &id))
        return NULL;
    uint32_t *ids = array_grow(self->proc_ids, self->proc_count, sizeof *ids);
    if (!ids)
        return no_memory;
    self->proc_ids = ids;
    ids[self->proc_count++] = id;
    return NULL;
}

/* `claims` is how many the line has just added. */
static const char *note_statement(loader *self, size_t claims)
{
    if (!has_id(self, self->line_count))
        return NULL;
    short_statement *lines = array_grow(self->lines, self->line_count, sizeof *lines);
    if (!lines)
        return no_memory;
    self->lines = lines;
    lines[self->line_count++] = (short_statement){0};
    const line_claim *only = claims == 1 ? &self->claims[self->claim_count - 1] : NULL;
    uint32_t size = only ? only->span.end - only->span.start : 0;
    if (only && only->kind == LINE_ASSEMBLY && !only->span.is_data && size <= LONGEST_INSTRUCTION)
        lines[self->line_count - 1] = (short_statement){(uint16_t)only->span.start, (uint8_t)size};
    return NULL;
}

static const char *read_line(loader *self)
{
    size_t claims_before = self->claim_count;
    line_claim claim = {.kind = LINE_ASSEMBLY};
    if (!number(self, KEY_FILE, &claim.file) || !number(self, KEY_LINE, &claim.line))
        return incomplete;
    uint32_t type = 0;
    if (number(self, KEY_TYPE, &type) && type)
        claim.kind = type == LINE_TYPE_EXTERNAL ? LINE_C : LINE_MACRO;
    const char *list = self->record.values[KEY_SPAN];
    for (uint32_t id; record_next(&list, &id);) {
        if (id >= self->spans.count || claim.file >= self->debug->file_count)
            return dangling;
        if (self->claim_count == MAX_CLAIMS)
            return "the lines have more than a million spans";
        line_claim *claims = array_grow(self->claims, self->claim_count, sizeof *claims);
        if (!claims)
            return no_memory;
        self->claims = claims;
        claim.span = self->spans.spans[id];
        claims[self->claim_count++] = claim;
    }
    return note_statement(self, self->claim_count - claims_before);
}

static const char *read_references(loader *self, uint16_t address, bool is_import)
{
    debug_info *debug = self->debug;
    symbol_use use = {.address = address, .first = debug->reference_count};
    const char *list = self->record.values[KEY_REF];
    for (uint32_t id; record_next(&list, &id);) {
        if (id >= self->line_count || self->lines[id].size < 2)
            continue;
        short_statement *grown =
            array_grow(debug->references, debug->reference_count, sizeof *grown);
        if (!grown)
            return no_memory;
        debug->references = grown;
        grown[debug->reference_count++] = self->lines[id];
        use.count++;
    }
    if (!use.count || debug->use_count == MAX_USES)
        return NULL;
    symbol_use *uses = array_grow(debug->uses, debug->use_count, sizeof *uses);
    if (!uses)
        return no_memory;
    debug->uses = uses;
    if (is_import && !(use.import = calloc(self->record.name_length + 1, 1)))
        return no_memory;
    if (is_import)
        memcpy(use.import, self->record.values[KEY_NAME], self->record.name_length);
    uses[debug->use_count++] = use;
    return NULL;
}

static int by_value(const void *first, const void *second)
{
    uint32_t a = *(const uint32_t *)first;
    uint32_t b = *(const uint32_t *)second;
    return (a > b) - (a < b);
}

static const char *read_symbol(loader *self)
{
    const debug_record *record = &self->record;
    const char *type = record->values[KEY_TYPE];
    uint32_t id;
    uint32_t value;
    if (!type || !record->values[KEY_NAME] || !number(self, KEY_ID, &id))
        return incomplete;
    if (text_take(&type, "imp"))
        return read_references(self, 0, true);
    if (!number(self, KEY_VAL, &value) || value >= SYMBOL_ADDRESSES || !record->name_length)
        return NULL;
    symbol found = {.address = (uint16_t)value,
                    .is_described = true,
                    .is_constant = !text_take(&type, "lab") && !record->values[KEY_SEG],
                    .is_local = record->values[KEY_PARENT] != NULL};
    if (self->proc_count && bsearch(&id, self->proc_ids, self->proc_count, sizeof id, by_value))
        number(self, KEY_SIZE, &found.proc_size);
    symbol_list *names = &self->debug->names;
    if (!symbol_list_add(names, found, record->values[KEY_NAME], record->name_length) ||
        !c_records_read_symbol(self->debug, record, &names->symbols[names->count - 1]))
        return no_memory;
    return found.is_constant ? NULL : read_references(self, found.address, false);
}

/* Lines come before the spans that they refer to, so they wait for a second pass. */
static bool read_records(loader *self, text_reader *reader, int pass, crtmcu_error *error)
{
    static const struct {
        const char *word;
        int pass;
        const char *(*read)(loader *self);
    } kinds[] = {
        {"line ", 2, read_line},       {"span ", 1, read_span}, {"sym ", 2, read_symbol},
        {"scope ", 1, read_scope},     {"file ", 1, read_file}, {"seg ", 1, read_segment},
        {"version ", 1, read_version}, {"csym ", 1, read_csym}, {"scope ", 2, read_function_scope},
    };
    text_rewind(reader);
    for (const char *line; (line = text_next_line(reader));)
        for (size_t i = 0; i < sizeof kinds / sizeof kinds[0]; i++) {
            if (kinds[i].pass != pass || !text_take(&line, kinds[i].word))
                continue;
            const char *fault = record_parse(&self->record, line)
                                    ? kinds[i].read(self)
                                    : "expected KEY=VALUE, with commas between";
            if (fault)
                return FAIL_AT_LINE(reader, error, "%srecord: %s", kinds[i].word, fault);
            break;
        }
    return true;
}

/* Decoding replaces what is not ASCII, but the path of a source file needs its real bytes. */
static void restore_high_bytes(text_reader *reader, const source *file)
{
    if (reader->is_plain || memchr(file->bytes, 0, file->size))
        return;
    size_t next = 0;
    for (char *each = reader->chars; each < reader->chars + reader->length; each++) {
        while (*each == TEXT_NOT_ASCII && next < file->size) {
            const uint8_t *rest = file->bytes + next;
            size_t left = file->size - next;
            if (left >= 3 && memcmp(rest, "\xEF\xBB\xBF", 3) == 0)
                next += 2;
            else if (left >= 2 && memcmp(rest, "\xC2\xA0", 2) == 0)
                next += 1;
            else if (*rest >= 0x80 && *rest != 0xA0)
                *each = (char)*rest;
            next++;
        }
    }
}

bool is_debug_file(text_reader *reader)
{
    const char *line = text_next_line(reader);
    while (line && text_is_comment(line))
        line = text_next_line(reader);
    text_rewind(reader);
    return line && text_take_word(&line, "version");
}

static bool load(loader *self, text_reader *reader, crtmcu_error *error)
{
    if (!read_records(self, reader, 1, error))
        return false;
    if (self->proc_count)
        qsort(self->proc_ids, self->proc_count, sizeof *self->proc_ids, by_value);
    if (!read_records(self, reader, 2, error))
        return false;
    if (!self->claim_count && !self->debug->names.count)
        return FAIL(error, "%s has no symbols or lines; compile and assemble with -g",
                    reader->name);
    for (size_t i = 0; i < self->segments.count; i++)
        mark_boundaries(self->debug->at, &self->segments.spans[i]);
    return (line_map_mark_segments(self->debug->at, self->segments.spans, self->segments.count) &&
            line_map_make(self->debug, self->claims, self->claim_count) &&
            c_records_finish(self->debug)) ||
           FAIL(error, "%s: out of memory", reader->name);
}

bool debug_file_read(text_reader *reader, const source *file, debug_info *debug,
                     crtmcu_error *error)
{
    debug->at = calloc(SYMBOL_ADDRESSES, sizeof *debug->at);
    if (!debug->at)
        return FAIL(error, "%s: out of memory", reader->name);
    snprintf(debug->name, sizeof debug->name, "%s", reader->name);
    restore_high_bytes(reader, file);
    loader self = {.debug = debug};
    bool loaded = load(&self, reader, error);
    free(self.segments.spans);
    free(self.spans.spans);
    free(self.claims);
    free(self.proc_ids);
    free(self.lines);
    return loaded;
}

void debug_info_free(debug_info *debug)
{
    symbol_list_free(&debug->names);
    for (size_t i = 0; i < debug->file_count; i++)
        free(debug->files[i]);
    free(debug->files);
    free(debug->at);
    c_symbols_free(&debug->c);
    for (size_t i = 0; i < debug->use_count; i++)
        free(debug->uses[i].import);
    free(debug->uses);
    free(debug->references);
    free(debug->segments);
    *debug = (debug_info){0};
}
