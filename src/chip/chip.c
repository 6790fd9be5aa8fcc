#include "chip/chip.h"

#include "sim/random.h"

#include <stdlib.h>
#include <string.h>

uint8_t chip_peek(chip *self, uint16_t address)
{
    if (!(self->cpu.traps[address] & TRAP_READ))
        return self->cpu.bytes[address];
    const chip_family *family = self->part->family;
    uint8_t named = self->readable[address];
    uint8_t unused = family->registers[address].reset & ~named;
    return (family->peek(self, (uint8_t)address) & named) | unused;
}

static uint8_t bus_read(void *owner, uint16_t address)
{
    chip *self = owner;
    uint8_t value = chip_peek(self, address);
    self->part->family->was_read(self, (uint8_t)address);
    return value;
}

static void bus_write(void *owner, uint16_t address, uint8_t value)
{
    chip *self = owner;
    const chip_family *family = self->part->family;
    if (!part_has_register(self->part, address) || !family->registers[address].write_bits)
        return;
    self->written[address] = value;
    family->write(self, (uint8_t)address, value);
}

/* Inferred: write-only registers and unmapped addresses read $FF, as cells that were never set. */
static void map_memory(chip *self)
{
    const chip_family *family = self->part->family;
    cpu_map(&self->cpu, self->part->info.ram_base, self->part->info.ram_size, CELL_RAM);
    for (unsigned address = 0; address < CHIP_MOST_REGISTERS; address++) {
        if (!part_has_register(self->part, address) || !family->registers[address].read_bits)
            continue;
        self->readable[address] = named_bits(family->registers[address].read_bits);
        cpu_map(&self->cpu, address, 1, CELL_REGISTER);
    }
}

static void make_pin(chip *self, int pin)
{
    const pin_row *row = &self->part->family->pins[pin];
    net_init(&self->pins[pin], self->sim);
    if (row->thresholds.high_mv)
        self->pins[pin].thresholds = row->thresholds;
    if (row->trait != PIN_PULLED_UP && row->trait != PIN_PULLED_DOWN)
        return;
    driver_init(&self->pulls[pin], &self->pins[pin]);
    driver_set(&self->pulls[pin], row->trait == PIN_PULLED_UP ? DRIVE_PULL_UP : DRIVE_PULL_DOWN);
}

bool chip_init(chip *self, sim *world, const chip_part *part, int64_t crystal_hz, uint64_t seed)
{
    memset(self, 0, sizeof *self);
    self->part = part;
    self->sim = world;
    self->random = seed;
    self->nominal_ns = clock_make(crystal_hz * (SECOND / NANOSECOND / NOMINAL_CRYSTAL_HZ));
    cpu_init(&self->cpu, world, crystal_hz, (cpu_bus){bus_read, bus_write, self});
    map_memory(self);
    for (int pin = 0; pin < part->family->pin_count; pin++)
        make_pin(self, pin);
    self->state = calloc(1, part->family->state_size);
    return self->state != NULL;
}

static uint8_t undetermined(chip *self)
{
    return self->part->family->starts_cleared ? 0 : (uint8_t)random_next(&self->random);
}

static void lose_ram(chip *self)
{
    const crtmcu_chip *info = &self->part->info;
    for (uint32_t i = 0; i < info->ram_size; i++)
        self->cpu.bytes[info->ram_base + i] = undetermined(self);
}

static void reset_blocks(chip *self)
{
    const chip_family *family = self->part->family;
    for (int address = 0; address < family->register_count; address++)
        self->written[address] = family->registers[address].reset;
    if (family->reset)
        family->reset(self);
}

void chip_power_up(chip *self)
{
    lose_ram(self);
    self->cpu.a = undetermined(self);
    self->cpu.x = undetermined(self);
    self->cpu.y = undetermined(self);
    self->part->family->init(self);
    reset_blocks(self);
}

void chip_free(chip *self)
{
    free(self->state);
}

static void hold(void *owner, reset_cause cause, sim_time since)
{
    chip *self = owner;
    if (!self->cpu.held && self->on_reset)
        self->on_reset(self->on_reset_user, cause, since);
    cpu_hold(&self->cpu, true);
    reset_blocks(self);
    if (cause == RESET_BY_SUPPLY)
        lose_ram(self);
}

/* The blocks have gone on hearing their pins, so they are reset once more. */
static void release(void *owner)
{
    chip *self = owner;
    reset_blocks(self);
    cpu_hold(&self->cpu, false);
}

void chip_supervise(chip *self, int reset_pin, int supply_pin, supervisor_timing timing)
{
    supervisor_init(&self->supervisor, self->sim, &self->pins[reset_pin], &self->pins[supply_pin],
                    timing, (supervisor_client){hold, release, self});
}
