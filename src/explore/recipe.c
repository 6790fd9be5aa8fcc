/* Turning a recipe into parts. devices.c chooses the I2C devices. */
#include "explore/recipe.h"

#include "machine/inputs.h"
#include "machine/parts.h"
#include "machine/pins.h"

#include <stdio.h>

recipe recipe_bare(const chip_variant *variant)
{
    recipe made = {.variant = variant, .press.pin = NO_PIN_INDEX, .patience = 2 * SECOND};
    for (int pin = 0; pin < CHIP_MAX_PINS; pin++)
        made.rest_mv[pin] = SUPPLY_MV;
    return made;
}

static void mix(uint64_t *hash, int64_t value)
{
    *hash = (*hash ^ (uint64_t)value) * UINT64_C(0x9E3779B97F4A7C15);
    *hash ^= *hash >> 32;
}

uint64_t recipe_hash(const recipe *self)
{
    uint64_t hash = self->tied_low;
    mix(&hash, self->mode);
    mix(&hash, self->patience);
    mix(&hash, self->press.pin);
    mix(&hash, self->press.millivolts);
    for (int i = 0; i < CHIP_MAX_READINGS; i++)
        mix(&hash, self->choices[i]);
    for (int pin = 0; pin < CHIP_MAX_PINS; pin++)
        mix(&hash, self->rest_mv[pin]);
    for (const device_plan *each = self->devices; each < self->devices + self->device_count;
         each++) {
        mix(&hash, each->address << 8 | (int)each->model << 1 | each->takes_connector_sync);
        mix(&hash, each->status * 4 + each->is_left_off * 2 + each->is_filled);
        for (int i = 0; i < FILL_SIZE; i++)
            mix(&hash, each->fill[i]);
        for (int i = 0; i < each->preset_count; i++)
            mix(&hash, each->presets[i].subaddress << 8 | each->presets[i].value);
    }
    return hash;
}

pin_set recipe_bus_pins(const recipe *self)
{
    pin_set pins = 0;
    for (int i = 0; i < self->device_count; i++)
        pins |= pin_bit(self->devices[i].scl) | pin_bit(self->devices[i].sda);
    return pins;
}

static int count_like_before(const recipe *self, int index)
{
    int count = 0;
    for (int i = 0; i < index; i++)
        count += self->devices[i].model == self->devices[index].model;
    return count;
}

part_word device_name(const recipe *self, int index)
{
    static const char *const names[] = {"i2c", "eeprom", "deflection", "preamp", "osd"};
    const device_plan *device = &self->devices[index];
    part_word name;
    int twins = 0;
    for (int i = 0; i < index; i++)
        twins += self->devices[i].address == device->address;
    if (device->model == MODEL_REGISTERS && twins)
        snprintf(name.text, sizeof name.text, "i2c_%02x_%d", device->address, twins + 1);
    else if (device->model == MODEL_REGISTERS)
        snprintf(name.text, sizeof name.text, "i2c_%02x", device->address);
    else if (count_like_before(self, index))
        snprintf(name.text, sizeof name.text, "%s%d", names[device->model],
                 (uint8_t)count_like_before(self, index) + 1);
    else
        snprintf(name.text, sizeof name.text, "%s", names[device->model]);
    return name;
}

part_word device_kind_name(const device_plan *device)
{
    static const char *const kinds[] = {"registers", "", "tda9112", "tda9210", "mtv021"};
    part_word kind;
    if (device->model == MODEL_EEPROM)
        snprintf(kind.text, sizeof kind.text, "24c%02u", (unsigned)(device->size / 128));
    else
        snprintf(kind.text, sizeof kind.text, "%s", kinds[device->model]);
    return kind;
}

pin_label device_scl(const recipe *self, const device_plan *device)
{
    return label_of(self->variant, device->scl, device->is_on_hardware_bus ? "SCL" : NULL);
}

pin_label device_sda(const recipe *self, const device_plan *device)
{
    return label_of(self->variant, device->sda, device->is_on_hardware_bus ? "SDA" : NULL);
}

