#include "host/ddc_job.h"

#include "format/edid.h"
#include "host/ddc_frame.h"
#include "sim/sized.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_RETRIES = 8, MAX_REPLY = FRAGMENT_HEAD + MAX_FRAGMENT, MAX_OFFSET = UINT16_MAX };

#define MAX_REPLY_DELAY (60 * CRTMCU_SECOND)

/* An operation is a request, a delay, a reply and another delay. It may lack any of the four. */
typedef struct operation_row {
    bool has_request;
    int reply_delay_ms;
    size_t max_reply; /* the size of the body */
    int final_delay_ms;
} operation_row;

static const operation_row operations[] = {
    [CRTMCU_DDC_GET] = {true, 40, GET_REPLY_SIZE, 50},
    [CRTMCU_DDC_SET] = {true, 0, 0, 50},
    [CRTMCU_DDC_SAVE] = {true, 0, 0, 200},
    [CRTMCU_DDC_CAPABILITIES] = {true, 50, MAX_REPLY, 50},
    [CRTMCU_DDC_TIMING] = {true, 40, TIMING_REPLY_SIZE, 50},
    [CRTMCU_DDC_REQUEST] = {true, 50, MAX_REPLY, 50},
    [CRTMCU_DDC_WRITE] = {true, 0, 0, 0},
    [CRTMCU_DDC_READ] = {false, 0, MAX_REPLY, 0},
    [CRTMCU_DDC_EDID] = {false, 0, 0, 0},
};

/* The step that the caller was given last. */
typedef enum phase {
    PHASE_NEW,
    PHASE_REQUEST,
    PHASE_REPLY_DELAY,
    PHASE_REPLY,
    PHASE_FINAL_DELAY,
    PHASE_EDID,
    PHASE_ENDED
} phase;

struct crtmcu_ddc_job {
    crtmcu_ddc_request request; /* Its `bytes` are in `request_body`. */
    const operation_row *row;
    phase phase;
    unsigned retries_made;
    crtmcu_ddc_status outcome; /* the status to be, or UNFINISHED if another request follows */
    crtmcu_ddc_step step;
    crtmcu_i2c_message messages[2];
    crtmcu_ddc_result result;
    char expected[48];

    uint8_t request_body[MAX_BODY];
    uint8_t request_frame[MAX_BODY + FRAME_OVERHEAD];
    uint8_t reply_frame[MAX_REPLY + FRAME_OVERHEAD];
    uint8_t reply_body[MAX_REPLY + 1];
    size_t gathered_size;
    uint8_t gathered[]; /* the capabilities or the EDID, and a NUL */
};

/* ---- Steps ---- */

static const crtmcu_ddc_step *transfer_step(crtmcu_ddc_job *self, phase next, size_t count)
{
    self->phase = next;
    self->step = (crtmcu_ddc_step){.messages = self->messages, .count = count};
    return &self->step;
}

static const crtmcu_ddc_step *delay_step(crtmcu_ddc_job *self, phase next, crtmcu_time delay)
{
    self->phase = next;
    self->step = (crtmcu_ddc_step){.delay = delay};
    return &self->step;
}

static const crtmcu_ddc_step *end(crtmcu_ddc_job *self, crtmcu_ddc_status status)
{
    static const char *const problems[] = {
        [CRTMCU_DDC_OK] = "",
        [CRTMCU_DDC_UNSUPPORTED] = "the monitor does not support the feature",
        [CRTMCU_DDC_NULL_REPLY] = "the DDC/CI reply is the null message",
        [CRTMCU_DDC_TRANSFER_FAILED] = "a DDC/CI write failed",
        [CRTMCU_DDC_MALFORMED] = "the DDC/CI reply is malformed",
        [CRTMCU_DDC_BAD_CHECKSUM] = "the DDC/CI reply has a bad checksum",
        [CRTMCU_DDC_WRONG_REPLY] = "the DDC/CI reply does not answer the request",
        [CRTMCU_DDC_TOO_LONG] = "the capabilities are longer than 65535 bytes",
    };
    self->result.status = status;
    self->result.problem = problems[status];
    if (status == CRTMCU_DDC_TRANSFER_FAILED && self->phase != PHASE_REQUEST)
        self->result.problem =
            self->phase == PHASE_EDID ? "the read of the EDID failed" : "a DDC/CI read failed";
    if (status != CRTMCU_DDC_MALFORMED && status != CRTMCU_DDC_BAD_CHECKSUM &&
        status != CRTMCU_DDC_WRONG_REPLY)
        self->expected[0] = '\0';
    self->phase = PHASE_ENDED;
    return NULL;
}

