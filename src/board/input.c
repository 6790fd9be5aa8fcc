#include "board/input.h"

#include "board/ddc_host.h"
#include "board/parts/tda9112.h"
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
    if (level == CRTMCU_PULL_UP || level == CRTMCU_PULL_DOWN)
        return FAIL(error, "an input cannot be a resistor (fit a pull-up or pull-down part)");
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

static bool is_settable_button(const input *parsed, const part *each)
{
    return parsed->keys.sets_buttons && each->kind == &button_kind;
}

/* Marks the key or button of that name. Otherwise `known` gets the names that there are. */
static bool hold_key(const part_list *parts, const char *name, input *parsed, char *known,
                     size_t size)
{
    const char *key = NULL;
    for (int i = 0; parsed->keys.ladder && (key = keys_name_at(parsed->keys.ladder, i)); i++) {
        if (text_equal_nocase(key, name)) {
            parsed->keys.held |= 1U << i;
            return true;
        }
        snprintf(known + strlen(known), size - strlen(known), " %s", key);
    }
    for (size_t i = 0; i < parts->count; i++) {
        if (!is_settable_button(parsed, parts->parts[i]))
            continue;
        if (text_equal_nocase(parts->parts[i]->name, name)) {
            parsed->keys.pressed[i / 8] |= (uint8_t)(1U << i % 8);
            return true;
        }
        snprintf(known + strlen(known), size - strlen(known), " %s", parts->parts[i]->name);
    }
    return false;
}

/* Parses "menu+up" or "none". The input named "keys" also sets every button on the board. */
static bool parse_keys(const part_list *parts, part *ladder, const char *what, const char *text,
                       input *parsed, crtmcu_error *error)
{
    *parsed = (input){.kind = INPUT_KEYS,
                      .keys = {.ladder = ladder, .sets_buttons = text_equal_nocase(what, "keys")}};
    bool has_keys = ladder != NULL;
    for (size_t i = 0; i < parts->count; i++)
        has_keys |= is_settable_button(parsed, parts->parts[i]);
    if (!has_keys)
        return FAIL(error, "the board has no ladder named \"keys\" and no buttons (the monitor "
                           "board has a ladder)");
    if (text_equal_nocase(text, "none"))
        return true;
    for (const char *at = text;; at++) {
        char name[LONGEST_NAME + 1];
        char known[sizeof error->message / 2] = "";
        snprintf(name, sizeof name, "%.*s", (int)strcspn(at, "+"), at);
        if (!hold_key(parts, name, parsed, known, sizeof known))
            return FAIL(error, "there is no key \"%s\"; %s takes none or:%s", name, what, known);
        at += strcspn(at, "+");
        if (!*at)
            return true;
    }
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
    part *named = part_list_find(parts, what);
    part *ladder = named && named->kind == &keys_kind ? named : NULL;
    if (ladder || text_equal_nocase(what, "keys"))
        return parse_keys(parts, ladder, what, value, parsed, error);
    if (named && named->kind == &tda9112_kind) {
        *parsed = (input){.kind = INPUT_XRAY, .xray.deflection = named};
        return tda9112_parse_input(named, value, &parsed->xray.is_high, error);
    }
    if (named && (named->kind == &button_kind || named->kind == &switch_kind)) {
        *parsed = (input){.kind = INPUT_CONTACT, .contact.which = named};
        return contact_parse(named, value, &parsed->contact.closed, error);
    }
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
