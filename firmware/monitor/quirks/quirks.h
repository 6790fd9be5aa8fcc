/* Faults of real monitors, for ddc_ci.c in the build with QUIRKS. wire.inc has the rest. */
#ifndef MONITOR_QUIRKS_H
#define MONITOR_QUIRKS_H

#include <stdbool.h>
#include <stdint.h>

/* In place of ddc_ci_obey(). */
void quirks_answer(void);

/* In place of reading the string. Gives the number of bytes, of up to `most`. */
uint8_t quirks_capabilities(const char *text, uint16_t offset, uint8_t *to, uint8_t most);

/* Whether to claim a feature that does not exist. */
bool quirks_claim(void);

/* In place of setting reply_length. */
void quirks_send(uint8_t length);

/* Once a tick. */
void quirks_update(void);

#endif
