/*
 * Pins that follow a VCD's signals. Each function is documented at the public one that has crtmcu_
 * before its name.
 */
#ifndef HOST_STIMULUS_H
#define HOST_STIMULUS_H

#include <crtmcu/replay.h>

crtmcu_stimulus *stimulus_new(crtmcu *machine, const crtmcu_stimulus_options *options,
                              crtmcu_error *error);
void stimulus_free(crtmcu_stimulus *self);
bool stimulus_schedule(crtmcu_stimulus *self, crtmcu_time *until, crtmcu_error *error);

#endif
