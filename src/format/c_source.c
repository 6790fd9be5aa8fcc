#include "format/c_source.h"

#include "format/c_declaration.h"
#include "format/places.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_BLOCK_DEPTH = 32 };

typedef struct declared {
    c_declarator what;
    bool is_parameter;
    bool is_static;
    bool follows_statement; /* C89 forbids that, so a macro may have declared more before it. */
    int depth;              /* of its block; 0 is the function's own */
    uint32_t block_line;
    uint32_t end_line; /* 0 while its block is open */
    size_t block_end;  /* the index of the first declaration after its block */
} declared;

typedef struct scanner {
    symbol_table *table;
    const char *file;
    c_types types;
    declared all[MAX_C_VARIABLES]; /* of one function */
    size_t count;
    bool is_doubtful; /* The preprocessor may have left out some of the function. */
} scanner;

/* ---- From the source ---- */

static void add(scanner *self, declared found)
{
    if (self->count == MAX_C_VARIABLES)
        self->is_doubtful = true;
    else if (*found.what.name)
        self->all[self->count++] = found;
}

static void read_parameters(scanner *self, c_lexer at)
{
    while (at.kind == C_TOKEN_NAME) {
        c_specifiers specifiers = c_read_specifiers(&self->types, &at);
        c_declarator found = c_read_declarator(&self->types, &at, &specifiers);
        if (found.type.kind == C_ARRAY || found.is_function)
            found.type = (c_type){C_POINTER, 2, found.type.element_kind, found.type.element_size};
        add(self, (declared){.what = found, .is_parameter = true});
        if (!c_next_declarator(&at))
            return;
    }
}

static void read_declaration(scanner *self, c_lexer *at, declared found)
{
    c_specifiers specifiers = c_read_specifiers(&self->types, at);
    found.is_static = specifiers.is_static;
    do {
        found.what = c_read_declarator(&self->types, at, &specifiers);
        if (!specifiers.is_typedef && !specifiers.is_extern && !found.what.is_function)
            add(self, found);
    } while (c_next_declarator(at));
}

static void read_block(scanner *self, c_lexer *at, int depth)
{
    size_t first = self->count;
    c_lexer_next(at);
    declared model = {.depth = depth, .block_line = at->line};
    for (bool begins_statement = true; at->kind && at->kind != '}';) {
        char kind = at->kind;
        if (begins_statement && c_begins_declaration(&self->types, at)) {
            read_declaration(self, at, model);
            continue;
        }
        if (kind == '{' && depth < MAX_BLOCK_DEPTH)
            read_block(self, at, depth + 1);
        else
            c_lexer_skip(at);
        model.follows_statement = true;
        begins_statement = kind == ';' || kind == '{';
    }
    for (declared *each = self->all + first; each < self->all + self->count; each++)
        if (each->depth == depth) {
            each->end_line = at->line;
            each->block_end = self->count;
        }
    c_lexer_next(at);
}

/* ---- Into the debug file's function ---- */

static c_function *function_named(const scanner *self, const char *name)
{
    const debug_info *debug = &self->table->debug;
    for (size_t i = 0; i < debug->c.count; i++) {
        c_function *each = &debug->c.functions[i];
        const place *holder = each->end ? place_at(self->table, each->start) : NULL;
        const address_info *first = &debug->at[each->start];
        if (holder && strcmp(holder->name, name) == 0 && first->line &&
            strcmp(debug->files[first->file], self->file) == 0)
            return each;
    }
    return NULL;
}

/* The debug file's record of a parameter, or of an automatic variable of the outermost block. */
static c_variable *record_of(const c_function *function, const declared *wanted)
{
    for (size_t i = 0; !wanted->depth && i < function->count; i++) {
        c_variable *each = &function->variables[i];
        if (each->storage <= C_REGISTER && !each->line &&
            strcmp(each->name, wanted->what.name) == 0)
            return each;
    }
    return NULL;
}

/* A name that is declared twice, as on both sides of an #else, gets no type. */
static void give_types(const scanner *self, c_function *function)
{
    for (size_t i = 0; i < self->count; i++) {
        c_variable *known = record_of(function, &self->all[i]);
        int times = 0;
        for (size_t k = 0; known && k < self->count; k++)
            times += !self->all[k].depth && strcmp(self->all[k].what.name, known->name) == 0;
        if (times == 1)
            known->type = self->all[i].what.type;
        if (known)
            known->is_parameter = self->all[i].is_parameter;
    }
}

static void limit_to_block(c_variable *variable, const declared *found)
{
    if (!found->depth)
        return;
    variable->line = found->what.line;
    variable->block_line = found->block_line;
    variable->end_line = found->end_line;
}

/*
 * A static constant is in ROM, and so is not among the debug file's variables. With
 * --static-locals, every local variable has a label, but for those in registers.
 */
static bool has_label(const c_function *function, const declared *found, bool all_are_static)
{
    if (found->is_static)
        return !found->what.is_const;
    return all_are_static && !found->is_parameter && !record_of(function, found);
}

