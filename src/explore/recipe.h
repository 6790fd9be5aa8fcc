/* A candidate for the board: a plain value, from which a machine or a board file is made. */
#ifndef EXPLORE_RECIPE_H
#define EXPLORE_RECIPE_H

#include "explore/eeprom_blocks.h"
#include "explore/text_buffer.h"
#include "explore/traffic.h"

enum { FILL_SIZE = 16 };
enum { MAX_DEVICES = 12, MAX_PRESETS = 6, NO_STATUS = -1, NO_PIN_INDEX = -1, SUPPLY_MV = 5000 };

typedef enum device_model {
    MODEL_REGISTERS,
    MODEL_EEPROM,
    MODEL_TDA9112,
    MODEL_TDA9210,
    MODEL_MTV021
} device_model;

/* The memory of an LM1247's display is watched as if it were this one register. */
enum { LM1247_DISPLAY = 0xFF };

typedef struct device_plan {
    device_model model;
    uint8_t scl;
    uint8_t sda;
    uint8_t address;
    bool is_on_hardware_bus;
    bool is_left_off; /* The firmware gets further if nothing answers here. */
    int pointer_bytes;

    uint32_t size; /* These are an EEPROM's. A page of 0 is the usual one for the size. */
    uint32_t page;
    named_blocks named;
    bool has_unused_first_block;
    bool is_filled; /* It starts with `fill` over and over, and not blank. */
    uint8_t fill[FILL_SIZE];

    bool takes_connector_sync; /* A TDA9112 otherwise listens to the chip's sync outputs. */
    bool locks_widely; /* Its own range of frame rates then hides no limit of the firmware. */

    bool is_lm1247; /* It has no model, but its subaddresses are known. */

    int status; /* These are for plain registers. */
    struct {
        uint16_t subaddress;
        uint8_t value;
    } presets[MAX_PRESETS];
    int preset_count;
} device_plan;

/* One press of a key after power-up, for a monitor that starts switched off. */
typedef struct power_press {
    int pin; /* NO_PIN_INDEX if none is needed */
    int millivolts;
    sim_time time;
} power_press;

#define PRESS_TIME (300 * MILLISECOND)

typedef struct recipe {
    const chip_variant *variant;
    uint8_t choices[CHIP_MAX_READINGS];
    device_plan devices[MAX_DEVICES];
    int device_count;
    const uint8_t *eeprom; /* the first EEPROM's content, or NULL if it is blank */
    size_t eeprom_size;
    pin_set tied_low;
    int16_t rest_mv[CHIP_MAX_PINS]; /* of the ADC's inputs, and of the pins of keys */
    power_press press;
    bool uses_second_channel; /* The connector is on the chip's second DDC channel. */

    /* These are not part of the board, but of how it is tried. */
    int mode;          /* an index for first_mode() */
    sim_time patience; /* the longest that the firmware is taken to wait before a further step */
    sim_time shortest_boot; /* The picture is known to take this long. */
} recipe;

recipe recipe_bare(const chip_variant *variant);

/* It is the same for two boards that a search need not tell apart. */
uint64_t recipe_hash(const recipe *self);

/* The device that answers there, or NULL. */
const device_plan *recipe_device_at(const recipe *self, const callee *called);

/* Adds devices for unanswered calls, and mends those that the calls contradict. True if it did. */
bool recipe_adopt(recipe *self, const traffic *seen);

/* Shrinks each EEPROM to the smallest that the traffic and the code allow, and names the parts. */
void recipe_tighten(recipe *self, const traffic *seen, const code_map *map,
                    const code_set *executed);

/*
 * A TDA9112 whose outputs are never enabled is a relative with fewer registers, and its model would
 * leave the tube dark. This puts plain registers with its last status there. True if it did.
 */
bool recipe_replace_idle_deflection(recipe *self, const traffic *seen);

/* Moves the devices that are left off, or that nothing has called, to `dropped`, and returns how
 * many there are. */
int recipe_drop_unused(recipe *self, const traffic *seen, bool keeps_uncalled,
                       device_plan dropped[MAX_DEVICES]);

/* The pins of all its I2C buses. */
pin_set recipe_bus_pins(const recipe *self);

typedef struct part_word {
    char text[24];
} part_word;

part_word device_name(const recipe *self, int index);
part_word device_kind_name(const device_plan *device);
pin_label device_scl(const recipe *self, const device_plan *device);
pin_label device_sda(const recipe *self, const device_plan *device);

/* Writes the kind and the settings, as crtmcu_add_part() takes them. */
void device_write_spec(const recipe *self, int index, text_buffer *out);

bool recipe_set_readings(const recipe *self, crtmcu *machine, crtmcu_error *error);

/* Fits the board to a new machine. */
bool recipe_fit(const recipe *self, crtmcu *machine, crtmcu_error *error);

#endif
