#include "explore/traffic.h"

#include "sim/hints.h"

#include <string.h>

/* The I2C specification reserves the addresses outside these, which a bus recovery also makes. */
enum { FIRST_ADDRESS = 0x08, LAST_ADDRESS = 0x77 };

enum { NINE_BITS = 1 << 9 };

/* Between two clocks of an address. DDC1's data and blinking lamps change more slowly. */
#define LONGEST_BIT (3 * MILLISECOND)

void traffic_resume(traffic *self)
{
    memset(self->started, 0, sizeof self->started);
    self->levels = 0;
    for (int pin = 0; pin < self->chip->variant->family->pin_count; pin++)
        self->levels |= net_level(&self->chip->pins[pin]) ? pin_bit(pin) : 0;
}

int callee_pointer_bytes(const callee *self)
{
    return self->has_long_pointer || (self->may_have_long_pointer && !self->has_short_pointer) ? 2
                                                                                               : 1;
}

/* Two buses may share their clock or their data, but the data of one is not the other's clock. */
static bool crosses_a_bus(const traffic *self, int scl, int sda)
{
    return pins_have(self->bus_data, scl) || pins_have(self->bus_clocks, sda);
}

/* The time and the place are for an address that is new. */
static callee *find_callee(traffic *self, int scl, int sda, uint8_t address, sim_time now,
                           uint16_t pc)
{
    for (callee *each = self->callees; each < self->callees + self->count; each++)
        if (each->address == address && each->scl == scl && each->sda == sda)
            return each;
    if (self->count == MAX_CALLEES || crosses_a_bus(self, scl, sda) || address < FIRST_ADDRESS ||
        address > LAST_ADDRESS)
        return NULL;
    self->callees[self->count] = (callee){
        .scl = (uint8_t)scl, .sda = (uint8_t)sda, .address = address, .first = now, .first_pc = pc};
    return &self->callees[self->count++];
}

void traffic_inherit(traffic *self, const traffic *from)
{
    self->count = from->count;
    self->bus_clocks = from->bus_clocks;
    self->bus_data = from->bus_data;
    for (int i = 0; i < from->count; i++) {
        callee *each = &self->callees[i];
        *each = from->callees[i];
        each->writes = each->reads = each->osd_writes = 0;
    }
}

static void merge_sites(callee *into, const callee *more)
{
    for (const read_site *site = more->sites; site < more->sites + more->site_count; site++) {
        int index = 0;
        while (index < into->site_count && into->sites[index].subaddress != site->subaddress)
            index++;
        if (index == into->site_count && index < MAX_READ_SITES)
            into->sites[into->site_count++] = *site;
    }
}

static void merge_callee(callee *into, const callee *more)
{
    into->is_bit_banged |= more->is_bit_banged;
    into->has_answered |= more->has_answered;
    into->has_refused_data |= more->has_refused_data;
    into->has_refused_read |= more->has_refused_read;
    into->has_short_pointer |= more->has_short_pointer;
    into->has_long_pointer |= more->has_long_pointer;
    into->may_have_long_pointer |= more->may_have_long_pointer;
    into->has_lm1247_write |= more->has_lm1247_write;
    into->writes += more->writes;
    into->reads += more->reads;
    into->osd_writes += more->osd_writes;
    for (int i = 0; i < 2; i++) {
        if (more->extents[i].size > into->extents[i].size)
            into->extents[i].size = more->extents[i].size;
        if (more->extents[i].page > into->extents[i].page)
            into->extents[i].page = more->extents[i].page;
    }
    if (more->top_subaddress > into->top_subaddress)
        into->top_subaddress = more->top_subaddress;
    merge_sites(into, more);
}

void traffic_merge(traffic *self, const traffic *heir)
{
    for (const callee *each = heir->callees; each < heir->callees + heir->count; each++) {
        callee *known =
            find_callee(self, each->scl, each->sda, each->address, each->first, each->first_pc);
        if (known)
            merge_callee(known, each);
        if (known && known->has_answered) {
            self->bus_clocks |= pin_bit(known->scl);
            self->bus_data |= pin_bit(known->sda);
        }
    }
}

static void begin_read(bus_decoder *bus, sim_time now)
{
    callee *target = bus->target;
    int32_t subaddress = NO_REGISTER;
    target->reads++;
    target->has_short_pointer |= target->last_size == 1;
    target->may_have_long_pointer |= target->last_size == 2;
    target->has_long_pointer |= target->last_size == 2 && bus->is_restart;
    if (target->last_size == 1)
        subaddress = (int32_t)(target->head >> 8);
    else if (target->last_size == 2 && (bus->is_restart || target->has_lm1247_write))
        subaddress = (int32_t)target->head;
    target->last_size = 0;
    bus->site = 0;
    while (bus->site < target->site_count && target->sites[bus->site].subaddress != subaddress)
        bus->site++;
    if (bus->site == target->site_count && bus->site < MAX_READ_SITES)
        target->sites[target->site_count++] = (read_site){subaddress, now, 0};
}