/* Fills `request_body`, and gives its size. */
static size_t compose_request(crtmcu_ddc_job *self)
{
    const crtmcu_ddc_request *request = &self->request;
    uint8_t *body = self->request_body;
    switch (request->operation) {
    case CRTMCU_DDC_GET:
        memcpy(body, (uint8_t[]){DDC_GET, request->code}, 2);
        return 2;
    case CRTMCU_DDC_SET:
        memcpy(body, (uint8_t[]){DDC_SET, request->code}, 2);
        ddc_put_word(body + 2, request->value);
        return 4;
    case CRTMCU_DDC_SAVE:
        body[0] = DDC_SAVE;
        return 1;
    case CRTMCU_DDC_TIMING:
        body[0] = DDC_TIMING;
        return 1;
    case CRTMCU_DDC_CAPABILITIES:
        body[0] = DDC_CAPABILITIES;
        ddc_put_word(body + 1, (uint16_t)self->gathered_size);
        return 3;
    default:
        return request->byte_count;
    }
}

static const crtmcu_ddc_step *send_request(crtmcu_ddc_job *self)
{
    size_t size = ddc_frame_request(self->request_body, compose_request(self), self->request_frame);
    self->messages[0] = (crtmcu_i2c_message){
        .address = CRTMCU_DDC_CI_ADDRESS, .length = size, .data = self->request_frame};
    return transfer_step(self, PHASE_REQUEST, 1);
}

/* Like real hosts, this reads a fixed count, which can go past the reply's end. */
static const crtmcu_ddc_step *read_reply(crtmcu_ddc_job *self)
{
    self->messages[0] = (crtmcu_i2c_message){.address = CRTMCU_DDC_CI_ADDRESS,
                                             .flags = CRTMCU_I2C_READ,
                                             .length = self->row->max_reply + FRAME_OVERHEAD};
    return transfer_step(self, PHASE_REPLY, 1);
}

static const crtmcu_ddc_step *read_edid(crtmcu_ddc_job *self)
{
    static const uint8_t offset = 0;
    self->messages[0] =
        (crtmcu_i2c_message){.address = CRTMCU_EDID_ADDRESS, .length = 1, .data = &offset};
    self->messages[1] = (crtmcu_i2c_message){.address = CRTMCU_EDID_ADDRESS,
                                             .flags = CRTMCU_I2C_READ,
                                             .length = self->request.byte_count};
    return transfer_step(self, PHASE_EDID, 2);
}

static const crtmcu_ddc_step *delay_reply(crtmcu_ddc_job *self)
{
    crtmcu_time delay = self->request.reply_delay;
    if (delay == 0)
        delay = self->row->reply_delay_ms * CRTMCU_MS;
    return delay_step(self, PHASE_REPLY_DELAY, delay << self->retries_made);
}

static const crtmcu_ddc_step *finish_exchange(crtmcu_ddc_job *self, crtmcu_ddc_status outcome)
{
    self->outcome = outcome;
    if (self->row->final_delay_ms == 0)
        return end(self, outcome);
    return delay_step(self, PHASE_FINAL_DELAY, self->row->final_delay_ms * CRTMCU_MS);
}

/* ---- Replies ---- */

/* Checks the frame, and takes its body out. */
static crtmcu_ddc_status unframe_reply(crtmcu_ddc_job *self)
{
    const uint8_t *frame = self->reply_frame;
    size_t length = frame[1] & MAX_BODY;
    /* The timing report alone has a length without the flag. */
    bool is_timing = frame[FRAME_HEAD] == DDC_TIMING_REPLY && length == TIMING_REPLY_SIZE;
    bool has_flag = frame[1] & LENGTH_FLAG;
    self->result.byte_count = 0;
    self->reply_body[0] = '\0';
    if (frame[0] != MONITOR_SOURCE || has_flag == is_timing || length > self->row->max_reply) {
        if (is_timing)
            snprintf(self->expected, sizeof self->expected, "0x6E, 0x06");
        else
            snprintf(self->expected, sizeof self->expected, "0x6E, then 0x80 + up to %zu",
                     self->row->max_reply);
        return CRTMCU_DDC_MALFORMED;
    }
    memcpy(self->reply_body, frame + FRAME_HEAD, length);
    self->reply_body[length] = '\0';
    self->result.byte_count = length;
    uint8_t checksum = ddc_checksum(REPLY_SEED, frame, FRAME_HEAD + length);
    snprintf(self->expected, sizeof self->expected, "0x%02X", checksum);
    return frame[FRAME_HEAD + length] == checksum ? CRTMCU_DDC_OK : CRTMCU_DDC_BAD_CHECKSUM;
}

