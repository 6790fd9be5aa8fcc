#include "live/mistakes.h"

#include "common/command.h"

#include <stdio.h>

#define CAPABILITIES_REPLY_WAIT (50 * CRTMCU_MS)

enum { CAPABILITIES_REQUEST = 0xF3 };

/* A frame is its source, its length with a flag in bit 7, that many bytes, and a checksum. */
enum { AT_LENGTH = 1, LENGTH_MASK = 0x7F, FRAME_OVERHEAD = 3 };

static const char *const names[MISTAKE_COUNT] = {
    [MISTAKE_SOURCE] = "wrong source",
    [MISTAKE_LENGTH] = "wrong length",
    [MISTAKE_CHECKSUM] = "wrong checksum",
    [MISTAKE_EARLY_READ] = "reply read too soon",
    [MISTAKE_EARLY_COMMAND] = "next command too soon",
    [MISTAKE_EDID_WRITE] = "write to the EDID",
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

static void check_wait_after_fragment(mistakes *self, crtmcu_time time)
{
    crtmcu_time waited = time > self->fragment.ended ? time - self->fragment.ended : 0;
    if (!self->fragment.size || !self->fragment.read || waited >= CAPABILITIES_REPLY_WAIT)
        return;
    char detail[80];
    snprintf(detail, sizeof detail, "%d ms after a capabilities reply, which needs %d ms",
             (int)(waited / CRTMCU_MS), (int)(CAPABILITIES_REPLY_WAIT / CRTMCU_MS));
    note(self, MISTAKE_EARLY_COMMAND, time, detail);
}

/* A read after the reply's end, such as the next client's probe, is no part of it. */
static void follow_fragment(mistakes *self, const struct i2c_msg *message,
                            const crtmcu_transfer *transfer)
{
    size_t before = self->fragment.read;
    if (transfer->status != CRTMCU_TRANSFER_OK || before >= self->fragment.size)
        return;
    self->fragment.read += message->len;
    self->fragment.ended = transfer->ended;
    if (before > AT_LENGTH || self->fragment.read <= AT_LENGTH)
        return;
    /* The null message has a length of 0, and is no capabilities reply. */
    size_t length = message->buf[AT_LENGTH - before] & LENGTH_MASK;
    self->fragment.size = length ? length + FRAME_OVERHEAD : 0;
}

/* The first byte of a write only sets the offset for the next read. */
static void check_edid_access(mistakes *self, const struct i2c_msg *message, crtmcu_time time)
{
    if (self->is_edid_writable || message->flags & I2C_M_RD || message->len < 2)
        return;
    char detail[80];
    snprintf(detail, sizeof detail, "%d byte%s at offset %d, without --writable-edid",
             message->len - 1, message->len == 2 ? "" : "s", message->buf[0]);
    note(self, MISTAKE_EDID_WRITE, time, detail);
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
    check_wait_after_fragment(self, transfer->began);
    self->pending = request;
    /* A command that the monitor refused may be sent again at once. */
    if (transfer->status != CRTMCU_TRANSFER_OK)
        self->pending.command = NULL;
    self->pending_since = transfer->ended;
    bool asks_capabilities = self->pending.command && request.body[0] == CAPABILITIES_REQUEST;
    self->fragment.size = asks_capabilities ? FRAME_OVERHEAD : 0;
    self->fragment.read = 0;
}

static void check_read(mistakes *self, const struct i2c_msg *message,
                       const crtmcu_transfer *transfer)
{
    follow_fragment(self, message, transfer);
    if (self->pending.command && self->pending.has_reply) {
        check_wait(self, MISTAKE_EARLY_READ, transfer->began);
        self->pending.command = NULL;
    }
}

void mistakes_check(mistakes *self, const struct i2c_msg *messages, size_t count,
                    const crtmcu_transfer *transfer)
{
    for (size_t i = 0; i < count; i++) {
        if (messages[i].addr == CRTMCU_EDID_ADDRESS)
            check_edid_access(self, &messages[i], transfer->began);
        else if (messages[i].addr == CRTMCU_DDC_CI_ADDRESS && messages[i].flags & I2C_M_RD)
            check_read(self, &messages[i], transfer);
        else if (messages[i].addr == CRTMCU_DDC_CI_ADDRESS)
            check_write(self, &messages[i], transfer);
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
