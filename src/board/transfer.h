/* A job for the DDC host, with room for what it will read. */
#ifndef BOARD_TRANSFER_H
#define BOARD_TRANSFER_H

#include "format/i2c_messages.h"

typedef struct transfer {
    crtmcu_transfer result;
    i2c_messages messages; /* none for DDC1 */
    size_t wanted;         /* bytes to read in all */
    uint32_t rate_hz;
    struct transfer *next_waiting;
    char *text;     /* that it was made from */
    size_t index;   /* for snapshots: in the board's list */
    bool is_placed; /* for loading one: some queue has it */
    uint8_t read[];
} transfer;

/* From the text after `i2c=` and `ddc1=`. NULL after an error. */
transfer *transfer_new_i2c(const char *text, crtmcu_error *error);
transfer *transfer_new_ddc1(const char *text, crtmcu_error *error);
void transfer_free(transfer *self);

#endif
