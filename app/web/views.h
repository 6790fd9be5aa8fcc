/* What the page is told, as JSON. page/types.js has the members. NULL if memory is short. */
#ifndef APP_WEB_VIEWS_H
#define APP_WEB_VIEWS_H

#include "web/workbench.h"

#include <jansson.h>

/* What lasts for a generation. */
json_t *view_machine(workbench *bench);
json_t *view_state(workbench *bench);

json_t *view_pins(crtmcu *machine);
json_t *view_registers(crtmcu *machine);
json_t *view_findings(crtmcu *machine);
json_t *view_activity(workbench *bench);
json_t *view_code(workbench *bench, uint16_t around);

/* Any bytes, or NULL for null. Unless all is UTF-8, each byte beyond ASCII becomes "?". */
json_t *view_text(const char *text);

static inline double seconds_of(crtmcu_time time)
{
    return (double)time / CRTMCU_SECOND;
}

#endif
