/* A transfer for the DDC host to carry out, with room for what it will read. */
#ifndef BOARD_TRANSFER_H
#define BOARD_TRANSFER_H

#include "format/i2c_messages.h"

typedef struct transfer {
    crtmcu_transfer result;
    i2c_messages messages; /* none for DDC1 */
    size_t wanted;         /* bytes to read in all */
    uint32_t rate_hz;
    struct transfer *next_waiting;
    char *text;     /* See transfer_text(). */
    size_t index;   /* Snapshots refer to it by this place in the board's list. */
    bool is_placed; /* Loading sets this once a queue holds it. */
    uint8_t read[];
} transfer;

/* These give NULL after an error. The last two parse the text after `i2c=` and `ddc1=`. */
transfer *transfer_new(const crtmcu_i2c_message *list, size_t count, crtmcu_error *error);
transfer *transfer_new_i2c(const char *text, crtmcu_error *error);
transfer *transfer_new_ddc1(const char *text, crtmcu_error *error);

/* The form that snapshots keep. It is formatted on first use, and NULL if memory runs out. */
const char *transfer_text(transfer *self);
void transfer_free(transfer *self);

#endif
