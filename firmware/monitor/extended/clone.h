/* The features of a profile, which `crtmcu --clone` and `--vcp` patch in. */
#ifndef MONITOR_CLONE_H
#define MONITOR_CLONE_H

#include <stdbool.h>
#include <stdint.h>

void clone_init(void);

/* These take the place of feature_get() and feature_set(), and call them for what they lack. */
bool clone_get(uint8_t code);
void clone_set(uint8_t code, uint16_t value);

#endif
