/*
 * The NT68P61A, and the NT6861 that has a mask ROM in place of its OTP. Section numbers in this
 * folder are those of the NT68P61A's datasheet.
 *
 *            DAC2  1 +---v---+ 40  VSYNCI/INTV
 *            DAC1  2 |       | 39  HSYNCI
 *            DAC0  3 |       | 38  DAC3
 *          /RESET  4 |       |  :
 *             VDD  5 |       | 34  DAC7
 *             GND  6 |       | 33  P07/HSYNCO
 *            OSCO  7 |       | 32  P06/VSYNCO
 *            OSCI  8 |       | 31  P05/DAC13
 *             P15  9 |       |  :
 *             P14 10 |       | 26  P00/DAC8
 *      P13/HALFHI 11 |       | 25  P31/SCL
 *      P12/HALFHO 12 |       | 24  P30/SDA
 *         P11/AD1 13 |       | 23  P20
 *         P10/AD0 14 |       |  :
 *        P16/INTE 15 |       |
 *             P27 16 +-------+
 *
 * The 42-pin package adds two pins that are not connected.
 */
#ifndef CHIP_NT68P61A_TABLE_H
#define CHIP_NT68P61A_TABLE_H

#include "chip/family.h"
#include "periph/adc.h"

extern const register_text nt68p61a_texts[];
extern const chip_family nt68p61a_family;
extern const adc_curve nt68p61a_adc;

#endif
