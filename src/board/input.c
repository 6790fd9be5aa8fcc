#include "board/input.h"

#include "board/ddc_host.h"
#include "format/quantity.h"
#include "format/text.h"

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

static bool parse_drive(const char *value, input *parsed, crtmcu_error *error)
{
    int64_t millivolts = 0;
    if (strcmp(value, "0") == 0 || strcmp(value, "1") == 0)
        parsed->pin.strength = push_pull(*value == '1');
    else if (text_equal_nocase(value, "z"))
        parsed->pin.strength = DRIVE_RELEASED;
    else if (parse_millivolts(value, &millivolts) && millivolts <= NET_MAX_MILLIVOLTS)
        parsed->pin.strength = DRIVE_VOLTAGE;
    else
        return FAIL(error, "\"%s\" is not 0, 1, z or a voltage from 0V to %dV", value,
                    NET_MAX_MILLIVOLTS / 1000);
    parsed->pin.millivolts = (int)millivolts;
    return true;
}

static bool parse_rate(const char *value, input *parsed, crtmcu_error *error)
{
    if (!parse_frequency(value, &parsed->rate_hz, error))
        return false;
    if (parsed->rate_hz < HOST_MIN_HZ || parsed->rate_hz > HOST_MAX_HZ)
        return FAIL(error, "the I2C rate must be from %dkHz to %dkHz, not %s", HOST_MIN_HZ / 1000,
                    HOST_MAX_HZ / 1000, value);
    return true;
}

static input_kind kind_of(const char *what)
{
    if (text_equal_nocase(what, "video"))
        return INPUT_VIDEO;
    if (text_equal_nocase(what, "i2c") || text_equal_nocase(what, "ddc1"))
        return INPUT_TRANSFER;
    return text_equal_nocase(what, "i2c-rate") ? INPUT_I2C_RATE : INPUT_PIN;
}

bool input_name_is_taken(const chip_variant *variant, const char *name)
{
    return kind_of(name) != INPUT_PIN || variant_find_pin(variant, name) >= 0;
}

bool input_parse(const chip_variant *variant, const part_list *parts, const char *assignment,
                 input *parsed, crtmcu_error *error)
{
    const char *equals = strchr(assignment, '=');
    if (!equals || equals == assignment)
        return FAIL(error, "\"%s\" is not WHAT=VALUE (try P15=0, ADC0=2.35V or video=640x480@60)",
                    assignment);
    char what[LONGEST_NAME + 1];
    snprintf(what, sizeof what, "%.*s", (int)(equals - assignment), assignment);
    const char *value = equals + 1;
    part *ladder = part_list_find(parts, what);
    if (ladder && ladder->kind == &keys_kind) {
        *parsed = (input){.kind = INPUT_KEYS, .keys.ladder = ladder};
        return keys_parse(ladder, value, &parsed->keys.held, error);
    }
    if (text_equal_nocase(what, "keys"))
        return FAIL(error, "the board has no ladder named \"keys\" (the monitor board has one)");
    *parsed = (input){.kind = kind_of(what)};
    if (parsed->kind == INPUT_PIN)
        return find_pin(variant, what, &parsed->pin.index, error) &&
               parse_drive(value, parsed, error);
    if (!variant->family->ddc_channels)
        return FAIL(error, "the %s has no sync or DDC pins, so no %s", variant->info.title, what);
    if (parsed->kind == INPUT_VIDEO)
        return video_mode_parse(value, &parsed->video, error);
    if (parsed->kind == INPUT_I2C_RATE)
        return parse_rate(value, parsed, error);
    parsed->transfer = text_equal_nocase(what, "i2c") ? transfer_new_i2c(value, error)
                                                      : transfer_new_ddc1(value, error);
    return parsed->transfer != NULL;
}
