/*
 * An array of bytes that RAM has no room for: a profile's values, and a writable EDID. Its first
 * content is in ROM. A page that has been written is in the EEPROM, counted down from the top, with
 * a CRC that starts from the profile's key. Any page without that CRC reads as it is in ROM.
 *
 * These functions overwrite the EEPROM's page buffer.
 */
#ifndef MONITOR_STORE_H
#define MONITOR_STORE_H

#include <stdint.h>

enum { STORE_PAGE = 14, STORE_NO_PAGE = 0 };

/* The page that the buffer holds, counted from 1. Every EEPROM transfer resets it. */
extern uint8_t store_buffered_page;

/* Loads a place's page into the buffer, and returns that place in the buffer. */
uint8_t *store_load(uint16_t place);

/* Writes the buffer to the page that was loaded last. */
void store_save(void);

/* Returns a place's page to its first content. */
void store_reset(uint16_t place);

#endif
