/* A frame of the chip's pattern pin, laid out by its sync outputs. */
#ifndef APP_WEB_TUBE_PATTERN_H
#define APP_WEB_TUBE_PATTERN_H

#include "web/tube/tube.h"

typedef struct pattern {
    uint8_t levels[TUBE_HEIGHT][TUBE_WIDTH];
} pattern;

/* The next whole frame, from a copy of the machine. It is black if the pin carries no video. */
void pattern_sample(pattern *self, crtmcu *machine);

#endif
