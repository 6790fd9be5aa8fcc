#include "periph/sync/divider.h"

static bool output_level(const divider *self)
{
    return (net_rises(self->input.net) - self->zero) % 2;
}

static void put_level(void *owner)
{
    divider *self = owner;
    driver_set(&self->driver, push_pull(output_level(self)));
}

static void input_edge(void *owner, bool level)
{
    divider *self = owner;
    if (!level)
        return;
    bool pulse = false;
    const wave *steady = net_steady_wave(self->input.net, 1, &pulse);
    if (!steady || steady->burst) {
        put_level(self);
        return;
    }
    wave halved = *steady;
    halved.start = wave_edge_tick(steady, wave_edges_by(steady, net_now(&self->output)) - 1);
    halved.width = steady->period;
    halved.period = 2 * steady->period;
    bool first = output_level(self);
    tap_sleep(&self->input);
    driver_set_wave(&self->driver, &halved, push_pull(!first), push_pull(first));
}

void divider_init(divider *self, sim *world)
{
    net_init(&self->output, world);
    driver_init(&self->driver, &self->output);
    tap_init(&self->input, NULL, input_edge, put_level, self);
}

void divider_select(divider *self, net *input)
{
    if (input == self->input.net)
        return;
    tap_move(&self->input, input);
    self->zero = input ? net_rises(input) : 0;
    driver_set(&self->driver, DRIVE_LOW);
}
