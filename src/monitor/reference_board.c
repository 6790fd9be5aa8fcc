#include "monitor/reference_board.h"

#include "machine/parts.h"

#include <stdio.h>
#include <string.h>

/* A part is wired to the internal I2C bus, to one of four pins, or to a PWM. */
typedef enum connection { BUS, KEYS, LED, DEGAUSS, MUTE, PWM, CONNECTION_COUNT } connection;

typedef struct family_wiring {
    const char *family;
    const char *settings[CONNECTION_COUNT]; /* A PWM's channel number follows its setting. */
} family_wiring;

static const family_wiring wirings[] = {
    {"nt6862", {"scl=SCL1,sda=SDA1", "pin=ADC0", "pin=P20", "pin=P21", "pin=P22", "pin=DAC"}},
    /* This family has one I2C channel, so its firmware bit-bangs the internal bus. */
    {"nt68p61a", {"scl=P14,sda=P15", "pin=AD0", "pin=P20", "pin=P21", "pin=P22", "pin=DAC"}},
    {"wt6016", {"scl=SCL2,sda=SDA2", "pin=AD0", "pin=PC2", "pin=PC3", "pin=PC4", "pin=DA"}},
};

typedef struct part_row {
    const char *name; /* This is NULL after the last row. */
    const char *kind;
    connection wired_to;
    const char *rest; /* This is the end of the spec, after the connection's settings. */
} part_row;

/* The pull-down keeps the resting voltage, 3.47 V, inside the ADC's linear range. */
#define KEY_LADDER ",down=15k,menu=6.8k,pull-down=22.6k,pull-up=10k,up=47k"

static const part_row monitor_parts[] = {
    {"eeprom", "24c16", BUS, ""},
    /* Its registers are the red, green and blue gains. */
    {"preamp", "registers", BUS, ",address=64,size=3"},
    {"keys", "keys", KEYS, KEY_LADDER},
    {"led", "line", LED, ",active=low"},
    {"degauss", "line", DEGAUSS, ",active=low"},
    {"mute", "line", MUTE, ",active=high"},
    /* Channels 4 and 5 are left out, as the NT6862 has the internal bus on their pins. */
    {"brightness", "filter", PWM, "0,rc=10ms"},
    {"contrast", "filter", PWM, "1,rc=10ms"},
    {"h_position", "filter", PWM, "2,rc=10ms"},
    {"h_size", "filter", PWM, "3,rc=10ms"},
    {"v_position", "filter", PWM, "6,rc=10ms"},
    {"v_size", "filter", PWM, "7,rc=10ms"},
    {"pincushion", "filter", PWM, "8,rc=10ms"},
    {"pincushion_balance", "filter", PWM, "9,rc=10ms"},
    {"trapezoid", "filter", PWM, "10,rc=10ms"},
    {"rotation", "filter", PWM, "11,rc=10ms"},
    {0},
};

/* The three chips take over from the gain registers, and from every PWM but that for rotation. */
static const part_row monitor_osd_parts[] = {
    {"eeprom", "24c16", BUS, ""},
    {"deflection", "tda9112", BUS, ""},
    {"preamp", "tda9210", BUS, ""},
    {"osd", "mtv021", BUS, ""},
    {"keys", "keys", KEYS, KEY_LADDER},
    {"led", "line", LED, ",active=low"},
    {"degauss", "line", DEGAUSS, ",active=low"},
    {"mute", "line", MUTE, ",active=high"},
    {"rotation", "filter", PWM, "11,rc=10ms"},
    {0},
};

static const struct {
    const char *name;
    const part_row *parts;
} boards[] = {{"monitor", monitor_parts}, {"monitor-osd", monitor_osd_parts}};

static const family_wiring *wiring_for(const crtmcu_chip *variant)
{
    for (size_t i = 0; i < sizeof wirings / sizeof wirings[0]; i++)
        if (strcmp(wirings[i].family, variant->family) == 0)
            return &wirings[i];
    return NULL;
}

static bool add_parts(crtmcu *machine, const part_row *rows, crtmcu_error *error)
{
    const family_wiring *wiring = wiring_for(machine_chip_of(machine));
    if (!wiring)
        return FAIL(error, "the reference board does not take the %s",
                    machine_chip_of(machine)->title);
    for (const part_row *row = rows; row->name; row++)
        if (machine_part_named(machine, row->name))
            return FAIL(error, "the reference board has a part named %s, and so has this one",
                        row->name);
    for (const part_row *row = rows; row->name; row++) {
        char spec[128];
        snprintf(spec, sizeof spec, "%s,%s%s", row->kind, wiring->settings[row->wired_to],
                 row->rest);
        if (!machine_add_part(machine, row->name, spec, error))
            return false;
    }
    return true;
}

bool reference_board_add(crtmcu *machine, const char *name, crtmcu_error *error)
{
    for (size_t i = 0; i < sizeof boards / sizeof boards[0]; i++)
        if (strcmp(boards[i].name, name) == 0)
            return add_parts(machine, boards[i].parts, error);
    return FAIL(error, "there is no reference board \"%.40s\" (try %s or %s)", name, boards[0].name,
                boards[1].name);
}
