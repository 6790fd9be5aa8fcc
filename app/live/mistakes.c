#include "live/mistakes.h"

#include "common/command.h"

#include <stdio.h>

static const char *const names[MISTAKE_COUNT] = {
    [MISTAKE_SOURCE] = "wrong source",
    [MISTAKE_LENGTH] = "wrong length",
    [MISTAKE_CHECKSUM] = "wrong checksum",
    [MISTAKE_EARLY_READ] = "reply read too soon",
    [MISTAKE_EARLY_COMMAND] = "next command too soon",
};

static void note(mistakes *self, mistake_id id, crtmcu_time time, const char *detail)
{
    if (self->made[id].count++ > 0)
        return;
    self->made[id].first_time = time;
    snprintf(self->made[id].first, sizeof self->made[id].first, "%s", detail);
}

static void check_wait(mistakes *self, mistake_id id, crtmcu_time time)
{
    /* The command may be in this very transfer, which ends after it began. */
    crtmcu_time waited = time > self->pending_since ? time - self->pending_since : 0;
    if (!self->pending.command || waited >= self->pending.min_delay)
        return;
    char detail[80];
    snprintf(detail, sizeof detail, "%d ms after \"%s\", which needs %d ms",
             (int)(waited / CRTMCU_MS), self->pending.command,
             (int)(self->pending.min_delay / CRTMCU_MS));
    note(self, id, time, detail);
}

static void check_write(mistakes *self, const struct i2c_msg *message,
                        const crtmcu_transfer *transfer)
{
    crtmcu_ddc_message request = {.size = sizeof request};
    crtmcu_ddc_decode(message->buf, message->len, false, &request);
    if (request.fault == CRTMCU_DDC_FAULT_PROBE)
        return;
    if (request.fault == CRTMCU_DDC_FAULT_SOURCE)
        note(self, MISTAKE_SOURCE, transfer->began, request.meaning);
    if (request.fault == CRTMCU_DDC_FAULT_LENGTH)
        note(self, MISTAKE_LENGTH, transfer->began, request.meaning);
    if (request.fault == CRTMCU_DDC_FAULT_CHECKSUM)
        note(self, MISTAKE_CHECKSUM, transfer->began, request.meaning);
    check_wait(self, MISTAKE_EARLY_COMMAND, transfer->began);
    self->pending = request;
    /* A command that the monitor refused may be sent again at once. */
    if (transfer->status != CRTMCU_TRANSFER_OK)
        self->pending.command = NULL;
    self->pending_since = transfer->ended;
}

void mistakes_check(mistakes *self, const struct i2c_msg *messages, size_t count,
                    const crtmcu_transfer *transfer)
{
    for (size_t i = 0; i < count; i++) {
        if (messages[i].addr != CRTMCU_DDC_CI_ADDRESS)
            continue;
        if (!(messages[i].flags & I2C_M_RD)) {
            check_write(self, &messages[i], transfer);
        } else if (self->pending.command && self->pending.has_reply) {
            check_wait(self, MISTAKE_EARLY_READ, transfer->began);
            self->pending.command = NULL;
        }
    }
}

bool mistakes_report(const mistakes *self, unsigned bus)
{
    bool any = false;
    for (int id = 0; id < MISTAKE_COUNT; id++) {
        unsigned long count = self->made[id].count;
        if (count == 0)
            continue;
        print_error("i2c-%u: client mistake: %s, %lu time%s; first at %.6f s: %s", bus, names[id],
                    count, count == 1 ? "" : "s", (double)self->made[id].first_time / CRTMCU_SECOND,
                    self->made[id].first);
        any = true;
    }
    return any;
}
