#include "machine/memory.h"

#include "format/hex_writer.h"
#include "format/image.h"
#include "format/text.h"

#include <stdio.h>
#include <string.h>

/* The variant in the same package with the smallest ROM that is large enough. */
static const chip_variant *larger_variant(const chip_variant *variant, size_t needed,
                                          bool of_any_kind)
{
    const chip_variant *best = NULL;
    for (size_t i = 0; chip_variant_at(i); i++) {
        const chip_variant *each = chip_variant_at(i);
        bool is_kin = each->family == variant->family && each->features == variant->features;
        if ((is_kin || of_any_kind) && each->info.package_pins == variant->info.package_pins &&
            each->info.rom_size >= needed && (!best || each->info.rom_size < best->info.rom_size))
            best = each;
    }
    return best;
}

bool machine_load_image(crtmcu *machine, const char *name, const void *bytes, size_t size,
                        int32_t load_at, crtmcu_error *error)
{
    const crtmcu_chip *info = machine_chip_of(machine);
    char holder[32];
    snprintf(holder, sizeof holder, "the %s", info->title);
    uint8_t *security =
        machine->chip.variant->features & FEATURE_OTP ? &machine->chip.otp.security : NULL;
    image_target target = {holder, info->rom_base, info->rom_size, load_at, .security = security};
    if (!info->rom_size)
        target = (image_target){holder, info->ram_base, info->ram_size, load_at, .is_ram = true};
    target.guessed_origin = &machine->guessed_origin;
    if (load_at < CRTMCU_AT_END || load_at >= CPU_ADDRESSES)
        return FAIL(error, "%s: %ld is no address to load at", name, (long)load_at);
    cpu_invalidate(&machine->chip.cpu, 0, CPU_ADDRESSES);
    size_t needed = 0;
    if (image_load(&(source){name, bytes, size}, &target, machine->chip.cpu.bytes + target.base,
                   &needed, error))
        return true;
    const chip_variant *larger =
        needed ? larger_variant(machine->chip.variant, needed, false) : NULL;
    if (needed && !larger)
        larger = larger_variant(machine->chip.variant, needed, true);
    if (larger && error) {
        size_t used = strlen(error->message);
        snprintf(error->message + used, sizeof error->message - used, " (try --chip %s)",
                 larger->info.name);
    }
    return false;
}

bool machine_guessed_origin(const crtmcu *machine, uint16_t *origin)
{
    *origin = machine->guessed_origin;
    return *origin != 0;
}

void machine_save_image(const crtmcu *machine, crtmcu_text_callback *callback, void *user)
{
    const chip *saved = &machine->chip;
    const crtmcu_chip *info = machine_chip_of(machine);
    if (saved->variant->features & FEATURE_OTP && saved->otp.security != 0xFF)
        hex_write_data(0, &saved->otp.security, 1, callback, user);
    hex_write_data((uint16_t)info->rom_base, saved->cpu.bytes + info->rom_base, info->rom_size,
                   callback, user);
    hex_write_end(callback, user);
}

bool machine_load_boot_rom(crtmcu *machine, const char *name, const void *bytes, size_t size,
                           crtmcu_error *error)
{
    if (!(machine->chip.variant->features & FEATURE_FLASH))
        return FAIL(error, "the %s has no boot ROM", machine_chip_of(machine)->title);
    image_target target = {"the boot ROM", BOOT_ROM_BASE, BOOT_ROM_SIZE, .load_at = IMAGE_AT_END};
    size_t needed = 0;
    if (!image_load(&(source){name, bytes, size}, &target, machine->chip.cpu.bytes + target.base,
                    &needed, error))
        return false;
    cpu_invalidate(&machine->chip.cpu, BOOT_ROM_BASE, BOOT_ROM_SIZE);
    machine->chip.isp.has_boot_rom = true;
    return true;
}

void machine_set_breakpoint(crtmcu *machine, uint16_t address, bool set)
{
    cpu_set_trap(&machine->chip.cpu, address, TRAP_BREAK, set);
}

unsigned machine_get(const crtmcu *machine, crtmcu_register which)
{
    const cpu *core = &machine->chip.cpu;
    const unsigned values[] = {core->pc, core->a, core->x, core->y, core->s, core->p};
    return (unsigned)which <= CRTMCU_P ? values[which] : 0;
}

void machine_set(crtmcu *machine, crtmcu_register which, unsigned value)
{
    cpu *core = &machine->chip.cpu;
    switch (which) {
    case CRTMCU_PC:
        cpu_jump(core, (uint16_t)value);
        break;
    case CRTMCU_A:
        core->a = (uint8_t)value;
        break;
    case CRTMCU_X:
        core->x = (uint8_t)value;
        break;
    case CRTMCU_Y:
        core->y = (uint8_t)value;
        break;
    case CRTMCU_SP:
        core->s = (uint8_t)value;
        break;
    case CRTMCU_P:
        core->p = (uint8_t)((value | FLAG_ONE) & ~(unsigned)FLAG_B);
        break;
    }
}

uint8_t machine_peek(crtmcu *machine, uint16_t address)
{
    return chip_peek(&machine->chip, address);
}

int machine_peek_register(crtmcu *machine, const char *name)
{
    const chip_variant *variant = machine->chip.variant;
    for (unsigned address = 0; address < CHIP_MAX_REGISTERS; address++) {
        if (!variant_has_register(variant, address))
            continue;
        const register_row *row = &variant->family->registers[address];
        if (text_equal_nocase(row->name, name))
            return row->read_bits ? chip_peek(&machine->chip, (uint16_t)address)
                                  : machine->chip.written[address];
    }
    return -1;
}

bool machine_poke(crtmcu *machine, uint16_t address, uint8_t value)
{
    const crtmcu_chip *info = machine_chip_of(machine);
    address = chip_unmirror(&machine->chip, address);
    if (address - info->ram_base >= info->ram_size && address - info->rom_base >= info->rom_size)
        return false;
    machine->chip.cpu.bytes[address] = value;
    cpu_invalidate(&machine->chip.cpu, address, 1);
    checker_note_poke(&machine->checker, address);
    return true;
}
