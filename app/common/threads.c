#include "common/threads.h"

#include <pthread.h>
#include <stdatomic.h>

enum { MAX_THREADS = 64 };

/* Some C libraries give a new thread far less than the main one has. */
enum { STACK_SIZE = 8 << 20 };

typedef struct loop {
    atomic_size_t next;
    size_t count;
    void (*work)(void *user, size_t index);
    void *user;
} loop;

static void *take_turns(void *argument)
{
    loop *self = argument;
    for (size_t index; (index = atomic_fetch_add(&self->next, 1)) < self->count;)
        self->work(self->user, index);
    return NULL;
}

/* The caller's thread works too, so all is done even if no other can be started. */
void threads_run(size_t limit, size_t count, void (*work)(void *user, size_t index), void *user)
{
    loop shared = {.count = count, .work = work, .user = user};
    pthread_t threads[MAX_THREADS];
    pthread_attr_t attributes;
    size_t started = 0;
    if (pthread_attr_init(&attributes) == 0) {
        pthread_attr_setstacksize(&attributes, STACK_SIZE);
        while (started + 1 < limit && started + 1 < count && started < MAX_THREADS &&
               pthread_create(&threads[started], &attributes, take_turns, &shared) == 0)
            started++;
        pthread_attr_destroy(&attributes);
    }
    take_turns(&shared);
    while (started)
        pthread_join(threads[--started], NULL);
}
