/*
 * Judges a board by whether the firmware shows a picture on it. Nothing says which pin is the mute,
 * so a picture is known by behaviour: some signal holds still with steady sync, leaves that value
 * when the sync stops, and comes back with it. A blanking signal also leaves it for a moment when
 * the mode changes. And some code runs for this mode that runs for no absurd one.
 */
#ifndef EXPLORE_ASSESS_H
#define EXPLORE_ASSESS_H

#include "explore/bench.h"

typedef struct trial_mode {
    const char *name;
    int h_hz;
    int v_hz;
} trial_mode;

/* The modes in which a board is tried, from index 0 until NULL. Nearly any monitor takes the first.
 */
const trial_mode *first_mode(int index);

typedef struct mode_name {
    char text[40];
} mode_name;

mode_name mode_of_rates(int h_hz, int v_millihertz);

/* A score adds these up: each outweighs all that the later ones can give. */
enum { SCORE_BLANKING_PIN = 100, SCORE_BLANKING_REGISTER = 10, SCORE_FOLLOWING_PIN = 1 };

enum { NO_SIGNAL = -1 };

typedef struct assessment {
    int score;
    code_set code; /* all that ran */
    bool has_crashed;
    uint16_t pc;        /* where the CPU was once the start had settled */
    size_t resets;      /* until then */
    sim_time last_step; /* when the start last ran a new instruction */
    pin_set blanking_pins;
    pin_set moving_pins; /* those that do not hold still with steady sync */

    /* The rest needs a score. */
    int mute; /* the likeliest blanking signal, or NO_SIGNAL */
    uint8_t unmuted;
    bool mute_has_rival;   /* Another pin comes back about as late. */
    bool mute_tells_range; /* It stays muted without sync and in absurd modes. */
    uint16_t marker;       /* an instruction that runs only as a picture comes up, or 0 */
    sim_time picture_time; /* from power-up */
    sim_time mute_delay;   /* from the loss of sync */
    sim_time lock_time;    /* from the return of sync to the picture */
    sim_time slowest_lock; /* the longest that any mode is taken to need for that */
} assessment;

/* A bench, and the states of its machine from which trials begin. */
typedef struct rig {
    bench bench;
    assessment result;
    checkpoint start; /* at time 0 */
    checkpoint lit;   /* settled in the recipe's mode */
    checkpoint dark;  /* DARK_TIME after the sync has stopped */
    sim_time dark_began;
    observation boot;
    observation steady;
    observation lost;
    observation back;
    observation changed;
} rig;

#define DARK_TIME (1200 * MILLISECOND)

/* Builds the board, and adds the devices that get called, in as many rounds as it takes. */
void rig_assess(rig *self, const recipe *plan);

/* Assesses another board, and goes back to the old one unless it has a picture. */
bool rig_change_board(rig *self, const recipe *plan);
void rig_clear(rig *self);

/* Runs until the picture comes up or is overdue, and says which. It begins in the dark. */
bool rig_await_picture(rig *self);

/* Tries a mode from the dark checkpoint. */
bool rig_accepts(rig *self, const char *mode);

#endif
