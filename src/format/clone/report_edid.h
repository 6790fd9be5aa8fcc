/* Choosing the monitor's EDID among those in a report, which may show a laptop's panel too. */
#ifndef FORMAT_CLONE_REPORT_EDID_H
#define FORMAT_CLONE_REPORT_EDID_H

#include "format/clone/document.h"
#include "format/monitor_profile.h"

/* This is how `ddcutil probe` names the monitor that it probes. */
typedef struct monitor_identity {
    bool is_known;
    uint32_t product_code;
    uint32_t serial_number;
} monitor_identity;

/* Sets the profile's EDID, and *found, if the file has one. It may leave a warning. */
bool report_take_edid(struct monitor_profile *profile, const document *file,
                      const monitor_identity *identity, bool *found, crtmcu_error *error);

#endif
