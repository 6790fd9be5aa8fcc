/* The boards that the reference firmware is written for. crtmcu/monitor.h documents the calls. */
#ifndef MONITOR_REFERENCE_BOARD_H
#define MONITOR_REFERENCE_BOARD_H

#include <crtmcu/monitor.h>

bool reference_board_add(crtmcu *machine, const char *name, crtmcu_error *error);

#endif
