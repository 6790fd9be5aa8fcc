/* How a run ended, for a person or as JSON, on standard output. */
#ifndef APP_REPORT_REPORT_H
#define APP_REPORT_REPORT_H

#include <crtmcu/activity.h>

typedef enum ending {
    ENDED_BY_TIME,
    ENDED_BY_UNTIL,
    ENDED_BY_UNDEFINED_OPCODE,
    ENDED_BY_INTERRUPT
} ending;

/* `image` is NULL for the reference firmware. */
void report_summary(crtmcu *machine, ending how, const char *image, const crtmcu_traffic *traffic);

/* False if memory is short. */
bool report_json(crtmcu *machine, ending how, const crtmcu_traffic *traffic);

/* As in docs/ddc-host.md. */
const char *transfer_status_name(crtmcu_transfer_status status);

/* The least index that crtmcu_write_at() still answers. */
static inline int64_t first_kept_write(const crtmcu_part *part)
{
    return part->writes > CRTMCU_WRITES_KEPT ? part->writes - CRTMCU_WRITES_KEPT : 0;
}

#endif
