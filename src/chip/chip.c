/* A chip's memory map and pins. */
#include "chip/chip.h"

#include "sim/hints.h"

#include <stdlib.h>

uint8_t chip_peek(chip *self, uint16_t address)
{
    address = chip_unmirror(self, address);
    if (!(self->cpu.traps[address] & TRAP_READ))
        return self->cpu.bytes[address];
    bit_masks masks = self->readable[address];
    return (self->variant->family->peek(self, (uint8_t)address) & masks.named) | masks.ones;
}

void chip_set_pwms(chip *self)
{
    const chip_family *family = self->variant->family;
    for (int i = 0; i < family->pwm_count; i++) {
        if (self->supervisor.forced)
            pwm_release(&self->pwms[i]);
        else
            pwm_set(&self->pwms[i], self->written[family->pwms[i].address]);
    }
}

static inline void write_register(chip *self, uint8_t address, uint8_t value)
{
    const chip_family *family = self->variant->family;
    bool is_same = self->written[address] == value;
    self->written[address] = value;
    if (self->is_pwm[address]) {
        if (!is_same)
            chip_set_pwms(self);
    } else if (!is_same || !(family->latches >> address & 1)) {
        family->write(self, address, value);
    }
}

/* The CPU drops the value of a dummy read, so the firmware cannot depend on it. */
static bool is_doubtful_read(const chip *self, const cpu_access *access)
{
    return access->address < CHIP_MAX_REGISTERS && self->doubtful_reads >> access->address & 1 &&
           access->kind != ACCESS_DUMMY;
}

NEVER_INLINE static void read_register(chip *self, cpu_access *access)
{
    const chip_family *family = self->variant->family;
    uint16_t address = access->address;
    access->value = chip_peek(self, address);
    if (is_doubtful_read(self, access))
        chip_note_doubtful_read(self, address);
    if (address < CHIP_MAX_REGISTERS && family->was_read)
        family->was_read(self, (uint8_t)address);
}

NEVER_INLINE static void access_and_report(chip *self, cpu_access *access)
{
    uint16_t address = access->address;
    if (!access_writes(access)) {
        read_register(self, access);
    } else if (address < CHIP_MAX_REGISTERS) {
        if (self->is_writable[address])
            write_register(self, (uint8_t)address, access->value);
    } else if (chip_unmirror(self, address) != address) {
        self->cpu.bytes[chip_unmirror(self, address)] = access->value;
    } else {
        isp_write(&self->isp, address, access->value);
    }
    if (self->on_access)
        self->on_access(self->checker, access);
}

/* Bit-banging is nearly all port writes. The checks hear of those only within an open handler. */
static void bus_access(void *owner, cpu_access *access)
{
    chip *self = owner;
    uint16_t address = access->address;
    if (access_writes(access) && address < CHIP_MAX_REGISTERS && self->is_plain_port[address] &&
        !self->cpu.traps_rti)
        write_register(self, (uint8_t)address, access->value);
    else
        access_and_report(self, access);
}

/* A write that is a finding never repeats, since the findings count each one. */
static bool write_repeats(const chip *self, uint16_t address, uint8_t value)
{
    const chip_family *family = self->variant->family;
    if (address >= CHIP_MAX_REGISTERS || !self->is_writable[address] ||
        value & self->must_be_zero[address])
        return false;
    if (address == family->watchdog_address)
        return true;
    if (value != self->written[address])
        return false;
    if (self->is_pwm[address])
        return value != 0 || !self->variant->limits->pwm_zero_is_unstable;
    return family->latches >> address & 1;
}

static sim_time repeats_until(void *owner, const cpu_access *access, uint8_t bits)
{
    chip *self = owner;
    const chip_family *family = self->variant->family;
    if (access_writes(access))
        return write_repeats(self, access->address, access->value) ? NEVER : 0;
    if (access->address >= CHIP_MAX_REGISTERS || is_doubtful_read(self, access) ||
        (bits && (chip_peek(self, access->address) ^ access->value) & bits))
        return 0;
    return family->steady_until(self, (uint8_t)access->address, bits);
}

/* Inferred: write-only registers and unmapped addresses read $FF, as cells that were never set. */
static void map_memory(chip *self)
{
    const chip_family *family = self->variant->family;
    cpu_map(&self->cpu, self->variant->info.ram_base, self->variant->info.ram_size, CELL_RAM);
    if (family->mirrors_stack)
        cpu_mirror_stack(&self->cpu, MIRROR_BASE, MIRROR_SIZE, MIRRORED_BASE);
    for (unsigned address = 0; address < CHIP_MAX_REGISTERS; address++) {
        if (!variant_has_register(self->variant, address))
            continue;
        const register_row *row = &family->registers[address];
        self->is_writable[address] = row->write_bits;
        self->is_pwm[address] = family_has_pwm_at(family, (uint16_t)address);
        if (self->variant->limits->zeros_must_be_written)
            self->must_be_zero[address] = masks_of(row->write_bits).zeros;
        if (!row->read_bits)
            continue;
        self->readable[address] = masks_of(row->read_bits);
        self->readable[address].named |= row->doubtful_bits;
        self->readable[address].ones &= (uint8_t)~row->doubtful_bits;
        cpu_map(&self->cpu, address, 1, CELL_REGISTER);
    }
}

