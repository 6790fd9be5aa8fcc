/*
 * A dump's disassembly, as a source file. An editor keeps the text of a source, so a patch, or code
 * that the disassembler had not found, makes a new listing. The breakpoints of the old ones stay.
 */
#include "dap/adapter.h"

#include <crtmcu/dump.h>
#include <stdlib.h>
#include <string.h>

/* A reference is this plus the index of its listing. */
enum { FIRST_REFERENCE = ADDRESSES, MAX_ENTRIES = 256, HEX_DIGITS = 4 };

struct rom_listing {
    uint8_t rom[ADDRESSES];    /* what it was made from */
    uint32_t lines[ADDRESSES]; /* of each instruction, from 1; else 0 */
    uint16_t entries[MAX_ENTRIES];
    size_t entry_count;
    char *text;
    size_t size;
};

static void write_text(void *stream, const char *text, size_t size)
{
    fwrite(text, 1, size, stream);
}

/* For the caller to free, or NULL. */
static char *disassemble(const crtmcu *machine, const rom_listing *self, crtmcu_listing what)
{
    const crtmcu_chip *chip = crtmcu_chip_of(machine);
    crtmcu_dump dump = {.size = sizeof dump,
                        .name = "rom.bin",
                        .bytes = self->rom,
                        .byte_count = chip->rom_size,
                        .load_at = (int32_t)chip->rom_base,
                        .entries = self->entries,
                        .entry_count = self->entry_count,
                        .source_name = "rom.s"};
    char *text = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&text, &size);
    if (!out)
        return NULL;
    bool is_made = crtmcu_disassemble_with_log(machine, &dump, NULL, what, write_text, out, NULL);
    if (fclose(out) == 0 && is_made)
        return text;
    free(text);
    return NULL;
}

static bool is_address(const char *word)
{
    return word[-1] == ' ' && strspn(word, "0123456789ABCDEF") == HEX_DIGITS &&
           strchr(" ;,", word[HEX_DIGITS]);
}

/* The comments' addresses get a $, so that they can be typed into the console. */
static void copy_line(rom_listing *self, FILE *out, const char *line, uint32_t number)
{
    const char *comment = NULL;
    for (const char *at = line; *at && !comment; at++) {
        const char *close = *at == '"' ? strchr(at + 1, '"') : NULL;
        comment = *at == ';' && at > line ? at : NULL;
        at = close ? close : at;
    }
    const char *code = line + strspn(line, " ");
    if (comment && code > line && *code != '.' && comment[1] && is_address(comment + 2))
        self->lines[strtoul(comment + 2, NULL, 16)] = number;
    for (const char *at = line; *at; at++) {
        if (comment && at > comment && is_address(at))
            fputc('$', out);
        fputc(*at, out);
    }
    fputc('\n', out);
}

static bool write_listing(const crtmcu *machine, rom_listing *self)
{
    char *text = disassemble(machine, self, CRTMCU_LISTING_SOURCE);
    FILE *out = text ? open_memstream(&self->text, &self->size) : NULL;
    uint32_t number = 0;
    for (char *line = text, *end; out && (end = strchr(line, '\n')); line = end + 1) {
        *end = '\0';
        copy_line(self, out, line, ++number);
    }
    free(text);
    return out && fclose(out) == 0;
}

/* Names such as L8152 are not used for frames, so each subroutine without a name gets one. */
static void name_subroutines(crtmcu *machine, const char *listing)
{
    for (const char *at = listing; (at = strstr(at, "\nL")); at++) {
        char *end = NULL;
        unsigned long address = strtoul(at + 2, &end, 16);
        char name[16];
        snprintf(name, sizeof name, "sub_%04X", (uint16_t)address);
        if (*end == ':' && strncmp(end + 1 + strspn(end + 1, " "), "; called", 8) == 0)
            crtmcu_add_label(machine, name, (uint16_t)address, NULL);
    }
}

/* What the listing names can then be used in expressions. */
static void adopt_labels(crtmcu *machine, const rom_listing *self)
{
    char *labels = disassemble(machine, self, CRTMCU_LISTING_LABELS);
    if (labels && crtmcu_load_symbols(machine, "rom.lbl", labels, strlen(labels), NULL))
        name_subroutines(machine, self->text);
    free(labels);
}

