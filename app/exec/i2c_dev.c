#include "exec/i2c_dev.h"

#include "exec/smbus.h"
#include "live/adapter.h"

#include <errno.h>
#include <limits.h>
#include <string.h>

enum { LAST_ADDRESS = 0x7F, LAST_TEN_BIT_ADDRESS = 0x3FF };

static long report_functions(const unsigned long *argument, client_memory *memory)
{
    unsigned long *functions = memory->follow(memory, argument, sizeof *functions, true);
    if (!functions)
        return -EFAULT;
    *functions = I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
    return 0;
}

static int fetch_message(const struct i2c_msg *given, struct i2c_msg *ours, client_memory *memory)
{
    *ours = *given;
    if (ours->len > I2C_DEV_MAX_MESSAGE)
        return -EINVAL;
    if (ours->flags & I2C_M_TEN)
        return -EAFNOSUPPORT;
    if (ours->flags & ~(I2C_M_RD | I2C_M_DMA_SAFE))
        return -EOPNOTSUPP;
    if (ours->addr > LAST_ADDRESS)
        return -EINVAL;
    bool reads = ours->flags & I2C_M_RD;
    ours->buf = ours->len ? memory->follow(memory, &given->buf, ours->len, reads) : NULL;
    return ours->len && !ours->buf ? -EFAULT : 0;
}

static long transfer_messages(monitor *target, const unsigned long *argument, client_memory *memory)
{
    const struct i2c_rdwr_ioctl_data *head = memory->follow(memory, argument, sizeof *head, false);
    if (!head)
        return -EFAULT;
    size_t count = head->nmsgs;
    if (!head->msgs || count == 0 || count > I2C_RDWR_IOCTL_MAX_MSGS)
        return -EINVAL;
    struct i2c_msg messages[I2C_RDWR_IOCTL_MAX_MSGS];
    const struct i2c_msg *given = memory->follow(memory, &head->msgs, count * sizeof *given, false);
    int result = given ? 0 : -EFAULT;
    for (size_t i = 0; result == 0 && i < count; i++)
        result = fetch_message(&given[i], &messages[i], memory);
    if (result == 0)
        result = adapter_transfer(target, messages, count);
    return result < 0 ? result : (long)count;
}

/* How much of the union the kernel copies: a client may have made no room for more. */
static size_t data_size_of(const smbus_call *call)
{
    switch (call->protocol) {
    case I2C_SMBUS_QUICK:
        return 0;
    case I2C_SMBUS_BYTE:
        return call->reads ? sizeof call->data.byte : 0;
    case I2C_SMBUS_BYTE_DATA:
        return sizeof call->data.byte;
    case I2C_SMBUS_WORD_DATA:
    case I2C_SMBUS_PROC_CALL:
        return sizeof call->data.word;
    default:
        return sizeof call->data.block;
    }
}

static long transfer_smbus(monitor *target, const i2c_file *file, const unsigned long *argument,
                           client_memory *memory)
{
    const struct i2c_smbus_ioctl_data *given =
        memory->follow(memory, argument, sizeof *given, false);
    if (!given)
        return -EFAULT;
    smbus_call call = {.address = file->address,
                       .reads = given->read_write == I2C_SMBUS_READ,
                       .has_pec = file->has_pec,
                       .command = given->command,
                       .protocol = given->size};
    size_t size = data_size_of(&call);
    if (given->size > I2C_SMBUS_I2C_BLOCK_DATA || given->read_write > I2C_SMBUS_READ ||
        (size && !given->data))
        return -EINVAL;
    bool is_output = call.reads || call.protocol == I2C_SMBUS_PROC_CALL;
    void *data = size ? memory->follow(memory, &given->data, size, is_output) : NULL;
    if (size && !data)
        return -EFAULT;
    if (data)
        memcpy(&call.data, data, size);
    if (call.protocol == I2C_SMBUS_I2C_BLOCK_BROKEN) {
        call.protocol = I2C_SMBUS_I2C_BLOCK_DATA;
        if (call.reads)
            call.data.block[0] = I2C_SMBUS_BLOCK_MAX;
    }
    int result = file->is_ten_bit ? -EAFNOSUPPORT : smbus_transfer(target, &call);
    if (data && result == 0)
        memcpy(data, &call.data, size);
    return result;
}

long i2c_dev_ioctl(monitor *target, i2c_file *file, unsigned request, const unsigned long *argument,
                   client_memory *memory)
{
    unsigned long value = *argument;
    switch (request) {
    case I2C_SLAVE:
    case I2C_SLAVE_FORCE:
        if (value > (file->is_ten_bit ? LAST_TEN_BIT_ADDRESS : LAST_ADDRESS))
            return -EINVAL;
        file->address = (uint16_t)value;
        return 0;
    case I2C_TENBIT:
        file->is_ten_bit = value != 0;
        return 0;
    case I2C_PEC:
        file->has_pec = value != 0;
        return 0;
    case I2C_RETRIES:
    case I2C_TIMEOUT:
        return value > INT_MAX ? -EINVAL : 0;
    case I2C_FUNCS:
        return report_functions(argument, memory);
    case I2C_RDWR:
        return transfer_messages(target, argument, memory);
    case I2C_SMBUS:
        return transfer_smbus(target, file, argument, memory);
    default:
        return -ENOTTY;
    }
}

long i2c_dev_transfer(monitor *target, const i2c_file *file, bool reads, void *bytes, size_t size)
{
    uint16_t length = (uint16_t)(size < I2C_DEV_MAX_MESSAGE ? size : I2C_DEV_MAX_MESSAGE);
    struct i2c_msg message = {file->address, reads ? I2C_M_RD : 0, length, bytes};
    int result = file->is_ten_bit ? -EAFNOSUPPORT : adapter_transfer(target, &message, 1);
    return result < 0 ? result : length;
}