static void make_pin(chip *self, int pin)
{
    const pin_row *row = &self->variant->family->pins[pin];
    net_init(&self->pins[pin], self->sim);
    driver_init(&self->ports[pin], &self->pins[pin]);
    if (row->thresholds.high_mv)
        self->pins[pin].thresholds = row->thresholds;
    if (row->trait != PIN_PULLED_UP && row->trait != PIN_PULLED_DOWN)
        return;
    driver_init(&self->pulls[pin], &self->pins[pin]);
    driver_set(&self->pulls[pin], row->trait == PIN_PULLED_UP ? DRIVE_PULL_UP : DRIVE_PULL_DOWN);
}

static void make_pwms(chip *self)
{
    const chip_family *family = self->variant->family;
    for (int i = 0; i < family->pwm_count; i++) {
        const pwm_row *row = &family->pwms[i];
        pwm_init(&self->pwms[i], &self->pins[row->pin],
                 clock_make(family->pwm_steps_per_period * self->cpu.crystal.hz),
                 row->is_push_pull ? DRIVE_HIGH : DRIVE_RELEASED);
    }
}

bool chip_init(chip *self, sim *world, const chip_variant *variant, int64_t crystal_hz,
               uint64_t seed)
{
    self->variant = variant;
    self->sim = world;
    self->random = seed;
    self->nominal_ns = clock_make(crystal_hz * (SECOND / NANOSECOND / NOMINAL_CRYSTAL_HZ));
    int watchdog = variant->family->register_count ? variant->family->watchdog_address : -1;
    cpu_init(&self->cpu, world, crystal_hz, (cpu_bus){bus_access, repeats_until, self, watchdog});
    map_memory(self);
    chip_init_readings(self);
    for (int pin = 0; pin < variant->family->pin_count; pin++)
        make_pin(self, pin);
    make_pwms(self);
    isp_init(&self->isp, self);
    if (variant->features & FEATURE_OTP)
        otp_init(&self->otp, world, variant->family->otp, self->pins, variant->family->pin_count,
                 self->cpu.bytes, variant->info.rom_base);
    self->state = calloc(1, variant->family->state_size);
    return self->state != NULL;
}

uint8_t chip_convert(chip *self, const adc_curve *curve, int pin)
{
    chip_report(self, INCIDENT_ADC_SAMPLES, pin);
    return adc_convert(curve, &self->pins[pin], chip_supply_mv(self));
}

void chip_free(chip *self)
{
    cpu_free(&self->cpu);
    free(self->state);
}

static void serialize_pins(chip *self, serializer *s)
{
    const chip_family *family = self->variant->family;
    for (int pin = 0; pin < family->pin_count; pin++) {
        net_serialize(&self->pins[pin], s);
        driver_serialize(&self->ports[pin], s);
    }
    for (int i = 0; i < family->pwm_count; i++)
        pwm_serialize(&self->pwms[i], s);
}

void chip_serialize(chip *self, serializer *s)
{
    const chip_variant *variant = self->variant;
    size_t section = serializer_begin_section(s, "CPU ");
    cpu_serialize(&self->cpu, s);
    cpu_serialize_memory(&self->cpu, s, variant->info.ram_base, variant->info.ram_size);
    cpu_serialize_memory(&self->cpu, s, variant->info.rom_base, variant->info.rom_size);
    serializer_end_section(s, section);

    chip_serialize_readings(self, s);

    section = serializer_begin_section(s, "CHIP");
    serialize_pins(self, s);
    serialize_bytes(s, self->written, (size_t)variant->family->register_count);
    serialize_bits(s, &self->random);
    if (self->supply_pin) {
        supervisor_serialize(&self->supervisor, s);
        serialize_event(s, &self->reset_voltage.changed);
        serialize_event(s, &self->supply_voltage.changed);
        serialize_bool(s, &self->ram_is_lost);
    }
    if (variant->features & FEATURE_OTP)
        otp_serialize(&self->otp, s);
    if (variant->features & FEATURE_FLASH)
        isp_serialize(&self->isp, s);
    serializer_end_section(s, section);

    section = serializer_begin_section(s, "BLKS");
    variant->family->serialize(self, s);
    serializer_end_section(s, section);
}
