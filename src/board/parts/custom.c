#include "board/parts/custom.h"

#include "board/parts/user_state.h"

#include <stdio.h>
#include <string.h>

/* More callbacks than this within a microsecond are taken for a loop in which time stands still. */
enum { MAX_CALLS_PER_MICROSECOND = 500, MAX_REQUESTS = 256 };

typedef struct custom_pin {
    driver output;
    edge_listener listener; /* It joins or leaves the net soon after `is_watched` changes. */
    bool is_watched;
    bool reported_level;
} custom_pin;

typedef struct custom_timer {
    event due;
    crtmcu_custom *owner;
} custom_timer;

typedef struct drive_request {
    int pin;
    drive strength;
    int millivolts;
} drive_request;

struct crtmcu_custom {
    part base;
    crtmcu_custom_callbacks callbacks;
    custom_pin pins[CHIP_MAX_PINS];
    custom_timer timers[CRTMCU_CUSTOM_TIMERS];
    event service; /* Saving fires it first, so snapshots hold neither it nor any request. */
    drive_request requests[MAX_REQUESTS];
    size_t first_request;
    size_t request_count;
    bool in_callback;
    sim_time burst_began;
    int calls_in_burst;
    crtmcu_error fault; /* It is empty while all is well. */
    user_state state;
};

static int pin_count(const crtmcu_custom *self)
{
    return self->base.chip->variant->family->pin_count;
}

const char *custom_fault(const crtmcu_custom *self)
{
    return *self->fault.message ? self->fault.message : NULL;
}

bool custom_is_in_callback(const crtmcu_custom *self)
{
    return self->in_callback;
}

void custom_fail(crtmcu_custom *self, const char *message)
{
    if (!custom_fault(self))
        error_set(&self->fault, "the part %s failed at %.6f s: %s", self->base.name,
                  (double)event_now(&self->service) / (double)SECOND, message ? message : "");
}

static bool may_call(crtmcu_custom *self)
{
    sim_time now = event_now(&self->service);
    if (now - self->burst_began >= MICROSECOND) {
        self->burst_began = now;
        self->calls_in_burst = 0;
    }
    if (self->calls_in_burst == MAX_CALLS_PER_MICROSECOND)
        custom_fail(self,
                    "its callbacks set each other off without end (give its timer a delay, or "
                    "do not invert a pin that it watches)");
    else
        self->calls_in_burst++;
    return !custom_fault(self);
}

/* ---- Requests ---- */

static void request_drive(crtmcu_custom *self, drive_request wanted)
{
    if (self->request_count == MAX_REQUESTS) {
        custom_fail(self, "it drives pins too many times in one callback");
        return;
    }
    self->requests[(self->first_request + self->request_count++) % MAX_REQUESTS] = wanted;
    event_after(&self->service, 0);
}

void custom_drive(crtmcu_custom *self, const crtmcu_pin *pin, crtmcu_drive level)
{
    drive_request wanted = {0};
    crtmcu_error error;
    if (pin_index(self->base.chip->variant, pin, &wanted.pin, &error) &&
        drive_from_public(level, &wanted.strength, &error))
        request_drive(self, wanted);
    else
        custom_fail(self, error.message);
}

void custom_drive_voltage(crtmcu_custom *self, const crtmcu_pin *pin, int millivolts)
{
    drive_request wanted = {.strength = DRIVE_VOLTAGE, .millivolts = millivolts};
    crtmcu_error error;
    if (pin_index(self->base.chip->variant, pin, &wanted.pin, &error) &&
        check_millivolts(millivolts, &error))
        request_drive(self, wanted);
    else
        custom_fail(self, error.message);
}

void custom_watch(crtmcu_custom *self, const crtmcu_pin *pin, bool watching)
{
    int index = 0;
    crtmcu_error error;
    if (!pin_index(self->base.chip->variant, pin, &index, &error)) {
        custom_fail(self, error.message);
        return;
    }
    self->pins[index].is_watched = watching;
    event_after(&self->service, 0);
}

void custom_set_timer(crtmcu_custom *self, unsigned timer, crtmcu_time delay)
{
    if (timer >= CRTMCU_CUSTOM_TIMERS)
        custom_fail(self, "a timer's number must be below CRTMCU_CUSTOM_TIMERS");
    else if (delay < 0 || delay > CRTMCU_TIME_MAX)
        event_cancel(&self->timers[timer].due);
    else
        event_after(&self->timers[timer].due, delay);
}

/* ---- Events ---- */

