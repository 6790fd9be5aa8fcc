/*
 * A one-time programmable ROM as an EPROM writer sees it, with VPP on RESET: §3 of the NT68P61A's
 * datasheet. A0 to A14 are the CPU's address without its top bit.
 *
 *   MODE  CE     /OE  /PGM
 *   000   1      1    pulse   program: the zeros on DB are burnt in
 *   000   pulse  1    0       program, as one of several chips that share /PGM
 *   000   1      0    -       verify: DB is driven
 *   -     -      1    1       output disable
 *   -     0      -    -       inhibit
 *   001   as 000, for the security byte at address 0, but a pulse burns with /OE low too
 *
 * Inferred: a pulse burns if it lasts Tpw with all other inputs steady, however it ends; and once a
 * bit of the security byte is burnt, the array verifies as $00 and cannot be programmed. The modes
 * from 010 on are factory tests, and do nothing.
 */
#ifndef PERIPH_OTP_H
#define PERIPH_OTP_H

#include "sim/net.h"

enum { OTP_ADDRESS_BITS = 15, OTP_MODE_BITS = 3, OTP_DATA_BITS = 8, OTP_MAX_PINS = 48 };

/* Indices into the chip's pins. */
typedef struct otp_pinout {
    uint8_t address[OTP_ADDRESS_BITS];
    uint8_t other_a14; /* A14 is high if both pins are */
    uint8_t db0;       /* the rest follow it */
    uint8_t mode[OTP_MODE_BITS];
    uint8_t ce;
    uint8_t oe;
    uint8_t pgm;
    uint8_t held_low[2];
    uint8_t held_high;
} otp_pinout;

typedef struct otp {
    uint8_t security;

    const otp_pinout *pinout;
    net *pins;
    int pin_count;
    uint8_t *memory; /* the CPU's 64K */
    uint32_t rom_base;
    bool active;
    edge_listener listeners[OTP_MAX_PINS];
    thresholds other_thresholds[OTP_MAX_PINS]; /* programming's, or while active the usual ones */
    driver data[OTP_DATA_BITS];
    event output_delay;
    uint64_t inputs; /* the address, mode and data as last seen; a pulse needs them steady */
    bool pulsing;
    sim_time pulse_began;
} otp;

void otp_init(otp *self, sim *world, const otp_pinout *pinout, net *pins, int pin_count,
              uint8_t *memory, uint32_t rom_base);

/* The block is active while VPP is applied. The chip's own outputs must be off. */
void otp_activate(otp *self, bool active);
void otp_serialize(otp *self, serializer *s);

#endif
