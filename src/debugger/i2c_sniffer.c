#include "debugger/i2c_sniffer.h"

#include "board/parts/i2c_part.h"
#include "machine/pins.h"

void i2c_sniffer_add_bus(i2c_sniffer *self, int scl, int sda)
{
    for (size_t i = 0; i < self->count; i++)
        if (self->buses[i].scl == scl && self->buses[i].sda == sda)
            return;
    if (self->count < MAX_SNIFFED_BUSES)
        self->buses[self->count++] = (sniffed_bus){.sniffer = self, .scl = scl, .sda = sda};
}

static void add_nets(i2c_sniffer *self, const net *scl, const net *sda)
{
    const net *pins = self->machine->chip.pins;
    i2c_sniffer_add_bus(self, (int)(scl - pins), (int)(sda - pins));
}

void i2c_sniffer_add_known_buses(i2c_sniffer *self)
{
    const board *around = &self->machine->board;
    const i2c_lines *connector = &around->host.master.lines;
    if (self->machine->chip.variant->family->ddc_channels)
        add_nets(self, connector->scl.net, connector->sda.net);
    for (size_t i = 0; i < around->parts.count; i++) {
        const part *each = around->parts.parts[i];
        if (each->kind == &eeprom_kind || each->kind == &registers_kind ||
            each->kind == &device_kind)
            add_nets(self, ((const i2c_part *)each)->scl, ((const i2c_part *)each)->sda);
    }
}

static bool level_of(const sniffed_bus *bus, int pin)
{
    return net_level(&bus->sniffer->machine->chip.pins[pin]);
}

static void scl_edge(void *user, crtmcu_time time, bool level)
{
    (void)time;
    sniffed_bus *bus = user;
    if (!level || !bus->bits_to_come)
        return;
    bus->byte = (uint8_t)(bus->byte << 1 | level_of(bus, bus->sda));
    if (--bus->bits_to_come == 0)
        bus->sniffer->on_address(bus->sniffer->owner, bus->byte, bus->sda);
}

static void sda_edge(void *user, crtmcu_time time, bool level)
{
    (void)time;
    sniffed_bus *bus = user;
    if (level_of(bus, bus->scl))
        bus->bits_to_come = level ? 0 : 8;
}

bool i2c_sniffer_listen(i2c_sniffer *self)
{
    const pin_row *pins = self->machine->chip.variant->family->pins;
    for (size_t i = 0; i < self->count; i++) {
        sniffed_bus *bus = &self->buses[i];
        bus->bits_to_come = 0;
        if (!machine_watch_pin(self->machine, pins[bus->scl].name, scl_edge, bus, NULL) ||
            !machine_watch_pin(self->machine, pins[bus->sda].name, sda_edge, bus, NULL))
            return false;
    }
    return true;
}

void i2c_sniffer_stop(i2c_sniffer *self)
{
    for (size_t i = 0; i < self->count; i++)
        machine_unwatch_pins(self->machine, &self->buses[i]);
}
