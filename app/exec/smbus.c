#include "exec/smbus.h"

#include "live/adapter.h"

#include <errno.h>
#include <string.h>

enum { PEC_POLYNOMIAL = 0x07 };

/* A write and then a read, of which either may be left out. */
typedef struct exchange {
    bool writes;
    bool reads;
    uint16_t out_size;
    uint16_t in_size;
    uint8_t out[I2C_SMBUS_BLOCK_MAX + 3]; /* with the command, the count and the PEC */
    uint8_t in[I2C_SMBUS_BLOCK_MAX];
} exchange;

static void add(exchange *self, const uint8_t *bytes, size_t size)
{
    memcpy(self->out + self->out_size, bytes, size);
    self->out_size = (uint16_t)(self->out_size + size);
}

static int plan(exchange *self, const smbus_call *call)
{
    const uint8_t *block = call->data.block;
    const uint8_t word[] = {(uint8_t)call->data.word, (uint8_t)(call->data.word >> 8)};
    *self = (exchange){.writes = true, .reads = call->reads, .out_size = 1, .out = {call->command}};
    switch (call->protocol) {
    case I2C_SMBUS_QUICK:
    case I2C_SMBUS_BYTE:
        self->writes = !call->reads;
        self->in_size = self->out_size = call->protocol == I2C_SMBUS_BYTE;
        return 0;
    case I2C_SMBUS_BYTE_DATA:
        self->in_size = 1;
        add(self, &call->data.byte, call->reads ? 0 : 1);
        return 0;
    case I2C_SMBUS_WORD_DATA:
        self->in_size = sizeof word;
        add(self, word, call->reads ? 0 : sizeof word);
        return 0;
    case I2C_SMBUS_PROC_CALL:
        self->reads = true;
        self->in_size = sizeof word;
        add(self, word, sizeof word);
        return 0;
    case I2C_SMBUS_BLOCK_DATA:
        /* The host must know a read's length beforehand. I2C_FUNCS says so. */
        if (call->reads)
            return -EOPNOTSUPP;
        if (block[0] > I2C_SMBUS_BLOCK_MAX)
            return -EINVAL;
        add(self, block, block[0] + 1U);
        return 0;
    case I2C_SMBUS_I2C_BLOCK_DATA:
        if (block[0] > I2C_SMBUS_BLOCK_MAX)
            return -EINVAL;
        self->in_size = block[0];
        add(self, block + 1, call->reads ? 0 : block[0]);
        return 0;
    default:
        return -EOPNOTSUPP;
    }
}

static uint8_t crc8(uint8_t crc, uint8_t byte)
{
    crc ^= byte;
    for (int bit = 0; bit < 8; bit++)
        crc = (uint8_t)(crc << 1 ^ (crc & 0x80 ? PEC_POLYNOMIAL : 0));
    return crc;
}

static uint8_t pec_of(const struct i2c_msg *messages, size_t count)
{
    uint8_t crc = 0;
    for (size_t i = 0; i < count; i++) {
        crc = crc8(crc, (uint8_t)(messages[i].addr << 1 | (messages[i].flags & I2C_M_RD)));
        for (size_t at = 0; at < messages[i].len; at++)
            crc = crc8(crc, messages[i].buf[at]);
    }
    return crc;
}

int smbus_transfer(monitor *target, smbus_call *call)
{
    exchange bytes;
    int result = plan(&bytes, call);
    if (result < 0)
        return result;
    struct i2c_msg both[] = {{call->address, 0, bytes.out_size, bytes.out},
                             {call->address, I2C_M_RD, bytes.in_size, bytes.in}};
    struct i2c_msg *messages = bytes.writes ? both : both + 1;
    size_t count = bytes.writes && bytes.reads ? 2 : 1;
    bool has_pec = call->has_pec && call->protocol != I2C_SMBUS_QUICK &&
                   call->protocol != I2C_SMBUS_I2C_BLOCK_DATA;
    if (has_pec && !bytes.reads)
        bytes.out[bytes.out_size] = pec_of(messages, count);
    if (has_pec)
        messages[count - 1].len++;
    result = adapter_transfer(target, messages, count);
    if (result < 0 || !bytes.reads)
        return result;
    /* A CRC over bytes that end in their own CRC is 0. */
    if (has_pec && pec_of(messages, count) != 0)
        return -EBADMSG;
    if (call->protocol == I2C_SMBUS_I2C_BLOCK_DATA)
        memcpy(call->data.block + 1, bytes.in, bytes.in_size);
    else if (bytes.in_size == 2)
        call->data.word = (uint16_t)(bytes.in[0] | bytes.in[1] << 8);
    else
        call->data.byte = bytes.in[0];
    return 0;
}
