#include "exec/i2c_dev.h"

#include "exec/smbus.h"
#include "live/adapter.h"

#include <errno.h>
#include <linux/i2c-dev.h>

enum { LONGEST_MESSAGE = 8192, LAST_ADDRESS = 0x7F, LAST_TEN_BIT_ADDRESS = 0x3FF };

typedef struct open_file {
    uint16_t address;
    bool is_ten_bit;
    bool has_pec;
} open_file;

/* NULL if memory is short. */
static open_file *file_of(UMockdevIoctlClient *client)
{
    open_file *file = mock.get_data((GObject *)client, "crtmcu");
    if (!file) {
        file = calloc(1, sizeof *file);
        mock.set_data((GObject *)client, "crtmcu", file, free);
    }
    return file;
}

/*
 * A copy of the client's memory behind the pointer at `offset`, or NULL. It lasts as long as
 * `parent`, and changes to it go back to the client when the call completes.
 */
static UMockdevIoctlData *follow(UMockdevIoctlData *parent, size_t offset, size_t size)
{
    void *pointer = NULL;
    memcpy(&pointer, parent->data + offset, sizeof pointer);
    UMockdevIoctlData *child = pointer ? mock.resolve(parent, offset, size, NULL) : NULL;
    if (child)
        mock.unref(child);
    return child;
}

static long report_functions(UMockdevIoctlData *argument)
{
    unsigned long functions = I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
    UMockdevIoctlData *result = follow(argument, 0, sizeof functions);
    if (!result)
        return -EFAULT;
    memcpy(result->data, &functions, sizeof functions);
    return 0;
}

static int fetch_message(UMockdevIoctlData *list, size_t index, struct i2c_msg *message)
{
    size_t offset = index * sizeof *message;
    memcpy(message, list->data + offset, sizeof *message);
    if (message->len > LONGEST_MESSAGE)
        return -EINVAL;
    if (message->flags & ~(I2C_M_RD | I2C_M_DMA_SAFE))
        return -EOPNOTSUPP;
    if (message->addr > LAST_ADDRESS)
        return -EINVAL;
    UMockdevIoctlData *bytes =
        message->len ? follow(list, offset + offsetof(struct i2c_msg, buf), message->len) : NULL;
    message->buf = bytes ? bytes->data : NULL;
    return message->len && !bytes ? -EFAULT : 0;
}

static long transfer_messages(monitor *target, UMockdevIoctlData *argument)
{
    struct i2c_rdwr_ioctl_data call;
    UMockdevIoctlData *head = follow(argument, 0, sizeof call);
    if (!head)
        return -EFAULT;
    memcpy(&call, head->data, sizeof call);
    if (!call.msgs || call.nmsgs == 0 || call.nmsgs > I2C_RDWR_IOCTL_MAX_MSGS)
        return -EINVAL;
    struct i2c_msg messages[I2C_RDWR_IOCTL_MAX_MSGS];
    UMockdevIoctlData *list =
        follow(head, offsetof(struct i2c_rdwr_ioctl_data, msgs), call.nmsgs * sizeof messages[0]);
    int result = list ? 0 : -EFAULT;
    for (size_t i = 0; result == 0 && i < call.nmsgs; i++)
        result = fetch_message(list, i, &messages[i]);
    if (result == 0)
        result = adapter_transfer(target, messages, call.nmsgs);
    return result < 0 ? result : (long)call.nmsgs;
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

static long transfer_smbus(monitor *target, const open_file *file, UMockdevIoctlData *argument)
{
    struct i2c_smbus_ioctl_data given;
    UMockdevIoctlData *head = follow(argument, 0, sizeof given);
    if (!head)
        return -EFAULT;
    memcpy(&given, head->data, sizeof given);
    smbus_call call = {.address = file->address,
                       .reads = given.read_write == I2C_SMBUS_READ,
                       .has_pec = file->has_pec,
                       .command = given.command,
                       .protocol = given.size};
    size_t size = data_size_of(&call);
    if (given.size > I2C_SMBUS_I2C_BLOCK_DATA || given.read_write > I2C_SMBUS_READ ||
        (size && !given.data))
        return -EINVAL;
    UMockdevIoctlData *data =
        size ? follow(head, offsetof(struct i2c_smbus_ioctl_data, data), size) : NULL;
    if (size && !data)
        return -EFAULT;
    if (data)
        memcpy(&call.data, data->data, size);
    if (call.protocol == I2C_SMBUS_I2C_BLOCK_BROKEN) {
        call.protocol = I2C_SMBUS_I2C_BLOCK_DATA;
        if (call.reads)
            call.data.block[0] = I2C_SMBUS_BLOCK_MAX;
    }
    int result = file->is_ten_bit ? -EOPNOTSUPP : smbus_transfer(target, &call);
    if (data && result == 0)
        memcpy(data->data, &call.data, size);
    return result;
}

static long control(monitor *target, open_file *file, UMockdevIoctlClient *client)
{
    UMockdevIoctlData *argument = mock.get_arg(client);
    unsigned long value = 0;
    memcpy(&value, argument->data, sizeof value);
    switch ((unsigned)mock.get_request(client)) {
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
        return report_functions(argument);
    case I2C_RDWR:
        return transfer_messages(target, argument);
    case I2C_SMBUS:
        return transfer_smbus(target, file, argument);
    default:
        return -ENOTTY;
    }
}

static long transfer_plain(monitor *target, UMockdevIoctlClient *client, uint16_t flags)
{
    const open_file *file = file_of(client);
    if (!file)
        return -ENOMEM;
    UMockdevIoctlData *bytes = mock.get_arg(client);
    size_t size = (size_t)bytes->data_len;
    struct i2c_msg message = {file->address, flags,
                              (uint16_t)(size < LONGEST_MESSAGE ? size : LONGEST_MESSAGE),
                              bytes->data};
    int result = file->is_ten_bit ? -EOPNOTSUPP : adapter_transfer(target, &message, 1);
    return result < 0 ? result : message.len;
}

static gboolean complete(UMockdevIoctlClient *client, long result)
{
    mock.complete(client, result < 0 ? -1 : result, result < 0 ? (int)-result : 0);
    return TRUE;
}

static gboolean on_ioctl(UMockdevIoctlBase *handler, UMockdevIoctlClient *client, gpointer target)
{
    (void)handler;
    open_file *file = file_of(client);
    return complete(client, file ? control(target, file, client) : -ENOMEM);
}

static gboolean on_read(UMockdevIoctlBase *handler, UMockdevIoctlClient *client, gpointer target)
{
    (void)handler;
    return complete(client, transfer_plain(target, client, I2C_M_RD));
}

static gboolean on_write(UMockdevIoctlBase *handler, UMockdevIoctlClient *client, gpointer target)
{
    (void)handler;
    return complete(client, transfer_plain(target, client, 0));
}

UMockdevIoctlBase *i2c_dev_new(monitor *target)
{
    UMockdevIoctlBase *handler = mock.handler_new();
    mock.connect(handler, "handle-ioctl", G_CALLBACK(on_ioctl), target, NULL, 0);
    mock.connect(handler, "handle-read", G_CALLBACK(on_read), target, NULL, 0);
    mock.connect(handler, "handle-write", G_CALLBACK(on_write), target, NULL, 0);
    return handler;
}
