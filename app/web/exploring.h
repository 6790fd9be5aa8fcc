/* A dump is explored in the background, and then runs on the board that was found. */
#ifndef APP_WEB_EXPLORING_H
#define APP_WEB_EXPLORING_H

#include "web/background.h"
#include "web/overrides.h"

/* Zeroed, it is idle. */
typedef struct exploring {
    background *task;  /* NULL while it is idle */
    dropped_file dump; /* Its bytes are NULL if it is the firmware that is running. */
    bool is_done;      /* What the last one found is running. */
    app_error failure; /* of the last one, or "" */
} exploring;

/*
 * It cancels any that is under way. With `is_new_dump`, the dump will take the place of the
 * firmware that is running.
 */
bool exploring_begin(exploring *self, const exploration_request *request, bool is_new_dump,
                     app_error *error);

bool exploring_has_ended(const exploring *self);

/* Once it has ended: puts the dump, its chip, its board and the report into `wanted`. */
bool exploring_collect(exploring *self, overrides *wanted, app_error *error);

/* It may be idle. */
void exploring_cancel(exploring *self);

#endif
