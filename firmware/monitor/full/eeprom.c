#include "eeprom.h"

#include "../chip.h"
#include "../extended/store.h"
#include "board.h"

/* This is at least 10 ms, the slowest EEPROMs' write time. */
enum { TIMEOUT_TICKS = 2 };

/* The NT68P61A's other RAM is full. Start-up does not clear the zero page, nor need it. */
/* clang-format off */
#ifdef __CC65__
#pragma bss-name(push, "ZEROPAGE")
#endif
uint8_t eeprom_message[1 + EEPROM_PAGE];
#ifdef __CC65__
#pragma bss-name(pop)
#endif
/* clang-format on */

static uint8_t device;

bool eeprom_write(uint16_t address, uint8_t count)
{
    uint8_t began = ticks;
#ifdef EXTENDED
    store_buffered_page = STORE_NO_PAGE;
#endif
    device = 0xA0 | (address >> 8) << 1;
    eeprom_message[0] = (uint8_t)address;
    chip_clear_watchdog();
    while (!bus_send(device, eeprom_message, count + 1))
        if ((uint8_t)(ticks - began) >= TIMEOUT_TICKS)
            return false;
    return true;
}

bool eeprom_read(uint16_t address)
{
    return eeprom_write(address, 0) && bus_receive(device, eeprom_data, EEPROM_PAGE);
}

/* It works on single bytes, for which cc65 makes much faster code. */
uint16_t eeprom_crc(uint16_t crc, const uint8_t *bytes, uint8_t count)
{
    register uint8_t high = crc >> 8;
    register uint8_t low = (uint8_t)crc;
    register uint8_t mixed;
    uint8_t i;
    for (i = 0; i != count; ++i) {
        mixed = bytes[i] ^ high;
        mixed ^= mixed >> 4;
        high = (uint8_t)(mixed << 4) ^ low;
        high ^= mixed >> 3;
        low = (uint8_t)(mixed << 5) ^ mixed;
    }
    return high << 8 | low;
}
