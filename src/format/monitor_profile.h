/* What is known of a monitor that the reference firmware is to answer as. */
#ifndef FORMAT_MONITOR_PROFILE_H
#define FORMAT_MONITOR_PROFILE_H

#include "format/edid.h"

struct vcp_feature {
    bool present;
    uint8_t type; /* The type byte of its reply. */
    uint16_t value;
    uint16_t maximum;
};

struct monitor_profile {
    uint8_t capabilities[4096];
    size_t capabilities_size; /* It is 0 if they are not known. */
    struct vcp_feature features[256];
    uint8_t edid[EDID_MAX];
    size_t edid_size;
    bool replaces_features; /* The monitor has none of the reference monitor's other features. */
};

#endif
