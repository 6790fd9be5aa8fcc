/* A summary of what a subroutine does, from which names.c names it. */
#ifndef DISASM_BEHAVIOUR_H
#define DISASM_BEHAVIOUR_H

#include "disasm/code_map.h"

enum { MAX_PIN_EVENTS = 64, MAX_CALLEES = 24 };

typedef struct pin_event {
    int8_t pin;
    bool level;
} pin_event;

typedef struct pin_trace {
    pin_event events[MAX_PIN_EVENTS];
    size_t count;
    bool is_whole; /* The subroutine returned. */
} pin_trace;

typedef struct behaviour {
    /* These are about its own instructions, and not those that it calls. */
    unsigned size;
    uint64_t mnemonics;      /* a bit for each mnemonic_id */
    uint64_t registers_read; /* a bit for each address */
    uint64_t registers_written;
    bool loops;
    bool uses_data;      /* It reads or writes memory other than by counting a cell down. */
    bool uses_index;     /* for memory */
    bool jumps_by_table; /* It has an indirect jump that was followed. */
    bool sweeps_rom;     /* as the log shows */
    bool loads_eeprom_address;
    uint16_t callees[MAX_CALLEES];
    size_t callee_count;

    /* What it does to the ports, with all that it calls, if memory holds $00 and if it holds $FF.
     */
    pin_trace traces[2];
} behaviour;

void behaviour_of(const code_map *map, uint16_t subroutine, behaviour *found);

static inline bool behaviour_has(const behaviour *self, mnemonic_id mnemonic)
{
    return self->mnemonics >> mnemonic & 1;
}

#endif
