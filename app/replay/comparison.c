#include "replay/comparison.h"

/* The master's bits count too: one differs where the simulated slave pulls SDA out of its turn. */
void comparison_finish(comparison *self)
{
    bus_item *item = &self->item;
    if (!item->bits)
        return;
    if (item->role == ROLE_ADDRESS)
        self->address = item->captured;
    item->address = self->address;
    self->transfers = item->place.transfer;
    self->bytes_read += item->role == ROLE_READ;
    self->acknowledges += is_slaves(item->role) && is_acknowledge(item->role);
    if (item->captured != item->simulated) {
        if (self->difference_count < DIFFERENCES_KEPT)
            self->differences[self->difference_count] = *item;
        self->difference_count++;
    }
    item->bits = 0;
}

void comparison_add(comparison *self, const bus_step *clock, crtmcu_time now, bool simulated)
{
    bus_item *item = &self->item;
    if (clock->role != item->role || clock->place.bit == 0)
        comparison_finish(self);
    if (clock->role == ROLE_NONE)
        return;
    if (!item->bits)
        *item = (bus_item){
            .role = clock->role, .place = clock->place, .time = clock->rise, .machine_time = now};
    uint8_t mask = (uint8_t)(0x80 >> item->bits++);
    if (clock->level)
        item->captured |= mask;
    if (simulated)
        item->simulated |= mask;
}
