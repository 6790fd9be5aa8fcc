#include "board/ddc_host.h"

/* The limit for one byte, START or STOP. It includes stretching and the wait for a free bus. */
#define TIMEOUT (50 * MILLISECOND)

/* Moving the event with every byte would cost more than letting it fire too early. */
static void restart_timeout(ddc_host *self)
{
    self->deadline = event_now(&self->timeout) + TIMEOUT;
    if (self->timeout.time > self->deadline)
        event_at(&self->timeout, self->deadline);
}

static void begin_job(ddc_host *self)
{
    self->job->result.began = event_now(&self->timeout);
    if (self->job->result.is_ddc1) {
        ddc1_reader_begin(&self->ddc1, self->job);
        return;
    }
    self->message = 0;
    self->bytes_begun = 0;
    i2c_master_set_period(&self->master, SECOND / self->job->rate_hz);
    restart_timeout(self);
    i2c_master_start(&self->master);
}

static void end_job(void *owner, crtmcu_transfer_status status)
{
    ddc_host *self = owner;
    event_cancel(&self->timeout);
    self->job->result.status = status;
    self->job->result.ended = event_now(&self->timeout);
    self->job = self->job->next_waiting;
    if (self->job)
        begin_job(self);
}

static void time_out(void *owner)
{
    ddc_host *self = owner;
    if (event_now(&self->timeout) < self->deadline) {
        event_at(&self->timeout, self->deadline);
        return;
    }
    i2c_master_abandon(&self->master);
    end_job(self, CRTMCU_TRANSFER_TIMEOUT);
}

static const i2c_message *present_message(const ddc_host *self)
{
    return &self->job->messages.list[self->message];
}

static void stop(ddc_host *self, crtmcu_transfer_status final_status)
{
    self->final_status = final_status;
    i2c_master_stop(&self->master);
}

static void continue_transfer(ddc_host *self)
{
    const i2c_message *message = present_message(self);
    if (self->bytes_begun < message->length) {
        size_t index = self->bytes_begun++;
        if (i2c_is_read(message))
            i2c_master_read(&self->master);
        else
            i2c_master_write(&self->master, message->data[index]);
    } else if (++self->message < self->job->messages.count) {
        i2c_master_start(&self->master);
    } else {
        stop(self, CRTMCU_TRANSFER_OK);
    }
}

static void operation_done(void *owner, i2c_operation operation, i2c_outcome outcome, uint8_t byte)
{
    ddc_host *self = owner;
    restart_timeout(self);
    if (outcome == I2C_SDA_STUCK) {
        end_job(self, CRTMCU_TRANSFER_SDA_STUCK);
    } else if (outcome == I2C_ARBITRATION_LOST) {
        end_job(self, CRTMCU_TRANSFER_ARBITRATION_LOST);
    } else if (operation == I2C_STOP) {
        end_job(self, self->final_status);
    } else if (operation == I2C_START) {
        const i2c_message *message = present_message(self);
        self->bytes_begun = 0;
        i2c_master_write(&self->master, (uint8_t)(message->address << 1 | i2c_is_read(message)));
    } else if (operation == I2C_WRITE && outcome == I2C_NOT_ACKNOWLEDGED) {
        stop(self, self->bytes_begun ? CRTMCU_TRANSFER_DATA_NAK : CRTMCU_TRANSFER_ADDRESS_NAK);
    } else {
        if (operation == I2C_READ && self->job->result.read_size < self->job->wanted)
            self->job->read[self->job->result.read_size++] = byte;
        continue_transfer(self);
    }
}

/* The host acknowledges every byte that it reads, except the last of a message. */
static bool acknowledges(void *owner)
{
    ddc_host *self = owner;
    return self->bytes_begun < present_message(self)->length;
}

static const i2c_master_client client = {operation_done, acknowledges, .recovers = true,
                                         .decides_ahead = true};

void ddc_host_init(ddc_host *self, sim *world, net *scl, net *sda, driver *vsync)
{
    *self = (ddc_host){.rate_hz = HOST_USUAL_HZ};
    i2c_master_init(&self->master, world, scl, sda, &client, self);
    i2c_master_enable(&self->master, true);
    ddc1_reader_init(&self->ddc1, world, vsync, sda, end_job, self);
    event_init(&self->timeout, world, STAGE_BLOCK, time_out, self);
}

void ddc_host_submit(ddc_host *self, transfer *job)
{
    job->rate_hz = self->rate_hz;
    bool busy = self->job != NULL;
    *(busy ? &self->last_job->next_waiting : &self->job) = job;
    self->last_job = job;
    if (!busy)
        begin_job(self);
}

/* The driver is released, so neither net changes. */
static void move_driver(driver *output, net *target)
{
    driver **link = &output->net->leader->drivers;
    while (*link != output)
        link = &(*link)->next;
    *link = output->next;
    driver_init(output, target);
}

void ddc_host_move(ddc_host *self, net *scl, net *sda)
{
    i2c_master_enable(&self->master, false);
    move_driver(&self->master.lines.scl, scl);
    move_driver(&self->master.lines.sda, sda);
    self->ddc1.sda = sda;
    self->was_moved = true;
    i2c_master_enable(&self->master, true);
}

static void serialize_progress(ddc_host *self, serializer *s)
{
    bool stopping = self->master.operation == I2C_STOP && self->master.step >= I2C_STEP_DATA_HOLD;
    self->message = (size_t)serialize_choice(s, (int64_t)self->message,
                                             (int)self->job->messages.count - !stopping);
    self->bytes_begun =
        (size_t)serialize_choice(s, (int64_t)self->bytes_begun, I2C_LONGEST_MESSAGE);
    if (stopping)
        self->final_status = (crtmcu_transfer_status)serialize_number(
            s, self->final_status, CRTMCU_TRANSFER_OK, CRTMCU_TRANSFER_DATA_NAK);
    else if (serializer_is_loading(s))
        self->final_status = CRTMCU_TRANSFER_OK;
}

void ddc_host_serialize(ddc_host *self, serializer *s)
{
    bool reads_ddc1 = self->job && self->job->result.is_ddc1;
    self->rate_hz = (uint32_t)serialize_number(s, self->rate_hz, HOST_MIN_HZ, HOST_MAX_HZ);
    i2c_master_serialize(&self->master, s);
    ddc1_reader_serialize(&self->ddc1, s, reads_ddc1 ? self->job : NULL);
    if (!serializer_is_loading(s) && event_pending(&self->timeout))
        event_at(&self->timeout, self->deadline);
    serialize_event(s, &self->timeout);
    self->deadline = self->timeout.time;
    if (self->job && !reads_ddc1)
        serialize_progress(self, s);
    else
        serializer_require(s,
                           self->master.step == I2C_STEP_OFF_BUS && !event_pending(&self->timeout));
}
