/* --drive and --map: pins that follow a VCD's signals. */
#ifndef APP_SETUP_DRIVE_H
#define APP_SETUP_DRIVE_H

#include "common/input_stream.h"
#include "setup/options.h"

/* It must not move while it is open. */
typedef struct drive {
    input_stream file;
    crtmcu_stimulus *stimulus; /* NULL without --drive */
} drive;

/* Close it whatever this returns. */
bool drive_open(drive *self, crtmcu *machine, const options *given, app_error *error);
void drive_close(drive *self);

/* As crtmcu_stimulus_schedule(). */
bool drive_schedule(drive *self, crtmcu_time *until, app_error *error);

#endif
