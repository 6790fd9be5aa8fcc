#include "exec/seccomp/transfers.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/uio.h>
#include <unistd.h>

typedef struct queued_transfer {
    call request;
    i2c_file file;
} queued_transfer;

typedef struct remote_memory {
    client_memory base;
    const call *request;
    struct {
        uint64_t address;
        void *bytes;
        size_t size;
        bool is_output;
    } copies[I2C_DEV_MAX_COPIES];
    size_t count;
} remote_memory;

static void *follow(client_memory *base, const void *pointer, size_t size, bool is_output)
{
    remote_memory *self = (remote_memory *)base;
    uintptr_t address = 0;
    memcpy(&address, pointer, sizeof address);
    void *bytes = malloc(size);
    if (!bytes || !call_read(self->request, address, bytes, size)) {
        free(bytes);
        return NULL;
    }
    self->copies[self->count].address = address;
    self->copies[self->count].bytes = bytes;
    self->copies[self->count].size = size;
    self->copies[self->count++].is_output = is_output;
    return bytes;
}

long transfers_ioctl(monitor *target, i2c_file *file, const call *request)
{
    remote_memory memory = {.base = {follow}, .request = request};
    unsigned long argument = (unsigned long)request->arguments[2];
    long result =
        i2c_dev_ioctl(target, file, (unsigned)request->arguments[1], &argument, &memory.base);
    for (size_t i = 0; i < memory.count; i++) {
        if (result >= 0 && memory.copies[i].is_output &&
            !call_write(request, memory.copies[i].address, memory.copies[i].bytes,
                        memory.copies[i].size))
            result = -EFAULT;
        free(memory.copies[i].bytes);
    }
    return result;
}

/* As in the kernel, a read into a bad buffer fails only after its transfer. */
static long transfer_buffer(monitor *target, const queued_transfer *job, bool reads,
                            uint64_t address, size_t size)
{
    uint8_t bytes[I2C_DEV_MAX_MESSAGE];
    if (size > sizeof bytes)
        size = sizeof bytes;
    if (!reads && !call_read(&job->request, address, bytes, size))
        return -EFAULT;
    long result = i2c_dev_transfer(target, &job->file, reads, bytes, size);
    return result > 0 && reads && !call_write(&job->request, address, bytes, size) ? -EFAULT
                                                                                   : result;
}

/* i2c-dev has no vectored I/O, so the kernel makes a transfer of each buffer until one is short. */
static long transfer_vector(monitor *target, const queued_transfer *job, bool reads)
{
    struct iovec vector[IOV_MAX];
    uint64_t count = job->request.arguments[2];
    if (count > IOV_MAX)
        return -EINVAL;
    if (!call_read(&job->request, job->request.arguments[1], vector, count * sizeof vector[0]))
        return -EFAULT;
    long total = 0;
    for (const struct iovec *each = vector; each < vector + count; each++) {
        if (each->iov_len == 0)
            continue;
        long done = transfer_buffer(target, job, reads, (uintptr_t)each->iov_base, each->iov_len);
        if (done < 0)
            return total ? total : done;
        total += done;
        if ((size_t)done < each->iov_len)
            break;
    }
    return total;
}

static long perform(monitor *target, queued_transfer *job)
{
    const uint64_t *arguments = job->request.arguments;
    call_kind kind = job->request.type->kind;
    if (kind == CALL_IOCTL)
        return transfers_ioctl(target, &job->file, &job->request);
    if (kind == CALL_READV || kind == CALL_WRITEV)
        return transfer_vector(target, job, kind == CALL_READV);
    return transfer_buffer(target, job, kind == CALL_READ, arguments[1], arguments[2]);
}

static void *work(void *argument)
{
    served_bus *bus = argument;
    for (queued_transfer job; read(bus->queue[0], &job, sizeof job) == sizeof job;)
        if (call_is_waiting(&job.request))
            call_reply(&job.request, perform(bus->monitor, &job));
    return NULL;
}

long transfers_queue(const open_file *file, const call *request)
{
    queued_transfer job = {*request, file->i2c};
    return write(file->bus->queue[1], &job, sizeof job) == sizeof job ? REPLY_LATER : -EIO;
}

bool transfers_start(served_bus *bus)
{
    if (pipe2(bus->queue, O_CLOEXEC) != 0)
        return false;
    int failure = pthread_create(&bus->worker, NULL, work, bus);
    if (failure) {
        close(bus->queue[0]);
        close(bus->queue[1]);
        errno = failure;
    }
    return !failure;
}

void transfers_stop(served_bus *bus)
{
    close(bus->queue[1]);
    pthread_join(bus->worker, NULL);
    close(bus->queue[0]);
}
