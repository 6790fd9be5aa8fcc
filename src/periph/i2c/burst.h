/*
 * Bursts: the shortcut that moves whole bytes on an I2C bus.
 *
 * Within a byte, the line engines talk only to each other. Their owners hear nothing until the
 * eighth fall of SCL, where a receiver is asked for its acknowledge, or the ninth. So while SCL is
 * low, the engines' events up to that fall go into a backlog (sim/backlog.h), provided that
 * - both nets are plain, pulled up, and held low only by the master and one slave, its partner,
 * - all their listeners are line engines and DDC ports on these same two nets, or ignore this
 *   master's backlog,
 * - and each port finds that the clocks will not matter to its chip or its timing check.
 *
 * If nothing looks at the bus meanwhile, the burst ends by putting engines and nets straight into
 * the state that they have just before that fall, which is then made as usual. Anything else gets
 * the real edges from the backlog, and a new burst may begin with the next bit.
 *
 * So a byte that the DDC host reads is one burst, and a byte that is written is two, of which the
 * second is its acknowledge bit. While the partner stretches the clock, the backlog has no end, and
 * the slave's owner ends it.
 */
#ifndef PERIPH_I2C_BURST_H
#define PERIPH_I2C_BURST_H

#include "periph/i2c/lines.h"

enum { I2C_BURST_MAX_SLAVES = 16 };

/* The listeners that share a bus with a master. */
typedef struct i2c_roster {
    uint64_t listener_moves; /* of both nets, when it was made; 0 if it never was */
    bool is_complete;        /* No listener needs the edges. */
    int slave_count;
    struct i2c_slave *slaves[I2C_BURST_MAX_SLAVES];
    const struct i2c_master *other_master; /* may be NULL, as may the next */
    const struct ddc_port *port;
} i2c_roster;

typedef struct i2c_burst {
    i2c_roster roster;
    backlog backlog;
    struct i2c_slave *partner; /* may be NULL */
    int last_clock;            /* 8 or 9 */
    sim_time first_rise;
    int64_t finished; /* It counts the bursts whose edges were never made, for tests. */
} i2c_burst;

/* A burst's number of clocks, and the shortest of each time in them. */
typedef struct i2c_clock_times {
    int clocks;
    sim_time period;
    sim_time low;
    sim_time high;
    sim_time data_hold;
    sim_time data_setup;
} i2c_clock_times;

void i2c_burst_init(struct i2c_master *master);

/* Call it when the engines have scheduled all that they will do before SCL rises. */
void i2c_burst_try(struct i2c_master *master);

/*
 * A slave calls these two around a change of its own state. The first is as i2c_burst_end(), but
 * cheaper after a stretch, and gives the master. The second takes the nets and listeners on trust.
 */
struct i2c_master *i2c_burst_interrupt(backlog *held);
void i2c_burst_try_again(struct i2c_master *master);

/* Brings the engines on these lines up to the present. Call it before you read or change one. */
static inline void i2c_burst_end(const i2c_lines *lines)
{
    net_end_backlog(lines->scl.net);
}

/* A burst knows the listeners of SCL by these callbacks. */
void i2c_master_scl_edge(void *owner, bool level);
void i2c_slave_scl_edge(void *owner, bool level);
void ddc_port_scl_edge(void *owner, bool level);

#endif
