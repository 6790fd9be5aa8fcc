#include "debug/format.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void phrase_extend(phrase *self, const char *format, ...)
{
    size_t used = strlen(self->text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(self->text + used, sizeof self->text - used, format, arguments);
    va_end(arguments);
}

phrase format_time(crtmcu_time time)
{
    static const struct {
        crtmcu_time unit;
        int places;
        const char *name;
    } units[] = {{CRTMCU_SECOND, 9, "s"}, {CRTMCU_MS, 6, "ms"}, {CRTMCU_US, 3, "us"}};
    size_t i = 0;
    while (i < 2 && time < units[i].unit)
        i++;
    phrase made = {""};
    phrase_extend(&made, "%lld.%0*lld", (long long)(time / units[i].unit), units[i].places,
                  (long long)(time % units[i].unit / CRTMCU_NS));
    char *end = made.text + strlen(made.text);
    while (end[-1] == '0')
        end--;
    end[end[-1] == '.' ? -1 : 0] = '\0';
    phrase_extend(&made, "%s", units[i].name);
    return made;
}

phrase format_address(const crtmcu *machine, uint16_t address)
{
    phrase made;
    crtmcu_spell_address(machine, address, made.text, sizeof made.text);
    return made;
}

phrase format_place(const crtmcu *machine, uint16_t address)
{
    phrase made = format_address(machine, address);
    unsigned line = 0;
    const char *file = crtmcu_source_at(machine, address, &line);
    if (file)
        phrase_extend(&made, " at %s:%u", file, line);
    return made;
}

phrase bit_name(const char *bits, int bit)
{
    phrase made = {""};
    for (int skipped = 7; bits && skipped > bit; skipped--)
        bits += strcspn(bits, " ") + 1;
    if (bits && !strchr("-01", *bits))
        phrase_extend(&made, "%.*s", (int)strcspn(bits, " "), bits);
    return made;
}

/* A port's bits are numbered too, and so are a few flags, but each has a meaning of its own. */
static bool is_one_number(const char *bits)
{
    phrase lowest = bit_name(bits, 0);
    size_t stem = strlen(lowest.text) - 1;
    if (!*lowest.text || !*bit_name(bits, 4).text || lowest.text[stem] != '0' ||
        lowest.text[*lowest.text == '/'] == 'P')
        return false;
    for (int bit = 1; bit < 8; bit++) {
        phrase name = bit_name(bits, bit);
        if (*name.text &&
            (strncmp(name.text, lowest.text, stem) != 0 || name.text[stem] != '0' + bit))
            return false;
    }
    return true;
}

phrase format_bits(const char *bits, unsigned value)
{
    phrase made = {""};
    for (int bit = is_one_number(bits) ? -1 : 7; bit >= 0; bit--) {
        phrase name = bit_name(bits, bit);
        if (*name.text)
            phrase_extend(&made, "%s%s=%u", *made.text ? " " : "", name.text, value >> bit & 1);
    }
    return made;
}

phrase format_value(crtmcu *machine, const crtmcu_value *value)
{
    enum { MAX_SHOWN = 32 };
    phrase made = {""};
    long long number = value->number;
    if (value->is_bit || number < 0) {
        phrase_extend(&made, "%lld", number);
    } else if ((value->size <= 2 && !value->is_compound) || value->is_whole) {
        int bits = value->size > 1 ? 8 * (int)value->size : number > UINT8_MAX ? 16 : 8;
        phrase_extend(&made, "$%0*llX (%lld", bits / 4, (unsigned long long)number, number);
        if (value->is_untyped && number >> (bits - 1))
            phrase_extend(&made, " or %lld", number - (1LL << bits));
        phrase_extend(&made, ")");
    } else {
        for (unsigned i = 0; i < value->size && i < MAX_SHOWN; i++)
            phrase_extend(&made, i ? " %02X" : "{%02X",
                          crtmcu_peek(machine, (uint16_t)((unsigned)value->address + i)));
        phrase_extend(&made, value->size > MAX_SHOWN ? " ...}" : "}");
    }
    return made;
}

const crtmcu_register_info *register_by_address(crtmcu *machine, int32_t address)
{
    const crtmcu_register_info *each = NULL;
    for (size_t i = 0; (each = crtmcu_register_at(machine, i)); i++)
        if (each->address >= address)
            break;
    return each && each->address == address ? each : NULL;
}
