/* All that decides the picture, read from the board. docs/tube.md lists the names. */
#ifndef MONITOR_TUBE_SIGNALS_H
#define MONITOR_TUBE_SIGNALS_H

#include <crtmcu/crtmcu.h>

typedef enum tube_control {
    TUBE_BRIGHTNESS,
    TUBE_CONTRAST,
    TUBE_H_POSITION,
    TUBE_H_SIZE,
    TUBE_V_POSITION,
    TUBE_V_SIZE,
    TUBE_PINCUSHION,
    TUBE_PINCUSHION_BALANCE,
    TUBE_TRAPEZOID,
    TUBE_ROTATION,
    TUBE_RED_GAIN,
    TUBE_GREEN_GAIN,
    TUBE_BLUE_GAIN,
    TUBE_CONTROLS
} tube_control;

enum { TUBE_NEUTRAL = 128, DEGAUSS_STEPS = 18 };

/* Whole numbers of one size, so that equal pictures compare equal with memcmp(). */
typedef struct tube_signals {
    int has_power;
    int is_muted;
    int has_video;   /* the connector's sync says that the computer sends a picture */
    int has_pattern; /* the pattern pin pulses, and both sync outputs run */
    int h_is_locked;
    int h_rate;                  /* of the chip's output, in 100 Hz; 0 without pulses */
    int v_rate;                  /* likewise, in 0.1 Hz */
    int degauss;                 /* 0 while off; from 1 to DEGAUSS_STEPS as its current dies away */
    int controls[TUBE_CONTROLS]; /* 0 to 255 */
} tube_signals;

/* `self` begins zeroed, or as the last reading, whose rates then bridge an irregular pulse. */
void tube_signals_read(tube_signals *self, crtmcu *machine);

/* The name of its filter on the board. */
const char *tube_control_name(tube_control control);

#endif
