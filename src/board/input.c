#include "board/input.h"

#include "board/ddc_host.h"
#include "format/quantity.h"
#include "format/text.h"

#include <stdio.h>
#include <string.h>

enum { LONGEST_NAME = 40 };

static bool has_connector(const chip_variant *variant, const char *what, crtmcu_error *error)
{
    return variant->family->ddc_channels ||
           FAIL(error, "the %s has no sync or DDC pins, so no %s", variant->info.title, what);
}

bool input_of_drive(const chip_variant *variant, const crtmcu_pin *pin, crtmcu_drive level,
                    input *made, crtmcu_error *error)
{
    *made = (input){.kind = INPUT_PIN};
    return pin_index(variant, pin, &made->pin.index, error) &&
           drive_from_public(level, &made->pin.strength, error);
}

bool input_of_voltage(const chip_variant *variant, const crtmcu_pin *pin, int millivolts,
                      input *made, crtmcu_error *error)
{
    *made =
        (input){.kind = INPUT_PIN, .pin = {.strength = DRIVE_VOLTAGE, .millivolts = millivolts}};
    return pin_index(variant, pin, &made->pin.index, error) && check_millivolts(millivolts, error);
}

bool input_of_messages(const chip_variant *variant, const crtmcu_i2c_message *messages,
                       size_t count, input *made, crtmcu_error *error)
{
    if (!has_connector(variant, "i2c", error))
        return false;
    *made = (input){.kind = INPUT_TRANSFER, .transfer = transfer_new(messages, count, error)};
    return made->transfer != NULL;
}

bool input_of_rate(const chip_variant *variant, uint32_t hz, input *made, crtmcu_error *error)
{
    *made = (input){.kind = INPUT_I2C_RATE, .rate_hz = hz};
    if (hz < HOST_MIN_HZ || hz > HOST_MAX_HZ)
        return FAIL(error, "the I2C rate must be from %dkHz to %dkHz, not %gkHz",
                    HOST_MIN_HZ / 1000, HOST_MAX_HZ / 1000, hz / 1000.0);
    return has_connector(variant, "i2c-rate", error);
}

void input_format(const chip_variant *variant, const input *what, char text[INPUT_TEXT_SIZE])
{
    *text = '\0';
    if (what->kind == INPUT_I2C_RATE)
        snprintf(text, INPUT_TEXT_SIZE, "i2c-rate=%lu", (unsigned long)what->rate_hz);
    if (what->kind != INPUT_PIN)
        return;
    const char *name = variant->family->pins[what->pin.index].name;
    int millivolts = what->pin.millivolts;
    if (what->pin.strength == DRIVE_VOLTAGE)
        snprintf(text, INPUT_TEXT_SIZE, "%s=%d.%03dV", name, millivolts / 1000, millivolts % 1000);
    else if (what->pin.strength == DRIVE_RELEASED)
        snprintf(text, INPUT_TEXT_SIZE, "%s=z", name);
    else
        snprintf(text, INPUT_TEXT_SIZE, "%s=%d", name, what->pin.strength == DRIVE_HIGH);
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
    if (!has_connector(variant, what, error))
        return false;
    if (parsed->kind == INPUT_VIDEO)
        return video_mode_parse(value, &parsed->video, error);
    uint32_t hz = 0;
    if (parsed->kind == INPUT_I2C_RATE)
        return parse_frequency(value, &hz, error) && input_of_rate(variant, hz, parsed, error);
    parsed->transfer = text_equal_nocase(what, "i2c") ? transfer_new_i2c(value, error)
                                                      : transfer_new_ddc1(value, error);
    return parsed->transfer != NULL;
}
