/* search, patch, assemble and checksum. */
#include "debug/patching.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { ADDRESSES = 0x10000, MAX_BYTES = 256, ANY_BYTE = -1, MAX_MATCHES_SHOWN = 32 };
enum { MAX_CHANGES_SHOWN = 4 };

typedef struct pattern {
    int bytes[MAX_BYTES + 2]; /* A word may overshoot the limit before that is noticed. */
    size_t count;
} pattern;

static bool is_hex_pair(const char *word)
{
    return isxdigit((unsigned char)word[0]) && isxdigit((unsigned char)word[1]) && !word[2];
}

static bool add_string(session *self, char **text, pattern *made)
{
    char *end = strchr(*text + 1, '"');
    if (!end)
        return FAIL(&self->error, "the string has no closing quote");
    for (const char *each = *text + 1; each < end && made->count <= MAX_BYTES; each++)
        made->bytes[made->count++] = (unsigned char)*each;
    *text = end + 1 + strspn(end + 1, " ");
    return true;
}

static bool add_value(session *self, char *word, pattern *made)
{
    word[strcspn(word, ",")] = '\0';
    if (is_hex_pair(word) || strcmp(word, "??") == 0) {
        made->bytes[made->count++] = *word == '?' ? ANY_BYTE : (int)strtol(word, NULL, 16);
        return true;
    }
    const crtmcu_value *value = evaluate(self, word);
    if (!value)
        return false;
    if (value->number < INT8_MIN || value->number > UINT16_MAX)
        return FAIL(&self->error, "%.40s is neither a byte nor a word", word);
    made->bytes[made->count++] = (uint8_t)value->number;
    if (value->number > UINT8_MAX || (*word == '$' && strlen(word) == sizeof "$0000" - 1))
        made->bytes[made->count++] = (uint8_t)(value->number >> 8);
    return true;
}

static bool parse_pattern(session *self, char *text, pattern *made)
{
    made->count = 0;
    while (*text) {
        if (*text == '"' ? !add_string(self, &text, made)
                         : !add_value(self, take_word(&text), made))
            return false;
        if (made->count > MAX_BYTES)
            return FAIL(&self->error, "give at most %d bytes", MAX_BYTES);
    }
    return made->count || FAIL(&self->error, "give bytes, such as A9 55, $8123 or \"TEXT\"");
}

static bool is_memory(const crtmcu_chip *chip, unsigned address)
{
    return address - chip->ram_base < chip->ram_size || address - chip->rom_base < chip->rom_size;
}

static bool matches(session *self, const pattern *wanted, unsigned address)
{
    for (unsigned i = 0; i < wanted->count; i++)
        if (!is_memory(crtmcu_chip_of(self->machine), address + i) ||
            (wanted->bytes[i] != ANY_BYTE &&
             wanted->bytes[i] != crtmcu_peek(self->machine, (uint16_t)(address + i))))
            return false;
    return true;
}

static void show_match(session *self, unsigned address, size_t size)
{
    enum { MAX_BYTES_SHOWN = 16 };
    fprintf(self->out, "%s ", format_address(self->machine, (uint16_t)address).text);
    for (unsigned i = 0; i < size && i < MAX_BYTES_SHOWN; i++)
        fprintf(self->out, " %02X", crtmcu_peek(self->machine, (uint16_t)(address + i)));
    fputc('\n', self->out);
}

bool do_search(session *self, char *text, int variant)
{
    (void)variant;
    pattern wanted = {0};
    uint8_t code[3];
    wanted.count = crtmcu_assemble(self->machine, 0, text, code, NULL);
    for (size_t i = 0; i < wanted.count; i++)
        wanted.bytes[i] = code[i];
    if (!wanted.count && !parse_pattern(self, text, &wanted))
        return false;
    unsigned found = 0;
    for (unsigned address = 0; address < ADDRESSES; address++)
        if (matches(self, &wanted, address) && found++ < MAX_MATCHES_SHOWN)
            show_match(self, address, wanted.count);
    fprintf(self->out, "%u match%s%s.\n", found, found == 1 ? "" : "es",
            found > MAX_MATCHES_SHOWN ? ", of which these are the first" : "");
    return true;
}

static bool set_byte(session *self, unsigned address, int value)
{
    char place[16];
    snprintf(place, sizeof place, "*$%04X", address);
    crtmcu_error error;
    return value == ANY_BYTE || crtmcu_debugger_assign(self->debugger, place, value, &error) ||
           FAIL(&self->error, "%s", error.message);
}

/* It changes all of the bytes or none. */
static bool set_bytes(session *self, uint16_t address, const pattern *given)
{
    for (unsigned i = 0; i < given->count; i++)
        if (!is_memory(crtmcu_chip_of(self->machine), address + i))
            return FAIL(&self->error, "there is no RAM or ROM at $%04X", address + i);
    crtmcu_time ended = crtmcu_debugger_history(self->debugger)->ends;
    for (unsigned i = 0; i < given->count; i++)
        if (!set_byte(self, address + i, given->bytes[i]))
            return false;
    tell_of_lost_future(self, ended);
    return true;
}

