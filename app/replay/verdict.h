/* What a replay found, for a person or as JSON, on standard output. */
#ifndef APP_REPLAY_VERDICT_H
#define APP_REPLAY_VERDICT_H

#include "replay/player.h"

/* Whether the whole capture was played, held an answer, and differed nowhere. */
bool replay_matches(const player *played);

void print_verdict(const player *played);

/* False if memory is short. */
bool print_verdict_json(const player *played);

#endif
