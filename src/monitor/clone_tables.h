/* The tables from which the extended build answers, as firmware/monitor/extended/ reads them. */
#ifndef MONITOR_CLONE_TABLES_H
#define MONITOR_CLONE_TABLES_H

#include "format/edid.h"
#include "format/monitor_profile.h"

enum {
    CLONE_CODES = 256,
    CLONE_MAX_CAPABILITIES = 4096,
    CLONE_FEATURE_SIZE = 4,
    CLONE_STORE_PAGE = 14,
    CLONE_MAX_STORE = 2 * CLONE_CODES + EDID_MAX + 2 * CLONE_STORE_PAGE,
};

typedef struct clone_tables {
    uint8_t capabilities[CLONE_MAX_CAPABILITIES];
    size_t capabilities_size;
    uint8_t features[CLONE_CODES * CLONE_FEATURE_SIZE];
    size_t feature_count;
    /* The features' values and then a writable EDID, each in whole pages. */
    uint8_t store[CLONE_MAX_STORE];
    size_t store_size;
} clone_tables;

/* The tables must begin as zeros, and take the features before the EDID. */
void clone_add_features(clone_tables *self, const struct monitor_profile *profile);

/* `edid` is one or two whole segments. */
void clone_add_writable_edid(clone_tables *self, const uint8_t *edid, size_t segments);

/*
 * Takes the profile's capabilities. Without any, it rewrites the reference monitor's, `own`, to
 * list the features and the MCCS version that the monitor then has. `profile` may be NULL.
 */
void clone_set_capabilities(clone_tables *self, const struct monitor_profile *profile,
                            const char *own);

/* A hash of the features and the store, by which the firmware knows its own pages in the EEPROM. */
uint16_t clone_store_key(const clone_tables *self);

/* A feature's value on the firmware's scale for controls, 0 to 100. Its maximum must not be 0. */
uint8_t clone_control_value(const struct vcp_feature *feature);

#endif
