/*
 * DDC/CI's messages. A frame is its source, its length with LENGTH_FLAG, that many bytes of body,
 * and a checksum: the XOR of those with the destination's address. The body begins with an opcode.
 */
#ifndef HOST_DDC_FRAME_H
#define HOST_DDC_FRAME_H

#include <crtmcu/host.h>

enum { HOST_SOURCE = 0x51, MONITOR_SOURCE = 0x6E, REQUEST_SEED = 0x6E, REPLY_SEED = 0x50 };
enum { LENGTH_FLAG = 0x80, FRAME_HEAD = 2, FRAME_OVERHEAD = 3, MAX_BODY = LENGTH_FLAG - 1 };

enum {
    DDC_GET = 0x01,
    DDC_GET_REPLY = 0x02,
    DDC_SET = 0x03,
    DDC_TIMING = 0x07,
    DDC_SAVE = 0x0C,
    DDC_TIMING_REPLY = 0x4E,
    DDC_TABLE_READ = 0xE2,
    DDC_CAPABILITIES_REPLY = 0xE3,
    DDC_TABLE_WRITE = 0xE7,
    DDC_IDENTIFY = 0xF1,
    DDC_CAPABILITIES = 0xF3
};

/* The sizes of replies' bodies. A fragment follows an opcode and an offset. */
enum { GET_REPLY_SIZE = 8, TIMING_REPLY_SIZE = 6, FRAGMENT_HEAD = 3, MAX_FRAGMENT = 32 };

/* Words have their high byte first. */
static inline uint16_t ddc_word_at(const uint8_t *bytes)
{
    return (uint16_t)(bytes[0] << 8 | bytes[1]);
}

static inline void ddc_put_word(uint8_t *bytes, uint16_t word)
{
    bytes[0] = (uint8_t)(word >> 8);
    bytes[1] = (uint8_t)word;
}

uint8_t ddc_checksum(uint8_t seed, const uint8_t *bytes, size_t size);

/* Frames a host's request, and gives the frame's size, which is FRAME_OVERHEAD more. */
size_t ddc_frame_request(const uint8_t *body, size_t size, uint8_t *frame);

/* See crtmcu_ddc_decode(). */
void ddc_decode(const uint8_t *bytes, size_t size, bool is_reply, crtmcu_ddc_message *message);

#endif
