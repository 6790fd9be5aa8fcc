/* What a chip's tables say about its pins, in the terms that the experiments need. */
#ifndef EXPLORE_PINS_H
#define EXPLORE_PINS_H

#include "chip/chip.h"

/* A bit for each pin, by its index in the family's table. */
typedef uint64_t pin_set;

static inline pin_set pin_bit(int pin)
{
    return (pin_set)1 << pin;
}

static inline bool pins_have(pin_set pins, int pin)
{
    return pins >> pin & 1;
}

typedef struct pin_roles {
    pin_set ports;
    pin_set adc_inputs;
    pin_set i2c_lines;                       /* of the chip's own I2C blocks */
    pin_set of_register[CHIP_MAX_REGISTERS]; /* for a register that only sets pins; else 0 */
    int8_t pwm[CHIP_MAX_PINS];               /* the PWM that can drive the pin, or -1 */
} pin_roles;

pin_roles pin_roles_of(const chip_variant *variant);

/* It is a struct, so that a call can stand among the arguments of printf(). */
typedef struct pin_label {
    char text[16];
} pin_label;

/* The pin's first other name that begins with `prefix`; else, or with NULL, its main name. */
pin_label label_of(const chip_variant *variant, int pin, const char *prefix);

#endif
