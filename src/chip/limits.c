/* From the AC tables. */
#include "chip/limits.h"

#define NS NANOSECOND
#define US MICROSECOND

/* clang-format off */
#define NT6862_SECTIONS \
    {[TOPIC_RAM] = "section 3", [TOPIC_MAP] = "sections 3 to 5", [TOPIC_INTERRUPTS] = "section 11", \
     [TOPIC_WATCHDOG] = "section 10", [TOPIC_ADC] = "section 8", [TOPIC_PORTS] = "section 12", \
     [TOPIC_DDC1] = "section 15.1", [TOPIC_I2C_TIMING] = "AC table, DDC2B+ Mode", \
     [TOPIC_SYNC_TIMING] = "AC table"}

/* In the order of i2c_limit. */
#define NT6862_I2C {2500 * NS, 1300 * NS, 800 * NS, 4700 * NS, 800 * NS, 1300 * NS, 200 * NS, 300 * NS, 800 * NS}

/*
 * Inferred: tHPW2's 9.125 µs are for composite sync, as on the NT6862, since they leave no room for
 * the table's own 120 kHz.
 */
const chip_limits nt68f62_limits = {
    .sections = NT6862_SECTIONS,
    .adc_min_percent = 30, .adc_max_percent = 70,
    .hsync = {30000, 120000, 250 * NS, 7 * US, .min_composite_gap = 9125 * NS},
    .vsync = {8, 25000, 8 * US, 300 * US, .min_ddc1_pulse = 500 * NS},
    .i2c = NT6862_I2C,
};

const chip_limits nt6862_limits = {
    .sections = NT6862_SECTIONS,
    .adc_min_percent = 30, .adc_max_percent = 70,
    .hsync = {0, 120000, 250 * NS, 7 * US, 8 * US, .min_composite_gap = 9125 * NS},
    .vsync = {0, 25000, 8 * US, 2000 * US, .min_ddc1_pulse = 500 * NS},
    .i2c = NT6862_I2C,
};

const chip_limits nt68p61a_limits = {
    .sections = {[TOPIC_RAM] = "section 4", [TOPIC_MAP] = "sections 3 to 5",
                 [TOPIC_INTERRUPTS] = "section 11", [TOPIC_WATCHDOG] = "section 10",
                 [TOPIC_ADC] = "section 7 and AC table", [TOPIC_PORTS] = "section 12",
                 [TOPIC_DDC1] = "section 15.1", [TOPIC_I2C_TIMING] = "AC table, DDC2B Mode",
                 [TOPIC_SYNC_TIMING] = "AC table"},
    .adc_min_percent = 30, .adc_max_percent = 70,
    .hsync = {30000, 120000, 500 * NS, 7 * US, .min_composite_gap = 8 * US},
    .vsync = {32, 25000, 8 * US, 300 * US, .min_ddc1_pulse = 500 * NS},
    .i2c = {10 * US, 4700 * NS, 4 * US, 4700 * NS, 4 * US, 4700 * NS, 300 * NS, 300 * NS, 4 * US},
};

const chip_limits wt6016_limits = {
    .sections = {[TOPIC_RAM] = "RAM", [TOPIC_MAP] = "ROM, RAM and Register Map",
                 [TOPIC_INTERRUPTS] = "Interrupt Control", [TOPIC_WATCHDOG] = "Watch-Dog Timer",
                 [TOPIC_PWM] = "PWM D/A Converter", [TOPIC_PORTS] = "I/O Ports", [TOPIC_DDC1] = "DDC Interface",
                 [TOPIC_I2C_TIMING] = "DDC2B Timing",
                 [TOPIC_SYNC_TIMING] = "SYNC Processor Timing"},
    .pwm_zero_is_unstable = true,
    .zeros_must_be_written = true,
    .hsync = {.min_pulse = 250 * NS},
    .vsync = {.min_pulse = 250 * NS, .min_ddc1_pulse = 250 * NS},
    .i2c = {10 * US, 1 * US, 1 * US, 2 * US, 1 * US, 1 * US, 0, 250 * NS, 4 * US},
};
/* clang-format on */

const chip_limits bare_cpu_limits = {0};
