/* The chip's addresses, pins and blocks, for this folder alone. */
#ifndef CHIP_WT6016_WT6016_H
#define CHIP_WT6016_WT6016_H

#include "chip/chip.h"
#include "chip/wt6016/readings.h"
#include "periph/i2c/ddc_port.h"
#include "periph/i2c/master.h"
#include "periph/sync/first_level.h"
#include "periph/sync/processor.h"
#include "periph/timer.h"

/* clang-format off */
enum {
    DUTY0 = 0x00, DUTY1, DUTY2, DUTY3, DUTY4, DUTY5, DUTY6, DUTY7, DUTY8, DUTY9, DUTY10, DUTY11,
    DUTY12, DUTY13,
    PORTD = 0x0F, PAFUNC, PORTA, PBOE, PORTB, PCOE, PORTC,
    SYNC1 = 0x16, SYNC2,
    DDCDATA = 0x18, DDCCON,
    INTCON = 0x1A, TIMER, CLRWDT,
    I2CDATA = 0x1D, I2CADDR, I2CCON,
    ADCON = 0x20,
    REGISTER_COUNT
};

/* A port's pins are consecutive. */
enum {
    PA0, PA1, PA2, PA3, PA4, PA5, PA6, PA7,
    PB0, PB1, PB2, PB3, PB4, PB5, PB6,
    PC0, PC1, PC2, PC3, PC4, PC5, PC6, PC7,
    PD0, PD1,
    DA0, DA1, DA2, DA3, DA4, DA5, DA6, DA7,
    HSYNC, VSYNC, RESET, VDD, GND, OSCO, OSCI,
    PIN_COUNT
};

enum {
    VSO = PA6, HSO = PA7, HLFO = PB0, HLFI = PB1, PAT = PB3, SCL2 = PB4, SDA2 = PB5, IRQB = PB6,
    SCL1 = PD0, SDA1 = PD1
};
/* clang-format on */

enum { PWM_COUNT = 14, FIRST_SHARED_PWM = 8, ADC_COUNT = 2 };

enum { PORTD_ENPD = 0x10, INTCON_RDDC = 0x04, I2CCON_ENI2C = 0x10 };

/* DDC2B Timing. */
#define WT6016_DATA_SETUP (500 * NANOSECOND)

typedef struct wt6016_sync {
    sync_processor processor;
    first_level vsync_level;
    timer v_counter;
    event h_gate;
    bool counts_h; /* H/V */
    bool seen_vsync;
    int overflows;
    bool ready;
    uint16_t count;
} wt6016_sync;

typedef struct wt6016_ddc {
    ddc_port port;
    uint8_t status; /* as DDCCON reads, but for DDC2B */
    bool buffer_is_empty;
    bool has_ddc1_data;  /* firmware has written a DDC1 byte, so an underrun is its fault */
    bool waits;          /* an acknowledge or STOP has not been answered */
    bool locked;         /* into DDC2B, by its address */
    int idle_vsyncs;     /* with SCL high, since the switch to DDC2B */
    int unbroken_vsyncs; /* of those, since SCL was last low */
} wt6016_ddc;

typedef struct wt6016_i2c {
    i2c_slave slave;
    i2c_master master;
    uint8_t status; /* as I2CCON reads */
    bool interrupts;
    bool mss;
    bool start_wanted;
    bool byte_wanted;
    bool stop_wanted;
    bool byte_before_stop; /* it was wanted when MSS was cleared, and is still to go */
    bool address_is_next;
} wt6016_i2c;

typedef struct wt6016 {
    edge_listener irq_pin;
    bool external_request;
    bool int0;           /* as the CPU last saw it */
    bool int0_was_taken; /* since it rose */
    cpu_observer int0_entry;
    event int0_check;
    event time_out;
    bool timed_out;
    timer sampler;
    uint8_t samples;
    wt6016_sync sync;
    wt6016_ddc ddc;
    wt6016_i2c i2c;
} wt6016;

/* wt6016.c */
void wt6016_init(chip *c);
void wt6016_reset(chip *c);
void wt6016_serialize(chip *c, serializer *s);
uint8_t wt6016_peek(chip *c, uint8_t address);
void wt6016_was_read(chip *c, uint8_t address);
sim_time wt6016_steady_until(chip *c, uint8_t address, uint8_t bits);
void wt6016_write(chip *c, uint8_t address, uint8_t value);
uint32_t wt6016_requests(const chip *c, bool nmi);
ddc_port *wt6016_ddc_port(chip *c, int channel);
const sync_processor *wt6016_sync_processor(const chip *c);

/* interrupts.c */
void wt6016_interrupts_init(chip *c);
void wt6016_interrupts_reset(chip *c);
uint8_t wt6016_interrupts_peek(chip *c, uint8_t address);
sim_time wt6016_interrupts_steady_until(chip *c, uint8_t address);
void wt6016_interrupts_was_read(chip *c, uint8_t address);
void wt6016_start_timer(chip *c, uint8_t count);
void wt6016_update_interrupts(chip *c);

/* io.c */
void wt6016_io_init(chip *c);
void wt6016_io_reset(chip *c);
uint8_t wt6016_io_peek(chip *c, uint8_t address);
sim_time wt6016_io_steady_until(chip *c, uint8_t address, uint8_t bits);
void wt6016_io_configure(chip *c);
void wt6016_io_drive_port(chip *c, uint8_t address); /* any register of the ports A to C */

/* sync.c */
void wt6016_sync_init(chip *c);
void wt6016_sync_reset(chip *c);
void wt6016_sync_serialize(chip *c, serializer *s);
void wt6016_sync_configure(chip *c);
uint8_t wt6016_sync_peek(chip *c, uint8_t address);
void wt6016_sync_result_was_read(chip *c);
sim_time wt6016_sync_result_steady_until(const chip *c);

/* ddc.c */
void wt6016_ddc_init(chip *c);
void wt6016_ddc_reset(chip *c);
void wt6016_ddc_serialize(chip *c, serializer *s);
void wt6016_ddc_configure(chip *c);
void wt6016_ddc_vsync(void *owner);
bool wt6016_ddc_interrupts(const chip *c);
uint8_t wt6016_ddc_status(const chip *c);
void wt6016_ddc_write(chip *c, uint8_t address);

/* i2c.c */
void wt6016_i2c_init(chip *c);
void wt6016_i2c_serialize(chip *c, serializer *s);
void wt6016_i2c_write(chip *c, uint8_t address);

#endif
