/* DDC/CI's commands. ddc.s takes their frames off the wire, and puts the replies on it. */
#ifndef MONITOR_DDC_CI_H
#define MONITOR_DDC_CI_H

#include <stdint.h>

/* Not 0 while a request waits. */
extern volatile uint8_t request_length;
#ifdef __CC65__
#pragma zpsym("request_length")
#endif

void ddc_ci_answer(void);

#endif
