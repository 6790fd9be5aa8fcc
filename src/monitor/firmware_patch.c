#include "monitor/firmware_patch.h"

#include "machine/memory.h"
#include "monitor/clone_tables.h"
#include "monitor/firmware_rom.h"
#include "monitor/quirk_list.h"

#include <string.h>

/* From firmware/monitor/full/. A slot of settings takes two pages of the EEPROM. */
enum { CONTROL_COUNT = 13, SLOT_COUNT = 56, PAGES_PER_SLOT = 2, MAX_OWN_CAPABILITIES = 256 };

/* Returns the EDID's size, or 0 for the firmware's own. */
static size_t choose_edid(const crtmcu_reference_options *options, const uint8_t **edid)
{
    if (options->edid || !options->profile) {
        *edid = options->edid;
        return options->edid ? options->edid_size : 0;
    }
    *edid = options->profile->edid;
    return options->profile->edid_size;
}

static bool has_segments(const crtmcu_reference_options *options)
{
    const uint8_t *edid = NULL;
    return choose_edid(options, &edid) > EDID_SEGMENT;
}

const char *firmware_patch_extension(const crtmcu_reference_options *options)
{
    if (options->profile)
        return options->profile->replaces_features ? "--clone" : "--vcp";
    if (options->quirks)
        return "--quirk";
    if (options->writable_edid)
        return "--writable-edid";
    return has_segments(options) ? "an EDID of over 256 bytes" : NULL;
}

static bool patch_edid(crtmcu *machine, const crtmcu_reference_options *options,
                       crtmcu_error *error)
{
    const uint8_t *edid = NULL;
    size_t size = choose_edid(options, &edid);
    if (!size && !options->edid)
        return true;
    if (!edid_is_valid_size(size))
        return FAIL(error, "edid is %zu bytes; an EDID has " EDID_SIZES, size);
    /* Only a build whose chip can answer the segment's address has this routine. */
    if (size > EDID_SEGMENT && !rom_address_of(machine, "follow_address"))
        return FAIL(error,
                    "the EDID has %zu bytes, but the %s cannot answer E-DDC's address 0x30 beside "
                    "DDC/CI's; give --edid its first 256 bytes, or use --chip nt68f62",
                    size, machine_chip_of(machine)->title);
    rom_write(machine, rom_address_of(machine, "edid"), edid, size);
    rom_set_byte(machine, "edid_mask", size > EDID_BLOCK ? EDID_SEGMENT - 1 : EDID_BLOCK - 1);
    if (size > EDID_SEGMENT)
        rom_set_byte(machine, "edid_has_segments", true);
    return true;
}

static void patch_profile(crtmcu *machine, const struct monitor_profile *profile,
                          clone_tables *tables)
{
    clone_add_features(tables, profile);
    rom_set_word(machine, "profile_feature_count", (uint16_t)tables->feature_count);
    rom_set_byte(machine, "profile_replaces_features", profile->replaces_features);
    uint8_t codes[CONTROL_COUNT];
    uint8_t defaults[CONTROL_COUNT];
    rom_read(machine, rom_address_of(machine, "control_codes"), codes, sizeof codes);
    rom_read(machine, rom_address_of(machine, "profile_controls"), defaults, sizeof defaults);
    for (size_t i = 0; i < CONTROL_COUNT; i++) {
        const struct vcp_feature *feature = &profile->features[codes[i]];
        if (feature->present && feature->maximum)
            defaults[i] = clone_control_value(feature);
    }
    rom_write(machine, rom_address_of(machine, "profile_controls"), defaults, sizeof defaults);
}

static void patch_store(crtmcu *machine, const crtmcu_reference_options *options,
                        clone_tables *tables)
{
    rom_set_word(machine, "profile_edid_at", (uint16_t)tables->store_size);
    if (options->writable_edid) {
        uint8_t edid[EDID_MAX];
        rom_read(machine, rom_address_of(machine, "edid"), edid, sizeof edid);
        clone_add_writable_edid(tables, edid, has_segments(options) ? 2 : 1);
        rom_set_byte(machine, "edid_is_writable", true);
    }
    size_t pages = tables->store_size / CLONE_STORE_PAGE;
    size_t slots = (pages + PAGES_PER_SLOT - 1) / PAGES_PER_SLOT;
    rom_set_byte(machine, "profile_slot_count", (uint8_t)(SLOT_COUNT - slots));
    rom_set_word(machine, "profile_store_key", clone_store_key(tables));
}

static void patch_capabilities(crtmcu *machine, const struct monitor_profile *profile,
                               uint32_t quirks, clone_tables *tables)
{
    char own[MAX_OWN_CAPABILITIES] = "";
    rom_read(machine, rom_word(machine, "capabilities"), (uint8_t *)own, sizeof own - 1);
    clone_set_capabilities(tables, profile, own);
    tables->capabilities_size =
        quirks_damage_capabilities(quirks, tables->capabilities, tables->capabilities_size);
    rom_set_word(machine, "capabilities_size", (uint16_t)tables->capabilities_size);
}

static bool place_tables(crtmcu *machine, const clone_tables *tables, crtmcu_error *error)
{
    const rom_table list[] = {
        {"capabilities", tables->capabilities, tables->capabilities_size},
        {"profile_features", tables->features, tables->feature_count * CLONE_FEATURE_SIZE},
        {"profile_store", tables->store, tables->store_size},
    };
    if (rom_add_tables(machine, list, sizeof list / sizeof list[0]))
        return true;
    return FAIL(error,
                "this monitor does not fit the %s: its %zu bytes of capabilities and %zu features "
                "need %zu bytes of ROM, and the firmware leaves %zu (try --chip nt68f62)",
                machine_chip_of(machine)->title, tables->capabilities_size, tables->feature_count,
                list[0].size + list[1].size + list[2].size, rom_free_size(machine));
}

static bool patch_extended(crtmcu *machine, const crtmcu_reference_options *options,
                           crtmcu_error *error)
{
    const struct monitor_profile *profile = options->profile;
    uint32_t quirks = 0;
    if (!quirks_parse(options->quirks, &quirks, error))
        return false;
    /* The firmware fetches each byte of a writable EDID as soon as its offset is written. */
    if (options->writable_edid && quirks & QUIRK_IGNORES_OFFSET)
        return FAIL(error, "--writable-edid does not go with the quirk ignores-offset; drop one");
    rom_set_byte(machine, "wire_quirks", (uint8_t)quirks);
    rom_set_byte(machine, "reply_quirks", (uint8_t)(quirks >> 8));
    clone_tables tables = {0};
    if (profile)
        patch_profile(machine, profile, &tables);
    patch_store(machine, options, &tables);
    patch_capabilities(machine, profile, quirks, &tables);
    return place_tables(machine, &tables, error);
}

bool firmware_patch_apply(crtmcu *machine, const crtmcu_reference_options *options,
                          crtmcu_error *error)
{
    const char *extension = firmware_patch_extension(options);
    if (!rom_address_of(machine, extension ? "free_rom" : "edid_mask"))
        return FAIL(error, "the machine does not hold the right build of the reference firmware");
    return patch_edid(machine, options, error) &&
           (!extension || patch_extended(machine, options, error));
}
