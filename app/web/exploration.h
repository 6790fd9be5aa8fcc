/*
 * Exploring as a function from bytes to bytes. In crtmcu.html it runs in a worker of its own, which
 * shares no memory with the workbench. Both ends are the same program, so structs pass as they are.
 */
#ifndef APP_WEB_EXPLORATION_H
#define APP_WEB_EXPLORATION_H

#include "web/dropped_file.h"

/* All but the dump may be absent. */
typedef struct exploration_request {
    dropped_file dump;
    dropped_file eeprom;
    dropped_file board;
    dropped_file font;
    dropped_file glyph_map;
    int32_t load_at;
    char chip[32]; /* "" to find it out */
} exploration_request;

typedef struct exploration_progress {
    char stage[96];
    crtmcu_time spent;
} exploration_progress;

/* False cancels. */
typedef bool progress_listener(void *user, const exploration_progress *progress);

/* They point into the packed result. After a failure, the others are empty. */
typedef struct exploration_result {
    const char *failure;
    const char *chip;
    const char *video;
    const char *board;
    const char *report;
    const char *source;
    const char *labels;
    bool has_picture;
} exploration_result;

/* This is the `run_jobs` of <crtmcu/explore.h>. */
typedef void job_runner(void *user, size_t count, void (*work)(void *jobs, size_t index),
                        void *jobs);

/* These two give bytes for the caller to free, or none if memory is short. `run_jobs` may be NULL.
 */
file_content exploration_pack(const exploration_request *request);
file_content exploration_run(const file_content *packed, progress_listener *listener,
                             job_runner *run_jobs, void *user);

exploration_result exploration_unpack(const file_content *packed);

#endif
