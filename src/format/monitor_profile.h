/* What is known of a monitor that the reference firmware is to answer as. */
#ifndef FORMAT_MONITOR_PROFILE_H
#define FORMAT_MONITOR_PROFILE_H

#include "format/clone/facts.h"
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
    struct vcp_feature features[VCP_CODES];
    uint8_t edid[EDID_MAX];
    size_t edid_size;
    bool replaces_features; /* The monitor has none of the reference monitor's other features. */

    /* The files have said this much, and `features` is made of it. */
    feature_facts facts[VCP_CODES];
    uint16_t mccs_version; /* It is 0 if it is not known. */
    bool is_crt;

    /* These are about the last file, and are empty if there is nothing to say. */
    char warning[512];
    char include[64];  /* This names the entry of ddccontrol-db that has the rest of it. */
    bool is_including; /* The file before it named this one so. */
};

#endif