/* The body is the opcode, a result code, the feature, its type, its maximum and its value. */
static crtmcu_ddc_status take_feature(crtmcu_ddc_job *self, const uint8_t *body, size_t size)
{
    enum { RESULT_UNSUPPORTED = 1 };
    if (size == 0)
        return CRTMCU_DDC_NULL_REPLY;
    snprintf(self->expected, sizeof self->expected, "0x02, 0x00 or 0x01, 0x%02X and five bytes",
             self->request.code);
    if (size != GET_REPLY_SIZE || body[0] != DDC_GET_REPLY || body[1] > RESULT_UNSUPPORTED ||
        body[2] != self->request.code)
        return CRTMCU_DDC_WRONG_REPLY;
    if (body[1] == RESULT_UNSUPPORTED)
        return CRTMCU_DDC_UNSUPPORTED;
    self->result.type = body[3];
    self->result.maximum = ddc_word_at(body + 4);
    self->result.value = ddc_word_at(body + 6);
    return CRTMCU_DDC_OK;
}

static crtmcu_ddc_status take_timing(crtmcu_ddc_job *self, const uint8_t *body, size_t size)
{
    snprintf(self->expected, sizeof self->expected, "0x4E and five bytes");
    if (size != TIMING_REPLY_SIZE || body[0] != DDC_TIMING_REPLY)
        return CRTMCU_DDC_WRONG_REPLY;
    self->result.timing_status = body[1];
    self->result.horizontal_hz = ddc_word_at(body + 2) * 10U;
    self->result.vertical_hz = ddc_word_at(body + 4) / 100.0;
    return CRTMCU_DDC_OK;
}

static void hand_out_gathered(crtmcu_ddc_job *self)
{
    self->result.bytes = self->gathered;
    self->result.byte_count = self->gathered_size;
}

/* An empty fragment ends the string. */
static crtmcu_ddc_status take_fragment(crtmcu_ddc_job *self, const uint8_t *body, size_t size)
{
    snprintf(self->expected, sizeof self->expected, "0xE3, 0x%02X, 0x%02X and a fragment",
             self->request_body[1], self->request_body[2]);
    if (size < FRAGMENT_HEAD || body[0] != DDC_CAPABILITIES_REPLY ||
        ddc_word_at(body + 1) != self->gathered_size)
        return CRTMCU_DDC_WRONG_REPLY;
    size -= FRAGMENT_HEAD;
    if (self->gathered_size + size > MAX_OFFSET)
        return CRTMCU_DDC_TOO_LONG;
    memcpy(self->gathered + self->gathered_size, body + FRAGMENT_HEAD, size);
    self->gathered_size += size;
    self->retries_made = 0;
    if (size)
        return CRTMCU_DDC_UNFINISHED;
    hand_out_gathered(self);
    return CRTMCU_DDC_OK;
}

static crtmcu_ddc_status take_body(crtmcu_ddc_job *self)
{
    switch (self->request.operation) {
    case CRTMCU_DDC_GET:
        return take_feature(self, self->reply_body, self->result.byte_count);
    case CRTMCU_DDC_TIMING:
        return take_timing(self, self->reply_body, self->result.byte_count);
    case CRTMCU_DDC_CAPABILITIES:
        return take_fragment(self, self->reply_body, self->result.byte_count);
    default:
        return CRTMCU_DDC_OK;
    }
}

static const crtmcu_ddc_step *take_reply(crtmcu_ddc_job *self, const uint8_t *read)
{
    self->result.frame_size = self->messages[0].length;
    memcpy(self->reply_frame, read, self->result.frame_size);
    crtmcu_ddc_status status = unframe_reply(self);
    bool is_framed = status == CRTMCU_DDC_OK;
    if (is_framed)
        status = take_body(self);
    bool may_mend =
        !is_framed || status == CRTMCU_DDC_NULL_REPLY || status == CRTMCU_DDC_WRONG_REPLY;
    if (may_mend && self->row->has_request && self->retries_made < self->request.retries) {
        self->retries_made++;
        return finish_exchange(self, CRTMCU_DDC_UNFINISHED);
    }
    /* A broken frame ends the job at once, so that the machine stands where the fault showed. */
    return is_framed ? finish_exchange(self, status) : end(self, status);
}