static bool take_place(session *self, char **text, uint16_t *address, const char *usage)
{
    char *where = take_word(text);
    where[strcspn(where, ",")] = '\0';
    if (!*where || !**text)
        return FAIL(&self->error, "%s", usage);
    return evaluate_address(self, where, address);
}

bool do_patch(session *self, char *text, int variant)
{
    (void)variant;
    uint16_t address = 0;
    pattern given;
    if (!take_place(self, &text, &address, "patch takes a place and bytes: patch $8123 EA EA") ||
        !parse_pattern(self, text, &given))
        return false;
    uint8_t old[MAX_BYTES];
    for (unsigned i = 0; i < given.count; i++)
        old[i] = crtmcu_peek(self->machine, (uint16_t)(address + i));
    if (!set_bytes(self, address, &given))
        return false;
    fprintf(self->out, "%s was", format_address(self->machine, address).text);
    for (unsigned i = 0; i < given.count; i++)
        fprintf(self->out, " %02X", old[i]);
    fputs(".\n", self->out);
    return true;
}

/* The rest of an old instruction would run as some other, so it becomes NOPs. */
bool do_assemble(session *self, char *text, int variant)
{
    enum { NOP = 0xEA };
    (void)variant;
    uint16_t address = 0;
    if (!take_place(self, &text, &address,
                    "assemble takes a place and an instruction: assemble $8123 cmp #$60"))
        return false;
    uint8_t code[3];
    crtmcu_error error;
    size_t size = crtmcu_assemble(self->machine, address, text, code, &error);
    if (!size)
        return FAIL(&self->error, "%s", error.message);
    pattern given = {0};
    for (char old[96]; given.count < size;) {
        unsigned old_size = crtmcu_instruction_at(self->machine, (uint16_t)(address + given.count),
                                                  old, sizeof old);
        fprintf(self->out, "$%04zX was %s.\n", address + given.count, old);
        given.count += old_size;
    }
    for (size_t i = 0; i < given.count; i++)
        given.bytes[i] = i < size ? code[i] : NOP;
    if (!set_bytes(self, address, &given))
        return false;
    show_instructions(self, address, (long)(1 + given.count - size));
    return true;
}

static bool apply_repair(session *self, const crtmcu_checksum *found)
{
    const crtmcu_chip *chip = crtmcu_chip_of(self->machine);
    unsigned changes = 0;
    fprintf(self->out, "Its %s is kept right by", found->method);
    for (unsigned address = chip->rom_base; address < chip->rom_base + chip->rom_size; address++) {
        if (found->memory[address] == crtmcu_peek(self->machine, (uint16_t)address))
            continue;
        if (changes++ < MAX_CHANGES_SHOWN)
            fprintf(self->out, " $%04X=$%02X", address, found->memory[address]);
        if (!set_byte(self, address, found->memory[address]))
            return false;
    }
    if (changes > MAX_CHANGES_SHOWN)
        fprintf(self->out, " and %u more spare bytes", changes - MAX_CHANGES_SHOWN);
    fputs(", and a trial boot passes.\n", self->out);
    return true;
}

/* NOLINTNEXTLINE(readability-non-const-parameter): this is a command_handler */
bool do_checksum(session *self, char *text, int variant)
{
    (void)variant;
    if (*text)
        return FAIL(&self->error, "checksum takes nothing more");
    crtmcu_error error;
    const crtmcu_checksum *found =
        crtmcu_mend_checksum(self->ready.original, self->machine, &error);
    if (!found)
        return FAIL(&self->error, "%s", error.message);
    if (found->state == CRTMCU_CHECKSUM_NONE) {
        fputs("The firmware sums no ROM as it boots on this board.\n", self->out);
        if (!option_value(self->given, OPTION_BOARD) && !option_value(self->given, OPTION_LOAD))
            fputs("It may stop short of a sum without its own: give the --board that `crtmcu "
                  "explore` writes.\n",
                  self->out);
        return true;
    }
    fprintf(self->out, "The firmware sums $%04X-$%04X at $%04X.\n", found->first, found->last,
            found->pc);
    if (found->state == CRTMCU_CHECKSUM_PASSES)
        fputs("A trial boot goes as the original's does.\n", self->out);
    if (found->state == CRTMCU_CHECKSUM_FAILS)
        return FAIL(&self->error,
                    "the patch fails that check, and no repair was found (patch out the test "
                    "after $%04X, then `write --no-checksum FILE`)",
                    found->pc);
    return found->state != CRTMCU_CHECKSUM_MENDED || apply_repair(self, found);
}
