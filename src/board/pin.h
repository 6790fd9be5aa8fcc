/* Finding a chip's pins, by name or by the handle that the public API gives out. */
#ifndef BOARD_PIN_H
#define BOARD_PIN_H

#include "chip/chip.h"
#include "sim/error.h"

#include <crtmcu/board.h>

/* This is variant_find_pin() with an error that lists the pins. */
bool find_pin(const chip_variant *variant, const char *name, int *pin, crtmcu_error *error);

/* A handle is the address of the pin's row in the family's table. */
static inline const crtmcu_pin *pin_handle(const chip_variant *variant, int pin)
{
    return (const crtmcu_pin *)&variant->family->pins[pin];
}

static inline const char *pin_name(const crtmcu_pin *handle)
{
    return handle ? ((const pin_row *)handle)->name : NULL;
}

bool pin_index(const chip_variant *variant, const crtmcu_pin *handle, int *pin,
               crtmcu_error *error);

/* These convert a caller's drive and voltage, and refuse one that is out of range. */
bool drive_from_public(crtmcu_drive level, drive *strength, crtmcu_error *error);
bool check_millivolts(int millivolts, crtmcu_error *error);

/* The bare CPU has no supply pin, and its board runs from 5 V. */
static inline int board_supply_mv(chip *target)
{
    return target->supply_pin ? chip_supply_mv(target) : NOMINAL_SUPPLY_MV;
}

#endif
