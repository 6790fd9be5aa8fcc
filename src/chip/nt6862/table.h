/*
 * The NT68F62 and NT6862: one register family. Section numbers in this folder are those of both
 * datasheets.
 *
 *            DAC2  1 +---v---+ 40  VSYNCI/INTV
 *       DAC1/ADC3  2 |       | 39  HSYNCI
 *       DAC0/ADC2  3 |       | 38  DAC3
 *          /RESET  4 |       | 37  DAC4/SCL1
 *             VDD  5 |       | 36  DAC5/SDA1
 *             GND  6 |       | 35  DAC6
 *            OSCO  7 |       | 34  CREG on the NT6862
 *            OSCI  8 |       | 33  P07/HSYNCO
 *       P15/INTE0  9 |       | 32  P06/VSYNCO
 *     P14/PATTERN 10 |       | 31  P05/DAC12
 *       P13/HALFI 11 |       |  :
 *       P12/HALFO 12 |       | 26  P00/DAC7
 *        P11/ADC1 13 |       | 25  P31/SCL0
 *        P10/ADC0 14 |       | 24  P30/SDA0
 *       P16/INTE1 15 |       | 23  P20
 *             P27 16 +-------+  :
 *
 * The 42-pin package adds P40 and P41.
 */
#ifndef CHIP_NT6862_TABLE_H
#define CHIP_NT6862_TABLE_H

#include "chip/family.h"
#include "periph/adc.h"

/* The analog data in which the two chips differ. */
typedef struct nt6862_traits {
    adc_curve adc;
    thresholds hsync;
    thresholds vsync;
} nt6862_traits;

extern const register_text nt6862_texts[];
extern const chip_family nt6862_family;
extern const nt6862_traits nt68f62_analog;
extern const nt6862_traits nt6862_analog;

#endif
