/*
 * C's functions, with their parameters and local variables.
 *
 * ld65's debug file names the parameters and the variables of a function's outermost block, and
 * gives their offsets. It has no types, nothing about inner blocks, and only the compiler's labels
 * for static variables. c_source.h adds those from the source.
 */
#ifndef FORMAT_C_SYMBOLS_H
#define FORMAT_C_SYMBOLS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { REGISTER_BANK_SIZE = 6, MAX_C_VARIABLES = 128, LONGEST_C_NAME = 64 };

typedef enum c_kind { C_UNKNOWN, C_UNSIGNED, C_SIGNED, C_POINTER, C_ARRAY, C_STRUCT } c_kind;

/* A size of 0 is unknown. */
typedef struct c_type {
    c_kind kind;
    unsigned size;
    c_kind element_kind; /* of an array, or of what a pointer points to */
    unsigned element_size;
} c_type;

typedef enum c_storage {
    C_AUTO,     /* `offset` is from where the stack pointer is once all arguments are pushed */
    C_REGISTER, /* `offset` is into cc65's regbank */
    C_STATIC,   /* `offset` is the address */
    C_UNPLACED  /* Only its name is known. */
} c_storage;

typedef struct c_variable {
    char name[LONGEST_C_NAME];
    c_storage storage;
    int offset;
    c_type type;
    bool is_parameter; /* by the source */
    bool is_unnamed;   /* It is static, and its name is the compiler's label. */

    /* These are for a variable of an inner block, and 0 for any other. */
    uint32_t line;
    uint32_t block_line; /* of the block's first declaration */
    uint32_t end_line;
    int block_offset; /* of what lies just above the block's variables */
} c_variable;

typedef struct c_function {
    uint32_t scope;  /* the id of its record */
    uint32_t symbol; /* likewise */
    uint16_t start;
    uint32_t end;
    bool is_variadic;
    bool has_source;
    c_variable *variables; /* in the order of their declarations, but static ones may come later */
    size_t count;
} c_function;

/* A C source or header, by its name and its size when it was compiled. */
typedef struct c_file {
    char *name;
    uint32_t size;
} c_file;

typedef struct c_symbols {
    c_function *functions;
    size_t count;
    c_file *files;
    size_t file_count;
    bool has_read_files;
} c_symbols;

static inline bool c_function_holds(const c_function *self, uint16_t address)
{
    return address >= self->start && address < self->end;
}

/* NULL if none holds the address. */
c_function *c_function_at(const c_symbols *self, uint16_t address);

/* Gives a variable that has only its name. NULL if there are too many, or memory is short. */
c_variable *c_function_add(c_function *self, const char *name, size_t length);

void c_symbols_free(c_symbols *self);

#endif
