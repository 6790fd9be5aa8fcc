/* What the firmware waits for, and its traffic on internal buses. */
#ifndef APP_DEBUG_ACTIVITY_H
#define APP_DEBUG_ACTIVITY_H

#include "debug/session.h"

#include <crtmcu/activity.h>

/* Each is false if it has shown nothing. The second also says when there is no wait. */
bool show_wait(session *self);
bool show_waiting(session *self);
bool show_internal_traffic(session *self);

/* In session.c. It replays history up to the present. The caller frees it; NULL after an error. */
crtmcu_traffic *session_hear_traffic(session *self);

#endif
