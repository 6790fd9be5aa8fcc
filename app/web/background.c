#include "web/background.h"

static void *run(void *user)
{
    const background *self = user;
    self->work(self->user);
    return NULL;
}

bool background_start(background *self, void (*work)(void *user), void *user)
{
    *self = (background){.work = work, .user = user};
    return pthread_create(&self->thread, NULL, run, self) == 0;
}

/* The server answers while the thread works. */
void background_announce(const char *path)
{
    (void)path;
}

void background_join(background *self)
{
    pthread_join(self->thread, NULL);
}
