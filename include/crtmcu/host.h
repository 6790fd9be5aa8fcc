/*
 * The computer's side of the VGA cable: a DDC/CI host. docs/ddc-host.md describes it.
 *
 *     uint16_t value, maximum;
 *     crtmcu_set_vcp(machine, 0x10, 70, &error);
 *     crtmcu_get_vcp(machine, 0x10, &value, &maximum, &error);
 */
#ifndef CRTMCU_HOST_H
#define CRTMCU_HOST_H

#include <crtmcu/board.h>

#ifdef __cplusplus
extern "C" {
#endif

enum { CRTMCU_DDC_CI_ADDRESS = 0x37, CRTMCU_EDID_ADDRESS = 0x50 };

/* ---- Features. These run the machine until it may be asked again, and never retry. ---- */

/* `maximum` may be NULL. A feature that the monitor does not support is a failure. */
bool crtmcu_get_vcp(crtmcu *machine, uint8_t code, uint16_t *value, uint16_t *maximum,
                    crtmcu_error *error);
bool crtmcu_set_vcp(crtmcu *machine, uint8_t code, uint16_t value, crtmcu_error *error);

/* ---- Any operation, as a job ---- */

typedef enum crtmcu_ddc_operation {
    CRTMCU_DDC_GET,          /* Reads the feature `code`. */
    CRTMCU_DDC_SET,          /* Sets the feature `code` to `value`. */
    CRTMCU_DDC_SAVE,         /* Tells the monitor to save its settings. */
    CRTMCU_DDC_CAPABILITIES, /* Reads all fragments of the capabilities string. */
    CRTMCU_DDC_TIMING,       /* Reads the timing report. */
    CRTMCU_DDC_REQUEST,      /* Sends `bytes` in a frame, and reads the reply, with the delays. */
    CRTMCU_DDC_WRITE,        /* Sends `bytes` in a frame, with no delay. */
    CRTMCU_DDC_READ,         /* Reads a reply, with no delay. */
    CRTMCU_DDC_EDID          /* Reads the first `byte_count` bytes of the EDID; 0 stands for 128. */
} crtmcu_ddc_operation;

typedef struct crtmcu_ddc_request {
    size_t size; /* sizeof(crtmcu_ddc_request) */
    crtmcu_ddc_operation operation;
    uint8_t code;
    uint16_t value;
    const uint8_t *bytes; /* up to 127, which are copied */
    size_t byte_count;
    crtmcu_time reply_delay; /* from a request to the reading of its reply; 0 for the standard's */
    unsigned retries; /* Up to 8, after a null or faulty reply. Each doubles the reply's delay. */
} crtmcu_ddc_request;

#define CRTMCU_DDC(...) (&(crtmcu_ddc_request){.size = sizeof(crtmcu_ddc_request), __VA_ARGS__})

typedef enum crtmcu_ddc_status {
    CRTMCU_DDC_UNFINISHED,
    CRTMCU_DDC_OK,
    CRTMCU_DDC_UNSUPPORTED,     /* The monitor says that it lacks the feature. */
    CRTMCU_DDC_NULL_REPLY,      /* It answered a get with the null message. */
    CRTMCU_DDC_TRANSFER_FAILED, /* The result's `transfer` says how. */
    CRTMCU_DDC_MALFORMED,       /* The reply's source or length is wrong. */
    CRTMCU_DDC_BAD_CHECKSUM,
    CRTMCU_DDC_WRONG_REPLY, /* The frame is sound, but does not answer the request. */
    CRTMCU_DDC_TOO_LONG     /* The capabilities go on past the last offset, 65535. */
} crtmcu_ddc_status;

typedef struct crtmcu_ddc_result {
    crtmcu_ddc_status status;
    crtmcu_transfer_status transfer; /* of the last transfer */
    const char *problem;             /* what went wrong, as a phrase; else "" */
    const char *expected;            /* what a faulty reply should have been; else "" */

    /* The capabilities, the EDID, or else the last reply without its frame. A NUL follows. */
    const uint8_t *bytes;
    size_t byte_count;
    const uint8_t *frame; /* the last reply as it was read, which may go on past its end */
    size_t frame_size;

    uint16_t value; /* These three are a get's. */
    uint16_t maximum;
    uint8_t type;
    uint8_t timing_status; /* These three are a timing report's. */
    uint32_t horizontal_hz;
    double vertical_hz;
} crtmcu_ddc_result;

/* A job belongs to no machine. It only says what to put on the bus, and checks what comes back. */
typedef struct crtmcu_ddc_job crtmcu_ddc_job;

crtmcu_ddc_job *crtmcu_ddc_new(const crtmcu_ddc_request *request, crtmcu_error *error);
void crtmcu_ddc_free(crtmcu_ddc_job *job);

/* It lasts until the job is freed. */
const crtmcu_ddc_result *crtmcu_ddc_result_of(const crtmcu_ddc_job *job);

/*
 * Runs the machine until the job has ended, and gives whether its status is CRTMCU_DDC_OK. If the
 * machine stops first, as at a breakpoint, the status stays CRTMCU_DDC_UNFINISHED, and the job can
 * only be freed.
 */
bool crtmcu_ddc_run(crtmcu_ddc_job *job, crtmcu *machine, crtmcu_error *error);

/* Either a transfer to make, or with a `count` of 0 a time to let pass. */
typedef struct crtmcu_ddc_step {
    const crtmcu_i2c_message *messages;
    size_t count;
    crtmcu_time delay;
} crtmcu_ddc_step;

/*
 * For a caller that runs the machine itself, or cannot block: gives the next step, which lasts
 * until the next call, or NULL at the end. `done` is the outcome of the step before if that was a
 * transfer, and is otherwise ignored.
 */
const crtmcu_ddc_step *crtmcu_ddc_next(crtmcu_ddc_job *job, const crtmcu_transfer *done);

/* ---- Checking the messages of any host and monitor ---- */

typedef enum crtmcu_ddc_fault {
    CRTMCU_DDC_FAULT_NONE,
    CRTMCU_DDC_FAULT_PROBE, /* It is no frame, and only finds out whether the address answers. */
    CRTMCU_DDC_FAULT_SOURCE,
    CRTMCU_DDC_FAULT_LENGTH,
    CRTMCU_DDC_FAULT_CHECKSUM
} crtmcu_ddc_fault;

typedef struct crtmcu_ddc_message {
    size_t size; /* sizeof(crtmcu_ddc_message), which the caller sets */
    crtmcu_ddc_fault fault;
    char meaning[192];   /* "set 10 (brightness) to 70", or what is wrong with it */
    const uint8_t *body; /* points into a faultless frame, at its opcode */
    size_t body_size;
    const char *command; /* The name of a faultless, known request; else NULL, and the rest is 0. */
    bool has_reply;
    crtmcu_time min_delay; /* until its reply may be read, or the next request be sent */
} crtmcu_ddc_message;

/* `bytes` are those that were written to CRTMCU_DDC_CI_ADDRESS, or with `is_reply` read from it. */
void crtmcu_ddc_decode(const uint8_t *bytes, size_t size, bool is_reply,
                       crtmcu_ddc_message *message);

#ifdef __cplusplus
}
#endif

#endif
