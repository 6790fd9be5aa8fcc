/* An EPROM programmer's socket for the OTP parts. It keeps to the times of §3. */
#ifndef MACHINE_OTP_SOCKET_H
#define MACHINE_OTP_SOCKET_H

#include "support/rig.h"

/* Tms, Tas, Tces, Tds, Tvs and their hold times */
#define SETTLE (2 * US)
#define TPW (100 * US)

enum { MAIN_MODE = 0, SECURITY_MODE = 1, HIGH_Z = -1 };

/* From each datasheet's pin table. Inferred: the NT6862's behaviour, and DAC6 as its low strap. */
static const struct part {
    const char *chip;
    uint16_t rom_base;
    const char *oe, *pgm, *low_strap;
    const char *mode[3];
    const char *second_a14;
} parts[] = {
    {"nt68p61a", 0xA000, "DAC2", "DAC3", "DAC0", {"DAC4", "DAC5", "DAC6"}, "DAC7"},
    {"nt6862", 0x8000, "DAC0", "DAC2", "DAC6", {"DAC3", "DAC4", "DAC5"}, NULL},
};

#define FOR_EACH_VARIANT(name)                                                                     \
    for (const struct part *(name) = parts; (name) < parts + COUNT_OF(parts); (name)++)

static const char *const address_pins[] = {"P00", "P01", "P02", "P03", "P04", "P05", "P06",   "P07",
                                           "P10", "P11", "P12", "P13", "P30", "P31", "VSYNCI"};

typedef struct otp_socket {
    crtmcu *machine;
    const struct part *part;
} otp_socket;

static inline void set(otp_socket s, const char *pin, unsigned level)
{
    at(s.machine, 0, "%s=%u", pin, level & 1);
}

static inline void settle(otp_socket s)
{
    run_until(s.machine, crtmcu_now(s.machine) + SETTLE);
}

static inline void set_mode(otp_socket s, unsigned mode)
{
    for (unsigned bit = 0; bit < 3; bit++)
        set(s, s.part->mode[bit], mode >> bit);
}

/* Inferred: A0 to A14 are the CPU's address without its top bit. */
static inline void set_address(otp_socket s, unsigned address)
{
    for (unsigned bit = 0; bit < COUNT_OF(address_pins); bit++)
        set(s, address_pins[bit], address >> bit);
    if (s.part->second_a14)
        set(s, s.part->second_a14, address >> 14);
}

static inline void set_data(otp_socket s, unsigned value)
{
    for (unsigned bit = 0; bit < 8; bit++)
        at(s.machine, 0, "P2%u=%u", bit, value >> bit & 1);
}

/* Puts the same on all of DB0 to DB7, and reads them. */
static inline int data_with(otp_socket s, const char *drive)
{
    for (int bit = 0; bit < 8; bit++)
        at(s.machine, 0, "P2%d=%s", bit, drive);
    settle(s);
    int value = 0;
    for (int bit = 0; bit < 8; bit++)
        value |= crtmcu_level(s.machine, format_text("P2%d", bit)) << bit;
    return value;
}

/* What the chip drives. Inferred: a voltage from outside shows only on a pin that is not driven. */
static inline int driven_data(otp_socket s)
{
    int against_low = data_with(s, "0V");
    int against_high = data_with(s, "5V");
    if (against_low == 0x00 && against_high == 0xFF)
        return HIGH_Z;
    assert_int_equal(against_low, against_high);
    return against_low;
}

static inline otp_socket insert_with(crtmcu *machine, const struct part *part, const char *vpp)
{
    otp_socket s = {machine, part};
    set(s, "OSCI", 0);
    set(s, "P16", 1);
    set(s, part->low_strap, 0);
    set(s, "P14", 1);
    set(s, part->oe, 1);
    set(s, part->pgm, 1);
    set_mode(s, MAIN_MODE);
    at(machine, 0, "VDD=6V");
    at(machine, 0, "VPP=%s", vpp);
    settle(s);
    return s;
}

static inline otp_socket insert_blank(const struct part *part)
{
    return insert_with(new_machine((crtmcu_options){.chip = part->chip}), part, "12.75V");
}

/* Lets every pin go, and gives the chip a reset at 5 V. */
static inline void take_out(otp_socket s)
{
    at(s.machine, 0, "RESET=0");
    at(s.machine, 0, "VDD=5V");
    for (size_t i = 0; crtmcu_pin_at(s.machine, i); i++) {
        const char *pin = crtmcu_pin_at(s.machine, i);
        if (strcmp(pin, "RESET") != 0 && strcmp(pin, "VDD") != 0)
            at(s.machine, 0, "%s=z", pin);
    }
    settle(s);
    at(s.machine, 0, "RESET=z");
}

static inline void pulse(otp_socket s, unsigned address, unsigned value, crtmcu_time width)
{
    set_address(s, address);
    set_data(s, value);
    crtmcu_time fall = crtmcu_now(s.machine) + SETTLE;
    at(s.machine, fall, "%s=0", s.part->pgm);
    at(s.machine, fall + width, "%s=1", s.part->pgm);
    run_until(s.machine, fall + width + SETTLE);
}

static inline void program(otp_socket s, unsigned address, unsigned value)
{
    pulse(s, address, value, TPW);
}

static inline int verify(otp_socket s, unsigned address)
{
    set_address(s, address);
    data_with(s, "z");
    set(s, s.part->oe, 0);
    int value = driven_data(s);
    set(s, s.part->oe, 1);
    settle(s);
    return value;
}

static inline void secure(otp_socket s, unsigned address, unsigned value)
{
    set_mode(s, SECURITY_MODE);
    program(s, address, value);
    set_mode(s, MAIN_MODE);
}

#endif
