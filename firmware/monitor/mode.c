#include "mode.h"

enum { H = SYNC_H_POSITIVE, V = SYNC_V_POSITIVE };

/* In the units of a sync_reading: 300 Hz and 0.5 Hz. */
enum { H_TOLERANCE = 30, V_TOLERANCE = 50 };

/* Above 120 Hz one step of the WT6016's counter is more than that, so the tolerance is 1/128. */
enum { FAST_V = 12000, FAST_V_SHIFT = 7 };

typedef struct preset {
    const char *name;
    uint16_t h_rate;
    uint16_t v_rate;
    uint8_t polarities;
} preset;

/* VGA text, and the DMT modes for CRTs up to 96 kHz. 720x400@85 has the sync of 640x400@85. */
static const preset presets[] = {
    {"720x400@70", 3147, 7009, V},       {"640x350@85", 3786, 8508, H},
    {"640x400@85", 3786, 8508, V},       {"640x480@60", 3147, 5994, 0},
    {"640x480@72", 3786, 7281, 0},       {"640x480@75", 3750, 7500, 0},
    {"640x480@85", 4327, 8501, 0},       {"800x600@56", 3516, 5625, H | V},
    {"800x600@60", 3788, 6032, H | V},   {"800x600@72", 4808, 7219, H | V},
    {"800x600@75", 4688, 7500, H | V},   {"800x600@85", 5367, 8506, H | V},
    {"1024x768@43", 3552, 8696, H | V},  {"1024x768@60", 4836, 6000, 0},
    {"1024x768@70", 5648, 7007, 0},      {"1024x768@75", 6002, 7503, H | V},
    {"1024x768@85", 6868, 8500, H | V},  {"1152x864@75", 6750, 7500, H | V},
    {"1280x960@60", 6000, 6000, H | V},  {"1280x960@85", 8594, 8500, H | V},
    {"1280x1024@60", 6398, 6002, H | V}, {"1280x1024@75", 7998, 7502, H | V},
    {"1280x1024@85", 9115, 8502, H | V}, {"1600x1200@60", 7500, 6000, H | V},
    {"1600x1200@65", 8125, 6500, H | V}, {"1600x1200@70", 8750, 7000, H | V},
    {"1600x1200@75", 9375, 7500, H | V}, {"1400x1050@60", 6532, 5998, V},
    {"1400x1050@75", 8228, 7487, V},     {"1400x1050@85", 9388, 8496, V},
    {"1792x1344@60", 8364, 6000, V},     {"1856x1392@60", 8633, 6000, V},
    {"1920x1440@60", 9000, 6000, V},     {0, 0, 0, 0},
};

sync_reading mode_sync;
const char *mode_name;
bool mode_is_steady;

static sync_reading reading;
static sync_reading previous = {0, V_TOO_FAST, 0};

static bool near_to(uint16_t a, uint16_t b, uint16_t tolerance)
{
    return (a > b ? a - b : b - a) <= tolerance;
}

bool has_rates(const sync_reading *sync, uint16_t h_rate, uint16_t v_rate)
{
    return near_to(sync->h_rate, h_rate, H_TOLERANCE) &&
           near_to(sync->v_rate, v_rate, v_rate > FAST_V ? v_rate >> FAST_V_SHIFT : V_TOLERANCE);
}

/* Polarity tells apart the modes that share their rates. Composite sync has only Hsync's. */
static const char *preset_name(void)
{
    const preset *each;
    const char *by_rates = "";
    uint8_t known = mode_sync.flags & SYNC_COMPOSITE ? H : H | V;
    for (each = presets; each->name; ++each) {
        if (!has_rates(&mode_sync, each->h_rate, each->v_rate))
            continue;
        if (!((each->polarities ^ mode_sync.flags) & known))
            return each->name;
        if (!*by_rates)
            by_rates = each->name;
    }
    return by_rates;
}

static const char *name_of_mode(void)
{
    if (!mode_sync.v_rate)
        return mode_sync.h_rate ? "suspend" : "off";
    if (!mode_sync.h_rate)
        return "standby";
    return preset_name();
}

/* A Vsync that is too fast is a host's clock for DDC1, and no new mode. */
static bool readings_agree(void)
{
    return reading.v_rate != V_TOO_FAST && reading.flags == previous.flags &&
           has_rates(&reading, previous.h_rate, previous.v_rate);
}

void mode_update(void)
{
    bool was_steady = mode_is_steady;
    if (!chip_read_sync(&reading))
        return;
    /* Without Vsync, it may be on the other pin. */
    if (!reading.v_rate) {
        chip_expect_composite(!(reading.flags & SYNC_COMPOSITE));
        reading.flags &= H;
    }
    mode_is_steady = readings_agree();
    previous = reading;
    if (!mode_is_steady)
        return;
    mode_sync = reading;
    if (!was_steady)
        mode_name = name_of_mode();
}
