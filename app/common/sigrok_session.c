#include "common/sigrok_session.h"

#include "common/sigrok_metadata.h"
#include "common/zip_archive.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* MAX_SAMPLE_TEXT is more than the VCD's text for a sample in which every channel changes. */
enum { BLOCK = 16384, MAX_TEXT = 65536, MAX_SAMPLE_TEXT = 1024, ANALOG_SIZE = 4 };

/* The samples of all logic channels, or of one analog channel. */
typedef struct sample_stream {
    char name[SIGROK_MAX_NAME]; /* of its members, without a chunk's number */
    size_t unit_size;
    unsigned next_chunk; /* 0 is the one member without a number, which old versions write */
    bool ended;
    struct zip_file *member;
    size_t count;  /* of samples in `block` */
    uint64_t last; /* the sample before the next */
    uint8_t block[BLOCK * sizeof(uint64_t)];
} sample_stream;

struct sigrok_session {
    struct zip *archive;
    sigrok_metadata metadata;
    sample_stream logic;
    sample_stream analog[SIGROK_MAX_ANALOG];
    uint64_t logic_mask;
    uint64_t first_sample; /* of the blocks */
    size_t block_count;    /* of samples in the longest block */
    size_t block_at;
    bool ended;
    size_t text_at;
    size_t text_size;
    char text[MAX_TEXT];
};

__attribute__((format(printf, 2, 3))) static void put(sigrok_session *self, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    self->text_size += (size_t)vsnprintf(self->text + self->text_size, MAX_TEXT - self->text_size,
                                         format, arguments);
    va_end(arguments);
}

static bool read_metadata(sigrok_session *self, app_error *error)
{
    struct zip_file *member = NULL;
    if (!archive_open_member(self->archive, "metadata", &member, error))
        return false;
    if (!member)
        return FAIL(error, "it is a ZIP archive, but no sigrok session (unpack it, or export a "
                           "Saleae .sal as CSV)");
    size_t size = MAX_TEXT - 1;
    bool is_read = archive_read(member, self->text, &size, error);
    archive_close_member(member);
    return is_read && sigrok_metadata_parse(&self->metadata, self->text, error);
}

static void declare_channels(sigrok_session *self)
{
    const sigrok_metadata *metadata = &self->metadata;
    memcpy(self->logic.name, metadata->logic_file, sizeof self->logic.name);
    self->logic.unit_size = metadata->unit_size;
    self->logic.ended = !*metadata->logic_file;
    put(self, "$timescale 1 ps $end\n");
    for (unsigned bit = 0; bit < SIGROK_MAX_LOGIC; bit++) {
        if (!*metadata->logic[bit])
            continue;
        self->logic_mask |= UINT64_C(1) << bit;
        put(self, "$var wire 1 d%u %s $end\n", bit, metadata->logic[bit]);
    }
    for (size_t i = 0; i < metadata->analog_count; i++) {
        sample_stream *stream = &self->analog[i];
        snprintf(stream->name, sizeof stream->name, "analog-1-%lu", metadata->analog[i].number);
        stream->unit_size = ANALOG_SIZE;
        put(self, "$var real 1 a%zu %s $end\n", i, metadata->analog[i].name);
    }
    put(self, "$enddefinitions $end\n");
}

sigrok_session *sigrok_session_open(int descriptor, app_error *error)
{
    sigrok_session *self = calloc(1, sizeof *self);
    if (!self) {
        set_error(error, "out of memory");
        return NULL;
    }
    self->archive = archive_open(descriptor, error);
    if (!self->archive || !read_metadata(self, error)) {
        sigrok_session_close(self);
        return NULL;
    }
    declare_channels(self);
    return self;
}

void sigrok_session_close(sigrok_session *self)
{
    if (!self)
        return;
    archive_close_member(self->logic.member);
    for (size_t i = 0; i < SIGROK_MAX_ANALOG; i++)
        archive_close_member(self->analog[i].member);
    archive_close(self->archive);
    free(self);
}

static bool open_chunk(struct zip *archive, sample_stream *stream, app_error *error)
{
    char name[SIGROK_MAX_NAME + 16];
    unsigned chunk = stream->next_chunk++;
    snprintf(name, sizeof name, "%s-%u", stream->name, chunk);
    if (!archive_open_member(archive, chunk ? name : stream->name, &stream->member, error))
        return false;
    stream->ended = chunk && !stream->member;
    return true;
}

