#include "picture.h"

#include "mode.h"

enum { DEGAUSS_TICKS = 100 };

enum { FIRST_DESCRIPTOR = 54, DESCRIPTOR_SIZE = 18, LAST_DESCRIPTOR = 108, RANGE_TAG = 0xFD };

/* The EDID gives whole Hz and kHz, and 59.94 Hz must pass for 60. In hundredths of those. */
enum { MARGIN = 70 };

typedef struct range {
    uint8_t min_v;
    uint8_t max_v;
    uint8_t min_h;
    uint8_t max_h;
} range;

extern const uint8_t edid[];

/* The range of an EDID that states none. */
static const range default_range = {50, 120, 30, 96};

uint8_t requested_power;

/* The host has set a state, and there has been no sync since. */
static bool ignores_sync;

static const range *limits;
static uint8_t degauss_began;
static bool degaussing;
bool burning_in;

void picture_init(void)
{
    const uint8_t *descriptor = edid + FIRST_DESCRIPTOR;
    limits = &default_range;
    for (; descriptor <= edid + LAST_DESCRIPTOR; descriptor += DESCRIPTOR_SIZE)
        if (!(descriptor[0] | descriptor[1]) && descriptor[3] == RANGE_TAG)
            limits = (const range *)(descriptor + 5);
    requested_power = POWER_ON;
    picture_degauss();
}

static uint8_t power_by_sync(void)
{
    if (mode_sync.v_rate)
        return mode_sync.h_rate ? POWER_ON : POWER_STANDBY;
    return mode_sync.h_rate ? POWER_SUSPEND : POWER_OFF;
}

void picture_set_power(uint8_t power)
{
    requested_power = power;
    ignores_sync = true;
}

uint8_t picture_power(void)
{
    uint8_t power = power_by_sync();
    if (power != POWER_OFF)
        ignores_sync = false;
    return ignores_sync || requested_power > power ? requested_power : power;
}

static bool within(uint16_t rate, const uint8_t *min_and_max)
{
    return rate && rate <= min_and_max[1] * 100U + MARGIN && rate + MARGIN >= min_and_max[0] * 100U;
}

bool picture_is_in_range(void)
{
    return within(mode_sync.v_rate, &limits->min_v) && within(mode_sync.h_rate, &limits->min_h);
}

void picture_degauss(void)
{
    degauss_began = ticks;
    degaussing = true;
}

void picture_begin_burn_in(void)
{
    burning_in = true;
}

/* Steady when on, even blinks in standby, a short flash in suspend, and dark when off. */
static bool led_is_lit(uint8_t power)
{
    if (power == POWER_STANDBY)
        return ticks & 0x20;
    if (power == POWER_SUSPEND)
        return (ticks & 0x78) == 0;
    return power == POWER_ON;
}

void picture_update(void)
{
    uint8_t levels = ALL_LINES;
    uint8_t power = picture_power();
    if (power_by_sync() != POWER_OFF)
        burning_in = false;
    chip_burn_in(burning_in);
    if (burning_in || led_is_lit(power))
        levels &= ~LINE_LED_OFF;
    if (burning_in || (power == POWER_ON && mode_is_steady && picture_is_in_range()))
        levels &= ~LINE_MUTE;
    if ((uint8_t)(ticks - degauss_began) > DEGAUSS_TICKS)
        degaussing = false;
    if (degaussing)
        levels &= ~LINE_DEGAUSS_OFF;
    chip_set_lines(levels);
}
