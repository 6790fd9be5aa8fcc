/* The picture on the tube, for the page and for --screenshot alike. */
#ifndef APP_WEB_TUBE_TUBE_H
#define APP_WEB_TUBE_TUBE_H

#include "web/tube/signals.h"

enum { TUBE_WIDTH = 640, TUBE_HEIGHT = 480 };

/* Red, green, blue and an alpha of 255. */
typedef struct picture {
    uint8_t pixels[TUBE_HEIGHT][TUBE_WIDTH][4];
} picture;

typedef struct tube tube;

/* NULL if memory is short. */
tube *tube_new(void);
void tube_free(tube *self);

/* Reads the board, and leaves the machine as it is. */
const tube_signals *tube_look(tube *self, crtmcu *machine);

/* It changes with each look that finds something new. */
unsigned tube_version(const tube *self);

/* As of the last look. It is drawn only if the version has changed. */
const picture *tube_picture(tube *self);

#endif
