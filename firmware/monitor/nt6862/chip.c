/* The NT68F62 and NT6862, with an 8 MHz crystal. */
#include "../chip.h"

#include <nt6862.h>

/* From handlers.s. */
extern volatile bool vsync_seen;
extern volatile uint8_t addresses_followed;
extern volatile uint16_t bytes_served;
void handlers_init(void);

/* Long enough for any Vsync, and for the interval in which Hsync is counted. */
enum { TICKS_PER_READING = 4 };

enum { COUNT_BITS = 0x3FFF };

void chip_expect_composite(bool composite)
{
    SYNCON = composite ? SYNCON_HSEL : SYNCON_HSEL | SYNCON_INSEN | SYNCON_S_C;
}

void chip_init(void)
{
    chip_expect_composite(false);
    HVCON = HVCON_HPOLO | HVCON_VPOLO; /* both outputs on, and positive */
    handlers_init();
}

void chip_clear_watchdog(void)
{
    CLRWDT = 0x55;
#ifdef EXTENDED
    addresses_followed = 0;
#endif
    bytes_served = 0;
}

/* 62.5 kHz and 74 Hz, with the cross-hatch. */
void chip_burn_in(bool on)
{
    FREECON = on ? FREECON_PAT0 | FREECON_FREQ1 : 0xFF;
}

void chip_set_lines(uint8_t levels)
{
    PT2 = levels;
    PT2DIR = (uint8_t)~ALL_LINES;
}

bool chip_read_sync(sync_reading *reading)
{
    static uint8_t calls;
    if (++calls % TICKS_PER_READING)
        return false;
    reading->h_rate = h_rate_of(read_latch(&HCNTL) & COUNT_BITS);
    if (HCNTH & HCNTH_HCNTOV)
        reading->h_rate = H_TOO_FAST;
    HCNTH = HCNTH_CLRHOV;
    reading->v_rate = vsync_seen ? v_rate_of(read_latch(&VCNTL) & COUNT_BITS) : 0;
    vsync_seen = false;
    reading->flags = SYNCON & SYNCON_S_C ? 0 : SYNC_COMPOSITE;
    if (HVCON & HVCON_HPOLI)
        reading->flags |= SYNC_H_POSITIVE;
    if (HVCON & HVCON_VPOLI)
        reading->flags |= SYNC_V_POSITIVE;
    return true;
}
