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
    CRTMCU_RELEASED, /* high impedance */
    CRTMCU_PULL_UP,  /* Only a part of your own can pull through a resistor. */
    CRTMCU_PULL_DOWN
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

/* ---- The library's parts. docs/boards.md has each kind's settings. ---- */

typedef enum crtmcu_setting_type {
    CRTMCU_SETTING_NUMBER, /* also a resistance in ohms, or 0 and 1 for off and on */
    CRTMCU_SETTING_TIME,
    CRTMCU_SETTING_PIN,
    CRTMCU_SETTING_TEXT /* a word such as "low", or any value as crtmcu_add_part() takes it */
} crtmcu_setting_type;

/* It goes in arrays, so it will gain types but no members. Its type says which value counts. */
typedef struct crtmcu_setting {
    const char *name;
    crtmcu_setting_type type;
    int64_t number; /* also a crtmcu_time */
    const crtmcu_pin *pin;
    const char *text;
} crtmcu_setting;

/*
 * As crtmcu_add_part(), with a kind such as "24c64" and settings such as:
 *
 *     {"scl", CRTMCU_SETTING_PIN, .pin = scl}
 *     {"write", CRTMCU_SETTING_TIME, .number = 10 * CRTMCU_MS}
 */
bool crtmcu_fit_part(crtmcu *machine, const char *name, const char *kind,
                     const crtmcu_setting *list, size_t count, crtmcu_error *error);

/*
 * Fills an EEPROM from a dump: binary, records, hex text or PonyProg's .e2p. `name` is what errors
 * call the file.
 */
bool crtmcu_load_eeprom(const crtmcu_part *eeprom, const char *name, const void *bytes, size_t size,
                        crtmcu_error *error);

/* Writes the EEPROM's content, a piece at a time, in the form of a dump that it could load. */
bool crtmcu_save_eeprom(const crtmcu_part *eeprom, const char *name, const void *old,
                        size_t old_size, crtmcu_text_callback *callback, void *user,
                        crtmcu_error *error);

/* ---- A part of your own, on any pins. examples/embed/own_part.c is one. ---- */

/* It lasts as long as its machine. */
typedef struct crtmcu_custom crtmcu_custom;

/*
 * Any callback may be NULL. A callback may look at the machine and call the crtmcu_custom_
 * functions, but must not run, save or free the machine.
 */
typedef struct crtmcu_custom_callbacks {
    size_t size; /* sizeof(crtmcu_custom_callbacks) */
    void *user;
    /*
     * A watched pin has changed its level. The call comes in the same instant, after the chip has
     * dealt with the edge, so a pulse of no width goes unreported.
     */
    void (*edge)(void *user, crtmcu_custom *self, const crtmcu_pin *pin, bool level);
    void (*timer)(void *user, crtmcu_custom *self, unsigned timer);
    /*
     * Snapshots and the debugger keep the part's drives, watches and timers. These two keep the
     * rest of its state, and return false to refuse.
     */
    bool (*save)(void *user, crtmcu_text_callback *callback, void *callback_user);
    bool (*load)(void *user, const void *bytes, size_t size);
} crtmcu_custom_callbacks;

/* The new part drives nothing, watches nothing and has no timer set. `callbacks` is copied. */
crtmcu_custom *crtmcu_add_custom(crtmcu *machine, const char *name,
                                 const crtmcu_custom_callbacks *callbacks, crtmcu_error *error);

/* Gives a part of a loaded snapshot its callbacks, and calls `load` with what was saved. */
crtmcu_custom *crtmcu_connect_custom(crtmcu *machine, const char *name,
                                     const crtmcu_custom_callbacks *callbacks, crtmcu_error *error);

/*
 * The part has a driver of its own on each pin. Drives take effect in the order of the calls and in
 * the same instant: when the callback has returned, or else when the machine next runs.
 *
 * A bad argument to one of these four is a fault of the part. Under a debugger, call them only from
 * callbacks.
 */
void crtmcu_custom_drive(crtmcu_custom *self, const crtmcu_pin *pin, crtmcu_drive level);
void crtmcu_custom_drive_voltage(crtmcu_custom *self, const crtmcu_pin *pin, int millivolts);
void crtmcu_custom_watch(crtmcu_custom *self, const crtmcu_pin *pin, bool watching);

enum { CRTMCU_CUSTOM_TIMERS = 16 };

/* Sets or moves a timer, which fires once after `delay`. A negative delay cancels it. */
void crtmcu_custom_set_timer(crtmcu_custom *self, unsigned timer, crtmcu_time delay);

/* Reports a fault. The part gets no more callbacks, and runs end in CRTMCU_STOP_PART_FAULT. */
void crtmcu_custom_fail(crtmcu_custom *self, const char *message);

/* A sentence with the name, cause and time of the first part that has a fault, or NULL. */
const char *crtmcu_part_fault(const crtmcu *machine);

#ifdef __cplusplus
}
#endif

#endif
