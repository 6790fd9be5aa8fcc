/* The NT68F62 and NT6862, with an 8 MHz crystal. */
#include "../chip.h"

#include <nt6862.h>

/* From handlers.s. */
extern volatile bool ticked;
extern volatile bool vsync_seen;
void handlers_init(void);

/* Lines in 32.768 ms. Fewer are only the Vsync of a composite signal. */
enum { FEWEST_LINES = 100 };

/* In steps of 8 µs; below this the rate leaves 16 bits. */
enum { SHORTEST_FIELD = 191 };

void chip_expect_composite(bool composite)
{
    /* Either way, Hsync is counted over 32.768 ms. */
    SYNCON = composite ? SYNCON_HSEL : SYNCON_HSEL | SYNCON_INSEN | SYNCON_S_C;
}

void chip_init(void)
{
    chip_expect_composite(false);
    HVCON = HVCON_HPOLO | HVCON_VPOLO; /* both outputs on, and positive */
    handlers_init();
}

void chip_await_tick(void)
{
    while (!ticked)
        continue;
    ticked = false;
    CLRWDT = 0x55;
}

/* A latch may change between its two bytes. */
static uint16_t read_latch(const volatile uint8_t *low)
{
    uint16_t value;
    do {
        value = low[0] | low[1] << 8;
    } while ((uint8_t)value != low[0] || value >> 8 != low[1]);
    return value & 0x3FFF;
}

void chip_read_sync(sync_reading *reading)
{
    uint16_t lines = read_latch(&HCNTL);
    uint16_t field = read_latch(&VCNTL);
    uint8_t status = HVCON;
    reading->h_rate = lines < FEWEST_LINES ? 0 : (uint16_t)((lines * 3125UL + 512) >> 10);
    reading->v_rate = field < SHORTEST_FIELD ? 0xFFFF : (uint16_t)(12500000UL / field);
    if (!vsync_seen)
        reading->v_rate = 0;
    vsync_seen = false;
    reading->flags = SYNCON & SYNCON_S_C ? 0 : SYNC_COMPOSITE;
    if (status & HVCON_HPOLI)
        reading->flags |= SYNC_H_POSITIVE;
    if (status & HVCON_VPOLI)
        reading->flags |= SYNC_V_POSITIVE;
}
