#include "board/board.h"

#include "board/parts/tda9112.h"

#include "sim/array.h"

#include <string.h>

static void hold_keys(board *self, const input *what)
{
    if (what->keys.ladder)
        keys_hold(what->keys.ladder, what->keys.held);
    for (size_t i = 0; what->keys.sets_buttons && i < self->parts.count; i++)
        if (self->parts.parts[i]->kind == &button_kind)
            contact_set(self->parts.parts[i], what->keys.pressed[i / 8] >> i % 8 & 1);
}

static void apply(board *self, const input *what)
{
    switch (what->kind) {
    case INPUT_PIN:
        if (what->pin.strength == DRIVE_VOLTAGE)
            driver_set_voltage(&self->external_drivers[what->pin.index], what->pin.millivolts);
        else
            driver_set(&self->external_drivers[what->pin.index], what->pin.strength);
        break;
    case INPUT_VIDEO:
        video_source_set(&self->video, &what->video);
        break;
    case INPUT_TRANSFER:
        ddc_host_submit(&self->host, what->transfer);
        break;
    case INPUT_I2C_RATE:
        self->host.rate_hz = what->rate_hz;
        break;
    case INPUT_KEYS:
        hold_keys(self, what);
        break;
    case INPUT_XRAY:
        tda9112_set_xray(what->xray.deflection, what->xray.is_high);
        break;
    case INPUT_CONTACT:
        contact_set(what->contact.which, what->contact.closed);
        break;
    }
}

static void input_due(void *owner)
{
    board *self = owner;
    planned_input *due = input_queue_take(&self->planned);
    if (self->planned.count)
        event_at(&self->input_due, self->planned.inputs[0]->time);
    apply(self, &due->input);
    free(due);
}

static net *pin_named(const board *self, const char *name)
{
    return &self->chip->pins[variant_find_pin(self->chip->variant, name)];
}

static void fit_connector(board *self, const i2c_pins *ddc)
{
    sim *world = self->chip->sim;
    video_source_init(&self->video, world, pin_named(self, "HSYNC"), pin_named(self, "VSYNC"));
    ddc_host_init(&self->host, world, &self->chip->pins[ddc->scl], &self->chip->pins[ddc->sda],
                  &self->video.vsync);
    self->parts.host = &self->host;
}

static void supply_changed(void *parts)
{
    part_list_supply_changed(parts);
}

void board_init(board *self, chip *target, int ddc_channel)
{
    *self = (board){.chip = target, .parts.chip = target};
    const chip_variant *variant = target->variant;
    int reset = variant_find_pin(variant, "RESET");
    int supply = variant_find_pin(variant, "VDD");
    for (int pin = 0; pin < variant->family->pin_count; pin++) {
        driver_init(&self->external_drivers[pin], &target->pins[pin]);
        if (pin == supply)
            driver_set_voltage(&self->external_drivers[pin], NOMINAL_SUPPLY_MV);
        if (pin == reset || variant->family->pins[pin].trait == PIN_OPEN_DRAIN) {
            driver_init(&self->pull_ups[pin], &target->pins[pin]);
            driver_set(&self->pull_ups[pin], DRIVE_PULL_UP);
        }
    }
    if (variant->family->ddc_channels)
        fit_connector(self, &variant->family->buses[ddc_channel]);
    if (supply >= 0)
        net_observe(&target->pins[supply], &self->supply, supply_changed, &self->parts);
    event_init(&self->input_due, target->sim, STAGE_STIMULUS, input_due, self);
}

void board_drop_inputs(board *self)
{
    input_queue_clear(&self->planned);
    for (size_t i = 0; i < self->transfer_count; i++)
        transfer_free(self->transfers[i]);
    free(self->transfers);
    self->transfers = NULL;
    self->transfer_count = 0;
}

void board_free(board *self)
{
    board_drop_inputs(self);
    part_list_free(&self->parts);
}

void board_forget_transfers(board *self)
{
    size_t kept = 0;
    for (size_t i = 0; i < self->transfer_count; i++) {
        if (self->transfers[i]->result.status == CRTMCU_TRANSFER_UNFINISHED)
            self->transfers[kept++] = self->transfers[i];
        else
            transfer_free(self->transfers[i]);
    }
    self->transfer_count = kept;
}

bool board_keep_transfer(board *self, transfer *job)
{
    transfer **grown = array_grow(self->transfers, self->transfer_count, sizeof(transfer *));
    if (!grown)
        return false;
    self->transfers = grown;
    self->transfers[self->transfer_count++] = job;
    return true;
}

bool board_enqueue(board *self, sim_time time, const input *what, const char *text)
{
    if (!input_queue_add(&self->planned, time, what, text))
        return false;
    event_at(&self->input_due, self->planned.inputs[0]->time);
    return true;
}

bool board_schedule(board *self, sim_time time, const input *what, const char *text,
                    crtmcu_error *error)
{
    transfer *job = what->kind == INPUT_TRANSFER ? what->transfer : NULL;
    sim_time now = event_now(&self->input_due);
    bool kept = job && board_keep_transfer(self, job);
    if ((kept || !job) && board_enqueue(self, time > now ? time : now, what, job ? "" : text))
        return true;
    self->transfer_count -= kept;
    transfer_free(job);
    return FAIL(error, "out of memory");
}
