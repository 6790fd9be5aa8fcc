#include "eeprom.h"

#include "../chip.h"
#include "board.h"

/* At least 10 ms, the slowest parts' write time. */
enum { PATIENCE_TICKS = 2 };

uint8_t eeprom_message[1 + EEPROM_PAGE];

static uint8_t device;

bool eeprom_write(uint16_t address, uint8_t count)
{
    uint8_t began = ticks;
    device = 0xA0 | (address >> 8) << 1;
    eeprom_message[0] = (uint8_t)address;
    chip_clear_watchdog();
    while (!bus_send(device, eeprom_message, count + 1))
        if ((uint8_t)(ticks - began) >= PATIENCE_TICKS)
            return false;
    return true;
}

bool eeprom_read(uint16_t address)
{
    return eeprom_write(address, 0) && bus_receive(device, eeprom_data, EEPROM_PAGE);
}
