/* C's declarations, with the sizes that cc65 gives to types. What a macro hides stays unknown. */
#ifndef FORMAT_C_DECLARATION_H
#define FORMAT_C_DECLARATION_H

#include "format/c_lexer.h"
#include "format/c_symbols.h"

enum { MAX_TYPE_NAMES = 512 };

typedef struct c_type_name {
    char name[LONGEST_C_NAME];
    bool is_tag; /* of a struct or a union */
    c_type type;
} c_type_name;

/* One table serves all files. A name with two meanings has an unknown type. */
typedef struct c_types {
    c_type_name names[MAX_TYPE_NAMES];
    size_t count;
    int nesting; /* of the structs that are being read */
} c_types;

typedef struct c_specifiers {
    c_type type;
    bool is_typedef;
    bool is_static;
    bool is_extern;
    bool is_const;
} c_specifiers;

typedef struct c_declarator {
    char name[LONGEST_C_NAME]; /* may be empty */
    uint32_t line;
    c_type type;
    bool is_const; /* the variable itself, and not what it points to */
    bool is_function;
    c_lexer parameters; /* of a function, at their first token */
} c_declarator;

bool c_begins_declaration(const c_types *types, const c_lexer *at);
c_specifiers c_read_specifiers(c_types *types, c_lexer *at);

/* A typedef goes into the table. */
c_declarator c_read_declarator(c_types *types, c_lexer *at, const c_specifiers *specifiers);

/* Passes over any initializer, and what ends the declarator. True if another follows. */
bool c_next_declarator(c_lexer *at);

#endif
