/*
 * The board around a chip. It has a supply, pull-ups on RESET and the open-drain pins, a VGA
 * connector, a driver on every pin for the user's inputs, and the parts and wires that were added.
 */
#ifndef BOARD_BOARD_H
#define BOARD_BOARD_H

#include "board/ddc_host.h"
#include "board/input_queue.h"
#include "board/video_source.h"
#include "chip/chip.h"

/* A wire can end on a rail in place of a pin. */
enum { RAIL_GND = -1, RAIL_VDD = -2 };

typedef struct board_link {
    int pins[2];         /* Only the second can be a rail. */
    size_t parts_before; /* Snapshots keep the order of fitting, which orders a net's drivers. */
} board_link;

typedef struct board {
    chip *chip;
    driver pull_ups[CHIP_MAX_PINS];
    driver external_drivers[CHIP_MAX_PINS]; /* The one on VDD is the supply. */
    driver ties[CHIP_MAX_PINS];             /* Each is unused until its pin is tied to a rail. */
    video_source video;
    ddc_host host;
    part_list parts;
    board_link wires[2 * CHIP_MAX_PINS]; /* A pin is tied, and joined to others, at most once. */
    size_t wire_count;
    net_observer supply;

    input_queue planned;
    event input_due;
    transfer **transfers;
    size_t transfer_count;
} board;

/* Call this between chip_init() and chip_power_up(). */
void board_init(board *self, chip *target, int ddc_channel);
void board_free(board *self);

void board_forget_transfers(board *self);

/* These are in wiring.c. Each end is a pin or a rail, and the first function finds one by name. */
bool board_find_wire_end(const board *self, const char *name, int *end, crtmcu_error *error);
bool board_wire(board *self, int end, int other_end, crtmcu_error *error);

/* Takes over the input's transfer, even on failure. `text` is what it was parsed from, or "". */
bool board_schedule(board *self, sim_time time, const input *what, const char *text,
                    crtmcu_error *error);

/* These are in board_serialize.c. On loading, the first fits the parts and wires that are missing.
 */
void board_serialize_fittings(board *self, serializer *s);
void board_serialize(board *self, serializer *s);

/* These are only for board_serialize.c. */
void board_join(board *self, int pin, int other);
void board_drop_inputs(board *self);
bool board_keep_transfer(board *self, transfer *job);
bool board_enqueue(board *self, sim_time time, const input *what, const char *text);

#endif
