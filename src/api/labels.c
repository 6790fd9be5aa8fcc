#include "format/own_labels.h"
#include "machine/machine.h"

#include <crtmcu/symbols.h>

bool crtmcu_add_label(crtmcu *machine, const char *name, uint16_t address, crtmcu_error *error)
{
    return own_label_add(&machine->symbols, name, address, error);
}

bool crtmcu_remove_label(crtmcu *machine, const char *name)
{
    return own_label_remove(&machine->symbols, name);
}
