/*
 * The controls of each video mode, in the EEPROM. Its layout is a promise to the files that users
 * keep: docs/firmware.md has it.
 *
 * A slot has two copies of its record, and a save overwrites the older. The directory names a
 * slot's mode only once its first record is whole. So a power cut leaves the old settings or the
 * new.
 */
#ifndef MONITOR_SETTINGS_H
#define MONITOR_SETTINGS_H

#include <stdint.h>

/* Loads the settings for no mode, which a mode without any of its own starts from too. */
void settings_init(void);

/* Call it once a tick. For a new mode in range, it saves any change and loads that mode's. */
void settings_follow_mode(void);

/* Sets a control and applies it. It is saved once nothing has changed for two seconds. */
void settings_adjust(uint8_t index, uint8_t value);

/* If the EEPROM does not answer, it is tried again every two seconds. */
void settings_save(void);

/* These restore the defaults of the present mode, and of all modes. */
void settings_reset_mode(void);
void settings_reset_all(void);

/* Call it once a tick. */
void settings_update(void);

#endif
