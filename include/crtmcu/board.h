/*
 * The board around the chip, with handles and structs in place of text.
 *
 *     const crtmcu_pin *key = crtmcu_find_pin(machine, "P15", &error);
 *     crtmcu_drive_pin(machine, 10 * CRTMCU_MS, key, CRTMCU_LOW, &error);
 *
 *     const crtmcu_i2c_message read_edid[] = {
 *         {.address = 0x50, .length = 1, .data = (const uint8_t[]){0}},
 *         {.address = 0x50, .length = 128, .flags = CRTMCU_I2C_READ},
 *     };
 *     const crtmcu_transfer *edid = crtmcu_i2c_transfer(machine, 0, read_edid, 2, &error);
 *
 * These inputs share one queue with those of crtmcu_input(): each happens at `time`, or now if that
 * has passed, and those for the same time happen in the order of the calls.
 */
#ifndef CRTMCU_BOARD_H
#define CRTMCU_BOARD_H

#include <crtmcu/crtmcu.h>

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Pins ---- */

/* A handle never expires, and serves every machine with the same chip. */
typedef struct crtmcu_pin crtmcu_pin;

/* Finds a pin by any of its datasheet names, in any case. */
const crtmcu_pin *crtmcu_find_pin(const crtmcu *machine, const char *name, crtmcu_error *error);

/* The pin's main name, as crtmcu_pin_at() gives it. */
const char *crtmcu_pin_name(const crtmcu_pin *pin);

/* 0 or 1; -1 if the handle is NULL or belongs to another chip. */
int crtmcu_pin_level(crtmcu *machine, const crtmcu_pin *pin);

/* The voltage at this instant; -1 as above. */
int crtmcu_pin_millivolts(crtmcu *machine, const crtmcu_pin *pin);

typedef enum crtmcu_drive {
    CRTMCU_LOW,
    CRTMCU_HIGH,
    CRTMCU_RELEASED /* high impedance */
} crtmcu_drive;

/* As the inputs "P15=0", "P15=1" and "P15=z". */
bool crtmcu_drive_pin(crtmcu *machine, crtmcu_time time, const crtmcu_pin *pin, crtmcu_drive level,
                      crtmcu_error *error);

/* As the input "ADC0=2.35V", from 0 to 15000 mV. */
bool crtmcu_drive_voltage(crtmcu *machine, crtmcu_time time, const crtmcu_pin *pin, int millivolts,
                          crtmcu_error *error);

/* ---- I2C transfers on the connector's DDC lines ---- */

enum { CRTMCU_I2C_READ = 1 };

/* As Linux's struct i2c_msg. It goes in arrays, so it will gain flags but no members. */
typedef struct crtmcu_i2c_message {
    uint16_t address;    /* seven bits */
    uint16_t flags;      /* 0 for a write, or CRTMCU_I2C_READ */
    size_t length;       /* up to 65535 bytes */
    const uint8_t *data; /* what a write sends; a read's bytes arrive in the crtmcu_transfer */
} crtmcu_i2c_message;

/*
 * As the input "i2c=...": up to 42 messages, which are copied, with repeated STARTs between them.
 * The result fills in as the machine runs. It is also the last of crtmcu_transfer_at().
 */
const crtmcu_transfer *crtmcu_i2c_transfer(crtmcu *machine, crtmcu_time time,
                                           const crtmcu_i2c_message *messages, size_t count,
                                           crtmcu_error *error);

#ifdef __cplusplus
}
#endif

#endif
