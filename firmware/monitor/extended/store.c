#include "store.h"

#include "../full/eeprom.h"
#include "profile.h"

enum { EEPROM_SIZE = 2048 };

#define stored_crc (*(uint16_t *)(eeprom_data + STORE_PAGE))

uint8_t store_buffered_page;

static uint16_t address_of(uint8_t page)
{
    return EEPROM_SIZE - page * EEPROM_PAGE;
}

static uint16_t crc_of_buffer(void)
{
    return eeprom_crc(profile_store_key, eeprom_data, STORE_PAGE);
}

/* Fills the buffer from ROM, and returns whether that has changed it. */
static bool copy_from_rom(uint8_t page)
{
    const uint8_t *first = profile_store + (page - 1) * STORE_PAGE;
    uint8_t i;
    uint8_t differences = 0;
    for (i = 0; i < STORE_PAGE; ++i) {
        differences |= eeprom_data[i] ^ first[i];
        eeprom_data[i] = first[i];
    }
    return differences;
}

uint8_t *store_load(uint16_t place)
{
    uint8_t page = place / STORE_PAGE + 1;
    if (page != store_buffered_page &&
        !(eeprom_read(address_of(page)) && stored_crc == crc_of_buffer()))
        copy_from_rom(page);
    store_buffered_page = page;
    return eeprom_data + (uint8_t)(place - (page - 1) * STORE_PAGE);
}

void store_save(void)
{
    uint8_t page = store_buffered_page;
    stored_crc = crc_of_buffer();
    eeprom_write(address_of(page), EEPROM_PAGE);
    store_buffered_page = page;
}

void store_reset(uint16_t place)
{
    store_load(place);
    if (copy_from_rom(store_buffered_page))
        store_save();
}
