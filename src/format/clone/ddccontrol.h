/* An entry of ddccontrol-db: the XML file that describes one monitor to ddccontrol. */
#ifndef FORMAT_CLONE_DDCCONTROL_H
#define FORMAT_CLONE_DDCCONTROL_H

#include "format/clone/document.h"
#include "format/monitor_profile.h"

bool ddccontrol_is_entry(const document *file);

/* Adds the entry's facts. It changes the document's lines, and fails if the entry says nothing. */
bool ddccontrol_read(struct monitor_profile *profile, document *file, crtmcu_error *error);

#endif
