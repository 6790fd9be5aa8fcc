/* A chip's sources of reset: the RESET pin, the supply and the watchdog. */
#ifndef PERIPH_SUPERVISOR_H
#define PERIPH_SUPERVISOR_H

#include "sim/net.h"

typedef enum reset_cause { RESET_BY_WATCHDOG, RESET_BY_PIN, RESET_BY_SUPPLY } reset_cause;

typedef struct supervisor_timing {
    sim_time watchdog;
    sim_time pin_filter;    /* a shorter low on RESET is ignored */
    sim_time supply_filter; /* and so is a shorter dip of the supply */
    sim_time supply_hold;   /* the reset outlasts the dip by this */
} supervisor_timing;

typedef struct supervisor_client {
    void (*hold)(void *owner, reset_cause cause, sim_time since);
    void (*release)(void *owner);
    void *owner;
} supervisor_client;

/* An active-low input that holds the chip in reset once it has been low for `filter`. */
typedef struct reset_input {
    struct supervisor *parent;
    reset_cause cause;
    edge_listener listener;
    event filter_ends;
    event hold_ends;
    sim_time filter;
    sim_time hold;
    sim_time fell_at;
    bool holding;
} reset_input;

typedef struct supervisor {
    reset_input pin;
    reset_input supply;
    bool forced;
    event watchdog;
    sim_time deadline;
    sim_time watchdog_period;
    supervisor_client client;
} supervisor;

/* Both nets are taken to be high. The supply's thresholds set the voltage that resets. */
void supervisor_init(supervisor *self, sim *world, net *reset_pin, net *supply,
                     supervisor_timing timing, supervisor_client client);
void supervisor_clear_watchdog(supervisor *self);

/* Holds the chip as the pin would, while the pin carries the programming voltage. */
void supervisor_force(supervisor *self, bool forced);
void supervisor_serialize(supervisor *self, serializer *s);

#endif
