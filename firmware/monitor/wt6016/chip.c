/* The WT6016, with an 8 MHz crystal. */
#include "../chip.h"

#include <wt6016.h>

/* From handlers.s. */
void handlers_init(void);

enum { FIRST_LINE = 2 };

static bool is_composite;

void chip_expect_composite(bool composite)
{
    is_composite = composite;
    SYNC2 = composite ? SYNC2_HOP | SYNC2_VOP | SYNC2_HPLUSV : SYNC2_HOP | SYNC2_VOP;
}

void chip_init(void)
{
    chip_expect_composite(false);
    PAFUNC = PAFUNC_EHO | PAFUNC_EVO;
    handlers_init();
}

void chip_clear_watchdog(void)
{
    CLRWDT = 0;
}

/* 64 kHz and 62.5 Hz, with the cross-hatch. */
void chip_burn_in(bool on)
{
    SYNC1 = on ? SYNC1_ENPAT | SYNC1_SELF | SYNC1_H64K : 0;
}

void chip_set_lines(uint8_t levels)
{
    PORTC = levels << FIRST_LINE;
    PCOE = ALL_LINES << FIRST_LINE;
}

/* The counter takes V and H in turn, and waits until each is read. */
bool chip_read_sync(sync_reading *reading)
{
    uint8_t status;
    uint16_t count;
    if (!(INTCON & INTCON_FRDY))
        return false;
    status = SYNC2;
    count = SYNC1 << 2;
    count |= status & (SYNC2_F1 | SYNC2_F0);
    if (status & SYNC2_OVF1)
        count += 1024;
    if (!(status & SYNC2_H_V)) {
        reading->v_rate = status & SYNC2_OVF2 ? 0 : v_rate_of(count * 4);
        return false;
    }
    reading->h_rate = h_rate_of(count * 4);
    reading->flags = is_composite ? SYNC_COMPOSITE : 0;
    if (status & SYNC2_H_POL)
        reading->flags |= SYNC_H_POSITIVE;
    if (status & SYNC2_V_POL)
        reading->flags |= SYNC_V_POSITIVE;
    return true;
}
