/* Takes the connector's DDC lines off the chip's DDC pins: to two other pins, or to none. */
#include "board/ddc_host.h"
#include "board/parts/part.h"

enum { SCL, SDA, LINES };

typedef struct connector {
    part base;
    ddc_host *host;
    net *lines[LINES];
    net own_lines[LINES]; /* for lines that reach no pin */
    driver pull_ups[LINES];
} connector;

static bool configure(part *base, settings *given, crtmcu_error *error)
{
    connector *self = (connector *)base;
    bool reaches_chip = true;
    self->host = given->host;
    if (!self->host)
        return FAIL(error, "the %s has no connector", base->chip->variant->info.title);
    if (self->host->was_moved || self->host->job)
        return FAIL(error, "a board has one connector, which cannot move during a transfer");
    if (!settings_flag(given, "ddc", &reaches_chip, error))
        return false;
    if (!reaches_chip)
        return true;
    if (!settings_take(given, "scl") && !settings_take(given, "sda"))
        return FAIL(error, "a connector needs the settings scl and sda, or ddc=false");
    return settings_pin(given, "scl", &self->lines[SCL], error) &&
           settings_pin(given, "sda", &self->lines[SDA], error) &&
           (self->lines[SCL] != self->lines[SDA] || FAIL(error, "scl and sda are the same pin"));
}

static void fit(part *base)
{
    connector *self = (connector *)base;
    for (int i = 0; i < LINES; i++) {
        net_init(&self->own_lines[i], base->chip->sim);
        if (!self->lines[i])
            self->lines[i] = &self->own_lines[i];
        driver_init(&self->pull_ups[i], self->lines[i]);
        driver_set(&self->pull_ups[i], DRIVE_PULL_UP);
    }
    ddc_host_move(self->host, self->lines[SCL], self->lines[SDA]);
}

static void serialize_connector(part *base, serializer *s)
{
    for (int i = 0; i < LINES; i++)
        net_serialize(&((connector *)base)->own_lines[i], s);
}

const part_kind connector_kind = {
    .name = "connector",
    .size = sizeof(connector),
    .configure = configure,
    .fit = fit,
    .serializer = serialize_connector,
};
