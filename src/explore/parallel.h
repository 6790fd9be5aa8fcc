/*
 * Runs trials side by side. They are dealt out to a fixed number of lanes, each with a copy of the
 * rig and a share of the budget, and what the lanes saw is added to the rig in their order. So the
 * result is the same whether the caller gives one thread or many.
 */
#ifndef EXPLORE_PARALLEL_H
#define EXPLORE_PARALLEL_H

#include "explore/assess.h"

/*
 * A trial begins by restoring a checkpoint, and writes only to its own place in the owner. It must
 * not assess or clear the rig. If its lane's share runs out, it is called again on the rig itself.
 */
typedef void trial_callback(void *owner, rig *on, int index);

void rig_run_trials(rig *self, int count, trial_callback *trial, void *owner);

#endif
