/* How the buses appear in /dev: their status, and the folder's listing. */
#ifndef APP_EXEC_SECCOMP_DEV_FOLDER_H
#define APP_EXEC_SECCOMP_DEV_FOLDER_H

#include "exec/seccomp/supervisor.h"

/* Returns true if `name` is `prefix` and then a number, as in "i2c-3". */
bool is_numbered(const char *name, const char *prefix);

struct stat dev_folder_status(const supervisor *self, const served_bus *bus);

/* Answers getdents64() with the host's devices, less its I2C buses, and then ours. */
long dev_folder_list(const supervisor *self, const call *request, open_file *folder);

#endif