static void extend(memory_extent *extent, uint32_t pointer, uint32_t offset, bool is_write)
{
    if (pointer + offset >= extent->size)
        extent->size = pointer + offset + 1;
    while (is_write && (pointer ^ (pointer + offset)) >= extent->page)
        extent->page = extent->page ? 2 * extent->page : 1;
}

static void take_read_byte(bus_decoder *bus, uint8_t byte)
{
    callee *target = bus->target;
    if (bus->bytes == 0 && bus->site < MAX_READ_SITES)
        target->sites[bus->site].value = byte;
    extend(&target->extents[0], target->head >> 8, bus->bytes, false);
    extend(&target->extents[1], target->head, bus->bytes, false);
}

static void take_written_byte(traffic *self, bus_decoder *bus, uint8_t byte)
{
    callee *target = bus->target;
    target->last_size = bus->bytes + 1;
    if (bus->bytes == 0) {
        target->writes++;
        target->head = (uint32_t)byte << 8;
        target->top_subaddress = byte > target->top_subaddress ? byte : target->top_subaddress;
        return;
    }
    if (bus->bytes == 1) {
        target->head |= byte;
        target->osd_writes += (target->head & 0x90A0) == 0x8000;
    } else {
        target->has_lm1247_write |= (uint8_t)target->head == LM1247_REGISTER_PAGE;
        extend(&target->extents[1], target->head, bus->bytes - 2, true);
    }
    extend(&target->extents[0], target->head >> 8, bus->bytes - 1, true);
    self->wrote(self->owner, target, bus->bytes, byte);
}

static bool is_hardware_bus(const chip *target, int scl)
{
    const chip_family *family = target->variant->family;
    for (int i = 0; i < CHIP_I2C_BUSES; i++)
        if (family->buses[i].scl == scl)
            return !target->ports[scl].connected || target->ports[scl].idle != DRIVE_LOW;
    return false;
}

/* Returns whether the transfer goes on. */
static bool take_byte(traffic *self, int scl, int sda)
{
    bus_decoder *bus = &self->decoders[scl][sda];
    uint8_t byte = (uint8_t)(bus->bits >> 1);
    bool is_acknowledged = !(bus->bits & 1);
    sim_time now = self->chip->sim->now;
    bus->bits = 1;
    if (!bus->target) {
        bus->target = find_callee(self, scl, sda, byte >> 1, now, self->chip->cpu.pc);
        if (bus->target && !is_acknowledged && byte & 1)
            bus->target->has_refused_read = true;
        if (!bus->target || !is_acknowledged)
            return false;
        bus->target->has_answered = true;
        self->bus_clocks |= pin_bit(scl);
        self->bus_data |= pin_bit(sda);
        bus->is_read = byte & 1;
        if (bus->is_read)
            begin_read(bus, now);
        return true;
    }
    if (bus->target->address / 8 == EEPROM_ADDRESS / 8 && (bus->is_read || bus->bytes)) {
        self->memory_byte = byte;
        self->is_memory_read = bus->is_read;
        self->memory_bytes++;
    }
    if (bus->is_read)
        take_read_byte(bus, byte);
    else if (is_acknowledged)
        take_written_byte(self, bus, byte);
    else
        bus->target->has_refused_data = true;
    bus->bytes++;
    return is_acknowledged;
}

static void clock_moves(traffic *self, int scl, bool level)
{
    for (pin_set rest = self->started[scl]; rest; rest &= rest - 1) {
        int sda = lowest_bit(rest);
        bus_decoder *bus = &self->decoders[scl][sda];
        if (!level) {
            if (bus->target && !is_hardware_bus(self->chip, scl))
                bus->target->is_bit_banged = true;
            continue;
        }
        bool is_too_slow = !bus->target && self->chip->sim->now - bus->last_clock > LONGEST_BIT;
        bus->last_clock = self->chip->sim->now;
        bus->bits = (uint16_t)(bus->bits << 1 | pins_have(self->levels, sda));
        if (is_too_slow || (bus->bits >= NINE_BITS && !take_byte(self, scl, sda)))
            self->started[scl] &= ~pin_bit(sda);
    }
}

static void data_moves(traffic *self, int sda, bool level)
{
    pin_set clocks = self->levels & self->heard & ~pin_bit(sda) & ~self->bus_data;
    for (; clocks && !pins_have(self->bus_clocks, sda); clocks &= clocks - 1) {
        int scl = lowest_bit(clocks);
        if (level) {
            self->started[scl] &= ~pin_bit(sda);
            continue;
        }
        self->decoders[scl][sda] = (bus_decoder){.last_clock = self->chip->sim->now,
                                                 .bits = 1,
                                                 .is_restart = pins_have(self->started[scl], sda)};
        self->started[scl] |= pin_bit(sda);
    }
}

void traffic_edge(traffic *self, int pin, bool level)
{
    self->levels = level ? self->levels | pin_bit(pin) : self->levels & ~pin_bit(pin);
    clock_moves(self, pin, level);
    data_moves(self, pin, level);
}
