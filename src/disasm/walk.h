/* A bounded work list of addresses, each of which enters it once. */
#ifndef DISASM_WALK_H
#define DISASM_WALK_H

#include "disasm/code_map.h"

enum { MAX_WALK = 400 };

typedef struct address_set {
    uint8_t bits[MAP_SIZE / 8];
} address_set;

static inline bool set_has(const address_set *set, uint16_t address)
{
    return set->bits[address / 8] >> address % 8 & 1;
}

static inline void set_add(address_set *set, uint16_t address)
{
    set->bits[address / 8] |= (uint8_t)(1U << address % 8);
}

/* It begins zeroed. */
typedef struct walk {
    address_set seen;
    uint16_t queue[MAX_WALK];
    size_t count;
    size_t done;
} walk;

/* False if the address has been added before, or the list is full. */
static inline bool walk_add(walk *self, unsigned address)
{
    if (self->count == MAX_WALK || set_has(&self->seen, (uint16_t)address))
        return false;
    set_add(&self->seen, (uint16_t)address);
    self->queue[self->count++] = (uint16_t)address;
    return true;
}

/* Gives the next instruction, and passes over addresses that have none. False at the end. */
static inline bool walk_next(walk *self, const code_map *map, instruction *at)
{
    while (self->done < self->count)
        if (code_map_decode(map, self->queue[self->done++], at))
            return true;
    return false;
}

/* Adds what can run after the instruction. */
static inline void walk_on(walk *self, const instruction *at, bool into_calls)
{
    if (opcode_continues(&at->op))
        walk_add(self, at->address + at->size);
    if (opcode_names_its_target(&at->op) && (into_calls || at->op.flow != FLOW_CALL))
        walk_add(self, at->operand);
}

#endif
