#include "debugger/bus_traffic.h"

#include "chip/register_bits.h"
#include "sim/hints.h"

#include <string.h>

/* The I2C specification reserves the other addresses, and a bus recovery looks like one of them. */
enum { FIRST_ADDRESS = 0x08, LAST_ADDRESS = 0x77 };

enum { NINE_BITS = 1 << 9 };

static uint64_t bit_of(int pin)
{
    return UINT64_C(1) << pin;
}

static const i2c_pins *hardware_bus_with(const chip_family *family, int pin)
{
    for (const i2c_pins *bus = family->buses; bus < family->buses + CHIP_I2C_BUSES; bus++)
        if (bus->scl != bus->sda && (bus->scl == pin || bus->sda == pin))
            return bus;
    return NULL;
}

static bool carries_wave(const net *line)
{
    if (line->leader->is_plain)
        return false;
    for (const driver *each = line->leader->drivers; each; each = each->next)
        if (each->connected && each->idle != each->pulse)
            return true;
    return false;
}

static bool pulls_low(const driver *output, const net *line)
{
    return output->net && output->net->leader == line->leader && output->connected &&
           output->idle == DRIVE_LOW;
}

/* The pins that may be the SCL of a START that this fall makes. */
static uint64_t clocks_for(const crtmcu_traffic *self, int sda)
{
    const chip *target = &self->machine->chip;
    const net *line = &target->pins[sda];
    if (pulls_low(&self->machine->board.host.master.lines.sda, line))
        return 0;
    if (pulls_low(&target->ports[sda], line))
        return self->levels;
    const i2c_pins *bus = hardware_bus_with(target->variant->family, sda);
    return bus && bus->sda == sda ? self->levels & bit_of(bus->scl) : 0;
}

bool bus_traffic_has_wave(const crtmcu_traffic *self, int pin)
{
    return carries_wave(&self->machine->chip.pins[pin]);
}

const char *bus_traffic_line_name(const crtmcu_traffic *self, int pin)
{
    const pin_row *row = &self->machine->chip.variant->family->pins[pin];
    static const char *const lines[] = {"SCL0", "SDA0", "SCL1", "SDA1"};
    for (size_t i = 0; *row->name != 'P' && i < sizeof lines / sizeof lines[0]; i++)
        if (strstr(row->other_names, lines[i]))
            return lines[i];
    return row->name;
}

static crtmcu_i2c_target *target_for(crtmcu_traffic *self, int scl, int sda, uint8_t address)
{
    crtmcu_i2c_target wanted = {.scl = bus_traffic_line_name(self, scl),
                                .sda = bus_traffic_line_name(self, sda),
                                .address = address,
                                .first = self->latest,
                                .first_pc = self->machine->chip.cpu.pc};
    for (crtmcu_i2c_target *each = self->targets; each < self->targets + self->target_count; each++)
        if (each->address == address && each->scl == wanted.scl && each->sda == wanted.sda)
            return each;
    if (self->target_count == MAX_I2C_TARGETS)
        return NULL;
    self->targets[self->target_count] = wanted;
    return &self->targets[self->target_count++];
}

/* Returns whether the message goes on. */
static bool take_address(crtmcu_traffic *self, int scl, int sda, uint8_t byte, bool is_answered)
{
    message_decoder *decoder = &self->decoders[sda][scl];
    uint8_t address = byte >> 1;
    if (address < FIRST_ADDRESS || address > LAST_ADDRESS ||
        self->latest - decoder->began > LONGEST_ADDRESS)
        return false;
    crtmcu_i2c_target *target = target_for(self, scl, sda, address);
    if (!target)
        return false;
    target->unanswered += !is_answered;
    target->reads += is_answered && byte & 1;
    target->writes += is_answered && !(byte & 1);
    decoder->message = self->message_count++;
    self->messages[decoder->message % CRTMCU_MESSAGES_KEPT] = (crtmcu_heard_message){
        .target = target, .time = self->latest, .is_read = byte & 1, .is_answered = is_answered};
    return true;
}

/* Returns whether the message goes on. */
static bool take_bit(crtmcu_traffic *self, int scl, int sda)
{
    message_decoder *decoder = &self->decoders[sda][scl];
    if (self->pins[sda].fresh & bit_of(scl))
        *decoder = (message_decoder){.began = self->latest, .message = -1, .bits = 1};
    self->pins[sda].fresh &= ~bit_of(scl);
    decoder->bits = (uint16_t)((unsigned)decoder->bits << 1 | (self->levels >> sda & 1));
    if (decoder->bits < NINE_BITS)
        return true;
    uint8_t byte = (uint8_t)(decoder->bits >> 1);
    bool is_acknowledged = !(decoder->bits & 1);
    decoder->bits = 1;
    if (decoder->message < 0)
        return take_address(self, scl, sda, byte, is_acknowledged);
    if (self->message_count - decoder->message > CRTMCU_MESSAGES_KEPT)
        return false;
    crtmcu_heard_message *message = &self->messages[decoder->message % CRTMCU_MESSAGES_KEPT];
    if (message->size < CRTMCU_MESSAGE_BYTES_KEPT)
        message->bytes[message->size] = byte;
    message->size++;
    return true;
}

