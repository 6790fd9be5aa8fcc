/* Playing Value Change Dumps. */
#include "host/i2c_replay.h"

#include "host/stimulus.h"

crtmcu_replay *crtmcu_replay_new(crtmcu *machine, const crtmcu_replay_options *options,
                                 crtmcu_error *error)
{
    return i2c_replay_new(machine, options, error);
}

void crtmcu_replay_free(crtmcu_replay *replay)
{
    i2c_replay_free(replay);
}

bool crtmcu_replay_advance(crtmcu_replay *replay)
{
    return i2c_replay_advance(replay);
}

const crtmcu_replay_result *crtmcu_replay_finish(crtmcu_replay *replay, crtmcu_error *error)
{
    return i2c_replay_finish(replay, error);
}

const crtmcu_difference *crtmcu_difference_at(const crtmcu_replay *replay, size_t index)
{
    return i2c_replay_difference_at(replay, index);
}

crtmcu_stimulus *crtmcu_stimulus_new(crtmcu *machine, const crtmcu_stimulus_options *options,
                                     crtmcu_error *error)
{
    return stimulus_new(machine, options, error);
}

void crtmcu_stimulus_free(crtmcu_stimulus *stimulus)
{
    stimulus_free(stimulus);
}

bool crtmcu_stimulus_schedule(crtmcu_stimulus *stimulus, crtmcu_time *until, crtmcu_error *error)
{
    return stimulus_schedule(stimulus, until, error);
}
