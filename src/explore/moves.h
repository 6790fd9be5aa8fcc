/* The changes to a board that are worth assessing, found by short trials. */
#ifndef EXPLORE_MOVES_H
#define EXPLORE_MOVES_H

#include "explore/assess.h"

enum { MAX_MOVES = 6 };

#define REACTION_TIME (400 * MILLISECOND)

typedef struct move {
    recipe board;
    int gain; /* instructions that its trial ran, and the old board's assessment did not */
    uint64_t signature; /* of those instructions */
} move;

/* It keeps the moves with the most gain, and of those that ran the same new code, the first. */
typedef struct move_list {
    move moves[MAX_MOVES];
    int count;
} move_list;

/* Each of these adds moves for the board that the rig has just assessed, and leaves it on the rig.
 */
void find_input_moves(rig *on, move_list *found);
void find_status_moves(const rig *on, bench *spare, move_list *found);
void find_start_moves(rig *on, bench *spare, move_list *found);
void find_content_moves(rig *on, move_list *found);
void find_joint_moves(rig *on, move_list *found);

/* Adds `plan` if the trial that `tried` has just run for it ran anything new. */
void offer_move(const rig *on, const bench *tried, const recipe *plan, move_list *found);
void merge_moves(move_list *found, const move_list *more);

/* The port pins that the firmware leaves to the board. */
pin_set free_inputs(const rig *on);

/* A hash of the instructions that `known` lacks. */
uint64_t signature_of(const code_set *code, const code_set *known);

#endif
