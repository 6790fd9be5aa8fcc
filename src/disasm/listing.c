#include "disasm/listing.h"

#include "disasm/bit_names.h"
#include "disasm/references.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    LINE_SIZE = 512,
    NAME_SIZE = LONGEST_LABEL + 4,
    HALF_SIZE = NAME_SIZE + 4,
    TEXT_SIZE = LONGEST_LABEL + 32,
    BYTES_A_LINE = 8,
    SHORTEST_FILL = 16,
    SHORTEST_STRING = 6,
    SHORTEST_WORD = 3, /* of capitals, with a NUL after it */
    LONGEST_STRING = 48
};

typedef struct listing {
    const code_map *map;
    const labels *names;
    references *uses;
    crtmcu_text_callback *callback;
    void *user;
    instruction before; /* zeroed unless it is the only way to the next line */
} listing;

static void put(const listing *self, const char *format, ...) PRINTF_LIKE(2, 3);

static void put(const listing *self, const char *format, ...)
{
    char line[LINE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    self->callback(self->user, line, strlen(line));
}

/* With a log, a star marks each instruction that ran. */
static void put_line(const listing *self, unsigned address, const char *text, const char *note)
{
    bool ran = self->map->log && self->map->log->marks[address] & LOG_CODE;
    put(self, "        %-31s ; %04X%s%s%s\n", text, address, ran ? " *" : "", *note ? "  " : "",
        note);
}

static void put_definition(const listing *self, unsigned address, const char *definition)
{
    char uses[REFERENCES_TEXT_SIZE];
    references_describe(self->uses, (uint16_t)address, uses);
    if (!*uses && self->map->marks[address] & MARK_INFERRED)
        put(self, "%-39s ; nothing known leads here, but it reads as code\n", definition);
    else if (*uses)
        put(self, "%-39s ; %s\n", definition, uses);
    else
        put(self, "%s\n", definition);
}

/* Writes "L8123", or "L8123-1" for an address that is meant for RTS. */
static void format_address(const listing *self, const address_byte *half, char text[NAME_SIZE])
{
    const char *name = self->names->at[half->target];
    if (name && code_map_has(self->map, half->target))
        snprintf(text, NAME_SIZE, "%s%s", name, half->is_one_less ? "-1" : "");
    else
        snprintf(text, NAME_SIZE, "$%04X", (uint16_t)(half->target - half->is_one_less));
}

/* Writes "<L8123" or ">(L8123-1)". False if the byte is not known to be half of an address. */
static bool format_half(const listing *self, unsigned address, char text[HALF_SIZE])
{
    const address_byte *half = &self->map->addresses[address];
    unsigned stored = (uint16_t)(half->target - half->is_one_less);
    bool is_high = half->part == PART_HIGH;
    if (!half->part || half->target < 0x100 ||
        self->map->bytes[address] != (uint8_t)(is_high ? stored >> 8 : stored))
        return false;
    char name[NAME_SIZE];
    format_address(self, half, name);
    snprintf(text, HALF_SIZE, half->is_one_less ? "%c(%s)" : "%c%s", is_high ? '>' : '<', name);
    return true;
}

/* ca65 must know a zero-page address before its use, so those are defined at the top too. */
static bool is_defined_in_place(const listing *self, unsigned address)
{
    return self->names->at[address] && address >= 0x100 && code_map_has(self->map, address);
}

static bool is_quotable(const char *name)
{
    for (const char *each = name; *each; each++)
        if ((unsigned char)*each < ' ' || *each == '\'')
            return false;
    return *name && strlen(name) < LINE_SIZE / 2;
}

static void put_summary_of_log(const listing *self)
{
    const code_map *map = self->map;
    unsigned ran = 0;
    for (unsigned address = map->first; address <= map->last; address++)
        ran += map->marks[address] & MARK_REACHED && map->log->marks[address] & LOG_CODE;
    put(self, "; Of its %u instructions, the log saw %u run. Those have a * after their address.\n",
        map->instruction_count, ran);
}

static void put_header(const listing *self, const char *name)
{
    const code_map *map = self->map;
    put(self, "; $%04X-$%04X of an image for the %s, from crtmcu disasm.\n", map->first, map->last,
        map->variant->info.title);
    if (!name || !is_quotable(name)) {
        name = "listing.s";
        put(self, "; Save this as %s.\n", name);
    }
    put(self, "; These commands give the same bytes, as a raw image:\n");
    put(self, ";     ca65 -o rebuilt.o './%s'\n", name);
    /* The stock configuration ends its memory below a C stack at $8000. */
    put(self, ";     ld65 -t none -S 0 -D __STACKSTART__=0x10000 -D __STACKSIZE__=0 -o rebuilt.bin "
              "rebuilt.o\n");
    if (map->has_security_byte)
        put(self, "; The image's security byte is no part of the ROM, and is left out.\n");
    if (!(map->marks[RESET_VECTOR] & MARK_POINTER))
        put(self, "; The image has no reset vector: --entry says where code begins.\n");
    if (map->log)
        put_summary_of_log(self);
    if (self->names->guessed_count)
        put(self,
            "; Names of subroutines that no symbol file gave are guesses from what they do.\n");
    put(self, "\n        .setcpu \"6502\"\n\n");
    for (unsigned address = 0; address < MAP_SIZE; address++) {
        if (!self->names->at[address] || is_defined_in_place(self, address))
            continue;
        char text[TEXT_SIZE];
        snprintf(text, sizeof text, "%-15s = $%0*X", self->names->at[address],
                 address < 0x100 ? 2 : 4, address);
        put_definition(self, address, text);
    }
    put(self, "\n        .org $%04X\n", map->first);
}

static void put_inner_labels(const listing *self, unsigned address, unsigned size)
{
    for (unsigned i = 1; i < size; i++)
        if (is_defined_in_place(self, address + i))
            put(self, "%s := * + %u%s\n", self->names->at[address + i], i,
                self->map->marks[address + i] & MARK_TARGET
                    ? " ; code also begins inside the next line"
                    : "");
}

static void put_bytes(const listing *self, unsigned address, unsigned count, const char *note)
{
    char text[TEXT_SIZE] = ".byte ";
    for (unsigned i = 0; i < count; i++) {
        size_t used = strlen(text);
        snprintf(text + used, sizeof text - used, "%s$%02X", i ? "," : "",
                 self->map->bytes[address + i]);
    }
    put_line(self, address, text, note);
}

static const char *remark_on_flow(const code_map *map, const instruction *before,
                                  const instruction *at)
{
    bool is_indirect = at->op.mode == INDIRECT ||
                       (at->op.flow == FLOW_RETURN && before->op.mnemonic == MNEMONIC_pha);
    if (map->marks[at->address] & MARK_FOLLOWED)
        return "indirect jump, followed";
    if (map->marks[at->address] & MARK_INLINE)
        return "data follows";
    if (at->op.flow == FLOW_BRANCH && code_map_has(map, at->address + at->size) &&
        !(map->marks[at->address + at->size] & MARK_REACHED))
        return "taken to be a jump";
    if (is_indirect)
        return "indirect jump, not followed: give its targets with --entry";
    if (at->op.flow == FLOW_BREAK)
        return "a return from BRK is not followed";
    if (opcode_names_its_target(&at->op) && !code_map_has(map, at->operand))
        return "leads out of the image";
    if (opcode_continues(&at->op) && !code_map_has(map, at->address + at->size))
        return "runs off the end of the image";
    return "";
}

static bool skips_an_instruction(const code_map *map, const instruction *at)
{
    instruction hidden;
    return at->op.mnemonic == MNEMONIC_bit && map->marks[at->address + 1] & MARK_REACHED &&
           code_map_decode(map, at->address + 1U, &hidden) && hidden.size + 1 == at->size;
}

static unsigned put_instruction(listing *self, const instruction *at)
{
    char text[TEXT_SIZE];
    char half[HALF_SIZE];
    char bits[BIT_NAMES_SIZE];
    if (skips_an_instruction(self->map, at)) {
        put_bytes(self, at->address, 1, "bit, to skip the next instruction");
        return 1;
    }
    const char *name = instruction_has_address(at) ? self->names->at[at->operand] : NULL;
    if (at->op.mode == IMMEDIATE && format_half(self, at->address + 1U, half))
        name = half;
    instruction_format(at, name, text, sizeof text);
    name_bits(self->map, &self->before, at, bits);
    const char *remark = remark_on_flow(self->map, &self->before, at);
    put_inner_labels(self, at->address, at->size);
    /* ca65 refuses a branch that wraps round, and warns of an indirect jump through $xxFF. */
    if (at->wraps || (at->op.mode == INDIRECT && (at->operand & 0xFF) == 0xFF)) {
        char note[2 * TEXT_SIZE];
        snprintf(note, sizeof note, "%s, which wraps around %s%s%s", text,
                 at->wraps ? "memory" : "its page", *remark ? "; " : "", remark);
        put_bytes(self, at->address, at->size, note);
    } else {
        put_line(self, at->address, text, *remark ? remark : bits);
    }
    if (!opcode_continues(&at->op))
        put(self, "\n");
    self->before = *at;
    return at->size;
}

static unsigned put_pointer(const listing *self, unsigned address)
{
    static const char *const vectors[] = {"NMI", "RESET", "IRQ"};
    uint16_t target = code_map_word(self->map, address);
    bool followed = self->map->marks[target] & MARK_TARGET;
    bool is_one_less = self->map->addresses[address].is_one_less && target < UINT16_MAX;
    char name[NAME_SIZE];
    char text[TEXT_SIZE];
    char note[64] = "";
    format_address(self, &(address_byte){(uint16_t)(target + is_one_less), PART_WORD, is_one_less},
                   name);
    snprintf(text, sizeof text, ".word %s", name);
    const char *fault = target == 0 || target == 0xFFFF ? ", blank" : ", outside the image";
    if (address >= NMI_VECTOR && address % 2 == 0)
        snprintf(note, sizeof note, "%s vector%s", vectors[(address - NMI_VECTOR) / 2],
                 followed ? "" : fault);
    put_inner_labels(self, address, 2);
    put_line(self, address, text, note);
    return 2;
}

static bool continues_data(const listing *self, unsigned address)
{
    return code_map_has(self->map, address) && !self->names->at[address] &&
           !(self->map->marks[address] & (MARK_REACHED | MARK_POINTER)) &&
           !self->map->addresses[address].part;
}

static unsigned fill_length(const listing *self, unsigned address)
{
    const uint8_t *bytes = self->map->bytes + address;
    unsigned length = 1;
    while (continues_data(self, address + length) && bytes[length] == bytes[0])
        length++;
    return length;
}

/* A backslash is left out since ca65 can be told to take it as an escape. */
static unsigned string_length(const listing *self, unsigned address)
{
    unsigned length = 0;
    for (; length < LONGEST_STRING && (!length || continues_data(self, address + length));
         length++) {
        uint8_t byte = self->map->bytes[address + length];
        if (byte < ' ' || byte > '~' || byte == '"' || byte == '\\')
            break;
    }
    return length;
}

/* A table of numbers can be printable too, so most of a string must be letters, digits or spaces.
 */
static bool is_string(const listing *self, unsigned address, unsigned length)
{
    unsigned capitals = 0;
    unsigned plain = 0;
    for (const uint8_t *at = self->map->bytes + address; at < self->map->bytes + address + length;
         at++) {
        capitals += *at >= 'A' && *at <= 'Z';
        plain += (*at >= 'a' && *at <= 'z') || (*at >= '0' && *at <= '9') || *at == ' ';
    }
    if (length >= SHORTEST_STRING)
        return 3 * (capitals + plain) >= 2 * length;
    return length >= SHORTEST_WORD && capitals == length &&
           code_map_has(self->map, address + length) && !self->map->bytes[address + length];
}

static unsigned put_data(const listing *self, unsigned address)
{
    char text[TEXT_SIZE];
    char half[HALF_SIZE];
    if (format_half(self, address, half)) {
        snprintf(text, sizeof text, ".byte %s", half);
        put_line(self, address, text, "");
        return 1;
    }
    unsigned length = fill_length(self, address);
    if (length >= SHORTEST_FILL) {
        snprintf(text, sizeof text, ".res %u, $%02X", length, self->map->bytes[address]);
        put_line(self, address, text, "");
        return length;
    }
    length = string_length(self, address);
    if (is_string(self, address, length)) {
        snprintf(text, sizeof text, ".byte \"%.*s\"", (int)length,
                 (const char *)self->map->bytes + address);
        put_line(self, address, text, "");
        return length;
    }
    length = 1;
    while (length < BYTES_A_LINE && continues_data(self, address + length) &&
           fill_length(self, address + length) < SHORTEST_FILL &&
           !is_string(self, address + length, string_length(self, address + length)))
        length++;
    put_bytes(self, address, length, "");
    return length;
}

static unsigned put_gap(const listing *self, unsigned address)
{
    unsigned length = 1;
    while (address + length < self->map->last && !code_map_has(self->map, address + length))
        length++;
    char text[TEXT_SIZE];
    snprintf(text, sizeof text, ".res %u, $FF", length);
    put_line(self, address, text, "not in the image");
    return length;
}

/* Gives the number of bytes that it covered. */
static unsigned put_next(listing *self, unsigned address)
{
    unsigned marks = self->map->marks[address];
    instruction at;
    if (is_defined_in_place(self, address)) {
        char text[TEXT_SIZE];
        snprintf(text, sizeof text, "%s:", self->names->at[address]);
        put_definition(self, address, text);
    }
    if (marks & MARK_TARGET)
        self->before = (instruction){0};
    if (marks & MARK_REACHED && code_map_decode(self->map, address, &at))
        return put_instruction(self, &at);
    self->before = (instruction){0};
    if (!(marks & MARK_PRESENT))
        return put_gap(self, address);
    if (marks & MARK_POINTER && code_map_has(self->map, address + 1))
        return put_pointer(self, address);
    if (!(marks & MARK_REACHED))
        return put_data(self, address);
    put_bytes(self, address, 1,
              at.op.kind != OPCODE_UNDEFINED ? "an instruction that runs off the end of the image"
                                             : "undefined opcode");
    return 1;
}

bool listing_write(const code_map *map, const labels *names, const char *source_name,
                   crtmcu_text_callback *callback, void *user)
{
    listing self = {map, names, references_make(map), .callback = callback, .user = user};
    if (!self.uses)
        return false;
    put_header(&self, source_name);
    for (unsigned address = map->first; address <= map->last;)
        address += put_next(&self, address);
    free(self.uses);
    return true;
}
