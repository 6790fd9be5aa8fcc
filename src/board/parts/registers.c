/* A generic I2C device: a bank of registers that logs its writes. */
#include "board/parts/i2c_part.h"

#include <string.h>

enum { MAX_REGISTERS = 256 };

typedef struct registers {
    i2c_part i2c;
    uint8_t values[MAX_REGISTERS];
    size_t pointer;
    bool wants_pointer;
    crtmcu_write log[CRTMCU_WRITES_KEPT];
} registers;

static bool addressed(i2c_part *i2c, uint8_t address, bool for_reading)
{
    ((registers *)i2c)->wants_pointer = !for_reading;
    return address == i2c->address;
}

static uint8_t *take_register(registers *self)
{
    uint8_t *value = &self->values[self->pointer];
    self->pointer = (self->pointer + 1) % self->i2c.base.info.memory_size;
    return value;
}

/* It refuses the number of a register that it lacks. */
static bool write_byte(i2c_part *i2c, uint8_t byte)
{
    registers *self = (registers *)i2c;
    crtmcu_part *info = &i2c->base.info;
    if (self->wants_pointer && byte >= info->memory_size)
        return false;
    if (self->wants_pointer) {
        self->pointer = byte;
        self->wants_pointer = false;
        return true;
    }
    self->log[info->writes++ % CRTMCU_WRITES_KEPT] =
        (crtmcu_write){i2c->base.chip->sim->now, (uint8_t)self->pointer, byte};
    *take_register(self) = byte;
    return true;
}

static uint8_t read_byte(i2c_part *i2c)
{
    return *take_register((registers *)i2c);
}

static void power_fails(i2c_part *i2c)
{
    registers *self = (registers *)i2c;
    memset(self->values, 0, sizeof self->values);
    self->pointer = 0;
}

static const i2c_behaviour behaviour = {addressed, write_byte, read_byte, NULL, power_fails};

static bool configure(part *base, settings *given, crtmcu_error *error)
{
    registers *self = (registers *)base;
    uint32_t size = MAX_REGISTERS;
    if (!i2c_part_configure(&self->i2c, &behaviour, 0, given, error) ||
        !settings_number(given, "size", 1, MAX_REGISTERS, &size, error))
        return false;
    base->info.memory = self->values;
    base->info.memory_size = size;
    return true;
}

const crtmcu_write *registers_write_at(const part *self, int64_t index)
{
    int64_t count = self->info.writes;
    if (self->kind != &registers_kind || index < 0 || index >= count ||
        count - index > CRTMCU_WRITES_KEPT)
        return NULL;
    return &((const registers *)self)->log[index % CRTMCU_WRITES_KEPT];
}

static void serialize_registers(part *base, serializer *s)
{
    registers *self = (registers *)base;
    i2c_part_serialize(&self->i2c, s);
    serialize_bytes(s, self->values, base->info.memory_size);
    self->pointer =
        (size_t)serialize_choice(s, (int64_t)self->pointer, (int)base->info.memory_size - 1);
    serialize_bool(s, &self->wants_pointer);
    int64_t count = base->info.writes;
    for (int64_t i = count > CRTMCU_WRITES_KEPT ? count - CRTMCU_WRITES_KEPT : 0; i < count; i++) {
        crtmcu_write *each = &self->log[i % CRTMCU_WRITES_KEPT];
        serialize_past_time(s, &each->time);
        serialize_byte(s, &each->address);
        serialize_byte(s, &each->value);
    }
}

const part_kind registers_kind = {
    .name = "registers",
    .size = sizeof(registers),
    .configure = configure,
    .fit = i2c_part_fit,
    .supply_changed = i2c_part_supply_changed,
    .serializer = serialize_registers,
};
