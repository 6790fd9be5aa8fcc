/* What all parts on the board have in common. Each kind's struct begins with a `part`. */
#ifndef BOARD_PARTS_PART_H
#define BOARD_PARTS_PART_H

#include "board/parts/settings.h"
#include "board/parts/write_log.h"

enum { LONGEST_PART_NAME = 31 };

typedef struct part part;

typedef struct part_kind {
    const char *name;
    size_t size;
    /* Reads the settings, and may fail. It must not touch the machine yet. */
    bool (*configure)(part *self, settings *given, crtmcu_error *error);
    void (*fit)(part *self);
    /* The rest may be NULL. `signal` gives the value of crtmcu_signal(). */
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
    write_log *log; /* NULL unless the part logs its writes */
    void *storage;  /* The part may put a block from malloc() here, which is freed with it. */
};

extern const part_kind eeprom_kind;
extern const part_kind registers_kind;
extern const part_kind device_kind;
extern const part_kind keys_kind;
extern const part_kind button_kind;
extern const part_kind switch_kind;
extern const part_kind connector_kind;
extern const part_kind custom_kind;
extern const part_kind filter_kind;
extern const part_kind line_kind;
extern const part_kind pull_up_kind;
extern const part_kind pull_down_kind;

static inline int part_supply_mv(const part *self)
{
    return board_supply_mv(self->chip);
}

static inline bool part_has_power(const part *self)
{
    return part_supply_mv(self) >= MIN_SUPPLY_MV;
}

/* Gives the name of a ladder's key, from index 0 until NULL. */
const char *keys_name_at(const part *self, int index);

/* `held` has a bit for each key. */
void keys_hold(part *self, unsigned held);

/* These serve buttons and switches. */
bool contact_parse(const part *self, const char *text, bool *closed, crtmcu_error *error);
void contact_set(part *self, bool closed);

net *line_pin(const part *self);

/* Whether this is a `registers` part whose first three are the red, green and blue gains. */
bool registers_are_gains(const part *base);

/* Changes the setting `status` of a `registers` part. Snapshots keep only the original setting. */
void registers_set_status(part *base, uint8_t status);

void device_set_callbacks(part *self, const crtmcu_i2c_device *callbacks);

/* Returns false if the callbacks refuse the state that a snapshot brought. */
bool device_connect(part *self, const crtmcu_i2c_device *callbacks);

#endif
