#include "format/c_declaration.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { INT_SIZE = 2, LONG_SIZE = 4, POINTER_SIZE = 2, MAX_SIZE = 0xFFFF, MAX_NESTING = 16 };

static const char qualifiers[] = "const volatile restrict register auto inline __fastcall__ "
                                 "fastcall __cdecl__ cdecl __near__ near";
static const char type_words[] = "void char short int long signed unsigned float double struct "
                                 "union enum typedef static extern";

/* The headers that define these may not be at hand. */
static const struct {
    const char *names;
    c_type type;
} standard_types[] = {
    {"uint8_t uint_least8_t uint_fast8_t bool _Bool", {.kind = C_UNSIGNED, .size = 1}},
    {"int8_t int_least8_t int_fast8_t", {.kind = C_SIGNED, .size = 1}},
    {"uint16_t uint_least16_t uint_fast16_t uintptr_t size_t", {.kind = C_UNSIGNED, .size = 2}},
    {"int16_t int_least16_t int_fast16_t intptr_t ptrdiff_t", {.kind = C_SIGNED, .size = 2}},
    {"uint32_t uint_least32_t uint_fast32_t", {.kind = C_UNSIGNED, .size = 4}},
    {"int32_t int_least32_t int_fast32_t", {.kind = C_SIGNED, .size = 4}},
};

static void copy_name(char *name, const c_lexer *at)
{
    snprintf(name, LONGEST_C_NAME, "%.*s",
             (int)(at->length < LONGEST_C_NAME ? at->length : LONGEST_C_NAME), at->text);
}

static size_t index_of(const c_types *types, const char *name, bool is_tag)
{
    size_t i = 0;
    while (i < types->count &&
           (types->names[i].is_tag != is_tag || strcmp(types->names[i].name, name) != 0))
        i++;
    return i;
}

static void define(c_types *types, const char *name, bool is_tag, c_type type)
{
    size_t i = index_of(types, name, is_tag);
    if (!*name || i == MAX_TYPE_NAMES)
        return;
    c_type_name *entry = &types->names[i];
    if (i == types->count) {
        *entry = (c_type_name){.is_tag = is_tag, .type = type};
        snprintf(entry->name, sizeof entry->name, "%s", name);
        types->count++;
    } else if (memcmp(&entry->type, &type, sizeof type) != 0) {
        entry->type = (c_type){0};
    }
}

static bool find_type(const c_types *types, const c_lexer *at, c_type *found)
{
    char name[LONGEST_C_NAME];
    copy_name(name, at);
    size_t index = index_of(types, name, false);
    if (index < types->count) {
        *found = types->names[index].type;
        return true;
    }
    for (size_t i = 0; i < sizeof standard_types / sizeof *standard_types; i++)
        if (c_lexer_is(at, standard_types[i].names)) {
            *found = standard_types[i].type;
            return true;
        }
    return false;
}

/* An unknown name is a type if a declarator follows, since no useful statement looks like that. */
static bool is_type_name(const c_types *types, const c_lexer *at)
{
    c_type known;
    if (at->kind != C_TOKEN_NAME || c_lexer_is(at, "return goto else do case sizeof"))
        return false;
    c_lexer next = *at;
    c_lexer_next(&next);
    if (next.kind == '(')
        return find_type(types, at, &known);
    while (c_lexer_take(&next, '*'))
        continue;
    return next.kind == C_TOKEN_NAME || (next.kind == '(' && find_type(types, at, &known));
}

bool c_begins_declaration(const c_types *types, const c_lexer *at)
{
    return c_lexer_is(at, type_words) || c_lexer_is(at, qualifiers) || is_type_name(types, at);
}

/* cc65 pads nothing. Bit fields and conditional members leave the size unknown. */
static unsigned read_members(c_types *types, c_lexer *at, bool is_union)
{
    c_lexer member = *at;
    c_lexer_skip(at);
    unsigned size = 0;
    unsigned conditionals = member.conditionals;
    if (types->nesting == MAX_NESTING)
        return 0;
    types->nesting++;
    bool is_known = true;
    for (c_lexer_next(&member); is_known && member.kind != '}';) {
        c_specifiers specifiers = c_read_specifiers(types, &member);
        do {
            unsigned each = c_read_declarator(types, &member, &specifiers).type.size;
            size = !is_union ? size + each : each > size ? each : size;
            is_known = each && size <= MAX_SIZE && (member.kind == ',' || member.kind == ';');
        } while (is_known && c_next_declarator(&member));
    }
    types->nesting--;
    return is_known && member.conditionals == conditionals ? size : 0;
}

static c_type read_tagged(c_types *types, c_lexer *at)
{
    bool is_enum = c_lexer_is(at, "enum");
    bool is_union = c_lexer_is(at, "union");
    char tag[LONGEST_C_NAME] = "";
    c_lexer_next(at);
    if (at->kind == C_TOKEN_NAME) {
        copy_name(tag, at);
        c_lexer_next(at);
    }
    if (is_enum) {
        if (at->kind == '{')
            c_lexer_skip(at);
        return (c_type){.kind = C_SIGNED, .size = INT_SIZE};
    }
    c_type made = {.kind = C_STRUCT};
    size_t index = index_of(types, tag, true);
    if (at->kind == '{') {
        made.size = read_members(types, at, is_union);
        define(types, tag, true, made);
    } else if (index < types->count) {
        made.size = types->names[index].type.size;
    }
    return made;
}

