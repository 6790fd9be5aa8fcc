/* DDC/CI's commands. ddc.s takes their frames off the wire, and puts the replies on it. */
#ifndef MONITOR_DDC_CI_H
#define MONITOR_DDC_CI_H

#include <stdint.h>

enum { MAX_REQUEST = 4, REPLY_BUFFER = 10, REPLY_HEADER = 5 };

/*
 * From ddc.s. Byte N of a reply is reply[N] within the header and reply_body[N] after it, and the
 * last is reply_checksum. So a fragment of the capabilities is sent straight from ROM.
 */
extern volatile uint8_t request[MAX_REQUEST];
extern uint8_t reply[REPLY_BUFFER];
extern const uint8_t *reply_body;
extern uint8_t reply_checksum;
extern volatile uint8_t reply_length;
#ifdef __CC65__
#pragma zpsym("request")
#pragma zpsym("reply")
#pragma zpsym("reply_body")
#pragma zpsym("reply_checksum")
#endif

enum {
    GET = 0x01,
    GET_REPLY = 0x02,
    SET = 0x03,
    TIMING = 0x07,
    SAVE = 0x0C,
    TIMING_REPLY = 0x4E,
    CAPABILITIES_REPLY = 0xE3,
    CAPABILITIES = 0xF3
};

/* Indexes in a reply to GET. */
enum { AT_OPCODE = 2, AT_RESULT = 3, AT_TYPE = 5 };

/* It is not 0 while a request waits. */
extern volatile uint8_t request_length;

/* Adds two words to the reply that is being built. */
void ddc_ci_add_values(uint16_t maximum, uint16_t value);

/* Carries out the request that waits. */
void ddc_ci_execute(void);
#ifdef EXTENDED
#define ddc_ci_answer quirks_answer
#else
#define ddc_ci_answer ddc_ci_execute
#endif

/*
 * For the middle of a long task: answers a request that waits, if it changes no setting. It may
 * overwrite the EEPROM's page buffer.
 */
void ddc_ci_answer_question(void);

#endif
