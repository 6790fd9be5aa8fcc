#include "disasm/assembler.h"

#include "format/text.h"
#include "machine/symbols.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_OPERAND = 160, MNEMONIC_LENGTH = 3, NO_MODE = -1 };

/* The ways to write an operand. The first that fits is taken. */
static const struct {
    const char *before;
    const char *after;
    int short_mode;
    int long_mode;
} forms[] = {
    {"#", "", IMMEDIATE, NO_MODE},       {"(", ",x)", INDIRECT_X, NO_MODE},
    {"(", "),y", INDIRECT_Y, NO_MODE},   {"(", ")", NO_MODE, INDIRECT},
    {"", ",x", ZERO_PAGE_X, ABSOLUTE_X}, {"", ",y", ZERO_PAGE_Y, ABSOLUTE_Y},
    {"", "", ZERO_PAGE, ABSOLUTE},
};

typedef struct assembly {
    const crtmcu *machine;
    uint16_t address;
    int mnemonic;
    uint8_t *bytes;
    crtmcu_error *error;
} assembly;

/* -1 if the instruction lacks the mode. */
static int opcode_for(int mnemonic, int mode)
{
    for (int code = 0; code <= UINT8_MAX; code++)
        if (opcode_table[code].mnemonic == mnemonic && opcode_table[code].mode == mode)
            return code;
    return -1;
}

static bool parse_term(const assembly *self, const char *text, long *value)
{
    const chip_variant *variant = self->machine->chip.variant;
    char *end = NULL;
    if (*text == '*') {
        *value =
            self->address + (text[1] == '+' || text[1] == '-' ? strtol(text + 1, &end, 10) : 0);
        return (end ? !*end : !text[1]) ||
               FAIL(self->error, "after * may come only a decimal offset, as in *+5");
    }
    if ((*text == '%' || *text == '-') && text_is_digit(text[1])) {
        *value = *text == '%' ? strtol(text + 1, &end, 2) : strtol(text, &end, 10);
        return !*end || FAIL(self->error, "\"%.40s\" is not a number", text);
    }
    if (*text == '\'' && text[1] && text[2] == '\'' && !text[3]) {
        *value = (unsigned char)text[1];
        return true;
    }
    for (*value = 0; *value < variant->family->register_count; ++*value)
        if (variant_has_register(variant, (unsigned)*value) &&
            text_equal_nocase(variant->family->registers[*value].name, text))
            return true;
    uint16_t address = 0;
    bool parsed = machine_parse_address(self->machine, text, &address, self->error);
    *value = address;
    return parsed;
}

static bool parse_value(const assembly *self, const char *text, long *value)
{
    bool is_half = *text == '<' || *text == '>';
    if (!parse_term(self, text + is_half, value))
        return false;
    if (is_half)
        *value = (long)((unsigned long)*value >> (*text == '>' ? 8 : 0) & UINT8_MAX);
    return true;
}

static size_t encode(const assembly *self, int code, long operand)
{
    self->bytes[0] = (uint8_t)code;
    self->bytes[1] = (uint8_t)operand;
    self->bytes[2] = (uint8_t)((unsigned long)operand >> 8);
    return opcode_size(&opcode_table[code]);
}

static size_t encode_branch(const assembly *self, int code, const char *operand)
{
    long target = 0;
    if (!parse_value(self, operand, &target))
        return 0;
    long offset = target - (self->address + 2);
    if (offset < INT8_MIN || offset > INT8_MAX)
        return FAIL(self->error,
                    "the target is %ld bytes away, and a branch reaches from -128 to 127 (try jmp)",
                    offset);
    return encode(self, code, offset);
}

static size_t encode_operand(const assembly *self, char *operand)
{
    size_t form = 0;
    size_t length = strlen(operand);
    while (strncmp(operand, forms[form].before, strlen(forms[form].before)) != 0 ||
           length < strlen(forms[form].before) + strlen(forms[form].after) ||
           !text_equal_nocase(operand + length - strlen(forms[form].after), forms[form].after))
        form++;
    operand[length - strlen(forms[form].after)] = '\0';
    const char *text = operand + strlen(forms[form].before);
    bool is_forced = text_take(&text, "a:");
    long value = 0;
    if (!parse_value(self, text, &value))
        return 0;
    int short_code = opcode_for(self->mnemonic, forms[form].short_mode);
    int long_code = opcode_for(self->mnemonic, forms[form].long_mode);
    long least = forms[form].short_mode == IMMEDIATE ? INT8_MIN : 0;
    if (short_code < 0 && long_code < 0)
        return FAIL(self->error, "%s has no form %sVALUE%s", mnemonic_names[self->mnemonic],
                    forms[form].before, forms[form].after);
    if (short_code >= 0 && value >= least && value <= UINT8_MAX && !(is_forced && long_code >= 0))
        return encode(self, short_code, value);
    if (long_code < 0 || value < 0 || value > UINT16_MAX)
        return FAIL(self->error, "%.40s does not fit in the %s of this operand", text,
                    long_code < 0 ? "one byte" : "two bytes");
    return encode(self, long_code, value);
}

size_t assemble(const crtmcu *machine, uint16_t address, const char *text,
                uint8_t bytes[MAX_INSTRUCTION_SIZE], crtmcu_error *error)
{
    assembly self = {machine, address, MNEMONIC_UNDEFINED + 1, .error = error};
    self.bytes = bytes;
    text = text_skip_spaces(text);
    size_t length = strcspn(text, " \t#$(;");
    while (self.mnemonic < MNEMONIC_COUNT &&
           (length != MNEMONIC_LENGTH ||
            !text_equal_nocase_n(text, mnemonic_names[self.mnemonic], length)))
        self.mnemonic++;
    if (self.mnemonic == MNEMONIC_COUNT)
        return FAIL(error, "\"%.*s\" is not an instruction of the 6502", (int)length, text);
    char operand[LONGEST_OPERAND + 1] = "";
    size_t used = 0;
    for (text += length; *text && (*text != ';' || text[-1] == '\''); text++) {
        if (used == LONGEST_OPERAND)
            return FAIL(error, "an operand has at most %d characters", LONGEST_OPERAND);
        if ((*text != ' ' && *text != '\t') || (text[-1] == '\'' && text[1] == '\''))
            operand[used++] = *text;
    }
    int code = opcode_for(self.mnemonic, ACCUMULATOR);
    if (code >= 0 && (!used || text_equal_nocase(operand, "a")))
        return encode(&self, code, 0);
    code = opcode_for(self.mnemonic, IMPLIED);
    if ((code >= 0) != !used)
        return FAIL(error, "%s %s operand", mnemonic_names[self.mnemonic],
                    used ? "takes no" : "needs an");
    if (code >= 0)
        return encode(&self, code, 0);
    code = opcode_for(self.mnemonic, RELATIVE);
    return code >= 0 ? encode_branch(&self, code, operand) : encode_operand(&self, operand);
}
