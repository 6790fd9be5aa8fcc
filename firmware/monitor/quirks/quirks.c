#include "quirks.h"

#include "../full/ddc_ci.h"

enum {
    NULL_UNSUPPORTED = 0x01,
    CLAIMS_EVERYTHING = 0x02,
    STALE_REPLY = 0x04,
    SLOW = 0x08,
    PACKED_CAPABILITIES = 0x10,
    UNBALANCED_CAPABILITIES = 0x20
};

/* Twice the 50 ms that clients wait. */
enum { SLOW_TICKS = 10 };

/* From wire.inc. */
extern const uint8_t reply_quirks;
extern uint8_t held_request[LONGEST_REQUEST];
#ifdef __CC65__
#pragma zpsym("held_request")
#endif

static uint8_t held_length;
static uint8_t built_length;
static uint8_t ticks_to_reply;

static void publish(void)
{
    if (reply_quirks & SLOW)
        ticks_to_reply = SLOW_TICKS;
    else
        reply_length = built_length;
}

void quirks_update(void)
{
    if (ticks_to_reply && !--ticks_to_reply)
        reply_length = built_length;
}

bool quirks_claim(void)
{
    return reply_quirks & CLAIMS_EVERYTHING;
}

void quirks_send(uint8_t length)
{
    bool refuses = reply[AT_OPCODE] == GET_REPLY && reply[AT_RESULT];
    built_length = refuses && reply_quirks & NULL_UNSUPPORTED ? 0 : length;
    if (!(reply_quirks & STALE_REPLY))
        publish();
}

static void swap_requests(void)
{
    uint8_t i;
    uint8_t kept;
    for (i = 0; i < LONGEST_REQUEST; ++i) {
        kept = request[i];
        request[i] = held_request[i];
        held_request[i] = kept;
    }
    kept = request_length;
    request_length = held_length;
    held_length = kept;
}

/* RAM has no room for a second reply, so a question is held, and answered when the next comes. */
void quirks_answer(void)
{
    ticks_to_reply = 0;
    if (!(reply_quirks & STALE_REPLY)) {
        ddc_ci_obey();
        return;
    }
    swap_requests();
    ddc_ci_obey();
    if (held_request[0] == SET || held_request[0] == SAVE) {
        swap_requests();
        ddc_ci_obey();
    } else {
        publish();
    }
}

uint8_t quirks_capabilities(const char *text, uint16_t offset, uint8_t *to, uint8_t most)
{
    uint8_t count = 0;
    for (; *text && count < most; ++text) {
        if (*text == ' ' && reply_quirks & PACKED_CAPABILITIES)
            continue;
        if (!text[1] && reply_quirks & UNBALANCED_CAPABILITIES)
            break;
        if (offset)
            --offset;
        else
            to[count++] = *text;
    }
    return count;
}
