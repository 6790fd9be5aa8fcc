/*
 * The clients' descriptors of the buses and of /dev. The file offset of each holds the index of
 * its open_file, so the kernel carries that along through dup(), fork() and execve().
 */
#ifndef APP_EXEC_SECCOMP_DESCRIPTORS_H
#define APP_EXEC_SECCOMP_DESCRIPTORS_H

#include "exec/seccomp/supervisor.h"

/* Returns NULL if `fd` is an ordinary descriptor. The result lasts until the next open. */
open_file *descriptor_find(supervisor *self, const call *request, int fd);

/* These return the client's new descriptor or a negative errno. A NULL bus stands for /dev. */
long descriptor_open(supervisor *self, const call *request, served_bus *bus, int flags);
long descriptor_duplicate(supervisor *self, const call *request, const open_file *file, int minimum,
                          bool closes_on_exec);
long descriptor_duplicate_to(supervisor *self, const call *request, const open_file *file,
                             int number);

/* Makes sure that the client's calls on descriptor `number` are trapped. */
void descriptor_watch(supervisor *self, const call *request, int number);

#endif
