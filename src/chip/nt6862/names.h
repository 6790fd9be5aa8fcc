/* The addresses and pins of table.c, by name, for this folder alone. */
#ifndef CHIP_NT6862_NAMES_H
#define CHIP_NT6862_NAMES_H

/* clang-format off */
enum {
    PT0 = 0x00, PT1, PT2DIR, PT2, PT3, PT4,
    SYNCON = 0x06, HVCON, HCNTL, HCNTH, VCNTL, VCNTH, FREECON, HALFCON, AUTOMUTE,
    ENDAC = 0x0F, ENADC, AD0, AD1, AD2, AD3,
    NMIPOLL = 0x16, IRQPOLL, IENMI, IEIRQ0, IEIRQ1, IEIRQ2, IRQ0, IRQ1, IRQ2, TRIGGER,
    CLRWDT = 0x20,
    CH0ADDR = 0x21, CH0TXDAT, CH0RXDAT, CH0CON, CH0CLK,
    CH1ADDR = 0x26, CH1TXDAT, CH1RXDAT, CH1CON, CH1CLK,
    BT = 0x2E, BTCON,
    DACH0 = 0x30, DACH1, DACH2, DACH3, DACH4, DACH5, DACH6,
    DACH7 = 0x38, DACH8, DACH9, DACH10, DACH11, DACH12,
    ISPREG = 0x3E,
    REGISTER_COUNT
};

/* A port's pins are consecutive. */
enum {
    P00, P01, P02, P03, P04, P05, P06, P07,
    P10, P11, P12, P13, P14, P15, P16,
    P20, P21, P22, P23, P24, P25, P26, P27,
    P30, P31,
    P40, P41,
    DAC0, DAC1, DAC2, DAC3, DAC4, DAC5, DAC6,
    HSYNCI, VSYNCI, RESET, VDD, GND, OSCO, OSCI, CREG, NC,
    PIN_COUNT
};
/* clang-format on */

enum {
    VSYNCO = P06,
    HSYNCO = P07,
    HALFO = P12,
    HALFI = P13,
    PATTERN = P14,
    INTE0 = P15,
    INTE1 = P16,
    SDA0 = P30,
    SCL0 = P31,
    SCL1 = DAC4,
    SDA1 = DAC5,
};

enum { PWM_COUNT = 13, FIRST_SHARED_PWM = 7, ADC_COUNT = 4, CHANNEL_COUNT = 2 };

#endif
