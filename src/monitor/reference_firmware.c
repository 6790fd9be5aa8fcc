#include "monitor/reference_firmware.h"

#include "machine/memory.h"
#include "machine/symbols.h"
#include "monitor/firmware_patch.h"

#include <stdio.h>
#include <string.h>

enum { MAX_PATCHED_BYTES = 512 };

static const source *find_file(const crtmcu_chip *variant, const char *build, const char *extension)
{
    char name[64];
    snprintf(name, sizeof name, "%s%s.%s", variant->family, build, extension);
    const source *file = reference_firmware_files;
    while (file->name && strcmp(file->name, name) != 0)
        file++;
    return file->name ? file : NULL;
}

/* A build's name follows the family in its files' names. Of each kind, the fullest is first. */
static const struct {
    const char *name;
    bool is_extended;
} builds[] = {
    {"", false}, {"-8k", false}, {"-4k", false}, {"-extended", true}, {"-compact", true},
};

enum { BUILD_COUNT = sizeof builds / sizeof builds[0] };

static bool load_build(crtmcu *machine, const char *build, const crtmcu_reference_options *options,
                       crtmcu_error *error)
{
    const char *extension = firmware_patch_extension(options);
    const crtmcu_chip *variant = machine_chip_of(machine);
    const source *labels = find_file(variant, build, "lbl");
    const source *image = find_file(variant, build, "bin");
    if (!reference_firmware_files[0].name)
        return FAIL(error, "this library was built without the reference firmware; load an image "
                           "with crtmcu_load_image(), or install cc65 and build the library with "
                           "-DCRTMCU_FIRMWARE=ON");
    if (!image || !labels)
        return FAIL(error, "the %s has no reference firmware; give an image to run",
                    variant->title);
    if (image->size > variant->rom_size)
        return FAIL(error, "%s needs %zuK of ROM; the %s has %uK", extension, image->size / 1024,
                    variant->title, (unsigned)(variant->rom_size / 1024));
    const char *name = "the reference firmware";
    return machine_load_image(machine, name, image->bytes, image->size, CRTMCU_AT_END, error) &&
           machine_load_symbols(machine, name, labels->bytes, labels->size, error) &&
           firmware_patch_apply(machine, options, error);
}

/* Only the patch knows the size of a profile's tables, so it is tried on a spare machine. */
static bool has_room(const crtmcu_chip *variant, const char *build,
                     const crtmcu_reference_options *options)
{
    if (find_file(variant, build, "bin")->size > variant->rom_size)
        return false;
    if (!options->profile)
        return true;
    crtmcu *spare = machine_new(CRTMCU_OPTIONS(.chip = variant->name), NULL);
    bool fits = spare && load_build(spare, build, options, NULL);
    machine_free(spare);
    return fits;
}

/* This gives the fullest build for which the chip has room, or else the smallest. */
static const char *build_for(const crtmcu_chip *variant, const crtmcu_reference_options *options)
{
    bool is_extended = firmware_patch_extension(options) != NULL;
    const char *build = "";
    for (size_t i = 0; i < BUILD_COUNT; i++) {
        if (builds[i].is_extended != is_extended || !find_file(variant, builds[i].name, "bin"))
            continue;
        build = builds[i].name;
        if (has_room(variant, build, options))
            break;
    }
    return build;
}

bool reference_firmware_load(crtmcu *machine, const crtmcu_reference_options *options,
                             crtmcu_error *error)
{
    crtmcu_reference_options chosen = {0};
    if (options && !options->size)
        return FAIL(error, "the reference firmware's options need their size");
    if (options)
        memcpy(&chosen, options, options->size < sizeof chosen ? options->size : sizeof chosen);
    chosen.size = sizeof chosen;
    return load_build(machine, build_for(machine_chip_of(machine), &chosen), &chosen, error);
}

bool reference_firmware_set_edid(crtmcu *machine, const uint8_t *edid, size_t size,
                                 crtmcu_error *error)
{
    crtmcu_reference_options chosen = {.size = sizeof chosen, .edid = edid, .edid_size = size};
    if (size > CRTMCU_EDID_MAX)
        return FAIL(error,
                    "edid is %zu bytes; a snapshot's, or a loaded firmware's, can be replaced "
                    "by 128 or 256",
                    size);
    return firmware_patch_apply(machine, &chosen, error);
}

/* Options are patched into the ROM, so some bytes may differ, and tables may fill what is blank. */
static bool holds_image(crtmcu *machine, const source *image)
{
    if (!image || image->size > machine_chip_of(machine)->rom_size)
        return false;
    size_t differences = 0;
    for (size_t i = 0; i < image->size && differences <= MAX_PATCHED_BYTES; i++)
        differences += image->bytes[i] != 0xFF &&
                       machine_peek(machine, (uint16_t)(i - image->size)) != image->bytes[i];
    return differences <= MAX_PATCHED_BYTES;
}

static bool load_symbols(crtmcu *machine, const source *file, crtmcu_error *error)
{
    return machine_load_symbols(machine, file->name, file->bytes, file->size, error);
}

bool reference_firmware_load_lines(crtmcu *machine, crtmcu_error *error)
{
    const crtmcu_chip *variant = machine_chip_of(machine);
    for (size_t i = 0; i < BUILD_COUNT; i++) {
        const char *build = builds[i].name;
        if (holds_image(machine, find_file(variant, build, "bin")))
            return load_symbols(machine, find_file(variant, build, "lbl"), error) &&
                   load_symbols(machine, find_file(variant, build, "dbg"), error);
    }
    return true;
}
