/* DDC/CI's commands. ddc.s takes their frames off the wire, and puts the replies on it. */
#ifndef MONITOR_DDC_CI_H
#define MONITOR_DDC_CI_H

#include <stdint.h>

/* Not 0 while a request waits. */
extern volatile uint8_t request_length;

void ddc_ci_answer(void);

/* For the middle of a long task: answers a request that waits, if it changes nothing. */
void ddc_ci_answer_question(void);

#endif
