#include "companions.h"

#include "../extended/writable_edid.h"
#include "../full/board.h"
#include "../full/controls.h"
#include "osd.h"

/* These are the TDA9112's subaddresses. */
enum {
    HDUTY = 0x00,
    HPOS = 0x01,
    VSIZE = 0x07,
    VPOS = 0x08,
    PCC = 0x0C,
    KEYST = 0x0D,
    HSIZE = 0x10,
    PCAC = 0x11,
    SYNC_CONTROL = 0x16,
    OUTPUT_CONTROL = 0x17
};
enum { VSYNC_AUTO = 0x40, VSYNC_SEPARATE = 0x20, PLL1_INH_EN = 0x02, HLOCK_EN = 0x01 };
enum { HB_OUT_EN = 0x04, V_OUT_EN = 0x02 };

/* These are the TDA9210's. Drive and cut-off have one each for red, green and blue. */
enum {
    CONTRAST = 1,
    BRIGHTNESS = 2,
    DRIVE = 3,
    BLANKING_LEVEL = 6,
    OSD_CONTRAST = 7,
    CUT_OFF = 10
};

/* The board gives full white with contrast and drive at this code, and black at mid-scale. */
enum { NOMINAL_GAIN = 180, MID_SCALE = 0x80 };

/* A route is a subaddress, and these flags. */
enum { SUBADDRESS = 0x1F, IS_GAIN = 0x20, HAS_7_BITS = 0x40, IN_PREAMP = 0x80, NO_ROUTE = 0xFF };

/* clang-format off */
/* They stand in the order of control_codes. Rotation has a coil of its own, on a PWM. */
static const uint8_t routes[CONTROL_COUNT] = {
    IN_PREAMP | BRIGHTNESS, IN_PREAMP | IS_GAIN | CONTRAST,
    HPOS, HSIZE, HAS_7_BITS | VPOS, HAS_7_BITS | VSIZE,
    HAS_7_BITS | PCC, HAS_7_BITS | PCAC, HAS_7_BITS | KEYST, NO_ROUTE,
    IN_PREAMP | IS_GAIN | DRIVE, IN_PREAMP | IS_GAIN | DRIVE + 1, IN_PREAMP | IS_GAIN | DRIVE + 2,
};

/* These go from HDUTY up. The values at power-up are in doubt, so none is relied on. */
static const uint8_t deflection_values[SYNC_CONTROL + 1] = {
    0x40, 0x80, 0x00, 0x40,       /* H duty, position and moire; B+ */
    0x40, 0x40, 0x40,             /* dynamic focus */
    0x40, 0x40, 0x40, 0x40, 0x00, /* V size and position, S and C correction, V moire */
    0x40, 0x40, 0x40, 0x40, 0x80, /* pincushion, keystone, both corners, H size */
    0x40, 0x40, 0x40, 0x40, 0x40, /* balance, parallelogram, corner balances, V focus */
    VSYNC_AUTO | VSYNC_SEPARATE | PLL1_INH_EN | HLOCK_EN,
};

/* These are subaddresses and values. The blanking level's lowest three codes are forbidden. */
static const uint8_t preamp_writes[] = {
    BLANKING_LEVEL, 6, OSD_CONTRAST, 9,
    CUT_OFF, MID_SCALE, CUT_OFF + 1, MID_SCALE, CUT_OFF + 2, MID_SCALE,
};
/* clang-format on */

/* The chips' bits, 1, 2 and 4, give the indexes 0, 1 and 2 when halved. */
static const uint8_t addresses[] = {0x46 << 1, 0x6E << 1, 0x3D << 1};

uint8_t companions;

void companion_send(uint8_t chip, const uint8_t *bytes, uint8_t count)
{
    if ((companions & (chip | TRANSFER_LOST)) == chip &&
        !bus_send(addresses[chip >> 1], bytes, count))
        companions |= TRANSFER_LOST;
}

/* Each register gets its own transfer, as neither chip is known to advance its subaddress. */
static void write_deflection(uint8_t subaddress, uint8_t value)
{
    uint8_t message[2];
    message[0] = subaddress;
    message[1] = value;
    companion_send(DEFLECTION_CHIP, message, sizeof message);
}

void deflection_enable(bool on)
{
    write_deflection(OUTPUT_CONTROL, on ? HB_OUT_EN | V_OUT_EN : 0);
}

/* The X-ray alarm is never reset: only switching the monitor off may do that. */
void companions_set_up(void)
{
    uint8_t i;
    companions &= ~TRANSFER_LOST;
    deflection_enable(false);
    osd_clear();
    for (i = HDUTY; i < sizeof deflection_values; ++i) {
        SERVE_WRITABLE_EDID();
        write_deflection(i, deflection_values[i]);
    }
    for (i = 0; i < sizeof preamp_writes; i += 2)
        companion_send(PREAMP_CHIP, preamp_writes + i, 2);
}

/* Two of the chips cannot be read, so each is sent a byte that selects a register or a row. */
void companions_init(void)
{
    static const uint8_t probes[] = {HDUTY, CONTRAST, OSD_GLYPHS};
    uint8_t i;
    for (i = 0; i < sizeof addresses; ++i)
        if (bus_send(addresses[i], probes + i, 1))
            companions |= 1 << i;
    companions_set_up();
}

/* A gain is nominal in the middle of its control, and runs from 0 to 135% of that. */
static uint8_t gain_of(uint8_t level)
{
    if (level < MID_SCALE)
        return level * NOMINAL_GAIN / (unsigned)MID_SCALE;
    return (level >> 1) + (NOMINAL_GAIN - MID_SCALE / 2);
}

bool companions_apply(uint8_t index, uint8_t *message)
{
    uint8_t level = message[1];
    uint8_t route = routes[index];
    uint8_t chip = route & IN_PREAMP ? PREAMP_CHIP : DEFLECTION_CHIP;
    if (route == NO_ROUTE || !(companions & chip))
        return false;
    /* The top is widest at code 0, which is the other way round than on the first board. */
    if (route == (HAS_7_BITS | KEYST))
        level = -level;
    if (route & HAS_7_BITS)
        level >>= 1;
    if (route & IS_GAIN)
        level = gain_of(level);
    message[0] = route & SUBADDRESS;
    message[1] = level;
    companion_send(chip, message, 2);
    return true;
}
