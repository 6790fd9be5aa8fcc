/* The 24C16, a page at a time. */
#ifndef MONITOR_EEPROM_H
#define MONITOR_EEPROM_H

#include <stdbool.h>
#include <stdint.h>

enum { EEPROM_PAGE = 16 };

/* A write message: the address's low byte, then the data. */
extern uint8_t eeprom_message[1 + EEPROM_PAGE];
#ifdef __CC65__
#pragma zpsym("eeprom_message")
#endif
#define eeprom_data (eeprom_message + 1)

/* Both wait for an earlier write to end, and return false if the EEPROM does not answer. */
bool eeprom_read(uint16_t address);
bool eeprom_write(uint16_t address, uint8_t count);

/* Adds bytes to a CRC-16/CCITT. */
uint16_t eeprom_crc(uint16_t crc, const uint8_t *bytes, uint8_t count);

#endif
