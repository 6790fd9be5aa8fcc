/* One bit of a register, as its row in the family's table names it. */
#ifndef CHIP_REGISTER_BITS_H
#define CHIP_REGISTER_BITS_H

#include "chip/family.h"

enum { BIT_NAME_SIZE = 16 };

/* `bits` is a row's read_bits or write_bits, and may be NULL. False if the bit has no name. */
bool register_bit_name(const char *bits, int bit, char name[BIT_NAME_SIZE]);

/*
 * The pin that the bit reads, latches or enables as an output, or -1. `inverts` is set where a 1
 * enables the output, since firmware does that to pull an open-drain line low.
 */
int register_bit_pin(const chip_variant *variant, const char *bits, int bit, bool *inverts);

#endif
