/*
 * Runs an exploration while the monitor goes on. background.c uses a thread, and wasm/background.c
 * a second worker.
 */
#ifndef APP_WEB_BACKGROUND_H
#define APP_WEB_BACKGROUND_H

#include "web/exploration.h"

typedef struct background background;

/* It takes the packed request over. NULL if it cannot start. */
background *background_start(file_content request);

exploration_progress background_progress(background *self);

/* The packed result, which lasts until it is freed. NULL while the work goes on. */
const file_content *background_result(background *self);

/* It cancels the work if that has not ended. It takes NULL. */
void background_free(background *self);

#endif