static void set_clocks(crtmcu_traffic *self, int sda, uint64_t clocks)
{
    self->pins[sda].clocks = clocks;
    self->started = clocks ? self->started | bit_of(sda) : self->started & ~bit_of(sda);
}

/* For a fall. DDC1 makes what looks like a START, and a host's transfer may follow it. */
static bool is_clocked_by_chip(const crtmcu_traffic *self, int scl)
{
    const chip *target = &self->machine->chip;
    if (pulls_low(&target->ports[scl], &target->pins[scl]))
        return true;
    const i2c_pins *bus = hardware_bus_with(target->variant->family, scl);
    return bus && bus->scl == scl &&
           !pulls_low(&self->machine->board.host.master.lines.scl, &target->pins[scl]);
}

static void clock_moves(crtmcu_traffic *self, int scl, bool level)
{
    bool is_foreign = !level && !is_clocked_by_chip(self, scl);
    if (!level && !is_foreign)
        return;
    for (uint64_t rest = self->started; rest; rest &= rest - 1) {
        int sda = lowest_bit(rest);
        if (self->pins[sda].clocks & bit_of(scl) && (is_foreign || !take_bit(self, scl, sda)))
            set_clocks(self, sda, self->pins[sda].clocks & ~bit_of(scl));
    }
}

static void forget_messages_under_way(crtmcu_traffic *self)
{
    self->has_gone_back = false;
    self->levels = 0;
    for (int pin = 0; pin < CHIP_MAX_PINS; pin++) {
        net *line = &self->machine->chip.pins[pin];
        set_clocks(self, pin, 0);
        if (self->heard & bit_of(pin) && !carries_wave(line) && net_level(line))
            self->levels |= bit_of(pin);
    }
}

/* The lines count as low meanwhile, as the START left them. */
static bool carries_byte_of_host(const crtmcu_traffic *self, const net *line)
{
    const i2c_master *host = &self->machine->board.host.master;
    return i2c_master_is_in_byte(host) && (host->lines.scl.net->leader == line->leader ||
                                           host->lines.sda.net->leader == line->leader);
}

static NEVER_INLINE void follow_edge(heard_pin *pin, bool level)
{
    crtmcu_traffic *self = pin->traffic;
    net *line = pin->listener.net;
    if (carries_wave(line)) {
        /* It counts as high once the wave has gone, as the idle line of a bus is. */
        self->levels |= bit_of(pin->index);
        for (int sda = 0; sda < CHIP_MAX_PINS; sda++)
            set_clocks(self, sda,
                       sda == pin->index ? 0 : self->pins[sda].clocks & ~bit_of(pin->index));
        if (net_steady_wave(line, 1, &(bool){false}))
            listener_sleep(&pin->listener);
        return;
    }
    if (net_now(line) < self->latest) {
        self->has_gone_back = true;
        return;
    }
    if (self->has_gone_back)
        forget_messages_under_way(self);
    self->latest = net_now(line);
    self->levels = level ? self->levels | bit_of(pin->index) : self->levels & ~bit_of(pin->index);
    clock_moves(self, pin->index, level);
    /* With every pin that is high, this is a START or a STOP. */
    uint64_t starts = level ? 0 : clocks_for(self, pin->index);
    pin->fresh |= starts;
    set_clocks(self, pin->index, (pin->clocks & ~self->levels) | starts);
}

static void edge(void *owner, bool level)
{
    heard_pin *pin = owner;
    if (!carries_byte_of_host(pin->traffic, pin->listener.net))
        follow_edge(pin, level);
}

static uint64_t pins_to_hear(const chip_variant *variant)
{
    const chip_family *family = variant->family;
    uint64_t pins = 0;
    for (int address = 0; address < family->register_count; address++)
        for (int bit = 0; bit < 8; bit++) {
            int pin =
                register_bit_pin(variant, family->registers[address].write_bits, bit, &(bool){0});
            pins |= pin >= 0 ? bit_of(pin) : 0;
        }
    for (int pin = 0; pin < family->pin_count; pin++)
        pins |= hardware_bus_with(family, pin) ? bit_of(pin) : 0;
    return pins;
}

void bus_traffic_attach(crtmcu_traffic *self, crtmcu *machine)
{
    self->machine = machine;
    self->heard = pins_to_hear(machine->chip.variant);
    for (int index = 0; index < CHIP_MAX_PINS; index++) {
        heard_pin *pin = &self->pins[index];
        *pin = (heard_pin){.traffic = self, .index = index};
        if (self->heard & bit_of(index))
            listener_init(&pin->listener, &machine->chip.pins[index], edge, NULL, pin);
        pin->listener.ignores = &machine->board.host.master.burst.backlog;
    }
    forget_messages_under_way(self);
}

void bus_traffic_detach(crtmcu_traffic *self)
{
    for (int index = 0; index < CHIP_MAX_PINS; index++)
        if (self->heard & bit_of(index))
            listener_move(&self->pins[index].listener, NULL);
}

const crtmcu_heard_message *bus_traffic_message_at(const crtmcu_traffic *self, size_t index)
{
    int64_t dropped =
        self->message_count > CRTMCU_MESSAGES_KEPT ? self->message_count - CRTMCU_MESSAGES_KEPT : 0;
    if (index >= (size_t)(self->message_count - dropped))
        return NULL;
    return &self->messages[(dropped + (int64_t)index) % CRTMCU_MESSAGES_KEPT];
}
