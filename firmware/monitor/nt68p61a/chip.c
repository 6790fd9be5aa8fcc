/* The NT68P61A and NT6861, with an 8 MHz crystal. */
#include "../chip.h"

#include <nt68p61a.h>

/* From handlers.s. */
extern volatile bool vsync_seen;
extern uint8_t sync_mode;
void handlers_init(void);
void write_sync_mode(void);

/* Long enough for any Vsync. */
enum { TICKS_PER_READING = 4 };

/* Either way, Hsync is counted over 8.192 ms. */
void chip_expect_composite(bool composite)
{
    sync_mode = composite ? 0 : MDCON_INSEN | MDCON_S_C;
    write_sync_mode();
}

void chip_init(void)
{
    chip_expect_composite(false);
    SYNCON = (uint8_t) ~(SYNCON_ENH | SYNCON_ENV); /* both outputs on; they are positive already */
    handlers_init();
}

void chip_clear_watchdog(void)
{
    CLRWDT = 0x55;
}

bool chip_read_sync(sync_reading *reading)
{
    static uint8_t ticks;
    if (++ticks % TICKS_PER_READING)
        return false;
    reading->h_rate = h_rate_of(read_latch(&HCNTL) * 4);
    reading->v_rate = vsync_seen ? v_rate_of(read_latch(&VCNTL)) : 0;
    vsync_seen = false;
    reading->flags = MDCON & MDCON_S_C ? 0 : SYNC_COMPOSITE;
    if (HVCON & HVCON_HPOLI)
        reading->flags |= SYNC_H_POSITIVE;
    if (HVCON & HVCON_VPOLI)
        reading->flags |= SYNC_V_POSITIVE;
    return true;
}
