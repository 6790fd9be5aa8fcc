#include "format/vcd_writer.h"

#include <stdio.h>
#include <string.h>

enum { LONGEST_TIMESTAMP = 24 };

static const char identifiers[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";

static void put(vcd_writer *self, const char *text)
{
    self->write(self->user, text, strlen(text));
}

void vcd_begin(vcd_writer *self, const char *scope, const char *const *names, size_t count,
               sim_time time, crtmcu_text_callback *write, void *user)
{
    *self =
        (vcd_writer){.write = write, .user = user, .count = count, .present_ns = time / NANOSECOND};
    put(self, "$version crtmcu $end\n$timescale 1 ns $end\n$scope module ");
    put(self, scope);
    put(self, " $end\n");
    for (size_t wire = 0; wire < count; wire++) {
        put(self, "$var wire 1 ");
        put(self, (const char[]){identifiers[wire], ' ', '\0'});
        put(self, names[wire]);
        put(self, " $end\n");
    }
    put(self, "$upscope $end\n$enddefinitions $end\n");
}

static size_t format_timestamp(char *text, int64_t ns)
{
    return (size_t)snprintf(text, LONGEST_TIMESTAMP, "#%lld\n", (long long)ns);
}

static void flush(vcd_writer *self)
{
    if (memcmp(self->levels, self->written, self->count) == 0)
        return;
    char text[LONGEST_TIMESTAMP + 3 * VCD_MAX_WIRES];
    size_t size = format_timestamp(text, self->present_ns);
    for (size_t wire = 0; wire < self->count; wire++) {
        if (self->levels[wire] == self->written[wire])
            continue;
        self->written[wire] = self->levels[wire];
        text[size++] = self->levels[wire];
        text[size++] = identifiers[wire];
        text[size++] = '\n';
    }
    self->written_ns = self->present_ns;
    self->write(self->user, text, size);
}

void vcd_change(vcd_writer *self, sim_time time, size_t wire, bool level)
{
    if (time / NANOSECOND != self->present_ns)
        flush(self);
    self->present_ns = time / NANOSECOND;
    self->levels[wire] = level ? '1' : '0';
}

void vcd_end(vcd_writer *self, sim_time time)
{
    flush(self);
    int64_t ns = time / NANOSECOND > self->written_ns ? time / NANOSECOND : self->written_ns + 1;
    char text[LONGEST_TIMESTAMP];
    self->write(self->user, text, format_timestamp(text, ns));
}
