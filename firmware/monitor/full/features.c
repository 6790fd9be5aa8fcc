#include "features.h"

#include "../mode.h"
#include "../picture.h"
#include "controls.h"
#include "ddc_ci.h"
#include "keys.h"
#include "settings.h"

enum { STORE = 1, RESTORE = 2, MCCS_2_0 = 0x0200, LAST_CODE = 0xFF };

/* MCCS: all ones in a frequency's four bytes. */
#define CANNOT_DETERMINE 0xFFFFU

static const char own_capabilities[] =
    "(prot(monitor)type(crt)model(crtmcu)cmds(01 02 03 07 0C E3 F3)"
    "vcp(01 02 04 10 12 16 18 1A 20 22 24 26 30 32 42 44 52 AC AE B0(01 02) D6(01 02 03 04) DF)"
    "mccs_ver(2.0))";

/* A profile patches these two. */
const uint8_t *const capabilities = (const uint8_t *)own_capabilities;
const uint16_t capabilities_size = sizeof own_capabilities - 1;

static void add_frequency(uint32_t frequency)
{
    if (frequency)
        ddc_ci_add_values((uint16_t)(frequency >> 16), (uint16_t)frequency);
    else
        ddc_ci_add_values(CANNOT_DETERMINE, CANNOT_DETERMINE);
}

bool feature_get(uint8_t code)
{
    uint8_t index = control_find(code);
    switch (code) {
    case DEGAUSS:
    case FACTORY_DEFAULTS:
    case SETTINGS:
        reply[AT_TYPE] = MOMENTARY;
        ddc_ci_add_values(code == SETTINGS ? RESTORE : 1, 0);
        break;
    case NEW_CONTROL_VALUE:
        ddc_ci_add_values(NEW_VALUES_PRESENT, NO_NEW_VALUES + keys_were_used);
        break;
    case ACTIVE_CONTROL:
        ddc_ci_add_values(LAST_CODE, keys_take_change());
        break;
    case H_FREQUENCY:
        /* It is in Hz, and its 24 bits reach into the maximum's low byte. */
        add_frequency(mode_sync.h_rate * 10UL);
        break;
    case V_FREQUENCY:
        add_frequency(mode_sync.v_rate);
        break;
    case POWER_MODE:
        ddc_ci_add_values(POWER_OFF, picture_power());
        break;
    case VERSION:
        ddc_ci_add_values(0, MCCS_2_0);
        break;
    default:
        if (index == CONTROL_COUNT)
            return false;
        ddc_ci_add_values(CONTROL_MAX, controls[index]);
        break;
    }
    return true;
}

void feature_set(uint8_t code, uint16_t value)
{
    uint8_t index = control_find(code);
    uint8_t byte = value < CONTROL_MAX ? (uint8_t)value : CONTROL_MAX;
    if (index < CONTROL_COUNT)
        settings_adjust(index, byte);
    if (!byte)
        return;
    if (code == DEGAUSS)
        picture_degauss();
    if (code == FACTORY_DEFAULTS)
        settings_reset_all();
    if (code == SETTINGS && byte == STORE)
        settings_save();
    if (code == SETTINGS && byte == RESTORE)
        settings_reset_mode();
    if (code == POWER_MODE && byte <= POWER_OFF)
        picture_set_power(byte);
    if (code == NEW_CONTROL_VALUE && byte == NO_NEW_VALUES) {
        keys_were_used = false;
        keys_changed = 0;
    }
}
