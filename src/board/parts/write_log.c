#include "board/parts/part.h"

void write_log_add(part *owner, uint16_t subaddress, uint8_t value)
{
    owner->log->ring[owner->info.writes++ % CRTMCU_WRITES_KEPT] =
        (crtmcu_write){owner->chip->sim->now, (uint8_t)subaddress, value, subaddress};
}

const crtmcu_write *write_log_at(const part *owner, int64_t index)
{
    int64_t count = owner->info.writes;
    if (!owner->log || index < 0 || index >= count || count - index > CRTMCU_WRITES_KEPT)
        return NULL;
    return &owner->log->ring[index % CRTMCU_WRITES_KEPT];
}

void write_log_serialize(part *owner, serializer *s)
{
    int64_t count = owner->info.writes;
    for (int64_t i = count > CRTMCU_WRITES_KEPT ? count - CRTMCU_WRITES_KEPT : 0; i < count; i++) {
        crtmcu_write *each = &owner->log->ring[i % CRTMCU_WRITES_KEPT];
        uint8_t high = owner->log->is_wide ? (uint8_t)(each->subaddress >> 8) : 0;
        serialize_past_time(s, &each->time);
        serialize_byte(s, &each->address);
        serialize_byte(s, &each->value);
        if (owner->log->is_wide)
            serialize_byte(s, &high);
        each->subaddress = (uint16_t)(high << 8 | each->address);
    }
}
