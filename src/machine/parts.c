#include "machine/parts.h"

#include "board/parts/custom.h"
#include "machine/pins.h"

/* Fitting can make edges, and an input from a watch's callback must then wait its turn. */
static bool begin_fitting(crtmcu *machine)
{
    bool was_busy = machine->busy;
    machine->busy = true;
    return was_busy;
}

bool machine_add_part(crtmcu *machine, const char *name, const char *spec, crtmcu_error *error)
{
    bool was_busy = begin_fitting(machine);
    const part *added = part_list_add(&machine->board.parts, name, spec, error);
    machine->busy = was_busy;
    return added != NULL;
}

bool machine_fit_part(crtmcu *machine, const char *name, const char *kind,
                      const crtmcu_setting *list, size_t count, crtmcu_error *error)
{
    bool was_busy = begin_fitting(machine);
    const part *added = part_list_add_typed(&machine->board.parts, name, kind, list, count, error);
    machine->busy = was_busy;
    return added != NULL;
}

static part *add_users_part(crtmcu *machine, const char *name, const part_kind *kind,
                            const char *text, crtmcu_error *error)
{
    bool was_busy = begin_fitting(machine);
    part *added = part_list_add_users(&machine->board.parts, name, kind, text, error);
    machine->busy = was_busy;
    return added;
}

bool machine_wire(crtmcu *machine, const char *pin, const char *other, crtmcu_error *error)
{
    int ends[2] = {0};
    if (!board_find_wire_end(&machine->board, pin, &ends[0], error) ||
        !board_find_wire_end(&machine->board, other, &ends[1], error))
        return false;
    bool was_busy = begin_fitting(machine);
    bool wired = board_wire(&machine->board, ends[0], ends[1], error);
    machine->busy = was_busy;
    return wired;
}

bool machine_add_i2c_device(crtmcu *machine, const char *name, const char *spec,
                            const crtmcu_i2c_device *device, crtmcu_error *error)
{
    if (!device || !device->size)
        return FAIL(error, "the device needs its size");
    part *added = add_users_part(machine, name, &device_kind, spec, error);
    if (added)
        device_set_callbacks(added, device);
    return added != NULL;
}

static bool has_size(const crtmcu_custom_callbacks *callbacks, crtmcu_error *error)
{
    return (callbacks && callbacks->size) || FAIL(error, "the callbacks need their size");
}

crtmcu_custom *machine_add_custom(crtmcu *machine, const char *name,
                                  const crtmcu_custom_callbacks *callbacks, crtmcu_error *error)
{
    if (!has_size(callbacks, error))
        return NULL;
    crtmcu_custom *added = (crtmcu_custom *)add_users_part(machine, name, &custom_kind, "", error);
    if (added)
        custom_set_callbacks(added, callbacks);
    return added;
}

crtmcu_custom *machine_connect_custom(crtmcu *machine, const char *name,
                                      const crtmcu_custom_callbacks *callbacks, crtmcu_error *error)
{
    part *found = part_list_find(&machine->board.parts, name);
    if (!has_size(callbacks, error))
        return NULL;
    if (!found || found->kind != &custom_kind)
        error_set(error, "the board has no custom part \"%.40s\"", name);
    else if (!custom_connect((crtmcu_custom *)found, callbacks))
        error_set(error, "%s refuses its saved state", found->name);
    else
        return (crtmcu_custom *)found;
    return NULL;
}

const char *machine_part_fault(const crtmcu *machine)
{
    return part_list_fault(&machine->board.parts);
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
        return FAIL(error, "%s has no signal: only keys, buttons, switches, filters and lines do",
                    found->name);
    *value = found->kind->signal(found);
    return true;
}

const crtmcu_write *machine_write_at(const crtmcu *machine, const char *name, int64_t index)
{
    const part *found = part_list_find(&machine->board.parts, name);
    return found ? write_log_at(found, index) : NULL;
}
