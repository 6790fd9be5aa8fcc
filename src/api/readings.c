/* Named readings of the datasheets. */
#include "machine/machine.h"

#include <crtmcu/readings.h>

const crtmcu_reading *crtmcu_reading_at(const crtmcu *machine, size_t index)
{
    const chip *target = &machine->chip;
    return index < target->variant->family->reading_count ? &target->readings[index].info : NULL;
}

bool crtmcu_set_reading(crtmcu *machine, const char *id, const char *choice, crtmcu_error *error)
{
    if (machine->busy)
        return FAIL(error, "a reading cannot be set from a callback");
    machine->busy = true;
    bool is_set = chip_set_reading(&machine->chip, id, choice, error);
    machine->busy = false;
    return is_set;
}
