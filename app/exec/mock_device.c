#include "exec/mock_device.h"

#include "exec/i2c_dev.h"

#include <errno.h>

/* Returns NULL if memory is short. */
static i2c_file *file_of(UMockdevIoctlClient *client)
{
    i2c_file *file = mock.get_data((GObject *)client, "crtmcu");
    if (!file) {
        file = calloc(1, sizeof *file);
        mock.set_data((GObject *)client, "crtmcu", file, free);
    }
    return file;
}

/* The first copy is the ioctl's argument. umockdev sends back whichever have changed. */
typedef struct mock_memory {
    client_memory base;
    UMockdevIoctlData *copies[1 + I2C_DEV_MAX_COPIES];
    size_t count;
} mock_memory;

static void *follow(client_memory *base, const void *pointer, size_t size, bool is_output)
{
    (void)is_output;
    mock_memory *self = (mock_memory *)base;
    uintptr_t address = 0;
    memcpy(&address, pointer, sizeof address);
    for (size_t i = 0; address && i < self->count; i++) {
        size_t offset = (uintptr_t)pointer - (uintptr_t)self->copies[i]->data;
        if (offset >= (size_t)self->copies[i]->data_len)
            continue;
        UMockdevIoctlData *child = mock.resolve(self->copies[i], offset, size, NULL);
        if (!child)
            return NULL;
        /* Its parent keeps it alive. */
        mock.unref(child);
        self->copies[self->count++] = child;
        return child->data;
    }
    return NULL;
}

static gboolean complete(UMockdevIoctlClient *client, long result)
{
    mock.complete(client, result < 0 ? -1 : result, result < 0 ? (int)-result : 0);
    return TRUE;
}

static gboolean on_ioctl(UMockdevIoctlBase *handler, UMockdevIoctlClient *client, gpointer target)
{
    (void)handler;
    i2c_file *file = file_of(client);
    mock_memory memory = {{follow}, {mock.get_arg(client)}, 1};
    const void *argument = memory.copies[0]->data;
    unsigned request = (unsigned)mock.get_request(client);
    return complete(client,
                    file ? i2c_dev_ioctl(target, file, request, argument, &memory.base) : -ENOMEM);
}

static gboolean transfer(UMockdevIoctlClient *client, monitor *target, bool reads)
{
    const i2c_file *file = file_of(client);
    UMockdevIoctlData *bytes = mock.get_arg(client);
    size_t size = (size_t)bytes->data_len;
    return complete(client,
                    file ? i2c_dev_transfer(target, file, reads, bytes->data, size) : -ENOMEM);
}

static gboolean on_read(UMockdevIoctlBase *handler, UMockdevIoctlClient *client, gpointer target)
{
    (void)handler;
    return transfer(client, target, true);
}

static gboolean on_write(UMockdevIoctlBase *handler, UMockdevIoctlClient *client, gpointer target)
{
    (void)handler;
    return transfer(client, target, false);
}

UMockdevIoctlBase *mock_device_new(monitor *target)
{
    UMockdevIoctlBase *handler = mock.handler_new();
    mock.connect(handler, "handle-ioctl", G_CALLBACK(on_ioctl), target, NULL, 0);
    mock.connect(handler, "handle-read", G_CALLBACK(on_read), target, NULL, 0);
    mock.connect(handler, "handle-write", G_CALLBACK(on_write), target, NULL, 0);
    return handler;
}
