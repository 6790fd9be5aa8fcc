/* The timing of the transfers on a DDC channel, whoever drives them. A transfer counts once. */
#ifndef CHECK_I2C_TIMING_H
#define CHECK_I2C_TIMING_H

#include "check/list.h"
#include "periph/i2c/ddc_port.h"

typedef struct i2c_timing {
    finding_list *list;
    const sim_time *min; /* by i2c_limit */
    int scl_pin;
    net *scl;
    net *sda;

    bool in_transfer;
    bool is_reported;
    int rises;         /* since the last START, up to 2 */
    sim_time started;  /* the time of the last START */
    sim_time stopped;  /* the time of the last transfer's STOP; 0 if it had none */
    i2c_limit broken;  /* the first violated limit in the enum's order, or I2C_LIMIT_COUNT */
    sim_time measured; /* the time that violated it */
} i2c_timing;

void i2c_timing_init(i2c_timing *self, finding_list *list, int channel);

/* For ddc_port.watch and ddc_port.watcher_allows_burst. */
void i2c_timing_watch(void *watcher, ddc_bus_event what);
bool i2c_timing_allows_burst(void *watcher, const i2c_clock_times *least);
void i2c_timing_serialize(i2c_timing *self, serializer *s);

#endif
