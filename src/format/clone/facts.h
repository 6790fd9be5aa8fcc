/*
 * What files say about one VCP feature. A report seldom says everything, so the facts are kept
 * apart from the feature that is made of them, and several files can add to each other.
 */
#ifndef FORMAT_CLONE_FACTS_H
#define FORMAT_CLONE_FACTS_H

#include <stdbool.h>
#include <stdint.h>

/* These are masks on the four bytes of a reply, under the names that MCCS gives them. */
#define REPLY_MH UINT32_C(0xFF000000)
#define REPLY_ML UINT32_C(0x00FF0000)
#define REPLY_SH UINT32_C(0x0000FF00)
#define REPLY_SL UINT32_C(0x000000FF)
#define REPLY_MAXIMUM (REPLY_MH | REPLY_ML)
#define REPLY_VALUE (REPLY_SH | REPLY_SL)
#define REPLY_WHOLE (REPLY_MAXIMUM | REPLY_VALUE)

enum { VCP_CODES = 256, VCP_VERSION = 0xDF };

typedef struct feature_facts {
    bool is_named;
    bool is_refused; /* The monitor answered that it does not support the feature. */
    uint32_t reply;
    uint32_t known; /* This has the masks of the bytes of `reply` that a file gave. */
    bool has_list;
    uint8_t first_listed;
    uint8_t listed[256 / 8]; /* This has a bit for each value that the feature is said to take. */
} feature_facts;

static inline bool facts_list_has(const feature_facts *self, unsigned value)
{
    return self->listed[value / 8] >> value % 8 & 1;
}

static inline void facts_add_listed(feature_facts *self, uint8_t value)
{
    if (!self->has_list)
        self->first_listed = value;
    self->has_list = true;
    self->listed[value / 8] |= (uint8_t)(1 << value % 8);
}

/* Takes the bytes of `reply` that are under `mask`. */
static inline void facts_add_reply(feature_facts *self, uint32_t reply, uint32_t mask)
{
    self->is_named = true;
    self->reply = (self->reply & ~mask) | (reply & mask);
    self->known |= mask;
}

#endif
