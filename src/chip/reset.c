/* What power, resets and the programming voltage do to a chip. */
#include "chip/chip.h"

#include "sim/random.h"

enum { MIN_VPP_MV = 10500 };

static uint8_t undetermined(chip *self)
{
    return self->variant->family->starts_cleared ? 0 : (uint8_t)random_next(&self->random);
}

static void fill_ram(chip *self)
{
    const crtmcu_chip *info = &self->variant->info;
    for (uint32_t i = 0; i < info->ram_size; i++)
        self->cpu.bytes[info->ram_base + i] = undetermined(self);
    chip_report(self, INCIDENT_RAM_IS_LOST, 0);
}

/* A dip too short to reset the chip is too short to harm its RAM. */
static void lose_ram_without_power(chip *self)
{
    bool lost = self->supervisor.supply.holding && chip_supply_mv(self) < MIN_SUPPLY_MV;
    if (lost && !self->ram_is_lost)
        fill_ram(self);
    self->ram_is_lost = lost;
}

static void reset_blocks(chip *self)
{
    const chip_family *family = self->variant->family;
    for (int address = 0; address < family->register_count; address++)
        self->written[address] = family->registers[address].reset;
    chip_set_pwms(self);
    chip_clear_doubtful_reads(self);
    if (family->reset)
        family->reset(self);
}

void chip_power_up(chip *self)
{
    fill_ram(self);
    self->cpu.a = undetermined(self);
    self->cpu.x = undetermined(self);
    self->cpu.y = undetermined(self);
    self->variant->family->init(self);
    reset_blocks(self);
}

static void hold(void *owner, reset_cause cause, sim_time since)
{
    chip *self = owner;
    if (!self->cpu.held && self->on_reset)
        self->on_reset(self->on_reset_user, cause, since);
    cpu_hold(&self->cpu, true);
    isp_hold(&self->isp);
    reset_blocks(self);
    lose_ram_without_power(self);
}

/* The blocks went on reacting to their pins during the reset, so they are reset once more. */
static void release(void *owner)
{
    chip *self = owner;
    reset_blocks(self);
    isp_release(&self->isp);
    cpu_hold(&self->cpu, false);
}

static void voltages_changed(void *owner)
{
    chip *self = owner;
    lose_ram_without_power(self);
    if (!(self->variant->features & FEATURE_OTP))
        return;
    bool has_vpp = net_millivolts(self->reset_pin, 0) >= MIN_VPP_MV;
    if (self->otp.active)
        cpu_invalidate(&self->cpu, self->variant->info.rom_base, self->variant->info.rom_size);
    if (!has_vpp)
        otp_activate(&self->otp, false);
    supervisor_force(&self->supervisor, has_vpp);
    chip_set_pwms(self);
    if (has_vpp)
        otp_activate(&self->otp, net_level(self->supply_pin));
}

void chip_supervise(chip *self, int reset_pin, int supply_pin, supervisor_timing timing)
{
    self->reset_pin = &self->pins[reset_pin];
    self->supply_pin = &self->pins[supply_pin];
    supervisor_init(&self->supervisor, self->sim, self->reset_pin, self->supply_pin, timing,
                    (supervisor_client){hold, release, self});
    net_observe(self->reset_pin, &self->reset_voltage, voltages_changed, self);
    net_observe(self->supply_pin, &self->supply_voltage, voltages_changed, self);
}
