/*
 * Names and source lines for addresses, from a label or ELF file and from ld65's debug file.
 * A table holds one of each, since only the label file names what comes from cc65's library.
 */
#ifndef FORMAT_SYMBOLS_H
#define FORMAT_SYMBOLS_H

#include "format/c_symbols.h"
#include "format/source.h"
#include "sim/error.h"

enum { SYMBOL_ADDRESSES = 0x10000, LARGEST_SYMBOL_FILE = 16 << 20 };

typedef struct symbol {
    char *name;
    uint16_t address;
    /* Most label files give none of the members below. */
    bool is_described;
    bool is_constant;
    bool is_local;      /* a cheap local label (@name) */
    uint32_t proc_size; /* 0 unless it names a .proc, as each C function does */
} symbol;

typedef struct symbol_list {
    symbol *symbols;
    size_t count;
} symbol_list;

typedef struct address_info {
    uint32_t line; /* 0 if it has none */
    uint32_t file;
    bool in_segment;
    bool is_writable;       /* its segment is for variables, or for code that changes */
    uint8_t statement_size; /* of the instruction that begins here */
    bool is_boundary;       /* a segment, or a module's share of one, begins or has ended here */
    bool is_instruction;    /* one begins here */
} address_info;

typedef struct segment_info {
    uint32_t start;
    uint32_t end;
    bool is_writable;
    bool is_in_image;
} segment_info;

/* A statement of up to three bytes, which is an instruction unless it is data without a type. */
typedef struct short_statement {
    uint16_t address;
    uint8_t size;
} short_statement;

/* A label, or an imported name, and the statements that refer to it. */
typedef struct symbol_use {
    char *import; /* NULL for a label */
    uint16_t address;
    size_t first; /* in debug_info.references */
    size_t count;
} symbol_use;

typedef struct debug_info {
    char name[128]; /* of the file, for messages */
    symbol_list names;
    char **files;
    size_t file_count;
    address_info *at; /* by address; NULL without a debug file */
    c_symbols c;

    /* These tell whether the file belongs to an image. */
    segment_info *segments;
    size_t segment_count;
    symbol_use *uses;
    size_t use_count;
    short_statement *references;
    size_t reference_count;
    crtmcu_error mismatch; /* what the last check found; its message may be empty */
} debug_info;

/* A routine or a variable. */
typedef struct place {
    const char *name; /* as in the source: a C name has no underscore */
    uint32_t start;
    uint32_t end;
    bool is_proc;
    bool is_c_name;
} place;

/* A zeroed table is empty. */
typedef struct symbol_table {
    uint16_t rom_start; /* The caller sets this, for labels that are offsets into the ROM. */
    symbol_list labels;
    debug_info debug;

    symbol *symbols; /* from both files; they own the names */
    size_t count;
    place *places; /* by address, and none overlaps */
    size_t place_count;
} symbol_table;

/* Replaces what came from a file of the same kind. After an error the table is as it was. */
bool symbols_load(symbol_table *table, const source *file, crtmcu_error *error);
void symbols_free(symbol_table *table);

/* Also finds `_main` as `main`, since cc65 puts an underscore before C names. */
bool symbols_find(const symbol_table *table, const char *name, uint16_t *address,
                  crtmcu_error *error);

/* For the readers. `name` need not end in a NUL. False if memory is short. */
bool symbol_list_add(symbol_list *list, symbol added, const char *name, size_t length);
void symbol_list_free(symbol_list *list);

#endif
