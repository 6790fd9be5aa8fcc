#include "exec/monitor.h"

#include "board.h"
#include "command.h"
#include "exec/traffic_log.h"

#include <errno.h>
#include <stdlib.h>
#include <time.h>

#define BOOT_TIME (500 * CRTMCU_MS)
#define SLICE (20 * CRTMCU_MS)
#define TRANSFER_SLICE (100 * CRTMCU_US)
#define MOST_LAG (100 * CRTMCU_MS)
#define LAST_COMMAND_TIME (100 * CRTMCU_MS)

/* The reference firmware saves two seconds after the last change. */
#define SAVING_TIME (3 * CRTMCU_SECOND)

static int64_t wall_ns(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * (CRTMCU_SECOND / CRTMCU_NS) + now.tv_nsec;
}

static crtmcu_time now(const monitor *self)
{
    return crtmcu_now(self->ready.machine);
}

static crtmcu_time due(const monitor *self)
{
    return (wall_ns() - self->epoch_ns) * CRTMCU_NS;
}

static void set_clock(monitor *self)
{
    self->epoch_ns = wall_ns() - now(self) / CRTMCU_NS - 1;
}

static void run_until(monitor *self, crtmcu_time until)
{
    crtmcu *machine = self->ready.machine;
    if (self->has_stopped || until <= now(self))
        return;
    crtmcu_stop stop = crtmcu_run(machine, until);
    const char *failure = board_file_failure(self->ready.board);
    uint16_t pc = (uint16_t)crtmcu_get(machine, CRTMCU_PC);
    if (failure)
        print_complaint("%s", failure);
    else if (stop == CRTMCU_STOP_UNDEFINED_OPCODE)
        print_complaint("i2c-%u: undefined opcode $%02X at $%04X", self->bus,
                        crtmcu_peek(machine, pc), pc);
    else if (stop != CRTMCU_STOP_TIME)
        print_complaint("i2c-%u: out of memory", self->bus);
    else if (now(self) >= CRTMCU_TIME_MAX)
        print_complaint("i2c-%u: simulated time has run out", self->bus);
    else
        return;
    self->has_stopped = true;
}

static void run_slice(monitor *self, crtmcu_time until)
{
    run_until(self, until < now(self) + SLICE ? until : now(self) + SLICE);
}

bool monitor_open(monitor *self, const options *given, unsigned bus, output_file *log)
{
    *self = (monitor){.bus = bus, .given = given, .log = log};
    pthread_mutex_init(&self->lock, NULL);
    /* The EEPROM's replacement is only tried now, so that not even SIGKILL leaves it behind. */
    output_file eeprom = {0};
    bool opened = set_up(&self->ready, given) && eeprom_open(&eeprom, self->ready.machine, given) &&
                  traces_open(&self->files, self->ready.machine, given);
    output_discard(&eeprom);
    if (opened)
        run_until(self, BOOT_TIME);
    return opened && !board_file_failure(self->ready.board);
}

void monitor_free(monitor *self)
{
    tear_down(&self->ready);
    output_discard(&self->files.vcd);
    output_discard(&self->files.bus);
    pthread_mutex_destroy(&self->lock);
}

void monitor_start_clock(monitor *self)
{
    pthread_mutex_lock(&self->lock);
    set_clock(self);
    pthread_mutex_unlock(&self->lock);
}

void monitor_keep_pace(monitor *self)
{
    /* A transfer does this itself, and signals must not wait for a long one. */
    if (pthread_mutex_trylock(&self->lock) != 0)
        return;
    run_slice(self, due(self));
    pthread_mutex_unlock(&self->lock);
}

/* In i2ctransfer's syntax, for the caller to free. NULL if memory is short. */
static char *input_of(const struct i2c_msg *messages, size_t count)
{
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    if (!stream)
        return NULL;
    for (size_t i = 0; i < count; i++) {
        bool reads = messages[i].flags & I2C_M_RD;
        fprintf(stream, "%s%c%d@%d", i ? " " : "i2c=", reads ? 'r' : 'w', messages[i].len,
                messages[i].addr);
        for (size_t at = 0; !reads && at < messages[i].len; at++)
            fprintf(stream, " %d", messages[i].buf[at]);
    }
    bool failed = ferror(stream);
    if (fclose(stream) == 0 && !failed)
        return text;
    free(text);
    return NULL;
}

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

static bool is_serving(monitor *self)
{
    return !self->has_stopped && !atomic_load(&self->is_unplugged);
}

static const crtmcu_transfer *await_last_transfer(monitor *self)
{
    /* Those of --at come before it. */
    size_t last = 0;
    while (crtmcu_transfer_at(self->ready.machine, last + 1))
        last++;
    while (is_serving(self) &&
           crtmcu_transfer_at(self->ready.machine, last)->status == CRTMCU_TRANSFER_UNFINISHED)
        run_until(self, now(self) + TRANSFER_SLICE);
    return crtmcu_transfer_at(self->ready.machine, last);
}

static void hand_out(const struct i2c_msg *messages, size_t count, const uint8_t *read)
{
    for (size_t i = 0; i < count; i++)
        for (size_t at = 0; messages[i].flags & I2C_M_RD && at < messages[i].len; at++)
            messages[i].buf[at] = *read++;
}

static int transfer(monitor *self, const char *input, const struct i2c_msg *messages, size_t count)
{
    for (crtmcu_time until = due(self); is_serving(self) && now(self) < until;)
        run_slice(self, until);
    if (!is_serving(self))
        return -ENXIO;
    if (!crtmcu_input(self->ready.machine, now(self), input, NULL))
        return -EOPNOTSUPP;
    const crtmcu_transfer *done = await_last_transfer(self);
    int failure = errno_of(done->status);
    if (!failure)
        hand_out(messages, count, done->read);
    log_transfer(self->log, self->bus, messages, count, done);
    mistakes_check(&self->mistakes, messages, count, done);
    crtmcu_forget_transfers(self->ready.machine);
    /*
     * The client's sleep counts from here, so a lead over the wall clock is kept. A machine that
     * is too slow is let off its lag, which would otherwise grow with every transfer.
     */
    crtmcu_time lag = due(self) - now(self);
    if (lag < 0 || lag > MOST_LAG)
        set_clock(self);
    return -failure;
}

int monitor_transfer(monitor *self, const struct i2c_msg *messages, size_t count)
{
    char *input = input_of(messages, count);
    if (!input)
        return -ENOMEM;
    pthread_mutex_lock(&self->lock);
    int result = transfer(self, input, messages, count);
    pthread_mutex_unlock(&self->lock);
    free(input);
    return result;
}

void monitor_unplug(monitor *self)
{
    atomic_store(&self->is_unplugged, true);
}

static bool save_eeprom(monitor *self)
{
    const char *path = option_value(self->given, OPTION_EEPROM);
    if (!path)
        return true;
    run_until(self, now(self) + SAVING_TIME);
    output_file file;
    return !board_file_failure(self->ready.board) && output_open(&file, path) &&
           eeprom_commit(&file, self->ready.machine);
}

bool monitor_finish(monitor *self)
{
    pthread_mutex_lock(&self->lock);
    /* A machine that is far behind does not keep the user waiting. */
    crtmcu_time lag = due(self) - now(self);
    run_until(self, now(self) + (lag < CRTMCU_SECOND ? lag : CRTMCU_SECOND) + LAST_COMMAND_TIME);
    bool traced = traces_close(&self->files, self->ready.machine);
    bool saved = save_eeprom(self);
    pthread_mutex_unlock(&self->lock);
    return traced && saved && !board_file_failure(self->ready.board);
}
