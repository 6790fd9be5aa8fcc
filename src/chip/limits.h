/* What a datasheet demands of firmware and of signals, for the findings. A limit of 0 is none. */
#ifndef CHIP_LIMITS_H
#define CHIP_LIMITS_H

#include "sim/clock.h"

#include <stdbool.h>

/* The topics of the rules. A chip names its datasheet's section for each. */
typedef enum topic {
    TOPIC_RAM,
    TOPIC_MAP,
    TOPIC_INTERRUPTS,
    TOPIC_WATCHDOG,
    TOPIC_PWM,
    TOPIC_ADC,
    TOPIC_PORTS,
    TOPIC_DDC1,
    TOPIC_I2C_TIMING,
    TOPIC_SYNC_TIMING,
    TOPIC_COUNT
} topic;

/* The pulse is the shorter of the two levels. */
typedef struct sync_limits {
    int min_hz;
    int max_hz;
    sim_time min_pulse;
    sim_time max_pulse;
    sim_time min_gap;
    sim_time min_composite_gap;
    sim_time min_ddc1_pulse; /* in place of min_pulse, for a Vsync that only clocks DDC1 */
} sync_limits;

typedef enum i2c_limit {
    I2C_PERIOD, /* 1 / fSCL */
    I2C_LOW,
    I2C_HIGH,
    I2C_BUS_FREE,
    I2C_START_HOLD,
    I2C_START_SETUP,
    I2C_DATA_HELD,
    I2C_DATA_SET_UP,
    I2C_STOP_SETUP,
    I2C_LIMIT_COUNT
} i2c_limit;

typedef struct chip_limits {
    const char *sections[TOPIC_COUNT];
    bool pwm_zero_is_unstable;
    bool zeros_must_be_written; /* where the table has "0" among a register's written bits */
    int adc_min_percent;        /* of the supply */
    int adc_max_percent;
    sync_limits hsync;
    sync_limits vsync;
    sim_time i2c[I2C_LIMIT_COUNT]; /* the minimum times, on the DDC channels */
} chip_limits;

extern const chip_limits nt68f62_limits;
extern const chip_limits nt6862_limits;
extern const chip_limits nt68p61a_limits;
extern const chip_limits wt6016_limits;
extern const chip_limits bare_cpu_limits;

#endif
