#include "setup/reference.h"

#include "common/command.h"
#include "setup/clone.h"
#include "setup/edid_file.h"

#include <crtmcu/reference.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The firmware's sync_reading. */
enum { AT_H_RATE = 0, AT_V_RATE = 2, AT_FLAGS = 4 };
enum { SYNC_H_POSITIVE = 0x01, SYNC_V_POSITIVE = 0x02, SYNC_COMPOSITE = 0x04 };

enum { LONGEST_MODE_NAME = 16, START_UP_CYCLES = 20000 };

/* Sets *joined to all --quirk options with commas between them, or leaves it NULL. Free it. */
static bool join_quirks(const options *given, char **joined, app_error *error)
{
    size_t used = 0;
    size_t cursor = 0;
    for (const char *names; (names = option_next(given, OPTION_QUIRK, &cursor));) {
        size_t size = used + strlen(names) + sizeof ",";
        const char *comma = *joined ? "," : "";
        char *grown = realloc(*joined, size);
        if (!grown)
            return FAIL(error, "out of memory");
        used += (size_t)snprintf(grown + used, size - used, "%s%s", comma, names);
        *joined = grown;
    }
    return true;
}

bool reference_load(crtmcu *machine, const options *given, app_error *error)
{
    crtmcu_reference_options chosen = {
        .size = sizeof chosen,
        .edid = given->edid,
        .edid_size = given->edid_size,
        .writable_edid = option_value(given, OPTION_WRITABLE_EDID) != NULL,
    };
    uint8_t edid[CRTMCU_LONG_EDID_MAX];
    const char *edid_path = option_value(given, OPTION_EDID);
    if (edid_path && !chosen.edid) {
        if (!read_edid_file(edid_path, edid, &chosen.edid_size, error))
            return false;
        chosen.edid = edid;
    }
    char *quirks = NULL;
    crtmcu_monitor_profile *profile = NULL;
    bool loaded = join_quirks(given, &quirks, error) && clone_read_options(&profile, given, error);
    chosen.profile = profile;
    chosen.quirks = quirks;
    crtmcu_error cause;
    if (loaded && !crtmcu_load_reference_firmware(machine, &chosen, &cause))
        loaded = FAIL(error, "%s", cause.message);
    crtmcu_monitor_profile_free(profile);
    free(quirks);
    return loaded;
}

bool reference_replace_edid(crtmcu *machine, const options *given, app_error *error)
{
    crtmcu_error cause;
    return !given->edid ||
           crtmcu_set_reference_edid(machine, given->edid, given->edid_size, &cause) ||
           FAIL(error, "%s", cause.message);
}

static uint16_t address_of(const crtmcu *machine, const char *symbol)
{
    uint16_t address = 0;
    crtmcu_parse_address(machine, symbol, &address, NULL);
    return address;
}

bool reference_load_lines(crtmcu *machine, app_error *error)
{
    crtmcu_error cause;
    return crtmcu_load_reference_lines(machine, &cause) || FAIL(error, "%s", cause.message);
}

bool reference_has_menu(const crtmcu *machine)
{
    return address_of(machine, "menu_update") != 0;
}

static unsigned peek_word(crtmcu *machine, unsigned address)
{
    return crtmcu_peek(machine, (uint16_t)address) |
           (unsigned)crtmcu_peek(machine, (uint16_t)(address + 1)) << 8;
}

/* Until start-up has cleared the variables, they are whatever RAM held. */
static bool has_started(const crtmcu *machine)
{
    return crtmcu_cycles(machine) > START_UP_CYCLES;
}

void reference_print_mode(crtmcu *machine)
{
    unsigned name_address = peek_word(machine, address_of(machine, "mode_name"));
    if (name_address < crtmcu_chip_of(machine)->rom_base || !has_started(machine)) {
        puts("not measured yet");
        return;
    }
    char name[LONGEST_MODE_NAME] = "";
    for (unsigned i = 0; i < LONGEST_MODE_NAME - 1; i++)
        name[i] = (char)crtmcu_peek(machine, (uint16_t)(name_address + i));
    unsigned reading = address_of(machine, "mode_sync");
    unsigned h_rate = peek_word(machine, reading + AT_H_RATE);
    unsigned v_rate = peek_word(machine, reading + AT_V_RATE);
    uint8_t flags = crtmcu_peek(machine, (uint16_t)(reading + AT_FLAGS));
    printf("%s: ", *name ? name : "no preset");
    if (h_rate)
        printf("Hsync %.1f kHz %s, ", h_rate / 100.0,
               flags & SYNC_H_POSITIVE ? "positive" : "negative");
    else
        fputs("no Hsync, ", stdout);
    if (!v_rate)
        puts("no Vsync");
    else if (flags & SYNC_COMPOSITE)
        printf("Vsync %.1f Hz, composite\n", v_rate / 100.0);
    else
        printf("Vsync %.1f Hz %s\n", v_rate / 100.0,
               flags & SYNC_V_POSITIVE ? "positive" : "negative");
}
