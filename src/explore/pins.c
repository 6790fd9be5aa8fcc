#include "explore/pins.h"

#include "chip/register_bits.h"

#include <stdio.h>
#include <string.h>

static const char *find_word(const char *list, const char *prefix)
{
    while (*list && strncmp(list, prefix, strlen(prefix)) != 0) {
        list += strcspn(list, " ");
        list += *list == ' ';
    }
    return *list ? list : NULL;
}

/* A port's register names its bits after the pins. */
static bool is_port_pin(const chip_family *family, const char *name)
{
    for (int i = 0; i < family->register_count; i++)
        if (family->registers[i].read_bits && find_word(family->registers[i].read_bits, name))
            return *name == 'P';
    return false;
}

static pin_set pins_of_register(const chip_variant *variant, const char *bits)
{
    pin_set pins = 0;
    unsigned named = bits ? masks_of(bits).named : 0;
    for (int bit = 0; named >> bit; bit++) {
        int pin = register_bit_pin(variant, bits, bit, &(bool){false});
        if (pin < 0 && named >> bit & 1)
            return 0;
        pins |= pin < 0 ? 0 : pin_bit(pin);
    }
    return pins;
}

pin_roles pin_roles_of(const chip_variant *variant)
{
    const chip_family *family = variant->family;
    pin_roles roles = {0};
    memset(roles.pwm, -1, sizeof roles.pwm);
    for (int pin = 0; pin < family->pin_count; pin++) {
        if (!variant_has_pin(variant, pin))
            continue;
        if (is_port_pin(family, family->pins[pin].name))
            roles.ports |= pin_bit(pin);
        if (find_word(family->pins[pin].other_names, "ADC"))
            roles.adc_inputs |= pin_bit(pin);
    }
    for (int i = 0; i < CHIP_I2C_BUSES; i++)
        if (family->buses[i].scl != family->buses[i].sda)
            roles.i2c_lines |= pin_bit(family->buses[i].scl) | pin_bit(family->buses[i].sda);
    for (int i = 0; i < family->pwm_count; i++)
        roles.pwm[family->pwms[i].pin] = (int8_t)i;
    for (int i = 0; i < family->register_count; i++)
        roles.of_register[i] =
            pins_of_register(variant, family->registers[i].write_bits) & roles.ports;
    return roles;
}

pin_label label_of(const chip_variant *variant, int pin, const char *prefix)
{
    const pin_row *row = &variant->family->pins[pin];
    const char *word = prefix ? find_word(row->other_names, prefix) : NULL;
    if (!word)
        word = row->name;
    pin_label label;
    snprintf(label.text, sizeof label.text, "%.*s", (int)strcspn(word, " "), word);
    return label;
}
