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
    char text[]; /* Snapshots keep this. It is empty for a typed input and for a transfer. */
} planned_input;

typedef struct board_link {
    int pins[2];
    size_t parts_before; /* the order of fitting is that of a net's drivers */
} board_link;

typedef struct board {
    chip *chip;
    driver pull_ups[CHIP_MAX_PINS];
    driver external_drivers[CHIP_MAX_PINS]; /* that on VDD is the supply */
    video_source video;
    ddc_host host;
    part_list parts;
    board_link wires[CHIP_MAX_PINS]; /* each joins two groups of pins, so there cannot be more */
    size_t wire_count;
    net_observer supply;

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
bool board_wire(board *self, const char *pin, const char *other, crtmcu_error *error);

/* Takes over the input's transfer, even on failure. `text` is what it was parsed from, or "". */
bool board_schedule(board *self, sim_time time, const input *what, const char *text,
                    crtmcu_error *error);

/* In board_serialize.c. Loading the first fits what is missing of the parts and wires. */
void board_serialize_fittings(board *self, serializer *s);
void board_serialize(board *self, serializer *s);

/* Between board.c and that file. */
void board_join(board *self, int pin, int other);
void board_drop_inputs(board *self);
bool board_keep_transfer(board *self, transfer *job);
bool board_enqueue(board *self, sim_time time, const input *what, const char *text);

#endif
