/* --drive and --map: pins that follow a VCD's signals. */
#ifndef APP_REPLAY_DRIVE_H
#define APP_REPLAY_DRIVE_H

#include "setup/options.h"

#include <crtmcu/crtmcu.h>

typedef struct drive drive;

/* *self stays NULL without --drive. Close it whatever this returns. */
bool drive_open(drive **self, crtmcu *machine, const options *given);
void drive_close(drive *self);

/* Plans the inputs for a run up to *until, which it brings forward where they are many. */
bool drive_ahead(drive *self, crtmcu_time *until);

#endif
