/*
 * Wires between pins, and ties to the rails. A tie is a driver on the pin, and not a join with the
 * rail's own pin, so that a port that pulls against VDD cannot switch the chip off.
 */
#include "board/board.h"
#include "format/text.h"

void board_join(board *self, int pin, int other)
{
    net *pins = self->chip->pins;
    if (pins[pin].leader == pins[other].leader)
        return;
    self->wires[self->wire_count++] = (board_link){{pin, other}, self->parts.count};
    net_wire(&pins[pin], &pins[other]);
}

bool board_find_wire_end(const board *self, const char *name, int *end, crtmcu_error *error)
{
    *end = text_equal_nocase(name, "GND") ? RAIL_GND : RAIL_VDD;
    return *end == RAIL_GND || text_equal_nocase(name, "VDD") ||
           find_pin(self->chip->variant, name, end, error);
}

/* Gives the rail that an end is, or is tied to; otherwise 0. */
static int rail_of(const board *self, int end)
{
    if (end < 0)
        return end;
    const net *pins = self->chip->pins;
    for (const board_link *each = self->wires; each < self->wires + self->wire_count; each++)
        if (each->pins[1] < 0 && pins[each->pins[0]].leader == pins[end].leader)
            return each->pins[1];
    return 0;
}

static void tie(board *self, int pin, int rail)
{
    self->wires[self->wire_count++] = (board_link){{pin, rail}, self->parts.count};
    driver_init(&self->ties[pin], &self->chip->pins[pin]);
    driver_set(&self->ties[pin], rail == RAIL_GND ? DRIVE_LOW : DRIVE_TIED_HIGH);
}

bool board_wire(board *self, int end, int other_end, crtmcu_error *error)
{
    int rail = rail_of(self, end);
    int other_rail = rail_of(self, other_end);
    if (rail && other_rail && rail != other_rail)
        return FAIL(error, "this wire would short VDD to GND");
    if (end >= 0 && other_end >= 0)
        board_join(self, end, other_end);
    else if (!rail)
        tie(self, end, other_rail);
    else if (!other_rail)
        tie(self, other_end, rail);
    return true;
}
