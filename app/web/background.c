#include "web/background.h"

#include "common/jobs.h"
#include "common/threads.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>

struct background {
    pthread_t thread;
    file_content request;
    file_content result; /* This is the thread's until it has ended. */
    atomic_bool has_ended;
    atomic_bool is_cancelled;
    pthread_mutex_t progress_lock;
    exploration_progress progress;
};

static bool hear_progress(void *user, const exploration_progress *progress)
{
    background *self = user;
    pthread_mutex_lock(&self->progress_lock);
    self->progress = *progress;
    pthread_mutex_unlock(&self->progress_lock);
    return !atomic_load(&self->is_cancelled);
}

/* One processor is left to the monitor. */
static void run_jobs(void *user, size_t count, void (*work)(void *jobs, size_t index), void *jobs)
{
    (void)user;
    threads_run(jobs_limit() > 1 ? jobs_limit() - 1 : 1, count, work, jobs);
}

static void *run(void *user)
{
    background *self = user;
    self->result = exploration_run(&self->request, hear_progress, run_jobs, self);
    atomic_store(&self->has_ended, true);
    return NULL;
}

background *background_start(file_content request)
{
    background *self = calloc(1, sizeof *self);
    if (self) {
        self->request = request;
        pthread_mutex_init(&self->progress_lock, NULL);
        if (pthread_create(&self->thread, NULL, run, self) == 0)
            return self;
        pthread_mutex_destroy(&self->progress_lock);
    }
    free(request.bytes);
    free(self);
    return NULL;
}

exploration_progress background_progress(background *self)
{
    pthread_mutex_lock(&self->progress_lock);
    exploration_progress progress = self->progress;
    pthread_mutex_unlock(&self->progress_lock);
    return progress;
}

const file_content *background_result(background *self)
{
    return atomic_load(&self->has_ended) ? &self->result : NULL;
}

void background_free(background *self)
{
    if (!self)
        return;
    atomic_store(&self->is_cancelled, true);
    pthread_join(self->thread, NULL);
    pthread_mutex_destroy(&self->progress_lock);
    free(self->request.bytes);
    free(self->result.bytes);
    free(self);
}
