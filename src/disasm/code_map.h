/* Which bytes of an image are code, found by following it from its vectors without running it. */
#ifndef DISASM_CODE_MAP_H
#define DISASM_CODE_MAP_H

#include "chip/family.h"
#include "cpu/isa/disassembler.h"

enum { MAP_SIZE = 0x10000, NMI_VECTOR = 0xFFFA, RESET_VECTOR = 0xFFFC, IRQ_VECTOR = 0xFFFE };

enum {
    MARK_PRESENT = 1 << 0,  /* the image has this byte */
    MARK_REACHED = 1 << 1,  /* execution gets here, even if no whole instruction follows */
    MARK_TARGET = 1 << 2,   /* of a jump, a call, a branch or a vector */
    MARK_DATA = 1 << 3,     /* an operand refers to it */
    MARK_POINTER = 1 << 4,  /* with the next byte, the address of code */
    MARK_FOLLOWED = 1 << 5, /* an indirect jump whose targets were found */
};

typedef struct code_map {
    const chip_variant *variant;
    uint8_t bytes[MAP_SIZE]; /* $FF where the image has none */
    uint8_t marks[MAP_SIZE];
    uint16_t first; /* of the image */
    uint16_t last;
    bool has_security_byte;
    uint16_t pending[MAP_SIZE]; /* an address enters once, as it is marked as reached */
    size_t pending_count;
} code_map;

/* The caller frees the map. With a NULL variant the image may lie anywhere. */
code_map *code_map_load(const crtmcu_dump *dump, const chip_variant *variant, crtmcu_error *error);

/* Whether the variant holds the image once padding and copies are left out. */
bool dump_fits(const crtmcu_dump *dump, const chip_variant *variant);

/* Forgets any earlier trace. */
void code_map_trace(code_map *map, const chip_variant *variant, const crtmcu_dump *dump);

void code_map_add_target(code_map *map, uint16_t address);
bool code_map_has(const code_map *map, unsigned address);
uint16_t code_map_word(const code_map *map, unsigned address);

/* False unless the image has a whole, defined instruction there. */
bool code_map_decode(const code_map *map, unsigned address, instruction *found);

/*
 * Steps `at` to the instruction after it, unless it may change the register that `load` filled.
 * A branch is taken to fall through.
 */
bool code_map_step_keeping(const code_map *map, const instruction *load, instruction *at);

/* Whether `at` stores the register that `load` filled. */
bool stores_loaded(const instruction *load, const instruction *at);

/* Whether the instruction reads or writes just the address that its operand gives. */
bool accesses_directly(const instruction *at);

#endif
