/* ST's TDA9210 video preamplifier. docs/companions.md lists what is inferred. */
#ifndef BOARD_PARTS_TDA9210_H
#define BOARD_PARTS_TDA9210_H

#include "board/parts/part.h"

/* These index the part's memory. Drive and cut-off have a register each for red, green and blue. */
enum {
    TDA9210_CONTRAST = 1,
    TDA9210_BRIGHTNESS = 2,
    TDA9210_DRIVE = 3,
    TDA9210_OSD_CONTRAST = 7,
    TDA9210_CUT_OFF = 10,
    TDA9210_REGISTER_COUNT = 16
};

/* Inferred: contrast and drive start at the first value, and the OSD's contrast at the second. */
enum { TDA9210_NOMINAL_GAIN = 180, TDA9210_NOMINAL_OSD_CONTRAST = 9 };

/* The datasheet forbids lower codes. */
enum { TDA9210_MIN_CUT_OFF = 40 };

extern const part_kind tda9210_kind;

#endif
