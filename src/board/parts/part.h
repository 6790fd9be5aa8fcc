/* What all parts on the board have in common. Each kind's struct begins with a `part`. */
#ifndef BOARD_PARTS_PART_H
#define BOARD_PARTS_PART_H

#include "board/parts/settings.h"

enum { LONGEST_PART_NAME = 31 };

typedef struct part part;

typedef struct part_kind {
    const char *name;
    size_t size;
    /* Reads the settings, and may fail. It must not touch the machine yet. */
    bool (*configure)(part *self, settings *given, crtmcu_error *error);
    void (*fit)(part *self);
    /* These may be NULL. */
    void (*supply_changed)(part *self);
    double (*signal)(part *self);
    void (*serializer)(part *self, serializer *s);
} part_kind;

struct part {
    crtmcu_part info;
    char name[LONGEST_PART_NAME + 1];
    const char *spec;
    const part_kind *kind;
    chip *chip;
};

extern const part_kind eeprom_kind;
extern const part_kind registers_kind;
extern const part_kind device_kind;
extern const part_kind keys_kind;
extern const part_kind filter_kind;
extern const part_kind line_kind;
extern const part_kind pull_up_kind;
extern const part_kind pull_down_kind;

/* The bare CPU has no supply pin. */
static inline int part_supply_mv(const part *self)
{
    return self->chip->supply_pin ? chip_supply_mv(self->chip) : NOMINAL_SUPPLY_MV;
}

static inline bool part_has_power(const part *self)
{
    return part_supply_mv(self) >= MIN_SUPPLY_MV;
}

/* "menu+up" or "none", as a bit for each key. */
bool keys_parse(const part *self, const char *text, unsigned *held, crtmcu_error *error);
void keys_hold(part *self, unsigned held);

const crtmcu_write *registers_write_at(const part *self, int64_t index);
void device_set_callbacks(part *self, const crtmcu_i2c_device *callbacks);

/* False if the callbacks refuse the state that a snapshot brought. */
bool device_connect(part *self, const crtmcu_i2c_device *callbacks);
void device_free_saved_state(part *self);

#endif
