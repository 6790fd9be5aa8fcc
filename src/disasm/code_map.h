/*
 * Which bytes of an image are code. The evidence is taken in the order of its strength:
 * - trace.c follows the code from the vectors, the user's entries and all that a log saw run.
 * - calls.c finds where a subroutine that takes its return address really returns to.
 * - jump_table.c finds the targets of indirect jumps. Both use evaluator.c.
 * - gaps.c tries the bytes that are left, and keeps those that trial.c finds to read as code.
 */
#ifndef DISASM_CODE_MAP_H
#define DISASM_CODE_MAP_H

#include "chip/family.h"
#include "cpu/isa/disassembler.h"
#include "disasm/code_log.h"

enum { MAP_SIZE = 0x10000, NMI_VECTOR = 0xFFFA, RESET_VECTOR = 0xFFFC, IRQ_VECTOR = 0xFFFE };

enum {
    MARK_PRESENT = 1 << 0,    /* the image has this byte */
    MARK_REACHED = 1 << 1,    /* execution gets here, even if no whole instruction follows */
    MARK_TARGET = 1 << 2,     /* of a jump, a call, a branch or a vector */
    MARK_DATA = 1 << 3,       /* an operand refers to it */
    MARK_POINTER = 1 << 4,    /* with the next byte, an address */
    MARK_FOLLOWED = 1 << 5,   /* an indirect jump whose targets were found */
    MARK_OPERAND = 1 << 6,    /* of an instruction that is reached */
    MARK_NOT_CODE = 1 << 7,   /* It was read as data, follows a JSR as data, or is in a table. */
    MARK_INFERRED = 1 << 8,   /* Nothing known leads to the code that begins here. */
    MARK_HINTED = 1 << 9,     /* The code forms this address, so it may be that of code. */
    MARK_INLINE = 1 << 10,    /* a JSR that data follows */
    MARK_EVALUATED = 1 << 11, /* jump_table.c has been through the block that begins here. */
};

typedef enum address_part { PART_NONE, PART_WORD, PART_LOW, PART_HIGH } address_part;

/* What a byte of a table, or an immediate operand, stands for. */
typedef struct address_byte {
    uint16_t target;
    uint8_t part;     /* an address_part */
    bool is_one_less; /* It is for RTS, which adds 1. */
} address_byte;

enum { MAX_INDIRECT_JUMPS = 2 * MAX_LOGGED_JUMPS };

typedef struct code_map {
    const chip_variant *variant;
    const code_log *log;     /* may be NULL; set it before a trace */
    uint8_t bytes[MAP_SIZE]; /* $FF where the image has none */
    uint16_t marks[MAP_SIZE];
    uint16_t first; /* of the image */
    uint16_t last;
    bool has_security_byte;

    address_byte addresses[MAP_SIZE];
    logged_jump jumps[MAX_INDIRECT_JUMPS]; /* the indirect ones that were followed */
    size_t jump_count;

    /* The working state of a trace. */
    uint16_t pending[MAP_SIZE]; /* an address enters once, as it is marked as reached */
    size_t pending_count;
    uint16_t doubted[MAP_SIZE]; /* branches and calls, whose next instruction may be data */
    size_t doubted_count;
    uint8_t stack_reach[MAP_SIZE]; /* for calls.c; 0 until it is worked out */
    unsigned opcode_counts[256];   /* of the instructions that are reached */
    unsigned instruction_count;
    long steps_left; /* for the evaluator and the trials, so that no image takes long */
} code_map;

/* The caller frees the map. With a NULL variant the image may lie anywhere. */
code_map *code_map_load(const crtmcu_dump *dump, const chip_variant *variant, crtmcu_error *error);

/* The same, from the ROM among all 64K of a memory. NULL if memory is short. */
code_map *code_map_of_rom(const chip_variant *variant, const uint8_t *memory);

/* Whether the variant holds the image once padding and copies are left out. */
bool dump_fits(const crtmcu_dump *dump, const chip_variant *variant);

/* Both forget any earlier trace. The first leaves out code to which nothing known leads. */
void code_map_follow(code_map *map, const chip_variant *variant, const crtmcu_dump *dump);
void code_map_trace(code_map *map, const chip_variant *variant, const crtmcu_dump *dump);

/* Follows the targets that have been added, and all that they lead to. */
void code_map_settle(code_map *map);

void code_map_add_target(code_map *map, uint16_t address);
void code_map_add_jump(code_map *map, uint16_t from, uint16_t to);

/* Notes that the bytes at `low` and `high` make an address. Either may be 0, for none. */
void code_map_add_address(code_map *map, uint16_t low, uint16_t high, uint16_t target,
                          bool is_one_less);

/* Whether it is known to be part of an instruction. */
static inline bool code_map_is_code(const code_map *map, unsigned address)
{
    return map->marks[(uint16_t)address] & (MARK_REACHED | MARK_OPERAND);
}

/* The instruction that is reached and ends just before the address, if there is one. */
bool code_map_before(const code_map *map, unsigned address, instruction *found);

bool variant_has_ram(const chip_variant *variant, unsigned address);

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
