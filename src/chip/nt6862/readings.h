/* The family's named readings, as indices into chip.readings[], and the choices of each. */
#ifndef CHIP_NT6862_READINGS_H
#define CHIP_NT6862_READINGS_H

#include "periph/reading.h"

enum {
    READING_AD0_HIGH_BITS,
    READING_COUNT,
};

enum { AD0_HIGH_BITS_ONES, AD0_HIGH_BITS_ZEROS };

extern const reading_row nt6862_readings[READING_COUNT];

#endif
