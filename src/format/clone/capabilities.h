/* Capabilities strings: finding one in a line of text, and the features that it names. */
#ifndef FORMAT_CLONE_CAPABILITIES_H
#define FORMAT_CLONE_CAPABILITIES_H

#include "format/monitor_profile.h"

/* Where a string is in a line, as offsets. `end` is 0 if the line has none. */
typedef struct line_span {
    size_t start;
    size_t end;
} line_span;

/* Finds a string among other words. A mere mention, such as "its vcp(60) entry", is not one. */
line_span capabilities_find(const char *line);

/* Whether the text has a section such as "vcp(" or "prot(" anywhere. */
bool capabilities_resemble(const char *text);

/* Whether the line may be the rest of a string that a mail program or a terminal has wrapped. */
bool capabilities_may_continue(const char *line);

/* How many more parentheses the text opens than it closes. */
long capabilities_depth(const char *text, size_t size);

/* Where the content of the next section of that name begins, or NULL. Case is ignored. */
const char *capabilities_section(const char *text, const char *name);

/* Adds the features, the MCCS version and the type that the text names, however malformed it is. */
void capabilities_add_facts(struct monitor_profile *profile, const char *text);

/* Makes the bytes the monitor's string. Errors name `place`. */
bool capabilities_set(struct monitor_profile *profile, const char *place, const void *bytes,
                      size_t size, crtmcu_error *error);

/* Takes "2.1" or "0201" and gives $0201, or 0 if the text begins with neither. */
uint16_t capabilities_parse_version(const char *text);

#endif
