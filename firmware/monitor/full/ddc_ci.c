#include "ddc_ci.h"

#include "../mode.h"
#include "../picture.h"
#include "../quirks/quirks.h"
#include "controls.h"
#include "settings.h"

enum {
    DEGAUSS = 0x01,
    FACTORY_DEFAULTS = 0x04,
    H_FREQUENCY = 0xAC,
    V_FREQUENCY = 0xAE,
    SETTINGS = 0xB0,
    POWER_MODE = 0xD6,
    VERSION = 0xDF
};

enum { OWN_ADDRESS = 0x6E, REPLY_SEED = 0x50, LENGTH_FLAG = 0x80, LONGEST_FRAGMENT = 32 };
enum { UNSUPPORTED = 0x01, MOMENTARY = 0x01, STORE = 1, RESTORE = 2, MCCS_2_0 = 0x0200 };
enum { TIMING_V_POSITIVE = 0x01, TIMING_H_POSITIVE = 0x02, UNSTABLE = 0x40, OUT_OF_RANGE = 0x80 };

static const char capabilities[] =
    "(prot(monitor)type(crt)model(crtmcu)cmds(01 02 03 07 0C E3 F3)"
    "vcp(01 04 10 12 16 18 1A 20 22 24 26 30 32 42 44 AC AE B0(01 02) D6(01 02 03 04) DF)"
    "mccs_ver(2.0))";

static uint8_t built;

static void add(uint8_t byte)
{
    reply[built++] = byte;
}

static void add_word(uint16_t word)
{
    add(word >> 8);
    add((uint8_t)word);
}

static void begin_reply(uint8_t opcode)
{
    built = 0;
    add(OWN_ADDRESS);
    add(0);
    add(opcode);
}

/* `flag` goes into the length byte. */
static void send_reply(uint8_t flag)
{
    uint8_t i;
    uint8_t checksum = REPLY_SEED;
    reply[1] = flag | (built - 2);
    for (i = 0; i < built; ++i)
        checksum ^= reply[i];
    add(checksum);
#ifdef QUIRKS
    quirks_send(built);
#else
    reply_length = built;
#endif
}

static void add_values(uint16_t most, uint16_t value)
{
    add_word(most);
    add_word(value);
}

static void add_feature(uint8_t code)
{
    uint8_t index = control_find(code);
    switch (code) {
    case DEGAUSS:
    case FACTORY_DEFAULTS:
    case SETTINGS:
        reply[AT_TYPE] = MOMENTARY;
        add_values(code == SETTINGS ? RESTORE : 1, 0);
        break;
    case H_FREQUENCY:
        /* In Hz, whose 24 bits reach into the maximum's low byte. */
        add_values((uint16_t)(mode_sync.h_rate * 10UL >> 16), mode_sync.h_rate * 10);
        break;
    case V_FREQUENCY:
        add_values(0, mode_sync.v_rate);
        break;
    case POWER_MODE:
        add_values(POWER_OFF, picture_power());
        break;
    case VERSION:
        add_values(0, MCCS_2_0);
        break;
    default:
        if (index < CONTROL_COUNT) {
            add_values(CONTROL_MAX, controls[index]);
#ifdef QUIRKS
        } else if (quirks_claim()) {
            add_values(CONTROL_MAX, 0);
#endif
        } else {
            reply[AT_RESULT] = UNSUPPORTED;
            add_values(0, 0);
        }
        break;
    }
}

static void get(uint8_t code)
{
    begin_reply(GET_REPLY);
    add(0);
    add(code);
    add(0);
    add_feature(code);
    send_reply(LENGTH_FLAG);
}

/* A control takes its maximum for anything larger. */
static void set(uint8_t code, uint16_t value)
{
    uint8_t index = control_find(code);
    if (index < CONTROL_COUNT)
        settings_adjust(index, value < CONTROL_MAX ? (uint8_t)value : CONTROL_MAX);
    if (code == DEGAUSS && value)
        picture_degauss();
    if (code == FACTORY_DEFAULTS && value)
        settings_reset_all();
    if (code == SETTINGS && value == STORE)
        settings_save();
    if (code == SETTINGS && value == RESTORE)
        settings_reset_mode();
    if (code == POWER_MODE && value >= POWER_ON && value <= POWER_OFF)
        requested_power = (uint8_t)value;
}

static void send_capabilities(uint16_t offset)
{
    begin_reply(CAPABILITIES_REPLY);
    add_word(offset);
#ifdef QUIRKS
    built += quirks_capabilities(capabilities, offset, reply + built, LONGEST_FRAGMENT);
#else
    while (offset < sizeof capabilities - 1 && built < 5 + LONGEST_FRAGMENT)
        add(capabilities[offset++]);
#endif
    send_reply(LENGTH_FLAG);
}

/* Alone among the replies, this one has no flag in its length. */
static void send_timing(void)
{
    uint8_t status = mode_is_steady ? 0 : UNSTABLE;
    if (!picture_is_in_range())
        status |= OUT_OF_RANGE;
    if (mode_sync.flags & SYNC_H_POSITIVE)
        status |= TIMING_H_POSITIVE;
    if (mode_sync.flags & SYNC_V_POSITIVE)
        status |= TIMING_V_POSITIVE;
    begin_reply(TIMING_REPLY);
    add(status);
    add_values(mode_sync.h_rate, mode_sync.v_rate);
    send_reply(0);
}

/* The request is taken first, so that the next can come in while this one is at work. */
void ddc_ci_obey(void)
{
    uint8_t length = request_length;
    uint8_t opcode = request[0];
    uint8_t code = request[1];
    uint8_t high = request[2];
    uint8_t low = request[3];
    request_length = 0;
    if (length == 2 && opcode == GET)
        get(code);
    else if (length == 4 && opcode == SET)
        set(code, (uint16_t)high << 8 | low);
    else if (length == 3 && opcode == CAPABILITIES)
        send_capabilities((uint16_t)code << 8 | high);
    else if (length == 1 && opcode == TIMING)
        send_timing();
    else if (length == 1 && opcode == SAVE)
        settings_save();
}

void ddc_ci_answer_question(void)
{
    if (request_length && request[0] != SET && request[0] != SAVE)
        ddc_ci_answer();
}
