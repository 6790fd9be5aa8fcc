#include "host/comparison.h"

/* The master's bits count too: one differs where the simulated slave pulls SDA out of its turn. */
void comparison_finish(comparison *self)
{
    crtmcu_difference *item = &self->item;
    if (!item->bits)
        return;
    if (item->role == CRTMCU_ROLE_ADDRESS)
        self->address = item->captured;
    item->address = self->address;
    self->transfers = item->transfer;
    self->bytes_read += item->role == CRTMCU_ROLE_READ;
    self->acknowledges +=
        item->role == CRTMCU_ROLE_ADDRESS_ACK || item->role == CRTMCU_ROLE_WRITE_ACK;
    if (item->captured != item->simulated) {
        if (self->difference_count < MAX_DIFFERENCES)
            self->differences[self->difference_count] = *item;
        self->difference_count++;
    }
    item->bits = 0;
}

void comparison_add(comparison *self, const bus_step *clock, crtmcu_time now, bool simulated)
{
    crtmcu_difference *item = &self->item;
    if (clock->role != item->role || clock->place.bit == 0)
        comparison_finish(self);
    if (clock->role == CRTMCU_ROLE_NONE)
        return;
    if (!item->bits)
        *item = (crtmcu_difference){.role = clock->role,
                                    .transfer = clock->place.transfer,
                                    .message = clock->place.message,
                                    .byte = clock->place.byte,
                                    .time = clock->rise,
                                    .machine_time = now};
    uint8_t mask = (uint8_t)(0x80 >> item->bits++);
    if (clock->level)
        item->captured |= mask;
    if (simulated)
        item->simulated |= mask;
}
