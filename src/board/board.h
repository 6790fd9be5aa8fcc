/*
 * The board: a supply, pull-ups on RESET and the open-drain pins, a VGA connector, the user's
 * hand on every pin, and whatever parts have been added.
 */
#ifndef BOARD_BOARD_H
#define BOARD_BOARD_H

#include "board/ddc_host.h"
#include "board/input.h"
#include "board/video_source.h"
#include "chip/chip.h"

typedef struct planned_input {
    sim_time time;
    input input;
    struct planned_input *next;
} planned_input;

typedef struct board {
    chip *chip;
    driver pull_ups[CHIP_MOST_PINS];
    driver hands[CHIP_MOST_PINS]; /* that on VDD is the supply */
    video_source video;
    ddc_host host;
    part_list parts;
    net_listener supply;

    planned_input *first_input; /* by time, then by arrival */
    planned_input *last_input;
    event input_due;
    transfer **transfers;
    size_t transfer_count;
} board;

/* Between chip_init() and chip_power_up(). */
void board_init(board *self, chip *target, int ddc_channel);
void board_free(board *self);

void board_forget_transfers(board *self);
bool board_plan(board *self, sim_time time, const char *assignment, crtmcu_error *error);

#endif
