/* The search for a board on which the firmware shows a picture. */
#ifndef EXPLORE_SEARCH_H
#define EXPLORE_SEARCH_H

#include "explore/assess.h"

/* Tries changes to `start`, and leaves the rig assessed with the best board that it found. */
void search_board(rig *on, const recipe *start);

#endif