/* `entry` is an address that must be code, or -1. */
static bool add_listing(adapter *self, int32_t entry)
{
    crtmcu *machine = self->session->machine;
    const crtmcu_chip *chip = crtmcu_chip_of(machine);
    rom_listing *made = self->listing_count < MAX_LISTINGS ? calloc(1, sizeof *made) : NULL;
    if (!made)
        return false;
    if (self->listing_count) {
        const rom_listing *last = self->listings[self->listing_count - 1];
        memcpy(made->entries, last->entries, sizeof made->entries);
        made->entry_count = last->entry_count;
    }
    if (entry >= 0 && made->entry_count < MAX_ENTRIES)
        made->entries[made->entry_count++] = (uint16_t)entry;
    for (uint32_t i = 0; i < chip->rom_size; i++)
        made->rom[i] = crtmcu_peek(machine, (uint16_t)(chip->rom_base + i));
    if (!write_listing(machine, made)) {
        free(made->text);
        free(made);
        return false;
    }
    self->listings[self->listing_count++] = made;
    return true;
}

void list_dump(adapter *self)
{
    crtmcu *machine = self->session->machine;
    if (!self->source_count && crtmcu_chip_of(machine)->rom_size && add_listing(self, -1) &&
        !crtmcu_debugger_name_at(self->session->debugger, 0))
        adopt_labels(machine, self->listings[0]);
}

void free_listings(adapter *self)
{
    while (self->listing_count) {
        rom_listing *last = self->listings[--self->listing_count];
        free(last->text);
        free(last);
    }
}

bool is_disassembly(const adapter *self, json_int_t reference)
{
    return reference >= FIRST_REFERENCE &&
           reference < FIRST_REFERENCE + (json_int_t)self->listing_count;
}

json_t *disassembly_source(size_t index)
{
    char name[32] = "rom.s";
    if (index)
        snprintf(name, sizeof name, "rom-%zu.s", index + 1);
    return json_pack("{ss ss sI}", "name", name, "path", name, "sourceReference",
                     FIRST_REFERENCE + (json_int_t)index);
}

json_t *disassembly_text(const adapter *self, json_int_t reference)
{
    const rom_listing *listing = self->listings[reference - FIRST_REFERENCE];
    return lenient_string(listing->text, listing->size);
}

int32_t disassembly_address(const adapter *self, json_int_t reference, json_int_t *line)
{
    const rom_listing *listing = self->listings[reference - FIRST_REFERENCE];
    for (int32_t address = 0; address < ADDRESSES; address++)
        if (listing->lines[address] && listing->lines[address] >= *line) {
            *line = listing->lines[address];
            return address;
        }
    return -1;
}

static bool is_current(const rom_listing *self, crtmcu *machine)
{
    const crtmcu_chip *chip = crtmcu_chip_of(machine);
    for (uint32_t i = 0; i < chip->rom_size; i++)
        if (self->rom[i] != crtmcu_peek(machine, (uint16_t)(chip->rom_base + i)))
            return false;
    return true;
}

static bool has_tried(const rom_listing *self, uint16_t address)
{
    for (size_t i = 0; i < self->entry_count; i++)
        if (self->entries[i] == address)
            return true;
    return self->lines[address];
}

/* The first listing that shows the address as it is, or else the last. */
static size_t listing_for(adapter *self, uint16_t address, bool is_code)
{
    size_t latest = self->listing_count;
    for (size_t i = 0; i < self->listing_count; i++) {
        if (!is_current(self->listings[i], self->session->machine))
            continue;
        if (!is_code || has_tried(self->listings[i], address))
            return i;
        latest = i;
    }
    bool is_known = has_tried(self->listings[self->listing_count - 1], address);
    if (!add_listing(self, is_code && !is_known ? address : -1) && latest < self->listing_count)
        return latest;
    return self->listing_count - 1;
}

bool add_disassembly_line(adapter *self, json_t *object, uint16_t address, bool is_code)
{
    const crtmcu_chip *chip = crtmcu_chip_of(self->session->machine);
    if (!self->listing_count || address - chip->rom_base >= chip->rom_size)
        return false;
    size_t index = listing_for(self, address, is_code);
    /* An instruction may hide in the operand of another. */
    uint32_t line = 0;
    for (int back = 0; back < 3 && !line; back++)
        line = self->listings[index]->lines[(uint16_t)(address - back)];
    if (!line)
        return false;
    json_object_set_new(object, "source", disassembly_source(index));
    json_object_set_new(object, "line", json_integer((json_int_t)line - 1 + self->first_line));
    return true;
}
