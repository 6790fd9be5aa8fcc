/* The board in snapshots. Parts and inputs are kept as the text that they were made from. */
#include "board/board.h"

#include <string.h>

static void stash_part(board *self, stash *s, size_t index)
{
    const part *fitted = index < self->parts.count ? self->parts.parts[index] : NULL;
    bool is_device = stash_choice(s, fitted && fitted->kind == &device_kind, 1);
    const char *name = stash_text(s, fitted ? fitted->name : "");
    const char *spec = stash_text(s, fitted ? fitted->spec : "");
    const crtmcu_i2c_device deaf = {.size = sizeof deaf};
    if (fitted)
        stash_require(s, strcmp(name, fitted->name) == 0 && strcmp(spec, fitted->spec) == 0);
    else if (!s->failure)
        stash_require(
            s, part_list_add(&self->parts, self->chip, name, spec, is_device ? &deaf : NULL, NULL));
}

static void stash_wire(board *self, stash *s, size_t index)
{
    const chip_part *model = self->chip->part;
    int pins[2];
    for (int i = 0; i < 2; i++) {
        const char *name = stash_text(s, model->family->pins[self->wires[index].pins[i]].name);
        pins[i] = part_find_pin(model, name);
    }
    if (stash_require(s, pins[0] >= 0 && pins[1] >= 0) && index == self->wire_count)
        board_join(self, pins[0], pins[1]);
    stash_require(s, index < self->wire_count);
}

void board_stash_fittings(board *self, stash *s)
{
    size_t section = stash_begin(s, "FITS");
    size_t count = stash_count(s, self->parts.count + self->wire_count);
    size_t parts = 0;
    size_t wires = 0;
    while (parts + wires < count && !s->failure) {
        if (stash_choice(s, wires < self->wire_count && self->wires[wires].parts_before == parts,
                         1))
            stash_wire(self, s, wires++);
        else
            stash_part(self, s, parts++);
    }
    stash_require(s, parts == self->parts.count && wires == self->wire_count);
    stash_end(s, section);
}

static void stash_result(transfer *job, stash *s)
{
    crtmcu_transfer *result = &job->result;
    result->status =
        (crtmcu_transfer_status)stash_choice(s, result->status, CRTMCU_TRANSFER_UNFRAMED);
    result->read_size =
        (size_t)stash_number(s, (int64_t)result->read_size, 0, (int64_t)job->wanted);
    stash_bytes(s, job->read, result->read_size);
    stash_past(s, &result->began);
    stash_past(s, &result->ended);
}

static void stash_transfers(board *self, stash *s)
{
    size_t count = stash_count(s, self->transfer_count);
    for (size_t i = 0; i < count && !s->failure; i++) {
        transfer *job = stash_loads(s) ? NULL : self->transfers[i];
        bool is_ddc1 = stash_choice(s, job && job->result.is_ddc1, 1);
        const char *text = stash_text(s, job ? job->text : "");
        if (!job) {
            job = is_ddc1 ? transfer_new_ddc1(text, NULL) : transfer_new_i2c(text, NULL);
            if (!job || !board_keep_transfer(self, job)) {
                stash_fail(s, job ? stash_no_memory : stash_damaged);
                transfer_free(job);
                return;
            }
        }
        job->index = i;
        stash_result(job, s);
    }
}

/* One that waits, and in one queue only. NULL after a failure. */
static transfer *stash_waiting_job(board *self, stash *s, transfer *job)
{
    int64_t index =
        stash_number(s, job ? (int64_t)job->index : 0, 0, (int64_t)self->transfer_count - 1);
    if (!stash_loads(s) || s->failure)
        return job;
    job = self->transfers[index];
    bool is_free = !job->is_placed && job->result.status == CRTMCU_TRANSFER_UNFINISHED;
    job->is_placed = true;
    return stash_require(s, is_free) ? job : NULL;
}

static void stash_host_queue(board *self, stash *s)
{
    ddc_host *host = &self->host;
    if (stash_loads(s))
        host->job = NULL;
    for (transfer **link = &host->job; stash_choice(s, *link != NULL, 1);
         link = &(*link)->next_waiting) {
        *link = stash_waiting_job(self, s, *link);
        if (!*link)
            return;
        host->last_job = *link;
        (*link)->rate_hz = (uint32_t)stash_number(s, (*link)->rate_hz, HOST_LEAST_HZ, HOST_MOST_HZ);
    }
}

static void save_inputs(board *self, stash *s)
{
    for (const planned_input *each = self->first_input; stash_choice(s, each != NULL, 1) && each;
         each = each->next) {
        stash_number(s, each->time, 0, NEVER);
        stash_text(s, each->text);
        if (each->input.kind == INPUT_TRANSFER)
            stash_waiting_job(self, s, each->input.transfer);
    }
}

static void load_inputs(board *self, stash *s)
{
    event_cancel(&self->input_due);
    for (sim_time time = s->sim->now; stash_choice(s, 0, 1);) {
        time = stash_number(s, 0, time, NEVER);
        const char *text = stash_text(s, "");
        input what = {.kind = INPUT_TRANSFER};
        if (!*text) {
            what.transfer = stash_waiting_job(self, s, NULL);
        } else if (!input_parse(self->chip->part, &self->parts, text, &what, NULL)) {
            stash_fail(s, stash_damaged);
        } else if (what.kind == INPUT_TRANSFER) {
            transfer_free(what.transfer);
            stash_fail(s, stash_damaged);
        }
        if (!s->failure && !board_enqueue(self, time, &what, text))
            stash_fail(s, stash_no_memory);
    }
}

void board_stash(board *self, stash *s)
{
    const chip_family *family = self->chip->part->family;
    size_t section = stash_begin(s, "BORD");
    for (int pin = 0; pin < family->pin_count; pin++)
        driver_stash(&self->hands[pin], s);
    if (self->chip->supply_pin)
        stash_event(s, &self->supply.changed);
    if (stash_loads(s))
        board_drop_inputs(self);
    if (family->ddc_channels) {
        video_source_stash(&self->video, s);
        stash_transfers(self, s);
        stash_host_queue(self, s);
        ddc_host_stash(&self->host, s);
    }
    (stash_loads(s) ? load_inputs : save_inputs)(self, s);
    stash_end(s, section);

    for (size_t i = 0; i < self->parts.count; i++) {
        part *each = self->parts.parts[i];
        section = stash_begin(s, "PART");
        if (each->kind->stash)
            each->kind->stash(each, s);
        stash_end(s, section);
    }
}
