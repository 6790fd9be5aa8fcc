/* The reference monitor's own VCP features. */
#ifndef MONITOR_FEATURES_H
#define MONITOR_FEATURES_H

#include <stdbool.h>
#include <stdint.h>

/* The codes of those that are not controls. */
enum {
    DEGAUSS = 0x01,
    NEW_CONTROL_VALUE = 0x02,
    FACTORY_DEFAULTS = 0x04,
    ACTIVE_CONTROL = 0x52,
    H_FREQUENCY = 0xAC,
    V_FREQUENCY = 0xAE,
    SETTINGS = 0xB0,
    POWER_MODE = 0xD6,
    VERSION = 0xDF
};

/* The values of NEW_CONTROL_VALUE. */
enum { NO_NEW_VALUES = 1, NEW_VALUES_PRESENT = 2 };

/* A value of a reply's type byte. */
enum { MOMENTARY = 0x01 };

/* The capabilities string, which need not end in a NUL. */
extern const uint8_t *const capabilities;
extern const uint16_t capabilities_size;

/* Completes a reply to GET with the type, maximum and value. Returns false for an unknown code. */
bool feature_get(uint8_t code);

/* A control takes its maximum for any larger value. */
void feature_set(uint8_t code, uint16_t value);

#endif
