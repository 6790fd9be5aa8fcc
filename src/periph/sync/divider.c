#include "periph/sync/divider.h"

static int64_t edges_so_far(const divider *self)
{
    net *input = self->input.net;
    return self->on_level ? net_rises(input) : net_edges(input) - net_rises(input);
}

static bool output_level(const divider *self)
{
    return (edges_so_far(self) - self->zero) % 2;
}

static void put_level(void *owner)
{
    divider *self = owner;
    driver_set(&self->driver, push_pull(output_level(self)));
}

static void input_edge(void *owner, bool level)
{
    divider *self = owner;
    if (level != self->on_level)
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
    listener_sleep(&self->input);
    driver_set_wave(&self->driver, &halved, push_pull(!first), push_pull(first));
}

void divider_init(divider *self, sim *world, bool on_level)
{
    self->on_level = on_level;
    net_init(&self->output, world);
    driver_init(&self->driver, &self->output);
    listener_init(&self->input, NULL, input_edge, put_level, self);
}

void divider_select(divider *self, net *input)
{
    if (input == self->input.net)
        return;
    listener_move(&self->input, input);
    self->zero = input ? edges_so_far(self) : 0;
    driver_set(&self->driver, DRIVE_LOW);
}

void divider_serialize(divider *self, serializer *s, net *input)
{
    listener_serialize_on(&self->input, s, input);
    net_serialize(&self->output, s);
    driver_serialize(&self->driver, s);
    serialize_counter64(s, &self->zero);
}
