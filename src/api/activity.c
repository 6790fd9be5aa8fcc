/* What firmware waits for, and its I2C traffic. */
#include "debugger/bus_traffic.h"
#include "debugger/kept_traffic.h"
#include "debugger/waiting.h"

#include <stdlib.h>

crtmcu_wait *crtmcu_find_wait(crtmcu *machine)
{
    found_wait *found = malloc(sizeof *found);
    if (found && waiting_find(machine, found))
        return &found->info;
    free(found);
    return NULL;
}

/* It is the first member of what was allocated. */
void crtmcu_wait_free(crtmcu_wait *wait)
{
    free(wait);
}

crtmcu_traffic *crtmcu_traffic_new(crtmcu *machine, crtmcu_error *error)
{
    crtmcu_traffic *self = calloc(1, sizeof *self);
    if (!self) {
        error_set(error, "out of memory");
        return NULL;
    }
    bus_traffic_attach(self, machine);
    traffic_take_up(self);
    return self;
}

bool crtmcu_traffic_keep(crtmcu_traffic *traffic, crtmcu_error *error)
{
    return traffic_keep(traffic, error);
}

void crtmcu_traffic_free(crtmcu_traffic *traffic)
{
    if (traffic)
        bus_traffic_detach(traffic);
    free(traffic);
}

const crtmcu_i2c_target *crtmcu_traffic_target_at(const crtmcu_traffic *traffic, size_t index)
{
    return index < traffic->target_count ? &traffic->targets[index] : NULL;
}

const crtmcu_heard_message *crtmcu_traffic_message_at(const crtmcu_traffic *traffic, size_t index)
{
    return bus_traffic_message_at(traffic, index);
}
