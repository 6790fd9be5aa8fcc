/* The boards that the reference firmware is written for. crtmcu/monitor.h documents the calls. */
#ifndef MONITOR_REFERENCE_BOARD_H
#define MONITOR_REFERENCE_BOARD_H

#include <crtmcu/monitor.h>

const char *reference_board_at(size_t index);
bool reference_board_add(crtmcu *machine, const char *name, crtmcu_error *error);

#endif
