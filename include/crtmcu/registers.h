/* What a chip's registers do, in words. Times and rates are those with an 8 MHz crystal. */
#ifndef CRTMCU_REGISTERS_H
#define CRTMCU_REGISTERS_H

#include <crtmcu/crtmcu.h>

#ifdef __cplusplus
extern "C" {
#endif

/* A sentence or two about the register at the address, or NULL if there is none. */
const char *crtmcu_register_text(const crtmcu *machine, uint16_t address);

/*
 * The same for its bits: lines such as "START: A START has been seen.", each with a line end. A
 * line for neighbouring bits begins with the highest and the lowest, as in "HCL7..HCL0: ".
 */
const char *crtmcu_register_bits_text(const crtmcu *machine, uint16_t address);

#ifdef __cplusplus
}
#endif

#endif
