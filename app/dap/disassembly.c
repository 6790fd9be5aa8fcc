/*
 * A dump's disassembly, as a source file. It is a linear sweep of the ROM, which data can throw out
 * of step. An address that the sweep misses gets a listing of its own, which falls into step there.
 */
#include "dap/adapter.h"

#include <stdlib.h>

/* A reference is this plus the address at which its listing falls into step. */
enum { FIRST_REFERENCE = ADDRESSES };

typedef struct sweep {
    crtmcu *machine;
    uint32_t anchor;
    uint32_t address;
    uint32_t next;
    json_int_t line; /* from 1 */
    char text[128];
} sweep;

static sweep begin_sweep(const adapter *self, json_int_t reference)
{
    crtmcu *machine = self->session->machine;
    return (sweep){.machine = machine,
                   .anchor = (uint32_t)(reference - FIRST_REFERENCE),
                   .next = crtmcu_chip_of(machine)->rom_base};
}

static bool next_line(sweep *self)
{
    const crtmcu_chip *chip = crtmcu_chip_of(self->machine);
    if (self->next >= chip->rom_base + chip->rom_size)
        return false;
    self->address = self->next;
    self->next += crtmcu_instruction_at(self->machine, (uint16_t)self->address, self->text,
                                        sizeof self->text);
    if (self->address < self->anchor && self->next > self->anchor) {
        snprintf(self->text, sizeof self->text, ".byte $%02X",
                 crtmcu_peek(self->machine, (uint16_t)self->address));
        self->next = self->address + 1;
    }
    self->line++;
    return true;
}

bool is_disassembly(const adapter *self, json_int_t reference)
{
    return !self->source_count && reference >= FIRST_REFERENCE &&
           reference < FIRST_REFERENCE + ADDRESSES;
}

json_t *disassembly_text(const adapter *self, json_int_t reference)
{
    char *text = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&text, &size);
    if (!out)
        return NULL;
    for (sweep at = begin_sweep(self, reference); next_line(&at);)
        fprintf(out, "%-32s ; %s\n", at.text,
                format_address(at.machine, (uint16_t)at.address).text);
    fclose(out);
    json_t *made = lenient_string(text, size);
    free(text);
    return made;
}

int32_t disassembly_address(const adapter *self, json_int_t reference, json_int_t line)
{
    for (sweep at = begin_sweep(self, reference); next_line(&at);)
        if (at.line == line)
            return (int32_t)at.address;
    return -1;
}

/* 0 if no line of that listing begins at the address. */
static json_int_t line_of(const adapter *self, json_int_t reference, uint16_t address)
{
    for (sweep at = begin_sweep(self, reference); next_line(&at) && at.address <= address;)
        if (at.address == address)
            return at.line;
    return 0;
}

bool add_disassembly_line(const adapter *self, json_t *object, const char *key, uint16_t address)
{
    if (self->source_count)
        return false;
    json_int_t reference = FIRST_REFERENCE;
    json_int_t line = line_of(self, reference, address);
    char name[32] = "rom.s";
    if (!line) {
        reference += address;
        line = line_of(self, reference, address);
        snprintf(name, sizeof name, "rom-%04X.s", address);
    }
    if (!line)
        return false;
    json_object_set_new(object, key,
                        json_pack("{ss sI}", "name", name, "sourceReference", reference));
    json_object_set_new(object, "line", json_integer(line - 1 + self->first_line));
    return true;
}
