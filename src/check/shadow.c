#include "check/shadow.h"

#include <stdio.h>
#include <stdlib.h>

/* A flag such as V can stay unused for ever, so taint in registers expires after so many steps. */
enum { MAX_STEPS_HELD = 256 };

/* After this many steps, reading a cell clears its taint, so that a stray counter stays cheap. */
enum { MAX_STEPS_FOLLOWED = 1 << 16 };

bool shadow_init(shadow *self, finding_list *list)
{
    const chip_variant *variant = list->chip->variant;
    *self = (shadow){.list = list, .first_address = variant->info.ram_base};
    if (variant->family->starts_cleared)
        return true;
    self->cells = calloc(variant->info.ram_size, sizeof *self->cells);
    self->cell_count = self->cells ? variant->info.ram_size : 0;
    return self->cells != NULL;
}

void shadow_free(shadow *self)
{
    free(self->cells);
}

static bool has_cell(const shadow *self, uint16_t address)
{
    return address - self->first_address < self->cell_count;
}

static taint cell_at(const shadow *self, uint16_t address)
{
    return has_cell(self, address) ? self->cells[address - self->first_address] : (taint){0};
}

static void set_cell(shadow *self, uint16_t address, taint value)
{
    self->cells[address - self->first_address] = value.bits ? value : (taint){0};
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
    for (uint32_t i = 0; i < self->cell_count; i++) {
        uint16_t address = (uint16_t)(self->first_address + i);
        set_cell(self, address, (taint){unknown ? 0xFF : 0, address});
    }
    clear_registers(self);
    self->steps_followed = 0;
}

taint shadow_read(shadow *self, const cpu_access *access)
{
    uint16_t address = chip_unmirror(self->list->chip, access->address);
    taint value = cell_at(self, address);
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
        if ((is_opcode || access->kind >= ACCESS_READ) && cell_at(self, address).bits)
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

/* Version 1 has cells for the first $280 bytes even of RAM that starts cleared. */
static void skip_version_1_cells(serializer *s)
{
    enum { VERSION_1_CELLS = 0x280 };
    for (int i = 0; i < VERSION_1_CELLS; i++)
        serialize_taint(&(taint){0}, s);
}

void shadow_serialize(shadow *self, serializer *s)
{
    if (!self->cell_count && !serializer_has_version(s, 2))
        skip_version_1_cells(s);
    for (uint32_t i = 0; i < self->cell_count; i++) {
        taint value = self->cells[i];
        serialize_taint(&value, s);
        if (serializer_is_loading(s))
            set_cell(self, (uint16_t)(self->first_address + i), value);
    }
    serialize_taint(&self->a, s);
    serialize_taint(&self->x, s);
    serialize_taint(&self->y, s);
    serialize_taint(&self->p, s);
    self->steps_held = serialize_choice(s, self->steps_held, MAX_STEPS_HELD - 1);
    serialize_counter64(s, &self->steps_followed);
}
