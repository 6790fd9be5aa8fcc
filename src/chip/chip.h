/* One chip: a CPU, its memory, a net for each pin, its PWMs, and its family's other blocks. */
#ifndef CHIP_CHIP_H
#define CHIP_CHIP_H

#include "chip/isp.h"
#include "cpu/cpu.h"
#include "periph/adc.h"
#include "periph/pwm.h"
#include "sim/error.h"

enum { CHIP_MAX_PINS = OTP_MAX_PINS, CHIP_MAX_REGISTERS = 64, CHIP_MAX_PWMS = 14 };
enum { CHIP_MAX_READINGS = 32 };

enum { MIRROR_BASE = 0x0180, MIRROR_SIZE = 0x80, MIRRORED_BASE = 0x0080 };

enum { NOMINAL_CRYSTAL_HZ = 8000000, NOMINAL_SUPPLY_MV = 5000 };

/* `nominal_ns` must stay within what a sim_clock can hold. */
enum { MIN_CRYSTAL_HZ = 1000, MAX_CRYSTAL_HZ = 24000000 };

/* Inferred: below this no chip has power, whatever its low-voltage reset does above. */
enum { MIN_SUPPLY_MV = 2000 };

typedef void reset_listener(void *user, reset_cause cause, sim_time time);

/* What a chip reports to the checks, because they cannot see it from the CPU or the pins. */
typedef enum incident {
    INCIDENT_RAM_IS_LOST,
    INCIDENT_ADC_SAMPLES,
    INCIDENT_DDC1_UNDERRUN
} incident;
typedef void incident_listener(void *user, incident what, int pin);

struct chip {
    cpu cpu;
    const chip_variant *variant;
    sim *sim;
    void *state; /* the family's */

    /* Ticks once a nanosecond with the nominal crystal, so that datasheet times scale with it. */
    sim_clock nominal_ns;

    net pins[CHIP_MAX_PINS];
    driver pulls[CHIP_MAX_PINS];
    driver ports[CHIP_MAX_PINS]; /* for the family to drive, where the pin is a port's */
    pwm pwms[CHIP_MAX_PWMS];
    uint8_t written[CHIP_MAX_REGISTERS]; /* the last value written, or the reset value */
    bit_masks readable[CHIP_MAX_REGISTERS];
    bool is_writable[CHIP_MAX_REGISTERS];
    bool is_pwm[CHIP_MAX_REGISTERS];
    bool is_plain_port[CHIP_MAX_REGISTERS];   /* The checks set it: no write is a finding. */
    uint8_t must_be_zero[CHIP_MAX_REGISTERS]; /* the bits that it is a finding to set */

    reading readings[CHIP_MAX_READINGS]; /* in the order of the family's rows */
    uint64_t doubtful_reads;             /* the union of theirs */

    uint64_t random;
    supervisor supervisor;
    net *reset_pin;
    net *supply_pin;
    net_observer reset_voltage;
    net_observer supply_voltage;
    bool ram_is_lost;
    otp otp;
    isp isp;
    reset_listener *on_reset;
    void *on_reset_user;
    incident_listener *on_incident;
    /* Called after each bus access that the chip handles, but a plain write to a port. */
    void (*on_access)(void *checker, const cpu_access *access);
    void *checker;
};

/*
 * Makes the pins of a zeroed chip, which does nothing until chip_power_up(). Gives false if memory
 * is short.
 */
bool chip_init(chip *self, sim *world, const chip_variant *variant, int64_t crystal_hz,
               uint64_t seed);

/* Call this at time 0, once the board has put its supply and pull-ups on the pins. */
void chip_power_up(chip *self);
void chip_free(chip *self);
void chip_serialize(chip *self, serializer *s);

/* What a read would give, without its effects. */
uint8_t chip_peek(chip *self, uint16_t address);

/* The address that a mirror stands for, or else the same. */
static inline uint16_t chip_unmirror(const chip *self, uint16_t address)
{
    bool mirrored = self->variant->family->mirrors_stack && address >= MIRROR_BASE &&
                    address < MIRROR_BASE + MIRROR_SIZE;
    return mirrored ? address - MIRROR_BASE + MIRRORED_BASE : address;
}

/* A family's `init` calls this to connect RESET, the supply and the watchdog. */
void chip_supervise(chip *self, int reset_pin, int supply_pin, supervisor_timing timing);

static inline int chip_supply_mv(const chip *self)
{
    return net_millivolts(self->supply_pin, NOMINAL_SUPPLY_MV);
}

/* This is NULL if the chip has no such pin. */
static inline net *chip_video_pin(chip *self, video_pin role)
{
    const int *pins = self->variant->family->video_pins;
    return pins && pins[role] != NO_VIDEO_PIN ? &self->pins[pins[role]] : NULL;
}

/* Whether any of the bits is set in what was last written there. */
static inline bool chip_bit(const chip *self, int address, int bits)
{
    return self->written[address] & bits;
}

static inline void chip_report(const chip *self, incident what, int pin)
{
    if (self->on_incident)
        self->on_incident(self->checker, what, pin);
}

/* Converts the voltage on a pin. */
uint8_t chip_convert(chip *self, const adc_curve *curve, int pin);

/* Scales a datasheet's time, given for the nominal crystal, to this chip's crystal. */
static inline sim_time chip_scaled(const chip *self, sim_time nominal)
{
    return clock_time(&self->nominal_ns, nominal / NANOSECOND);
}

/* ---- Named readings. periph/reading.h says how a block uses them. ---- */

/* The choice that is in force for one of the family's readings. */
static inline int chip_choice(const chip *self, int which)
{
    return reading_choice(&self->readings[which]);
}

/* Notes that the firmware has met a case in which the choices differ, and gives the choice. */
static inline int chip_meet(chip *self, int which)
{
    return reading_meet(&self->readings[which]);
}

/*
 * Says whether the choices now differ in what a register reads as, or in what reading it does. If
 * so, the firmware's next read of it is noted, once. A reset withdraws the doubt. Call this from an
 * event or a register write.
 */
void chip_doubt_next_read(chip *self, int which, int address, bool is_doubtful);

/* Notes the doubts on a register as a read does, for a block that uses its value itself. */
void chip_note_doubtful_read(chip *self, int address);

/* As crtmcu_set_reading(). */
bool chip_set_reading(chip *self, const char *id, const char *choice, crtmcu_error *error);

/* ---- Private to chip.c, reset.c and readings.c ---- */

void chip_set_pwms(chip *self);
void chip_init_readings(chip *self);
void chip_clear_doubtful_reads(chip *self);
void chip_serialize_readings(chip *self, serializer *s);

#endif
