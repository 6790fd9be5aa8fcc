#include "format/c_records.h"

#include "format/places.h"
#include "sim/array.h"

#include <string.h>

/* No 64K hold more functions than this, and it bounds the searches below. */
enum { MAX_FUNCTIONS = 4096, MAX_FILES = 1024, MAX_OFFSET = 0x7FFF };

static bool is_named(const debug_record *record, const char *name)
{
    return record->name_length == strlen(name) &&
           memcmp(record->values[KEY_NAME], name, record->name_length) == 0;
}

bool c_records_read_file(c_symbols *self, const debug_record *record)
{
    const char *name = record->values[KEY_NAME];
    size_t length = record->name_length;
    uint32_t size = 0;
    if (length < 2 || name[length - 2] != '.' || !strchr("chCH", name[length - 1]) ||
        !record_number(record, KEY_SIZE, &size) || self->file_count == MAX_FILES)
        return true;
    c_file *files = array_grow(self->files, self->file_count, sizeof *files);
    if (!files)
        return false;
    self->files = files;
    char *copy = calloc(length + 1, 1);
    if (copy)
        files[self->file_count++] = (c_file){memcpy(copy, name, length), size};
    return copy;
}

/* The records of one scope mostly follow one another, so the search begins with the last. */
static c_function *function_of_scope(const c_symbols *self, uint32_t scope)
{
    for (size_t i = self->count; i-- > 0;)
        if (self->functions[i].scope == scope)
            return &self->functions[i];
    return NULL;
}

static bool add_function(c_symbols *self, uint32_t scope)
{
    c_function *functions = array_grow(self->functions, self->count, sizeof *functions);
    if (!functions)
        return false;
    self->functions = functions;
    functions[self->count++] = (c_function){.scope = scope, .symbol = UINT32_MAX};
    return true;
}

/* ld65 leaves out an offset of 0. */
static bool read_offset(const debug_record *record, int *offset)
{
    const char *text = record->values[KEY_OFFS];
    bool is_negative = text && text_take(&text, "-");
    uint32_t amount = 0;
    if (text && (!text_take_number(&text, &amount) || amount > MAX_OFFSET))
        return false;
    *offset = is_negative ? -(int)amount : (int)amount;
    return true;
}

bool c_records_read_csym(c_symbols *self, const debug_record *record)
{
    const char *storage = record->values[KEY_SC];
    uint32_t scope = 0;
    if (!storage || !record->name_length || !record_number(record, KEY_SCOPE, &scope) ||
        self->count == MAX_FUNCTIONS)
        return true;
    if (!function_of_scope(self, scope) && !add_function(self, scope))
        return false;
    c_function *function = function_of_scope(self, scope);
    bool is_register = text_take(&storage, "reg");
    int offset = 0;
    if ((!is_register && !text_take(&storage, "auto")) || !read_offset(record, &offset))
        return true;
    if (is_named(record, "__argsize__")) {
        function->is_variadic = true;
        return true;
    }
    c_variable *added = c_function_add(function, record->values[KEY_NAME], record->name_length);
    if (!added)
        return function->count == MAX_C_VARIABLES;
    added->storage = is_register ? C_REGISTER : C_AUTO;
    added->offset = offset;
    return true;
}

void c_records_read_scope(c_symbols *self, const debug_record *record)
{
    uint32_t id = 0;
    c_function *function = record_number(record, KEY_ID, &id) ? function_of_scope(self, id) : NULL;
    if (function && !record_number(record, KEY_SYM, &function->symbol))
        function->symbol = UINT32_MAX;
}

/* A static variable is a label of the compiler's, in the function's scope, among variables. */
bool c_records_read_symbol(debug_info *debug, const debug_record *record, const symbol *found)
{
    uint32_t id = 0;
    record_number(record, KEY_ID, &id);
    for (size_t i = 0; found->proc_size && i < debug->c.count; i++) {
        c_function *each = &debug->c.functions[i];
        uint32_t room = SYMBOL_ADDRESSES - (uint32_t)found->address;
        if (each->symbol != id)
            continue;
        each->start = found->address;
        each->end = found->address + (found->proc_size < room ? found->proc_size : room);
    }
    if (!debug->at[found->address].is_writable || found->is_constant ||
        !is_compilers_label(found->name) || !record_number(record, KEY_SCOPE, &id))
        return true;
    c_function *function = function_of_scope(&debug->c, id);
    if (!function || function->count == MAX_C_VARIABLES)
        return true;
    c_variable *added = c_function_add(function, found->name, strlen(found->name));
    if (!added)
        return false;
    added->storage = C_STATIC;
    added->offset = found->address;
    added->is_unnamed = true;
    return true;
}

/* The compiler numbers its labels in the order of the declarations. */
static int by_label_number(const void *first, const void *second)
{
    return strcmp(((const c_variable *)first)->name + 1, ((const c_variable *)second)->name + 1);
}

static unsigned size_at(const debug_info *debug, const bool *has_label, uint32_t start)
{
    uint32_t end = start + 1;
    while (end < SYMBOL_ADDRESSES && !has_label[end] && !debug->at[end].is_boundary)
        end++;
    return end - start;
}

/* Where code may be written too, a function's own jump targets were taken for variables. */
static void finish_statics(const debug_info *debug, c_function *function, const bool *has_label)
{
    size_t kept = 0;
    size_t statics = 0;
    for (size_t i = 0; i < function->count; i++) {
        c_variable each = function->variables[i];
        if (each.is_unnamed && c_function_holds(function, (uint16_t)each.offset))
            continue;
        if (each.is_unnamed)
            each.type.size = size_at(debug, has_label, (uint32_t)each.offset);
        statics += each.is_unnamed;
        function->variables[kept++] = each;
    }
    function->count = kept;
    if (statics)
        qsort(function->variables + kept - statics, statics, sizeof(c_variable), by_label_number);
}

bool c_records_finish(debug_info *debug)
{
    bool *has_label = calloc(SYMBOL_ADDRESSES, sizeof *has_label);
    if (!has_label)
        return false;
    for (size_t i = 0; i < debug->names.count; i++)
        has_label[debug->names.symbols[i].address] |= !debug->names.symbols[i].is_constant;
    for (size_t i = 0; i < debug->c.count; i++)
        finish_statics(debug, &debug->c.functions[i], has_label);
    free(has_label);
    return true;
}
