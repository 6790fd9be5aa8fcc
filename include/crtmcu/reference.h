/* The reference firmware, and its options: its EDID, its faults, and whose clone it is. */
#ifndef CRTMCU_REFERENCE_H
#define CRTMCU_REFERENCE_H

#include <crtmcu/crtmcu.h>

#ifdef __cplusplus
extern "C" {
#endif

enum { CRTMCU_LONG_EDID_MAX = 512 };

/* As crtmcu_parse_edid(), for the up to four blocks of E-DDC: *edid_size may be 384 or 512 too. */
bool crtmcu_parse_long_edid(const char *name, const void *bytes, size_t size,
                            uint8_t edid[CRTMCU_LONG_EDID_MAX], size_t *edid_size,
                            crtmcu_error *error);

/* Another monitor's capabilities, features and EDID. */
typedef struct monitor_profile crtmcu_monitor_profile;

crtmcu_monitor_profile *crtmcu_monitor_profile_new(crtmcu_error *error);
void crtmcu_monitor_profile_free(crtmcu_monitor_profile *profile);

/* Adds what a file says, and overrides what earlier ones said. docs/clone.md lists the forms. */
bool crtmcu_monitor_profile_read(crtmcu_monitor_profile *profile, const char *name,
                                 const void *bytes, size_t size, crtmcu_error *error);

/* A sentence for the user about the last file, such as that it has several monitors; or NULL. */
const char *crtmcu_monitor_profile_warning(const crtmcu_monitor_profile *profile);

/*
 * If the last file was an entry of ddccontrol-db that leaves its capabilities to another, this is
 * that entry's name, such as "SAM0198", for the caller to read next. Otherwise it is NULL.
 */
const char *crtmcu_monitor_profile_include(const crtmcu_monitor_profile *profile);

/* Sets features as --vcp does: "60=0x0F/0x12" gives feature 60 that value and that maximum. */
bool crtmcu_monitor_profile_set(crtmcu_monitor_profile *profile, const char *features,
                                crtmcu_error *error);

/* Set `size` to the struct's size. Zeros give the reference monitor as it is. */
typedef struct crtmcu_reference_options {
    size_t size;
    const char *quirks;  /* Their names have commas between them. */
    const uint8_t *edid; /* It has 128, 256, 384 or 512 bytes, and overrides the profile's. */
    size_t edid_size;
    const crtmcu_monitor_profile *profile;
    bool writable_edid;
} crtmcu_reference_options;

/*
 * Loads the build that suits the chip and the options, with its labels. `options` may be NULL. It
 * fails in a library that was built without cc65. If an option is refused, the ROM is left with a
 * build that lacks it.
 */
bool crtmcu_load_reference_firmware(crtmcu *machine, const crtmcu_reference_options *options,
                                    crtmcu_error *error);

/* Replaces the EDID of the loaded firmware, whose labels must be known, by 128 or 256 bytes. */
bool crtmcu_set_reference_edid(crtmcu *machine, const uint8_t *edid, size_t size,
                               crtmcu_error *error);

/*
 * Loads the firmware's labels and source lines if it is what the ROM holds, as it may be after a
 * snapshot. Otherwise this does nothing.
 */
bool crtmcu_load_reference_lines(crtmcu *machine, crtmcu_error *error);

#ifdef __cplusplus
}
#endif

#endif
