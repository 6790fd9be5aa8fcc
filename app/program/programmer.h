/* Putting an image into a part, from outside, as a programmer would. */
#ifndef APP_PROGRAM_PROGRAMMER_H
#define APP_PROGRAM_PROGRAMMER_H

#include <crtmcu/crtmcu.h>

typedef struct programming {
    crtmcu *machine;
    const uint8_t *image; /* the CPU's 64K; NULL to burn only the security byte */
    bool secure;
    crtmcu_time pulse;
    unsigned ddc_channel;
    double done; /* the share of the ROM that is verified */

    /* After a failure. */
    char message[200];
    bool verify_failed;
    uint16_t address;
    uint8_t wanted;
    uint8_t read;
} programming;

bool program_otp(programming *job);
bool program_flash(programming *job);

/* For those two. An input for `delay` from now. */
void programmer_input(const programming *job, crtmcu_time delay, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* False, with the job's message set, if the part stops or the user interrupts. */
bool programmer_wait(programming *job, crtmcu_time duration);
bool programmer_verify(programming *job, uint16_t address, uint8_t wanted, uint8_t read);

#endif
