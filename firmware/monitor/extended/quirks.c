#include "quirks.h"

#include "../full/ddc_ci.h"

/* The bits of reply_quirks. */
enum { NULL_UNSUPPORTED = 0x01, CLAIMS_EVERYTHING = 0x02, STALE_REPLY = 0x04, SLOW = 0x08 };

/* This is twice the 50 ms that clients wait. */
enum { SLOW_TICKS = 10 };

/* From quirks.inc. */
extern const uint8_t reply_quirks;

static uint8_t held_request[MAX_REQUEST];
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
    for (i = 0; i < MAX_REQUEST; ++i) {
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
        ddc_ci_execute();
        return;
    }
    swap_requests();
    ddc_ci_execute();
    if (held_request[0] == SET || held_request[0] == SAVE) {
        swap_requests();
        ddc_ci_execute();
    } else {
        publish();
    }
}
