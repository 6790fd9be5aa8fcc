/* The board in snapshots. Parts and inputs are kept as the text that they were made from. */
#include "board/board.h"

#include <string.h>

/* The values are part of the snapshot format. Version 1 has only the first two of each. */
typedef enum fitting { FITTING_PART, FITTING_WIRE, FITTING_TIE } fitting;
static const part_kind *const users_kinds[] = {NULL, &device_kind, &custom_kind};

/* A user's part comes back without callbacks. */
static void serialize_part(board *self, serializer *s, size_t index)
{
    const part *fitted = index < self->parts.count ? self->parts.parts[index] : NULL;
    int last = serializer_has_version(s, 2) ? 2 : 1;
    int choice = last;
    while (choice > 0 && (!fitted || fitted->kind != users_kinds[choice]))
        choice--;
    const part_kind *users_kind = users_kinds[serialize_choice(s, choice, last)];
    const char *name = serialize_text(s, fitted ? fitted->name : "");
    const char *spec = serialize_text(s, fitted ? fitted->spec : "");
    if (fitted)
        serializer_require(s, strcmp(name, fitted->name) == 0 && strcmp(spec, fitted->spec) == 0);
    else if (!s->failure && users_kind)
        serializer_require(s, part_list_add_users(&self->parts, name, users_kind, spec, NULL));
    else if (!s->failure)
        serializer_require(s, part_list_add(&self->parts, name, spec, NULL));
}

static void serialize_tie(board *self, serializer *s, size_t index)
{
    const chip_variant *variant = self->chip->variant;
    board_link link = index < self->wire_count ? self->wires[index] : (board_link){0};
    int pin =
        variant_find_pin(variant, serialize_text(s, variant->family->pins[link.pins[0]].name));
    int rail = serialize_choice(s, link.pins[1] == RAIL_VDD, 1) ? RAIL_VDD : RAIL_GND;
    if (serializer_require(s, pin >= 0) && index == self->wire_count)
        board_wire(self, pin, rail, NULL);
    serializer_require(s, index < self->wire_count);
}

/* Version 1 has a wire to a rail as a join with the rail's pin, and it stays one. */
static void serialize_wire(board *self, serializer *s, size_t index)
{
    const chip_variant *variant = self->chip->variant;
    board_link link = index < self->wire_count ? self->wires[index] : (board_link){0};
    int pins[2] = {-1, -1};
    for (int i = 0; i < 2 && link.pins[i] >= 0; i++) {
        const char *name = serialize_text(s, variant->family->pins[link.pins[i]].name);
        pins[i] = variant_find_pin(variant, name);
    }
    if (serializer_require(s, pins[0] >= 0 && pins[1] >= 0) && index == self->wire_count)
        board_join(self, pins[0], pins[1]);
    serializer_require(s, index < self->wire_count);
}

void board_serialize_fittings(board *self, serializer *s)
{
    size_t section = serializer_begin_section(s, "FITS");
    size_t count = serialize_count(s, self->parts.count + self->wire_count);
    size_t parts = 0;
    size_t wires = 0;
    while (parts + wires < count && !s->failure) {
        fitting next = FITTING_PART;
        if (wires < self->wire_count && self->wires[wires].parts_before == parts)
            next = self->wires[wires].pins[1] < 0 ? FITTING_TIE : FITTING_WIRE;
        next = (fitting)serialize_choice(s, next,
                                         serializer_has_version(s, 2) ? FITTING_TIE : FITTING_WIRE);
        if (next == FITTING_TIE)
            serialize_tie(self, s, wires++);
        else if (next == FITTING_WIRE)
            serialize_wire(self, s, wires++);
        else
            serialize_part(self, s, parts++);
    }
    serializer_require(s, parts == self->parts.count && wires == self->wire_count);
    serializer_end_section(s, section);
}

static void serialize_result(transfer *job, serializer *s)
{
    crtmcu_transfer *result = &job->result;
    result->status =
        (crtmcu_transfer_status)serialize_choice(s, result->status, CRTMCU_TRANSFER_UNFRAMED);
    result->read_size =
        (size_t)serialize_number(s, (int64_t)result->read_size, 0, (int64_t)job->wanted);
    serialize_bytes(s, job->read, result->read_size);
    serialize_past_time(s, &result->began);
    serialize_past_time(s, &result->ended);
}

