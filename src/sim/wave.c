#include "sim/wave.h"

int64_t wave_edge_tick(const wave *self, int64_t edge)
{
    int64_t pulse = edge / 2;
    int64_t first = self->start + (edge % 2) * self->width;
    if (self->burst == 0)
        return first + pulse * self->period;
    return first + pulse / self->burst * self->period + pulse % self->burst * self->pitch;
}

sim_time wave_edge_time(const wave *self, int64_t edge)
{
    sim_time time = self->origin + clock_time(&self->clock, wave_edge_tick(self, edge));
    return self->until && time >= self->until ? NEVER : time;
}

int64_t wave_edges_by(const wave *self, sim_time time)
{
    if (self->until && time >= self->until)
        time = self->until - 1;
    if (time < self->origin)
        return 0;
    int64_t tick = clock_tick(&self->clock, time - self->origin) - self->start;
    if (tick < 0)
        return 0;
    int64_t pulse = tick / self->period;
    tick %= self->period;
    if (self->burst) {
        int64_t in_burst = tick / self->pitch;
        if (in_burst >= self->burst)
            in_burst = self->burst - 1;
        pulse = pulse * self->burst + in_burst;
        tick -= in_burst * self->pitch;
    }
    return 2 * pulse + (tick < self->width ? 1 : 2);
}

sim_time wave_shortest(const wave *self, bool pulse)
{
    if (pulse)
        return clock_time(&self->clock, self->width);
    int64_t spacing = self->period;
    if (self->burst > 1) {
        spacing -= (self->burst - 1) * self->pitch;
        if (self->pitch < spacing)
            spacing = self->pitch;
    }
    return clock_time(&self->clock, spacing - self->width);
}

wave wave_delayed(wave self, sim_time delay)
{
    self.origin += delay;
    if (self.until)
        self.until += delay;
    return self;
}

/* The limits are far from any real signal, and keep every edge's time within 64 bits. */
void wave_serialize(wave *self, serializer *s)
{
    enum { LONGEST_SECONDS = 100000 };
    self->clock = clock_make(serialize_number(s, self->clock.hz, 1, CLOCK_MAX_HZ));
    int64_t longest = LONGEST_SECONDS * self->clock.hz;
    self->origin = serialize_number(s, self->origin, 0, s->sim->now + SECOND);
    sim_time age = s->sim->now > self->origin ? s->sim->now - self->origin : 0;
    self->start = serialize_number(s, self->start, 0, clock_tick(&self->clock, age) + longest);
    self->period = serialize_number(s, self->period, 2, longest);
    self->width = serialize_number(s, self->width, 1, self->period - 1);
    self->burst = serialize_number(s, self->burst, 0, self->period);
    if (self->burst) {
        int64_t room = (self->period - self->width - 1) / (self->burst > 1 ? self->burst - 1 : 1);
        self->pitch = serialize_number(s, self->pitch, self->width + 1, room);
    }
    self->until = serialize_number(s, self->until, 0, s->sim->now + LONGEST_SECONDS * SECOND);
}