/* Watches go first, so that a part hears the edges of a drive that it asked for with the watch. */
static void carry_out_requests(crtmcu_custom *self)
{
    for (custom_pin *each = self->pins; each < self->pins + pin_count(self); each++) {
        if (each->is_watched == (each->listener.net != NULL))
            continue;
        listener_move(&each->listener, each->is_watched ? each->output.net : NULL);
        each->reported_level = net_level(each->output.net);
    }
    /* A drive can call back an I2C device, which can add requests. Those wait for the next round.
     */
    for (size_t left = self->request_count; left; left--) {
        drive_request wanted = self->requests[self->first_request];
        self->first_request = (self->first_request + 1) % MAX_REQUESTS;
        self->request_count--;
        if (wanted.strength == DRIVE_VOLTAGE)
            driver_set_voltage(&self->pins[wanted.pin].output, wanted.millivolts);
        else
            driver_set(&self->pins[wanted.pin].output, wanted.strength);
    }
}

/* Reports one edge at most, so that each callback sees what the one before has done. */
static void service(void *owner)
{
    crtmcu_custom *self = owner;
    carry_out_requests(self);
    for (int pin = 0; pin < pin_count(self); pin++) {
        custom_pin *each = &self->pins[pin];
        if (!each->listener.net || net_level(each->listener.net) == each->reported_level)
            continue;
        each->reported_level = !each->reported_level;
        event_after(&self->service, 0);
        if (self->callbacks.edge && may_call(self)) {
            self->in_callback = true;
            self->callbacks.edge(self->callbacks.user, self,
                                 pin_handle(self->base.chip->variant, pin), each->reported_level);
            self->in_callback = false;
        }
        return;
    }
}

static void note_edge(void *owner, bool level)
{
    (void)level;
    event_after(&((crtmcu_custom *)owner)->service, 0);
}

static void timer_fires(void *owner)
{
    custom_timer *timer = owner;
    crtmcu_custom *self = timer->owner;
    if (!self->callbacks.timer || !may_call(self))
        return;
    self->in_callback = true;
    self->callbacks.timer(self->callbacks.user, self, (unsigned)(timer - self->timers));
    self->in_callback = false;
}

/* ---- Fitting and snapshots ---- */

static bool configure(part *base, settings *given, crtmcu_error *error)
{
    (void)given;
    (void)error;
    ((crtmcu_custom *)base)->state.owner = base;
    return true;
}

static void fit(part *base)
{
    crtmcu_custom *self = (crtmcu_custom *)base;
    event_init(&self->service, base->chip->sim, STAGE_BLOCK, service, self);
    for (custom_timer *each = self->timers; each < self->timers + CRTMCU_CUSTOM_TIMERS; each++) {
        each->owner = self;
        event_init(&each->due, base->chip->sim, STAGE_BLOCK, timer_fires, each);
    }
    for (int pin = 0; pin < pin_count(self); pin++) {
        driver_init(&self->pins[pin].output, &base->chip->pins[pin]);
        listener_init(&self->pins[pin].listener, NULL, note_edge, NULL, self);
    }
}

void custom_set_callbacks(crtmcu_custom *self, const crtmcu_custom_callbacks *callbacks)
{
    size_t known = sizeof *callbacks;
    self->callbacks = (crtmcu_custom_callbacks){0};
    memcpy(&self->callbacks, callbacks, callbacks->size < known ? callbacks->size : known);
}

static user_state_callbacks state_callbacks(const crtmcu_custom *self)
{
    return (user_state_callbacks){self->callbacks.save, self->callbacks.load, self->callbacks.user};
}

bool custom_connect(crtmcu_custom *self, const crtmcu_custom_callbacks *callbacks)
{
    crtmcu_custom_callbacks old = self->callbacks;
    custom_set_callbacks(self, callbacks);
    if (user_state_hand_over(&self->state, state_callbacks(self)))
        return true;
    self->callbacks = old;
    return false;
}

static void serialize_custom(part *base, serializer *s)
{
    crtmcu_custom *self = (crtmcu_custom *)base;
    for (custom_pin *each = self->pins; each < self->pins + pin_count(self); each++) {
        driver_serialize(&each->output, s);
        listener_serialize_on(&each->listener, s, each->output.net);
        if (serializer_is_loading(s)) {
            each->is_watched = each->listener.net != NULL;
            each->reported_level = each->output.net->level;
        }
    }
    for (int i = 0; i < CRTMCU_CUSTOM_TIMERS; i++)
        serialize_event(s, &self->timers[i].due);
    serialize_past_time(s, &self->burst_began);
    self->calls_in_burst = serialize_choice(s, self->calls_in_burst, MAX_CALLS_PER_MICROSECOND);
    const char *fault = serialize_text(s, self->fault.message);
    if (serializer_is_loading(s)) {
        snprintf(self->fault.message, sizeof self->fault.message, "%s", fault);
        self->request_count = 0;
        event_cancel(&self->service);
    }
    user_state_serialize(&self->state, state_callbacks(self), s);
}

const part_kind custom_kind = {
    .name = "custom",
    .size = sizeof(crtmcu_custom),
    .configure = configure,
    .fit = fit,
    .serializer = serialize_custom,
};