static bool read_block(sigrok_session *self, sample_stream *stream, app_error *error)
{
    size_t filled = 0;
    while (!stream->ended && filled < BLOCK * stream->unit_size) {
        size_t size = BLOCK * stream->unit_size - filled;
        if (!stream->member) {
            if (!open_chunk(self->archive, stream, error))
                return false;
            continue;
        }
        if (!archive_read(stream->member, stream->block + filled, &size, error))
            return false;
        filled += size;
        if (!size) {
            archive_close_member(stream->member);
            stream->member = NULL;
        }
    }
    stream->count = filled ? filled / stream->unit_size : 0;
    self->block_count = stream->count > self->block_count ? stream->count : self->block_count;
    return true;
}

static bool read_blocks(sigrok_session *self, app_error *error)
{
    self->first_sample += self->block_count;
    self->block_at = self->block_count = 0;
    for (size_t i = 0; i < self->metadata.analog_count; i++)
        if (!read_block(self, &self->analog[i], error))
            return false;
    return read_block(self, &self->logic, error);
}

/* Moves `last` on to the sample, and gives the bits that changed. Samples are little-endian. */
static uint64_t take_sample(const sigrok_session *self, sample_stream *stream)
{
    if (self->block_at >= stream->count)
        return 0;
    uint64_t before = stream->last;
    const uint8_t *bytes = stream->block + self->block_at * stream->unit_size;
    stream->last = 0;
    for (size_t i = 0; i < stream->unit_size; i++)
        stream->last |= (uint64_t)bytes[i] << 8 * i;
    return self->first_sample + self->block_at ? before ^ stream->last : UINT64_MAX;
}

/* A time past the library's limit is left for it to refuse. */
static void put_time(sigrok_session *self)
{
    double ps = (double)(self->first_sample + self->block_at) * (1e12 / self->metadata.sample_hz);
    put(self, "#%" PRIu64 "\n", (uint64_t)(ps < 9e18 ? ps + 0.5 : 9e18));
}

static void put_sample(sigrok_session *self)
{
    uint64_t changed = take_sample(self, &self->logic) & self->logic_mask;
    bool has_time = changed != 0;
    if (has_time)
        put_time(self);
    for (unsigned bit = 0; changed; bit++, changed >>= 1)
        if (changed & 1)
            put(self, "%ud%u\n", (unsigned)(self->logic.last >> bit & 1), bit);
    for (size_t i = 0; i < self->metadata.analog_count; i++) {
        if (!take_sample(self, &self->analog[i]))
            continue;
        if (!has_time)
            put_time(self);
        has_time = true;
        uint32_t bits = (uint32_t)self->analog[i].last;
        float volts = 0;
        memcpy(&volts, &bits, sizeof volts);
        put(self, "r%g a%zu\n", (double)volts, i);
    }
}

/* Most of a capture is silence, and this passes over it many samples at a time. */
static void skip_repeats(sigrok_session *self)
{
    enum { RUN = 64 };
    const sample_stream *logic = &self->logic;
    while (!self->metadata.analog_count && self->block_at + RUN <= logic->count) {
        const uint8_t *next = logic->block + self->block_at * logic->unit_size;
        if (memcmp(next - logic->unit_size, next, RUN * logic->unit_size) != 0)
            return;
        self->block_at += RUN;
    }
}

/* The text ends with a time even if nothing changes, so that the caller can see an interrupt. */
static bool convert_more(sigrok_session *self, app_error *error)
{
    self->text_at = self->text_size = 0;
    if (self->block_at == self->block_count && !read_blocks(self, error))
        return false;
    self->ended = self->block_count == 0;
    while (self->block_at < self->block_count && self->text_size < MAX_TEXT - MAX_SAMPLE_TEXT) {
        put_sample(self);
        self->block_at++;
        skip_repeats(self);
    }
    put_time(self);
    return true;
}

bool sigrok_session_read(sigrok_session *self, void *buffer, size_t *size, app_error *error)
{
    if (self->text_at == self->text_size && !self->ended && !convert_more(self, error))
        return false;
    size_t left = self->text_size - self->text_at;
    *size = *size < left ? *size : left;
    memcpy(buffer, self->text + self->text_at, *size);
    self->text_at += *size;
    return true;
}
