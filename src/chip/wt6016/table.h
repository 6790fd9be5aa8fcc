/*
 * Weltrend's WT6016. Comments in this folder name the headings of its datasheet.
 *
 *             DA2  1 +---v---+ 40  VSYNC
 *             DA1  2 |       | 39  HSYNC
 *             DA0  3 |       | 38  DA3
 *          /RESET  4 |       |  :
 *             VDD  5 |       | 34  DA7
 *             GND  6 |       | 33  PA7/HSO
 *            OSCO  7 |       | 32  PA6/VSO
 *            OSCI  8 |       | 31  PA5/DA13
 *        PB5/SDA2  9 |       |  :
 *        PB4/SCL2 10 |       | 26  PA0/DA8
 *         PB3/PAT 11 |       | 25  SCL1/PD0
 *             PB2 12 |       | 24  SDA1/PD1
 *        PB1/HLFI 13 |       | 23  PC0/AD0
 *        PB0/HLFO 14 |       | 22  PC1/AD1
 *        PB6//IRQ 15 |       |  :
 *             PC7 16 +-------+
 *
 * The 42-pin package adds two pins that are not connected.
 */
#ifndef CHIP_WT6016_TABLE_H
#define CHIP_WT6016_TABLE_H

#include "chip/family.h"

extern const register_text wt6016_texts[];
extern const chip_family wt6016_family;

#endif
