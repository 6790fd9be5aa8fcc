/* Long work that must not hold up the page. The worker of crtmcu.html has its own version. */
#ifndef APP_WEB_BACKGROUND_H
#define APP_WEB_BACKGROUND_H

#include <pthread.h>
#include <stdbool.h>

typedef struct background {
    void (*work)(void *user);
    void *user;
    pthread_t thread;
} background;

bool background_start(background *self, void (*work)(void *user), void *user);

/* For the work: where the page cannot ask meanwhile, this sends it the reply to GET `path`. */
void background_announce(const char *path);

/* Once for each start. */
void background_join(background *self);

#endif
