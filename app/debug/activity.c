#include "debug/activity.h"

#include "debug/format.h"
#include "report/activity.h"

#include <string.h>

bool show_wait(session *self)
{
    crtmcu_wait *wait = crtmcu_find_wait(self->machine);
    if (!wait)
        return false;
    fprintf(self->out, "The firmware %s.\n", wait->message);
    crtmcu_wait_free(wait);
    return true;
}

bool show_waiting(session *self)
{
    if (!show_wait(self))
        fputs("The firmware does not seem to wait for anything.\n", self->out);
    return true;
}

static bool is_repeat(const crtmcu_heard_message *a, const crtmcu_heard_message *b)
{
    return b && a->target == b->target && a->is_read == b->is_read &&
           a->is_answered == b->is_answered && a->size == b->size &&
           a->size <= CRTMCU_MESSAGE_BYTES_KEPT && memcmp(a->bytes, b->bytes, a->size) == 0;
}

bool show_internal_traffic(session *self)
{
    crtmcu_traffic *traffic = session_hear_traffic(self);
    if (!traffic) {
        fprintf(self->out, "The internal buses cannot be shown: %s\n", self->error.message);
        return true;
    }
    const crtmcu_heard_message *each = NULL;
    for (size_t i = 0; (each = crtmcu_traffic_message_at(traffic, i)); i++) {
        if (!i)
            fputs("The latest messages on internal buses:\n", self->out);
        fprintf(self->out, "[%s] %s/%s 0x%02X %s%s", format_time(each->time).text,
                each->target->scl, each->target->sda, each->target->address,
                each->is_read ? "read" : "write", each->is_answered ? "" : ", no answer");
        for (size_t at = 0; at < each->size && at < CRTMCU_MESSAGE_BYTES_KEPT; at++)
            fprintf(self->out, " %02X", each->bytes[at]);
        if (each->size > CRTMCU_MESSAGE_BYTES_KEPT)
            fprintf(self->out, " ... (%zu bytes)", each->size);
        size_t first = i;
        while (is_repeat(each, crtmcu_traffic_message_at(traffic, i + 1)))
            i++;
        if (i > first)
            fprintf(self->out, " (%zu times, the last at %s)", i - first + 1,
                    format_time(crtmcu_traffic_message_at(traffic, i)->time).text);
        fputc('\n', self->out);
    }
    bool shown = traffic_print(traffic, self->out, "");
    crtmcu_traffic_free(traffic);
    return shown;
}
