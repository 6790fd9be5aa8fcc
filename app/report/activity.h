/* What the firmware waits for, and its traffic on internal I2C buses. `traffic` may be NULL. */
#ifndef APP_REPORT_ACTIVITY_H
#define APP_REPORT_ACTIVITY_H

#include <crtmcu/activity.h>
#include <jansson.h>
#include <stdio.h>

/* A line for each address, in the order of the buses, with `lead` before it. False if none. */
bool traffic_print(const crtmcu_traffic *traffic, FILE *to, const char *lead);

/* These are as docs/activity.md describes them, and NULL if memory is short. */
json_t *describe_wait(crtmcu *machine);
json_t *describe_buses(const crtmcu_traffic *traffic);

/* Finding a wait takes longer than a short run, so a run's report has it only for a user's image.
 */
bool is_wait_worth_finding(const crtmcu *machine);

#endif
