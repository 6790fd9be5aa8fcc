#include "disasm/listing.h"

#include "disasm/bit_names.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum {
    LINE_SIZE = 512,
    TEXT_SIZE = LONGEST_LABEL + 32,
    BYTES_A_LINE = 8,
    SHORTEST_FILL = 16,
    SHORTEST_STRING = 6,
    LONGEST_STRING = 48
};

typedef struct listing {
    const code_map *map;
    const labels *names;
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

static void put_line(const listing *self, unsigned address, const char *text, const char *note)
{
    put(self, "        %-31s ; %04X%s%s\n", text, address, *note ? "  " : "", note);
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
    put(self, "\n        .setcpu \"6502\"\n\n");
    for (unsigned address = 0; address < MAP_SIZE; address++)
        if (self->names->at[address] && !is_defined_in_place(self, address))
            put(self, "%-15s = $%0*X\n", self->names->at[address], address < 0x100 ? 2 : 4,
                address);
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

static unsigned put_instruction(listing *self, const instruction *at)
{
    char text[TEXT_SIZE];
    char bits[BIT_NAMES_SIZE];
    instruction_format(at, instruction_has_address(at) ? self->names->at[at->operand] : NULL, text,
                       sizeof text);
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
    char text[TEXT_SIZE];
    char note[64] = "";
    if (followed)
        snprintf(text, sizeof text, ".addr %s", self->names->at[target]);
    else
        snprintf(text, sizeof text, ".addr $%04X", target);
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
           !(self->map->marks[address] & (MARK_REACHED | MARK_POINTER));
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

static unsigned put_data(const listing *self, unsigned address)
{
    char text[TEXT_SIZE];
    unsigned length = fill_length(self, address);
    if (length >= SHORTEST_FILL) {
        snprintf(text, sizeof text, ".res %u, $%02X", length, self->map->bytes[address]);
        put_line(self, address, text, "");
        return length;
    }
    length = string_length(self, address);
    if (length >= SHORTEST_STRING) {
        snprintf(text, sizeof text, ".byte \"%.*s\"", (int)length,
                 (const char *)self->map->bytes + address);
        put_line(self, address, text, "");
        return length;
    }
    length = 1;
    while (length < BYTES_A_LINE && continues_data(self, address + length) &&
           fill_length(self, address + length) < SHORTEST_FILL &&
           string_length(self, address + length) < SHORTEST_STRING)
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
    if (is_defined_in_place(self, address))
        put(self, "%s:\n", self->names->at[address]);
    if (marks & MARK_TARGET)
        self->before = (instruction){0};
    if (marks & MARK_REACHED && code_map_decode(self->map, address, &at))
        return put_instruction(self, &at);
    self->before = (instruction){0};
    if (!(marks & MARK_PRESENT))
        return put_gap(self, address);
    if (marks & MARK_POINTER)
        return put_pointer(self, address);
    if (!(marks & MARK_REACHED))
        return put_data(self, address);
    put_bytes(self, address, 1,
              at.op.kind != OPCODE_UNDEFINED ? "an instruction that runs off the end of the image"
                                             : "undefined opcode");
    return 1;
}

void listing_write(const code_map *map, const labels *names, const char *source_name,
                   crtmcu_text_callback *callback, void *user)
{
    listing self = {.map = map, .names = names, .callback = callback, .user = user};
    put_header(&self, source_name);
    for (unsigned address = map->first; address <= map->last;)
        address += put_next(&self, address);
}