/* Pairs the declarations with the labels in their order. Unless `names`, it only checks. */
static bool pair_labels(const scanner *self, c_function *function, bool all_are_static, bool names)
{
    size_t next = 0;
    while (next < function->count && !function->variables[next].is_unnamed)
        next++;
    for (const declared *each = self->all; each < self->all + self->count; each++) {
        if (!has_label(function, each, all_are_static))
            continue;
        if (next == function->count)
            return false;
        c_variable *label = &function->variables[next++];
        unsigned size = label->type.size;
        if (each->what.type.size && each->what.type.size != size)
            return false;
        if (!names)
            continue;
        memcpy(label->name, each->what.name, sizeof label->name);
        label->type = each->what.type;
        label->type.size = size;
        label->is_unnamed = false;
        limit_to_block(label, each);
    }
    return next == function->count;
}

/* Where the automatic variables of the outermost block, and its saved registers, end. */
static int end_of_outer_block(const c_function *function)
{
    int offset = 0;
    int bank = REGISTER_BANK_SIZE;
    for (size_t i = 0; i < function->count; i++) {
        const c_variable *each = &function->variables[i];
        if (each->storage == C_AUTO && each->offset < 0)
            offset = each->offset;
        if (each->storage == C_REGISTER && !each->is_parameter)
            offset -= bank - each->offset;
        if (each->storage == C_REGISTER)
            bank = each->offset;
    }
    return offset;
}

/* A variable lies just below those that are alive where it is declared. */
static void place_in_block(const scanner *self, size_t index, int outer_end, c_variable *made)
{
    made->offset = made->block_offset = outer_end;
    for (size_t i = 0; i <= index; i++) {
        const declared *each = &self->all[i];
        if (!each->depth || each->is_static || each->block_end <= index)
            continue;
        if (!each->what.type.size || each->follows_statement)
            return;
        made->offset -= (int)each->what.type.size;
        if (each->depth < self->all[index].depth)
            made->block_offset = made->offset;
    }
    made->storage = C_AUTO;
}

/* A variable without a place is added too, since it hides any other of its name. */
static void merge(const scanner *self, c_function *function)
{
    give_types(self, function);
    bool all_are_static = !pair_labels(self, function, false, false);
    bool is_paired = !all_are_static || pair_labels(self, function, true, false);
    if (is_paired)
        pair_labels(self, function, all_are_static, true);
    int outer_end = end_of_outer_block(function);
    for (size_t i = 0; i < self->count; i++) {
        const declared *each = &self->all[i];
        bool may_be_left_out = self->is_doubtful && !each->depth && !each->is_static;
        if (each->is_parameter || may_be_left_out || record_of(function, each) ||
            (is_paired && has_label(function, each, all_are_static)))
            continue;
        c_variable *made = c_function_add(function, each->what.name, strlen(each->what.name));
        if (!made)
            break;
        made->type = each->what.type;
        limit_to_block(made, each);
        if (each->depth && !each->is_static && !all_are_static && !self->is_doubtful)
            place_in_block(self, i, outer_end, made);
    }
    function->has_source = true;
}

static void read_function(scanner *self, c_lexer *at, const c_declarator *head)
{
    c_function *function = function_named(self, head->name);
    if (!function || function->has_source || !head->parameters.rest) {
        c_lexer_skip(at);
        return;
    }
    c_lexer end = *at;
    self->count = 0;
    self->is_doubtful = false;
    read_parameters(self, head->parameters);
    read_block(self, at, 0);
    /* The lexer is a token ahead, so it is the closing brace that counts. */
    for (c_lexer each = end; each.text < at->text; c_lexer_next(&each))
        end = each;
    self->is_doubtful |= end.conditionals != head->parameters.conditionals;
    merge(self, function);
}

static void read_file(scanner *self, const source *file)
{
    self->file = file->name;
    for (c_lexer at = c_lexer_open(file); at.kind;) {
        /* The body of an old-style function follows the declarations of its parameters. */
        if (at.kind == '{')
            c_lexer_skip(&at);
        const char *before = at.text;
        c_specifiers specifiers = c_read_specifiers(&self->types, &at);
        c_declarator found;
        do
            found = c_read_declarator(&self->types, &at, &specifiers);
        while (!(found.is_function && (at.kind == '{' || at.kind == C_TOKEN_NAME)) &&
               c_next_declarator(&at));
        if (found.is_function && at.kind == '{')
            read_function(self, &at, &found);
        if (at.text == before)
            c_lexer_skip(&at);
    }
}

static bool is_header(const char *name)
{
    return strchr("hH", name[strlen(name) - 1]);
}

bool c_sources_read(symbol_table *table, crtmcu_source_callback *read, void *user,
                    crtmcu_error *error)
{
    if (table->debug.c.has_read_files || !table->debug.c.file_count)
        return true;
    table->debug.c.has_read_files = true;
    scanner *self = calloc(1, sizeof *self);
    if (!self)
        return FAIL(error, "out of memory");
    self->table = table;
    const c_symbols *known = &table->debug.c;
    const char *changed = NULL;
    for (int pass = 0; pass < 2; pass++)
        for (size_t i = 0; i < known->file_count; i++) {
            source file = {.name = known->files[i].name};
            if (is_header(file.name) != (pass == 0) ||
                !(file.bytes = read(user, file.name, &file.size)))
                continue;
            if (file.size == known->files[i].size)
                read_file(self, &file);
            else if (pass)
                changed = file.name;
        }
    free(self);
    return !changed ||
           FAIL(error,
                "%.200s has changed since it was compiled, so its lines may be out of step "
                "(build again)",
                changed);
}
