#include "clone.h"

#include "../full/controls.h"
#include "../full/ddc_ci.h"
#include "../full/features.h"
#include "../full/keys.h"
#include "../picture.h"
#include "profile.h"
#include "store.h"
#include "writable_edid.h"

/* MCCS 2.1 added this value of D6, which is the power button's "off". */
enum { POWER_BUTTON_OFF = 5 };

/* The feature that find() has found. */
static const profile_feature *feature;

static bool find(uint8_t code)
{
    const profile_feature *end = profile_features + profile_feature_count;
    for (feature = profile_features; feature != end; ++feature)
        if (feature->code == code)
            return true;
    return false;
}

static uint16_t place_of_value(void)
{
    return (feature - profile_features) * sizeof(uint16_t);
}

static uint16_t first_value(void)
{
    return *(const uint16_t *)(profile_store + place_of_value());
}

static uint16_t *load_value(void)
{
    return (uint16_t *)store_load(place_of_value());
}

static void store_value(uint16_t value)
{
    uint16_t *stored = load_value();
    if (*stored != value) {
        *stored = value;
        store_save();
    }
}

/* Whether the feature moves one of the controls. Without a maximum it has no scale to do so. */
static bool is_control(void)
{
    return feature->maximum && control_find(feature->code) < CONTROL_COUNT;
}

/* Returns value * multiplier / divisor, rounded. */
static uint16_t scale(uint16_t value, uint16_t multiplier, uint16_t divisor)
{
    return (uint16_t)(((uint32_t)value * multiplier + divisor / 2) / divisor);
}

static uint8_t control_for(uint16_t value)
{
    return value < feature->maximum ? scale(value, CONTROL_MAX, feature->maximum) : CONTROL_MAX;
}

/*
 * The keys and a change of mode move a control too, and its 101 steps are coarser than a value. So
 * an exact value is reported only as long as it agrees with the control.
 */
static uint16_t value_of_control(uint16_t stored)
{
    uint8_t control = controls[control_find(feature->code)];
    if (control_for(stored) == control)
        return stored;
    if (control_for(first_value()) == control)
        return first_value();
    return scale(control, feature->maximum, CONTROL_MAX);
}

/* A monitor does not remember its power mode. */
void clone_init(void)
{
    if (find(POWER_MODE))
        store_value(first_value());
}

bool clone_get(uint8_t code)
{
    uint16_t value;
    if (!find(code))
        return !profile_replaces_features && feature_get(code);
    value = *load_value();
    if (is_control())
        value = value_of_control(value);
    else if (code == NEW_CONTROL_VALUE && keys_were_used)
        value = NEW_VALUES_PRESENT;
    else if (code == ACTIVE_CONTROL && keys_changed)
        value = keys_take_change();
    reply[AT_TYPE] = feature->type;
    ddc_ci_add_values(feature->maximum, value);
    return true;
}

/* Stores a value, and returns it as the reference monitor's own feature would take it. */
static uint16_t set_found_feature(uint16_t value)
{
    if (is_control() && value > feature->maximum)
        value = feature->maximum;
    if (feature->type != MOMENTARY)
        store_value(value);
    if (is_control())
        return control_for(value);
    return feature->code == POWER_MODE && value == POWER_BUTTON_OFF ? POWER_OFF : value;
}

static void reset_values(void)
{
    uint16_t place;
    for (place = 0; place < profile_edid_at; place += STORE_PAGE) {
        writable_edid_serve();
        store_reset(place);
    }
}

void clone_set(uint8_t code, uint16_t value)
{
    if (find(code)) {
        value = set_found_feature(value);
        if (!feature->maximum && control_find(code) < CONTROL_COUNT)
            return;
    } else if (profile_replaces_features) {
        return;
    }
    if (code == FACTORY_DEFAULTS && value)
        reset_values();
    feature_set(code, value);
}
