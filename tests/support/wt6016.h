/* For tests of the WT6016: its registers, and firmware that serves its DDC interface. */
#ifndef SUPPORT_WT6016_H
#define SUPPORT_WT6016_H

#include "support/bench.h"
#include "support/i2c_decoder.h"
#include "support/i2c_host.h"

/* "REGISTER MAP", kept apart from the simulator's own table. */
// clang-format off
enum {
    DUTY0 = 0x00, PORTD = 0x0F, PAFUNC, PORTA, PBOE, PORTB, PCOE, PORTC, SYNC1, SYNC2,
    DDCDATA, DDCCON, INTCON, TIMER, CLRWDT, I2CDATA, I2CADDR, I2CCON, ADCON
};

/* PORTD */
enum { ENPD = 0x10 };
/* PAFUNC */
enum { EHO = 0x80, EVO = 0x40 };
/* SYNC1 */
enum { ENPAT = 0x20, PAT1 = 0x10, PAT0 = 0x08, SELF = 0x04, H64K = 0x02, H48K = 0x01 };
/* SYNC2, written and read. HV is the datasheet's H/V. */
enum { ENHLF = 0x20, HALF = 0x10, HLFPO = 0x08, H_PLUS_V = 0x04, HOP = 0x02, VOP = 0x01 };
enum { HV = 0x80, H_POL = 0x20, V_POL = 0x10, OVF2 = 0x08, OVF1 = 0x04 };
/* DDCCON */
enum { ENACK = 0x01 };
enum { DDC2B = 0x80, ADDR = 0x40, DDC_RW = 0x20, DDC_START = 0x10, DDC_STOP = 0x08 };
/* INTCON */
enum { IEN_X = 0x80, IEN_T = 0x40, IEN_S = 0x20, IEN_D = 0x10, EDGE = 8, RDDC = 4, IEN_I2C = 1 };
enum { EXT = 0x80, TIM = 0x40, SYNC = 0x20, DDC = 0x10, IRQ = 8, TOUT = 4, FRDY = 2, I2C = 1 };
/* I2CADDR */
enum { ENADR = 0x01 };
/* I2CCON. MASTER is the datasheet's MS. */
enum { MSS = 0x80, MACK = 0x40, CLK = 0x20, ENI2C = 0x10 };
enum { MASTER = 0x80, ACK = 0x40, BB = 0x20, AL = 0x10, I2C_RW = 0x08, I2C_START = 0x04 };
/* ADCON */
enum { ENAD1 = 0x02, ENAD0 = 0x01 };
// clang-format on

/* Inferred: the delay of the filter on HSYNC and VSYNC. */
#define SYNC_FILTER (125 * NS)

/* Sets the stack to $019F, as "RAM" recommends, before the program. */
crtmcu *boot_wt6016(const char *program);

/* Has the CPU read the address now, with all effects, then go on where it was. */
unsigned wt6016_load(crtmcu *machine, unsigned address);

/* Runs until one of the bits of INTCON is set. Fails if that takes 100 ms. */
void wt6016_await(crtmcu *machine, unsigned bits);

/* Waits for FRDY, and reads as "Frequency Calculation" asks. Gives F9 to F0. */
unsigned wt6016_take_count(crtmcu *machine);

/* Sends pulses of 2 µs to VSYNC, one in 10 µs. Gives the level of SDA1 after each, as in "110". */
const char *wt6016_clock_vsync(crtmcu *machine, unsigned pulses);

/*
 * Runs as far as `halt`. INT0's handler sends `bytes`, the operands of a .byte, in turn, in DDC1
 * and DDC2B alike. In DDC2B it logs each interrupt, and ends it by writing `ddccon` to DDCCON.
 */
crtmcu *wt6016_serve_ddc(unsigned ddccon, const char *bytes);

/* DDCCON and DDCDATA, as the handler found them each time, in hex. */
const char *wt6016_logged_statuses(crtmcu *machine);
const char *wt6016_logged_buffers(crtmcu *machine);

#endif