/* A plain char is unsigned, as it is without cc65's --signed-chars. */
static c_type read_basic_type(c_lexer *at, c_specifiers *specifiers)
{
    c_type made = {.size = INT_SIZE};
    bool is_integer = true;
    for (; c_lexer_is(at, "void char short int long signed unsigned float double const volatile");
         c_lexer_next(at)) {
        specifiers->is_const |= c_lexer_is(at, "const");
        is_integer &= !c_lexer_is(at, "void float double");
        if (c_lexer_is(at, "signed unsigned"))
            made.kind = c_lexer_is(at, "signed") ? C_SIGNED : C_UNSIGNED;
        else if (c_lexer_is(at, "char long"))
            made.size = c_lexer_is(at, "char") ? 1 : LONG_SIZE;
    }
    if (!made.kind)
        made.kind = made.size == 1 ? C_UNSIGNED : C_SIGNED;
    return is_integer ? made : (c_type){0};
}

c_specifiers c_read_specifiers(c_types *types, c_lexer *at)
{
    c_specifiers made = {0};
    for (bool has_type = false;;) {
        made.is_typedef |= c_lexer_is(at, "typedef");
        made.is_static |= c_lexer_is(at, "static");
        made.is_extern |= c_lexer_is(at, "extern");
        made.is_const |= c_lexer_is(at, "const");
        if (c_lexer_take_word(at, qualifiers) || c_lexer_take_word(at, "typedef static extern"))
            continue;
        c_type type = {0};
        if (c_lexer_is(at, "struct union enum")) {
            type = read_tagged(types, at);
        } else if (c_lexer_is(at, type_words)) {
            type = read_basic_type(at, &made);
        } else if (is_type_name(types, at)) {
            find_type(types, at, &type);
            c_lexer_next(at);
        } else {
            return made;
        }
        /* Of two types, one is a macro that may change the other. */
        made.type = has_type ? (c_type){0} : type;
        has_type = true;
    }
}

static c_type pointer_to(c_type target)
{
    return (c_type){C_POINTER, POINTER_SIZE, target.kind, target.size};
}

/* The count is 0 unless it is a plain number. */
static unsigned long read_count(c_lexer *at)
{
    c_lexer inside = *at;
    char digits[LONGEST_C_NAME];
    c_lexer_skip(at);
    c_lexer_next(&inside);
    copy_name(digits, &inside);
    unsigned long count = strtoul(digits, NULL, 0);
    return c_lexer_take(&inside, C_TOKEN_NUMBER) && inside.kind == ']' && count <= MAX_SIZE ? count
                                                                                            : 0;
}

static c_type read_dimensions(c_lexer *at, c_type element)
{
    unsigned long count = read_count(at);
    while (at->kind == '[') {
        unsigned long size = read_count(at) * element.size;
        element = (c_type){.kind = C_ARRAY, .size = size <= MAX_SIZE ? (unsigned)size : 0};
    }
    unsigned long size = count * element.size;
    return (c_type){C_ARRAY, size <= MAX_SIZE ? (unsigned)size : 0, element.kind, element.size};
}

static void read_stars_and_name(c_lexer *at, c_declarator *made)
{
    for (;;) {
        made->is_const |= c_lexer_is(at, "const");
        if (c_lexer_take(at, '*')) {
            made->type = pointer_to(made->type);
            made->is_const = false;
        } else if (!c_lexer_take_word(at, qualifiers)) {
            break;
        }
    }
    made->line = at->line;
    if (at->kind == C_TOKEN_NAME) {
        copy_name(made->name, at);
        c_lexer_next(at);
    }
}

/* In "(*name)(int)" and the like, only the pointer matters, and not what it points to. */
static void read_parenthesized(c_lexer *at, c_declarator *made)
{
    c_lexer inside = *at;
    c_lexer_next(&inside);
    made->type = (c_type){0};
    read_stars_and_name(&inside, made);
    if (inside.kind == '[')
        made->type = read_dimensions(&inside, made->type);
    made->is_function = inside.kind == '(' || !made->type.kind;
    made->parameters = (c_lexer){0};
    while (at->kind == '(' || at->kind == '[')
        c_lexer_skip(at);
}

c_declarator c_read_declarator(c_types *types, c_lexer *at, const c_specifiers *specifiers)
{
    c_declarator made = {.type = specifiers->type, .is_const = specifiers->is_const};
    read_stars_and_name(at, &made);
    if (at->kind == '(' && !*made.name) {
        read_parenthesized(at, &made);
    } else if (at->kind == '(') {
        made.is_function = true;
        made.type = (c_type){0};
        made.parameters = *at;
        c_lexer_next(&made.parameters);
        c_lexer_skip(at);
    } else if (at->kind == '[') {
        made.type = read_dimensions(at, made.type);
    }
    while (c_lexer_take_word(at, "__attribute__"))
        c_lexer_skip(at);
    if (specifiers->is_typedef)
        define(types, made.name, false, made.type);
    return made;
}

bool c_next_declarator(c_lexer *at)
{
    while (at->kind && !strchr(",;)}", at->kind))
        c_lexer_skip(at);
    return !c_lexer_take(at, ';') && c_lexer_take(at, ',');
}
