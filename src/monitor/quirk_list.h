/* The faults of real monitors that the reference firmware's extended build can be given. */
#ifndef MONITOR_QUIRK_LIST_H
#define MONITOR_QUIRK_LIST_H

#include "sim/error.h"

/* The low byte is the firmware's wire_quirks, and the next its reply_quirks. */
enum {
    QUIRK_ZERO_REPLY = 0x01,
    QUIRK_DOUBLED_LENGTH = 0x02,
    QUIRK_DOUBLED_ADDRESS = 0x04,
    QUIRK_IGNORES_OFFSET = 0x08,
    QUIRK_REPEATS_ADDRESS = 0x10,
    QUIRK_DOUBLED_BYTES = 0x20,
    QUIRK_RESTARTS_REPLY = 0x40,
    QUIRK_IGNORES_CHECKSUM = 0x80,
    QUIRK_NULL_UNSUPPORTED = 0x0100,
    QUIRK_CLAIMS_EVERYTHING = 0x0200,
    QUIRK_STALE_REPLY = 0x0400,
    QUIRK_SLOW = 0x0800,
    /* As in real monitors, these two are faults of the string in ROM. */
    QUIRK_PACKED_CAPABILITIES = 0x10000,
    QUIRK_UNBALANCED_CAPABILITIES = 0x20000,
};

/* `names` has commas between them. NULL gives no quirks. */
bool quirks_parse(const char *names, uint32_t *quirks, crtmcu_error *error);

/* Damages a capabilities string in place, and returns its new size. */
size_t quirks_damage_capabilities(uint32_t quirks, uint8_t *bytes, size_t size);

#endif
