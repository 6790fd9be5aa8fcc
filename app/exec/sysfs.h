/* The testbed's /sys: one graphics card on the PCI bus, with a VGA connector for each monitor. */
#ifndef APP_EXEC_SYSFS_H
#define APP_EXEC_SYSFS_H

#include "exec/edid_probe.h"
#include "exec/tree.h"

void sysfs_add_card(tree *files);

/* `index` counts the connectors from 0. */
void sysfs_add_monitor(tree *files, unsigned index, unsigned bus, const probed_edid *edid);

#endif
