#include "host/comparison.h"

void comparison_keep(comparison *self, const crtmcu_difference *item)
{
    if (item->captured == item->simulated)
        return;
    if (self->difference_count < MAX_DIFFERENCES)
        self->differences[self->difference_count] = *item;
    self->difference_count++;
}

/* The master's bits count too: one differs where the simulated slave pulls SDA out of its turn. */
void comparison_finish(comparison *self)
{
    crtmcu_difference *item = &self->item;
    if (!item->bits)
        return;
    if (item->role == CRTMCU_ROLE_ADDRESS) {
        self->address = item->captured;
        self->in_ignored_message = item->bits >= 7 && self->is_ignored[item->captured >> 1];
        self->ignored_messages += self->in_ignored_message;
    }
    item->address = self->address;
    self->transfers = item->transfer;
    if (!self->in_ignored_message) {
        self->bytes_read += item->role == CRTMCU_ROLE_READ;
        self->acknowledges +=
            item->role == CRTMCU_ROLE_ADDRESS_ACK || item->role == CRTMCU_ROLE_WRITE_ACK;
        comparison_keep(self, item);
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
