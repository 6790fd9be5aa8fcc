/* The whole exploration. Each function is documented at the public one that does the same. */
#ifndef EXPLORE_EXPLORE_H
#define EXPLORE_EXPLORE_H

#include <crtmcu/explore.h>

crtmcu_exploration *explore(const crtmcu_explore_options *options, crtmcu_error *error);
void exploration_free(crtmcu_exploration *exploration);
const char *exploration_text(const crtmcu_exploration *exploration, crtmcu_explored which);

#endif
