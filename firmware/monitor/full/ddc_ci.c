#include "ddc_ci.h"

#include "../extended/clone.h"
#include "../extended/quirks.h"
#include "../mode.h"
#include "../picture.h"
#include "controls.h"
#include "features.h"
#include "settings.h"

#ifdef EXTENDED
#define GET_FEATURE clone_get
#define SET_FEATURE clone_set
#else
#define GET_FEATURE feature_get
#define SET_FEATURE feature_set
#endif

enum { OWN_ADDRESS = 0x6E, REPLY_SEED = 0x50, LENGTH_FLAG = 0x80, MAX_FRAGMENT = 32 };
enum { UNSUPPORTED = 0x01 };
enum { TIMING_V_POSITIVE = 0x01, TIMING_H_POSITIVE = 0x02, UNSTABLE = 0x40, OUT_OF_RANGE = 0x80 };

/* The length of the reply so far. */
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

void ddc_ci_add_values(uint16_t maximum, uint16_t value)
{
    add_word(maximum);
    add_word(value);
}

static void begin_reply(uint8_t opcode)
{
    built = 0;
    reply_body = reply;
    add(OWN_ADDRESS);
    add(0);
    add(opcode);
}

/* `flag` goes into the length byte. */
static void send_reply(uint8_t flag)
{
    uint8_t i;
    reply[1] = flag | (built - 2);
    reply_checksum = REPLY_SEED;
    for (i = 0; i < built; ++i)
        reply_checksum ^= i < REPLY_HEADER ? reply[i] : reply_body[i];
#ifdef EXTENDED
    quirks_send(built + 1);
#else
    reply_length = built + 1;
#endif
}

static void add_unsupported(void)
{
#ifdef EXTENDED
    if (quirks_claim()) {
        ddc_ci_add_values(CONTROL_MAX, 0);
        return;
    }
#endif
    reply[AT_RESULT] = UNSUPPORTED;
    ddc_ci_add_values(0, 0);
}

static void get(uint8_t code)
{
    begin_reply(GET_REPLY);
    add(0);
    add(code);
    add(0);
    if (!GET_FEATURE(code))
        add_unsupported();
    send_reply(LENGTH_FLAG);
}

static void send_capabilities(uint16_t offset)
{
    begin_reply(CAPABILITIES_REPLY);
    add_word(offset);
    reply_body = capabilities + offset - REPLY_HEADER;
    while (offset++ < capabilities_size && built < REPLY_HEADER + MAX_FRAGMENT)
        ++built;
    send_reply(LENGTH_FLAG);
}

/* This is the only reply without the flag in its length byte. */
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
    ddc_ci_add_values(mode_sync.h_rate, mode_sync.v_rate);
    send_reply(0);
}

/* The request is taken first, so that the next can come in while this one is carried out. */
void ddc_ci_execute(void)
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
        SET_FEATURE(code, (uint16_t)high << 8 | low);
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
