#include "board/ddc1_reader.h"

/* 25 kHz, with the shortest pulse that the sync processors' AC tables allow. */
#define HIGH_TIME (8 * MICROSECOND)
#define LOW_TIME (32 * MICROSECOND)

enum { FRAME_BITS = 9, ALL_OFFSETS = (1 << FRAME_BITS) - 1 };

static size_t first_offset(const ddc1_reader *self)
{
    size_t offset = 0;
    while (!(self->offsets >> offset & 1))
        offset++;
    return offset;
}

static void keep_bit(ddc1_reader *self, bool bit)
{
    uint8_t *byte = &self->job->read[self->bits / 8];
    uint8_t mask = (uint8_t)(0x80 >> self->bits % 8);
    *byte = (uint8_t)((mask == 0x80 ? 0 : *byte) | (bit ? mask : 0));
    self->bits++;
    if (!bit) {
        self->offsets &= ~(1U << self->bits % FRAME_BITS);
        self->past_lead_in = true;
    } else if (!self->past_lead_in && self->bits == FRAME_BITS) {
        self->past_lead_in = true;
        self->bits = 0;
    }
}

/* This can work in place, because each byte is packed from bits at or after its own position. */
static void drop_null_bits(ddc1_reader *self)
{
    uint8_t *read = self->job->read;
    size_t bit = first_offset(self);
    for (size_t i = 0; i < self->job->wanted; i++, bit += FRAME_BITS)
        read[i] = (uint8_t)((read[bit / 8] << 8 | read[bit / 8 + 1]) >> (8 - bit % 8));
    self->job->result.read_size = self->job->wanted;
}

/* It ends with Vsync high, so that handing the line back makes no further clock. */
static void finish(ddc1_reader *self, crtmcu_transfer_status status)
{
    driver_choose(self->usual_vsync, &self->vsync, false);
    self->last_ended = event_now(&self->clock);
    self->done(self->owner, status);
}

static void put_clock(ddc1_reader *self, bool level)
{
    event_after(&self->clock, level ? HIGH_TIME : LOW_TIME);
    driver_set(&self->vsync, push_pull(level));
}

static void clock_edge(void *owner)
{
    ddc1_reader *self = owner;
    if (self->vsync.idle == DRIVE_LOW) {
        put_clock(self, true);
        return;
    }
    keep_bit(self, net_level(self->sda));
    if (!self->offsets) {
        finish(self, CRTMCU_TRANSFER_UNFRAMED);
    } else if (self->bits >= first_offset(self) + FRAME_BITS * self->job->wanted) {
        drop_null_bits(self);
        finish(self, CRTMCU_TRANSFER_OK);
    } else {
        put_clock(self, false);
    }
}

void ddc1_reader_init(ddc1_reader *self, sim *world, driver *usual_vsync, net *sda,
                      void (*done)(void *, crtmcu_transfer_status), void *owner)
{
    *self = (ddc1_reader){
        .usual_vsync = usual_vsync, .last_ended = NEVER, .sda = sda, .done = done, .owner = owner};
    driver_init(&self->vsync, usual_vsync->net);
    driver_connect(&self->vsync, false);
    event_init(&self->clock, world, STAGE_BLOCK, clock_edge, self);
}

void ddc1_reader_begin(ddc1_reader *self, transfer *job)
{
    self->job = job;
    self->bits = 0;
    self->past_lead_in = self->last_ended == event_now(&self->clock);
    self->offsets = ALL_OFFSETS;
    put_clock(self, false);
    driver_choose(self->usual_vsync, &self->vsync, true);
}

void ddc1_reader_serialize(ddc1_reader *self, serializer *s, transfer *job)
{
    self->job = job;
    driver_serialize(&self->vsync, s);
    serialize_event(s, &self->clock);
    self->last_ended = serialize_number(s, self->last_ended, 0, NEVER);
    if (!serializer_require(s, event_pending(&self->clock) == (job != NULL)) || !job)
        return;
    size_t max_bits = FRAME_BITS * (job->wanted + 1) - 2;
    self->bits = (size_t)serialize_number(s, (int64_t)self->bits, 0, (int64_t)max_bits);
    serialize_bool(s, &self->past_lead_in);
    self->offsets = (unsigned)serialize_number(s, self->offsets, 1, ALL_OFFSETS);
    serialize_bytes(s, job->read, (self->bits + 7) / 8);
}
