#include "board/parts/tda9210.h"

#include "board/parts/i2c_part.h"

#include <string.h>

enum { ADDRESS = 0x6E, MID_SCALE = 0x80 };

typedef struct tda9210 {
    i2c_part i2c;
    uint8_t values[TDA9210_REGISTER_COUNT];
    uint8_t subaddress;
    bool awaits_subaddress;
    write_log log;
} tda9210;

static bool addressed(i2c_part *i2c, uint8_t address, bool for_reading)
{
    (void)for_reading;
    ((tda9210 *)i2c)->awaits_subaddress = true;
    return address == i2c->address;
}

static bool write_byte(i2c_part *i2c, uint8_t byte)
{
    tda9210 *self = (tda9210 *)i2c;
    if (self->awaits_subaddress) {
        self->awaits_subaddress = false;
        self->subaddress = byte;
        return true;
    }
    write_log_add(&i2c->base, self->subaddress, byte);
    if (self->subaddress < TDA9210_REGISTER_COUNT)
        self->values[self->subaddress] = byte;
    self->subaddress++;
    return true;
}

static void reset(i2c_part *i2c)
{
    uint8_t *values = ((tda9210 *)i2c)->values;
    memset(values, 0, TDA9210_REGISTER_COUNT);
    values[TDA9210_CONTRAST] = TDA9210_NOMINAL_GAIN;
    values[TDA9210_BRIGHTNESS] = MID_SCALE;
    values[TDA9210_OSD_CONTRAST] = TDA9210_NOMINAL_OSD_CONTRAST;
    memset(&values[TDA9210_DRIVE], TDA9210_NOMINAL_GAIN, 3);
    memset(&values[TDA9210_CUT_OFF], MID_SCALE, 3);
}

static const i2c_behaviour behaviour = {addressed, write_byte, NULL, NULL, reset};

static bool configure(part *base, settings *given, crtmcu_error *error)
{
    tda9210 *self = (tda9210 *)base;
    base->info.memory = self->values;
    base->info.memory_size = sizeof self->values;
    base->log = &self->log;
    reset(&self->i2c);
    return i2c_part_configure(&self->i2c, &behaviour, ADDRESS, given, error);
}

static void serialize_tda9210(part *base, serializer *s)
{
    tda9210 *self = (tda9210 *)base;
    i2c_part_serialize(&self->i2c, s);
    serialize_bytes(s, self->values, sizeof self->values);
    serialize_byte(s, &self->subaddress);
    serialize_bool(s, &self->awaits_subaddress);
    write_log_serialize(base, s);
}

const part_kind tda9210_kind = {
    .name = "tda9210",
    .size = sizeof(tda9210),
    .configure = configure,
    .fit = i2c_part_fit,
    .supply_changed = i2c_part_supply_changed,
    .serializer = serialize_tda9210,
};
