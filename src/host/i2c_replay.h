/*
 * Plays a capture's master on a machine's pins, waiting where the simulated slave stretches SCL.
 * Each function is documented at its public counterpart in <crtmcu/replay.h>.
 */
#ifndef HOST_I2C_REPLAY_H
#define HOST_I2C_REPLAY_H

#include <crtmcu/replay.h>

crtmcu_replay *i2c_replay_new(crtmcu *machine, const crtmcu_replay_options *options,
                              crtmcu_error *error);
void i2c_replay_free(crtmcu_replay *self);
bool i2c_replay_advance(crtmcu_replay *self);
const crtmcu_replay_result *i2c_replay_finish(crtmcu_replay *self, crtmcu_error *error);
const crtmcu_difference *i2c_replay_difference_at(const crtmcu_replay *self, size_t index);

#endif
