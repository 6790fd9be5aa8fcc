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
    TUBE_RED_CUT_OFF,
    TUBE_GREEN_CUT_OFF,
    TUBE_BLUE_CUT_OFF,
    TUBE_PARALLELOGRAM,
    TUBE_TOP_CORNER,
    TUBE_BOTTOM_CORNER,
    TUBE_TOP_BALANCE,
    TUBE_BOTTOM_BALANCE,
    TUBE_S_CORRECTION,
    TUBE_C_CORRECTION,
    TUBE_CONTROLS
} tube_control;

enum { TUBE_NEUTRAL = 128, DEGAUSS_STEPS = 18 };

/* All members are ints, so that there is no padding and memcmp() can compare two. */
typedef struct tube_signals {
    int has_power;
    int is_scanning; /* This is 0 while a deflection processor has an output off. */
    int is_muted;
    int has_video;   /* The connector's sync says that the computer sends a picture. */
    int has_pattern; /* The pattern pin pulses, and both sync outputs run. */
    int h_is_locked;
    int v_is_locked;
    int h_rate;  /* This is the rate of the chip's output in 100 Hz, or 0 without pulses. */
    int v_rate;  /* This is the same in 0.1 Hz. */
    int degauss; /* This is 0 while off, and counts up to DEGAUSS_STEPS as the current dies away. */
    int has_deflection_chip;
    int has_preamp_chip; /* Brightness, contrast, gains and cut-offs are then a TDA9210's codes. */
    int osd_contrast;    /* This is a TDA9210's code, from 0 to 15. */
    int controls[TUBE_CONTROLS]; /* Each runs from 0 to 255. */
} tube_signals;

/* `self` begins zeroed, or as the last reading, whose rates then bridge an irregular pulse. */
void tube_signals_read(tube_signals *self, crtmcu *machine);

/* The name of its filter on the board. */
const char *tube_control_name(tube_control control);

#endif