static void serialize_transfers(board *self, serializer *s)
{
    size_t count = serialize_count(s, self->transfer_count);
    for (size_t i = 0; i < count && !s->failure; i++) {
        transfer *job = serializer_is_loading(s) ? NULL : self->transfers[i];
        bool is_ddc1 = serialize_choice(s, job && job->result.is_ddc1, 1);
        const char *text = job ? transfer_text(job) : "";
        if (!text) {
            serializer_fail(s, serializer_no_memory);
            return;
        }
        text = serialize_text(s, text);
        if (!job) {
            job = is_ddc1 ? transfer_new_ddc1(text, NULL) : transfer_new_i2c(text, NULL);
            if (!job || !board_keep_transfer(self, job)) {
                serializer_fail(s, job ? serializer_no_memory : serializer_damaged);
                transfer_free(job);
                return;
            }
        }
        job->index = i;
        serialize_result(job, s);
    }
}

/* A waiting transfer must be unfinished, and in one queue only. This gives NULL after a failure. */
static transfer *serialize_waiting_job(board *self, serializer *s, transfer *job)
{
    int64_t index =
        serialize_number(s, job ? (int64_t)job->index : 0, 0, (int64_t)self->transfer_count - 1);
    if (!serializer_is_loading(s) || s->failure)
        return job;
    job = self->transfers[index];
    bool is_free = !job->is_placed && job->result.status == CRTMCU_TRANSFER_UNFINISHED;
    job->is_placed = true;
    return serializer_require(s, is_free) ? job : NULL;
}

static void serialize_host_queue(board *self, serializer *s)
{
    ddc_host *host = &self->host;
    if (serializer_is_loading(s))
        host->job = NULL;
    for (transfer **link = &host->job; serialize_choice(s, *link != NULL, 1);
         link = &(*link)->next_waiting) {
        *link = serialize_waiting_job(self, s, *link);
        if (!*link)
            return;
        host->last_job = *link;
        (*link)->rate_hz =
            (uint32_t)serialize_number(s, (*link)->rate_hz, HOST_MIN_HZ, HOST_MAX_HZ);
    }
}

static void save_inputs(board *self, serializer *s)
{
    input_queue *queue = &self->planned;
    input_queue_sort(queue);
    for (size_t i = 0; serialize_choice(s, i < queue->count, 1) && i < queue->count; i++) {
        const planned_input *each = queue->inputs[i];
        serialize_number(s, each->time, 0, NEVER);
        char formatted[INPUT_TEXT_SIZE];
        input_format(self->chip->variant, &each->input, formatted);
        serialize_text(s, *each->text ? each->text : formatted);
        if (each->input.kind == INPUT_TRANSFER)
            serialize_waiting_job(self, s, each->input.transfer);
    }
}

static void load_inputs(board *self, serializer *s)
{
    event_cancel(&self->input_due);
    for (sim_time time = s->sim->now; serialize_choice(s, 0, 1);) {
        time = serialize_number(s, 0, time, NEVER);
        const char *text = serialize_text(s, "");
        input what = {.kind = INPUT_TRANSFER};
        if (!*text) {
            what.transfer = serialize_waiting_job(self, s, NULL);
        } else if (!input_parse(self->chip->variant, &self->parts, text, &what, NULL)) {
            serializer_fail(s, serializer_damaged);
        } else if (what.kind == INPUT_TRANSFER) {
            transfer_free(what.transfer);
            serializer_fail(s, serializer_damaged);
        }
        if (!s->failure && !board_enqueue(self, time, &what, text))
            serializer_fail(s, serializer_no_memory);
    }
}

void board_serialize(board *self, serializer *s)
{
    const chip_family *family = self->chip->variant->family;
    size_t section = serializer_begin_section(s, "BORD");
    for (int pin = 0; pin < family->pin_count; pin++)
        driver_serialize(&self->external_drivers[pin], s);
    if (self->chip->supply_pin)
        serialize_event(s, &self->supply.changed);
    if (serializer_is_loading(s))
        board_drop_inputs(self);
    if (family->ddc_channels) {
        video_source_serialize(&self->video, s);
        serialize_transfers(self, s);
        serialize_host_queue(self, s);
        ddc_host_serialize(&self->host, s);
    }
    (serializer_is_loading(s) ? load_inputs : save_inputs)(self, s);
    serializer_end_section(s, section);

    for (size_t i = 0; i < self->parts.count; i++) {
        part *each = self->parts.parts[i];
        section = serializer_begin_section(s, "PART");
        if (each->kind->serializer)
            each->kind->serializer(each, s);
        serializer_end_section(s, section);
    }
}
