/* Which blocks of an EEPROM the code can address, beyond those that it was seen to use. */
#ifndef EXPLORE_EEPROM_BLOCKS_H
#define EXPLORE_EEPROM_BLOCKS_H

#include "disasm/code_map.h"
#include "explore/code_set.h"

typedef struct named_blocks {
    uint8_t blocks; /* a bit for each of the addresses 0x50 to 0x57 */
    uint16_t pc;    /* of the first instruction that shows one */
} named_blocks;

/* `called` has a bit for each of those addresses that was called. */
named_blocks find_named_blocks(const code_map *map, const code_set *executed, unsigned called);

#endif
