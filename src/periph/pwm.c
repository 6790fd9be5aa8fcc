#include "periph/pwm.h"

enum { STEPS = 256 };

void pwm_init(pwm *self, net *pin, sim_clock step, drive high)
{
    *self = (pwm){.wave = {.clock = step, .period = STEPS}, .high = high};
    driver_init(&self->output, pin);
    driver_set(&self->output, DRIVE_LOW);
}

void pwm_set(pwm *self, uint8_t value)
{
    if (value == self->wave.width)
        return;
    self->wave.width = value;
    if (value == 0)
        driver_set(&self->output, DRIVE_LOW);
    else
        driver_set_wave(&self->output, &self->wave, DRIVE_LOW, self->high);
}

void pwm_release(pwm *self)
{
    self->wave.width = -1;
    driver_set(&self->output, DRIVE_RELEASED);
}

void pwm_serialize(pwm *self, serializer *s)
{
    self->wave.width = serialize_number(s, self->wave.width, -1, STEPS - 1);
    driver_serialize(&self->output, s);
}
