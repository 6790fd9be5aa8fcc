/* What a replay found, for a person or as JSON, on standard output. */
#ifndef APP_REPORT_REPLAY_REPORT_H
#define APP_REPORT_REPLAY_REPORT_H

#include <crtmcu/replay.h>

void replay_print(const crtmcu_replay *replay, const crtmcu_replay_result *result);

/* It gives false if memory is short. */
bool replay_print_json(const crtmcu_replay *replay, const crtmcu_replay_result *result);

#endif
