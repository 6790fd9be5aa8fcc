#include "board/input_queue.h"

#include "sim/array.h"

#include <stdlib.h>
#include <string.h>

static bool is_before(const planned_input *a, const planned_input *b)
{
    return a->time != b->time ? a->time < b->time : a->arrival < b->arrival;
}

bool input_queue_add(input_queue *self, sim_time time, const input *what, const char *text)
{
    planned_input **grown = array_grow(self->inputs, self->count, sizeof(planned_input *));
    if (!grown)
        return false;
    self->inputs = grown;
    planned_input *added = malloc(sizeof *added + strlen(text) + 1);
    if (!added)
        return false;
    *added = (planned_input){.time = time, .arrival = self->arrivals++, .input = *what};
    memcpy(added->text, text, strlen(text) + 1);
    size_t at = self->count++;
    for (; at && is_before(added, self->inputs[(at - 1) / 2]); at = (at - 1) / 2)
        self->inputs[at] = self->inputs[(at - 1) / 2];
    self->inputs[at] = added;
    return true;
}

planned_input *input_queue_take(input_queue *self)
{
    planned_input **inputs = self->inputs;
    planned_input *first = inputs[0];
    planned_input *last = inputs[--self->count];
    size_t at = 0;
    for (size_t child; (child = 2 * at + 1) < self->count; at = child) {
        child += child + 1 < self->count && is_before(inputs[child + 1], inputs[child]);
        if (is_before(last, inputs[child]))
            break;
        inputs[at] = inputs[child];
    }
    inputs[at] = last;
    return first;
}

static int compare_inputs(const void *first, const void *second)
{
    const planned_input *a = *(planned_input *const *)first;
    const planned_input *b = *(planned_input *const *)second;
    return is_before(b, a) - is_before(a, b);
}

void input_queue_sort(input_queue *self)
{
    if (self->count > 1)
        qsort(self->inputs, self->count, sizeof(planned_input *), compare_inputs);
}

void input_queue_clear(input_queue *self)
{
    for (size_t i = 0; i < self->count; i++)
        free(self->inputs[i]);
    free(self->inputs);
    *self = (input_queue){0};
}
