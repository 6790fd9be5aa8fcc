/*
 * Firmware for tests of the NT6862 family's DDC channels. Its main loop reads and writes registers
 * when the test asks, and its interrupt handler serves one channel.
 */
#ifndef SUPPORT_I2C_NT6862_H
#define SUPPORT_I2C_NT6862_H

#include "support/i2c_decoder.h"
#include "support/i2c_host.h"

/* Addresses and bits from §5. */
enum { PT3 = 0x04, SYNCON = 0x06, IRQPOLL = 0x17, ISPREG = 0x3E };
enum { INTS = 0x20, INTA = 0x10, INTTX = 0x08, INTRX = 0x04, INTNAK = 0x02, INTSTOP = 0x01 };
enum { ENDDC = 0x80, MD1 = 0x40, SRW = 0x20, START = 0x10, STOP = 0x08, RXACK = 0x04, TXACK = 2 };
enum { MODE = 0x80, MRW = 0x40, RSTART = 0x20 };

enum { ALL_FLAGS = 0x3F };

typedef struct channel {
    unsigned number;
    const char *scl;
    const char *sda;
    uint8_t ieirq, irq, addr, txdat, rxdat, con, clk;
} channel;

extern const channel channels[2];

#define FOR_EACH_CHANNEL(name)                                                                     \
    for (const channel *(name) = channels; (name) < channels + COUNT_OF(channels); (name)++)

/* Runs as far as the main loop. No register is changed, so the handler is not yet called. */
crtmcu *boot_ddc(const char *chip, const channel *served);

/* The same, with `served` on the connector as a DDC2B slave that acknowledges. */
crtmcu *boot_slave(const char *chip, const channel *served);

/* Wires channel 1 to channel 0, and so to the connector. */
void join_channels(crtmcu *machine);

/* The CPU makes the access. They take about 7 µs, and return within 1 µs of it. */
void put(crtmcu *machine, uint8_t address, unsigned value);
uint8_t get(crtmcu *machine, uint8_t address);

/* Runs until the flag is set, and clears it. Fails if that takes 20 ms. */
void await_flag(crtmcu *machine, const channel *ch, unsigned flag);

/*
 * Enables INTA, INTRX and INTTX. The handler keeps RXDAT at the first two, and at the third writes
 * the next of up to 128 bytes, given in hex, to TXDAT. $FF follows them.
 */
void serve(crtmcu *machine, const channel *served, const char *hex);

/* What the handler has read from RXDAT, as upper-case hex. */
const char *received(crtmcu *machine);

/* Every enabled flag that the handler has found set, and cleared. */
unsigned handled_flags(crtmcu *machine);

#endif
