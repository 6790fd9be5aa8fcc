/* Plays a capture's master on a machine's pins, waiting where the simulated slave stretches SCL. */
#ifndef APP_REPLAY_PLAYER_H
#define APP_REPLAY_PLAYER_H

#include "replay/comparison.h"

typedef enum player_state {
    PLAYER_PLAYING,
    PLAYER_AWAITING_RISE,
    PLAYER_RUNNING_OUT, /* all is planned, up to the capture's last time */
    PLAYER_DONE,
    PLAYER_SCL_STUCK,
    PLAYER_UNDEFINED_OPCODE,
    PLAYER_OUT_OF_MEMORY,
} player_state;

typedef struct player_line {
    const char *name;
    char pull[16]; /* as crtmcu_input() takes them */
    char release[16];
} player_line;

typedef struct player {
    crtmcu *machine;
    capture *source;
    player_line scl;
    player_line sda;
    bool pulls_sda;
    player_state state;
    bus_step step;       /* the last that was planned */
    crtmcu_time planned; /* the machine's time for its end */
    crtmcu_time offset;  /* from the capture's time to the machine's */
    crtmcu_time stretched;
    comparison result;
} player;

/* The capture's time 0 is the machine's `start`. */
bool player_begin(player *self, crtmcu *machine, capture *source, const char *scl, const char *sda,
                  crtmcu_time start);

/* Runs the machine for a short while. False once there is no more to do. */
bool player_advance(player *self);
void player_end(player *self);

#endif
