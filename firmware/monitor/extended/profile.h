/*
 * What makes the extended build another monitor. src/monitor/ patches these constants, which are in
 * profile.s, and puts the tables that they point at into free ROM.
 */
#ifndef MONITOR_PROFILE_H
#define MONITOR_PROFILE_H

#include <stdbool.h>
#include <stdint.h>

/* The value of the feature with index N is the word at 2 * N in the store. */
typedef struct profile_feature {
    uint8_t code;
    uint8_t type;
    uint16_t maximum;
} profile_feature;

extern const profile_feature *const profile_features;
extern const uint16_t profile_feature_count;

/* Whether the monitor has only those features, and none of the reference monitor's others. */
extern const bool profile_replaces_features;

/* The default of each control, from 0 to 100. */
extern const uint8_t profile_controls[];

/* How many of the EEPROM's slots are left for settings, below the store. */
extern const uint8_t profile_slot_count;

/* The store's first content, in whole pages, and a hash that tells its pages from any others. */
extern const uint8_t *const profile_store;
extern const uint16_t profile_store_key;

/*
 * The features' pages end at this place in the store, and a writable EDID begins. With two
 * segments, their bytes alternate.
 */
extern const uint16_t profile_edid_at;

extern const bool edid_is_writable;
extern const bool edid_has_segments;

#endif
