/*
 * A chip is data plus glue. A family is a table of registers and pins with the functions that join
 * them to blocks; a variant is a row that picks a family, memory sizes and a package.
 */
#ifndef CHIP_FAMILY_H
#define CHIP_FAMILY_H

#include "chip/limits.h"
#include "periph/otp.h"
#include "periph/reading.h"
#include "periph/supervisor.h"

#include <crtmcu/crtmcu.h>

typedef struct chip chip;

/* What only some variants of a family have. A register or pin names those that it needs. */
enum { FEATURE_FLASH = 1 << 0, FEATURE_OTP = 1 << 1 };

/*
 * Bit names run from bit 7 down, with "/" before an active-low one. An unused bit is "-", or the
 * digit that it reads as or must be written as. "-" reads as 0.
 */
typedef struct register_row {
    const char *name;       /* NULL for an empty address */
    uint8_t reset;          /* of what is written, or else of what is read */
    const char *read_bits;  /* NULL if write-only */
    const char *write_bits; /* NULL if read-only */
    unsigned needs;
    uint8_t doubtful_bits; /* unused bits that the family's `peek` supplies, as a reading decides */
} register_row;

/* What a register does, in the forms that <crtmcu/registers.h> gives. Times are for 8 MHz. */
typedef struct register_text {
    const char *summary;
    const char *bits;
} register_text;

typedef enum package { PACKAGE_40, PACKAGE_42, PACKAGE_COUNT } package;

typedef enum pin_trait {
    PIN_PLAIN,
    PIN_PULLED_UP,   /* inside the chip, whatever the firmware does */
    PIN_PULLED_DOWN, /* likewise */
    PIN_OPEN_DRAIN,  /* in one of its functions, so that a board must pull it up */
} pin_trait;

typedef struct pin_row {
    const char *name;
    const char *other_names;        /* with spaces between */
    uint8_t numbers[PACKAGE_COUNT]; /* 0 where the package lacks it */
    pin_trait trait;
    thresholds thresholds; /* zeros for TTL levels */
    unsigned needs;
} pin_row;

typedef struct pwm_row {
    const char *name;
    uint8_t address;
    int pin;
    bool is_push_pull;
} pwm_row;

enum { CHIP_I2C_BUSES = 2 };

typedef struct i2c_pins {
    int scl;
    int sda;
} i2c_pins;

/* The pins that join the chip to the connector's sync, the deflection and the video amplifier. */
typedef enum video_pin {
    VIDEO_HSYNC_IN,
    VIDEO_VSYNC_IN,
    VIDEO_HSYNC_OUT,
    VIDEO_VSYNC_OUT,
    VIDEO_PATTERN,
    VIDEO_PIN_COUNT
} video_pin;

enum { NO_VIDEO_PIN = -1 };

typedef struct chip_family {
    const register_row *registers; /* by address */
    const register_text *texts;    /* by address */
    int register_count;
    const pin_row *pins;
    int pin_count;
    const pwm_row *pwms; /* the chip keeps these in step with their registers */
    int pwm_count;
    int pwm_steps_per_period; /* of the crystal */
    i2c_pins buses[CHIP_I2C_BUSES];
    int ddc_channels;      /* how many of the buses, from the first, can serve DDC */
    const int *video_pins; /* These are by video_pin. It is NULL in a family without sync. */
    const otp_pinout *otp;
    const reading_row *readings;
    size_t reading_count;
    uint8_t watchdog_address;
    uint64_t
        latches; /* a bit for each port register, to which writing what it holds does nothing */
    bool mirrors_stack;  /* $0180-$01FF is $0080-$00FF */
    bool lacks_nmi;      /* so that $FFFA is ordinary ROM */
    bool starts_cleared; /* RAM and registers are 0 at power-up, not undetermined */

    size_t state_size;
    void (*init)(chip *self);
    void (*serialize)(chip *self, serializer *s); /* after the pins and chip.written */
    /* May be NULL. The user has made a choice; loading a snapshot does not call it. */
    void (*readings_changed)(chip *self);
    /* The rest may be NULL in a family without registers. */
    void (*reset)(chip *self);
    /* Has no effect on the chip. Unused bits are filled in from the table afterwards. */
    uint8_t (*peek)(chip *self, uint8_t address);
    void (*was_read)(chip *self, uint8_t address); /* a read's side effects; may be NULL */
    /*
     * For skipping idle loops: the time until which reads have no side effect and give the same
     * value in `bits`, unless an event or a write comes first. 0 if a read has an effect now.
     */
    sim_time (*steady_until)(chip *self, uint8_t address, uint8_t bits);
    /* chip.written has the new value already. */
    void (*write)(chip *self, uint8_t address, uint8_t value);

    /* For the findings. The requests that are pending and enabled, for NMI's vector or IRQ's. */
    uint32_t (*requests)(const chip *self, bool nmi);
    const char *request_names; /* from bit 0 up, with spaces between */
    struct ddc_port *(*ddc_port)(chip *self, int channel);
    const struct sync_processor *(*sync)(const chip *self);
} chip_family;

typedef struct chip_variant {
    crtmcu_chip info;
    const chip_family *family;
    unsigned features;
    const void *traits; /* analog data, of a type that the family defines */
    const chip_limits *limits;
} chip_variant;

static inline bool family_has_pwm_at(const chip_family *family, uint16_t address)
{
    return address >= family->pwms[0].address &&
           address <= family->pwms[family->pwm_count - 1].address;
}

/* NULL past the last. */
const chip_variant *chip_variant_at(size_t index);
const chip_variant *chip_variant_named(const char *name);

/* 0 if the variant lacks the pin. */
int variant_pin_number(const chip_variant *variant, int pin);
bool variant_has_pin(const chip_variant *variant, int pin);

static inline bool variant_has_register(const chip_variant *variant, unsigned address)
{
    if (address >= (unsigned)variant->family->register_count)
        return false;
    const register_row *row = &variant->family->registers[address];
    return row->name && !(row->needs & ~variant->features);
}

/* Finds a pin by any of its names, in any case, with or without a leading "/". -1 if none. */
int variant_find_pin(const chip_variant *variant, const char *name);

/* A register's bits, sorted by how its row writes them. */
typedef struct bit_masks {
    uint8_t named;
    uint8_t ones;  /* "1" */
    uint8_t zeros; /* "0" */
    uint8_t meant; /* all but "-" */
} bit_masks;

bit_masks masks_of(const char *bits);

#endif
