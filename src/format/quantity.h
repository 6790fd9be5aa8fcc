/* Numbers with units, as users type them. Case is ignored, and a fraction is allowed. */
#ifndef FORMAT_QUANTITY_H
#define FORMAT_QUANTITY_H

#include "sim/clock.h"
#include "sim/error.h"

/* "1200cy" counts two periods of `crystal` for each cycle. */
bool parse_time(const char *text, const sim_clock *crystal, sim_time *time, crtmcu_error *error);
bool parse_frequency(const char *text, uint32_t *hz, crtmcu_error *error);

/* False if `text` is no voltage. */
bool parse_millivolts(const char *text, int64_t *millivolts);

/* False if `text` is no resistance. */
bool parse_ohms(const char *text, int64_t *ohms);

/*
 * A whole number: decimal, or hex after "0x" or "$". Moves *cursor past it. One too large for the
 * type gives UINT32_MAX.
 */
bool take_integer(const char **cursor, uint32_t *value);

#endif
