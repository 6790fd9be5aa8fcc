/* The NT6862 family's registers, as datasheet.inc gives them to the programs. */
#ifndef NT6862_DATASHEET_H
#define NT6862_DATASHEET_H

#include "support/bench.h"

/* §5, kept apart from the simulator's own table. */
// clang-format off
enum {
    PT0 = 0x00, PT1, PT2DIR, PT2, PT3, PT4,
    SYNCON = 0x06, HVCON, HCNTL, HCNTH, VCNTL, VCNTH, FREECON, HALFCON, AUTOMUTE,
    ENDAC = 0x0F, ENADC, AD0, AD1, AD2, AD3,
    NMIPOLL = 0x16, IRQPOLL, IENMI, IEIRQ0, IEIRQ1, IEIRQ2, IRQ0, IRQ1, IRQ2, TRIGGER,
    CLRWDT = 0x20, CH0RXDAT = 0x23, CH0CON = 0x24, CH1RXDAT = 0x28, CH1CON = 0x29,
    BT = 0x2E, BTCON = 0x2F, DACH0 = 0x30, DACH7 = 0x38, ISPREG = 0x3E
};
// clang-format on

enum { INTMUTE = 0x01, INTE0 = 0x02 };                           /* NMIPOLL */
enum { INTMR = 0x01, INTE1 = 0x02, INTV = 0x04, INTADC = 0x08 }; /* IRQ2 */
enum { HPOLI = 0x08, VPOLI = 0x04 };                             /* HVCON */
enum { OVERFLOW = 0x80 };                                        /* HCNTH and VCNTH */

/* The latches, without their overflow flags. */
static inline unsigned hcnt_of(crtmcu *machine)
{
    return peek_word(machine, HCNTL) & 0x7FFF;
}

static inline unsigned vcnt_of(crtmcu *machine)
{
    return peek_word(machine, VCNTL) & 0x7FFF;
}

#endif
