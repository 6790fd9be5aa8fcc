/* The inputs that are planned for later, in a binary heap by time and then by arrival. */
#ifndef BOARD_INPUT_QUEUE_H
#define BOARD_INPUT_QUEUE_H

#include "board/input.h"

typedef struct planned_input {
    sim_time time;
    uint64_t arrival;
    input input;
    char text[]; /* Snapshots keep this. It is empty for a typed input and for a transfer. */
} planned_input;

/* Zeroed, it is empty. */
typedef struct input_queue {
    planned_input **inputs; /* The first is the next one due. */
    size_t count;
    uint64_t arrivals;
} input_queue;

/* Returns false if memory is short. */
bool input_queue_add(input_queue *self, sim_time time, const input *what, const char *text);

/* Removes the next input, which the caller must free. The queue must not be empty. */
planned_input *input_queue_take(input_queue *self);

/* Puts `inputs` in the order in which they are due. They still form a heap. */
void input_queue_sort(input_queue *self);

void input_queue_clear(input_queue *self);

#endif
