/* Faults of real monitors, for ddc_ci.c. quirks.inc has those that show in single bytes. */
#ifndef MONITOR_QUIRKS_H
#define MONITOR_QUIRKS_H

#include <stdbool.h>
#include <stdint.h>

/* It is called in place of ddc_ci_execute(). */
void quirks_answer(void);

/* Whether to claim a feature that does not exist. */
bool quirks_claim(void);

/* It is called in place of setting reply_length. */
void quirks_send(uint8_t length);

/* Call it once a tick. */
void quirks_update(void);

#endif
