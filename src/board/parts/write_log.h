/* The last bytes that were written to an I2C part. The count is the part's `info.writes`. */
#ifndef BOARD_PARTS_WRITE_LOG_H
#define BOARD_PARTS_WRITE_LOG_H

#include "sim/serializer.h"

#include <crtmcu/crtmcu.h>

struct part;

typedef struct write_log {
    crtmcu_write ring[CRTMCU_WRITES_KEPT];
    bool is_wide; /* Subaddresses have 16 bits, and otherwise 8. */
} write_log;

void write_log_add(struct part *owner, uint16_t subaddress, uint8_t value);

/* Gives NULL if the part has no log, or if that write is not in it. */
const crtmcu_write *write_log_at(const struct part *owner, int64_t index);

/* The count must have been serialized before. */
void write_log_serialize(struct part *owner, serializer *s);

#endif
