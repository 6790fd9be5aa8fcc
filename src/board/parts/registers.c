/* A generic I2C device: a bank of registers that logs its writes. */
#include "board/parts/i2c_part.h"
#include "format/text.h"

#include <stdlib.h>
#include <string.h>

enum { NO_STATUS = 0x100 };

typedef struct registers {
    i2c_part i2c;
    const uint8_t *initial; /* The values after power-up follow the present ones in `storage`. */
    uint32_t status;        /* what every read gives, or NO_STATUS */
    int subaddress_bytes;
    bool auto_increment;
    bool are_gains;

    size_t pointer;
    int bytes_awaited; /* of the subaddress, in the present message */
    uint8_t high_byte; /* of a 16-bit subaddress */
    write_log log;
} registers;

static bool addressed(i2c_part *i2c, uint8_t address, bool for_reading)
{
    registers *self = (registers *)i2c;
    self->bytes_awaited = for_reading ? 0 : self->subaddress_bytes;
    return address == i2c->address;
}

static uint8_t *take_register(registers *self)
{
    const crtmcu_part *info = &self->i2c.base.info;
    uint8_t *value = &info->memory[self->pointer];
    self->pointer = (self->pointer + self->auto_increment) % info->memory_size;
    return value;
}

/* The high byte comes first. The part refuses the number of a register that it lacks. */
static bool take_subaddress_byte(registers *self, uint8_t byte)
{
    size_t subaddress = (size_t)self->high_byte << 8 | byte;
    if (self->bytes_awaited == 2)
        self->high_byte = byte;
    else if (subaddress < self->i2c.base.info.memory_size)
        self->pointer = subaddress;
    else
        return false;
    self->bytes_awaited--;
    return true;
}

static bool write_byte(i2c_part *i2c, uint8_t byte)
{
    registers *self = (registers *)i2c;
    if (self->bytes_awaited)
        return take_subaddress_byte(self, byte);
    write_log_add(&i2c->base, (uint16_t)self->pointer, byte);
    *take_register(self) = byte;
    return true;
}

static uint8_t read_byte(i2c_part *i2c)
{
    registers *self = (registers *)i2c;
    return self->status == NO_STATUS ? *take_register(self) : (uint8_t)self->status;
}

static void reset(i2c_part *i2c)
{
    registers *self = (registers *)i2c;
    memcpy(i2c->base.info.memory, self->initial, i2c->base.info.memory_size);
    self->pointer = 0;
}

static const i2c_behaviour behaviour = {addressed, write_byte, read_byte, NULL, reset};

static bool configure_values(registers *self, size_t size, settings *given, crtmcu_error *error)
{
    part *base = &self->i2c.base;
    uint8_t *values = base->storage = calloc(2, size);
    if (!values)
        return FAIL(error, "out of memory");
    base->info.memory = values;
    base->info.memory_size = size;
    self->initial = values + size;
    if (!settings_initial(given, values + size, size, "registers", error))
        return false;
    reset(&self->i2c);
    return true;
}

/* Unless the board says, only a part like the reference board's preamp holds gains. */
static bool configure_gains(registers *self, size_t size, settings *given, crtmcu_error *error)
{
    self->are_gains = size == 3 && text_equal_nocase(self->i2c.base.name, "preamp");
    if (!settings_flag(given, "gains", &self->are_gains, error))
        return false;
    return !self->are_gains || size >= 3 ||
           FAIL(error, "gains needs three registers, for red, green and blue, not size=%zu", size);
}

bool registers_are_gains(const part *base)
{
    return base->kind == &registers_kind && ((const registers *)base)->are_gains;
}

void registers_set_status(part *base, uint8_t status)
{
    ((registers *)base)->status = status;
}

static bool configure(part *base, settings *given, crtmcu_error *error)
{
    registers *self = (registers *)base;
    uint32_t bits = 8;
    if (!settings_number(given, "subaddress", 8, 16, &bits, NULL) || bits % 8)
        return FAIL(error, "subaddress=%.40s is neither 8 nor 16 bits",
                    settings_take(given, "subaddress"));
    uint32_t size = UINT32_C(1) << bits;
    self->subaddress_bytes = (int)bits / 8;
    self->status = NO_STATUS;
    self->auto_increment = true;
    self->log.is_wide = bits == 16;
    base->log = &self->log;
    return i2c_part_configure(&self->i2c, &behaviour, 0, given, error) &&
           settings_number(given, "size", 1, size, &size, error) &&
           settings_number(given, "status", 0, 0xFF, &self->status, error) &&
           settings_flag(given, "auto-increment", &self->auto_increment, error) &&
           configure_gains(self, size, given, error) && configure_values(self, size, given, error);
}

static void serialize_registers(part *base, serializer *s)
{
    registers *self = (registers *)base;
    i2c_part_serialize(&self->i2c, s);
    serialize_bytes(s, base->info.memory, base->info.memory_size);
    self->pointer =
        (size_t)serialize_choice(s, (int64_t)self->pointer, (int)base->info.memory_size - 1);
    self->bytes_awaited = serialize_choice(s, self->bytes_awaited, self->subaddress_bytes);
    if (self->subaddress_bytes == 2)
        serialize_byte(s, &self->high_byte);
    write_log_serialize(base, s);
}

const part_kind registers_kind = {
    .name = "registers",
    .size = sizeof(registers),
    .configure = configure,
    .fit = i2c_part_fit,
    .supply_changed = i2c_part_supply_changed,
    .serializer = serialize_registers,
};
