/* Expressions and memory, shown. */
#include "debug/commands.h"

#include <stdlib.h>
#include <string.h>

enum { BYTES_IN_A_ROW = 16, ADDRESSES = 0x10000 };

const crtmcu_value *evaluate(session *self, const char *text)
{
    crtmcu_error error;
    const crtmcu_value *value = crtmcu_debugger_evaluate(self->debugger, text, &error);
    if (!value)
        set_error(&self->error, "%s", error.message);
    return value;
}

bool evaluate_address(session *self, const char *text, uint16_t *address)
{
    const crtmcu_value *value = evaluate(self, text);
    if (!value)
        return false;
    int64_t place = value->address >= 0 ? value->address : value->number;
    *address = (uint16_t)place;
    return place == *address ||
           FAIL(&self->error, "\"%s\" is not an address from $0000 to $FFFF", text);
}

static void show_side(session *self, const char *side, const char *bits, unsigned value)
{
    phrase names = format_bits(bits, value);
    fprintf(self->out, "%-7s $%02X%s%s\n", side, value, *names.text ? "  " : "", names.text);
}

void show_register(session *self, const crtmcu_register_info *which)
{
    bool both = which->read_bits && which->write_bits &&
                (which->read != which->written || strcmp(which->read_bits, which->write_bits) != 0);
    fprintf(self->out, "%-9s $%02X  ", which->name, which->address);
    if (which->read_bits)
        show_side(self, "reads", which->read_bits, which->read);
    if (both)
        fprintf(self->out, "%15s", "");
    if (both || !which->read_bits)
        show_side(self, "written", which->write_bits, which->written);
}

static phrase format_in_format(session *self, const crtmcu_value *value, char format)
{
    phrase made = {""};
    long long number = value->number;
    int bits = value->size == 2 || value->is_whole ? 8 * (int)value->size : 8;
    if (value->is_whole && number < 0)
        number += 1LL << bits;
    if (format == 'd' && value->size && number >> (bits - 1) == 1)
        number -= 1LL << bits;
    while (bits < 64 && (unsigned long long)number >> bits)
        bits *= 2;
    if (format == 'a')
        return format_place(self->machine, (uint16_t)number);
    if (format == 'x')
        snprintf(made.text, sizeof made.text, "$%0*llX", bits / 4, (unsigned long long)number);
    else if (format == 'c' && number >= ' ' && number <= '~')
        snprintf(made.text, sizeof made.text, "'%c'", (char)number);
    else if (format != 't')
        snprintf(made.text, sizeof made.text, "%lld", number);
    for (int i = 0; format == 't' && i <= bits; i++)
        made.text[i] = i ? "01"[(unsigned long long)number >> (bits - i) & 1] : '%';
    return made;
}

bool do_print(session *self, char *text, int variant)
{
    (void)variant;
    const char *format = *text == '/' ? take_word(&text) + 1 : NULL;
    if (format && (strlen(format) != 1 || !strchr("xdutca", *format)))
        return FAIL(&self->error, "a format is x, d, u, t, c or a, not \"%.20s\"", format);
    const crtmcu_value *value = evaluate(self, text);
    if (!value)
        return false;
    const crtmcu_register_info *found = register_by_address(self->machine, value->address);
    if (found && !format && !value->is_bit && value->size == 1)
        show_register(self, found);
    else
        fprintf(self->out, "%s = %s\n", text,
                format ? format_in_format(self, value, *format).text
                       : format_value(self->machine, value).text);
    return true;
}

static void show_row(session *self, unsigned address, unsigned size, bool as_words)
{
    char characters[BYTES_IN_A_ROW + 1] = "";
    fprintf(self->out, "$%04X ", address);
    for (unsigned i = 0; i < size; i++) {
        uint8_t byte = crtmcu_peek(self->machine, (uint16_t)(address + i));
        characters[i] = (char)(byte >= ' ' && byte <= '~' ? byte : '.');
        if (!as_words)
            fprintf(self->out, " %02X", byte);
        else if (i % 2)
            fprintf(self->out, " $%02X%02X", byte,
                    crtmcu_peek(self->machine, (uint16_t)(address + i - 1)));
    }
    if (!as_words)
        fprintf(self->out, "%*s  %s", 3 * (int)(BYTES_IN_A_ROW - size), "", characters);
    fputc('\n', self->out);
}

/* gdb's "x" for hex is let pass. */
bool do_examine(session *self, char *text, int variant)
{
    (void)variant;
    char *letters = "";
    const char *format = *text == '/' ? take_word(&text) + 1 : "";
    long count = *format >= '0' && *format <= '9' ? strtol(format, &letters, 10) : BYTES_IN_A_ROW;
    format = *format >= '0' && *format <= '9' ? letters : format;
    if (format[strspn(format, "xbwi")] || count < 1 || count > ADDRESSES)
        return FAIL(&self->error, "x takes /N with N from 1 to %d, and then b, w or i", ADDRESSES);
    uint16_t address = 0;
    if (!evaluate_address(self, text, &address))
        return false;
    bool as_words = strchr(format, 'w');
    unsigned end = address + (unsigned)count * (as_words ? 2 : 1);
    if (strchr(format, 'i'))
        end = show_instructions(self, address, count);
    for (unsigned at = address; !strchr(format, 'i') && at < end; at += BYTES_IN_A_ROW)
        show_row(self, at % ADDRESSES, end - at < BYTES_IN_A_ROW ? end - at : BYTES_IN_A_ROW,
                 as_words);
    snprintf(self->repeat, sizeof self->repeat, "x/%ld%s $%04X", count, format, end % ADDRESSES);
    return true;
}

/* A division by zero here is not the fault of the move before it. */
void show_displays(session *self)
{
    for (int i = 0; i < MAX_DISPLAYS; i++) {
        char text[LONGEST_LINE];
        if (!*self->displays[i])
            continue;
        fprintf(self->out, "%d: ", i + 1);
        if (!do_print(self, memcpy(text, self->displays[i], sizeof text), 0))
            fprintf(self->out, "%s\n", self->error.message);
    }
}

bool do_display(session *self, char *text, int variant)
{
    char kept[LONGEST_LINE];
    int slot = 0;
    while (slot < MAX_DISPLAYS && *self->displays[slot])
        slot++;
    if (!*text) {
        show_displays(self);
        return true;
    }
    if (slot == MAX_DISPLAYS)
        return FAIL(&self->error, "there is no room for more than %d displays", MAX_DISPLAYS);
    snprintf(kept, sizeof kept, "%s", text);
    if (!do_print(self, text, variant))
        return false;
    memcpy(self->displays[slot], kept, sizeof kept);
    return true;
}

bool do_undisplay(session *self, char *text, int variant)
{
    (void)variant;
    long number = 0;
    if (!parse_count(text, &number, &self->error))
        return false;
    if (*text && (number > MAX_DISPLAYS || !*self->displays[number - 1]))
        return FAIL(&self->error, "there is no display %ld", number);
    for (long i = 0; i < MAX_DISPLAYS; i++)
        if (!*text || i == number - 1)
            self->displays[i][0] = '\0';
    return true;
}

bool do_assert(session *self, char *text, int variant)
{
    (void)variant;
    const crtmcu_value *value = evaluate(self, text);
    if (!value)
        return false;
    self->failure = STATUS_FIRMWARE_FAILED;
    return value->number || FAIL(&self->error, "%s does not hold at %s", text,
                                 format_time(crtmcu_now(self->machine)).text);
}
