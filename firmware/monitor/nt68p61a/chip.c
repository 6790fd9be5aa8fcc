/* The NT68P61A and NT6861, with an 8 MHz crystal. */
#include "../chip.h"

#include <nt68p61a.h>

/* From handlers.s. */
extern volatile bool vsync_seen;
extern volatile uint8_t addresses_followed;
extern uint8_t sync_mode;
void handlers_init(void);
void write_sync_mode(void);

/* Long enough for any Vsync. */
enum { TICKS_PER_READING = 4 };

enum { OUTPUTS_ON = 0xFF ^ SYNCON_ENH ^ SYNCON_ENV };

/* The datasheet leaves open whether /FRUN is bit 4 or bit 5. The other of the two is unused. */
enum { FREE_RUN = SYNCON_FRUN | SYNCON_FRUN << 1 };

/* Either way, Hsync is counted over 8.192 ms. */
void chip_expect_composite(bool composite)
{
    sync_mode = composite ? 0 : MDCON_INSEN | MDCON_S_C;
    write_sync_mode();
}

void chip_init(void)
{
    chip_expect_composite(false);
    chip_burn_in(false);
    handlers_init();
}

void chip_clear_watchdog(void)
{
    CLRWDT = 0x55;
#ifdef EXTENDED
    addresses_followed = 0;
#endif
}

/* 62.5 kHz and 61 Hz. Either way both outputs are on; they are positive from reset. */
void chip_burn_in(bool on)
{
    SYNCON = on ? OUTPUTS_ON & ~FREE_RUN : OUTPUTS_ON;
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
    reading->h_rate = h_rate_of(read_latch(&HCNTL) * 4);
    if (HVCON & HVCON_HCNTOV) {
        reading->h_rate = H_TOO_FAST;
        CLRFLG = CLRFLG_CLRHOV;
    }
    reading->v_rate = vsync_seen ? v_rate_of(read_latch(&VCNTL)) : 0;
    vsync_seen = false;
    if (HVCON & HVCON_VCNTOV) {
        reading->v_rate = 0;
        CLRFLG = CLRFLG_CLRVOV;
    }
    reading->flags = MDCON & MDCON_S_C ? 0 : SYNC_COMPOSITE;
    if (HVCON & HVCON_HPOLI)
        reading->flags |= SYNC_H_POSITIVE;
    if (HVCON & HVCON_VPOLI)
        reading->flags |= SYNC_V_POSITIVE;
    return true;
}
