#include "disasm/references.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef enum use { USE_CALL, USE_JUMP, USE_WRITE, USE_READ, USE_ADDRESS, USE_COUNT } use;

/* A byte makes at most one, as an opcode or as part of an address; an indirect jump makes more. */
enum { MAX_REFERENCES = 2 * MAP_SIZE + MAX_INDIRECT_JUMPS, MAX_SHOWN = 5 };

typedef struct reference {
    uint32_t next; /* 0 at the end of a list */
    uint16_t from;
    uint8_t use;
} reference;

struct references {
    uint32_t first[MAP_SIZE]; /* by the address that is named */
    reference all[1 + MAX_REFERENCES];
    uint32_t count;
};

static void add(references *self, unsigned from, uint16_t to, use how)
{
    self->all[++self->count] = (reference){self->first[to], (uint16_t)from, (uint8_t)how};
    self->first[to] = self->count;
}

static use use_by(const instruction *at)
{
    if (opcode_names_its_target(&at->op))
        return at->op.flow == FLOW_CALL ? USE_CALL : USE_JUMP;
    return at->writes && at->op.mode != INDIRECT_X && at->op.mode != INDIRECT_Y ? USE_WRITE
                                                                                : USE_READ;
}

references *references_make(const code_map *map)
{
    references *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    for (size_t i = map->jump_count; i-- > 0;)
        add(self, map->jumps[i].from, map->jumps[i].to, USE_JUMP);
    /* It goes downwards, so that each list is in rising order. */
    for (unsigned address = map->last + 1U; address-- > map->first;) {
        const address_byte *half = &map->addresses[address];
        instruction at;
        if (map->marks[address] & MARK_REACHED && code_map_decode(map, address, &at) &&
            instruction_has_address(&at))
            add(self, address, at.operand, use_by(&at));
        if (address < NMI_VECTOR && (half->part == PART_WORD || half->part == PART_LOW))
            add(self, address - !!(map->marks[address] & MARK_OPERAND), half->target, USE_ADDRESS);
    }
    return self;
}

void references_describe(const references *self, uint16_t address, char text[REFERENCES_TEXT_SIZE])
{
    static const char *const leads[USE_COUNT] = {"called from", "from", "written at", "read at",
                                                 "its address is at"};
    text[0] = '\0';
    for (int how = 0; how < USE_COUNT; how++) {
        unsigned count = 0;
        for (uint32_t i = self->first[address]; i; i = self->all[i].next) {
            size_t used = strlen(text);
            if (self->all[i].use != how || count++ >= MAX_SHOWN)
                continue;
            snprintf(text + used, REFERENCES_TEXT_SIZE - used, "%s%s %04X",
                     count == 1 && used ? "; " : "", count == 1 ? leads[how] : "",
                     self->all[i].from);
        }
        size_t used = strlen(text);
        if (count > MAX_SHOWN)
            snprintf(text + used, REFERENCES_TEXT_SIZE - used, " and %u more", count - MAX_SHOWN);
    }
}
