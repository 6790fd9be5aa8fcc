#include "live/adapter.h"

#include "live/traffic_log.h"

#include <errno.h>
#include <linux/i2c-dev.h>

#define TRANSFER_SLICE (100 * CRTMCU_US)

/* More than the longest wait in DDC/CI, 200 ms after a save. */
#define QUIET_TIME (300 * CRTMCU_MS)

/* As Linux's Documentation/i2c/fault-codes.rst, and i2c-algo-bit for a refused byte. */
static int errno_of(crtmcu_transfer_status status)
{
    switch (status) {
    case CRTMCU_TRANSFER_OK:
        return 0;
    case CRTMCU_TRANSFER_ADDRESS_NAK:
        return ENXIO;
    case CRTMCU_TRANSFER_TIMEOUT:
        return ETIMEDOUT;
    case CRTMCU_TRANSFER_ARBITRATION_LOST:
        return EAGAIN;
    case CRTMCU_TRANSFER_SDA_STUCK:
        return EBUSY;
    default:
        return EIO;
    }
}

/* Those of --at come before it. */
static const crtmcu_transfer *last_transfer(const monitor *self)
{
    size_t last = 0;
    while (crtmcu_transfer_at(self->ready.machine, last + 1))
        last++;
    return crtmcu_transfer_at(self->ready.machine, last);
}

static const crtmcu_transfer *run_last_transfer(monitor *self)
{
    while (monitor_is_running(self) && last_transfer(self)->status == CRTMCU_TRANSFER_UNFINISHED)
        monitor_run_for(self, TRANSFER_SLICE);
    monitor_settle_clock(self);
    return last_transfer(self);
}

const crtmcu_transfer *adapter_own_transfer(monitor *self, const crtmcu_i2c_message *messages,
                                            size_t count, crtmcu_error *error)
{
    crtmcu_time now = crtmcu_now(self->ready.machine);
    if (!crtmcu_debugger_i2c_transfer(self->debugger, now, messages, count, error))
        return NULL;
    return run_last_transfer(self);
}

bool adapter_is_in_use(const monitor *self)
{
    crtmcu_time quiet = crtmcu_now(self->ready.machine) - self->client_ended;
    return self->has_client || (self->client_ended && quiet >= 0 && quiet < QUIET_TIME);
}

/* NULL if the machine went back to before the transfer, or gave way to another. */
static const crtmcu_transfer *await_transfer(monitor *self)
{
    crtmcu_time began = crtmcu_now(self->ready.machine);
    self->rewound_to = CRTMCU_TIME_MAX;
    while (self->rewound_to > began) {
        const crtmcu_transfer *done = run_last_transfer(self);
        if (done->status != CRTMCU_TRANSFER_UNFINISHED || !monitor_await_change(self))
            return done;
    }
    return NULL;
}

static void hand_out(const struct i2c_msg *messages, size_t count, const uint8_t *read)
{
    for (size_t i = 0; i < count; i++)
        for (size_t at = 0; messages[i].flags & I2C_M_RD && at < messages[i].len; at++)
            messages[i].buf[at] = *read++;
}

static bool submit(monitor *self, const struct i2c_msg *messages, size_t count)
{
    crtmcu_i2c_message ours[I2C_RDWR_IOCTL_MAX_MSGS];
    for (size_t i = 0; i < count; i++) {
        bool reads = messages[i].flags & I2C_M_RD;
        ours[i] = (crtmcu_i2c_message){.address = (uint8_t)messages[i].addr,
                                       .flags = reads ? CRTMCU_I2C_READ : 0,
                                       .length = messages[i].len,
                                       .data = reads ? NULL : messages[i].buf};
    }
    monitor_catch_up(self);
    crtmcu_time now = crtmcu_now(self->ready.machine);
    return self->debugger ? crtmcu_debugger_i2c_transfer(self->debugger, now, ours, count, NULL)
                          : crtmcu_i2c_transfer(self->ready.machine, now, ours, count, NULL);
}

/* Each bus has a thread of its own, and all write to one log. */
static void log_in_turn(const monitor *self, const struct i2c_msg *messages, size_t count,
                        const crtmcu_transfer *done)
{
    if (!self->log->stream)
        return;
    flockfile(self->log->stream);
    log_transfer(self->log, self->bus, messages, count, done);
    funlockfile(self->log->stream);
}

static int transfer(monitor *self, const struct i2c_msg *messages, size_t count)
{
    monitor_catch_up(self);
    while (!monitor_is_running(self))
        if (!monitor_await_change(self))
            return -ENXIO;
    if (!submit(self, messages, count))
        return -EOPNOTSUPP;
    self->has_client = true;
    const crtmcu_transfer *done = await_transfer(self);
    self->has_client = false;
    self->client_ended = crtmcu_now(self->ready.machine);
    if (!done)
        return -EIO;
    int failure = errno_of(done->status);
    if (!failure)
        hand_out(messages, count, done->read);
    log_in_turn(self, messages, count, done);
    self->mistakes.is_edid_writable = option_value(self->given, OPTION_WRITABLE_EDID) != NULL;
    mistakes_check(&self->mistakes, messages, count, done);
    monitor_forget_transfers(self);
    return -failure;
}

int adapter_transfer(monitor *self, const struct i2c_msg *messages, size_t count)
{
    pthread_mutex_lock(&self->lock);
    int result = transfer(self, messages, count);
    pthread_mutex_unlock(&self->lock);
    return result;
}
