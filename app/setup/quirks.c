#include "setup/quirks.h"

#include "common/command.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

/* The bits are those of firmware/monitor/quirks/. */
static const struct {
    const char *name;
    const char *symbol;
    uint8_t bit;
} quirks[] = {
    {"null-unsupported", "reply_quirks", 0x01},
    {"claims-everything", "reply_quirks", 0x02},
    {"stale-reply", "reply_quirks", 0x04},
    {"zero-reply", "wire_quirks", 0x01},
    {"doubled-length", "wire_quirks", 0x02},
    {"doubled-address", "wire_quirks", 0x04},
    {"slow", "reply_quirks", 0x08},
    {"packed-capabilities", "reply_quirks", 0x10},
    {"unbalanced-capabilities", "reply_quirks", 0x20},
    {"ignores-offset", "wire_quirks", 0x08},
};

enum { QUIRK_COUNT = sizeof quirks / sizeof quirks[0] };

static bool set_quirk(crtmcu *machine, const char *name, size_t length, app_error *error)
{
    char known[256] = "";
    for (size_t i = 0; i < QUIRK_COUNT; i++) {
        snprintf(known + strlen(known), sizeof known - strlen(known), " %s", quirks[i].name);
        if (strlen(quirks[i].name) != length || strncasecmp(quirks[i].name, name, length) != 0)
            continue;
        uint16_t address = 0;
        crtmcu_error cause;
        if (!crtmcu_parse_address(machine, quirks[i].symbol, &address, &cause))
            return FAIL(error, "%s", cause.message);
        return crtmcu_poke(machine, address, crtmcu_peek(machine, address) | quirks[i].bit);
    }
    return FAIL(error, "there is no quirk \"%.*s\"; there are%s", (int)length, name, known);
}

bool set_quirks(crtmcu *machine, const char *names, app_error *error)
{
    for (const char *at = names;; at++) {
        size_t length = strcspn(at, ",");
        if (!set_quirk(machine, at, length, error))
            return false;
        at += length;
        if (!*at)
            return true;
    }
}