/* ---- The job ---- */

/* Notes how the step's transfer ended, and gives whether it read all that it was to. */
static bool transfer_succeeded(crtmcu_ddc_job *self, const crtmcu_transfer *done)
{
    const crtmcu_i2c_message *last = &self->messages[self->step.count - 1];
    self->result.transfer = done ? done->status : CRTMCU_TRANSFER_UNFINISHED;
    return done && done->status == CRTMCU_TRANSFER_OK &&
           (!(last->flags & CRTMCU_I2C_READ) || done->read_size >= last->length);
}

const crtmcu_ddc_step *ddc_job_next(crtmcu_ddc_job *self, const crtmcu_transfer *done)
{
    if (self->phase == PHASE_ENDED)
        return NULL;
    if (self->step.count && !transfer_succeeded(self, done))
        return end(self, CRTMCU_DDC_TRANSFER_FAILED);
    switch (self->phase) {
    case PHASE_NEW:
        if (self->request.operation == CRTMCU_DDC_EDID)
            return read_edid(self);
        return self->row->has_request ? send_request(self) : read_reply(self);
    case PHASE_REQUEST:
        return self->row->max_reply ? delay_reply(self) : finish_exchange(self, CRTMCU_DDC_OK);
    case PHASE_REPLY_DELAY:
        return read_reply(self);
    case PHASE_REPLY:
        return take_reply(self, done->read);
    case PHASE_EDID:
        self->gathered_size = self->request.byte_count;
        memcpy(self->gathered, done->read, self->gathered_size);
        hand_out_gathered(self);
        return end(self, CRTMCU_DDC_OK);
    default:
        return self->outcome == CRTMCU_DDC_UNFINISHED ? send_request(self)
                                                      : end(self, self->outcome);
    }
}

static bool is_raw(crtmcu_ddc_operation operation)
{
    return operation == CRTMCU_DDC_REQUEST || operation == CRTMCU_DDC_WRITE;
}

static bool check_request(const crtmcu_ddc_request *request, crtmcu_error *error)
{
    if ((size_t)request->operation >= sizeof operations / sizeof operations[0])
        return FAIL(error, "there is no DDC operation %d", (int)request->operation);
    if (is_raw(request->operation) && request->byte_count > MAX_BODY)
        return FAIL(error, "a DDC/CI message has up to %d bytes, not %zu", MAX_BODY,
                    request->byte_count);
    if (is_raw(request->operation) && request->byte_count && !request->bytes)
        return FAIL(error, "the request has a byte_count, but no bytes");
    if (request->operation == CRTMCU_DDC_EDID && request->byte_count > EDID_MAX)
        return FAIL(error, "an EDID has up to %d bytes, not %zu", EDID_MAX, request->byte_count);
    if (request->retries > MAX_RETRIES)
        return FAIL(error, "a request takes up to %d retries, not %u", MAX_RETRIES,
                    request->retries);
    if (request->reply_delay < 0 || request->reply_delay > MAX_REPLY_DELAY)
        return FAIL(error, "a reply's delay is from 0 to 60 s");
    return true;
}

crtmcu_ddc_job *ddc_job_new(const crtmcu_ddc_request *request, crtmcu_error *error)
{
    crtmcu_ddc_request copy;
    if (!copy_sized(&copy, sizeof copy, request, "crtmcu_ddc_request", error) ||
        !check_request(&copy, error))
        return NULL;
    size_t room = copy.operation == CRTMCU_DDC_CAPABILITIES ? MAX_OFFSET : EDID_MAX;
    crtmcu_ddc_job *self = calloc(1, sizeof *self + room + 1);
    if (!self) {
        error_set(error, "out of memory");
        return NULL;
    }
    if (is_raw(copy.operation) && copy.byte_count)
        memcpy(self->request_body, copy.bytes, copy.byte_count);
    if (copy.operation == CRTMCU_DDC_EDID && copy.byte_count == 0)
        copy.byte_count = EDID_BLOCK;
    copy.bytes = self->request_body;
    self->request = copy;
    self->row = &operations[copy.operation];
    self->result = (crtmcu_ddc_result){.problem = "",
                                       .expected = self->expected,
                                       .bytes = self->reply_body,
                                       .frame = self->reply_frame};
    return self;
}

void ddc_job_free(crtmcu_ddc_job *self)
{
    free(self);
}

const crtmcu_ddc_result *ddc_job_result_of(const crtmcu_ddc_job *self)
{
    return &self->result;
}
