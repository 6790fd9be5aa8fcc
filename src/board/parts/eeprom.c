/*
 * I2C EEPROMs. The 24C01 to 24C16 take one address byte, and the bits above it in the I2C address.
 * The 24C32 to 24C512 take two address bytes, the high one first.
 */
#include "board/parts/i2c_part.h"
#include "sim/random.h"

#include <stdlib.h>
#include <string.h>

enum { BLOCK = 256, LARGEST_WITH_ONE_BYTE = 2048, LARGEST_PAGE = 256, USUAL_ADDRESS = 0x50 };

typedef struct eeprom {
    i2c_part i2c;
    uint8_t *memory;
    uint32_t page_size;
    sim_time write_time;
    net *wp_pin;
    bool wp_tied_high;
    bool has_start; /* The board has fixed the counter's value at power-up. */
    uint32_t start;

    uint32_t pointer;  /* the address counter */
    uint32_t block;    /* the bits above the low address byte */
    int bytes_awaited; /* of the address, in the present message */
    uint8_t latch[LARGEST_PAGE];
    bool latched[LARGEST_PAGE];
    bool has_data;
    event written;
} eeprom;

static uint32_t size_of(const eeprom *self)
{
    return (uint32_t)self->i2c.base.info.memory_size;
}

static int address_bytes(const eeprom *self)
{
    return size_of(self) > LARGEST_WITH_ONE_BYTE ? 2 : 1;
}

static uint32_t last_block(const eeprom *self)
{
    return (size_of(self) - 1) / BLOCK;
}

/* These bits of the I2C address choose the block. */
static uint32_t block_bits(const eeprom *self)
{
    return address_bytes(self) == 1 ? last_block(self) : 0;
}

/*
 * The address counter is undetermined at power-up. This works on a copy of the chip's generator, so
 * that fitting an EEPROM does not change what the seed gives the chip.
 */
static void scramble_pointer(eeprom *self)
{
    uint64_t state = self->i2c.base.chip->random ^ self->i2c.address;
    self->pointer = self->has_start ? self->start : (uint32_t)(random_next(&state) % size_of(self));
}

static bool addressed(i2c_part *i2c, uint8_t address, bool for_reading)
{
    eeprom *self = (eeprom *)i2c;
    if ((address & ~block_bits(self)) != i2c->address || event_pending(&self->written))
        return false;
    self->block = address & block_bits(self);
    self->bytes_awaited = for_reading ? 0 : address_bytes(self);
    self->has_data = false;
    memset(self->latched, 0, sizeof self->latched);
    return true;
}

static bool write_byte(i2c_part *i2c, uint8_t byte)
{
    eeprom *self = (eeprom *)i2c;
    if (self->bytes_awaited) {
        if (--self->bytes_awaited)
            self->block = byte & last_block(self);
        else
            self->pointer = (self->block * BLOCK + byte) % size_of(self);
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

/* The memory changes as the write cycle begins, so that a dump taken during it is up to date. */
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
    scramble_pointer(self);
}

static const i2c_behaviour behaviour = {addressed, write_byte, read_byte, stop, power_fails};

static bool configure_write_protect(eeprom *self, settings *given, crtmcu_error *error)
{
    const char *wp = settings_take(given, "wp");
    self->wp_tied_high = wp && strcmp(wp, "1") == 0;
    return !wp || self->wp_tied_high || strcmp(wp, "0") == 0 ||
           settings_pin(given, "wp", &self->wp_pin, error);
}

static uint32_t usual_page_size(uint32_t size)
{
    if (size <= LARGEST_WITH_ONE_BYTE)
        return size <= BLOCK ? 8 : 16;
    if (size <= 8192)
        return 32;
    return size <= 32768 ? 64 : 128;
}

/* The kind's name ends in its size in kilobits. */
static bool configure(part *base, settings *given, crtmcu_error *error)
{
    eeprom *self = (eeprom *)base;
    uint32_t size = (uint32_t)strtoul(given->kind + strlen("24c"), NULL, 10) * 1024 / 8;
    base->info.memory = self->memory = base->storage = malloc(size);
    if (!self->memory)
        return FAIL(error, "out of memory");
    base->info.memory_size = size;
    memset(self->memory, 0xFF, size);
    self->page_size = usual_page_size(size);
    self->has_start = settings_take(given, "counter") != NULL;
    self->write_time = 5 * MILLISECOND;
    if (!i2c_part_configure(&self->i2c, &behaviour, USUAL_ADDRESS, given, error) ||
        !settings_number(given, "page", 1, size < LARGEST_PAGE ? size : LARGEST_PAGE,
                         &self->page_size, error) ||
        !settings_time(given, "write", &self->write_time, error) ||
        !settings_number(given, "counter", 0, size - 1, &self->start, error) ||
        !settings_initial(given, self->memory, size, "bytes", error) ||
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
    scramble_pointer(self);
    i2c_part_fit(base);
}

static void serialize_eeprom(part *base, serializer *s)
{
    eeprom *self = (eeprom *)base;
    i2c_part_serialize(&self->i2c, s);
    serialize_bytes(s, self->memory, size_of(self));
    self->pointer = (uint32_t)serialize_number(s, self->pointer, 0, size_of(self) - 1);
    self->block = (uint32_t)serialize_number(s, self->block, 0, last_block(self));
    self->bytes_awaited = serialize_choice(s, self->bytes_awaited, address_bytes(self));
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
