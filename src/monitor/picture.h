/* A frame of pixels, on its way from the connector to the screen. */
#ifndef MONITOR_PICTURE_H
#define MONITOR_PICTURE_H

#include <crtmcu/monitor.h>

enum { TUBE_WIDTH = CRTMCU_TUBE_WIDTH, TUBE_HEIGHT = CRTMCU_TUBE_HEIGHT };

/* Each pixel has red, green, blue and alpha. */
typedef struct picture {
    uint8_t pixels[TUBE_HEIGHT][TUBE_WIDTH][4];
} picture;

#endif
