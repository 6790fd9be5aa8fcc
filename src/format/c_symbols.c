#include "format/c_symbols.h"

#include "sim/array.h"

#include <stdio.h>

c_function *c_function_at(const c_symbols *self, uint16_t address)
{
    for (size_t i = 0; i < self->count; i++)
        if (c_function_holds(&self->functions[i], address))
            return &self->functions[i];
    return NULL;
}

c_variable *c_function_add(c_function *self, const char *name, size_t length)
{
    c_variable *variables = self->count < MAX_C_VARIABLES
                                ? array_grow(self->variables, self->count, sizeof *variables)
                                : NULL;
    if (!variables)
        return NULL;
    self->variables = variables;
    c_variable *added = &variables[self->count++];
    *added = (c_variable){.storage = C_UNPLACED};
    snprintf(added->name, sizeof added->name, "%.*s",
             (int)(length < LONGEST_C_NAME ? length : LONGEST_C_NAME), name);
    return added;
}

void c_symbols_free(c_symbols *self)
{
    for (size_t i = 0; i < self->count; i++)
        free(self->functions[i].variables);
    for (size_t i = 0; i < self->file_count; i++)
        free(self->files[i].name);
    free(self->functions);
    free(self->files);
    *self = (c_symbols){0};
}
