#include "setup/reference.h"

#include "common/command.h"
#include "common/embedded_files.h"
#include "setup/clone.h"
#include "setup/edid_file.h"

#include <crtmcu/reference.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The firmware's sync_reading. */
enum { AT_H_RATE = 0, AT_V_RATE = 2, AT_FLAGS = 4 };
enum { SYNC_H_POSITIVE = 0x01, SYNC_V_POSITIVE = 0x02, SYNC_COMPOSITE = 0x04 };

enum { LONGEST_MODE_NAME = 16, START_UP_CYCLES = 20000, MAX_PATCHED_BYTES = 512 };

static const embedded_file *find_build(const crtmcu_chip *chip, const char *variant,
                                       const char *extension)
{
    char name[64];
    snprintf(name, sizeof name, "%s%s.%s", chip->family, variant, extension);
    return find_embedded_file(embedded_firmware, name);
}

static const char *variant_for(const crtmcu_chip *chip, bool is_extended)
{
    if (is_extended)
        return "-extended";
    const embedded_file *image = find_build(chip, "", "bin");
    return image && image->size > chip->rom_size ? "-4k" : "";
}

static bool load_build(crtmcu *machine, const crtmcu_reference_options *chosen, app_error *error)
{
    const char *extension = crtmcu_reference_extension(chosen);
    const crtmcu_chip *chip = crtmcu_chip_of(machine);
    const char *variant = variant_for(chip, extension != NULL);
    const embedded_file *labels = find_build(chip, variant, "lbl");
    const embedded_file *image = find_build(chip, variant, "bin");
    if (!image || !labels)
        return FAIL(error, "the %s has no reference firmware; give an image to run", chip->title);
    if (image->size > chip->rom_size)
        return FAIL(error, "%s needs %zuK of ROM; the %s has %uK", extension, image->size / 1024,
                    chip->title, chip->rom_size / 1024);
    const char *name = "the reference firmware";
    crtmcu_error cause;
    if (crtmcu_load_image(machine, name, image->bytes, image->size, CRTMCU_AT_END, &cause) &&
        crtmcu_load_symbols(machine, name, labels->bytes, labels->size, &cause) &&
        crtmcu_patch_reference_firmware(machine, chosen, &cause))
        return true;
    return FAIL(error, "%s", cause.message);
}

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
    loaded = loaded && load_build(machine, &chosen, error);
    crtmcu_monitor_profile_free(profile);
    free(quirks);
    return loaded;
}

bool reference_replace_edid(crtmcu *machine, const options *given, app_error *error)
{
    crtmcu_reference_options chosen = {
        .size = sizeof chosen, .edid = given->edid, .edid_size = given->edid_size};
    crtmcu_error cause;
    if (given->edid_size > CRTMCU_EDID_MAX)
        return FAIL(error, "edid is %zu bytes; a snapshot's can be replaced by 128 or 256",
                    given->edid_size);
    return !given->edid || crtmcu_patch_reference_firmware(machine, &chosen, &cause) ||
           FAIL(error, "%s", cause.message);
}

static uint16_t address_of(const crtmcu *machine, const char *symbol)
{
    uint16_t address = 0;
    crtmcu_parse_address(machine, symbol, &address, NULL);
    return address;
}

/* The options are patched into the ROM: some bytes may differ, and tables may fill what is blank.
 */
static bool holds_image(crtmcu *machine, const embedded_file *image)
{
    if (!image || image->size > crtmcu_chip_of(machine)->rom_size)
        return false;
    size_t differences = 0;
    for (size_t i = 0; i < image->size && differences <= MAX_PATCHED_BYTES; i++)
        differences += image->bytes[i] != 0xFF &&
                       crtmcu_peek(machine, (uint16_t)(i - image->size)) != image->bytes[i];
    return differences <= MAX_PATCHED_BYTES;
}

static bool load_symbols(crtmcu *machine, const embedded_file *file, app_error *error)
{
    crtmcu_error cause;
    return crtmcu_load_symbols(machine, file->name, file->bytes, file->size, &cause) ||
           FAIL(error, "%s", cause.message);
}

bool reference_load_lines(crtmcu *machine, app_error *error)
{
    const crtmcu_chip *chip = crtmcu_chip_of(machine);
    for (int is_extended = 0; is_extended < 2; is_extended++) {
        const char *variant = variant_for(chip, is_extended);
        if (holds_image(machine, find_build(chip, variant, "bin")))
            return load_symbols(machine, find_build(chip, variant, "lbl"), error) &&
                   load_symbols(machine, find_build(chip, variant, "dbg"), error);
    }
    return true;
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
