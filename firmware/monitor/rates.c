#include "chip.h"

/* A lower count is only the Vsync of a composite signal. */
enum { MIN_LINES = 100 };

/* Below this count, the rate overflows 16 bits. */
enum { MIN_STEPS = 191 };

uint16_t h_rate_of(uint16_t lines)
{
    return lines < MIN_LINES ? 0 : (uint16_t)((lines * 3125UL + 512) >> 10);
}

uint16_t v_rate_of(uint16_t steps)
{
    return steps < MIN_STEPS ? V_TOO_FAST : (uint16_t)(12500000UL / steps);
}

uint16_t read_latch(const volatile uint8_t *low)
{
    uint16_t value;
    do {
        value = low[0] | low[1] << 8;
    } while ((uint8_t)value != low[0] || value >> 8 != low[1]);
    return value;
}
