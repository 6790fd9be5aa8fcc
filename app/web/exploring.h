/* A dropped dump is explored in the background, and then runs on the board that was found. */
#ifndef APP_WEB_EXPLORING_H
#define APP_WEB_EXPLORING_H

#include "web/background.h"
#include "web/overrides.h"

#include <crtmcu/explore.h>
#include <stdatomic.h>

#define EXPLORING_PATH "/private/exploring"

/* Zeroed, it is idle. */
typedef struct exploring {
    bool is_running;
    app_error failure; /* of the last one, or "" */
    dropped_file dump;
    int32_t load_at;
    background task;
    atomic_bool is_cancelled;
    atomic_bool has_ended;

    /* The task writes these under the lock. */
    pthread_mutex_t *lock;
    char stage[96];
    crtmcu_time spent;

    /* These are the task's until it has ended. */
    crtmcu_exploration *found;
    crtmcu_error cause;
} exploring;

/* For the holder of `lock`. It copies the bytes. */
bool exploring_begin(exploring *self, pthread_mutex_t *lock, const crtmcu_dump *dump,
                     app_error *error);

/* Once it has ended: puts the dump, its chip, its board and the report into `wanted`. */
bool exploring_collect(exploring *self, overrides *wanted, app_error *error);

/* Cancels what is running. The caller must not hold the lock. */
void exploring_free(exploring *self);

#endif
