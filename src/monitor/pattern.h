/* A frame of the chip's pattern pin, laid out by its sync outputs. */
#ifndef MONITOR_PATTERN_H
#define MONITOR_PATTERN_H

#include "monitor/picture.h"

typedef struct pattern {
    uint8_t levels[TUBE_HEIGHT][TUBE_WIDTH];
} pattern;

/* The next whole frame, from a copy of the machine. It is black if the pin carries no video. */
void pattern_sample(pattern *self, crtmcu *machine);

#endif
