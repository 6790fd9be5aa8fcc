#include "check/shadow.h"

#include <stdio.h>

/* A flag such as V can stay unused for ever, so taint in registers expires after so many steps. */
enum { MAX_STEPS_HELD = 256 };

/* After this many steps, reading a cell clears its taint, so that a stray counter stays cheap. */
enum { MAX_STEPS_FOLLOWED = 1 << 20 };

static bool has_cell(const shadow *self, uint16_t address)
{
    const crtmcu_chip *info = &self->list->chip->variant->info;
    return address < SHADOW_CELLS && address - info->ram_base < info->ram_size;
}

static void set_cell(shadow *self, uint16_t address, taint value)
{
    self->cells[address] = value.bits ? value : (taint){0};
    cpu_set_trap(&self->list->chip->cpu, address, TRAP_CHECK | TRAP_FIRST, value.bits);
}

void shadow_define(shadow *self, uint16_t address)
{
    if (has_cell(self, address))
        set_cell(self, address, (taint){0});
}

static void clear_registers(shadow *self)
{
    self->a = self->x = self->y = self->p = (taint){0};
    self->steps_held = 0;
}

void shadow_fill(shadow *self, bool unknown)
{
    for (unsigned address = 0; address < SHADOW_CELLS; address++)
        if (has_cell(self, (uint16_t)address))
            set_cell(self, (uint16_t)address, (taint){unknown ? 0xFF : 0, (uint16_t)address});
    clear_registers(self);
    self->steps_followed = 0;
}

taint shadow_read(shadow *self, const cpu_access *access)
{
    uint16_t address = chip_unmirror(self->list->chip, access->address);
    if (address >= SHADOW_CELLS)
        return (taint){0};
    taint value = self->cells[address];
    if (value.bits && self->steps_followed >= MAX_STEPS_FOLLOWED)
        set_cell(self, address, (taint){0});
    return value;
}

void shadow_use(shadow *self, const cpu_step *step, taint value, const char *what)
{
    if (value.bits)
        finding_add(self->list, RULE_UNINITIALISED, step->pc, NO_PIN,
                    "%s depends on $%04X, which was never set", what, value.origin);
}

void shadow_write(shadow *self, const cpu_step *step, const cpu_access *access, taint value)
{
    const chip_variant *variant = self->list->chip->variant;
    uint16_t address = chip_unmirror(self->list->chip, access->address);
    if (has_cell(self, address)) {
        set_cell(self, address, value);
    } else if (value.bits && variant_has_register(variant, address)) {
        const register_row *row = &variant->family->registers[address];
        char what[40];
        snprintf(what, sizeof what, "the value written to %s", row->name);
        value.bits &= masks_of(row->write_bits).meant;
        /* A watchdog with a named bit takes any value. */
        if (address != variant->family->watchdog_address || !masks_of(row->write_bits).named)
            shadow_use(self, step, value, what);
    }
}

static bool meets_unknown(const shadow *self, const cpu_step *step)
{
    for (int i = 0; i < step->cycles; i++) {
        const cpu_access *access = &step->accesses[i];
        uint16_t address = chip_unmirror(self->list->chip, access->address);
        bool is_opcode = i == 0 && access->kind == ACCESS_FETCH;
        if ((is_opcode || access->kind >= ACCESS_READ) && address < SHADOW_CELLS &&
            self->cells[address].bits)
            return true;
    }
    return false;
}

void shadow_follow(shadow *self, const cpu_step *step)
{
    if (step->kind == STEP_RESET || step->abandoned) {
        clear_registers(self);
        return;
    }
    if (!shadow_is_in_registers(self) &&
        !(step->traps & (TRAP_CHECK | TRAP_FIRST) && meets_unknown(self, step)))
        return;
    shadow_flow(self, step);
    self->steps_followed++;
    if (!shadow_is_in_registers(self) || ++self->steps_held == MAX_STEPS_HELD)
        clear_registers(self);
}

static void serialize_taint(taint *value, serializer *s)
{
    serialize_byte(s, &value->bits);
    if (value->bits)
        serialize_word(s, &value->origin);
}

void shadow_serialize(shadow *self, serializer *s)
{
    for (unsigned address = 0; address < SHADOW_CELLS; address++) {
        if (!has_cell(self, (uint16_t)address))
            continue;
        taint value = self->cells[address];
        serialize_taint(&value, s);
        if (serializer_is_loading(s))
            set_cell(self, (uint16_t)address, value);
    }
    serialize_taint(&self->a, s);
    serialize_taint(&self->x, s);
    serialize_taint(&self->y, s);
    serialize_taint(&self->p, s);
    self->steps_held = serialize_choice(s, self->steps_held, MAX_STEPS_HELD - 1);
    serialize_counter64(s, &self->steps_followed);
}
