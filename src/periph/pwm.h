/*
 * An 8-bit PWM: high while a counter that runs from time 0 is below the value. Inferred: a new
 * value acts at once, within the period.
 */
#ifndef PERIPH_PWM_H
#define PERIPH_PWM_H

#include "sim/net.h"

typedef struct pwm {
    driver output;
    wave wave;
    drive high;
} pwm;

/* `high` is DRIVE_RELEASED for an open drain. The value begins as 0. */
void pwm_init(pwm *self, net *pin, sim_clock step, drive high);
void pwm_set(pwm *self, uint8_t value);

/* Lets the pin go until the next pwm_set(). */
void pwm_release(pwm *self);
void pwm_serialize(pwm *self, serializer *s);

#endif