void device_write_spec(const recipe *self, int index, text_buffer *out)
{
    const device_plan *device = &self->devices[index];
    put(out, "%s,scl=%s,sda=%s,address=0x%02X", device_kind_name(device).text,
        device_scl(self, device).text, device_sda(self, device).text, device->address);
    if (device->model == MODEL_TDA9112 && device->takes_connector_sync)
        put(out, ",hsync=HSYNC,vsync=VSYNC");
    if (device->model == MODEL_TDA9112 && device->locks_widely)
        put(out, ",vmin=20,vmax=250");
    if (device->model == MODEL_EEPROM && device->page)
        put(out, ",page=%u", (unsigned)device->page);
    if (device->model == MODEL_EEPROM && self->eeprom && !count_like_before(self, index)) {
        put(out, ",initial=");
        for (size_t i = 0; i < self->eeprom_size && i < device->size; i++)
            put(out, "%02X", self->eeprom[i]);
    }
    for (size_t i = 0; device->is_filled && i < device->size; i++)
        put(out, "%s%02X", i ? "" : ",initial=", device->fill[i % FILL_SIZE]);
    if (device->model != MODEL_REGISTERS)
        return;
    if (device->pointer_bytes == 2)
        put(out, ",subaddress=16");
    if (device->status != NO_STATUS)
        put(out, ",status=0x%02X", (unsigned)device->status);
    for (int i = 0; i < device->preset_count; i++)
        put(out, "%s0x%02X:%02X", i ? "+" : ",initial=", device->presets[i].subaddress,
            device->presets[i].value);
}

static bool add_part(crtmcu *machine, const char *name, text_buffer *spec, crtmcu_error *error)
{
    char unique[sizeof(part_word) + 8];
    snprintf(unique, sizeof unique, "%s%s", name,
             machine_part_named(machine, name) ? "_found" : "");
    bool added = spec->has_failed ? FAIL(error, "out of memory")
                                  : machine_add_part(machine, unique, spec->chars, error);
    text_buffer_free(spec);
    return added;
}

static bool fit_parts(const recipe *self, crtmcu *machine, crtmcu_error *error)
{
    text_buffer spec = {0};
    if (self->uses_second_channel) {
        put(&spec, "connector,scl=SCL1,sda=SDA1");
        if (!add_part(machine, "connector", &spec, error))
            return false;
    }
    for (int i = 0; i < self->device_count; i++) {
        if (self->devices[i].is_left_off)
            continue;
        device_write_spec(self, i, &spec);
        if (!add_part(machine, device_name(self, i).text, &spec, error))
            return false;
    }
    return true;
}

/* An input of the ADC has no pull-up, so it would float at 0 V, which most ladders take for a key.
 */
static bool fit_pin(const recipe *self, crtmcu *machine, int pin, bool is_analog,
                    crtmcu_error *error)
{
    const crtmcu_pin *handle = pin_handle(self->variant, pin);
    if (pins_have(self->tied_low, pin))
        return machine_drive_pin(machine, 0, handle, CRTMCU_LOW, error);
    if (self->rest_mv[pin] != SUPPLY_MV)
        return machine_drive_voltage(machine, 0, handle, self->rest_mv[pin], error);
    if (!is_analog)
        return true;
    text_buffer spec = {0};
    part_word name;
    snprintf(name.text, sizeof name.text, "rest_%s", label_of(self->variant, pin, NULL).text);
    put(&spec, "pull-up,pin=%s", label_of(self->variant, pin, NULL).text);
    return add_part(machine, name.text, &spec, error);
}

static bool plan_press(const recipe *self, crtmcu *machine, crtmcu_error *error)
{
    const power_press *press = &self->press;
    if (press->pin == NO_PIN_INDEX)
        return true;
    const crtmcu_pin *handle = pin_handle(self->variant, press->pin);
    sim_time end = press->time + PRESS_TIME;
    int rest_mv = self->rest_mv[press->pin];
    return machine_drive_voltage(machine, press->time, handle, press->millivolts, error) &&
           (rest_mv == SUPPLY_MV ? machine_drive_pin(machine, end, handle, CRTMCU_RELEASED, error)
                                 : machine_drive_voltage(machine, end, handle, rest_mv, error));
}

bool recipe_set_readings(const recipe *self, crtmcu *machine, crtmcu_error *error)
{
    const chip_family *family = self->variant->family;
    for (size_t i = 0; i < family->reading_count; i++) {
        const crtmcu_reading *doubt = &machine->chip.readings[i].info;
        if (self->choices[i] && !chip_set_reading(&machine->chip, doubt->id,
                                                  doubt->choices[self->choices[i]].name, error))
            return false;
    }
    return true;
}

bool recipe_fit(const recipe *self, crtmcu *machine, crtmcu_error *error)
{
    const chip_family *family = self->variant->family;
    if (!recipe_set_readings(self, machine, error))
        return false;
    pin_set analog = pin_roles_of(self->variant).adc_inputs;
    for (int pin = 0; pin < family->pin_count; pin++)
        if (!fit_pin(self, machine, pin, pins_have(analog, pin), error))
            return false;
    return fit_parts(self, machine, error) && plan_press(self, machine, error);
}
