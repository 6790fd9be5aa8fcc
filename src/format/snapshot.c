#include "format/snapshot.h"

#include <string.h>

enum { MARK_SIZE = 16, AT_VERSION = 16, AT_SIZE = 20, HEAD_SIZE = 24, CHECKSUM_SIZE = 4 };

static const char mark[] = SNAPSHOT_MARK;

/* The CRC-32 of zlib and PNG. */
static uint32_t checksum(const uint8_t *bytes, size_t size)
{
    uint32_t table[256];
    for (uint32_t i = 0; i < 256; i++) {
        table[i] = i;
        for (int bit = 0; bit < 8; bit++)
            table[i] = table[i] >> 1 ^ (table[i] & 1 ? UINT32_C(0xEDB88320) : 0);
    }
    uint32_t crc = UINT32_MAX;
    for (size_t i = 0; i < size; i++)
        crc = crc >> 8 ^ table[(crc ^ bytes[i]) & 0xFF];
    return ~crc;
}

void snapshot_begin(serializer *s)
{
    uint8_t head[HEAD_SIZE] = {0};
    memcpy(head, mark, MARK_SIZE);
    put_le32(head + AT_VERSION, SNAPSHOT_VERSION);
    serialize_bytes(s, head, sizeof head);
}

void snapshot_end(serializer *s)
{
    if (s->at + CHECKSUM_SIZE > SNAPSHOT_MAX_MB << 20)
        serializer_fail(s, "it would be larger than a snapshot's limit");
    if (s->failure)
        return;
    uint8_t tail[CHECKSUM_SIZE];
    put_le32(s->saved + AT_SIZE, (uint32_t)(s->at + CHECKSUM_SIZE));
    put_le32(tail, checksum(s->saved, s->at));
    serialize_bytes(s, tail, sizeof tail);
}

bool snapshot_unwrap(serializer *s, const source *file, crtmcu_error *error)
{
    const uint8_t *bytes = file->bytes;
    size_t size = file->size;
    if (size == 0)
        return FAIL(error, "%s is empty", file->name);
    if (memcmp(bytes, mark, size < MARK_SIZE ? size : MARK_SIZE) != 0)
        return FAIL(error, "%s is not a crtmcu snapshot", file->name);
    if (size < HEAD_SIZE + CHECKSUM_SIZE)
        return FAIL(error, "%s is truncated: it has only %zu bytes", file->name, size);
    unsigned long version = get_le32(bytes + AT_VERSION);
    unsigned long whole = get_le32(bytes + AT_SIZE);
    if (version > SNAPSHOT_VERSION)
        return FAIL(
            error,
            "%s is a snapshot of version %lu, from a newer crtmcu; this one reads up to version %d",
            file->name, version, SNAPSHOT_VERSION);
    if (size > SNAPSHOT_MAX_MB << 20)
        return FAIL(error, "%s is larger than a snapshot's limit of %d MB", file->name,
                    SNAPSHOT_MAX_MB);
    if (size != whole)
        return FAIL(error, "%s is %s: it has %zu bytes, and says that it has %lu", file->name,
                    size < whole ? "truncated" : "damaged", size, whole);
    size -= CHECKSUM_SIZE;
    if (version == 0 || checksum(bytes, size) != get_le32(bytes + size))
        return FAIL(error, "%s is damaged: its checksum is wrong", file->name);
    *s = (serializer){.mode = SERIALIZE_LOAD,
                      .version = (uint32_t)version,
                      .source = bytes,
                      .at = HEAD_SIZE,
                      .end = size};
    return true;
}
