/*
 * Runs jobs side by side, each in a child process, so that all they do is seen in their order.
 *
 * A job begins with a copy of the caller's memory and working folder. It has its turn once all
 * earlier jobs have been finished. Until then its output is held back, and jobs_await_turn() keeps
 * it from files that an earlier job may yet write. There is one queue in a process.
 */
#ifndef APP_COMMON_JOBS_H
#define APP_COMMON_JOBS_H

#include "common/error.h"

#include <stdio.h>

/* Sets how many run at once, from the value of --jobs. With NULL it is one for each processor. */
bool jobs_set_limit(const char *text, app_error *error);
size_t jobs_limit(void);

typedef struct job {
    /* Called in the child, which ends afterwards. Without it, `finish` is only put in the queue. */
    void (*work)(void *user, FILE *result);
    /*
     * Called in the caller's process, in the jobs' order, from a later call of these functions.
     * `result` reads what the work wrote. If the child was lost it is NULL, and `failure` says how.
     */
    void (*finish)(void *user, FILE *result, const char *failure);
    void *user;
} job;

/* Waits for a free processor first. */
void jobs_start(job next);

/* In a job it waits for its turn, and outside one it finishes all that have been started. */
void jobs_await_turn(void);

/* For results. The reader is the same program, so a struct can be written as it is. */
void job_write_text(FILE *result, const char *text);

/* The caller frees it. It is NULL if NULL was written, or if memory is short. */
char *job_read_text(FILE *result);

#endif
