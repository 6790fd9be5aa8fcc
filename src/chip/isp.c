#include "chip/isp.h"

#include "chip/chip.h"
#include "sim/random.h"

#include <string.h>

#define REQUEST_TIME (1 * MILLISECOND)
#define ERASE_TIME (2 * MILLISECOND)

enum { PAGE = 256, BOOT_VECTORS = 0x7FFA };

static void erased(void *owner)
{
    isp *self = owner;
    memset(&self->chip->cpu.bytes[self->erasing], 0xFF, PAGE);
    cpu_invalidate(&self->chip->cpu, self->erasing, PAGE);
}

void isp_init(isp *self, chip *owner)
{
    *self = (isp){.chip = owner};
    event_init(&self->erased, owner->sim, STAGE_BLOCK, erased, self);
}

void isp_hold(isp *self)
{
    event_cancel(&self->erased);
}

/* A channel's pins may be PWM outputs in reset, which are never low for this long. */
static bool is_held_low(net *line)
{
    return !net_level(line) && net_now(line) - net_edge_time(line, 0) >= REQUEST_TIME;
}

void isp_release(isp *self)
{
    chip *owner = self->chip;
    self->channels = 0;
    for (int i = 0; i < CHIP_I2C_BUSES && self->has_boot_rom; i++) {
        const i2c_pins *bus = &owner->variant->family->buses[i];
        if (is_held_low(&owner->pins[bus->scl]) && is_held_low(&owner->pins[bus->sda]))
            self->channels |= (uint8_t)(1 << i);
    }
    owner->cpu.vectors = self->channels ? BOOT_VECTORS : CPU_VECTORS;
}

void isp_write(isp *self, uint16_t address, uint8_t value)
{
    chip *owner = self->chip;
    uint32_t flash = owner->variant->info.rom_base;
    if (!self->channels || event_pending(&self->erased))
        return;
    if (address >= flash) {
        owner->cpu.bytes[address] &= value;
        cpu_invalidate(&owner->cpu, address, 1);
    }
    if (address != BOOT_ROM_BASE || value < flash / PAGE)
        return;
    self->erasing = (uint16_t)(value * PAGE);
    for (int i = 0; i < PAGE; i++)
        owner->cpu.bytes[self->erasing + i] |= (uint8_t)random_next(&owner->random);
    cpu_invalidate(&owner->cpu, self->erasing, PAGE);
    event_after(&self->erased, ERASE_TIME);
}

void isp_serialize(isp *self, serializer *s)
{
    cpu *core = &self->chip->cpu;
    serialize_bool(s, &self->has_boot_rom);
    if (self->has_boot_rom)
        cpu_serialize_memory(core, s, BOOT_ROM_BASE, BOOT_ROM_SIZE);
    self->channels = (uint8_t)serialize_choice(s, self->channels, (1 << CHIP_I2C_BUSES) - 1);
    core->vectors = self->channels ? BOOT_VECTORS : CPU_VECTORS;
    self->erasing = (uint16_t)(serialize_choice(s, self->erasing / PAGE, UINT8_MAX) * PAGE);
    serialize_event(s, &self->erased);
}
