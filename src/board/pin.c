#include "board/pin.h"

#include <stdio.h>
#include <string.h>

enum { LONGEST_NAME = 40 };

static const char *hint_for_missing_pin(const chip_variant *variant, const char *name)
{
    chip_variant larger = *variant;
    larger.info.package_pins = 42;
    return variant_find_pin(&larger, name) >= 0 ? "only the 42-pin package has it" : NULL;
}

bool find_pin(const chip_variant *variant, const char *name, int *pin, crtmcu_error *error)
{
    *pin = variant_find_pin(variant, name);
    if (*pin >= 0)
        return true;
    const char *hint = hint_for_missing_pin(variant, name);
    if (hint)
        return FAIL(error, "the %s has no pin \"%s\"; %s", variant->info.title, name, hint);
    char list[sizeof error->message] = "";
    for (int each = 0; each < variant->family->pin_count; each++) {
        size_t used = strlen(list);
        if (variant_has_pin(variant, each))
            snprintf(list + used, sizeof list - used, " %s", variant->family->pins[each].name);
    }
    return FAIL(error, "the %s has no pin \"%.*s\"; its pins are%s", variant->info.title,
                LONGEST_NAME, name, list);
}

bool pin_index(const chip_variant *variant, const crtmcu_pin *handle, int *pin, crtmcu_error *error)
{
    if (!handle)
        return FAIL(error, "the pin is NULL (get one from crtmcu_find_pin())");
    uintptr_t row = ((uintptr_t)handle - (uintptr_t)variant->family->pins) / sizeof(pin_row);
    if (row >= (uintptr_t)variant->family->pin_count || !variant_has_pin(variant, (int)row))
        return FAIL(error, "the pin %s belongs to another chip than this %s", pin_name(handle),
                    variant->info.title);
    *pin = (int)row;
    return true;
}

bool drive_from_public(crtmcu_drive level, drive *strength, crtmcu_error *error)
{
    static const drive strengths[] = {
        [CRTMCU_LOW] = DRIVE_LOW,
        [CRTMCU_HIGH] = DRIVE_HIGH,
        [CRTMCU_RELEASED] = DRIVE_RELEASED,
        [CRTMCU_PULL_UP] = DRIVE_PULL_UP,
        [CRTMCU_PULL_DOWN] = DRIVE_PULL_DOWN,
    };
    if ((unsigned)level >= sizeof strengths / sizeof strengths[0])
        return FAIL(error, "%d is not a crtmcu_drive such as CRTMCU_LOW", (int)level);
    *strength = strengths[level];
    return true;
}

bool check_millivolts(int millivolts, crtmcu_error *error)
{
    return (millivolts >= 0 && millivolts <= NET_MAX_MILLIVOLTS) ||
           FAIL(error, "%dmV is not a voltage from 0V to %dV", millivolts,
                NET_MAX_MILLIVOLTS / 1000);
}
