/* The "metadata" member of a sigrok session, which describes the channels of its first device. */
#ifndef APP_COMMON_SIGROK_METADATA_H
#define APP_COMMON_SIGROK_METADATA_H

#include "common/error.h"

#include <stdbool.h>
#include <stddef.h>

enum { SIGROK_MAX_LOGIC = 64, SIGROK_MAX_ANALOG = 16, SIGROK_MAX_NAME = 128 };

typedef struct sigrok_metadata {
    double sample_hz;
    size_t unit_size;                              /* the bytes in one sample of all logic bits */
    char logic_file[SIGROK_MAX_NAME];              /* empty without logic channels */
    char logic[SIGROK_MAX_LOGIC][SIGROK_MAX_NAME]; /* by bit; empty for a channel that was off */
    struct {
        unsigned long number; /* as in the names of its members */
        char name[SIGROK_MAX_NAME];
    } analog[SIGROK_MAX_ANALOG];
    size_t analog_count;
} sigrok_metadata;

/* This cuts `text` into pieces. `self` begins zeroed. The names are fit to stand in a VCD. */
bool sigrok_metadata_parse(sigrok_metadata *self, char *text, app_error *error);

#endif
