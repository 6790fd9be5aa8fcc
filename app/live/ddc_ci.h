/* DDC/CI's frames and names, for the log and for finding a client's mistakes. */
#ifndef APP_LIVE_DDC_CI_H
#define APP_LIVE_DDC_CI_H

#include <crtmcu/crtmcu.h>

enum { EDID_ADDRESS = 0x50, DDC_CI_ADDRESS = 0x37 };
enum { HOST_SOURCE = 0x51, MONITOR_SOURCE = 0x6E, REQUEST_SEED = 0x6E, REPLY_SEED = 0x50 };

/* A frame is its source, its length with the flag, that many bytes, and a checksum. */
enum { LENGTH_FLAG = 0x80, FRAME_HEAD = 2, FRAME_OVERHEAD = 3 };

enum {
    DDC_GET = 0x01,
    DDC_GET_REPLY = 0x02,
    DDC_SET = 0x03,
    DDC_TIMING = 0x07,
    DDC_SAVE = 0x0C,
    DDC_TIMING_REPLY = 0x4E,
    DDC_TABLE_READ = 0xE2,
    DDC_CAPABILITIES_REPLY = 0xE3,
    DDC_TABLE_WRITE = 0xE7,
    DDC_IDENTIFY = 0xF1,
    DDC_CAPABILITIES = 0xF3
};

typedef struct ddc_command {
    const char *name;
    uint8_t opcode;
    uint8_t length; /* with the opcode; 0 if it varies */
    bool has_reply;
    int wait_ms; /* until the reply or the next command */
} ddc_command;

typedef enum request_kind {
    REQUEST_GOOD,
    REQUEST_PROBE,
    REQUEST_WRONG_SOURCE,
    REQUEST_WRONG_LENGTH,
    REQUEST_WRONG_CHECKSUM
} request_kind;

typedef struct ddc_request {
    request_kind kind;
    const ddc_command *command; /* NULL unless it is good and known */
    char fault[80];             /* what is wrong with it */
} ddc_request;

ddc_request ddc_parse_request(const uint8_t *bytes, size_t size);
uint8_t ddc_checksum(uint8_t seed, const uint8_t *bytes, size_t size);
const char *ddc_feature_name(uint8_t code);

#endif
