/* Putting an image into a chip from outside, as a programmer does. See docs/programming.md. */
#ifndef CRTMCU_PROGRAM_H
#define CRTMCU_PROGRAM_H

#include <crtmcu/crtmcu.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct crtmcu_program_options {
    size_t size; /* sizeof(crtmcu_program_options) */

    /* All of the ROM, from its base. With NULL, flash is erased and an OTP ROM is left alone. */
    const uint8_t *rom;
    size_t rom_size;

    bool secure;       /* For OTP: burn the security byte afterwards. */
    crtmcu_time pulse; /* For OTP: the width of a pulse, up to 1 s; 0 for 100 us. */

    /* If not NULL, it is called often, with the share of the ROM that is verified. False stops. */
    bool (*progress)(void *user, double done);
    void *user;
} crtmcu_program_options;

typedef struct crtmcu_verify_result {
    size_t size; /* sizeof(crtmcu_verify_result), which the caller sets */
    bool failed; /* If so, the rest is the first byte that read back wrong. */
    uint16_t address;
    uint8_t wanted;
    uint8_t read;
} crtmcu_verify_result;

/*
 * Runs the machine while it burns an OTP chip through its pins, or reflashes a flash chip over DDC,
 * which needs a boot ROM. Each byte is verified. Unlike other functions, a failure leaves the chip
 * as far as programming got. `verify` may be NULL.
 */
bool crtmcu_program(crtmcu *machine, const crtmcu_program_options *options,
                    crtmcu_verify_result *verify, crtmcu_error *error);

#ifdef __cplusplus
}
#endif

#endif
