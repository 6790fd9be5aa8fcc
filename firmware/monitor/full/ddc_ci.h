/* DDC/CI's commands. ddc.s takes their frames off the wire, and puts the replies on it. */
#ifndef MONITOR_DDC_CI_H
#define MONITOR_DDC_CI_H

#include <stdint.h>

enum { LONGEST_REQUEST = 4 };

/* From ddc.s. */
extern volatile uint8_t request[];
extern uint8_t reply[];
extern volatile uint8_t reply_length;
#ifdef __CC65__
#pragma zpsym("request")
#pragma zpsym("reply")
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

/* Places in a reply to GET. */
enum { AT_OPCODE = 2, AT_RESULT = 3, AT_TYPE = 5 };

/* Not 0 while a request waits. */
extern volatile uint8_t request_length;

/* Takes the request that waits. */
void ddc_ci_obey(void);
#ifdef QUIRKS
#define ddc_ci_answer quirks_answer
#else
#define ddc_ci_answer ddc_ci_obey
#endif

/* For the middle of a long task: answers a request that waits, if it changes nothing. */
void ddc_ci_answer_question(void);

#endif
