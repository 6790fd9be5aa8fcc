/* The NT68P61A's registers and bits, from §5, kept apart from the simulator's own table. */
#ifndef NT68P61A_DATASHEET_H
#define NT68P61A_DATASHEET_H

#include "support/bench.h"

#define CHIP "nt68p61a"

// clang-format off
enum {
    PT0 = 0x00, PT1, PT2DIR, PT2, PT3,
    MDCON = 0x05, HVCON, HCNTL, HCNTH, VCNTL, VCNTH, SYNCON,
    ENDAC = 0x0C, AD0, AD1,
    IEX = 0x0F, IRQX, CLRFLG, CLRWDT,
    IIADR = 0x13, IIDAT, IISTS,
    BT = 0x16, BTCON, DACH0 = 0x18, DACH13 = 0x25
};
// clang-format on

/* MDCON. INSEN and HSEL are active low. */
enum { INSEN = 0x08, HSEL = 0x04, SEPARATE = 0x02, MD1 = 0x01 };

/* HVCON. CLRHOV and CLRVOV have the places of the two overflow flags in CLRFLG. */
enum { HCNTOV = 0x80, VCNTOV = 0x40, HSYNCI = 0x20, VSYNCI = 0x10, HPOLI = 0x08, VPOLI = 0x04 };
enum { HPOLO = 0x02, VPOLO = 0x01, CLRHOV = 0x80, CLRVOV = 0x40 };

/* SYNCON. All but FRFREQ and HALFPOL are active low. The place of FRUN is inferred. */
enum { NOHALF = 0x80, ENHALF = 0x40, FRUN = 0x10, FRFREQ = 0x08, HALFPOL = 0x04, ENH = 2, ENV = 1 };

/* ENDAC and AD0, all active low. The place of CSTA is inferred. */
enum { ENAD1 = 0x80, ENAD0 = 0x40, CEND = 0x80, CSTA = 0x40 };

/* IEX, IRQX and CLRFLG */
enum { INTS = 0x20, INTD = 0x10, INTA = 0x08, INTR = 0x04, INTE = 0x02, INTV = 0x01 };

/* IISTS. ENDDC is active low. */
enum { START = 0x20, STOP = 0x10, ENDDC = 0x08, TRX = 0x04, RXAK = 0x02 };

/* BTCON */
enum { RUN_FAST = 0x00, STOP_FAST = 0x01, RUN_SLOW = 0x02 };

/* A register's value with these bits low and all others high. */
static inline unsigned all_but(unsigned bits)
{
    return 0xFF & ~bits;
}

#endif
