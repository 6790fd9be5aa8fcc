/* Exploring a dump. */
#include "explore/explore.h"

crtmcu_exploration *crtmcu_explore(const crtmcu_explore_options *options, crtmcu_error *error)
{
    return explore(options, error);
}

void crtmcu_exploration_free(crtmcu_exploration *exploration)
{
    exploration_free(exploration);
}

const char *crtmcu_exploration_text(const crtmcu_exploration *exploration, crtmcu_explored which)
{
    return exploration_text(exploration, which);
}
