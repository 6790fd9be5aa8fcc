/* The family's named readings, as indices into chip.readings[], and the choices of each. */
#ifndef CHIP_NT68P61A_READINGS_H
#define CHIP_NT68P61A_READINGS_H

#include "periph/reading.h"

enum {
    READING_ADDRESS_FLAGS,
    READING_INTS,
    READING_START_STOP_CLEAR,
    READING_HSEL_REWRITE,
    READING_HSEL_LATCHES,
    READING_FRUN_BIT,
    READING_CSTA_BIT,
    READING_COUNT,
};

enum { ADDRESS_FLAGS_INTA_AND_INTD, ADDRESS_FLAGS_INTA_ALONE };
enum { INTS_AT_SWITCH, INTS_EVERY_FALL };
enum { START_STOP_CLEAR_BY_1, START_STOP_CLEAR_BY_0 };
enum { HSEL_REWRITE_NO_EFFECT, HSEL_REWRITE_RESTARTS };
enum { HSEL_LATCHES_KEPT, HSEL_LATCHES_ZEROED };
enum { FRUN_BIT_4, FRUN_BIT_5 };
enum { CSTA_BIT_6, CSTA_BIT_7 };

extern const reading_row nt68p61a_readings[READING_COUNT];

#endif
