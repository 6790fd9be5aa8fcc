/* §11: eighteen sources in four groups, each with a flag that is set whether enabled or not. */
#ifndef CHIP_NT6862_INTERRUPTS_H
#define CHIP_NT6862_INTERRUPTS_H

#include "chip/chip.h"

typedef enum interrupt_group {
    GROUP_NMI,
    GROUP_IRQ0,
    GROUP_IRQ1,
    GROUP_IRQ2,
    GROUP_COUNT
} interrupt_group;

enum { NMI_INTMUTE = 0x01, NMI_INTE0 = 0x02 };

/* In IRQ0 for channel 0, and in IRQ1 for channel 1. */
enum { INTSTOP = 0x01, INTNAK = 0x02, INTRX = 0x04, INTTX = 0x08, INTA = 0x10, INTS = 0x20 };

enum { IRQ2_INTMR = 0x01, IRQ2_INTE1 = 0x02, IRQ2_INTV = 0x04, IRQ2_INTADC = 0x08 };

typedef struct nt6862_interrupts {
    chip *chip;
    uint8_t flags[GROUP_COUNT];
    uint32_t requests; /* the flags that are enabled, with a byte for each group */
    bool nmi_wanted;
    /* It follows every step of an NMI handler until the flags are cleared, to see its RTI. */
    cpu_observer nmi_handler;
    uint8_t nmi_handler_s; /* S as the handler began */
    edge_listener inte0;
    edge_listener inte1;
} nt6862_interrupts;

void nt6862_interrupts_init(nt6862_interrupts *self, chip *owner);
void nt6862_interrupts_reset(nt6862_interrupts *self);
void nt6862_interrupts_serialize(nt6862_interrupts *self, serializer *s);
uint8_t nt6862_interrupts_peek(const nt6862_interrupts *self, uint8_t address);
void nt6862_interrupts_write(nt6862_interrupts *self, uint8_t address, uint8_t value);

void nt6862_request(nt6862_interrupts *self, interrupt_group group, uint8_t flag);

/* Raises INTV if TRIGGER selects this edge. */
void nt6862_vsync_edge(nt6862_interrupts *self, bool level);

#endif
