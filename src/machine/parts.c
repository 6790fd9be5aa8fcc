#include "machine/parts.h"

static bool add(crtmcu *machine, const char *name, const char *spec,
                const crtmcu_i2c_device *device, crtmcu_error *error)
{
    bool was_busy = machine->busy;
    machine->busy = true;
    bool added = part_list_add(&machine->board.parts, &machine->chip, name, spec, device, error);
    machine->busy = was_busy;
    return added;
}

bool machine_add_part(crtmcu *machine, const char *name, const char *spec, crtmcu_error *error)
{
    return add(machine, name, spec, NULL, error);
}

bool machine_add_i2c_device(crtmcu *machine, const char *name, const char *spec,
                            const crtmcu_i2c_device *device, crtmcu_error *error)
{
    if (!device || !device->size)
        return FAIL(error, "the device needs its size");
    return add(machine, name, spec, device, error);
}

bool machine_connect_i2c_device(crtmcu *machine, const char *name, const crtmcu_i2c_device *device,
                                crtmcu_error *error)
{
    part *found = part_list_find(&machine->board.parts, name);
    if (!device || !device->size)
        return FAIL(error, "the device needs its size");
    if (!found || found->kind != &device_kind)
        return FAIL(error, "the board has no I2C device \"%.40s\"", name);
    return device_connect(found, device) || FAIL(error, "%s refuses its saved state", found->name);
}

const crtmcu_part *machine_part_at(const crtmcu *machine, size_t index)
{
    const part_list *list = &machine->board.parts;
    return index < list->count ? &list->parts[index]->info : NULL;
}

const crtmcu_part *machine_part_named(const crtmcu *machine, const char *name)
{
    const part *found = part_list_find(&machine->board.parts, name);
    return found ? &found->info : NULL;
}

bool machine_signal(crtmcu *machine, const char *name, double *value, crtmcu_error *error)
{
    part *found = part_list_find(&machine->board.parts, name);
    if (!found)
        return FAIL(error, "the board has no part \"%.40s\"", name);
    if (!found->kind->signal)
        return FAIL(error, "%s has no signal: only keys, filters and lines do", found->name);
    *value = found->kind->signal(found);
    return true;
}

const crtmcu_write *machine_write_at(const crtmcu *machine, const char *name, int64_t index)
{
    const part *found = part_list_find(&machine->board.parts, name);
    return found ? registers_write_at(found, index) : NULL;
}
