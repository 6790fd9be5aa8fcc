/* The 24C01 to 24C16: one address byte, and the bits above it in the I2C address. */
#include "board/parts/i2c_part.h"
#include "sim/random.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_BYTES = 2048, BLOCK = 256, LARGEST_PAGE = 256, USUAL_ADDRESS = 0x50 };

typedef struct eeprom {
    i2c_part i2c;
    uint8_t memory[MAX_BYTES];
    uint32_t page_size;
    sim_time write_time;
    net *wp_pin;
    bool wp_tied_high;

    uint32_t pointer;
    uint32_t block;
    bool wants_pointer;
    uint8_t latch[LARGEST_PAGE];
    bool latched[LARGEST_PAGE];
    bool has_data;
    event written;
} eeprom;

static uint32_t size_of(const eeprom *self)
{
    return (uint32_t)self->i2c.base.info.memory_size;
}

static uint32_t block_bits(const eeprom *self)
{
    return (size_of(self) - 1) / BLOCK;
}

static bool addressed(i2c_part *i2c, uint8_t address, bool for_reading)
{
    eeprom *self = (eeprom *)i2c;
    if ((address & ~block_bits(self)) != i2c->address || event_pending(&self->written))
        return false;
    self->block = address & block_bits(self);
    self->wants_pointer = !for_reading;
    self->has_data = false;
    memset(self->latched, 0, sizeof self->latched);
    return true;
}

static bool write_byte(i2c_part *i2c, uint8_t byte)
{
    eeprom *self = (eeprom *)i2c;
    if (self->wants_pointer) {
        self->pointer = (self->block * BLOCK + byte) % size_of(self);
        self->wants_pointer = false;
        return true;
    }
    uint32_t in_page = self->pointer % self->page_size;
    self->latch[in_page] = byte;
    self->latched[in_page] = true;
    self->has_data = true;
    self->pointer += (in_page + 1) % self->page_size - in_page;
    return true;
}

static uint8_t read_byte(i2c_part *i2c)
{
    eeprom *self = (eeprom *)i2c;
    uint8_t byte = self->memory[self->pointer];
    self->pointer = (self->pointer + 1) % size_of(self);
    return byte;
}

static uint8_t *page_of_pointer(eeprom *self)
{
    return self->memory + (self->pointer - self->pointer % self->page_size);
}

/* The bytes are in place from the start, so that a dump taken during the cycle is not behind. */
static void stop(i2c_part *i2c)
{
    eeprom *self = (eeprom *)i2c;
    bool is_protected = self->wp_pin ? net_level(self->wp_pin) : self->wp_tied_high;
    if (!i2c->in_message || !self->has_data || is_protected)
        return;
    for (uint32_t i = 0; i < self->page_size; i++)
        if (self->latched[i])
            page_of_pointer(self)[i] = self->latch[i];
    i2c->base.info.writes++;
    event_after(&self->written, self->write_time);
}

static void written(void *owner)
{
    ((eeprom *)owner)->has_data = false;
}

static void power_fails(i2c_part *i2c)
{
    eeprom *self = (eeprom *)i2c;
    for (uint32_t i = 0; i < self->page_size && event_pending(&self->written); i++)
        if (self->latched[i])
            page_of_pointer(self)[i] = (uint8_t)random_next(&i2c->base.chip->random);
    event_cancel(&self->written);
    self->pointer = 0;
}

static const i2c_behaviour behaviour = {addressed, write_byte, read_byte, stop, power_fails};

static bool configure_write_protect(eeprom *self, settings *given, crtmcu_error *error)
{
    const char *wp = settings_take(given, "wp");
    self->wp_tied_high = wp && strcmp(wp, "1") == 0;
    return !wp || self->wp_tied_high || strcmp(wp, "0") == 0 ||
           settings_pin(given, "wp", &self->wp_pin, error);
}

/* The kind's name ends in its size in kilobits. */
static bool configure(part *base, settings *given, crtmcu_error *error)
{
    eeprom *self = (eeprom *)base;
    uint32_t size = (uint32_t)strtoul(given->kind + strlen("24c"), NULL, 10) * 1024 / 8;
    base->info.memory = self->memory;
    base->info.memory_size = size;
    memset(self->memory, 0xFF, size);
    self->page_size = size <= BLOCK ? 8 : 16;
    self->write_time = 5 * MILLISECOND;
    if (!i2c_part_configure(&self->i2c, &behaviour, USUAL_ADDRESS, given, error) ||
        !settings_number(given, "page", 1, size < LARGEST_PAGE ? size : LARGEST_PAGE,
                         &self->page_size, error) ||
        !settings_time(given, "write", &self->write_time, error) ||
        !configure_write_protect(self, given, error))
        return false;
    if (self->page_size & (self->page_size - 1))
        return FAIL(error, "page=%lu is not a power of two", (unsigned long)self->page_size);
    if (self->i2c.address & block_bits(self))
        return FAIL(error, "a %s takes %lu addresses, so its first must be a multiple of that",
                    given->kind, (unsigned long)block_bits(self) + 1);
    return true;
}

static void fit(part *base)
{
    eeprom *self = (eeprom *)base;
    event_init(&self->written, base->chip->sim, STAGE_BLOCK, written, self);
    i2c_part_fit(base);
}

static void serialize_eeprom(part *base, serializer *s)
{
    eeprom *self = (eeprom *)base;
    i2c_part_serialize(&self->i2c, s);
    serialize_bytes(s, self->memory, size_of(self));
    self->pointer = (uint32_t)serialize_number(s, self->pointer, 0, size_of(self) - 1);
    self->block = (uint32_t)serialize_number(s, self->block, 0, block_bits(self));
    serialize_bool(s, &self->wants_pointer);
    serialize_bytes(s, self->latch, self->page_size);
    for (uint32_t i = 0; i < self->page_size; i++)
        serialize_bool(s, &self->latched[i]);
    serialize_bool(s, &self->has_data);
    serialize_event(s, &self->written);
}

const part_kind eeprom_kind = {
    .name = "eeprom",
    .size = sizeof(eeprom),
    .configure = configure,
    .fit = fit,
    .supply_changed = i2c_part_supply_changed,
    .serializer = serialize_eeprom,
};
