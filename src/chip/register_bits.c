#include "chip/register_bits.h"

#include <stdio.h>
#include <string.h>

bool register_bit_name(const char *bits, int bit, char name[BIT_NAME_SIZE])
{
    for (int skipped = 7; bits && skipped > bit; skipped--) {
        bits += strcspn(bits, " ");
        bits += *bits == ' ';
    }
    snprintf(name, BIT_NAME_SIZE, "%.*s", bits ? (int)strcspn(bits, " ") : 0, bits ? bits : "");
    return *name && !(strchr("-01", *name) && !name[1]);
}

int register_bit_pin(const chip_variant *variant, const char *bits, int bit, bool *inverts)
{
    /* A port's pin is P and two characters, and its bits add R, W or OE to that. */
    enum { PIN_NAME_LENGTH = 3 };
    char name[BIT_NAME_SIZE];
    if (!register_bit_name(bits, bit, name))
        return -1;
    char *pin = name + (*name == '/');
    if (*pin != 'P' || strlen(pin) < PIN_NAME_LENGTH)
        return -1;
    const char *suffix = pin + PIN_NAME_LENGTH;
    bool enables = strcmp(suffix, "OE") == 0;
    if (*suffix && !enables && strcmp(suffix, "R") != 0 && strcmp(suffix, "W") != 0)
        return -1;
    *inverts = enables && *name != '/';
    pin[PIN_NAME_LENGTH] = '\0';
    return variant_find_pin(variant, pin);
}
