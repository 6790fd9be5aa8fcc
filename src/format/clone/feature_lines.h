/* The lines in which ddcutil and ddccontrol print a feature. */
#ifndef FORMAT_CLONE_FEATURE_LINES_H
#define FORMAT_CLONE_FEATURE_LINES_H

#include "format/monitor_profile.h"

typedef struct feature_reader {
    struct monitor_profile *profile;
    feature_facts *listed; /* This is the feature whose values `capabilities` is printing. */
    size_t found;          /* This counts the lines that named a feature of the monitor. */
    size_t refused;        /* This counts those that named one which it does not support. */
} feature_reader;

/* Adds what the line says, if it is one of those lines. */
bool feature_line_read(feature_reader *self, const char *line);

#endif
