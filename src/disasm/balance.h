/* Changes spare bytes of a patched ROM, so that a sum over it stays what it was. */
#ifndef DISASM_BALANCE_H
#define DISASM_BALANCE_H

#include "disasm/code_log.h"

typedef enum sum_kind {
    SUM_OF_BYTES,
    SUM_BY_XOR,
    SUM_WITH_CARRY,
    SUM_OF_WORDS,
    SUM_IN_16_BITS,
    SUM_CRC_CCITT,
    SUM_CRC_REFLECTED_CCITT,
    SUM_CRC_IBM,
    SUM_KIND_COUNT
} sum_kind;

extern const char *const sum_names[SUM_KIND_COUNT];

typedef struct summed_rom {
    const uint8_t *original; /* all 64K */
    const code_log *log;     /* Bytes that it saw used are not spare. */
    unsigned first;
    unsigned last;
} summed_rom;

/* False if the range has too few spare bytes. `patched` may have changed even so. */
bool balance(const summed_rom *rom, sum_kind kind, uint8_t *patched);

#endif
