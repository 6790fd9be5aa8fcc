#include "writable_edid.h"

#include "profile.h"
#include "store.h"

/* From edid_access.inc. */
enum { NO_JOB, FETCH, WRITE };
extern volatile uint8_t edid_job;
extern uint8_t edid_offset;
extern uint8_t edid_segment;
extern uint8_t edid_bytes[2];
#ifdef __CC65__
#pragma zpsym("edid_offset")
#endif

/* From the family's handlers.s. It clears edid_job, and lets the transfer go on. */
void ddc_resume(void);

/* Returns the byte at the offset. That of the second segment, if there is one, follows it. */
static uint8_t *load_offset(void)
{
    return store_load(profile_edid_at + (edid_offset << edid_has_segments));
}

static void fetch(void)
{
    const uint8_t *bytes = load_offset();
    edid_bytes[0] = bytes[0];
    edid_bytes[1] = bytes[1];
}

static void write(void)
{
    uint8_t *byte = load_offset() + edid_segment;
    if (edid_segment <= edid_has_segments && *byte != edid_bytes[0]) {
        *byte = edid_bytes[0];
        store_save();
    }
    ++edid_offset;
}

void writable_edid_init(void)
{
    if (edid_is_writable)
        fetch();
}

void writable_edid_serve(void)
{
    if (edid_job == NO_JOB)
        return;
    if (edid_job == WRITE)
        write();
    fetch();
    ddc_resume();
}
