/* Carries the counts of bus_traffic.h through a snapshot, as an attachment. */
#ifndef DEBUGGER_KEPT_TRAFFIC_H
#define DEBUGGER_KEPT_TRAFFIC_H

#include "debugger/bus_traffic.h"

/* As crtmcu_traffic_keep(). */
bool traffic_keep(crtmcu_traffic *self, crtmcu_error *error);

/* For a listener that has just been attached. It passes over what is stale or damaged. */
void traffic_take_up(crtmcu_traffic *self);

#endif
